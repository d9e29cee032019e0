#include "textflag.h"
#include "start_linux.h"

#define SYS_FCNTL 72
#define SYS_OPENAT 257
#define O_NOFOLLOW 0x20000

TEXT crc32c_ffi_start(SB), NOSPLIT|NOFRAME, $0
	MOVQ $0, BX

next:
	MOVQ BX, DI
	MOVQ $F_GETFD, SI
	MOVQ $SYS_FCNTL, AX
	SYSCALL
	CMPQ AX, $-EBADF
	JNE  open
	MOVQ $AT_FDCWD, DI
	LEAQ link<>(SB), SI
	MOVQ $(O_PATH|O_NOFOLLOW), DX
	MOVQ $SYS_OPENAT, AX
	SYSCALL
	CMPQ AX, BX
	JEQ  open
	LEAQ null<>(SB), SI
	MOVQ BX, DX
	XORQ $O_WRONLY, DX
	MOVQ $SYS_OPENAT, AX
	SYSCALL

open:
	INCQ BX
	CMPQ BX, $2
	JLT  next
	JMP  _rt0_amd64_linux(SB)
