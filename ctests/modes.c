/* Which mode each way of compiling gives. The argument names the mode expected by default. */

#include "check.h"

#define PATTERN "(a|ab)(c|bcd)(d*)"
#define ERE RE_SYNTAX_POSIX_EXTENDED

static void check_mode(regex_t regex, bool is_compat) {
    CHECK_TEXT(executed(&regex, "abcd", 4, 0),
               is_compat ? "(0,4)(0,1)(1,4)(4,4)" : "(0,4)(0,2)(2,3)(3,4)");
    regfree(&regex);
}

static void check_re_comp(reg_syntax_t syntax, bool is_compat) {
    re_set_syntax(syntax);
    CHECK_TEXT(re_comp("a(.)|b\\1"), is_compat ? "Invalid back reference" : NULL);
}

int main(int count, char **arguments) {
    CHECK_EQ(count, 2);
    bool is_compat = strcmp(arguments[1], "compat") == 0;
    check_mode(posix_compiled(PATTERN, REG_EXTENDED), is_compat);
    /* The environment is read only once. */
    setenv("DIALEX_MODE", is_compat ? "posix" : "compat", 1);
    check_mode(gnu_compiled(PATTERN, ERE), is_compat);
    check_re_comp(ERE, is_compat);
#ifdef WITH_DIALEX
    check_mode(posix_compiled(PATTERN, REG_EXTENDED | REG_COMPAT), true);
    check_mode(gnu_compiled(PATTERN, ERE | RE_COMPAT), true);
    check_re_comp(ERE | RE_COMPAT, true);
    regex_t *allocated[] = {
        re_compile(PATTERN, ERE),
        re_compile(PATTERN, ERE | RE_COMPAT),
        dialex_compile(PATTERN, strlen(PATTERN), ERE | RE_COMPAT, NULL, NULL),
    };
    EACH(regex, allocated) {
        check_mode(**regex, regex != allocated);
        **regex = (regex_t){0};
        re_free(*regex);
    }
#endif
}
