package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// reader decides what each line of one list means. Some can be read in several ways:
//
//	20240101 trip.jpg CBF43926   plain, or SFV
//	93076686 9 digits            plain, or cksum's
//	#1 hit.mp3 CBF43926          a comment, or SFV
//
// If just one reading's file exists, that reading counts, so no file is passed over.
// Otherwise the forms of the list's other lines decide, and failing those its name. A
// line waits for them, but no line that is certain does.
type reader struct {
	finder
	width     int  // of a plain line's CRC, by --model
	calledSFV bool // by the list's name, or by --sfv
	// visit gets each entry, or why a line is none.
	visit func(number int, e entry, err error)

	seen    form   // those of the certain lines so far
	waiting []line // for the first certain line
	remarks []line // comments, unless the list turns out to be SFV
	held    int    // the bytes of the waiting lines
	dropped int    // the number of the last remark that there was no room for
}

// These bound the memory that doubtful lines take.
const (
	mostHeld    = 256 << 10
	mostRemarks = 256
)

type line struct {
	number   int
	readings []entry // the likeliest first
	err      error   // what it is if none of them counts
}

var (
	errComment   = errors.New("is a comment")
	errMalformed = errors.New("is malformed: expected a CRC in hex or base64, then a name; or a tagged line, or SFV")
)

// parse returns each way to read a line.
func (r *reader) parse(whole string) (readings []entry, otherwise error) {
	text := trimStart(whole)
	if text == "" || text[0] == ';' {
		return nil, errComment
	}
	sfv, isSFV := parseSFV(text)
	if indent := strings.TrimPrefix(strings.TrimSuffix(whole, text), "\ufeff"); isSFV && indent != "" && r.find(indent+sfv.name).found {
		sfv.name = indent + sfv.name
	}
	orSFV := func(inSFVList bool) []entry {
		if sfv.doubtful = true; isSFV && (inSFVList || r.find(sfv.name).found) {
			return []entry{sfv}
		}
		return nil
	}
	if text[0] == '#' { // which is an ordinary character in SFV; but many a remark ends in a short number
		return orSFV(!sfv.doubtful || sfv.crc >= 1<<20 && !strings.HasPrefix(text, "# ")), errComment
	}

	if plain, ok := parsePlain(text, r.width); ok {
		readings = append(readings, plain)
	} else if tagged, ok := parseTagged(text); ok && findModel(tagged.tag) != nil {
		if findModel(tagged.tag).Width%32 != 0 { // whose tag was once unknown, and so could begin a name in SFV
			readings = orSFV(false)
		}
		return append(readings, tagged), nil
	} else if ok {
		return orSFV(false), fmt.Errorf("is malformed: %q is not a known CRC", tagged.tag)
	}
	if isSFV {
		readings = append(readings, sfv)
	}
	// This command never writes a plain line with one space, but has always read one.
	if r.calledSFV && len(readings) == 2 && readings[0].oneSpace {
		slices.Reverse(readings)
	}
	if cksum, ok := parseCksum(text); ok {
		readings = append(readings, cksum)
	}
	return readings, errMalformed
}

// locate keeps only the readings whose files exist, if there are any.
func (r *reader) locate(readings []entry) []entry {
	if len(readings) == 1 && !readings[0].doubtful && r.hasOneMeaning(readings[0].name) {
		readings[0].path = readings[0].name
		return readings
	}
	var found []entry
	for i := range readings {
		e := &readings[i]
		if e.place = r.find(e.name); e.found {
			e.doubtful = false
			if found = append(found, *e); i == 0 && e.form == r.seen {
				break // it would count even if the others' files existed
			}
		}
	}
	if found != nil {
		return found
	}
	return readings
}

func (r *reader) read(number int, text string) {
	readings, err := r.parse(text)
	l := line{number, r.locate(readings), err}
	if len(l.readings) == 0 && errors.Is(err, errComment) {
		return
	}
	if len(l.readings) == 1 && !l.readings[0].doubtful {
		r.seen |= l.readings[0].form
	}
	r.waiting, r.held = append(r.waiting, l), r.held+len(text)
	if r.seen != 0 || r.held > mostHeld || len(l.readings) == 0 && len(r.waiting) == 1 {
		r.release(r.seen&sfvForm != 0)
	}
}

// end decides the lines that are still in doubt.
func (r *reader) end() { r.release(r.isSFV()) }

func (r *reader) isSFV() bool { return r.seen&sfvForm != 0 || r.seen == 0 && r.calledSFV }

func (r *reader) release(remarksToo bool) {
	if remarksToo && r.dropped > 0 {
		r.visit(r.dropped, entry{}, errors.New("begins with #, as do many before it: are they comments, or files that do not exist?"))
		r.dropped = 0
	}
	if remarksToo {
		r.waiting, r.remarks = append(r.remarks, r.waiting...), nil
	}
	for _, l := range r.waiting {
		if remarksToo || !errors.Is(l.err, errComment) {
			r.decide(l)
		} else if len(r.remarks) < mostRemarks {
			r.remarks = append(r.remarks, l)
		} else {
			r.dropped = l.number
		}
	}
	r.waiting, r.held = r.waiting[:0], 0
}

func (r *reader) decide(l line) {
	readings := slices.DeleteFunc(l.readings, func(e entry) bool { return e.doubtful && !r.isSFV() })
	if len(readings) == 0 {
		r.visit(l.number, entry{}, l.err)
		return
	}
	usual := slices.IndexFunc(readings, func(e entry) bool { return e.form&r.seen != 0 })
	r.visit(l.number, readings[max(usual, 0)], nil)
}
