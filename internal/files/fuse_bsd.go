//go:build darwin || freebsd

package files

import (
	"os"
	"strings"
)

// askFUSE goes by the name of the kind of filesystem, such as macfuse, osxfuse or fusefs.rclone.
func askFUSE(f *os.File) bool {
	var name []byte
	for _, letter := range statfs(f).Fstypename {
		if letter == 0 {
			break
		}
		name = append(name, byte(letter))
	}
	return strings.Contains(string(name), "fuse")
}
