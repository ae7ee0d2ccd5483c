/* What the test programs take from POSIX and Windows lacks. It is included before each of them. */

#include <locale.h>
#include <stdlib.h>
#include <string.h>

static inline char *stpcpy(char *to, const char *from) { return strcpy(to, from) + strlen(from); }

static inline char *strndup(const char *text, size_t most) {
    size_t length = strnlen(text, most);
    char *copy = calloc(length + 1, 1);
    return copy ? memcpy(copy, text, length) : NULL;
}

static inline char *set_unix_locale(int category, const char *name) {
    return setlocale(category, name && strcmp(name, "C.UTF-8") == 0 ? ".UTF-8" : name);
}

#define PTHREAD_STACK_MIN 0
#define setlocale set_unix_locale
#define setenv(name, value, overwrite) _putenv_s(name, value)
