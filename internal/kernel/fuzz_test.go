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
		for _, k := range Usable {
			dst := make([]byte, len(data))
			got := [...]uint32{
				k.Update(CRC32C, crc, data), k.Copy(crc, dst, data),
				k.Blocks(crc, data, int(blockSize)+1, make([]uint32, len(data))),
			}
			if got != [...]uint32{want, want, want} || !bytes.Equal(dst, data) {
				t.Errorf("%s: %08x, want %08x", k.Name, got, want)
			}
		}
	})
}

func FuzzModel(f *testing.F) {
	f.Add(uint32(0x04c11db7), uint32(0), false, true, uint32(1), make([]byte, 700), uint64(1<<63))
	f.Fuzz(func(t *testing.T, poly, init uint32, refIn, refOut bool, xorOut uint32, data []byte, n uint64) {
		m := reference.Model{Poly: poly | 1, Init: init, RefIn: refIn, RefOut: refOut, XorOut: xorOut}
		tab, crc := tables.New(tables.Params(m)), m.Checksum(data)
		padded := m.AddZeros(crc, n)
		for _, k := range Usable {
			got := [...]uint32{k.Update(tab, tab.Start, data), k.AddZeros(tab, crc, n), k.RemoveZeros(tab, padded, n)}
			if want := [...]uint32{crc, padded, crc}; got != want {
				t.Errorf("%s: %08x, want %08x", k.Name, got, want)
			}
		}
	})
}
