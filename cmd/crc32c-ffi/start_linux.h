// Go's runtime opens /dev/null on a closed standard descriptor, before any Go code can tell.
// Closed input would then have a CRC, and closed output would lose the lines with no error.
// So scripts/build-command.sh enters at crc32c_ffi_start, which gets there first, and fills
// descriptors 0 and 1 with something that cannot be used. That is a symbolic link itself, which
// cannot be opened again as /dev/stdin either. Without /proc there is no such way round, and
// it is /dev/null: for descriptor 0 only for writing, and for 1 only for reading.

// clang-format off
#define F_GETFD 1
#define EBADF 9
#define AT_FDCWD -100
#define O_WRONLY 1 // and O_RDONLY is 0
#define O_PATH 0x200000

DATA link<>(SB)/11, $"/proc/self\x00"
GLOBL link<>(SB), RODATA, $11
DATA null<>(SB)/10, $"/dev/null\x00"
GLOBL null<>(SB), RODATA, $10
