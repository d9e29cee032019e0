/* overrun CASE makes one call whose buffer is too short, for AddressSanitizer to report. */

#include <crc32_model.h>
#include <crc64_model.h>
#include <stdlib.h>
#include <string.h>

int main(int argc, char **argv) {
    uint8_t *enough = calloc(300, 1), *scant = calloc(290, 1);
    uint32_t *crcs = calloc(2, sizeof *crcs);
    const size_t sizes[] = {300, 300, 300};
#define CASE(name, call) \
    if (argc == 2 && strcmp(argv[1], name) == 0) { call; }
    CASE("nothing", crc32c_copy(0, 290, enough, scant); crc32c_copy(0, 0, NULL, NULL))
    CASE("checksum", crc32c(0, 300, scant))
    CASE("copy-from", crc32c_copy(0, 300, scant, enough))
    CASE("copy-to", crc32c_copy(0, 300, enough, scant))
    CASE("blocks", crc32c_blocks(0, 300, enough, 100, crcs))
    CASE("many", crc32c_many(2, sizes, (const uint8_t *[]){enough, scant}, crcs))
    CASE("append-all", crc32c_append_all(0, 3, sizes, crcs))
    CASE("model32", crc32_model_update(crc32_model_find("ieee"), 0, 300, scant))
    CASE("model64", crc64_model_update(crc64_model_find("xz"), 0, 300, scant))
    free(enough), free(scant), free(crcs);
    return 0;
}
