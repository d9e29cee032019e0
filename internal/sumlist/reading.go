// Package sumlist reads and writes lists of checksums, and finds the files that they name.
//
// Some lines can be read in several ways:
//
//	20240101 trip.jpg CBF43926   SFV, or plain
//	93076686 9 digits            plain, or cksum's
//	#1 hit.mp3 CBF43926          a comment, or SFV
//	Track 01                     half a line, or SFV without leading zeros
//
// Read lists a line's readings from its text alone, and a Finder looks for their files.
// One rule holds both together: a lenient reading may get a file checked, but may never get
// a line passed over.
package sumlist

import (
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
)

// Certainty says what a reading makes of its line if its file does not exist.
type Certainty uint8

// From the most certain to the least.
const (
	Strict  Certainty = iota // a missing file
	Short                    // the same in a list of SFV alone; in another, it may be some other line that was garbled
	Loose                    // a missing file; but in a list of SFV alone, it may be the start of a line that was cut
	Remark                   // a comment; but in a list with any SFV, a missing file
	Lenient                  // nothing
)

// Line is all that a line of a list may mean.
type Line struct {
	Number   int
	Readings []Entry // the most certain first

	text      string
	otherwise error
}

// Otherwise says why the line is malformed if no reading counts. It is nil for a comment.
func (l Line) Otherwise() error {
	if !errors.Is(l.otherwise, errMalformed) {
		return l.otherwise
	}
	for _, narrow := range narrowModels {
		e, ok := parsePlain(l.text, narrow.width)
		if ok && e.Width == narrow.width && e.Certainty == Strict {
			return fmt.Errorf("seems to have a %d-bit CRC: give its model, such as --model %s", narrow.width, narrow.name)
		}
	}
	return errMalformed
}

// narrowModels has an example for each length of CRC that a list can have only with --model.
var narrowModels = []struct {
	width int
	name  string
}{
	{8, "smbus"}, {16, "modbus"}, {24, "openpgp"}, {40, "CRC-40/GSM"},
	{4, "CRC-4/ITU"}, {12, "CRC-12/UMTS"}, {17, "CRC-17/CAN-FD"},
}

var (
	errMalformed = errors.New("is malformed: expected a CRC in hex or base64, then a name; or a tagged line, or SFV")
	errMixed     = errors.New("is malformed: the list seems to mix UTF-16 with another encoding, as after PowerShell's >>")
)

// shortestSure is how many digits make a number at the end of a line a CRC. Many a name and
// comment ends in a shorter one, which only one CRC in 4,096 is.
const shortestSure = 6

// Read visits each line of a list. It takes whether lines end in NUL, and the width of a plain line's CRC.
func Read(list io.Reader, zero bool, width int, visit func(Line)) error {
	return splitLines(list, zero, func(raw rawLine) { visit(readLine(raw, width)) })
}

func readLine(raw rawLine, width int) Line {
	text := trimStart(raw.text)
	l := Line{Number: raw.number, otherwise: errMalformed, text: text}
	sure := shortestSure
	if !raw.ended && !isComment(text) { // then a short CRC may be the start of a whole one
		sure = HexDigits(32)
	}
	sfv, isSFV := parseSFV(text, sure)
	sfv.indent = strings.TrimPrefix(strings.TrimSuffix(raw.text, text), "\ufeff")

	if text == "" || isComment(text) {
		l.otherwise = nil
		if isSFV && sfv.Certainty != Lenient && text[0] == '#' && strings.IndexAny(text, blanks) > 1 {
			sfv.Certainty = Remark
		} else {
			sfv.Certainty = Lenient
		}
	} else if plain, ok := parsePlain(text, width); ok {
		l.Readings = append(make([]Entry, 0, 2), plain)
	} else if _, _, _, shaped := cutTagged(text); shaped {
		sfv.Certainty = Lenient
		tagged, ok := parseTagged(text)
		if ok && tagged.Model != nil {
			l.Readings = append(l.Readings, tagged)
		} else if ok {
			l.otherwise = fmt.Errorf("is malformed: %q is not a known CRC", tagged.tag)
		}
	}
	if isSFV {
		l.Readings = append(l.Readings, sfv)
	}
	if cksum, ok := parseCksum(text); ok {
		l.Readings = append(l.Readings, cksum)
	}
	slices.SortStableFunc(l.Readings, func(a, b Entry) int { return int(a.Certainty) - int(b.Certainty) })
	if len(l.Readings) > 1 && l.Readings[0].Certainty == Short { // the other is Loose, so in any list one of them holds
		l.Readings[0].Certainty = Strict
	}

	if raw.mixed && l.otherwise != nil {
		l.otherwise = errMixed
		for i := range l.Readings {
			l.Readings[i].Certainty = Lenient
		}
	}
	return l
}
