/* Both C89 and C++, through the standard names. */
#include <dialex/regex.h>
#include <stdio.h>

int main(void) {
    regex_t *re = re_compile("(a|ab)(c|bcd)(d*)", RE_SYNTAX_POSIX_EXTENDED);
    regmatch_t groups[2];
    if (!re || regexec(re, "abcd", 2, groups, 0) != 0) return 1;
    printf("%s %d\n", dialex_version(), groups[1].rm_eo);
    re_free(re);
    return 0;
}
