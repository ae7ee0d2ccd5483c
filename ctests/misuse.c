/* Arguments that crash glibc get an error. */

#include "check.h"

static void check_unusable(regex_t *regex) {
    CHECK_EQ(regexec(regex, "a", 0, NULL, 0), REG_BADPAT);
    CHECK_EQ(re_search(regex, "a", 1, 0, 1, NULL), -2);
    CHECK_EQ(re_match(regex, "a", 1, 0, NULL), -2);
    CHECK_EQ(re_search_2(regex, "a", 1, "a", 1, 0, 2, NULL, 2), -2);
    CHECK_EQ(re_match_2(regex, "a", 1, "a", 1, 0, NULL, 2), -2);
    CHECK_EQ(re_compile_fastmap(regex), -2);
    regfree(regex);
}

static void buffers_without_a_pattern(void) {
    check_unusable(nothing);
    check_unusable(&(regex_t){0});
    check_unusable(&(regex_t){.buffer = malloc(1), .allocated = 1});
    check_unusable(&(regex_t){.buffer = calloc(1, 500), .allocated = 500, .used = 224});
    regex_t regex = posix_compiled("a", 0);
    regfree(&regex);
    check_unusable(&regex);
    CHECK_EQ(regcomp(&regex, "\\(", 0), REG_EPAREN);
    check_unusable(&regex);
    CHECK_EQ(regcomp(&regex, nothing, 0), REG_BADPAT);
    check_unusable(&regex);
    regex = (regex_t){.allocated = 1000};
    CHECK_TEXT(re_compile_pattern("a", 1, &regex), "Invalid regular expression");
    check_unusable(&regex);
}

static void null_arguments(void) {
    regex_t regex = {0};
    CHECK_EQ(regcomp(nothing, "a", 0), REG_BADPAT);
    CHECK(re_compile_pattern("a", 1, nothing));
    CHECK(re_compile_pattern(nothing, 1, &regex));
    CHECK_TEXT(re_compile_pattern(nothing, 0, &regex), NULL);
    CHECK_EQ(re_compile_fastmap(&regex), -2);
    CHECK_EQ(regexec(&regex, nothing, 0, NULL, 0), REG_BADPAT);
    CHECK_EQ(regexec(&regex, "a", 1, nothing, 0), REG_BADPAT);
    CHECK_EQ(regexec(&regex, "a", 0, nothing, REG_STARTEND), REG_BADPAT);
    CHECK_TEXT(executed_within(&regex, nothing, 0, 1, 1, 0), "error 2");
    CHECK_TEXT(executed_within(&regex, "a", -1, 1, 1, 0), "error 2");
    CHECK_TEXT(executed_within(&regex, "a", 0, -1, 1, 0), "error 2");
    CHECK_EQ(re_search(&regex, nothing, 1, 0, 1, NULL), -2);
    CHECK_EQ(re_search_2(&regex, "a", 1, nothing, 1, 0, 1, NULL, 2), -2);
    re_set_registers(&regex, nothing, 0, NULL, NULL);
    re_set_registers(nothing, &(struct re_registers){0}, 0, NULL, NULL);
    regex.regs_allocated = REGS_FIXED;
    CHECK_EQ(searched(&regex, "a", &(struct re_registers){2, NULL, NULL}), -2);
    regex.regs_allocated = REGS_UNALLOCATED, regex.re_nsub = (size_t)-1;
    CHECK_EQ(searched(&regex, "a", &(struct re_registers){0}), -2);
    regfree(&regex);
    CHECK_TEXT(re_comp("a"), NULL);
    CHECK_EQ(re_exec(nothing), -1);
}

static void unknown_codes(void) {
    static const int codes[] = {-1, 17, INT_MAX, INT_MIN};
    char text[32];
    EACH(code, codes) {
        CHECK_EQ(regerror(*code, NULL, text, sizeof text), sizeof "Unknown error");
        CHECK_TEXT(text, "Unknown error");
    }
    CHECK_EQ(regerror(REG_NOMATCH, NULL, nothing, 10), sizeof "No match");
}

int main(void) {
    buffers_without_a_pattern();
    null_arguments();
    unknown_codes();
}
