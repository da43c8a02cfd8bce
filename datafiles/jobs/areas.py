"""Runs a routine for each of a table's areas."""

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple, TypeVar

import numpy as np

from datafiles import memory
from datafiles.entries import Entry
from datafiles.exports.area_summary import KEY, alone, row_of
from datafiles.jobs.one_table import document_from, parameters_of, with_account
from datafiles.running import Calculation, Outcome, Progress, checked
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.pooling import pooled_options, sex_of
from datafiles.tables.extract.reader import Area, Reader, in_table_terms
from datafiles.tables.series.selection import OpenDimension
from routines.core.messages import Message, Setting
from routines.core.methods import ADVICE, PRESENT, WithMethod
from routines.core.options import plain_keys
from routines.core.problems import Document, InputError, problem, refusal
from routines.core.report import Table
from routines.core.text import shown

Before = TypeVar("Before")
After = TypeVar("After")
OptionsOf = Callable[[dict[str, str]], Document]
"""From an area's labels to options for it alone. An InputError refuses that area only."""
_BRIEF_SECONDS, _LARGEST_BATCH, _LARGEST_SUMMED = 0.1, 128, 1024
_MOST_KEPT = 6000
_PRESENT = Setting("metodo", PRESENT)
_OR_PRESENT = problem(
    (), "metodo-comun", "O bien use {present}, que vale para todas las áreas.", present=_PRESENT
)
_ALL_PRESENT = Message(
    "metodo-comun",
    "El método actual vale para todas las áreas: el original no admite este cálculo.",
)


def for_each(
    step: Callable[[Before], After], items: Iterable[Before | InputError]
) -> list[After | InputError]:
    """A refusal takes the place of its item, and later steps pass it on."""
    done: list[After | InputError] = []
    for item in items:
        try:
            done.append(item if isinstance(item, InputError) else step(item))
        except InputError as error:
            done.append(error)
    return done


@memory.explained()
def run_each(
    entry: Entry, documents: Iterable[Document | InputError], folder: Path
) -> list[Outcome | InputError]:
    """Each step for all of them before the next, which keeps its code in the processor's cache."""
    valid = for_each(lambda document: Calculation(entry, document, folder), documents)
    with np.errstate(all="ignore"):
        return for_each(Calculation.reported, for_each(Calculation.computed, valid))


@memory.explained()
def _sum_up_each(
    entry: Entry, documents: Sequence[Document | InputError], folder: Path
) -> list[Outcome | InputError]:
    """As `run_each`, but those that the routine can sum up together get only their row."""
    across, done = entry.routine.across_areas, {}
    if across and across.summaries:
        sound = {n: given for n, given in enumerate(documents) if not isinstance(given, InputError)}
        for n, brief in zip(sound, across.summaries(list(sound.values())), strict=True):
            if brief:
                done[n] = Outcome(entry, brief.data, None, brief.report, summary=brief.row)
    rest = iter(run_each(entry, [d for n, d in enumerate(documents) if n not in done], folder))
    return [done.get(n) or next(rest) for n in range(len(documents))]


def open_dimension(reader: Reader) -> InputError | None:
    """One that is open in every area, to be told once and not for each."""
    try:
        reader.selection.settle(reader.areas[0].series)
    except InputError as error:
        if isinstance(error, OpenDimension) and reader.is_open_in_all():
            return error
    return None


def _names_present(part: object) -> bool:
    """Whether a message, or one within it, already advises today's method."""
    if not isinstance(part, Message):
        return isinstance(part, Setting) and part == _PRESENT
    of_remedy = part.remedy.values.values() if part.remedy else ()
    return any(map(_names_present, [*part.values.values(), *of_remedy]))


class _Task(NamedTuple):
    extract: Extract
    options: Document
    is_present: bool | None
    """The method of all the areas, if it was not asked for and is known by now."""


class Areas:
    """Runs areas with one method for all: the one asked for, or that the first's shape needs."""

    def __init__(
        self,
        entry: Entry,
        reader: Reader,
        options: Document,
        folder: Path,
        options_of: OptionsOf | None = None,
        only_summary: bool = False,
    ) -> None:
        self._only_summary = only_summary
        self.entry, self.reader, self.options, self.folder = entry, reader, options, folder
        self._parameters = parameters_of(entry, reader)
        self._options_of: list[OptionsOf] = [f for f in (self._parameters, options_of) if f]
        plain, across = plain_keys(options), entry.routine.across_areas
        self.has_methods = issubclass(entry.routine.input, WithMethod)
        self.is_open = self.has_methods and "metodo" not in plain
        self.is_present: bool | None = None
        self._across, self._looked_at, self._size = across, 0, 1
        self._read: dict[int, Extract] = {}
        self.pooled: dict[str, Document] = {}
        if across and across.wants_sum(plain):
            for_area = partial(self._for_area, options=plain)
            self.pooled = pooled_options(reader, across, plain, self._read_ahead, for_area)

    def _read_ahead(self, area: Area) -> Extract:
        """What the sum reads is kept for the area's turn, while that takes little memory."""
        extract = self.reader.extract(area)
        if len(self._read) < _MOST_KEPT:
            self._read[id(area)] = extract
        return extract

    def _for_area(self, area: Area, options: Document) -> Document:
        for options_of in self._options_of:
            options = plain_keys(options) | plain_keys(options_of(area.labels))
        return options

    def _task(self, area: Area) -> _Task:
        extract = self._read.pop(id(area), None) or self.reader.extract(area)
        options = self._for_area(area, self.options | self.pooled.get(sex_of(extract), {}))
        if self._parameters:
            self._parameters.tell(area.labels, extract, self.options)
        if self.is_open and self.is_present is None:
            self.is_present = self._shape_is_present(extract, options)
        return _Task(extract, options | ADVICE if self.is_present else options, self.is_present)

    def _batch(self, areas: Sequence[Area]) -> list[Outcome | InputError]:
        tasks = for_each(self._task, areas)
        documents = for_each(lambda t: document_from(self.reader, t.extract, t.options), tasks)
        each = _sum_up_each if self._only_summary else run_each
        results = each(self.entry, documents, self.folder)
        return [
            task if isinstance(task, InputError) else self._finished(task, result)
            for task, result in zip(tasks, results, strict=True)
        ]

    def _finished(self, task: _Task, result: Outcome | InputError) -> Outcome | InputError:
        extract, options, is_present = task
        is_old = self.is_open and not is_present
        if isinstance(result, InputError):
            error = in_table_terms(result, extract)
            is_advised = any(_names_present(fault.message) for fault in result.problems)
            if is_old and not is_advised and self._checked(extract, options | ADVICE):
                return InputError([*error.problems, _OR_PRESENT], error.document)
            return error
        if is_old and result.data.is_present:
            return refusal(
                "area-sin-metodo-1985",
                "el método de 1985 no admite {reason}; use {present}, que vale para todas "
                "las áreas.",
                reason=result.data.beyond_1985(),
                present=_PRESENT,
            )
        with_account(result, self.reader, extract, options)
        if is_present:
            result.report.conventions.append(_ALL_PRESENT)
        return result

    def _checked(self, extract: Extract, options: Document) -> WithMethod | None:
        try:
            data = checked(self.entry, document_from(self.reader, extract, options), self.folder)
        except InputError:
            return None
        return data if isinstance(data, WithMethod) else None

    def _shape_is_present(self, extract: Extract, options: Document) -> bool | None:
        """Zeros are one area's own matter, and decide nothing. None if it cannot tell."""
        kinds, columns = self.reader.layout.kinds, dict(extract.columns)
        for key, values in extract.columns.items():
            if kinds.get(key) == "count" or key == "mx":
                least = min((v for v in values if isinstance(v, float) and v > 0), default=1.0)
                columns[key] = [least if value == 0 else value for value in values]
        data = self._checked(extract._replace(columns=columns), options)
        data = data or self._checked(extract, options)
        return data.is_present if data else None

    def _in_batches(self, areas: Sequence[Area]) -> Iterator[Outcome | InputError]:
        """Batches grow only while they are brief, so that progress is shown and Esc is heard."""
        start, most = 0, _LARGEST_SUMMED if self._only_summary else _LARGEST_BATCH
        while batch := areas[start : start + self._size]:
            began = time.monotonic()
            results = self._batch(batch)
            is_brief = time.monotonic() - began < _BRIEF_SECONDS
            start += len(batch)
            self._size = min(2 * self._size, most) if is_brief else self._size // 2 or 1
            yield from results

    def outcomes(
        self,
        failed: Callable[[str, InputError], None],
        progress: Progress | None,
        share: tuple[float, float],
    ) -> Iterator[Outcome]:
        """An area that fails goes to `failed`, and the rest go on. `share` is a stretch of them."""
        every = self.reader.areas
        start, end = (round(bound * len(every)) for bound in share)
        while self.is_open and self.is_present is None and self._looked_at < start:
            with suppress(InputError):  # the method is that of the whole table
                self._task(every[self._looked_at])
            self._looked_at += 1
        areas = every[start:end]
        for done, (area, result) in enumerate(zip(areas, self._in_batches(areas), strict=True)):
            if progress:
                progress(done / len(areas))
            if not isinstance(result, InputError):
                yield self._named(result, area.labels)
            elif area.labels:
                failed(" ".join(f"{key} {shown(v)}" for key, v in area.labels.items()), result)
            else:
                raise result

    def _named(self, outcome: Outcome, labels: dict[str, str]) -> Outcome:
        outcome.labels, outcome.is_area = labels, bool(labels)
        if labels:
            name = ", ".join([f"{key}: {value}" for key, value in labels.items()])
            outcome.report.titles = [*outcome.report.titles, name]
            # Programs read the old method's exports, so those get no new table. Nor does any other
            # routine, which may have its own: `row_of` gives their row when it is asked for.
            if self._across and (not self.has_methods or outcome.data.is_present):
                outcome.summary = row_of(outcome)
                outcome.report.tables.append(Table(KEY, columns=outcome.summary, use="export"))
        return alone(outcome) if self._only_summary else outcome
