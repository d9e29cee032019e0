package files

import (
	"io/fs"
	"os"
	"syscall"
)

func changeTime(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctim.Nano() }

// askStorage returns the number of a file's kind of filesystem, or 0, and the blocks that it takes.
func askStorage(f *os.File, info fs.FileInfo) (filesystem uint32, blocks int64) {
	return uint32(statfs(f).Type), info.Sys().(*syscall.Stat_t).Blocks
}
