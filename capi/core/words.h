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
#else
#define ALIGNED_AT(address, size) AT(address)
#endif

#ifdef GNU_C
#define NOINLINE UNUSED __attribute__((__noinline__))
#elif defined(MSVC)
#define NOINLINE __declspec(noinline)
#else
#define NOINLINE
#endif
#if defined(GNU_C) && defined(__OPTIMIZE__) /* without which each copy would keep all its branches */
#define INLINE UNUSED __attribute__((__always_inline__)) static inline
#elif defined(MSVC)
#define INLINE static __forceinline
#else
#define INLINE UNUSED static inline
#endif
/* For a function that is passed to another. Under some flags, GCC fails on always_inline there. */
#define PASSED UNUSED static inline

/* Swaps neighbouring groups of so many bits. */
INLINE uint64_t crc32c_ffi_exchange(uint64_t value, int bits) {
    const uint64_t lower = UINT64_MAX / ((UINT64_C(1) << bits) + 1);
    return (value & lower) << bits | (value >> bits & lower);
}

INLINE uint64_t crc32c_ffi_swap(uint64_t value, int size) {
#ifdef GNU_C
    if (size > 1) {
        return size == 4 ? __builtin_bswap32((uint32_t)value) : __builtin_bswap64(value);
    }
#endif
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
    const unsigned char *bytes = (const unsigned char *)at;
    uint64_t value = *bytes;
#if defined(__arm__) && !defined(__ARM_FEATURE_UNALIGNED) &&                                                 \
    !defined(__ARMEB__) /* where COPY is a call after all */
    if (size == 4 && (uintptr_t)at % 4 != 0) {
        return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
    }
    at = size == 4 ? ALIGNED_AT(at, 4) : at;
#endif
    if (size == 4) {
        uint32_t half;
        COPY(&half, at, sizeof half);
        value = half;
    } else if (size == 8) {
        COPY(&value, at, sizeof value);
    }
    return swapped ? crc32c_ffi_swap(value, size) : value;
}

INLINE void crc32c_ffi_store(void *at, int size, bool swapped, uint64_t value) {
    value = swapped ? crc32c_ffi_swap(value, size) : value;
    uint32_t half = (uint32_t)value;
    if (size == 4) {
        COPY(at, &half, sizeof half);
    } else if (size == 8) {
        COPY(at, &value, sizeof value);
    } else {
        *(unsigned char *)at = (unsigned char)value;
    }
}

/* The same for the 4 or 8 bytes of a number in a model's tables: see PEEK. */
INLINE uint64_t crc32c_ffi_peek(const void *at, int size) {
#if SIZE_MAX > UINT32_MAX
    if (size == 8) {
        uint64_t value = PEEK(uint64_t, at);
        return LITTLE ? crc32c_ffi_swap(value, 8) : value;
    }
#endif
    uint64_t low = PEEK(uint32_t, at), high = size == 8 ? PEEK(uint32_t, (const uint32_t *)at + 1) : 0;
    return LITTLE ? crc32c_ffi_swap(low, 4) | crc32c_ffi_swap(high, 4) << 32 : low | high << 32;
}

INLINE void crc32c_ffi_poke(void *at, int size, uint64_t value) {
    for (int half = 0; half < size / 4; half++, value >>= 32) {
        POKE(uint32_t, (uint32_t *)at + half, LITTLE ? crc32c_ffi_swap(value, 4) : value);
    }
}

/* The generated slice8, with which lags and lanes finish. It advances a CRC register. */
typedef uint64_t crc32c_ffi_slices(uint64_t state, size_t size, const uint8_t *data, const void *tables);

/* A block is the most that one XOR takes. Lags count bytes where a block may lie anywhere, and
 * blocks where that is slow or forbidden, which then are all aligned. */
#if defined(GNU_C) && (defined(__SSE2__) || (defined(__ARM_NEON) && defined(__ARM_FEATURE_UNALIGNED)) ||     \
                       defined(__wasm_simd128__) || defined(__POWER8_VECTOR__) || defined(__VX__))
typedef uint32_t crc32c_ffi_block __attribute__((__vector_size__(16)));
#define LAG_UNIT 1
#elif defined(__wasm__)
typedef uint64_t crc32c_ffi_block;
#define LAG_UNIT 1
#elif defined(__i386__) || defined(__x86_64__) || defined(_M_IX86) || defined(_M_X64) ||                     \
    defined(_M_ARM64) || defined(__s390__)
typedef size_t crc32c_ffi_block;
#define LAG_UNIT 1
#else
typedef size_t crc32c_ffi_block;
#define LAG_UNIT sizeof(size_t)
#endif

/* With more lags than this, slice8 takes fewer instructions. bench/counted.py counts them. */
#if defined(__i386__) || defined(__x86_64__) || defined(__wasm__) || defined(__ARM_NEON) || defined(_MSC_VER)
#define PAYING_LAGS MOST_LAGS
#elif defined(__arm__) && defined(__ARM_FEATURE_UNALIGNED)
#define PAYING_LAGS 2
#else
#define PAYING_LAGS 8
#endif

INLINE crc32c_ffi_block crc32c_ffi_load_block(const void *at) {
    crc32c_ffi_block block;
    COPY(&block, ALIGNED_AT(at, LAG_UNIT), sizeof block);
    return block;
}

INLINE void crc32c_ffi_store_block(void *at, crc32c_ffi_block block) {
    COPY(ALIGNED_AT(at, LAG_UNIT), &block, sizeof block);
}

#endif
