/* crc32_model_find or crc64_model_find. It stands apart, since only it needs the catalogue.
 * Whoever includes this defines OWN(entries), OWN(names) in strcmp's order, and WORD. */

#include <string.h>

/* These are zeros, and take no memory, until they are first found. */
IN_BSS static MODEL OWN(catalogue)[COUNT(OWN(entries))];
static SHARED(int) OWN(derived)[COUNT(OWN(entries))];

/* It waits for nothing. Whoever finds the tables unfinished derives them all, and every
 * store is of the same final value: see internal/kernel/gen/derive.go. */
static const MODEL *OWN(finished)(size_t entry) {
    if (!ACQUIRE(OWN(derived)[entry])) {
        OWN(fill)(&OWN(catalogue)[entry], &OWN(entries)[entry]);
        FENCE();
        RELEASE(OWN(derived)[entry], ORDERED);
    }
    FENCE();
    return &OWN(catalogue)[entry];
}

ENTRY const MODEL *FUNCTION(find)(const char *name) {
    char key[sizeof OWN(names)->key] = "";
    for (size_t length = 0; name && *name; name++) {
        if (strchr(NAME_PUNCTUATION, *name)) {
            continue;
        } else if (length == sizeof key - 1) {
            return NULL;
        }
        /* toupper would follow the locale, in which "i" need not become "I". */
        key[length++] = (char)(*name >= 'a' && *name <= 'z' ? *name - 'a' + 'A' : *name);
    }
    for (size_t low = 0, high = COUNT(OWN(names)); low < high;) {
        size_t middle = (low + high) / 2;
        int order = strcmp(key, OWN(names)[middle].key);
        if (order == 0) {
            return OWN(finished)(OWN(names)[middle].entry);
        } else if (order < 0) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return NULL;
}

#undef WORD
