/* regcomp, regexec and regerror, with every flag. */

#include "check.h"

enum { E = REG_EXTENDED };

static void matches_and_flags(void) {
    static const struct {
        const char *pattern;
        int cflags;
        const char *subject;
        int eflags;
        size_t nmatch;
        const char *expected;
    } cases[] = {
        {"a\\(b*\\)c", 0, "xabbc", 0, 2, "(1,5)(2,4)"},
        {"a|ab|abc", E, "xabcd", 0, 1, "(1,4)"},
        {"a|b", 0, "b a|b", 0, 1, "(2,5)"},
        {"(a)|(b)", E, "b", 0, 5, "(0,1)(-1,-1)(0,1)(-1,-1)(-1,-1)"},
        {"(a)(b)(c)", E, "abc", 0, 2, "(0,3)(0,1)"},
        {"a", E, "ba", 0, 3, "(1,2)(-1,-1)(-1,-1)"},
        {"", E, "", 0, 1, "(0,0)"},
        {"abc", REG_ICASE, "xAbC", 0, 1, "(1,4)"},
        {"a", E | 1 << 10, "a", 0, 1, "(0,1)"},
        {"^b", 0, "a\nb", 0, 1, "no match"},
        {"^b", REG_NEWLINE, "a\nb", REG_NOTBOL, 1, "(2,3)"},
        {"a$", REG_NEWLINE, "a\nb", REG_NOTEOL, 1, "(0,1)"},
        {"a.b", 0, "a\nb", 0, 1, "(0,3)"},
        {"a.b", REG_NEWLINE, "a\nb", 0, 1, "no match"},
        {"a[^x]b", REG_NEWLINE, "a\nb", 0, 1, "no match"},
        {"\\W\\s[\n]", REG_NEWLINE, "\n\n\n", 0, 1, "(0,3)"},
        {"^a", 0, "a", REG_NOTBOL, 1, "no match"},
        {"a$", 0, "a", REG_NOTEOL, 1, "no match"},
        {"\\`\\<a\\>\\'", 0, "a", REG_NOTBOL | REG_NOTEOL, 1, "(0,1)"},
        {"a", 0, "a", 8, 1, "error 2"},
    };
    EACH(c, cases) {
        regex_t regex = posix_compiled(c->pattern, c->cflags);
        CHECK_TEXT(executed(&regex, c->subject, c->nmatch, c->eflags), c->expected);
        regfree(&regex);
    }
}

static void start_and_end(void) {
    static const struct {
        const char *pattern;
        int cflags;
        const char *subject;
        int start, end;
        const char *expected;
    } cases[] = {
        {"b", 0, "abab", 2, 4, "(3,4)"},           {"^b", 0, "ab", 1, 2, "no match"},
        {"\\<b", 0, "ab", 1, 2, "no match"},       {"\\`b", 0, "ab", 1, 2, "no match"},
        {"^b", REG_NEWLINE, "\nb", 1, 2, "(1,2)"}, {"a$", 0, "ab", 0, 1, "(0,1)"},
        {"a\\>", 0, "ab", 0, 1, "(0,1)"},          {"a[^x]\\Wb", 0, "a\0\0b", 0, 4, "(0,4)"},
        {"a.b", 0, "a\0b", 0, 3, "no match"},      {"x*", 0, NULL, 0, 0, "(0,0)"},
        {"x*", 0, "xxxx", 3, 1, "(3,3)"},          {"x", 0, "xxxx", 3, 1, "no match"},
        {"^", 0, "xxxx", 3, 1, "no match"},
    };
    EACH(c, cases) {
        regex_t regex = posix_compiled(c->pattern, c->cflags);
        CHECK_TEXT(executed_within(&regex, c->subject, c->start, c->end, 1, 0), c->expected);
        int code = strcmp(c->expected, "no match") == 0 ? REG_NOMATCH : 0;
        CHECK_EQ(regexec(&regex, c->subject, 0, &(regmatch_t){c->start, c->end}, REG_STARTEND),
                 code);
        regfree(&regex);
    }
}

static void only_what_was_asked_is_written(void) {
    regmatch_t matches[3] = {{7, 7}, {7, 7}, {7, 7}};
    regex_t regex = posix_compiled("(a)(b)", E);
    CHECK_EQ(regexec(&regex, "x", 3, matches, 0), REG_NOMATCH);
    CHECK_TEXT(show_matches(0, matches, 3), "(7,7)(7,7)(7,7)");
    CHECK_EQ(regexec(&regex, "ab", 2, matches, 0), 0);
    CHECK_TEXT(show_matches(0, matches, 3), "(0,2)(0,1)(7,7)");
    regfree(&regex);

    regex = posix_compiled("(a)(b)", E | REG_NOSUB);
    CHECK_EQ(regex.re_nsub, 2);
    CHECK_EQ(regexec(&regex, "xab", 3, nothing, 0), 0);
    CHECK_EQ(regexec(&regex, "xab", 3, matches, 0), 0);
    CHECK_EQ(regexec(&regex, "xab", 3, matches, REG_STARTEND), REG_NOMATCH);
    CHECK_TEXT(show_matches(0, matches, 3), "(0,2)(0,1)(7,7)");
    regfree(&regex);
}

static void errors(void) {
    static const struct {
        const char *pattern;
        int code;
        const char *text;
    } cases[] = {
        {NULL, 0, "Success"},
        {NULL, REG_NOMATCH, "No match"},
        {"[", REG_BADPAT, "Invalid regular expression"},
        {"[[.ab.]]", REG_ECOLLATE, "Invalid collation character"},
        {"[[:foo:]]", REG_ECTYPE, "Invalid character class name"},
        {"a\\", REG_EESCAPE, "Trailing backslash"},
        {"\\1", REG_ESUBREG, "Invalid back reference"},
        {"[a", REG_EBRACK, "Unmatched [, [^, [:, [., or [="},
        {"\\(", REG_EPAREN, "Unmatched ( or \\("},
        {"a\\{1", REG_EBRACE, "Unmatched \\{"},
        {"a\\{2,1\\}", REG_BADBR, "Invalid content of \\{\\}"},
        {"[z-a]", REG_ERANGE, "Invalid range end"},
        {NULL, REG_ESPACE, "Memory exhausted"},
        {"a**", REG_BADRPT, "Invalid preceding regular expression"},
        {NULL, REG_EEND, "Premature end of regular expression"},
        {"a\\{32768\\}", REG_ESIZE, "Regular expression too big"},
        {"a\\)", REG_ERPAREN, "Unmatched ) or \\)"},
    };
    char text[64];
    re_set_syntax(RE_SYNTAX_POSIX_BASIC);
    EACH(c, cases) {
        describe("%s", c->text);
        CHECK_EQ(regerror(c->code, NULL, text, sizeof text), strlen(c->text) + 1);
        CHECK_TEXT(text, c->text);
        if (!c->pattern) continue;
        regex_t regex;
        CHECK_EQ(regcomp(&regex, c->pattern, 0), c->code == REG_ERPAREN ? REG_EPAREN : c->code);
        CHECK_TEXT(re_compile_pattern(c->pattern, strlen(c->pattern), &regex), c->text);
    }
    CHECK_EQ(regerror(REG_NOMATCH, NULL, text, 4), 9);
    CHECK_TEXT(text, "No ");
    CHECK_EQ(regerror(REG_BADPAT, NULL, text, 0), 27);
    CHECK_EQ(regerror(REG_BADPAT, NULL, NULL, 0), 27);
    CHECK_TEXT(text, "No ");
}

int main(void) {
    matches_and_flags();
    start_and_end();
    only_what_was_asked_is_written();
    errors();
}
