//go:build !lifted

#include <errno.h>
#include <unistd.h>

#include "_cgo_export.h"
#include "filled.h"

crc32_model crc32c_ffi_tables, crc32c_ffi_catalogue32[CATALOGUE_SIZE_32];
crc64_model crc32c_ffi_catalogue64[CATALOGUE_SIZE_64];
uintptr_t crc32c_ffi_addresses[NUM_ROUTINES];

static const char *_Atomic kernel_name, *_Atomic usable_names;

void crc32c_ffi_publish(const char *name, const char *usable) {
    usable_names = usable;
    kernel_name = name;
}

/* It polls, so that a signal handler may call it. */
void crc32c_ffi_start(void) {
    enum { NAP_MICROSECONDS = 20 };
    if (!kernel_name) {
        int host_errno = errno;
        crc32c_ffi_wake(false);
        while (!kernel_name) {
            usleep(NAP_MICROSECONDS);
        }
        errno = host_errno;
    }
}

const char *crc32c_kernel(void) { return START(), kernel_name; }

const char *crc32c_kernels(void) { return START(), usable_names; }

const char *crc32c_version(void) { return CRC32C_FFI_VERSION; }

#define WIDTH 32
#include "core/model.inc"
#define WIDTH 64
#include "core/model.inc"

#include "generated/all.c"
