/* Locales that behave as those of macOS and FreeBSD do, mocked over glibc's. */

#include "check.h"

#include <dlfcn.h>
#include <langinfo.h>
#include <wchar.h>
#include <wctype.h>

#define REAL(name) ((__typeof__(name) *)dlsym(RTLD_NEXT, #name))

static bool has_own_bytes, has_no_codeset, has_no_files;
static locale_t partial_copy;

/* A wide value is the character's bytes as one number, without the sign bit. */
static wint_t packed(const char *bytes, size_t length) {
    wint_t wide = 0;
    while (length--) wide = wide << 8 | (unsigned char)*bytes++;
    return wide & 0x7fffffff;
}

static size_t unpack(wint_t wide, char *bytes) {
    size_t length = wide >> 24 ? 4 : wide >> 16 ? 3 : wide >> 8 ? 2 : 1;
    if (length == 4) wide |= 0x80000000;
    for (size_t at = length; at--; wide >>= 8) bytes[at] = (char)wide;
    return length;
}

/* These two convert in the thread's locale, which is the pattern's throughout this program. */
static wint_t to_code_point(wint_t wide) {
    static __typeof__(mbrtowc) *decode;
    if (!has_own_bytes || wide < 0x80) return wide;
    if (!decode) decode = REAL(mbrtowc);
    char bytes[4];
    wchar_t code_point;
    size_t length = unpack(wide, bytes);
    return decode(&code_point, bytes, length, &(mbstate_t){0}) == length ? (wint_t)code_point : WEOF;
}

static wint_t from_code_point(wint_t code_point) {
    if (!has_own_bytes || code_point == WEOF) return code_point;
    char bytes[MB_LEN_MAX];
    size_t length = REAL(wcrtomb)(bytes, (wchar_t)code_point, &(mbstate_t){0});
    return length <= 4 ? packed(bytes, length) : WEOF;
}

size_t mbrtowc(wchar_t *wide, const char *bytes, size_t most, mbstate_t *state) {
    size_t length = REAL(mbrtowc)(wide, bytes, most, state);
    if (has_own_bytes && length <= 4) *wide = (wchar_t)packed(bytes, length);
    return length;
}

size_t wcrtomb(char *bytes, wchar_t wide, mbstate_t *state) {
    if (!has_own_bytes) return REAL(wcrtomb)(bytes, wide, state);
    return to_code_point((wint_t)wide) == WEOF ? (size_t)-1 : unpack((wint_t)wide, bytes);
}

wint_t btowc(int byte) {
    wint_t code_point = REAL(btowc)(byte);
    return has_own_bytes && code_point != WEOF ? (wint_t)byte : code_point;
}

wint_t towupper_l(wint_t wide, locale_t locale) {
    (void)locale;
    wint_t code_point = to_code_point(wide), upper = towupper(code_point);
    return upper == code_point || from_code_point(upper) == WEOF ? wide : from_code_point(upper);
}

int iswctype_l(wint_t wide, wctype_t class, locale_t locale) {
    return REAL(iswctype_l)(to_code_point(wide), class, locale);
}

char *nl_langinfo(nl_item item) {
    return has_no_codeset && item == CODESET ? "" : REAL(nl_langinfo)(item);
}

/* FreeBSD's reports the parts that it could not read as those of "C". */
locale_t duplocale(locale_t locale) {
    if (has_no_files) return partial_copy = newlocale(LC_ALL_MASK, "C", NULL);
    return REAL(duplocale)(locale);
}

locale_t uselocale(locale_t locale) {
    CHECK(!locale || locale != partial_copy);
    return REAL(uselocale)(locale);
}

/* The answer must stay the same while the pattern builds its faster engines. */
static void expect(const char *pattern, int cflags, const char *text, const char *span) {
    describe("%s", pattern);
    regex_t regex = posix_compiled(pattern, REG_EXTENDED | REG_ENHANCED | cflags);
    char *subject = repeated("", "cab fee. ", 100, text);
    for (int round = 0; round < 3000; round++) CHECK_TEXT(executed(&regex, subject, 1, 0), span);
    regfree(&regex);
    free(subject);
}

static void refuse(const char *pattern, int code) {
    describe("%s", pattern);
    regex_t regex;
    CHECK_EQ(regcomp(&regex, pattern, REG_EXTENDED | REG_ENHANCED), code);
}

static void case_pairs(void) {
    has_own_bytes = true;
    use_locale("ja_JP.EUC-JP");
    /* café and CAFÉ. */
    expect("caf\x8f\xab\xb1", REG_ICASE, "caf\x8f\xab\xb1", "(900,906)");
    expect("caf\x8f\xab\xb1", REG_ICASE, "CAF\x8f\xaa\xb1", "(900,906)");
    expect("\x8f\xaa\xb1+", REG_ICASE, "\x8f\xab\xb1", "(900,903)");
    use_locale("zh_CN.GB18030");
    /* Ñ and ñ, and the first letter of Deseret in both cases. */
    expect("\x81\x30\x88\x35+", REG_ICASE, "\x81\x30\x8a\x39", "(900,904)");
    expect("\x90\x30\xe7\x34+", REG_ICASE, "\x90\x30\xeb\x34", "(900,904)");
}

static void code_points(void) {
    has_own_bytes = true;
    use_locale("ja_JP.EUC-JP");
    expect("\\x{3042}", 0, "\xa4\xa2", "(900,902)");
    expect("\\xe9", 0, "\x8f\xab\xb1", "(900,903)");
    /* The bytes of あ, but the code point of a Yi radical. */
    refuse("\\x{a4a2}", REG_EESCAPE);
    use_locale("ru_RU.KOI8-R");
    expect("\\x{44f}", 0, "\xd1", "(900,901)");
    expect("\\xd1", 0, "\xd1", "(900,901)");
    refuse("\\x{d1}", REG_EESCAPE);
}

static void empty_codeset(void) {
    has_no_codeset = true;
    use_locale("C.UTF-8");
    /* Only the decoder for UTF-8 reads more than four bytes, as glibc does. */
    expect("\\. .$", 0, "\xf8\x88\x80\x80\x80", "(898,905)");
    expect("é+", REG_ICASE, "Éé", "(900,904)");
}

static void files_out_of_reach(void) {
    use_locale("ja_JP.EUC-JP");
    has_no_files = true;
    refuse("\xa4\xa2+", REG_ESPACE);
    has_no_files = false;
    expect("\xa4\xa2+", 0, "\xa4\xa2\xa4\xa2", "(900,904)");
}

int main(int count, char **arguments) {
    const struct {
        const char *name;
        void (*run)(void);
    } parts[] = {
        {"case_pairs", case_pairs},
        {"code_points", code_points},
        {"empty_codeset", empty_codeset},
        {"files_out_of_reach", files_out_of_reach},
    };
    CHECK_EQ(count, 2);
    EACH(part, parts) {
        if (strcmp(part->name, arguments[1]) == 0) return part->run(), 0;
    }
    return 1;
}
