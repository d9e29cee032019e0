/* Sanitizers cannot see into assembly, so each function tells them what it touches. */

#ifndef CRC32C_FFI_SANITIZERS_H
#define CRC32C_FFI_SANITIZERS_H

#include "dispatch.h"

#if defined(IN_C) /* which they check like any other code */
#elif defined(__SANITIZE_ADDRESS__) || HAS_FEATURE(address_sanitizer)
#include <sanitizer/asan_interface.h>
#include <string.h>

UNUSED __attribute__((noinline)) static void crc32c_ffi_touch(const void *start, size_t size, bool writes) {
    void *bad = __asan_region_is_poisoned((void *)(uintptr_t)start, size);
    if (bad) {
        __asan_report_error(__builtin_return_address(0), __builtin_frame_address(0), &bad, bad, writes, size);
    }
}

#define READS(array, count) crc32c_ffi_touch(array, (count) * sizeof *(array), false)
#define WRITES(array, count) crc32c_ffi_touch(array, (count) * sizeof *(array), true)
#define READS_EACH(arrays, counts, count) \
    READS(arrays, count), READS(counts, count); for (size_t i = 0; i < count; i++) READS(arrays[i], counts[i])
#define COPIES(dst, src, size) (void)(size && memcpy(dst, src, size))

#elif HAS_FEATURE(memory_sanitizer)
#include <sanitizer/msan_interface.h>

#define WRITES(array, count) __msan_unpoison(array, (count) * sizeof *(array))
#define COPIES(dst, src, size) __msan_copy_shadow(dst, src, size)
#endif

#ifndef READS
#define READS(array, count) ((void)0)
#define READS_EACH(arrays, counts, count) ((void)0)
#endif
#ifndef WRITES
#define WRITES(array, count) ((void)0)
#define COPIES(dst, src, size) ((void)0)
#endif

#endif
