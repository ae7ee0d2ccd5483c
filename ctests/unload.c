/* dlclose really unloads a library, even while a thread that used it lives on, and leaks nothing.
 * The arguments are the library's path and the prefix of its names. */

#include "check.h"

#include <dlfcn.h>
#include <pthread.h>

static const char *prefix;
static void *library;
static pthread_barrier_t turn;

static void *symbol(const char *name) {
    char prefixed[64];
    sprintf(prefixed, "%s%s", prefix, name);
    void *address = dlsym(library, prefixed);
    CHECK(address && address != dlsym(RTLD_DEFAULT, prefixed));
    return address;
}

#define LOADED(name) ((__typeof__(name) *)symbol(#name))

static void use_library(void) {
    regex_t regex;
    regmatch_t matches[2];
    CHECK_EQ(LOADED(regcomp)(&regex, "(É+)x", REG_EXTENDED | REG_ICASE), 0);
    CHECK_TEXT(show_matches(LOADED(regexec)(&regex, "-ééx", 2, matches, 0), matches, 2),
               "(1,6)(1,5)");
    LOADED(regfree)(&regex);
    CHECK_TEXT(LOADED(re_comp)("left behind"), NULL);
    void *(*compile)(const char *, reg_syntax_t) = dlsym(library, "re_compile");
    if (compile) CHECK(!compile("[", 0));
}

static void *outlive_the_library(void *unused) {
    use_library();
    pthread_barrier_wait(&turn);
    pthread_barrier_wait(&turn);
    return unused;
}

int main(int count, char **arguments) {
    CHECK_EQ(count, 3);
    prefix = arguments[2];
    use_locale("C.UTF-8");
    pthread_barrier_init(&turn, NULL, 2);
    for (int round = 0; round < 3; round++) {
        CHECK(library = dlopen(arguments[1], RTLD_NOW));
        pthread_t thread;
        CHECK_EQ(pthread_create(&thread, NULL, outlive_the_library, NULL), 0);
        pthread_barrier_wait(&turn);
        CHECK_EQ(dlclose(library), 0);
        CHECK(!dlopen(arguments[1], RTLD_NOW | RTLD_NOLOAD));
        pthread_barrier_wait(&turn);
        pthread_join(thread, NULL);
    }
}
