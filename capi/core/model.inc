/* The functions of crc32_model.h or of crc64_model.h that need no routine. Whoever
 * includes this defines WIDTH. */

#include <errno.h>

#include "dispatch.h"

#define JOIN_(a, b, c) a##b##c
#define JOIN(a, b, c) JOIN_(a, b, c)
#define MODEL JOIN(crc, WIDTH, _model)
#define FUNCTION(name) JOIN(MODEL, _, name)
#define CRC JOIN(uint, WIDTH, _t)
#define CATALOGUE JOIN(crc32c_ffi_, catalogue, WIDTH)

/* names has upper-case words with blanks between. strcasecmp would follow the
 * locale, in which "i" need not match "I". */
static bool FUNCTION(is_among)(const char *name, const char *names) {
    while (*names) {
        const char *letter = name;
        bool same = true;
        for (; *names && *names != ' '; names++) {
            same = same && (*letter >= 'a' && *letter <= 'z' ? *letter - 'a' + 'A' : *letter) == *names;
            letter += same;
        }
        if (same && !*letter) {
            return true;
        }
        names += *names == ' ';
    }
    return false;
}

const MODEL *FUNCTION(find)(const char *name) {
    static const char *const names[] = {JOIN(CATALOGUE_NAMES, _, WIDTH)};
    for (size_t i = 0; name && i < sizeof names / sizeof *names; i++) {
        if (FUNCTION(is_among)(name, names[i])) {
            START();
            return &CATALOGUE[i];
        }
    }
    return NULL;
}

MODEL *FUNCTION(new)(CRC poly, CRC init, bool refin, bool refout, CRC xorout) {
    if (poly % 2 == 0) {
        errno = EINVAL;
        return NULL;
    }
    return crc32c_ffi_derive(WIDTH, poly, init, refin, refout, xorout);
}

void FUNCTION(free)(MODEL *model) {
    if ((uintptr_t)model - (uintptr_t)CATALOGUE >= sizeof CATALOGUE) {
        crc32c_ffi_discard(model);
    }
}

CRC FUNCTION(start)(const MODEL *model) { return (CRC)model->words[TABLES_START / sizeof(uint64_t)]; }

#undef WIDTH
