/* race TABLE runs one table; race --kernels lists the kernels.
 * Our library is always the first contender. */

#include <crc32_model.h>
#include <crc64_model.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "peers.h"
#include "race.h"

#define ENTER(name, run) {name, run, false},
#define YARDSTICK(name, run) {name, run, true},
#define CONTENDERS(...) ((const struct contender[]){__VA_ARGS__{NULL, NULL, false}})
#define EACH(size, ...) for (const size_t *size = (const size_t[]){__VA_ARGS__, 0}; *size; size++)

static const crc32_model *ieee, *bzip2;
static const crc64_model *nvme, *we;

static void race_at(const char *table, const char *place, struct job job,
                    const struct contender *contenders) {
    char label[128];
    snprintf(label, sizeof label, "%s, %s", size_label(job.size), place);
    race(table, label, job, contenders);
}

static void race_sizes(const char *table, const struct contender *warm, const struct contender *cold) {
    EACH (size, 16, 64, 256, 512, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 512 * KIB, 4 * MIB) {
        race_at(table, "cache", in_cache(*size), warm);
    }
    EACH (size, 512, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 512 * KIB, 4 * MIB, 512 * MIB) {
        race_at(table, "memory", from_memory(*size), cold);
    }
}

/* Defines a table from a macro that lists its contenders, given the end of their names. */
#define CHECKSUM_TABLE(name, LIST) \
    static void name(const char *table) { race_sizes(table, CONTENDERS(LIST()), CONTENDERS(LIST(_stepped))); }
#define FAST(algorithm) crc_fast_checksum(algorithm, (const char *)data, size)

CHECKSUM(ours, crc32c(0, size, data))
IF_ISAL(CHECKSUM(isal, ISAL_CRC32C(0u, size, data)))
IF_CRC_FAST(CHECKSUM(fast, crc_fast_crc32_iscsi((const char *)data, size)))
#define CRC32C(end) ENTER("ours", ours##end) IF_ISAL(ENTER("ISA-L", isal##end)) IF_CRC_FAST(ENTER("crc-fast", fast##end))
CHECKSUM_TABLE(castagnoli, CRC32C)

CHECKSUM(ours_ieee, crc32_model_update(ieee, 0, size, data))
IF_ISAL(CHECKSUM(isal_ieee, crc32_gzip_refl(0, data, size)))
IF_CRC_FAST(CHECKSUM(fast_ieee, crc_fast_crc32_iso_hdlc((const char *)data, size)))
IF_LIBDEFLATE(CHECKSUM(deflate_ieee, libdeflate_crc32(0, data, size)))
#define IEEE(end) \
    ENTER("ours", ours_ieee##end) IF_ISAL(ENTER("ISA-L", isal_ieee##end)) \
    IF_CRC_FAST(ENTER("crc-fast", fast_ieee##end)) IF_LIBDEFLATE(ENTER("libdeflate", deflate_ieee##end))
CHECKSUM_TABLE(ieee_model, IEEE)

CHECKSUM(ours_bzip2, crc32_model_update(bzip2, 0, size, data))
IF_ISAL(CHECKSUM(isal_bzip2, crc32_ieee(0, data, size)))
#define BZIP2(end) ENTER("ours", ours_bzip2##end) IF_ISAL(ENTER("ISA-L", isal_bzip2##end))
CHECKSUM_TABLE(bzip2_model, BZIP2)

/* ISA-L 2.30 has no NVME. Its XZ is the same work with other constants. */
CHECKSUM(ours_nvme, crc64_model_update(nvme, 0, size, data))
IF_ISAL(CHECKSUM(isal_xz, crc64_ecma_refl(0, data, size)))
IF_CRC_FAST(CHECKSUM(fast_nvme, crc_fast_crc64_nvme((const char *)data, size)))
#define NVME(end) \
    ENTER("ours", ours_nvme##end) IF_ISAL(YARDSTICK("ISA-L", isal_xz##end)) IF_CRC_FAST(ENTER("crc-fast", fast_nvme##end))
CHECKSUM_TABLE(nvme_model, NVME)

CHECKSUM(ours_we, crc64_model_update(we, 0, size, data))
IF_ISAL(CHECKSUM(isal_we, crc64_ecma_norm(0, data, size)))
IF_CRC_FAST(CHECKSUM(fast_we, FAST(Crc64We)))
#define WE(end) ENTER("ours", ours_we##end) IF_ISAL(ENTER("ISA-L", isal_we##end)) IF_CRC_FAST(ENTER("crc-fast", fast_we##end))
CHECKSUM_TABLE(we_model, WE)

/* A batch's arrays are filled first, as a caller would have them. */
#define BATCHED(name, ...)                                                           \
    RUN(name, size_t sizes[BATCH]; const uint8_t *starts[BATCH]; uint32_t crcs[BATCH]; \
        for (size_t b = 0; b < BATCH; b++) {                                          \
            const struct step *step = &steps[(first_step + i * BATCH + b) % NUM_STEPS]; \
            sizes[b] = step->size, starts[b] = start + step->offset, crcs[b] = 0;     \
        }                                                                             \
        __asm__ volatile("" : : "r"(sizes), "r"(starts), "r"(crcs) : "memory");       \
        __VA_ARGS__; digest += crcs[0] ^ crcs[BATCH - 1])
#define IN_A_LOOP(call) for (size_t b = 0; b < BATCH; b++) crcs[b] = (call)

BATCHED(many, crc32c_many(BATCH, sizes, starts, crcs))
BATCHED(our_loop, IN_A_LOOP(crc32c(crcs[b], sizes[b], starts[b])))
IF_ISAL(BATCHED(isal_loop, IN_A_LOOP(ISAL_CRC32C(crcs[b], sizes[b], starts[b]))))

static void batches(const char *table) {
    const struct contender *all =
        CONTENDERS(ENTER("ours", many) IF_ISAL(ENTER("ISA-L", isal_loop)) ENTER("our own loop", our_loop));
    EACH (size, 16, 64, 256, 512, KIB, 1500, 4 * KIB, 16 * KIB, 64 * KIB, 512 * KIB) {
        for (int cold = 0; cold < 2; cold++) {
            struct job job = cold ? from_memory(*size) : scattered(*size, *size + 16 * KIB);
            job.batched = true;
            race_at(table, cold ? "memory" : "cache", job, all);
        }
    }
}

/* Round sizes, and ragged ones between them. Neighbours are timed far apart, so that
 * a slow spell of the machine does not bend the curve. */
static void curve(const char *table) {
    for (int pass = 0; pass < 4; pass++) {
        for (size_t round = 16; round <= 4 * MIB; round *= 2) {
            const size_t sizes[] = {round, round * 5 / 4 + 1, round * 3 / 2, round * 7 / 4 - 1};
            race_at(table, "cache", in_cache(sizes[pass]), CONTENDERS(CRC32C()));
            if (round >= 512) {
                race_at(table, "memory", from_memory(sizes[pass]), CONTENDERS(CRC32C(_stepped)));
            }
        }
    }
}

/* run.sh repeats this for each kernel. */
static void kernel(const char *table) {
    EACH (size, 64, KIB, 64 * KIB) {
        race_at(table, crc32c_kernel(), in_cache(*size),
                CONTENDERS(ENTER("ours", ours) IF_ISAL(ENTER("ISA-L", isal))));
    }
}

STEPPED(append, crc32c_append(crc, size, ~crc))
STEPPED(remove_zeros, crc32c_remove_zeros(crc, size))
STEPPED(append32, crc32_model_append(ieee, crc, size, ~crc))
STEPPED(remove_zeros32, crc32_model_remove_zeros(ieee, crc, size))
STEPPED(append64, crc64_model_append(nvme, crc, size, ~crc))
STEPPED(remove_zeros64, crc64_model_remove_zeros(nvme, crc, size))
IF_CRC_FAST(STEPPED(fast_append, crc_fast_checksum_combine(Crc32Iscsi, crc, ~crc, size)))
IF_CRC_FAST(STEPPED(fast_append64, crc_fast_checksum_combine(Crc64Nvme, crc, ~crc, size)))
IF_ZLIB(STEPPED(zlib_append, crc32_combine(crc, ~crc, size)))

static void algebra(const char *table) {
    struct job job = scattered(KIB, KIB);
    for (size_t i = 0; i < NUM_STEPS; i++) {
        job.steps[i] = (struct step){.size = random_word() % ((size_t)1 << 40), .crc = random_word()};
    }
    race(table, "CRC-32C append", job,
         CONTENDERS(ENTER("ours", append) IF_CRC_FAST(ENTER("crc-fast", fast_append))));
    race(table, "CRC-32C remove_zeros", job, CONTENDERS(ENTER("ours", remove_zeros)));
    race(table, "CRC-32 append", job,
         CONTENDERS(ENTER("ours", append32) IF_ZLIB(ENTER("zlib", zlib_append))));
    race(table, "CRC-32 remove_zeros", job, CONTENDERS(ENTER("ours", remove_zeros32)));
    race(table, "CRC-64 append", job,
         CONTENDERS(ENTER("ours", append64) IF_CRC_FAST(ENTER("crc-fast", fast_append64))));
    race(table, "CRC-64 remove_zeros", job, CONTENDERS(ENTER("ours", remove_zeros64)));
}

static struct job writing(size_t size) {
    static uint8_t *output;
    if (!output && !(output = malloc(512 * MIB + 4 * KIB))) {
        perror("race");
        exit(1);
    }
    struct job job = in_cache(size);
    job.output = output + -(uintptr_t)output % (4 * KIB);
    return job;
}

INDEPENDENT(one_pass, crc32c_copy(crc, size, data, job->output))
INDEPENDENT(two_passes, (memcpy(job->output, data, size), crc32c(crc, size, data)))

static void copies(const char *table) {
    EACH (size, 16, 64, 256, KIB, 1500, 4 * KIB, 64 * KIB, 4 * MIB, 512 * MIB) {
        race(table, size_label(*size), writing(*size),
             CONTENDERS(ENTER("ours", one_pass) ENTER("memcpy, then crc32c", two_passes)));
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
    EACH (size, 256 * KIB, 256 * MIB) {
        EACH (block_size, 512, 4 * KIB) {
            struct job job = writing(*size);
            job.block_size = *block_size;
            race_at(table, *block_size == 512 ? "blocks of 512 B" : "blocks of 4 KiB", job,
                    CONTENDERS(ENTER("ours", all_blocks) ENTER("crc32c and append", own_loop)));
        }
    }
}

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(const char *table);
    } tables[] = {
        {"crc32c", castagnoli}, {"crc32", ieee_model}, {"bzip2", bzip2_model}, {"crc64", nvme_model},
        {"we", we_model},       {"many", batches},     {"curve", curve},       {"kernels", kernel},
        {"algebra", algebra},   {"copy", copies},      {"blocks", blocks},
    };
    const char *asked = argc == 2 ? argv[1] : "";
    if (strcmp(asked, "--kernels") == 0) {
        return puts(crc32c_kernels()) < 0;
    }
    ieee = crc32_model_find("ieee"), bzip2 = crc32_model_find("bzip2");
    nvme = crc64_model_find("nvme"), we = crc64_model_find("we");
    for (size_t i = 0; i < sizeof tables / sizeof *tables; i++) {
        if (strcmp(tables[i].name, asked) == 0) {
            tables[i].run(asked);
            return 0;
        }
    }
    fprintf(stderr, "race: there is no table '%s'\n", asked);
    return 2;
}
