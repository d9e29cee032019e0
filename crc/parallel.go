package crc

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"runtime"
	"sync/atomic"

	"crc32c-ffi/internal/files"
)

// ChecksumParallel returns Checksum(p), computed by up to workers goroutines.
// If workers is not positive, it is GOMAXPROCS. Each gets at least 8 MiB.
//
// The goroutines have the caller's [runtime/debug.SetPanicOnFault]. If one panics, the
// others stop, and then the caller panics with the same value. The traceback is lost.
func ChecksumParallel(p []byte, workers int) uint32 {
	crc, _ := inShares(int64(len(p)), workers, func(from, to int64, stop *atomic.Bool) (uint32, error) {
		var crc uint32
		for from < to && !stop.Load() {
			end := min(from+files.LeastShare, to)
			crc = Update(crc, p[from:end])
			from = end
		}
		return crc, nil
	})
	return crc
}

// ChecksumReaderAt returns the CRC-32C of the first size bytes of r, read by up
// to workers goroutines with a 256 KiB buffer each. If workers is not positive,
// it is GOMAXPROCS. If r is shorter, the error wraps io.ErrUnexpectedEOF.
//
// A panic reaches the caller as in [ChecksumParallel], and so does a call of
// [runtime.Goexit] by r. Reads that have begun are waited for.
func ChecksumReaderAt(r io.ReaderAt, size int64, workers int) (uint32, error) {
	if size < 0 {
		return 0, fmt.Errorf("crc: the size %d is negative", size)
	}
	return inShares(size, workers, func(from, to int64, stop *atomic.Bool) (uint32, error) {
		var crc uint32
		buffer := make([]byte, min(to-from, files.ReadSize))
		for from < to && !stop.Load() {
			p := buffer[:min(to-from, files.ReadSize)]
			if n, err := r.ReadAt(p, from); n < len(p) {
				if err == nil || errors.Is(err, io.EOF) {
					err = io.ErrUnexpectedEOF
				}
				stop.Store(true)
				return 0, fmt.Errorf("crc: reading at offset %d: %w", from+int64(n), err)
			}
			crc, from = Update(crc, p), from+int64(len(p))
		}
		return crc, nil
	})
}

// inShares splits size bytes into ranges, checksums them at once, and appends
// the results. stop is set once one has failed, and then no result counts.
func inShares(size int64, workers int, checksum func(from, to int64, stop *atomic.Bool) (uint32, error)) (uint32, error) {
	if workers <= 0 {
		workers = runtime.GOMAXPROCS(0)
	}
	count := max(1, min(int64(workers), size/files.LeastShare))
	sizes, crcs, errs := make([]uint64, count), make([]uint32, count), make([]error, count)
	var stop atomic.Bool
	files.Together(count, &stop, func(i int64) {
		from, to := size/count*i, size/count*(i+1)
		if i == count-1 {
			to = size
		}
		sizes[i] = uint64(to - from)
		crcs[i], errs[i] = checksum(from, to, &stop)
	})
	if err := cmp.Or(errs...); err != nil {
		return 0, err
	}
	return AppendAll(0, sizes, crcs)
}
