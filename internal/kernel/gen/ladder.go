package main

import (
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/roster"
)

// A ladder feeds short input to crc32 with no loop: a run of words, with a way out after each.
// What is left over goes first, in one word. So input of any length meets one jump that is hard to
// predict, where taking each bit of its size would meet five.
//
//	| size%8 bytes | word | word | ... |
//
// Every kernel with that instruction has ladders. So has the exported crc32c on amd64, where the
// jump to a kernel would take longer than the checksum.
type ladder struct {
	*routine
	most int // bytes

	state, size, data    isa.Reg
	word, count, scratch isa.Reg // which it overwrites
}

// ladder is in the usual registers. It overwrites t0, t1 and r.scratch().
func (r *routine) ladder(most int) ladder {
	return ladder{r, most, state, size, data, t0, t1, r.scratch()}
}

// serialUpTo is the kernels' ladder. There are many of them, so it is short.
func serialUpTo(most int) body {
	return func(r *routine, done func()) {
		l, single := r.ladder(most), r.label("single")
		if most >= 16 {
			ragged, words, last := r.label("ragged"), r.label("words"), r.label("last")
			r.JumpIf(size, isa.Below, isa.Imm(16), single)
			r.JumpIf(size, isa.AnyBits, isa.Imm(7), ragged)
			r.place(words)
			l.wordAt(0)
			l.wordAt(8)
			r.when(size, isa.Below, isa.Imm(24), done)
			l.wordsFrom(16, last)
			r.place(last)
			done()

			r.place(ragged)
			l.head()
			r.Jump(words)
		}

		r.place(single)
		r.when(size, isa.Below, isa.Imm(8), func() {
			for n := 4; n > 0; n /= 2 {
				r.when(size, isa.AnyBits, isa.Imm(n), func() { r.crcRun(n) })
			}
			done()
		})
		r.when(size, isa.AnyBits, isa.Imm(7), l.head)
		l.wordAt(0)
		done()
	}
}

// shortcut writes the export's ladder, which takes at most two jumps for any bytes. It is no function: lift puts its
// bytes, less the last, into the export. capi/core/shortcut.h names the same registers, which both
// Linux and Windows let a function overwrite.
func shortcut() string {
	const rax, rcx, rdx, r8, r9 = t1, consts, data, output, t0
	r := &routine{Machine: isa.New("amd64"), width: widths[32]}
	l := ladder{routine: r, most: roster.ShortcutBelow - 1, state: rax, size: r8, data: rdx, word: r9, count: rcx}
	r.Machine.(isa.Inliner).Fragment(roster.ShortcutSymbol, r.word)
	ragged, tiny, halves, end := r.label("ragged"), r.label("tiny"), r.label("halves"), r.label("end")

	r.JumpIf(l.size, isa.Below, isa.Imm(4), tiny)
	r.JumpIf(l.size, isa.Below, isa.Imm(8), halves)
	r.JumpIf(l.size, isa.AnyBits, isa.Imm(7), ragged)
	l.wordsFrom(0, end)
	r.Jump(end)

	r.place(ragged)
	l.head()
	l.wordsFrom(0, end)
	r.Jump(end)

	r.place(halves)
	l.halves()
	r.Jump(end)

	r.place(tiny)
	r.when(l.size, isa.AnyBits, isa.Imm(2), func() { r.crc(2, l.state, isa.At(l.data, 0)) })
	r.when(l.size, isa.AnyBits, isa.Imm(1), func() { r.crc(1, l.state, isa.At(l.data, -1).Indexed(l.size, 1)) })
	r.place(end)
	r.Text().Line("\tRET")
	return "#include \"textflag.h\"\n" + r.Text().String()
}

func (l ladder) wordAt(offset int) {
	l.crcRead(8, l.state, isa.At(l.data, offset), isa.At(l.data, offset).Indexed(output, 1))
}

// wordsFrom feeds the words from an offset on, of which there is at least one. It jumps out where they end early.
func (l ladder) wordsFrom(first int, out isa.Label) {
	for offset := first; offset+8 <= l.most; offset += 8 {
		l.wordAt(offset)
		if offset+16 <= l.most {
			l.JumpIf(l.size, isa.Below, isa.Imm(offset+16), out)
		}
	}
}

// head feeds size%8 bytes at once, as the end of a word that begins with zeros. Those
// leave a register of zero alone, so state goes in with the bytes, as far as they reach.
func (l ladder) head() {
	l.read(8, l.word, isa.At(l.data, 0))
	l.Move(l.count, l.size)
	l.Do(isa.And, l.count, isa.Imm(7))
	l.Do(isa.Add, l.data, l.count)
	l.Do(isa.Shl, l.count, isa.Imm(3))
	l.Do(isa.Xor, l.word, l.state)
	l.ShiftBy(isa.Shr, l.state, l.count, l.scratch)
	l.Negate(l.count)
	l.ShiftBy(isa.Shl, l.word, l.count, l.scratch)
	l.Move(l.count, isa.Imm(0))
	l.crc(8, l.count, l.word)
	l.Do(isa.Xor, l.state, l.count)
}

// halves feeds four to seven bytes in the same way. It loads the first four and the last four, and
// shifts out of the last what both have.
func (l ladder) halves() {
	l.Do(isa.Xor, l.state, isa.At(l.data, 0))
	l.Load(4, l.word, isa.At(l.data, -4).Indexed(l.size, 1))
	l.Move(l.count, l.size)
	l.Do(isa.Mul, l.count, isa.Imm(-8)) // the bits that a word lacks, modulo 64
	l.ShiftBy(isa.Shr, l.word, l.count, l.scratch)
	l.Do(isa.Shl, l.word, isa.Imm(32))
	l.Do(isa.Or, l.word, l.state)
	l.ShiftBy(isa.Shl, l.word, l.count, l.scratch)
	l.Move(l.state, isa.Imm(0))
	l.crc(8, l.state, l.word)
}
