/* The native calls, re_compile and re_free. */

#include "check.h"

#define ERE RE_SYNTAX_POSIX_EXTENDED

static regex_t *compiled(const char *pattern, reg_syntax_t syntax,
                         const dialex_options_t *options) {
    dialex_error_t *error = (dialex_error_t *)&error;
    describe("%s", pattern);
    regex_t *regex = dialex_compile(pattern, strlen(pattern), syntax, options, &error);
    CHECK_TEXT(dialex_error_message(error), "no error");
    CHECK(regex && !error);
    return regex;
}

static const char *shown(int code, const size_t *spans, size_t count) {
    regmatch_t matches[8];
    for (size_t i = 0; code == 0 && i < count; i++)
        matches[i] = (regmatch_t){(regoff_t)spans[2 * i], (regoff_t)spans[2 * i + 1]};
    return show_matches(code, matches, count);
}

static const char *found(const regex_t *regex, const char *text, size_t start, int eflags,
                         size_t count) {
    size_t spans[16];
    return shown(dialex_find(regex, text, strlen(text), start, eflags, spans, count, NULL), spans,
                 count);
}

/* Checks and frees an error. */
static void check_error(dialex_error_t *error, int code, size_t offset, const char *words) {
    describe("%s", dialex_error_message(error));
    CHECK_EQ(dialex_error_code(error), code);
    CHECK_EQ(dialex_error_offset(error), offset);
    CHECK(strstr(dialex_error_message(error), words));
    dialex_error_free(error);
}

static void the_short_way(void) {
    CHECK(!re_compile_error());
    regex_t *regex = re_compile("(ab|cd)+", RE_SYNTAX_POSIX_EXTENDED);
    CHECK_TEXT(executed(regex, "xabcd", 2, 0), "(1,5)(3,5)");
    CHECK_EQ(searched(regex, "xabcd", NULL), 1);
    CHECK_TEXT(found(regex, "xabcd", 0, 0, 1), "(1,5)");
    re_free(regex);
    re_free(NULL);

    CHECK(!re_compile("ab{2,1}", ERE));
    /* Freeing this error is needless, but harmless. */
    check_error((dialex_error_t *)re_compile_error(), REG_BADBR, 2,
                "the minimum exceeds the maximum");
    CHECK(!re_compile(NULL, ERE));
    CHECK_EQ(dialex_error_code(re_compile_error()), REG_BADPAT);
}

static void finding(void) {
    regex_t *regex = compiled("^a|(b)(x)?$", ERE, NULL);
    CHECK_EQ(dialex_group_count(regex), 2);
    CHECK_TEXT(found(regex, "aab", 0, 0, 1), "(0,1)");
    CHECK_TEXT(found(regex, "aab", 1, 0, 4), "(2,3)(2,3)(-1,-1)(-1,-1)");
    CHECK_TEXT(found(regex, "aab", 0, REG_NOTBOL, 1), "(2,3)");
    CHECK_TEXT(found(regex, "aab", 0, REG_NOTBOL | REG_NOTEOL, 1), "no match");
    CHECK_TEXT(found(regex, "aab", 4, 0, 1), "no match");
    CHECK_TEXT(found(regex, "x\na", 0, 0, 1), "no match");
    CHECK_EQ(dialex_find(regex, "\0b", 2, 0, 0, NULL, 0, NULL), 0);
    size_t spans[6];
    CHECK_EQ(dialex_find(regex, "b", 1, 0, 0, spans, 3, NULL), 0);
    CHECK(spans[4] == DIALEX_UNSET && spans[5] == DIALEX_UNSET);
    dialex_free(regex);

    regex_t from_regcomp =
        posix_compiled("^(B)", REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB);
    CHECK_TEXT(found(&from_regcomp, "a\nb", 0, 0, 2), "(2,3)(2,3)");
    regfree(&from_regcomp);
}

static void stepping(const dialex_options_t *utf8) {
    static const struct {
        const char *pattern, *text;
        size_t start;
        const char *expected;
    } cases[] = {
        {"[0-9]+", "1 22 333", 0, "(0,1)(2,4)(5,8)"},
        {"[0-9]+", "1 22 333", 3, "(3,4)(5,8)"},
        {"b*", "abbc", 0, "(0,0)(1,3)(4,4)"},
        {"", "é€", 0, "(0,0)(2,2)(5,5)"},
        {"^a", "aaa", 0, "(0,1)"},
        {"x", "", 0, ""},
    };
    EACH(c, cases) {
        regex_t *regex = compiled(c->pattern, ERE, utf8);
        size_t cursor = c->start, spans[16], count = 0, length = strlen(c->text);
        while (dialex_find_next(regex, c->text, length, &cursor, 0, spans + 2 * count, 1, NULL) ==
               0)
            CHECK(++count < 8);
        CHECK_TEXT(shown(0, spans, count), c->expected);
        CHECK_EQ(dialex_find_next(regex, c->text, length, &cursor, 0, NULL, 0, NULL), REG_NOMATCH);
        dialex_free(regex);
    }
}

static void replacing(const dialex_options_t *utf8) {
    static const struct {
        const char *pattern, *text, *replacement;
        size_t most, count;
        const char *expected;
    } cases[] = {
        {"(\\w+)=(\\w+)", "a=1 é=2", "\\2:\\1", DIALEX_ALL, 2, "1:a 2:é"},
        {"a", "aaa", "[&\\&\\\\]", 2, 2, "[a&\\][a&\\]a"},
        {"x*", "éa", "-", DIALEX_ALL, 3, "-é-a-"},
        {"(a)|b", "ab", "\\1", DIALEX_ALL, 2, "a"},
        {"x", "abc", "y", DIALEX_ALL, 0, "abc"},
        {".*", "abc", "", 1, 1, ""},
    };
    char *result;
    size_t length, count;
    EACH(c, cases) {
        regex_t *regex = compiled(c->pattern, ERE, utf8);
        CHECK_EQ(dialex_replace(regex, c->text, strlen(c->text), c->replacement,
                                strlen(c->replacement), c->most, 0, &result, &length, &count, NULL),
                 0);
        CHECK_TEXT(result, c->expected);
        CHECK(length == strlen(c->expected) && count == c->count);
        dialex_string_free(result);
        dialex_free(regex);
    }

    dialex_error_t *error;
    regex_t *regex = compiled("a", ERE, NULL);
    CHECK_EQ(dialex_replace(regex, "a", 1, "x\\1", 3, 1, 0, &result, NULL, NULL, &error),
             REG_ESUBREG);
    CHECK(!result);
    check_error(error, REG_ESUBREG, 1, "no group 1");
    CHECK_EQ(dialex_replace(regex, "a", 1, "", 0, 1, 0, NULL, NULL, NULL, NULL), REG_BADPAT);
    dialex_free(regex);
}

static dialex_options_t *options_with(int option, size_t value) {
    dialex_options_t *options = dialex_options_new();
    CHECK_EQ(dialex_options_set(options, option, value), 0);
    return options;
}

static void options_that_change_the_match(void) {
    static const struct {
        int option;
        const char *pattern, *text, *off, *on;
    } cases[] = {
        {DIALEX_OPTION_COMPAT, "(a|ab)(b?)", "ab", "(0,2)(0,2)", "(0,2)(0,1)"},
        {DIALEX_OPTION_NEWLINE_ANCHOR, "^(b)", "a\nb", "no match", "(2,3)(2,3)"},
        {DIALEX_OPTION_AWK_ESCAPES, "(\\t)", "t\t", "(0,1)(0,1)", "(1,2)(1,2)"},
        {DIALEX_OPTION_PATTERN_LIST, "(a)\\1\n(b)\\1", "bb", "no match", "(0,2)(-1,-1)"},
    };
    EACH(c, cases) {
        for (size_t is_on = 0; is_on < 2; is_on++) {
            dialex_options_t *options = options_with(c->option, is_on);
            regex_t *regex = compiled(c->pattern, ERE, options);
            dialex_options_free(options);
            CHECK_TEXT(found(regex, c->text, 0, 0, 2), is_on ? c->on : c->off);
            dialex_free(regex);
        }
    }
}

static void options_that_refuse_a_pattern(void) {
    static const struct {
        int option;
        size_t value;
        const char *pattern;
        int code;
        const char *words;
    } cases[] = {
        {DIALEX_OPTION_STRICT_CLASSES, 1, "[:upper:]", REG_ECTYPE, "[[:upper:]]"},
        {DIALEX_OPTION_NESTING_LIMIT, 3, "((((((a))))))", REG_ESIZE, "nesting limit"},
        {DIALEX_OPTION_SIZE_LIMIT, 100, "x{1000}", REG_ESIZE, "size limit"},
    };
    EACH(c, cases) {
        dialex_free(compiled(c->pattern, ERE, NULL));
        dialex_error_t *error;
        dialex_options_t *options = options_with(c->option, c->value);
        CHECK(!dialex_compile(c->pattern, strlen(c->pattern), ERE, options, &error));
        check_error(error, c->code, dialex_error_offset(error), c->words);
        dialex_options_free(options);
    }
}

static void limits_of_a_search(void) {
    static const struct {
        int option;
        size_t value;
        const char *words;
    } cases[] = {
        {DIALEX_OPTION_STEP_LIMIT, 1000, "step limit"},
        {DIALEX_OPTION_MEMORY_LIMIT, 16384, "memory limit"},
    };
    char *text = repeated("", "x", 301, "");
    EACH(c, cases) {
        dialex_error_t *error;
        dialex_options_t *options = options_with(c->option, c->value);
        regex_t *regex = compiled("^((x*)\\2)*(x*)(x*)\\3\\4$", ERE, options);
        describe("%s", c->words);
        CHECK_EQ(dialex_find(regex, text, 301, 0, 0, NULL, 0, &error), REG_ESPACE);
        check_error(error, REG_ESPACE, DIALEX_UNSET, c->words);
        CHECK_EQ(searched(regex, text, NULL), -2);
        CHECK_TEXT(found(regex, "", 0, 0, 1), "(0,0)");
        dialex_free(regex);
        dialex_options_free(options);
    }
    free(text);
}

static void bad_arguments(void) {
    dialex_error_t *error;
    dialex_options_t *options = dialex_options_new();
    CHECK_EQ(dialex_options_set(options, 999, 1), REG_BADPAT);
    CHECK_EQ(dialex_options_set(NULL, DIALEX_OPTION_COMPAT, 1), REG_BADPAT);
    CHECK_EQ(dialex_options_set_locale(NULL, "C"), REG_BADPAT);
    CHECK_EQ(dialex_options_set_locale(options, "no_SUCH.locale"), 0);
#ifdef __GLIBC__ /* musl has a locale of every name. */
    CHECK(!dialex_compile("a", 1, ERE, options, &error));
    check_error(error, REG_BADPAT, DIALEX_UNSET, "locale");
#endif
    CHECK_EQ(dialex_options_set_locale(options, NULL), 0);
    regex_t *regex = compiled("a", ERE, options);

    CHECK(!dialex_compile(NULL, 1, ERE, NULL, NULL));
    CHECK_EQ(dialex_find(NULL, "a", 1, 0, 0, NULL, 0, &error), REG_BADPAT);
    check_error(error, REG_BADPAT, DIALEX_UNSET, "null");
    CHECK_EQ(dialex_find(&(regex_t){0}, "a", 1, 0, 0, NULL, 0, &error), REG_BADPAT);
    check_error(error, REG_BADPAT, DIALEX_UNSET, "never compiled");
    CHECK_EQ(dialex_find(regex, NULL, 1, 0, 0, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find(regex, NULL, 0, 0, 0, NULL, 0, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_find(regex, "a", (size_t)-1, 0, 0, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find(regex, "a", 1, 0, 0, NULL, 1, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find(regex, "a", 1, 0, REG_STARTEND, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find_next(regex, "a", 1, NULL, 0, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_group_count(NULL), 0);
    check_error(NULL, 0, DIALEX_UNSET, "no error");
    dialex_free(regex);
    dialex_free(NULL);
    dialex_options_free(options);
    dialex_options_free(NULL);
    dialex_string_free(NULL);
}

static void dialects(void) {
    static const struct {
        const char *name;
        reg_syntax_t syntax;
    } expected[] = {
        {"findutils-default", RE_SYNTAX_FINDUTILS_DEFAULT},
        {"emacs", RE_SYNTAX_EMACS},
        {"gnu-awk", RE_SYNTAX_GNU_AWK},
        {"grep", RE_SYNTAX_GREP},
        {"posix-awk", RE_SYNTAX_POSIX_AWK},
        {"awk", RE_SYNTAX_AWK},
        {"posix-basic", RE_SYNTAX_POSIX_BASIC},
        {"posix-egrep", RE_SYNTAX_POSIX_EGREP},
        {"egrep", RE_SYNTAX_EGREP},
        {"posix-extended", RE_SYNTAX_POSIX_EXTENDED},
        {"posix-minimal-basic", RE_SYNTAX_POSIX_MINIMAL_BASIC},
        {"ed", RE_SYNTAX_ED},
        {"sed", RE_SYNTAX_SED},
    };
    reg_syntax_t syntax;
    EACH(dialect, expected) {
        CHECK_TEXT(dialex_dialect_name((size_t)(dialect - expected)), dialect->name);
        CHECK_EQ(dialex_dialect_lookup(dialect->name, &syntax), 0);
        CHECK_EQ(syntax, dialect->syntax);
    }
    CHECK_TEXT(dialex_dialect_name(COUNT(expected)), NULL);
    CHECK_EQ(dialex_dialect_lookup("perl", &syntax), REG_NOMATCH);
    CHECK_EQ(dialex_dialect_lookup(NULL, &syntax), REG_BADPAT);
}

static void anchored_and_whole_matches(void) {
    size_t spans[4];
    regex_t *regex = compiled("(a+?)b*?", RE_SYNTAX_ENHANCED, NULL);
    CHECK_EQ(dialex_match(regex, "xaab", 4, 0, 0, spans, 2, NULL), REG_NOMATCH);
    CHECK_TEXT(shown(dialex_match(regex, "xaab", 4, 1, 0, spans, 2, NULL), spans, 2), "(1,2)(1,2)");
    CHECK_TEXT(shown(dialex_full_match(regex, "xaab", 4, 1, 0, spans, 2, NULL), spans, 2),
               "(1,4)(1,3)");
    CHECK_EQ(dialex_full_match(regex, "aab", 3, 0, 0, NULL, 0, NULL), 0);
    CHECK_EQ(dialex_full_match(regex, "aabx", 4, 0, 0, NULL, 0, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_match(regex, "a", 1, 2, 0, NULL, 0, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_full_match(NULL, "a", 1, 0, 0, NULL, 0, NULL), REG_BADPAT);
    dialex_free(regex);

    regex = compiled("^a|ab", ERE, NULL);
    CHECK_EQ(dialex_full_match(regex, "ab", 2, 0, 0, NULL, 0, NULL), 0);
    CHECK_EQ(dialex_full_match(regex, "a", 1, 0, REG_NOTBOL, NULL, 0, NULL), REG_NOMATCH);
    dialex_free(regex);
}

/* Doubles a number, leaves a word as it is, and objects to a `!`. It searches with the pattern too.
 */
static int doubled(void *regex, const char *text, const size_t *spans, size_t span_count,
                   const char **replacement, size_t *length) {
    static char digits[16];
    CHECK_EQ(span_count, 2);
    CHECK_EQ(dialex_full_match(regex, *replacement, *length, 0, 0, NULL, 0, NULL), 0);
    if (spans[2] != DIALEX_UNSET) {
        *length = (size_t)sprintf(digits, "%d", 2 * atoi(text + spans[2]));
        *replacement = digits;
    }
    return text[spans[0]] == '!' ? -7 : 0;
}

static void replacing_through_a_function(void) {
    regex_t *regex = compiled("([0-9]+)|[a-z]+|!", ERE, NULL);
    dialex_error_t *error;
    char *result;
    size_t length, count;
    const char *text = "7 of 60!";
    CHECK_EQ(
        dialex_replace_with(regex, text, 8, doubled, regex, 3, 0, &result, &length, &count, NULL),
        0);
    CHECK_TEXT(result, "14 of 120!");
    CHECK(length == 10 && count == 3);
    dialex_string_free(result);

    CHECK_EQ(dialex_replace_with(regex, text, 8, doubled, regex, DIALEX_ALL, 0, &result, NULL, NULL,
                                 &error),
             -7);
    CHECK(!result);
    check_error(error, -7, DIALEX_UNSET, "function");
    CHECK_EQ(dialex_replace_with(regex, "", 0, NULL, NULL, 1, 0, &result, NULL, NULL, NULL),
             REG_BADPAT);
    dialex_free(regex);
}

int main(void) {
    CHECK_TEXT(dialex_version(), VERSION);
    dialex_options_t *utf8 = dialex_options_new();
    CHECK_EQ(dialex_options_set_locale(utf8, "C.UTF-8"), 0);
    the_short_way();
    finding();
    stepping(utf8);
    replacing(utf8);
    anchored_and_whole_matches();
    replacing_through_a_function();
    options_that_change_the_match();
    options_that_refuse_a_pattern();
    limits_of_a_search();
    bad_arguments();
    dialects();
    dialex_options_free(utf8);
}
