package gf2

import "math/bits"

// Period returns a positive n for which x^n·x^k mod p is x^k, so that exponents of x
// count only modulo n. It is the least such n or a multiple of it.
//
// Modulo an irreducible polynomial of degree d, x^(2^d-1) is 1. So the product of
// 2^d-1 over the distinct degrees of p's factors will do, doubled a few times if
// a factor repeats. The degrees add up to that of p, which makes it fit a Word.
func (p Modulus[W]) Period() W {
	period := uint64(1)
	rest := unit.shifted(Degree[W]() - p.Spare()).plus(polynomial{low: uint64(Reflect(p.Lower) >> p.Spare())})
	x := p.TimesX(One[W]())
	power := x
	for d := 1; rest != unit; d++ {
		// x^(2^d) + x is the product of the irreducibles whose degree divides d.
		power = p.Mul(power, power)
		irreducibles := polynomial{low: uint64(Reflect(power ^ x))}
		common := gcd(rest, irreducibles)
		if common != unit {
			period *= 1<<d - 1
		}
		for ; common != unit; common = gcd(rest, common) {
			rest, _ = divide(rest, common)
		}
	}
	for least := One[W]() >> p.Spare(); p.Mul(p.pow(x, period), least) != least; {
		period *= 2
	}
	return W(period)
}

// polynomial has x^i in bit i, and room for a whole Modulus.
type polynomial struct{ high, low uint64 }

var unit = polynomial{low: 1}

func (a polynomial) plus(b polynomial) polynomial { return polynomial{a.high ^ b.high, a.low ^ b.low} }

// shifted returns a·x^n, for n up to 64.
func (a polynomial) shifted(n int) polynomial {
	return polynomial{a.high<<n | a.low>>(64-n), a.low << n}
}

// terms is one more than the degree, and 0 for 0.
func (a polynomial) terms() int {
	if a.high != 0 {
		return 64 + bits.Len64(a.high)
	}
	return bits.Len64(a.low)
}

// divide is long division.
func divide(a, b polynomial) (quotient, remainder polynomial) {
	for a.terms() >= b.terms() {
		shift := a.terms() - b.terms()
		quotient, a = quotient.plus(unit.shifted(shift)), a.plus(b.shifted(shift))
	}
	return quotient, a
}

// gcd is the greatest common divisor of two polynomials.
func gcd(a, b polynomial) polynomial {
	for b.terms() > 0 {
		_, remainder := divide(a, b)
		a, b = b, remainder
	}
	return a
}
