/* The drop-in for musl, against musl's own regex. Built with musl-gcc, and run with the drop-in
 * preloaded: the plain names are then ours, and musl's come from dlsym. */

#define _GNU_SOURCE 1

#include <dlfcn.h>
#include <locale.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <unistd.h>

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))

static __typeof__(regcomp) *musl_regcomp;
static __typeof__(regexec) *musl_regexec;
static __typeof__(regfree) *musl_regfree;
static int failures;

static void check(bool holds, const char *what, const char *pattern, int cflags,
                  const char *subject) {
    if (holds) return;
    fprintf(stderr, "%s: /%s/ with cflags %d on \"%s\"\n", what, pattern, cflags, subject);
    if (++failures == 40) exit(1);
}

static void written_answers(void) {
    static const struct {
        const char *pattern;
        int cflags;
        const char *subject;
        regmatch_t spans[4];
    } cases[] = {
        {"(\\d+)-(x)?", REG_EXTENDED, "ab12-", {{2, 5}, {2, 4}, {-1, -1}, {-1, -1}}},
        {"(a|ab)(c|bcd)(d*)", REG_EXTENDED, "abcd", {{0, 4}, {0, 2}, {2, 3}, {3, 4}}},
        {"\\(\\x41\\)\\1\\x{20ac}", 0, "-AA€", {{1, 6}, {1, 2}, {-1, -1}, {-1, -1}}},
        {"(a)\\1", REG_EXTENDED, "aaa1", {{2, 4}, {2, 3}, {-1, -1}, {-1, -1}}},
        {"\\(a\\)\\|b\\1", 0, "b", {{0, 1}, {-1, -1}, {-1, -1}, {-1, -1}}},
        {"é", REG_ICASE, "É", {{0, 2}, {-1, -1}, {-1, -1}, {-1, -1}}},
        {"a", REG_NOSUB, "a", {{7, 7}, {7, 7}, {7, 7}, {7, 7}}},
    };
    for (size_t i = 0; i < COUNT(cases); i++) {
        regex_t regex;
        regmatch_t spans[5] = {{7, 7}, {7, 7}, {7, 7}, {7, 7}, {7, 7}};
        bool is_right = regcomp(&regex, cases[i].pattern, cases[i].cflags) == 0 &&
                        regexec(&regex, cases[i].subject, 4, spans, 0) == 0 &&
                        memcmp(spans, cases[i].spans, sizeof cases[i].spans) == 0 &&
                        spans[4].rm_so == 7;
        check(is_right, "spans", cases[i].pattern, cases[i].cflags, cases[i].subject);
        regfree(&regex);
    }
}

/* One small file, mapped again and again, makes a subject that glibc's offsets cannot span. */
static void offsets_beyond_32_bits(void) {
    const size_t piece = 1 << 22, length = (size_t)1 << 31;
    int file = memfd_create("piece", 0);
    char *text = mmap(NULL, length + piece, PROT_READ | PROT_WRITE,
                      MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    if (text == MAP_FAILED || ftruncate(file, piece) != 0) abort();
    for (size_t at = 0; at < length; at += piece)
        if (mmap(text + at, piece, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_FIXED, file, 0) ==
            MAP_FAILED)
            abort();
    memset(text, '-', piece);
    strcpy(text + length, "-needle");
    regex_t regex;
    regmatch_t spans[2];
    bool is_right = regcomp(&regex, "needle(s)?", REG_EXTENDED) == 0 &&
                    regexec(&regex, text, 2, spans, 0) == 0 &&
                    spans[0].rm_so == (regoff_t)length + 1 && spans[1].rm_eo == -1;
    check(is_right, "far offset", "needle(s)?", REG_EXTENDED, "...");
    regfree(&regex);
    munmap(text, length + piece);
    close(file);
}

static void compare_matches(const regex_t *ours, const regex_t *theirs, const char *pattern,
                            int cflags) {
    static const char *const subjects[] = {"", "a", "b aab1 A", "-*a{1}^$+?", "é\n\ta|(b)].\\x"};
    for (size_t i = 0; i < COUNT(subjects); i++) {
        regmatch_t our_span = {0}, their_span = {0};
        int eflags = i == 1 ? REG_NOTBOL | REG_NOTEOL : 0;
        bool agree = regexec(ours, subjects[i], 1, &our_span, eflags) ==
                         musl_regexec(theirs, subjects[i], 1, &their_span, eflags) &&
                     memcmp(&our_span, &their_span, sizeof our_span) == 0;
        check(agree, "match", pattern, cflags, subjects[i]);
    }
}

/* Whether the pattern may meet one of the differences that docs/platforms.md lists. */
static bool may_differ(const char *pattern, int cflags) {
    bool has_assertion = strpbrk(pattern, "^$<>"), has_option = strpbrk(pattern, "*?|");
    bool has_reference =
        !(cflags & REG_EXTENDED) && (strstr(pattern, "\\1") || strstr(pattern, "\\2"));
    return strstr(pattern, "\\b") || strstr(pattern, "\\B") || (has_assertion && has_option) ||
           (cflags & REG_ICASE && strstr(pattern, "\\x")) || has_reference;
}

static void compare(const char *pattern, int cflags) {
    regex_t ours, theirs;
    int our_code = regcomp(&ours, pattern, cflags);
    int their_code = musl_regcomp(&theirs, pattern, cflags);
    check(our_code == their_code, "error number", pattern, cflags, "");
    if (our_code == 0 && their_code == 0) {
        check(ours.re_nsub == theirs.re_nsub, "re_nsub", pattern, cflags, "");
        if (!may_differ(pattern, cflags)) compare_matches(&ours, &theirs, pattern, cflags);
    }
    if (our_code == 0) regfree(&ours);
    if (their_code == 0) musl_regfree(&theirs);
}

static void random_patterns(int count) {
    static const char *const tokens[] = {
        "a",     "b",      "1",       "é",         "\xff",      ".",       "*",     "+",
        "?",     "|",      "(",       ")",         "{",         "}",       ",",     "^",
        "$",     "[",      "]",       "[^",        "-",         "\\",      "\\(",   "\\)",
        "\\|",   "\\+",    "\\?",     "\\{",       "\\}",       "{1,2}",   "{0}",   "\\{2,\\}",
        "{256}", "\\1",    "\\2",     "\\d",       "\\D",       "\\w",     "\\W",   "\\s",
        "\\S",   "\\b",    "\\B",     "\\<",       "\\>",       "\\`",     "\\t",   "\\n",
        "\\x41", "\\x{e9}", "\\x{",   "[:alpha:]", "[:other:]", "[.a.]",   "[a-z]", "\\(a\\)",
        "(a|b)", "[]-a]",  "[a-b--/]",
    };
    for (int i = 0; i < count; i++) {
        char pattern[128] = "";
        for (int length = rand() % 7; length >= 0; length--)
            strcat(pattern, tokens[rand() % COUNT(tokens)]);
        compare(pattern, rand() & (REG_EXTENDED | REG_NEWLINE | REG_ICASE));
    }
}

int main(void) {
    void *libc = dlopen("libc.so", RTLD_NOW);
    musl_regcomp = dlsym(libc, "regcomp");
    musl_regexec = dlsym(libc, "regexec");
    musl_regfree = dlsym(libc, "regfree");
    if (!musl_regcomp || musl_regcomp == regcomp) {
        fputs("the drop-in is not preloaded\n", stderr);
        return 1;
    }
    random_patterns(100000);
    setlocale(LC_ALL, "C.UTF-8");
    random_patterns(100000);
    written_answers();
    offsets_beyond_32_bits();
    return failures > 0;
}
