package tables

import (
	"slices"
	"strings"

	"crc32c-ffi/internal/gf2"
)

// Params defines a CRC in the convention of the CRC RevEng catalogue.
type Params[W gf2.Word] struct {
	Poly, Init    W
	RefIn, RefOut bool
	XorOut        W
	Spare         int // the high bits of a W that its width leaves unused
}

// CRC32C defines CRC-32C.
var CRC32C = Params[uint32]{Poly: 0x1edc6f41, Init: 0xffffffff, RefIn: true, RefOut: true, XorOut: 0xffffffff}

// IEEEPoly is the polynomial of CRC-32.
const IEEEPoly = 0x04c11db7

// Entry is a CRC that has names.
type Entry struct {
	Width         int
	Poly, Init    uint64
	RefIn, RefOut bool
	XorOut        uint64
	Names         string // in upper case, with spaces between, the catalogue's own first
}

// Word is the width of the narrowest gf2.Word that holds a CRC.
func Word(width int) int { return (width + 31) &^ 31 }

// ParamsOf needs W to be the entry's Word.
func ParamsOf[W gf2.Word](e *Entry) Params[W] {
	return Params[W]{W(e.Poly), W(e.Init), e.RefIn, e.RefOut, W(e.XorOut), gf2.Degree[W]() - e.Width}
}

// Name is the catalogue's own.
func (e *Entry) Name() string {
	name, _, _ := strings.Cut(e.Names, " ")
	return name
}

// shortName returns what follows the slash in a name, or all of it.
func shortName(name string) string { return name[strings.IndexByte(name, '/')+1:] }

// AllNames returns those by which Find finds the entry.
func (e *Entry) AllNames() []string {
	all := strings.Fields(e.Names)
	for _, name := range all {
		if short := shortName(name); Find(short) == e && !slices.Contains(all, short) {
			all = append(all, short)
		}
	}
	return all
}

// Find returns the entry that has a name, in any case of ASCII's letters, or nil. What follows
// the slash in a name will do, unless several entries share it and none lists it.
func Find(name string) *Entry {
	name = strings.Map(func(letter rune) rune {
		if 'a' <= letter && letter <= 'z' {
			return letter - 'a' + 'A'
		}
		return letter
	}, name)
	var sharing []*Entry
	for i := range Catalogue {
		e := &Catalogue[i]
		for own := range strings.SplitSeq(e.Names, " ") {
			if own == name {
				return e
			} else if shortName(own) == name {
				sharing = append(sharing, e)
			}
		}
	}
	if len(sharing) == 1 {
		return sharing[0]
	}
	return nil
}
