/* Knows nothing of dialex. Prints where the first group ends: 1 for glibc, 2 by POSIX's rule. */
#include <regex.h>
#include <stdio.h>

int main(void) {
    regex_t re;
    regmatch_t groups[2];
    if (regcomp(&re, "(a|ab)(c|bcd)(d*)", REG_EXTENDED) != 0) return 1;
    if (regexec(&re, "abcd", 2, groups, 0) != 0) return 1;
    printf("%d\n", groups[1].rm_eo);
    regfree(&re);
    return 0;
}
