package gf2

import "math/bits"

// Express finds some of the parts, at most 64, that add up to target. Bit i of
// chosen says whether parts[i] is among them. It is Gaussian elimination.
func Express[W Word](target W, parts []W) (chosen uint64, ok bool) {
	// pivots[n] is a sum of parts that is n bits long.
	var pivots [64 + 1]struct {
		sum    W
		chosen uint64
	}
	eliminate := func(sum W, chosen uint64) (W, uint64) {
		for pivot := pivots[bits.Len64(uint64(sum))]; pivot.sum != 0; pivot = pivots[bits.Len64(uint64(sum))] {
			sum, chosen = sum^pivot.sum, chosen^pivot.chosen
		}
		return sum, chosen
	}
	for i, part := range parts {
		if sum, chosen := eliminate(part, 1<<i); sum != 0 {
			pivot := &pivots[bits.Len64(uint64(sum))]
			pivot.sum, pivot.chosen = sum, chosen
		}
	}
	rest, chosen := eliminate(target, 0)
	return chosen, rest == 0
}
