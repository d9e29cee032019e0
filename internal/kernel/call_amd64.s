//go:build !purego

#include "funcdata.h"
#include "textflag.h"

// From Go's calling convention to C's. The frame of call is the routine's slots.
// If a routine faults, the runtime scans that frame, and must be told that it has no pointers.

// func call(entry, a, b, c, d, e, f uintptr) uint64
TEXT ·call(SB), NOSPLIT, $48-64
	NO_LOCAL_POINTERS
	MOVQ entry+0(FP), AX
	MOVQ a+8(FP), DI
	MOVQ b+16(FP), SI
	MOVQ c+24(FP), DX
	MOVQ d+32(FP), CX
	MOVQ e+40(FP), R8
	MOVQ f+48(FP), R9
	CALL AX
	MOVQ AX, ret+56(FP)
	RET

// func callUpdate(entry uintptr, crc uint64, size int, data *byte, t *tables.Common) uint64
TEXT ·callUpdate(SB), NOSPLIT|NOFRAME, $0-48
	MOVQ entry+0(FP), AX
	MOVQ crc+8(FP), DI
	MOVQ size+16(FP), SI
	MOVQ data+24(FP), DX
	MOVQ t+32(FP), CX
	CALL AX
	MOVQ AX, ret+40(FP)
	RET
