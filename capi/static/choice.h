/* What lift works out at build time for start.c. */

#ifndef CRC32C_FFI_CHOICE_H
#define CRC32C_FFI_CHOICE_H

#include "dispatch.h"

struct kernel {
    const char *name;
    routine routines[NUM_ROUTINES];
};

/* What roster.Usable answers for one set of features. */
struct choice {
    const char *names;                  /* comma-separated */
    const struct kernel *const *usable; /* best first, then NULL */
};

#pragma GCC visibility push(hidden)

/* Indexed by the FEATURE_ bits. */
extern const struct choice *const crc32c_ffi_choices[];

unsigned crc32c_ffi_features(void);

#pragma GCC visibility pop

#endif
