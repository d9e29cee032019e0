package main

import (
	"fmt"
	"hash/maphash"
	"io/fs"
	"path"
)

// A file may stand in for a name that is spelled otherwise. But a list that has two such names
// was made of two files, so the one that is left answers for only one of them: its own, if that
// is in the list. Lines come one at a time, so the first verdict may have been printed by then.

// mostDeferred bounds the memory. Any further mismatch is reported at once.
const mostDeferred = 256

// claim is a line that a file answers for. It is small, since there may be millions.
type claim struct {
	name   uint32 // half the hash of the name as it is listed
	number uint32
}

// claims has one for each file, by the hash of its path.
type claims map[uint64]claim

var nameSeed = maphash.MakeSeed()

func hashOf(name string) uint64 { return maphash.String(nameSeed, path.Clean(name)) }

func (c claims) hasOwnLine(file uint64) bool { return c[file].name == uint32(file) }

// verify gives the verdict on a line whose file was found, unless that answers for another.
func (c *checker) verify(t *trial) {
	file, name := hashOf(t.path), hashOf(t.Spelling())
	isOwn := name == file
	earlier, claimed := c.claims[file]
	if !claimed || isOwn {
		c.claims[file] = claim{uint32(name), uint32(t.number)}
	}

	switch {
	case !isOwn && c.claims.hasOwnLine(file):
		t.path, t.result = t.Spelling(), result{err: fs.ErrNotExist}
		if c.passesOver(t) {
			return
		}
	case !isOwn && c.ignoreMissing && !t.passes() && len(c.deferred) < mostDeferred:
		c.deferred = append(c.deferred, t) // it is no fault if the file's own line is yet to come
		return
	case claimed && earlier.name != uint32(name) && !c.ignoreMissing:
		c.refuse(int(earlier.number), unreadable, fmt.Errorf("names another file than line %d, but only %q exists", t.number, t.path))
	}
	c.report(t)
}

// reportDeferred is for the end of the list.
func (c *checker) reportDeferred() {
	for _, t := range c.deferred {
		if !c.claims.hasOwnLine(hashOf(t.path)) {
			c.report(t)
		}
	}
}
