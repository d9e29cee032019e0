/* A FUSE filesystem that serves one file as a mount of cloud storage would.
 *
 *     streamfs FILE JUMPS FUSE-ARGUMENT...
 *
 * A read jumps if it does not begin where the last one ended. For each that does, a byte is
 * appended to the file JUMPS. Only one reader may have the file open at a time, by any of these names:
 *
 *     plain     allows jumps
 *     no-jumps  refuses them, as rclone mount --no-seek does
 *     no-lseek  has the kernel refuse lseek and pread
 *     held      answers no read until one has jumped, so that a second reader is sure to be seen
 */

#define FUSE_USE_VERSION 31

#include <errno.h>
#include <fcntl.h>
#include <fuse3/fuse.h>
#include <pthread.h>
#include <string.h>
#include <sys/stat.h>
#include <time.h>
#include <unistd.h>

static int content, jumps;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static pthread_cond_t jump_came = PTHREAD_COND_INITIALIZER;
static off_t position;
static int has_jumped;

static int describe(const char *path, struct stat *about, struct fuse_file_info *file) {
    (void)file;
    if (strcmp(path, "/") == 0) {
        about->st_mode = S_IFDIR | 0555;
        return 0;
    }
    return fstat(content, about) == 0 ? 0 : -errno;
}

static int open_file(const char *path, struct fuse_file_info *file) {
    file->direct_io = 1; /* so reads arrive as the program made them, with no cache or reading ahead */
    file->nonseekable = strcmp(path, "/no-lseek") == 0;
    pthread_mutex_lock(&lock);
    position = 0;
    has_jumped = 0;
    pthread_mutex_unlock(&lock);
    return 0;
}

/* The caller has the lock. It returns an error if no jump comes within a minute. */
static int wait_for_a_jump(void) {
    struct timespec deadline = {.tv_sec = time(NULL) + 60};
    int error = 0;
    while (!has_jumped && error == 0) {
        error = pthread_cond_timedwait(&jump_came, &lock, &deadline);
    }
    return error;
}

/* The caller has the lock. */
static int serve(const char *path, char *buffer, size_t size, off_t offset) {
    if (offset != position) {
        has_jumped = 1;
        pthread_cond_broadcast(&jump_came);
        if (write(jumps, "j", 1) != 1) {
            return -EIO;
        }
        if (strcmp(path, "/no-jumps") == 0) {
            return -ESPIPE;
        }
    }
    if (strcmp(path, "/held") == 0 && wait_for_a_jump() != 0) {
        return -ETIMEDOUT;
    }
    ssize_t count = pread(content, buffer, size, offset);
    if (count < 0) {
        return -errno;
    }
    position = offset + count;
    return (int)count;
}

static int read_file(const char *path, char *buffer, size_t size, off_t offset, struct fuse_file_info *file) {
    (void)file;
    pthread_mutex_lock(&lock);
    int result = serve(path, buffer, size, offset);
    pthread_mutex_unlock(&lock);
    return result;
}

int main(int argc, char **argv) {
    static const struct fuse_operations operations = {
        .getattr = describe, .open = open_file, .read = read_file};
    if (argc < 4) {
        return 2;
    }
    content = open(argv[1], O_RDONLY);
    jumps = open(argv[2], O_WRONLY | O_CREAT | O_APPEND, 0600);
    if (content < 0 || jumps < 0) {
        return 2;
    }
    argv[2] = argv[0];
    return fuse_main(argc - 2, argv + 2, &operations, NULL);
}
