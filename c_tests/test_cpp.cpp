// The headers from C++: each declaration has exactly the promised type, and links.

#include <crc32_model.h>
#include <crc64_model.h>

#include <type_traits>

#include "check.h"

using u32 = uint32_t;
using bytes = const uint8_t *;
using u64 = uint64_t;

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
HAS_TYPE(crc32c_many, void(size_t, const size_t *, const bytes *, u32 *));
HAS_TYPE(crc32c_kernel, const char *());
HAS_TYPE(crc32c_kernels, const char *());
HAS_TYPE(crc32c_version, const char *());

#define HAS_MODEL_TYPES(model, crc)                                        \
    HAS_TYPE(model##_find, const model *(const char *));                   \
    HAS_TYPE(model##_new, model *(crc, crc, bool, bool, crc));             \
    HAS_TYPE(model##_free, void(model *));                                 \
    HAS_TYPE(model##_start, crc(const model *));                           \
    HAS_TYPE(model##_update, crc(const model *, crc, size_t, bytes));      \
    HAS_TYPE(model##_xor, crc(const model *, size_t, crc, crc));           \
    HAS_TYPE(model##_append, crc(const model *, crc, size_t, crc));        \
    HAS_TYPE(model##_remove_prefix, crc(const model *, crc, size_t, crc)); \
    HAS_TYPE(model##_remove_suffix, crc(const model *, crc, size_t, crc)); \
    HAS_TYPE(model##_replace, crc(const model *, crc, crc, crc, size_t)); \
    HAS_TYPE(model##_append_all, crc(const model *, crc, size_t, const size_t *, const crc *)); \
    HAS_TYPE(model##_add_zeros, crc(const model *, crc, size_t));          \
    HAS_TYPE(model##_remove_zeros, crc(const model *, crc, size_t))

HAS_MODEL_TYPES(crc32_model, u32);
HAS_MODEL_TYPES(crc64_model, u64);

int main() {
    CHECK_CRC(crc32c(crc32c(0, 2, DIGITS), 7, DIGITS + 2), DIGITS_CRC32C);
    CHECK_CRC(crc32_model_update(crc32_model_find("ieee"), 0, 9, DIGITS), DIGITS_IEEE);

    CHECK_CRC(crc64_model_update(crc64_model_find("nvme"), 0, 9, DIGITS), DIGITS_NVME);

    // The row of testdata/algebra.tsv for 2^40 + 1.
    const size_t n = (size_t{1} << 40) + 1;
    const u32 a = 0x4bcb6b22, b = 0x810d2e30;
    CHECK_CRC(crc32c_add_zeros(a, n), 0xe4092af2);
    CHECK_CRC(crc32c_remove_zeros(a, n), 0x6021dbac);
    CHECK_CRC(crc32c_append(a, n, b), 0xf4c48dba);
    CHECK_CRC(crc32c_xor(n, a, b), 0x5b06cc6a);
}
