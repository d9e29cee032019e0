/* How an exported function reaches its routine: by a tail call through an atomic
 * pointer. The shared and the static library differ only in who defines the
 * tables and crc32c_ffi_start. */

#ifndef CRC32C_FFI_DISPATCH_H
#define CRC32C_FFI_DISPATCH_H

#include <stdatomic.h>

#include "crc32_model.h"
#include "layout.h"

/* A tables.Tables. C reads two fields, by offset. */
struct crc32_model {
    _Alignas(TABLES_ALIGNMENT) uint32_t words[TABLES_SIZE / sizeof(uint32_t)];
};

typedef const crc32_model *tables;
typedef void (*routine)(void);

/* Each routine's name, parameters and arguments. */
#define UPDATE_ROUTINE(X, name) X(name, (uint32_t a, size_t b, const uint8_t *c, tables t), (a, b, c, t))
#define ROUTINES(X)                                                                                      \
    UPDATE_ROUTINE(X, update)                                                                            \
    UPDATE_ROUTINE(X, update_lsb)                                                                        \
    UPDATE_ROUTINE(X, update_msb)                                                                        \
    X(copy, (uint32_t a, size_t b, const uint8_t *c, uint8_t *d, tables t), (a, b, c, d, t))             \
    X(blocks, (uint32_t a, size_t b, const uint8_t *c, size_t d, uint32_t *e, tables t), (a, b, c, d, e, t)) \
    X(xor, (size_t a, uint32_t b, uint32_t c, tables t), (a, b, c, t))                                   \
    X(append, (uint32_t a, size_t b, uint32_t c, tables t), (a, b, c, t))                                \
    X(add_zeros, (uint32_t a, size_t b, tables t), (a, b, t))                                            \
    X(remove_zeros, (uint32_t a, size_t b, tables t), (a, b, t))                                         \
    X(remove_suffix, (uint32_t a, size_t b, uint32_t c, tables t), (a, b, c, t))                         \
    X(replace, (uint32_t a, uint32_t b, uint32_t c, size_t d, tables t), (a, b, c, d, t))                \
    X(append_all, (uint32_t a, size_t b, const size_t *c, const uint32_t *d, tables t), (a, b, c, d, t)) \
    X(model_xor, (tables t, size_t a, uint32_t b, uint32_t c), (t, a, b, c))                             \
    X(model_append, (tables t, uint32_t a, size_t b, uint32_t c), (t, a, b, c))                          \
    X(model_add_zeros, (tables t, uint32_t a, size_t b), (t, a, b))                                      \
    X(model_remove_zeros, (tables t, uint32_t a, size_t b), (t, a, b))

#define DECLARE_TYPE(name, parameters, arguments) typedef uint32_t(*name##_routine) parameters;
ROUTINES(DECLARE_TYPE)

#define ACTIVE_AT(index) atomic_load_explicit(&crc32c_ffi_active[index], memory_order_acquire)
#define ACTIVE(name) ((name##_routine)ACTIVE_AT(ROUTINE_##name))

#pragma GCC visibility push(hidden)

extern _Atomic routine crc32c_ffi_active[NUM_ROUTINES];

/* The tables: Go fills them in the shared library; they are constant in the static. */
extern crc32_model crc32c_ffi_crc32c, crc32c_ffi_catalogue[CATALOGUE_SIZE];

/* Returns once a kernel is published. It is async-signal-safe. */
void crc32c_ffi_start(void);

/* Puts a kernel to use. Threads may race to publish the same one. */
void crc32c_ffi_publish(const routine routines[NUM_ROUTINES], const char *name, const char *usable);
bool crc32c_ffi_published(void);

#pragma GCC visibility pop

#endif
