/* crc32_model.h. */

#include "support.h"

#include <ctype.h>
#include <errno.h>

static void check_model(const crc32_model *model, const struct params *params) {
    static uint8_t data[10000];
    random_fill(data, sizeof data);
    uint32_t start = reference_start(params);
    CHECK_CRC(crc32_model_start(model), start);
    for (size_t size = 1; size < sizeof data; size += size / 2 + 1) {
        CHECK_CRC(crc32_model_update(model, start, size, data + 1), reference(params, start, size, data + 1));
    }
    for (int shift = 0; shift < 64; shift += 3) {
        size_t n = shift ? random_word() >> shift : SIZE_MAX;
        uint32_t a = random_word(), b = random_word();
        uint32_t padded = reference_add_zeros(params, a, n), zeros = reference_add_zeros(params, start, n);
        CHECK_CRC(crc32_model_add_zeros(model, a, n), padded);
        CHECK_CRC(crc32_model_remove_zeros(model, padded, n), a);
        CHECK_CRC(crc32_model_xor(model, n, a, b), a ^ b ^ zeros);
        CHECK_CRC(crc32_model_append(model, a, n, b), padded ^ b ^ zeros);
    }
    CHECK_CRC(crc32_model_append(model, reference(params, start, 70, data), 30,
                                 reference(params, start, 30, data + 70)),
              reference(params, start, 100, data));
}

void test_catalogue(void) {
    FILE *file = open_vectors("models.tsv");
    char name[32], refin[8], refout[8];
    struct params params;
    uint32_t check, rows = 0;
    while (fscanf(file, "%31s %x %x %7s %7s %x %x", name, &params.poly, &params.init, refin, refout,
                  &params.xorout, &check) == 7) {
        params.refin = refin[0] == 't', params.refout = refout[0] == 't';
        const crc32_model *model = crc32_model_find(name);
        CHECK(model);
        CHECK_CRC(crc32_model_update(model, crc32_model_start(model), 9, DIGITS), check);
        crc32_model_free((crc32_model *)model);
        check_model(model, &params);
        for (char *letter = name; *letter; letter++) {
            *letter = tolower(*letter);
        }
        CHECK(crc32_model_find(name) == model && crc32_model_find(strchr(name, '/') + 1) == model);
        rows++;
    }
    CHECK(rows == 12);
    fclose(file);

    CHECK(crc32_model_find("Crc32") == crc32_model_find("CRC-32/ISO-HDLC"));
    CHECK(crc32_model_find("ieee") == crc32_model_find("CRC-32/ISO-HDLC"));
    CHECK(crc32_model_find("crc32c") == crc32_model_find("CRC-32/ISCSI"));
    CHECK(!crc32_model_find(NULL) && !crc32_model_find("") && !crc32_model_find("crc3") &&
          !crc32_model_find("crc32cc"));
    crc32_model_free(NULL);
}

#ifndef STATIC_LIBRARY
void test_models(void) {
    for (int i = 0; i < (quick ? 8 : 40); i++) {
        uint32_t poly = i < 4 ? CRC32C.poly : (uint32_t)random_word() | 1;
        struct params params = {poly, random_word(), i & 1, i & 2, i < 4 ? CRC32C.xorout : random_word()};
        crc32_model *model =
            crc32_model_new(params.poly, params.init, params.refin, params.refout, params.xorout);
        CHECK(model);
        check_model(model, &params);
        crc32_model_free(model);
    }
    CHECK(!crc32_model_new(0xedb88320, 0, true, true, 0) && errno == EINVAL);
}
#endif
