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

	Prefetch prefetching
	Streams  streaming // never in a copy
	Long     tier      // what takes the place of Layout and Prefetch from some size up; in a batch always, and in a copy never
	Circuit  circuitry // for CRC-32 alone

	Mirrors  bool // unreflected input has its bits reversed, and not its bytes
	CRCFirst bool // a round begins with crc32, and not with a fold
}

// tier is a layout and a way of prefetching, for input From a size up; never if that is 0.
type tier struct {
	From     int
	Layout   string
	Prefetch prefetching
}

// long returns the tuning of that tier.
func (p tuning) long() tuning {
	p.Layout, p.Prefetch, p.Long = p.Long.Layout, p.Long.Prefetch, tier{}
	return p
}

var (
	sse     = isa.Vectors{Width: 16, SSE: true}
	bits128 = isa.Vectors{Width: 16}
	bmi128  = isa.Vectors{Width: 16, BMI2: true}
	xor128  = isa.Vectors{Width: 16, Xor3: true, BMI2: true}
	bits256 = isa.Vectors{Width: 32, BMI2: true}
	bits512 = isa.Vectors{Width: 64}
	eor3    = isa.Vectors{Width: 16, Xor3: true}
)

// Where a gain in the cache costs speed from memory, memory wins. Intel's 512-bit kernels prefetch
// into the first level, since the second loses a fifth on input that is there already.
var (
	near = prefetching{LargeFrom: 4 << 10, Head: 1536, Lines: distance{Ahead: 1536}}

	// The second level gains nothing on Zen 3.
	forZen3 = prefetching{LargeFrom: 4 << 10, LargeInBatch: 7680, Head: 1536, Lines: distance{Ahead: 1536}}

	// From memory, Zen 4 gains up to 30% by asking for all of a page or two at once, which costs 15%
	// in the cache. Asking for each line gains up to 40% and costs 3%; streams do no better. In the
	// longest input that would cost a tenth, so there it asks only once a page.
	forZen4 = prefetching{
		Cache: isa.Second, WholeFrom: 2 << 10, LargeFrom: 7680, Head: 6144,
		Lines: distance{Ahead: 6144}, Pages: distance{From: 192 << 10, Ahead: 512},
	}

	// Zen 4's ways gain nothing on Zen 5.
	forZen5 = prefetching{LargeFrom: 8 << 10, Head: 4096, Lines: distance{Ahead: 4096}}

	forSapphire = prefetching{LargeFrom: 8 << 10, Lines: distance{Ahead: 1536}}

	// onlyHuge leaves any other single buffer to the processor's own prefetching.
	onlyHuge = prefetching{LargeFrom: 8 << 10, Lines: distance{From: tables.Uncached, Ahead: 1536}}
)

// tunings gives each folding family's parameters, by architecture. docs/kernels.md
// says where each share of the engines comes from.
var tunings = map[string]map[string]*tuning{
	"amd64": {
		"fold128":     {Vectors: bits128, Layout: "ffffffff", VectorsFrom: 25, StridesFrom: 513, Prefetch: near},
		"fold128sse":  {Vectors: sse, Layout: "ffffffff", VectorsFrom: 128, StridesFrom: 513, Prefetch: near},
		"fused128":    {Vectors: bmi128, Layout: "ccccf", VectorsFrom: 512, StridesFrom: 256, LateUpTo: 512, Prefetch: near},
		"skylake":     {Vectors: bmi128, Layout: "cccccfffffffff", VectorsFrom: 128, StridesFrom: 256, LateUpTo: 512, Prefetch: near},
		"cascadelake": {Vectors: xor128, Layout: "ccccccfffffffff", VectorsFrom: 128, StridesFrom: 256, LateUpTo: 512, Prefetch: near},

		// On Zen 3, streams are up to 50% faster from memory than reading in order.
		"fold256": {Vectors: bits256, Layout: "ffff", VectorsFrom: 128, StridesFrom: 256, LateUpTo: 512, Prefetch: near,
			Streams: streaming{From: 24 << 10, Engines: "ffff", Ahead: 512, Head: 512}},
		"fused256": {Vectors: bits256, Layout: "ccff", VectorsFrom: 128, StridesFrom: 384, LateUpTo: 512, Prefetch: forZen3,
			Streams: streaming{From: 24 << 10, Engines: "cccfff", Ahead: 256, Head: 256, BlocksFrom: 48 << 10}},

		"fold512": {Vectors: bits512, Layout: "ffff", VectorsFrom: 65, StridesFrom: 512, Prefetch: forZen4},
		"icelake": {Vectors: bits512, Layout: "cffcff", VectorsFrom: 65, StridesFrom: 768, Prefetch: near},

		// Streams are 10 to 20% faster from memory. With mirrors in place of a sieve, unreflected
		// CRCs of any width are 1.4 to 1.5 times as fast.
		"sapphire": {Vectors: bits512, Layout: "ffff", VectorsFrom: 65, StridesFrom: 577, Prefetch: forSapphire, Mirrors: true,
			Streams: streaming{From: 12 << 10, Engines: "ffff", Ahead: 1024}},

		// On Zen 4, a prototype of the circuit lost on shorter input from memory.
		"fused512": {Vectors: bits512, Layout: "sffcs", VectorsFrom: 65, StridesFrom: 1536, Prefetch: forZen4,
			Circuit: circuitry{From: 64 << 10, Prefetch: forZen4}},

		// Under 16 KiB it only folds, since sharing the work is 5 to 20% slower from memory.
		// From memory the circuit loses up to 5% at 8 KiB, and a tenth or more if it asks only once a page.
		"zen5": {Vectors: bits512, Layout: "ffff", VectorsFrom: 65, StridesFrom: 896, Prefetch: near,
			Long:    tier{From: 16 << 10, Layout: "sffcs", Prefetch: forZen5},
			Circuit: circuitry{From: 9 << 10, Prefetch: forZen5}},
	},
	"arm64": {
		"fold128":  {Vectors: bits128, Layout: "ffffffff", VectorsFrom: 128, StridesFrom: 256, Prefetch: onlyHuge, CRCFirst: true},
		"fused128": {Vectors: bits128, Layout: "ccccccccfffffff", VectorsFrom: 128, StridesFrom: 256, Prefetch: onlyHuge, CRCFirst: true},
		"foldeor3": {Vectors: eor3, Layout: "fffffffff", VectorsFrom: 128, StridesFrom: 256, Prefetch: onlyHuge},
		"eor3":     {Vectors: eor3, Layout: "cccfffffffff", VectorsFrom: 128, StridesFrom: 256, Prefetch: onlyHuge},

		// crc32 gets more than llvm-mca 19 would give it, so that this beats 8 bytes a cycle whether or
		// not that model is right. It avoids EOR3, which shares the multiplier's one pipe.
		"n2": {Vectors: bits128, Layout: "ccccccfffffffff", VectorsFrom: 128, StridesFrom: 256, Prefetch: onlyHuge, CRCFirst: true},
	},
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
	stride, sieved, ask := p.stride(), p.offsets('s'), p.Prefetch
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
	case p.StridesFrom <= stride || ask.LargeFrom <= 3*stride+p.Width+ask.Lines.Ahead || ask.LargeFrom < ask.Head:
		return errors.New("a threshold leaves too little input for its loop")
	case ask.Pages.From > 0 && (ask.Pages.From <= page+ask.Pages.Ahead+2*stride || len(p.chunks()) == len(chunkRegisters)):
		return errors.New("prefetching by Pages needs more than a page of input, and a register")
	case ask.WholeFrom > 0 && ask.WholeFrom < 4*cacheLine:
		return errors.New("WholeFrom leaves too little input for its loop")
	case p.Mirrors && (p.Width != tables.MaxVector || p.Layout != "ffff"):
		return errors.New("tables.Mirrored serves only four 512-bit vectors")
	case p.VectorsFrom <= p.Width:
		return errors.New("VectorsFrom must exceed a vector")
	}
	if p.Streams.From > 0 {
		if err := p.checkStreams(); err != nil {
			return err
		}
	}
	if p.Circuit.From > 0 {
		err := p.checkCircuit()
		if err != nil {
			return err
		}
	}
	if p.Long.From > 0 {
		return p.long().check()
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
