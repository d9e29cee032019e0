/* suite [--quick] TEST...  runs tests; the first finds the library unused.
 * suite --kernels          prints the usable kernels.
 * suite --tests            prints the tests. */

#include "support.h"

#ifdef _WIN32
#include <fcntl.h>
#include <io.h>
#endif

#define LIST_TEST(name) {#name, test_##name},

static const struct {
    const char *name;
    void (*run)(void);
} tests[] = {TESTS(LIST_TEST)};

bool quick;

int main(int argc, char **argv) {
#ifdef _WIN32
    _setmode(_fileno(stdout), _O_BINARY); /* a script reads the lines */
#endif
    for (int i = 1; i < argc; i++) {
        bool listing = strcmp(argv[i], "--tests") == 0, known = listing;
        if (strcmp(argv[i], "--quick") == 0) {
            known = quick = true;
        } else if (strcmp(argv[i], "--kernels") == 0) {
            known = puts(crc32c_kernels()) >= 0;
        }
        for (size_t t = 0; t < COUNT(tests); t++) {
            if (listing) {
                puts(tests[t].name);
            } else if (strcmp(argv[i], tests[t].name) == 0) {
                tests[t].run();
                known = true;
            }
        }
        CHECK(known);
    }
    return 0;
}

/* The kernel in use is the one asked for if that is usable, and else the best. */
void test_kernel(void) {
    const char *asked = getenv("CRC32C_FFI_KERNEL");
    char *names = strdup(crc32c_kernels());
    const char *expected = names;
    for (char *name = strtok(names, ","); name; name = strtok(NULL, ",")) {
        expected = asked && strcmp(name, asked) == 0 ? name : expected;
    }
    CHECK(strcmp(crc32c_kernel(), expected) == 0);
    CHECK(strstr(crc32c_kernels(), "slice8,table,bitwise"));
    CHECK(strcmp(crc32c_version(), CRC32C_FFI_VERSION) == 0);
    free(names);
}
