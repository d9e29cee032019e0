package isa

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strconv"
)

type x86 struct {
	Listing
	bmi2 bool
}

var (
	x86Regs       = [NumRegs]string{"DI", "SI", "DX", "CX", "R8", "R9", "AX", "R10", "R11"}
	x86Sizes      = map[int]string{1: "B", 2: "W", 4: "L", 8: "Q"}
	x86Loads      = map[int]string{1: "MOVBLZX", 2: "MOVWLZX", 4: "MOVL", 8: "MOVQ"}
	x86Ops        = map[Op]string{Add: "ADD", Sub: "SUB", And: "AND", Or: "OR", Xor: "XOR", Shl: "SHL", Shr: "SHR"}
	x86Prefetches = map[Cache]string{First: "PREFETCHT0", Second: "PREFETCHT2"}
	x86Jumps      = map[Cond]string{
		Equal: "JEQ", NotEqual: "JNE", Below: "JCS", AtMost: "JLS", Above: "JHI", AtLeast: "JCC",
		NoBits: "JEQ", AnyBits: "JNE",
	}
)

func x86Name(o Operand) string {
	switch o := o.(type) {
	case Reg:
		return x86Regs[o]
	case Slot:
		// The arguments that are passed on the stack, above the return address.
		return fmt.Sprintf("%d(SP)", 8*(o+1))
	case Imm:
		return fmt.Sprintf("$%d", o)
	case Mem:
		if o.Scale == 0 {
			return fmt.Sprintf("%d(%s)", o.Offset, x86Regs[o.Base])
		}
		return fmt.Sprintf("%d(%s)(%s*%d)", o.Offset, x86Regs[o.Base], x86Regs[o.Index], o.Scale)
	}
	panic(fmt.Sprintf("isa: %#v is not a general operand", o))
}

func (m *x86) op(mnemonic string, operands ...Operand) {
	names := make([]string, len(operands))
	for i, o := range operands {
		names[i] = x86Name(o)
	}
	m.emit(mnemonic, names...)
}

func (m *x86) Function(symbol string, word int) {
	m.begin(symbol, word)
	m.emit("LONG", "$0xfa1e0ff3 // ENDBR64, which Go 1.24 has no name for")
}

func (m *x86) Fragment(symbol string, word int) { m.begin(symbol, word) }

var vectorName = regexp.MustCompile(`\b[XYZ]\d+\b`)

// End renumbers the function's vector registers so that none is skipped. Windows callers
// expect 6 to 15 to be kept, and most routines then leave those alone.
func (m *x86) End() {
	const all, first512 = 32, 16
	lines, used := m.lines[m.start:], map[int]bool{}
	number := func(name string) int {
		n, _ := strconv.Atoi(name[1:])
		return n
	}
	first := 0
	for _, line := range lines {
		for _, name := range vectorName.FindAllString(line, -1) {
			if used[number(name)] = true; number(name) >= first512 {
				first = first512
			}
		}
	}
	order := slices.SortedFunc(maps.Keys(used), func(a, b int) int { return (a+first)%all - (b+first)%all })
	for i, line := range lines {
		lines[i] = vectorName.ReplaceAllStringFunc(line, func(name string) string {
			return fmt.Sprint(name[:1], (first+slices.Index(order, number(name)))%all)
		})
	}
}

// wordOp is op on the low bytes that a CRC fills.
func (m *x86) wordOp(mnemonic string, operands ...Operand) {
	m.op(mnemonic+x86Sizes[m.word], operands...)
}

func (m *x86) Move(dst, src Operand) {
	if src == Imm(0) {
		m.op("XORL", dst, dst)
	} else if dst != src {
		m.op("MOVQ", src, dst)
	}
}

func (m *x86) Address(dst Reg, src Mem)         { m.op("LEAQ", src, dst) }
func (m *x86) Low(size int, dst, src Reg)       { m.op(x86Loads[size], src, dst) }
func (m *x86) Load(size int, dst Reg, src Mem)  { m.op(x86Loads[size], src, dst) }
func (m *x86) Store(size int, dst Mem, src Reg) { m.op("MOV"+x86Sizes[size], src, dst) }
func (m *x86) Prefetch(into Cache, src Mem)     { m.op(x86Prefetches[into], src) }
func (m *x86) Negate(r Reg)                     { m.op("NEGQ", r) }
func (m *x86) NotWord(r Reg)                    { m.wordOp("NOT", r) }
func (m *x86) SwapBytes(word Reg)               { m.wordOp("BSWAP", word) }
func (m *x86) WidestCRC() int                   { return 8 }

func (m *x86) CRC(poly Poly, size int, state Reg, src Operand) {
	if poly != Castagnoli {
		panic("isa: amd64 has crc32 for one polynomial only")
	}
	m.op("CRC32"+x86Sizes[size], src, state)
}

func (m *x86) Do(op Op, dst Reg, src Operand) {
	_, inMemory := src.(Mem)
	switch {
	case op == Mul:
		m.op("IMUL3Q", src, dst, dst)
	case inMemory:
		m.wordOp(x86Ops[op], src, dst)
	default:
		m.op(x86Ops[op]+"Q", src, dst)
	}
}

func (m *x86) ShiftBy(op Op, dst, count, scratch Reg) {
	if m.bmi2 {
		m.op(x86Ops[op]+"XQ", count, dst, dst)
		return
	}
	const cx = Reg(3) // the only register that can hold a count
	if count == cx {
		m.op(x86Ops[op]+"Q", cx, dst)
		return
	}
	m.Move(scratch, cx)
	m.Move(cx, count)
	m.op(x86Ops[op]+"Q", cx, dst)
	m.Move(cx, scratch)
}

// ReverseBits swaps bytes, then nibbles, pairs and single bits.
func (m *x86) ReverseBits(word, scratch, lowHalves Reg) {
	m.SwapBytes(word)
	for width := 4; width > 0; width /= 2 {
		m.Move(lowHalves, Imm(^uint64(0)>>(64-8*m.word)/(1<<width+1)))
		m.Move(scratch, word)
		m.op("SHRQ", Imm(width), word)
		m.op("ANDQ", lowHalves, scratch)
		m.op("ANDQ", lowHalves, word)
		m.op("SHLQ", Imm(width), scratch)
		m.op("ORQ", scratch, word)
	}
}

func (m *x86) Remainder(r, divisor Reg) {
	const dx, parked = Reg(2), DivisionScratch + 1
	m.Move(parked, dx)
	m.Move(DivisionScratch, r)
	m.Move(dx, Imm(0))
	m.op("DIVQ", divisor)
	m.Move(r, dx)
	m.Move(dx, parked)
}

func (m *x86) JumpIf(a Reg, cond Cond, b Operand, to Label) {
	if cond == NoBits || cond == AnyBits {
		m.op("TESTL", b, a)
	} else {
		m.op("CMPQ", a, b)
	}
	m.emit(x86Jumps[cond], string(to))
}

func (m *x86) Return(word Reg) {
	m.emit("MOV"+x86Sizes[m.word], x86Name(word), "AX")
	m.emit("RET")
}

func (m *x86) Vector(kind Vectors) Vector {
	switch m.bmi2 = kind.BMI2 || kind.Width == 64; {
	case kind.SSE:
		return sse{m}
	case kind.Width == 64:
		return avx512{avx{m, kind.Width, true, true}}
	default:
		return avx{m, kind.Width, kind.Xor3, false}
	}
}
