package files

import (
	"os"
	"runtime"
	"slices"
	"testing"
	"time"

	"crc32c-ffi/internal/reference"
)

// pretendFUSE gives that answer about every file, and counts the questions.
func pretendFUSE(t *testing.T, answer bool) (asked *int) {
	processors := runtime.GOMAXPROCS(4)
	t.Cleanup(func() {
		onFUSE = askFUSE
		runtime.GOMAXPROCS(processors)
	})
	asked = new(int)
	onFUSE = func(*os.File) bool {
		*asked++
		return answer
	}
	return asked
}

func TestHowManyRead(t *testing.T) {
	for _, c := range []struct {
		fuse           bool
		workers        int
		size           int64
		readers, asked int
	}{
		{fuse: false, size: 100 * LeastShare, readers: 4, asked: 1},
		{fuse: false, size: 2 * LeastShare, readers: 2, asked: 1},
		{fuse: true, size: 100 * LeastShare, readers: 1, asked: 1},
		{fuse: true, size: 100 * LeastShare, workers: -1, readers: 1, asked: 1},
		{fuse: true, size: 100 * LeastShare, workers: 4, readers: 4},
		{fuse: true, size: 2*LeastShare - 1, readers: 1},
	} {
		asked := pretendFUSE(t, c.fuse)
		r := reader{Options: Options{Workers: c.workers}}
		readers := r.countWorkers(c.size)
		if readers != int64(c.readers) || *asked != c.asked {
			t.Errorf("%+v: %d readers, after %d questions", c, readers, *asked)
		}
	}
}

func TestBothReadingsOnFUSEAreInOrder(t *testing.T) {
	pretendFUSE(t, true)
	data := reference.Bytes(reference.Random(16), 2*LeastShare+1)
	f := create(t, data)
	var read []byte
	watching := castagnoli()
	watching.Update = func(crc uint64, p []byte) uint64 {
		if read == nil {
			must(0, os.Chtimes(f.Name(), time.Unix(1e9, 0), time.Unix(1e9, 0)))
		}
		read = append(read, p...)
		return castagnoli().Update(crc, p)
	}
	sums, _, err := Read(f, Options{}, Method{Model: watching})
	if err != nil || sums[0].CRC != standard(data) {
		t.Errorf("got %v, %v", sums, err)
	}
	if !slices.Equal(read, slices.Concat(data, data)) {
		t.Error("the file was not read twice from its start to its end")
	}
}
