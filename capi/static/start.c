/* The static library's first call chooses the kernel. It waits for nothing, so a
 * signal handler may interrupt it and do the same. */

#include <stdlib.h>
#include <string.h>

#include "choice.h"

void crc32c_ffi_start(void) {
    if (crc32c_ffi_published()) {
        return;
    }
    const struct choice *choice = crc32c_ffi_choices[crc32c_ffi_features()];
    const struct kernel *chosen = choice->usable[0];
    const char *wanted = getenv(KERNEL_VARIABLE);
    for (const struct kernel *const *kernel = choice->usable; wanted && *kernel; kernel++) {
        if (strcmp((*kernel)->name, wanted) == 0) {
            chosen = *kernel;
        }
    }
    crc32c_ffi_publish(chosen->routines, chosen->name, choice->names);
}
