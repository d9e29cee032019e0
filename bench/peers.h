/* The peers. IF_PEER(...) is its arguments if bench/peers.sh has built the peer.
 *
 * PEER_BITS holds them to narrower vectors, to race a kernel that is forced on a processor
 * that has wider ones. crc-fast cannot be held, and is then left out. */

#ifndef PEERS_H
#define PEERS_H

#if PEER_BITS == 256
#define crc16_t10dif crc16_t10dif_avx2
#define crc32_iscsi crc32_iscsi_avx2
#define crc32_gzip_refl crc32_gzip_refl_avx2
#define crc32_ieee crc32_ieee_avx2
#define crc64_rocksoft_refl crc64_rocksoft_refl_avx2
#define crc64_ecma_norm crc64_ecma_norm_avx2
#define HIDDEN_FROM_LIBDEFLATE "zmm,avx512bw,avx512vl"
#elif PEER_BITS == 128
#define crc16_t10dif crc16_t10dif_01
#define crc32_iscsi crc32_iscsi_by8_02
#define crc32_gzip_refl crc32_gzip_refl_by8
#define crc32_ieee crc32_ieee_01
#define crc64_rocksoft_refl crc64_rocksoft_refl_by8
#define crc64_ecma_norm crc64_ecma_norm_by8
#define HIDDEN_FROM_LIBDEFLATE "zmm,avx512bw,avx512vl,vpclmulqdq"
#endif

#ifdef HAVE_ISAL
#include <crc.h>
#include <crc64.h>
#define IF_ISAL(...) __VA_ARGS__
#define ISAL_CRC32C(crc, size, data) ~crc32_iscsi((uint8_t *)(data), (int)(size), ~(uint32_t)(crc))
#else
#define IF_ISAL(...)
#endif

#if defined(HAVE_CRC_FAST) && !defined(PEER_BITS)
#include <libcrc_fast.h>
#define IF_CRC_FAST(...) __VA_ARGS__
#else
#define IF_CRC_FAST(...)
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

#endif
