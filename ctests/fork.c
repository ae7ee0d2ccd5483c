/* A child of a threaded program can use the patterns that other threads were in the middle of. */

#include "check.h"

#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static regex_t shared;
static char *subject;
static bool is_over;

static void search_and_compile(void) {
    CHECK_TEXT(executed(&shared, subject, 2, 0), "(9000,9005)(9000,9003)");
    regex_t own = posix_compiled("é=[0-9]", REG_ICASE);
    CHECK_TEXT(executed(&own, subject, 1, 0), "(9001,9005)");
    regfree(&own);
}

static void *keep_busy(void *unused) {
    while (!__atomic_load_n(&is_over, __ATOMIC_RELAXED)) search_and_compile();
    return unused;
}

int main(void) {
    use_locale("C.UTF-8");
    shared = posix_compiled("(\\w+)=[0-9]", REG_EXTENDED);
    subject = repeated("", "ab ", 3000, "né=1");
    pthread_t threads[3];
    EACH(thread, threads) CHECK_EQ(pthread_create(thread, NULL, keep_busy, NULL), 0);
    for (int round = 0; round < 40; round++) {
        pid_t child = fork();
        if (child == 0) {
            /* Turns a deadlock into a failure. */
            alarm(60);
            search_and_compile();
            regfree(&shared);
            exit(0);
        }
        int status;
        CHECK_EQ(waitpid(child, &status, 0), child);
        CHECK_EQ(status, 0);
    }
    __atomic_store_n(&is_over, true, __ATOMIC_RELAXED);
    EACH(thread, threads) pthread_join(*thread, NULL);
    regfree(&shared);
    free(subject);
}
