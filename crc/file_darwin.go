package crc

import (
	"io/fs"
	"syscall"
)

const seekData, seekHole = 4, 3

func changeTime(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctimespec.Nano() }
