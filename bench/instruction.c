/* instruction BUILD GOOGLE OURS PLAIN races the kernels in C against google/crc32c, and their algebra
 * against that in plain C. The last three are shared libraries. BUILD begins each label. */

#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "race.h"

typedef uint32_t append_function(uint32_t crc_a, size_t size_b, uint32_t crc_b);

static uint32_t (*our_crc32c)(uint32_t crc, size_t size, const uint8_t *data);
static uint32_t (*extend)(uint32_t crc, const uint8_t *data, size_t size);
static append_function *our_append, *plain_append;

CHECKSUM(ours, our_crc32c(crc, size, data))
CHECKSUM(google, extend(crc, data, size))
STEPPED(by_multiplier, our_append(crc, size, ~crc))
STEPPED(by_bits, plain_append(crc, size, ~crc))

/* By the name that the header binds to, where the compiler can. */
static void *find(const char *path, const char *name) {
    char bound[64];
    snprintf(bound, sizeof bound, "crc32c_ffi_%s", name);
    void *library = dlopen(path, RTLD_NOW);
    if (!library) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    void *function = dlsym(library, bound);
    return function ? function : dlsym(library, name);
}

static void race_as(const char *build, const char *work, struct job job, const struct contender *contenders) {
    char label[128];
    snprintf(label, sizeof label, "%s, %s", build, work);
    race("instruction", label, job, contenders);
}

int main(int argc, char **argv) {
    if (argc != 5) {
        return 2;
    }
    *(void **)&extend = find(argv[2], "crc32c_extend");
    *(void **)&our_crc32c = find(argv[3], "crc32c");
    *(void **)&our_append = find(argv[3], "crc32c_append");
    *(void **)&plain_append = find(argv[4], "crc32c_append");

    EACH (size, 16, 64, 100, 192, 256, 512, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB) {
        race_as(argv[1], size_label(*size), in_cache(*size),
                CONTENDERS(ENTER("ours", ours) ENTER("Google", google)));
    }
    race_as(argv[1], "1 MiB from memory", from_memory(MIB),
            CONTENDERS(ENTER("ours", ours_stepped) ENTER("Google", google_stepped)));

    struct job job = scattered(KIB, KIB);
    for (size_t i = 0; i < NUM_STEPS; i++) {
        job.steps[i] = (struct step){.size = random_word() % (UINT64_C(1) << 40), .crc = random_word()};
    }
    race_as(argv[1], "append", job, CONTENDERS(ENTER("ours", by_multiplier) ENTER("plain C", by_bits)));
}
