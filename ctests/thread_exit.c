/* A thread may be cancelled in a search, or leave it by pthread_exit from a signal handler. */

#include "check.h"

#include <pthread.h>
#include <semaphore.h>
#include <signal.h>
#include <unistd.h>

static regex_t regex;
static char *subject;
static sem_t is_searching;
static int cleanups;

/* A thread that ends inside glibc's malloc may leave it locked. This one has no lock. */
void *malloc(size_t size) {
    static _Alignas(16) char heap[1 << 29];
    static _Atomic size_t used;
    size_t room = 16 + (size + 15) / 16 * 16, end = used += room;
    if (end > sizeof heap) return NULL;
    *(size_t *)(heap + end - room) = size;
    return heap + end - room + 16;
}

void *calloc(size_t count, size_t size) { return malloc(count * size); }

void *realloc(void *block, size_t size) {
    size_t old = block ? *(size_t *)((char *)block - 16) : 0;
    void *moved = malloc(size);
    return moved && block ? memcpy(moved, block, old < size ? old : size) : moved;
}

void free(void *block) { (void)block; }

static void count_cleanup(void *counter) { ++*(int *)counter; }

static void leave(int signal) { pthread_exit((void *)(size_t)signal); }

static void *search_for_ever(void *unused) {
    regmatch_t matches[3];
    pthread_cleanup_push(count_cleanup, &cleanups);
    sem_post(&is_searching);
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    for (;;) regexec(&regex, subject, 3, matches, 0);
    pthread_cleanup_pop(false);
    return unused;
}

static void end_a_search(bool by_signal) {
    pthread_t thread;
    void *result;
    cleanups = 0;
    CHECK_EQ(pthread_create(&thread, NULL, search_for_ever, NULL), 0);
    sem_wait(&is_searching);
    usleep(200 + random_below(1000));
    CHECK_EQ(by_signal ? pthread_kill(thread, SIGUSR1) : pthread_cancel(thread), 0);
    CHECK_EQ(pthread_join(thread, &result), 0);
    CHECK(result == (by_signal ? (void *)SIGUSR1 : PTHREAD_CANCELED));
    CHECK_EQ(cleanups, 1);
}

int main(void) {
    signal(SIGUSR1, leave);
    sem_init(&is_searching, 0, 0);
    subject = repeated("", "abbd", 500, "c");
    const char *patterns[] = {"([a-d]+)(c)", "(a|b|bd)+(c+|cd)", "(a|b|bd)*[ab].{3}(c)",
                              "(a|b|bd)+(c+|\\1e)"};
    EACH(pattern, patterns) {
        describe("%s", *pattern);
        regex = posix_compiled(*pattern, REG_EXTENDED);
        for (int round = 0; round < 40; round++) {
            end_a_search(round % 2);
            CHECK_TEXT(executed(&regex, subject, 1, 0), "(0,2001)");
        }
        regfree(&regex);
    }
}
