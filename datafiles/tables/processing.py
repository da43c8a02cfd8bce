"""Runs a routine on a table: once, or for each of its areas."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path

from datafiles.entries import Entry
from datafiles.exports.area_summary import KEY
from datafiles.running import Outcome, Progress, checked, run
from datafiles.tables.extraction import Extract
from datafiles.tables.filling import document_of
from datafiles.tables.gathering import gathered
from datafiles.tables.pooling import pooled_options, sex_of
from datafiles.tables.reader import Area, Reader, in_table_terms
from routines.core.methods import ADVICE, PRESENT, TRY_PRESENT, WithMethod
from routines.core.options import plain_keys
from routines.core.problems import Document, InputError, Problem
from routines.core.report import Table
from routines.core.text import shown

Failure = Callable[[str, InputError], None]
_FOR_ALL = f"{TRY_PRESENT}, que vale para todas las áreas."
_FOR_EVERY_PART = "Con --opcion CLAVE=VALOR se da un dato para todas las áreas."
_ALL_PRESENT = "El método actual vale para todas las áreas: el original no admite este cálculo."


def run_table(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    progress: Progress | None = None,
) -> Outcome:
    gathering = entry.routine.gathering
    if not gathering or reader.layout is not gathering.layout:
        return _run(entry, reader, reader.extract(), options, folder, progress)
    document, notes = gathered(gathering, reader, options)
    try:
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        # What one area lacks, all of them do: it is said once.
        firsts = {problem.message: problem for problem in reversed(error.problems)}
        problems = [*reversed(firsts.values()), Problem((), _FOR_EVERY_PART)]
        raise InputError(problems, error.document) from None
    outcome.report.warnings[:0] = notes
    return outcome


def _run(
    entry: Entry,
    reader: Reader,
    extract: Extract,
    options: Document,
    folder: Path,
    progress: Progress | None = None,
) -> Outcome:
    try:
        document = document_of(reader.layout, extract.columns, extract.options | options)
        outcome = run(entry, document, folder, progress)
    except InputError as error:
        raise in_table_terms(error, extract) from None
    taken = [
        f"Se tomó de la tabla {key} = {extract.options[key]}."
        for key in reader.layout.settings
        if key in extract.options and key not in options
    ]
    outcome.report.warnings[:0] = extract.notes
    outcome.report.conventions += [*extract.account, *taken]
    return outcome


class _Areas:
    """Runs areas with one method for all: the one asked for, or that the first's shape needs."""

    def __init__(self, entry: Entry, reader: Reader, options: Document, folder: Path) -> None:
        self.entry, self.reader, self.options, self.folder = entry, reader, options, folder
        plain, across = plain_keys(options), entry.routine.across_areas
        self.has_methods = issubclass(entry.routine.input, WithMethod)
        self.is_open = self.has_methods and "metodo" not in plain
        self.is_present: bool | None = None
        wants_sum = across and across.wants_sum(plain)
        self.pooled = pooled_options(reader, across, plain) if across and wants_sum else {}

    def outcome(self, area: Area) -> Outcome:
        extract = self.reader.extract(area)
        options = self.options | self.pooled.get(sex_of(extract), {})
        if not self.is_open:
            return _run(self.entry, self.reader, extract, options, self.folder)
        if self.is_present is None:
            self.is_present = self._shape_is_present(extract, options)
        if self.is_present:
            outcome = _run(self.entry, self.reader, extract, options | ADVICE, self.folder)
            outcome.report.conventions.append(_ALL_PRESENT)
            return outcome
        try:
            outcome = _run(self.entry, self.reader, extract, options, self.folder)
        except InputError as error:
            if PRESENT in str(error) or not self._checked(extract, options | ADVICE):
                raise
            raise InputError([*error.problems, Problem((), f"O bien {_FOR_ALL}")]) from None
        if outcome.data.is_present:
            reason = outcome.data.beyond_1985()
            raise InputError(f"el método de 1985 no admite {reason}; {_FOR_ALL}")
        return outcome

    def _checked(self, extract: Extract, options: Document) -> WithMethod | None:
        try:
            document = document_of(self.reader.layout, extract.columns, extract.options | options)
            data = checked(self.entry, document, self.folder)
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


def run_areas(
    entry: Entry,
    reader: Reader,
    options: Document,
    folder: Path,
    failed: Failure,
    progress: Progress,
    share: tuple[float, float] = (0, 1),
) -> Iterator[Outcome]:
    """An area that fails goes to `failed`, and the rest go on. `share` is a stretch of them."""
    areas, across = _Areas(entry, reader, options, folder), entry.routine.across_areas
    start, end = (round(own * len(reader.areas)) for own in share)
    for area in reader.areas[:start]:  # the method is that of the whole table
        if not areas.is_open or areas.is_present is not None:
            break
        with suppress(InputError):
            areas.outcome(area)
    for done, area in enumerate(reader.areas[start:end]):
        progress(done / (end - start))
        try:
            outcome = areas.outcome(area)
        except InputError as error:
            if not area.labels:
                raise
            failed(" ".join(f"{key} {shown(name)}" for key, name in area.labels.items()), error)
            continue
        outcome.labels, outcome.is_area = area.labels, bool(area.labels)
        name = ", ".join([f"{key}: {value}" for key, value in area.labels.items()])
        outcome.report.titles = [*outcome.report.titles, name] if name else outcome.report.titles
        # Programs read the old method's exports, so those get no new table.
        if across and name and (not areas.has_methods or outcome.data.is_present):
            outcome.summary = across.row(outcome.report)
            outcome.report.tables.append(Table(KEY, columns=outcome.summary, use="export"))
        yield outcome
