/* loader SCENARIO LIBRARY [OTHER]: a host that loads the library with dlopen.
 * Each time, it makes a model too. */

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
#include <errno.h>
#include <pthread.h>
#include <setjmp.h>
#include <signal.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "../check.h"

static char **paths;
static uint32_t (*crc32c)(uint32_t, size_t, const uint8_t *);
static void *(*model_new)(uint32_t, uint32_t, bool, bool, uint32_t);

static void *load_symbol(void **library, const char *path, const char *name) {
    *library = dlopen(path, RTLD_LAZY);
    void *symbol = *library ? dlsym(*library, name) : NULL;
    if (!symbol) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    return symbol;
}

static bool make_a_model(void) { return model_new(1, 0, false, false, 0); }

static void *load(void) {
    void *library;
    *(void **)&crc32c = load_symbol(&library, paths[0], "crc32c");
    *(void **)&model_new = dlsym(library, "crc32_model_new");
    CHECK(make_a_model());
    return library;
}

static void use(void) { CHECK_CRC(crc32c(0, 9, DIGITS), DIGITS_CRC32C); }

static int status_of(void (*work)(void)) {
    int status;
    pid_t child = fork();
    if (child == 0) {
        alarm(60);
        work();
        _exit(0);
    }
    CHECK(child > 0 && waitpid(child, &status, 0) == child);
    return status;
}

static void load_and_fork(void) {
    load();
    CHECK(status_of(use) == 0);
}

static void fork_at_once(void) {
    for (int i = 0; i < 20; i++) {
        CHECK(status_of(load_and_fork) == 0);
    }
}

static void reload(void) {
    for (int i = 0; i < 20; i++) {
        void *library = load();
        use();
        CHECK(dlclose(library) == 0);
    }
}

static sigjmp_buf recovery;

static void recover(int signal) { siglongjmp(recovery, signal); }

/* One fault is the host's own, the other happens inside a kernel. */
static void fault(bool in_kernel) {
    uint8_t *unreadable = mmap(NULL, 4096, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (in_kernel) {
        crc32c(0, 4096, unreadable);
    } else {
        *(volatile uint8_t *)unreadable = 0;
    }
}

static void survive_faults(void) {
    for (volatile int in_kernel = 0; in_kernel < 2; in_kernel++) {
        if (sigsetjmp(recovery, 1) == 0) {
            fault(in_kernel);
            CHECK(!"the fault was ignored");
        }
        use();
    }
}

static void handler_then_load(void) {
    signal(SIGSEGV, recover);
    load();
    survive_faults();
}

static void load_then_handler(void) {
    load();
    signal(SIGSEGV, recover);
    survive_faults();
}

static void no_handler(void) {
    setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
    load();
    fault(true);
}

static void segv(void) {
    CHECK(status_of(handler_then_load) == 0 && status_of(load_then_handler) == 0);
    CHECK(WTERMSIG(status_of(no_handler)) == SIGSEGV);
}

static void interrupt_and_wait(void) {
    kill(getpid(), SIGINT);
    sleep(30);
}

static void interrupt_by_default(void) {
    signal(SIGINT, SIG_DFL);
    load();
    interrupt_and_wait();
}

static void interrupt_handled(void) {
    signal(SIGINT, recover);
    load();
    if (sigsetjmp(recovery, 1) == 0) {
        interrupt_and_wait();
        CHECK(!"the interrupt was lost");
    }
}

static void interrupt_awaited(void) {
    sigset_t set;
    int received;
    signal(SIGINT, SIG_DFL);
    load();
    sigemptyset(&set);
    sigaddset(&set, SIGINT);
    sigprocmask(SIG_BLOCK, &set, NULL);
    kill(getpid(), SIGINT);
    usleep(50 * 1000); /* time for a thread of the library to take it */
    CHECK(sigwait(&set, &received) == 0 && received == SIGINT);
}

static void interrupt(void) {
    CHECK(WTERMSIG(status_of(interrupt_by_default)) == SIGINT);
    CHECK(status_of(interrupt_handled) == 0 && status_of(interrupt_awaited) == 0);
}

static int entries(const char *path) {
    int count = 0;
    DIR *directory = opendir(path);
    CHECK(directory);
    for (struct dirent *entry; (entry = readdir(directory));) {
        count += entry->d_name[0] != '.';
    }
    closedir(directory);
    return count;
}

/* Loading leaves the limits, descriptors and signal mask alone, and sees setenv. */
static void untouched(void) {
    struct rlimit limit;
    sigset_t mask;
    CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0);
    limit.rlim_cur = 200;
    CHECK(setrlimit(RLIMIT_NOFILE, &limit) == 0 && setenv("CRC32C_FFI_KERNEL", "table", 1) == 0);
    int descriptors = entries("/proc/self/fd");

    const char *(*kernel)(void);
    *(void **)&kernel = dlsym(load(), "crc32c_kernel");
    CHECK(strcmp(kernel(), "table") == 0);
    CHECK(getrlimit(RLIMIT_NOFILE, &limit) == 0 && limit.rlim_cur == 200);
    CHECK(sigprocmask(SIG_BLOCK, NULL, &mask) == 0 && !sigismember(&mask, SIGINT));
    CHECK(entries("/proc/self/fd") == descriptors);
}

static void do_nothing(int signal) { (void)signal; }

static struct sigaction disposition(int number) {
    struct sigaction action;
    CHECK(sigaction(number, NULL, &action) == 0);
    return action;
}

/* The host keeps its one thread, and its signals' dispositions and flags. */
static void bare(void) {
    struct sigaction before[32];
    signal(SIGUSR1, do_nothing);
    signal(SIGPIPE, SIG_IGN);
    for (int number = 1; number < 32; number++) {
        before[number] = disposition(number);
    }
    load();
    use();
    CHECK(entries("/proc/self/task") == 1);
    for (int number = 1; number < 32; number++) {
        struct sigaction after = disposition(number);
        CHECK(after.sa_handler == before[number].sa_handler && after.sa_flags == before[number].sa_flags);
    }
}

static void set_limit(int resource, rlim_t most) {
    CHECK(setrlimit(resource, &(struct rlimit){most, most}) == 0);
}

static void little_address_space(void) {
    set_limit(RLIMIT_AS, 32 << 20);
    load();
    while (make_a_model()) {
    }
    CHECK(errno == ENOMEM);
    use();
}

static void little_data(void) {
    set_limit(RLIMIT_DATA, 64 << 20);
    load();
    use();
}

static void no_threads(void) {
    enum { NOBODY = 65534 };
    set_limit(RLIMIT_NPROC, 1);
    load();
    CHECK(getuid() != 0 || setuid(NOBODY) == 0); /* the limit does not bind root */
    CHECK(make_a_model());
}

static void go_variables(void) {
    setenv("GOMEMLIMIT", "1G", 1); /* which Go cannot read, and dies of */
    load();
    use();
}

static void *make_and_say(void *made) {
    *(bool *)made = make_a_model();
    return NULL;
}

/* A system whose least stack is larger refuses the size. */
static void little_stack(void) {
    pthread_attr_t attributes;
    pthread_t thread;
    bool made = false;
    void *library;
    *(void **)&model_new = load_symbol(&library, paths[0], "crc32_model_new");
    CHECK(pthread_attr_init(&attributes) == 0);
    pthread_attr_setstacksize(&attributes, 16 << 10);
    CHECK(pthread_create(&thread, &attributes, make_and_say, &made) == 0 && pthread_join(thread, NULL) == 0 &&
          made);
}

/* Go's runtime could not start in any of these. */
static void limited(void) {
    CHECK(status_of(little_address_space) == 0 && status_of(little_data) == 0);
    CHECK(status_of(no_threads) == 0 && status_of(go_variables) == 0 && status_of(little_stack) == 0);
}

static void *make_when_cancelled(void *made) {
    pthread_cancel(pthread_self());
    make_and_say(made);
    pthread_testcancel();
    return NULL;
}

/* Making the first model is no cancellation point, and leaves nothing for fork to wait on. */
static void cancel(void) {
    pthread_t thread;
    void *library, *result;
    bool made = false;
    *(void **)&model_new = load_symbol(&library, paths[0], "crc32_model_new");
    CHECK(pthread_create(&thread, NULL, make_when_cancelled, &made) == 0);
    CHECK(pthread_join(thread, &result) == 0 && result == PTHREAD_CANCELED && made);
    alarm(60);
    CHECK(status_of(load_and_fork) == 0);
}

static volatile int *handled; /* shared with the parent */

static void count(int signal) {
    (void)signal;
    ++*handled;
}

static void fault_once(void) {
    sigaction(SIGSEGV, &(struct sigaction){.sa_handler = count, .sa_flags = SA_RESETHAND}, NULL);
    no_handler();
}

static void urgent(void) {
    signal(SIGURG, count);
    load();
    use();
    raise(SIGURG);
}

static void broken_pipe_after_exec(void) {
    signal(SIGPIPE, SIG_IGN);
    load();
    use();
    execl("/bin/sh", "sh", "-c", "kill -PIPE $$", (char *)NULL);
    CHECK(!"there is no shell");
}

static void handlers(void) {
    handled = mmap(NULL, sizeof *handled, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    CHECK(WTERMSIG(status_of(fault_once)) == SIGSEGV && *handled == 1);
    CHECK(status_of(urgent) == 0 && *handled == 2);
    CHECK(status_of(broken_pipe_after_exec) == 0);
}

/* The test's time limit catches a process that stays. */
static void thread_exit(void) {
    load();
    use();
    pthread_exit(NULL);
}

#ifdef __GLIBC__
#include <execinfo.h>

static void *in_main;

static void trace(int signal) {
    void *frames[32];
    for (int i = backtrace(frames, COUNT(frames)); i-- > 0;) {
        if (frames[i] == in_main) {
            _exit(0);
        }
    }
    _exit(signal);
}

static void traced(void) {
    in_main = __builtin_return_address(0);
    signal(SIGSEGV, trace);
    load();
    fault(true);
    CHECK(!"the fault was ignored");
}
#else
static void traced(void) { CHECK(!"this C library has no backtrace"); }
#endif

/* What docs/installing.md says of the library from a bare go build. */
static void costs(void) {
    signal(SIGUSR1, do_nothing);
    signal(SIGURG, do_nothing);
    signal(SIGPIPE, SIG_IGN);
    load();
    int threads = entries("/proc/self/task");
    CHECK(threads > 1 && threads < 10 && disposition(SIGUSR1).sa_flags & SA_ONSTACK);
    for (int number = 1; number < 32; number++) {
        bool taken = number == SIGSEGV || number == SIGBUS || number == SIGFPE || number == SIGPIPE ||
                     number == SIGURG;
        void (*handler)(int) = disposition(number).sa_handler;
        CHECK(taken == (handler != SIG_DFL && handler != SIG_IGN && handler != do_nothing));
    }
}

static void use_other(void) {
    void *library;
    uint32_t (*other)(const uint8_t *, size_t);
    *(void **)&other = load_symbol(&library, paths[1], "other_crc32c");
    CHECK_CRC(other(DIGITS, 9), DIGITS_CRC32C);
}

static void use_both(void) {
    load();
    for (int i = 0; i < 20; i++) {
        use();
        CHECK(make_a_model());
        use_other();
    }
}

static void other_first(void) {
    use_other();
    use_both();
}

static void beside_go(void) { CHECK(status_of(use_both) == 0 && status_of(other_first) == 0); }

int main(int argc, char **argv) {
    static const struct {
        const char *name;
        void (*run)(void);
    } scenarios[] = {
        {"fork", fork_at_once},       {"reload", reload},       {"segv", segv},
        {"interrupt", interrupt},     {"untouched", untouched}, {"bare", bare},
        {"beside-go", beside_go},     {"limited", limited},     {"handlers", handlers},
        {"thread-exit", thread_exit}, {"backtrace", traced},    {"costs", costs},
        {"cancel", cancel},
    };
    CHECK(argc >= 3);
    paths = argv + 2;
    for (size_t i = 0; i < COUNT(scenarios); i++) {
        if (strcmp(argv[1], scenarios[i].name) == 0) {
            scenarios[i].run();
            return 0;
        }
    }
    return 2;
}
