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

INLINE bool crc32c_ffi_can_multiply(void) { return true; }

#endif
