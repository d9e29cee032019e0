/* The pointers to the routines in use, and what they point to until then. */

#include "dispatch.h"

#define DEFINE_FIRST_CALL(name, parameters, arguments) \
    static uint32_t first_##name parameters {          \
        crc32c_ffi_start();                            \
        return ACTIVE(name) arguments;                 \
    }
ROUTINES(DEFINE_FIRST_CALL)

#define POINT_AT_FIRST_CALL(name, parameters, arguments) [ROUTINE_##name] = (routine)first_##name,
_Alignas(64) _Atomic routine crc32c_ffi_active[NUM_ROUTINES] = {ROUTINES(POINT_AT_FIRST_CALL)};

static const char *_Atomic kernel_name, *_Atomic usable_names;

void crc32c_ffi_publish(const routine routines[NUM_ROUTINES], const char *name, const char *usable) {
    for (int i = 0; i < NUM_ROUTINES; i++) {
        crc32c_ffi_active[i] = routines[i];
    }
    usable_names = usable;
    kernel_name = name;
}

bool crc32c_ffi_published(void) { return kernel_name != NULL; }

const char *crc32c_kernel(void) {
    crc32c_ffi_start();
    return kernel_name;
}

const char *crc32c_kernels(void) {
    crc32c_ffi_start();
    return usable_names;
}

const char *crc32c_version(void) { return CRC32C_FFI_VERSION; }
