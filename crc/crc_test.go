package crc_test

import (
	"bytes"
	"encoding/binary"
	"errors"
	"hash/crc32"
	"io"
	"slices"
	"strings"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

func standard(parts ...[]byte) uint32 { return crc32.Checksum(slices.Concat(parts...), castagnoli) }

func TestAgainstBytes(t *testing.T) {
	r := reference.Random(1)
	for range 200 {
		n := r.IntN(3000)
		a, b, other, c := reference.Bytes(r, r.IntN(300)), reference.Bytes(r, n), reference.Bytes(r, n), reference.Bytes(r, r.IntN(300))
		size, zeros, xored := uint64(n), make([]byte, n), make([]byte, n)
		for i := range xored {
			xored[i] = b[i] ^ other[i]
		}
		all, err := crc.AppendAll(standard(a), []uint64{size, uint64(len(c))}, []uint32{standard(b), standard(c)})
		if err != nil {
			t.Fatal(err)
		}
		for name, pair := range map[string][2]uint32{
			"Checksum":     {crc.Checksum(b), standard(b)},
			"Update":       {crc.Update(standard(a), b), standard(a, b)},
			"Xor":          {crc.Xor(size, standard(b), standard(other)), standard(xored)},
			"Append":       {crc.Append(standard(a), size, standard(b)), standard(a, b)},
			"AddZeros":     {crc.AddZeros(standard(a), size), standard(a, zeros)},
			"RemoveZeros":  {crc.RemoveZeros(standard(a, zeros), size), standard(a)},
			"RemovePrefix": {crc.RemovePrefix(standard(a), size, standard(a, b)), standard(b)},
			"RemoveSuffix": {crc.RemoveSuffix(standard(a, b), size, standard(b)), standard(a)},
			"Replace":      {crc.Replace(standard(a, b, c), standard(b), standard(other), uint64(len(c))), standard(a, other, c)},
			"AppendAll":    {all, standard(a, b, c)},
		} {
			if pair[0] != pair[1] {
				t.Fatalf("%s, %d bytes: %08x, want %08x", name, n, pair[0], pair[1])
			}
		}
	}
}

func TestOutputs(t *testing.T) {
	data := reference.Bytes(reference.Random(2), 1025)
	both, crcs := slices.Concat(data, make([]byte, len(data))), make([]uint32, 3)
	if got, err := crc.Copy(0, both[len(data):], both[:len(data)]); err != nil || got != standard(data) || !bytes.Equal(both[len(data):], data) {
		t.Errorf("Copy: %08x, %v", got, err)
	}
	want := []uint32{standard(data[:512]), standard(data[512:1024]), standard(data[1024:])}
	if got, err := crc.Blocks(0, data, 512, crcs); err != nil || got != standard(data) || !slices.Equal(crcs, want) {
		t.Errorf("Blocks: %08x, %08x, %v", got, crcs, err)
	}
	want = []uint32{standard(data[:512], data), want[1], standard(data[1024:], data[:9])}
	if err := crc.Many(crcs, [][]byte{data, nil, data[:9]}); err != nil || !slices.Equal(crcs, want) {
		t.Errorf("Many: %08x, %v", crcs, err)
	}
}

func TestBadArgumentsChangeNothing(t *testing.T) {
	data, crcs := []byte("0123456789"), make([]uint32, 3)
	expect := func(want error) func(uint32, error) {
		return func(got uint32, err error) {
			t.Helper()
			if !errors.Is(err, want) || got != 7 || string(data) != "0123456789" || slices.Max(crcs) != 0 {
				t.Errorf("got %08x and %v, want %v", got, err, want)
			}
		}
	}
	expect(crc.ErrShortOutput)(crc.Copy(7, data[:2], []byte("abc")))
	expect(crc.ErrOverlap)(crc.Copy(7, data[4:], data[:5]))
	expect(crc.ErrOverlap)(crc.Copy(7, data, data[4:9]))
	expect(crc.ErrShortOutput)(crc.Blocks(7, data, 3, crcs))
	expect(crc.ErrBlockSize)(crc.Blocks(7, data, 0, crcs))
	expect(crc.ErrBlockSize)(crc.Blocks(7, nil, -1, crcs))
	expect(crc.ErrCounts)(crc.AppendAll(7, []uint64{1}, crcs))
	expect(crc.ErrCounts)(7, crc.Many(crcs, [][]byte{data}))
	expect(nil)(crc.Copy(7, nil, nil))
	expect(nil)(crc.Blocks(7, nil, 1, nil))
}

func TestNoAllocations(t *testing.T) {
	hash := crc.New()
	heap := make([]byte, 100)
	if n := testing.AllocsPerRun(10, func() {
		var src, dst [2000]byte
		var crcs [4]uint32
		value, _ := crc.Copy(crc.Checksum(src[:]), dst[:], src[:])
		value, _ = crc.Blocks(value, src[:], 500, crcs[:])
		crc.Xor(9, crc.Append(value, 9, 1), crc.RemoveZeros(crc.AddZeros(1, 9), 9))
		_ = crc.Many(crcs[:2], [][]byte{src[:], dst[:]})
		_, _ = hash.Write(heap)
	}); n != 0 {
		t.Errorf("%v allocations", n)
	}
}

func TestHash(t *testing.T) {
	hash := crc.New()
	for range 2 {
		if _, err := io.Copy(hash, io.MultiReader(strings.NewReader("1234"), strings.NewReader("56789"))); err != nil {
			t.Fatal(err)
		}
		want := standard([]byte(reference.CheckInput))
		if hash.Sum32() != want || !bytes.Equal(hash.Sum([]byte{1}), binary.BigEndian.AppendUint32([]byte{1}, want)) || hash.Size() != 4 {
			t.Errorf("got %x, want %08x", hash.Sum(nil), want)
		}
		hash.Reset()
	}
}

func TestKernelIsUsable(t *testing.T) {
	if !slices.Contains(crc.Kernels(), crc.Kernel()) {
		t.Errorf("%s is not among %v", crc.Kernel(), crc.Kernels())
	}
}
