"""A Report as the printer's plain-text listing. The viewer is built from the same parts."""

import math
import textwrap
from collections.abc import Callable, Iterator, Sequence
from typing import Any, Literal, NamedTuple

from routines.core.report import Column, Figure, Report, Table
from routines.core.text import printable

NARROW, WIDE = 80, 132
PAGE_LINES = 60
MOST_DECIMALS = 6

Role = Literal["heading", "title", "columns", "text", "warning", "page"]
Written = Callable[[Any, int | None, str], str]
"""From a value, its decimals and what stands for no value, to its text."""


class Line(NamedTuple):
    role: Role
    text: str


_BLANK = Line("text", "")


def number_text(value: Any, decimals: int | None, blank: str = "---") -> str:
    if isinstance(value, str):
        return printable(value)
    if value is None or not math.isfinite(value):
        return blank
    text = f"{value:.{decimals or 0}f}"
    if "." not in text and abs(value % 1) == 0.5:
        text = str(math.trunc(value + math.copysign(0.5, value)))  # halves go up, as printed
    return text.removeprefix("-") if float(text) == 0 else text


def needed_decimals(values: Sequence[Any]) -> int:
    numbers = [v for v in values if isinstance(v, float) and math.isfinite(v)]
    fits = (d for d in range(MOST_DECIMALS) if all(abs(round(v, d) - v) < 1e-9 for v in numbers))
    return next(fits, MOST_DECIMALS)


def figure_text(value: Any, decimals: int | None, written: Written = number_text) -> str:
    return written(value, needed_decimals([value]) if decimals is None else decimals, "---")


def column_cells(
    table: Table, column: Column, first: bool, written: Written = number_text
) -> list[str]:
    """The column's text: summaries on top, its rows, then the other summaries."""
    decimals = needed_decimals(column.values) if column.decimals is None else column.decimals
    labels = column.labels or [None] * len(column.values)
    rows = [
        printable(label) if label else written(value, decimals, column.blank)
        for label, value in zip(labels, column.values, strict=True)
    ]
    top: list[str] = []
    bottom: list[str] = []
    for summary in table.summaries:
        places = decimals if summary.decimals is None else summary.decimals
        text = summary.label if first else written(summary.cells.get(column.key), places, "")
        (top if summary.on_top else bottom).append(text)
    return [*top, *rows, *bottom]


class Aligned(NamedTuple):
    """A table's listed columns as text, each padded to its own width."""

    columns: list[Column]
    texts: list[list[str]]
    depth: int
    """How many lines of each text are its heading."""
    gap: int


def aligned(table: Table) -> Aligned:
    columns = [column for column in table.columns if column.heading is not None]
    headings = [[printable(line) for line in str(c.heading).split("\n")] for c in columns]
    depth = max(map(len, headings))
    texts = []
    for position, (column, heading) in enumerate(zip(columns, headings, strict=True)):
        body = column_cells(table, column, position == 0)
        cells = [*[""] * (depth - len(heading)), *heading, *body]
        width = max(map(len, cells))
        wordy = column.labels or any(isinstance(value, str) for value in column.values)
        align = str.ljust if position == 0 and (wordy or table.summaries) else str.rjust
        texts.append([align(cell, width) for cell in cells])
    widths = sum(len(text[0]) for text in texts)
    gaps = (gap for gap in (3, 2, 1) if widths + gap * (len(texts) - 1) <= NARROW)
    return Aligned(columns, texts, depth, next(gaps, 2))


def _panels(table: Table) -> Iterator[list[Line]]:
    """The table's rows; one too wide for the page comes in parts that repeat the first column."""
    _, texts, depth, gap = aligned(table)
    panels = [[texts[0]]]
    for text in texts[1:]:
        used = sum(len(part[0]) + gap for part in panels[-1])
        if len(panels[-1]) > 1 and used + len(text[0]) > WIDE:
            panels.append([texts[0]])
        panels[-1].append(text)
    for panel in panels:
        rows = [(" " * gap).join(cells) for cells in zip(*panel, strict=True)]
        yield [
            *(Line("columns", row.rstrip()) for row in rows[:depth]),
            Line("text", "-" * len(rows[0])),
            *(Line("text", row.rstrip()) for row in rows[depth:]),
        ]


def _figure_lines(figures: Sequence[Figure]) -> list[Line]:
    """One figure a line; short ones that end alike share a line, as f(0)= and f(1)= did."""
    lines: list[str] = []
    last_ending = ""
    for _, label, value, decimals in figures:
        if label is None:
            continue
        text = f"{printable(label)} {figure_text(value, decimals)}"
        ending = label[-1] if len(label) < 10 else ""
        if ending and ending == last_ending and len(lines[-1]) + len(text) + 3 <= NARROW:
            lines[-1] += "   " + text
        else:
            lines.append(text)
        last_ending = ending
    return [Line("text", line) for line in lines]


def _paragraphs(role: Role, texts: Sequence[str], bullet: str = "") -> list[Line]:
    return [
        Line(role, line)
        for text in texts
        for line in textwrap.wrap(
            printable(text), NARROW, initial_indent=bullet, subsequent_indent=" " * len(bullet)
        )
    ]


def opening(table: Table) -> list[Line]:
    """The lines above a table."""
    return [*_paragraphs("title", [table.title]), *_paragraphs("text", table.above)]


def closing(table: Table) -> list[Line]:
    """The lines below a table."""
    found = [*_figure_lines(table.figures), *_paragraphs("text", table.below)]
    return [_BLANK, *found] if found and table.columns else found


def _blocks(table: Table) -> list[list[Line]]:
    """Runs of lines that should not be split between pages."""
    top = opening(table)
    blocks = [[*top, *panel] for panel in _panels(table)] if table.columns else [top]
    blocks[-1] += closing(table)
    return blocks


def page_top(report: Report, titles: Sequence[str]) -> list[Line]:
    heading = Line("heading", f"{report.heading:<{NARROW - 7}} PANDEM")
    paragraphs = _paragraphs("title", titles)
    return [heading, *([_BLANK, *paragraphs] if paragraphs else [])]


def lines(report: Report) -> list[Line]:
    """A "page" line marks each page break."""
    pieces: list[tuple[Sequence[str] | None, list[Line]]] = []
    for table in report.tables:
        if table.use != "export":
            first, *others = _blocks(table)
            pieces += [(table.page_heading, first), *((None, block) for block in others)]
    notes: tuple[tuple[str, Role, list[str]], ...] = (
        ("AVISOS", "warning", report.warnings),
        ("OBSERVACIONES", "text", report.remarks),
        ("CONVENCIONES", "text", report.conventions),
    )
    for title, role, texts in notes:
        if texts:
            pieces.append((None, [Line("title", title), *_paragraphs(role, texts, "- ")]))

    found: list[Line] = []
    page_start = 0
    for titles, block in pieces:
        overflows = len(found) - page_start + len(block) >= PAGE_LINES
        if not found or titles is not None or overflows:
            found += [Line("page", "")] if found else []
            page_start = len(found)
            found += page_top(report, titles or report.titles)
        found += [_BLANK, *block]
    return found


def text(report: Report) -> str:
    return "".join("\f" if line.role == "page" else f"{line.text}\n" for line in lines(report))
