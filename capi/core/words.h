/* What the kernels in C have in place of instructions. Sizes are in bytes, and constant. */

#ifndef CRC32C_FFI_WORDS_H
#define CRC32C_FFI_WORDS_H

#include <string.h>

#include "dispatch.h"

#if SIZE_MAX != UINTPTR_MAX || (SIZE_MAX != UINT32_MAX && SIZE_MAX != UINT64_MAX)
#error "crc32c-ffi needs size_t and pointers to have 32 bits each, or 64"
#endif

#define AT(address) ((void *)(uintptr_t)(address))
#ifdef GNU_C
#define ALIGNED_AT(address, size) __builtin_assume_aligned(AT(address), size)
#define INLINE UNUSED __attribute__((__always_inline__)) static inline
#else
#define ALIGNED_AT(address, size) AT(address)
#define INLINE static inline
#endif

/* Swaps neighbouring groups of so many bits. */
INLINE uint64_t crc32c_ffi_exchange(uint64_t value, int bits) {
    const uint64_t lower = UINT64_MAX / ((UINT64_C(1) << bits) + 1);
    return (value & lower) << bits | (value >> bits & lower);
}

INLINE uint64_t crc32c_ffi_swap(uint64_t value, int size) {
    value = crc32c_ffi_exchange(crc32c_ffi_exchange(crc32c_ffi_exchange(value, 8), 16), 32);
    return value >> (64 - 8 * size);
}

INLINE uint64_t crc32c_ffi_reverse(uint64_t value, int size) {
    return crc32c_ffi_swap(crc32c_ffi_exchange(crc32c_ffi_exchange(crc32c_ffi_exchange(value, 1), 2), 4),
                           size);
}

INLINE bool crc32c_ffi_is_big_endian(void) {
    const uint32_t one = 1;
    return !*(const unsigned char *)&one;
}

/* Whether a number's bytes lie in memory the other way round than this machine has them. */
#define NATIVE false
#define LITTLE crc32c_ffi_is_big_endian()

INLINE uint64_t crc32c_ffi_load(const void *at, int size, bool swapped) {
    uint64_t value = *(const unsigned char *)at;
    if (size == 4) {
        uint32_t half;
        memcpy(&half, at, sizeof half);
        value = half;
    } else if (size == 8) {
        memcpy(&value, at, sizeof value);
    }
    return swapped ? crc32c_ffi_swap(value, size) : value;
}

INLINE void crc32c_ffi_store(void *at, int size, bool swapped, uint64_t value) {
    value = swapped ? crc32c_ffi_swap(value, size) : value;
    uint32_t half = (uint32_t)value;
    if (size == 4) {
        memcpy(at, &half, sizeof half);
    } else if (size == 8) {
        memcpy(at, &value, sizeof value);
    } else {
        *(unsigned char *)at = (unsigned char)value;
    }
}

#endif
