package main

import (
	"errors"
	"strings"

	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// tuning is the parameters of a folding kernel. Sizes are in bytes.
// bench/sweep.sh tries other values.
type tuning struct {
	isa.Vectors

	// Layout has a letter for each vector of a stride, for the engine that takes
	// it: f to fold, c for crc32, s for the sieve.
	Layout string

	VectorsFrom int // shorter input goes to crc32 alone, if that knows the polynomial
	LateUpTo    int // so far, the CRC of what came before is added last, as in shorter input
	StridesFrom int // shorter input is multiplied straight to its end

	// Input from LargeFrom up is aligned, and its first Head bytes are prefetched at
	// once. From PrefetchFrom up, each round prefetches what lies Ahead, into a Cache.
	LargeFrom, Head     int
	PrefetchFrom, Ahead int
	Cache               isa.Cache

	// From QuartersFrom up, unless that is 0, input is read as four streams, each QuartersAhead.
	QuartersFrom, QuartersAhead int

	Mirrors  bool // unreflected input has its bits reversed, and not its bytes
	CRCFirst bool // a round begins with crc32, and not with a fold
}

// tunings gives each folding family's parameters, by architecture. docs/kernels.md
// says where each share of the engines comes from.
var tunings = map[string]map[string]*tuning{
	"amd64": {
		"fold128":     x86(isa.Vectors{Width: 16}, "ffffffff", 128, 256),
		"fold128sse":  x86(isa.Vectors{Width: 16, SSE: true}, "ffffffff", 128, 256),
		"fold256":     x86(isa.Vectors{Width: 32, BMI2: true}, "ffff", 128, 256).far(),
		"fold512":     x86(isa.Vectors{Width: 64}, "ffff", 65, 512).far(),
		"fused128":    x86(isa.Vectors{Width: 16, BMI2: true}, "ccccf", 512, 256),
		"skylake":     x86(isa.Vectors{Width: 16, BMI2: true}, "cccccfffffffff", 128, 256),
		"cascadelake": x86(isa.Vectors{Width: 16, Xor3: true, BMI2: true}, "ccccccfffffffff", 128, 256),
		"fused256":    x86(isa.Vectors{Width: 32, BMI2: true}, "ccff", 128, 384).far(),
		"icelake":     x86(isa.Vectors{Width: 64}, "cffcff", 65, 768),
		"sapphire":    x86(isa.Vectors{Width: 64}, "ffff", 65, 577).forIntel(),
		"fused512":    x86(isa.Vectors{Width: 64}, "sffcs", 65, 1536).far(),
		"zen5":        x86(isa.Vectors{Width: 64}, "sffcs", 65, 896).far(),
	},
	"arm64": {
		"fold128":  arm(isa.Vectors{Width: 16}, "ffffffff"),
		"foldeor3": arm(isa.Vectors{Width: 16, Xor3: true}, "fffffffff"),
		"fused128": arm(isa.Vectors{Width: 16}, "ccccccccfffffff"),
		"n2":       arm(isa.Vectors{Width: 16}, "ccccccfffffffff"),
		"eor3":     arm(isa.Vectors{Width: 16, Xor3: true}, "cccfffffffff"),
	},
}

func x86(vectors isa.Vectors, layout string, vectorsFrom, stridesFrom int) *tuning {
	p := &tuning{Vectors: vectors, Layout: layout, VectorsFrom: vectorsFrom, StridesFrom: stridesFrom, LargeFrom: 4 << 10, Head: 1536, Ahead: 1536}
	if vectors.Width < tables.MaxVector {
		p.LateUpTo = 512
	}
	return p
}

// far prefetches further, into the second level. That suits all but Intel's 512-bit kernels,
// which gain nothing, and lose a fifth on input that is there already.
func (p *tuning) far() *tuning {
	p.LargeFrom, p.Head, p.Ahead, p.Cache = 7680, 6144, 6144, isa.Second
	return p
}

func (p *tuning) forIntel() *tuning {
	p.LargeFrom, p.Head, p.Mirrors = 8<<10, 0, true
	p.QuartersFrom, p.QuartersAhead = 12<<10, 1024
	return p
}

// arm leaves a single buffer to the processor's own prefetching, unless it is huge.
func arm(vectors isa.Vectors, layout string) *tuning {
	return &tuning{
		Vectors: vectors, Layout: layout, VectorsFrom: 128, StridesFrom: 256,
		LargeFrom: 8 << 10, PrefetchFrom: tables.Uncached, Ahead: 1536, CRCFirst: !vectors.Xor3,
	}
}

func (p tuning) stride() int { return len(p.Layout) * p.Width }

// offsets is where in a stride the vectors of one engine lie.
func (p tuning) offsets(engine rune) []int {
	var offsets []int
	for i, letter := range p.Layout {
		if letter == engine {
			offsets = append(offsets, i*p.Width)
		}
	}
	return offsets
}

// check refuses parameters that would give a wrong kernel.
func (p tuning) check() error {
	stride, sieved := p.stride(), p.offsets('s')
	held, reach := len(p.offsets('f')), max(2*stride, p.StridesFrom, p.LateUpTo)
	if p.sieves() {
		held += len(p.offsets('c')) + tables.SieveTaps
		reach = max(reach, stride-sieved[0]-tables.SieveOffset(-tables.SieveTaps))
	}

	switch {
	case strings.Trim(p.Layout, "cfs") != "" || len(p.offsets('f')) == 0 || strings.HasSuffix(p.Layout, "c"):
		return errors.New("a layout is made of c, f and s, has an f, and does not end in c")
	case p.sieves() && !p.fitsSieve():
		return errors.New("the sieve's vectors must lie where tables/sieve.go says")
	case held > numAccumulators-min(1, p.LateUpTo) || len(p.chunks()) > len(chunkRegisters):
		return errors.New("the layout does not fit the registers")
	case reach > tables.Reach:
		return errors.New("two strides, and StridesFrom, must lie within tables.Reach")
	case p.StridesFrom <= stride || p.LargeFrom <= 3*stride+p.Width+p.Ahead || p.LargeFrom < p.Head:
		return errors.New("a threshold leaves too little input for its loop")
	case p.Mirrors && (p.Width != tables.MaxVector || p.Layout != "ffff"):
		return errors.New("tables.Mirrored serves only four 512-bit vectors")
	case p.QuartersFrom > 0 && (p.QuartersFrom-p.Width)/numShares/tables.LeapStep*tables.LeapStep <= p.QuartersAhead+p.Width:
		return errors.New("QuartersFrom leaves a share too short for its loop")
	case p.VectorsFrom <= p.Width:
		return errors.New("VectorsFrom must exceed a vector")
	}
	return nil
}

func (p tuning) fitsSieve() bool {
	sieved := p.offsets('s')
	for n, offset := range sieved {
		if offset-sieved[0] != tables.SieveOffset(n) {
			return false
		}
	}
	return p.Width == tables.MaxVector && len(sieved) <= tables.SieveTapsCRC32C &&
		len(sieved)%2 == 0 && tables.SieveOffset(len(sieved)) == p.stride()
}
