/* What the races read. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "race.h"

#define SPAN (1024 * MIB)
#define MARGIN (64 * KIB)

uint64_t random_word(void) {
    uint64_t word = 0;
    for (int bits = 0; bits < 64; bits += 15) { /* as many as every rand has */
        word = word << 15 ^ rand();
    }
    return word;
}

/* Pages are touched only once a race needs them, and a few more: a wrong guess at
 * the end of a loop costs a page-table walk if the next page is missing. */
static const uint8_t *input(size_t size) {
    static uint8_t *start;
    static size_t filled;
    if (!start) {
        if (!(start = malloc(SPAN + 3 * MARGIN))) {
            perror("race");
            exit(1);
        }
        start += -(uintptr_t)start % MARGIN;
    }
    for (; filled < size + MARGIN; filled += sizeof(uint64_t)) {
        uint64_t word = filled < MIB ? random_word() : filled * UINT32_MAX;
        memcpy(start + filled, &word, sizeof word);
    }
    return start;
}

struct job in_cache(size_t size) {
    enum { MISALIGNED = 13 };
    return (struct job){.data = input(size) + (size % 16 ? MISALIGNED : 0), .size = size};
}

struct job scattered(size_t size, size_t span) {
    static struct step steps[NUM_STEPS];
    for (size_t i = 0; i < NUM_STEPS; i++) {
        steps[i] = (struct step){.size = size, .offset = random_word() % (span / size) * size};
    }
    return (struct job){.data = input(span), .size = size, .steps = steps};
}

struct job random_lengths(size_t most) {
    struct job job = scattered(1, 16 * KIB);
    for (size_t i = 0; i < NUM_STEPS; i++) {
        job.steps[i].size = 1 + random_word() % most;
    }
    job.size = most;
    return job;
}

struct job from_memory(size_t size) { return scattered(size, SPAN); }

const char *size_label(size_t size) {
    static char label[64];
    size_t unit = size % MIB == 0 ? MIB : size % KIB == 0 ? KIB : 1;
    snprintf(label, sizeof label, "%lu %s", (unsigned long)(size / unit),
             unit == MIB   ? "MiB"
             : unit == KIB ? "KiB"
                           : "B");
    return label;
}

void race_at(const char *table, const char *place, struct job job, const struct contender *contenders) {
    char label[128];
    snprintf(label, sizeof label, "%s, %s", size_label(job.size), place);
    race(table, label, job, contenders);
}
