/* The checksum and the algebra of crc32c.h. */

#include "dispatch.h"

uint32_t crc32c(uint32_t crc, size_t size, const uint8_t *data) {
    return ACTIVE(update)(crc, size, data, &crc32c_ffi_crc32c);
}

uint32_t crc32c_xor(size_t size, uint32_t crc_a, uint32_t crc_b) {
    return ACTIVE(xor)(size, crc_a, crc_b, &crc32c_ffi_crc32c);
}

uint32_t crc32c_append(uint32_t crc_a, size_t size_b, uint32_t crc_b) {
    return ACTIVE(append)(crc_a, size_b, crc_b, &crc32c_ffi_crc32c);
}

uint32_t crc32c_add_zeros(uint32_t crc, size_t n) { return ACTIVE(add_zeros)(crc, n, &crc32c_ffi_crc32c); }

uint32_t crc32c_remove_zeros(uint32_t crc, size_t n) {
    return ACTIVE(remove_zeros)(crc, n, &crc32c_ffi_crc32c);
}

uint32_t crc32c_remove_prefix(uint32_t crc_a, size_t size_b, uint32_t crc_ab) {
    /* Adding a's share again cancels it. */
    return ACTIVE(append)(crc_a, size_b, crc_ab, &crc32c_ffi_crc32c);
}

uint32_t crc32c_remove_suffix(uint32_t crc_ab, size_t size_b, uint32_t crc_b) {
    return ACTIVE(remove_suffix)(crc_ab, size_b, crc_b, &crc32c_ffi_crc32c);
}

uint32_t crc32c_replace(uint32_t crc, uint32_t crc_old, uint32_t crc_new, size_t size_after) {
    return ACTIVE(replace)(crc, crc_old, crc_new, size_after, &crc32c_ffi_crc32c);
}

uint32_t crc32c_append_all(uint32_t crc, size_t count, const size_t *sizes, const uint32_t *crcs) {
    return ACTIVE(append_all)(crc, count, sizes, crcs, &crc32c_ffi_crc32c);
}
