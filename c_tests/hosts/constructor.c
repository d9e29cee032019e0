/* A library, or part of a program, that makes the first call from its constructor. */

#include <crc32_model.h>

#include "../check.h"

uint32_t early_crc32c, early_ieee;

__attribute__((constructor(101))) static void early(void) {
    early_crc32c = crc32c(0, 9, DIGITS);
    crc32_model *made = crc32_model_new(0x04c11db7, UINT32_MAX, true, true, UINT32_MAX);
    early_ieee =
        crc32_model_update(made, crc32_model_update(crc32_model_find("ieee"), 0, 4, DIGITS), 5, DIGITS + 4);
    crc32_model_free(made);
}
