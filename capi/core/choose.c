/* The first call chooses the kernel. It waits for nothing, so a signal handler may
 * interrupt it, or another thread race it, and do the same. */

#include <stdlib.h>

#include "dispatch.h"
#include "features.c"

/* Each is one more than an index, and 0 until it is known. */
static atomic_int known_choice, known_kernel;

static const struct crc32c_ffi_choice *choice(void) {
    if (!known_choice) {
        known_choice = 1 + crc32c_ffi_choice_for[read_features()];
    }
    return &crc32c_ffi_choices[known_choice - 1];
}

int crc32c_ffi_choose(void) {
    if (!known_kernel) {
        const struct crc32c_ffi_choice *here = choice();
        const char *wanted = getenv(KERNEL_VARIABLE);
        int chosen = here->usable[0];
        for (int i = 0; wanted && i < here->count; i++) {
            if (strcmp(crc32c_ffi_kernel_names[here->usable[i]], wanted) == 0) {
                chosen = here->usable[i];
            }
        }
        known_kernel = 1 + chosen;
    }
    return known_kernel - 1;
}

const char *crc32c_kernel(void) { return crc32c_ffi_kernel_names[crc32c_ffi_choose()]; }

const char *crc32c_kernels(void) { return choice()->names; }

const char *crc32c_version(void) { return CRC32C_FFI_VERSION; }
