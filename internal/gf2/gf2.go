// Package gf2 is arithmetic on polynomials whose coefficients are single bits.
// Every table and constant of the library comes from here.
//
// Adding two such polynomials is XOR. A remainder modulo a polynomial of degree
// 32 or 64 fits a Word, held "reflected": the highest bit is the coefficient of
// x^0. A CRC register is such a remainder.
package gf2

import (
	"math/bits"
	"unsafe"
)

// Word holds a remainder. Its width is the degree of the Modulus.
type Word interface{ uint32 | uint64 }

// Degree is the width of W in bits.
func Degree[W Word]() int { return 8 * int(unsafe.Sizeof(W(0))) }

// One is the polynomial 1.
func One[W Word]() W { return 1 << (Degree[W]() - 1) }

// Reflect reverses the bits of v.
func Reflect[W Word](v W) W { return W(bits.Reverse64(uint64(v)) >> (64 - Degree[W]())) }

// Modulus is a polynomial whose degree is the width of W: one that has an x^0 term,
// times x^k. That is how a narrower CRC fits a Word. Its register is always a multiple
// of x^k, and on those alone do negative powers and Period hold.
type Modulus[W Word] struct {
	Lower W // all terms but the highest, reflected
}

// FromNormal returns the Modulus whose coefficient of x^i is bit i of poly.
func FromNormal[W Word](poly W) Modulus[W] { return Modulus[W]{Reflect(poly)} }

// Spare is that k.
func (p Modulus[W]) Spare() int { return Degree[W]() - bits.Len64(uint64(p.Lower)) }

// TimesX returns a·x mod p. This is the step that a CRC takes for each bit.
func (p Modulus[W]) TimesX(a W) W { return a>>1 ^ p.Lower&-(a&1) }

// Mul returns a·b mod p, by Horner's rule.
func (p Modulus[W]) Mul(a, b W) W {
	var product W
	for range Degree[W]() {
		product = p.TimesX(product) ^ a&-(b&1)
		b >>= 1
	}
	return product
}

// XPow returns x^n mod p.
func (p Modulus[W]) XPow(n int64) W {
	if n < 0 {
		return p.pow((p.Lower<<1|1)<<p.Spare(), -uint64(n)) // p = (x·q + 1)·x^k, so q undoes x
	}
	return p.pow(p.TimesX(One[W]()), uint64(n))
}

// Inverse returns 1/a mod p. The polynomial must have no factors, and a must not be 0.
func (p Modulus[W]) Inverse(a W) W {
	nonzeroRemainders := uint64(^W(0)) // a to this power is 1
	return p.pow(a, nonzeroRemainders-1)
}

func (p Modulus[W]) pow(base W, exponent uint64) W {
	power := One[W]()
	for ; exponent != 0; exponent >>= 1 {
		if exponent&1 != 0 {
			power = p.Mul(power, base)
		}
		base = p.Mul(base, base)
	}
	return power
}

// Reciprocal returns the quotient of x^(64+degree) by p without its x^64 term,
// with the coefficient of x^i in bit i. Barrett reduction multiplies by it to divide.
func (p Modulus[W]) Reciprocal() uint64 {
	var quotient uint64
	remainder := p.Lower // x^degree mod p
	for range 64 {
		quotient = quotient<<1 | uint64(remainder&1)
		remainder = p.TimesX(remainder)
	}
	return quotient
}

// Progression fills out with first, first·ratio, first·ratio², ... mod p.
func (p Modulus[W]) Progression(out []W, first, ratio W) {
	// Multiplying by ratio is linear, so it can be tabulated a nibble at a time.
	var room [64 / 4][16]W
	products := room[:Degree[W]()/4]
	for bit := Degree[W]() - 1; bit >= 0; bit-- {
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
