/* target NAME races crc32c, as one compiler and system have it from the single source
 * file, against a direct call of the routine behind it. The routine is the same
 * everywhere, so the ratio is what the target costs. */

#include "crc32c_ffi.c"
#include "race.h"

#include <stdio.h>

#ifndef ROUTINE
#define ROUTINE crc32c_ffi_slice8_update
#endif

static uint32_t (*volatile exported)(uint32_t, size_t, const uint8_t *) = crc32c;

/* run.sh names the one that this processor gets. */
typedef CRC32C_FFI_ROUTINE_ABI uint32_t bare_routine(uint32_t, size_t, const uint8_t *, const void *);
bare_routine ROUTINE;
static bare_routine *volatile routine = ROUTINE;

INDEPENDENT(whole_call, exported(crc, size, data))

/* In the routine's own convention, so that no registers are saved for each call. */
static CRC32C_FFI_ROUTINE_ABI __attribute__((noinline)) uint64_t routine_alone(const uint8_t *data,
                                                                               size_t size, size_t calls) {
    uint64_t digest = 0;
    while (calls--) {
        digest += routine(0, size, data, &crc32c_ffi_tables);
    }
    return digest;
}

static uint64_t bare(const struct job *job, size_t calls) {
    return routine_alone(job->data, job->size, calls);
}

int main(int argc, char **argv) {
    const struct contender both[] = {{"ours", whole_call, false}, {"the bare routine", bare, false}, {0}};
    EACH (size, 8, 31, 256, KIB, 4 * KIB, 16 * KIB) {
        char label[128];
        snprintf(label, sizeof label, "%s, %s", argv[argc - 1], size_label(*size));
        race("targets", label, in_cache(*size), both);
    }
}
