/* Calls the library with its stack so many words lower as its argument says, as old code for
 * 32-bit x86 may. Compile it with -mpreferred-stack-boundary=2. */

#include <crc32_model.h>
#include <crc32c.h>
#include <crc64_model.h>
#include <stdlib.h>

/* As a caller without the header has it. */
uint32_t plain_copy(uint32_t crc, size_t size, const uint8_t *src, uint8_t *dst) __asm__("crc32c_copy");

enum { SIZE = 20000 };
static uint8_t zeros[SIZE], copy[SIZE];

static bool all_agree(void) {
    const crc32_model *found = crc32_model_find("crc32c");
    const crc64_model *wide = crc64_model_find("crc64nvme");
    crc32_model *made = crc32_model_new(0x1edc6f41, UINT32_MAX, true, true, UINT32_MAX);
    const uint8_t *const buffers[] = {zeros};
    const size_t sizes[] = {SIZE};
    const uint32_t expected = crc32c_add_zeros(0, SIZE);
    uint32_t each[] = {0};
    crc32c_many(1, sizes, buffers, each);
    return each[0] == expected && crc32c(0, SIZE, zeros) == expected &&
           crc32c_copy(0, SIZE, zeros, copy) == expected && plain_copy(0, SIZE, zeros, copy) == expected &&
           crc32c_blocks(0, SIZE, zeros, SIZE, each) == expected &&
           crc32c_append_all(0, 1, sizes, each) == expected &&
           crc32_model_update(found, 0, SIZE, zeros) == expected &&
           crc32_model_update(made, 0, SIZE, zeros) == expected &&
           crc64_model_update(wide, 0, SIZE, zeros) == crc64_model_add_zeros(wide, 0, SIZE);
}

int main(int count, char **words) {
    const size_t lower = 4 * (size_t)atoi(words[count - 1]);
    static bool (*volatile check)(void) = all_agree;
    __asm__ volatile("sub %0, %%esp" : : "r"(lower) : "memory");
    _Exit(!check());
}
