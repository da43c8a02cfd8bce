"""Tells a paste that the terminal did not mark from keys that only arrived together.

Speed proves nothing, because a slow link bunches typed keys. A burst is a paste only if its
text has a shape that nobody would type on this screen.
"""

import re
from collections import Counter

from datafiles.tables.words import numbers
from screens.widgets.base import Screen
from screens.widgets.grid import GridScreen
from screens.widgets.menu import Menu

_MOST_TYPED = 2000
"""Characters: minutes of typing."""
_FEW_LINES = 3
_WORD = re.compile(r"[^\W\d]{3}")
_TWO_CELLS = re.compile(r"[^\t]\t+[^\t]")
_CORRECT, _CONTINUE = "12"


def _lines(text: str) -> list[str]:
    return [line for line in text.split("\n") if line.strip()]


def _are_figures(lines: list[str]) -> bool:
    return all(numbers.parse(line, ".") is not None or numbers.parse(line, ",") for line in lines)


def _has_rows(text: str) -> bool:
    """Lines of as many cells each. Only where there are words may a title or a note differ."""
    lines = _lines(text)
    if len(tabbed := [line for line in lines if _TWO_CELLS.search(line)]) > 1:
        widths = Counter(line.count("\t") for line in lines if "\t" in line)
        alike = max(widths.values())
        has_words = bool(_WORD.search(tabbed[0]))
        # The last line may be cut short.
        whole = len(lines) - (not text.endswith("\n"))
        return alike > 1 and (alike >= whole or (has_words and 2 * alike > len(lines)))
    rows = [line for line in lines if line.count(";") > 0 or line.count(",") > 1]
    return len(rows) > _FEW_LINES and 2 * len(rows) > len(lines)


def _needs_reading(grid: GridScreen, lines: list[str]) -> bool:
    """A column under its heading, or one whose lines a cell does not take as they are."""
    if grid.confirming or not grid.editor.untouched or len(lines) < _FEW_LINES:
        return False
    kind = grid.current.kind
    first, second = (kind.complaint(kind.read(line)) for line in lines[:2])
    return bool(first and (second or _WORD.match(lines[0])))


def is_table(text: str, screen: Screen, *, in_dialog: bool) -> bool:
    lines = _lines(text)
    if isinstance(screen, GridScreen) and not screen.editor.untouched and len(lines) < _FEW_LINES:
        return False  # it goes on with a cell that was being typed
    if (len(text) > _MOST_TYPED and len(lines) > 1) or _has_rows(text):
        return True
    if isinstance(screen, GridScreen):
        return _needs_reading(screen, lines) or (
            screen.confirming and len(lines) > 1 and text[0] not in (_CORRECT, _CONTINUE, "\n")
        )
    if len(lines) <= _FEW_LINES:
        return False
    if isinstance(screen, Menu) and text[0].isalpha():
        return all(option.key != text[0].lower() for option in screen.options)
    return not in_dialog and _are_figures(lines)


def continues_column(rest: str, grid: GridScreen, cells_before: int) -> bool:
    """Whether what follows the Enter that brought up «1 corregir, 2 continuar» is more cells.

    That happens when a column is pasted over a full one, or in a grid that may end at any row.
    """
    if not (lines := _lines(rest)) or rest[0] == "\n":
        return False
    if rest[0] not in (_CORRECT, _CONTINUE):
        return True
    if not _are_figures(lines):
        return False
    if not grid.goes_on_below:
        # Nobody retypes a cell unseen right after a whole column; this is a row too many.
        return rest[0] == _CORRECT and len(lines[0]) > 1 and cells_before > _FEW_LINES
    return len(lines[0]) > 2 or len(lines) >= _FEW_LINES
