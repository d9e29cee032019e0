//go:build asleep

/* Starts the Go runtime on demand. Go's linker lists its entry point as a
 * constructor; capi/link moves that address into a section of its own. */

#define _GNU_SOURCE
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <sys/auxv.h>
#include <sys/mman.h>

#include "runtime.h"

extern INTERNAL void (*const __start_go_starting[])(int argc, void *argv);

static pthread_mutex_t waking = PTHREAD_MUTEX_INITIALIZER;
static bool awake, left_behind;

static void hold(void) { pthread_mutex_lock(&waking); }
static void release(void) { pthread_mutex_unlock(&waking); }

/* The runtime's threads do not survive a fork. */
static void release_in_child(void) {
    left_behind = awake;
    release();
}

static void watch_forks(void) { pthread_atfork(hold, release, release_in_child); }

static void *wait_at(void *gate) {
    pthread_mutex_lock(gate);
    pthread_mutex_unlock(gate);
    return NULL;
}

/* Takes what the runtime will take, and gives it back. */
static int lack_of_room(void) {
    enum { THREADS = 6, RESERVED_MIB = sizeof(void *) == 8 ? 1500 : 600 };
    const size_t size = (size_t)RESERVED_MIB << 20;
    void *reserved = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (reserved == MAP_FAILED) {
        return ENOMEM;
    }
    pthread_mutex_t gate = PTHREAD_MUTEX_INITIALIZER;
    pthread_t threads[THREADS];
    int started = 0;
    pthread_mutex_lock(&gate);
    while (started < THREADS && pthread_create(&threads[started], NULL, wait_at, &gate) == 0) {
        started++;
    }
    pthread_mutex_unlock(&gate);
    for (int i = 0; i < started; i++) {
        pthread_join(threads[i], NULL);
    }
    munmap(reserved, size);
    return started < THREADS ? EAGAIN : 0;
}

/* Go expects the arguments, the environment and the auxiliary vector in a row, as a
 * new process has them. The host may have rewritten its own, and its GO variables
 * are not meant for this runtime, so this one gets a row with no environment. */
static void start_runtime(void) {
    static const unsigned long passed_on[] = {AT_PAGESZ, AT_HWCAP, AT_HWCAP2, AT_SECURE, AT_SYSINFO_EHDR};
    enum { ARGUMENTS = 1, AUXILIARY = ARGUMENTS + 2, PASSED_ON = sizeof passed_on / sizeof *passed_on };
    static uintptr_t row[AUXILIARY + 2 * (PASSED_ON + 1)];
    row[0] = (uintptr_t)"crc32c-ffi";
    for (int i = 0; i < PASSED_ON; i++) {
        row[AUXILIARY + 2 * i] = passed_on[i];
        row[AUXILIARY + 2 * i + 1] = getauxval(passed_on[i]);
    }
    crc32c_ffi_keep_limits();
    __start_go_starting[0](ARGUMENTS, row);
}

int crc32c_ffi_wake(bool check_room) {
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    pthread_once(&once, watch_forks);

    /* New threads inherit this mask. Without it they would take the signals that a
     * host blocks in order to sigwait for them, and die of them. */
    sigset_t all, host_mask;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &host_mask);
    hold();
    int error = left_behind ? ENOTSUP : !awake && check_room ? lack_of_room() : 0;
    if (!awake && !error) {
        start_runtime();
        awake = true;
    }
    release();
    pthread_sigmask(SIG_SETMASK, &host_mask, NULL);
    return error;
}
