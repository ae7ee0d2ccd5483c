"""POSIX regular expressions in every GNU dialect, with the interface of `re`.

A match is the leftmost one, and the longest of those unless it has minimal repeats.
`syntax` is "enhanced" for the syntax of `re`, or names one of `DIALECTS`.
"""

from __future__ import annotations

import functools
from collections.abc import Callable, Iterator
from typing import Any, AnyStr, Final

from . import _dialex
from ._dialex import Match, Pattern, PatternSet, Stream, StreamMatch
from ._types import Edits, Flag, PatternError, PatternWarning, Tolerance

__all__ = [
    "ASCII", "COMPAT", "CRLF", "DIALECTS", "DOTALL", "ENHANCED", "IGNORECASE", "LITERAL", "MINIMAL",
    "MULTILINE", "NEWLINE", "NOFLAG", "PATTERN_LIST", "STRICT_CLASSES", "UNICODE", "VERBOSE", "A",
    "Edits", "Flag", "I", "M", "Match", "Pattern", "PatternError", "PatternSet", "PatternWarning",
    "S", "Stream", "StreamMatch", "Tolerance", "U", "X", "compile", "error", "escape",
    "findall", "finditer", "fullmatch", "match", "purge", "search", "split", "sub", "subn",
]  # fmt: skip

__version__: Final = _dialex.VERSION
DIALECTS: Final = tuple(_dialex.dialects())
_DEFAULT: Final = "posix-extended"

NOFLAG: Final = Flag.NOFLAG
IGNORECASE: Final = Flag.IGNORECASE
MULTILINE: Final = Flag.MULTILINE
DOTALL: Final = Flag.DOTALL
UNICODE: Final = Flag.UNICODE
VERBOSE: Final = Flag.VERBOSE
ASCII: Final = Flag.ASCII
NEWLINE: Final = Flag.NEWLINE
COMPAT: Final = Flag.COMPAT
PATTERN_LIST: Final = Flag.PATTERN_LIST
STRICT_CLASSES: Final = Flag.STRICT_CLASSES
MINIMAL: Final = Flag.MINIMAL
ENHANCED: Final = Flag.ENHANCED
LITERAL: Final = Flag.LITERAL
CRLF: Final = Flag.CRLF
I: Final = IGNORECASE  # noqa: E741
M: Final = MULTILINE
S: Final = DOTALL
U: Final = UNICODE
X: Final = VERBOSE
A: Final = ASCII

error = PatternError


@functools.lru_cache(maxsize=512, typed=True)
def _compile(pattern: Any, flags: int, syntax: str) -> Pattern[Any]:
    if not isinstance(pattern, Pattern):
        compiled = Pattern(pattern, flags, syntax)
        _dialex.warn(compiled, stacklevel=3)
        return compiled
    if flags or syntax not in (_DEFAULT, pattern.syntax):
        raise ValueError("a compiled pattern already has its flags and syntax")
    return pattern


def compile(
    pattern: AnyStr | Pattern[AnyStr], flags: int = 0, *, syntax: str = _DEFAULT
) -> Pattern[AnyStr]:
    """Compiles a pattern, or takes it from a cache of recent ones."""
    return _compile(pattern, flags, syntax)


def purge() -> None:
    """Empties the caches."""
    _compile.cache_clear()
    _dialex.forget_offsets()


def escape(pattern: AnyStr, *, syntax: str = _DEFAULT) -> AnyStr:
    """A pattern in the dialect `syntax` that matches exactly the given text."""
    if isinstance(pattern, bytes):
        return _dialex.escape(pattern.decode("latin-1"), syntax).encode("latin-1")
    return _dialex.escape(pattern, syntax)


def search(
    pattern: AnyStr | Pattern[AnyStr], string: AnyStr, flags: int = 0, *, syntax: str = _DEFAULT
) -> Match[AnyStr] | None:
    """The leftmost match, and the longest of those."""
    return _compile(pattern, flags, syntax).search(string)


def match(
    pattern: AnyStr | Pattern[AnyStr], string: AnyStr, flags: int = 0, *, syntax: str = _DEFAULT
) -> Match[AnyStr] | None:
    """The longest match at the start of `string`."""
    return _compile(pattern, flags, syntax).match(string)


def fullmatch(
    pattern: AnyStr | Pattern[AnyStr], string: AnyStr, flags: int = 0, *, syntax: str = _DEFAULT
) -> Match[AnyStr] | None:
    """The match of all of `string`."""
    return _compile(pattern, flags, syntax).fullmatch(string)


def finditer(
    pattern: AnyStr | Pattern[AnyStr], string: AnyStr, flags: int = 0, *, syntax: str = _DEFAULT
) -> Iterator[Match[AnyStr]]:
    """An iterator over all matches."""
    return _compile(pattern, flags, syntax).finditer(string)


def findall(
    pattern: AnyStr | Pattern[AnyStr], string: AnyStr, flags: int = 0, *, syntax: str = _DEFAULT
) -> list[Any]:
    """For each match its text, or that of its one group, or a tuple of its groups."""
    return _compile(pattern, flags, syntax).findall(string)


def split(
    pattern: AnyStr | Pattern[AnyStr],
    string: AnyStr,
    maxsplit: int = 0,
    flags: int = 0,
    *,
    syntax: str = _DEFAULT,
) -> list[AnyStr | Any]:
    """The parts of `string` between matches, with the groups of each match in its place."""
    return _compile(pattern, flags, syntax).split(string, maxsplit)


def sub(
    pattern: AnyStr | Pattern[AnyStr],
    repl: AnyStr | Callable[[Match[AnyStr]], AnyStr],
    string: AnyStr,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: str = _DEFAULT,
) -> AnyStr:
    """`string` with matches replaced by a template, or by what a function of the match returns."""
    compiled: Pattern[AnyStr] = _compile(pattern, flags, syntax)
    return compiled.sub(repl, string, count)


def subn(
    pattern: AnyStr | Pattern[AnyStr],
    repl: AnyStr | Callable[[Match[AnyStr]], AnyStr],
    string: AnyStr,
    count: int = 0,
    flags: int = 0,
    *,
    syntax: str = _DEFAULT,
) -> tuple[AnyStr, int]:
    """What `sub` returns, and the number of replacements."""
    return _compile(pattern, flags, syntax).subn(repl, string, count)
