"""How to call the C library through an FFI, here ctypes. Run it for a demonstration.

Python programs are better served by the package in bindings/python.
"""

from __future__ import annotations

import ctypes
import weakref
from collections.abc import Iterator
from ctypes import POINTER, byref, c_char_p, c_int, c_size_t, c_ulong, c_void_p

NOMATCH = 1
UNSET = ALL = c_size_t(-1).value

lib = ctypes.CDLL("libdialex.so.0")
Bytes = (c_char_p, c_size_t)
Size, Place = POINTER(c_size_t), POINTER(c_void_p)
for name, result, *arguments in [
    ("dialect_lookup", c_int, c_char_p, POINTER(c_ulong)),
    ("options_new", c_void_p),
    ("options_set_locale", c_int, c_void_p, c_char_p),
    ("options_free", None, c_void_p),
    ("compile", c_void_p, *Bytes, c_ulong, c_void_p, Place),
    ("free", None, c_void_p),
    ("group_count", c_size_t, c_void_p),
    ("find_next", c_int, c_void_p, *Bytes, Size, c_int, Size, c_size_t, Place),
    ("replace", c_int, c_void_p, *Bytes, *Bytes, c_size_t, c_int, Place, Size, Size, Place),
    ("string_free", None, c_void_p),
    ("error_offset", c_size_t, c_void_p),
    ("error_message", c_char_p, c_void_p),
    ("error_free", None, c_void_p),
]:
    function = getattr(lib, f"dialex_{name}")
    function.restype, function.argtypes = result, arguments


class Error(Exception):
    """A bad pattern or replacement, with the byte offset of the fault, or a failed search."""

    def __init__(self, message: str, offset: int | None = None) -> None:
        super().__init__(message)
        self.offset = offset


def _raise_if_set(error: c_void_p) -> None:
    if error:
        message, offset = lib.dialex_error_message(error), lib.dialex_error_offset(error)
        lib.dialex_error_free(error)
        raise Error(message.decode(), None if offset == UNSET else offset)


def _counted(text: str) -> tuple[bytes, int]:
    data = text.encode()
    return data, len(data)


class Regex:
    """A pattern in one of the dialects of `find -regextype`."""

    def __init__(self, pattern: str, dialect: str = "posix-extended") -> None:
        source, syntax, error = _counted(pattern), c_ulong(), c_void_p()
        if lib.dialex_dialect_lookup(dialect.encode(), byref(syntax)):
            raise Error(f"unknown dialect {dialect!r}")
        options = lib.dialex_options_new()
        try:
            # Strings cross as UTF-8, whatever the locale of the process is.
            if lib.dialex_options_set_locale(options, b"C.UTF-8"):
                raise MemoryError
            self._handle = lib.dialex_compile(*source, syntax, options, byref(error))
        finally:
            lib.dialex_options_free(options)
        _raise_if_set(error)
        weakref.finalize(self, lib.dialex_free, self._handle)
        self._arguments = pattern, dialect

    def __reduce__(self) -> tuple[type[Regex], tuple[str, str]]:
        """Makes copies and pickles compile anew: the handle is freed with this object."""
        return type(self), self._arguments

    def find_all(self, text: str) -> Iterator[list[str | None]]:
        """Yields each match followed by its groups; None for a group that took no part."""
        data, length = _counted(text)
        count = lib.dialex_group_count(self._handle) + 1
        spans, cursor, error = (c_size_t * (2 * count))(), c_size_t(0), c_void_p()
        while lib.dialex_find_next(
            self._handle, data, length, byref(cursor), 0, spans, count, byref(error)
        ) != NOMATCH:
            _raise_if_set(error)
            pairs = zip(spans[::2], spans[1::2], strict=True)
            yield [None if start == UNSET else data[start:end].decode() for start, end in pairs]

    def replace(self, text: str, template: str) -> str:
        r"""Replaces every match. In the template, & is the match and \1 to \9 are its groups."""
        result, length, error = c_void_p(), c_size_t(), c_void_p()
        lib.dialex_replace(
            self._handle, *_counted(text), *_counted(template), ALL, 0,
            byref(result), byref(length), None, byref(error),
        )
        _raise_if_set(error)
        replaced = ctypes.string_at(result, length.value)
        lib.dialex_string_free(result)
        return replaced.decode()


def main() -> None:
    setting = Regex(r"\(\w\+\)=\([0-9]\+\)\?", "sed")
    for match, key, value in setting.find_all("größe=42 tiefe="):
        print(f"{match} sets {key} to {value or 'nothing'}")
    print(setting.replace("größe=42 tiefe=7", r"\2:\1"))
    try:
        Regex("ab{2,1}", "egrep")
    except Error as error:
        print(f"error at byte {error.offset}: {error}")


if __name__ == "__main__":
    main()
