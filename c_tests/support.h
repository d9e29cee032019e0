/* What the tests of the suite share. The reference uses none of the library. */

#ifndef SUPPORT_H
#define SUPPORT_H

#define _GNU_SOURCE
#include <crc32_model.h>
#include <string.h>

#include "check.h"

struct params {
    uint32_t poly, init;
    bool refin, refout;
    uint32_t xorout;
};

extern const struct params CRC32C, IEEE, BZIP2;

uint32_t reference_start(const struct params *params);
uint32_t reference(const struct params *params, uint32_t crc, size_t size, const uint8_t *data);
uint32_t reference_add_zeros(const struct params *params, uint32_t crc, uint64_t n);

/* Seeded, so that every run is the same. */
uint64_t random_word(void);
uint8_t *random_fill(uint8_t *data, size_t size);

/* Returns size bytes, a whole number of pages, with an unreadable page at each end. */
uint8_t *fenced(size_t size);

/* Opens a file of testdata/ at its first row. */
FILE *open_vectors(const char *name);

/* Set under an emulator or a sanitizer, where the tests try fewer cases. */
extern bool quick;

#ifdef STATIC_LIBRARY
#define MODEL_TESTS(X) X(catalogue)
#else
#define MODEL_TESTS(X) X(catalogue) X(models)
#endif

#if defined(__x86_64__) || defined(__aarch64__)
#define REGISTER_TESTS(X) X(registers)
#else
#define REGISTER_TESTS(X)
#endif

#define TESTS(X) \
    X(vectors) X(lengths) X(fences) X(empty) X(bulk) X(huge) X(algebra) MODEL_TESTS(X) REGISTER_TESTS(X) \
    X(kernel) X(threads) X(signal) X(forks)
#define DECLARE_TEST(name) void test_##name(void);
TESTS(DECLARE_TEST)

#endif
