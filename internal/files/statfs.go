//go:build linux || darwin || freebsd

package files

import (
	"errors"
	"os"
	"syscall"
)

// statfs describes a file's filesystem, or returns zeros.
func statfs(f *os.File) (about syscall.Statfs_t) {
	raw, err := f.SyscallConn() // f.Fd could make it blocking
	if err != nil {
		return about
	}
	_ = raw.Control(func(fd uintptr) {
		err := syscall.Fstatfs(int(fd), &about)
		for errors.Is(err, syscall.EINTR) { // as FUSE may answer when Go signals its own threads
			err = syscall.Fstatfs(int(fd), &about)
		}
	})
	return about
}
