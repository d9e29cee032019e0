/* The shared library's dealings with the Go runtime.
 *
 * Go's own constructor starts the runtime on another thread. The two here run on
 * either side of it, so that loading is over when it seems to be, and so that the
 * host does not feel it. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <time.h>

#include "_cgo_export.h"
#include "dispatch.h"

crc32_model crc32c_ffi_crc32c, crc32c_ffi_catalogue[CATALOGUE_SIZE];

static atomic_bool constructed;
static bool forked;
static sigset_t host_mask;
static struct rlimit host_file_limit;

enum { NAP_NANOSECONDS = 20 * 1000, LOAD_NAPS = 20 * 1000 };

static void nap(void) { nanosleep(&(struct timespec){.tv_nsec = NAP_NANOSECONDS}, NULL); }

void crc32c_ffi_start(void) {
    if (crc32c_ffi_published()) {
        return;
    }
    int host_errno = errno;
    Dl_info self;
    if (!constructed && dladdr(&constructed, &self)) {
        /* The caller is the constructor of a library that does not list this one as
         * a dependency. Opening this one makes the loader run its constructors now. */
        dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD);
    }
    while (!crc32c_ffi_published()) {
        nap();
    }
    errno = host_errno;
}

static void note_fork(void) { forked = true; }

__attribute__((constructor(101))) static void before_go(void) {
    constructed = true;
    getrlimit(RLIMIT_NOFILE, &host_file_limit);
    pthread_atfork(crc32c_ffi_start, NULL, note_fork);

    /* Go's threads inherit this mask. Without it they would take the signals that
     * a host blocks in order to sigwait for them, and die of them. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &host_mask);
}

__attribute__((constructor)) static void after_go(void) {
    int host_errno = errno;
    pthread_sigmask(SIG_SETMASK, &host_mask, NULL);

    /* The wait is bounded because glibc 2.34 cannot start a thread while another
     * is in dlopen. The first call, or a fork, then waits for the rest. */
    for (int naps = 0; naps < LOAD_NAPS && !crc32c_ffi_published(); naps++) {
        nap();
    }

    /* Go raises the limit on open files, which breaks hosts that use select. */
    struct rlimit now;
    if (getrlimit(RLIMIT_NOFILE, &now) == 0 && now.rlim_cur != host_file_limit.rlim_cur) {
        setrlimit(RLIMIT_NOFILE, &host_file_limit);
    }
    errno = host_errno;
}

crc32_model *crc32_model_new(uint32_t poly, uint32_t init, bool refin, bool refout, uint32_t xorout) {
    if (poly % 2 == 0 || forked) {
        errno = poly % 2 == 0 ? EINVAL : ENOTSUP;
        return NULL;
    }
    crc32_model *model = aligned_alloc(_Alignof(crc32_model), sizeof *model);
    if (model) {
        crc32c_ffi_start();
        goFillModel(model, poly, init, refin, refout, xorout);
    }
    return model;
}
