/* However many searches were left by longjmp, the next ones find their working memory again. */

#include "check.h"

#include <setjmp.h>
#include <signal.h>
#include <sys/mman.h>
#include <unistd.h>

void *__libc_malloc(size_t size);

static volatile long allocations;
static sigjmp_buf escape;

void *malloc(size_t size) {
    allocations++;
    return __libc_malloc(size);
}

static void leave(int signal) { siglongjmp(escape, signal); }

/* Searches into a page that cannot be read, from `depth` calls down. */
static void abandon(const regex_t *regex, const char *subject, int length, int depth) {
    if (depth > 0) {
        abandon(regex, subject, length, depth - 1);
    } else if (!sigsetjmp(escape, true)) {
        executed_within(regex, subject, 0, length, 3, 0);
        CHECK(!"the search ended before the unreadable page");
    }
}

/* Kernels are chosen at ever longer intervals, so one of these passes has no such choice in it. */
static long allocations_once_warm(const regex_t *regex) {
    long fewest = -1;
    for (int pass = 0; pass < 4; pass++) {
        allocations = 0;
        for (int round = 0; round < 2000; round++)
            CHECK_TEXT(executed(regex, "-abbc", 3, 0), "(1,5)(3,4)(4,5)");
        if (fewest < 0 || allocations < fewest) fewest = allocations;
    }
    return fewest;
}

int main(void) {
    int page = (int)sysconf(_SC_PAGESIZE);
    char *subject =
        mmap(NULL, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(subject != MAP_FAILED);
    for (int at = 0; at < page; at++) subject[at] = "abbc"[at < 4 ? at : 3];
    CHECK_EQ(mprotect(subject + page, page, PROT_NONE), 0);
    signal(SIGSEGV, leave);

    const char *patterns[] = {"(a|b|bd)+(c+|cd)", "(a|b|bd)+(c+|\\1d)"};
    EACH(pattern, patterns) {
        regex_t regex = posix_compiled(*pattern, REG_EXTENDED);
        long usual = allocations_once_warm(&regex);
        for (int jump = 0; jump < 600; jump++) abandon(&regex, subject, 2 * page, jump % 3);
        CHECK_EQ(allocations_once_warm(&regex), usual);
        regfree(&regex);
    }
}
