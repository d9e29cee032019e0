/* What the kernels in C use of a machine, beyond plain C. Each has a file in machines/, which says when it
 * applies, and defines crc32c_ffi_ask_processor() to return the FEATURE_ bits of what can run.
 *
 * With a crc32 instruction it defines HAS_INSTRUCTION, HAS_IEEE_INSTRUCTION if that knows CRC-32 too, and:
 *
 *   crc32c_ffi_feed(state, word, size, ieee)   the register after 1 or 4 bytes, or those of a size_t
 *
 * With a carry-less multiplier it defines HAS_LANES, and:
 *
 *   crc32c_ffi_lane                     a number of 128 bits
 *   crc32c_ffi_fold(lane, by, addend)   low times low, plus high times high, plus addend
 *   crc32c_ffi_times(lane, by)          low times low, where the high word of by is 0
 *   LANES_TARGET                        which lets a function use those, whatever the compiler's flags are
 *
 * For GCC and Clang this file adds the following. With MSVC the machine's file does:
 *
 *   crc32c_ffi_lane_of(word)            a lane whose high word is 0
 *   crc32c_ffi_low_word(lane)
 *   crc32c_ffi_swap_words(lane)
 *   crc32c_ffi_reverse_lane(lane)       with its bytes in the other order
 *   crc32c_ffi_add(a, b)                their XOR
 *   LOAD_LANE(at), STORE_LANE(at, lane)
 *
 * GCC for s390x inlines no other function into one that has LANES_TARGET, so what it
 * compiles there uses nothing of words.h but macros. */

#ifndef CRC32C_FFI_MACHINE_H
#define CRC32C_FFI_MACHINE_H

#include "words.h"

/* The versions that are asked for are cautious: an older compiler gets plain C. */
#ifdef __clang__
#define COMPILER_FROM(gcc, clang) (__clang_major__ >= (clang))
#elif defined(__GNUC__)
#define COMPILER_FROM(gcc, clang) (__GNUC__ >= (gcc))
#else
#define COMPILER_FROM(gcc, clang) 0
#endif

/* GCC's only sign of -msoft-float and -mgeneral-regs-only is that it gives up IEEE 754, as it does for fast math. */
#if defined(__GCC_IEC_559) && __GCC_IEC_559 == 0 && !__FINITE_MATH_ONLY__ &&                                 \
    !defined(__NO_SIGNED_ZEROS__) && !defined(__RECIPROCAL_MATH__)
#define NO_FLOATING_POINT
#endif

#define GNU_VECTOR __attribute__((__vector_size__(16))) uint64_t
#define LANE_FUNCTION LANES_TARGET INLINE
#define FOLD_FUNCTION LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_fold(crc32c_ffi_lane lane, crc32c_ffi_lane by, crc32c_ffi_lane addend)
#define TIMES_FUNCTION LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_times(crc32c_ffi_lane lane, crc32c_ffi_lane by)
#define FEED_FUNCTION INLINE size_t crc32c_ffi_feed(size_t state, size_t word, int size, UNUSED bool ieee)

/* Firmware and operating systems may not have saved the vector registers, so these turn them on only
 * in hosted programs. */
#if defined(IN_C) && !defined(CRC32C_FFI_NO_ASSEMBLY)
#include "machines/arm.h"
#include "machines/arm64.h"
#include "machines/power.h"
#include "machines/riscv64.h"
#include "machines/s390x.h"
#include "machines/x86.h"
#endif

/* Those that the kernels are compiled for. */
#if defined(HAS_INSTRUCTION) && defined(HAS_LANES)
#define FEATURES_IN_C (FEATURE_CRC | FEATURE_CLMUL)
#elif defined(HAS_INSTRUCTION)
#define FEATURES_IN_C FEATURE_CRC
#elif defined(HAS_LANES)
#define FEATURES_IN_C FEATURE_CLMUL
#else
#define FEATURES_IN_C 0
#endif

#ifndef LANE_ALIGNMENT
#define LANE_ALIGNMENT 1
#endif
#ifndef LANES_BIG_ENDIAN
#define LANES_BIG_ENDIAN 0
#endif

#if defined(HAS_LANES) && defined(GNU_C)
#define crc32c_ffi_add(a, b) ((a) ^ (b))
#define LOAD_LANE(at) __extension__({ crc32c_ffi_lane lane_; COPY(&lane_, ALIGNED_AT(at, LANE_ALIGNMENT), sizeof lane_); lane_; })
#define STORE_LANE(at, lane) COPY(ALIGNED_AT(at, LANE_ALIGNMENT), &(lane), sizeof(lane))

LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_lane_of(uint64_t word) {
    crc32c_ffi_lane lane = {0, 0};
    lane[LANES_BIG_ENDIAN] = word;
    return lane;
}

LANE_FUNCTION uint64_t crc32c_ffi_low_word(crc32c_ffi_lane lane) { return lane[LANES_BIG_ENDIAN]; }

LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_swap_words(crc32c_ffi_lane lane) {
    const crc32c_ffi_lane swapped = {lane[1], lane[0]};
    return swapped;
}

#ifndef HAS_OWN_REVERSE
#define BACKWARDS 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_reverse_lane(crc32c_ffi_lane lane) {
    typedef uint8_t bytes __attribute__((__vector_size__(16)));
    bytes each;
    COPY(&each, &lane, sizeof lane); /* under -faltivec-src-compat, a cast means something else */
#ifdef __clang__
    each = __builtin_shufflevector(each, each, BACKWARDS);
#else
    const bytes order = {BACKWARDS};
    each = __builtin_shuffle(each, order);
#endif
    COPY(&lane, &each, sizeof lane);
    return lane;
}
#endif
#endif

#ifdef HAS_LANES
/* Functions that use lanes: one that plain C calls, and one that is passed to another. */
#ifdef GNU_C /* ThreadSanitizer would take the loads of the multipliers for a race */
#define LANES_ENTRY LANES_TARGET NOINLINE ALIGNS_STACK __attribute__((__no_sanitize_thread__))
#define LANES_PASSED LANES_TARGET PASSED __attribute__((__no_sanitize_thread__))
#else
#define LANES_ENTRY NOINLINE
#define LANES_PASSED PASSED
#endif

/* Bytes lie the most significant first if msb, and else last. */
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_load_lane(const uint8_t *at, bool msb) {
    const crc32c_ffi_lane lane = LOAD_LANE(at);
    return msb == LANES_BIG_ENDIAN ? lane : crc32c_ffi_reverse_lane(lane);
}

LANE_FUNCTION void crc32c_ffi_store_lane(uint8_t *at, bool msb, crc32c_ffi_lane lane) {
    lane = msb == LANES_BIG_ENDIAN ? lane : crc32c_ffi_reverse_lane(lane);
    STORE_LANE(at, lane);
}

/* A number of 4 or 8 bytes in the tables. Another thread may be storing the same bytes there
 * again, which no plain load can be harmed by. */
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_factor(const void *tables, size_t offset, int size) {
    uint64_t word = 0;
    COPY(&word, ALIGNED_AT((const uint8_t *)tables + offset, 4), (size_t)size);
#if LANES_BIG_ENDIAN
    word = __builtin_bswap64(word);
#endif
    return crc32c_ffi_lane_of(word);
}
#endif

#endif
