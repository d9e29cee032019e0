/* parity FILE
 *
 * A storage system cuts a file into equal chunks, pads the last with zeros, and
 * keeps a parity chunk, the XOR of them all. It knows each chunk's CRC. From
 * those alone it can have the CRC of the file and of the parity, and so check
 * its own work without reading anything again. */

#include <crc32c.h>
#include <errno.h>
#include <inttypes.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>

enum { CHUNK = 512 };

/* Prints a CRC as the bytes give it, and as the algebra does. */
static bool agree(const char *what, uint32_t from_bytes, uint32_t from_crcs, const char *how) {
    printf("%-7s %08" PRIx32 ", and %08" PRIx32 " from %s\n", what, from_bytes, from_crcs, how);
    return from_bytes == from_crcs;
}

int main(int argc, char **argv) {
    if (argc != 2) {
        fprintf(stderr, "usage: parity FILE\n");
        return 2;
    }
    static uint8_t chunk[CHUNK], parity[CHUNK];
    uint64_t size = 0, chunks = 0;
    size_t last = CHUNK; /* the size of the last chunk, before it is padded */
    uint32_t file_direct = 0, file_joined = 0;
    uint32_t parity_expected = crc32c_add_zeros(0, CHUNK); /* it starts as zeros */

    FILE *file = fopen(argv[1], "rb");
    for (size_t got; file && last == CHUNK && (got = fread(chunk, 1, CHUNK, file)) > 0; last = got) {
        size += got;
        chunks++;
        file_direct = crc32c(file_direct, got, chunk);

        uint32_t chunk_crc = crc32c(0, got, chunk);
        file_joined = crc32c_append(file_joined, got, chunk_crc);
        parity_expected = crc32c_xor(CHUNK, parity_expected, crc32c_add_zeros(chunk_crc, CHUNK - got));

        memset(chunk + got, 0, CHUNK - got);
        for (size_t i = 0; i < CHUNK; i++) {
            parity[i] ^= chunk[i];
        }
    }
    if (!file || ferror(file)) {
        fprintf(stderr, "parity: cannot read %s: %s\n", argv[1], strerror(errno));
        return 1;
    }
    fclose(file);

    printf("kernel  %s\n", crc32c_kernel());
    printf("size    %" PRIu64 " bytes, as %" PRIu64 " chunks of %d, the last padded with %d zeros\n", size,
           chunks, CHUNK, (int)(CHUNK - last));
    uint32_t bare = crc32c(0, last, chunk), padded = crc32c(0, CHUNK, chunk);
    bool right = agree("file", file_direct, file_joined, "the chunks' CRCs, by crc32c_append");
    right &= agree("parity", crc32c(0, CHUNK, parity), parity_expected, "the chunks' CRCs, by crc32c_xor");
    right &= agree("padded", padded, crc32c_add_zeros(bare, CHUNK - last),
                   "the last chunk's CRC, by crc32c_add_zeros");
    right &= agree("bare", bare, crc32c_remove_zeros(padded, CHUNK - last),
                   "the padded one's, by crc32c_remove_zeros");

    /* A CRC taken from the parity's own bytes would vouch for this fault. The expected one does not. */
    parity[CHUNK / 2] ^= 1;
    right &= !agree("flipped", crc32c(0, CHUNK, parity), parity_expected,
                    "the chunks' CRCs: one wrong bit in the parity is caught");
    if (!right) {
        fprintf(stderr, "parity: the algebra and the bytes disagree\n");
    }
    return !right;
}
