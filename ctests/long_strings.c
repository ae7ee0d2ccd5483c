/* regexec measures a long string in growing windows. Wherever a match lies relative to their edges,
 * the answer is the one for a known length. */

#include "check.h"

static const struct {
    const char *pattern, *filler, *needle;
} cases[] = {
    {"needle", "-", "needle"},
    {"n(e+)(dle)?", "-", "neeeeeeeeeeeeeeeeeeeeeeeedle"},
    {"a|a-*z", "-", "a"},
    {"^(-*)x?", "-", "x"},
    {"^x", "-", "\nx"},
    {"-$", "-", "x"},
    {"x-*$", "-", "x"},
    {"x-*\\'", "-", "x"},
    {"\\<é+\\>", " ", "éééééééa éé"},
    {"[^é]", "é", "ü"},
    {"(ab+)=\\1", "-", "abbbbbb=abbbbb abb=abb"},
    {"\"[^\"]*\"", "-", "\"quoted, and rather long\""},
    {"y*", "-", "y"},
};

static void check_agreement(const regex_t *regex, const char *text) {
    char expected[100];
    for (size_t nmatch = 0; nmatch <= 3; nmatch++) {
        strcpy(expected, executed_within(regex, text, 0, (int)strlen(text), nmatch, 0));
        CHECK_TEXT(executed(regex, text, nmatch, 0), expected);
    }
}

static void around_edge(int edge, int cflags, int step) {
    /* A window after the second is only tried in a string that is 16 times as long. */
    size_t tail = edge <= 4 * 4096 ? 80 : 16 * (size_t)edge;
    EACH(c, cases) {
        regex_t regex = posix_compiled(c->pattern, cflags);
        size_t width = strlen(c->filler);
        for (int at = edge - 44; at <= edge + 2; at += step) {
            char *head = repeated("", c->filler, at / width, c->needle);
            char *texts[] = {
                repeated(head, "", 0, ""),
                repeated(head, c->filler, tail / width, "z"),
                repeated(c->needle, c->filler, at / width, "z"),
            };
            EACH(text, texts) {
                describe("%s, cflags %d, text %td, offset %d", c->pattern, cflags, text - texts,
                         at);
                check_agreement(&regex, *text);
                free(*text);
            }
            free(head);
        }
        regfree(&regex);
    }
}

int main(void) {
    static const char *const locales[] = {"C", "C.UTF-8"};
    bool is_full = scaled(2) == 2;
    EACH(locale, locales) {
        use_locale(*locale);
        around_edge(4096, REG_EXTENDED, is_full ? 1 : 23);
        if (!is_full) continue;
        around_edge(4096, REG_EXTENDED | REG_NEWLINE | REG_ICASE, 1);
        around_edge(4 * 4096, REG_EXTENDED, 2);
        around_edge(16 * 4096, REG_EXTENDED, 11);
    }
}
