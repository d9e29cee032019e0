//go:build unix

package main

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// open is os.Open without its five calls to find out that a file cannot be polled.
func open(name string) (*os.File, error) {
	for {
		fd, err := syscall.Open(name, syscall.O_RDONLY|syscall.O_CLOEXEC, 0)
		if err == nil {
			return os.NewFile(uintptr(fd), name), nil
		}
		if !errors.Is(err, syscall.EINTR) {
			return nil, &fs.PathError{Op: "open", Path: name, Err: err}
		}
	}
}

// Dying of the signal, and not just exiting, makes a shell leave its loop.
func dieOfInterrupt() { _ = syscall.Kill(os.Getpid(), syscall.SIGINT) }
