/* What the test programs share. Each is built for one or more of three libraries:
 * WITH_DIALEX (libdialex), WITH_COMPAT (libdialex_compat) and WITH_GLIBC (no library of ours).
 * A program prints nothing unless a check fails. */

#ifndef CHECK_H
#define CHECK_H

#define _GNU_SOURCE 1
#define _REGEX_RE_COMP 1

#ifdef WITH_DIALEX
#include <dialex/regex.h>
#else
#include <regex.h>
#endif

#include <limits.h>
#include <locale.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* Guards the checks that glibc fails or crashes on. */
#ifdef WITH_GLIBC
#define IS_OURS false
#else
#define IS_OURS true
#endif

#define COUNT(array) (sizeof(array) / sizeof((array)[0]))
#define EACH(item, array) \
    for (__typeof__(&(array)[0]) item = (array); item < (array) + COUNT(array); item++)

#define CHECK(condition) check_number(__FILE__, __LINE__, #condition, !!(condition), 1)
#define CHECK_EQ(found, expected) \
    check_number(__FILE__, __LINE__, #found, (long long)(found), (long long)(expected))
#define CHECK_TEXT(found, expected) check_text(__FILE__, __LINE__, #found, found, expected)

void check_number(const char *file, int line, const char *what, long long found,
                  long long expected);
void check_text(const char *file, int line, const char *what, const char *found,
                const char *expected);
/* To MinGW, `printf` is msvcrt.dll's, which lacks %zu. */
#ifndef __MINGW_PRINTF_FORMAT
#define __MINGW_PRINTF_FORMAT printf
#endif
/* Names the case that a failure of this thread will be reported with. */
void describe(const char *format, ...) __attribute__((format(__MINGW_PRINTF_FORMAT, 1, 2)));

/* A null that the compiler cannot see, and so cannot object to. */
extern void *volatile nothing;

/* `full`, or a part of it under Valgrind. */
int scaled(int full);
/* Numbers below `bound`, the same in every run. */
int random_below(int bound);
/* `head`, `count` times `unit`, and `tail`, from malloc. */
char *repeated(const char *head, const char *unit, size_t count, const char *tail);
void use_locale(const char *name);

/* Both insist on success. */
regex_t posix_compiled(const char *pattern, int cflags);
regex_t gnu_compiled(const char *pattern, reg_syntax_t syntax);

/* Each returns text such as "(0,2)(-1,-1)", "no match" or "error 12", valid until this thread's
 * next call of one of them. */
const char *executed(const regex_t *regex, const char *subject, size_t nmatch, int eflags);
const char *executed_within(const regex_t *regex, const char *subject, int start, int end,
                            size_t nmatch, int eflags);
const char *show_matches(int code, const regmatch_t *matches, size_t count);
const char *show_registers(const struct re_registers *registers);

/* re_search over all of a string. */
int searched(regex_t *regex, const char *subject, struct re_registers *registers);
void free_registers(struct re_registers *registers);

#endif
