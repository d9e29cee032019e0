/* CRC-32C (Castagnoli) of bytes, and of joined, XORed, padded and unpadded data
 * from CRCs alone. C99 and C++. Link with -lcrc32c_ffi.
 *
 * MIND THE ORDER: a size comes BEFORE the data that it measures, unlike in zlib,
 * Google's crc32c and ISA-L.
 *
 * Every CRC passed or returned is a finished one: there is nothing to invert.
 * The CRC of no bytes is 0, and that of "123456789" is 0xE3069283.
 *
 * No function here fails, allocates or takes a lock. All may be called from any
 * thread, from a signal handler, and in a forked child. Byte buffers may have any
 * alignment and any size. A pointer is not used if its size or count is 0, and
 * may then be NULL. */

#ifndef CRC32C_FFI_CRC32C_H
#define CRC32C_FFI_CRC32C_H

#include <stddef.h>
#include <stdint.h>

/* The version of this header. crc32c_version() gives that of the library. */
#define CRC32C_FFI_VERSION "1.6.0"

/* The other macros are not for programs to use.
 *
 * Other libraries have functions of these names with other parameters. So where the
 * compiler can, a call binds to the name with "crc32c_ffi_" before it, and saves a
 * jump too. The libraries export both names. */
#if defined(__GNUC__) || defined(__clang__)
#define CRC32C_FFI_QUOTE_(text) #text
#define CRC32C_FFI_QUOTE(text) CRC32C_FFI_QUOTE_(text)
#define CRC32C_FFI_SYMBOL(name) __asm__(CRC32C_FFI_QUOTE(__USER_LABEL_PREFIX__) name)
#else
#define CRC32C_FFI_SYMBOL(name)
#endif
#define CRC32C_FFI_BIND(name) CRC32C_FFI_SYMBOL("crc32c_ffi_" #name)
#if !defined(CRC32C_FFI_API) && defined(__ELF__) && defined(__has_attribute)
#if __has_attribute(__noplt__)
#define CRC32C_FFI_API __attribute__((__noplt__))
#endif
#endif
#ifndef CRC32C_FFI_API
#define CRC32C_FFI_API
#endif

/* For the functions that a header defines. C89 has no inline, but its compilers do. */
#if (!defined(UINT32_MAX) && !defined(__cplusplus)) || (defined(__GNUC__) && defined(__attribute__))
/* Without <stdint.h> or attributes, this is being preprocessed for a tool that takes only declarations,
 * such as cffi. So those functions are left out. */
#elif defined(__GNUC__) || defined(__clang__)
#define CRC32C_FFI_IN_HEADER static __inline__ __attribute__((__unused__))
#elif defined(_MSC_VER)
#define CRC32C_FFI_IN_HEADER static __inline
#elif defined(__cplusplus) || (defined(__STDC_VERSION__) && __STDC_VERSION__ >= 199901L)
#define CRC32C_FFI_IN_HEADER static inline
#endif

#ifdef __cplusplus
extern "C" {
#endif

/* From bytes. The cost grows with size. */

/* The CRC of a followed by data, given the CRC of a. Start with a crc of 0. */
CRC32C_FFI_API uint32_t crc32c(uint32_t crc, size_t size, const uint8_t *data) CRC32C_FFI_BIND(crc32c);

/* crc32c(crc, size, src), while copying src to dst. They must not overlap. */
CRC32C_FFI_API uint32_t crc32c_copy(uint32_t crc, size_t size, const uint8_t *src, uint8_t *dst)
    CRC32C_FFI_BIND(crc32c_copy);

/* crc32c(crc, size, data), while storing in crcs the CRC of each block_size bytes
 * by themselves. The last block may be short, so crcs needs room for
 * size / block_size, rounded up. If block_size is 0, crcs is not used. */
CRC32C_FFI_API uint32_t crc32c_blocks(uint32_t crc, size_t size, const uint8_t *data, size_t block_size,
                                      uint32_t *crcs) CRC32C_FFI_BIND(crc32c_blocks);

/* For each i, crcs[i] = crc32c(crcs[i], sizes[i], data[i]). It fetches the next
 * buffers from memory while it reads one, which a loop of calls cannot. Buffers may
 * repeat or overlap, and one of size 0 may be NULL. */
CRC32C_FFI_API void crc32c_many(size_t count, const size_t *sizes, const uint8_t *const *data, uint32_t *crcs)
    CRC32C_FFI_BIND(crc32c_many);

/* From CRCs alone. The cost is the same for every size: four table look-ups and
 * four multiplications. These cannot check that a CRC is what you say it is. */

/* The CRC of the bytewise XOR of a and b, which are both size bytes long. */
CRC32C_FFI_API uint32_t crc32c_xor(size_t size, uint32_t crc_a, uint32_t crc_b) CRC32C_FFI_BIND(crc32c_xor);

/* The CRC of a followed by b. */
CRC32C_FFI_API uint32_t crc32c_append(uint32_t crc_a, size_t size_b, uint32_t crc_b)
    CRC32C_FFI_BIND(crc32c_append);

/* The CRC of a followed by n zero bytes, given the CRC of a. */
CRC32C_FFI_API uint32_t crc32c_add_zeros(uint32_t crc, size_t n) CRC32C_FFI_BIND(crc32c_add_zeros);

/* The CRC of a, given the CRC of a followed by n zero bytes. */
CRC32C_FFI_API uint32_t crc32c_remove_zeros(uint32_t crc, size_t n) CRC32C_FFI_BIND(crc32c_remove_zeros);

/* The CRC of b, given the CRCs of a and of a followed by b. */
CRC32C_FFI_API uint32_t crc32c_remove_prefix(uint32_t crc_a, size_t size_b, uint32_t crc_ab)
    CRC32C_FFI_BIND(crc32c_remove_prefix);

/* The CRC of a, given the CRCs of a followed by b and of b. */
CRC32C_FFI_API uint32_t crc32c_remove_suffix(uint32_t crc_ab, size_t size_b, uint32_t crc_b)
    CRC32C_FFI_BIND(crc32c_remove_suffix);

/* The CRC of a whole after a range with the CRC crc_old is overwritten by equally
 * many bytes with the CRC crc_new. size_after bytes of the whole follow the range. */
CRC32C_FFI_API uint32_t crc32c_replace(uint32_t crc, uint32_t crc_old, uint32_t crc_new, size_t size_after)
    CRC32C_FFI_BIND(crc32c_replace);

/* crc with count parts appended in order, at the cost of crc32c_append for each. */
CRC32C_FFI_API uint32_t crc32c_append_all(uint32_t crc, size_t count, const size_t *sizes,
                                          const uint32_t *crcs) CRC32C_FFI_BIND(crc32c_append_all);

/* About the library. The strings last as long as it is loaded. */

/* The name of the kernel in use: the first of crc32c_kernels(), unless the
 * environment variable CRC32C_FFI_KERNEL names another of them. It is read once,
 * at the first call. */
CRC32C_FFI_API const char *crc32c_kernel(void) CRC32C_FFI_BIND(crc32c_kernel);

/* The names of the kernels that this processor can run, comma-separated, best first. */
CRC32C_FFI_API const char *crc32c_kernels(void) CRC32C_FFI_BIND(crc32c_kernels);

/* The library's version, as "major.minor.patch". */
CRC32C_FFI_API const char *crc32c_version(void) CRC32C_FFI_BIND(crc32c_version);

#ifdef __cplusplus
}
#endif

#endif
