package crc

import (
	"errors"
	"fmt"
	"sync"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/tables"
)

// The errors of making and of finding a model.
var (
	ErrEvenPolynomial = errors.New("crc: the polynomial is even, so x has no inverse " +
		"(give it unreflected, as in 0x04C11DB7)")
	ErrWidth        = errors.New("crc: the width is out of range, or a parameter has a bit beyond it")
	ErrUnknownModel = errors.New("crc: unknown model")
)

// Params defines a CRC of up to 32 bits in the convention of the CRC RevEng catalogue.
type Params struct {
	Poly   uint32 // unreflected, without its highest term
	Init   uint32 // the register at the start, unreflected
	RefIn  bool   // bytes are read least significant bit first
	RefOut bool   // the register is reflected at the end
	XorOut uint32 // XORed in last
}

// Params64 is [Params] for a wider CRC.
type Params64 struct {
	Poly, Init    uint64
	RefIn, RefOut bool
	XorOut        uint64
}

// Model is a CRC of 1 to 32 bits, from [FindModel], [NewModel] or [NewModelWidth]. It is
// immutable. Its methods mean what the package's functions of the same names do, with
// uint32 for W. A CRC lies in the low bits, and an argument's higher bits are ignored.
type Model struct{ model[uint32] }

// Model64 is a CRC of 33 to 64 bits, from [FindModel64], [NewModel64] or
// [NewModel64Width]. It has the methods of [Model], with uint64 for W.
type Model64 struct{ model[uint64] }

// NewModel derives the tables of a 32-bit CRC, which take about 40 KB.
func NewModel(p Params) (*Model, error) { return NewModelWidth(32, p) }

// NewModel64 derives the tables of a 64-bit CRC, which take about 56 KB.
func NewModel64(p Params64) (*Model64, error) { return NewModel64Width(64, p) }

// NewModelWidth is [NewModel] for a width from 1 to 32, with the parameters in the low bits.
func NewModelWidth(width int, p Params) (*Model, error) {
	return derive[Model](&tables.Entry{
		Width: width, Poly: uint64(p.Poly), Init: uint64(p.Init), RefIn: p.RefIn, RefOut: p.RefOut, XorOut: uint64(p.XorOut),
	})
}

// NewModel64Width is [NewModel64] for a width from 33 to 64.
func NewModel64Width(width int, p Params64) (*Model64, error) {
	return derive[Model64](&tables.Entry{Width: width, Poly: p.Poly, Init: p.Init, RefIn: p.RefIn, RefOut: p.RefOut, XorOut: p.XorOut})
}

// FindModel returns a CRC of the RevEng catalogue, of up to 32 bits, by a name or alias
// such as "CRC-32/BZIP2", "CRC-16/T10-DIF", "modbus", "ieee" or "crc32c", in which letter
// case and punctuation do not matter. An ambiguous name, such as "CRC-16" or "GSM", counts as unknown.
func FindModel(name string) (*Model, error) { return find[Model](name) }

// FindModel64 is [FindModel] for wider CRCs, such as "CRC-64/XZ", "nvme" or "crc64nvme".
func FindModel64(name string) (*Model64, error) { return find[Model64](name) }

// ModelNames returns the catalogue's own name of each of its CRCs, narrowest first.
// [FindModel] finds those of up to 32 bits, and [FindModel64] the rest.
func ModelNames() (names []string) {
	for _, entry := range &tables.Catalogue {
		names = append(names, entry.Name())
	}
	return names
}

// model is what the widths share.
type model[W gf2.Word] struct{ crc kernel.CRC[W] }

// exported is Model or Model64.
type exported[W gf2.Word] interface{ ~struct{ model[W] } }

func derive[M exported[W], W gf2.Word](e *tables.Entry) (*M, error) {
	switch {
	case tables.Word(e.Width) != gf2.Degree[W]() || (e.Poly|e.Init|e.XorOut)>>e.Width != 0:
		return nil, ErrWidth
	case e.Poly&1 == 0:
		return nil, ErrEvenPolynomial
	}
	return &M{model[W]{kernel.Bind(kernel.Active, tables.New(tables.ParamsOf[W](e)))}}, nil
}

// found has the catalogued models that have been asked for, by their entries.
var found sync.Map

func find[M exported[W], W gf2.Word](name string) (*M, error) {
	entry := tables.Find(name)
	if entry == nil {
		return nil, fmt.Errorf("%w %q", ErrUnknownModel, name)
	}
	if word := tables.Word(entry.Width); word != gf2.Degree[W]() {
		finder := map[int]string{32: "FindModel", 64: "FindModel64"}[word]
		return nil, fmt.Errorf("%w %q: it has %d bits, so call %s", ErrUnknownModel, name, entry.Width, finder)
	}
	m, ok := found.Load(entry)
	if !ok {
		m, _ = derive[M](entry) // its parameters are right
		m, _ = found.LoadOrStore(entry, m)
	}
	return m.(*M), nil
}

func castagnoli() *Model { return &Model{model[uint32]{kernel.Active.CRC32C}} }

// Width returns the number of bits in a CRC.
func (m *model[W]) Width() int { return m.crc.Width() }

// Start returns the CRC of no bytes.
func (m *model[W]) Start() W { return m.crc.Start() }

// Checksum returns the CRC of p.
func (m *model[W]) Checksum(p []byte) W { return m.crc.Update(m.crc.Start(), p) }

// Update returns the CRC of a followed by p, given the CRC of a.
func (m *model[W]) Update(crc W, p []byte) W { return m.crc.Update(crc, p) }

// Xor returns the CRC of the bytewise XOR of a and b, both size bytes long.
func (m *model[W]) Xor(size uint64, crcA, crcB W) W { return m.crc.Xor(size, crcA, crcB) }

// Append returns the CRC of a followed by b.
func (m *model[W]) Append(crcA W, sizeB uint64, crcB W) W { return m.crc.Append(crcA, sizeB, crcB) }

// AddZeros returns the CRC of a followed by n zero bytes, given the CRC of a.
func (m *model[W]) AddZeros(crc W, n uint64) W { return m.crc.AddZeros(crc, n) }

// RemoveZeros returns the CRC of a, given that of a followed by n zero bytes.
func (m *model[W]) RemoveZeros(crc W, n uint64) W { return m.crc.RemoveZeros(crc, n) }

// RemovePrefix returns the CRC of b, given those of a and of a followed by b.
func (m *model[W]) RemovePrefix(crcA W, sizeB uint64, crcAB W) W {
	return m.crc.Append(crcA, sizeB, crcAB)
}

// RemoveSuffix returns the CRC of a, given those of a followed by b and of b.
func (m *model[W]) RemoveSuffix(crcAB W, sizeB uint64, crcB W) W {
	return m.crc.RemoveSuffix(crcAB, sizeB, crcB)
}

// Replace returns the CRC of a whole after a range with the CRC crcOld is overwritten
// by equally many bytes with the CRC crcNew. sizeAfter bytes of the whole follow the range.
func (m *model[W]) Replace(crc, crcOld, crcNew W, sizeAfter uint64) W {
	return m.crc.Append(crcOld^crcNew^m.crc.Start(), sizeAfter, crc)
}

// AppendAll returns crc with parts of the given sizes and CRCs appended in order. The
// error is [ErrCounts] unless they are equally many.
func (m *model[W]) AppendAll(crc W, sizes []uint64, crcs []W) (W, error) {
	return appendAll(&m.crc, crc, sizes, crcs)
}
