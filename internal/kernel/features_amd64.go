//go:build !purego

package kernel

import (
	"encoding/binary"

	"golang.org/x/sys/cpu"

	"crc32c-ffi/internal/kernel/roster"
)

func cpuid(leaf uint32) (ebx, ecx uint32)

func features() roster.Features {
	// x/sys/cpu reports VPCLMULQDQ only beside AVX-512, and no vendor.
	const vendorLeaf, extendedLeaf, vpclmulqdq = 0, 7, 1 << 10
	vendor, _ := cpuid(vendorLeaf)
	_, extended := cpuid(extendedLeaf) // meaningful if there is AVX2

	x := &cpu.X86
	return roster.CRC.If(x.HasSSSE3 && x.HasSSE41 && x.HasSSE42) |
		roster.CLMUL.If(x.HasPCLMULQDQ) |
		roster.AVX2.If(x.HasAVX && x.HasAVX2) |
		roster.VPCLMUL.If(x.HasAVX2 && extended&vpclmulqdq != 0) |
		roster.AVX512.If(x.HasAVX512F && x.HasAVX512VL && x.HasAVX512BW && x.HasAVX512DQ && x.HasBMI2) |
		roster.GFNI.If(x.HasAVX512GFNI) |
		roster.AMD.If(vendor == binary.LittleEndian.Uint32([]byte("AuthenticAMD")))
}
