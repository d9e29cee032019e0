package crc_test

import (
	"bytes"
	"errors"
	"io"
	"os"
	"testing"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

func TestParallel(t *testing.T) {
	data := reference.Bytes(reference.Random(4), 25<<20+1)
	for _, size := range []int{0, 1, 16<<20 - 1, 16 << 20, len(data)} {
		want := standard(data[:size])
		for _, workers := range []int{-1, 1, 3, 1000} {
			read, err := crc.ChecksumReaderAt(bytes.NewReader(data), int64(size), workers)
			if got := crc.ChecksumParallel(data[:size], workers); got != want || read != want || err != nil {
				t.Errorf("%d bytes, %d workers: %08x and %08x (%v), want %08x", size, workers, got, read, err, want)
			}
		}
	}
}

type readerAt func(p []byte, offset int64) (int, error)

func (f readerAt) ReadAt(p []byte, offset int64) (int, error) { return f(p, offset) }

func TestReaderAtErrors(t *testing.T) {
	if _, err := crc.ChecksumReaderAt(bytes.NewReader(make([]byte, 16<<20)), 16<<20+1, 2); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("a short reader: %v", err)
	}
	if _, err := crc.ChecksumReaderAt(bytes.NewReader(nil), -1, 2); err == nil {
		t.Error("a negative size passed")
	}
	failing := readerAt(func(p []byte, offset int64) (int, error) {
		if offset >= 20<<20 {
			return 0, os.ErrClosed
		}
		return len(p), nil
	})
	if _, err := crc.ChecksumReaderAt(failing, 32<<20, 4); !errors.Is(err, os.ErrClosed) {
		t.Errorf("a failing reader: %v", err)
	}
	whole := readerAt(func(p []byte, _ int64) (int, error) { return copy(p, reference.CheckInput), io.EOF })
	if got, err := crc.ChecksumReaderAt(whole, 9, 1); err != nil || got != standard([]byte(reference.CheckInput)) {
		t.Errorf("EOF with the last bytes: %08x, %v", got, err)
	}
}
