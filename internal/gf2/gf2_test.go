package gf2

import (
	"math/big"
	"math/bits"
	"testing"

	"crc32c-ffi/internal/reference"
)

// moduli has repeated factors (x^32+1 is (x+1)^32), catalogued and random ones.
func moduli(t *testing.T) []uint32 {
	polys := []uint32{1, 3, 0x10001, 0x101, 0x55555555, 0xffffffff}
	for _, entry := range reference.Catalogue(t) {
		polys = append(polys, entry.Poly)
	}
	r := reference.Random(1)
	for range 2000 {
		polys = append(polys, r.Uint32()|1)
	}
	return polys
}

func TestPeriodAndPowers(t *testing.T) {
	r := reference.Random(2)
	for _, poly := range moduli(t) {
		p, plain := FromNormal(poly), reference.Model{Poly: poly}
		if period := p.Period(); period == 0 || plain.AddZeros(1, uint64(period)) != 1 || p.XPow(int64(period)) != One {
			t.Fatalf("%08x: x^%d is not 1", poly, period)
		}
		n := r.Int64N(1 << 59)
		if got, want := bits.Reverse32(p.XPow(8*n)), plain.AddZeros(1, uint64(n)); got != want {
			t.Fatalf("%08x: x^(8·%d) = %08x, want %08x", poly, n, got, want)
		}
		if p.Mul(p.XPow(n), p.XPow(-n)) != One {
			t.Fatalf("%08x: x^-%d is no inverse", poly, n)
		}
	}
}

func TestKnownPeriods(t *testing.T) {
	for poly, want := range map[uint32]uint32{0x1edc6f41: 1<<31 - 1, 0x04c11db7: 1<<32 - 1, 1: 32} {
		if got := FromNormal(poly).Period(); got != want {
			t.Errorf("%08x: period %d, want %d", poly, got, want)
		}
	}
}

func TestReciprocal(t *testing.T) {
	for _, poly := range moduli(t) {
		quotient := new(big.Int).SetUint64(FromNormal(poly).Reciprocal())
		quotient.SetBit(quotient, 64, 1)
		rest := new(big.Int).Lsh(big.NewInt(1), 96)
		for bit := range uint(33) {
			if (1<<32|uint64(poly))>>bit&1 != 0 {
				rest.Xor(rest, new(big.Int).Lsh(quotient, bit))
			}
		}
		if rest.BitLen() > Degree {
			t.Fatalf("%08x: the remainder is %x", poly, rest)
		}
	}
}
