#ifndef CHECK_H
#define CHECK_H

#include <stdio.h>
#include <stdlib.h>

#define CHECK(condition)                                                      \
    do {                                                                      \
        if (!(condition)) {                                                   \
            fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #condition);   \
            exit(1);                                                          \
        }                                                                     \
    } while (0)

#define CHECK_CRC(call, expected)                                                                        \
    do {                                                                                                 \
        unsigned long long got_ = (call), want_ = (expected);                                                      \
        if (got_ != want_) {                                                                             \
            fprintf(stderr, "%s:%d: %s is %08llx, not %08llx\n", __FILE__, __LINE__, #call, got_, want_);    \
            exit(1);                                                                                     \
        }                                                                                                \
    } while (0)

/* The input of the catalogue's check values, and three of them. */
#define DIGITS ((const uint8_t *)"123456789")
#define DIGITS_CRC32C 0xe3069283u
#define DIGITS_IEEE 0xcbf43926u
#define DIGITS_NVME 0xae8b14860a799888u

#define COUNT(array) (sizeof(array) / sizeof *(array))

#endif
