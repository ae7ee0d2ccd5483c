/* Partial searches, streams, pieces and cancelling. */

#include "check.h"

#include <pthread.h>
#include <signal.h>
#include <sys/time.h>

static void partial_searches(void) {
    regex_t regex = posix_compiled("\\<([0-9]+)x", REG_EXTENDED);
    size_t spans[4];
    CHECK_EQ(dialex_find(&regex, "a 12", 4, 0, REG_PARTIAL, spans, 2, NULL), REG_MORE);
    CHECK(spans[0] == 2 && spans[1] == 4 && spans[2] == DIALEX_UNSET);
    CHECK_EQ(dialex_context_length(&regex, "a 12", 4, 2), 1);
    CHECK_EQ(dialex_find(&regex, " 123x", 5, 1, REG_PARTIAL, spans, 2, NULL), 0);
    CHECK(spans[0] == 1 && spans[1] == 5 && spans[3] == 4);
    CHECK_EQ(dialex_find(&regex, NULL, 0, 0, REG_PARTIAL, NULL, 0, NULL), REG_MORE);
    CHECK_EQ(dialex_context_length(NULL, "a", 1, 0), DIALEX_UNSET);

    /* No other call takes the flag. */
    size_t cursor = 0;
    CHECK_EQ(regexec(&regex, "1x", 0, NULL, REG_PARTIAL), REG_BADPAT);
    CHECK_EQ(dialex_find_backward(&regex, "1x", 2, 2, REG_PARTIAL, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find_next(&regex, "1x", 2, &cursor, REG_PARTIAL, NULL, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_find(&regex, "1x", 2, 0, REG_PARTIAL | REG_STARTEND, NULL, 0, NULL),
             REG_BADPAT);
    regfree(&regex);

    regex = posix_compiled("^a", 0);
    dialex_error_t *error;
    CHECK_EQ(dialex_find(&regex, "b", 1, 0, REG_PARTIAL, spans, 1, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_find(&regex, "a", 1, 0, REG_PARTIAL | REG_NOTBOL, spans, 1, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_find(&regex, "", 0, 0, REG_PARTIAL, spans, 1, &error), REG_MORE);
    CHECK(!error);
    regfree(&regex);
}

/* Each chunk is freed as soon as the stream allows, so that Valgrind sees any later use. */
static void a_stream_finds_what_one_buffer_has(const char *pattern, const char *text, int longest) {
    describe("%s in chunks of up to %d", pattern, longest);
    regex_t regex = posix_compiled(pattern, REG_EXTENDED | REG_ENHANCED | REG_NEWLINE);
    dialex_stream_t *stream = dialex_stream_new(&regex, 0, 0, NULL);
    size_t length = strlen(text), fed = 0, cursor = 0, expected[6];
    uint64_t spans[6];
    char *chunk = NULL;
    int code;
    while ((code = dialex_stream_next(stream, spans, 3, NULL, NULL)) != REG_NOMATCH) {
        if (code == REG_MORE) {
            size_t size = (size_t)random_below(longest + 1);
            if (size > length - fed) size = length - fed;
            free(chunk);
            chunk = memcpy(malloc(size + !size), text + fed, size);
            fed += size;
            CHECK_EQ(dialex_stream_feed(stream, chunk, size, fed == length, NULL), 0);
            continue;
        }
        CHECK_EQ(code, 0);
        CHECK_EQ(dialex_find_next(&regex, text, length, &cursor, 0, expected, 3, NULL), 0);
        for (int slot = 0; slot < 6; slot++)
            CHECK(spans[slot] ==
                  (expected[slot] == DIALEX_UNSET ? DIALEX_STREAM_UNSET : expected[slot]));
        const char *found = dialex_stream_text(stream, spans[0], spans[1]);
        CHECK(found && memcmp(found, text + spans[0], expected[1] - expected[0]) == 0);
        CHECK(!dialex_stream_text(stream, spans[4], spans[5]));
    }
    CHECK_EQ(dialex_find_next(&regex, text, length, &cursor, 0, NULL, 0, NULL), REG_NOMATCH);
    CHECK_EQ(dialex_stream_next(stream, spans, 3, NULL, NULL), REG_NOMATCH);
    dialex_stream_free(stream);
    free(chunk);
    regfree(&regex);
}

static void check_error(int code, dialex_error_t **error, int expected, const char *message) {
    CHECK_EQ(code, expected);
    CHECK_EQ(dialex_error_code(*error), expected);
    CHECK_TEXT(dialex_error_message(*error), message);
    dialex_error_free(*error);
}

static void misused_streams(void) {
    describe("misused streams");
    regex_t regex = posix_compiled("a+", REG_EXTENDED);
    dialex_error_t *error;
    CHECK(!dialex_stream_new(NULL, 0, 0, NULL));
    CHECK(!dialex_stream_new(&regex, REG_PARTIAL, 0, NULL));
    CHECK_EQ(dialex_stream_feed(NULL, "", 0, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_stream_next(NULL, NULL, 0, NULL, NULL), REG_BADPAT);
    CHECK(!dialex_stream_text(NULL, 0, 0));
    dialex_stream_free(NULL);

    dialex_stream_t *stream = dialex_stream_new(&regex, 0, 3, NULL);
    CHECK_EQ(dialex_stream_feed(stream, NULL, 1, 0, NULL), REG_BADPAT);
    CHECK_EQ(dialex_stream_feed(stream, "baaaa", 5, 0, NULL), 0);
    check_error(dialex_stream_feed(stream, "a", 1, 0, &error), &error, REG_BADPAT,
                "the stream still has a chunk to search");
    for (int round = 0; round < 2; round++)
        check_error(dialex_stream_next(stream, NULL, 0, NULL, &error), &error, REG_ESPACE,
                    "a match could need more text than the stream's limit");
    CHECK(!dialex_stream_text(stream, 0, 1));
    dialex_stream_free(stream);

    stream = dialex_stream_new(&regex, 0, 0, NULL);
    CHECK_EQ(dialex_stream_feed(stream, NULL, 0, 1, NULL), 0);
    check_error(dialex_stream_feed(stream, "a", 1, 0, &error), &error, REG_BADPAT,
                "the stream has ended");
    dialex_stream_free(stream);
    regfree(&regex);
}

/* A piece lasts only until the next call. */
struct rope {
    const char *text;
    size_t length, piece_length;
    char *piece;
    bool starts_at_offset;
};

static int read_rope(void *context, size_t *offset, const char **piece, size_t *length) {
    struct rope *rope = context;
    CHECK(*offset < rope->length);
    if (!rope->starts_at_offset) *offset -= *offset % rope->piece_length;
    size_t left = rope->length - *offset;
    *length = left < rope->piece_length ? left : rope->piece_length;
    free(rope->piece);
    *piece = rope->piece = memcpy(malloc(*length), rope->text + *offset, *length);
    return 0;
}

static void pieces_give_what_one_buffer_does(const char *pattern, const char *text, int longest) {
    describe("%s in pieces of %d", pattern, longest);
    regex_t regex = posix_compiled(pattern, REG_EXTENDED | REG_ENHANCED | REG_NEWLINE);
    size_t length = strlen(text), found[4] = {0}, expected[4] = {0};
    struct rope rope = {text, length, (size_t)longest, NULL, false};
    for (int round = 0; round < 6; round++) {
        size_t start = (size_t)random_below((int)length + 2);
        rope.starts_at_offset = round % 2;
        CHECK_EQ(
            dialex_find_pieces(&regex, read_rope, &rope, length, start, 0, found, 2, NULL, NULL),
            dialex_find(&regex, text, length, start, 0, expected, 2, NULL));
        CHECK(memcmp(found, expected, sizeof found) == 0);
        CHECK_EQ(dialex_find_pieces_backward(&regex, read_rope, &rope, length, start, 0, found, 2,
                                             NULL, NULL),
                 dialex_find_backward(&regex, text, length, start, 0, expected, 2, NULL));
        CHECK(memcmp(found, expected, sizeof found) == 0);
    }
    free(rope.piece);
    regfree(&regex);
}

/* It stores no piece, and returns what its context holds. */
static int read_nothing(void *context, size_t *offset, const char **piece, size_t *length) {
    (void)offset, (void)piece, (void)length;
    return *(int *)context;
}

static void bad_readers(void) {
    describe("bad readers");
    regex_t regex = posix_compiled("a*", 0);
    dialex_error_t *error;
    int failure = -1, success = 0;
    check_error(dialex_find_pieces(&regex, NULL, NULL, 1, 0, 0, NULL, 0, NULL, &error), &error,
                REG_BADPAT, "a required argument is null");
    check_error(dialex_find_pieces(&regex, read_nothing, &failure, 1, 0, 0, NULL, 0, NULL, &error),
                &error, REG_EREAD, "a piece of the text could not be read");
    check_error(dialex_find_pieces(&regex, read_nothing, &success, 1, 0, 0, NULL, 0, NULL, &error),
                &error, REG_EREAD, "a piece of the text does not hold the offset asked for");
    CHECK_EQ(dialex_find_pieces(&regex, read_nothing, &failure, 0, 0, 0, NULL, 0, NULL, NULL), 0);
    CHECK_EQ(
        dialex_find_pieces(&regex, read_nothing, &success, SIZE_MAX, 0, 0, NULL, 0, NULL, NULL),
        REG_BADPAT);
    regfree(&regex);
}

static dialex_cancel_t *cancel;

#ifdef SIGALRM
static void on_signal(int number) {
    (void)number;
    dialex_cancel_request(cancel);
}
#endif

static void *in_thread(void *unused) {
    dialex_cancel_request(cancel);
    return unused;
}

/* A text without end, as far as a test can wait. */
static int read_forever(void *context, size_t *offset, const char **piece, size_t *length) {
    (void)offset;
    *piece = context, *length = strlen(context);
    return 0;
}

static void cancelling(void) {
    describe("cancelling");
    regex_t regex = posix_compiled("b", 0);
    dialex_error_t *error;
    char *filler = repeated("", "a", 4000, "");
    size_t endless = SIZE_MAX / 2, span[2];
    cancel = dialex_cancel_new();

    pthread_t thread;
    CHECK_EQ(pthread_create(&thread, NULL, in_thread, NULL), 0);
    int code;
    do
        code = dialex_find_pieces(&regex, read_forever, filler, endless, 0, 0, NULL, 0, cancel,
                                  &error);
    while (code == REG_NOMATCH);
    check_error(code, &error, REG_CANCELLED, "the search was cancelled");
    pthread_join(thread, NULL);

    /* The flag stays set, for every kind of search. */
    const char *patterns[] = {"b"};
    dialex_set_t *set = dialex_set_compile(patterns, NULL, 1, RE_SYNTAX_EGREP, NULL, NULL);
    dialex_stream_t *stream = dialex_stream_new(&regex, 0, 0, NULL);
    dialex_stream_feed(stream, "ab", 2, 1, NULL);
    for (int round = 0; round < 2; round++) {
        int expected = round ? 0 : REG_CANCELLED;
        CHECK_EQ(dialex_find_cancellable(&regex, "ab", 2, 0, 0, span, 1, cancel, NULL), expected);
        CHECK_EQ(dialex_find_cancellable(&regex, "ab", 2, 0, REG_PARTIAL, span, 1, cancel, NULL),
                 expected);
        CHECK_EQ(dialex_find_backward_cancellable(&regex, "ab", 2, 2, 0, span, 1, cancel, NULL),
                 expected);
        CHECK_EQ(dialex_set_find_cancellable(set, "ab", 2, 0, NULL, 0, NULL, cancel, NULL),
                 expected);
        CHECK_EQ(dialex_stream_next(stream, NULL, 0, cancel, NULL), expected);
        dialex_cancel_reset(cancel);
    }
    CHECK_EQ(dialex_find_cancellable(&regex, "ab", 2, 0, 0, span, 1, NULL, NULL), 0);
    dialex_stream_free(stream);
    dialex_set_free(set);

#ifdef SIGALRM
    signal(SIGALRM, on_signal);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {.tv_usec = 2000}}, NULL);
    do
        code =
            dialex_find_pieces(&regex, read_forever, filler, endless, 0, 0, NULL, 0, cancel, NULL);
    while (code == REG_NOMATCH);
    CHECK_EQ(code, REG_CANCELLED);
#endif

    dialex_cancel_free(cancel);
    dialex_cancel_request(NULL), dialex_cancel_reset(NULL), dialex_cancel_free(NULL);
    free(filler);
    regfree(&regex);
}

static void messages(void) {
    char text[64];
    regerror(REG_MORE, NULL, text, sizeof text);
    CHECK_TEXT(text, "More text is needed");
    regerror(REG_CANCELLED, NULL, text, sizeof text);
    CHECK_TEXT(text, "Search cancelled");
    regerror(REG_EREAD, NULL, text, sizeof text);
    CHECK_TEXT(text, "Cannot read the text");
}

int main(void) {
    static const char *const patterns[] = {"(\\w+)=", "\"([^\"]*)\"",       "^|é*",
                                           "<(.*?)>", "(?<==)(\\d)(?!\\d)", "(\\w)\\1"};
    static const int lengths[] = {1, 7, 2000};
    use_locale("C.UTF-8");
    partial_searches();
    char *text = repeated("", "größe=42 \"é\n\" <a><b> zoo=7\n", (size_t)scaled(200), "é");
    EACH(pattern, patterns)
        EACH(length, lengths) {
            a_stream_finds_what_one_buffer_has(*pattern, text, *length);
            pieces_give_what_one_buffer_does(*pattern, text, *length);
        }
    free(text);
    misused_streams();
    bad_readers();
    cancelling();
    messages();
}
