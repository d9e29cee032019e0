package crc

import (
	"cmp"
	"sync"
	"sync/atomic"
)

// Workers take a file's ranges in turn, so that a disk sees nearly sequential reads.
// Each tallies the file with zeros in place of the others' ranges, and of the holes.
// The file is the XOR of those, so nothing is kept for each range.

// leastRange is the size under which a hole costs more to find than to read.
const leastRange = 32 << 10

// byRanges tallies size bytes from the start. The error is io.EOF if there are fewer.
func (r *reading[W]) byRanges(size int64) (tally[W], error) {
	var lock sync.Mutex
	var dealt, dataEnd int64
	var failed atomic.Bool
	next := func() (from, to int64) {
		lock.Lock()
		defer lock.Unlock()
		if dealt == dataEnd && dealt < size {
			dealt, dataEnd = r.findData(dealt, size)
		}
		from, dealt = dealt, dealt+min(leastShare, dataEnd-dealt)
		return from, dealt
	}

	count := max(1, min(int64(r.Workers), size/leastShare))
	tallies, errs := make([]tally[W], count), make([]error, count)
	together(count, func(i int64) {
		buffer := buffers.Get().(*[readSize]byte)
		defer buffers.Put(buffer)
		own := r.empty
		for from, to := next(); from < to && !failed.Load(); from, to = next() {
			for own.zeros(from - own.size); own.size < to; {
				p := buffer[:min(to-own.size, readSize)]
				if n, err := r.file.ReadAt(p, r.start+own.size); n < len(p) {
					errs[i] = err
					failed.Store(true)
					return
				}
				own.write(p)
			}
			if i == 0 {
				r.Progress(to, size)
			}
		}
		own.zeros(size - own.size)
		tallies[i] = own
	})
	if err := cmp.Or(errs...); err != nil {
		return r.empty, err
	}
	for _, other := range tallies[1:] {
		tallies[0].xor(other)
	}
	return tallies[0], nil
}

// findData returns the next stretch that is not a hole. Offsets count from the start.
func (r *reading[W]) findData(offset, size int64) (from, to int64) {
	if !findsHoles {
		return offset, size
	}
	from, err := r.file.Seek(r.start+offset, seekData)
	if restIsHole(err) {
		return size, size
	}
	if err == nil {
		to, err = r.file.Seek(from, seekHole)
	}
	if from, to = from-r.start, to-r.start; err != nil || from < offset || to <= from { // the filesystem cannot tell
		return offset, size
	}
	from = min(from, size)
	return from, from + min(max(to-from, leastRange), size-from)
}
