#include "textflag.h"
#include "start_linux.h"

#define SYS_FCNTL 25
#define SYS_OPENAT 56
#define O_NOFOLLOW 0x8000

TEXT crc32c_ffi_start(SB), NOSPLIT|NOFRAME, $0
	MOVD $0, R9

next:
	MOVD R9, R0
	MOVD $F_GETFD, R1
	MOVD $SYS_FCNTL, R8
	SVC
	CMN  $EBADF, R0
	BNE  open
	MOVD $AT_FDCWD, R0
	MOVD $link<>(SB), R1
	MOVD $(O_PATH|O_NOFOLLOW), R2
	MOVD $SYS_OPENAT, R8
	SVC
	CMP  R9, R0
	BEQ  open
	MOVD $AT_FDCWD, R0
	MOVD $null<>(SB), R1
	EOR  $O_WRONLY, R9, R2
	MOVD $SYS_OPENAT, R8
	SVC

open:
	ADD $1, R9
	CMP $2, R9
	BLT next
	B   _rt0_arm64_linux(SB)
