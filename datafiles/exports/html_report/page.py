"""Headings, paragraphs and tables as HTML, with Spanish numbers. All text is escaped here."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from html import escape
from numbers import Real
from typing import Any, NamedTuple

from datafiles.exports import listing
from routines.core.language import _
from routines.core.report import Column, Table
from routines.core.text import printable

_WIDTH = 106
"""How many digits fit across the printed page."""
_PADDING = 2
_LONGEST_UNBROKEN = 30
_MOST_ROWS_UNSPLIT = 28
_FEW_COLUMNS = 4
_DECIMAL = re.compile(r"\d+\.\d+")
# Quotations, a file's settings, menu options and file names keep their points.
_IN_PROSE = re.compile(
    r"«[^»]*»|\b[a-z]\w{3,}(?: = |=)[-\d.]+|opción \d\.\d|(?<![\w.])(\d+\.\d+)(?!\.?\w)"
)


def number(value: Any, decimals: int | None = 0, blank: str = "---", *, ungrouped: int = 4) -> str:
    """A decimal comma and, from five digits, a space between thousands: 12 345,6."""
    text = listing.number_text(value, decimals, blank)
    whole, point, fraction = text.partition(".")
    if isinstance(value, str) or not whole.lstrip("-").isdigit():
        return text
    if len(whole.lstrip("-")) > ungrouped:
        whole = f"{int(whole):_}".replace("_", "\N{NO-BREAK SPACE}")
    return f"{whole},{fraction}" if point else whole


def safe(text: str) -> str:
    return escape(printable(text))


def sentence(text: str) -> str:
    """With a capital, unless it starts with a symbol or a key: q(x) is not Q(x)."""
    return text[0].upper() + text[1:] if re.match(r"[^\W\d_]{2,} (?!=)", text) else text


class _Shown(NamedTuple):
    heading: list[str]
    cells: list[str]
    kind: str
    """The class of its cells; none for numbers."""

    @property
    def width(self) -> int:
        words = (word for line in self.heading for word in line.split())
        heading = max((len(word) + len(word) // 4 for word in words), default=0)
        return min(max([heading, *map(len, self.cells)]), _LONGEST_UNBROKEN) + _PADDING


def _panels(columns: Sequence[_Shown]) -> list[list[_Shown]]:
    """A wide table in as few parts as fit, evenly filled. Each repeats the first column."""
    first, *others = columns
    widths = [column.width for column in others]

    def within(room: int) -> list[list[_Shown]]:
        panels, used = [[first]], 0
        for column, width in zip(others, widths, strict=True):
            if used and used + width > room:
                panels.append([first])
                used = 0
            panels[-1].append(column)
            used += width
        return panels

    most = _WIDTH - first.width
    fewest = len(within(most))
    return next(p for room in range(most + 1) if len(p := within(room)) == fewest)


def _element(tag: str, content: str, kind: str = "") -> str:
    return f'<{tag} class="{kind}">{content}</{tag}>' if kind else f"<{tag}>{content}</{tag}>"


class Page:
    def __init__(self, names: Iterable[str]) -> None:
        """`names` are what the user wrote: a point in one of them is no decimal mark."""
        self.html: list[str] = []
        self._in_names = {found for name in names for found in _DECIMAL.findall(name)}
        self._tables = 0

    def prose(self, text: str) -> str:
        """The program's own words, with the same decimal mark as the tables."""

        def with_comma(found: re.Match[str]) -> str:
            is_number = found[1] and found[1] not in self._in_names
            return found[0].replace(".", ",") if is_number else found[0]

        return _IN_PROSE.sub(with_comma, text)

    def heading(self, level: int, text: str) -> None:
        self.html.append(_element(f"h{level}", safe(text)))

    def paragraph(self, text: str, kind: str = "", label: str = "") -> None:
        start = f"<b>{safe(label)}</b> " if label else ""
        self.html.append(_element("p", start + safe(text), kind))

    def notes(self, texts: Iterable[str], kind: str = "note") -> None:
        for text in filter(None, texts):
            self.paragraph(self.prose(text), kind)

    def bullets(self, items: Iterable[tuple[str, str]]) -> None:
        """Each has a label in bold, which may be empty, and a sentence of the program's."""
        lines = [
            _element("li", (f"<b>{safe(label)}</b> " if label else "") + safe(self.prose(text)))
            for label, text in items
        ]
        if lines:
            self.html.append(_element("ul", "\n".join(lines)))

    @contextmanager
    def on_one_page(self, rows: int = 0) -> Iterator[None]:
        """Unless it has so many rows that it would leave half a page empty."""
        self.html.append('<div class="whole">' if rows <= _MOST_ROWS_UNSPLIT else "<div>")
        yield
        self.html.append("</div>")

    def grid(
        self,
        headings: Sequence[Sequence[str]],
        rows: Iterable[Sequence[str]],
        kinds: Sequence[str],
        totals: Sequence[int] = (),
    ) -> None:
        """Each heading is a list of lines. A printer repeats them on every page."""
        is_wide = len(kinds) > _FEW_COLUMNS or "meaning" in kinds or "sum" in kinds
        self.html.append('<table class="wide">' if is_wide else "<table>")
        if headings:
            cells = (
                _element("th", "<br>".join(map(safe, lines)), kind and "text")
                for lines, kind in zip(headings, kinds, strict=True)
            )
            self.html.append(f"<thead><tr>{''.join(cells)}</tr></thead>")
        for position, row in enumerate(rows):
            cells = (_element("td", safe(text), k) for text, k in zip(row, kinds, strict=True))
            self.html.append(_element("tr", "".join(cells), "total" * (position in totals)))
        self.html.append("</table>")

    def table(self, table: Table) -> None:
        listed = [column for column in table.columns if column.heading is not None]
        columns = [self._shown(table, column, column is listed[0]) for column in listed]
        if not columns:
            with self.on_one_page():
                self.notes([table.title], "caption")
                self.notes(table.above, "lead")
                self._closing(table)
            return
        self._tables += 1
        rows, on_top = len(columns[0].cells), sum(summary.on_top for summary in table.summaries)
        totals = [*range(on_top), *range(on_top + len(listed[0].values), rows)]
        panels = _panels(columns)
        for panel in panels:
            with self.on_one_page(rows):
                if panel is panels[0]:
                    caption = _("Cuadro {0}. {1}").format(self._tables, self.prose(table.title))
                    self.paragraph(caption.rstrip(". "), "caption")
                    self.notes(table.above, "lead")
                else:
                    self.paragraph(_("Cuadro {} (continuación)").format(self._tables), "caption")
                headings, cells, kinds = zip(*panel, strict=True)
                self.grid(headings, zip(*cells, strict=True), kinds, totals)
                if panel is panels[-1]:
                    self._closing(table)

    def _closing(self, table: Table) -> None:
        figures = [
            (
                _indented(self.prose(label.rstrip(":= "))),
                listing.figure_text(value, decimals, self._written),
            )
            for _key, label, value, decimals in table.figures
            if label is not None
        ]
        if figures and all(len(label) < 10 and len(text) < 10 for label, text in figures):
            self.paragraph("; ".join(f"{label} = {text}" for label, text in figures), "note")
        elif figures:
            is_long = any(len(text) > _LONGEST_UNBROKEN for _label, text in figures)
            self.grid((), figures, ["long", "long" * is_long])
        self.notes(table.below)

    def _written(self, value: Any, decimals: int | None, blank: str, ungrouped: int = 4) -> str:
        if isinstance(value, str):
            return self.prose(value)
        return number(value, decimals, blank, ungrouped=ungrouped)

    def _shown(self, table: Table, column: Column, is_first: bool) -> _Shown:
        if column.labels:
            column = column._replace(labels=[text and self.prose(text) for text in column.labels])
        # Under a longer number, one of four digits takes the space too, so that they line up.
        is_large = any(
            isinstance(value, Real) and abs(float(value)) >= 1e4 for value in column.values
        )
        written = partial(self._written, ungrouped=3 if is_large else 4)
        cells = list(map(_indented, listing.column_cells(table, column, is_first, written)))
        is_wordy = any(isinstance(value, str) for value in column.values)
        kind = "text" * (is_first or (is_wordy and all(map(_has_letters, filter(None, cells)))))
        if max(map(len, cells), default=0) > _LONGEST_UNBROKEN:
            kind = "long"
        return _Shown(self.prose(str(column.heading)).split("\n"), cells, kind)


def _indented(text: str) -> str:
    """Spaces before a label set it under the one above, and HTML would drop them."""
    return "\N{NO-BREAK SPACE}" * (len(text) - len(text.lstrip())) + text.strip()


def _has_letters(text: str) -> bool:
    return any(map(str.isalpha, text))
