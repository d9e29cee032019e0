package tables

// Params defines a 32-bit CRC in the convention of the CRC RevEng catalogue.
type Params struct {
	Poly, Init    uint32
	RefIn, RefOut bool
	XorOut        uint32
}

const (
	castagnoli = 0x1edc6f41
	ieee       = 0x04c11db7
	ones       = 0xffffffff
)

// CRC32C defines CRC-32C.
var CRC32C = Params{castagnoli, ones, true, true, ones}

// Entry is a CRC that has names.
type Entry struct {
	Names  []string // in upper case, the catalogue's own first
	Params Params
}

// Catalogue is the 32-bit entries of Greg Cook's CRC RevEng catalogue.
var Catalogue = [...]Entry{
	{[]string{"CRC-32/AIXM"}, Params{0x814141ab, 0, false, false, 0}},
	{[]string{"CRC-32/AUTOSAR"}, Params{0xf4acfb13, ones, true, true, ones}},
	{[]string{"CRC-32/BASE91-D"}, Params{0xa833982b, ones, true, true, ones}},
	{[]string{"CRC-32/BZIP2"}, Params{ieee, ones, false, false, ones}},
	{[]string{"CRC-32/CD-ROM-EDC"}, Params{0x8001801b, 0, true, true, 0}},
	{[]string{"CRC-32/CKSUM"}, Params{ieee, 0, false, false, ones}},
	{[]string{"CRC-32/ISCSI", "CRC32C", "CRC-32C", "CASTAGNOLI"}, CRC32C},
	{[]string{"CRC-32/ISO-HDLC", "CRC32", "CRC-32", "IEEE"}, Params{ieee, ones, true, true, ones}},
	{[]string{"CRC-32/JAMCRC"}, Params{ieee, ones, true, true, 0}},
	{[]string{"CRC-32/MEF"}, Params{0x741b8cd7, ones, true, true, 0}},
	{[]string{"CRC-32/MPEG-2"}, Params{ieee, ones, false, false, 0}},
	{[]string{"CRC-32/XFER"}, Params{0x000000af, 0, false, false, 0}},
}

// AllNames returns Names, and the catalogue's name without its "CRC-32/".
func (e Entry) AllNames() []string {
	return append(e.Names[:len(e.Names):len(e.Names)], e.Names[0][len("CRC-32/"):])
}
