"""A listing on the screen, styled with rich."""

import io

from prompt_toolkit.formatted_text import ANSI, to_formatted_text
from rich.console import Console
from rich.text import Text

from datafiles.exports import listing
from routines.core.report import Report
from screens.widgets.base import Line
from screens.widgets.pager import Pager

_STYLES = {
    "heading": "bold underline",
    "title": "bold",
    "columns": "bold cyan",
    "warning": "bold red",
}


class Viewer(Pager):
    def __init__(self, report: Report, help: str) -> None:
        self._listing = listing.lines(report, on_screen=True)
        super().__init__([line.text for line in self._listing], help)
        self._console = Console(
            file=io.StringIO(), force_terminal=True, color_system="standard", legacy_windows=False
        )

    def drawn(self, rows: range, columns: slice) -> list[Line]:
        lines = []
        for role, text in self._listing[rows.start : rows.stop]:
            with self._console.capture() as capture:
                styled = Text(text[columns], style=_STYLES.get(role, ""))
                self._console.print(styled, end="", soft_wrap=True)
            lines.append([(piece[0], piece[1]) for piece in to_formatted_text(ANSI(capture.get()))])
        return lines
