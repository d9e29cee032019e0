/* 64-bit RISC-V: clmul of Zbc, if the compiler targets that, or if Linux reports it and Zbb. */

#if defined(__riscv) && __riscv_xlen == 64 && __BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__ &&                   \
    (defined(__riscv_zbc) || (defined(__linux__) && __STDC_HOSTED__)) && COMPILER_FROM(10, 14)

#define HAS_LANES
#define LANES_TARGET
#define LANE_ALIGNMENT 8 /* Linux may emulate any other load, a hundred times as slowly */
typedef GNU_VECTOR crc32c_ffi_lane;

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

TIMES_FUNCTION {
    uint64_t low, high;
    CLMUL(low, lane[0], by[0]);
    CLMULH(high, lane[0], by[0]);
    const crc32c_ffi_lane product = {low, high};
    return product;
}

#define HAS_OWN_REVERSE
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
INLINE unsigned crc32c_ffi_ask_processor(void) {
#ifdef __riscv_zbc
    return FEATURE_CLMUL;
#else
    const uint64_t extensions = 4, zbb_and_zbc = 1 << 4 | 1 << 7;
    uint64_t key_and_value[2] = {extensions, 0};
    __asm__ volatile("mv a0, %0\n li a1, 1\n li a2, 0\n li a3, 0\n li a4, 0\n li a7, 258\n ecall"
                     :
                     : "r"(key_and_value)
                     : "a0", "a1", "a2", "a3", "a4", "a7", "memory");
    return (key_and_value[1] & zbb_and_zbc) == zbb_and_zbc ? FEATURE_CLMUL : 0;
#endif
}

#endif
