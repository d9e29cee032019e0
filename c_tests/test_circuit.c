/* Long input with CRC-32's polynomial, which two kernels give to a circuit of XORs. That takes the
 * bytes up to a multiple of 64, one vector, and whole rounds; the rest is folded. */

#include "support.h"

enum {
    IEEE = 0x04c11db7,
    VECTOR = 64,
    ROUND = 26 * VECTOR,
    AREA = 128 << 10,
};

/* The size from which this kernel has the circuit, or 0. */
static size_t circuit_from(void) {
    if (strcmp(crc32c_kernel(), "fused512") == 0) {
        return 64 << 10;
    }
    if (strcmp(crc32c_kernel(), "zen5") == 0) {
        return 9 << 10;
    }
    return 0;
}

static crc32_model *new_model(const struct params *p) {
    crc32_model *model = crc32_model_new_width(p->width, (uint32_t)p->poly, (uint32_t)p->init, p->refin,
                                               p->refout, (uint32_t)p->xorout);
    CHECK(model);
    return model;
}

/* From just under the bound, until each remainder of a round has occurred. The input begins at an
 * unreadable page. A copy of it ends at one, and so begins at each alignment in turn. */
static void check_remainders(const uint8_t *area, size_t from) {
    const struct params params = {32, IEEE, UINT32_MAX, true, true, UINT32_MAX};
    const crc32_model *model = crc32_model_find("ieee");
    const uint32_t first = (uint32_t)random_word();
    uint8_t *end = fenced(AREA) + AREA;
    size_t size = from - 2;
    uint64_t expected = reference(&params, first, size, area);
    for (; size <= from + ROUND; size++) {
        CHECK_CRC(crc32_model_update(model, first, size, area), expected);
        if (!quick || size % 7 == 0) {
            memcpy(end - size, area, size);
            CHECK_CRC(crc32_model_update(model, first, size, end - size), expected);
        }
        expected = reference(&params, expected, 1, area + size);
    }
}

/* Any init, xorout, first CRC, length and place. */
static void check_at_random(const uint8_t *area, size_t from, struct params params) {
    const int spare = 64 - params.width;
    params.init = random_word() >> spare;
    params.xorout = random_word() >> spare;
    crc32_model *model = new_model(&params);
    for (int i = 0; i < (quick ? 2 : 100); i++) {
        const size_t size = from + random_word() % (AREA - from);
        const uint8_t *data = area + random_word() % (AREA - size);
        const uint32_t first = (uint32_t)(random_word() >> spare);
        CHECK_CRC(crc32_model_update(model, first, size, data), reference(&params, first, size, data));
    }
    crc32_model_free(model);
}

void test_circuit(void) {
    const struct params models[] = {
        {32, IEEE, 0, true, true, 0},
        {32, IEEE, 0, true, false, 0},
        /* The rest only look like CRC-32, and must stay out of the circuit. */
        {32, IEEE, 0, false, true, 0},
        {32, IEEE ^ 2, 0, true, true, 0},
        {31, IEEE >> 1, 0, true, true, 0},
        {31, IEEE, 0, true, true, 0},
        {27, IEEE, 0, true, false, 0},
    };
    const size_t from = circuit_from();
    if (from == 0) {
        return;
    }
    const uint8_t *area = random_fill(fenced(AREA), AREA);
    check_remainders(area, from);
    for (size_t i = 0; i < COUNT(models); i++) {
        check_at_random(area, from, models[i]);
    }
}
