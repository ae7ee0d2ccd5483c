/* The fastmap and the translate table, and changes to them after compiling. */

#include "check.h"

#include <ctype.h>

#define ERE RE_SYNTAX_POSIX_EXTENDED

static const char *members(const char *fastmap) {
    static char text[257];
    size_t count = 0;
    for (int byte = 0; byte < 256; byte++) {
        CHECK(fastmap[byte] == 0 || fastmap[byte] == 1);
        if (fastmap[byte]) text[count++] = (char)byte;
    }
    text[count] = '\0';
    return count == 256 ? "all" : text;
}

static unsigned char *table_of(int (*map)(int)) {
    unsigned char *table = malloc(256);
    for (int byte = 0; byte < 256; byte++) table[byte] = (unsigned char)map(byte);
    return table;
}

static int same(int byte) { return byte; }
static int x_is_a_star(int byte) { return byte == 'x' ? '*' : byte; }

static regex_t translated(const char *pattern, int (*map)(int)) {
    regex_t regex = {.translate = table_of(map), .fastmap = malloc(256)};
    describe("%s with a table", pattern);
    re_set_syntax(ERE);
    CHECK_TEXT(re_compile_pattern(pattern, strlen(pattern), &regex), NULL);
    return regex;
}

static void fastmap_contents(void) {
    static const struct {
        const char *pattern;
        int cflags;
        const char *members;
        bool can_be_null;
    } cases[] = {
        {"abc|[0-2]", 0, "012a", false}, {"a?b*c", 0, "abc", false},
        {"q", REG_ICASE, "Qq", false},   {"\377|~", 0, "~\377", false},
        {"a|.b", 0, "all", false},       {".", REG_NEWLINE, "all", false},
        {"a*", 0, "all", true},          {"^", 0, "all", true},
    };
    EACH(c, cases) {
        regex_t regex = posix_compiled(c->pattern, REG_EXTENDED | c->cflags);
        CHECK_TEXT(members(regex.fastmap), c->members);
        CHECK_EQ(regex.can_be_null, c->can_be_null);
        memset(regex.fastmap, 7, 256);
        regex.fastmap_accurate = regex.can_be_null = 0;
        CHECK_EQ(re_compile_fastmap(&regex), 0);
        CHECK_TEXT(members(regex.fastmap), c->members);
        CHECK(regex.fastmap_accurate && regex.can_be_null == c->can_be_null);
        regfree(&regex);
    }
}

static void fastmap_on_demand(void) {
    regex_t regex = gnu_compiled("b", ERE);
    regex.fastmap = malloc(256);
    CHECK_EQ(re_match(&regex, "ab", 2, 1, NULL), 1);
    CHECK_EQ(re_search(&regex, "ab", 2, 2, -2, NULL), 1);
    CHECK_EQ(regexec(&regex, "ab", 0, NULL, 0), 0);
    CHECK(!regex.fastmap_accurate);
    CHECK_EQ(searched(&regex, "ab", NULL), 1);
    CHECK(regex.fastmap_accurate);
    CHECK_TEXT(members(regex.fastmap), "b");
    regfree(&regex);
}

static void edited_fastmap(void) {
    regex_t regex = posix_compiled("[ab0]x", 0);
    regex.fastmap['a'] = regex.fastmap['0'] = 0;
    regex.fastmap['c'] = 1;
    CHECK_TEXT(executed(&regex, "ax cx bx", 1, 0), "(6,8)");
    CHECK_EQ(regexec(&regex, "ax 0x", 0, NULL, 0), REG_NOMATCH);
    CHECK_EQ(regexec(&regex, "ax bx", 0, NULL, 0), 0);
    CHECK_EQ(searched(&regex, "ax bx", NULL), 3);
    CHECK_EQ(re_search(&regex, "bx ax", 5, 5, -5, NULL), 0);
    CHECK_EQ(re_search(&regex, "bx ax", 5, 5, -4, NULL), -1);
    CHECK_EQ(re_match(&regex, "ax", 2, 0, NULL), 2);
    char *text = repeated("ax", " ", 20000, "bx");
    CHECK_TEXT(executed(&regex, text, 1, 0), "(20002,20004)");
    free(text);

    regex.can_be_null = 1;
    CHECK_EQ(searched(&regex, "ax bx", NULL), 0);
    regex.can_be_null = 0;
    free(regex.fastmap);
    regex.fastmap = NULL;
    CHECK_EQ(searched(&regex, "ax bx", NULL), 0);
    regfree(&regex);
}

static void translation(void) {
    static const struct {
        const char *pattern;
        int (*map)(int);
        const char *subject, *expected;
    } cases[] = {
        {"aB", tolower, "xAb", "(1,3)"},         {"ax", x_is_a_star, "aaa", "(0,3)"},
        {"[[:upper:]]", tolower, "-a", "(1,2)"}, {"(a)\\1", tolower, "aA", "(0,2)"},
        {"\\W", tolower, "a-", "(1,2)"},         {"\\A", tolower, "aA", "no match"},
    };
    EACH(c, cases) {
        regex_t regex = translated(c->pattern, c->map);
        CHECK_TEXT(executed(&regex, c->subject, 1, 0), c->expected);
        CHECK_EQ(re_compile_fastmap(&regex), 0);
        CHECK_TEXT(executed(&regex, c->subject, 1, 0), c->expected);
        regfree(&regex);
    }

    regex_t regex = translated("A|b", tolower);
    CHECK_EQ(searched(&regex, "-A-B", NULL), 1);
    CHECK_TEXT(members(regex.fastmap), "ab");
    regex.fastmap['a'] = 0;
    CHECK_EQ(searched(&regex, "-A-B", NULL), 3);
    regfree(&regex);
}

static void a_changed_table_affects_the_subject_only(void) {
    /* The long one does not fit where short patterns are kept. */
    char *long_pattern = repeated("AB", "|never", 50, "");
    const char *patterns[] = {"AB", long_pattern};
    EACH(pattern, patterns) {
        regex_t regex = translated(*pattern, tolower);
        const char *subject = "AB xb yb ab";
        for (int round = 0; round < 2; round++) {
            CHECK_EQ(searched(&regex, subject, NULL), 0);
            regex.translate['A'] = 'A';
            CHECK_EQ(searched(&regex, subject, NULL), 9);
            regex.translate['y'] = 'a';
            CHECK_EQ(searched(&regex, subject, NULL), 6);
            CHECK_TEXT(executed(&regex, subject, 1, 0), "(6,8)");
            free(regex.translate);
            regex.translate = NULL;
            CHECK_EQ(searched(&regex, subject, NULL), 9);
            regex.translate = table_of(tolower);
        }
        regfree(&regex);
    }
    free(long_pattern);

    regex_t regex = gnu_compiled("a", ERE);
    regex.translate = table_of(same);
    regex.translate['z'] = 'a';
    char *text = repeated("", "-", 20000, "za");
    CHECK_TEXT(executed(&regex, text, 1, 0), "(20000,20001)");
    free(text);
    regfree(&regex);
}

static void a_changed_case_bit_affects_the_subject_only(void) {
    regex_t regex = gnu_compiled("A|b", ERE);
    regex.syntax |= RE_ICASE;
    CHECK_EQ(searched(&regex, "bBa", NULL), 2);
    regfree(&regex);
    regex = gnu_compiled("a", ERE | RE_ICASE);
    regex.syntax &= ~RE_ICASE;
    CHECK_EQ(searched(&regex, "aA", NULL), 1);
    regfree(&regex);
}

int main(void) {
    fastmap_contents();
    fastmap_on_demand();
    edited_fastmap();
    translation();
    a_changed_table_affects_the_subject_only();
    a_changed_case_bit_affects_the_subject_only();
}
