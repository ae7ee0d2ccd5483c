/* A pattern keeps the locale it was compiled in, and messages follow LC_MESSAGES.
 * The argument is a folder with a catalogue that translates two of them. */

#include "check.h"

#include <libintl.h>

#define LATIN_1 "de_DE.ISO-8859-1"

static void check_is_utf8(const regex_t *regex) {
    CHECK_TEXT(executed(regex, "- éЖя -", 1, 0), "(2,8)");
}

static void changed_after_compiling(void) {
    use_locale("C.UTF-8");
    regex_t regex = posix_compiled("\\<É[[:alpha:]]+", REG_EXTENDED | REG_ICASE);
    use_locale("C");
    check_is_utf8(&regex);
    use_locale(LATIN_1);
    check_is_utf8(&regex);
    regfree(&regex);
    use_locale("C");
}

static void freed_after_compiling(void) {
    locale_t own = newlocale(LC_ALL_MASK, LATIN_1, (locale_t)0);
    CHECK(own);
    uselocale(own);
    regex_t regex = posix_compiled("\xc4[[=e=]][a-z]\\w", REG_ICASE);
    uselocale(LC_GLOBAL_LOCALE);
    freelocale(own);
    CHECK_TEXT(executed(&regex, "-\xe4\xe9\xf6\xdf", 1, 0), "(1,5)");
    regfree(&regex);
}

static void messages(const char *catalogues) {
    char text[64];
    CHECK(bindtextdomain("libc", catalogues));
    CHECK(setlocale(LC_MESSAGES, LATIN_1));
    CHECK_EQ(regerror(REG_EESCAPE, NULL, text, sizeof text), sizeof "Backslash am Ende");
    CHECK_TEXT(text, "Backslash am Ende");
    CHECK_TEXT(re_compile_pattern("\\", 1, &(regex_t){0}), "Backslash am Ende");
    CHECK_TEXT(re_comp(NULL), "Kein voriger Ausdruck");
    CHECK_TEXT(re_comp("\\"), "Backslash am Ende");
    use_locale("C");
    CHECK_TEXT(re_comp("\\"), "Trailing backslash");
}

#ifdef WITH_DIALEX
static void named_with_code_point_ranges(void) {
    dialex_options_t *options = dialex_options_new();
    CHECK_EQ(dialex_options_set_locale(options, LATIN_1), 0);
    for (size_t is_on = 0; is_on < 2; is_on++) {
        CHECK_EQ(dialex_options_set(options, DIALEX_OPTION_CODE_POINT_RANGES, is_on), 0);
        regex_t *regex = dialex_compile("[a-z]", 5, 0, options, NULL);
        CHECK_EQ(dialex_find(regex, "\xe4", 1, 0, 0, NULL, 0, NULL), is_on ? REG_NOMATCH : 0);
        dialex_free(regex);
    }
    dialex_options_free(options);
}
#endif

int main(int count, char **arguments) {
    CHECK_EQ(count, 2);
    if (IS_OURS) {
        freed_after_compiling();
        changed_after_compiling();
    }
    messages(arguments[1]);
#ifdef WITH_DIALEX
    named_with_code_point_ranges();
#endif
}
