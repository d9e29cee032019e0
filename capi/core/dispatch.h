/* How an exported function reaches its routine: by a jump through an atomic pointer,
 * which its first call sets. The functions themselves are in ../generated/. */

#ifndef CRC32C_FFI_DISPATCH_H
#define CRC32C_FFI_DISPATCH_H

#include <stdatomic.h>
#include <string.h>

#include "crc32_model.h"
#include "crc64_model.h"

#ifdef _WIN32
#define INTERNAL
#else
#define INTERNAL __attribute__((visibility("hidden")))
#endif

/* The assembly has one calling convention. On Windows the compiler bridges to it, or
 * for most routines a function that lift writes. */
#if defined(_WIN32) && defined(__x86_64__) && !defined(CRC32C_FFI_PORTABLE)
#define ROUTINE_ABI __attribute__((sysv_abi))
#else
#define ROUTINE_ABI
#endif
#ifdef CHOSEN
#define BRIDGED_ABI ROUTINE_ABI
#else
#define BRIDGED_ABI
#endif

#include "../generated/layout.h"

/* A model is a tables.Tables. C reads two fields, by offset. */
struct crc32_model {
    _Alignas(TABLES_ALIGNMENT) uint64_t words[TABLES_SIZE_32 / sizeof(uint64_t)];
};
struct crc64_model {
    _Alignas(TABLES_ALIGNMENT) uint64_t words[TABLES_SIZE_64 / sizeof(uint64_t)];
};

__attribute__((unused)) static inline uint32_t route_of(const void *tables) {
    uint32_t route;
    memcpy(&route, (const char *)tables + TABLES_ROUTE, sizeof route);
    return route;
}

#define ACTIVE(pointer) atomic_load_explicit(&(pointer), memory_order_acquire)

/* CHOSEN(name) is the chosen kernel's routine. START() makes the tables ready.
 * ../filled.h defines them for a library whose tables Go fills. */
#ifndef CHOSEN
#define CHOSEN(name) crc32c_ffi_routines_##name[crc32c_ffi_choose()]
#define START() ((void)0)
#define TABLES const

/* Returns the chosen kernel's index. It is async-signal-safe. */
INTERNAL int crc32c_ffi_choose(void);

#define DECLARE_ROUTINES(name) extern INTERNAL name##_routine *const crc32c_ffi_routines_##name[];
ROUTINES(DECLARE_ROUTINES)

/* What roster.Usable answers for one set of features. */
struct crc32c_ffi_choice {
    const char *names; /* comma-separated */
    int count;
    const unsigned char *usable; /* their indices, best first */
};

extern INTERNAL const char *const crc32c_ffi_kernel_names[];
extern INTERNAL const struct crc32c_ffi_choice crc32c_ffi_choices[];
extern INTERNAL const unsigned char crc32c_ffi_choice_for[]; /* by the FEATURE_ bits */
#endif

extern INTERNAL TABLES crc32_model crc32c_ffi_tables, crc32c_ffi_catalogue32[CATALOGUE_SIZE_32];
extern INTERNAL TABLES crc64_model crc32c_ffi_catalogue64[CATALOGUE_SIZE_64];

/* These make and free a custom model's tables: ../derive.c, or else without_go.c. */
INTERNAL void *crc32c_ffi_derive(int width, uint64_t poly, uint64_t init, bool refin, bool refout,
                                 uint64_t xorout);
INTERNAL void crc32c_ffi_discard(void *tables);

/* MemorySanitizer cannot see what assembly writes. */
#ifdef __has_feature
#if __has_feature(memory_sanitizer)
#include <sanitizer/msan_interface.h>
#define COPIED(dst, src, size) __msan_copy_shadow(dst, src, size)
#define WROTE(array, count) __msan_unpoison(array, (count) * sizeof *(array))
#endif
#endif
#ifndef WROTE
#define COPIED(dst, src, size) ((void)0)
#define WROTE(array, count) ((void)0)
#endif

#endif
