package crc

import (
	"encoding/binary"
	"hash"

	"crc32c-ffi/internal/kernel"
)

// New returns a hash.Hash32 that computes CRC-32C. Its Sum is big-endian.
func New() hash.Hash32 { return (&Model{kernel.CRC32C}).New() }

// New returns a hash.Hash32 that computes the model's CRC. Its Sum is big-endian.
func (m *Model) New() hash.Hash32 { return &digest{*m, m.Start()} }

type digest struct {
	model Model
	crc   uint32
}

func (d *digest) Size() int           { return 4 }
func (d *digest) BlockSize() int      { return 1 }
func (d *digest) Reset()              { d.crc = d.model.Start() }
func (d *digest) Sum32() uint32       { return d.crc }
func (d *digest) Sum(b []byte) []byte { return binary.BigEndian.AppendUint32(b, d.crc) }

func (d *digest) Write(p []byte) (int, error) {
	d.crc = d.model.Update(d.crc, p)
	return len(p), nil
}
