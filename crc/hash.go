package crc

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/tables"
)

// New returns a hash.Hash32 that computes CRC-32C. Its Sum is big-endian.
//
// Like those of hash/crc32, every hash of this package is an
// encoding.BinaryMarshaler, BinaryAppender and BinaryUnmarshaler, and from Go 1.25
// a hash.Cloner. For a CRC that hash/crc32 or hash/crc64 has too, either package
// can take up the other's state.
func New() hash.Hash32 { return castagnoli().New() }

// New returns a hash.Hash32 that computes the model's CRC, as [New] describes.
// Its Sum has as many bytes as the width needs.
func (m *Model) New() hash.Hash32 { return &digest32{digest[uint32]{&m.model, m.Start()}} }

// New returns a hash.Hash64 that computes the model's CRC, as [New] describes.
// Its Sum has as many bytes as the width needs.
func (m *Model64) New() hash.Hash64 { return &digest64{digest[uint64]{&m.model, m.Start()}} }

type (
	digest32 struct{ digest[uint32] }
	digest64 struct{ digest[uint64] }
)

func (d *digest32) Sum32() uint32 { return d.crc }
func (d *digest64) Sum64() uint64 { return d.crc }

type digest[W gf2.Word] struct {
	model *model[W]
	crc   W
}

func (d *digest[W]) Size() int      { return (d.model.Width() + 7) / 8 }
func (d *digest[W]) BlockSize() int { return 1 }
func (d *digest[W]) Reset()         { d.crc = d.model.Start() }

func (d *digest[W]) Sum(b []byte) []byte {
	var room [8]byte
	binary.BigEndian.PutUint64(room[:], uint64(d.crc))
	return append(b, room[len(room)-d.Size():]...)
}

func (d *digest[W]) Write(p []byte) (int, error) {
	d.crc = d.model.Update(d.crc, p)
	return len(p), nil
}

func appendWord[W gf2.Word](b []byte, v W) []byte {
	if gf2.Degree[W]() == 32 {
		return binary.BigEndian.AppendUint32(b, uint32(v))
	}
	return binary.BigEndian.AppendUint64(b, uint64(v))
}

// A state is "crc", the bits of a W in units of 32, the model's identity and the digest.
// Users store it.
func (d *digest[W]) appendHeading(b []byte) []byte {
	return appendWord(append(b, 'c', 'r', 'c', byte(gf2.Degree[W]()/32)), d.model.identity())
}

func (d *digest[W]) AppendBinary(b []byte) ([]byte, error) { return d.Sum(d.appendHeading(b)), nil }
func (d *digest[W]) MarshalBinary() ([]byte, error)        { return d.AppendBinary(nil) }

func (d *digest[W]) UnmarshalBinary(b []byte) error {
	crc, ok := bytes.CutPrefix(b, d.appendHeading(nil))
	if !ok || len(crc) != d.Size() || crc[0]>>((d.model.Width()-1)%8+1) != 0 {
		return errors.New("crc: this is not the state of a hash of the same model")
	}
	d.crc = 0
	for _, octet := range crc {
		d.crc = d.crc<<8 | W(octet)
	}
	return nil
}

// identity is a checksum of the model's byte table, as in the standard library.
// That knows only reflected CRCs that begin and end with all ones. For the others,
// the checksum takes in the parameters too.
func (m *model[W]) identity() W {
	t := m.crc.Tables
	var described []byte
	for _, entry := range &t.Slices[0] {
		described = appendWord(described, entry)
	}
	if t.Route == tables.RouteMSB || t.OutMSB != 0 || t.Start != 0 || W(t.XorOut) != ^W(0) {
		described = append(appendWord(appendWord(described, W(t.Start)), W(t.XorOut)), byte(t.Crossed), byte(t.OutMSB))
	}
	if gf2.Degree[W]() == 32 {
		ieee, _ := FindModel("ieee")
		return W(ieee.Checksum(described))
	}
	iso, _ := FindModel64("go-iso")
	return W(iso.Checksum(described))
}
