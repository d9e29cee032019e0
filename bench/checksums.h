/* The tables that race one CRC of some bytes. */

#ifndef CHECKSUMS_H
#define CHECKSUMS_H

#include <stdbool.h>

/* Runs the table of that name, if there is one. */
bool race_checksums(const char *table);

#endif
