/* A program for TRE. With WITH_DIALEX only its include differs. */

#ifdef WITH_DIALEX
#include <dialex/regex.h>
#else
#include <tre/regex.h>
#endif

#include <locale.h>
#include <stdio.h>
#include <stdlib.h>

static void expect(int line, long found, long expected) {
    if (found == expected) return;
    fprintf(stderr, "line %d: %ld, expected %ld\n", line, found, expected);
    exit(1);
}

#define EXPECT(found, expected) expect(__LINE__, (long)(found), (long)(expected))
#define EXPECT_SPAN(span, start, end) (EXPECT((span).rm_so, start), EXPECT((span).rm_eo, end))

static void wide(void) {
    regex_t regex;
    regmatch_t spans[2];
    EXPECT(regwcomp(&regex, L"(ö+)ß", REG_EXTENDED | REG_ICASE), REG_OK);
    EXPECT(regex.re_nsub, 1);
    EXPECT(regwexec(&regex, L"die grÖöße", 2, spans, 0), REG_OK);
    EXPECT_SPAN(spans[0], 6, 9);
    EXPECT_SPAN(spans[1], 6, 8);
    EXPECT(regwnexec(&regex, L"größe", 3, 0, NULL, 0), REG_NOMATCH);
    EXPECT(regexec(&regex, "größe", 1, spans, 0), REG_OK);
    EXPECT_SPAN(spans[0], 2, 6);
    regfree(&regex);

    EXPECT(tre_regwncomp(&regex, L"^я*!!", 4, REG_BASIC), REG_OK);
    EXPECT(tre_regwnexec(&regex, L"яя!", 3, 1, spans, 0), REG_OK);
    EXPECT_SPAN(spans[0], 0, 3);
    EXPECT(tre_regwexec(&regex, L"яя!", 1, spans, REG_NOTBOL), REG_NOMATCH);
    tre_regfree(&regex);
    EXPECT(tre_regwcomp(&regex, L"[я", REG_EXTENDED), REG_EBRACK);
}

static void approximate(void) {
    regex_t regex;
    regmatch_t spans[2];
    regamatch_t match = {.nmatch = 2, .pmatch = spans};
    regaparams_t params;
    tre_regaparams_default(&params);
    EXPECT(tre_regcomp(&regex, "Sher(lo+ck) Holmes", REG_EXTENDED), REG_OK);
    EXPECT(regaexec(&regex, "Mr. Sherlck Hollmes!", &match, params, 0), REG_OK);
    EXPECT_SPAN(spans[0], 4, 19);
    EXPECT_SPAN(spans[1], 8, 11);
    EXPECT(match.cost * 1000 + match.num_ins * 100 + match.num_del * 10 + match.num_subst, 2110);

    params.cost_ins = params.cost_del = 3, params.cost_subst = 2, params.max_cost = 2;
    EXPECT(tre_regaexec(&regex, "Sherlck Holmes", &match, params, 0), REG_NOMATCH);
    EXPECT(reganexec(&regex, "Sherlock\0Holmes", 15, &match, params, 0), REG_OK);
    EXPECT(match.cost, 2);
    EXPECT(tre_regawexec(&regex, L"«Sherlöck Holmes»", &match, params, 0), REG_OK);
    EXPECT_SPAN(spans[0], 1, 16);
    params.max_subst = 0;
    EXPECT(regawnexec(&regex, L"Sherlöck Holmes", 15, &match, params, 0), REG_NOMATCH);
    regfree(&regex);
}

int main(void) {
    EXPECT(setlocale(LC_ALL, "C.UTF-8") != NULL, 1);
    wide();
    approximate();
    return 0;
}
