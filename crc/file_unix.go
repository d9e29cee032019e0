//go:build linux || darwin

package crc

import (
	"errors"
	"syscall"
)

const findsHoles = true

func restIsHole(err error) bool { return errors.Is(err, syscall.ENXIO) }
func wouldBlock(err error) bool { return errors.Is(err, syscall.EAGAIN) }
