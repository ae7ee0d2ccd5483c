/* The habits of real programs, one function each. */

#include "check.h"

#include <ctype.h>

static void sed(void) {
    regex_t address = {.fastmap = malloc(256)};
    re_set_syntax(0x1050246 | RE_NO_SUB);
    CHECK_TEXT(re_compile_pattern("^\\(a\\)", 6, &address), NULL);
    address.newline_anchor = 0;
    CHECK_EQ(searched(&address, "b\na", NULL), -1);
    /* s//x/ needs the groups of the address after all. */
    CHECK(address.no_sub);
    regfree(&address);
    re_set_syntax(0x1050246);
    CHECK_TEXT(re_compile_pattern("^\\(a\\)", 6, &address), NULL);

    struct re_registers shared = {1, malloc(sizeof(regoff_t)), malloc(sizeof(regoff_t))};
    address.regs_allocated = REGS_REALLOCATE;
    CHECK_EQ(searched(&address, "a", &shared), 0);
    CHECK_TEXT(show_registers(&shared), "(0,1)(0,1)(-1,-1)");
    free_registers(&shared);

    regex_t global = gnu_compiled("\\<([a-z])([0-9])", 0x5b27c);
    int count = 0;
    for (int at = 0;; at = shared.end[0], count++) {
        global.regs_allocated = REGS_REALLOCATE;
        if (re_search(&global, "a1b2 c3", 7, at, 7 - at, &shared) < 0) break;
    }
    CHECK_EQ(count, 2);
    CHECK_TEXT(show_registers(&shared), "(5,7)(5,6)(6,7)(-1,-1)");
    free_registers(&shared);
    regfree(&global);
    regfree(&address);
}

static void grep(void) {
    regex_t *kept = malloc(sizeof *kept), on_stack;
    static const reg_syntax_t passes[] = {RE_NO_SUB, 0};
    EACH(pass, passes) {
        on_stack.buffer = NULL, on_stack.allocated = 0, on_stack.translate = NULL;
        on_stack.fastmap = *pass ? NULL : malloc(256);
        re_set_syntax(0x23ba5c | *pass);
        CHECK_TEXT(re_compile_pattern("(o)\\1*$", 7, &on_stack), NULL);
        if (*pass) regfree(&on_stack);
    }
    *kept = on_stack;
    memset(&on_stack, 0xff, sizeof on_stack);

    kept->newline_anchor = 0;
    CHECK_EQ(searched(kept, "foo\nfoo", NULL), 5);
    /* -w tries ever shorter lengths. */
    kept->not_eol = 1;
    CHECK_EQ(re_match(kept, "foo", 2, 1, NULL), -1);
    CHECK_EQ(re_match(kept, "foo", 0, 1, NULL), -1);
    regfree(kept);
    free(kept);
}

static void find(void) {
    regex_t regex;
    regex.buffer = malloc(100), regex.allocated = 100, regex.fastmap = NULL, regex.translate = NULL;
    re_set_syntax(RE_SYNTAX_EMACS | RE_ICASE);
    CHECK_TEXT(re_compile_pattern(".*\\.\\(c\\|cpp\\)", 14, &regex), NULL);
    CHECK_EQ(re_match(&regex, "./a.CPP", 7, 0, NULL), 7);
    regfree(&regex);
}

static void diff(void) {
    regex_t regex = {0};
    re_set_syntax(0x50a46);
    static const char *const patterns[] = {"^#", "^ *$", "^#\\|^ *$"};
    EACH(pattern, patterns)
        CHECK_TEXT(re_compile_pattern(*pattern, strlen(*pattern), &regex), NULL);
    regex.fastmap = malloc(256);
    CHECK_EQ(searched(&regex, "# note", NULL), 0);
    CHECK_EQ(searched(&regex, "  ", NULL), 0);
    CHECK_EQ(searched(&regex, "code", NULL), -1);
    CHECK(re_compile_pattern("\\(", 2, &regex));
    regfree(&regex);
}

static void less(void) {
    regex_t *regex = calloc(1, sizeof *regex);
    re_set_syntax(0x3b2fc);
    CHECK(re_compile_pattern("(", 1, regex));
    free(regex);

    regex_t valid = gnu_compiled("^a|b", 0x3b2fc);
    for (int not_bol = 0; not_bol < 2; not_bol++) {
        struct re_registers uninitialised;
        valid.not_bol = not_bol;
        valid.regs_allocated = REGS_UNALLOCATED;
        CHECK_EQ(searched(&valid, "ab", &uninitialised), not_bol);
        CHECK_EQ(uninitialised.end[0], not_bol + 1);
        free_registers(&uninitialised);
    }
    regfree(&valid);
}

/* The assignment gives this program the live copy of the variable, by a copy relocation. */
static void busybox_vi(void) {
    regex_t regex = {0};
    re_set_syntax(0);
    re_syntax_options = RE_SYNTAX_POSIX_EXTENDED;
    CHECK_TEXT(re_compile_pattern("(ab)+|c$", 8, &regex), NULL);
    CHECK_EQ(re_set_syntax(RE_SYNTAX_GREP), RE_SYNTAX_POSIX_EXTENDED);
    CHECK_EQ(re_syntax_options, RE_SYNTAX_GREP);
    regex.not_bol = regex.not_eol = 1;
    CHECK_EQ(re_search(&regex, "ab ab c", 7, 7, -7, NULL), 3);
    regfree(&regex);
}

static void busybox_sed_and_ed(void) {
    regex_t regex = posix_compiled("^a\\|b", 0);
    regmatch_t matches[30];
    int count = 0;
    for (const char *rest = "aabab";
         regexec(&regex, rest, 30, matches, count ? REG_NOTBOL : 0) == 0;) {
        CHECK(matches[1].rm_so == -1 && matches[29].rm_eo == -1);
        rest += matches[0].rm_eo, count++;
    }
    CHECK_EQ(count, 3);
    regfree(&regex);
}

static void git(void) {
    regfree(&(regex_t){0});
    CHECK(setlocale(LC_CTYPE, "C.UTF-8"));
    regex_t regex = posix_compiled("[^[:space:]]", REG_EXTENDED | REG_NEWLINE);
    char *unterminated = memcpy(malloc(3), " é", 3);
    CHECK_TEXT(executed_within(&regex, unterminated, 0, 3, 1, 0), "(1,3)");
    free(unterminated);
    regfree(&regex);
    use_locale("C");
}

static void bash(void) {
    for (int i = 0; i < 100; i++) {
        regex_t regex = posix_compiled("^([a-z]+)=(.*)$", REG_EXTENDED);
        CHECK_TEXT(executed(&regex, "key=a=b", regex.re_nsub + 1, 0), "(0,7)(0,3)(4,7)");
        regfree(&regex);
    }
}

static void expr(void) {
    char fastmap[256];
    struct re_registers registers = {0};
    regex_t regex = {.fastmap = fastmap};
    re_syntax_options = 0x2c6;
    CHECK_TEXT(re_compile_pattern("a\\(.*\\)", 7, &regex), NULL);
    regex.newline_anchor = 0;
    CHECK_EQ(re_match(&regex, "xbc", 3, 0, &registers), -1);
    CHECK_EQ(registers.num_regs, 0);
    CHECK_EQ(re_match(&regex, "abc", 3, 0, &registers), 3);
    CHECK_TEXT(show_registers(&registers), "(0,3)(1,3)(-1,-1)");
    free_registers(&registers);
    regex.fastmap = NULL;
    regfree(&regex);
}

static void tac_and_ptx(void) {
    static char fastmap[256];
    static unsigned char folded[256];
    for (int byte = 0; byte < 256; byte++) folded[byte] = (unsigned char)toupper(byte);
    regex_t regex = {.fastmap = fastmap, .translate = folded};
    re_syntax_options = 0;
    CHECK_TEXT(re_compile_pattern("end", 3, &regex), NULL);
    CHECK_EQ(re_compile_fastmap(&regex), 0);
    CHECK_EQ(re_search(&regex, "End eNd e", 9, 8, -8, NULL), 4);
    regex.fastmap = NULL, regex.translate = NULL;
    regfree(&regex);
}

int main(void) {
    sed();
    grep();
    find();
    diff();
    less();
    busybox_vi();
    busybox_sed_and_ed();
    git();
    bash();
    expr();
    tac_and_ptx();
}
