/* CODE(symbol, directives) defines a routine from its machine code, in each object
 * format. A routine is a frameless leaf, so the default rules unwind it, and on
 * Windows the lack of any. It begins with a landing pad, so the compiler's own marks
 * for control-flow protection hold for it too. */

#if !defined(__GNUC__) && !defined(__clang__)
#error "crc32c_ffi.c needs GCC or Clang. Other compilers can link the built library."
#elif !(defined(__x86_64__) || defined(__aarch64__)) || __SIZEOF_POINTER__ != 8 || defined(__AARCH64EB__) || \
    defined(__arm64ec__)
#error "crc32c_ffi.c is for x86-64 and little-endian arm64. Elsewhere, build the shared library with Go."
#elif defined(__ELF__)
#define CODE(symbol, directives)                                                                            \
    __asm__(".pushsection .text." symbol ",\"ax\",%progbits\n.p2align 6\n.globl " symbol "\n.hidden " symbol \
            "\n.type " symbol ",%function\n" symbol ":\n.cfi_startproc\n" directives ".cfi_endproc\n"       \
            ".size " symbol ",.-" symbol "\n.popsection\n")
#elif defined(__APPLE__)
#define CODE(symbol, directives)                                                                   \
    __asm__(".text\n.p2align 6\n.globl _" symbol "\n.private_extern _" symbol "\n_" symbol ":\n" \
            ".cfi_startproc\n" directives ".cfi_endproc\n")
#elif defined(_WIN32)
#define CODE(symbol, directives)                                                                  \
    __asm__(".text\n.p2align 6\n.globl " symbol "\n.def " symbol "\n.scl 2\n.type 32\n.endef\n" \
            symbol ":\n" directives)
#else
#error "crc32c_ffi.c knows the object formats ELF, PE and Mach-O only."
#endif

#pragma GCC diagnostic ignored "-Woverlength-strings"
