/* Prints the first match in each line of a file, and its groups. */
#define _POSIX_C_SOURCE 200809L /* getline */
#include <dialex/regex.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_GROUPS = 10 };

int main(int argc, char **argv) {
    if (argc != 3) {
        fputs("usage: search PATTERN FILE\n", stderr);
        return 2;
    }
    setlocale(LC_ALL, "");
    regex_t *re = re_compile(argv[1], RE_SYNTAX_POSIX_EXTENDED);
    if (!re) {
        fprintf(stderr, "%s: %s\n", argv[1], dialex_error_message(re_compile_error()));
        return 2;
    }
    FILE *file = fopen(argv[2], "r");
    if (!file) {
        perror(argv[2]);
        re_free(re);
        return 2;
    }

    char *line = NULL;
    size_t capacity = 0;
    int status = 1;
    for (long number = 1; status != 2 && getline(&line, &capacity, file) != -1; number++) {
        line[strcspn(line, "\n")] = '\0';
        regmatch_t groups[MAX_GROUPS];
        int code = regexec(re, line, MAX_GROUPS, groups, 0);
        if (code == 0) {
            printf("%ld:", number);
            for (size_t i = 0; i <= re->re_nsub && i < MAX_GROUPS; i++) {
                regmatch_t span = groups[i]; /* -1 to -1 if the group took no part */
                printf(" [%.*s]", span.rm_eo - span.rm_so, span.rm_so < 0 ? "" : line + span.rm_so);
            }
            putchar('\n');
            status = 0;
        } else if (code != REG_NOMATCH) {
            fprintf(stderr, "line %ld: the search ran out of memory or reached a limit\n", number);
            status = 2;
        }
    }
    if (ferror(file)) {
        perror(argv[2]);
        status = 2;
    }
    free(line);
    fclose(file);
    re_free(re);
    return status;
}
