/* Prints where the first group ends for the C library, and where for dialex. */
#include <dialex.h>
#include <regex.h>
#include <stdio.h>

int main(void) {
    const char *pattern = "(a|ab)(c|bcd)(d*)";
    regex_t theirs;
    regmatch_t their_groups[2];
    dialex_regex_t ours;
    dialex_regmatch_t our_groups[2];
    if (regcomp(&theirs, pattern, REG_EXTENDED) != 0 ||
        regexec(&theirs, "abcd", 2, their_groups, 0) != 0 ||
        dialex_regcomp(&ours, pattern, DIALEX_REG_EXTENDED) != 0 ||
        dialex_regexec(&ours, "abcd", 2, our_groups, 0) != 0)
        return 1;
    printf("%d %d\n", (int)their_groups[1].rm_eo, our_groups[1].rm_eo);
    regfree(&theirs);
    dialex_regfree(&ours);
    return 0;
}
