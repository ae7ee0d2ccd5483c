/* dialex.h beside the system's <regex.h>: the same constants and the same layouts. */

#include "check.h"

#include <dialex.h>

#define SAME(name) CHECK_EQ(DIALEX_##name, name)

static void constants(void) {
    SAME(REG_EXTENDED);
    SAME(REG_ICASE);
    SAME(REG_NEWLINE);
    SAME(REG_NOSUB);
    SAME(REG_NOTBOL);
    SAME(REG_NOTEOL);
    SAME(REG_STARTEND);
    SAME(REG_ENOSYS);
    SAME(REG_NOERROR);
    SAME(REG_NOMATCH);
    SAME(REG_BADPAT);
    SAME(REG_ECOLLATE);
    SAME(REG_ECTYPE);
    SAME(REG_EESCAPE);
    SAME(REG_ESUBREG);
    SAME(REG_EBRACK);
    SAME(REG_EPAREN);
    SAME(REG_EBRACE);
    SAME(REG_BADBR);
    SAME(REG_ERANGE);
    SAME(REG_ESPACE);
    SAME(REG_BADRPT);
    SAME(REG_EEND);
    SAME(REG_ESIZE);
    SAME(REG_ERPAREN);
    SAME(REGS_UNALLOCATED);
    SAME(REGS_REALLOCATE);
    SAME(REGS_FIXED);
    SAME(RE_DUP_MAX);
    SAME(RE_NREGS);
    SAME(RE_BACKSLASH_ESCAPE_IN_LISTS);
    SAME(RE_BK_PLUS_QM);
    SAME(RE_CHAR_CLASSES);
    SAME(RE_CONTEXT_INDEP_ANCHORS);
    SAME(RE_CONTEXT_INDEP_OPS);
    SAME(RE_CONTEXT_INVALID_OPS);
    SAME(RE_DOT_NEWLINE);
    SAME(RE_DOT_NOT_NULL);
    SAME(RE_HAT_LISTS_NOT_NEWLINE);
    SAME(RE_INTERVALS);
    SAME(RE_LIMITED_OPS);
    SAME(RE_NEWLINE_ALT);
    SAME(RE_NO_BK_BRACES);
    SAME(RE_NO_BK_PARENS);
    SAME(RE_NO_BK_REFS);
    SAME(RE_NO_BK_VBAR);
    SAME(RE_NO_EMPTY_RANGES);
    SAME(RE_UNMATCHED_RIGHT_PAREN_ORD);
    SAME(RE_NO_POSIX_BACKTRACKING);
    SAME(RE_NO_GNU_OPS);
    SAME(RE_DEBUG);
    SAME(RE_INVALID_INTERVAL_ORD);
    SAME(RE_ICASE);
    SAME(RE_CARET_ANCHORS_HERE);
    SAME(RE_CONTEXT_INVALID_DUP);
    SAME(RE_NO_SUB);
    SAME(RE_SYNTAX_POSIX_BASIC);
    SAME(RE_SYNTAX_POSIX_MINIMAL_BASIC);
    SAME(RE_SYNTAX_POSIX_EXTENDED);
    SAME(RE_SYNTAX_POSIX_MINIMAL_EXTENDED);
    SAME(RE_SYNTAX_GNU_AWK);
    SAME(RE_SYNTAX_POSIX_AWK);
    SAME(RE_SYNTAX_AWK);
    SAME(RE_SYNTAX_GREP);
    SAME(RE_SYNTAX_EGREP);
    SAME(RE_SYNTAX_POSIX_EGREP);
    SAME(RE_SYNTAX_ED);
    SAME(RE_SYNTAX_SED);
    /* gnulib has changed this one; glibc may follow. */
    CHECK_EQ(DIALEX_RE_SYNTAX_EMACS, 0);
}

#define FIELD(ours, theirs, name, offset_on_64_bits)                                \
    do {                                                                            \
        CHECK_EQ(offsetof(ours, name), offsetof(theirs, name));                     \
        CHECK_EQ(sizeof(((ours *)0)->name), sizeof(((theirs *)0)->name));           \
        if (sizeof(void *) == 8) CHECK_EQ(offsetof(ours, name), offset_on_64_bits); \
    } while (0)

#define BIT_FIELD(name, all_ones)                         \
    do {                                                  \
        dialex_regex_t ours;                              \
        regex_t theirs;                                   \
        memset(&ours, 0, sizeof ours);                    \
        memset(&theirs, 0, sizeof theirs);                \
        ours.name = all_ones, theirs.name = all_ones;     \
        CHECK_EQ(memcmp(&ours, &theirs, sizeof ours), 0); \
    } while (0)

static void layouts(void) {
    CHECK_EQ(sizeof(dialex_regex_t), sizeof(regex_t));
    CHECK_EQ(sizeof(dialex_regex_t), 8 * sizeof(void *));
    FIELD(dialex_regex_t, regex_t, buffer, 0);
    FIELD(dialex_regex_t, regex_t, allocated, 8);
    FIELD(dialex_regex_t, regex_t, used, 16);
    FIELD(dialex_regex_t, regex_t, syntax, 24);
    FIELD(dialex_regex_t, regex_t, fastmap, 32);
    FIELD(dialex_regex_t, regex_t, translate, 40);
    FIELD(dialex_regex_t, regex_t, re_nsub, 48);
    BIT_FIELD(can_be_null, 1);
    BIT_FIELD(regs_allocated, 3);
    BIT_FIELD(fastmap_accurate, 1);
    BIT_FIELD(no_sub, 1);
    BIT_FIELD(not_bol, 1);
    BIT_FIELD(not_eol, 1);
    BIT_FIELD(newline_anchor, 1);

    CHECK_EQ(sizeof(dialex_regmatch_t), sizeof(regmatch_t));
    FIELD(dialex_regmatch_t, regmatch_t, rm_so, 0);
    FIELD(dialex_regmatch_t, regmatch_t, rm_eo, 4);

    CHECK_EQ(sizeof(dialex_registers_t), sizeof(struct re_registers));
    FIELD(dialex_registers_t, struct re_registers, num_regs, 0);
    FIELD(dialex_registers_t, struct re_registers, start, 8);
    FIELD(dialex_registers_t, struct re_registers, end, 16);
}

int main(void) {
    constants();
    layouts();
}
