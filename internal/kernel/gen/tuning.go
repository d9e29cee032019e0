package main

import (
	"errors"
	"strings"

	"crc32c-ffi/internal/kernel/tables"
)

// tuning is the parameters of a folding kernel. Sizes are in bytes.
// bench/sweep.sh tries other values.
type tuning struct {
	Width int // of a vector

	// Layout has a letter for each vector of a stride, for the engine that takes
	// it: f to fold, c for crc32, s for the sieve. Other polynomials fold each c.
	Layout string

	VectorsFrom int // without masked loads, shorter input goes to serial or braid
	StridesFrom int // shorter input is multiplied straight to its end
	AlignFrom   int // shorter input is loaded as it lies, and not prefetched

	// CachedLayout, if set, takes CRC-32C input from AlignFrom to half of
	// UncachedFrom, and prefetches what crc32 will read, ChunksAhead bytes early.
	CachedLayout string
	ChunksAhead  int

	// Input from UncachedFrom up is taken to be too large for the cache: all of it
	// is prefetched, and a copy of it is written around the cache.
	UncachedFrom  int
	UncachedAhead int
}

// tunings gives each folding family's parameters, by architecture.
var tunings = map[string]map[string]*tuning{
	"amd64": {
		"fold128":  tuned(16, "f", 8, 128, 256),
		"fold256":  tuned(32, "f", 4, 128, 256),
		"fold512":  tuned(64, "f", 4, 0, 512),
		"fused128": tuned(16, "cccff", 3, 2048, 256),
		"fused256": tuned(32, "ccfff", 3, 128, 512),
		"fused512": tuned(64, "sffcs", 1, 0, 1536).withCached("sfcfssfcfs", 3840),
	},
	"arm64": {
		"fold128":  tuned(16, "f", 8, 128, 256),
		"fused128": tuned(16, "ccffff", 2, 128, 256),
	},
}

func tuned(width int, group string, groups, vectorsFrom, stridesFrom int) *tuning {
	return &tuning{
		Width: width, Layout: strings.Repeat(group, groups), VectorsFrom: vectorsFrom, StridesFrom: stridesFrom,
		AlignFrom: 8 << 10, UncachedFrom: tables.Uncached, UncachedAhead: 256,
	}
}

func (p *tuning) withCached(layout string, ahead int) *tuning {
	p.CachedLayout, p.ChunksAhead = layout, ahead
	return p
}

func (p tuning) cached() tuning {
	p.Layout, p.CachedLayout = p.CachedLayout, ""
	return p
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
	if p.CachedLayout != "" {
		if err := p.cached().check(); err != nil {
			return err
		}
	}
	stride, sieved := p.stride(), p.offsets('s')
	held, reach := len(p.offsets('f')), max(2*stride, p.StridesFrom)
	if p.sieves() {
		held += len(p.offsets('c')) + tables.SieveTaps
		reach = max(reach, stride-sieved[0]-tables.SieveOffset(-tables.SieveTaps))
	}

	switch {
	case strings.Trim(p.Layout, "cfs") != "" || len(p.offsets('f')) == 0 || strings.HasSuffix(p.Layout, "c"):
		return errors.New("a layout is made of c, f and s, has an f, and does not end in c")
	case p.sieves() && !p.fitsSieve():
		return errors.New("the sieve's vectors must lie where tables/sieve.go says")
	case held > numAccumulators || len(p.chunks()) > len(chunkRegisters):
		return errors.New("the layout does not fit the registers")
	case reach > tables.Reach:
		return errors.New("two strides, and StridesFrom, must lie within tables.Reach")
	case p.StridesFrom <= stride || p.AlignFrom <= 3*stride+p.Width+max(p.ChunksAhead, p.UncachedAhead):
		return errors.New("a threshold leaves too little input for its loop")
	case p.Width < tables.MaxVector && p.VectorsFrom <= p.Width:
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
