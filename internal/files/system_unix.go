//go:build linux || darwin

package files

import (
	"errors"
	"syscall"
)

func restIsHole(err error) bool { return errors.Is(err, syscall.ENXIO) }
func wouldBlock(err error) bool { return errors.Is(err, syscall.EAGAIN) }
