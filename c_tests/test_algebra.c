/* The functions that work on CRCs alone. */

#include "support.h"

enum { LONGEST = 700, AREA = 64 << 10 };

static uint32_t crc_of(size_t size, const uint8_t *data) { return reference(&CRC32C, 0, size, data); }

static void check_vectors(void) {
    FILE *file = open_vectors("algebra.tsv");
    size_t rows = 0;
    uint64_t length;
    uint32_t a, b, added, removed, appended, xored;
    while (fscanf(file, "%" SCNu64 " %x %x %x %x %x %x", &length, &a, &b, &added, &removed, &appended,
                  &xored) == 7) {
        size_t n = length;
        if (n != length) {
            continue;
        }
        CHECK_CRC(crc32c_add_zeros(a, n), added);
        CHECK_CRC(crc32c_remove_zeros(a, n), removed);
        CHECK_CRC(crc32c_append(a, n, b), appended);
        CHECK_CRC(crc32c_xor(n, a, b), xored);
        CHECK_CRC(crc32c_remove_prefix(a, n, appended), b);
        CHECK_CRC(crc32c_remove_suffix(appended, n, b), a);
        CHECK_CRC(crc32c_append_all(a, 1, &n, &b), appended);
        /* Overwriting a, ahead of n zeros, by something whose CRC is b. */
        CHECK_CRC(crc32c_replace(added, a, b, n), reference_add_zeros(&CRC32C, b, n));
        rows++;
    }
    CHECK(feof(file) && rows > 0);
    fclose(file);
}

static void check_against_bytes(void) {
    uint8_t whole[3 * LONGEST], other[LONGEST];
    size_t size_a = random_word() % LONGEST, size_b = random_word() % LONGEST,
           size_c = random_word() % LONGEST;
    uint8_t *b = random_fill(whole, sizeof whole) + size_a;
    uint32_t crc_a = crc_of(size_a, whole), crc_b = crc_of(size_b, b),
             crc_ab = crc_of(size_a + size_b, whole);
    uint32_t crc_abc = crc_of(size_a + size_b + size_c, whole);
    uint32_t crc_other = crc_of(size_b, random_fill(other, size_b));

    CHECK_CRC(crc32c_append(crc_a, size_b, crc_b), crc_ab);
    CHECK_CRC(crc32c_remove_prefix(crc_a, size_b, crc_ab), crc_b);
    CHECK_CRC(crc32c_remove_suffix(crc_ab, size_b, crc_b), crc_a);

    for (size_t i = 0; i < size_b; i++) {
        b[i] ^= other[i];
    }
    CHECK_CRC(crc32c_xor(size_b, crc_b, crc_other), crc_of(size_b, b));

    memcpy(b, other, size_b);
    CHECK_CRC(crc32c_replace(crc_abc, crc_b, crc_other, size_c), crc_of(size_a + size_b + size_c, whole));

    memset(b, 0, size_b);
    CHECK_CRC(crc32c_add_zeros(crc_a, size_b), crc_of(size_a + size_b, whole));
    CHECK_CRC(crc32c_remove_zeros(crc_of(size_a + size_b, whole), size_b), crc_a);
}

/* Both arrays end at an unreadable page. */
static void check_append_all(size_t count) {
    size_t *sizes = (size_t *)(fenced(AREA) + AREA) - count;
    uint32_t *crcs = (uint32_t *)(fenced(AREA) + AREA) - count, whole = DIGITS_CRC32C;
    for (size_t i = 0; i < count; i++) {
        uint8_t part[50];
        sizes[i] = random_word() % sizeof part;
        crcs[i] = crc_of(sizes[i], random_fill(part, sizes[i]));
        whole = reference(&CRC32C, whole, sizes[i], part);
    }
    CHECK_CRC(crc32c_append_all(DIGITS_CRC32C, count, sizes, crcs), whole);
}

void test_algebra(void) {
    check_vectors();
    for (int i = 0; i < (quick ? 20 : 300); i++) {
        check_against_bytes();
    }
    for (size_t count = 0; count < 500; count = 2 * count + 1) {
        check_append_all(count);
    }
}
