//go:build !lifted

#include <errno.h>
#include <unistd.h>

#include "bare.h"

crc32_model crc32c_ffi_tables;
uintptr_t crc32c_ffi_addresses[NUM_ROUTINES];

static int kernel_index;
static const char *kernel_name, *usable_names;

void crc32c_ffi_publish(int index, const char *name, const char *usable) {
    crc32c_ffi_restore_limits();
    kernel_index = index, usable_names = usable;
    RELEASE(kernel_name, name);
}

/* It polls, so that a signal handler may call it. */
int crc32c_ffi_choose(void) {
    enum { NAP_MICROSECONDS = 20 };
    if (!ACQUIRE(kernel_name)) {
        int host_errno = errno;
        crc32c_ffi_make_go_start();
        while (!ACQUIRE(kernel_name)) {
            usleep(NAP_MICROSECONDS);
        }
        errno = host_errno;
    }
    return kernel_index;
}

ENTRY const char *crc32c_kernel(void) { return crc32c_ffi_choose(), kernel_name; }

ENTRY const char *crc32c_kernels(void) { return crc32c_ffi_choose(), usable_names; }

ENTRY const char *crc32c_version(void) { return CRC32C_FFI_VERSION; }

#include "generated/all.c"
