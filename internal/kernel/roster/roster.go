// Package roster states which kernels exist, what each needs of the processor,
// and which is best. The Go core, the generator and the static library's
// dispatcher all take it from here.
package roster

import "slices"

// Variable is the environment variable that overrides the choice of kernel.
const Variable = "CRC32C_FFI_KERNEL"

// Features is a set of processor features.
type Features uint32

// A vector feature counts only if the operating system saves its registers.
const (
	CRC     Features = 1 << iota // amd64: SSSE3, SSE4.1 and SSE4.2. arm64: CRC32
	CLMUL                        // amd64: PCLMULQDQ. arm64: PMULL
	AVX2                         // AVX and AVX2
	VPCLMUL                      // VPCLMULQDQ
	AVX512                       // AVX-512 F, VL, BW and DQ, and BMI2
	GFNI                         // in its AVX-512 form
	AMD                          // the vendor
)

// FeatureNames names the bits of Features from the lowest up.
var FeatureNames = [...]string{"CRC", "CLMUL", "AVX2", "VPCLMUL", "AVX512", "GFNI", "AMD"}

// If returns f if present, and no features otherwise.
func (f Features) If(present bool) Features {
	if present {
		return f
	}
	return 0
}

// Kernel is one way to compute everything.
type Kernel struct {
	Name    string
	Needs   Features
	Copy    string // the family that copies
	Models  string // the family that checksums other CRCs
	Algebra string // the family that does the algebra
}

const (
	needs128 = CRC | CLMUL
	needs256 = needs128 | AVX2 | VPCLMUL
	needs512 = needs256 | AVX512
)

var (
	bitwise  = Kernel{"bitwise", 0, "bitwise", "bitwise", "horner"}
	table    = Kernel{"table", 0, "table", "table", "horner"}
	slice8   = Kernel{"slice8", 0, "slice8", "slice8", "horner"}
	serial   = Kernel{"serial", CRC, "serial", "slice8", "horner"}
	braid    = Kernel{"braid", needs128, "braid", "fold128", "clmul"}
	fold128  = Kernel{"fold128", needs128, "fold128", "fold128", "clmul"}
	fold256  = Kernel{"fold256", needs256, "fold256", "fold256", "clmul"}
	fold512  = Kernel{"fold512", needs512, "fold512", "fold512", "clmul"}
	fused128 = Kernel{"fused128", needs128, "fused128", "fold128", "clmul"}
	fused256 = Kernel{"fused256", needs256, "fused256", "fold256", "clmul"}
	fused512 = Kernel{"fused512", needs512 | GFNI, "fold512", "fused512", "clmul"}
)

// place is a kernel's rank, which holds on processors that have the features in
// only. A kernel with such a condition has a second, lower place without one.
type place struct {
	kernel Kernel
	only   Features
}

var rankings = map[string][]place{
	"amd64": {
		// Intel's 512-bit multiplier is twice as fast as AMD's, and with its XORs
		// it fills both vector ports: other engines would only hold it back.
		{fused512, AMD}, {fold512, 0}, {fused512, 0},
		{fused256, 0},
		// Before AVX2, PCLMULQDQ is too slow to keep up with crc32.
		{fused128, AVX2}, {fold256, 0}, {braid, 0}, {fused128, 0}, {fold128, 0},
		{serial, 0}, {slice8, 0}, {table, 0}, {bitwise, 0},
	},
	"arm64": {
		{fused128, 0}, {fold128, 0}, {braid, 0},
		{serial, 0}, {slice8, 0}, {table, 0}, {bitwise, 0},
	},
}

// Usable returns the assembly kernels that a processor can run, best first.
func Usable(arch string, have Features) []Kernel {
	var usable []Kernel
	for _, p := range rankings[arch] {
		if (p.kernel.Needs|p.only)&^have == 0 && !slices.Contains(usable, p.kernel) {
			usable = append(usable, p.kernel)
		}
	}
	return usable
}

// All returns every assembly kernel of an architecture.
func All(arch string) []Kernel { return Usable(arch, ^Features(0)) }
