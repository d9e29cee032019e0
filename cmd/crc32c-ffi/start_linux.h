// Go's runtime opens /dev/null on a closed standard descriptor, before any Go code can tell.
// Closed input would then have a CRC, and closed output would lose the lines with no error.
// So scripts/build-command.sh enters at crc32c_ffi_start, which gets there first. It opens
// descriptor 0 only for writing and 1 only for reading, so that using either still fails.

// clang-format off
#define F_GETFD 1
#define EBADF 9
#define AT_FDCWD -100
#define O_WRONLY 1 // and O_RDONLY is 0

DATA null<>(SB)/10, $"/dev/null\x00"
GLOBL null<>(SB), RODATA, $10
