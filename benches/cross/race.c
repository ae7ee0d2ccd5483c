/* Times the drop-in beside musl's regex, on each line of a file. Usage: race DROP-IN FILE */

#include <dlfcn.h>
#include <locale.h>
#include <regex.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { MOST_LINES = 10000, MOST_SPANS = 4, ROUNDS = 100 };

struct library {
    __typeof__(regcomp) *compile;
    __typeof__(regexec) *execute;
    __typeof__(regfree) *free;
};

static const struct job {
    const char *pattern;
    int cflags;
    bool compiles_for_each_line;
} jobs[] = {
    {"Licensor", REG_NOSUB, false},
    {"patent|trademark|warranty", REG_EXTENDED | REG_NOSUB | REG_ICASE, false},
    {"^ *(\\d+)\\. (\\w+)", REG_EXTENDED, false},
    {"([a-z]+) ([a-z]+ing)\\>", REG_EXTENDED, false},
    {"\\([a-z]\\)\\1", 0, false},
    {"Licensor", REG_NOSUB, true},
    {"^ *(\\d+)\\. (\\w+)", REG_EXTENDED, true},
};

static char *lines[MOST_LINES];
static size_t line_count;

static void give_up(const char *why) {
    fprintf(stderr, "race: %s\n", why);
    exit(1);
}

static struct library load(const char *path) {
    void *handle = dlopen(path, RTLD_NOW);
    if (!handle) give_up(dlerror());
    return (struct library){dlsym(handle, "regcomp"), dlsym(handle, "regexec"),
                            dlsym(handle, "regfree")};
}

static double nanoseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1e9 + now.tv_nsec;
}

/* Searches each line with `shared`, or with a new pattern. Returns a checksum of the matches. */
static long pass(struct library library, const struct job *job, const regex_t *shared) {
    long sum = 0;
    for (size_t i = 0; i < line_count; i++) {
        regex_t own;
        regmatch_t spans[MOST_SPANS] = {0};
        if (!shared && library.compile(&own, job->pattern, job->cflags)) give_up(job->pattern);
        if (library.execute(shared ? shared : &own, lines[i], MOST_SPANS, spans, 0) == 0)
            sum += 1 + spans[0].rm_eo + spans[1].rm_eo;
        if (!shared) library.free(&own);
    }
    return sum;
}

/* The libraries take turns, and the best pass of each counts. */
static void race(const struct library libraries[2], const struct job *job) {
    regex_t regexes[2];
    double best[2] = {1e18, 1e18};
    long sums[2];
    for (int side = 0; side < 2; side++)
        if (libraries[side].compile(&regexes[side], job->pattern, job->cflags))
            give_up(job->pattern);
    for (int turn = 0; turn < 2 * ROUNDS; turn++) {
        int side = turn % 2;
        double start = nanoseconds();
        sums[side] = pass(libraries[side], job, job->compiles_for_each_line ? NULL : &regexes[side]);
        double each = (nanoseconds() - start) / line_count;
        if (each < best[side]) best[side] = each;
    }
    if (sums[0] != sums[1]) give_up("the answers differ");
    printf("%-28s %-10s %9.0f %9.0f %7.1f\n", job->pattern,
           job->compiles_for_each_line ? "each line" : "once", best[0], best[1], best[0] / best[1]);
    for (int side = 0; side < 2; side++) libraries[side].free(&regexes[side]);
}

int main(int count, char **arguments) {
    FILE *file = count == 3 ? fopen(arguments[2], "r") : NULL;
    if (!file) give_up("usage: race DROP-IN FILE");
    for (size_t room = 0; line_count < MOST_LINES && getline(&lines[line_count], &room, file) > 0;
         room = 0)
        line_count++;
    setlocale(LC_ALL, "C.UTF-8");
    const struct library libraries[2] = {load("libc.so"), load(arguments[1])};
    printf("%-28s %-10s %9s %9s %7s\n", "ns per line", "compiled", "musl", "dialex", "ratio");
    for (size_t i = 0; i < sizeof jobs / sizeof *jobs; i++) race(libraries, &jobs[i]);
}
