import io
import os
import random
import signal

import pytest

import dialex


def spans(matches):
    return [(match.span(), match.group(), match.groups()) for match in matches]


@pytest.mark.parametrize(
    "pattern",
    [rb"(\w+)=(\d*)", rb"a*", rb'"[^"]*"|(b)', rb"<(.*?)>", rb"(?<==)\d(?!\d)", rb"^a|b$"],
)
def test_random_cuts_change_nothing(pattern):
    rng, regex = random.Random(1), dialex.compile(pattern, dialex.ENHANCED | dialex.M)
    for _ in range(50):
        text = bytes(rng.choices(b'aab=12"<>\n ', k=rng.randint(0, 200)))
        stream, found, fed = regex.stream(), [], 0
        while fed < len(text):
            size = rng.randint(0, 9)
            found += stream.feed(text[fed : fed + size])
            fed += size
        assert spans(found + stream.finish()) == spans(regex.finditer(text))


def test_a_str_pattern_reads_utf8_and_counts_bytes():
    regex = dialex.compile(r"(?<key>\w+)=(\d)?", dialex.ENHANCED)
    file = io.BytesIO(b" " * (65536 - 3) + "größe= é=1".encode())
    first, second = regex.stream().read(file)
    assert (first.span(), first["key"], first.groups("-")) == (
        (65533, 65541),
        "größe",
        ("größe", "-"),
    )
    assert (first.span(2), second.start(2), second.end()) == ((-1, -1), 65545, 65546)
    assert second.group(0, 2) == ("é=1", "1")
    assert repr(second) == "<dialex.StreamMatch object; span=(65542, 65546), match='é=1'>"
    for group in 3, -1, "value":
        with pytest.raises(IndexError):
            second.group(group)


def test_a_pipe_gives_each_match_when_it_has_arrived():
    reader, writer = os.pipe()
    with open(reader, "rb") as file:
        matches = dialex.compile(b"[0-9]+").stream().read(file)
        os.write(writer, b"12 3")
        assert next(matches).group() == b"12"
        os.close(writer)
        assert [match.group() for match in matches] == [b"3"]


def test_matches_before_the_limit_are_not_lost():
    regex, text = dialex.compile(b"<[^>]*>"), b"<a> <" + b"b" * 20
    stream, matches = regex.stream(limit=10), regex.stream(limit=10).read(io.BytesIO(text))
    assert spans(stream.feed(text)) == spans([next(matches)]) == [((0, 3), b"<a>", ())]
    for call in stream.finish, matches.__next__:
        with pytest.raises(dialex.error, match="stream's limit"):
            call()


def test_misuse_is_named():
    regex = dialex.compile("a")
    with pytest.raises(TypeError, match="file of bytes, not of str"):
        next(regex.stream().read(io.StringIO("a")))
    stream = regex.stream()
    with pytest.raises(TypeError):
        stream.feed("a")
    assert stream.finish() == []
    with pytest.raises(ValueError, match="has ended"):
        stream.feed(b"a")


class Alarm(Exception):
    pass


COINS = bytes(random.Random(1).choices(b"ab", k=1 << 20)) * 32
SLOW = b"(a|b)*a(a|b){200}$"


@pytest.mark.parametrize(
    "search",
    [
        lambda: dialex.PatternSet([SLOW]).matches(COINS + b"-" + b"b" * 300),
        lambda: dialex.compile(SLOW).stream().feed(COINS + b"-" + b"b" * 300),
        lambda: next(dialex.compile(b"z").stream().read(open("/dev/zero", "rb"))),  # noqa: SIM115
    ],
)
def test_a_signal_ends_the_search(search):
    def ring(*_):
        raise Alarm

    previous = signal.signal(signal.SIGALRM, ring)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        with pytest.raises(Alarm):
            search()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, previous)
