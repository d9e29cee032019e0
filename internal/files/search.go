package files

// A part's CRC follows from those of the file up to its start and up to its end. So one
// running CRC, looked at after each MiB, serves every part size at once.

const (
	// MiB is the step between the part sizes that are tried.
	MiB = 1 << 20
	// mostTried bounds the memory, and the odds of a match by chance. A part in S3 has at most
	// 5 GiB, so an object there needs at most 5,120.
	mostTried = 1 << 14
)

type search struct {
	parting
	crc   uint64 // of all so far
	least int64  // the MiB in a part of the first trial; each next has one more
	tried []trial
}

type trial struct {
	before uint64 // the CRC of all that comes before the current part
	parts  uint64 // of the earlier parts' CRCs
}

// newSearch is for two parts or more.
func newSearch(m Method, expected int64) *search {
	least, most := int64(1), int64(mostTried)
	if expected > 0 {
		total := countParts(expected, MiB)
		least, most = countParts(total, m.Parts), (total-1)/(m.Parts-1)
	}
	t := &search{parting: parting{Method: m}, crc: m.Model.Start, least: least}
	t.tried = make([]trial, min(max(most-least+1, 0), mostTried))
	for i := range t.tried {
		t.tried[i] = trial{t.crc, t.crc}
	}
	return t
}

// closed returns a trial with its current part, of that size, ending here.
func (t *search) closed(tr trial, size int64) trial {
	part := t.Model.Append(tr.before, uint64(size), t.crc) // adding the share of what came before cancels it
	return trial{t.crc, t.withPart(tr.parts, part)}
}

// cut closes each part that ends at this MiB, unless it is a trial's last.
func (t *search) cut() {
	if len(t.tried) == 0 {
		return
	}
	at, most := t.size/MiB, t.least+int64(len(t.tried))-1
	for count := countParts(at, most); count <= min(at/t.least, t.Parts-1); count++ {
		if at%count == 0 {
			tr := &t.tried[at/count-t.least]
			*tr = t.closed(*tr, t.size/count)
		}
	}
}

func (t *search) write(p []byte) {
	for len(p) > 0 {
		n, reached := t.take(int64(len(p)), MiB)
		if t.crc, p = t.Model.Update(t.crc, p[:n]), p[n:]; reached {
			t.cut()
		}
	}
}

func (t *search) zeros(n int64) {
	for n > 0 {
		taken, reached := t.take(n, MiB)
		if t.crc, n = t.Model.AddZeros(t.crc, uint64(taken)), n-taken; reached {
			t.cut()
		}
	}
}

func (t *search) appendSums(sums []Sum) []Sum {
	for i, tr := range t.tried {
		if partSize := (t.least + int64(i)) * MiB; countParts(t.size, partSize) == t.Parts {
			last := t.closed(tr, t.size-(t.Parts-1)*partSize)
			sums = append(sums, Sum{Method{t.Model, partSize, t.Parts}, last.parts})
		}
	}
	return sums
}
