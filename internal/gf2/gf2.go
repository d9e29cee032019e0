// Package gf2 is arithmetic on polynomials whose coefficients are single bits.
// Every table and constant of the library comes from here.
//
// Adding two such polynomials is XOR. A remainder modulo a polynomial of degree
// 32 fits a uint32, held "reflected": bit 31 is the coefficient of x^0 and
// bit 0 that of x^31. A CRC register is such a remainder.
package gf2

import "math/bits"

// Degree is the degree of every Modulus.
const Degree = 32

// One is the polynomial 1.
const One uint32 = 1 << (Degree - 1)

// Modulus is a polynomial of degree 32: its 32 lower terms, reflected.
// Negative powers and Period need its x^0 term to be present.
type Modulus uint32

// FromNormal returns the Modulus whose coefficient of x^i is bit i of poly.
func FromNormal(poly uint32) Modulus { return Modulus(bits.Reverse32(poly)) }

// Normal is the inverse of FromNormal.
func (p Modulus) Normal() uint32 { return bits.Reverse32(uint32(p)) }

// TimesX returns a·x mod p. This is the step that a CRC takes for each bit.
func (p Modulus) TimesX(a uint32) uint32 { return a>>1 ^ uint32(p)&-(a&1) }

// Mul returns a·b mod p, by Horner's rule.
func (p Modulus) Mul(a, b uint32) uint32 {
	var product uint32
	for range Degree {
		product = p.TimesX(product) ^ a&-(b&1)
		b >>= 1
	}
	return product
}

// XPow returns x^n mod p.
func (p Modulus) XPow(n int64) uint32 {
	base, exponent := p.TimesX(One), uint64(n)
	if n < 0 {
		// p = x·q + 1, so q is the inverse of x.
		base, exponent = uint32(p)<<1|1, -exponent
	}
	power := One
	for ; exponent != 0; exponent >>= 1 {
		if exponent&1 != 0 {
			power = p.Mul(power, base)
		}
		base = p.Mul(base, base)
	}
	return power
}

// Reciprocal returns the quotient of x^96 by p without its x^64 term, with the
// coefficient of x^i in bit i. Barrett reduction multiplies by it to divide.
func (p Modulus) Reciprocal() uint64 {
	var quotient uint64
	remainder := uint32(p) // x^32 mod p
	for range 64 {
		quotient = quotient<<1 | uint64(remainder&1)
		remainder = p.TimesX(remainder)
	}
	return quotient
}

// Progression fills out with first, first·ratio, first·ratio², ... mod p.
func (p Modulus) Progression(out []uint32, first, ratio uint32) {
	// Multiplying by ratio is linear, so it can be tabulated a nibble at a time.
	var products [Degree / 4][16]uint32
	for bit := Degree - 1; bit >= 0; bit-- {
		row, mask := &products[bit/4], 1<<(bit%4)
		for nibble := mask; nibble < len(row); nibble = (nibble + 1) | mask {
			row[nibble] ^= ratio
		}
		ratio = p.TimesX(ratio)
	}
	for i := range out {
		out[i], first = first, 0
		for k := range products {
			first ^= products[k][out[i]>>(4*k)&15]
		}
	}
}
