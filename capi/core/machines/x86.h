/* x86, where the assembly does not serve: PCLMULQDQ. */

#if defined(_KERNEL_MODE) || defined(__arm64ec__) || defined(_M_ARM64EC)
#elif defined(MSVC) && defined(_M_X64)
/* Not _M_IX86: xz found that MSVC 2015 to 2022 miscompile such code there, into wrong CRCs. */
#define ON_X86
#elif !COMPILER_FROM(5, 8) || !defined(HAS_SHARED_LIBRARIES) || !__STDC_HOSTED__
#elif defined(__x86_64__) && defined(__SSE2__)
#define ON_X86
#elif defined(__i386__) && !defined(_SOFT_FLOAT) &&                                                          \
    defined(__GCC_HAVE_SYNC_COMPARE_AND_SWAP_8) /* and so cpuid */
#define ON_X86
#endif

#if defined(ON_X86) && defined(MSVC)

#include <intrin.h>

#define CPUID __cpuid

#define HAS_LANES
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

#elif defined(ON_X86)

#define CPUID(r, leaf) __asm__("cpuid" : "=a"(r[0]), "=b"(r[1]), "=c"(r[2]), "=d"(r[3]) : "a"(leaf), "c"(0))

#define HAS_LANES
#define LANES_TARGET __attribute__((__target__("pclmul,ssse3")))
typedef GNU_VECTOR crc32c_ffi_lane;
FOLD_FUNCTION {
    typedef long long words __attribute__((__vector_size__(16)));
    return (crc32c_ffi_lane)__builtin_ia32_pclmulqdq128((words)lane, (words)by, 0x00) ^ addend ^
           (crc32c_ffi_lane)__builtin_ia32_pclmulqdq128((words)lane, (words)by, 0x11);
}

#endif

#ifdef ON_X86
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
