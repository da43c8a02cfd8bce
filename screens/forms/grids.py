"""Steps that are grids, one class for each way in which a document holds a table."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Any

from routines.core.options import key_in
from routines.core.problems import Document, KeyPath, Problem, lookup, store
from routines.core.text import shown
from screens.forms.age_rows import by_span, is_within, merged, name_of, spans_of
from screens.forms.answers import remove
from screens.forms.filling import Filling
from screens.forms.grid_step import GridStep, as_list, counted
from screens.forms.grid_tables import exchange
from screens.forms.steps import notice_of
from screens.forms.wording import FormVoice
from screens.widgets.base import BACK, Flow
from screens.widgets.grid import (
    Cells,
    Faults,
    height_of,
    is_blank,
)
from screens.widgets.values import COUNT

_SPARE = "_reserva"
"""Cells that a change of ages or columns took out of a grid, in case it is changed back."""


def _without_last_blanks(cells: Cells) -> Cells:
    end = max((r + 1 for r in range(height_of(cells)) if not is_blank(cells, r)), default=0)
    return {key: values[:end] for key, values in cells.items()}


@dataclass
class ImportingGrid(GridStep):
    """A grid that also takes tables, pasted or imported."""

    def ask(self, form: Filling, problem: Problem | None) -> Flow[bool]:
        screen, voice = self.screen(form), FormVoice(form, self)
        if problem and (cell := self._place(form, problem, screen.cells)):
            screen.show_fault(*cell)
            screen.notice = f"{screen.cell_name}: {voice.say(problem.message)}"
        elif problem and problem.path[: len(self.path)] == self.path:
            keys = [key for key in problem.path[len(self.path) :] if isinstance(key, str)]
            where = f"{self.heading_of(keys[0])}: " if keys else ""
            screen.notice = where + voice.say(problem.message)
        else:
            screen.notice = notice_of(form, problem)
        grid: GridStep = self
        while (answer := (yield screen)) not in (BACK, True):
            grid, screen = yield from exchange(form, grid, screen, answer)
        return answer is True


@dataclass
class ColumnGrid(ImportingGrid):
    """Lists of one section, a list for each column."""

    _: KW_ONLY
    alone: bool = False
    """Whether the section is only this table: it then gets `edad`, and loses other columns."""
    keeps: Sequence[str] = ()
    """Lists of such a section that are not columns."""

    @property
    def _keyed(self) -> bool:
        return self.alone and self.ages is not None

    def paths(self) -> list[KeyPath]:
        keys = [*(column.key for column in self.columns), *(["edad"] if self._keyed else [])]
        return [(*self.path, key) for key in keys]

    def _is_by_span(self, key: str) -> bool:
        """Survivors belong to an exact age, whatever group begins there."""
        return bool(self.ages) and (self._keyed or self.open_ended) and key != "lx"

    def _stored_ages(self, document: Document, count: int) -> list[Any]:
        if self._keyed:
            return as_list(lookup(document, (*self.path, "edad")))
        ages = list(self.ages or ())
        return [*ages, *range(ages[-1] + 5, ages[-1] + 5 * count, 5)][:count]

    def _by_row(self, document: Document, key: str) -> dict[str, Any]:
        values, spare = as_list(lookup(document, (*self.path, key))), self._spare(document, key)
        if not self._is_by_span(key):
            names = self._stored_ages(document, 0) if self._keyed else range(len(values))
            return spare | dict(zip(map(shown, names), values, strict=False))
        ages = self._stored_ages(document, len(values))
        ages = ages if all(isinstance(age, int) for age in ages) else list(self.ages or ())
        rows = dict(zip(spans_of(ages, self.open_ended), values, strict=False))
        known = spare | {name_of(span): value for span, value in rows.items()}
        adds = self.open_ended and any(c.key == key and c.kind is COUNT for c in self.columns)
        aside = by_span(spare)
        for span in spans_of(self.ages or (), self.open_ended):
            if span not in rows and (value := merged(rows, aside, span, adds)) is not None:
                known[name_of(span)] = value
        return known

    def _row_names(self, key: str) -> list[str]:
        if self._is_by_span(key):
            return [name_of(span) for span in spans_of(self.ages or (), self.open_ended)]
        return list(map(str, self.ages or () if self._keyed else range(len(self.labels or ()))))

    def load(self, document: Document) -> Cells:
        keys = [column.key for column in self.columns]
        if self.labels is None:
            return self._padded({key: as_list(lookup(document, (*self.path, key))) for key in keys})
        known = {key: self._by_row(document, key) for key in keys}
        return {key: [known[key].get(name) for name in self._row_names(key)] for key in keys}

    def _set_aside(self, document: Document) -> None:
        section, shown_keys = lookup(document, self.path), [column.key for column in self.columns]
        lists = (
            [k for k, v in section.items() if isinstance(v, list)]
            if isinstance(section, dict)
            else []
        )
        held = [k for k in lists if (self.alone and k not in self.keeps) or k in shown_keys]
        for key in (key for key in held if self.labels and key != "edad"):
            known, rows = self._by_row(document, key).items(), set(self._row_names(key))
            spare = {name: v for name, v in known if not (key in shown_keys and name in rows)}
            store(document, (*self.path, _SPARE, key), spare)
        for key in held:
            if key not in shown_keys:
                del section[key]

    def _forget_parts(self, document: Document, before: Cells, cells: Cells) -> None:
        """The rows that a group took in no longer make it up once it is retyped."""
        spans = spans_of(self.ages or (), self.open_ended)
        for key in filter(self._is_by_span, cells):
            spare = self._spare(document, key)
            for span, old, new in zip(spans, before[key], cells[key], strict=False):
                for part in by_span(spare) if old not in (None, new) else ():
                    if is_within(part, span):
                        del spare[name_of(part)]

    def save(self, document: Document, cells: Cells) -> None:
        before = self.load(document)
        self._set_aside(document)
        self._forget_parts(document, before, cells)
        cells = _without_last_blanks(cells) if self.labels is None else dict(cells)
        rows = slice(None)
        if self.blank_rows:
            # The manual's users filled with zeros the rows that they did not have.
            used = [r for r in range(height_of(cells)) if any(v[r] for v in cells.values())]
            rows = slice(used[0], used[-1] + 1) if used else rows
            for key, values in cells.items():
                zeros = {n: 0 for n, v in zip(self._row_names(key), values, strict=True) if v == 0}
                store(document, (*self.path, _SPARE, key), self._spare(document, key) | zeros)
        if self._keyed:
            store(document, (*self.path, "edad"), list(self.ages or ())[rows])
        for column in self.columns:
            values = cells[column.key][rows]
            if column.optional and all(value is None for value in values):
                remove(document, (*self.path, column.key))
            else:
                store(document, (*self.path, column.key), values)

    def _spare(self, document: Document, key: str) -> Document:
        return lookup(document, (*self.path, _SPARE, key)) or {}

    def cell_at(self, document: Document, inner: Sequence[Any]) -> tuple[Any, Any]:
        key, row = inner[:2]
        if self._keyed and isinstance(row, int):
            age, ages = lookup(document, (*self.path, "edad", row)), list(self.ages or ())
            return key, ages.index(age) if age in ages else None
        return key, row


@dataclass
class RecordGrid(ImportingGrid):
    """A list of sections, a row for each. Keys that have no column are left as they are."""

    def load(self, document: Document) -> Cells:
        records = as_list(lookup(document, self.path))
        return self._padded({c.key: [lookup(r, (c.key,)) for r in records] for c in self.columns})

    def summary(self, form: Filling) -> str:
        noun = self.corner.lower()
        return counted(len(self.labels or ()), noun, f"{noun}s")

    def settle(self, document: Document) -> None:
        """The records are other steps' too, and those say which keys apply."""

    def save(self, document: Document, cells: Cells) -> None:
        for key, values in cells.items():
            for row, value in enumerate(values):
                store(document, (*self.path, row, key), value)

    def cell_at(self, document: Document, inner: Sequence[Any]) -> tuple[Any, Any]:
        return inner[1], inner[0]


@dataclass
class NamedGrid(ImportingGrid):
    """A section whose keys are the first column, and whose values are the second."""

    _: KW_ONLY
    may_be_empty: bool = True

    def load(self, document: Document) -> Cells:
        section = lookup(document, self.path)
        section = section if isinstance(section, dict) else {}
        typed = section.get(_SPARE) or [list(section), list(section.values())]
        return {column.key: list(cells) for column, cells in zip(self.columns, typed, strict=True)}

    def save(self, document: Document, cells: Cells) -> None:
        names, values = _without_last_blanks(cells).values()
        named = {key_in(self.path, n): v for n, v in zip(names, values, strict=True) if n}
        store(document, self.path, named | {_SPARE: [names, values]})

    def faults(self, form: Filling, cells: Cells) -> Faults:
        key, names = self.columns[0].key, next(iter(cells.values()))
        repeated = [row for row, name in enumerate(names) if name and name in names[:row]]
        return super().faults(form, cells) | {
            (key, r): "está repetido; use otro." for r in repeated
        }

    def cell_at(self, document: Document, inner: Sequence[Any]) -> tuple[Any, Any]:
        names = self.load(document)[self.columns[0].key]
        return self.columns[1].key, names.index(inner[0]) if inner[0] in names else None


@dataclass
class PeriodGrid(ImportingGrid):
    """A list for each period, a column for each. The first alone serves for all."""

    def load(self, document: Document) -> Cells:
        stored = as_list(lookup(document, self.path))
        periods = (
            [as_list(row) for row in stored] if stored and isinstance(stored[0], list) else [stored]
        )
        height = len(self.labels or ())
        # Fertility rates may leave out the first group, 10-14.
        periods = [[0, *row] if len(row) == height - 1 == 7 else row for row in periods]
        periods += [[]] * len(self.columns)
        return self._padded({c.key: row for c, row in zip(self.columns, periods, strict=False)})

    def save(self, document: Document, cells: Cells) -> None:
        if lookup(document, self.path) and cells == self.load(document):
            return  # the 0 that `load` adds is no change
        periods = [list(values) for values in cells.values()]
        while len(periods) > 1 and all(value is None for value in periods[-1]):
            periods.pop()
        stored = as_list(lookup(document, self.path))
        later = stored[len(periods) :] if len(periods) == len(self.columns) else []
        store(document, self.path, periods + [row for row in later if isinstance(row, list)])

    def cell_at(self, document: Document, inner: Sequence[Any]) -> tuple[Any, Any]:
        period = inner[0]
        known = isinstance(period, int) and period < len(self.columns)
        return self.columns[int(period)].key if known else None, inner[1]
