package main

import (
	"errors"
	"slices"

	"crc32c-ffi/internal/gf2"
	"crc32c-ffi/internal/kernel/gen/isa"
	"crc32c-ffi/internal/kernel/tables"
)

// Long CRC-32 needs no multiplier. Each vector of input is one step, t, of a circuit with four
// signals, which begin as zeros:
//
//	a[t] = input[t] ^ b[t-2]  ^ s[t-10]
//	c[t] = a[t-7]   ^ b[t-2]  ^ c[t-2]
//	s[t] = a[t-6], moved 8 bytes later; its first 8 bytes are the last of a[t-7]
//	b[t] = c[t-5]   ^ s[t-11] ^ s[t]
//
// Moving a vector one step later multiplies its share of the CRC by z = x^-512, and moving it
// 8 bytes later by x^-64. Let a vector of each signal count as input at its own step, times a
// weight for that signal: 1 for a, and wb, wc and ws for the others. A vector can be dropped after
// its last use if the uses together count as much as it did. That is so if, modulo the polynomial,
//
//	wc = wb z^5 + wc z^2
//	wb = z^2 + wc z^2
//	ws = z^10 + wb (z^11 + 1)
//	 1 = ws z^6 x^-64 + wc z^7
//
// Three of these fix the weights. The fourth then holds for one circuit in 2^32, and these delays
// were searched for so that it does for CRC-32's polynomial.
//
// When the loop ends, the vectors that are still held have uses that did not happen. Folding each
// with the weight of those uses gives the CRC register of all that was read.

const (
	// The circuit holds 25 vectors, and loads into one more register. No register is ever
	// copied, and after as many steps each has its first job again.
	circuitSteps  = 26
	circuitStride = circuitSteps * tables.MaxVector
)

// circuitry says that CRC-32 goes to the circuit From a size up; never if that is 0.
type circuitry struct {
	From     int
	Prefetch prefetching // its Head, and then Pages if it has those, or else Lines
}

var ieee = gf2.FromNormal[uint32](tables.IEEEPoly)

// delayed returns a weight times z^count.
func delayed(weight uint32, count int) uint32 {
	return ieee.Mul(weight, ieee.XPow(int64(-8*tables.MaxVector*count)))
}

// weights has that of each signal.
type weights struct{ a, b, c, s uint32 }

// circuitWeights solves the first three equations.
func circuitWeights() weights {
	w := weights{a: gf2.One[uint32]()}
	divisor := w.a ^ delayed(w.a, 2) ^ delayed(w.a, 7) // from putting the second equation into the first
	w.c = delayed(ieee.Inverse(divisor), 7)
	w.b = delayed(w.a^w.c, 2)
	w.s = delayed(w.a, 10) ^ delayed(w.b, 11) ^ w.b
	return w
}

func (p tuning) checkCircuit() error {
	w := circuitWeights()
	usesOfA := ieee.Mul(delayed(w.s, 6), ieee.XPow(-64)) ^ delayed(w.c, 7)
	switch {
	case usesOfA != w.a:
		return errors.New("the circuit's fourth equation does not hold")
	case p.Width != tables.MaxVector:
		return errors.New("the circuit needs 512-bit vectors")
	case p.Circuit.From < max(p.Circuit.Prefetch.Head, 2*p.Width+circuitStride):
		return errors.New("Circuit.From must leave input for Head, and for one round")
	}
	return nil
}

// branchToCircuit jumps with the input that is for the circuit, if the routine can meet any. It
// returns the code that takes such input, to be written where nothing falls into it.
func (p tuning) branchToCircuit(r *routine, again isa.Label) steps {
	forReflected32 := r.anyPoly && r.word == 4 && !r.msb
	if p.Circuit.From == 0 || !forReflected32 {
		return nil
	}
	long, others := r.label("circuit"), r.label("others")
	r.JumpIf(size, isa.AtLeast, isa.Imm(p.Circuit.From), long)
	r.place(others)
	return steps{func() {
		r.place(long)
		r.Load(4, t0, route)
		r.JumpIf(t0, isa.NotEqual, isa.Imm(tables.RouteIEEE), others)
		r.asking(p.Circuit.Prefetch).runCircuit()
		r.Jump(again)
	}}
}

// runCircuit advances state over all of the input but for less than a round.
func (r *routine) runCircuit() {
	r.prefetchLines(isa.At(data, 0), r.asks.Head).write()
	r.align()
	k := newCircuit(r)
	k.begin()
	r.repeat(k.round, size, isa.AtLeast, isa.Imm(circuitStride))
	k.end()
}

// circuit says which register has which vector, before step t.
type circuit struct {
	r          *routine
	vec        isa.Wide
	a, b, c, s signal
	free       isa.Vec
}

// signal is the registers of its latest vectors, the oldest first.
type signal []isa.Vec

// ago has the vector of step t-n.
func (s signal) ago(n int) isa.Vec { return s[len(s)-n] }

// between has those from step t-oldest to step t-newest.
func (s signal) between(oldest, newest int) signal { return s[len(s)-oldest : len(s)-newest+1] }

// then drops the oldest, and adds a new one.
func (s signal) then(newest isa.Vec) signal { return slices.Concat(s[1:], signal{newest}) }

// newCircuit takes the 24 registers that the sieve's loop uses too, and two more: for Windows, every
// call saves those that the routine uses anywhere. end relies on the places of the named ones.
func newCircuit(r *routine) *circuit {
	k := &circuit{r: r, vec: r.vec.(isa.Wide), free: isa.FoldScratch}
	k.a = signal{incoming, sum, 1, 2, 3, 4, 5}
	k.b = signal{6, 7}
	k.s = signal{multipliers}
	for i := range isa.Vec(10) {
		k.s = append(k.s, isa.FirstBorrowed+i)
	}
	for i := range isa.Vec(5) {
		k.c = append(k.c, k.s.ago(1)+1+i)
	}
	return k
}

func (k *circuit) registers() []isa.Vec { return slices.Concat(k.a, k.b, k.c, k.s, signal{k.free}) }

// begin is the first step, in which all is zero but the input. That takes in state.
func (k *circuit) begin() {
	for _, v := range slices.Concat(k.a.between(7, 2), k.b, k.c, k.s) {
		k.vec.XorLane(v, v) // which clears the other lanes too
	}
	k.r.readVector(k.a.ago(1), 0, state)
	k.r.advance(tables.MaxVector)
}

func (k *circuit) round() {
	before := k.registers()
	prefetches := k.r.prefetchUpToEnd(circuitStride)
	var round steps
	for t := range circuitSteps {
		round = append(round, func() { k.step(isa.At(data, t*tables.MaxVector)) })
	}
	spread(round, prefetches).write()
	k.r.advance(circuitStride)
	if !slices.Equal(k.registers(), before) {
		panic("gen: a round of the circuit must leave each register with the job that it had")
	}
}

// step computes each signal in the register of an operand that is used for the last time.
func (k *circuit) step(input isa.Mem) {
	a := k.free
	k.vec.Load(a, input)
	k.vec.Xor3(a, k.b.ago(2), k.s.ago(10))
	c := k.b.ago(2)
	k.vec.Xor3(c, k.a.ago(7), k.c.ago(2))
	s := k.a.ago(7)
	k.vec.ShiftInWord(s, k.a.ago(6), k.a.ago(7))
	b := k.s.ago(11)
	k.vec.Xor3(b, k.c.ago(5), s)

	k.free = k.c.ago(5)
	k.a = k.a.then(a)
	k.b = k.b.then(b)
	k.c = k.c.then(c)
	k.s = k.s.then(s)
}

// end sets state to the CRC register that the held vectors stand for. Neighbours that lack the
// same uses are folded onto the newest of them, so only that one needs a constant. Its weight is
// that of each user, delayed from step t-1 to the step of the use.
func (k *circuit) end() {
	w := circuitWeights()
	k.vec.Xor(k.c.ago(5), k.s.ago(11)) // only b[t] would use either, and this frees multipliers
	k.r.loadStep(tables.MaxVector)
	s1 := k.gather(k.s.between(10, 1))
	a1 := k.gather(k.a.between(6, 1))
	c3 := k.gather(k.c.between(5, 3))
	c1 := k.gather(k.c.between(2, 1))
	b1 := k.gather(k.b.between(2, 1))

	// Of a[t-7], s[t] would use only the last word.
	a7 := k.a.ago(7)
	lastWord := k.s.ago(1) // which gather has used up
	k.vec.XorLane(lastWord, lastWord)
	k.vec.ShiftInWord(lastWord, lastWord, a7)

	total := a1 // it lacks all of its uses, which add up to 1
	k.addWeighted(total, a7, delayed(w.c, 1))
	k.addWeighted(total, lastWord, delayed(w.s, 1))
	k.addWeighted(total, b1, delayed(w.a, 2)^delayed(w.c, 2))
	k.addWeighted(total, c1, delayed(w.c, 2)^delayed(w.b, 5))
	k.addWeighted(total, c3, delayed(w.b, 3))
	k.addWeighted(total, s1, delayed(w.a, 10)^delayed(w.b, 11))
	k.vec.ReleaseBorrowed()

	k.r.multiply(total, isa.At(consts, tables.FoldOffset(tables.MaxVector)), nil)
	k.vec.Narrow(sum)
	k.r.reduce(state, sum, t0)
}

// gather folds vectors onto the newest of them, and returns the register that has the result.
func (k *circuit) gather(vectors signal) isa.Vec {
	gathered := vectors[0]
	for _, next := range vectors[1:] {
		k.vec.Fold(gathered, gathered, multipliers, next)
	}
	return gathered
}

// addWeighted adds v times a weight to total. A lane's first word has 64 bits behind it. The
// multipliers also undo what a product gains: x^32 since they fill half a word, and x since it is reflected.
func (k *circuit) addWeighted(total, v isa.Vec, weight uint32) {
	first := ieee.Mul(weight, ieee.XPow(64-32-1))
	second := ieee.Mul(weight, ieee.XPow(-32-1))
	k.r.Move(t0, isa.Imm(second)<<32|isa.Imm(first))
	k.vec.BroadcastHalves(multipliers, t0)
	k.vec.Fold(total, v, multipliers, total)
}
