package isa

import (
	"fmt"
	"math/bits"
)

// arm keeps Regs in R0-R8 and Slots in R9-R15.
//
// Go's assembler builds an offset or constant that does not fit an instruction
// in R27, which C callers expect to be kept. So such values are built here
// instead, in R16 and R17.
type arm struct {
	Listing
	preloaded []Mem // what the vector registers from firstPreloaded up hold
}

const (
	armAddress = "R16"
	armValue   = "R17"

	armImmediates = 1 << 12 // what ADD, SUB, CMP and a scaled offset can hold
	armUnscaled   = 1 << 8  // how far an unscaled offset reaches either way
	armPairs      = 1 << 6  // how many values a pair's offset can skip
)

var (
	armLoads  = map[int]string{1: "MOVBU", 2: "MOVHU", 4: "MOVWU", 8: "MOVD"}
	armStores = map[int]string{1: "MOVB", 2: "MOVH", 4: "MOVW", 8: "MOVD"}
	armCRCs   = map[Poly]string{Castagnoli: "CRC32C", IEEE: "CRC32"}
	armSizes  = map[int]string{1: "B", 2: "H", 4: "W", 8: "X"}
	armOps    = map[Op]string{
		Add: "ADD", Sub: "SUB", And: "AND", Or: "ORR", Xor: "EOR", Shl: "LSL", Shr: "LSR", Mul: "MUL",
	}
	armJumps = map[Cond]string{
		Equal: "BEQ", NotEqual: "BNE", Below: "BLO", AtMost: "BLS", Above: "BHI", AtLeast: "BHS",
		NoBits: "BEQ", AnyBits: "BNE",
	}
)

func armName(o Operand) string {
	switch o := o.(type) {
	case Reg:
		return fmt.Sprintf("R%d", o)
	case Slot:
		return fmt.Sprintf("R%d", NumRegs+o)
	case Imm:
		return fmt.Sprintf("$%d", o)
	}
	panic(fmt.Sprintf("isa: %#v is not a register or constant", o))
}

// value names an operand, and loads it first unless it is a register or a
// constant that fits.
func (m *arm) value(size int, o Operand, fits func(Imm) bool) string {
	switch o := o.(type) {
	case Mem:
		m.emit(armLoads[size], m.address(size, o), armValue)
		return armValue
	case Imm:
		if !fits(o) {
			m.emit("MOVD", armName(o), armValue)
			return armValue
		}
	}
	return armName(o)
}

func fitsNothing(Imm) bool { return false }
func fitsAdd(n Imm) bool   { return 0 <= n && n < armImmediates }

// fitsLogic accepts one run of set bits.
func fitsLogic(n Imm) bool { return n > 0 && (n+n&-n)&n == 0 }

// indexed returns a register that holds a's base plus its index.
func (m *arm) indexed(a Mem) string {
	if a.Scale == 0 {
		return armName(a.Base)
	}
	shifted := fmt.Sprintf("%s<<%d", armName(a.Index), bits.TrailingZeros(uint(a.Scale)))
	m.emit("ADD", shifted, armName(a.Base), armAddress)
	return armAddress
}

func (m *arm) addOffset(dst, base string, offset int) {
	if offset < 0 {
		m.emit("SUB", m.value(8, Imm(-offset), fitsAdd), base, dst)
	} else {
		m.emit("ADD", m.value(8, Imm(offset), fitsAdd), base, dst)
	}
}

// address returns a in a form that an access of the given size accepts.
func (m *arm) address(size int, a Mem) string {
	base := m.indexed(a)
	scaled := a.Offset%size == 0 && fitsAdd(Imm(a.Offset/size))
	if scaled || -armUnscaled <= a.Offset && a.Offset < armUnscaled {
		return fmt.Sprintf("%d(%s)", a.Offset, base)
	}
	m.addOffset(armAddress, base, a.Offset)
	return "(" + armAddress + ")"
}

func (m *arm) Function(symbol string, word int) {
	const btiC = "$34" // which older processors skip
	m.begin(symbol, word)
	m.emit("HINT", btiC)
}

func (m *arm) End() {}

// forWord returns the form of an instruction that works on a word.
func (m *arm) forWord(mnemonic string) string {
	if m.word == 4 {
		return mnemonic + "W"
	}
	return mnemonic
}

func (m *arm) Move(dst, src Operand) {
	if dst != src {
		m.emit("MOVD", armName(src), armName(dst))
	}
}

func (m *arm) Address(dst Reg, src Mem)   { m.addOffset(armName(dst), m.indexed(src), src.Offset) }
func (m *arm) Low(size int, dst, src Reg) { m.emit(armLoads[size], armName(src), armName(dst)) }
func (m *arm) Prefetch(into Cache, src Mem) {
	m.emit("PRFM", m.address(8, src), fmt.Sprintf("PLDL%dKEEP", into+1))
}
func (m *arm) Negate(r Reg)               { m.emit("NEG", armName(r), armName(r)) }
func (m *arm) NotWord(r Reg)              { m.emit(m.forWord("MVN"), armName(r), armName(r)) }
func (m *arm) SwapBytes(r Reg)            { m.emit(m.forWord("REV"), armName(r), armName(r)) }
func (m *arm) ReverseBits(r, _, _ Reg)    { m.emit(m.forWord("RBIT"), armName(r), armName(r)) }
func (m *arm) Vector(kind Vectors) Vector { return neon{m, kind.Xor3} }
func (m *arm) WidestCRC() int             { return 16 }

func (m *arm) Load(size int, dst Reg, src Mem) {
	m.emit(armLoads[size], m.address(size, src), armName(dst))
}

func (m *arm) Store(size int, dst Mem, src Reg) {
	m.emit(armStores[size], armName(src), m.address(size, dst))
}

func (m *arm) Do(op Op, dst Reg, src Operand) {
	mnemonic, fits := armOps[op], fitsAdd
	switch op {
	case And, Or, Xor:
		fits = fitsLogic
	case Mul:
		fits = fitsNothing
	}
	if _, inMemory := src.(Mem); inMemory {
		mnemonic = m.forWord(mnemonic)
	}
	m.emit(mnemonic, m.value(m.word, src, fits), armName(dst))
}

func (m *arm) ShiftBy(op Op, dst, count, _ Reg) { m.Do(op, dst, count) }

func (m *arm) Remainder(r, divisor Reg) {
	m.emit("UDIV", armName(divisor), armName(r), armValue)
	m.emit("MSUB", armName(divisor), armName(r), armValue, armName(r))
}

func (m *arm) CRC(poly Poly, size int, state Reg, src Operand) {
	if size < m.WidestCRC() {
		m.emit(armCRCs[poly]+armSizes[size], m.value(size, src, fitsNothing), armName(state))
		return
	}
	m.emit("LDP", m.pairAddress(8, src.(Mem)), "("+armAddress+", "+armValue+")")
	for _, half := range []string{armAddress, armValue} {
		m.emit(armCRCs[poly]+armSizes[8], half, armName(state))
	}
}

// pairAddress is address for the instructions that load two values of a size.
func (m *arm) pairAddress(size int, a Mem) string {
	if a.Offset%size != 0 || a.Offset < 0 || a.Offset/size >= armPairs {
		panic(fmt.Sprintf("isa: a pair at offset %d is out of reach", a.Offset))
	}
	return fmt.Sprintf("%d(%s)", a.Offset, m.indexed(a))
}

func (m *arm) JumpIf(a Reg, cond Cond, b Operand, to Label) {
	if cond == NoBits || cond == AnyBits {
		m.emit("TST", m.value(8, b, fitsLogic), armName(a))
	} else {
		m.emit("CMP", m.value(8, b, fitsAdd), armName(a))
	}
	m.emit(armJumps[cond], string(to))
}

func (m *arm) Return(word Reg) {
	m.Low(m.word, 0, word)
	m.emit("RET")
}
