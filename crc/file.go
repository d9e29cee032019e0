package crc

import (
	"cmp"
	"errors"
	"io"
	"os"
	"runtime"
	"sync"
	"time"

	"crc32c-ffi/internal/gf2"
)

// ErrFileChanged is wrapped by the error for a file that shrank or was
// overwritten while it was read.
var ErrFileChanged = errors.New("file changed while being read")

type shrankError struct{}

func (shrankError) Error() string { return "file shrank while being read" }
func (shrankError) Unwrap() error { return ErrFileChanged }

// FileOptions says how [ChecksumFile] reads. The zero value suits most callers.
type FileOptions struct {
	// Workers is the most goroutines that read a large file, with 256 KiB each. If it
	// is not positive, it is GOMAXPROCS, up to 8.
	Workers int

	// PartSize, if positive, asks for the composite checksum of S3's multipart
	// uploads: the CRC of the big-endian CRCs of each so many bytes. The last part
	// may be short, and an empty file is one empty part.
	PartSize int64

	// Progress, if set, is called now and then on the caller's goroutine. expected is
	// 0 if it is unknown.
	Progress func(done, expected int64)
}

// ChecksumFile returns the CRC-32C and the size of all that is in a file, pipe or
// device, from its position to its end. On Linux and macOS it does not read holes.
//
// A file that is appended to gives the CRC of a prefix. It is an error if the file
// shrinks meanwhile, or if bytes are overwritten after they were read. An overwrite
// goes unseen if the file also grows, or if its times do not change, as with some
// writes through a mapping.
func ChecksumFile(f *os.File, options FileOptions) (crc uint32, size int64, err error) {
	return castagnoli().ChecksumFile(f, options)
}

// ChecksumFile is the package's [ChecksumFile] for this model.
func (m *model[W]) ChecksumFile(f *os.File, options FileOptions) (crc W, size int64, err error) {
	if options.Workers <= 0 {
		options.Workers = min(runtime.GOMAXPROCS(0), defaultWorkers)
	}
	if options.Progress == nil {
		options.Progress = func(int64, int64) {}
	}
	r := reading[W]{FileOptions: options, file: f, empty: newTally(m, options.PartSize)}
	total, err := r.all()
	if err != nil {
		if errors.Is(err, ErrFileChanged) {
			err = &os.PathError{Op: "read", Path: f.Name(), Err: err}
		}
		return 0, 0, err
	}
	return total.sum(), total.size, nil
}

const defaultWorkers = 8

var buffers = sync.Pool{New: func() any { return new([readSize]byte) }}

// reading is one call of ChecksumFile.
type reading[W gf2.Word] struct {
	FileOptions
	file  *os.File
	start int64 // the file's position at first
	empty tally[W]
}

func (r *reading[W]) all() (total tally[W], err error) {
	// Files in /proc report size 0, and those in /sys a size that they do not have. Some
	// handles that can be read report nothing.
	total = r.empty
	before, err := r.file.Stat()
	if err != nil || !before.Mode().IsRegular() || before.Size() == 0 {
		return total, r.rest(&total, 0)
	}
	if r.start, err = r.file.Seek(0, io.SeekCurrent); err != nil {
		return total, r.rest(&total, 0)
	}

	expected, endedEarly := max(0, before.Size()-r.start), false
	if expected > readSize {
		if total, err = r.byRanges(expected); errors.Is(err, io.EOF) {
			total, endedEarly, err = r.empty, true, nil
		}
		if _, seekErr := r.file.Seek(r.start+total.size, io.SeekStart); cmp.Or(err, seekErr) != nil {
			return total, cmp.Or(err, seekErr)
		}
	}
	if err := r.rest(&total, expected); err != nil {
		return total, err
	}

	after, err := r.file.Stat()
	if err != nil {
		return total, err
	}
	touched := !after.ModTime().Equal(before.ModTime()) || changeTime(after) != changeTime(before)
	lost := endedEarly || total.size < expected || total.size > max(0, after.Size()-r.start)
	if after.Size() < before.Size() || touched && lost {
		return total, shrankError{}
	}
	if touched && after.Size() == before.Size() {
		return total, r.confirm(total)
	}
	return total, nil
}

// confirm reads again. A file's times also change with a rename or a chmod, and just
// before an append shows in the size. Only the bytes can tell those from an overwrite.
func (r *reading[W]) confirm(total tally[W]) error {
	again, err := r.byRanges(total.size)
	if errors.Is(err, io.EOF) || err == nil && again.sum() != total.sum() {
		return ErrFileChanged
	}
	_, seekErr := r.file.Seek(r.start+total.size, io.SeekStart)
	return cmp.Or(err, seekErr)
}

// rest reads from the file's position to its end.
func (r *reading[W]) rest(total *tally[W], expected int64) error {
	buffer := buffers.Get().(*[readSize]byte)
	defer buffers.Put(buffer)
	for {
		n, err := r.file.Read(buffer[:])
		total.write(buffer[:n])
		switch {
		case errors.Is(err, io.EOF):
			return nil
		case wouldBlock(err): // another process made a shared pipe or terminal non-blocking
			time.Sleep(time.Millisecond)
		case err != nil:
			return err
		}
		r.Progress(total.size, expected)
	}
}
