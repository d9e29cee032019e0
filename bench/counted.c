/* The calls whose instructions counted.py counts, each between two calls of fence. It defines
 * KERNEL and SIZES. */

#include <crc32_model.h>
#include <crc64_model.h>

char *getenv(const char *name) { return name ? KERNEL : NULL; }

__attribute__((noinline)) static void fence(void) { __asm__ volatile("" : : : "memory"); }

#define COUNT(call) ((void)(call), fence(), (void)(call), fence())

int main(void) {
    static const size_t sizes[] = {SIZES};
    static uint8_t data[1 << 16];
    const crc32_model *ieee = crc32_model_find("crc32"), *bzip2 = crc32_model_find("bzip2");
    const crc64_model *nvme = crc64_model_find("nvme");
    for (size_t i = 0; i < sizeof sizes / sizeof *sizes; i++) {
        COUNT(crc32c(0, sizes[i], data));
        COUNT(crc32_model_update(ieee, 0, sizes[i], data));
        COUNT(crc64_model_update(nvme, 0, sizes[i], data));
        COUNT(crc32_model_update(bzip2, 0, sizes[i], data));
        COUNT(crc32c_append(1, sizes[i], 2));
    }
}

#if defined(__thumb__) && !defined(__linux__) /* qemu runs a Cortex-M's code as a program of Linux */
void _start(void) {
    main();
    __asm__ volatile("movs r0, #0\n movs r7, #1\n svc 0");
}
#endif
