package crc

import (
	"io/fs"
	"syscall"
)

const seekData, seekHole = 3, 4

func changeTime(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctim.Nano() }
