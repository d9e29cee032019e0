//go:build !lifted && unix

/* Go starts as the library loads, on another thread. The constructors here run on either
 * side of Go's own, and spare the host what they can. */

#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>
#include <sys/resource.h>

#include "bare.h"

static bool constructed;
static sigset_t host_mask;
static struct rlimit open_files;

void crc32c_ffi_make_go_start(void) {
    Dl_info self;
    if (!ACQUIRE(constructed) && dladdr(&constructed, &self)) {
        /* The caller is the constructor of a library that does not list this one as
         * a dependency. Opening this one makes the loader run its constructors now. */
        dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD);
    }
}

/* Go raises the limit on open files as it starts, which breaks hosts that use select. */
void crc32c_ffi_restore_limits(void) { setrlimit(RLIMIT_NOFILE, &open_files); }

/* Go's threads do not survive a fork, so their work must be done by then. */
static void before_fork(void) { crc32c_ffi_choose(); }

__attribute__((constructor(101))) static void before_go(void) {
    RELEASE(constructed, true);
    getrlimit(RLIMIT_NOFILE, &open_files);
    pthread_atfork(before_fork, NULL, NULL);

    /* New threads inherit this mask. Without it they would take the signals that a
     * host blocks in order to sigwait for them, and die of them. */
    sigset_t all;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &host_mask);
}

__attribute__((constructor)) static void after_go(void) { pthread_sigmask(SIG_SETMASK, &host_mask, NULL); }
