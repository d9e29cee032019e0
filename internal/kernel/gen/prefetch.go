package main

import "crc32c-ffi/internal/kernel/gen/isa"

// From main memory, speed is a matter of how many cache lines are on their way at
// once. A kernel that only loads has as many as fit the processor's window of
// instructions, so it asks for lines early: those of its own buffer, and in
// batch.go those of a later one. It asks for no byte outside the caller's buffers.

const cacheLine = 64

func (r *routine) prefetch(line isa.Mem) { r.Prefetch(r.cache, line) }

// prefetches returns the steps that prefetch a stride at an address.
func (p tuning) prefetches(r *routine, at isa.Mem) (all steps) {
	for offset := 0; offset < p.stride(); offset += cacheLine {
		all = append(all, func() { r.prefetch(at.Plus(offset)) })
	}
	return all
}

// prefetchHead asks for the start of a large input.
func (p tuning) prefetchHead(r *routine) {
	for offset := 0; offset < p.Head && !r.looking; offset += cacheLine {
		r.prefetch(isa.At(data, offset))
	}
}

// prefetchNext returns the steps that prefetch a stride of a later buffer, if the
// routine knows one.
func (p tuning) prefetchNext(r *routine) steps {
	if !r.looking {
		return nil
	}
	return p.prefetches(r, isa.At(data, 0).Indexed(output, 1))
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
