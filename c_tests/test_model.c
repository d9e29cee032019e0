/* crc32_model.h and crc64_model.h. */

#include "support.h"

#include <ctype.h>
#include <errno.h>

/* Bits that an argument may have beyond the width. */
#define BEYOND (random_word() << 1 << (params->width - 1))

/* The data is three parts, a, b and c, of which b has some size. */
static void check_parts(const struct model *model, const uint8_t *data, size_t size) {
    const struct params *params = &model->params;
    const size_t sizes[] = {70, size, 5};
    const uint8_t *const at_b = data + 70, *const at_c = at_b + size;
    const uint64_t start = reference_start(params);
    const uint64_t a = reference(params, start, 70, data), b = reference(params, start, size, at_b);
    const uint64_t c = reference(params, start, 5, at_c);
    const uint64_t ab = reference(params, a, size, at_b), abc = reference(params, ab, 5, at_c);
    CHECK_CRC(ON(model, append, a, size, b), ab);
    CHECK_CRC(ON(model, remove_prefix, a, size, ab), b);
    CHECK_CRC(ON(model, remove_suffix, ab, size, b), a);

    const uint64_t other = reference(params, start, size, data);
    const uint64_t replaced = reference(params, reference(params, a, size, data), 5, at_c);
    CHECK_CRC(ON(model, replace, abc, b, other, 5), replaced);

    const uint32_t narrow[] = {(uint32_t)a, (uint32_t)(BEYOND | b), (uint32_t)c};
    const uint64_t wide[] = {a, BEYOND | b, c};
    const void *crcs = params->width <= 32 ? (const void *)narrow : wide;
    CHECK_CRC(ON(model, append_all, BEYOND | start, 3, sizes, crcs), abc);
    CHECK_CRC(ON(model, append_all, BEYOND | a, 0, NULL, NULL), a);
}

static void check_model(const struct model *model) {
    static uint8_t data[10000];
    const struct params *params = &model->params;
    static bool filled;
    if (!filled) {
        filled = random_fill(data, sizeof data);
    }
    CHECK(ON(model, width) == params->width);
    /* The assembly's loads of multipliers then cross no page. */
    CHECK(strstr(crc32c_kernels(), "lags") || (uintptr_t)model->handle % 2048 == 0);
    uint64_t start = reference_start(params);
    CHECK_CRC(ON(model, start), start);
    for (size_t size = 0; size < sizeof data; size += (quick ? 2 * size : size / 2) + 1) {
        CHECK_CRC(ON(model, update, BEYOND | start, size, data + 1),
                  reference(params, start, size, data + 1));
    }
    for (int shift = 0; shift < 64; shift += quick ? 13 : 3) {
        size_t n = shift ? random_word() >> shift : SIZE_MAX;
        uint64_t a = random_word() >> (64 - params->width), b = random_word() >> (64 - params->width);
        uint64_t padded = reference_add_zeros(params, a, n), zeros = reference_add_zeros(params, start, n);
        CHECK_CRC(ON(model, add_zeros, BEYOND | a, n), padded);
        CHECK_CRC(ON(model, remove_zeros, BEYOND | padded, n), a);
        CHECK_CRC(ON(model, xor, n, BEYOND | a, BEYOND | b), a ^ b ^ zeros);
        CHECK_CRC(ON(model, append, BEYOND | a, n, BEYOND | b), padded ^ b ^ zeros);
        CHECK_CRC(ON(model, remove_prefix, BEYOND | a, n, BEYOND | (padded ^ b ^ zeros)), b);
        CHECK_CRC(ON(model, remove_suffix, BEYOND | (padded ^ b ^ zeros), n, BEYOND | b), a);
        CHECK_CRC(ON(model, replace, BEYOND | padded, BEYOND | a, b, n), reference_add_zeros(params, b, n));
    }
    check_parts(model, data, 0);
    check_parts(model, data, 30);
}

static const void *find(int width, const char *name) {
    return width <= 32 ? (const void *)crc32_model_find(name) : crc64_model_find(name);
}

static void discard(const struct model *model) {
    if (model->params.width <= 32) {
        crc32_model_free((crc32_model *)model->handle);
    } else {
        crc64_model_free((crc64_model *)model->handle);
    }
}

static const void *find_either(const char *name) {
    CHECK(!find(32, name) || !find(64, name));
    return find(32, name) ? find(32, name) : find(64, name);
}

static void check_catalogue(void) {
    FILE *file = open_vectors("catalogue.tsv");
    int rows = 0;
    for (char line[512]; fgets(line, sizeof line, file); rows++) {
        char name[32], refin[8], refout[8];
        struct model model;
        struct params *params = &model.params;
        uint64_t check, added, removed;
        const uint64_t n = UINT64_C(12345678901234567891);
        int aliases;
        CHECK(sscanf(line,
                     "%31s %d %" SCNx64 " %" SCNx64 " %7s %7s %" SCNx64 " %" SCNx64 " %" SCNx64 " %" SCNx64
                     "%n",
                     name, &params->width, &params->poly, &params->init, refin, refout, &params->xorout,
                     &check, &added, &removed, &aliases) == 10);
        params->refin = refin[0] == 't', params->refout = refout[0] == 't';
        CHECK((model.handle = find(params->width, name)));
        CHECK_CRC(ON(&model, update, reference_start(params), 9, DIGITS), check);
        if (n == (size_t)n) {
            CHECK_CRC(ON(&model, add_zeros, check, (size_t)n), added);
            CHECK_CRC(ON(&model, remove_zeros, check, (size_t)n), removed);
        }
        discard(&model);
        if (!quick || params->width % 32 == 0 || rows % 8 == 0) {
            check_model(&model);
        }

        for (char *letter = name; *letter; letter++) {
            *letter = tolower(*letter);
        }
        CHECK(find_either(name) == model.handle);
        for (char *alias = strtok(line + aliases, " \t\n"); alias; alias = strtok(NULL, " \t\n")) {
            bool ambiguous = strcmp(alias, "CRC-8") == 0 || strcmp(alias, "CRC-64") == 0;
            CHECK(find_either(alias) == (ambiguous ? NULL : model.handle));
        }
    }
    CHECK(rows == 112);
    fclose(file);
}

static void check_released_names(void) {
    FILE *file = open_vectors("released-names.tsv");
    int rows = 0;
    for (char line[512]; fgets(line, sizeof line, file); rows++) {
        const void *model = find_either(strtok(line, "\t"));
        for (char *name; (name = strtok(NULL, " \n"));) {
            CHECK(model && find_either(name) == model);
        }
    }
    CHECK(rows == 112);
    fclose(file);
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
    check_catalogue();
    check_released_names();
    check_zeros_vectors();
    CHECK(find_either("Modbus") == crc32_model_find("CRC-16/MODBUS") && find_either("t10-dif"));
    CHECK(find_either("crc_16 modbus") == find_either("modbus") &&
          find_either("crc-64.xz") == find_either("xz"));
    CHECK(find_either("crc-8-maxim") == find_either("CRC-8/MAXIM-DOW") &&
          find_either("crc-24q") == find_either("lte-a"));
    const char *refused[] = {
        NULL,     "",    " ",    "crc3", "crc32cc", "crc32 crc-32", "crc64",
        "crc-16", "gsm", "darc", "usb",  "-",       "crc_16",       "crc-16/iso-iec-14443-3-a-and-more"};
    for (size_t i = 0; i < COUNT(refused); i++) {
        CHECK(!find_either(refused[i]));
    }
    crc32_model_free(NULL);
    crc64_model_free(NULL);
}

static struct model make(struct params p) {
    return (struct model){
        p, p.width <= 32 ? (void *)crc32_model_new_width(p.width, p.poly, p.init, p.refin, p.refout, p.xorout)
                         : crc64_model_new_width(p.width, p.poly, p.init, p.refin, p.refout, p.xorout)};
}

static void check_made(int width, uint64_t poly, int order, uint64_t xorout) {
    int spare = 64 - width;
    struct model model = make((struct params){width, poly << spare >> spare | 1, random_word() >> spare,
                                              order & 1, order & 2, xorout << spare >> spare});
    CHECK(model.handle);
    check_model(&model);
    discard(&model);
}

/* Each catalogued polynomial has lags of its own, and so its own thresholds and windows. Every
 * input ends at an unreadable page, or else begins at one. The kernel lanes meets the same. */
void test_lags(void) {
    enum { AREA = 64 << 10, LONGEST = 15000 };
    if (strcmp(crc32c_kernel(), "lags") != 0 && strcmp(crc32c_kernel(), "lanes") != 0) {
        return;
    }
    const uint8_t *area = random_fill(fenced(AREA), AREA);
    FILE *file = open_vectors("catalogue.tsv");
    for (char line[512]; fgets(line, sizeof line, file);) {
        struct params p = {.refin = random_word() % 2, .refout = random_word() % 2};
        CHECK(sscanf(line, "%*s %d %" SCNx64, &p.width, &p.poly) == 2);
        struct model model = make(p);
        uint64_t expected = 1;
        for (size_t size = 0, step; size < LONGEST; size += step) {
            CHECK_CRC(ON(&model, update, 1, size, area), expected);
            step = 1 + random_word() % (quick ? 2000 : 20);
            expected = reference(&p, expected, step, area + size);
        }
        for (size_t size = 200; size < LONGEST; size += size / 2 + random_word() % 16) {
            CHECK_CRC(ON(&model, update, 1, size, area + AREA - size),
                      reference(&p, 1, size, area + AREA - size));
        }
        discard(&model);
    }
    fclose(file);
}

/* Every length and alignment, as far as two rounds of its loop and all that can follow them. */
void test_lanes(void) {
    enum { AREA = 64 << 10, LONGEST = 280 };
    if (strcmp(crc32c_kernel(), "lanes") != 0) {
        return;
    }
    const uint8_t *area = random_fill(fenced(AREA), AREA);
    uint8_t *out = fenced(AREA);
    for (size_t offset = 0; offset < 16; offset++) {
        for (size_t size = 0; size < LONGEST; size++) {
            const uint8_t *data = offset ? area + offset : area + AREA - size;
            const uint32_t expected = reference(&CRC32C, 1, size, data);
            CHECK_CRC(crc32c(1, size, data), expected);
            CHECK_CRC(crc32c_copy(1, size, data, out + AREA - size), expected);
            CHECK(memcmp(out + AREA - size, data, size) == 0);
            EACH_MODEL (model) {
                CHECK_CRC(ON(model, update, 1, size, data), reference(&model->params, 1, size, data));
            }
        }
    }
    for (size_t size = 16 * 1024 - 1; size < AREA; size += 8 * 1024 + 1) { /* which is copied in pieces */
        CHECK_CRC(crc32c_copy(1, size, area + 1, out + AREA - size), reference(&CRC32C, 1, size, area + 1));
        CHECK(memcmp(out + AREA - size, area + 1, size) == 0);
    }
}

#define REFUSED(call) CHECK((errno = 0, !(call)) && errno == EINVAL)

void test_models(void) {
    for (int width = 32; width <= 64; width += 32) {
        for (int i = 0; i < (quick ? 12 : 30); i++) {
            check_made(width,
                       i < 4   ? CRC32C.poly
                       : i < 8 ? 1
                               : random_word(),
                       i, i < 4 ? CRC32C.xorout : random_word());
        }
    }
    for (int i = 0; i < 4 * 64; i += quick ? 5 : 1) {
        check_made(1 + i / 4, random_word(), i, random_word());
    }

    REFUSED(crc32_model_new(0xedb88320, 0, true, true, 0));
    REFUSED(crc64_model_new(0xedb88320, 0, true, true, 0));
    REFUSED(crc32_model_new_width(0, 1, 0, true, true, 0));
    REFUSED(crc32_model_new_width(33, 1, 0, true, true, 0));
    REFUSED(crc64_model_new_width(32, 1, 0, true, true, 0));
    REFUSED(crc64_model_new_width(65, 1, 0, true, true, 0));
    REFUSED(crc32_model_new_width(8, 0x107, 0, true, true, 0));
    REFUSED(crc32_model_new_width(8, 7, 0x100, true, true, 0));
    REFUSED(crc64_model_new_width(63, 7, 0, true, true, UINT64_MAX));
}
