//go:build !linux && !darwin

package crc

import "io/fs"

const findsHoles, seekData, seekHole = false, 0, 0

func changeTime(fs.FileInfo) int64 { return 0 }
func restIsHole(error) bool        { return false }
func wouldBlock(error) bool        { return false }
