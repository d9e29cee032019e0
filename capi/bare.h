/* In a bare go build, a first call waits until Go has started and has chosen the kernel. */

#ifndef CRC32C_FFI_BARE_H
#define CRC32C_FFI_BARE_H

#define BARE
#include "core/dispatch.h"

#define NUMBER_ROUTINE(name) ROUTINE_##name,
enum { ROUTINES(NUMBER_ROUTINE) NUM_ROUTINES };
extern INTERNAL uintptr_t crc32c_ffi_addresses[NUM_ROUTINES];

#ifndef IN_C
#undef CHOSEN
#define CHOSEN(name) (crc32c_ffi_choose(), (crc32c_ffi_##name##_routine *)crc32c_ffi_addresses[ROUTINE_##name])
#endif

/* Go calls this, which ends the waiting. */
INTERNAL void crc32c_ffi_publish(int index, const char *name, const char *usable);

#ifdef _WIN32
#define crc32c_ffi_make_go_start() ((void)0)
#define crc32c_ffi_restore_limits() ((void)0)
#else
INTERNAL void crc32c_ffi_make_go_start(void);
INTERNAL void crc32c_ffi_restore_limits(void);
#endif

#endif
