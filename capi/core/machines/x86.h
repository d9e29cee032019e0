/* x86, where the assembly does not serve: crc32 of SSE4.2, and PCLMULQDQ. */

#if defined(_KERNEL_MODE) || defined(__arm64ec__) || defined(_M_ARM64EC)
#elif defined(MSVC) && defined(_M_X64)
/* Not _M_IX86: xz found that MSVC 2015 to 2022 miscompile such code there, into wrong CRCs. */
#define ON_X86
#elif !COMPILER_FROM(5, 8) || !defined(HAS_SHARED_LIBRARIES) || !__STDC_HOSTED__
#elif defined(__x86_64__)
#define ON_X86
#elif defined(__i386__) && defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_8) /* and so cpuid */
#define ON_X86
#endif

#if defined(ON_X86) && defined(MSVC)

#include <intrin.h>

#define CPUID __cpuid

#define HAS_INSTRUCTION
FEED_FUNCTION {
    (void)ieee;
    if (size == 8) {
        return _mm_crc32_u64(state, word);
    }
    return size == 4 ? _mm_crc32_u32((uint32_t)state, (uint32_t)word)
                     : _mm_crc32_u8((uint32_t)state, (uint8_t)word);
}

#define HAS_LANES
#define LANES_TARGET
typedef __m128i crc32c_ffi_lane;
#define crc32c_ffi_add _mm_xor_si128
#define crc32c_ffi_lane_of(word) _mm_cvtsi64_si128((long long)(word))
#define crc32c_ffi_low_word(lane) ((uint64_t)_mm_cvtsi128_si64(lane))
#define crc32c_ffi_swap_words(lane) _mm_shuffle_epi32(lane, 0x4e)
#define LOAD_LANE(at) _mm_loadu_si128((const __m128i *)(const void *)(at))
#define STORE_LANE(at, lane) _mm_storeu_si128((__m128i *)(void *)(at), lane)
#define crc32c_ffi_reverse_lane(lane) _mm_shuffle_epi8(lane, _mm_set_epi8(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15))
FOLD_FUNCTION {
    return _mm_xor_si128(_mm_xor_si128(_mm_clmulepi64_si128(lane, by, 0x00), addend),
                         _mm_clmulepi64_si128(lane, by, 0x11));
}

TIMES_FUNCTION { return _mm_clmulepi64_si128(lane, by, 0x00); }

#elif defined(ON_X86)

#define CPUID(r, leaf) __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0))

/* As assembly it needs no flag, and no vector register. The braces spell it in both syntaxes. */
#define HAS_INSTRUCTION
FEED_FUNCTION {
    if (size == 1) {
        __asm__("crc32 {%1, %k0|%k0, %1}" : "+r"(state) : "q"((uint8_t)word));
    } else if (size == 4) {
        __asm__("crc32 {%k1, %k0|%k0, %k1}" : "+r"(state) : "r"(word));
    } else {
        __asm__("crc32 {%1, %0|%0, %1}" : "+r"(state) : "r"(word));
    }
    return state;
}

/* Every x86-64 has SSE2, so there only a flag can have turned it off. */
#if defined(__SSE2__) || (defined(__i386__) && !defined(_SOFT_FLOAT))
#define HAS_LANES
#define LANES_TARGET __attribute__((__target__("pclmul,ssse3")))
typedef GNU_VECTOR crc32c_ffi_lane;
typedef long long crc32c_ffi_words __attribute__((__vector_size__(16)));
#define PCLMULQDQ(a, b, which) (crc32c_ffi_lane)__builtin_ia32_pclmulqdq128((crc32c_ffi_words)(a), (crc32c_ffi_words)(b), which)
FOLD_FUNCTION { return PCLMULQDQ(lane, by, 0x00) ^ addend ^ PCLMULQDQ(lane, by, 0x11); }
TIMES_FUNCTION { return PCLMULQDQ(lane, by, 0x00); }
#endif

#endif

#ifdef ON_X86
INLINE unsigned crc32c_ffi_ask_processor(void) {
    const int pclmulqdq_and_ssse3 = 1 << 1 | 1 << 9, sse4_2 = 1 << 20;
    int registers[4];
    CPUID(registers, 1);
    const bool multiplies = (registers[2] & pclmulqdq_and_ssse3) == pclmulqdq_and_ssse3;
    return (registers[2] & sse4_2 ? FEATURE_CRC : 0) | (multiplies ? FEATURE_CLMUL : 0);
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
