package gf2

import "math/bits"

// Express finds some of the parts, at most 64, that add up to target. Bit i of
// chosen says whether parts[i] is among them. It is Gaussian elimination.
func Express(target uint32, parts []uint32) (chosen uint64, ok bool) {
	// pivots[n] is a sum of parts that is n bits long.
	var pivots [Degree + 1]struct {
		sum    uint32
		chosen uint64
	}
	eliminate := func(sum uint32, chosen uint64) (uint32, uint64) {
		for pivot := pivots[bits.Len32(sum)]; pivot.sum != 0; pivot = pivots[bits.Len32(sum)] {
			sum, chosen = sum^pivot.sum, chosen^pivot.chosen
		}
		return sum, chosen
	}
	for i, part := range parts {
		if sum, chosen := eliminate(part, 1<<i); sum != 0 {
			pivot := &pivots[bits.Len32(sum)]
			pivot.sum, pivot.chosen = sum, chosen
		}
	}
	rest, chosen := eliminate(target, 0)
	return chosen, rest == 0
}
