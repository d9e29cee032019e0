// The headers from C++: each declaration has exactly the promised type, and links.

#include <crc32_model.h>

#include <type_traits>

#include "check.h"

using u32 = uint32_t;
using bytes = const uint8_t *;
using model = const crc32_model *;

#define HAS_TYPE(function, ...) static_assert(std::is_same<decltype(function), __VA_ARGS__>::value, #function)

HAS_TYPE(crc32c, u32(u32, size_t, bytes));
HAS_TYPE(crc32c_xor, u32(size_t, u32, u32));
HAS_TYPE(crc32c_append, u32(u32, size_t, u32));
HAS_TYPE(crc32c_add_zeros, u32(u32, size_t));
HAS_TYPE(crc32c_remove_zeros, u32(u32, size_t));
HAS_TYPE(crc32c_remove_prefix, u32(u32, size_t, u32));
HAS_TYPE(crc32c_remove_suffix, u32(u32, size_t, u32));
HAS_TYPE(crc32c_replace, u32(u32, u32, u32, size_t));
HAS_TYPE(crc32c_copy, u32(u32, size_t, bytes, uint8_t *));
HAS_TYPE(crc32c_blocks, u32(u32, size_t, bytes, size_t, u32 *));
HAS_TYPE(crc32c_append_all, u32(u32, size_t, const size_t *, const u32 *));
HAS_TYPE(crc32c_kernel, const char *());
HAS_TYPE(crc32c_kernels, const char *());
HAS_TYPE(crc32c_version, const char *());
HAS_TYPE(crc32_model_find, model(const char *));
HAS_TYPE(crc32_model_new, crc32_model *(u32, u32, bool, bool, u32));
HAS_TYPE(crc32_model_free, void(crc32_model *));
HAS_TYPE(crc32_model_start, u32(model));
HAS_TYPE(crc32_model_update, u32(model, u32, size_t, bytes));
HAS_TYPE(crc32_model_xor, u32(model, size_t, u32, u32));
HAS_TYPE(crc32_model_append, u32(model, u32, size_t, u32));
HAS_TYPE(crc32_model_add_zeros, u32(model, u32, size_t));
HAS_TYPE(crc32_model_remove_zeros, u32(model, u32, size_t));

int main() {
    CHECK_CRC(crc32c(crc32c(0, 2, DIGITS), 7, DIGITS + 2), DIGITS_CRC32C);
    CHECK_CRC(crc32_model_update(crc32_model_find("ieee"), 0, 9, DIGITS), DIGITS_IEEE);

    // The row of testdata/algebra.tsv for 2^40 + 1.
    const size_t n = (size_t{1} << 40) + 1;
    const u32 a = 0x4bcb6b22, b = 0x810d2e30;
    CHECK_CRC(crc32c_add_zeros(a, n), 0xe4092af2);
    CHECK_CRC(crc32c_remove_zeros(a, n), 0x6021dbac);
    CHECK_CRC(crc32c_append(a, n, b), 0xf4c48dba);
    CHECK_CRC(crc32c_xor(n, a, b), 0x5b06cc6a);
}
