/* The functions of crc32c.h that write to memory. They are a file of their own so
 * that a statically linked program can do without their code. */

#include "dispatch.h"

uint32_t crc32c_copy(uint32_t crc, size_t size, const uint8_t *src, uint8_t *dst) {
    return ACTIVE(copy)(crc, size, src, dst, &crc32c_ffi_crc32c);
}

uint32_t crc32c_blocks(uint32_t crc, size_t size, const uint8_t *data, size_t block_size, uint32_t *crcs) {
    if (block_size == 0) {
        return ACTIVE(update)(crc, size, data, &crc32c_ffi_crc32c);
    }
    return ACTIVE(blocks)(crc, size, data, block_size, crcs, &crc32c_ffi_crc32c);
}
