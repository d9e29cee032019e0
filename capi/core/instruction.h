/* The kernels serial and braid in C, which use the crc32 instruction: see internal/kernel/gen/serial.go
 * and braid.go. Long input is read as streams side by side, since one alone would wait for each result.
 * Three are enough for most processors, but four divide the usual sizes, and Zen 5 has room for them.
 *
 *     | first | second | third | fourth | the rest, in shorter streams or in one |
 *
 * To join them, a register is multiplied by the power of x that moves it past the streams behind it.
 * braid has the multiplier for that. serial does it bit by bit, and so only for long streams.
 * Addresses are numbers here, as in the generated routines: input of no bytes may be at NULL. */

#ifndef CRC32C_FFI_INSTRUCTION_H
#define CRC32C_FFI_INSTRUCTION_H

#include "lanes.h"

#ifdef HAS_INSTRUCTION

#define FED sizeof(size_t) /* the most bytes that one instruction takes */

INLINE size_t crc32c_ffi_feed_from(size_t state, size_t data, int size, bool ieee) {
    return crc32c_ffi_feed(state, (size_t)crc32c_ffi_load(AT(data), size, false), size, ieee);
}

INLINE size_t crc32c_ffi_feed_two(size_t state, size_t data, bool ieee) {
    return crc32c_ffi_feed_from(crc32c_ffi_feed_from(state, data, FED, ieee), data + FED, FED, ieee);
}

INLINE size_t crc32c_ffi_one_stream(size_t state, size_t size, size_t data, bool ieee) {
    for (const size_t end = data + size / (2 * FED) * (2 * FED); data != end; data += 2 * FED) {
        state = crc32c_ffi_feed_two(state, data, ieee);
    }
    if (size % (2 * FED) == 0) {
        return state;
    }
    if (size & FED) {
        state = crc32c_ffi_feed_from(state, data, FED, ieee);
        data += FED;
    }
    if (FED > 4 && size & 4) {
        state = crc32c_ffi_feed_from(state, data, 4, ieee);
        data += 4;
    }
    if (size & 2) {
        state = crc32c_ffi_feed_from(state, data, 1, ieee);
        state = crc32c_ffi_feed_from(state, data + 1, 1, ieee);
        data += 2;
    }
    return size & 1 ? crc32c_ffi_feed_from(state, data, 1, ieee) : state;
}

/* A carry-less product of a register and a multiplier in the tables, which both have 32 bits. */
typedef uint64_t crc32c_ffi_product(size_t state, const void *tables, size_t offset);

/* The tables have a multiplier for each distance up to REACH, and for NUM_LEAPS multiples of a LEAP. */
INLINE size_t crc32c_ffi_multiplier_for(size_t distance, bool leaps) {
    return leaps ? TABLES_FIRST_LEAP + (distance / LEAP - 1) * 16 : TABLES_FOLD_NOTHING - distance;
}

INLINE size_t crc32c_ffi_four_streams(size_t first, size_t length, size_t data, const void *tables, bool ieee,
                                      bool leaps, crc32c_ffi_product *product) {
    size_t second = 0, third = 0, fourth = 0;
    for (const size_t end = data + length; data != end; data += 2 * FED) {
        first = crc32c_ffi_feed_two(first, data, ieee);
        second = crc32c_ffi_feed_two(second, data + length, ieee);
        third = crc32c_ffi_feed_two(third, data + 2 * length, ieee);
        fourth = crc32c_ffi_feed_two(fourth, data + 3 * length, ieee);
    }
    const uint64_t moved = product(first, tables, crc32c_ffi_multiplier_for(3 * length, leaps)) ^
                           product(second, tables, crc32c_ffi_multiplier_for(2 * length, leaps)) ^
                           product(third, tables, crc32c_ffi_multiplier_for(length, leaps));
    const size_t reduced = crc32c_ffi_feed(0, (size_t)moved, FED, ieee);
    return fourth ^ (FED == 8 ? reduced : crc32c_ffi_feed(reduced, (size_t)(moved >> 32), FED, ieee));
}

/* It takes streams as long as there are at least so many bytes left. */
INLINE size_t crc32c_ffi_streams(size_t state, size_t size, size_t data, const void *tables, bool ieee,
                                 size_t least, crc32c_ffi_product *product) {
    while (size >= least) {
        const bool leaps = size >= 4 * LEAP;
        const size_t longest = leaps ? NUM_LEAPS / 3 * LEAP : REACH / 3; /* the first must move past three */
        size_t length = size / 4 < longest ? size / 4 : longest;
        length -= length % (leaps ? LEAP : 2 * FED);
        state = crc32c_ffi_four_streams(state, length, data, tables, ieee, leaps, product);
        size -= 4 * length;
        data += 4 * length;
    }
    return crc32c_ffi_one_stream(state, size, data, ieee);
}

UNUSED static uint64_t crc32c_ffi_product_by_bits(size_t state, const void *tables, size_t offset) {
    const uint64_t multiplier = crc32c_ffi_peek((const uint8_t *)tables + offset, 4);
    uint64_t product = 0;
    for (int bit = 31; bit >= 0; bit--) {
        product = product << 1 ^ (multiplier & (0 - (uint64_t)(state >> bit & 1)));
    }
    return product;
}

/* What the generated routines call. Short input goes in one stream, without a call or a stack frame. */
#define DEFINE_ROUTE(name, ieee, from, attributes, long_input)                                              \
    attributes static uint64_t crc32c_ffi_long_##name(uint64_t state, size_t size, size_t data, size_t tables) { \
        return long_input((uint32_t)state, size, data, AT(tables), ieee);                                    \
    }                                                                                                        \
    INLINE uint64_t crc32c_ffi_##name(uint64_t state, size_t size, size_t data, size_t tables) {             \
        if (size >= (from)) {                                                                                \
            return crc32c_ffi_long_##name(state, size, data, tables);                                        \
        }                                                                                                    \
        return crc32c_ffi_one_stream((uint32_t)state, size, data, ieee);                                     \
    }

#ifdef HAS_IEEE_INSTRUCTION
#define DEFINE_KERNEL(name, from, attributes)                                    \
    DEFINE_ROUTE(name##_crc32c, false, from, attributes, crc32c_ffi_long_##name) \
    DEFINE_ROUTE(name##_ieee, true, from, attributes, crc32c_ffi_long_##name)
#else
#define DEFINE_KERNEL(name, from, attributes) DEFINE_ROUTE(name##_crc32c, false, from, attributes, crc32c_ffi_long_##name)
#endif

#define SERIAL_FROM (4 * LEAP)
INLINE size_t crc32c_ffi_long_serial(size_t state, size_t size, size_t data, const void *tables, bool ieee) {
    return crc32c_ffi_streams(state, size, data, tables, ieee, SERIAL_FROM, crc32c_ffi_product_by_bits);
}
DEFINE_KERNEL(serial, SERIAL_FROM, NOINLINE)
PASSED uint64_t crc32c_ffi_serial_piece(uint64_t state, size_t size, size_t data, size_t tables) {
    return crc32c_ffi_serial_crc32c(state, size, data, tables);
}
#define crc32c_ffi_serial_copy32(...) crc32c_ffi_copy_with(crc32c_ffi_serial_piece, __VA_ARGS__)

#ifdef HAS_LANES

#if SIZE_MAX > UINT32_MAX
/* Joining four streams has a fixed cost, and the processor overlaps short calls that have one stream.
 * On Zen 3 the two ways are level at 288 bytes, unless each call waits for the last. */
#define BRAID_FROM 320
LANES_PASSED uint64_t crc32c_ffi_product_in_lane(size_t state, const void *tables, size_t offset) {
    return crc32c_ffi_low_word(
        crc32c_ffi_times(crc32c_ffi_lane_of(state), crc32c_ffi_factor(tables, offset, 4)));
}

LANE_FUNCTION size_t crc32c_ffi_long_braid(size_t state, size_t size, size_t data, const void *tables,
                                           bool ieee) {
    return crc32c_ffi_streams(state, size, data, tables, ieee, BRAID_FROM, crc32c_ffi_product_in_lane);
}
#else
/* With four bytes to an instruction, streams would have half the speed of Intel's multiplier. */
#define BRAID_FROM 128
LANE_FUNCTION size_t crc32c_ffi_long_braid(size_t state, size_t size, size_t data, const void *tables,
                                           bool ieee) {
    const size_t tail = size % LANE, end = data + size - tail;
    uint64_t folded[LANE / 8];
    crc32c_ffi_fold_lanes((uint8_t *)folded, state, (const uint8_t *)AT(data), (const uint8_t *)AT(end),
                          tables, false);
    return crc32c_ffi_one_stream(crc32c_ffi_one_stream(0, LANE, (uintptr_t)folded, ieee), tail, end, ieee);
}
#endif
DEFINE_KERNEL(braid, BRAID_FROM, LANES_ENTRY)
PASSED uint64_t crc32c_ffi_braid_piece(uint64_t state, size_t size, size_t data, size_t tables) {
    return crc32c_ffi_braid_crc32c(state, size, data, tables);
}
#define crc32c_ffi_braid_copy32(...) crc32c_ffi_copy_with(crc32c_ffi_braid_piece, __VA_ARGS__)

#endif
#endif
#endif
