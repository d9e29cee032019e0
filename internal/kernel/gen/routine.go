package main

import (
	"slices"
	"unsafe"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// What the general registers hold. The first four are Update's arguments.
const (
	state  isa.Reg = iota // the CRC register
	size                  // how many bytes are left
	data                  // the next byte
	consts                // the tables.Tables
	output                // the distance from data to where a copy goes, or to what is prefetched
	t0
	t1
	t2
	t3
)

// The fields of the tables.
var (
	layout tables.Common

	keepOnes      = field(unsafe.Offsetof(layout.Keep) + tables.MaxVector)
	swapOrder     = field(unsafe.Offsetof(layout.Swap))
	barrettLSB    = field(unsafe.Offsetof(layout.Barrett))
	barrettMSB    = field(unsafe.Offsetof(layout.BarrettMSB))
	polyLSB       = field(unsafe.Offsetof(layout.Poly))
	polyMSB       = field(unsafe.Offsetof(layout.PolyMSB))
	startCRC      = field(unsafe.Offsetof(layout.Start))
	xorOut        = field(unsafe.Offsetof(layout.XorOut))
	period        = field(unsafe.Offsetof(layout.Period))
	route         = field(unsafe.Offsetof(layout.Route))
	lastTerm      = field(unsafe.Offsetof(layout.LastTerm))
	crcMask       = field(unsafe.Offsetof(layout.Mask))
	crcWidth      = field(unsafe.Offsetof(layout.Width))
	crcShift      = field(unsafe.Offsetof(layout.Shift))
	maskOrReverse = field(unsafe.Offsetof(layout.MaskOrReverse))
	crossed       = field(unsafe.Offsetof(layout.Crossed))
	outMSB        = field(unsafe.Offsetof(layout.OutMSB))
	sieved        = field(unsafe.Offsetof(layout.Sieved))
	mirroredPairs = field(unsafe.Offsetof(layout.Mirrored))
	mirrorMatrix  = field(unsafe.Offsetof(layout.MirrorMatrix))
	leaps         = field(unsafe.Offsetof(layout.Leaps))
	lagList       = field(unsafe.Offsetof(layout.Lags))
	matrices      = field(unsafe.Offsetof(layout.Sieve))
)

func field(offset uintptr) isa.Mem { return isa.Mem{Base: consts, Offset: int(offset), Tables: true} }

// width is all that depends on the width of the CRC.
type width struct {
	word                             int // its size in bytes
	sliceTables, clmulPowers, powers isa.Mem
}

func widthOf[W gf2.Word]() width {
	var t *tables.Tables[W]
	return width{
		gf2.Degree[W]() / 8,
		field(unsafe.Offsetof(t.Slices)), field(unsafe.Offsetof(t.ClmulPowers)), field(unsafe.Offsetof(t.Powers)),
	}
}

var widths = map[int]width{32: widthOf[uint32](), 64: widthOf[uint64]()}

// entry is element index of a row in an array with 256 words to the row.
func (w width) entry(array isa.Mem, row int, index isa.Reg) isa.Mem {
	return array.Plus(row*256*w.word).Indexed(index, w.word)
}

// routine is an assembly function under construction. Its settings never change. A part that
// needs others is written through a copy: see the methods below, and mirrored.
type routine struct {
	isa.Machine
	width
	vec  isa.Vector // nil in kernels without vectors
	asks prefetching
	rare *steps // code that goes behind the rest, so that no usual call has to jump over it

	callsPowers bool // see family

	anyPoly bool     // the crc32 instruction cannot be used
	poly    isa.Poly // if it can
	msb     bool     // bytes are read most significant bit first
	copying bool     // each byte read is also written, at data+output
	looking bool     // as many bytes as are read are prefetched, from data+output

	mirroring bool // see mirror.go
	streaming bool // the vectors being copied bypass the cache
}

// narrow has vectors that are one lane wide.
func (r routine) narrow() *routine {
	r.vec = r.vec.Lane()
	return &r
}

// asking prefetches in another way.
func (r routine) asking(asks prefetching) *routine {
	r.asks = asks
	return &r
}

// alone knows of no later buffer.
func (r routine) alone() *routine {
	r.looking = false
	return &r
}

// streamed copies around the cache.
func (r routine) streamed() *routine {
	r.streaming = true
	return &r
}

func (r *routine) crc(n int, register isa.Reg, src isa.Operand) { r.CRC(r.poly, n, register, src) }

// A body writes the code that advances state over size bytes at data. It may
// overwrite size, data and t0-t3. It ends each of its paths with done, which
// does not fall through.
type body func(r *routine, done func())

// inline writes a body that carries on with whatever is written next.
func (r *routine) inline(b body) {
	end := r.label("end")
	b(r, func() { r.Jump(end) })
	r.place(end)
}

func (r *routine) label(name string) isa.Label { return r.Text().NewLabel(name) }
func (r *routine) place(label isa.Label)       { r.Text().Place(label) }

var opposite = map[isa.Cond]isa.Cond{
	isa.Equal: isa.NotEqual, isa.Below: isa.AtLeast, isa.AtMost: isa.Above, isa.NoBits: isa.AnyBits,
	isa.NotEqual: isa.Equal, isa.AtLeast: isa.Below, isa.Above: isa.AtMost, isa.AnyBits: isa.NoBits,
}

// when writes: if a cond b { then }.
func (r *routine) when(a isa.Reg, cond isa.Cond, b isa.Operand, then func()) {
	skip := r.label("skip")
	r.JumpIf(a, opposite[cond], b, skip)
	then()
	r.place(skip)
}

// unlikely is when, with then out of the way.
func (r *routine) unlikely(a isa.Reg, cond isa.Cond, b isa.Operand, then func()) {
	away, back := r.label("rare"), r.label("back")
	r.JumpIf(a, cond, b, away)
	r.place(back)
	*r.rare = append(*r.rare, func() {
		r.place(away)
		then()
		r.Jump(back)
	})
}

// repeat writes: do { step } while a cond b.
func (r *routine) repeat(step func(), a isa.Reg, cond isa.Cond, b isa.Operand) {
	loop := r.label("loop")
	r.place(loop)
	step()
	r.JumpIf(a, cond, b, loop)
}

// while writes: while a cond b { step }.
func (r *routine) while(a isa.Reg, cond isa.Cond, b isa.Operand, step func()) {
	r.when(a, cond, b, func() { r.repeat(step, a, cond, b) })
}

// arguments moves the C arguments, in order, into the given registers.
func (r *routine) arguments(into ...isa.Reg) {
	from := make([]isa.Reg, len(into))
	for i := range from {
		from[i] = isa.Reg(i)
	}
	for i, dst := range into {
		if waiting := slices.Index(from, dst); waiting > i {
			free := t1
			for slices.Contains(from[i:], free) {
				free++
			}
			r.Move(free, dst)
			from[waiting] = free
		}
		r.Move(dst, from[i])
		from[i] = -1
	}
}

// advance steps over n bytes of input.
func (r *routine) advance(n int) {
	r.Do(isa.Add, data, isa.Imm(n))
	r.Do(isa.Sub, size, isa.Imm(n))
}

// read loads n bytes of input, and passes them on if the routine copies.
func (r *routine) read(n int, dst isa.Reg, src isa.Mem) {
	r.Load(n, dst, src)
	if r.copying {
		r.Store(n, src.Indexed(output, 1), dst)
	}
}
