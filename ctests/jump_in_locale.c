/* A signal handler that interrupts decoding sees the thread's own locale, and may leave by longjmp. */

#include "check.h"

#include <dlfcn.h>
#include <setjmp.h>
#include <signal.h>
#include <wchar.h>

static sigjmp_buf escape;
static volatile bool is_armed;

/* Stands in for libc's, so that the signal comes at the worst moment. */
size_t mbrtowc(wchar_t *wide, const char *bytes, size_t length, mbstate_t *state) {
    if (is_armed) {
        is_armed = false;
        raise(SIGALRM);
    }
    return ((__typeof__(mbrtowc) *)dlsym(RTLD_NEXT, "mbrtowc"))(wide, bytes, length, state);
}

static void leave(int signal) {
    CHECK(uselocale(NULL) == LC_GLOBAL_LOCALE);
    siglongjmp(escape, signal);
}

static void interrupt(const regex_t *regex, const char *subject) {
    /* The jump restores no mask, so one that the library left behind would show. */
    if (!sigsetjmp(escape, false)) {
        is_armed = true;
        executed(regex, subject, 1, 0);
        CHECK(!"the search decoded nothing");
    }
    sigset_t blocked;
    sigprocmask(SIG_BLOCK, NULL, &blocked);
    CHECK(!sigismember(&blocked, SIGINT));
    CHECK(uselocale(NULL) == LC_GLOBAL_LOCALE);
}

int main(void) {
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = leave, .sa_flags = SA_NODEFER}, NULL);
    /* Each has characters that were never decoded before, of two bytes and of three. */
    const struct {
        const char *locale, *subject;
    } cases[] = {
        {"ja_JP.EUC-JP", "\xb0\xa1\x8f\xb0\xa1"},
        {"ja_JP.EUC-JP", "\x8f\xb1\xa2\xb0\xa2"},
        {"C", "\xb0\xa3\x8f\xb2\xa3"},
        {"C.UTF-8", "\x8f\xb3\xa4\xb0\xa4"},
    };
    use_locale("ja_JP.EUC-JP");
    regex_t regex = posix_compiled("^[[:alpha:]][[:alpha:]]$", REG_EXTENDED);
    EACH(next, cases) {
        use_locale(next->locale);
        interrupt(&regex, next->subject);
        CHECK_TEXT(executed(&regex, next->subject, 1, 0), "(0,5)");
    }
    regfree(&regex);
}
