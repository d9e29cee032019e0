/* The algebra by multiplier, in C. internal/kernel/gen/power.go has the method, and reduce.go the
 * reduction. Every number here is reflected, and a CRC's word has so many bytes. */

#ifndef CRC32C_FFI_POWERS_H
#define CRC32C_FFI_POWERS_H

#include "machine.h"

#ifdef HAS_LANES

/* The remainder of a lane that has 64 bits more than a CRC, by Barrett's method. */
LANE_FUNCTION uint64_t crc32c_ffi_reduce(crc32c_ffi_lane lane, const void *tables, int word) {
    const crc32c_ffi_lane quotient = crc32c_ffi_times(lane, crc32c_ffi_factor(tables, TABLES_RECIPROCAL, 8));
    lane = crc32c_ffi_add(lane, crc32c_ffi_times(quotient, crc32c_ffi_factor(tables, TABLES_DIVISOR, 8)));
    const uint64_t remainder = crc32c_ffi_low_word(crc32c_ffi_swap_words(lane));
    if (word == 4) {
        return remainder;
    }
    /* At the full width, the polynomial's last term does not fit the divisor. */
    const uint64_t last_term = crc32c_ffi_low_word(crc32c_ffi_factor(tables, TABLES_POLY, 8)) >> 63;
    return remainder ^ (crc32c_ffi_low_word(quotient) & (0 - last_term));
}

/* The entry for one byte of a size, in that byte's row of powers. */
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_entry(uint64_t size, int row, const void *tables, int word) {
    const size_t first_row = word == 4 ? TABLES_CLMUL_POWERS_32 : TABLES_CLMUL_POWERS_64;
    const size_t rows = word == 4 ? TABLES_POWERS_32 : TABLES_POWERS_64;
    const size_t index = (size_t)row * 256 + (uint8_t)(size >> 8 * row);
    return crc32c_ffi_factor(tables, (row ? rows : first_row) + index * (size_t)word, word);
}

/* A multiplication takes 64 bits, so a product of three entries of 32 bits is reduced first. */
LANE_FUNCTION uint64_t crc32c_ffi_power_in_4(uint64_t size, const void *tables) {
    crc32c_ffi_lane product = crc32c_ffi_entry(size, 0, tables, 4);
    product = crc32c_ffi_times(product, crc32c_ffi_entry(size, 1, tables, 4));
    product = crc32c_ffi_times(product, crc32c_ffi_entry(size, 2, tables, 4));
    const uint64_t reduced = crc32c_ffi_reduce(product, tables, 4);
    return crc32c_ffi_low_word(
        crc32c_ffi_times(crc32c_ffi_lane_of(reduced), crc32c_ffi_entry(size, 3, tables, 4)));
}

LANE_FUNCTION uint64_t crc32c_ffi_power_in_8(uint64_t size, const void *tables) {
    uint64_t power = crc32c_ffi_low_word(crc32c_ffi_entry(size, 0, tables, 8));
    for (int row = 1; row < 8; row++) {
        const crc32c_ffi_lane entry = crc32c_ffi_entry(size, row, tables, 8);
        power = crc32c_ffi_reduce(crc32c_ffi_times(crc32c_ffi_lane_of(power), entry), tables, 8);
    }
    return power;
}

/* What the generated routines call: x^(8 size) for a size that fits a word, and a register times that. */
#define DEFINE_POWERS(bits, word)                                                                            \
    LANES_ENTRY static uint64_t crc32c_ffi_power##bits(uint64_t size, size_t tables) {                       \
        return crc32c_ffi_power_in_##word(size, AT(tables));                                                 \
    }                                                                                                        \
    LANES_ENTRY static uint64_t crc32c_ffi_times_power##bits(uint64_t state, uint64_t power, size_t tables) { \
        const crc32c_ffi_lane product = crc32c_ffi_times(crc32c_ffi_lane_of(state), crc32c_ffi_lane_of(power)); \
        return crc32c_ffi_reduce(product, AT(tables), word);                                                 \
    }

#else
#define DEFINE_POWERS(bits, word)
#endif

#endif
