/* The first call chooses the kernel. It waits for nothing, so a signal handler may
 * interrupt it, or another thread race it, and do the same. */

#include <stdlib.h>
#include <string.h>

#include "../core/dispatch.h"
#include "features.c"

/* What roster.Usable answers for one set of features. lift writes the arrays. */
struct crc32c_ffi_choice {
    const char *names; /* comma-separated */
    int count;
    const char *usable; /* their indices, best first */
};

extern INTERNAL const char *const crc32c_ffi_kernel_names[];
extern INTERNAL const struct crc32c_ffi_choice crc32c_ffi_choices[];
extern INTERNAL const unsigned char crc32c_ffi_choice_for[]; /* by the FEATURE_ bits */

static const struct crc32c_ffi_choice *crc32c_ffi_this_choice(void) {
    static SHARED(int) known; /* one more than an index, and 0 until it is known */
    if (!ACQUIRE(known)) {
        RELEASE(known, 1 + crc32c_ffi_choice_for[crc32c_ffi_read_features()]);
    }
    return &crc32c_ffi_choices[ACQUIRE(known) - 1];
}

#ifdef _WIN32
/* The host may have another C library, whose setenv ours does not see. <windows.h> would
 * fill a program that includes this file with macros. */
__declspec(dllimport) unsigned long __stdcall GetEnvironmentVariableA(const char *, char *, unsigned long);
__declspec(dllimport) unsigned long __stdcall GetLastError(void);
__declspec(dllimport) void __stdcall SetLastError(unsigned long);

static bool crc32c_ffi_is_wanted(const char *name) {
    char wanted[32] = "";
    unsigned long host_error = GetLastError();
    bool fits = GetEnvironmentVariableA(KERNEL_VARIABLE, wanted, sizeof wanted) < sizeof wanted;
    SetLastError(host_error);
    return fits && strcmp(wanted, name) == 0;
}
#else
static bool crc32c_ffi_is_wanted(const char *name) {
    const char *wanted = getenv(KERNEL_VARIABLE);
    return wanted && strcmp(wanted, name) == 0;
}
#endif

int crc32c_ffi_choose(void) {
    static SHARED(int) known;
    if (!ACQUIRE(known)) {
        const struct crc32c_ffi_choice *here = crc32c_ffi_this_choice();
        int rank = here->count - 1;
        while (rank > 0 && !crc32c_ffi_is_wanted(crc32c_ffi_kernel_names[(int)here->usable[rank]])) {
            rank--;
        }
        RELEASE(known, 1 + here->usable[rank]);
    }
    return ACQUIRE(known) - 1;
}

ENTRY const char *crc32c_kernel(void) { return crc32c_ffi_kernel_names[crc32c_ffi_choose()]; }

ENTRY const char *crc32c_kernels(void) { return crc32c_ffi_this_choice()->names; }

ENTRY const char *crc32c_version(void) { return CRC32C_FFI_VERSION; }
