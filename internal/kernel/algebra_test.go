package kernel

import (
	"crypto/subtle"
	"slices"
	"testing"

	"crc32c-ffi/internal/kernel/tables"
	"crc32c-ffi/internal/reference"
)

func TestAlgebraVectors(t *testing.T) {
	eachKernel(t, func(t *testing.T, k *Kernel) {
		for _, want := range reference.AlgebraVectors(t) {
			got, n, a, b := want, want.N, want.A, want.B
			got.AddZeros, got.RemoveZeros = k.AddZeros(CRC32C, a, n), k.RemoveZeros(CRC32C, a, n)
			got.Append, got.Xor = k.Append(CRC32C, a, n, b), k.Xor(CRC32C, n, a, b)
			if got != want {
				t.Errorf("got %x, want %x", got, want)
			}
		}
	})
}

func someModels(t *testing.T) []reference.Model {
	models := []reference.Model{{Poly: 1, Init: 5}, {Poly: 0x10001, RefIn: true, XorOut: 9}}
	for _, entry := range reference.Catalogue(t) {
		models = append(models, entry.Model)
	}
	other := reference.CRC32C
	other.Init = 0x1234 // takes the CRC-32C routines, but starts elsewhere
	models = append(models, other)
	for r := reference.Random(6); len(models) < 50; {
		models = append(models, reference.RandomModel(r))
	}
	return models
}

func TestIdentitiesOnBytes(t *testing.T) {
	eachKernel(t, func(t *testing.T, k *Kernel) {
		r := reference.Random(7)
		for _, m := range someModels(t) {
			tab := tables.New(tables.Params(m))
			for range 4 {
				n := r.IntN(600)
				a, b, c := reference.Bytes(r, r.IntN(100)), reference.Bytes(r, n), reference.Bytes(r, n)
				xored, size := make([]byte, n), uint64(n)
				subtle.XORBytes(xored, b, c)
				crcA, crcB, padded := m.Checksum(a), m.Checksum(b), m.Checksum(slices.Concat(a, make([]byte, n)))

				got := [...]uint32{
					k.Xor(tab, size, crcB, m.Checksum(c)), k.Append(tab, crcA, size, crcB),
					k.AddZeros(tab, crcA, size), k.RemoveZeros(tab, padded, size),
				}
				if want := [...]uint32{m.Checksum(xored), m.Checksum(slices.Concat(a, b)), padded, crcA}; got != want {
					t.Fatalf("%+v, %d bytes: %08x, want %08x", m, n, got, want)
				}
			}
		}
	})
}

func TestIdentitiesAtAnyLength(t *testing.T) {
	eachKernel(t, func(t *testing.T, k *Kernel) {
		r := reference.Random(8)
		for _, m := range someModels(t) {
			tab := tables.New(tables.Params(m))
			period := uint64(tab.Period)
			ns := []uint64{0, period - 1, period, period + 1, 1<<32 - 1, 1 << 32, 1 << 61, 1<<64 - 1}
			for range 12 {
				ns = append(ns, r.Uint64()>>r.IntN(40))
			}
			for _, n := range ns {
				a, b := r.Uint32(), r.Uint32()
				padded, zeros := m.AddZeros(a, n), m.AddZeros(m.Start(), n)
				got := [...]uint32{
					k.AddZeros(tab, a, n), k.RemoveZeros(tab, padded, n), k.Xor(tab, n, a, b), k.Append(tab, a, n, b),
				}
				// a then b is the XOR of a then zeros with zeros then b.
				if want := [...]uint32{padded, a, a ^ b ^ zeros, padded ^ b ^ zeros}; got != want {
					t.Fatalf("%+v, n = %d: %08x, want %08x", m, n, got, want)
				}
			}
		}
	})
}
