"""The workbook's last sheet: the listing, in cells and with its charts."""

import textwrap
from collections.abc import Sequence
from typing import Any

from datafiles.exports import native_charts
from datafiles.exports.listing import needed_decimals
from datafiles.exports.pictures import charts_of
from datafiles.exports.records import as_list, plain
from datafiles.exports.workbooks import add_sheet, put
from routines.core.messages import Message, Remedy
from routines.core.report import Chart, Column, Report, Summary, Table

NAME = "informe"
MOST_RESULTS = 20
_TEXT_WIDTH = 110
_ROWS_OF_A_PAGE = 56
_FIRST_WIDTH, _WIDTH = 24, 13
_INK, _RED = "#1F3864", "#C00000"
_CHOOSE_ANOTHER = Remedy(
    "elegir-valor",
    "Para el informe de otro, elíjalo con --donde.",
    "Para el informe de otro, elíjalo con where.",
    "",
)


def _number_format(values: Sequence[Any], decimals: int | None) -> str:
    """Thousands are set apart only from five digits on, so that years stay years."""
    decimals = needed_decimals(values) if decimals is None else decimals
    large = any(isinstance(value, int | float) and abs(value) >= 10_000 for value in values)
    return ("#,##0" if large else "0") + ("." + "0" * decimals if decimals else "")


class _Page:
    def __init__(self, book: Any) -> None:
        self.book, self.sheet, self.row, self.last_column = book, add_sheet(book, NAME), 0, 7
        self.charts: list[tuple[int, Chart]] = []
        self.breaks: list[int] = []
        self._looks: dict[object, Any] = {}

    def cell(self, column: int, value: Any, **look: Any) -> None:
        if (key := tuple(look.items())) not in self._looks:
            self._looks[key] = self.book.add_format(look)
        put(self.sheet, self.row, column, value, self._looks[key])
        self.last_column = max(self.last_column, column)

    def text(self, texts: Sequence[str], **look: Any) -> None:
        for text in texts:
            for line in textwrap.wrap(text, _TEXT_WIDTH):
                self.cell(0, line, **look)
                self.row += 1

    def notes(self, title: str, texts: Sequence[str], colour: str = "#404040") -> None:
        if texts:
            self.row += 1
            self.text([title], bold=True, font_color=colour)
            self.text([f"• {text}" for text in texts], font_color=colour)

    def _summary(self, summary: Summary, columns: Sequence[Column]) -> None:
        self.cell(0, summary.label, bold=True)
        for n, column in enumerate(columns[1:], start=1):
            value = plain(summary.cells.get(column.key))
            decimals = column.decimals if summary.decimals is None else summary.decimals
            shape = _number_format([value, *column.values], decimals)
            self.cell(n, value, bold=True, align="right", num_format=shape)
        self.row += 1

    def _grid(self, columns: Sequence[Column], summaries: Sequence[Summary]) -> None:
        sides = ["left", *["right"] * (len(columns) - 1)]
        depth = max(
            sum(len(textwrap.wrap(line, _WIDTH)) for line in str(column.heading).split("\n"))
            for column in columns
        )
        self.sheet.set_row(self.row, 15 * max(depth, 1) + 2)
        look = {"bold": True, "text_wrap": True, "bg_color": "#DDE5F2", "top": 1, "bottom": 1}
        for n, column in enumerate(columns):
            self.cell(n, column.heading, align=sides[n], **look)
        self.row += 1
        for summary in (summary for summary in summaries if summary.on_top):
            self._summary(summary, columns)
        shapes = [_number_format(column.values, column.decimals) for column in columns]
        for row in range(len(columns[0].values)):
            for n, column in enumerate(columns):
                value = (column.labels[row] if column.labels else None) or column.values[row]
                value = column.blank if value is None else value
                self.cell(n, value, align=sides[n], num_format=shapes[n])
            self.row += 1
        for summary in (summary for summary in summaries if not summary.on_top):
            self._summary(summary, columns)

    def table(self, table: Table) -> None:
        self.row += 1
        self.text(table.page_heading or (), bold=True)
        self.text([table.title], bold=True, font_color=_INK, font_size=12)
        self.text(table.above)
        listed = [column for column in table.columns if column.heading is not None]
        if listed:
            self._grid(
                [c._replace(values=plain(as_list(c.values))) for c in listed], table.summaries
            )
        for figure in table.figures:
            if figure.label is not None:
                value = plain(figure.value)
                self.cell(0, figure.label)
                # The label runs over the empty cells to its right.
                column = 1 + max(0, -(-(len(figure.label) - _FIRST_WIDTH) // _WIDTH))
                look = {"num_format": _number_format([value], figure.decimals), "bold": True}
                side = "left" if isinstance(value, str) else "right"
                self.cell(column, "---" if value is None else value, align=side, **look)
                self.row += 1
        self.text(table.below)

    def report(self, report: Report) -> None:
        self.sheet.set_row(self.row, 22)
        self.text([report.heading], bold=True, font_size=14, font_color=_INK)
        self.text(report.titles, bold=True)
        self.notes("AVISOS", report.warnings, _RED)
        for table in report.tables:
            if table.use != "export":
                self.table(table)
        self.notes("OBSERVACIONES", report.remarks)
        self.notes("CONVENCIONES", report.conventions)
        for n, chart in enumerate(charts_of(report)):
            if n % 2 == 0 and self.row - self.breaks[-1] > _ROWS_OF_A_PAGE - 2 * native_charts.ROWS:
                self.breaks.append(self.row)  # so that no printed page cuts a chart
            self.charts.append((self.row + 1, chart))
            self.row += native_charts.ROWS + 1
        self.row += 1


def write_report_sheet(book: Any, reports: Sequence[Report], count: int) -> None:
    """`reports` are the first of `count` results."""
    page = _Page(book)
    sheet = page.sheet
    sheet.set_column(0, 0, _FIRST_WIDTH)
    sheet.set_column(1, 200, _WIDTH)
    if count > len(reports):
        notice = Message(
            "informe-parcial",
            "Esta hoja muestra solo los primeros {shown} de {count} resultados. Las otras hojas "
            "los tienen todos, con sus avisos.",
            _CHOOSE_ANOTHER,
            shown=len(reports),
            count=count,
        )
        page.text([notice], bold=True, font_color=_RED)
        page.row += 1
    for report in reports:
        page.breaks.append(page.row)
        page.report(report)
    sheet.print_area(0, 0, max(page.row - 1, 0), page.last_column)
    if page.charts:
        page.text(["DATOS DE LOS GRÁFICOS"], bold=True, font_color=_INK)
    for row, chart in page.charts:
        page.row = native_charts.insert(book, sheet, chart, row, page.row + 1)
    sheet.set_h_pagebreaks(page.breaks[1:])
    sheet.fit_to_pages(1, 0)
    sheet.hide_gridlines(2)
    sheet.activate()
