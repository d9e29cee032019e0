//go:build !linux && !darwin

package files

import (
	"io/fs"
	"os"
)

func changeTime(fs.FileInfo) int64 { return 0 }
func restIsHole(error) bool        { return false }
func wouldBlock(error) bool        { return false }

func askStorage(*os.File, fs.FileInfo) (filesystem uint32, blocks int64) { return 0, 0 }
