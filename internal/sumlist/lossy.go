package sumlist

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"
)

// A name is lossy if no decoding gives it back. Its code page may be an unknown one. Or the page
// may lack a character, for which Windows writes ? or a near miss, such as u for ů. The file
// cannot be checked then, but must not be passed over as missing either.

func mayBeLossy(name string) bool { return !IsText(name) || strings.Contains(name, "?") }

// A symbol is an ASCII character in lower case, or stands for characters beyond ASCII. Those can
// all have become ?, or bytes beyond ASCII. With a letter added, far can have become that letter too.
type symbol byte

const (
	far        symbol = utf8.RuneSelf + iota
	near              // which can have become any ASCII character too
	letterRun         // several characters, which can have become any letters
	generalRun        // and several that can have become anything
)

// The near misses in Windows's code pages for letters that are not Latin; and the
// letters whose near miss is not always themselves without the accent.
var (
	nearMisses = map[rune]symbol{
		'Γ': 'g', 'Θ': 't', 'Σ': 's', 'Φ': 'f', 'Ω': 'o', 'α': 'a', 'δ': 'd', 'ε': 'e', 'μ': 'u', 'π': 'p', 'σ': 's', 'τ': 't', 'φ': 'f', 'һ': 'h',
	}
	irregular = "èŠš"
)

func symbolOf(r rune) symbol {
	switch {
	case r < utf8.RuneSelf:
		return symbol(unicode.ToLower(r))
	case !unicode.IsLetter(r):
		return near
	case !unicode.In(r, unicode.Latin, unicode.Common):
		return far + nearMisses[r]
	}
	bare := rune(norm.NFD.String(string(r))[0])
	if bare >= utf8.RuneSelf || strings.ContainsRune(irregular, r) {
		return near
	}
	return far + symbolOf(bare)
}

// canBe says whether a symbol can have become bytes that begin with b.
func (s symbol) canBe(b byte) bool {
	if b >= utf8.RuneSelf || b == '?' {
		return s >= far || s == symbol(b)
	}
	ascii := symbolOf(rune(b))
	if unicode.IsLetter(rune(b)) && (s == far+ascii || s == letterRun) {
		return true
	}
	return s == ascii || s == near || s == generalRun
}

// canGoOn says whether what a symbol became can include a byte as well as the one before.
func (s symbol) canGoOn(before, b byte) bool {
	secondByte := before >= utf8.RuneSelf && b >= '@'
	if s == letterRun || s == generalRun {
		return secondByte || s.canBe(b)
	}
	return s >= far && (secondByte || far.canBe(b))
}

// ends returns the places in a lossy name where a symbol can end, given those where it can start. Both ascend.
func (s symbol) ends(lossy string, starts []int) (ends []int) {
	at := 0
	for _, start := range starts {
		if start < at || start == len(lossy) || !s.canBe(lossy[start]) {
			continue
		}
		for at = start + 1; at < len(lossy) && s.canGoOn(lossy[at-1], lossy[at]); at++ {
			ends = append(ends, at)
		}
		ends = append(ends, at)
	}
	return ends
}

// outline returns the symbols of a name.
func outline(name string) (symbols []symbol) {
	for _, r := range norm.NFC.String(strings.ToValidUTF8(name, string(utf8.RuneError))) {
		symbols = append(symbols, symbolOf(r))
	}
	return symbols
}

// skeleton has one symbol for each run beyond ASCII in an outline, which can be all that the run can.
func skeleton(outline []symbol) (symbols []symbol) {
	for _, s := range outline {
		if s == near {
			s = generalRun
		} else if s > far {
			s = letterRun
		}
		if last := len(symbols) - 1; last >= 0 && symbols[last] >= far && s >= far {
			symbols[last] = max(symbols[last], s)
		} else {
			symbols = append(symbols, s)
		}
	}
	return symbols
}
