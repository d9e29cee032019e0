/* CRC-64/NVME and every other CRC of 33 to 64 bits.
 * C99 and C++. Link with -lcrc32c_ffi.
 *
 * This is the twin of crc32_model.h, and all that is said there holds here. */

#ifndef CRC32C_FFI_CRC64_MODEL_H
#define CRC32C_FFI_CRC64_MODEL_H

#include <stdbool.h>

#include "crc32c.h"

#ifdef __cplusplus
extern "C" {
#endif

/* A CRC's parameters and tables. It is immutable, so threads may share one. */
typedef struct crc64_model crc64_model;

/* A CRC of the RevEng catalogue, by a name in any letter case, with or without
 * "CRC-64/": ECMA-182, GO-ISO, MS, NVME, REDIS, WE or XZ. "crc64nvme" is NVME, the
 * one of S3 and Azure. There is also "CRC-40/GSM". Returns NULL if name is unknown or
 * NULL. It needs no freeing. */
CRC32C_FFI_API const crc64_model *crc64_model_find(const char *name) CRC32C_FFI_BIND(crc64_model_find);

/* Any other 64-bit CRC; poly is without its x^64 term. A model takes about 55 KB. It fails
 * as crc32_model_new does. */
CRC32C_FFI_API crc64_model *crc64_model_new(uint64_t poly, uint64_t init, bool refin, bool refout,
                                            uint64_t xorout) CRC32C_FFI_BIND(crc64_model_new);

/* The same for any width from 33 to 64. */
CRC32C_FFI_API crc64_model *crc64_model_new_width(int width, uint64_t poly, uint64_t init, bool refin,
                                                  bool refout, uint64_t xorout)
    CRC32C_FFI_BIND(crc64_model_new_width);

/* The number of bits in the model's CRCs. */
CRC32C_FFI_API int crc64_model_width(const crc64_model *model) CRC32C_FFI_BIND(crc64_model_width);

/* Frees a model that was made. Does nothing for NULL or a catalogued model. */
CRC32C_FFI_API void crc64_model_free(crc64_model *model) CRC32C_FFI_BIND(crc64_model_free);

/* The CRC of no bytes, which is not 0 for every model. */
CRC32C_FFI_API uint64_t crc64_model_start(const crc64_model *model) CRC32C_FFI_BIND(crc64_model_start);

/* The CRC of a followed by data, given the CRC of a. Start with crc64_model_start. */
CRC32C_FFI_API uint64_t crc64_model_update(const crc64_model *model, uint64_t crc, size_t size,
                                           const uint8_t *data) CRC32C_FFI_BIND(crc64_model_update);

/* The twins of crc32c_xor, crc32c_append, crc32c_add_zeros and crc32c_remove_zeros.
 * Their cost, too, does not grow with the size. */
CRC32C_FFI_API uint64_t crc64_model_xor(const crc64_model *model, size_t size, uint64_t crc_a, uint64_t crc_b)
    CRC32C_FFI_BIND(crc64_model_xor);
CRC32C_FFI_API uint64_t crc64_model_append(const crc64_model *model, uint64_t crc_a, size_t size_b,
                                           uint64_t crc_b) CRC32C_FFI_BIND(crc64_model_append);
CRC32C_FFI_API uint64_t crc64_model_add_zeros(const crc64_model *model, uint64_t crc, size_t n)
    CRC32C_FFI_BIND(crc64_model_add_zeros);
CRC32C_FFI_API uint64_t crc64_model_remove_zeros(const crc64_model *model, uint64_t crc, size_t n)
    CRC32C_FFI_BIND(crc64_model_remove_zeros);

/* The twins of crc32c_remove_prefix, crc32c_remove_suffix, crc32c_replace and crc32c_append_all.
 * They are defined here, and so are no symbols of the library. Their variables end in _,
 * or -Wshadow would report a program's own that has the same name. */
#ifdef CRC32C_FFI_IN_HEADER
#ifdef __clang__ /* which has warnings for any code, such as -Wunsafe-buffer-usage for an index */
#pragma clang diagnostic push
#pragma clang diagnostic ignored "-Weverything"
#endif

CRC32C_FFI_IN_HEADER uint64_t crc64_model_remove_prefix(const crc64_model *model_, uint64_t crc_a_,
                                                        size_t size_b_, uint64_t crc_ab_) {
    return crc64_model_append(model_, crc_a_, size_b_, crc_ab_);
}

CRC32C_FFI_IN_HEADER uint64_t crc64_model_remove_suffix(const crc64_model *model_, uint64_t crc_ab_,
                                                        size_t size_b_, uint64_t crc_b_) {
    return crc64_model_remove_zeros(model_, crc64_model_xor(model_, size_b_, crc_ab_, crc_b_), size_b_);
}

CRC32C_FFI_IN_HEADER uint64_t crc64_model_replace(const crc64_model *model_, uint64_t crc_, uint64_t crc_old_,
                                                  uint64_t crc_new_, size_t size_after_) {
    return crc64_model_append(model_, crc_old_ ^ crc_new_ ^ crc64_model_start(model_), size_after_, crc_);
}

CRC32C_FFI_IN_HEADER uint64_t crc64_model_append_all(const crc64_model *model_, uint64_t crc_, size_t count_,
                                                     const size_t *sizes_, const uint64_t *crcs_) {
    size_t part_;
    if (count_ == 0) {
        return crc64_model_add_zeros(model_, crc_, 0); /* which drops the bits beyond the width */
    }
    for (part_ = 0; part_ < count_; part_++) {
        crc_ = crc64_model_append(model_, crc_, sizes_[part_], crcs_[part_]);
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
