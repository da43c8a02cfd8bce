"""Finds what separates the cells of a text table."""

import re
from collections import Counter
from itertools import takewhile

from datafiles.tables.formats.sheets import SPACES

_FIGURE = re.compile(r"[-+]?[.,]?\d(?:[\d.,\s]*\d)?(?:[eE][-+]?\d+)?%?")
_SPACED = re.compile(r"\d,\d+\s+\d|\S\s\s+\d+,\d|\d\s\s+[\d.]+\s*$")


def detect(sample: list[str]) -> str:
    """Only the lines with figures vote, so that titles and footnotes do not."""
    lines = [re.sub(r'"([^"]*)"', _stand_in, line) for line in sample]
    voters = (
        [line for line in lines if has_figures(line)]
        or [line for line in lines if re.search(r"\d", line)]
        or lines
    )
    if not voters:
        return SPACES
    # Where a cell holds one separator and another parts the cells, the header tells them apart.
    for separator in sorted(";\t|", key=lambda mark: -sum(mark in line for line in lines)):
        share = sum(separator in line.strip(" ") for line in voters) / len(voters)
        if share > 0.5 or (share == 0.5 and sum(separator in line for line in lines) > 1):
            return separator
    return "," if _commas_separate(lines, voters) else SPACES


def has_figures(line: str) -> bool:
    """Whether some cell would be a number, whatever the separator."""
    if any(_FIGURE.fullmatch(cell.strip(' "')) for cell in re.split(r"[;\t|]|,(?! )|\s\s", line)):
        return True
    words = line.replace('"', "").replace(", ", " ").split()
    figures = len(list(takewhile(_FIGURE.fullmatch, reversed(words))))
    if figures == 1 and len(words) > 2 and re.fullmatch(r"\D+ (19|20)\d\d\s*", line):
        return False  # a title that ends with its year
    return figures > 0 and len(words) <= 4 * figures + 2


def _stand_in(quoted: re.Match[str]) -> str:
    return '"0"' if _FIGURE.fullmatch(quoted[1]) else "x"


def _commas_separate(lines: list[str], voters: list[str]) -> bool:
    counts = Counter(line.count(",") for line in voters)
    usual = max(counts, key=lambda count: (counts[count], count))
    if not usual:
        return False
    # Spaces beside a comma only pad its cells.
    spaced = sum(bool(_SPACED.search(re.sub(r", +", ",", line))) for line in voters)
    if any(line.count(",") == usual for line in lines if not re.search(r"\d|, ", line)):
        return True
    # Commas that only ever stand between digits, in a single column or between spaces, are decimal.
    first = lines.index(voters[0])
    table = [*lines[max(first - 1, 0) : first], *voters]
    by_text = any(re.search(r"[^\d\s],|,\s*[^\d\s]|,\s+\d", line) for line in table)
    packed = usual > 1 and not any(" " in line.strip() for line in voters)
    return (by_text or packed) and spaced * 2 < len(voters)
