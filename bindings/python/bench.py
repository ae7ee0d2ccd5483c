"""Times dialex beside `re` on the workloads of a harvest: a workloads.tsv, and texts in text/.

Both get `str`. A workload counts only if both give the same answers.
"""

from __future__ import annotations

import argparse
import csv
import math
import re
import statistics
import string
import time
import warnings
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import dialex

# `re` has no POSIX classes. These are their ASCII members, as they are written inside a list.
CLASSES = {
    "alnum": "0-9A-Za-z",
    "alpha": "A-Za-z",
    "blank": r" \t",
    "cntrl": r"\x00-\x1f\x7f",
    "digit": "0-9",
    "graph": "!-~",
    "lower": "a-z",
    "print": " -~",
    "punct": re.escape(string.punctuation),
    "space": r" \t-\r",
    "upper": "A-Z",
    "xdigit": "0-9A-Fa-f",
}
ONCE_LINES = 100


@dataclass
class Engine:
    """One module with its spelling of a pattern."""

    compile: Callable[[], Any]
    purge: Callable[[], None]

    def compile_anew(self) -> Any:
        self.purge()
        return self.compile()


def engines(row: dict[str, str]) -> tuple[Engine, Engine]:
    ignore_case = re.IGNORECASE if "i" in row["flags"] else 0
    by_line = "n" in row["flags"]
    syntax = "posix-extended" if "E" in row["flags"] else "posix-basic"
    our_flags = int(ignore_case | (dialex.NEWLINE if by_line else 0))
    their_flags = int(ignore_case | (re.MULTILINE if by_line else re.DOTALL))
    perl = re.sub(r"\[:(\w+):\]", lambda name: CLASSES[name[1]], row["perl"] or row["pattern"])
    if by_line:
        perl = re.sub(r"(\\.)|\[\^", lambda token: token[1] or r"[^\n", perl)
    return (
        Engine(lambda: dialex.compile(row["pattern"], our_flags, syntax=syntax), dialex.purge),
        Engine(lambda: re.compile(perl, their_flags), re.purge),
    )


def one_pass(mode: str, engine: Engine, text: str) -> Callable[[], object]:
    """The work of a mode, as a function that returns its answers."""
    lines, regex = text.removesuffix("\n").split("\n"), engine.compile()

    def groups(search: Callable[[str], Any], lines: list[str]) -> object:
        return [(found[0], found.groups()) for line in lines if (found := search(line))]

    passes: dict[str, Callable[[], object]] = {
        "filter": lambda: [line for line in lines if regex.search(line)],
        "groups": lambda: groups(regex.search, lines),
        "all": lambda: [found.span() for found in regex.finditer(text)],
        "life": lambda: groups(engine.compile_anew().search, lines),
        "once": lambda: groups(lambda line: engine.compile_anew().search(line), lines[:ONCE_LINES]),
    }
    return passes[mode]


def best_time(work: Callable[[], object], seconds: float) -> float:
    best, deadline = math.inf, time.perf_counter() + seconds
    while True:
        start = time.perf_counter()
        work()
        end = time.perf_counter()
        best = min(best, end - start)
        if end >= deadline:
            return best


def speedup(row: dict[str, str], text: str, seconds: float) -> float | str:
    """How many times as fast as `re` dialex is, or why the two cannot be compared."""
    if row["perl"] == "-":
        return "no spelling for re"
    try:
        ours, theirs = (one_pass(row["mode"], engine, text) for engine in engines(row))
    except dialex.PatternError as error:
        return f"it is not valid: {error}"
    except re.error as error:
        return f"re refuses it: {error}"
    if ours() != theirs():
        return "the answers differ"
    return best_time(theirs, seconds) / best_time(ours, seconds)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("harvest", type=Path)
    parser.add_argument("--seconds", type=float, default=0.05, help="for each workload and module")
    arguments = parser.parse_args()
    # `re` warns of `[[` and `||` inside lists.
    warnings.simplefilter("ignore", FutureWarning)

    by_mode: defaultdict[str, list[float]] = defaultdict(list)
    with (arguments.harvest / "workloads.tsv").open(encoding="utf-8") as table:
        for row in csv.DictReader(table, delimiter="\t", quoting=csv.QUOTE_NONE):
            text = (arguments.harvest / "text" / row["text"]).read_text("utf-8", "replace")
            result = speedup(row, text, arguments.seconds)
            if isinstance(result, str):
                print(f"{row['name']:24} left out: {result}")
            else:
                print(f"{row['name']:24} {result:8.2f}")
                by_mode[row["mode"]].append(result)

    print("\nSpeed over re's\nmode     workloads  ahead  geometric mean   lowest")
    for mode, ratios in by_mode.items():
        ahead, mean = sum(ratio > 1 for ratio in ratios), statistics.geometric_mean(ratios)
        print(f"{mode:8} {len(ratios):9} {ahead:6} {mean:15.2f} {min(ratios):8.2f}")


if __name__ == "__main__":
    main()
