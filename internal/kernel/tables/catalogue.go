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
}

const (
	castagnoli = 0x1edc6f41
	ieee       = 0x04c11db7
	ecma       = 0x42f0e1eba9ea3693
	ones32     = 1<<32 - 1
	ones64     = 1<<64 - 1
)

type (
	narrow = Params[uint32]
	wide   = Params[uint64]
)

// IEEEPoly is the polynomial of CRC-32.
const IEEEPoly = ieee

// CRC32C defines CRC-32C.
var CRC32C = narrow{castagnoli, ones32, true, true, ones32}

// Entry is a CRC that has names. No name is in both catalogues, so a bare XZ or
// NVME is always the 64-bit one.
type Entry[W gf2.Word] struct {
	Params Params[W]
	Names  string // in upper case, with spaces between, the catalogue's own first
}

// Catalogue32 is the 32-bit entries of Greg Cook's CRC RevEng catalogue.
var Catalogue32 = [...]Entry[uint32]{
	{narrow{0x814141ab, 0, false, false, 0}, "CRC-32/AIXM AIXM CRC-32Q"},
	{narrow{0xf4acfb13, ones32, true, true, ones32}, "CRC-32/AUTOSAR AUTOSAR"},
	{narrow{0xa833982b, ones32, true, true, ones32}, "CRC-32/BASE91-D BASE91-D CRC-32D"},
	{narrow{ieee, ones32, false, false, ones32}, "CRC-32/BZIP2 BZIP2 CRC-32/AAL5 AAL5 CRC-32/DECT-B DECT-B B-CRC-32"},
	{narrow{0x8001801b, 0, true, true, 0}, "CRC-32/CD-ROM-EDC CD-ROM-EDC"},
	{narrow{ieee, 0, false, false, ones32}, "CRC-32/CKSUM CKSUM CRC-32/POSIX POSIX"},
	{CRC32C, "CRC-32/ISCSI ISCSI CRC32C CRC-32C CRC-32/CASTAGNOLI CASTAGNOLI CRC-32/BASE91-C BASE91-C " +
		"CRC-32/INTERLAKEN INTERLAKEN CRC-32/NVME"},
	{narrow{ieee, ones32, true, true, ones32}, "CRC-32/ISO-HDLC ISO-HDLC CRC32 CRC-32 IEEE CRC-32/ADCCP ADCCP " +
		"CRC-32/V-42 V-42 CRC-32/XZ PKZIP"},
	{narrow{ieee, ones32, true, true, 0}, "CRC-32/JAMCRC JAMCRC"},
	{narrow{0x741b8cd7, ones32, true, true, 0}, "CRC-32/MEF MEF"},
	{narrow{ieee, ones32, false, false, 0}, "CRC-32/MPEG-2 MPEG-2"},
	{narrow{0x000000af, 0, false, false, 0}, "CRC-32/XFER XFER"},
}

// Catalogue64 is its 64-bit entries. It calls the first "CRC-64" too, but people
// who write that mean any of three, so that name is left out.
var Catalogue64 = [...]Entry[uint64]{
	{wide{ecma, 0, false, false, 0}, "CRC-64/ECMA-182 ECMA-182"},
	{wide{0x000000000000001b, ones64, true, true, ones64}, "CRC-64/GO-ISO GO-ISO"},
	{wide{0x259c84cba6426349, ones64, true, true, 0}, "CRC-64/MS MS"},
	{wide{0xad93d23594c93659, ones64, true, true, ones64}, "CRC-64/NVME NVME CRC64NVME"},
	{wide{0xad93d23594c935a9, 0, true, true, 0}, "CRC-64/REDIS REDIS"},
	{wide{ecma, ones64, false, false, ones64}, "CRC-64/WE WE"},
	{wide{ecma, ones64, true, true, ones64}, "CRC-64/XZ XZ CRC-64/GO-ECMA GO-ECMA"},
}

// Find returns the entry that has a name, in any case of ASCII's letters.
func Find[W gf2.Word](catalogue []Entry[W], name string) (Entry[W], bool) {
	upper := []byte(name)
	for i, letter := range upper {
		if 'a' <= letter && letter <= 'z' {
			upper[i] -= 'a' - 'A'
		}
	}
	for _, entry := range catalogue {
		if slices.Contains(strings.Fields(entry.Names), string(upper)) {
			return entry, true
		}
	}
	return Entry[W]{}, false
}
