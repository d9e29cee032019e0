package files

import (
	"io/fs"
	"os"
	"syscall"
)

func changeTime(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctimespec.Nano() }

func askStorage(*os.File, fs.FileInfo) (filesystem uint32, blocks int64) { return 0, 0 }
