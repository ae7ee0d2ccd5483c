"""The classes written in Python, which both the package and its compiled part use."""

from __future__ import annotations

import enum
from typing import ClassVar, NamedTuple


class Flag(enum.IntFlag):
    """Options of a pattern. Those that `re` has too have its values."""

    NOFLAG = 0
    IGNORECASE = 2
    MULTILINE = 8
    DOTALL = 16
    UNICODE = 32
    VERBOSE = 64
    ASCII = 256
    NEWLINE = 1 << 16
    COMPAT = 1 << 17
    PATTERN_LIST = 1 << 18
    STRICT_CLASSES = 1 << 19
    MINIMAL = 1 << 20
    ENHANCED = 1 << 21
    LITERAL = 1 << 22
    CRLF = 1 << 23

    def __repr__(self) -> str:
        names = [f"dialex.{flag.name}" for flag in Flag if flag & self]
        return "|".join(names) or "dialex.NOFLAG"


class _Remark(Exception):
    """A message about the index `pos` of a pattern. In a `PatternSet`, `index` tells which."""

    _layout: ClassVar[str]

    def __init__(
        self,
        msg: str,
        pattern: str | bytes | None = None,
        pos: int | None = None,
        index: int | None = None,
    ) -> None:
        super().__init__(msg if pos is None else self._layout.format(msg=msg, pos=pos))
        self.msg = msg
        self.pattern = pattern
        self.pos = pos
        self.index = index


class PatternError(_Remark):
    """A bad pattern or template, with the index `pos` of the fault, or a search beyond a limit."""

    _layout = "{msg} at position {pos}"


class PatternWarning(_Remark, UserWarning):
    """A pattern that compiles, but at the index `pos` is surely not read as it was meant."""

    # The message ends in a spelling to copy.
    _layout = "at position {pos}: {msg}"


class Tolerance(NamedTuple):
    """What an approximate search may change, and at what cost. A limit of `None` is none.

    An insertion is an extra character in the text, a deletion a missing one, and a substitution a
    wrong one.
    """

    max_edits: int | None = None
    max_cost: int | None = None
    max_insertions: int | None = None
    max_deletions: int | None = None
    max_substitutions: int | None = None
    insertion_cost: int = 1
    deletion_cost: int = 1
    substitution_cost: int = 1


class Edits(NamedTuple):
    """How an approximate match differs from the pattern."""

    cost: int
    insertions: int
    deletions: int
    substitutions: int


# Tracebacks, reprs and pickles name a class by where users import it from.
for _public in Flag, PatternError, PatternWarning, Tolerance, Edits:
    _public.__module__ = "dialex"
