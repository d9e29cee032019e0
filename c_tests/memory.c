/* Memory with special pages, from each system. */

#include "support.h"

#ifdef _WIN32

#include <windows.h>

enum { FENCE = 64 << 10 };

uint8_t *fenced(size_t size) {
    uint8_t *all = VirtualAlloc(NULL, size + 2 * FENCE, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(all && VirtualAlloc(all + FENCE, size, MEM_COMMIT, PAGE_READWRITE));
    return all + FENCE;
}

uint8_t *mirrored(size_t size, size_t window) {
    HANDLE file = CreateFileMappingA(INVALID_HANDLE_VALUE, NULL, PAGE_READWRITE, 0, window, NULL);
    uint8_t *all = VirtualAlloc(NULL, size, MEM_RESERVE, PAGE_NOACCESS);
    CHECK(file && all && VirtualFree(all, 0, MEM_RELEASE));
    for (size_t at = 0; at < size; at += window) {
        CHECK(MapViewOfFileEx(file, FILE_MAP_WRITE, 0, 0, window, all + at));
    }
    return all;
}

#elif defined(__wasi__)

uint8_t *fenced(size_t size) {
    uint8_t *all = calloc(1, size);
    CHECK(all);
    return all;
}

#else

#include <sys/mman.h>
#include <unistd.h>

uint8_t *fenced(size_t size) {
    size_t page = sysconf(_SC_PAGESIZE);
    CHECK(size % page == 0);
    uint8_t *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(all != MAP_FAILED && mprotect(all + page, size, PROT_READ | PROT_WRITE) == 0);
#ifdef MADV_HUGEPAGE
    madvise(all + page, size, MADV_HUGEPAGE); /* only to save page faults */
#endif
    return all + page;
}

uint8_t *mirrored(size_t size, size_t window) {
    uint8_t *all = fenced(size);
#ifdef __linux__
    int file = memfd_create("window", 0), flags = MAP_SHARED | MAP_FIXED | MAP_POPULATE;
#else
    int file = fileno(tmpfile()), flags = MAP_SHARED | MAP_FIXED;
#endif
    CHECK(ftruncate(file, window) == 0);
    for (size_t at = 0; at < size; at += window) {
        CHECK(mmap(all + at, window, PROT_READ | PROT_WRITE, flags, file, 0) != MAP_FAILED);
    }
    return all;
}

#endif
