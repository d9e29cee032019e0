//go:build !purego

#include "funcdata.h"
#include "textflag.h"

// From Go's calling convention to C's. The assembler gives each function a frame, for the return address.
// If a routine faults, the runtime scans that frame, which has no pointers.

// func call(entry, a, b, c, d, e, f uintptr) uint64
TEXT ·call(SB), NOSPLIT, $0-64
	NO_LOCAL_POINTERS
	MOVD entry+0(FP), R6
	MOVD a+8(FP), R0
	MOVD b+16(FP), R1
	MOVD c+24(FP), R2
	MOVD d+32(FP), R3
	MOVD e+40(FP), R4
	MOVD f+48(FP), R5
	CALL (R6)
	MOVD R0, ret+56(FP)
	RET

// func callUpdate(entry uintptr, crc uint64, size int, data *byte, t *tables.Common) uint64
TEXT ·callUpdate(SB), NOSPLIT, $0-48
	NO_LOCAL_POINTERS
	MOVD  entry+0(FP), R6
	MOVD  crc+8(FP), R0
	MOVD  size+16(FP), R1
	MOVD  data+24(FP), R2
	MOVD  t+32(FP), R3
	CALL  (R6)
	MOVD  R0, ret+40(FP)
	RET
