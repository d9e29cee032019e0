/* 32-bit Arm on Linux: vmull.p64, which ARMv8 may have. Clang cannot turn NEON on for one function. */

#if defined(__ARMEL__) && __ARM_ARCH >= 7 && __ARM_ARCH_PROFILE == 'A' && defined(__ARM_FP) &&               \
    defined(__linux__) && defined(HAS_AUXV) && __STDC_HOSTED__ && COMPILER_FROM(12, 14) &&                   \
    (defined(__ARM_NEON) || !(defined(__clang__) || defined(NO_FLOATING_POINT)))

#include <errno.h>
#include <sys/auxv.h>

#define HAS_LANES
#ifdef __clang__
#define LANES_TARGET __attribute__((__target__("armv8-a,neon,aes")))
#define WITH_PMULL ".fpu crypto-neon-fp-armv8\n" /* Clang does not tell an assembler other than its own */
#else
#define LANES_TARGET __attribute__((__target__("fpu=crypto-neon-fp-armv8")))
#define WITH_PMULL
#endif
typedef GNU_VECTOR crc32c_ffi_lane;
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

#endif
