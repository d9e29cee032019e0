/* A host that loads the DLL named by its argument, as one does that has another C library. */

#include <windows.h>

#include <stdbool.h>
#include <stdint.h>
#include <tlhelp32.h>

#include "../check.h"

static int threads(void) {
    HANDLE all = CreateToolhelp32Snapshot(TH32CS_SNAPTHREAD, 0);
    THREADENTRY32 thread = {.dwSize = sizeof thread};
    int count = 0;
    for (BOOL more = Thread32First(all, &thread); more; more = Thread32Next(all, &thread)) {
        count += thread.th32OwnerProcessID == GetCurrentProcessId();
    }
    return count;
}

static void *symbol(const char *library, const char *name) {
    void *found = (void *)GetProcAddress(LoadLibraryA(library), name);
    CHECK(found);
    return found;
}

int main(int argc, char **argv) {
    CHECK(argc == 2);
    SetErrorMode(0);
    const char *(*kernel)(void) = symbol(argv[1], "crc32c_kernel");
    void *(*make)(uint32_t, uint32_t, bool, bool, uint32_t) = symbol(argv[1], "crc32_model_new");
    uint32_t (*update)(void *, uint32_t, size_t, const uint8_t *) = symbol(argv[1], "crc32_model_update");
    int (*ucrt_putenv)(const char *) = symbol("ucrtbase.dll", "_putenv");

    CHECK(ucrt_putenv("CRC32C_FFI_KERNEL=table") == 0);
    SetLastError(7);
    CHECK(strcmp(kernel(), "table") == 0 && GetLastError() == 7);
    CHECK_CRC(update(make(0x04c11db7, UINT32_MAX, true, true, UINT32_MAX), 0, 9, DIGITS), DIGITS_IEEE);
    CHECK(threads() == 1 && GetErrorMode() == 0); /* Go's runtime would turn off the crash dialogs */
    return 0;
}
