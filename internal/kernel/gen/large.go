package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// large takes most of an input that may well come from memory, with the prefetches that suit
// its size. Those stop short of the end, so it jumps to the plain loop for the last rounds.
func (p tuning) large(r *routine, lastRounds, again isa.Label) {
	ask, done := r.asks, r.label("done")
	if p.Streams.From > 0 && !r.copying {
		r.when(size, isa.AtLeast, isa.Imm(p.Streams.From), func() {
			p.streams(r)
			r.Jump(again)
		})
	}
	if r.looking { // the look-ahead waits for the last rounds
		r.Do(isa.Add, output, data)
	} else {
		r.prefetchLines(isa.At(data, 0), ask.Head).write()
	}
	r.align()
	loop := p.mirrored(r)
	p.firstRound(loop, nil)
	p.prepareRounds(loop)

	if !r.looking && ask.Lines.From > ask.LargeFrom {
		r.JumpIf(size, isa.Below, isa.Imm(ask.Lines.From), lastRounds)
	}
	everyLine := func(loop *routine) {
		p.rounds(loop, r.prefetchLines(isa.At(data, ask.Lines.Ahead), p.stride()), p.stride()+ask.Lines.Ahead)
	}
	if r.copying {
		r.when(size, isa.AtLeast, isa.Imm(tables.Uncached), func() {
			everyLine(loop.streamed())
			r.vec.Fence()
			r.Jump(lastRounds)
		})
	}
	if ask.Pages.From > 0 && !r.copying {
		r.when(size, isa.AtLeast, isa.Imm(ask.Pages.From), func() {
			p.rounds(loop, p.prefetchPage(r), page+ask.Pages.Ahead)
			r.Jump(done)
		})
	}
	everyLine(loop)
	r.place(done)
	if r.looking {
		r.Do(isa.Sub, output, data)
	}
	r.Jump(lastRounds)
}
