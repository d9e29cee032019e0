/* 32-bit Arm on Linux: the CRC32 instructions and vmull.p64, each of which ARMv8 may have. A program for
 * ARMv6 gets the first too, as that is what a Raspberry Pi's own system compiles for. */

#if defined(__ARMEL__) && defined(__linux__) && defined(HAS_AUXV) && __STDC_HOSTED__ &&                      \
    COMPILER_FROM(5, 8) && (!defined(__thumb__) || defined(__thumb2__))

#include <errno.h>
#include <sys/auxv.h>

INLINE unsigned crc32c_ffi_ask_processor(void) {
    const unsigned long hwcap2 = 26; /* glibc has AT_HWCAP2 only from 2.18 on */
    const unsigned long has_pmull = 1 << 1, has_crc32 = 1 << 4;
    const int host_errno = errno; /* which is set if Linux is too old to say */
    const unsigned long has = getauxval(hwcap2);
    errno = host_errno;
    return (has & has_crc32 ? FEATURE_CRC : 0) | (has & has_pmull ? FEATURE_CLMUL : 0);
}

/* The instruction is spelled by its number. To take it by name, an assembler must be told of ARMv8, and
 * would then mark the whole object as needing that. NUMBER turns a register's name into its number. */
#define NUMBER(name) ".Lcrc32c_ffi_" name
#define NUMBER_REGISTERS \
    ".irp n,0,1,2,3,4,5,6,7,8,9,10,11,12,14\n.set " NUMBER("r\\n") ",\\n\n.endr\n" \
    ".set " NUMBER("sl") ",10\n.set " NUMBER("fp") ",11\n.set " NUMBER("ip") ",12\n.set " NUMBER("lr") ",14\n"
#ifdef __thumb__
#define CRC32_CODE(castagnoli, whole) ".inst.w 0xfac0f080 | (" #castagnoli " << 20) | (" #whole " << 5) | (" NUMBER("%0") " << 8)"
#else
#define CRC32_CODE(castagnoli, whole) ".inst 0xe1000040 | (" #castagnoli " << 9) | (" #whole " << 22) | (" NUMBER("%0") " << 12)"
#endif
#define CRC32(castagnoli, whole) \
    __asm__(NUMBER_REGISTERS CRC32_CODE(castagnoli, whole) " | (" NUMBER("%1") " << 16) | " NUMBER("%2") : "=r"(state) : "r"(state), "r"(word))

#define HAS_INSTRUCTION
#define HAS_IEEE_INSTRUCTION
FEED_FUNCTION {
    if (ieee && size == 4) {
        CRC32(0, 1);
    } else if (ieee) {
        CRC32(0, 0);
    } else if (size == 4) {
        CRC32(1, 1);
    } else {
        CRC32(1, 0);
    }
    return state;
}

/* Clang cannot turn NEON on for one function. */
#if __ARM_ARCH >= 7 && __ARM_ARCH_PROFILE == 'A' && defined(__ARM_FP) && COMPILER_FROM(12, 14) &&            \
    (defined(__ARM_NEON) || !(defined(__clang__) || defined(NO_FLOATING_POINT)))

#define HAS_LANES
#ifdef __clang__
#define LANES_TARGET __attribute__((__target__("armv8-a,neon,aes")))
#define WITH_PMULL ".fpu crypto-neon-fp-armv8\n" /* Clang does not tell an assembler other than its own */
#else
#define LANES_TARGET __attribute__((__target__("fpu=crypto-neon-fp-armv8")))
#define WITH_PMULL
#endif
typedef GNU_VECTOR crc32c_ffi_lane;
TIMES_FUNCTION {
    crc32c_ffi_lane product;
    __asm__(WITH_PMULL "vmull.p64 %q0, %e1, %e2" : "=w"(product) : "w"(lane), "w"(by));
    return product;
}

FOLD_FUNCTION {
    crc32c_ffi_lane high;
    __asm__(WITH_PMULL "vmull.p64 %q0, %f1, %f2" : "=w"(high) : "w"(lane), "w"(by));
    return crc32c_ffi_times(lane, by) ^ addend ^ high;
}

#endif
#endif
