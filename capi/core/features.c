/* Reads the processor's features, as roster.Features defines them. */

#include "dispatch.h"

#define HAS(word, bits) (((word) & (bits)) == (bits))

#if defined(__x86_64__)

#include <cpuid.h>

enum {
    VENDOR_LEAF = 0,
    BASIC_LEAF = 1,
    EXTENDED_LEAF = 7,
    HAS_VP2INTERSECT = 1 << 8, /* in its EDX; older compilers have no names for these */
    HAS_SERIALIZE = 1 << 14,
    SAVES_AVX = 1 << 1 | 1 << 2, /* XCR0: the register state that the system saves */
    SAVES_AVX512 = SAVES_AVX | 1 << 5 | 1 << 6 | 1 << 7
};

struct leaf {
    unsigned eax, ebx, ecx, edx;
};

static struct leaf read_leaf(unsigned number) {
    struct leaf leaf;
    __cpuid_count(number, 0, leaf.eax, leaf.ebx, leaf.ecx, leaf.edx);
    return leaf;
}

static unsigned read_features(void) {
    struct leaf vendor = read_leaf(VENDOR_LEAF), basic = read_leaf(BASIC_LEAF), extended = {0, 0, 0, 0};
    if (vendor.eax >= EXTENDED_LEAF) {
        extended = read_leaf(EXTENDED_LEAF);
    }
    unsigned saved = 0;
    if (HAS(basic.ecx, bit_OSXSAVE)) {
        __asm__ volatile("xgetbv" : "=a"(saved) : "c"(0) : "edx");
    }
#ifdef __APPLE__
    saved &= SAVES_AVX; /* it grants AVX-512 thread by thread, and before 12.2 a signal spoils the masks */
#endif

    bool amd = vendor.ebx == signature_AMD_ebx, avx = HAS(saved, SAVES_AVX) && HAS(basic.ecx, bit_AVX);
    bool avx2 = avx && HAS(extended.ebx, bit_AVX2 | bit_BMI2);
    bool avx512 = HAS(saved, SAVES_AVX512) &&
                  HAS(extended.ebx, bit_AVX512F | bit_AVX512VL | bit_AVX512BW | bit_AVX512DQ);
    return HAS(basic.ecx, bit_SSSE3 | bit_SSE4_1 | bit_SSE4_2) * FEATURE_CRC |
           HAS(basic.ecx, bit_PCLMUL) * FEATURE_CLMUL | avx512 * FEATURE_XOR3 | avx * FEATURE_AVX |
           avx2 * FEATURE_AVX2 | (avx2 && HAS(extended.ecx, bit_VPCLMULQDQ)) * FEATURE_VPCLMUL |
           (avx512 && HAS(extended.ecx, bit_GFNI)) * FEATURE_GFNI | amd * FEATURE_AMD |
           HAS(extended.ebx, bit_ADX) * FEATURE_ADX |
           (avx2 && extended.edx & (amd ? HAS_VP2INTERSECT : HAS_SERIALIZE)) * FEATURE_RECENT;
}

#elif defined(__linux__)

#include <sys/auxv.h>

static unsigned read_features(void) {
    enum { HAS_PMULL = 1 << 4, HAS_CRC32 = 1 << 7, HAS_CPUID = 1 << 11, HAS_SHA3 = 1 << 17 };
    enum { PART_SHIFT = 4, PART_MASK = 0xfff, NEOVERSE_N2 = 0xd49 }; /* Azure Cobalt 100 too */
    unsigned long capabilities = getauxval(AT_HWCAP), core = 0;
    if (HAS(capabilities, HAS_CPUID)) {
        __asm__ volatile("mrs %0, midr_el1" : "=r"(core));
    }
    return HAS(capabilities, HAS_CRC32) * FEATURE_CRC | HAS(capabilities, HAS_PMULL) * FEATURE_CLMUL |
           HAS(capabilities, HAS_SHA3) * FEATURE_XOR3 |
           ((core >> PART_SHIFT & PART_MASK) == NEOVERSE_N2) * FEATURE_N2;
}

#elif defined(__APPLE__)

#include <errno.h>

/* <sys/sysctl.h> does not compile in strict C. */
int sysctlbyname(const char *name, void *value, size_t *size, void *new_value, size_t new_size);

static bool system_has(const char *name) {
    int value = 0, host_errno = errno;
    size_t size = sizeof value;
    sysctlbyname(name, &value, &size, NULL, 0);
    errno = host_errno;
    return value;
}

/* Every one of Apple's has PMULL, but older systems have no name for it. */
static unsigned read_features(void) {
    return FEATURE_CLMUL | system_has("hw.optional.armv8_crc32") * FEATURE_CRC |
           system_has("hw.optional.armv8_2_sha3") * FEATURE_XOR3;
}

#elif defined(_WIN32)

#include <windows.h>

static unsigned read_features(void) {
    enum { ASK_CRYPTO = 30, ASK_CRC32 = 31, ASK_SHA3 = 64 };
    return !!IsProcessorFeaturePresent(ASK_CRC32) * FEATURE_CRC |
           !!IsProcessorFeaturePresent(ASK_CRYPTO) * FEATURE_CLMUL |
           !!IsProcessorFeaturePresent(ASK_SHA3) * FEATURE_XOR3;
}

#else
#error "crc32c-ffi cannot read an arm64 processor's features on this system"
#endif
