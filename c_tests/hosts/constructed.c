/* The program around constructor.c. */

#include <crc32c.h>

#include "../check.h"

extern uint32_t early_crc32c, early_ieee;

int main(void) {
    CHECK_CRC(early_crc32c, DIGITS_CRC32C);
    CHECK_CRC(early_ieee, DIGITS_IEEE);
    CHECK_CRC(crc32c(0, 9, DIGITS), DIGITS_CRC32C);
    return 0;
}
