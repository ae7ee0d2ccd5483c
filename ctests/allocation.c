/* Fails each allocation in turn. A call then gives its right answer or says that memory ran out;
 * the pattern stays usable, and nothing leaks. */

#include "check.h"

#include <ctype.h>
#include <errno.h>
#include <wchar.h>

void *__libc_malloc(size_t size);
void *__libc_calloc(size_t count, size_t size);
void *__libc_realloc(void *block, size_t size);
void *__libc_memalign(size_t alignment, size_t size);
void __libc_free(void *block);

/* Volatile, because the compiler assumes that malloc leaves a program's variables alone. */
static volatile long requests, live_blocks, first_failure = LONG_MAX, last_failure;

static bool refuses(void) {
    long request = requests++;
    if (request < first_failure || request > last_failure) return false;
    errno = ENOMEM;
    return true;
}

static void *counted(void *block) {
    live_blocks += block != NULL;
    return block;
}

void *malloc(size_t size) { return refuses() ? NULL : counted(__libc_malloc(size)); }

void *calloc(size_t count, size_t size) {
    return refuses() ? NULL : counted(__libc_calloc(count, size));
}

void *realloc(void *block, size_t size) {
    if (!block) return malloc(size);
    return refuses() ? NULL : __libc_realloc(block, size);
}

int posix_memalign(void **block, size_t alignment, size_t size) {
    *block = refuses() ? NULL : counted(__libc_memalign(alignment, size));
    return *block ? 0 : ENOMEM;
}

void free(void *block) {
    live_blocks -= block != NULL;
    __libc_free(block);
}

/* Under Valgrind, the long scenarios leave out some turns. */
static int stride = 1;

static bool has_failed(void) { return requests > first_failure; }
static void stop_failing(void) { last_failure = -1; }

/* Runs a scenario with each of its allocations failing: alone, and along with all later ones. */
static void fail_in_turn(void (*scenario)(const void *), const void *data, bool counts_blocks) {
    for (int fails_for_good = 0; fails_for_good < 2; fails_for_good++) {
        long turn = 0;
        do {
            long blocks_before = live_blocks;
            requests = 0, first_failure = turn, last_failure = fails_for_good ? LONG_MAX : turn;
            scenario(data);
            stop_failing();
            if (counts_blocks) CHECK_EQ(live_blocks, blocks_before);
            turn += stride;
        } while (has_failed());
        CHECK(first_failure > 0);
    }
}

/* For a call that says memory ran out: that must be true. */
static bool ran_out(bool says_so) {
    if (says_so) CHECK(has_failed());
    return says_so;
}

struct search {
    const char *pattern;
    int cflags;
    const char *filler, *tail, *spans;
};

enum { FILLER_COUNT = 3000 };

static const struct search searches[] = {
    {"needle|pin|nail", 0, "hay ", "pin", "(12000,12003)(-1,-1)"},
    {"([a-z]+)@[a-z]+\\.com", REG_ICASE, "a, ", "Me@x.com", "(9000,9008)(9000,9002)"},
    {"^((a|ab)*)(c*)=", 0, "ab", "=", "(0,6001)(0,6000)"},
    {"\\<([[:alpha:]]+) [^ a-z]$", 0, "é, ", "été é", "(12000,12008)(12000,12005)"},
    {"\\b(ÉT[[=é=]])", REG_ICASE, "ü ", "été", "(9000,9005)(9000,9005)"},
    {"([a-z]+) \\1!", 0, "a b ", "so so!", "(12000,12006)(12000,12002)"},
    {"(x*)*y\\1z", 0, "--", "xxxxxxxxxxxxxxxxxxxxyxz", "(6000,6023)(6019,6020)"},
};

static char *subject;

static void check_searches(regex_t *regex, const struct search *search) {
    for (int round = 0; round < 2; round++) {
        int code = regexec(regex, search->tail, 0, NULL, 0);
        if (!ran_out(code == REG_ESPACE)) CHECK_EQ(code, 0);
        const char *spans = executed(regex, subject, 2, 0);
        if (!ran_out(strcmp(spans, "error 12") == 0)) CHECK_TEXT(spans, search->spans);
    }
    int length = (int)strlen(subject),
        start = re_search(regex, subject, length, length, -length, NULL);
    if (!ran_out(start == -2)) CHECK(start >= atoi(search->spans + 1));
}

static void compile_and_search(const void *data) {
    const struct search *search = data;
    regex_t regex;
    describe("%s, failing at %ld", search->pattern, first_failure);
    int code = regcomp(&regex, search->pattern, REG_EXTENDED | search->cflags);
    if (ran_out(code == REG_ESPACE)) return;
    CHECK_EQ(code, 0);
    check_searches(&regex, search);
    stop_failing();
    CHECK_TEXT(executed(&regex, subject, 2, 0), search->spans);
    regfree(&regex);
}

static void gnu_calls(const void *pattern) {
    static unsigned char table[256];
    for (int byte = 0; byte < 256; byte++) table[byte] = (unsigned char)tolower(byte);
    describe("GNU calls, failing at %ld", first_failure);
    regex_t regex = {.buffer = malloc(10), .translate = table};
    re_set_syntax(RE_SYNTAX_POSIX_EXTENDED);
    const char *error = re_compile_pattern(pattern, strlen(pattern), &regex);
    if (ran_out(error)) {
        CHECK_TEXT(error, "Memory exhausted");
        return;
    }
    struct re_registers fresh = {0}, growing = {0};
    int start = re_search_2(&regex, "xA", 2, "b", 1, 0, 3, &fresh, 3);
    if (!ran_out(start == -2)) CHECK_TEXT(show_registers(&fresh), "(1,3)(1,2)(-1,-1)");
    regex.regs_allocated = REGS_REALLOCATE;
    for (int byte = 'y'; byte <= 'z'; byte++) {
        table[byte] = 'a';
        start = searched(&regex, "-yb", &growing);
        if (!ran_out(start == -2)) CHECK_EQ(start, 1);
    }
    stop_failing();
    CHECK_EQ(searched(&regex, "zb", &growing), 0);
    CHECK_TEXT(show_registers(&growing), "(0,2)(0,1)(-1,-1)");
    free_registers(&fresh);
    free_registers(&growing);
    regex.translate = NULL;
    regfree(&regex);
}

static void bsd_calls(const void *pattern) {
    describe("re_comp, failing at %ld", first_failure);
    if (!ran_out(re_comp(pattern))) {
        int answer = re_exec("xab");
        if (!ran_out(answer == -1)) CHECK_EQ(answer, 1);
    }
    stop_failing();
    /* A failure discards the pattern. */
    CHECK(re_comp("("));
}

#ifdef WITH_DIALEX
static void native_calls(const void *locale) {
    describe("native calls, failing at %ld", first_failure);
    dialex_error_t *error = NULL;
    regex_t *regex = NULL;
    char *result = NULL;
    dialex_options_t *options = dialex_options_new();
    if (!ran_out(!options) && !ran_out(dialex_options_set_locale(options, locale) == REG_ESPACE))
        regex = dialex_compile("(\\w+)=(\\w+)", 11, RE_SYNTAX_EGREP, options, &error);
    if (regex)
        dialex_replace(regex, "a=1 bb=2", 8, "\\2:\\1", 5, DIALEX_ALL, 0, &result, NULL, NULL,
                       &error);
    if (!ran_out(!result)) CHECK_TEXT(result, "1:a 2:bb");
    if (error) CHECK_EQ(dialex_error_code(error), REG_ESPACE);
    dialex_string_free(result);
    dialex_error_free(error);
    dialex_free(regex);
    dialex_options_free(options);

    regex = re_compile("\\(\\d\\)", 0);
    if (ran_out(!regex)) {
        CHECK_EQ(dialex_error_code(re_compile_error()), REG_ESPACE);
    } else if (!ran_out(dialex_warning(regex, 0, &error) == REG_ESPACE)) {
        CHECK_EQ(dialex_error_offset(error), 2);
        dialex_error_free(error);
    }
    re_free(regex);
}

static void tre_calls(const void *pattern) {
    enum { LONG = 2000 };
    static wchar_t wide[LONG + 16];
    wcscpy(wmemset(wide, L'я', LONG) + LONG, L"-nedle");
    describe("wide and approximate calls, failing at %ld", first_failure);
    regex_t regex;
    int code = regwcomp(&regex, pattern, REG_EXTENDED);
    if (ran_out(code == REG_ESPACE)) return;
    CHECK_EQ(code, 0);
    regmatch_t spans[2];
    regamatch_t match = {.nmatch = 2, .pmatch = spans};
    /* Two deletions are cheap enough, but too many. */
    regaparams_t params = {1, 1, 3, 3, 3, 1, 1, 3};
    for (int rounds_left = 1; rounds_left >= 0; rounds_left--) {
        if (!rounds_left) stop_failing();
        code = regwexec(&regex, wide, 2, spans, 0);
        if (!rounds_left || !ran_out(code == REG_ESPACE)) CHECK_EQ(code, REG_NOMATCH);
        code = regawexec(&regex, wide, &match, params, 0);
        if (!rounds_left || !ran_out(code == REG_ESPACE))
            CHECK_TEXT(show_matches(code, spans, 2), "(2001,2006)(2002,2004)");
        code = regaexec(&regex, "nele xeedle", &match, params, 0);
        if (!rounds_left || !ran_out(code == REG_ESPACE))
            CHECK_TEXT(show_matches(code, spans, 2), "(6,11)(6,9)");
        code = regaexec(&regex, "nele", &match, params, 0);
        if (!rounds_left || !ran_out(code == REG_ESPACE)) CHECK_EQ(code, REG_NOMATCH);
    }
    regfree(&regex);
}

static int read_five(void *text, size_t *offset, const char **piece, size_t *length) {
    *piece = (char *)text + *offset, *length = strnlen(*piece, 5);
    return 0;
}

/* A stream loses nothing to a failure: the same call can be made again. */
static void text_calls(const void *pattern) {
    static char text[] =
        "x <é> ..................................................................."
        "<<a> <aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa"
        "aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa>";
    size_t length = strlen(text), fed = 0, span[4];
    const size_t ends[] = {6, 78, length};
    describe("%s in parts, failing at %ld", (const char *)pattern, first_failure);
    regex_t regex;
    if (ran_out(regcomp(&regex, pattern, REG_EXTENDED | REG_ENHANCED) == REG_ESPACE)) return;
    dialex_cancel_t *cancel = dialex_cancel_new();
    ran_out(!cancel);
    int code = dialex_find(&regex, text, 90, 78, REG_PARTIAL, span, 2, NULL);
    if (!ran_out(code == REG_ESPACE)) CHECK(code == REG_MORE && span[0] == 79);
    if (!ran_out((span[0] = dialex_context_length(&regex, text, 90, 79)) == DIALEX_UNSET))
        CHECK(span[0] <= 2);
    code = dialex_find_pieces(&regex, read_five, text, length, 78, 0, span, 2, cancel, NULL);
    if (!ran_out(code == REG_ESPACE)) CHECK(code == 0 && span[1] == length);
    code = dialex_find_pieces_backward(&regex, read_five, text, length, 70, 0, span, 2, NULL, NULL);
    if (!ran_out(code == REG_ESPACE)) CHECK(code == 0 && span[1] == ends[0]);

    dialex_stream_t *stream = dialex_stream_new(&regex, 0, 0, NULL);
    size_t found = 0;
    uint64_t spans[4];
    while (stream && (code = dialex_stream_next(stream, spans, 2, cancel, NULL)) != REG_NOMATCH) {
        if (ran_out(code == REG_ESPACE)) {
            stop_failing();
        } else if (code == REG_MORE) {
            size_t size = fed ? 1 : 80;
            CHECK_EQ(dialex_stream_feed(stream, text + fed, size, fed + size == length, NULL), 0);
            fed += size;
        } else {
            CHECK(code == 0 && found < COUNT(ends) && spans[1] == ends[found++]);
        }
    }
    if (!ran_out(!stream)) CHECK_EQ(found, COUNT(ends));
    dialex_stream_free(stream);
    dialex_cancel_free(cancel);
    regfree(&regex);
}

/* Enough searches to earn a DFA that reads wide characters in place. */
static void many_wide_calls(const void *pattern) {
    enum { LONG = 8000, ROUNDS = 16 };
    static wchar_t wide[LONG + 16];
    wcscpy(wmemset(wide, L'я', LONG) + LONG, L"-中é7");
    describe("many wide calls, failing at %ld", first_failure);
    regex_t regex;
    int code = regwcomp(&regex, pattern, REG_EXTENDED);
    if (ran_out(code == REG_ESPACE)) return;
    CHECK_EQ(code, 0);
    for (int round = 0; round < ROUNDS; round++) {
        regmatch_t span;
        code = regwexec(&regex, wide, 1, &span, 0);
        if (!ran_out(code == REG_ESPACE)) CHECK_TEXT(show_matches(code, &span, 1), "(8001,8004)");
    }
    regfree(&regex);
}

/* Rules for each index, and enough with only short literals to be run together. */
static void set_calls(const void *locale) {
    enum { OWN = 5, COUNT = OWN + 20 };
    static char spaced[COUNT][32];
    const char *patterns[COUNT] = {"needle", "(?i)thread", "[Pp][Ii][Nn]", "n[a4][i1]l", "(x+)\\1"};
    for (int index = OWN; index < COUNT; index++) {
        sprintf(spaced[index], "\\b%c[._]?o[._]?r[._]?d\\b", 'a' + index);
        patterns[index] = spaced[index];
    }
    describe("set calls, failing at %ld", first_failure);
    dialex_error_t *error = NULL;
    dialex_set_t *set = NULL;
    dialex_options_t *options = dialex_options_new();
    if (!ran_out(!options) && !ran_out(dialex_options_set_locale(options, locale) == REG_ESPACE)) {
        dialex_options_set(options, DIALEX_OPTION_ENHANCED, 1);
        set = dialex_set_compile(patterns, NULL, COUNT, RE_SYNTAX_EGREP, options, &error);
        if (ran_out(!set) && error) CHECK_EQ(dialex_error_code(error), REG_ESPACE);
    }
    /* The early rounds go by literals and the later by the automaton. The last has all memory. */
    for (int rounds_left = 12; set && rounds_left >= 0; rounds_left--) {
        const char text[] = "THREAD pIn n41l xx f.or_d";
        const size_t expected[] = {1, 2, 3, 4, OWN};
        size_t found[COUNT], count;
        dialex_error_free(error), error = NULL;
        if (!rounds_left) stop_failing();
        int code = dialex_set_find(set, text, strlen(text), 0, found, COUNT, &count, &error);
        if (rounds_left && ran_out(code == REG_ESPACE)) continue;
        CHECK_EQ(code, 0);
        CHECK(count == 5 && memcmp(found, expected, sizeof expected) == 0);
    }
    dialex_error_free(error);
    dialex_set_free(set);
    dialex_options_free(options);
}
#endif

static void only_compile(const void *pattern) {
    regex_t regex;
    int code = regcomp(&regex, pattern, REG_EXTENDED | REG_ICASE);
    if (!ran_out(code == REG_ESPACE)) CHECK_EQ(code, 0);
    regfree(&regex);
}

static void a_warm_search_allocates_nothing(const struct search *search) {
    regex_t regex = posix_compiled(search->pattern, REG_EXTENDED | search->cflags);
    struct re_registers registers = {0};
    long before = 0;
    for (int round = 0; round < 8; round++) {
        if (round == 4) before = requests;
        CHECK_TEXT(executed(&regex, subject, 2, 0), search->spans);
        CHECK_EQ(regexec(&regex, search->tail, 0, NULL, 0), 0);
        CHECK_EQ(regexec(&regex, "?", 0, NULL, 0), REG_NOMATCH);
        CHECK_EQ(searched(&regex, search->tail, &registers), 0);
    }
    CHECK_EQ(requests, before);
    free_registers(&registers);
    regfree(&regex);
}

static void check_search(const struct search *search) {
    subject = repeated("", search->filler, FILLER_COUNT, search->tail);
    /* Tables of the locale are built at their first use, and kept. */
    fail_in_turn(compile_and_search, search, false);
    fail_in_turn(compile_and_search, search, true);
    if (!strstr(search->pattern, "\\1")) a_warm_search_allocates_nothing(search);
    free(subject);
}

/* glibc loads a locale's converter at its first use, and takes ASCII for good if that fails. */
static void use_loaded_locale(const char *name) {
    use_locale(name);
    CHECK(mblen("\xa4\xa2", 2) > 0);
}

static void in_other_locales(void) {
    use_loaded_locale("de_DE.ISO-8859-1");
    check_search(&(struct search){"([[=e=]][a-z])\xc4", REG_ICASE, "1 ", "\xe9\xf6\xe4",
                                  "(6000,6003)(6000,6002)"});
    use_loaded_locale("ja_JP.EUC-JP");
    check_search(&(struct search){"([[:alpha:]])\xa3\xc1", REG_ICASE, "\xa4\xa2 ",
                                  "\xa4\xa2\xa3\xe1", "(9000,9004)(9000,9002)"});
}

/* With an argument, it tries only locales that have to be built first. */
int main(int count, char **arguments) {
    (void)arguments;
    if (count > 1) {
        in_other_locales();
        return 0;
    }
    char *long_pattern = repeated("(a)b", "|never", 30, "");
    /* The tables of a locale are built at its first use, and kept. */
    fail_in_turn(only_compile, "a", false);
    fail_in_turn(gnu_calls, long_pattern, true);
    fail_in_turn(bsd_calls, long_pattern, true);
    free(long_pattern);
#ifdef WITH_DIALEX
    fail_in_turn(tre_calls, L"n(eed)le", false);
    fail_in_turn(tre_calls, L"n(ee+d)le", true);
    fail_in_turn(many_wide_calls, L"中é+[0-9]", true);
#endif
    use_locale("C.UTF-8");
    fail_in_turn(only_compile, "[é-ü]", false);
#ifdef WITH_DIALEX
    /* When glibc's newlocale runs out of memory while it looks for a file, it leaks. */
    fail_in_turn(native_calls, "C.UTF-8", false);
    fail_in_turn(native_calls, "C", true);
#endif
    stride = 100 / scaled(100);
#ifdef WITH_DIALEX
    fail_in_turn(set_calls, "C.UTF-8", false);
    fail_in_turn(set_calls, "C", true);
    static const char *const tags[] = {"<([^<>]+)>", "<(.*?)>", "(?<!x)<((?:(?!>).)+)>",
                          "<(?=([^>]*?)>)(?<!x)[^>]*>"};
    EACH(tag, tags) fail_in_turn(text_calls, *tag, true);
#endif
    EACH(search, searches) check_search(search);
}
