/* A shared library whose `main` is run by ctests/loader.c. It passes with any engine that honours
 * REG_STARTEND, and also serves as a small program. */

#include "check.h"

int main(void) {
    regex_t regex = posix_compiled("(a|b)c", REG_EXTENDED);
    CHECK_TEXT(executed(&regex, "ac bc ac", 2, 0), "(0,2)(0,1)");
    CHECK_TEXT(executed_within(&regex, "ac bc ac", 2, 5, 2, 0), "(3,5)(3,4)");
    CHECK_TEXT(executed_within(&regex, "ac bc ac", 1, 4, 2, 0), "no match");
    regfree(&regex);

    re_syntax_options = RE_SYNTAX_POSIX_EXTENDED;
    CHECK_TEXT(re_comp("a|b"), NULL);
    CHECK_EQ(re_exec("b"), 1);

    /* Only dialex heeds DIALEX_MODE, so this tells whose engine ran. */
    regex = posix_compiled("(a|ab)(c|bcd)(d*)", REG_EXTENDED);
    fputs(strcmp(executed(&regex, "abcd", 2, 0), "(0,4)(0,2)") ? "glibc" : "dialex", stdout);
    regfree(&regex);
    return 0;
}
