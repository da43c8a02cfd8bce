"""Answers in a box, laid out by rich."""

import io
from functools import lru_cache

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.panel import Panel
from rich.table import Table
from rich.text import Text

from routines.core.text import printable
from screens.widgets.base import Line

Rows = tuple[tuple[str, str, str], ...]
"""The name, the answer and the key of each."""


def _cell(text: str, width: int) -> Text:
    """Cut with the grid's own sign, which any console has."""
    cell = Text(printable(text))
    if cell.cell_len > width:
        cell.truncate(width - 1, overflow="crop")
        cell.append("~")
    return cell


@lru_cache(maxsize=8)
def panel(title: str, rows: Rows, shown: range, marked: int, width: int) -> list[Line]:
    """A line for each row shown, between the two of the border. Do not change the result."""
    lead = 3 if any(key for _, _, key in rows) else 1
    room = width - 4 - lead
    # A name that ends in dots opens other questions, and may take the whole line.
    asked = (name for name, answer, _ in rows if answer or not name.endswith("..."))
    longest = max(map(cell_len, asked), default=room)
    answers = max(cell_len(answer) for _, answer, _ in rows)
    names = min(longest, max(room * 3 // 5, room - 2 - answers))
    table = Table.grid()
    table.add_column(no_wrap=True, overflow="crop", width=width - 3)
    for position in shown:
        name, answer, key = rows[position]
        line = Text(f"{'>' if position == marked else ' '}{key}".ljust(lead))
        line += _cell(name, room if name.endswith("...") and not answer else names)
        if answer:
            start, latest = lead + names + 2, width - 3 - cell_len(answer)
            if line.cell_len + 2 <= latest < start:
                start = latest  # whole and out of line reads better than cut
            line.pad_right(start - line.cell_len)
            line += _cell(answer, width - 3 - start)
        table.add_row(line)
    more = f"{shown.start + 1} a {shown.stop} de {len(rows)}" if len(shown) < len(rows) else None
    heading = _cell(title, width - 7)
    boxed = Panel(table, box.SQUARE, title=heading, title_align="left", subtitle=more, padding=0)
    console = Console(
        file=io.StringIO(), width=width - 1, height=len(shown) + 2, legacy_windows=False
    )
    texts = ["".join(piece.text for piece in line) for line in console.render_lines(boxed)]
    styles = ["", *("reverse" if position == marked else "" for position in shown), ""]
    return [
        [("", f" {text[0]}"), (style, text[1:-1]), ("", text[-1])]
        for style, text in zip(styles, texts, strict=True)
    ]
