/* Searches over a range, in both directions and with a stop, against trying each start in turn. */

#include "check.h"

static const struct {
    const char *pattern;
    /* Without anchors, a stop is the same as a shorter text. */
    bool has_anchors;
} patterns[] = {
    {"a+", false},         {"ab|b+c", false},    {"(a|b)*c", false},  {"x*", false},
    {"[^c]{3}c", false},   {"(.)\\1\\1", false}, {"(a+)b\\1", false}, {"é+a?", false},
    {"a[^\n]*cc", false},  {"abcab", false},     {"^a", true},        {"b$", true},
    {"\\<[ab]+\\>", true}, {"\\Bc*", true},      {"\\`.|.\\'", true}, {"^$", true},
};

static int random_text(char *text) {
    static const char *const units[] = {"a", "a", "a", "b", "b", "c", " ", "\n", "é"};
    char *end = text;
    for (int count = random_below(random_below(4) ? 12 : 150); count > 0; count--)
        end = stpcpy(end, units[random_below(COUNT(units))]);
    *end = '\0';
    return (int)(end - text);
}

static int first_start_that_matches(regex_t *regex, const char *text, int length, int start,
                                    int range, int stop, struct re_registers *registers) {
    int step = range < 0 ? -1 : 1;
    for (int at = start; at != start + range + step && at >= 0 && at <= length; at += step)
        if (re_match_2(regex, text, length, NULL, 0, at, registers, stop) >= 0) return at;
    return -1;
}

static void compare(regex_t *regex, const char *pattern, bool has_anchors) {
    char text[400], expected[200];
    int length = random_text(text), cut = random_below(length + 1);
    int start = random_below(length + 1), range = random_below(2 * length + 5) - length - 2;
    int stop = random_below(2) ? length : random_below(length + 1);
    describe("%s from %d over %d, stop %d, in %s", pattern, start, range, stop, text);

    regoff_t starts[2], ends[2];
    struct re_registers registers = {2, starts, ends};
    int found = first_start_that_matches(regex, text, length, start, range, stop, &registers);
    if (found >= 0) strcpy(expected, show_registers(&registers));
    CHECK_EQ(re_search_2(regex, text, cut, text + cut, length - cut, start, range, NULL, stop),
             found);
    CHECK_EQ(re_search_2(regex, text, length, NULL, 0, start, range, &registers, stop), found);
    if (found >= 0) CHECK_TEXT(show_registers(&registers), expected);

    bool splits_a_character = MB_CUR_MAX > 1 && (text[stop] & 0xc0) == 0x80;
    if (!has_anchors && start <= stop && !splits_a_character)
        CHECK_EQ(re_match_2(regex, text, length, NULL, 0, start, NULL, stop),
                 re_match(regex, text, stop, start, NULL));
}

int main(void) {
    static const char *const locales[] = {"C", "C.UTF-8"};
    EACH(locale, locales) {
        use_locale(*locale);
        EACH(p, patterns) {
            regex_t regex = gnu_compiled(p->pattern, RE_SYNTAX_POSIX_EXTENDED);
            regex.regs_allocated = REGS_FIXED;
            regex.fastmap = malloc(256);
            for (int round = scaled(3000); round > 0; round--)
                compare(&regex, p->pattern, p->has_anchors);
            regfree(&regex);
        }
    }
}
