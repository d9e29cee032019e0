/* sweep "SIZE..." LIBRARY... races builds of the library against Abseil, in the cache
 * and from memory. */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"
#include "race.h"

#define VARIANTS(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14)
#define DEFINE(i) CHECKSUM(variant_##i, variants[i](crc, size, data))
#define LIST(i) {variant_##i, variant_##i##_stepped},

static uint32_t (*variants[MAX_CONTENDERS])(uint32_t, size_t, const uint8_t *);

VARIANTS(DEFINE)
CHECKSUM(abseil, abseil_crc32c(crc, size, data))

int main(int argc, char **argv) {
    uint64_t (*runs[][2])(const struct job *, size_t) = {VARIANTS(LIST)};
    struct contender warm[MAX_CONTENDERS + 1] = {{"Abseil", abseil, false}};
    struct contender cold[MAX_CONTENDERS + 1] = {{"Abseil", abseil_stepped, false}};
    for (int i = 0; i < argc - 2 && i < MAX_CONTENDERS - 1; i++) {
        void *library = dlopen(argv[i + 2], RTLD_NOW);
        if (!library) {
            fprintf(stderr, "%s\n", dlerror());
            return 1;
        }
        const char *(*kernel)(void), *wanted = getenv("CRC32C_FFI_KERNEL");
        *(void **)&kernel = dlsym(library, "crc32c_ffi_crc32c_kernel");
        if (wanted && strcmp(kernel(), wanted) != 0) {
            fprintf(stderr, "sweep: '%s' is no kernel that this processor can run\n", wanted);
            return 1;
        }
        *(void **)&variants[i] = dlsym(library, "crc32c_ffi_crc32c");
        warm[i + 1] = (struct contender){argv[i + 2], runs[i][0], false};
        cold[i + 1] = (struct contender){argv[i + 2], runs[i][1], false};
    }
    for (size_t size; (size = strtoull(argv[1], &argv[1], 10));) {
        race("cache", "", in_cache(size), warm);
        race("memory", "", from_memory(size), cold);
    }
}
