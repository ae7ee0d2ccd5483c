"""What the package does its own way, and how it fits into Python."""

import copy
import gc
import importlib.metadata
import pickle
import random
import re
import signal
import subprocess
import sys
import threading
import weakref
from pathlib import Path

import pytest

import dialex

CHECKOUT = Path(__file__).parents[3]
DESCRIPTION = "bindings/python/DESCRIPTION.md"


def test_the_wheel_is_abi3_and_has_the_version_of_the_library():
    assert "-abi3-" in importlib.metadata.distribution("dialex").read_text("WHEEL")
    assert f'\nversion = "{dialex.__version__}"\n' in (CHECKOUT / "Cargo.toml").read_text()


def test_the_wheel_has_the_licences_and_its_own_description():
    wheel = importlib.metadata.distribution("dialex")
    for name in "LICENSE-APACHE", "LICENSE-MIT":
        assert wheel.read_text(f"licenses/{name}") == (CHECKOUT / name).read_text()
    assert (CHECKOUT / DESCRIPTION).read_text() in wheel.read_text("METADATA")


@pytest.mark.parametrize(
    "page", ["README.md", "docs/python.md", "docs/tre.md", "docs/streams.md", DESCRIPTION]
)
def test_the_manuals_examples_print_what_it_shows(page, tmp_path):
    text = (CHECKOUT / page).read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```\n\n```text\n(.*?)```", text, re.DOTALL)
    assert len(examples) == text.count("```python") > 0
    for code, shown in examples:
        command, bare = [sys.executable, "-X", "utf8", "-c", code], {"LC_ALL": "C"}
        assert subprocess.check_output(command, cwd=tmp_path, env=bare).decode() == shown


def test_the_match_is_the_longest():
    assert dialex.search("in|input", "an input")[0] == "input"
    assert dialex.fullmatch("(a|ab)(c|bcd)(d*)", "abcd").groups() == ("ab", "c", "d")
    assert dialex.match("(a|ab)(c|bcd)(d*)", "abcd", dialex.COMPAT).groups() == ("a", "bcd", "")


@pytest.mark.parametrize(
    ("pattern", "flags", "text", "expected"),
    [
        ("^.*$", dialex.NOFLAG, "a\nb", ["a\nb"]),
        ("^[ab]$", dialex.MULTILINE, "a\nb", ["a", "b"]),
        ("^.[^x]*$", dialex.NEWLINE, "a\nb", ["a", "b"]),
        (".", dialex.NOFLAG, "\0", []),
        (".", dialex.NEWLINE | dialex.DOTALL, "\0\n", ["\0", "\n"]),
        ("é", dialex.IGNORECASE, "É", ["É"]),
        (b"\xe9|a", dialex.IGNORECASE, b"\xc9A", [b"A"]),
        ("a\nb", dialex.PATTERN_LIST, "ba", ["b", "a"]),
    ],
)
def test_flags(pattern, flags, text, expected):
    assert dialex.findall(pattern, text, flags) == expected


@pytest.mark.parametrize("syntax", dialex.DIALECTS)
def test_escaped_text_matches_itself(syntax):
    for text in "".join(map(chr, range(300))), bytes(range(256)):
        assert dialex.fullmatch(dialex.escape(text, syntax=syntax), text, syntax=syntax)


def test_an_error_has_the_index_of_the_fault():
    with pytest.raises(dialex.error, match="exceeds the maximum at position 2$") as caught:
        dialex.compile("éb{2,1}")
    for error in caught.value, pickle.loads(pickle.dumps(caught.value)):
        assert (error.pattern, error.pos, str(error)) == ("éb{2,1}", 2, str(caught.value))
    with pytest.raises(dialex.error, match="goes inside a list"):
        dialex.compile("[:upper:]", dialex.STRICT_CLASSES)


def test_a_limit_ends_an_iterator_after_the_matches_before_it():
    text = "p-pq\n" * 2 + "p" * 2000 + "-" + "p" * 2000 + "pq"
    matches = dialex.finditer(r"^((p|qr)*)(p*)(p*)-\4\3\1q$", text, dialex.MULTILINE)
    assert [next(matches).start(), next(matches).start()] == [0, 5]
    with pytest.raises(dialex.error, match="limit$"):
        next(matches)
    assert list(matches) == []


@pytest.mark.parametrize(
    ("error", "call"),
    [
        (ValueError, lambda: dialex.compile("a", syntax="perl")),
        (ValueError, lambda: dialex.compile("a", re.VERBOSE)),
        (ValueError, lambda: dialex.compile(dialex.compile("a"), dialex.I)),
        (TypeError, lambda: dialex.compile(1)),
        (TypeError, lambda: dialex.search("a", b"a")),
        (TypeError, lambda: dialex.search(b"a", "a")),
        (TypeError, lambda: dialex.search(b"a", bytearray(b"a"))),
        (TypeError, lambda: dialex.sub("a", lambda match: b"", "a")),
        (TypeError, lambda: dialex.Match()),
        (IndexError, lambda: dialex.search("(a)", "a")[2]),
        (IndexError, lambda: dialex.search("(a)", "a").span(-1)),
        (IndexError, lambda: dialex.search("(a)", "a").group("name")),
        (UnicodeEncodeError, lambda: dialex.search("a", "a\udcff")),
        (UnicodeEncodeError, lambda: dialex.compile("\ud800")),
        (ZeroDivisionError, lambda: dialex.sub("a", lambda match: 1 / 0, "a")),
    ],
)
def test_misuse_raises(error, call):
    with pytest.raises(error):
        call()


@pytest.mark.parametrize(
    "duplicate",
    [copy.copy, copy.deepcopy, lambda x: pickle.loads(pickle.dumps(x)), lambda x: eval(repr(x))],
)
def test_a_copy_outlives_its_original(duplicate):
    twin = duplicate(dialex.compile(r"é\+", dialex.I | dialex.M, syntax="sed"))
    dialex.purge()
    gc.collect()
    assert twin.findall("Éé") == ["Éé"]
    assert twin in {dialex.compile(r"é\+", dialex.I | dialex.M, syntax="sed")}
    assert twin != dialex.compile(r"é\+", syntax="sed")


@pytest.mark.parametrize(
    "holder",
    [
        lambda text: dialex.search("a", text),
        lambda text: dialex.finditer("a", text),
        lambda text: next(dialex.finditer("a", text)),
        lambda text: dialex.compile(text),
        lambda text: dialex.compile(text).search("a"),
        lambda text: dialex.PatternSet([text]),
    ],
)
def test_a_cycle_is_collected(holder):
    class Text(str):
        pass

    dialex.purge()
    text = Text("a")
    text.cycle = holder(text)
    alive = weakref.ref(text)
    del text
    dialex.purge()
    gc.collect()
    assert alive() is None


def test_purge_lets_go_of_a_searched_string():
    text = "é" * 1000 + str(1)
    references = sys.getrefcount(text)
    assert dialex.compile("1").search(text, 500).start() == 1000
    dialex.purge()
    assert sys.getrefcount(text) == references


@pytest.mark.parametrize("name", ["search", "match", "fullmatch", "findall", "split"])
def test_other_threads_run_during_a_long_search(name):
    search, text = getattr(dialex.compile("(a|bb?)*c"), name), "ab" * 500_000 + "c"
    gate, ran = threading.Lock(), []
    gate.acquire()
    other = threading.Thread(target=lambda: ran.append(gate.acquire()))
    interval = sys.getswitchinterval()
    # The other thread now gets the GIL only if this one gives it up.
    sys.setswitchinterval(1000)
    try:
        other.start()
        gate.release()
        assert any(search(text) and ran for _ in range(1000))
    finally:
        sys.setswitchinterval(interval)
        other.join()


def test_all_matches_are_found_in_linear_time():
    # If each search read to the end, this would take hours.
    count = 1 << 20
    assert dialex.subn("a|(ax)*b", "", "ax" * count) == ("x" * count, count)


@pytest.mark.parametrize("method", ["search", "fullmatch", "findall"])
def test_a_signal_ends_a_long_search(method):
    # Left alone, the search would take many minutes.
    pattern = dialex.compile("(a|b)*a(a|b){20000}[^ab]")
    text = "".join(random.Random(1).choices("ab", k=1 << 16)) * 256 + "c"

    def handler(*_):
        raise TimeoutError

    previous = signal.signal(signal.SIGALRM, handler)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.05)
        with pytest.raises(TimeoutError):
            getattr(pattern, method)(text)
    finally:
        signal.signal(signal.SIGALRM, previous)
    assert pattern.search("abc") is None
