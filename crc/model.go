package crc

import (
	"errors"
	"fmt"
	"strings"
	"sync"

	"crc32c-ffi/internal/kernel"
	"crc32c-ffi/internal/kernel/tables"
)

// The errors of [NewModel] and [FindModel].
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

// Model is a 32-bit CRC, from [FindModel] or [NewModel]. It is immutable. Its
// methods mean what the package's functions of the same names do.
type Model struct{ t *tables.Tables }

// NewModel derives the tables of a CRC, which take about 26 KB.
func NewModel(p Params) (*Model, error) {
	if p.Poly&1 == 0 {
		return nil, ErrEvenPolynomial
	}
	return &Model{tables.New(tables.Params(p))}, nil
}

var catalogue [len(tables.Catalogue)]struct {
	sync.Once
	Model
}

// FindModel returns a CRC of the RevEng catalogue by a name such as
// "CRC-32/BZIP2", "bzip2", "crc32", "ieee" or "crc32c", in any letter case.
func FindModel(name string) (*Model, error) {
	for i, entry := range tables.Catalogue {
		for _, known := range entry.AllNames() {
			if len(name) == len(known) && strings.EqualFold(name, known) { // ASCII only, as in C
				found := &catalogue[i]
				found.Do(func() { found.t = tables.New(entry.Params) })
				return &found.Model, nil
			}
		}
	}
	return nil, fmt.Errorf("%w %q", ErrUnknownModel, name)
}

// Start returns the CRC of no bytes.
func (m *Model) Start() uint32 { return m.t.Start }

// Checksum returns the CRC of p.
func (m *Model) Checksum(p []byte) uint32 { return m.Update(m.Start(), p) }

// Update returns the CRC of a followed by p, given the CRC of a.
func (m *Model) Update(crc uint32, p []byte) uint32 { return kernel.Active.Update(m.t, crc, p) }

// Xor returns the CRC of the bytewise XOR of a and b, both size bytes long.
func (m *Model) Xor(size uint64, crcA, crcB uint32) uint32 {
	return kernel.Active.Xor(m.t, size, crcA, crcB)
}

// Append returns the CRC of a followed by b.
func (m *Model) Append(crcA uint32, sizeB uint64, crcB uint32) uint32 {
	return kernel.Active.Append(m.t, crcA, sizeB, crcB)
}

// AddZeros returns the CRC of a followed by n zero bytes, given the CRC of a.
func (m *Model) AddZeros(crc uint32, n uint64) uint32 { return kernel.Active.AddZeros(m.t, crc, n) }

// RemoveZeros returns the CRC of a, given that of a followed by n zero bytes.
func (m *Model) RemoveZeros(crc uint32, n uint64) uint32 {
	return kernel.Active.RemoveZeros(m.t, crc, n)
}
