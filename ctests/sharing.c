/* Threads share patterns and locales while their engines are built, for ThreadSanitizer to watch.
 * With an argument they also race on a subject, which it must still see. */

#include "check.h"

#include <pthread.h>
#include <sched.h>
#include <stdatomic.h>

enum { THREADS = 4, TURNS = 12, ROUNDS = 20 };

static const struct {
    const char *pattern;
    int cflags;
    /* How far the match ends from the end of the subject. */
    int tail;
} cases[] = {
    {"(a|b|bd)+(c+|cd)", 0, 18},
    {"(a|b|bd)*[ab].{3}(c)", 0, 16},
    {"(a|b|bd)+(c+|\\1e)", 0, 18},
    {"(CLÉ|ключ)=([[:alpha:]]+)", REG_ICASE, 6},
    {"\\<(\\w+) \\1$", 0, 0},
    {"(bdabbdabbdabbdabbdabbdabbdabbdabbdabbdc|none of that)", 0, 18},
    {"((a|ab)(b|bb)?(d|bd)){2,9}c", 0, 18},
    {"[^ -]*=\\w*(é|és)", 0, 6},
};
static regex_t shared[COUNT(cases)];
static char contested[8] = "abc";
static bool races;
/* Relaxed, so that the sanitizer sees no order in the turns. */
static atomic_int turn;

static void search_shared_patterns(int length) {
    char *subject = repeated("-", "abbd", (size_t)length, "c clé=étés so so");
    for (int round = 0; round < ROUNDS; round++) {
        EACH(next, cases) {
            regmatch_t matches[3];
            describe("%s", next->pattern);
            CHECK_EQ(regexec(&shared[next - cases], subject, round % 2 ? 3 : 1, matches, 0), 0);
            CHECK_EQ(strlen(subject) - (size_t)matches[0].rm_eo, next->tail);
        }
    }
    free(subject);
}

/* One thread tabulates this locale, and the others find it. */
static void search_own_pattern(void) {
    uselocale(newlocale(LC_ALL_MASK, "C", NULL));
    regex_t own = posix_compiled("[[:alpha:]]=", REG_ICASE);
    if (races) contested[0] = 'a';
    CHECK_EQ(regexec(&own, contested, 0, NULL, 0), REG_NOMATCH);
    regfree(&own);
    freelocale(uselocale(LC_GLOBAL_LOCALE));
}

static void *search(void *number) {
    /* Each turn takes over the last one's caches, and outgrows them. */
    for (int mine = (int)(size_t)number; mine < TURNS; mine += THREADS) {
        while (atomic_load_explicit(&turn, memory_order_relaxed) != mine) sched_yield();
        search_own_pattern();
        search_shared_patterns(10 + 8 * mine * mine);
        atomic_store_explicit(&turn, mine + 1, memory_order_relaxed);
    }
    for (int length = 10; length < 1000; length *= 2) search_shared_patterns(length);
    return NULL;
}

int main(int count, char **arguments) {
    races = count > 1 && arguments[1];
    use_locale("C.UTF-8");
    EACH(next, cases)
        shared[next - cases] = posix_compiled(next->pattern, REG_EXTENDED | next->cflags);
    pthread_t threads[THREADS];
    EACH(thread, threads)
        CHECK_EQ(pthread_create(thread, NULL, search, (void *)(thread - threads)), 0);
    EACH(thread, threads) pthread_join(*thread, NULL);
    EACH(regex, shared) regfree(regex);
}
