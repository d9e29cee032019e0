/* The functions of crc32_model.h, but for crc32_model_new. */

#include <stdlib.h>

#include "dispatch.h"

#define FIELD(model, offset) ((model)->words[(offset) / sizeof(uint32_t)])

static const struct {
    const char *name;
    int index;
} names[] = {CATALOGUE_NAMES};

/* strcasecmp would follow the locale, in which "i" need not match "I". */
static bool matches(const char *given, const char *upper) {
    for (; *upper; given++, upper++) {
        if ((*given >= 'a' && *given <= 'z' ? *given - 'a' + 'A' : *given) != *upper) {
            return false;
        }
    }
    return !*given;
}

const crc32_model *crc32_model_find(const char *name) {
    for (size_t i = 0; name && i < sizeof names / sizeof *names; i++) {
        if (matches(name, names[i].name)) {
            crc32c_ffi_start();
            return &crc32c_ffi_catalogue[names[i].index];
        }
    }
    return NULL;
}

void crc32_model_free(crc32_model *model) {
    if ((uintptr_t)model - (uintptr_t)crc32c_ffi_catalogue >= sizeof crc32c_ffi_catalogue) {
        free(model);
    }
}

uint32_t crc32_model_start(const crc32_model *model) { return FIELD(model, TABLES_START); }

uint32_t crc32_model_update(const crc32_model *model, uint32_t crc, size_t size, const uint8_t *data) {
    return ((update_routine)ACTIVE_AT(FIELD(model, TABLES_ROUTE)))(crc, size, data, model);
}

uint32_t crc32_model_xor(const crc32_model *model, size_t size, uint32_t crc_a, uint32_t crc_b) {
    return ACTIVE(model_xor)(model, size, crc_a, crc_b);
}

uint32_t crc32_model_append(const crc32_model *model, uint32_t crc_a, size_t size_b, uint32_t crc_b) {
    return ACTIVE(model_append)(model, crc_a, size_b, crc_b);
}

uint32_t crc32_model_add_zeros(const crc32_model *model, uint32_t crc, size_t n) {
    return ACTIVE(model_add_zeros)(model, crc, n);
}

uint32_t crc32_model_remove_zeros(const crc32_model *model, uint32_t crc, size_t n) {
    return ACTIVE(model_remove_zeros)(model, crc, n);
}
