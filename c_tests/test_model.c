/* crc32_model.h and crc64_model.h. */

#include "support.h"

#include <ctype.h>
#include <errno.h>

static void check_model(const struct model *model) {
    static uint8_t data[10000];
    const struct params *params = &model->params;
    random_fill(data, sizeof data);
    uint64_t start = reference_start(params);
    CHECK_CRC(ON(model, start), start);
    for (size_t size = 1; size < sizeof data; size += size / 2 + 1) {
        CHECK_CRC(ON(model, update, start, size, data + 1), reference(params, start, size, data + 1));
    }
    for (int shift = 0; shift < 64; shift += quick ? 13 : 3) {
        size_t n = shift ? random_word() >> shift : SIZE_MAX;
        uint64_t a = random_word() >> (64 - params->width), b = random_word() >> (64 - params->width);
        uint64_t padded = reference_add_zeros(params, a, n), zeros = reference_add_zeros(params, start, n);
        CHECK_CRC(ON(model, add_zeros, a, n), padded);
        CHECK_CRC(ON(model, remove_zeros, padded, n), a);
        CHECK_CRC(ON(model, xor, n, a, b), a ^ b ^ zeros);
        CHECK_CRC(ON(model, append, a, n, b), padded ^ b ^ zeros);
    }
    CHECK_CRC(
        ON(model, append, reference(params, start, 70, data), 30, reference(params, start, 30, data + 70)),
        reference(params, start, 100, data));
}

static const void *find(int width, const char *name) {
    return width == 32 ? (const void *)crc32_model_find(name) : crc64_model_find(name);
}

static void discard(const struct model *model) {
    if (model->params.width == 32) {
        crc32_model_free((crc32_model *)model->handle);
    } else {
        crc64_model_free((crc64_model *)model->handle);
    }
}

static void check_catalogue(int width, const char *vectors, int expected_rows) {
    FILE *file = open_vectors(vectors);
    char name[32], refin[8], refout[8];
    struct model model = {.params.width = width};
    uint64_t check;
    while (fscanf(file, "%31s %" SCNx64 " %" SCNx64 " %7s %7s %" SCNx64 " %" SCNx64, name, &model.params.poly,
                  &model.params.init, refin, refout, &model.params.xorout, &check) == 7) {
        model.params.refin = refin[0] == 't', model.params.refout = refout[0] == 't';
        CHECK((model.handle = find(width, name)));
        CHECK_CRC(ON(&model, update, reference_start(&model.params), 9, DIGITS), check);
        discard(&model);
        check_model(&model);
        for (char *letter = name; *letter; letter++) {
            *letter = tolower(*letter);
        }
        const char *bare = strchr(name, '/') + 1;
        CHECK(find(width, name) == model.handle && find(width, bare) == model.handle);
        CHECK(!find(32 + 64 - width, name) && !find(32 + 64 - width, bare));
        expected_rows--;
    }
    CHECK(expected_rows == 0);
    fclose(file);
    CHECK(!find(width, NULL) && !find(width, "") && !find(width, " ") && !find(width, "crc3") &&
          !find(width, "crc32cc") && !find(width, "crc32 crc-32") && !find(width, "crc64"));
    discard(&(struct model){.params.width = width});
}

static void check_zeros_vectors(void) {
    FILE *file = open_vectors("algebra64.tsv");
    char name[32];
    uint64_t n, added, removed, rows = 0;
    for (; fscanf(file, "%31s %" SCNu64 " %" SCNx64 " %" SCNx64, name, &n, &added, &removed) == 4; rows++) {
        if (n != (size_t)n) {
            continue;
        }
        const crc64_model *model = crc64_model_find(name);
        uint64_t check = crc64_model_update(model, crc64_model_start(model), 9, DIGITS);
        CHECK_CRC(crc64_model_add_zeros(model, check, n), added);
        CHECK_CRC(crc64_model_remove_zeros(model, check, n), removed);
    }
    CHECK(feof(file) && rows > 0);
    fclose(file);
}

void test_catalogue(void) {
    check_catalogue(32, "models.tsv", 12);
    check_catalogue(64, "models64.tsv", 7);
    check_zeros_vectors();

    const char *aliases[][2] = {
        {"Crc32", "ISO-HDLC"},
        {"ieee", "ISO-HDLC"},
        {"PKZIP", "ISO-HDLC"},
        {"CRC-32/XZ", "ISO-HDLC"},
        {"crc32c", "ISCSI"},
        {"CRC-32/NVME", "ISCSI"},
        {"CRC-32Q", "AIXM"},
        {"CRC-32D", "BASE91-D"},
        {"CRC-32/POSIX", "CKSUM"},
        {"CRC-32/AAL5", "BZIP2"},
        {"CRC-32/CASTAGNOLI", "ISCSI"},
    };
    for (size_t i = 0; i < COUNT(aliases); i++) {
        CHECK(crc32_model_find(aliases[i][0]) == crc32_model_find(aliases[i][1]));
    }
    CHECK(crc64_model_find("crc64nvme") == crc64_model_find("CRC-64/NVME"));
}

static struct model make(struct params p) {
    return (struct model){p, p.width == 32
                                 ? (void *)crc32_model_new(p.poly, p.init, p.refin, p.refout, p.xorout)
                                 : crc64_model_new(p.poly, p.init, p.refin, p.refout, p.xorout)};
}

void test_models(void) {
    for (int width = 32; width <= 64; width += 32) {
        for (int i = 0; i < (quick ? 12 : 30); i++) {
            int unused = 64 - width;
            uint64_t poly = i < 4 ? CRC32C.poly : i < 8 ? 1 : random_word() >> unused | 1;
            struct model model = make((struct params){width, poly, random_word() >> unused, i & 1, i & 2,
                                                      i < 4 ? CRC32C.xorout : random_word() >> unused});
            CHECK(model.handle);
            check_model(&model);
            discard(&model);
        }
        CHECK(!make((struct params){.width = width, .poly = 0xedb88320}).handle && errno == EINVAL);
    }
}
