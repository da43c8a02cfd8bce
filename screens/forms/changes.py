"""The step that says how a scenario or a variant differs from its base."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass
from functools import cached_property

from routines.core.problems import KeyPath, Problem
from screens.forms.filling import Filling
from screens.forms.grid_step import counted
from screens.forms.steps import Step, add_hurry, notice_of, walk
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.changes import OPEN, ChangesScreen
from screens.widgets.grid import Cells, Faults, GridColumn, Pasted
from screens.widgets.values import TEXT

_CHANGED = "propio"
_KEYS_HELP = (
    "Escriba en la columna «Propio» solo lo que cambia; Supr vacía la celda, y vuelve a valer la "
    "base. Donde el parámetro es una tabla, F5 la abre entera. Enter baja una fila; para "
    "continuar, pulse F6, o Enter en la última."
)


class Change:
    """One row. It reads and writes its own place in the document, as text."""

    label: str
    base: str
    hint: str
    is_table = False

    def path(self) -> KeyPath | None:
        """Where its own value is, if it has one."""
        raise NotImplementedError

    def text(self) -> str:
        raise NotImplementedError

    def write(self, text: str) -> None:
        raise NotImplementedError

    def complaint(self) -> str | None:
        raise NotImplementedError

    def open(self, form: Filling, problem: Problem | None) -> Flow[object]:
        return (yield from walk(form, self.steps, problem))

    def steps(self) -> Sequence[Step]:
        """The questions behind a table."""
        return ()

    def holds(self, problem: Problem) -> bool:
        path = self.path()
        return path is not None and problem.path[: len(path)] == path


@dataclass
class _Shape:
    prompt: str
    help: str
    labels: Sequence[str] | None
    columns: Sequence[GridColumn] = (GridColumn(_CHANGED, "Propio", TEXT, optional=True),)
    corner: str = "Parámetro"
    blank_rows: bool = False
    may_be_empty: bool = True


@dataclass
class Changes(Step):
    """Its key is the section that holds the scenario or the variant."""

    prompt: str
    help: str
    make_rows: Callable[[], Sequence[Change]]
    _: KW_ONLY
    keys: Sequence[str]
    """Those of the section that the rows fill."""

    @cached_property
    def rows(self) -> Sequence[Change]:
        return self.make_rows()

    def paths(self) -> list[KeyPath]:
        return [(*self.path, key) for key in self.keys]

    def summary(self, form: Filling) -> str:
        return counted(sum(bool(row.text()) for row in self.rows), "cambio", "cambios")

    def _faults(self, form: Filling) -> Faults:
        found: Faults = {}
        for position, row in enumerate(self.rows):
            if row.text():
                problems = (problem.message for problem in form.problems() if row.holds(problem))
                if complaint := row.complaint() or next(problems, None):
                    found[_CHANGED, position] = FormVoice(form).say(complaint)
        return found

    def is_answered(self, form: Filling) -> bool:
        return not self._faults(form)

    def _screen(self, form: Filling, at: int) -> ChangesScreen:
        written = [row.text() or None for row in self.rows]

        def changed(cells: Cells) -> None:
            for row, before, text in zip(self.rows, written, cells[_CHANGED], strict=True):
                if text != before:
                    row.write(text or "")
            written[:] = cells[_CHANGED]
            form.touch()

        shape = _Shape(self.prompt, f"{self.help}\n\n{_KEYS_HELP}", [r.label for r in self.rows])
        screen = ChangesScreen(
            shape, {_CHANGED: list(written)}, changed, lambda _: self._faults(form)
        )
        screen.bases = [row.base for row in self.rows]
        screen.hints = [row.hint for row in self.rows]
        screen.tables = [row.is_table for row in self.rows]
        screen.go(0, at)
        add_hurry(screen, form, screen.accept)
        return screen

    def _paste(self, screen: ChangesScreen, text: str) -> None:
        lines = [line.strip() or None for line in text.rstrip("\r\n").splitlines()]
        if "\t" in text.strip() or screen.row + len(lines) > screen.rows:
            screen.notice = f"Pegue una sola columna, de hasta {screen.rows - screen.row} filas."
            return
        values = list(screen.cells[_CHANGED])
        values[screen.row : screen.row + len(lines)] = lines
        screen.replace({_CHANGED: values})

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        held = [n for n, row in enumerate(self.rows) if problem and row.holds(problem)]
        screen = self._screen(form, held[0] if held else 0)
        screen.notice = "" if held and screen.faults else notice_of(form, problem)
        while (answer := (yield screen)) not in (BACK, True):
            if isinstance(answer, Pasted):
                self._paste(screen, answer.text)
            elif answer == OPEN:
                row = self.rows[screen.row]
                yield from row.open(form, next(filter(row.holds, form.problems()), None))
                form.touch()
                screen = self._screen(form, screen.row)
                if form.hurrying and not screen.faults:
                    return True
                form.hurrying = False
        return answer is True
