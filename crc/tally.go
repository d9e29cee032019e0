package crc

import "crc32c-ffi/internal/gf2"

// tally is a running CRC of bytes and of runs of zeros, or a composite one.
type tally[W gf2.Word] struct {
	model    *model[W]
	partSize int64 // 0 for a plain CRC
	size     int64
	crc      W // of all, or of the part that is not yet whole
	parts    W // the CRC of the whole parts' CRCs
}

func newTally[W gf2.Word](m *model[W], partSize int64) tally[W] {
	return tally[W]{model: m, partSize: max(0, partSize), crc: m.Start(), parts: m.Start()}
}

// take returns how many of n bytes fit the current part, and counts them.
func (t *tally[W]) take(n int64) int64 {
	if t.partSize > 0 {
		n = min(n, t.partSize-t.size%t.partSize)
	}
	t.size += n
	return n
}

func (t *tally[W]) withPart(parts, crc W) W {
	var room [8]byte
	return t.model.Update(parts, appendWord(room[:0], crc))
}

func (t *tally[W]) closeWholePart() {
	if t.partSize > 0 && t.size%t.partSize == 0 {
		t.parts, t.crc = t.withPart(t.parts, t.crc), t.model.Start()
	}
}

func (t *tally[W]) write(p []byte) {
	for len(p) > 0 {
		n := t.take(int64(len(p)))
		t.crc, p = t.model.Update(t.crc, p[:n]), p[n:]
		t.closeWholePart()
	}
}

func (t *tally[W]) zeros(n int64) {
	for n > 0 {
		taken := t.take(n)
		t.crc, n = t.model.AddZeros(t.crc, uint64(taken)), n-taken
		t.closeWholePart()
		if t.partSize > 0 && n >= t.partSize {
			t.zeroParts(n / t.partSize)
			n %= t.partSize
		}
	}
}

// zeroParts adds whole parts of zeros, in runs that double.
func (t *tally[W]) zeroParts(count int64) {
	m := t.model
	t.size += count * t.partSize
	run, size := t.withPart(m.Start(), m.AddZeros(m.Start(), uint64(t.partSize))), uint64(gf2.Degree[W]()/8)
	for ; count > 0; count, run, size = count/2, m.Append(run, size, run), 2*size {
		if count%2 == 1 {
			t.parts = m.Append(t.parts, size, run)
		}
	}
}

// xor makes t the tally of the XOR of its bytes and as many others.
func (t *tally[W]) xor(other tally[W]) {
	blank := newTally(t.model, t.partSize)
	blank.zeros(t.size)
	t.crc, t.parts = t.crc^other.crc^blank.crc, t.parts^other.parts^blank.parts
}

func (t *tally[W]) sum() W {
	switch {
	case t.partSize == 0:
		return t.crc
	case t.size > 0 && t.size%t.partSize == 0:
		return t.parts
	default:
		return t.withPart(t.parts, t.crc)
	}
}
