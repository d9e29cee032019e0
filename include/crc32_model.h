/* CRC-32 (IEEE) and every other CRC of 1 to 32 bits, with the algebra of crc32c.h.
 * C99 and C++. Link with -lcrc32c_ffi.
 *
 * As there, a size comes BEFORE its data, and every CRC passed or returned is a
 * finished one. It lies in the low bits, and an argument's higher bits are ignored.
 * A model argument must not be NULL, except in crc32_model_free.
 * All functions may be called from any thread, from a constructor, and in a forked
 * child; and all but those that allocate or free, from a signal handler. */

#ifndef CRC32C_FFI_CRC32_MODEL_H
#define CRC32C_FFI_CRC32_MODEL_H

#include <stdbool.h>

#include "crc32c.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A CRC's parameters and tables. It is immutable, so threads may share one. */
typedef struct crc32_model crc32_model;

/* A CRC of the RevEng catalogue, by a name or alias such as "CRC-32/BZIP2",
 * "CRC-16/T10-DIF", "modbus", "crc32" or "crc32c". Letter case, spaces and the
 * characters - _ / . do not matter. Returns NULL if name is NULL, unknown, or ambiguous
 * as "CRC-16" and "GSM" are. It needs no freeing. The first call for each model derives
 * its tables. Linking this function reserves about 3 MB of address space for them. */
CRC32C_FFI_API const crc32_model *crc32_model_find(const char *name) CRC32C_FFI_BIND(crc32_model_find);

/* Any other 32-bit CRC, in the RevEng convention: poly (without its x^32 term) and init
 * are unreflected; refin reads bytes least significant bit first; refout reflects
 * the register before xorout is XORed in. A model takes about 34 KB.
 * Making one takes under a millisecond, and allocates nothing but the model.
 *
 * Returns NULL if poly is even (x has no inverse then, and zeros cannot be removed),
 * or for want of memory. errno is then EINVAL or ENOMEM; but on Windows, a program
 * with another C library than the DLL's has another errno, and must look at poly. */
CRC32C_FFI_API crc32_model *crc32_model_new(uint32_t poly, uint32_t init, bool refin, bool refout,
                                            uint32_t xorout) CRC32C_FFI_BIND(crc32_model_new);

/* The same for any width from 1 to 32, with the parameters in the low bits. A width
 * outside that, or a parameter with a bit beyond it, fails as an even poly does. */
CRC32C_FFI_API crc32_model *crc32_model_new_width(int width, uint32_t poly, uint32_t init, bool refin,
                                                  bool refout, uint32_t xorout)
    CRC32C_FFI_BIND(crc32_model_new_width);

/* The number of bits in the model's CRCs. */
CRC32C_FFI_API int crc32_model_width(const crc32_model *model) CRC32C_FFI_BIND(crc32_model_width);

/* Frees a model that was made. Does nothing for NULL or a catalogued model. */
CRC32C_FFI_API void crc32_model_free(crc32_model *model) CRC32C_FFI_BIND(crc32_model_free);

/* The CRC of no bytes, which is not 0 for every model. */
CRC32C_FFI_API uint32_t crc32_model_start(const crc32_model *model) CRC32C_FFI_BIND(crc32_model_start);

/* The CRC of a followed by data, given the CRC of a. Start with crc32_model_start. */
CRC32C_FFI_API uint32_t crc32_model_update(const crc32_model *model, uint32_t crc, size_t size,
                                           const uint8_t *data) CRC32C_FFI_BIND(crc32_model_update);

/* The twins of crc32c_xor, crc32c_append, crc32c_add_zeros and crc32c_remove_zeros.
 * Their cost, too, does not grow with the size. */
CRC32C_FFI_API uint32_t crc32_model_xor(const crc32_model *model, size_t size, uint32_t crc_a, uint32_t crc_b)
    CRC32C_FFI_BIND(crc32_model_xor);
CRC32C_FFI_API uint32_t crc32_model_append(const crc32_model *model, uint32_t crc_a, size_t size_b,
                                           uint32_t crc_b) CRC32C_FFI_BIND(crc32_model_append);
CRC32C_FFI_API uint32_t crc32_model_add_zeros(const crc32_model *model, uint32_t crc, size_t n)
    CRC32C_FFI_BIND(crc32_model_add_zeros);
CRC32C_FFI_API uint32_t crc32_model_remove_zeros(const crc32_model *model, uint32_t crc, size_t n)
    CRC32C_FFI_BIND(crc32_model_remove_zeros);

/* The twins of crc32c_remove_prefix, crc32c_remove_suffix, crc32c_replace and crc32c_append_all.
 * They are defined here, and so are no symbols of the library. Their variables end in _,
 * or -Wshadow would report a program's own that has the same name. */
#ifdef CRC32C_FFI_IN_HEADER
#ifdef __clang__ /* which has warnings for any code, such as -Wunsafe-buffer-usage for an index */
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Weverything"
#endif

CRC32C_FFI_IN_HEADER uint32_t crc32_model_remove_prefix(const crc32_model *model_, uint32_t crc_a_,
                                                        size_t size_b_, uint32_t crc_ab_) {
    return crc32_model_append(model_, crc_a_, size_b_, crc_ab_);
}

CRC32C_FFI_IN_HEADER uint32_t crc32_model_remove_suffix(const crc32_model *model_, uint32_t crc_ab_,
                                                        size_t size_b_, uint32_t crc_b_) {
    return crc32_model_remove_zeros(model_, crc32_model_xor(model_, size_b_, crc_ab_, crc_b_), size_b_);
}

CRC32C_FFI_IN_HEADER uint32_t crc32_model_replace(const crc32_model *model_, uint32_t crc_, uint32_t crc_old_,
                                                  uint32_t crc_new_, size_t size_after_) {
    return crc32_model_append(model_, crc_old_ ^ crc_new_ ^ crc32_model_start(model_), size_after_, crc_);
}

CRC32C_FFI_IN_HEADER uint32_t crc32_model_append_all(const crc32_model *model_, uint32_t crc_, size_t count_,
                                                     const size_t *sizes_, const uint32_t *crcs_) {
    size_t part_;
    if (count_ == 0) {
        return crc32_model_add_zeros(model_, crc_, 0); /* which drops the bits beyond the width */
    }
    for (part_ = 0; part_ < count_; part_++) {
        crc_ = crc32_model_append(model_, crc_, sizes_[part_], crcs_[part_]);
    }
    return crc_;
}

#ifdef __clang__
#pragma clang diagnostic pop
#endif
#endif

#ifdef __cplusplus
}
#endif

#endif
