/* load LIBRARY... prints how long a new process takes to dlopen each and make one call. */

#include <dlfcn.h>
#include <stdio.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "race.h"

static double load_and_call(const char *path) {
    uint32_t (*crc32c)(uint32_t, size_t, const uint8_t *);
    double start = now();
    *(void **)&crc32c = dlsym(dlopen(path, RTLD_NOW), "crc32c");
    crc32c(0, strlen(path), (const uint8_t *)path);
    return now() - start;
}

int main(int argc, char **argv) {
    double (*times)[ROUNDS] =
        mmap(NULL, argc * sizeof *times, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 1; i < argc; i++) {
            int status;
            if (fork() == 0) {
                times[i][round] = load_and_call(argv[i]);
                _exit(0);
            }
            if (wait(&status) < 0 || status != 0) {
                fprintf(stderr, "cannot load %s\n", argv[i]);
                return 1;
            }
        }
    }
    for (int i = 1; i < argc; i++) {
        printf("load\tdlopen and a call\t%s\t0\t%.0f\t%.6g\n", i == 1 ? "ours" : strrchr(argv[i], '/') + 1,
               median(times[i]), median(times[i]) / median(times[1]));
    }
}
