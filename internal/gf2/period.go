package gf2

import "math/bits"

// Period returns a positive n for which x^n mod p is 1, so that exponents of x
// count only modulo n. It is the least such n or a multiple of it.
//
// Modulo an irreducible polynomial of degree d, x^(2^d-1) is 1. The period is
// therefore the least common multiple of 2^d-1 over the degrees of p's factors,
// doubled a few times if a factor repeats. The degrees add up to 32, which
// keeps the result below 2^32.
func (p Modulus) Period() uint32 {
	period := uint64(1)
	rest := 1<<Degree | uint64(p.Normal())
	x := p.TimesX(One)
	power := x
	for d := 1; rest != 1; d++ {
		// x^(2^d) + x is the product of the irreducibles whose degree divides d.
		power = p.Mul(power, power)
		irreducibles := uint64(bits.Reverse32(power ^ x))
		for common := gcd(rest, irreducibles); common != 1; common = gcd(rest, common) {
			rest, _ = divide(rest, common)
			period = lcm(period, 1<<d-1)
		}
	}
	for p.XPow(int64(period)) != One {
		period *= 2
	}
	return uint32(period)
}

// divide is long division of polynomials that have x^i in bit i.
func divide(a, b uint64) (quotient, remainder uint64) {
	for bits.Len64(a) >= bits.Len64(b) {
		shift := bits.Len64(a) - bits.Len64(b)
		quotient |= 1 << shift
		a ^= b << shift
	}
	return quotient, a
}

// gcd is the greatest common divisor of two polynomials.
func gcd(a, b uint64) uint64 {
	for b != 0 {
		_, remainder := divide(a, b)
		a, b = b, remainder
	}
	return a
}

// lcm is the least common multiple of two integers.
func lcm(a, b uint64) uint64 {
	divisor := a
	for rest := b; rest != 0; {
		divisor, rest = rest, divisor%rest
	}
	return a / divisor * b
}
