/* On x86-64 the exported crc32c takes short input itself, since the jump to a kernel would take longer
 * than the checksum. internal/kernel/gen/ladder.go writes the code, and lift defines it as SHORTCUT_CODE. */

#ifndef CRC32C_FFI_SHORTCUT_H
#define CRC32C_FFI_SHORTCUT_H

#include "dispatch.h"

#ifdef SHORTCUT_CODE

/* The size from which input goes to the kernel. It is 0 before the first call, and for a kernel without crc32. */
static SHARED(size_t) crc32c_ffi_shortcut_below;
static const unsigned char crc32c_ffi_shortcuts[] = {SHORTCUT_BOUNDS}; /* by kernel */

#define HAS_SHORTCUT __attribute__((__noinline__)) /* a compiler cannot tell how long the code is */
#define OPEN_SHORTCUT() RELEASE(crc32c_ffi_shortcut_below, crc32c_ffi_shortcuts[crc32c_ffi_choose()])
#define TAKE_SHORTCUT(crc, size, data)                                                               \
    if (__builtin_expect(size < PEEK(size_t, &crc32c_ffi_shortcut_below), 1)) {                      \
        uint64_t state = ~crc;                                                                       \
        __asm__ volatile("mov {%k2, %%r8d|r8d, %k2}\n" SHORTCUT_CODE                                 \
                         : "+a"(state), "+d"(data) : "r"(size) : "rcx", "r8", "r9", "cc", "memory"); \
        return ~(uint32_t)state;                                                                     \
    }

#else
#define HAS_SHORTCUT
#define OPEN_SHORTCUT()
#define TAKE_SHORTCUT(crc, size, data)
#endif

#endif
