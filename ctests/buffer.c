/* The fields of a pattern buffer: what compiling leaves in them, who frees what, and which of them
 * a search reads again. */

#include "check.h"

#include <sys/mman.h>

#define ERE RE_SYNTAX_POSIX_EXTENDED

static void fields_after_regcomp(void) {
    regex_t regex;
    memset(&regex, 0xff, sizeof regex);
    re_set_syntax(RE_SYNTAX_AWK);
    CHECK_EQ(regcomp(&regex, "(a)(b)", REG_EXTENDED | REG_ICASE | REG_NEWLINE | REG_NOSUB), 0);
    CHECK(regex.buffer && regex.fastmap && !regex.translate);
    CHECK(regex.used > 0 && regex.allocated == regex.used);
    CHECK_EQ(regex.syntax, (ERE & ~RE_DOT_NEWLINE) | RE_ICASE | RE_HAT_LISTS_NOT_NEWLINE);
    CHECK_EQ(regex.re_nsub, 2);
    CHECK(regex.fastmap_accurate && regex.no_sub && regex.newline_anchor);
    CHECK(!regex.can_be_null && !regex.regs_allocated && !regex.not_bol && !regex.not_eol);
    CHECK_EQ(((unsigned char *)&regex)[sizeof regex - 1], 0xff);
    CHECK_EQ(re_syntax_options, RE_SYNTAX_AWK);
    CHECK_EQ(searched(&regex, "xAB", NULL), 1);

    regfree(&regex);
    CHECK(!regex.buffer && !regex.allocated && !regex.fastmap && regex.re_nsub == 2);
    regfree(&regex);

    regex = posix_compiled("a*", 0);
    CHECK_EQ(regex.syntax, RE_SYNTAX_POSIX_BASIC);
    CHECK(regex.can_be_null && !regex.no_sub && !regex.newline_anchor);
    regfree(&regex);
}

static void fields_after_re_compile_pattern(void) {
    char fastmap[256] = {7};
    regex_t regex;
    memset(&regex, 0xff, sizeof regex);
    regex.buffer = NULL, regex.allocated = 0, regex.translate = NULL, regex.fastmap = fastmap;
    re_set_syntax(ERE | RE_NO_SUB);
    CHECK_TEXT(re_compile_pattern("(a)*", 4, &regex), NULL);
    CHECK_EQ(regex.syntax, ERE | RE_NO_SUB);
    CHECK(regex.re_nsub == 1 && regex.no_sub && regex.newline_anchor);
    CHECK(!regex.can_be_null && !regex.regs_allocated && !regex.fastmap_accurate);
    CHECK(!regex.not_bol && !regex.not_eol && regex.fastmap == fastmap && fastmap[0] == 7);
    regex.fastmap = NULL;
    regfree(&regex);
}

static void failed_compiles(void) {
    regex_t regex;
    CHECK_EQ(regcomp(&regex, "(a)((", REG_EXTENDED), REG_EPAREN);
    CHECK(!regex.buffer && !regex.allocated && !regex.fastmap && regex.re_nsub == 3);
    regfree(&regex);

    regex = (regex_t){.buffer = malloc(100), .allocated = 100, .fastmap = malloc(256)};
    CHECK(re_compile_pattern("[", 1, &regex));
    CHECK(!regex.buffer && !regex.allocated && regex.fastmap);
    regfree(&regex);
}

static void blocks_of_the_caller(void) {
    re_set_syntax(ERE);
    static const size_t sizes[] = {1, 100, 224, 1000};
    EACH(size, sizes) {
        regex_t regex = {.buffer = malloc(*size), .allocated = *size};
        memset(regex.buffer, 0xa5, *size);
        CHECK_TEXT(re_compile_pattern("b+", 2, &regex), NULL);
        CHECK_EQ(regex.allocated, *size > regex.used ? *size : regex.used);
        CHECK_EQ(searched(&regex, "abb", NULL), 1);
        regfree(&regex);
    }

    /* A block that holds the very bytes of another pattern's must not cost that one its life. */
    regex_t kept = gnu_compiled("kept", ERE), stale = kept;
    stale.buffer = memcpy(malloc(kept.allocated), kept.buffer, kept.allocated);
    CHECK_TEXT(re_compile_pattern("new", 3, &stale), NULL);
    CHECK_EQ(searched(&stale, "kept new", NULL), 5);
    regfree(&stale);
    CHECK_EQ(searched(&kept, "new kept", NULL), 4);
    regfree(&kept);
}

static void a_struct_in_read_only_memory(void) {
    regex_t regex = posix_compiled("(b+)c", REG_EXTENDED);
    regex_t *page = mmap(NULL, 4096, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    *page = regex;
    CHECK_EQ(mprotect(page, 4096, PROT_READ), 0);
    CHECK_TEXT(executed(page, "abbc", 2, 0), "(1,4)(1,3)");
    munmap(page, 4096);
    regfree(&regex);
}

static void fields_that_a_search_reads(void) {
    regex_t regex = gnu_compiled("^(a)(b)$", ERE);
    CHECK_TEXT(executed(&regex, "x\nab", 1, 0), "(2,4)");
    regex.newline_anchor = 0;
    CHECK_TEXT(executed(&regex, "x\nab", 1, 0), "no match");
    CHECK_EQ(searched(&regex, "x\nab", NULL), -1);

    regex.not_bol = 1;
    CHECK_EQ(searched(&regex, "ab", NULL), -1);
    regex.not_bol = 0, regex.not_eol = 1;
    CHECK_EQ(searched(&regex, "ab", NULL), -1);
    CHECK_TEXT(executed(&regex, "ab", 3, 0), "(0,2)(0,1)(1,2)");

    regex.re_nsub = 1;
    CHECK_TEXT(executed(&regex, "ab", 3, 0), "(0,2)(0,1)(-1,-1)");
    regex.used = 0;
    CHECK_TEXT(executed(&regex, "ab", 1, 0), "no match");
    regfree(&regex);
}

int main(void) {
    regfree(&(regex_t){0});
    fields_after_regcomp();
    fields_after_re_compile_pattern();
    failed_compiles();
    blocks_of_the_caller();
    a_struct_in_read_only_memory();
    fields_that_a_search_reads();
}
