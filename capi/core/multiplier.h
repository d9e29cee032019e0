/* The carry-less multiplier of each machine that has one but no assembly here. Where there is one,
 * this defines HAS_LANES, and what lanes.h needs:
 *
 *   crc32c_ffi_lane                        a number of 128 bits
 *   crc32c_ffi_lane_of(word)               one whose high word is 0
 *   crc32c_ffi_swap_words(lane)
 *   crc32c_ffi_reverse_lane(lane)          with its bytes in the other order
 *   crc32c_ffi_load_lane(at, msb)          from bytes: the most significant first if msb, and else last
 *   crc32c_ffi_store_lane(at, msb, lane)   the reverse
 *   crc32c_ffi_add(a, b)                   their XOR
 *   crc32c_ffi_fold(lane, by, addend)      low times low, plus high times high, plus addend
 *   crc32c_ffi_can_multiply()              whether the processor can run those
 *
 * LANES_TARGET lets a function use the instructions, whatever the compiler's flags are. With GCC and
 * Clang a machine needs only that and the last two. GCC for s390x inlines no other function into
 * one that has it, so those use nothing of words.h but macros. */

#ifndef CRC32C_FFI_MULTIPLIER_H
#define CRC32C_FFI_MULTIPLIER_H

#include "words.h"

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

/* Firmware and operating systems may not have saved the vector registers, so only hosted programs
 * have them turned on. The compilers' versions are cautious: an older one gets lags. */
#if !defined(IN_C) || defined(CRC32C_FFI_NO_ASSEMBLY)
#elif defined(_MSC_VER) && !defined(GNU_C)
#if defined(_KERNEL_MODE)
/* Not _M_IX86: xz found that MSVC 2015 to 2022 miscompile such code there, into wrong CRCs. */
#elif defined(_M_X64) && !defined(_M_ARM64EC)
#define LANES_MSVC_X86
#elif defined(_M_ARM64)
#define LANES_MSVC_ARM64
#endif
#elif ((defined(__i386__) && !defined(_SOFT_FLOAT)) || (defined(__x86_64__) && defined(__SSE2__))) &&        \
    !defined(__arm64ec__) && defined(HAS_SHARED_LIBRARIES) && __STDC_HOSTED__ &&                             \
    defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_8) /* and so has cpuid */ && COMPILER_FROM(5, 8)
#define LANES_X86
#elif defined(__powerpc64__) && defined(__LITTLE_ENDIAN__) && defined(__POWER8_VECTOR__) &&                  \
    defined(__CRYPTO__) && COMPILER_FROM(8, 8)
#define LANES_POWER
#elif defined(__s390x__) && defined(HAS_AUXV) && __STDC_HOSTED__ && COMPILER_FROM(12, 14) &&                 \
    (defined(__VX__) || __ARCH__ < 11) && !defined(NO_FLOATING_POINT)
#define LANES_S390
#elif defined(__riscv) && __riscv_xlen == 64 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&                 \
    (defined(__riscv_zbc) || (defined(__linux__) && __STDC_HOSTED__)) && COMPILER_FROM(10, 14)
#define LANES_RISCV
#elif defined(__ARMEL__) && __ARM_ARCH >= 7 && __ARM_ARCH_PROFILE == 'A' && defined(__ARM_FP) &&             \
    defined(__linux__) && defined(HAS_AUXV) && __STDC_HOSTED__ && COMPILER_FROM(12, 14)
#if defined(__ARM_NEON) ||                                                                                   \
    !(defined(__clang__) || defined(NO_FLOATING_POINT)) /* Clang cannot turn NEON on for one function */
#define LANES_ARM
#endif
#endif

#if defined(LANES_X86) || defined(LANES_POWER) || defined(LANES_S390) || defined(LANES_RISCV) ||             \
    defined(LANES_ARM)
#define LANES_GNU
typedef uint64_t crc32c_ffi_lane __attribute__((__vector_size__(16)));
#endif
#if defined(LANES_GNU) || defined(LANES_MSVC_X86) || defined(LANES_MSVC_ARM64)
#define HAS_LANES
#endif

#define LANE_FUNCTION LANES_TARGET INLINE
#define FOLD_FUNCTION LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_fold(crc32c_ffi_lane lane, crc32c_ffi_lane by, crc32c_ffi_lane addend)

#if defined(LANES_X86)

#define LANES_TARGET __attribute__((__target__("pclmul,ssse3")))
FOLD_FUNCTION {
    typedef long long words __attribute__((__vector_size__(16)));
    return (crc32c_ffi_lane)__builtin_ia32_pclmulqdq128((words)lane, (words)by, 0x00) ^ addend ^
           (crc32c_ffi_lane)__builtin_ia32_pclmulqdq128((words)lane, (words)by, 0x11);
}

#define LANES_ON_X86
#define CPUID(r, leaf) __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0))

#elif defined(LANES_POWER)

#define LANES_TARGET
FOLD_FUNCTION {
    __asm__("vpmsumd %0, %0, %1" : "+v"(lane) : "v"(by));
    return lane ^ addend;
}

INLINE bool crc32c_ffi_can_multiply(void) { return true; }

#elif defined(LANES_S390)

#include <sys/auxv.h>

#define LANES_BIG_ENDIAN true
#ifdef __VX__
#define LANES_TARGET
#elif defined(__clang__)
#define LANES_TARGET __attribute__((__target__("arch=z13,vector")))
__asm__(".machine z13"); /* Clang does not tell an assembler other than its own */
#else
#define LANES_TARGET __attribute__((__target__("arch=z13,vx,hard-float")))
#endif
FOLD_FUNCTION {
    __asm__("vgfmag %0, %0, %1, %2" : "+v"(lane) : "v"(by), "v"(addend));
    return lane;
}

INLINE bool crc32c_ffi_can_multiply(void) {
    const unsigned long has_vectors = 1 << 11;
    return getauxval(AT_HWCAP) & has_vectors;
}

#elif defined(LANES_ARM)

#include <errno.h>
#include <sys/auxv.h>

#ifdef __clang__
#define LANES_TARGET __attribute__((__target__("armv8-a,neon,aes")))
#define WITH_PMULL ".fpu crypto-neon-fp-armv8\n" /* Clang does not tell an assembler other than its own */
#else
#define LANES_TARGET __attribute__((__target__("fpu=crypto-neon-fp-armv8")))
#define WITH_PMULL
#endif
FOLD_FUNCTION {
    crc32c_ffi_lane low, high;
    __asm__(WITH_PMULL "vmull.p64 %q0, %e1, %e2" : "=w"(low) : "w"(lane), "w"(by));
    __asm__(WITH_PMULL "vmull.p64 %q0, %f1, %f2" : "=w"(high) : "w"(lane), "w"(by));
    return low ^ addend ^ high;
}

INLINE bool crc32c_ffi_can_multiply(void) {
    const unsigned long hwcap2 = 26, has_pmull = 1 << 1; /* glibc has AT_HWCAP2 only from 2.18 on */
    const int host_errno = errno;                        /* which is set if Linux is too old to say */
    const bool can = getauxval(hwcap2) & has_pmull;
    errno = host_errno;
    return can;
}

#elif defined(LANES_RISCV)

#define LANES_TARGET
#define LANE_ALIGNMENT 8 /* Linux may emulate any other load, a hundred times as slowly */

/* These are spelled by their numbers, which an assembler takes without a flag. */
#define CLMUL(result, a, b) __asm__(".insn r 0x33, 1, 5, %0, %1, %2" : "=r"(result) : "r"(a), "r"(b))
#define CLMULH(result, a, b) __asm__(".insn r 0x33, 3, 5, %0, %1, %2" : "=r"(result) : "r"(a), "r"(b))
#define REV8(word) __asm__(".insn i 0x13, 5, %0, %0, 0x6b8" : "+r"(word))

FOLD_FUNCTION {
    uint64_t lows[2], highs[2];
    CLMUL(lows[0], lane[0], by[0]);
    CLMUL(lows[1], lane[1], by[1]);
    CLMULH(highs[0], lane[0], by[0]);
    CLMULH(highs[1], lane[1], by[1]);
    const crc32c_ffi_lane product = {lows[0] ^ lows[1], highs[0] ^ highs[1]};
    return product ^ addend;
}

INLINE crc32c_ffi_lane crc32c_ffi_reverse_lane(crc32c_ffi_lane lane) {
    uint64_t low = lane[1], high = lane[0];
#ifdef __riscv_zbc /* and perhaps not Zbb, which has rev8 */
    low = crc32c_ffi_swap(low, 8), high = crc32c_ffi_swap(high, 8);
#else
    REV8(low);
    REV8(high);
#endif
    const crc32c_ffi_lane reversed = {low, high};
    return reversed;
}

/* It calls riscv_hwprobe, which Linux has from 6.4 on, and few C libraries. */
INLINE bool crc32c_ffi_can_multiply(void) {
#ifdef __riscv_zbc
    return true;
#else
    const uint64_t extensions = 4, zbb_and_zbc = 1 << 4 | 1 << 7;
    uint64_t key_and_value[2] = {extensions, 0};
    __asm__ volatile("mv a0, %0\n li a1, 1\n li a2, 0\n li a3, 0\n li a4, 0\n li a7, 258\n ecall"
                     :
                     : "r"(key_and_value)
                     : "a0", "a1", "a2", "a3", "a4", "a7", "memory");
    return (key_and_value[1] & zbb_and_zbc) == zbb_and_zbc;
#endif
}

#elif defined(LANES_MSVC_X86)

#include <intrin.h>

#define LANES_TARGET
typedef __m128i crc32c_ffi_lane;
#define crc32c_ffi_add _mm_xor_si128
#define crc32c_ffi_lane_of(word) _mm_set_epi32(0, 0, (int)((word) >> 32), (int)(word))
#define crc32c_ffi_swap_words(lane) _mm_shuffle_epi32(lane, 0x4e)
#define LOAD_LANE(at) _mm_loadu_si128((const __m128i *)(const void *)(at))
#define STORE_LANE(at, lane) _mm_storeu_si128((__m128i *)(void *)(at), lane)
#define crc32c_ffi_reverse_lane(lane) _mm_shuffle_epi8(lane, _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
FOLD_FUNCTION {
    return _mm_xor_si128(_mm_xor_si128(_mm_clmulepi64_si128(lane, by, 0x00), addend),
                         _mm_clmulepi64_si128(lane, by, 0x11));
}

#define LANES_ON_X86
#define CPUID __cpuid

#elif defined(LANES_MSVC_ARM64)

#include <arm_neon.h>

#define LANES_TARGET
typedef uint8x16_t crc32c_ffi_lane;
#define crc32c_ffi_add veorq_u8
#define crc32c_ffi_lane_of(word) vcombine_u8(vcreate_u8(word), vcreate_u8(0))
#define LOAD_LANE(at) vld1q_u8(at)
#define STORE_LANE(at, lane) vst1q_u8(at, lane)
#define crc32c_ffi_swap_words(lane) vextq_u8(lane, lane, 8)
#define crc32c_ffi_reverse_lane(lane) vrev64q_u8(crc32c_ffi_swap_words(lane))
/* MSVC gives vmull_p64 other parameters than Arm specifies, so this uses only the one for high words. */
#define TIMES_HIGH(a, b) vreinterpretq_u8_p128(vmull_high_p64(vreinterpretq_p64_u8(a), vreinterpretq_p64_u8(b)))
FOLD_FUNCTION {
    return veorq_u8(veorq_u8(TIMES_HIGH(lane, by), addend),
                    TIMES_HIGH(crc32c_ffi_swap_words(lane), crc32c_ffi_swap_words(by)));
}

__declspec(dllimport) int __stdcall IsProcessorFeaturePresent(unsigned long);

INLINE bool crc32c_ffi_can_multiply(void) {
    const unsigned long ask_crypto = 30;
    return IsProcessorFeaturePresent(ask_crypto) != 0;
}

#endif

#ifdef LANES_ON_X86
INLINE bool crc32c_ffi_can_multiply(void) {
    const int pclmulqdq_and_ssse3 = 1 << 1 | 1 << 9;
    int registers[4];
    CPUID(registers, 1);
    return (registers[2] & pclmulqdq_and_ssse3) == pclmulqdq_and_ssse3;
}

/* It asks only once, since a virtual machine takes microseconds over cpuid. */
UNUSED static inline bool crc32c_ffi_is_amd(void) {
    const int authentic_amd = 0x68747541;
    static SHARED(int) vendor;
    if (!ACQUIRE(vendor)) {
        int registers[4];
        CPUID(registers, 0);
        RELEASE(vendor, registers[1]);
    }
    return ACQUIRE(vendor) == authentic_amd;
}
#endif

#ifndef LANE_ALIGNMENT
#define LANE_ALIGNMENT 1
#endif
#ifndef LANES_BIG_ENDIAN
#define LANES_BIG_ENDIAN false
#endif

#ifdef LANES_GNU
#define crc32c_ffi_add(a, b) ((a) ^ (b))
#define LOAD_LANE(at) __extension__({ crc32c_ffi_lane lane_; COPY(&lane_, ALIGNED_AT(at, LANE_ALIGNMENT), sizeof lane_); lane_; })
#define STORE_LANE(at, lane) COPY(ALIGNED_AT(at, LANE_ALIGNMENT), &(lane), sizeof(lane))

LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_lane_of(uint64_t word) {
    crc32c_ffi_lane lane = {0, 0};
    lane[LANES_BIG_ENDIAN] = word;
    return lane;
}

LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_swap_words(crc32c_ffi_lane lane) {
    const crc32c_ffi_lane swapped = {lane[1], lane[0]};
    return swapped;
}

#ifndef LANES_RISCV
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
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_load_lane(const uint8_t *at, bool msb) {
    const crc32c_ffi_lane lane = LOAD_LANE(at);
    return msb == LANES_BIG_ENDIAN ? lane : crc32c_ffi_reverse_lane(lane);
}

LANE_FUNCTION void crc32c_ffi_store_lane(uint8_t *at, bool msb, crc32c_ffi_lane lane) {
    lane = msb == LANES_BIG_ENDIAN ? lane : crc32c_ffi_reverse_lane(lane);
    STORE_LANE(at, lane);
}
#endif

#endif
