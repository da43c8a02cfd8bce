"""A long text made of prose and tables, which knows where each table lies and how to crop it."""

import io
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.console import Console, RenderableType
from rich.style import Style

from screens.widgets.base import Line

PAGE_WIDTH = 80


def _toolkit_style(style: Style | None) -> str:
    if not style:
        return ""
    words = [word for word in ("bold", "italic", "underline", "reverse") if getattr(style, word)]
    return " ".join([*words, *([f"ansi{style.color.name}"] if style.color else [])])


def rendered(content: RenderableType, width: int) -> list[Line]:
    """What rich draws. Only the terminal's eight colours, which follow its dark or light theme."""
    console = Console(file=io.StringIO(), width=width, markup=False, emoji=False, highlight=False)
    return [
        [(_toolkit_style(piece.style), piece.text) for piece in line]
        for line in console.render_lines(content, pad=False)
    ]


def plain(line: Line) -> str:
    return "".join(text for _, text in line)


class Entry(NamedTuple):
    """A line of the index."""

    title: str
    context: str
    row: int


@dataclass(slots=True, eq=False)
class Frame:
    """Where a table lies. Each of its lines has one piece for each column."""

    pinned: list[int]
    """The lines that stay on top: title, headings and rule."""
    body: range
    widths: list[int]
    meanings: Sequence[tuple[str, str]]
    """Each column's heading, and what it holds."""

    def first_width(self, width: int) -> int:
        """Long labels give way, so that there is always room for a figure."""
        return min(self.widths[0], max(width - max(self.widths[1:], default=0), width // 3))

    def most_skipped(self, width: int) -> int:
        skipped, excess = 0, self.first_width(width) + sum(self.widths[1:]) - width
        while excess > 0 and skipped < len(self.widths) - 2:
            skipped += 1
            excess -= self.widths[skipped]
        return skipped

    def shown(self, skipped: int, width: int) -> range:
        """The columns beside the first. Whole ones only: half a number reads as another."""
        start = stop = 1 + min(skipped, self.most_skipped(width))
        room = width - self.first_width(width)
        while stop < len(self.widths) and (stop == start or self.widths[stop] <= room):
            room -= self.widths[stop]
            stop += 1
        return range(start, stop)


class Pages:
    def __init__(self) -> None:
        self.lines: list[Line] = []
        self.frames: dict[int, Frame] = {}
        """By line, for those that are in columns."""
        self.entries: list[Entry] = []

    def add(self, text: str = "", style: str = "") -> None:
        self.lines.append([(style, text)])

    def add_rendered(self, content: RenderableType) -> None:
        self.lines += rendered(content, PAGE_WIDTH)

    def start_section(self, title: str, context: str = "") -> None:
        self.add()
        self.entries.append(Entry(title, context, len(self.lines)))

    def add_table(
        self,
        rows: Sequence[Line],
        depth: int,
        meanings: Sequence[tuple[str, str]],
        title_row: int | None,
    ) -> None:
        """Cells come padded, gap included; the first `depth` rows are the headings."""
        start, widths = len(self.lines), [len(text) for _, text in rows[0]]
        self.lines += [[("bold", text) for _, text in row] for row in rows[:depth]]
        self.lines += [[("", "─" * width) for width in widths], *rows[depth:]]
        body = range(start + depth + 1, len(self.lines))
        pinned = [*([] if title_row is None else [title_row]), *range(start, body.start)]
        frame = Frame(pinned, body, widths, meanings)
        self.frames.update(dict.fromkeys(range(start, body.stop), frame))
