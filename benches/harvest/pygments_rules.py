"""The rules of Pygments' lexers that have look-around."""
import importlib, re, sys
from collections.abc import Iterator

LOOK_AROUND = re.compile(r"\(\?<?[=!]")


def lexers(folder: str) -> Iterator[type]:
    sys.path.insert(0, folder)
    from pygments.lexer import RegexLexer
    from pygments.lexers import LEXERS
    every = (getattr(importlib.import_module(module), name) for name, (module, *_) in sorted(LEXERS.items()))
    return (lexer for lexer in every if issubclass(lexer, RegexLexer) and lexer.aliases)


def rules(lexer: type) -> Iterator[str]:
    """Each has its lexer's flags in front, and fits on a line."""
    if lexer.flags & re.X:
        return
    on = "".join(letter for letter in "ims" if lexer.flags & re.RegexFlag[letter.upper()])
    flags = f"(?{on}{'' if 's' in on else '-s'})"
    for state in lexer.tokens.values():
        for rule in state:
            pattern = rule[0] if isinstance(rule, tuple) else ""
            pattern = pattern if isinstance(pattern, str) else pattern.get()
            if LOOK_AROUND.search(pattern) and pattern.isprintable():
                yield flags + pattern
