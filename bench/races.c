/* race TABLE runs one table; race --kernels lists the kernels.
 * The shared library is always the first contender. */

#include <crc32_model.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"
#include "race.h"

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)
#define LARGEST (512 * MIB)
#define MARGIN (64 * KIB)
#define MISALIGNED 13

#define ENTER(name, run) {name, run, false},
#define YARDSTICK(name, run) {name, run, true},
#define CONTENDERS(...) ((const struct contender[]){__VA_ARGS__{NULL, NULL, false}})
#define EACH(size, ...) for (const size_t *size = (const size_t[]){__VA_ARGS__, 0}; *size; size++)

static uint8_t *input, *output;
static struct step steps[NUM_STEPS];
static const crc32_model *ieee, *bzip2, *custom_lsb, *custom_msb;

static uint64_t random_word(void) {
    return (uint64_t)rand() << 42 ^ (uint64_t)rand() << 21 ^ (uint64_t)rand();
}

/* Pages are touched only once a table needs them, and a few more: a wrong guess
 * at the end of a loop costs a page-table walk if the next page is missing. */
static const uint8_t *random_input(size_t size) {
    static size_t filled;
    for (; filled < size + MARGIN; filled += sizeof(uint64_t)) {
        uint64_t word = filled < MIB ? random_word() : filled * UINT32_MAX;
        memcpy(input + filled, &word, sizeof word);
    }
    return input;
}

static const char *size_label(size_t size, size_t offset) {
    static char label[64];
    size_t unit = size % MIB == 0 ? MIB : size % KIB == 0 ? KIB : 1;
    snprintf(label, sizeof label, "%zu %s%s", size / unit,
             unit == MIB   ? "MiB"
             : unit == KIB ? "KiB"
                           : "B",
             offset ? ", misaligned" : "");
    return label;
}

static void race_size(const char *table, size_t size, size_t offset, const struct contender *contenders) {
    struct job job = {.data = random_input(offset + size) + offset, .size = size, .output = output};
    race(table, size_label(size, offset), &job, contenders);
}

INDEPENDENT(ours, crc32c(crc, size, data))
INDEPENDENT(ours_static, static_crc32c(crc, size, data))
DEPENDENT(ours_dependent, crc32c(crc, size, data))
STEPPED(ours_stepped, crc32c(0, size, data))
IF_ISAL(INDEPENDENT(isal, ISAL_CRC32C(crc, size, data)))
IF_ISAL(DEPENDENT(isal_dependent, ISAL_CRC32C(crc, size, data)))
IF_ISAL(STEPPED(isal_stepped, ISAL_CRC32C(0u, size, data)))
IF_CRC_FAST(INDEPENDENT(fast, crc_fast_crc32_iscsi((const char *)data, size)))
IF_CRC_FAST(STEPPED(fast_stepped, crc_fast_crc32_iscsi((const char *)data, size)))

#define CHECKSUMS(...) \
    CONTENDERS(ENTER("ours", ours) IF_ISAL(ENTER("ISA-L", isal)) IF_CRC_FAST(ENTER("crc-fast", fast)) __VA_ARGS__)

#define STEPPED_CHECKSUMS \
    CONTENDERS(ENTER("ours", ours_stepped) IF_ISAL(ENTER("ISA-L", isal_stepped)) IF_CRC_FAST(ENTER("crc-fast", fast_stepped)))

static void checksums(const char *table) {
    EACH (size, 16, 64, 256, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 100003, 512 * KIB, 4 * MIB, LARGEST) {
        race_size(table, *size, *size % 16 ? MISALIGNED : 0, CHECKSUMS(ENTER("static", ours_static)));
    }
    for (size_t i = 0; i < NUM_STEPS; i++) {
        steps[i] = (struct step){.size = 1 + rand() % 512, .offset = rand() % (16 * KIB)};
    }
    race(table, "random, 1 to 512 B", &(struct job){.data = input, .size = 256, .steps = steps},
         STEPPED_CHECKSUMS);
}

/* Pages and blocks from all over memory, as in a storage system. */
static void cold(const char *table) {
    EACH (size, 4 * KIB, 64 * KIB, MIB) {
        for (size_t i = 0; i < NUM_STEPS; i++) {
            steps[i] = (struct step){.size = *size, .offset = rand() % (LARGEST / *size) * *size};
        }
        struct job job = {.data = random_input(LARGEST), .size = *size, .steps = steps};
        race(table, size_label(*size, 0), &job, STEPPED_CHECKSUMS);
    }
}

static void dependent(const char *table) {
    EACH (size, 16, 64, 256, KIB, 4 * KIB, 64 * KIB) {
        race_size(table, *size, 0,
                  CONTENDERS(ENTER("ours", ours_dependent) IF_ISAL(ENTER("ISA-L", isal_dependent))));
    }
}

/* Round sizes, and ragged ones between them, aligned and not. Neighbours are timed
 * far apart, so that a slow spell of the machine does not bend the curve. */
static void curve(const char *table) {
    for (int pass = 0; pass < 8; pass++) {
        for (size_t round = 8; round <= 16 * MIB; round *= 2) {
            const size_t sizes[] = {round, round * 5 / 4 + 1, round * 3 / 2, round * 7 / 4 - 1};
            race_size(table, sizes[pass / 2], pass % 2 * MISALIGNED, CHECKSUMS());
        }
    }
}

/* run.sh repeats this for each kernel. */
static void kernel(const char *table) {
    EACH (size, 64, KIB, 64 * KIB) {
        char label[128];
        snprintf(label, sizeof label, "%s, %s", crc32c_kernel(), size_label(*size, 0));
        race(table, label, &(struct job){.data = random_input(*size), .size = *size},
             CONTENDERS(ENTER("ours", ours) IF_ISAL(ENTER("ISA-L", isal))));
    }
}

STEPPED(append, crc32c_append(crc, size, ~crc))
STEPPED(xor, crc32c_xor(size, crc, ~crc))
STEPPED(add_zeros, crc32c_add_zeros(crc, size))
STEPPED(remove_zeros, crc32c_remove_zeros(crc, size))
STEPPED(remove_prefix, crc32c_remove_prefix(crc, size, ~crc))
STEPPED(remove_suffix, crc32c_remove_suffix(crc, size, ~crc))
STEPPED(replace, crc32c_replace(crc, ~crc, 1, size))
STEPPED(model_append, crc32_model_append(ieee, crc, size, ~crc))
STEPPED(model_xor, crc32_model_xor(ieee, size, crc, ~crc))
STEPPED(model_add_zeros, crc32_model_add_zeros(ieee, crc, size))
STEPPED(model_remove_zeros, crc32_model_remove_zeros(ieee, crc, size))
IF_CRC_FAST(STEPPED(fast_append, crc_fast_checksum_combine(Crc32Iscsi, crc, ~crc, size)))
IF_ZLIB(STEPPED(zlib_append, crc32_combine(crc, ~crc, size)))

static const struct job *random_lengths(void) {
    static struct job job = {.size = 256, .steps = steps};
    job.data = random_input(job.size);
    for (size_t i = 0; i < NUM_STEPS; i++) {
        steps[i] = (struct step){.size = random_word() % ((size_t)1 << 40), .crc = random_word()};
    }
    return &job;
}

static void algebra(const char *table) {
    const struct job *job = random_lengths();
    race(table, "append", job,
         CONTENDERS(ENTER("ours", append) IF_ISAL(YARDSTICK("ISA-L on 256 B", isal))
                        IF_CRC_FAST(ENTER("crc-fast", fast_append))));
    for (const struct contender *other =
             CONTENDERS(ENTER("xor", xor) ENTER("add_zeros", add_zeros) ENTER("remove_zeros", remove_zeros)
                            ENTER("remove_prefix", remove_prefix) ENTER("remove_suffix", remove_suffix)
                                ENTER("replace", replace));
         other->name; other++) {
        race(table, other->name, job,
             CONTENDERS(ENTER("ours", other->run) IF_ISAL(YARDSTICK("ISA-L on 256 B", isal))));
    }
}

static void model_algebra(const char *table) {
    const struct job *job = random_lengths();
    race(table, "append", job,
         CONTENDERS(ENTER("ours", model_append) IF_ZLIB(ENTER("crc32_combine", zlib_append))));
    for (const struct contender *other = CONTENDERS(ENTER("xor", model_xor) ENTER(
             "add_zeros", model_add_zeros) ENTER("remove_zeros", model_remove_zeros));
         other->name; other++) {
        race(table, other->name, job,
             CONTENDERS(ENTER("ours", other->run) IF_ZLIB(YARDSTICK("crc32_combine", zlib_append))));
    }
}

INDEPENDENT(one_pass, crc32c_copy(crc, size, data, job->output))
INDEPENDENT(two_passes, (memcpy(job->output, data, size), crc32c(crc, size, data)))

static void copies(const char *table) {
    const struct contender *both =
        CONTENDERS(ENTER("ours", one_pass) ENTER("memcpy, then crc32c", two_passes));
    EACH (size, 16, 64, 256, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 100003, 512 * KIB, 4 * MIB, 16 * MIB,
          LARGEST) {
        race_size(table, *size, *size % 16 ? MISALIGNED : 0, both);
    }
}

static uint32_t loop_over_blocks(const struct job *job) {
    uint32_t total = 0, *crcs = (uint32_t *)job->output;
    for (size_t at = 0; at < job->size; at += job->block_size) {
        *crcs = crc32c(0, job->block_size, job->data + at);
        total = crc32c_append(total, job->block_size, *crcs++);
    }
    return total;
}

INDEPENDENT(all_blocks, crc32c_blocks(crc, size, data, job->block_size, (uint32_t *)job->output))
INDEPENDENT(own_loop, loop_over_blocks(job))

static void blocks(const char *table) {
    EACH (size, 256 * KIB, 64 * MIB) {
        EACH (block_size, 512, 4 * KIB) {
            char label[128];
            snprintf(label, sizeof label, "%zu B blocks, %s", *block_size, size_label(*size, 0));
            struct job job = {
                .data = random_input(*size), .size = *size, .output = output, .block_size = *block_size};
            race(table, label, &job,
                 CONTENDERS(ENTER("ours", all_blocks) ENTER("crc32c and append", own_loop)));
        }
    }
}

INDEPENDENT(ours_ieee, crc32_model_update(ieee, crc, size, data))
INDEPENDENT(ours_bzip2, crc32_model_update(bzip2, crc, size, data))
INDEPENDENT(ours_custom_lsb, crc32_model_update(custom_lsb, crc, size, data))
INDEPENDENT(ours_custom_msb, crc32_model_update(custom_msb, crc, size, data))
IF_ISAL(INDEPENDENT(isal_ieee, crc32_gzip_refl(crc, data, size)))
IF_ISAL(INDEPENDENT(isal_bzip2, crc32_ieee(crc, data, size)))
IF_LIBDEFLATE(INDEPENDENT(deflate_ieee, libdeflate_crc32(crc, data, size)))

#define MODEL_SIZES 256, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 512 * KIB, 4 * MIB

static void ieee_model(const char *table) {
    EACH (size, MODEL_SIZES) {
        race_size(table, *size, *size % 16 ? MISALIGNED : 0,
                  CONTENDERS(ENTER("ours", ours_ieee) IF_ISAL(ENTER("ISA-L", isal_ieee)) IF_LIBDEFLATE(
                      ENTER("libdeflate", deflate_ieee)) YARDSTICK("a custom polynomial", ours_custom_lsb)));
    }
}

static void bzip2_model(const char *table) {
    EACH (size, MODEL_SIZES) {
        race_size(table, *size, *size % 16 ? MISALIGNED : 0,
                  CONTENDERS(ENTER("ours", ours_bzip2) IF_ISAL(ENTER("ISA-L", isal_bzip2))
                                 YARDSTICK("a custom polynomial", ours_custom_msb)));
    }
}

/* A dependent multiplication takes three cycles on current processors. */
RUN(three_cycles, digest *= (uint32_t)size; __asm__ volatile("" : "+r"(digest)))

static void cycles(const char *table) {
    EACH (size, 16 * KIB, 512 * KIB) {
        race_size(table, *size, 0, CONTENDERS(ENTER("ours", ours) YARDSTICK("three cycles", three_cycles)));
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const char *table);
    } tables[] = {
        {"checksum", checksums},
        {"cold", cold},
        {"dependent", dependent},
        {"curve", curve},
        {"kernels", kernel},
        {"algebra", algebra},
        {"copy", copies},
        {"blocks", blocks},
        {"ieee", ieee_model},
        {"bzip2", bzip2_model},
        {"model-algebra", model_algebra},
        {"cycles", cycles},
    };
    const char *asked = argc == 2 ? argv[1] : "";
    if (strcmp(asked, "--kernels") == 0) {
        return puts(crc32c_kernels()) < 0;
    }
    const uint32_t any_odd = 0x12345679;
    input = aligned_alloc(4 * KIB, LARGEST + 2 * MARGIN);
    output = aligned_alloc(4 * KIB, LARGEST);
    ieee = crc32_model_find("ieee");
    bzip2 = crc32_model_find("bzip2");
    custom_lsb = crc32_model_new(any_odd, 0, true, true, 0);
    custom_msb = crc32_model_new(any_odd, 0, false, false, 0);
    if (!input || !output || !custom_lsb || !custom_msb) {
        perror("race");
        exit(1);
    }
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        if (strcmp(tables[i].name, asked) == 0) {
            tables[i].run(asked);
            return 0;
        }
    }
    fprintf(stderr, "race: there is no table '%s'\n", asked);
    return 2;
}
