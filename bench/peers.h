/* The peers. IF_PEER(...) is its arguments if bench/peers.sh has built the peer.
 *
 * PEER_BITS holds them to narrower vectors, to race a kernel that is forced on a processor
 * that has wider ones. Those that cannot be held are then left out. */

#ifndef PEERS_H
#define PEERS_H

#include <stddef.h>
#include <stdint.h>

#if PEER_BITS == 256
#define HELD(name, kernel128) name##_avx2
#define HIDDEN_FROM_LIBDEFLATE "zmm,avx512bw,avx512vl"
#elif PEER_BITS == 128
#define HELD(name, kernel128) name##_##kernel128
#define HIDDEN_FROM_LIBDEFLATE "zmm,avx512bw,avx512vl,vpclmulqdq"
#endif

#ifdef HAVE_ISAL
#include <crc.h>
#include <crc64.h>
#define IF_ISAL(...) __VA_ARGS__
#define ISAL_CRC32C(crc, size, data) ~ISAL(crc32_iscsi)((uint8_t *)(data), (int)(size), ~(uint32_t)(crc))
#else
#define IF_ISAL(...)
#endif

#if defined(HAVE_ISAL) && defined(PEER_BITS)
/* Each is called through a pointer and jumps to a kernel, as ISA-L's own entry point does. */
#define ISAL(name) entry_##name
#define HOLD(name, kernel128, result, a, b, c)                         \
    __typeof__(name) HELD(name, kernel128);                            \
    __attribute__((noinline, unused)) static result held_##name(a x, b y, c z) { \
        return HELD(name, kernel128)(x, y, z);                         \
    }                                                                  \
    __attribute__((unused)) static __typeof__(name) *volatile entry_##name = held_##name;
HOLD(crc32_iscsi, by8_02, unsigned, uint8_t *, int, unsigned)
HOLD(crc32_gzip_refl, by8, uint32_t, uint32_t, const uint8_t *, uint64_t)
HOLD(crc16_t10dif, 01, uint16_t, uint16_t, const uint8_t *, uint64_t)
HOLD(crc32_ieee, 01, uint32_t, uint32_t, const uint8_t *, uint64_t)
HOLD(crc64_rocksoft_refl, by8, uint64_t, uint64_t, const uint8_t *, uint64_t)
HOLD(crc64_ecma_norm, by8, uint64_t, uint64_t, const uint8_t *, uint64_t)
#else
#define ISAL(name) name
#endif

#if defined(HAVE_CRC_FAST) && !defined(PEER_BITS)
#include <libcrc_fast.h>
#define IF_CRC_FAST(...) __VA_ARGS__
#else
#define IF_CRC_FAST(...)
#endif

#if defined(SYSTEM_ISAL) &&                                                                                  \
    !defined(PEER_BITS) /* the path of an older version, which is faster from memory */
extern unsigned (*system_crc32_iscsi)(uint8_t *, int, unsigned);
#define IF_SYSTEM_ISAL(...) __VA_ARGS__
#define SYSTEM_ISAL_CRC32C(crc, size, data) ~system_crc32_iscsi((uint8_t *)(data), (int)(size), ~(uint32_t)(crc))
#else
#define IF_SYSTEM_ISAL(...)
#endif

#if defined(HAVE_ABSEIL) && !defined(PEER_BITS)
uint32_t abseil_crc32c(uint32_t crc, size_t size, const uint8_t *data);
uint32_t abseil_copy(uint32_t crc, size_t size, const uint8_t *src, uint8_t *dst);
#define IF_ABSEIL(...) __VA_ARGS__
#else
#define IF_ABSEIL(...)
#endif

#ifdef HAVE_LIBDEFLATE
#include <libdeflate.h>
#define IF_LIBDEFLATE(...) __VA_ARGS__
#else
#define IF_LIBDEFLATE(...)
#endif

#ifdef HAVE_ZLIB
#include <zlib.h>
#define IF_ZLIB(...) __VA_ARGS__
#else
#define IF_ZLIB(...)
#endif

/* No peer, but a yardstick: it fetches the input in eight streams, and computes nothing. */
uint64_t only_read(size_t size, const uint8_t *data);
#define ONLY_READING "only reading"

#endif
