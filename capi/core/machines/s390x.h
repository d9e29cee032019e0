/* s390x on Linux: vgfmag, from z13 on. That is architecture 11, for which only a flag turns vectors off. */

#if defined(__s390x__) && defined(HAS_AUXV) && __STDC_HOSTED__ && COMPILER_FROM(12, 14) &&                   \
    (defined(__VX__) || __ARCH__ < 11) && !defined(NO_FLOATING_POINT)

#include <sys/auxv.h>

#define HAS_LANES
#define LANES_BIG_ENDIAN 1
#ifdef __VX__
#define LANES_TARGET
#elif defined(__clang__)
#define LANES_TARGET __attribute__((__target__("arch=z13,vector")))
__asm__(".machine z13"); /* Clang does not tell an assembler other than its own */
#else
#define LANES_TARGET __attribute__((__target__("arch=z13,vx,hard-float")))
#endif
typedef GNU_VECTOR crc32c_ffi_lane;
FOLD_FUNCTION {
    __asm__("vgfmag %0, %0, %1, %2" : "+v"(lane) : "v"(by), "v"(addend));
    return lane;
}

TIMES_FUNCTION {
    const crc32c_ffi_lane nothing = {0, 0};
    return crc32c_ffi_fold(lane, by, nothing);
}

INLINE unsigned crc32c_ffi_ask_processor(void) {
    const unsigned long has_vectors = 1 << 11;
    return getauxval(AT_HWCAP) & has_vectors ? FEATURE_CLMUL : 0;
}

#endif
