// Package isa writes Go assembly for amd64 and arm64, and C for other machines,
// behind one small instruction set, so that each kernel is written once for all.
//
// It uses only registers that a C caller does not expect to be kept, never
// moves the stack pointer or writes below it, and refers to no symbol.
package isa

// Reg is a general register. The first six hold the C arguments on entry.
type Reg int

// NumRegs counts the general registers: as many as amd64 lets a leaf overwrite.
const NumRegs = 9

// Slot is a place to park a Reg, for the routines that the roster gives slots.
type Slot int

// Vec is a vector register.
type Vec int

// NumVecs counts the vector registers, less those that this package keeps.
const NumVecs = 14

// Imm is a constant.
type Imm int64

// Mem is the address Base + Index·Scale + Offset. Scale 0 means no index.
type Mem struct {
	Base, Index   Reg
	Scale, Offset int

	// Only C heeds these. Memory is little-endian and unaligned unless they say otherwise.
	Native bool
	Tables bool // it is a field of the tables, and so aligned
}

// InNativeOrder marks the address of a number that C code reads or writes too.
func (m Mem) InNativeOrder() Mem {
	m.Native = true
	return m
}

// At is the address base + offset.
func At(base Reg, offset int) Mem { return Mem{Base: base, Offset: offset} }

// Indexed is the address m + index·scale.
func (m Mem) Indexed(index Reg, scale int) Mem {
	m.Index, m.Scale = index, scale
	return m
}

// Plus is the address m + offset.
func (m Mem) Plus(offset int) Mem {
	m.Offset += offset
	return m
}

// Operand is a Reg, Slot, Vec, Imm or Mem.
type Operand interface{ operand() }

func (Reg) operand()  {}
func (Slot) operand() {}
func (Vec) operand()  {}
func (Imm) operand()  {}
func (Mem) operand()  {}

// Op is a 64-bit operation of the form dst = dst op src.
type Op int

// Mul takes a constant only, and so do the shifts.
const (
	Add Op = iota
	Sub
	And
	Or
	Xor
	Shl
	Shr
	Mul
)

// Cond is an unsigned comparison, or a test of the bits in a mask.
type Cond int

// The conditions.
const (
	Equal Cond = iota
	NotEqual
	Below
	AtMost
	Above
	AtLeast
	NoBits
	AnyBits
)

// Machine is the general instructions. Destinations come first, sizes are in
// bytes, and a result narrower than 64 bits is zero-extended.
type Machine interface {
	Text() *Listing

	// Function begins a function whose CRC, which is called a word here, has the
	// given size. It begins with the landing pad that an indirect call may need.
	Function(symbol string, word int)
	End()
	PointerSize() int // which is that of a size_t too

	Move(dst, src Operand) // among Reg and Slot, or an Imm into a Reg
	Address(dst Reg, src Mem)
	Low(size int, dst, src Reg)
	Load(size int, dst Reg, src Mem)
	Store(size int, dst Mem, src Reg)
	Prefetch(into Cache, src Mem)

	Do(op Op, dst Reg, src Operand)         // with a Mem, it works on a word
	ShiftBy(op Op, dst, count, scratch Reg) // Shl or Shr, by count modulo 64
	Negate(r Reg)
	NotWord(r Reg)
	SwapBytes(word Reg)
	ReverseBits(word, scratch, scratch2 Reg)
	Remainder(r, divisor Reg) // overwrites DivisionScratch and the register after it

	// CRC feeds bytes to the crc32 instruction, up to WidestCRC of them from a Mem.
	CRC(poly Poly, size int, state Reg, src Operand)
	WidestCRC() int

	Jump(to Label)
	JumpIf(a Reg, cond Cond, b Operand, to Label)
	Return(word Reg)

	Vector(kind Vectors) Vector
}

// Inliner is what only amd64 can do.
type Inliner interface {
	// Fragment is Function without a landing pad, for code that goes into another function.
	Fragment(symbol string, word int)
}

// Cache is a level of the cache, from 0 for the first.
type Cache int

// The levels that are prefetched into.
const (
	First Cache = iota
	Second
)

// Poly is a polynomial of the crc32 instruction.
type Poly bool

// Only arm64 has the second.
const (
	Castagnoli Poly = false
	IEEE       Poly = true
)

// Vectors picks a set of vector instructions.
type Vectors struct {
	Width int  // in bytes
	Xor3  bool // with the three-way XOR, which 512-bit vectors always have
	BMI2  bool // beside general instructions that shift by any register
	SSE   bool // in the encoding that predates AVX
}

// DivisionScratch is where amd64 wants a dividend.
const DivisionScratch Reg = 6

// Vector is the vector instructions of one width. A lane is 16 bytes: two
// 8-byte words.
type Vector interface {
	Size() int
	Lane() Vector // the same registers, one lane wide

	Load(dst Vec, src Mem)
	Preload(src Mem)            // the vector at src and the next will be the operands of the next two Folds
	Broadcast(dst Vec, src Mem) // one lane into all
	Store(dst Mem, src Vec)
	Stream(dst Mem, src Vec) // an aligned store that bypasses the cache
	Fence()                  // orders the streamed stores before later ones

	And(dst Vec, src Mem)
	Xor(dst Vec, src Operand)
	Shuffle(dst, order Vec) // of the bytes in each lane
	SwapWords(dst, src Vec) // in each lane

	// Fold sets each lane of dst to the sum of two carry-less products, word by
	// word, of src and by, plus addend unless that is nil. It may overwrite src.
	Fold(dst, src, by Vec, addend Operand)
	// FoldAcross pairs each word of src with the other word of by, which it may overwrite too.
	FoldAcross(dst, src, by Vec, addend Operand)
	// Narrow sums all lanes of each into its first. Only that one is kept afterwards,
	// in any register.
	Narrow(vs ...Vec)

	// These work on the first lane.
	Set(size int, dst Vec, src Operand) // from a Reg or Mem; clears the rest
	Get(dst Reg, src Vec, word int)
	Multiply(dst, by Vec) // the carry-less product of the first words
	XorLane(dst, src Vec)
	ShuffleLane(dst Vec, order Mem)
	SwapLane(dst, src Vec) // SwapWords
}

// X86Lane is what x86 can do besides, with the first lane.
type X86Lane interface {
	SecondWord(dst, src Vec)         // into the first word; clears the second
	MultiplyBy(dst, src Vec, by Mem) // Multiply, by the word at by; a whole lane is read there
}

// Wide is what AVX-512 can do besides.
type Wide interface {
	Vector

	SetMask(count, scratch Reg)    // to the first count bytes
	SetEndMask(count, scratch Reg) // to all but those
	LoadMasked(dst Vec, src Mem)   // pads with zeros
	StoreMasked(dst Mem, src Vec)

	Copy(dst, src Vec)
	Xor3(dst, a Vec, b Operand)
	BroadcastWord(dst Vec, src Mem)
	Affine(dst, src, matrix Vec) // an 8×8 bit matrix times each byte

	// ShiftInWord sets dst to the last word of before, and then all but the last of src.
	ShiftInWord(dst, src, before Vec)
	// BroadcastHalves sets each lane's first word to the low 32 bits of src, and its second to the high 32.
	BroadcastHalves(dst Vec, src Reg)

	// ReleaseBorrowed must follow any use of the registers from FirstBorrowed up.
	ReleaseBorrowed()
}

// FirstBorrowed is the first of 16 more registers that Wide has.
const FirstBorrowed Vec = 16

// FoldScratch is the register that Wide's Fold, FoldAcross and Narrow overwrite. Code that is
// short of registers may use it between those.
const FoldScratch = spare

// New returns an empty machine for a GOARCH.
func New(arch string) Machine {
	if arch == "arm64" {
		return &arm{}
	}
	return &x86{}
}
