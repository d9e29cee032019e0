// Checksums two strings apart and joins their CRCs.

#include <crc32c.h>

#include <cstdio>
#include <string_view>

static uint32_t checksum(std::string_view text) {
    return crc32c(0, text.size(), reinterpret_cast<const uint8_t *>(text.data()));
}

int main() {
    std::string_view a = "1234", b = "56789";
    std::printf("%08x\n", crc32c_append(checksum(a), b.size(), checksum(b)));
}
