/* Custom models: the one thing for which the C functions enter Go. */

#include <errno.h>
#include <stdlib.h>

#include "runtime.h"

#ifdef _WIN32
#include <malloc.h>
#define aligned_alloc(alignment, size) _aligned_malloc(size, alignment)
#define free _aligned_free
#endif

void goFillModel(void *model, int width, uint64_t poly, uint64_t init, bool refin, bool refout,
                 uint64_t xorout);

void *crc32c_ffi_derive(int width, uint64_t poly, uint64_t init, bool refin, bool refout, uint64_t xorout) {
    int error = crc32c_ffi_wake(true);
    if (error) {
        errno = error;
        return NULL;
    }
    void *model = aligned_alloc(TABLES_ALIGNMENT, width == 32 ? TABLES_SIZE_32 : TABLES_SIZE_64);
    if (model) {
        goFillModel(model, width, poly, init, refin, refout, xorout);
    }
    return model;
}

void crc32c_ffi_discard(void *tables) { free(tables); }
