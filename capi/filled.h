/* Without lift's output, Go fills the tables and chooses the kernel as it starts.
 * That serves architectures without assembly, and a bare go build. */

#ifndef CRC32C_FFI_FILLED_H
#define CRC32C_FFI_FILLED_H

#define TABLES
#define START() crc32c_ffi_start()
#ifdef CRC32C_FFI_PORTABLE
#define CHOSEN(name) (START(), (name##_routine *)(void (*)(void))go_##name)
#else
#define CHOSEN(name) (START(), (name##_routine *)crc32c_ffi_addresses[ROUTINE_##name])
#endif

#include "runtime.h"

#define NUMBER_ROUTINE(name) ROUTINE_##name,
enum { ROUTINES(NUMBER_ROUTINE) NUM_ROUTINES };
extern INTERNAL uintptr_t crc32c_ffi_addresses[NUM_ROUTINES];

/* The first returns once Go has called the second. */
INTERNAL void crc32c_ffi_start(void);
INTERNAL void crc32c_ffi_publish(const char *name, const char *usable);

#endif
