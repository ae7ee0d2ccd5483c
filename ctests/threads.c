/* Many threads on one pattern, and deep patterns on a small stack. */

#include "check.h"

#include <pthread.h>

enum { THREADS = 24, SMALL_STACK = 64 * 1024 };

static regex_t with_groups, with_reference, with_late_fastmap;
static pthread_barrier_t all_started;

static void *search_shared_patterns(void *number) {
    char subject[200], expected[64];
    pthread_barrier_wait(&all_started);
    for (int round = scaled(2000); round > 0; round--) {
        int indent = (round + (int)(size_t)number) % 100 + 1;
        sprintf(subject, "%*sclé=42 so so", indent, "");
        sprintf(expected, "(%d,%d)(%d,%d)", indent, indent + 7, indent, indent + 4);
        CHECK_TEXT(executed(&with_groups, subject, 2, 0), expected);
        CHECK_EQ(regexec(&with_groups, subject + indent + 4, 0, NULL, 0), REG_NOMATCH);
        CHECK_EQ(searched(&with_reference, subject, NULL), indent + 8);
        CHECK_EQ(searched(&with_late_fastmap, subject, NULL), indent + 5);
        if (round % 50 == 0) {
            regex_t own;
            CHECK_EQ(regcomp(&own, "[[:alpha:]]=", REG_ICASE), 0);
            CHECK_EQ(searched(&own, subject, NULL), indent + 2);
            regfree(&own);
        }
    }
    return NULL;
}

static void many_threads(void) {
    with_groups = posix_compiled("(\\w+)=[0-9]+", REG_EXTENDED);
    with_reference = posix_compiled("\\<([a-z]+) \\1", REG_EXTENDED);
    with_late_fastmap = gnu_compiled("[0-9]", 0);
    with_late_fastmap.fastmap = calloc(1, 256);
    pthread_t threads[THREADS];
    pthread_barrier_init(&all_started, NULL, THREADS);
    EACH(thread, threads)
        CHECK_EQ(pthread_create(thread, NULL, search_shared_patterns, (void *)(thread - threads)),
                 0);
    EACH(thread, threads) pthread_join(*thread, NULL);
    regfree(&with_groups);
    regfree(&with_reference);
    regfree(&with_late_fastmap);
}

static void *search_deep_patterns(void *unused) {
    static const struct {
        const char *opener, *core, *closer;
        int depth;
        bool must_compile;
    } shapes[] = {
        {"(", "a", ")", 900, true},       {"(", "a", ")*", 300, true},
        {"(b|", "a", ")", 600, true},     {"(b?", "a", "c?)+", 200, true},
        {"", "(a)", "\\1?", 900, true},   {"", "a", "|ÉÉ", 5000, true},
        {"", "a", "*", 100000, false},    {"(", "a", ")", 200000, false},
        {"(", "a", "{1,99})", 50, false},
    };
    char *long_subject = repeated("a", "-", 6000, "");
    EACH(shape, shapes) {
        size_t depth = (size_t)scaled(shape->depth);
        char *head = repeated("", shape->opener, depth, shape->core);
        char *pattern = repeated(head, shape->closer, depth, "");
        describe("%s%s%s, %zu deep", shape->opener, shape->core, shape->closer, depth);
        regex_t regex;
        int code = regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE);
        CHECK(code == 0 || (code == REG_ESIZE && !shape->must_compile));
        for (int round = 0; code == 0 && round < 3; round++) {
            const char *subject = round == 0 ? "a" : long_subject;
            regmatch_t matches[2];
            CHECK_TEXT(show_matches(regexec(&regex, subject, 2, matches, 0), matches, 1), "(0,1)");
            CHECK_EQ(regexec(&regex, subject, 0, NULL, 0), 0);
        }
        regfree(&regex);
        free(pattern);
        free(head);
    }
    free(long_subject);
    return unused;
}

static void small_stack(void) {
    pthread_t thread;
    pthread_attr_t attributes;
    pthread_attr_init(&attributes);
    size_t least = (size_t)PTHREAD_STACK_MIN;
    CHECK_EQ(pthread_attr_setstacksize(&attributes, least > SMALL_STACK ? least : SMALL_STACK), 0);
    CHECK_EQ(pthread_create(&thread, &attributes, search_deep_patterns, NULL), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
}

int main(void) {
    use_locale("C.UTF-8");
    /* First, so that the locale's tables are built on the small stack too. */
    small_stack();
    many_threads();
}
