/* A subject beyond 32 bits is an error for regexec and no problem for the native calls. */

#include "check.h"

#include <sys/mman.h>
#include <unistd.h>

enum { CHUNK = 16 << 20 };

/* Hyphens and then "needle", in little memory: all chunks but the last are the same one. */
static char *hyphens_then_needle(size_t hyphens) {
    int file = memfd_create("hyphens", 0);
    CHECK_EQ(ftruncate(file, CHUNK), 0);
    int access = PROT_READ | PROT_WRITE;
    char *text =
        mmap(NULL, hyphens + CHUNK, access, MAP_PRIVATE | MAP_ANONYMOUS | MAP_NORESERVE, -1, 0);
    CHECK(text != MAP_FAILED);
    for (size_t at = 0; at < hyphens; at += CHUNK)
        CHECK(mmap(text + at, CHUNK, access, MAP_SHARED | MAP_FIXED, file, 0) == text + at);
    memset(text, '-', CHUNK);
    strcpy(text + hyphens, "needle");
    close(file);
    return text;
}

int main(void) {
    if (sizeof(size_t) < 8) return 0;
    size_t hyphens = (size_t)(1ull << 32) + CHUNK, spans[4];
    char *text = hyphens_then_needle(hyphens);
    regex_t regex = posix_compiled("n(e+)dle", REG_EXTENDED);
    CHECK_EQ(regexec(&regex, text, 0, NULL, 0), REG_ESPACE);
    CHECK_EQ(dialex_find(&regex, text, hyphens + 6, 0, 0, spans, 2, NULL), 0);
    CHECK(spans[0] == hyphens && spans[1] == hyphens + 6);
    CHECK(spans[2] == hyphens + 1 && spans[3] == hyphens + 3);
    size_t cursor = hyphens - 10;
    CHECK_EQ(dialex_find_next(&regex, text, hyphens + 6, &cursor, 0, spans, 1, NULL), 0);
    CHECK_EQ(spans[0], hyphens);
    regfree(&regex);
}
