/* CODE(symbol, directives) defines a routine from its machine code, in each object
 * format. A routine is a frameless leaf, so the default rules unwind it, and on
 * Windows the lack of any. It begins with a landing pad, so the compiler's own marks
 * for control-flow protection hold for it too. */

#include "../core/platform.h"

#if defined(IN_C)
#elif defined(__ELF__)
#define CODE(symbol, directives)                                                                            \
    __asm__(".pushsection .text." symbol ",\"ax\",%progbits\n.p2align 6\n.globl " symbol "\n.hidden " symbol \
            "\n.type " symbol ",%function\n" symbol ":\n.cfi_startproc\n" directives ".cfi_endproc\n"       \
            ".size " symbol ",.-" symbol "\n.popsection\n")
#elif defined(__APPLE__)
#define CODE(symbol, directives)                                                                   \
    __asm__(".text\n.p2align 6\n.globl _" symbol "\n.private_extern _" symbol "\n_" symbol ":\n" \
            ".cfi_startproc\n" directives ".cfi_endproc\n")
#else
#define CODE(symbol, directives)                                                                  \
    __asm__(".text\n.p2align 6\n.globl " symbol "\n.def " symbol "\n.scl 2\n.type 32\n.endef\n" \
            symbol ":\n" directives)
#endif

#ifdef GNU_C
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Woverlength-strings"
#elif defined(MSVC)
/* Constants choose among the branches here, which /W4 would report as a constant condition (4127) or as code that
 * is never reached (4702). Nor is it a fault if __forceinline is refused (4714), or an initializer is of C99 (4204, 4221). */
#pragma warning(push)
#pragma warning(disable : 4127 4702 4714 4204 4221)
#endif

/* These come first, since C++ may not have them inside extern "C". */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#ifdef __cplusplus
extern "C" {
#endif
