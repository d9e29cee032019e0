package files

import "math"

// A tally takes bytes and runs of zeros, in order, and gives one method's sums of them.
type tally interface {
	write(p []byte)
	zeros(n int64)
	appendSums(sums []Sum) []Sum
}

// newTally takes the size that is expected, or 0.
func newTally(m Method, expected int64) tally {
	start := m.Model.Start
	switch {
	case m.PartSize > 0:
	case m.Parts == 0:
		return &plain{m.Model, start}
	case m.Parts == 1: // which every size that is large enough makes alike
		m.PartSize = math.MaxInt64
	default:
		return newSearch(m, expected)
	}
	return &composite{parting: parting{Method: m}, crc: start, parts: start}
}

type plain struct {
	model *Model
	crc   uint64
}

func (t *plain) write(p []byte) { t.crc = t.model.Update(t.crc, p) }
func (t *plain) zeros(n int64)  { t.crc = t.model.AddZeros(t.crc, uint64(n)) }

func (t *plain) appendSums(sums []Sum) []Sum { return append(sums, Sum{Method{Model: t.model}, t.crc}) }

// parting is what the tallies of parts share.
type parting struct {
	Method
	size int64
	room [8]byte
}

// take counts as many of n bytes as come before the next multiple of step.
func (t *parting) take(n, step int64) (taken int64, reached bool) {
	taken = min(n, step-t.size%step)
	t.size += taken
	return taken, t.size%step == 0
}

// withPart extends the CRC of some parts' CRCs by one more.
func (t *parting) withPart(parts, crc uint64) uint64 {
	return t.Model.Update(parts, t.Model.Octets(&t.room, crc))
}

type composite struct {
	parting
	crc   uint64 // of the part that is not yet whole
	parts uint64 // of the whole parts' CRCs
}

func (t *composite) closePart() { t.parts, t.crc = t.withPart(t.parts, t.crc), t.Model.Start }

func (t *composite) write(p []byte) {
	for len(p) > 0 {
		n, whole := t.take(int64(len(p)), t.PartSize)
		if t.crc, p = t.Model.Update(t.crc, p[:n]), p[n:]; whole {
			t.closePart()
		}
	}
}

func (t *composite) zeros(n int64) {
	for n > 0 {
		taken, whole := t.take(n, t.PartSize)
		if t.crc, n = t.Model.AddZeros(t.crc, uint64(taken)), n-taken; whole {
			t.closePart()
			t.zeroParts(n / t.PartSize)
			n %= t.PartSize
		}
	}
}

// zeroParts adds whole parts of zeros, in runs that double.
func (t *composite) zeroParts(count int64) {
	m := t.Model
	t.size += count * t.PartSize
	run, size := t.withPart(m.Start, m.AddZeros(m.Start, uint64(t.PartSize))), uint64(m.size())
	for ; count > 0; count, run, size = count/2, m.Append(run, size, run), 2*size {
		if count%2 == 1 {
			t.parts = m.Append(t.parts, size, run)
		}
	}
}

func (t *composite) appendSums(sums []Sum) []Sum {
	sum := Sum{Method{t.Model, t.PartSize, countParts(t.size, t.PartSize)}, t.parts}
	if t.size == 0 || t.size%t.PartSize != 0 {
		sum.CRC = t.withPart(t.parts, t.crc)
	}
	return append(sums, sum)
}
