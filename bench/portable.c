/* portable LIBRARY races slice8 in C against the library's, in assembly. CRC32C_FFI_KERNEL must name it. */

#define CRC32C_FFI_NO_ASSEMBLY
#define CRC32C_FFI_NO_PLAIN_NAMES
#include "crc32c_ffi.c"

#include <dlfcn.h>
#include <stdio.h>

#include "race.h"

static uint32_t (*assembly)(uint32_t, size_t, const uint8_t *);

INDEPENDENT(in_c, crc32c(crc, size, data))
INDEPENDENT(in_assembly, assembly(crc, size, data))

int main(int argc, char **argv) {
    void *library = argc == 2 ? dlopen(argv[1], RTLD_NOW) : NULL;
    if (!library) {
        fprintf(stderr, "usage: portable LIBRARY\n");
        return 2;
    }
    *(void **)&assembly = dlsym(library, "crc32c_ffi_crc32c");
    EACH (size, 64, KIB, 64 * KIB) {
        race_at("portable", "cache", in_cache(*size),
                CONTENDERS(ENTER("ours", in_c) ENTER("assembly", in_assembly)));
    }
}
