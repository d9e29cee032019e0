package main

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// What can be wrong with a line, in the words of the summary.
const (
	malformed  = "malformed lines"
	unchecked  = "unchecked lines"
	unreadable = "unreadable files"
	mismatched = "wrong checksums"
)

// checker is the checking of one list. Its counts change only in a job's turn.
type checker struct {
	*options
	queue  *queue
	list   string
	reader reader

	entries int // which the main goroutine counts

	matched int
	hinted  bool     // a list gets one hint about its model
	faults  []string // in the order in which they first came up
	counts  map[string]int
}

func checkList(o *options, q *queue, list string) {
	c := &checker{options: o, queue: q, list: list, counts: map[string]int{}}
	c.reader = reader{exact: o.zero, calledSFV: o.sfv || strings.EqualFold(filepath.Ext(list), ".sfv"), exists: exists}
	err := c.checkLines()
	q.wait()
	switch {
	case err != nil:
		q.fail(list, err)
	case c.entries == 0:
		q.fail(list, "no valid checksum lines")
	case c.faults != nil:
		q.failed = true
		for i, fault := range c.faults {
			c.faults[i] = fmt.Sprintf("%s: %d", fault, c.counts[fault])
		}
		c.warn(list, strings.Join(c.faults, ", "))
	case c.matched == 0:
		q.failed = true
		c.warn(list, "no file was verified")
	}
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

func (c *checker) checkLines() (err error) {
	file := os.Stdin
	if c.list != standardInput {
		if file, err = os.Open(c.list); err != nil {
			return err
		}
		defer file.Close() //nolint:errcheck // it was only read
	}
	return readLines(sending{file, c.queue}, c.zero, c.checkLine)
}

func (c *checker) warn(name, problem string) {
	if c.verbosity != onlyStatus {
		complain(name, problem)
	}
}

func (c *checker) count(fault string) {
	if !slices.Contains(c.faults, fault) {
		c.faults = append(c.faults, fault)
	}
	c.counts[fault]++
}

func (c *checker) checkLine(number int, line string) {
	refuse := func(fault string, why error) {
		c.queue.inTurn(func() {
			c.count(fault)
			c.warn(c.list, fmt.Sprintf("line %d %v", number, why))
		})
	}
	e, err := c.reader.read(line)
	if err != nil {
		if !errors.Is(err, errNoEntry) {
			refuse(malformed, err)
		}
		return
	}
	c.entries++
	name := c.reader.resolve(e.name)
	m, err := c.methodFor(e)
	switch {
	case err != nil:
		refuse(unchecked, err)
	case name == standardInput && c.list == standardInput:
		refuse(unreadable, errors.New("names standard input, which is the list itself"))
	default:
		c.queue.add(job{name: name, method: m, then: func(r result) { c.judge(line, e, name, m, r) }})
	}
}

func (c *checker) methodFor(e entry) (method, error) {
	m := c.method
	if e.tag != "" {
		m.model = findModel(e.tag)
	} else if e.sfv {
		if m.partSize = 0; !c.modelGiven {
			m.model = findModel(sfvModel)
		}
	}
	switch {
	case e.size != m.model.size && e.tag == "" && !c.modelGiven:
		return m, errors.New("has a 64-bit CRC: give its model, such as --model crc64nvme")
	case e.size != m.model.size:
		return m, fmt.Errorf("has a %d-bit CRC, but %s has %d bits", 8*e.size, m.model.tag, 8*m.model.size)
	case e.parts > 0 && m.partSize == 0:
		return m, errors.New("has a composite checksum: give the upload's --part-size (boto3 uses 8 MiB, as in --part-size 8MiB)")
	}
	return m, nil
}

func (e entry) matches(r result) bool {
	return r.err == nil && r.crc == e.crc && (e.parts == 0 || e.parts == r.parts)
}

func (c *checker) judge(line string, e entry, name string, m method, r result) {
	if c.ignoreMissing && errors.Is(r.err, fs.ErrNotExist) {
		return
	}
	if r.err == nil && len(name) < len(e.name) {
		c.warn(name, fmt.Sprintf("checked in place of %q, which does not exist", e.name))
	}
	verdict, hint := "OK", ""
	switch {
	case r.err != nil:
		complain(name, r.err)
		c.count(unreadable)
		verdict, hint = "FAILED open or read", whyUnreadable(trimStart(line), e)
	case !e.matches(r):
		c.count(mismatched)
		if verdict = "FAILED"; c.verbosity != onlyStatus {
			hint = c.whyMismatched(e, name, m, r)
		}
	default:
		c.matched++
	}
	if c.verbosity == everything || c.verbosity == onlyFailures && verdict != "OK" {
		mark, written := escape(name)
		say(mark + written + ": " + verdict + "\n")
	}
	if hint != "" {
		c.warn(name, hint)
	}
}
