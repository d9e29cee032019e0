package files

import (
	"cmp"
	"sync"
	"sync/atomic"
)

// Workers take a file's ranges in turn, so that a disk sees nearly sequential reads.
// Each tallies the file with zeros in place of the others' ranges, and of the holes.
// The file is the XOR of those shares, so nothing is kept for each range.

const (
	// LeastShare is the fewest bytes that are worth waking a processor for.
	LeastShare = 8 << 20
	// ReadSize keeps what was just read in the second-level cache.
	ReadSize = 256 << 10
)

var buffers = sync.Pool{New: func() any { return new([ReadSize]byte) }}

// The tests put another answer in the place of this.
var onFUSE = askFUSE

// countWorkers gives a file on FUSE only one, unless the caller named a number. A mount of
// cloud storage streams the file, and starts a new request whenever a read jumps.
func (r *reader) countWorkers(size int64) int64 {
	most := max(1, size/LeastShare)
	if r.Workers > 0 {
		return min(int64(r.Workers), most)
	}
	count := min(int64(DefaultWorkers()), most)
	if count > 1 && onFUSE(r.file) {
		return 1
	}
	return count
}

// byRanges tallies size bytes from the start. The error is io.EOF if there are fewer.
func (r *reader) byRanges(size int64) ([]*share, error) {
	var lock sync.Mutex
	var dealt, dataEnd int64
	var stop atomic.Bool
	if !r.skipsHoles() {
		dataEnd = size
	}
	next := func() (from, to int64) {
		lock.Lock()
		defer lock.Unlock()
		if dealt == dataEnd && dealt < size {
			dealt, dataEnd = r.findData(dealt, size)
		}
		from, dealt = dealt, dealt+min(LeastShare, dataEnd-dealt)
		return from, dealt
	}

	count := r.countWorkers(size)
	shares, errs := make([]*share, count), make([]error, count)
	Together(count, &stop, func(i int64) {
		buffer := buffers.Get().(*[ReadSize]byte)
		defer buffers.Put(buffer)
		own := r.newShare()
		for from, to := next(); from < to; from, to = next() {
			for own.padTo(from); own.size < to; {
				if stop.Load() {
					return
				}
				p, err := r.readAt(buffer, own.size, to-own.size)
				if err != nil {
					errs[i] = err
					stop.Store(true)
					return
				}
				own.write(p)
			}
			if i == 0 {
				r.Progress(to, size)
			}
		}
		own.padTo(size)
		shares[i] = own
	})
	return shares, cmp.Or(errs...)
}

// share is what one worker has tallied, by each method.
type share struct {
	size    int64
	tallies []tally
}

func (r *reader) newShare() *share {
	s := &share{}
	for _, m := range r.methods {
		s.tallies = append(s.tallies, newTally(m, r.expected))
	}
	return s
}

func (s *share) write(p []byte) {
	for _, t := range s.tallies {
		t.write(p)
	}
	s.size += int64(len(p))
}

func (s *share) padTo(size int64) {
	for _, t := range s.tallies {
		t.zeros(size - s.size)
	}
	s.size = size
}

func (s *share) sums() (all []Sum) {
	for _, t := range s.tallies {
		all = t.appendSums(all)
	}
	return all
}

// join returns the sums of the XOR of some shares, of which the first is the longest.
// A sum is affine in the bytes, so the XOR of an odd number of them is the XOR's sum.
func (r *reader) join(shares []*share) []Sum {
	if len(shares)%2 == 0 {
		shares = append(shares, r.newShare())
	}
	total := shares[0].sums()
	for _, other := range shares[1:] {
		other.padTo(shares[0].size)
		for i, sum := range other.sums() {
			total[i].CRC ^= sum.CRC
		}
	}
	return total
}
