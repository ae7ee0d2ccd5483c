/* No call reads outside the subject, and regexec does not measure what it need not search. */

#include "check.h"

#include <sys/mman.h>
#include <unistd.h>

static const char *const patterns[] = {
    "needle",  "z",       "[0-9]+x", "foo|bar|baz", "a+$",  "\\<a*\\>",      "\"[^\"]*\"",
    "(a*)(b)", "(a)\\1z", ".*",      "é|ü",         "^a*b", "[a-z]{5}[0-9]",
};

/* `size` bytes between two pages that cannot be read. */
static char *fenced(size_t size) {
    size_t page = (size_t)getpagesize();
    char *all = mmap(NULL, size + 2 * page, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    CHECK(all != MAP_FAILED);
    CHECK_EQ(mprotect(all + page, size, PROT_READ | PROT_WRITE), 0);
    return all + page;
}

/* The answers at a fence must be those for a copy elsewhere. */
static void check_at_fence(regex_t *regex, const char *text, int length, bool is_terminated) {
    char *copy = strndup(text, (size_t)length), expected[100];
    for (size_t nmatch = 0; nmatch <= 2; nmatch++) {
        strcpy(expected, executed(regex, copy, nmatch, 0));
        CHECK_TEXT(is_terminated ? executed(regex, text, nmatch, 0)
                                 : executed_within(regex, text, 0, length, nmatch, 0),
                   expected);
    }
    CHECK_EQ(re_search(regex, text, length, length, -length, NULL),
             re_search(regex, copy, length, length, -length, NULL));
    free(copy);
}

static void subjects_at_the_fences(char *room, int size, int cflags) {
    static const int long_lengths[] = {4095, 4096, 4097, 16383, 16384};
    /* The last is the first byte of a longer character. */
    static const char endings[] = {'a', '"', 'b', '\xc3'};
    EACH(pattern, patterns) {
        regex_t regex = posix_compiled(*pattern, cflags);
        int short_count = scaled(200);
        for (int i = 0; i < short_count + scaled((int)COUNT(long_lengths)); i++) {
            int length = i < short_count ? i : long_lengths[i - short_count];
            char *placements[] = {room, room + size - length, room + size - length - 1};
            EACH(text, placements) {
                bool is_terminated = text == placements + 2;
                memset(*text, 'a', (size_t)length);
                if (length > 0) (*text)[length - 1] = endings[random_below(COUNT(endings))];
                if (is_terminated) (*text)[length] = '\0';
                check_at_fence(&regex, *text, length, is_terminated);
            }
        }
        regfree(&regex);
    }
}

/* The string has no terminator at all, so measuring it would hit the fence. */
static void an_early_match_ends_the_reading(char *room, int size) {
    memset(room, '-', (size_t)size);
    memcpy(room + 5000, "key=value", 9);
    regex_t regex = posix_compiled("([a-z]+)=([a-z]+)", REG_EXTENDED);
    CHECK_TEXT(executed(&regex, room, 3, 0), "(5000,5009)(5000,5003)(5004,5009)");
    CHECK_EQ(regexec(&regex, room, 0, NULL, 0), 0);
    regfree(&regex);
    regex = posix_compiled("^key", 0);
    CHECK_TEXT(executed(&regex, room, 1, 0), "no match");
    regfree(&regex);
}

int main(void) {
    enum { SIZE = 65536 };
    char *room = fenced(SIZE);
    subjects_at_the_fences(room, SIZE, REG_EXTENDED);
    use_locale("C.UTF-8");
    subjects_at_the_fences(room, SIZE, REG_EXTENDED);
    subjects_at_the_fences(room, SIZE, REG_EXTENDED | REG_ICASE);
    an_early_match_ends_the_reading(room, SIZE);
}
