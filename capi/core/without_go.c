/* A library that has no Go runtime cannot derive tables. */

#ifndef CRC32C_FFI_WITH_GO

#include <errno.h>

#include "dispatch.h"

void *crc32c_ffi_derive(int width, uint64_t poly, uint64_t init, bool refin, bool refout, uint64_t xorout) {
    (void)width, (void)poly, (void)init, (void)refin, (void)refout, (void)xorout;
    errno = ENOTSUP;
    return NULL;
}

void crc32c_ffi_discard(void *tables) { (void)tables; }

#endif
