package kernel

import (
	"bytes"
	"testing"

	"crc32c-ffi/internal/kernel/tables"
	"crc32c-ffi/internal/reference"
)

func FuzzCRC32C(f *testing.F) {
	f.Add(uint32(0), []byte(reference.CheckInput), uint8(0), uint8(200), uint16(7))
	f.Fuzz(func(t *testing.T, crc uint32, unit []byte, offset, repeats uint8, blockSize uint16) {
		data := at(int(offset%64), len(unit)*int(repeats))
		copy(data, bytes.Repeat(unit, int(repeats)))
		want := reference.CRC32C.Update(crc, data)
		for _, k := range kernels {
			dst := make([]byte, len(data))
			got := [...]uint32{
				k.CRC32C.Update(crc, data), k.Copy(crc, dst, data),
				k.Blocks(crc, data, int(blockSize)+1, make([]uint32, len(data))),
			}
			if got != [...]uint32{want, want, want} || !bytes.Equal(dst, data) {
				t.Errorf("%s: %08x, want %08x", k.Name, got, want)
			}
		}
	})
}

func FuzzModel(f *testing.F) {
	f.Add(uint64(0x04c11db7), uint64(0), false, true, uint64(1), make([]byte, 700), uint64(1<<63))
	f.Fuzz(func(t *testing.T, poly, init uint64, refIn, refOut bool, xorOut uint64, data []byte, n uint64) {
		fuzzModel[uint32](t, poly, init, refIn, refOut, xorOut, data, n)
		fuzzModel[uint64](t, poly, init, refIn, refOut, xorOut, data, n)
	})
}

func fuzzModel[W reference.Word](t *testing.T, poly, init uint64, refIn, refOut bool, xorOut uint64, data []byte, n uint64) {
	spare := int(n % 32)
	m := reference.Model[W]{Poly: W(poly)>>spare | 1, Init: W(init) >> spare, RefIn: refIn, RefOut: refOut, XorOut: W(xorOut) >> spare, Spare: spare}
	crc := m.Checksum(data)
	padded := m.AddZeros(crc, n)
	derived := tables.New(tables.Params[W](m))
	for _, k := range kernels {
		bound := Bind(k, derived)
		got := [...]W{bound.Update(bound.Start(), data), bound.AddZeros(crc, n), bound.RemoveZeros(padded, n)}
		if want := [...]W{crc, padded, crc}; got != want {
			t.Errorf("%s: %x, want %x", k.Name, got, want)
		}
	}
}
