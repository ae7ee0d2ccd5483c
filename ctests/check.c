#include "check.h"

#include <stdarg.h>

enum { MOST_SPANS = 32 };

void *volatile nothing;

static __thread char description[256];
static __thread char shown[MOST_SPANS * 24 + 1];

void describe(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(description, sizeof description, format, arguments);
    va_end(arguments);
}

static void fail(const char *file, int line, const char *what, const char *found,
                 const char *expected) {
    fprintf(stderr, "%s:%d: %s\n  is       %s\n  expected %s\n  last case: %s\n", file, line, what,
            found, expected, description);
    _Exit(1);
}

void check_number(const char *file, int line, const char *what, long long found,
                  long long expected) {
    if (found != expected) {
        char texts[2][24];
        sprintf(texts[0], "%lld", found);
        sprintf(texts[1], "%lld", expected);
        fail(file, line, what, texts[0], texts[1]);
    }
}

void check_text(const char *file, int line, const char *what, const char *found,
                const char *expected) {
    if (found && expected ? strcmp(found, expected) != 0 : found != expected)
        fail(file, line, what, found ? found : "null", expected ? expected : "null");
}

int scaled(int full) { return getenv("UNDER_VALGRIND") ? full / 20 + 1 : full; }

int random_below(int bound) {
    static unsigned long long state = 1;
    state = state * 6364136223846793005u + 1442695040888963407u;
    return (int)(state >> 33) % bound;
}

char *repeated(const char *head, const char *unit, size_t count, const char *tail) {
    char *text = malloc(strlen(head) + count * strlen(unit) + strlen(tail) + 1);
    CHECK(text);
    char *end = stpcpy(text, head);
    while (count-- > 0) end = stpcpy(end, unit);
    strcpy(end, tail);
    return text;
}

void use_locale(const char *name) {
    describe("locale %s", name);
    CHECK(setlocale(LC_ALL, name));
}

regex_t posix_compiled(const char *pattern, int cflags) {
    regex_t regex;
    describe("regcomp %.100s, cflags %d", pattern, cflags);
    CHECK_EQ(regcomp(&regex, pattern, cflags), 0);
    return regex;
}

regex_t gnu_compiled(const char *pattern, reg_syntax_t syntax) {
    regex_t regex = {0};
    describe("re_compile_pattern %.100s, syntax %#lx", pattern, syntax);
    re_set_syntax(syntax);
    CHECK_TEXT(re_compile_pattern(pattern, strlen(pattern), &regex), NULL);
    return regex;
}

const char *show_matches(int code, const regmatch_t *matches, size_t count) {
    CHECK(count <= MOST_SPANS);
    if (code == REG_NOMATCH) return "no match";
    char *end = shown;
    *end = '\0';
    if (code != 0) sprintf(shown, "error %d", code);
    for (size_t i = 0; code == 0 && i < count; i++)
        end += sprintf(end, "(%d,%d)", matches[i].rm_so, matches[i].rm_eo);
    return shown;
}

const char *show_registers(const struct re_registers *registers) {
    regmatch_t matches[MOST_SPANS];
    CHECK(registers->num_regs <= MOST_SPANS);
    for (unsigned i = 0; i < registers->num_regs; i++)
        matches[i] = (regmatch_t){registers->start[i], registers->end[i]};
    return show_matches(0, matches, registers->num_regs);
}

const char *executed(const regex_t *regex, const char *subject, size_t nmatch, int eflags) {
    regmatch_t matches[MOST_SPANS];
    return show_matches(regexec(regex, subject, nmatch, matches, eflags), matches, nmatch);
}

const char *executed_within(const regex_t *regex, const char *subject, int start, int end,
                            size_t nmatch, int eflags) {
    regmatch_t matches[MOST_SPANS] = {{start, end}};
    int code = regexec(regex, subject, nmatch, matches, eflags | REG_STARTEND);
    return show_matches(code, matches, nmatch);
}

int searched(regex_t *regex, const char *subject, struct re_registers *registers) {
    int length = (int)strlen(subject);
    return re_search(regex, subject, length, 0, length, registers);
}

void free_registers(struct re_registers *registers) {
    free(registers->start);
    free(registers->end);
    *registers = (struct re_registers){0};
}
