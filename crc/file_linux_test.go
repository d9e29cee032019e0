package crc_test

import (
	"errors"
	"io"
	"os"
	"slices"
	"sync"
	"syscall"
	"testing"
	"time"

	"crc32c-ffi/crc"
	"crc32c-ffi/internal/reference"
)

// openDirect opens a file again, with O_DIRECT. Most filesystems then take only reads of whole blocks.
func openDirect(t *testing.T, f *os.File) *os.File {
	direct, err := os.OpenFile(f.Name(), os.O_RDONLY|syscall.O_DIRECT, 0)
	if errors.Is(err, syscall.EINVAL) {
		t.Skip("the temporary folder's filesystem has no O_DIRECT")
	}
	must(direct, err)
	t.Cleanup(func() { _ = direct.Close() })
	return direct
}

func TestDirectFiles(t *testing.T) {
	all := reference.Bytes(reference.Random(17), 16<<20+4097)
	for _, size := range []int{0, 9, 4096, 256 << 10, 256<<10 + 1, 1<<20 - 1, len(all)} {
		f := openDirect(t, create(t, all[:size]))
		for _, start := range []int{0, min(size, 5), size} {
			must(f.Seek(int64(start), io.SeekStart))
			got, n, err := crc.ChecksumFile(f, crc.FileOptions{Workers: 2})
			if got != standard(all[start:size]) || n != int64(size-start) || err != nil {
				t.Errorf("from %d to %d: %08x of %d bytes, %v", start, size, got, n, err)
			}
			at := must(f.Seek(0, io.SeekCurrent))
			if at != int64(size) {
				t.Errorf("from %d to %d: the file is left at %d", start, size, at)
			}
		}
	}
}

func TestDirectFileThatChanges(t *testing.T) {
	long := time.Unix(1e9, 0)
	for _, size := range []int64{9, 256<<10 + 1} {
		data := reference.Bytes(reference.Random(18), int(size))
		for name, c := range map[string]struct {
			change func(f *os.File) error
			want   []byte // nil for an error
		}{
			"shrinks":   {func(f *os.File) error { return f.Truncate(size - 1) }, nil},
			"grows":     {func(f *os.File) error { return f.Truncate(size + 5) }, slices.Concat(data, make([]byte, 5))},
			"new times": {func(f *os.File) error { return os.Chtimes(f.Name(), long, long) }, data},
		} {
			f := create(t, data)
			change := sync.OnceFunc(func() { must(0, c.change(f)) })
			got, _, err := crc.ChecksumFile(openDirect(t, f), crc.FileOptions{Progress: func(_, _ int64) { change() }})
			if errors.Is(err, crc.ErrFileChanged) != (c.want == nil) || got != standard(c.want) {
				t.Errorf("%d bytes, %s: %08x, %v", size, name, got, err)
			}
		}
	}
}
