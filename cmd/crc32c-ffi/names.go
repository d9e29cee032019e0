package main

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/korean"
	"golang.org/x/text/encoding/simplifiedchinese"
	"golang.org/x/text/encoding/traditionalchinese"
	"golang.org/x/text/unicode/norm"
)

// finder finds the file that a name in a list means. That is the name itself if it exists.
// But an editor may have left blanks behind it, Windows has its own slashes, and the list
// and the disk may spell one text in different bytes.
type finder struct {
	exact bool // blanks and backslashes are as they stand, since the lines end in NUL
	// lstat is the system's, except in tests.
	lstat func(name string) (fs.FileInfo, error)
}

// place is where a name leads.
type place struct {
	path    string
	found   bool
	trimmed bool  // the path lacks blanks that the name ends in
	err     error // if the name could mean several files
}

// codePages returns those of Windows and DOS, and of the Unix locales that are not UTF-8.
func codePages() []encoding.Encoding {
	return []encoding.Encoding{
		charmap.Windows1250, charmap.Windows1251, charmap.Windows1252, charmap.Windows1253, charmap.Windows1254,
		charmap.Windows1255, charmap.Windows1256, charmap.Windows1257, charmap.Windows1258, charmap.Windows874,
		charmap.CodePage437, charmap.CodePage850, charmap.CodePage852, charmap.CodePage866, charmap.Macintosh,
		charmap.ISO8859_2, charmap.ISO8859_5, charmap.ISO8859_7, charmap.ISO8859_15, charmap.KOI8R, charmap.KOI8U,
		japanese.ShiftJIS, japanese.EUCJP, simplifiedchinese.GBK, traditionalchinese.Big5, korean.EUCKR,
	}
}

func isASCII(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r >= utf8.RuneSelf })
}

// isText is false for a name that is not UTF-8, or that lost a character when it was recoded.
func isText(name string) bool { return !strings.ContainsRune(name, utf8.RuneError) }

// exists is also true where that may not be known, so that reading the file fails.
func (f finder) exists(name string) bool {
	_, err := f.lstat(name)
	return err == nil || errors.Is(err, fs.ErrPermission)
}

// hasOneMeaning says that there is no need to look for a name.
func (f finder) hasOneMeaning(name string) bool {
	return isASCII(name) && (f.exact || !strings.Contains(name, `\`) && strings.TrimRight(name, trailing) == name)
}

func (f finder) find(written string) place {
	if written == standardInput || f.exists(written) {
		return place{path: written, found: true}
	}
	names := []string{written}
	if trimmed := strings.TrimRight(written, trailing); !f.exact && trimmed != "" && trimmed != written {
		names = append(names, trimmed)
	}
	var p place
	for _, spellings := range []func(string) []string{f.asWritten, f.withSlashes, f.recoded} {
		for _, name := range names {
			p = f.onlyOne(spellings(name))
			if p.trimmed = name != written; p.found {
				return p
			}
		}
	}
	p.path = names[len(names)-1]
	return p
}

func (f finder) asWritten(name string) []string { return []string{name} }

func (f finder) withSlashes(name string) []string {
	if f.exact || !strings.Contains(name, `\`) {
		return nil
	}
	return []string{strings.ReplaceAll(name, `\`, "/")}
}

// recoded takes the list, and then the disk, to be in each code page. A backslash can be
// half of a character in some, so it becomes a slash only while the name is UTF-8.
func (f finder) recoded(name string) (all []string) {
	if isASCII(name) {
		return nil
	}
	texts := append(f.withSlashes(name), name)
	for _, page := range codePages() {
		if text, err := page.NewDecoder().String(name); err == nil && isText(text) {
			all = append(append(all, text), f.withSlashes(text)...)
		}
		for _, text := range texts {
			if octets, err := page.NewEncoder().String(norm.NFC.String(text)); err == nil {
				all = append(all, octets)
			}
		}
	}
	slices.Sort(all)
	return slices.Compact(all)
}

// onlyOne returns the file that has one of some names, in either of Unicode's normal forms.
func (f finder) onlyOne(names []string) (p place) {
	for _, name := range names {
		switch path, found := f.normalize(name); {
		case !found:
		case !p.found:
			p = place{path: path, found: true}
		case !f.same(p.path, path):
			p.err = fmt.Errorf("names a file that does not exist, and could mean %q or %q: save the list as UTF-8", p.path, path)
		}
	}
	return p
}

func (f finder) same(a, b string) bool {
	first, _ := f.lstat(a)
	second, _ := f.lstat(b)
	return a == b || os.SameFile(first, second)
}

// normalize goes step by step, since a folder and its files may have come from different systems.
func (f finder) normalize(name string) (path string, found bool) {
	for step := range strings.SplitAfterSeq(name, "/") {
		if !isASCII(step) {
			forms := slices.Compact([]string{step, norm.NFC.String(step), norm.NFD.String(step)})
			i := slices.IndexFunc(forms, func(form string) bool { return f.exists(path + form) })
			if i < 0 {
				return "", false
			}
			step = forms[i]
		}
		path += step
	}
	return path, f.exists(path)
}
