//go:build !linux && !darwin && !freebsd

package files

import "os"

func askFUSE(*os.File) bool { return false }
