package isa

import "fmt"

// avx is 128- and 256-bit vectors, and all that 512-bit vectors have in common with them.
type avx struct {
	m    *x86
	size int
	xor3 bool
	evex bool // the encoding of AVX-512
}

// first is the number of Vec 0. The 512-bit code prefers registers 16 and up:
// SSE code cannot see them, so they need no VZEROUPPER.
func (v avx) first() Vec {
	if v.evex {
		return 16
	}
	return 0
}

// pick chooses between the AVX2 and the AVX-512 name of an instruction.
func (v avx) pick(avx2, avx512 string) string {
	if !v.evex {
		return avx2
	}
	return avx512
}

func (v avx) name(prefix string, vec Vec) string { return fmt.Sprint(prefix, v.first()+vec) }

func (v avx) prefix() string { return map[int]string{16: "X", 32: "Y", 64: "Z"}[v.size] }

func (v avx) op(mnemonic string, operands ...Operand) {
	v.m.vectorOp(mnemonic, v.prefix(), v.first(), operands)
}

func (v avx) laneOp(mnemonic string, operands ...Operand) {
	v.m.vectorOp(mnemonic, "X", v.first(), operands)
}

func (v avx) Size() int                { return v.size }
func (v avx) Load(dst Vec, src Mem)    { v.op(v.pick("VMOVDQU", "VMOVDQU64"), src, dst) }
func (v avx) Preload(Mem)              {}
func (v avx) Store(dst Mem, src Vec)   { v.op(v.pick("VMOVDQU", "VMOVDQU64"), src, dst) }
func (v avx) Stream(dst Mem, src Vec)  { v.op("VMOVNTDQ", src, dst) }
func (v avx) Fence()                   { v.op("SFENCE") }
func (v avx) And(dst Vec, src Mem)     { v.op(v.pick("VPAND", "VPANDQ"), src, dst, dst) }
func (v avx) Xor(dst Vec, src Operand) { v.op(v.pick("VPXOR", "VPXORQ"), src, dst, dst) }
func (v avx) Shuffle(dst, order Vec)   { v.op("VPSHUFB", order, dst, dst) }
func (v avx) SwapWords(dst, src Vec)   { v.op("VPSHUFD", swapWords, src, dst) }
func (v avx) Multiply(dst, by Vec)     { v.laneOp("VPCLMULQDQ", lowWords, by, dst, dst) }
func (v avx) XorLane(dst, src Vec)     { v.laneOp(v.pick("VPXOR", "VPXORQ"), src, dst, dst) }
func (v avx) SwapLane(dst, src Vec)    { v.laneOp("VPSHUFD", swapWords, src, dst) }

func (v avx) SecondWord(dst, src Vec)         { v.laneOp("VPSRLDQ", Imm(8), src, dst) }
func (v avx) MultiplyBy(dst, src Vec, by Mem) { v.laneOp("VPCLMULQDQ", lowWords, by, src, dst) }
func (v avx) ShuffleLane(dst Vec, order Mem)  { v.laneOp("VPSHUFB", order, dst, dst) }

func (v avx) Lane() Vector {
	v.size = 16
	return v
}

func (v avx) Broadcast(dst Vec, src Mem) {
	v.op(map[int]string{16: v.pick("VMOVDQU", "VMOVDQU64"), 32: "VBROADCASTI128", 64: "VBROADCASTI32X4"}[v.size], src, dst)
}

// xor3 is the truth table of a^b^c, for VPTERNLOG.
const xor3 = Imm(0b1001_0110)

func (v avx) Xor3(dst, a Vec, b Operand) { v.op("VPTERNLOGQ", xor3, b, a, dst) }

func (v avx) Fold(dst, src, by Vec, addend Operand) {
	v.fold(lowWords, highWords, dst, src, by, addend)
}

func (v avx) FoldAcross(dst, src, by Vec, addend Operand) {
	v.fold(lowHigh, highLow, dst, src, by, addend)
}

func (v avx) fold(first, second Imm, dst, src, by Vec, addend Operand) {
	v.op("VPCLMULQDQ", first, by, src, spare)
	if v.xor3 && addend != nil {
		high := dst
		if addend == dst {
			high, addend = src, src
		}
		v.op("VPCLMULQDQ", second, by, src, high)
		v.Xor3(dst, spare, addend)
		return
	}
	v.op("VPCLMULQDQ", second, by, src, src)
	if addend != nil {
		v.Xor(spare, addend)
	}
	v.op(v.pick("VPXOR", "VPXORQ"), spare, src, dst)
}

func (v avx) Narrow(vecs ...Vec) {
	if v.size == 16 {
		return
	}
	for _, vec := range vecs {
		v.m.emit(v.pick("VEXTRACTI128", "VEXTRACTI32X4"), "$1", v.name("Y", vec), v.name("X", spare))
		v.XorLane(vec, spare)
	}
	if v.first() == 0 {
		v.op("VZEROUPPER")
	}
}

func (v avx) Set(size int, dst Vec, src Operand) {
	v.laneOp(map[int]string{4: "VMOVD", 8: "VMOVQ"}[size], src, dst)
}

func (v avx) Get(dst Reg, src Vec, word int) {
	if word == 0 {
		v.laneOp("VMOVQ", src, dst)
	} else {
		v.laneOp("VPEXTRQ", Imm(word), src, dst)
	}
}

// avx512 adds byte masks and GFNI.
type avx512 struct{ avx }

func (v avx512) Copy(dst, src Vec)              { v.op("VMOVDQA64", src, dst) }
func (v avx512) BroadcastWord(dst Vec, src Mem) { v.op("VPBROADCASTQ", src, dst) }
func (v avx512) Affine(dst, src, matrix Vec)    { v.op("VGF2P8AFFINEQB", Imm(0), matrix, src, dst) }
func (v avx512) ReleaseBorrowed()               { v.op("VZEROUPPER") }

func (v avx512) ShiftInWord(dst, src, before Vec) {
	lastWord := Imm(v.size/8 - 1)
	v.op("VALIGNQ", lastWord, before, src, dst)
}

func (v avx512) BroadcastHalves(dst Vec, src Reg) {
	v.m.emit("VPBROADCASTQ", x86Name(src), v.name("Y", dst))
	v.m.emit("VPMOVZXDQ", v.name("Y", dst), v.name("Z", dst))
}

func (v avx512) Lane() Vector { return avx512{v.avx.Lane().(avx)} }

func (v avx512) Narrow(vecs ...Vec) {
	if v.size == 16 {
		return
	}
	for _, vec := range vecs {
		v.m.emit("VEXTRACTI64X4", "$1", v.name("Z", vec), v.name("Y", spare))
		v.m.vectorOp("VPXORQ", "Y", v.first(), []Operand{spare, vec, vec})
	}
	v.avx.Narrow(vecs...)
}

func (v avx512) SetMask(count, scratch Reg) {
	v.m.Move(scratch, Imm(-1))
	v.m.op("BZHIQ", count, scratch, scratch)
	v.m.emit("KMOVQ", x86Name(scratch), "K1")
}

func (v avx512) SetEndMask(count, scratch Reg) {
	v.SetMask(count, scratch)
	v.m.emit("KNOTQ", "K1", "K1")
}

func (v avx512) LoadMasked(dst Vec, src Mem) {
	v.m.emit("VMOVDQU8.Z", x86Name(src), "K1", v.name(v.prefix(), dst))
}

func (v avx512) StoreMasked(dst Mem, src Vec) {
	v.m.emit("VMOVDQU8", v.name(v.prefix(), src), "K1", x86Name(dst))
}
