// Package files checksums open files, for package crc and the command: by ranges as
// far as the size is known, then to the end. Python's _file.py is its twin, and
// testdata/files.tsv holds both to the same behaviour.
package files

import (
	"cmp"
	"errors"
	"io"
	"io/fs"
	"os"
	"runtime"
	"slices"
	"time"
)

// ErrChanged is wrapped by the error for a file that shrank or was overwritten.
var ErrChanged = errors.New("file changed while being read")

type shrankError struct{}

func (shrankError) Error() string { return "file shrank while being read" }
func (shrankError) Unwrap() error { return ErrChanged }

// Options are those of crc.FileOptions, and one more.
type Options struct {
	Workers  int
	Progress func(done, expected int64)
	// InOrder, if set, is shown the bytes that are not read by ranges: all of a pipe or a small file.
	InOrder func(p []byte)
}

// DefaultWorkers is how many goroutines read at once, unless the caller says.
func DefaultWorkers() int { return min(runtime.GOMAXPROCS(0), 8) }

// IsRegular also counts the files of OneDrive and its like. Windows keeps them as reparse
// points, which Go calls irregular.
func IsRegular(mode fs.FileMode) bool { return mode.Type()&^fs.ModeIrregular == 0 }

// Read returns the sums and the size of all that is in a file, pipe or device, from its
// position on. It reads the bytes once, however many methods there are.
func Read(f *os.File, options Options, methods ...Method) (sums []Sum, size int64, err error) {
	if options.Progress == nil {
		options.Progress = func(int64, int64) {}
	}
	r := reader{Options: options, file: f, methods: methods}
	if sums, size, err = r.all(); errors.Is(err, ErrChanged) {
		err = &os.PathError{Op: "read", Path: f.Name(), Err: err}
	}
	return sums, size, err
}

// reader is the state of one call of Read.
type reader struct {
	Options
	file     *os.File
	methods  []Method
	before   fs.FileInfo
	sized    bool  // whether it has a size, and can seek
	start    int64 // the file's position at first
	expected int64 // the bytes from there on, or 0 if that is unknown
}

// measure says whether the file has a size. Those in /proc report 0, and those in /sys a
// size that they do not have. Some handles that can be read report nothing.
func (r *reader) measure() bool {
	var err error
	if r.before, err = r.file.Stat(); err != nil || !IsRegular(r.before.Mode()) || r.before.Size() == 0 {
		return false
	}
	if r.start, err = r.file.Seek(0, io.SeekCurrent); err == nil {
		r.expected = max(0, r.before.Size()-r.start)
	}
	return err == nil
}

func (r *reader) all() (sums []Sum, size int64, err error) {
	r.sized = r.measure()
	endedEarly := false
	shares := []*share{r.newShare()}
	if r.expected > ReadSize {
		ranges, err := r.byRanges(r.expected)
		if endedEarly = errors.Is(err, io.EOF); err == nil {
			shares = ranges
		} else if !endedEarly {
			return nil, 0, err
		}
		if _, err := r.file.Seek(r.start+shares[0].size, io.SeekStart); err != nil {
			return nil, 0, err
		}
	}
	err = r.rest(shares[0])
	if sums, size = r.join(shares), shares[0].size; err == nil && r.sized {
		err = r.confirm(sums, size, endedEarly)
	}
	if err != nil {
		return nil, 0, err
	}
	return sums, size, nil
}

// rest reads from the file's position to its end.
func (r *reader) rest(total *share) error {
	buffer := buffers.Get().(*[ReadSize]byte)
	defer buffers.Put(buffer)
	for {
		p, err := r.readNext(buffer, total.size)
		total.write(p)
		if r.InOrder != nil {
			r.InOrder(p)
		}
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case wouldBlock(err): // another process made a shared pipe or terminal non-blocking
			time.Sleep(time.Millisecond)
		case err != nil:
			return err
		}
		r.Progress(total.size, r.expected)
	}
}

// confirm returns an error unless what was read is still the start of the file.
func (r *reader) confirm(sums []Sum, size int64, endedEarly bool) error {
	after, err := r.file.Stat()
	if err != nil {
		return err
	}
	touched := !after.ModTime().Equal(r.before.ModTime()) || changeTime(after) != changeTime(r.before)
	lost := endedEarly || size < r.expected || size > max(0, after.Size()-r.start)
	if after.Size() < r.before.Size() || touched && lost {
		return shrankError{}
	}
	if !touched || after.Size() > r.before.Size() {
		return nil
	}

	// The times also change with a rename or a chmod, and just before an append shows in
	// the size. Only the bytes can tell those from an overwrite.
	again, err := r.byRanges(size)
	if errors.Is(err, io.EOF) || err == nil && !slices.Equal(r.join(again), sums) {
		return ErrChanged
	}
	_, seekErr := r.file.Seek(r.start+size, io.SeekStart)
	return cmp.Or(err, seekErr)
}
