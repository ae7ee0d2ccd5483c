/* The syntax bits for options, the names of groups, and warnings. */

#include "check.h"

#define ERE RE_SYNTAX_POSIX_EXTENDED

static void every_way_to_compile_takes_the_bits(void) {
    static const struct {
        reg_syntax_t syntax;
        const char *pattern, *subject, *span;
    } cases[] = {
        {RE_SYNTAX_ENHANCED, "\\d.*", "d42\nx", "(1,3)"},
        {RE_SYNTAX_SED | RE_ENHANCED | RE_COMPAT, "\\(?:\\d\\)*x", "d42x", "(1,4)"},
        {RE_SYNTAX_ENHANCED, "(?m)$(?<=ab)^|(?<=id=)\\d+(?!\\w)", "ab\n\nid=1a id=23", "(13,15)"},
        {ERE | RE_MINIMAL, "a+", "aa", "(0,1)"},
        {ERE | RE_NOSPEC, "a+", "aa+", "(1,3)"},
        {ERE | RE_NEWLINE, "^b.[^x]*$", "a\nbc\r\nd", "(2,5)"},
        {ERE | RE_NEWLINE | RE_CRLF, "^b.[^x]*$", "a\nbc\r\nd", "(2,4)"},
    };
    EACH(it, cases) {
        describe("%s with %#lx", it->pattern, it->syntax);
        regex_t *regex = re_compile(it->pattern, it->syntax);
        CHECK_TEXT(executed(regex, it->subject, 1, 0), it->span);
        re_free(regex);
        regex = dialex_compile(it->pattern, strlen(it->pattern), it->syntax, NULL, NULL);
        CHECK_TEXT(executed(regex, it->subject, 1, 0), it->span);
        dialex_free(regex);
        regex_t own = gnu_compiled(it->pattern, it->syntax);
        CHECK_TEXT(executed(&own, it->subject, 1, 0), it->span);
        regfree(&own);
        re_set_syntax(it->syntax);
        CHECK(!re_comp(it->pattern) && re_exec(it->subject) == 1);
        dialex_set_t *set = dialex_set_compile(&it->pattern, NULL, 1, it->syntax, NULL, NULL);
        CHECK_EQ(dialex_set_find(set, it->subject, strlen(it->subject), 0, NULL, 0, NULL, NULL), 0);
        dialex_set_free(set);
    }

    reg_syntax_t syntax;
    CHECK(dialex_dialect_lookup("enhanced", &syntax) == 0 && syntax == RE_SYNTAX_ENHANCED);
    char *escaped;
    CHECK_EQ(dialex_escape("a-b c", 5, RE_SYNTAX_ENHANCED, NULL, &escaped, NULL, NULL), 0);
    CHECK_TEXT(escaped, "a\\-b\\ c");
    dialex_string_free(escaped);
}

static void the_newline_option(void) {
    dialex_options_t *options = dialex_options_new();
    CHECK_EQ(dialex_options_set(options, DIALEX_OPTION_NEWLINE, 1), 0);
    regex_t *regex = dialex_compile("^b.*[^x]*", 9, ERE, options, NULL);
    CHECK_TEXT(executed(regex, "a\nbc\nd", 1, 0), "(2,4)");
    dialex_free(regex);
    dialex_options_free(options);
}

static void names(void) {
    regex_t *regex = re_compile("(?<key>\\w+)(=)(?P<value>\\w+)", RE_SYNTAX_ENHANCED);
    CHECK_EQ(dialex_group_index(regex, "value", 5), 3);
    CHECK_EQ(dialex_group_index(regex, "keys", 3), 1);
    CHECK_EQ(dialex_group_index(regex, "keys", 4), DIALEX_UNSET);
    CHECK_EQ(dialex_group_index(regex, NULL, 3), DIALEX_UNSET);
    const char *expected[] = {NULL, "key", NULL, "value", NULL};
    for (size_t group = 0; group < COUNT(expected); group++)
        CHECK_TEXT(dialex_group_name(regex, group), expected[group]);
    CHECK_TEXT(dialex_group_name(NULL, 1), NULL);

    char *result;
    const char *swap = "\\k<value>\\k<2>\\k<key>";
    CHECK_EQ(dialex_replace(regex, "a=1", 3, swap, strlen(swap), 1, 0, &result, NULL, NULL, NULL),
             0);
    CHECK_TEXT(result, "1=a");
    dialex_string_free(result);
    re_free(regex);
}

/* Checks and frees a warning. */
static void check_warning(dialex_error_t *warning, size_t offset, const char *words) {
    describe("%s", dialex_error_message(warning));
    CHECK_EQ(dialex_error_code(warning), 0);
    CHECK_EQ(dialex_error_offset(warning), offset);
    CHECK(strstr(dialex_error_message(warning), words));
    dialex_error_free(warning);
}

static void warnings(void) {
    dialex_error_t *warning;
    const char *pattern = "(\\d+)<.*?>";
    CHECK(!re_compile("(?:a)", ERE | REG_ENHANCED));
    CHECK(strstr(dialex_error_message(re_compile_error()), "the syntax bit RE_ENHANCED"));
    /* A cflag is no syntax bit. */
    regex_t *regex = re_compile(pattern, ERE | REG_ENHANCED);
    CHECK_EQ(dialex_warning(regex, 0, &warning), 0);
    check_warning(warning, 1, "the syntax bit RE_ENHANCED");
    CHECK_EQ(dialex_warning(regex, 1, &warning), 0);
    check_warning(warning, 7, "as in <[^>]*>");
    CHECK_EQ(dialex_warning(regex, 2, &warning), REG_NOMATCH);
    CHECK(!warning);
    CHECK_EQ(dialex_warning(regex, 0, NULL), 0);
    CHECK_EQ(dialex_warning(NULL, 0, &warning), REG_BADPAT);

    CHECK_EQ(dialex_replacement_warning(regex, "<$1>", 4, 0, &warning), 0);
    check_warning(warning, 1, "write \\1");
    CHECK_EQ(dialex_replacement_warning(regex, "\\1", 2, 0, &warning), REG_NOMATCH);
    CHECK_EQ(dialex_replacement_warning(regex, "\\2", 2, 0, &warning), REG_ESUBREG);
    re_free(regex);

    regex_t own = posix_compiled(pattern, REG_EXTENDED | REG_ENHANCED);
    CHECK_EQ(dialex_warning(&own, 0, &warning), REG_NOMATCH);
    regfree(&own);

    dialex_set_t *set =
        dialex_set_compile((const char *[]){"a", pattern}, NULL, 2, ERE, NULL, NULL);
    CHECK_EQ(dialex_set_warning(set, 0, 0, &warning), REG_NOMATCH);
    CHECK_EQ(dialex_set_warning(set, 1, 0, &warning), 0);
    check_warning(warning, 1, "[0-9]");
    CHECK_EQ(dialex_set_warning(set, 2, 0, &warning), REG_BADPAT);
    dialex_set_free(set);
}

int main(void) {
    every_way_to_compile_takes_the_bits();
    the_newline_option();
    names();
    warnings();
}
