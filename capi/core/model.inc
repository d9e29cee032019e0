/* The functions of crc32_model.h or of crc64_model.h that are more than a routine, but for find.
 * Whoever includes this defines WORD, and for the kernels in C, OWN(known_lags). */

#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include "model.h"

void OWN(fill)(MODEL *model, const struct crc32c_ffi_params *params) {
    uint64_t work[WORK_WORDS] = {params->poly,   params->init,   params->refin,
                                 params->refout, params->xorout, (uint64_t)(WORD - params->width)};
#ifdef IN_C
    for (size_t row = 0; row < COUNT(OWN(known_lags)); row++) {
        if (OWN(known_lags)[row].poly == params->poly && OWN(known_lags)[row].width == params->width) {
            for (size_t i = 0; i < COUNT(OWN(known_lags)->lags); i++) {
                work[WORK_LAGS + i] = OWN(known_lags)[row].lags[i];
            }
        }
    }
#endif
    OWN(derive)(model, work);
}

/* Not every C library has aligned_alloc, so a model records how far into its allocation it lies. */
ENTRY MODEL *FUNCTION(new_width)(int width, CRC poly, CRC init, bool refin, bool refout, CRC xorout) {
    if (width <= WORD - 32 || width > WORD || (poly | init | xorout) >> (width - 1) > 1 || poly % 2 == 0) {
        errno = EINVAL;
        return NULL;
    }
    unsigned char *room = (unsigned char *)calloc(1, sizeof(MODEL) + TABLES_ALIGNMENT);
    if (!room) {
        errno = ENOMEM;
        return NULL;
    }
    uint32_t padding = (uint32_t)(TABLES_ALIGNMENT - (uintptr_t)room % TABLES_ALIGNMENT);
    MODEL *model = (MODEL *)(void *)(room + padding);
    COPY(model->tables.bytes + TABLES_PADDING, &padding, sizeof padding);
    const struct crc32c_ffi_params params = {poly, init, xorout, refin, refout, width};
    OWN(fill)(model, &params);
    return model;
}

ENTRY MODEL *FUNCTION(new)(CRC poly, CRC init, bool refin, bool refout, CRC xorout) {
    return FUNCTION(new_width)(WORD, poly, init, refin, refout, xorout);
}

ENTRY int FUNCTION(width)(const MODEL *model) { return TABLE_BYTE(model, TABLES_WIDTH); }

ENTRY void FUNCTION(free)(MODEL *model) {
    uint32_t padding = 0;
    if (model) {
        COPY(&padding, model->tables.bytes + TABLES_PADDING, sizeof padding);
    }
    if (padding) {
        free((unsigned char *)model - padding);
    }
}

ENTRY CRC FUNCTION(start)(const MODEL *model) {
    CRC start = 0;
    for (size_t i = 0; i < sizeof start; i++) {
        start |= (CRC)TABLE_BYTE(model, TABLES_START + i) << 8 * i;
    }
    return start;
}

#undef WORD
