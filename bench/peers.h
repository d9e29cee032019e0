/* The peers. IF_PEER(...) is its arguments if bench/build.sh found the peer. */

#ifndef PEERS_H
#define PEERS_H

#ifdef HAVE_ISAL
#include <isa-l/crc.h>
#include <isa-l/crc64.h>
#define IF_ISAL(...) __VA_ARGS__
#define ISAL_CRC32C(crc, size, data) ~crc32_iscsi((uint8_t *)(data), (int)(size), ~(crc))
#else
#define IF_ISAL(...)
#endif

#ifdef HAVE_CRC_FAST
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
