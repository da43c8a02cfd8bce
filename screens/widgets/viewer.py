"""A Report on the screen: the listing's text, with each table whole however wide it is."""

from collections.abc import Sequence

from rich import box
from rich.panel import Panel
from rich.table import Table as RichTable
from rich.text import Text

from datafiles.exports import listing
from routines.core.language import _
from routines.core.report import Report, Table
from routines.core.text import printable
from screens.widgets.browser import Browser
from screens.widgets.pages import Entry, Pages

_STYLES = {"heading": "bold underline", "title": "bold"}


def _add_lines(pages: Pages, lines: Sequence[listing.Line]) -> None:
    for line in lines:
        pages.add(line.text, _STYLES.get(line.role, ""))


def _add_table(pages: Pages, table: Table, context: str) -> None:
    title = table.title or table.key.replace("_", " ").capitalize()
    pages.start_section(printable(title), printable(context))
    title_row = len(pages.lines) if table.title.strip() else None
    _add_lines(pages, listing.opening(table))
    if table.columns:
        columns, texts, depth, gap = listing.aligned(table)
        spaced = [texts[0], *([" " * gap + cell for cell in text] for text in texts[1:])]
        rows = [[("", cell) for cell in row] for row in zip(*spaced, strict=True)]
        names = (" ".join(str(c.heading).replace("-\n", "").split()) for c in columns)
        meanings = [
            (name or "Primera columna", column.meaning)
            for name, column in zip(names, columns, strict=True)
        ]
        pages.add_table(rows, depth, meanings, title_row)
    _add_lines(pages, listing.closing(table))


def _add_notes(pages: Pages, title: str, texts: Sequence[str], style: str = "") -> None:
    if not texts:
        return
    pages.start_section(title)
    items = RichTable.grid(padding=(0, 1))
    items.add_column()
    items.add_column(overflow="fold")
    for text in texts:
        items.add_row("-", Text(printable(text)))
    heading = Text(title, "bold")
    # No sides, so that a note can be selected and copied as it is.
    pages.add_rendered(
        Panel(items, box.HORIZONTALS, title=heading, title_align="left", padding=0, style=style)
    )


def _context(table: Table, report: Report, page: Sequence[str]) -> str:
    """What tells the table from others of the same title."""
    headings = [line for line in page if line and line not in report.titles]
    said = " ".join([table.title, *headings]).lower()
    scope = (
        f"{key} {value}" for key, value in table.scope.items() if str(value).lower() not in said
    )
    return ", ".join([*headings, *(text.replace("anio", "año") for text in scope)])


def _pages(report: Report) -> Pages:
    pages = Pages()
    tables = [table for table in report.tables if table.use not in ("export", "printer")]
    page: Sequence[str] = ()
    for table in tables:
        if not pages.lines or table.page_heading is not None:
            page = table.page_heading or ()
            if pages.lines:
                pages.add()
            _add_lines(pages, listing.page_top(report, page or report.titles))
        _add_table(pages, table, _context(table, report, page))
    if not tables:
        _add_lines(pages, listing.page_top(report, report.titles))
    _add_notes(pages, "AVISOS", report.warnings, "bold red")
    if report.warnings:
        row = pages.entries.pop().row
        pages.entries += [Entry("AVISOS", printable(text), row) for text in report.warnings]
    _add_notes(pages, "OBSERVACIONES", report.remarks)
    _add_notes(pages, "CONVENCIONES", report.conventions)
    return pages


class Viewer(Browser):
    def __init__(self, report: Report, help: str) -> None:
        super().__init__(_pages(report), help)
        if warnings := report.warnings:
            many = _("Aviso: {first} (Hay {others} más, al final.)")
            notice = many if warnings[1:] else _("Aviso: {first}")
            self.notice = notice.format(first=warnings[0], others=len(warnings) - 1)
