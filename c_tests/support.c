#include "support.h"

#include <sys/mman.h>
#include <unistd.h>

const struct params CRC32C = {0x1edc6f41, 0xffffffff, true, true, 0xffffffff};
const struct params IEEE = {0x04c11db7, 0xffffffff, true, true, 0xffffffff};
const struct params BZIP2 = {0x04c11db7, 0xffffffff, false, false, 0xffffffff};

static uint32_t output(const struct params *params, uint32_t value) {
    uint32_t reflected = 0;
    for (int bit = 0; bit < 32; bit++) {
        reflected = reflected << 1 | (value >> bit & 1);
    }
    return params->refout ? reflected : value;
}

static uint32_t step(const struct params *params, uint32_t value) {
    return value << 1 ^ (value >> 31) * params->poly;
}

static uint32_t times(const struct params *params, uint32_t a, uint32_t b) {
    uint32_t product = 0;
    for (int bit = 31; bit >= 0; bit--) {
        product = step(params, product) ^ a * (b >> bit & 1);
    }
    return product;
}

uint32_t reference_start(const struct params *params) {
    return output(params, params->init) ^ params->xorout;
}

uint32_t reference(const struct params *params, uint32_t crc, size_t size, const uint8_t *data) {
    uint32_t value = output(params, crc ^ params->xorout);
    for (size_t i = 0; i < size; i++) {
        for (int bit = 0; bit < 8; bit++) {
            value = step(params, value ^ (uint32_t)(data[i] >> (params->refin ? bit : 7 - bit)) << 31);
        }
    }
    return output(params, value) ^ params->xorout;
}

uint32_t reference_add_zeros(const struct params *params, uint32_t crc, uint64_t n) {
    uint32_t value = output(params, crc ^ params->xorout);
    for (uint32_t power = 1 << 8; n; n >>= 1, power = times(params, power, power)) {
        value = n & 1 ? times(params, value, power) : value;
    }
    return output(params, value) ^ params->xorout;
}

uint64_t random_word(void) {
    static unsigned short state[3] = {1, 2, 3};
    uint64_t high = (uint32_t)jrand48(state);
    return high << 32 | (uint32_t)jrand48(state);
}

uint8_t *random_fill(uint8_t *data, size_t size) {
    for (size_t i = 0; i < size; i++) {
        data[i] = (uint8_t)random_word();
    }
    return data;
}

uint8_t *fenced(size_t size) {
    size_t page = sysconf(_SC_PAGESIZE);
    CHECK(size % page == 0);
    uint8_t *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(all != MAP_FAILED && mprotect(all + page, size, PROT_READ | PROT_WRITE) == 0);
    return all + page;
}

FILE *open_vectors(const char *name) {
    char line[4096];
    snprintf(line, sizeof line, "%s/%s", TESTDATA, name);
    FILE *file = fopen(line, "r");
    CHECK(file);
    while (fgets(line, sizeof line, file) && line[0] == '#') {
    }
    return file;
}
