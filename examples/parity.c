/* parity FILE
 *
 * A storage system cuts a file into equal chunks, pads the last with zeros, and
 * keeps a parity chunk, the XOR of them all. It knows each chunk's CRC. From
 * those alone it can have the CRC of the file and of the parity, and so check
 * its own work without reading anything again. */

#include <crc32c.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 4096 };

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: parity FILE\n");
        return 2;
    }
    static uint8_t chunk[CHUNK], parity[CHUNK];
    uint64_t size = 0, chunks = 0;
    uint32_t file_direct = 0, file_rebuilt = 0;
    uint32_t parity_rebuilt = crc32c_add_zeros(0, CHUNK); /* it starts as zeros */

    FILE *file = fopen(argv[1], "rb");
    for (size_t got = CHUNK; file && got == CHUNK && (got = fread(chunk, 1, CHUNK, file)) > 0;) {
        size += got;
        chunks++;
        file_direct = crc32c(file_direct, got, chunk);

        memset(chunk + got, 0, CHUNK - got);
        for (size_t i = 0; i < CHUNK; i++) {
            parity[i] ^= chunk[i];
        }

        uint32_t chunk_crc = crc32c(0, CHUNK, chunk);
        file_rebuilt = crc32c_append(file_rebuilt, CHUNK, chunk_crc);
        parity_rebuilt = crc32c_xor(CHUNK, parity_rebuilt, chunk_crc);
    }
    if (!file || ferror(file)) {
        fprintf(stderr, "parity: cannot read %s: %s\n", argv[1], strerror(errno));
        return 1;
    }
    fclose(file);
    file_rebuilt = crc32c_remove_zeros(file_rebuilt, chunks * CHUNK - size);
    uint32_t parity_direct = crc32c(0, CHUNK, parity);

    printf("kernel  %s\n", crc32c_kernel());
    printf("size    %" PRIu64 " bytes, as %" PRIu64 " x %d\n", size, chunks, CHUNK);
    printf("file    %08" PRIx32 ", and %08" PRIx32 " from the chunk CRCs\n", file_direct, file_rebuilt);
    printf("parity  %08" PRIx32 ", and %08" PRIx32 " from the chunk CRCs\n", parity_direct, parity_rebuilt);
    if (file_direct != file_rebuilt || parity_direct != parity_rebuilt) {
        fprintf(stderr, "parity: the CRCs differ\n");
        return 1;
    }
    return 0;
}
