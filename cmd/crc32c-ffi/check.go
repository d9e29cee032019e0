package main

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"crc32c-ffi/internal/sumlist"
)

const (
	mostRemarks   = 256 // which bounds the memory. One is enough to fail the list.
	mostMalformed = 10  // lines are named, and the rest only counted
)

// checker is the checking of one list. What follows finder changes only in a job's turn.
type checker struct {
	*verifier
	finder *sumlist.Finder

	entries int
	forms   sumlist.Form // of the lines so far whose files exist
	remarks []*trial     // comments, unless the list turns out to be SFV

	firstLoose, firstShort int // the number of the first such line that was passed over
}

func checkList(o *options, q *queue, list string) {
	c := &checker{verifier: newVerifier(o, q, list), finder: sumlist.NewFinder(o.Zero, q.alone)}
	c.extension = strings.ToLower(filepath.Ext(list))
	c.conclude(withInput(list, c.checkLines))
}

func (c *checker) conclude(err error) {
	c.queue.wait()
	if c.firstLoose > 0 && c.forms == sumlist.SFV {
		c.refuse(c.firstLoose, malformed, errors.New("is malformed: it is not SFV, as the others are, and may have been cut short"))
	}
	if c.firstShort > 0 && c.forms&^sumlist.SFV != 0 {
		c.refuse(c.firstShort, malformed, errors.New("is malformed: it has no whole CRC, and the others are not all SFV"))
	}
	switch {
	case err != nil:
		c.queue.fail(c.source, err)
	case c.entries == 0:
		c.queue.fail(c.source, "no valid checksum lines")
	default:
		c.summarize()
	}
	flush()
}

// sending starts the jobs so far before each read, which may wait for a slow writer.
type sending struct {
	io.Reader
	queue *queue
}

func (s sending) Read(p []byte) (int, error) {
	s.queue.send()
	return s.Reader.Read(p)
}

func (c *checker) checkLines(file *os.File) error {
	return sumlist.Read(sending{file, c.queue}, c.Zero, c.method.Model.Width, c.check)
}

// check has the file of a line's first reading read ahead. That is nearly always the one.
func (c *checker) check(l sumlist.Line) {
	if l.Readings != nil {
		first := c.prepare(l.Number, l.Readings[0])
		c.queue.add(job{name: first.path, methods: first.methods, then: func(r result) {
			first.take(r)
			best := c.choose(first, l.Readings[1:])
			if !best.found && best.Certainty == sumlist.Lenient {
				c.dismiss(l)
			} else if best.found || !c.refusesAsGarbled(l) {
				c.judge(best)
			}
		}})
	} else if l.Otherwise() != nil || l.Mended() != nil {
		c.queue.inTurn(func() { c.dismiss(l) })
	}
}

// dismiss ends a line of which no reading counts.
func (c *checker) dismiss(l sumlist.Line) {
	why := l.Otherwise()
	if why != nil {
		c.refuse(l.Number, malformed, why)
	} else {
		c.refusesAsGarbled(l)
	}
}

// refusesAsGarbled refuses a line that would name a file that exists, if only its CRC were whole.
func (c *checker) refusesAsGarbled(l sumlist.Line) bool {
	for _, e := range l.Mended() {
		path, err := c.finder.Find(e)
		if err != nil || sumlist.Exists(path) {
			c.refuse(l.Number, malformed, fmt.Errorf("is malformed: it seems to name %q, but with no whole CRC", strings.TrimSpace(e.Name)))
			return true
		}
	}
	return false
}

func (c *checker) prepare(number int, e sumlist.Entry) *trial {
	t := &trial{Entry: e, number: number}
	t.path, t.refusal = c.finder.Find(e)
	switch {
	case t.refusal != nil:
		t.found = true
	case t.path == sumlist.StandardInput && c.source == sumlist.StandardInput:
		t.fault, t.refusal = unreadable, errors.New("names standard input, which is the list itself")
	default:
		t.methods, t.refusal = c.methodsFor(e)
	}
	return t
}

// take is given what came of reading the file, or nothing if it has not been read.
func (t *trial) take(r result) {
	wasRead := r.err == nil && r.sums != nil
	t.result, t.found = r, t.found || wasRead || !errors.Is(r.err, fs.ErrNotExist) && sumlist.Exists(t.path)
}

// choose returns the reading whose file exists, or else the first. If several files do, the
// list's form so far decides; and failing that, whichever matches a CRC of its own.
func (c *checker) choose(best *trial, others []sumlist.Entry) *trial {
	usual := c.forms
	if c.SFV || c.extension == ".sfv" {
		usual = cmp.Or(usual, sumlist.SFV)
	}
	for _, e := range others {
		isUsual, bestIsUsual := e.Form&usual != 0, best.Form&usual != 0
		preferred, tied := isUsual && !bestIsUsual, isUsual == bestIsUsual
		addsNothing := e.Certainty == sumlist.Lenient && e.CRC == best.CRC
		mayWin := preferred || tied && !best.passes()
		if best.found && (addsNothing || !mayWin) {
			continue
		}
		t := c.prepare(best.number, e)
		t.take(result{})
		if t.found && t.refusal == nil {
			t.take(c.queue.readInTurn(t.path, t.methods...))
		}
		if t.found && (!best.found || preferred || t.passes()) {
			best = t
		}
	}
	return best
}

// judge ends a line. If its file does not exist, the reading's certainty says how.
func (c *checker) judge(t *trial) {
	switch {
	case t.found:
		c.forms |= t.Form
	case t.Certainty == sumlist.Remark && c.forms&sumlist.SFV == 0:
		if len(c.remarks) < mostRemarks {
			c.remarks = append(c.remarks, t)
		}
		return
	}
	if remarks := c.remarks; c.forms&sumlist.SFV != 0 {
		c.remarks = nil
		for _, earlier := range remarks {
			c.judge(earlier)
		}
	}

	c.entries++
	switch {
	case t.refusal != nil:
		c.refuse(t.number, cmp.Or(t.fault, unchecked), t.refusal)
	case !c.passesOver(t):
		c.report(t)
	case t.Certainty == sumlist.Loose:
		c.firstLoose = cmp.Or(c.firstLoose, t.number)
	case t.Certainty == sumlist.Short:
		c.firstShort = cmp.Or(c.firstShort, t.number)
	}
}

func (c *checker) refuse(number int, fault string, why error) {
	c.count(fault)
	switch {
	case fault != malformed || c.counts[fault] <= mostMalformed:
		c.warn(c.source, fmt.Sprintf("line %d %v", number, why))
	case c.counts[fault] == mostMalformed+1:
		c.warn(c.source, "more lines are malformed, and are only counted")
	}
}
