/* The shared library's dealings with the Go runtime. */

#ifndef CRC32C_FFI_RUNTIME_H
#define CRC32C_FFI_RUNTIME_H

#include "core/dispatch.h"

/* Starts the runtime unless it runs. Returns 0, or why Go cannot be entered, as an
 * errno value. Go ends the process if it lacks room to start, so a caller that can
 * report an error has that checked first. */
INTERNAL int crc32c_ffi_wake(bool check_room);

/* Go raises the limit on open files as it starts, which breaks hosts that use select.
 * The first is called before that, and the second, by Go, after it. */
INTERNAL void crc32c_ffi_keep_limits(void);
INTERNAL int crc32c_ffi_restore_limits(void);

#endif
