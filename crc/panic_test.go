package crc_test

import (
	"io"
	"runtime"
	"runtime/debug"
	"sync/atomic"
	"testing"

	"crc32c-ffi/crc"
)

const (
	returned = "it returned"
	exited   = "it called Goexit"
)

// howItEnds runs a function on a new goroutine. It gives returned, exited or the value of a panic.
func howItEnds(run func()) any {
	ending := make(chan any)
	go func() {
		var how any = exited
		defer func() { ending <- how }()
		how = func() (value any) {
			defer func() {
				if value == nil {
					value = recover()
				}
			}()
			run()
			return returned
		}()
	}()
	return <-ending
}

// Of three shares, the caller reads the first. Each is far too long to be read to its end.
func TestReaderThatDoesNotReturn(t *testing.T) {
	t.Setenv("GODEBUG", "panicnil=1") // with which recover gives the same for panic(nil) as for Goexit
	const share = 1 << 60
	for want, quit := range map[any]func(){
		exited:           runtime.Goexit,
		io.ErrClosedPipe: func() { panic(io.ErrClosedPipe) },
		nil:              func() { panic(nil) }, //nolint:govet // on purpose
	} {
		for quitter := range int64(3) {
			var reading atomic.Int32
			othersRead, mayReturn := make(chan bool), make(chan bool)
			reader := readerAt(func(p []byte, offset int64) (int, error) {
				if offset == quitter*share {
					<-othersRead
					<-othersRead
					defer close(mayReturn)
					quit()
				}
				reading.Add(1)
				defer reading.Add(-1)
				if offset%share == 0 {
					othersRead <- true
					<-mayReturn
				}
				return len(p), nil
			})
			got := howItEnds(func() { must(crc.ChecksumReaderAt(reader, 3*share, 3)) })
			if got != want || reading.Load() != 0 {
				t.Errorf("share %d: %v with %d still reading, want %v", quitter, got, reading.Load(), want)
			}
		}
	}
}

func TestGoexitGivesNoCRC(t *testing.T) {
	reader := readerAt(func(p []byte, offset int64) (int, error) {
		if offset >= 16<<20 {
			runtime.Goexit()
		}
		return len(p), nil
	})
	got := howItEnds(func() { must(crc.ChecksumReaderAt(reader, 32<<20, 2)) })
	if got != exited {
		t.Error(got)
	}
}

func TestGoroutinesTreatFaultsAsTheCallerDoes(t *testing.T) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(false))
	for _, want := range []bool{false, true} {
		debug.SetPanicOnFault(want)
		reader := readerAt(func(p []byte, offset int64) (int, error) {
			got := debug.SetPanicOnFault(want)
			if got != want {
				t.Errorf("at offset %d, SetPanicOnFault is %v", offset, got)
			}
			return len(p), nil
		})
		must(crc.ChecksumReaderAt(reader, 16<<20, 2))
	}
}
