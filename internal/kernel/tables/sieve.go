package tables

import "crc32c-ffi/internal/gf2"

// The sieve takes two vectors out of every SievePeriod, SieveGap vectors apart.
// It drops a byte of one by XORing linear functions of that byte, which leave
// the CRC as it was, into the same place in the next few. gen/sieve.go does it;
// this file finds the functions.
const (
	SievePeriod = 5
	SieveGap    = 4

	// Four bytes can stand in for any other only if their 32 bits are
	// independent modulo the polynomial. The period and gap are chosen so that
	// they are for CRC-32C. Five are enough for all but about 1 polynomial in 100.
	// A 64-bit CRC would need nine, at twice the cost of folding, and goes without.
	SieveTapsCRC32C = 4
	SieveTaps       = 5
)

// SieveOffset is the place in bytes of the sieve's nth vector, from its first.
func SieveOffset(n int) int { return (n>>1*SievePeriod + n&1*SieveGap) * MaxVector }

func (t *Tables[W]) fillSieve() {
	p, taps := t.Modulus(), SieveTaps
	if t.Route == RouteCRC32C {
		taps = SieveTapsCRC32C
	}

	// What each bit of a byte is worth, in the vectors that the sieve holds and
	// the next two. The factor x^k leaves only the CRC's own bits to match.
	var weights [(2 + SieveTaps) * 8]W
	for n := range 2 + taps {
		weight := p.XPow(int64(8*(SieveOffset(1)-SieveOffset(n-taps)) + p.Spare()))
		for degree := range 8 {
			bit := 7 - degree
			if t.Route == RouteMSB {
				bit = degree
			}
			weights[8*n+bit], weight = weight, p.TimesX(weight)
		}
	}

	var matrices [SieveTaps][2]uint64
	for from, weight := range weights[:2*8] {
		chosen, ok := gf2.Express(weight, weights[2*8:(2+taps)*8])
		if !ok {
			return
		}
		for to := range 8 * taps {
			// GF2P8AFFINEQB wants the row of output bit i in byte 7-i.
			matrices[to/8][from/8] |= chosen >> to & 1 << (8*(7-to%8) + from%8)
		}
	}
	t.Sieve, t.Sieved = matrices, 1
}
