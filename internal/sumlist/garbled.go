package sumlist

import (
	"slices"
	"strings"
)

// A line whose CRC is garbled can be a whole line of another form, or a comment:
//
//	e306928  scan 20240101    plain less a digit, or SFV
//	#1 hit.mp3 CBF439266      SFV with a digit more, or a comment
//
// It would then be passed over, though its file is there.

const (
	hexDigits    = digits + "abcdefABCDEF"
	alphanumeric = hexDigits + "ghijklmnopqrstuvwxyzGHIJKLMNOPQRSTUVWXYZ"
	mostGarbled  = 2 // digits of an SFV line's CRC
)

// Mended returns the readings that a line would have, if a word that may be a garbled CRC were a
// whole one. Only their names mean anything. If one's file exists, the line is malformed.
func (l Line) Mended() (readings []Entry) {
	const whole = "00000000"
	keep := func(e Entry, ok bool) {
		if ok && !l.has(e.Form) {
			readings = append(readings, e)
		}
	}

	text, escaped := strings.CutPrefix(l.text, `\`)
	gap := strings.IndexAny(text, blanks)
	if gap > 0 && !l.has(Plain) && strings.Trim(text[:gap], alphanumeric+"+/=-_") == "" {
		mended := whole + text[gap:]
		if escaped {
			mended = `\` + mended
		}
		keep(parsePlain(mended, 32))
		keep(parseCksum(mended))
	}

	text = strings.TrimRight(l.text, trailing)
	gap = strings.LastIndexAny(text, blanks)
	if gap > 0 && isNearlyHex(text[gap+1:]) {
		keep(parseSFV(text[:gap+1]+whole, len(whole)))
	}
	return readings
}

func (l Line) has(form Form) bool {
	return slices.ContainsFunc(l.Readings, func(e Entry) bool { return e.Form == form })
}

// isNearlyHex says whether a word is close to the CRC of an SFV line.
func isNearlyHex(word string) bool {
	if len(word) < shortestSure || len(word) > HexDigits(32)+mostGarbled || strings.Trim(word, alphanumeric) != "" {
		return false
	}
	others := 0
	for _, r := range word {
		if !strings.ContainsRune(hexDigits, r) {
			others++
		}
	}
	return others <= mostGarbled
}
