/* Little-endian POWER8 and later: vpmsumd. Every such processor has it, unless the flags say otherwise. */

#if defined(__powerpc64__) && defined(__LITTLE_ENDIAN__) && defined(__POWER8_VECTOR__) &&                    \
    defined(__CRYPTO__) && COMPILER_FROM(8, 8)

#define HAS_LANES
#define LANES_TARGET
typedef GNU_VECTOR crc32c_ffi_lane;
FOLD_FUNCTION {
    __asm__("vpmsumd %0, %0, %1" : "+v"(lane) : "v"(by));
    return lane ^ addend;
}

TIMES_FUNCTION {
    const crc32c_ffi_lane nothing = {0, 0};
    return crc32c_ffi_fold(lane, by, nothing);
}

INLINE unsigned crc32c_ffi_ask_processor(void) { return FEATURE_CLMUL; }

#endif
