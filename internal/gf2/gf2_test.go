package gf2

import (
	"math/big"
	"testing"

	"crc32c-ffi/internal/reference"
)

// moduli has repeated factors (x^32+1 is (x+1)^32), catalogued and random ones.
func moduli[W Word](t *testing.T) []W {
	polys := []W{1, 3, 0x10001, 0x101, ^W(0) / 3, ^W(0)}
	for _, entry := range reference.Catalogue[W](t) {
		polys = append(polys, entry.Poly)
	}
	r := reference.Random(1)
	for range 1000 {
		polys = append(polys, W(r.Uint64())|1)
	}
	return polys
}

func TestPeriodAndPowers(t *testing.T) {
	testPeriodAndPowers[uint32](t)
	testPeriodAndPowers[uint64](t)
}

func testPeriodAndPowers[W Word](t *testing.T) {
	r := reference.Random(2)
	for _, poly := range moduli[W](t) {
		p, plain := FromNormal(poly), reference.Model[W]{Poly: poly}
		if period := p.Period(); period == 0 || plain.AddZeros(1, uint64(period)) != 1 {
			t.Fatalf("%x: x^(8·%d) is not 1", poly, period)
		}
		n := r.Int64N(1 << 59)
		if got, want := Reflect(p.XPow(8*n)), plain.AddZeros(1, uint64(n)); got != want {
			t.Fatalf("%x: x^(8·%d) = %x, want %x", poly, n, got, want)
		}
		if p.Mul(p.XPow(n), p.XPow(-n)) != One[W]() {
			t.Fatalf("%x: x^-%d is no inverse", poly, n)
		}
	}
}

func testKnownPeriods[W Word](t *testing.T, periods map[W]W) {
	for poly, want := range periods {
		if got := FromNormal(poly).Period(); got != want {
			t.Errorf("%x: period %d, want %d", poly, got, want)
		}
	}
}

func TestKnownPeriods(t *testing.T) {
	testKnownPeriods(t, map[uint32]uint32{0x1edc6f41: 1<<31 - 1, 0x04c11db7: 1<<32 - 1, 1: 32})
	testKnownPeriods(t, map[uint64]uint64{0x1b: 1<<64 - 1, 1: 64})
}

func TestInverse(t *testing.T) {
	testInverse[uint32](t, 0x04c11db7)
	testInverse[uint64](t, 0x1b)
}

func testInverse[W Word](t *testing.T, irreducible W) {
	p := FromNormal(irreducible)
	r := reference.Random(3)
	for range 100 {
		a := max(1, W(r.Uint64()))
		product := p.Mul(a, p.Inverse(a))
		if product != One[W]() {
			t.Fatalf("%x: %x times its inverse is %x", irreducible, a, product)
		}
	}
}

func TestReciprocal(t *testing.T) {
	testReciprocal[uint32](t)
	testReciprocal[uint64](t)
}

func testReciprocal[W Word](t *testing.T) {
	degree := uint(Degree[W]())
	for _, poly := range moduli[W](t) {
		quotient := new(big.Int).SetUint64(FromNormal(poly).Reciprocal())
		quotient.SetBit(quotient, 64, 1)
		rest := new(big.Int).Lsh(big.NewInt(1), 64+degree)
		for bit := range degree + 1 {
			if bit == degree || poly>>bit&1 != 0 {
				rest.Xor(rest, new(big.Int).Lsh(quotient, bit))
			}
		}
		if rest.BitLen() > int(degree) {
			t.Fatalf("%x: the remainder is %x", poly, rest)
		}
	}
}
