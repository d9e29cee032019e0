/* loader SCENARIO LIBRARY [OTHER]: a host that loads the library with dlopen. */

#define _GNU_SOURCE
#include <dirent.h>
#include <dlfcn.h>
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

static void *load_symbol(void **library, const char *path, const char *name) {
    *library = dlopen(path, RTLD_LAZY);
    void *symbol = *library ? dlsym(*library, name) : NULL;
    if (!symbol) {
        fprintf(stderr, "%s\n", dlerror());
        exit(1);
    }
    return symbol;
}

static void *load(void) {
    void *library;
    *(void **)&crc32c = load_symbol(&library, paths[0], "crc32c");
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

/* What the static library promises. */
static void bare(void) {
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){64 << 20, 64 << 20}) == 0);
    load();
    use();
    CHECK(entries("/proc/self/task") == 1);
    for (int number = 1; number < 32; number++) {
        struct sigaction action;
        CHECK(sigaction(number, NULL, &action) == 0);
        CHECK(action.sa_handler == SIG_DFL || action.sa_handler == SIG_IGN);
    }
}

static void use_other(void) {
    void *library;
    uint32_t (*other)(const uint8_t *, size_t);
    *(void **)&other = load_symbol(&library, paths[1], "other_crc32c");
    CHECK_CRC(other(DIGITS, 9), DIGITS_CRC32C);
}

static void use_both(void) {
    void *(*model_new)(uint32_t, uint32_t, bool, bool, uint32_t);
    *(void **)&model_new = dlsym(load(), "crc32_model_new");
    for (int i = 0; i < 20; i++) {
        use();
        CHECK(model_new(1, 0, false, false, 0));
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
        {"fork", fork_at_once},   {"reload", reload}, {"segv", segv},           {"interrupt", interrupt},
        {"untouched", untouched}, {"bare", bare},     {"beside-go", beside_go},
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
