/* Times contenders against each other: in one process, in interleaved rounds. */

#ifndef RACE_H
#define RACE_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* A random workload has so many steps that no branch predictor learns them, and no
 * cache holds their input. */
enum { NUM_STEPS = 1 << 20, MAX_CONTENDERS = 16, BATCH = 64 };

struct step {
    size_t size;
    uint32_t offset, crc;
};

struct job {
    const uint8_t *data;
    size_t size; /* of each call; the most, if there are steps */
    uint8_t *output;
    size_t block_size;
    struct step *steps;
    bool brief;   /* the turns are short, since there are many such races */
    bool batched; /* each call takes BATCH steps */
};

struct contender {
    const char *name;
    uint64_t (*run)(const struct job *job, size_t calls); /* returns a digest of its results */
    bool other_results;                                   /* it is a yardstick that computes something else */
};

#ifndef ROUNDS
#define ROUNDS 11 /* in each of the passes of run.sh */
#endif

double now(void); /* in nanoseconds */
void sort(double *values, size_t count);
double median(const double values[ROUNDS]);

/* Each turn takes other steps than the last, whose input is in the cache by then. */
extern size_t first_step;

/* Prints a line for each contender: table, label, name, bytes, median nanoseconds
 * a call, and the median over the rounds of its time divided by the first one's.
 * Exits if their results differ. The list ends with a NULL name. */
void race(const char *table, const char *label, struct job job, const struct contender *contenders);

/* race, with the job's size and some words for its label. */
void race_at(const char *table, const char *place, struct job job, const struct contender *contenders);

#define ENTER(name, run) {name, run, false},
#define YARDSTICK(name, run) {name, run, true},
#define CONTENDERS(...) ((const struct contender[]){__VA_ARGS__{NULL, NULL, false}})
#define EACH(size, ...) for (const size_t *size = (const size_t[]){__VA_ARGS__, 0}; *size; size++)

#define KIB ((size_t)1 << 10)
#define MIB ((size_t)1 << 20)

/* The same input for every call. A size that is no multiple of 16 is misaligned too. */
struct job in_cache(size_t size);

/* Blocks from random places in 1 GiB, as a storage system has them. */
struct job from_memory(size_t size);

/* Blocks from random places in a span, which are the steps of the job. */
struct job scattered(size_t size, size_t span);

/* Input in the cache, of any length from 1 to most, from any byte. */
struct job random_lengths(size_t most);

uint64_t random_word(void);
const char *size_label(size_t size);

/* Each of these defines a contender's run. The call can use crc, size and data. */

#define INDEPENDENT(name, call)                                 \
    RUN(name, const uint32_t crc = 0; (void)crc; digest += (call))

/* Each call continues the last one's CRC. */
#define CHAINED(name, call) RUN(name, const uint64_t crc = digest; (void)crc; digest = (call))

/* One of each kind: name, name_stepped and name_chained. */
#define CHECKSUM(name, call) INDEPENDENT(name, call) STEPPED(name##_stepped, call) CHAINED(name##_chained, call)

#define STEPPED(name, call)                                                    \
    RUN(name, const struct step *step = &steps[(first_step + i) % NUM_STEPS];             \
        const uint32_t crc = step->crc; (void)crc; size = step->size;          \
        data = start + step->offset; digest += (call))

#define RUN(name, ...)                                                                    \
    __attribute__((aligned(64), unused)) static uint64_t name(const struct job *job, size_t calls) { \
        __attribute__((unused)) const uint8_t *start = job->data, *data = start;          \
        __attribute__((unused)) const struct step *steps = job->steps;                    \
        __attribute__((unused)) size_t size = job->size;                                  \
        uint64_t digest = 0;                                                              \
        for (size_t i = 0; i < calls; i++) {                                              \
            __VA_ARGS__;                                                                  \
        }                                                                                 \
        return digest;                                                                    \
    }

#endif
