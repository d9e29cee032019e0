//go:build asleep

/* As asleep_linux.c, where there are no forks and no signal masks. */

#include <windows.h>

#include "runtime.h"

typedef void (*entry_point)(void);

/* The linker puts the section .gort$b, with the runtime's address, behind this one. */
__attribute__((section(".gort$a"), used)) static entry_point before_entry;

static BOOL CALLBACK start_runtime(INIT_ONCE *once, void *unused, void **result) {
    /* Its threads outlast any FreeLibrary. */
    HMODULE self;
    GetModuleHandleExA(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | GET_MODULE_HANDLE_EX_FLAG_PIN,
                       (const char *)&before_entry, &self);
    entry_point *volatile marker = &before_entry;
    marker[1]();
    return TRUE;
}

int crc32c_ffi_wake(bool check_room) {
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;
    InitOnceExecuteOnce(&once, start_runtime, NULL, NULL);
    return 0;
}
