package main

import (
	"fmt"
	"os"
	"strings"
	"unicode/utf8"
)

// Hints say what the user may have meant. They never change a verdict.

const (
	// worthRereading is the size up to which a file is read again for a hint.
	worthRereading = 64 << 20
	boto3PartSize  = 8 << 20
)

func whyUnreadable(line string, e entry) string {
	sfv, isSFV := parseSFV(line)
	switch {
	case !utf8.ValidString(e.name):
		return "this name is not UTF-8: if the list is in a code page, save it as UTF-8"
	case isCksum(line):
		return "its line looks like one of cksum(1), whose decimal CRC also covers the length"
	case isSFV && !e.sfv && exists(sfv.name):
		return "if the list is SFV, give --sfv"
	}
	return ""
}

type alternative struct {
	method
	advice string
}

func (c *checker) alternatives(e entry, tried method) (all []alternative) {
	if e.tag == "" && !c.modelGiven {
		for _, name := range []string{"crc32", "crc32c"} {
			if other := findModel(name); other != tried.model {
				all = append(all, alternative{method{other, tried.partSize}, "with --model " + name})
			}
		}
	}
	if tried.partSize > 0 && e.parts == 0 {
		all = append(all, alternative{method{tried.model, 0}, "without --part-size"})
	}
	if tried.partSize != boto3PartSize && !e.sfv {
		all = append(all, alternative{method{tried.model, boto3PartSize}, "with --part-size 8MiB"})
	}
	return all
}

func (c *checker) whyMismatched(e entry, name string, tried method, r result) string {
	if e.parts > 0 && e.parts != r.parts {
		return fmt.Sprintf("the list has %d parts, but this --part-size makes %d", e.parts, r.parts)
	}
	if c.hinted {
		return ""
	}
	info, err := os.Stat(name)
	canReread := name != standardInput && err == nil && info.Mode().IsRegular() && info.Size() <= worthRereading
	var guesses []string
	for _, other := range c.alternatives(e, tried) {
		if !canReread {
			guesses = append(guesses, other.advice)
		} else if e.matches(other.checksum(name, nil)) {
			c.hinted = true
			return "hint: it matches " + other.advice
		}
	}
	if c.hinted = guesses != nil && c.matched == 0; c.hinted {
		return "hint: it might match " + strings.Join(guesses, ", or ")
	}
	return ""
}
