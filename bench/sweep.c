/* sweep "SIZE..." LIBRARY... races builds of the library against ISA-L. A size
 * that is no multiple of 16 is also misaligned. */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "peers.h"
#include "race.h"

#define VARIANTS(X) X(0) X(1) X(2) X(3) X(4) X(5) X(6) X(7) X(8) X(9) X(10) X(11) X(12) X(13) X(14)
#define DEFINE(i) INDEPENDENT(variant_##i, variants[i](crc, size, data))
#define LIST(i) variant_##i,

static uint32_t (*variants[MAX_CONTENDERS])(uint32_t, size_t, const uint8_t *);

VARIANTS(DEFINE)
INDEPENDENT(isal, ISAL_CRC32C(crc, size, data))

int main(int argc, char **argv) {
    uint32_t (*runs[])(const struct job *, size_t) = {VARIANTS(LIST)};
    struct contender contenders[MAX_CONTENDERS + 1] = {{"ISA-L", isal, false}};
    for (int i = 0; i < argc - 2 && i < MAX_CONTENDERS - 1; i++) {
        void *library = dlopen(argv[i + 2], RTLD_NOW);
        if (!library) {
            fprintf(stderr, "%s\n", dlerror());
            return 1;
        }
        *(void **)&variants[i] = dlsym(library, "crc32c");
        contenders[i + 1] = (struct contender){argv[i + 2], runs[i], false};
    }
    for (size_t size; (size = strtoull(argv[1], &argv[1], 10));) {
        uint8_t *buffer = aligned_alloc(4096, (size / 4096 + 2) * 4096);
        for (size_t i = 0; i < size + 16; i++) {
            buffer[i] = (uint8_t)rand();
        }
        race("sweep", "", &(struct job){.data = buffer + size % 16, .size = size}, contenders);
        free(buffer);
    }
}
