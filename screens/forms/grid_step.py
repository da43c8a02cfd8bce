"""What every grid step has: its cells, their faults and its screen."""

from collections.abc import Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from routines.core.inputs import Columns
from routines.core.problems import Document, Problem, lookup
from routines.core.text import age_labels
from routines.core.validation import section_at
from screens.forms.filling import Filling
from screens.forms.steps import Step, add_hurry
from screens.forms.wording import FormVoice
from screens.widgets.grid import (
    Cells,
    Faults,
    GridColumn,
    GridScreen,
    empty_cells,
    height_of,
    is_blank,
)
from screens.widgets.matrix import DEPTH, MatrixScreen

_KEYS_HELP = (
    "Enter guarda la celda y baja; Tab y las flechas la guardan y se mueven. Escribir reemplaza "
    "la celda, Retroceso la edita y Supr la vacía. Sirve la coma o el punto decimal. Una celda "
    "con error lleva un «!», y el motivo aparece abajo.\n\nPuede pegar un bloque de números desde "
    "una hoja de cálculo, o la tabla entera con sus encabezados. F3 la lee de un archivo CSV o "
    "xlsx, y F4 graba una plantilla vacía."
)


def as_list(value: object) -> list[Any]:
    return value if isinstance(value, list) else [] if value is None else [value]


def counted(count: int, one: str, many: str) -> str:
    return f"{count} {one if count == 1 else many}" if count else f"sin {many}"


@dataclass
class GridStep(Step):
    prompt: str
    columns: Sequence[GridColumn]
    help: str
    _: KW_ONLY
    ages: Sequence[int] | None = None
    open_ended: bool = False
    labels: Sequence[str] | None = None
    corner: str = "Fila"
    blank_rows: bool = False
    """Whether rows at either end may be left out."""
    may_be_empty: bool = False

    def __post_init__(self) -> None:
        self.help = f"{self.help}\n\n{_KEYS_HELP}"
        if self.ages:
            self.corner = "Edad"
            self.labels = self.labels or age_labels(self.ages, open_ended=self.open_ended)

    def load(self, document: Document) -> Cells:
        raise NotImplementedError

    def save(self, document: Document, cells: Cells) -> None:
        raise NotImplementedError

    def cell_at(self, document: Document, inner: Sequence[Any]) -> tuple[Any, Any]:
        """The column and row for the keys that follow the grid's own."""
        raise NotImplementedError

    def settle(self, document: Document) -> None:
        self.save(document, self.load(document))

    def summary(self, form: Filling) -> str:
        cells = self.load(form.document)
        return counted(
            sum(not is_blank(cells, r) for r in range(height_of(cells))), "fila", "filas"
        )

    def heading_of(self, key: str) -> str:
        headings = (column.heading for column in self.columns if column.key == key)
        return next(headings, key.replace("_", " ")).replace("\n", " ")

    def _padded(self, cells: Cells) -> Cells:
        height = len(self.labels) if self.labels else height_of(cells)
        return {key: [*values, *[None] * height][:height] for key, values in cells.items()}

    def _place(self, form: Filling, problem: Problem, cells: Cells) -> tuple[str, int] | None:
        inner = problem.path[len(self.path) :]
        if problem.path[: len(self.path)] != self.path:
            return None
        key, row = self.cell_at(form.document, (*inner, None, None))
        inside = key in cells and isinstance(row, int) and row < height_of(cells)
        return (key, row) if inside else None

    def _problems(self, form: Filling) -> Iterator[Problem]:
        yield from form.problems()
        section = section_at(form.entry.routine.input, self.path)
        stored = lookup(form.document, self.path)
        if section and issubclass(section, Columns) and isinstance(stored, dict):
            columns = {key: as_list(values) for key, values in stored.items()}
            yield from (problem.under(*self.path) for problem in section.excesses(columns))

    def faults(self, form: Filling, cells: Cells) -> Faults:
        found: Faults = {}
        voice = FormVoice(form, self)
        for column in self.columns:
            for row, value in enumerate(cells[column.key]):
                complaint = column.kind.complaint(value)
                if not complaint and value is not None and column.complaint:
                    complaint = column.complaint(value)
                if complaint:
                    found[column.key, row] = voice.say(complaint)
        for problem in self._problems(form):
            if (cell := self._place(form, problem, cells)) and cells[cell[0]][cell[1]] is not None:
                found.setdefault(cell, voice.say(problem.message))
        return found

    def is_answered(self, form: Filling) -> bool:
        cells = self.load(form.document)
        return not empty_cells(self, cells) and not self.faults(form, cells)

    def screen(self, form: Filling) -> GridScreen:
        def changed(cells: Cells) -> None:
            self.save(form.document, cells)
            form.touch()

        self.settle(form.document)
        ages = list(self.ages or ())
        single = len(ages) > DEPTH and ages[-1] - ages[0] == len(ages) - 1
        kind = MatrixScreen if single else GridScreen
        screen = kind(self, self.load(form.document), changed, lambda c: self.faults(form, c))
        add_hurry(screen, form, screen.accept)
        screen.offer(["f3"], "F3 importar", "import")
        screen.offer(["f4"], "F4 plantilla", "template")
        return screen
