/* Reads the processor's features, as roster.Features defines them. */

#include "choice.h"

#define HAS(word, bits) (((word) & (bits)) == (bits))

#if defined(__x86_64__)

#include <cpuid.h>

enum {
    VENDOR_LEAF = 0,
    BASIC_LEAF = 1,
    EXTENDED_LEAF = 7,
    SAVES_AVX = 1 << 1 | 1 << 2, /* XCR0: the register state that the system saves */
    SAVES_AVX512 = SAVES_AVX | 1 << 5 | 1 << 6 | 1 << 7
};

struct leaf {
    unsigned eax, ebx, ecx, edx;
};

static struct leaf cpuid(unsigned number) {
    struct leaf leaf;
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
    return leaf;
}

unsigned crc32c_ffi_features(void) {
    struct leaf vendor = cpuid(VENDOR_LEAF), basic = cpuid(BASIC_LEAF), extended = {0};
    if (vendor.eax >= EXTENDED_LEAF) {
        extended = cpuid(EXTENDED_LEAF);
    }
    unsigned saved = 0;
    if (HAS(basic.ecx, bit_OSXSAVE)) {
        __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    }

    bool avx2 = HAS(saved, SAVES_AVX) && HAS(basic.ecx, bit_AVX) && HAS(extended.ebx, bit_AVX2);
    bool avx512 = HAS(saved, SAVES_AVX512) &&
                  HAS(extended.ebx, bit_AVX512F | bit_AVX512VL | bit_AVX512BW | bit_AVX512DQ | bit_BMI2);
    return HAS(basic.ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2) * FEATURE_CRC |
           HAS(basic.ecx, bit_PCLMUL) * FEATURE_CLMUL | avx2 * FEATURE_AVX2 |
           (avx2 && HAS(extended.ecx, bit_VPCLMULQDQ)) * FEATURE_VPCLMUL | avx512 * FEATURE_AVX512 |
           (avx512 && HAS(extended.ecx, bit_GFNI)) * FEATURE_GFNI |
           (vendor.ebx == signature_AMD_ebx) * FEATURE_AMD;
}

#elif defined(__aarch64__)

#include <sys/auxv.h>

unsigned crc32c_ffi_features(void) {
    unsigned long capabilities = getauxval(AT_HWCAP);
    return HAS(capabilities, HWCAP_CRC32) * FEATURE_CRC | HAS(capabilities, HWCAP_PMULL) * FEATURE_CLMUL;
}

#endif
