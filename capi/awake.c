//go:build !asleep

/* A library that is built with a bare go build starts the runtime as it loads, on
 * another thread. The constructors here run on either side of Go's own. */

#define _GNU_SOURCE
#include "filled.h"

#ifdef _WIN32

int crc32c_ffi_wake(bool check_room) { return 0; }

#else

#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <signal.h>

static atomic_bool constructed;
static bool forked;
static sigset_t host_mask;

int crc32c_ffi_wake(bool check_room) {
    Dl_info self;
    if (!constructed && dladdr(&constructed, &self)) {
        /* The caller is the constructor of a library that does not list this one as
         * a dependency. Opening this one makes the loader run its constructors now. */
        dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD);
    }
    return forked ? ENOTSUP : 0;
}

static void note_fork(void) { forked = true; }

__attribute__((constructor(101))) static void before_go(void) {
    constructed = true;
    crc32c_ffi_keep_limits();
    pthread_atfork(crc32c_ffi_start, NULL, note_fork);

    /* Go's threads inherit this mask: see asleep_linux.c. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &host_mask);
}

__attribute__((constructor)) static void after_go(void) { pthread_sigmask(SIG_SETMASK, &host_mask, NULL); }

#endif
