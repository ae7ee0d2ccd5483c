/* A host that replaces only the four calls that glibc requires of an allocator. A block from any
 * other call, such as posix_memalign, would reach a `free` that does not know it. */

#include "check.h"

#include <stddef.h>

/* Blocks are aligned as malloc promises and, in turn, no better. None is reused. */
typedef struct {
    _Alignas(max_align_t) size_t size;
} Header;

static Header arena[(256 << 20) / sizeof(Header)];
static Header *volatile unused = arena;

static Header *header_of(void *block) {
    CHECK((Header *)block > arena && (Header *)block <= unused);
    return (Header *)block - 1;
}

static void *allocate(size_t size) {
    Header *header = unused;
    if (size / sizeof(Header) + 2 > (size_t)(arena + COUNT(arena) - header)) return NULL;
    header->size = size;
    unused = header + size / sizeof(Header) + 2;
    return header + 1;
}

void *malloc(size_t size) { return allocate(size); }

void *calloc(size_t count, size_t size) {
    return __builtin_mul_overflow(count, size, &size) ? NULL : allocate(size);
}

void *realloc(void *block, size_t size) {
    size_t old_size = block ? header_of(block)->size : 0;
    void *moved = allocate(size);
    if (moved && block) memcpy(moved, block, old_size < size ? old_size : size);
    return moved;
}

void free(void *block) {
    if (block) header_of(block);
}

int main(void) {
    const char *locales[] = {"C", "C.UTF-8"};
    const int cflags[] = {REG_EXTENDED, REG_EXTENDED | REG_ICASE};
    const char *patterns[] = {
        "(foo|bar)[0-9]+", "bar12",          "(foo|bar|baz|quux)12", "[a-r]+[0-9]{2}",
        "b.*2",            "\\<(b\\w*)(2)",  "(ba)(r|\\1)12",        "(b|ba)(a?r)(1|12)+",
    };
    char *subject = repeated("", "- ", 2000, "bar12");
    EACH(locale, locales) EACH(flags, cflags) EACH(pattern, patterns) {
        use_locale(*locale);
        regex_t regex = posix_compiled(*pattern, *flags);
        /* Often enough for the pattern to get its fastest engines. */
        for (int round = 0; round < 600; round++) {
            regmatch_t spans[4] = {{4000, 4005}};
            CHECK_EQ(regexec(&regex, subject, round % 5, spans, 0), 0);
            CHECK_TEXT(show_matches(0, spans, 1), "(4000,4005)");
        }
        regfree(&regex);
    }
}
