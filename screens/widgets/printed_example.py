"""A printed example as its source lays it out, with the cells that differ marked and explained."""

from collections.abc import Sequence
from itertools import groupby

from rich import box
from rich.padding import Padding
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from datafiles.verification import ORIGINS, Cell, Check, Verdict, totals
from screens.widgets.base import Line
from screens.widgets.browser import Browser
from screens.widgets.pages import Pages

_MARKS = {
    Verdict.IDENTICAL: (" ", "", ""),
    Verdict.LAST_DIGIT: ("~", "bold", "última cifra"),
    Verdict.MARGIN: ("m", "bold ansimagenta", "margen"),
    Verdict.ERRATUM: ("!", "bold reverse", "ERRATA"),
    Verdict.NOT_RECOMPUTABLE: ("n", "italic", "no recalculable"),
    Verdict.UNEXPLAINED: ("?", "bold reverse ansired", "SIN EXPLICAR"),
}
_LEGEND = "   ".join(f"{mark} {name}" for mark, _, name in _MARKS.values() if name)
_MEANING = f"las cifras impresas. Sin marca, la calculada es idéntica. Marcas: {_LEGEND}."


def _one_line(heading: str) -> str:
    return " ".join(heading.replace("-\n", "").replace("_", " ").split())


def _place(cell: Cell) -> tuple[str, str, str]:
    """Its row's label, and its column's key and heading, as printed."""
    if not cell.row:
        return _one_line(cell.heading), "", "Impreso"
    if cell.is_transposed:
        return _one_line(cell.heading), cell.row, cell.row
    return _one_line(cell.row), cell.column, cell.heading


def _add_grid(pages: Pages, cells: Sequence[Cell], title_row: int) -> None:
    rows: dict[str, dict[str, Cell]] = {}
    headings: dict[str, list[str]] = {}
    for cell in cells:
        label, key, heading = _place(cell)
        rows.setdefault(label, {})[key], headings[key] = cell, heading.split("\n")
    depth, first = max(map(len, headings.values())), max(map(len, rows))
    lines: list[Line] = [[("", label.ljust(first))] for label in [*[""] * depth, *rows]]
    for key, parts in headings.items():
        column = [("", f"{part} ") for part in [*[""] * (depth - len(parts)), *parts]]
        for row in rows.values():
            mark, style, _ = _MARKS[row[key].verdict if key in row else Verdict.IDENTICAL]
            column.append((style, row[key].printed + mark if key in row else ""))
        width = 1 + max(len(text) for _, text in column)
        for line, (style, text) in zip(lines, column, strict=True):
            line.append((style, text.rjust(width)))
    meanings = [(_one_line("\n".join(parts)), _MEANING) for parts in headings.values()]
    pages.add_table(lines, depth, [("", ""), *meanings], title_row)


def _add_differences(pages: Pages, cells: Sequence[Cell]) -> None:
    """Those with the same explanation go together, under it."""
    groups: dict[tuple[Verdict, str], list[Cell]] = {}
    for cell in cells:
        groups.setdefault((cell.verdict, cell.reason), []).append(cell)
    for (verdict, reason), alike in groups.items():
        mark, _, name = _MARKS[verdict]
        if verdict is Verdict.LAST_DIGIT:
            reason = "difiere en una unidad de la última cifra impresa."
        pages.add()
        pages.add_rendered(Text.assemble((f"{mark} {name}", "bold"), f": {reason}" * bool(reason)))
        table = Table("Fila", "Columna", box=box.SIMPLE_HEAD, show_edge=False)
        table.add_column("Impreso", justify="right", no_wrap=True)
        table.add_column("Calculado", justify="right", no_wrap=True)
        for cell in alike:
            label, key, heading = _place(cell)
            table.add_row(label, _one_line(heading) if key else "", cell.printed, cell.computed)
        pages.add_rendered(Padding.indent(table, 1))


class PrintedExample(Browser):
    def __init__(self, check: Check, help: str) -> None:
        pages = Pages()
        about = Text("\n".join(filter(None, (check.source, totals([check]), _LEGEND))))
        title = Text(f"{check.title} ({check.file or ORIGINS[check.origin]})", "bold")
        pages.add_rendered(Panel(about, box.SQUARE, title=title, title_align="left"))
        for block, group in groupby(check.cells, key=lambda cell: cell.block):
            cells = list(group)
            differing = [cell for cell in cells if cell.verdict is not Verdict.IDENTICAL]
            names = dict.fromkeys(_MARKS[cell.verdict][2] for cell in differing)
            state = f"{len(differing)} de {len(cells)} con marca: {', '.join(names)}"
            pages.start_section(block, state if differing else "todo idéntico")
            title_row = len(pages.lines)
            pages.add(block, "bold")
            if cells[0].checks_input:
                pages.add("Comprueba los datos, no un resultado.", "italic")
            if in_rows := [cell for cell in cells if cell.row]:
                _add_grid(pages, in_rows, title_row)
            if figures := [cell for cell in cells if not cell.row]:
                if in_rows:
                    pages.add()
                _add_grid(pages, figures, title_row)
            _add_differences(pages, differing)
        super().__init__(pages, help)
