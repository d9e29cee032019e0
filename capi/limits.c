#include "runtime.h"

#ifdef _WIN32

int crc32c_ffi_restore_limits(void) { return 0; }

#else

#include <sys/resource.h>

static struct rlimit open_files;

void crc32c_ffi_keep_limits(void) { getrlimit(RLIMIT_NOFILE, &open_files); }

int crc32c_ffi_restore_limits(void) { return setrlimit(RLIMIT_NOFILE, &open_files); }

#endif
