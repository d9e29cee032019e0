/* How an exported function reaches its routine: by a jump through an atomic pointer,
 * which its first call sets. The functions themselves are in ../generated/. */

#ifndef CRC32C_FFI_DISPATCH_H
#define CRC32C_FFI_DISPATCH_H

#include "crc32_model.h"
#include "crc64_model.h"
#include "platform.h"

/* The assembly has one calling convention. On Windows the compiler bridges to it, or
 * for most routines a function that lift writes. */
#if defined(_WIN32) && defined(IN_AMD64)
#define ROUTINE_ABI __attribute__((sysv_abi))
#else
#define ROUTINE_ABI
#endif

/* Control Flow Guard wants an indirect call's target in RAX, and in that convention Clang does not
 * put it there. So a function that makes such a call goes without the check. */
#if defined(_WIN32) && defined(IN_AMD64) && defined(__clang__) && defined(_MSC_VER)
#define UNGUARDED __declspec(guard(nocf))
#elif defined(_WIN32) && defined(IN_AMD64) && defined(__clang__) && __clang_major__ >= 16
#define UNGUARDED __attribute__((__guard__(nocf)))
#else
#define UNGUARDED
#endif

/* Each function is exported by its plain name, and with "crc32c_ffi_" before it. Its definition gets the one
 * that the headers bind it to, and a wrapper the other. Only GCC and Clang can give a symbol a name of its own. */
#ifdef GNU_C
#define WRAPPER(name) crc32c_ffi_plain_##name
#else
#define WRAPPER(name) crc32c_ffi_##name
#endif

#ifdef BARE
#define BRIDGED_ABI ROUTINE_ABI
#define BUILT_CONST
#else
#define BRIDGED_ABI
#define BUILT_CONST const
#endif

#include "../generated/layout.h"

/* A model is a tables.Tables, little-endian on every machine. C reads a few fields, by offset. */
#ifdef GNU_C
#define TABLES_ALIGNED __attribute__((__aligned__(TABLES_ALIGNMENT)))
#else
#define TABLES_ALIGNED
#endif
#define TABLES(size) union { unsigned char bytes[size]; uint64_t word; } TABLES_ALIGNED tables
struct crc32_model {
    TABLES(TABLES_SIZE_32);
};
struct crc64_model {
    TABLES(TABLES_SIZE_64);
};
#define TABLE_BYTE(model, offset) PEEK(unsigned char, (const unsigned char *)(model) + (offset))
#define ROUTE(model) TABLE_BYTE(model, TABLES_ROUTE)

extern INTERNAL BUILT_CONST crc32_model crc32c_ffi_tables; /* those of CRC-32C */

/* Returns the chosen kernel's index. It is async-signal-safe. */
INTERNAL int crc32c_ffi_choose(void);

#define DECLARE_ROUTINES(name) extern INTERNAL crc32c_ffi_##name##_routine *const crc32c_ffi_routines_##name[];
ROUTINES(DECLARE_ROUTINES)
#define CHOSEN(name) crc32c_ffi_routines_##name[crc32c_ffi_choose()]

#endif
