/* The cflags that glibc lacks, the calls that take lengths, and quoting a literal. */

#include "check.h"

static void check_match(const char *pattern, int cflags, const char *subject,
                        const char *expected) {
    describe("%s with %#x", pattern, cflags);
    regex_t regex = posix_compiled(pattern, cflags);
    CHECK_TEXT(executed(&regex, subject, 1, 0), expected);
    regfree(&regex);
}

#ifdef WITH_DIALEX
static void cflags(void) {
    check_match("\\d+", REG_EXTENDED | REG_ENHANCED, "d42", "(1,3)");
    check_match("\\(?:ab\\)*c", REG_ENHANCED | REG_COMPAT, "ababc", "(0,5)");
    check_match("(?i)ok", REG_EXTENDED | REG_ENHANCED, "OK", "(0,2)");
    check_match("a+?", REG_EXTENDED | REG_MINIMAL, "aaa", "(0,3)");
    check_match("A.(", REG_EXTENDED | REG_LITERAL | REG_ICASE, "ab(a.(", "(3,6)");
    check_match("a.*", REG_NEWLINE | REG_CRLF, "ab\r\n", "(0,2)");
    check_match("a.*", REG_CRLF, "ab\r\n", "(0,4)");
    check_match("\\B", REG_NEWLINE | REG_CRLF, "a\r\nb, c", "(5,5)");
}

static void lengths(void) {
    regex_t regex;
    regmatch_t span = {0, 6};
    CHECK_EQ(regncomp(&regex, "a\0b$(", 4, REG_EXTENDED), 0);
    CHECK_TEXT(show_matches(regnexec(&regex, "xa\0by", 4, 1, &span, 0), &span, 1), "(1,4)");
    CHECK_EQ(regnexec(&regex, "xa\0by", 5, 0, NULL, 0), REG_NOMATCH);
    CHECK_EQ(regnexec(&regex, "xa\0b", 4, 0, NULL, REG_NOTEOL), REG_NOMATCH);
    CHECK_EQ(regnexec(&regex, "xa\0by", 5, 1, &span, REG_STARTEND), 0);
    CHECK_EQ(regnexec(&regex, "xa\0by", 3, 1, &span, REG_STARTEND), REG_BADPAT);
    CHECK_EQ(regnexec(&regex, nothing, 0, 0, NULL, 0), REG_NOMATCH);
    CHECK_EQ(regnexec(&regex, nothing, 1, 0, NULL, 0), REG_BADPAT);
    regfree(&regex);
    CHECK_EQ(regncomp(&regex, nothing, 1, 0), REG_BADPAT);
}

static void quoting(void) {
    const char literal[] = "(?i)\0a+\\d*?\n[$]{1}|^.";
    const int switches[] = {DIALEX_OPTION_MINIMAL, DIALEX_OPTION_ENHANCED, DIALEX_OPTION_NOSPEC,
                            DIALEX_OPTION_CRLF};
    size_t length, span[2], size = sizeof literal - 1;
    char *pattern;
    EACH(option, switches) {
        dialex_options_t *options = dialex_options_new();
        CHECK_EQ(dialex_options_set(options, *option, 1), 0);
        for (size_t index = 0; dialex_dialect_name(index); index++) {
            describe("%s with option %d", dialex_dialect_name(index), *option);
            reg_syntax_t syntax;
            CHECK_EQ(dialex_dialect_lookup(dialex_dialect_name(index), &syntax), 0);
            CHECK_EQ(dialex_escape(literal, size, syntax, options, &pattern, &length, NULL), 0);
            regex_t *regex = dialex_compile(pattern, length, syntax, options, NULL);
            CHECK_EQ(dialex_find(regex, literal, size, 0, 0, span, 1, NULL), 0);
            CHECK(span[0] == 0 && span[1] == size);
            dialex_free(regex);
            dialex_string_free(pattern);
        }
        dialex_options_free(options);
    }
    CHECK_EQ(dialex_escape("a+", 2, RE_SYNTAX_EGREP, NULL, &pattern, NULL, NULL), 0);
    CHECK_TEXT(pattern, "a\\+");
    dialex_string_free(pattern);
    CHECK_EQ(dialex_escape("a", 1, 0, NULL, nothing, NULL, NULL), REG_BADPAT);
}

int main(void) {
    cflags();
    lengths();
    quoting();
}
#else
int main(void) {
    /* The drop-in ignores the cflags of libdialex, as glibc does. */
    check_match("\\d.", REG_EXTENDED | REG_NEWLINE | 0x1e0000, "1d\r\n", "(1,3)");
}
#endif
