/* The calling convention: a routine keeps the callee-saved registers, and ignores
 * the upper half of a 32-bit argument. */

#include "support.h"

#if defined(__x86_64__) || defined(__aarch64__)

enum { MOST_SAVED = 28 };

/* Loads the callee-saved registers from saved, calls, and stores them back. */
uint64_t call_watched(void (*function)(void), const uint64_t arguments[5],
                      uint64_t saved[MOST_SAVED]) __asm__("call_watched");

#ifdef _WIN32
#define GENERAL "rbx, rbp, rdi, rsi, r12, r13, r14, r15"
#define VECTORS "6, 7, 8, 9, 10, 11, 12, 13, 14, 15"
#define LOAD_SAVED(base)                                                                          \
    ".set at, 0\n .irp r, " GENERAL "\n mov at(" base "), %\\r\n .set at, at + 8\n .endr\n" \
    ".irp n, " VECTORS "\n movups at(" base "), %xmm\\n\n .set at, at + 16\n .endr\n"
#define STORE_SAVED(base)                                                                         \
    ".set at, 0\n .irp r, " GENERAL "\n mov %\\r, at(" base ")\n .set at, at + 8\n .endr\n" \
    ".irp n, " VECTORS "\n movups %xmm\\n, at(" base ")\n .set at, at + 16\n .endr\n"
/* clang-format off */
__asm__(".text\n"
        "call_watched:\n"
        "sub $280, %rsp\n mov %r8, 40(%rsp)\n lea 48(%rsp), %r10\n" STORE_SAVED("%r10") LOAD_SAVED("%r8")
        "mov %rcx, %rax\n mov %rdx, %r10\n mov 32(%r10), %rcx\n mov %rcx, 32(%rsp)\n"
        ".set at, 0\n .irp r, rcx, rdx, r8, r9\n mov at(%r10), %\\r\n .set at, at + 8\n .endr\n"
        "call *%rax\n mov 40(%rsp), %r8\n lea 48(%rsp), %r10\n" STORE_SAVED("%r8") LOAD_SAVED("%r10")
        "add $280, %rsp\n ret\n");
/* clang-format on */
#elif defined(__x86_64__)
__asm__(".text\n"
        "call_watched:\n"
        ".irp r, rbx, rbp, r12, r13, r14, r15, rdx\n push %\\r\n .endr\n"
        ".set at, 0\n .irp r, rbx, rbp, r12, r13, r14, r15\n mov at(%rdx), %\\r\n .set at, at + 8\n .endr\n"
        "mov %rdi, %rax\n mov %rsi, %r10\n"
        ".set at, 0\n .irp r, rdi, rsi, rdx, rcx, r8\n mov at(%r10), %\\r\n .set at, at + 8\n .endr\n"
        "call *%rax\n pop %rdx\n"
        ".set at, 0\n .irp r, rbx, rbp, r12, r13, r14, r15\n mov %\\r, at(%rdx)\n .set at, at + 8\n .endr\n"
        ".irp r, r15, r14, r13, r12, rbp, rbx\n pop %\\r\n .endr\n"
        "ret\n");
#else
#define EACH_SAVED(instruction, base)                                                                       \
    ".set at, 0\n .irp r, x19, x20, x21, x22, x23, x24, x25, x26, x27, x28, x29, d8, d9, d10, d11, d12, " \
    "d13, d14, d15\n " instruction " \\r, [" base ", at]\n .set at, at + 8\n .endr\n"
__asm__(".text\n"
        "call_watched:\n"
        "sub sp, sp, 176\n stp x30, x2, [sp, 160]\n" EACH_SAVED("str", "sp")
            EACH_SAVED("ldr",
                       "x2") "mov x9, x0\n ldr x4, [x1, 32]\n ldp x2, x3, [x1, 16]\n ldp x0, x1, [x1]\n"
                             "blr x9\n ldp x30, x2, [sp, 160]\n" EACH_SAVED("str", "x2")
                                 EACH_SAVED("ldr", "sp") "add sp, sp, 176\n ret\n");
#endif

static uint64_t watched(void (*function)(void), const uint64_t arguments[5]) {
    uint64_t before[MOST_SAVED], after[MOST_SAVED];
    memcpy(after, random_fill((uint8_t *)before, sizeof before), sizeof before);
    uint64_t result = call_watched(function, arguments, after);
    CHECK(memcmp(before, after, sizeof before) == 0);
    return result;
}

/* Makes the call twice: as written, which cuts a 32-bit argument to size, and watched. */
#define WATCH(function, call_arguments, ...) \
    CHECK_CRC((__typeof__(function call_arguments))watched((void (*)(void))function, (const uint64_t[5]){__VA_ARGS__}), function call_arguments)
#define WATCH_NUMBERS(function, ...) WATCH(function, (__VA_ARGS__), __VA_ARGS__)
#define WITH_MODEL(...) (model->handle, __VA_ARGS__)
#define WATCH_MODEL(name, call_arguments, ...)                                                    \
    if (model->params.width <= 32) {                                                              \
        WATCH(crc32_model_##name, WITH_MODEL call_arguments, (uintptr_t)model->handle, __VA_ARGS__); \
    } else {                                                                                      \
        WATCH(crc64_model_##name, WITH_MODEL call_arguments, (uintptr_t)model->handle, __VA_ARGS__); \
    }

void test_registers(void) {
    enum { LARGEST = 17 << 20 };
    uint8_t *in = random_fill(fenced(LARGEST), 1 << 16), *out = fenced(LARGEST);
    uint64_t a = random_word(), b = random_word(), c = random_word(), n = random_word();
    uintptr_t from = (uintptr_t)in + 1, to = (uintptr_t)out;

    const size_t sizes[] = {0, 7, 31, 50, 100, 300, 1000, 3000, 20000, 66000, LARGEST - 1};
    for (size_t i = 0; i < COUNT(sizes) - (quick || !kernel_is_fast()); i++) {
        size_t size = sizes[i];
        WATCH(crc32c, (a, size, in + 1), a, size, from);
        WATCH(crc32c_copy, (a, size, in + 1, out), a, size, from, to);
        WATCH(crc32c_blocks, (a, size, in + 1, size / 2 + 1, (uint32_t *)out), a, size, from, size / 2 + 1,
              to);
        EACH_MODEL (model) {
            WATCH_MODEL(update, (a, size, in + 1), a, size, from);
        }
        const uint8_t *data[] = {in + 1, in + 1};
        uint32_t crcs[] = {0, 0};
        watched((void (*)(void))crc32c_many,
                (const uint64_t[5]){2, (uintptr_t)(size_t[]){size, size}, (uintptr_t)data, (uintptr_t)crcs});
        CHECK_CRC(crcs[1], crc32c(0, size, in + 1));
    }

    WATCH_NUMBERS(crc32c_xor, n, a, b);
    WATCH_NUMBERS(crc32c_append, a, n, b);
    WATCH_NUMBERS(crc32c_add_zeros, a, n);
    WATCH_NUMBERS(crc32c_remove_zeros, a, n);
    WATCH_NUMBERS(crc32c_remove_prefix, a, n, b);
    WATCH_NUMBERS(crc32c_remove_suffix, a, n, b);
    WATCH_NUMBERS(crc32c_replace, a, b, c, n);
    WATCH(crc32c_append_all, (a, 3, (size_t *)in, (uint32_t *)out), a, 3, (uintptr_t)in, to);
    EACH_MODEL (model) {
        WATCH_MODEL(xor, (n, a, b), n, a, b);
        WATCH_MODEL(append, (a, n, b), a, n, b);
        WATCH_MODEL(add_zeros, (a, n), a, n);
        WATCH_MODEL(remove_zeros, (a, n), a, n);
    }
}

#endif
