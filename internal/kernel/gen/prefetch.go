package main

import "crc32c-ffi/internal/kernel/gen/isa"

// From main memory, speed is a matter of how many cache lines are on their way at
// once. A kernel that only loads has as many as fit the processor's window of
// instructions, so it asks for lines early: those of its own buffer, and in
// batch.go those of a later one. It asks for no byte outside the caller's buffers.

const cacheLine = 64

// prefetching says what a kernel asks for, at which sizes of input.
type prefetching struct {
	Cache isa.Cache

	// Input from WholeFrom up, but under LargeFrom, is all asked for before it is read; never if that is 0.
	WholeFrom int

	// Input from LargeFrom up is aligned, and its first Head bytes are asked for at once.
	LargeFrom, Head int
	LargeInBatch    int // in a batch it must have this size too, since shorter buffers were asked for in time

	Lines distance // each round asks for a stride

	// From this size up, it asks once a page for so much of the next, and leaves the rest to the
	// processor; never if that is 0.
	Pages distance
}

// distance is how far Ahead a way of prefetching looks, and From what size it is used.
type distance struct{ From, Ahead int }

func (r *routine) prefetch(line isa.Mem) { r.Prefetch(r.asks.Cache, line) }

// prefetchLines returns the steps that prefetch so many bytes at an address.
func (r *routine) prefetchLines(at isa.Mem, count int) (all steps) {
	for offset := 0; offset < count; offset += cacheLine {
		all = append(all, func() { r.prefetch(at.Plus(offset)) })
	}
	return all
}

// prefetchWhole asks for all of the input, but for up to three lines at its end.
func (r *routine) prefetchWhole() {
	const line, last, step = t0, t1, 4 * cacheLine
	r.Move(line, data)
	r.Address(last, isa.At(data, cacheLine-step).Indexed(size, 1))
	r.repeat(func() {
		r.prefetchLines(isa.At(line, 0), step).write()
		r.Do(isa.Add, line, isa.Imm(step))
	}, line, isa.Below, last)
}

// prefetchPage returns the step that asks for the start of the next page, in the first round of each page.
func (p tuning) prefetchPage(r *routine) steps {
	return steps{func() { r.oncePerPage(p.stride(), r.prefetchPageAfterData) }}
}

// prefetchUpToEnd begins a round of a loop that goes on while a stride is left, and so must itself keep
// from asking beyond the input. It returns the steps that are to be spread over the round.
func (r *routine) prefetchUpToEnd(stride int) steps {
	if r.asks.Pages.From > 0 {
		r.oncePerPage(stride, func() {
			r.when(size, isa.AtLeast, isa.Imm(page+r.asks.Pages.Ahead), r.prefetchPageAfterData)
		})
		return nil
	}
	const asked = t3 // the stride that lies Ahead, or the input's last if that comes sooner
	ahead := r.asks.Lines.Ahead
	r.Address(asked, isa.At(data, ahead))
	r.when(size, isa.Below, isa.Imm(ahead+stride), func() {
		r.Address(asked, isa.At(data, -stride).Indexed(size, 1))
	})
	return r.prefetchLines(isa.At(asked, 0), stride)
}

// oncePerPage writes code that only a loop's first round in each page runs.
func (r *routine) oncePerPage(stride int, body func()) {
	const within = t3
	r.Move(within, data)
	r.Do(isa.And, within, isa.Imm(page-1))
	r.unlikely(within, isa.Below, isa.Imm(stride), body)
}

func (r *routine) prefetchPageAfterData() {
	const next = t3
	r.Move(next, data)
	r.prefetchNextPage(next)
}

// prefetchNextPage asks for the start of the page behind an address, which it overwrites.
func (r *routine) prefetchNextPage(address isa.Reg) {
	r.Do(isa.And, address, isa.Imm(-page))
	r.prefetchLines(isa.At(address, page), r.asks.Pages.Ahead).write()
}

// prefetchNext returns the steps that prefetch a stride of a later buffer, if the
// routine knows one.
func (p tuning) prefetchNext(r *routine) steps {
	if !r.looking {
		return nil
	}
	return r.prefetchLines(isa.At(data, 0).Indexed(output, 1), p.stride())
}

// lookAhead is prefetchNext for the vector at data+offset.
func (r *routine) lookAhead(offset int) {
	if r.looking && offset%cacheLine == 0 {
		r.prefetch(isa.At(data, offset).Indexed(output, 1))
	}
}

// prefetchRange is a loop over at least one byte. It overwrites both registers.
func (r *routine) prefetchRange(start, length isa.Reg) {
	end := length
	r.Do(isa.Add, end, start)
	r.repeat(func() {
		r.prefetch(isa.At(start, 0))
		r.Do(isa.Add, start, isa.Imm(cacheLine))
	}, start, isa.Below, end)
}
