package main

import (
	"errors"

	"crc32c-ffi/internal/kernel/tables"
)

// tuning is the parameters of a folding kernel. Sizes are in bytes.
// bench/sweep.sh tries other values.
type tuning struct {
	Width   int // of a vector
	Groups  int // in a stride
	Chunk   int // of each group that goes to crc32; 0 for plain folding
	Vectors int // in a group

	VectorsFrom   int // without masked loads, shorter input goes to serial
	StridesFrom   int // shorter input is multiplied straight to its end
	AlignFrom     int // shorter input is loaded as it lies
	PrefetchFrom  int // shorter input is taken to be in the cache
	PrefetchAhead int
	StreamFrom    int // a shorter copy is written through the cache
}

// tunings gives each folding family's parameters, by architecture.
var tunings = map[string]map[string]*tuning{
	"amd64": {
		"fold128":  tuned(16, 1, 0, 8, 128, 256),
		"fold256":  tuned(32, 1, 0, 4, 128, 256),
		"fold512":  tuned(64, 1, 0, 4, 0, 512),
		"fused128": tuned(16, 3, 64, 2, 128, 289),
		"fused256": tuned(32, 3, 64, 2, 128, 385),
		"fused512": tuned(64, 3, 64, 2, 0, 577),
	},
	"arm64": {
		"fold128":  tuned(16, 1, 0, 8, 128, 256),
		"fused128": tuned(16, 2, 32, 4, 128, 256),
	},
}

func tuned(width, groups, chunk, vectors, vectorsFrom, stridesFrom int) *tuning {
	return &tuning{
		width, groups, chunk, vectors, vectorsFrom, stridesFrom,
		8 << 10, 1 << 20, 2 << 10, 8 << 20,
	}
}

func (p tuning) group() int  { return p.Chunk + p.Vectors*p.Width }
func (p tuning) stride() int { return p.Groups * p.group() }

// vectorOffsets is where in a stride each accumulator's vector lies.
func (p tuning) vectorOffsets() []int {
	var offsets []int
	for group := range p.Groups {
		for i := range p.Vectors {
			offsets = append(offsets, group*p.group()+p.Chunk+i*p.Width)
		}
	}
	return offsets
}

// check refuses parameters that would give a wrong kernel.
func (p tuning) check() error {
	switch {
	case p.Groups < 1 || p.Vectors < 1 || p.Groups*p.Vectors > numAccumulators || p.Groups > 5:
		return errors.New("the groups and vectors do not fit the registers")
	case p.Chunk%p.Width != 0:
		return errors.New("a chunk must be a whole number of vectors")
	case 2*p.stride() > tables.Reach || p.StridesFrom > tables.Reach:
		return errors.New("two strides, and StridesFrom, must lie within tables.Reach")
	case p.StridesFrom <= p.stride() || p.AlignFrom <= p.stride()+p.Width:
		return errors.New("StridesFrom and AlignFrom must leave more than a stride")
	case p.Width < tables.MaxVector && p.VectorsFrom <= p.Width:
		return errors.New("VectorsFrom must exceed a vector")
	}
	return nil
}
