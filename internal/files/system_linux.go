package files

import (
	"io/fs"
	"os"
	"syscall"
)

func changeTime(info fs.FileInfo) int64 { return info.Sys().(*syscall.Stat_t).Ctim.Nano() }

// askStorage returns the number of a file's kind of filesystem, or 0, and the blocks that it takes.
func askStorage(f *os.File, info fs.FileInfo) (filesystem uint32, blocks int64) {
	var about syscall.Statfs_t
	if raw, err := f.SyscallConn(); err == nil { // f.Fd could make it blocking
		_ = raw.Control(func(fd uintptr) { _ = syscall.Fstatfs(int(fd), &about) })
	}
	return uint32(about.Type), info.Sys().(*syscall.Stat_t).Blocks
}
