/* re_search, re_match, their two-string forms, registers, and re_comp. */

#include "check.h"

#define ERE RE_SYNTAX_POSIX_EXTENDED

/* Volatile, or the compiler would object to them. */
static volatile int negative = -1, too_long = INT_MAX;

static void starts_and_ranges(void) {
    static const struct {
        const char *pattern, *subject;
        int start, range, found, end;
    } cases[] = {
        {"a|ab|abc", "xabc", 0, 4, 1, 4}, {"b+", "abbb", 0, 1, 1, 4},
        {"b", "aab", 0, 1, -1, 0},        {"b", "aab", 1, INT_MAX, 2, 3},
        {"a", "abb", 2, INT_MIN, 0, 1},   {"a+", "aaab", 3, -3, 2, 3},
        {"a+", "aaab", 1, -1, 1, 3},      {"a", "abb", 2, -1, -1, 0},
        {"x*", "ab", 2, 0, 2, 2},         {"x*", "ab", 3, -3, -1, 0},
        {"x*", "ab", -1, 3, -1, 0},       {"^b", "ab", 1, 1, -1, 0},
        {"\\<b", "ab b", 1, 3, 3, 4},     {"\\`a", "aa", 1, 1, -1, 0},
        {"^b$", "a\nb\nc", 0, 5, 2, 3},
    };
    EACH(c, cases) {
        regex_t regex = gnu_compiled(c->pattern, ERE);
        struct re_registers registers;
        int length = (int)strlen(c->subject);
        CHECK_EQ(re_search(&regex, c->subject, length, c->start, c->range, NULL), c->found);
        CHECK_EQ(re_search(&regex, c->subject, length, c->start, c->range, &registers), c->found);
        if (c->found >= 0) {
            CHECK_EQ(registers.end[0], c->end);
            CHECK_EQ(re_match(&regex, c->subject, length, c->found, NULL), c->end - c->found);
            free_registers(&registers);
        }
        regfree(&regex);
    }
}

static void odd_subjects(void) {
    regex_t regex = gnu_compiled("x*", ERE);
    CHECK_EQ(re_search(&regex, NULL, 0, 0, 0, NULL), 0);
    CHECK_EQ(re_search(&regex, "x", negative, 0, 0, NULL), -1);
    regfree(&regex);
    CHECK_TEXT(re_compile_pattern("a\0b", 3, &regex), NULL);
    CHECK_EQ(re_search(&regex, "aa\0b", 4, 0, 4, NULL), 1);
    regfree(&regex);

    use_locale("C.UTF-8");
    regex = gnu_compiled("[^x]", ERE);
    CHECK_EQ(re_search(&regex, "éa", 3, 1, 2, NULL), 2);
    CHECK_EQ(re_search(&regex, "éa", 3, 1, 0, NULL), -1);
    CHECK_EQ(re_search(&regex, "éa", 3, 1, -1, NULL), 0);
    regfree(&regex);
    use_locale("C");
}

static void two_strings(void) {
    struct re_registers registers;
    regex_t regex = gnu_compiled("b(c+)", ERE);
    CHECK_EQ(re_search_2(&regex, "ab", 2, "ccd", 3, 0, 5, &registers, 5), 1);
    CHECK_TEXT(show_registers(&registers), "(1,4)(2,4)(-1,-1)");
    CHECK_EQ(re_match_2(&regex, "ab", 2, "ccd", 3, 1, &registers, 3), 2);
    CHECK_EQ(re_search_2(&regex, NULL, 0, "bc", 2, 0, 2, NULL, 2), 0);
    CHECK_EQ(re_search_2(&regex, "bc", 2, NULL, 0, 2, -2, NULL, 2), 0);
    CHECK_EQ(re_search_2(&regex, "b", negative, "c", 1, 0, 2, NULL, 2), -2);
    CHECK_EQ(re_search_2(&regex, "b", 1, "c", negative, 0, 2, NULL, 2), -2);
    CHECK_EQ(re_search_2(&regex, "b", 1, "c", 1, 0, 2, NULL, -1), -2);
    CHECK_EQ(re_match_2(&regex, "b", too_long, "c", 1, 0, NULL, 2), -2);
    if (IS_OURS) CHECK_EQ(re_match_2(&regex, "b", 1, "c", 1, 0, NULL, INT_MAX), 2);
    free_registers(&registers);
    regfree(&regex);

    static const struct {
        const char *pattern;
        int found;
    } stopped[] = {{"a$", -1}, {"a\\'", -1}, {"a\\>", -1}, {"a\\B", 0}, {"b", -1}, {"$", 2}};
    EACH(c, stopped) {
        regex = gnu_compiled(c->pattern, ERE);
        CHECK_EQ(re_search_2(&regex, "a", 1, "b", 1, 0, 2, NULL, 1), c->found);
        regfree(&regex);
    }
}

static void registers_that_the_library_allocates(void) {
    struct re_registers registers;
    memset(&registers, 0x5a, sizeof registers);
    regex_t one = gnu_compiled("(a)", ERE), three = gnu_compiled("(a)(b)?(c)", ERE);
    CHECK_EQ(searched(&one, "x", &registers), -1);
    CHECK_EQ(registers.num_regs, 0x5a5a5a5a);
    CHECK_EQ(one.regs_allocated, REGS_UNALLOCATED);
    CHECK_EQ(searched(&one, "xa", &registers), 1);
    CHECK_EQ(one.regs_allocated, REGS_REALLOCATE);
    CHECK_TEXT(show_registers(&registers), "(1,2)(1,2)(-1,-1)");

    three.regs_allocated = REGS_REALLOCATE;
    CHECK_EQ(searched(&three, "ac", &registers), 0);
    CHECK_TEXT(show_registers(&registers), "(0,2)(0,1)(-1,-1)(1,2)(-1,-1)");
    CHECK_EQ(searched(&one, "a", &registers), 0);
    CHECK_TEXT(show_registers(&registers), "(0,1)(0,1)(-1,-1)(-1,-1)(-1,-1)");
    one.no_sub = 1;
    CHECK_EQ(searched(&one, "xa", &registers), 1);
    CHECK_EQ(registers.start[0], 0);
    regfree(&one);
    regfree(&three);
    free_registers(&registers);
}

static void registers_of_the_caller(void) {
    regoff_t starts[5] = {7, 7, 7, 7, 7}, ends[5] = {7, 7, 7, 7, 7};
    struct re_registers registers = {0, starts, ends}, all = {5, starts, ends};
    regex_t regex = gnu_compiled("(a)(b)", ERE);
    regex.regs_allocated = REGS_FIXED;
    static const char *const expected[] = {
        "(7,7)(7,7)(7,7)(7,7)(7,7)", "(0,2)(7,7)(7,7)(7,7)(7,7)",   "(0,2)(0,1)(7,7)(7,7)(7,7)",
        "(0,2)(0,1)(1,2)(7,7)(7,7)", "(0,2)(0,1)(1,2)(-1,-1)(7,7)",
    };
    EACH(spans, expected) {
        CHECK_EQ(searched(&regex, "ab", &registers), 0);
        CHECK_TEXT(show_registers(&all), *spans);
        CHECK_EQ(regex.regs_allocated, REGS_FIXED);
        registers.num_regs++;
    }

    re_set_registers(&regex, &registers, 1, malloc(sizeof(regoff_t)), malloc(sizeof(regoff_t)));
    CHECK_EQ(regex.regs_allocated, REGS_REALLOCATE);
    CHECK_EQ(re_match(&regex, "ab", 2, 0, &registers), 2);
    CHECK_TEXT(show_registers(&registers), "(0,2)(0,1)(1,2)(-1,-1)");
    free_registers(&registers);
    re_set_registers(&regex, &all, 0, starts, ends);
    CHECK_EQ(regex.regs_allocated, REGS_UNALLOCATED);
    CHECK(all.num_regs == 0 && !all.start && !all.end);
    regfree(&regex);
}

static void one_pattern_for_the_process(void) {
    CHECK_TEXT(re_comp(NULL), "No previous regular expression");
    if (IS_OURS) CHECK_EQ(re_exec("a"), -1);
    re_set_syntax(ERE);
    CHECK_TEXT(re_comp("^(a|b)$"), NULL);
    CHECK_TEXT(re_comp(NULL), NULL);
    CHECK_EQ(re_exec("x\nb"), 1);
    CHECK_EQ(re_exec("c"), 0);
    CHECK_TEXT(re_comp("("), "Unmatched ( or \\(");
    CHECK_TEXT(re_comp(NULL), "No previous regular expression");
    CHECK_TEXT(re_comp(""), NULL);
    CHECK_EQ(re_exec(""), 1);
}

/* gnulib's configure script asks this of a system's regex before it lets a program use it. */
static void back_reference_probes(void) {
    regex_t regex = gnu_compiled("^(.?)(.?).?\\2\\1$", RE_SYNTAX_EGREP);
    if (IS_OURS) CHECK_EQ(searched(&regex, "ab", NULL), -1);
    CHECK_EQ(searched(&regex, "abba", NULL), 0);
    regfree(&regex);
    regex = gnu_compiled("^(.?)(.?).?\\2\\1", RE_SYNTAX_EGREP);
    if (IS_OURS) CHECK_EQ(searched(&regex, "ab", NULL), 0);
    regfree(&regex);

    regex = gnu_compiled("\\(a*\\)*a*\\1", 0);
    CHECK_TEXT(executed(&regex, "a", 2, 0), "(0,1)(0,0)");
    regfree(&regex);
    re_set_syntax(RE_SYNTAX_POSIX_EGREP);
    const char *error = re_compile_pattern("0|()0|\\1|0", 10, &regex);
    if (error) CHECK_TEXT(error, "Invalid back reference");
    if (!error) CHECK_EQ(searched(&regex, "x", NULL), -1);
    regfree(&regex);
}

int main(void) {
    CHECK_EQ(re_set_syntax(RE_SYNTAX_GREP), 0);
    CHECK_EQ(re_set_syntax(0), RE_SYNTAX_GREP);
    starts_and_ranges();
    odd_subjects();
    two_strings();
    registers_that_the_library_allocates();
    registers_of_the_caller();
    one_pattern_for_the_process();
    back_reference_probes();
}
