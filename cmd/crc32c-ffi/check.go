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

	"crc32c-ffi/internal/files"
)

// What can be wrong with a line, in the words of the summary.
const (
	malformed  = "malformed lines"
	unchecked  = "unchecked lines"
	unreadable = "unreadable files"
	mismatched = "wrong checksums"
)

// checker is the checking of one list. What follows entries changes only in a job's turn.
type checker struct {
	*options
	queue     *queue
	list      string
	extension string // of the list's name, in lower case
	entries   int

	matched int
	settled map[int]*files.Model // for each width of CRC, where the list's name left a choice
	hinted  bool                 // a list gets one hint about its model
	faults  []string             // in the order in which they first came up
	counts  map[string]int
}

func newChecker(o *options, q *queue, list string) *checker {
	return &checker{options: o, queue: q, list: list, settled: map[int]*files.Model{}, counts: map[string]int{}}
}

func checkList(o *options, q *queue, list string) {
	c := newChecker(o, q, list)
	c.extension = strings.ToLower(filepath.Ext(list))
	c.conclude(c.checkLines())
}

// checkExpected is for --expect.
func checkExpected(o *options, q *queue, name string) {
	c, e := newChecker(o, q, name), *o.expected
	e.name, e.path = name, name
	if err := c.check(e); err != nil {
		q.fail(name, "the expected value "+err.Error())
		return
	}
	c.conclude(nil)
}

func (c *checker) conclude(err error) {
	c.queue.wait()
	switch {
	case err != nil:
		c.queue.fail(c.list, err)
	case c.entries == 0:
		c.queue.fail(c.list, "no valid checksum lines")
	case c.faults != nil:
		c.queue.failed = true
		for i, fault := range c.faults {
			c.faults[i] = fmt.Sprintf("%s: %d", fault, c.counts[fault])
		}
		c.warn(c.list, strings.Join(c.faults, ", "))
	case c.matched == 0:
		c.queue.failed = true
		c.warn(c.list, "no file was verified")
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
	r := reader{finder: finder{c.zero, lstat}, width: c.method.Model.Width, calledSFV: c.sfv || c.extension == ".sfv", visit: c.checkLine}
	defer r.end()
	return readLines(sending{file, c.queue}, c.zero, r.read)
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

func (c *checker) checkLine(number int, e entry, err error) {
	fault := unchecked
	switch {
	case err != nil:
		fault = malformed
	case e.err != nil:
		c.entries, err = c.entries+1, e.err
	case e.path == standardInput && c.list == standardInput:
		c.entries, fault, err = c.entries+1, unreadable, errors.New("names standard input, which is the list itself")
	default:
		err = c.check(e)
	}
	if err != nil {
		c.queue.inTurn(func() {
			c.count(fault)
			c.warn(c.list, fmt.Sprintf("line %d %v", number, err))
		})
	}
}

func (c *checker) check(e entry) error {
	c.entries++
	var methods []files.Method
	for _, model := range c.modelsFor(e) {
		m := files.Method{Model: model}
		switch {
		case e.width != model.Width && e.tag == "" && !c.modelGiven:
			return errors.New("has a 64-bit CRC: give its model, such as --model crc64nvme")
		case e.width != model.Width && e.form == sfvForm:
			return fmt.Errorf("is SFV, which holds 32 bits, but %s has %d bits", model.Name, model.Width)
		case e.width != model.Width:
			return fmt.Errorf("has a %d-bit CRC, but %s has %d bits", e.width, model.Name, model.Width)
		case e.form == sfvForm || e.form == cksumForm:
		case c.method.PartSize > 0:
			m.PartSize = c.method.PartSize
		default:
			m.Parts = e.parts
		}
		methods = append(methods, m)
	}
	c.queue.add(job{name: e.path, methods: methods, then: func(r result) { c.judge(e, methods, r) }})
	return nil
}

// modelsFor returns the CRCs that an entry may hold. Where there are two, the list's first
// file that tells them apart settles which one all its plain lines have.
func (c *checker) modelsFor(e entry) []*files.Model {
	switch {
	case e.form == taggedForm:
		return []*files.Model{findModel(e.tag)}
	case c.modelGiven:
	case e.form != plainForm:
		return []*files.Model{findModel(sfvModel)}
	case c.sfv || !slices.Contains([]string{".crc32", ".crc64", ".sfv"}, c.extension):
	case e.width == 64:
		return []*files.Model{findModel("xz"), findModel("crc64nvme")}
	default:
		return []*files.Model{findModel("crc32c"), findModel("crc32")}
	}
	return []*files.Model{c.method.Model}
}

// matches returns those of a file's sums that an entry has.
func (e entry) matches(r result) []files.Sum {
	return slices.DeleteFunc(slices.Clone(r.sums), func(s files.Sum) bool {
		return s.CRC != e.crc || e.parts != 0 && e.parts != s.Parts || e.form == cksumForm && e.length != r.size
	})
}

func (c *checker) judge(e entry, methods []files.Method, r result) {
	// A name that is not text may be that of a file in a code page that was not tried.
	if c.ignoreMissing && errors.Is(r.err, fs.ErrNotExist) && (isText(e.path) || c.expected != nil) {
		return
	}
	if r.err == nil && e.trimmed && e.form != sfvForm {
		c.warn(e.path, fmt.Sprintf("checked in place of %q, which does not exist", e.name))
	}
	if model := c.settled[e.width]; model != nil && len(methods) > 1 {
		r.sums = slices.DeleteFunc(r.sums, func(s files.Sum) bool { return s.Model != model })
		methods = slices.DeleteFunc(methods, func(m files.Method) bool { return m.Model != model })
	}

	verdict, remark := "OK", ""
	switch matches := e.matches(r); {
	case r.err != nil:
		complain(e.path, r.err)
		c.count(unreadable)
		verdict, remark = "FAILED open or read", whyUnreadable(e)
	case len(matches) == 0:
		c.count(mismatched)
		if verdict = "FAILED"; c.verbosity != onlyStatus {
			remark = c.whyMismatched(e, methods, r)
		}
	default:
		if c.matched++; len(methods) > 1 && matches[0].Model == matches[len(matches)-1].Model {
			c.settled[e.width] = matches[0].Model
		}
		if methods[0].Parts > 0 && c.verbosity == everything {
			remark = "it matches " + describeParts(matches[0].Method)
		}
	}
	if c.verbosity == everything || c.verbosity == onlyFailures && verdict != "OK" {
		mark, written := escape(e.path)
		say(mark + written + ": " + verdict + "\n")
	}
	if remark != "" {
		c.warn(e.path, remark)
	}
}
