"""Reads a table for a routine: whole, or for each value of some dimensions."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from datafiles.tables.choices import Choices
from datafiles.tables.extract.extraction import Extract, Extractor
from datafiles.tables.extract.years import count_years, drop_blank_years, of_whole_period
from datafiles.tables.series import two_dates
from datafiles.tables.series.axes import Axis, Series, listed, values_of
from datafiles.tables.series.figures import Figures, place
from datafiles.tables.series.needs import lacking
from datafiles.tables.series.picks import Pick
from datafiles.tables.series.records import Part, Records, spans_in
from datafiles.tables.series.selection import OpenDimension, Selection
from datafiles.tables.series.survey import Survey
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import label_words, numbers
from datafiles.tables.words.label_words import SEX, YEAR
from datafiles.tables.words.matching import gist
from datafiles.tables.words.naming import SEXES
from routines.core.layouts import cell_of
from routines.core.messages import Keys, Message, code_of
from routines.core.problems import InputError, Problem, placed, placed_error, problem, refusal
from routines.core.remedies import give_option


class Area(NamedTuple):
    labels: dict[str, str]
    series: Sequence[Series]


class Reader:
    def __init__(
        self, survey: Survey, *, guesses: bool = True, choices: Choices | None = None
    ) -> None:
        """Without `guesses`, grouped thousands that are only likely raise Ambiguous too.

        `choices` stand for the survey's, which may name dimensions that the table lacks.
        """
        self.layout, self.choices = survey.layout, choices or survey.choices
        self.book = survey.book
        parts = survey.parts()
        self.notes = survey.notes
        self._first_sources = {source for part in parts for source in part.sources}
        self.is_assumed = survey.first.meaning.assumed and not self.layout.by_sex
        """Whether nothing in the table names the measure."""
        for key, path in self.choices.joined.items():
            parts += self._second(key, Book.open(path, self.choices.sifted), parts)
        if self.choices.joined and not (survey.vocabulary.women or self.layout.by_sex):
            self._lend_sex(parts)
        self.notes += survey.unread({s.block.grid.sheet.name for p in parts for s in p.sources})
        self._records = Records(parts, survey.vocabulary)
        self.notes += self._records.notes
        self._counts_mothers = bool(survey.vocabulary.women)
        sources = [source for part in parts for source in part.sources]
        self._dates = two_dates.options_of(sources)
        self._figures = Figures(
            sources, survey.vocabulary, self.choices.mark, self.choices.scales, guesses
        )
        self._extractor = Extractor(self.layout, self._figures)
        try:
            self.selection = self.selection_by(self.choices)
        except InputError as error:
            raise survey.with_other_sheets(error) from None
        self._set_lone_rows_aside()

    def selection_by(self, choices: Choices) -> Selection:
        return Selection(
            self._records,
            self._without_settled_sex(choices),
            self.layout.by_sex,
            lambda measure: self._figures.kind(measure) == "count",
            self._extractor.vector,
            self.layout.by_date,
        )

    def _without_settled_sex(self, choices: Choices) -> Choices:
        """Asking for the sex that the routine takes by itself changes nothing."""
        axes, every = self._records.axes, self._records.series
        position = next((n for n, axis in enumerate(axes) if axis.kind == SEX), None)
        if position is None or any(series.key[position] is not None for series in every):
            return choices
        names = {*axes[position].aliases, gist(SEX), gist("sex")}
        return choices._replace(where=[w for w in choices.where if gist(w[0]) not in names])

    def _second(self, key: str, book: Book, first: Sequence[Part]) -> list[Part]:
        named, file = tuple(self.choices.dimensions), self.choices.joined[key].name
        try:
            survey = Survey(book, self.layout, Choices(by=named), only=key)
            if not survey.usable and (twin := self.layout.headed_as.get(key)):
                survey = Survey(book, self.layout, Choices(by=named), only=twin)
                parts = [_renamed(part, twin, key) for part in survey.parts()]
            else:
                parts = survey.parts()
        except InputError as error:
            raise placed_error(file, error) from None
        self.notes += [
            Message(code_of(note), "En {file}: {note}", file=file, note=note)
            for note in survey.notes
        ]
        if key in SEXES and self.layout.by_sex:
            parts = [_of_sex(part, key) for part in parts]
            for source in (source for part in first for source in part.sources):
                source.measure = "" if source.values.get(SEX) == key else source.measure
        return parts

    def _lend_sex(self, parts: Sequence[Part]) -> None:
        """A table that names no sex is taken to be of the one chosen in the other table."""
        chosen = {
            label_words.split(v).sex for _, v in self.choices.where if not label_words.split(v).rest
        }
        silent = [part for part in parts if not _names_sex(part)]
        if len(sexes := chosen - {"", "ambos"}) != 1 or len(silent) == len(parts):
            return
        (sex,) = sexes
        for part in silent:
            part.values[SEX] = sex
            measures = sorted({measure for source in part.sources for measure in source.measures})
            text = (
                "La tabla de {keys} no dice de qué sexo es, y se tomó como de {sex}. Si es de "
                "ambos sexos, el resultado no sirve."
            )
            self.notes.append(Message("sexo-supuesto", text, keys=Keys(measures), sex=sex))

    def _set_lone_rows_aside(self) -> None:
        """A row with no ages under it, such as a grand total, is no series."""
        if not self.layout.by_age or self.layout.by_date:
            return
        every = self.selection.series
        lone = {labels for labels in {series.labels for series in every} if not spans_in(labels)}
        if not lone or not (kept := [series for series in every if series.labels not in lone]):
            return
        self.selection.series = kept
        if places := self._unexplained([series for series in every if series.labels in lone]):
            text = "No se usó {places}: no tiene edades, ni es la suma de las demás."
            self.notes.append(Message("fila-sin-edades", text, places=listed(places, 4)))

    def _unexplained(self, lone: Sequence[Series]) -> list[str]:
        """The places of those that are not the sum of the series under them."""
        sums: dict[tuple[object, str], float] = {}
        unexplained = []
        for series in lone:
            stated = self._figures.cells(series, series.measure, [])[0][0]
            if not isinstance(stated, float) or self._figures.kind(series.measure) != "count":
                continue
            within = self._within(series)
            if (within, series.measure) not in sums and len(sums) < 50:
                parts = [
                    part
                    for part in self.selection.series
                    if part.measure == series.measure and all(part.key[n] == v for n, v in within)
                ]
                sums[within, series.measure] = self.selection.sum_of(parts)
            if abs(sums.get((within, series.measure), stated) - stated) > 1e-6 * stated:
                unexplained.append(place(series, 0))
        return unexplained

    def _within(self, total: Series) -> tuple[tuple[int, str | None], ...]:
        axes = self.selection.axes
        return tuple((n, v) for n, v in enumerate(total.key) if v and not axes[n].is_total(v))

    @cached_property
    def areas(self) -> list[Area]:
        """One for each combination of the `by` dimensions, in order of appearance."""
        names = [self.selection.axes[position].name for position in self.selection.by]
        return [
            Area({name: v or "" for name, v in zip(names, values, strict=True)}, series)
            for values, series in self.selection.groups().items()
            if all(values[n] in years for n, years in self._years_of_first_table.items())
        ]

    @cached_property
    def _years_of_first_table(self) -> dict[int, set[str | None]]:
        """By the place in `by` of each dimension of years. A second table may have more."""
        found = {}
        for place_in_by, position in enumerate(self.selection.by if self.choices.joined else ()):
            if self.selection.axes[position].kind == YEAR:
                firsts = (s for s in self.selection.series if s.source in self._first_sources)
                if years := values_of(firsts, position):
                    found[place_in_by] = {None, *years}
        return found

    def extract(self, area: Area | None = None) -> Extract:
        """The routine's columns, for one area or for the whole table."""
        pick = self.selection.settle(area.series if area else self.selection.series)
        if self.selection.summed:
            drop_blank_years(pick, self.selection.axes, self._figures, self.layout)
        if len(pick.fields) < self._measures:
            measures = {every[0].measure for every in pick.fields.values()}
            if missing := lacking(self.layout, measures):
                text = "no hay {keys} para esta elección; elija otra."
                raise refusal("eleccion-incompleta", text, keys=Keys(missing))
        extract = self._extractor.extract(pick)
        extract.notes[:0] = self.notes
        extract.options.update(self._dates)
        for position, key in self._settings:
            axis = self.selection.axes[position]
            values = values_of(
                (series for every in pick.fields.values() for series in every), position
            )
            if len(values) == 1:
                value = axis.sexes.get(values[0]) if key == "sexo" else numbers.parse(values[0])
                if value:
                    extract.options[key] = numbers.tidy(value)
        if self.selection.summed:
            count_years(pick, extract, self.selection.axes, self.layout, self._dates)
        if self._has_periods and self.layout.years_option not in extract.options:
            extract.notes.extend(of_whole_period(pick, self.selection.axes, self.layout))
        if self._counts_mothers and "sexo" not in self.layout.settings:
            extract.notes.extend(self._children_of_one_sex(pick))
        return extract

    def _children_of_one_sex(self, pick: Pick) -> Iterator[str]:
        for position, axis in enumerate(self.selection.axes):
            for key, every in pick.fields.items() if axis.kind == SEX else ():
                values = values_of(every, position)
                if len(values) == 1 and not axis.is_total(values[0]):
                    text = (
                        "En {name} se contaron solo los de sexo {sex}: la fecundidad de ambos "
                        "sexos es cerca del doble."
                    )
                    yield Message("hijos-de-un-sexo", text, name=Keys(key), sex=listed(values))

    @cached_property
    def _has_periods(self) -> bool:
        """Deaths between two censuses are of a period anyway, and their routine checks them."""
        axes = [axis for axis in self.selection.axes if axis.kind == YEAR]
        has_any = any(not str(value).isdecimal() for axis in axes for value in axis.spelling)
        return has_any and bool(self.layout.years_option) and not self.layout.at_two_dates

    @cached_property
    def _measures(self) -> int:
        return max(len({series.measure for series in self._records.series}), 1)

    @cached_property
    def _settings(self) -> list[tuple[int, str]]:
        """A sex or a year that all the figures share also sets that option of the routine."""
        keys = {SEX: "sexo", YEAR: "anio"}
        found = [(n, keys.get(axis.kind, "")) for n, axis in enumerate(self.selection.axes)]
        return [(n, key) for n, key in reversed(found) if key in self.layout.settings]

    def is_open_in_all(self) -> bool:
        """Whether the choices leave a dimension open in every one of the first areas."""
        for area in self.areas[:50]:
            try:
                self.selection.settle(area.series)
            except OpenDimension:
                continue
            except InputError:
                pass
            return False
        return True

    def settled(self) -> Choices:
        """The choices, with the first value of each dimension that they leave open."""
        choices = self.choices
        for _ in self.selection.axes:
            selection = self.selection_by(choices)
            try:
                selection.settle(next(iter(selection.groups().values())))
            except OpenDimension as open:
                choices = choices._replace(where=[*choices.where, (open.name, open.values[0])])
            except InputError:
                break
            else:
                break
        return choices

    def dimensions(self) -> Iterator[tuple[Axis, list[str]]]:
        every = self.selection.unchosen if self.layout.by_date else self.selection.series
        for position, axis in enumerate(self.selection.axes):
            yield axis, values_of(every, position)


def _names_sex(part: Part) -> bool:
    kinds = {d.kind for source in part.sources for d in source.block.dimensions}
    return SEX in kinds.union(part.values, *(source.values for source in part.sources))


def _renamed(part: Part, old: str, new: str) -> Part:
    sources = [source for source in part.sources if old in source.measures]
    if not sources:
        text = "falta la columna {name}; aquí no se deduce de otras. Agréguela."
        raise refusal("falta-columna", text, name=Keys(old))
    for source in sources:
        source.measure = source.measure and new
        source.by_line = {label: new for label, key in source.by_line.items() if key == old}
    return part._replace(sources=sources)


def _of_sex(part: Part, sex: str) -> Part:
    """From a table of both sexes, that sex; from one that names none, all of it."""
    named = [source for source in part.sources if source.values.get(SEX) == sex]
    for source in [] if named else part.sources:
        source.values.setdefault(SEX, sex)
    return part._replace(sources=named or part.sources)


def _cell_of_total(fault: Problem, extract: Extract) -> tuple[str, int] | None:
    """If the fault is about a key whose value is one cell of a table of totals."""
    key = str(fault.path[0]) if len(fault.path) == 1 else ""
    is_read = key in extract.options and key in extract.origins
    return (key, 0) if is_read and not extract.origins[key][0].source.block.has_ages else None


def in_table_terms(error: InputError, extract: Extract) -> InputError:
    """The Input's complaints, naming the file's rows and headings."""
    problems = []
    for fault in error.problems:
        cell = cell_of(fault.path) or _cell_of_total(fault, extract)
        if cell and (where := extract.place(*cell)):
            fault = Problem((), placed(where, fault.message))
        elif len(fault.path) == 1 and code_of(fault.message) == "dato-faltante":
            key = str(fault.path[0])
            fault = problem((), "dato-faltante", "{name}: falta.", give_option(key), name=Keys(key))
        problems.append(fault)
    return InputError(problems, error.document)
