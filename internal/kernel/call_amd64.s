//go:build !purego

#include "textflag.h"

// From Go's calling convention to C's. A routine uses at most 64 bytes below the
// stack pointer, which Go's margin for NOSPLIT functions covers.

// func call(entry, a, b, c, d, e, f uintptr) uint32
TEXT ·call(SB), NOSPLIT|NOFRAME, $0-60
	MOVQ entry+0(FP), AX
	MOVQ a+8(FP), DI
	MOVQ b+16(FP), SI
	MOVQ c+24(FP), DX
	MOVQ d+32(FP), CX
	MOVQ e+40(FP), R8
	MOVQ f+48(FP), R9
	CALL AX
	MOVL AX, ret+56(FP)
	RET

// func callUpdate(entry uintptr, crc uint32, size int, data *byte, t *tables.Tables) uint32
TEXT ·callUpdate(SB), NOSPLIT|NOFRAME, $0-44
	MOVQ entry+0(FP), AX
	MOVL crc+8(FP), DI
	MOVQ size+16(FP), SI
	MOVQ data+24(FP), DX
	MOVQ t+32(FP), CX
	CALL AX
	MOVL AX, ret+40(FP)
	RET
