// Package roster states which kernels exist, what each needs of the processor,
// which is best, and what routines they have. The Go core, the generator and
// the C libraries all take it from here.
package roster

import (
	"cmp"
	"slices"
)

// Variable is the environment variable that overrides the choice of kernel.
const Variable = "CRC32C_FFI_KERNEL"

// Features is a set of processor features.
type Features uint32

// A vector feature counts only if the operating system saves its registers.
const (
	CRC     Features = 1 << iota // amd64: SSSE3, SSE4.1 and SSE4.2. arm64: CRC32. C: see capi/core/machine.h
	CLMUL                        // amd64: PCLMULQDQ. arm64: PMULL. C: the same
	XOR3                         // amd64: AVX-512 F, VL, BW and DQ. arm64: SHA3, which has EOR3
	AVX                          // the VEX encoding
	AVX2                         // 256-bit integers, and BMI2
	VPCLMUL                      // VPCLMULQDQ
	GFNI                         // in its AVX-512 form

	// No kernel uses these. They tell one design of processor from another.
	AMD          // the vendor
	ADX          // Intel has it from Broadwell on, whose multiplier is twice as fast as Haswell's
	Serialize    // Intel has it from Sapphire Rapids on
	VP2Intersect // AMD has it from Zen 5 on
	FP128        // AMD's vector units had 128 bits up to Zen 1. A guest that only poses as one does not report that
)

// arm64 tells its cores apart with the same bits, since C has a table for every set of them.
const (
	OnePipe    = AMD << iota // PMULL and EOR3 share a single pipe
	NeoverseN3               // which does CRC-32C best without EOR3, and other CRCs with it
)

// ArmParts tells Arm cores apart, by the part number in MIDR_EL1. Of those that clouds rent out,
// the others that have EOR3 do well with it: Neoverse V1, V2 and V3, and AmpereOne.
var ArmParts = map[uint64]Features{
	0xd49: OnePipe, // Neoverse N2, and Azure Cobalt 100
	0xd8e: NeoverseN3,
}

// FeatureNames names the bits of Features from the lowest up.
var FeatureNames = [...]string{"CRC", "CLMUL", "XOR3", "AVX", "AVX2", "VPCLMUL", "GFNI", "AMD", "ADX", "SERIALIZE", "VP2INTERSECT", "FP128"}

// If returns f if present, and no features otherwise.
func (f Features) If(present bool) Features {
	if present {
		return f
	}
	return 0
}

// Kernel is one way to compute everything.
type Kernel struct {
	Name     string
	Needs    Features
	Families [numJobs]string // for each Job, the generated file whose routines do it
}

type families = [numJobs]string

const (
	needs128 = CRC | CLMUL
	needsVEX = needs128 | AVX
	needs256 = needsVEX | AVX2 | VPCLMUL
	needs512 = needs256 | XOR3
)

// place is a kernel's rank, which holds on processors that have all the features
// in only and none in never. A kernel with such a condition has a second, lower
// place without one.
type place struct {
	kernel      Kernel
	only, never Features
}

// plain returns a kernel that needs no feature.
func plain(name string) Kernel {
	return Kernel{Name: name, Families: families{Checksums: name, Copies: name, Models32: name, Models64: name, Algebra: "horner"}}
}

// folding returns a kernel with a multiplier. Unless f says otherwise, its own family does CRC-32C.
func folding(name string, needs Features, f families) Kernel {
	f[Checksums] = cmp.Or(f[Checksums], name)
	f[Copies], f[Algebra] = cmp.Or(f[Copies], f[Checksums]), cmp.Or(f[Algebra], "clmul")
	return Kernel{Name: name, Needs: needs, Families: f}
}

// modelsBy names one family for all other CRCs.
func modelsBy(family string) families { return families{Models32: family, Models64: family} }

// serial returns the kernel with crc32 and no multiplier, which leaves other CRCs to a family.
func serial(models string) Kernel {
	f := families{Checksums: "serial", Copies: "serial", Models32: models, Models64: models, Algebra: "horner"}
	return Kernel{Name: "serial", Needs: CRC, Families: f}
}

func amd64() []place {
	var (
		zen5        = folding("zen5", needs512|GFNI, families{Copies: "sapphire", Models32: "zen5", Models64: "zen5"})
		fused512    = folding("fused512", needs512|GFNI, families{Copies: "sapphire", Models32: "fused512", Models64: "fold512"})
		icelake     = folding("icelake", needs512|GFNI, families{Copies: "sapphire", Models32: "sapphire", Models64: "sapphire"})
		sapphire    = folding("sapphire", needs512|GFNI, modelsBy("sapphire"))
		fold512     = folding("fold512", needs512, modelsBy("fold512"))
		fused256    = folding("fused256", needs256, modelsBy("fold256"))
		cascadelake = folding("cascadelake", needsVEX|AVX2|XOR3, modelsBy("fold128"))
		skylake     = folding("skylake", needsVEX|AVX2, modelsBy("fold128"))
		fused128    = folding("fused128", needsVEX|AVX2, modelsBy("fold128"))
		fold128     = folding("fold128", needsVEX, modelsBy("fold128"))
		braid       = folding("braid", needsVEX, modelsBy("fold128"))
		braidSSE    = folding("braid", needs128, families{Checksums: "braidsse", Models32: "fold128sse", Models64: "fold128sse", Algebra: "clmulsse"})
	)
	return []place{
		{kernel: zen5, only: AMD | VP2Intersect},
		{kernel: fused512, only: AMD},
		{kernel: sapphire, only: Serialize, never: AMD},
		{kernel: icelake},
		{kernel: sapphire},
		{kernel: fold512},
		{kernel: fused512},
		{kernel: zen5},
		{kernel: fused256},
		{kernel: cascadelake},
		{kernel: skylake, only: ADX, never: AMD},
		{kernel: fold128, only: ADX | FP128}, // Zen 1, where crc32 is slow and holds up the multiplier
		{kernel: fused128},
		{kernel: braid},                // before AVX2, PCLMULQDQ is too slow to keep up with crc32
		{kernel: braidSSE, never: AVX}, // the older encoding takes twice as long after other code has used AVX
		{kernel: skylake},
		{kernel: fold128},
		{kernel: serial("slice8")},
	}
}

func arm64() []place {
	n2 := folding("n2", needs128, modelsBy("fold128"))
	return []place{
		{kernel: n2, only: OnePipe},
		{kernel: folding("fused128", needs128|XOR3, modelsBy("foldeor3")), only: NeoverseN3},
		{kernel: folding("eor3", needs128|XOR3, modelsBy("foldeor3"))},
		{kernel: folding("fused128", needs128, modelsBy("fold128"))},
		{kernel: n2},
		{kernel: folding("fold128", needs128, modelsBy("fold128"))},
		{kernel: folding("braid", needs128, modelsBy("fold128"))},
		{kernel: serial("slice8")},
	}
}

func inC() []place {
	return []place{
		{kernel: folding("braid", CRC|CLMUL, modelsBy("lanes"))},
		{kernel: folding("lanes", CLMUL, modelsBy("lanes"))},
		{kernel: serial("lags")},
		{kernel: plain("lags")},
	}
}

// Arches is the architectures that have assembly.
var Arches = []string{"amd64", "arm64"}

// C stands for every other architecture. Go never has a feature there.
const C = "c"

// FeaturesInC is each set that the kernels in C may be compiled for, behind all of its subsets.
var FeaturesInC = []Features{0, CRC, CLMUL, CRC | CLMUL}

func ranked(arch string, admit func(place) bool) (kernels []Kernel) {
	var ranking []place
	switch arch {
	case "amd64":
		ranking = amd64()
	case "arm64":
		ranking = arm64()
	default:
		ranking = inC()
	}
	for _, p := range append(ranking, place{kernel: plain("slice8")}, place{kernel: plain("table")}, place{kernel: plain("bitwise")}) {
		if admit(p) && !slices.Contains(kernels, p.kernel) {
			kernels = append(kernels, p.kernel)
		}
	}
	return kernels
}

// Usable returns the kernels that a processor can run, best first: of two that share a name, only the better.
func Usable(arch string, have Features) []Kernel {
	named := map[string]bool{}
	return ranked(arch, func(p place) bool {
		usable := (p.kernel.Needs|p.only)&^have == 0 && p.never&have == 0 && !named[p.kernel.Name]
		if usable {
			named[p.kernel.Name] = true
		}
		return usable
	})
}

// All returns every kernel of an architecture. Two may share a name.
func All(arch string) []Kernel { return ranked(arch, func(place) bool { return true }) }
