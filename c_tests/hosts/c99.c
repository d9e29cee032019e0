/* The headers in strict C99, and data that is not const. */

#include <crc32_model.h>
#include <crc64_model.h>

#include "../check.h"

int main(void) {
    uint8_t digits[] = "123456789";
    CHECK_CRC(crc32c(0, 9, digits), DIGITS_CRC32C);
    return 0;
}
