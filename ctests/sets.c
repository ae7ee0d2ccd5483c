/* Pattern sets, and the native backward search. */

#include "check.h"

#define ERE RE_SYNTAX_POSIX_EXTENDED

static const char *const rules[] = {"(^|\\.)ads\\.test$", "^www", "(.)\\1", "test$", "é.t"};

/* The indices as digits, such as "013". */
static const char *matching(const dialex_set_t *set, const char *text, int eflags) {
    static char digits[10];
    size_t indices[9], count = 99;
    describe("%s", text);
    int code = dialex_set_find(set, text, strlen(text), eflags, indices, 9, &count, NULL);
    CHECK_EQ(code, count ? 0 : REG_NOMATCH);
    memset(digits, 0, sizeof digits);
    for (size_t i = 0; i < count && i < 9; i++)
        digits[i] = (char)('0' + indices[i]);
    return digits;
}

static void finding(void) {
    dialex_set_t *set = dialex_set_compile(rules, NULL, COUNT(rules), ERE, NULL, NULL);
    CHECK_TEXT(matching(set, "www.ads.test", 0), "0123");
    CHECK_TEXT(matching(set, "www.ads.test", REG_NOTBOL | REG_NOTEOL), "2");
    CHECK_TEXT(matching(set, "bads.test", 0), "3");
    CHECK_TEXT(matching(set, "", 0), "");

    size_t indices[3] = {9, 9, 9}, count;
    CHECK_EQ(dialex_set_find(set, "www.test", 8, 0, indices, 2, &count, NULL), 0);
    CHECK(count == 3 && indices[0] == 1 && indices[1] == 2 && indices[2] == 9);
    CHECK_EQ(dialex_set_find(set, "www.test", 3, 0, NULL, 0, &count, NULL), 0);
    CHECK_EQ(count, 2);
    CHECK_EQ(dialex_set_find(set, "a.test", 6, 0, indices, 1, NULL, NULL), 0);
    CHECK_EQ(indices[0], 3);
    CHECK_EQ(dialex_set_find(set, NULL, 0, 0, NULL, 0, NULL, NULL), REG_NOMATCH);
    dialex_set_free(set);

    set = dialex_set_compile(NULL, NULL, 0, ERE, NULL, NULL);
    CHECK_TEXT(matching(set, "a", 0), "");
    dialex_set_free(set);
    dialex_set_free(NULL);
}

static void lengths_and_options(void) {
    const char *patterns[] = {"a\0b", "c("};
    size_t lengths[] = {3, 1}, count;
    dialex_set_t *set = dialex_set_compile(patterns, lengths, 2, ERE, NULL, NULL);
    CHECK_EQ(dialex_set_find(set, "ca\0b", 4, 0, NULL, 0, &count, NULL), 0);
    CHECK_EQ(count, 2);
    CHECK_TEXT(matching(set, "ac", 0), "1");
    dialex_set_free(set);

    dialex_options_t *options = dialex_options_new();
    dialex_options_set(options, DIALEX_OPTION_NEWLINE_ANCHOR, 1);
    dialex_options_set(options, DIALEX_OPTION_CRLF, 1);
    dialex_options_set_locale(options, "C.UTF-8");
    set = dialex_set_compile(rules, NULL, COUNT(rules), ERE | RE_ICASE, options, NULL);
    dialex_options_free(options);
    CHECK_TEXT(matching(set, "ÉÀT\r\nADS.TEST\r\n", 0), "034");
    dialex_set_free(set);
}

static void check_error(dialex_error_t *error, int code, size_t index, const char *message) {
    CHECK_EQ(dialex_error_code(error), code);
    CHECK_EQ(dialex_error_index(error), index);
    CHECK_TEXT(dialex_error_message(error), message);
    dialex_error_free(error);
}

static void errors(void) {
    const char *patterns[] = {"a", "bc(", NULL};
    dialex_error_t *error;
    CHECK(!dialex_set_compile(patterns, NULL, 2, ERE, NULL, NULL));
    CHECK(!dialex_set_compile(patterns, NULL, 2, ERE, NULL, &error));
    CHECK_EQ(dialex_error_offset(error), 2);
    check_error(error, REG_EPAREN, 1, "pattern 1: this group is never closed");
    CHECK(!dialex_set_compile(patterns, NULL, 3, ERE, NULL, &error));
    check_error(error, REG_BADPAT, 2, "pattern 2: a required argument is null");
    CHECK(!dialex_set_compile(NULL, NULL, 1, ERE, NULL, &error));
    check_error(error, REG_BADPAT, DIALEX_UNSET, "a required argument is null");

    size_t count = 9;
    dialex_set_t *set = dialex_set_compile(patterns, NULL, 1, ERE, NULL, &error);
    CHECK(set && !error);
    CHECK_EQ(dialex_set_find(set, "a", 1, REG_STARTEND, NULL, 0, &count, &error), REG_BADPAT);
    CHECK_EQ(count, 0);
    check_error(error, REG_BADPAT, DIALEX_UNSET, "a length, flag or option is not valid");
    CHECK_EQ(dialex_set_find(NULL, "a", 1, 0, NULL, 0, NULL, NULL), REG_BADPAT);
    CHECK_EQ(dialex_set_find(set, NULL, 1, 0, NULL, 0, NULL, NULL), REG_BADPAT);
    CHECK_EQ(dialex_set_find(set, "a", 1, 0, NULL, 1, NULL, NULL), REG_BADPAT);
    dialex_set_free(set);
}

static void backward(void) {
    const char *text = "ab abb c";
    regex_t *regex = re_compile("a(b*)", ERE);
    size_t spans[4];
    for (int start = 0; start <= 8; start++) {
        CHECK_EQ(dialex_find_backward(regex, text, 8, (size_t)start, 0, spans, 2, NULL), 0);
        CHECK_EQ(spans[0], re_search(regex, text, 8, start, -start, NULL));
    }
    CHECK_EQ(dialex_find_backward(regex, text, 8, (size_t)-1, 0, spans, 2, NULL), 0);
    CHECK(spans[0] == 3 && spans[1] == 6 && spans[2] == 4 && spans[3] == 6);
    CHECK_EQ(dialex_find_backward(regex, "b a", 3, 1, 0, NULL, 0, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_find_backward(NULL, text, 8, 8, 0, NULL, 0, NULL), REG_BADPAT);
    re_free(regex);
}

int main(void) {
    finding();
    lengths_and_options();
    errors();
    backward();
}
