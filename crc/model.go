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
	ErrUnknownModel = errors.New("crc: unknown model")
)

// Params defines a 32-bit CRC in the convention of the CRC RevEng catalogue.
type Params struct {
	Poly   uint32 // unreflected, without the x^32 term
	Init   uint32 // the register at the start, unreflected
	RefIn  bool   // bytes are read least significant bit first
	RefOut bool   // the register is reflected at the end
	XorOut uint32 // XORed in last
}

// Params64 is [Params] for a 64-bit CRC.
type Params64 struct {
	Poly, Init    uint64
	RefIn, RefOut bool
	XorOut        uint64
}

// Model is a 32-bit CRC, from [FindModel] or [NewModel]. It is immutable. Its
// methods mean what the package's functions of the same names do, with uint32 for W.
type Model struct{ model[uint32] }

// Model64 is a 64-bit CRC, from [FindModel64] or [NewModel64]. It has the methods
// of [Model], with uint64 for W.
type Model64 struct{ model[uint64] }

// NewModel derives the tables of a CRC, which take about 32 KB.
func NewModel(p Params) (*Model, error) { return derive[Model](tables.Params[uint32](p)) }

// NewModel64 derives the tables of a CRC, which take about 48 KB.
func NewModel64(p Params64) (*Model64, error) { return derive[Model64](tables.Params[uint64](p)) }

// FindModel returns a CRC of the RevEng catalogue by a name or alias such as
// "CRC-32/BZIP2", "bzip2", "crc32", "ieee" or "crc32c", in any letter case.
func FindModel(name string) (*Model, error) { return find[Model](tables.Catalogue32[:], name) }

// FindModel64 is [FindModel] for names such as "CRC-64/XZ", "nvme" or "crc64nvme".
func FindModel64(name string) (*Model64, error) { return find[Model64](tables.Catalogue64[:], name) }

// model is what the widths share.
type model[W gf2.Word] struct{ crc kernel.CRC[W] }

// exported is Model or Model64.
type exported[W gf2.Word] interface{ ~struct{ model[W] } }

func derive[M exported[W], W gf2.Word](p tables.Params[W]) (*M, error) {
	if p.Poly&1 == 0 {
		return nil, ErrEvenPolynomial
	}
	return &M{model[W]{kernel.Bind(kernel.Active, tables.New(p))}}, nil
}

// found has the catalogued models that have been asked for, by their parameters.
var found sync.Map

func find[M exported[W], W gf2.Word](catalogue []tables.Entry[W], name string) (*M, error) {
	entry, ok := tables.Find(catalogue, name)
	if !ok {
		return nil, fmt.Errorf("%w %q", ErrUnknownModel, name)
	}
	m, ok := found.Load(entry.Params)
	if !ok {
		m, _ = derive[M](entry.Params) // its polynomial is odd
		m, _ = found.LoadOrStore(entry.Params, m)
	}
	return m.(*M), nil
}

func castagnoli() *Model { return &Model{model[uint32]{kernel.Active.CRC32C}} }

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
