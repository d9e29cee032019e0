/* The kernel lanes folds input in C, for any CRC. A lane is 16 bytes. Times a power of x, it can be
 * XORed into a later one without changing the CRC: see internal/kernel/gen/fold.go.
 *
 *     | a b c d | a b c d | a b c d | lane | lane | tail |
 *
 * Four lanes move forward side by side, 64 bytes at a time. They are joined into one, which moves on
 * a lane at a time. That one then stands for all the input so far, and slice8 takes it and the tail. */

#ifndef CRC32C_FFI_LANES_H
#define CRC32C_FFI_LANES_H

#include "lags.h"
#include "machine.h"

#if FEATURES_IN_C /* instruction.h copies in the same way */
typedef uint64_t crc32c_ffi_advance(uint64_t state, size_t size, size_t data, size_t tables);

/* A copy goes piece by piece, so that each is still in the cache when it is read again. */
INLINE uint64_t crc32c_ffi_copy_with(crc32c_ffi_advance *advance, uint64_t state, size_t size, size_t data,
                                     size_t copy, size_t tables) {
    const size_t usual = 8192;
    while (size) {
        const size_t piece = size < 2 * usual ? size : usual;
        memcpy(AT(copy), AT(data), piece);
        state = advance(state, piece, data, tables);
        size -= piece, data += piece, copy += piece;
    }
    return state;
}
#endif

#ifdef HAS_LANES

#define LANE 16

/* The multipliers that move a lane's first and second word. They lie at an offset in the tables.
 * Another thread may be storing the same bytes there again, which no plain load can be harmed by. */
LANE_FUNCTION crc32c_ffi_lane crc32c_ffi_multipliers(const void *tables, size_t offset, bool msb) {
    const crc32c_ffi_lane pair = crc32c_ffi_load_lane((const uint8_t *)tables + offset, false);
    return msb ? crc32c_ffi_swap_words(pair) : pair;
}

/* Folds four whole lanes or more, and the register before them, into one. */
LANE_FUNCTION void crc32c_ffi_fold_lanes(uint8_t *result, uint64_t state, const uint8_t *data,
                                         const uint8_t *end, const void *tables, bool msb) {
    crc32c_ffi_lane earlier = crc32c_ffi_lane_of(state);
    earlier = msb ? crc32c_ffi_reverse_lane(earlier) : earlier;
    crc32c_ffi_lane a = crc32c_ffi_add(crc32c_ffi_load_lane(data, msb), earlier);
    crc32c_ffi_lane b = crc32c_ffi_load_lane(data + LANE, msb);
    crc32c_ffi_lane c = crc32c_ffi_load_lane(data + 2 * LANE, msb);
    crc32c_ffi_lane d = crc32c_ffi_load_lane(data + 3 * LANE, msb);

    crc32c_ffi_lane by = crc32c_ffi_multipliers(tables, TABLES_FOLD_FOUR_LANES, msb);
    const uint8_t *const last = end - 4 * LANE;
    for (data += 4 * LANE; data <= last; data += 4 * LANE) {
        a = crc32c_ffi_fold(a, by, crc32c_ffi_load_lane(data, msb));
        b = crc32c_ffi_fold(b, by, crc32c_ffi_load_lane(data + LANE, msb));
        c = crc32c_ffi_fold(c, by, crc32c_ffi_load_lane(data + 2 * LANE, msb));
        d = crc32c_ffi_fold(d, by, crc32c_ffi_load_lane(data + 3 * LANE, msb));
    }

    by = crc32c_ffi_multipliers(tables, TABLES_FOLD_ONE_LANE, msb);
    a = crc32c_ffi_fold(a, by, b);
    a = crc32c_ffi_fold(a, by, c);
    a = crc32c_ffi_fold(a, by, d);
    for (; data < end; data += LANE) {
        a = crc32c_ffi_fold(a, by, crc32c_ffi_load_lane(data, msb));
    }
    crc32c_ffi_store_lane(result, msb, a);
}

/* Four lanes, and what it may take to align them. */
#define crc32c_ffi_lanes_from() (4 * LANE + LANE_ALIGNMENT - 1)

/* Advances a register over that much input, or more. */
LANE_FUNCTION uint64_t crc32c_ffi_lanes(uint64_t state, size_t size, const uint8_t *data, const void *tables,
                                        bool msb, crc32c_ffi_slices *slices) {
    const size_t head = (0 - (uintptr_t)data) % LANE_ALIGNMENT, tail = (size - head) % LANE;
    const uint8_t *const end = data + size - tail;
    if (head) {
        state = slices(state, head, data, tables);
    }
    uint64_t folded[LANE / 8];
    crc32c_ffi_fold_lanes((uint8_t *)folded, state, data + head, end, tables, msb);
    state = slices(0, LANE, (const uint8_t *)folded, tables);
    return tail ? slices(state, tail, end, tables) : state;
}

#ifdef ON_X86
/* AMD's multiplier takes a lane only every four cycles, and a few lags are faster than that. */
INLINE bool crc32c_ffi_lags_beat_lanes(size_t size, const void *tables) {
    const size_t input_for_each_lag = 2048;
    const bool is_64_bit = sizeof(size_t) == 8, xors_vectors = sizeof(crc32c_ffi_block) == 16;
    size_t paying_lags = is_64_bit ? 1 : 0;
    if (xors_vectors) {
        paying_lags = is_64_bit ? 5 : 4;
    }
    if (paying_lags > size / input_for_each_lag) {
        paying_lags = size / input_for_each_lag;
    }
    if (paying_lags == 0) {
        return false;
    }
    const bool has_lags = crc32c_ffi_lag(tables, 0) != 0;
    const bool has_too_many = crc32c_ffi_lag(tables, paying_lags) != 0;
    return has_lags && !has_too_many && crc32c_ffi_is_amd();
}
#else
#define crc32c_ffi_lags_beat_lanes(size, tables) false
#endif

/* What the generated routines call, for CRCs in a word of so many bits. */
#define DEFINE_LANES_IN(order, msb, word)                                                                          \
    LANES_ENTRY static uint64_t crc32c_ffi_folded##word##_##order(uint64_t state, size_t size, size_t data, size_t tables) { \
        return crc32c_ffi_lanes(state, size, (const uint8_t *)AT(data), AT(tables), msb, crc32c_ffi_slices##word); \
    }                                                                                                              \
    INLINE uint64_t crc32c_ffi_lanes##word##_##order(uint64_t state, size_t size, size_t data, size_t tables) {    \
        if (crc32c_ffi_lags_beat_lanes(size, AT(tables))) {                                                        \
            return crc32c_ffi_lags##word(state, size, data, 0, tables);                                            \
        }                                                                                                          \
        return crc32c_ffi_folded##word##_##order(state, size, data, tables);                                       \
    }
#define DEFINE_LANES(word) DEFINE_LANES_IN(lsb, false, word) DEFINE_LANES_IN(msb, true, word)

#define crc32c_ffi_lanes_copy32(...) crc32c_ffi_copy_with(crc32c_ffi_folded32_lsb, __VA_ARGS__)

#else
#define DEFINE_LANES(word)
#endif

#endif
