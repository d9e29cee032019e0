/* What the tests of the suite share. The reference uses none of the library. */

#ifndef SUPPORT_H
#define SUPPORT_H

#define _GNU_SOURCE
#define __USE_MINGW_ANSI_STDIO 1
#include <crc32_model.h>
#include <crc64_model.h>
#include <inttypes.h>
#include <string.h>

#include "check.h"

struct params {
    int width;
    uint64_t poly, init;
    bool refin, refout;
    uint64_t xorout;
};

extern const struct params CRC32C;

uint64_t reference_start(const struct params *params);
uint64_t reference(const struct params *params, uint64_t crc, size_t size, const uint8_t *data);
uint64_t reference_add_zeros(const struct params *params, uint64_t crc, uint64_t n);

/* Holds crc32c_blocks against the reference, and against the CRC of the whole. */
void check_blocks(uint32_t crc, size_t size, const uint8_t *data, size_t block_size, uint32_t *crcs,
                  uint32_t whole);

/* A model of either width. ON(model, update, ...) calls crc32_model_update or its twin. */
struct model {
    struct params params;
    const void *handle;
};
#define ON(model, function, ...)                                                              \
    ((model)->params.width <= 32 ? crc32_model_##function((model)->handle, ##__VA_ARGS__) \
                                 : crc64_model_##function((model)->handle, ##__VA_ARGS__))

/* Catalogued models that between them take every route through the kernels. */
enum { SOME_MODELS = 8 };
const struct model *some_models(void);
#define EACH_MODEL(model) for (const struct model *all_ = some_models(), *model = all_; model < all_ + SOME_MODELS; model++)

/* Seeded, so that every run is the same. */
uint64_t random_word(void);
uint8_t *random_fill(uint8_t *data, size_t size);

/* Returns size bytes, a whole number of pages, with an unreadable page at each end if
 * the system has such a thing. */
uint8_t *fenced(size_t size);

/* Returns size bytes in which every window of bytes is the same memory. */
uint8_t *mirrored(size_t size, size_t window);

/* The other kernels have no path that depends on the length or the alignment. */
bool kernel_is_fast(void);

/* Opens a file of testdata/ at its first row. */
FILE *open_vectors(const char *name);

/* Set under an emulator or a sanitizer, where the tests try fewer cases. */
extern bool quick;

#if defined(__wasi__) || defined(_MSC_VER)
#define THREAD_TESTS(X)
#else
#define HAS_PTHREADS
#define THREAD_TESTS(X) X(threads) X(finders)
#endif

#if defined(_WIN32) || defined(__wasi__)
#define UNIX_TESTS(X)
#else
#define UNIX_TESTS(X) X(signal) X(interrupted) X(forks)
#endif

#if defined(__x86_64__) || defined(__aarch64__)
#define REGISTER_TESTS(X) X(registers)
#else
#define REGISTER_TESTS(X)
#endif

#define TESTS(X) \
    X(vectors) X(lengths) X(fences) X(page_ends) X(empty) X(many) X(streams) X(block_streams) X(circuit) X(bulk) X(huge) X(algebra) X(catalogue) X(models) X(lags) X(lanes) \
    REGISTER_TESTS(X) X(kernel) THREAD_TESTS(X) UNIX_TESTS(X)
#define DECLARE_TEST(name) void test_##name(void);
TESTS(DECLARE_TEST)

#endif
