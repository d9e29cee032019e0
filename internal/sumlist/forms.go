package sumlist

import (
	"encoding/base64"
	"errors"
	"fmt"
	"path/filepath"
	"strconv"
	"strings"

	"crc32c-ffi/internal/files"
	"crc32c-ffi/internal/kernel/tables"
)

// Form is that of a list's line, or a set of them. Users store lists, so whatever has
// been read in some way must always be.
//
//	plain   e3069283  name
//	tagged  CRC32C (name) = e3069283
//	SFV     name CBF43926
//	cksum   3421780262 9 name
type Form uint8

// The forms.
const (
	Plain Form = 1 << iota
	Tagged
	SFV
	Cksum
)

const (
	blanks   = " \t"
	trailing = blanks + "\x1a" // DOS ends a text with Ctrl-Z
	digits   = "0123456789"
)

// Entry is one reading of a line.
type Entry struct {
	Form      Form
	Certainty Certainty
	Name      string
	CRC       uint64
	Width     int           // of the CRC, in bits
	Parts     int64         // the suffix of a composite checksum, or 0
	Model     *tables.Entry // that a tagged line names
	Length    int64         // of the file, in cksum's form

	tag    string // of a tagged line
	indent string // the blanks before an SFV line, which may be part of its name
}

var escaper = strings.NewReplacer(`\`, `\\`, "\n", `\n`, "\r", `\r`)

// Escape returns the mark that begins a line with this name in it, and the name as written.
func Escape(name string) (mark, written string) {
	if !strings.ContainsAny(name, "\\\n\r") {
		return "", name
	}
	return `\`, escaper.Replace(name)
}

func unescape(written string) (name string, ok bool) {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(written, `\`)
		b.WriteString(before)
		if !found {
			return b.String(), true
		}
		which := strings.IndexAny(`\nr`, after[:min(1, len(after))])
		if which < 0 {
			return "", false
		}
		b.WriteByte("\\\n\r"[which])
		written = after[1:]
	}
}

// Style is how a list is written.
type Style struct{ Base64, Tag, SFV, Binary, Zero bool }

// Line writes the line for a file, with its end.
func (s Style) Line(name string, sum files.Sum) (string, error) {
	checksum := fmt.Sprintf("%0*x", HexDigits(sum.Model.Width), sum.CRC)
	if s.Base64 {
		checksum = base64.StdEncoding.EncodeToString(sum.Model.Octets(new([8]byte), sum.CRC))
	}
	if sum.Parts > 0 {
		checksum += "-" + strconv.FormatInt(sum.Parts, 10)
	}
	mark, written, end := "", name, "\x00"
	if !s.Zero {
		mark, written = Escape(name)
		end = "\n"
	}
	switch {
	case s.SFV:
		return formatSFV(name, checksum)
	case s.Tag:
		return mark + sum.Model.Name + " (" + written + ") = " + checksum + end, nil
	case s.Binary:
		return mark + checksum + " *" + written + end, nil
	default:
		return mark + checksum + "  " + written + end, nil
	}
}

func formatSFV(name, checksum string) (string, error) {
	if strings.ContainsAny(name, "\r\n") || strings.TrimRight(name, blanks) != name {
		return "", errors.New("SFV cannot hold a name with a line break in it, or a blank at its end")
	}
	// SFV has no escapes, but a line that could pass for another kind can begin otherwise.
	rest := " " + strings.ToUpper(checksum)
	_, plain := parsePlain(name+rest, 32)
	_, tagged := parseTagged(name + rest)
	if plain || tagged && !filepath.IsAbs(name) || isComment(name) || trimStart(name) != name || encodingOf([]byte(name)) != nil {
		name = "./" + name
	}
	return name + rest + "\n", nil
}

// trimStart also drops byte-order marks and Ctrl-Z: lists that were joined have one each.
func trimStart(line string) string { return strings.TrimLeft(line, "\ufeff"+trailing) }
func isComment(line string) bool   { return strings.HasPrefix(line, "#") || strings.HasPrefix(line, ";") }

var urlSafe = strings.NewReplacer("-", "+", "_", "/")

// HexDigits and WholeBytes say how many a CRC of some width takes.
func HexDigits(width int) int  { return (width + 3) / 4 }
func WholeBytes(width int) int { return (width + 7) / 8 }

// ParseChecksum reads a CRC in hex or in either base64, and any number of parts. It has the
// given width, or else 32 or 64 bits.
func ParseChecksum(text string, width int) (e Entry, ok bool) {
	for _, width := range []int{width, 32, 64} {
		e, ok = ParseChecksumOf(text, width)
		if ok {
			break
		}
	}
	return e, ok
}

// ParseChecksumOf takes the given width alone.
func ParseChecksumOf(text string, width int) (e Entry, ok bool) {
	e.Form, e.Width = Plain, width
	e.CRC, ok = parseCRC(text, width)
	if ok {
		return e, true
	}
	head := strings.TrimRight(text, digits)
	if value, dashed := strings.CutSuffix(head, "-"); dashed {
		var err error
		e.Parts, err = strconv.ParseInt(text[len(head):], 10, 64)
		e.CRC, ok = parseCRC(value, width)
		return e, ok && err == nil && e.Parts > 0
	}
	return e, false
}

// parseCRC takes as many hex digits as the width needs, or as its whole bytes do.
func parseCRC(text string, width int) (crc uint64, ok bool) {
	size := WholeBytes(width)
	if len(text) == HexDigits(width) || len(text) == 2*size {
		if crc, err := strconv.ParseUint(text, 16, 64); err == nil {
			return crc, true
		}
	}
	if len(text) != base64.StdEncoding.EncodedLen(size) {
		return 0, false
	}
	octets, err := base64.StdEncoding.Strict().DecodeString(urlSafe.Replace(text))
	for _, octet := range octets {
		crc = crc<<8 | uint64(octet)
	}
	return crc, err == nil && len(octets) == size
}

func (e Entry) named(written string, escaped bool) (_ Entry, ok bool) {
	e.Name, ok = written, true
	if escaped {
		e.Name, ok = unescape(written)
	}
	return e, ok && e.Name != "" && !strings.Contains(e.Name, "\x00")
}

func parsePlain(line string, width int) (Entry, bool) {
	line, escaped := strings.CutPrefix(line, `\`)
	gap := strings.IndexAny(line, blanks)
	if gap < 0 {
		return Entry{}, false
	}
	e, ok := ParseChecksum(line[:gap], width)
	name := line[gap+1:]
	marked := strings.HasPrefix(name, " ") || strings.HasPrefix(name, "*")
	if marked {
		name = name[1:]
	}
	if !marked && line[gap] == ' ' || strings.HasPrefix(name, " ") {
		e.Certainty = Loose
	}
	e, named := e.named(name, escaped)
	return e, ok && named
}

// cutTagged splits a line that has the shape of a tagged one, whatever its tag and checksum are.
func cutTagged(line string) (tag, name, checksum string, ok bool) {
	tag, rest, _ := strings.Cut(line, "(")
	end := strings.LastIndex(rest, ")")
	if end < 0 {
		return "", "", "", false
	}
	checksum, equals := strings.CutPrefix(strings.TrimLeft(rest[end+1:], blanks), "=")
	tag, checksum = strings.TrimRight(tag, blanks), strings.Trim(checksum, blanks)
	hasBlank := strings.ContainsAny(tag, blanks) || strings.ContainsAny(checksum, blanks)
	return tag, rest[:end], checksum, equals && tag != "" && !hasBlank
}

func parseTagged(line string) (Entry, bool) {
	line, escaped := strings.CutPrefix(line, `\`)
	tag, name, checksum, shaped := cutTagged(line)
	if !shaped {
		return Entry{}, false
	}
	model, width := tables.Find(tag), 32
	if strings.HasPrefix(tag, "./") { // which is how SFV keeps a name from being taken for a tag
		model = nil
	} else if model != nil {
		width = model.Width
	}
	e, ok := ParseChecksum(checksum, width)
	e.Form, e.tag, e.Model = Tagged, tag, model
	e, named := e.named(name, escaped)
	return e, ok && named
}

// parseSFV also takes a CRC without its leading zeros. With fewer digits than sure, it is lenient.
func parseSFV(line string, sure int) (Entry, bool) {
	line = strings.TrimRight(line, trailing)
	gap := strings.LastIndexAny(line, blanks)
	checksum := line[gap+1:]
	if gap < 0 || len(checksum) > 8 {
		return Entry{}, false
	}
	crc, err := strconv.ParseUint(checksum, 16, 32)
	e, named := Entry{Form: SFV, CRC: crc, Width: 32}.named(line[:gap], false)
	if len(checksum) < sure {
		e.Certainty = Lenient
	} else if len(checksum) < HexDigits(32) {
		e.Certainty = Short
	}
	return e, named && err == nil
}

// parseCksum reads the line of cksum -a crc32b, whose two numbers are decimal.
func parseCksum(line string) (Entry, bool) {
	checksum, rest, _ := strings.Cut(line, " ")
	length, name, _ := strings.Cut(rest, " ")
	if length == "" {
		return Entry{}, false
	}
	crc, crcErr := strconv.ParseUint(checksum, 10, 32)
	count, countErr := strconv.ParseUint(length, 10, 63)
	e, named := Entry{Form: Cksum, Certainty: Loose, CRC: crc, Width: 32, Length: int64(count)}.named(name, false)
	return e, named && crcErr == nil && countErr == nil
}
