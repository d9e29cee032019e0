//go:build !purego

package kernel

import (
	"runtime"

	"golang.org/x/sys/cpu"

	"crc32c-ffi/internal/kernel/roster"
)

func features() roster.Features {
	// Every arm64 Mac has all three, but x/sys/cpu does not ask macOS.
	mac := runtime.GOOS == "darwin"
	return roster.CRC.If(cpu.ARM64.HasCRC32 || mac) | roster.CLMUL.If(cpu.ARM64.HasPMULL || mac) |
		roster.XOR3.If(cpu.ARM64.HasSHA3 || mac)
}
