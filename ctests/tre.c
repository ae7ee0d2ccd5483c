/* The wide and the approximate calls: bad arguments, flags, locales and long strings. */

#include "check.h"

#include <stdint.h>
#include <sys/mman.h>
#include <unistd.h>
#include <wchar.h>

static regaparams_t up_to(int edits) {
    regaparams_t params;
    regaparams_default(&params);
    params.max_err = edits;
    return params;
}

static const char *wide_spans(const regex_t *regex, const wchar_t *subject) {
    regmatch_t spans[2];
    return show_matches(regwexec(regex, subject, 2, spans, 0), spans, 2);
}

static void bad_arguments(void) {
    regex_t regex = posix_compiled("(a)b", REG_EXTENDED), other, never_compiled = {0};
    regmatch_t span = {2, 1};
    regamatch_t match = {.nmatch = 1, .pmatch = &span}, without_room = {.nmatch = 1};
    CHECK_EQ(regwcomp(nothing, L"a", 0), REG_BADPAT);
    CHECK_EQ(regwcomp(&other, nothing, 0), REG_BADPAT);
    regfree(&other);
    CHECK_EQ(regwncomp(&other, L"a", SIZE_MAX, 0), REG_BADPAT);
#if WCHAR_MAX > 0xffff
    CHECK_EQ(regwcomp(&other, (wchar_t[]){0x110000, 0}, 0), REG_BADPAT);
#endif
    CHECK_EQ(regwexec(nothing, L"a", 0, NULL, 0), REG_BADPAT);
    CHECK_EQ(regwexec(&never_compiled, L"a", 0, NULL, 0), REG_BADPAT);
    CHECK_EQ(regwexec(&regex, nothing, 0, NULL, 0), REG_BADPAT);
    CHECK_EQ(regwexec(&regex, L"ab", 1, nothing, 0), REG_BADPAT);
    CHECK_EQ(regwexec(&regex, L"ab", 0, NULL, 1 << 30), REG_BADPAT);
    CHECK_EQ(regwexec(&regex, L"ab", 1, &span, REG_STARTEND), REG_BADPAT);
    span = (regmatch_t){0, 3};
    CHECK_EQ(regwnexec(&regex, L"ab", 2, 1, &span, REG_STARTEND), REG_BADPAT);
    CHECK_EQ(regwnexec(&regex, L"ab", (size_t)INT_MAX + 1, 0, NULL, 0), REG_ESPACE);
    CHECK_EQ(regwnexec(&regex, nothing, 0, 0, NULL, 0), REG_NOMATCH);

    regaparams_default(nothing);
    CHECK_EQ(regaexec(nothing, "a", &match, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(regaexec(&regex, nothing, &match, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(regaexec(&regex, "a", nothing, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(regaexec(&regex, "a", &without_room, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(regawexec(&regex, nothing, &match, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(reganexec(&regex, "a", (size_t)INT_MAX + 1, &match, up_to(1), 0), REG_ESPACE);
    CHECK_EQ(reganexec(&regex, nothing, 0, &match, up_to(2), 0), 0);
    CHECK_EQ(match.num_del, 2);
    for (size_t field = 0; field < sizeof(regaparams_t) / sizeof(int); field++) {
        regaparams_t params = up_to(1);
        memcpy((char *)&params + field * sizeof(int), &(int){-1}, sizeof(int));
        CHECK_EQ(regaexec(&regex, "ab", &match, params, 0), REG_BADPAT);
        CHECK_EQ(regawexec(&regex, L"ab", &match, params, 0), REG_BADPAT);
    }
    regex.syntax |= RE_ICASE;
    CHECK_EQ(regwexec(&regex, L"AB", 0, NULL, 0), REG_BADPAT);
    regfree(&regex);

    regex = posix_compiled("(a)\\1", REG_EXTENDED);
    CHECK_EQ(regaexec(&regex, "aa", &match, up_to(1), 0), REG_BADPAT);
    CHECK_EQ(regaexec(&regex, "aa", &match, up_to(0), 0), 0);
    regfree(&regex);
}

static void flags(void) {
    regex_t regex = posix_compiled("^abcd$", REG_NEWLINE);
    regmatch_t span;
    regamatch_t match = {.nmatch = 1, .pmatch = &span};
    CHECK_EQ(regaexec(&regex, "abxd", &match, up_to(1), REG_NOTBOL), REG_NOMATCH);
    CHECK_EQ(regaexec(&regex, "abxd", &match, up_to(1), REG_NOTEOL), REG_NOMATCH);
    span = (regmatch_t){1, 9};
    CHECK_TEXT(show_matches(regaexec(&regex, "abcd\nabxdd", &match, up_to(1), REG_STARTEND), &span, 1), "(5,9)");
    regfree(&regex);

    regex = posix_compiled("abcd", REG_NOSUB);
    match.pmatch = NULL;
    CHECK_EQ(regaexec(&regex, "abd", &match, up_to(1), 0), 0);
    CHECK_EQ(match.cost, 1);
    regfree(&regex);
}

/* The current locale is not UTF-8. `narrow` is "é" in it, if it has that. */
static void another_encoding(const char *narrow) {
    regex_t regex = posix_compiled("x(.)\\w", REG_EXTENDED);
    CHECK_TEXT(wide_spans(&regex, L"-x中я"), "(1,4)(2,3)");
    regfree(&regex);
    CHECK_EQ(regwcomp(&regex, L"(𐐨)я", REG_EXTENDED | REG_ICASE), 0);
    CHECK_TEXT(wide_spans(&regex, L"-𐐀Я"), WCHAR_MAX > 0xffff ? "(1,3)(1,2)" : "(1,4)(1,3)");
    regfree(&regex);
    if (!narrow) return;

    regmatch_t span;
    regamatch_t match = {.nmatch = 1, .pmatch = &span};
    char *subject = repeated("-", narrow, 40, "t");
    regex = posix_compiled(narrow, 0);
    CHECK_TEXT(wide_spans(&regex, L"中é"), "(1,2)(-1,-1)");
    regfree(&regex);
    CHECK_EQ(regwcomp(&regex, L"ééxét", 0), 0);
    CHECK_EQ(regaexec(&regex, subject, &match, up_to(1), 0), 0);
    CHECK_EQ(span.rm_so, 1 + 36 * strlen(narrow));
    CHECK_EQ(match.num_subst, 1);
    regfree(&regex);
    free(subject);
}

/* An early match leaves the rest unread, so a loop over the matches is linear. */
static void long_string(void) {
    size_t page = (size_t)sysconf(_SC_PAGESIZE), count = 4 * page / sizeof(wchar_t);
    wchar_t *text = mmap(NULL, 5 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK_EQ(mprotect(text + count, page, PROT_NONE), 0);
    wmemset(text, L'я', count);
    text[100] = L'x', text[103] = L' ';
    regex_t regex;
    CHECK_EQ(regwcomp(&regex, L"x(\\w+)", REG_EXTENDED), 0);
    CHECK_TEXT(wide_spans(&regex, text), "(100,103)(101,103)");
    CHECK_EQ(regwnexec(&regex, text + 101, count - 101, 0, NULL, 0), REG_NOMATCH);
    text[count - 1] = 0;
    CHECK_TEXT(wide_spans(&regex, text + 101), "no match");
    regfree(&regex);
    munmap(text, 5 * page);
}

int main(int argc, char **argv) {
    (void)argv;
    if (argc > 1) {
        use_locale("de_DE.ISO-8859-1");
        another_encoding("\xe9");
        use_locale("ja_JP.EUC-JP");
        another_encoding("\x8f\xab\xb1");
        return 0;
    }
    bad_arguments();
    flags();
    another_encoding(NULL);
    use_locale("C.UTF-8");
    long_string();
    use_locale("C");
    return 0;
}
