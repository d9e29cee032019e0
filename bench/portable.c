/* portable BUILD races the best kernel in C against the next best. For CRC-32, lags also meets
 * zlib-ng's portable code, and lanes meets libdeflate, held to 128 bits. BUILD begins each label. */

#include "crc32c_ffi.c"

#include <stdio.h>

#include "race.h"

#if defined(HAVE_LIBDEFLATE) && defined(CRC32C_FFI_HAS_LANES)
#include <libdeflate.h>
INDEPENDENT(deflate, libdeflate_crc32(crc, data, size))
#define PEER ENTER("libdeflate", deflate)
#elif defined(HAVE_ZLIB_NG) && !defined(CRC32C_FFI_HAS_LANES)
uint32_t crc32_chorba(uint32_t crc, const uint8_t *data, size_t size);
INDEPENDENT(zlib_ng, crc32_chorba(crc, data, size))
#define PEER ENTER("zlib-ng", zlib_ng)
#else
#define PEER
#endif

static const void *tables;

/* Each is called through a pointer, as the library does it. */
#define ROUTINE(name)                                                  \
    static __typeof__(crc32c_ffi_##name) *volatile to_##name = crc32c_ffi_##name; \
    INDEPENDENT(name, to_##name(crc, size, data, tables))
#ifdef CRC32C_FFI_HAS_LANES
#define OURS "lanes"
#define BOTH(routine) ROUTINE(lanes_##routine) ROUTINE(lags_##routine)
#define KERNELS(routine) ENTER("ours", lanes_##routine) ENTER("lags", lags_##routine)
#else
#define OURS "lags"
#define BOTH(routine) ROUTINE(lags_##routine) ROUTINE(slice8_##routine)
#define KERNELS(routine) ENTER("ours", lags_##routine) ENTER("slice8", slice8_##routine)
#endif
BOTH(update)
BOTH(model32_update_lsb)
BOTH(model32_update_msb)
BOTH(model64_update_lsb)

static void sizes(const char *build, const char *crc, const void *model, const struct contender *contenders) {
    tables = model;
    EACH (size, 64, 256, KIB, 4 * KIB, 64 * KIB, MIB) {
        char label[80];
        snprintf(label, sizeof label, "%s %s `" OURS "`, %s", build, crc, size_label(*size));
        race("portable", label, in_cache(*size), contenders);
    }
}

int main(int argc, char **argv) {
    const char *build = argv[argc - 1];
    sizes(build, "CRC-32", crc32_model_find("crc32"), CONTENDERS(KERNELS(model32_update_lsb) PEER));
    sizes(build, "CRC-32C", &crc32c_ffi_tables, CONTENDERS(KERNELS(update)));
    sizes(build, "CRC-64", crc64_model_find("nvme"), CONTENDERS(KERNELS(model64_update_lsb)));
    sizes(build, "CRC-8", crc32_model_find("smbus"), CONTENDERS(KERNELS(model32_update_msb)));
    sizes(build, "T10-DIF", crc32_model_find("t10-dif"), CONTENDERS(KERNELS(model32_update_msb)));
}
