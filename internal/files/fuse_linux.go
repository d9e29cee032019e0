package files

import "os"

func askFUSE(f *os.File) bool {
	const fuse = 0x65735546
	return statfs(f).Type == fuse
}
