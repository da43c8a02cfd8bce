"""A whole table of population as arrays: every area and year at once, without the totals."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.extract.area_axes import area_axes, dimension_called
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Area, Reader
from datafiles.tables.extract.reselection import narrowed
from datafiles.tables.series.axes import Series, listed
from datafiles.tables.series.correspondence import by_first_characters
from datafiles.tables.series.figures import place
from datafiles.tables.series.records import spans_in
from datafiles.tables.series.selection import OpenDimension, in_doubt
from datafiles.tables.series.summing import Counts, named_totals, sums_among
from datafiles.tables.series.survey import NO_AGES, Survey
from datafiles.tables.series.what_was_read import abridged
from datafiles.tables.shapes.books import Book
from datafiles.tables.words.ages import OPEN
from datafiles.tables.words.label_words import BLOCK
from routines.core.area_tables import BOTH, SEXES, Census, Floats, Holds, Population
from routines.core.dates import decimal_year
from routines.core.layouts import AGE, Field, Layout
from routines.core.messages import Keys, Message, code_of
from routines.core.problems import InputError, placed, placed_error, refusal
from routines.core.text import shown

LAYOUT = Layout(
    [Field(AGE, "age", required=True), *(Field(sex, "count") for sex in (*BOTH, *SEXES))],
    takes_totals=True,
)
LOWEST_OPEN_AGE = 65
_SCHOOL_AGES = 30
_NOT_LISTED = ("total-sin-cifra", "serie-vacia")
"""The refusals of an area that has no figure at all in a year."""


class Wanted(NamedTuple):
    holds: Holds
    choices: Choices = Choices()
    """Of its dimensions, those that the table lacks are passed over."""
    area: str = ""
    parent: str | int = ""


class _Listed(NamedTuple):
    """One area in one year."""

    label: str
    parent: str
    series: Series
    ages: tuple[int, ...]
    counts: dict[str, list[float]]

    @property
    def by_five_years(self) -> Counts:
        found: dict[str, dict[int, float]] = {}
        for sex, counts in self.counts.items():
            vector = found[sex] = {}
            for age, count in zip(self.ages, counts, strict=True):
                vector[age // 5] = vector.get(age // 5, 0) + count
        return found


@lru_cache(maxsize=256)
def _ends_open(labels: tuple[str, ...]) -> bool:
    return any(span.last == OPEN for span in spans_in(labels))


class PopulationReader:
    def __init__(self, book: Book, wanted: Wanted) -> None:
        self._holds, self._parent = wanted.holds, wanted.parent
        parent = wanted.parent if isinstance(wanted.parent, str) else ""
        names = [name for name in (wanted.area, parent) if name]
        survey = Survey(book, LAYOUT, wanted.choices._replace(by=[*names, EVERY]))
        choices = survey.choices._replace(by=())
        self._reader = Reader(survey, choices=choices._replace(where=(), summed=()))
        selection = self._reader.selection
        found = {name: dimension_called(selection, name) for name in (*choices.dimensions, *names)}
        spelt = {name: selection.axes[n].name for name, n in found.items() if n is not None}
        self.dimensions = {*spelt, *(set(wanted.choices.dimensions) - found.keys())}
        """Those of the names that were asked for that it has."""
        self.names = selection.names
        where = [(spelt[name], value) for name, value in choices.where if name in spelt]
        summed = [spelt[name] for name in choices.summed if name in spelt]
        if where or summed:
            self._reader = narrowed(self._reader, choices._replace(where=where, summed=summed))
        self._axes = area_axes(
            self._reader.selection, wanted.area, parent, is_added_up=self._holds.kind != "areas"
        )
        self.notes: list[str] = []
        self.account: list[str] = []

    def population(self) -> Population:
        by_year = self._without_totals(self._by_year())
        every = [area for areas in by_year.values() for area in areas]
        sexes = self._sexes(every)
        open_age = min(map(self._open_age, by_year.values()))
        self._check_ages(every, open_age)
        censuses = {
            year: self._census(by_year[year], year, sexes, open_age)
            for year in sorted(by_year, key=lambda year: year or 0)
        }
        self.notes = abridged(self.notes)
        return Population(censuses)

    def _by_year(self) -> dict[int | None, list[_Listed]]:
        year, area, parent, others = self._axes
        selection = self._reader.selection
        selection.by = list(
            dict.fromkeys(n for n in (year, area, parent, *others) if n is not None)
        )
        by_year: dict[int | None, list[_Listed]] = {}
        noted: dict[str, list[str]] = {}
        for series in selection.groups().values():
            key = series[0].key
            date, label, above = ("" if n is None else key[n] or "" for n in (year, area, parent))
            name = " ".join(filter(None, [label and shown(label), date]))
            if extract := self._extract(series, name):
                ages = tuple(extract.columns.pop(AGE))
                found = _Listed(label, above, series[0], ages, _checked(extract))
                by_year.setdefault(_year(date), []).append(found)
                for note in extract.notes:
                    noted.setdefault(note, []).append(name)
                self.account = self.account or [_of(name, line) for line in extract.account]
        if not by_year:
            raise refusal("tabla-vacia", "la tabla no trae cifras.")
        self.notes += [_of("" if of[1:] else of[0], note) for note, of in noted.items()]
        return by_year

    def _extract(self, series: Sequence[Series], name: str) -> Extract | None:
        try:
            return self._reader.extract(Area({}, series))
        except OpenDimension as error:
            if error.name == BLOCK:
                raise _twice(name, series[0], series[-1]) from None
            text = (
                "trae varios valores de {name} ({values}); elija uno con {key:donde}. Si son áreas "
                "distintas con un mismo nombre, use sus códigos."
            )
            said = {"name": shown(error.name), "values": listed(error.values)}
            raise InputError(_of(name, Message("dimension-abierta", text, **said))) from None
        except InputError as error:
            if code_of(error.problems[0].message) in _NOT_LISTED:
                return None
            raise placed_error(name, error) if name else error from None

    def _without_totals(
        self, by_year: dict[int | None, list[_Listed]]
    ) -> dict[int | None, list[_Listed]]:
        totals = self._reader.selection.totals
        kept, dropped, doubtful = {}, list[str](), list[str]()
        across_years = _sums_across_years(by_year)
        for year, areas in by_year.items():
            parts, suspect = self._parts(areas)
            kept[year] = [area for area in parts if area[:2] not in (across_years or ())]
            taken = set(map(id, kept[year]))
            dropped += [] if self._is_whole else [a.label for a in areas if id(a) not in taken]
            doubtful += suspect if across_years is None else []
            doubtful += [area.label for area in kept[year] if totals.are_in_doubt(area.series)]
        if dropped:
            text = "No se tomó como área {names}: es un total."
            self.account.append(Message("subtotal", text, names=listed([*dict.fromkeys(dropped)])))
        self.notes += [in_doubt([*dict.fromkeys(doubtful)])] if doubtful else []
        return kept

    def _parts(self, areas: Sequence[_Listed]) -> tuple[list[_Listed], list[str]]:
        """Those of one year that are no totals, and the labels of any in doubt."""
        of_series = {id(area.series): area for area in areas}
        is_total = self._reader.selection.totals.is_total
        parts, whole = named_totals([area.series for area in areas], is_total)
        if whole and self._is_whole:
            return [of_series[id(whole)]], []
        named = [of_series[id(series)] for series in parts]
        stated = of_series[id(whole)].by_five_years if whole and parts[1:] else {}
        sums = sums_among([area.by_five_years for area in named], stated)
        kept = [area for n, area in enumerate(named) if n not in sums.found]
        return kept, [named[n].label for n in sorted(sums.suspect)]

    @property
    def _is_whole(self) -> bool:
        return self._holds.kind == "whole" or (self._holds.kind == "parents" and not self._parent)

    def _sexes(self, every: Sequence[_Listed]) -> Sequence[str]:
        sexes = [sex for sex in SEXES if any(sex in area.counts for area in every)] or list(BOTH)
        is_enough = self._holds.takes_totals and all(area.ages == (0,) for area in every)
        if not (sexes[1:] or is_enough or (self._holds.takes_one_sex and sexes[0] in SEXES)):
            if all(area.ages == (0,) for area in every):
                raise InputError(NO_AGES)
            text = "falta la población de {sexes}; la tabla debe traer cada sexo por separado."
            raise refusal("falta-columna", text, sexes=Keys(s for s in SEXES if s not in sexes))
        for area in every:
            if lacking := [sex for sex in sexes if sex not in area.counts]:
                text = "{place}: {area} no trae {sexes}; agregue sus cifras, aunque sean 0."
                said = {"place": place(area.series, 0), "area": shown(area.label)}
                raise refusal("eleccion-incompleta", text, sexes=Keys(lacking), **said)
        return tuple(sexes)

    def _open_age(self, areas: Sequence[_Listed]) -> int:
        """An area whose rows stop before an open group has nobody older."""
        opened = [area.ages[-1] for area in areas if _ends_open(area.series.labels)]
        if opened:
            self.notes = [note for note in self.notes if code_of(note) != "ultimo-abierto"]
        return min(opened, default=max(area.ages[-1] for area in areas)) // 5 * 5

    def _check_ages(self, every: Sequence[_Listed], open_age: int) -> None:
        if all(area.ages == (0,) for area in every):
            if not self._holds.takes_totals:
                raise InputError(NO_AGES)
            return
        if first := min(area.ages[0] for area in every):
            text = "las edades empiezan en {age}; agregue las que faltan desde 0."
            raise refusal("faltan-edades", text, age=first)
        if open_age < LOWEST_OPEN_AGE:
            text = "el grupo abierto empieza en {age}; use una tabla que llegue a {lowest} o más."
            raise refusal("grupo-abierto-bajo", text, age=open_age, lowest=LOWEST_OPEN_AGE)
        for ages, area in {area.ages: area for area in every}.items():
            wanted = range(ages[0] // 5 * 5, min(ages[-1], open_age) + 1, 5)
            if lacking := [age for age in wanted if age > ages[0] and age not in ages]:
                text = "{place}: ningún grupo empieza en {age}; use grupos quinquenales."
                raise refusal("edad-inesperada", text, place=place(area.series, 0), age=lacking[0])

    def _census(
        self, areas: Sequence[_Listed], year: int | None, sexes: Sequence[str], open_age: int
    ) -> Census:
        counts = _by_age(areas, sexes, 5, open_age)
        shapes = {area.ages for area in areas}
        are_single = all(ages[: _SCHOOL_AGES + 1] == (*range(_SCHOOL_AGES + 1),) for ages in shapes)
        single = _by_age(areas, sexes, 1, _SCHOOL_AGES)[..., :-1] if are_single else None
        labels, parents = [area.label for area in areas], self._parents(areas)
        if self._holds.kind == "areas":
            seen: dict[str, _Listed] = {}
            for area in areas:
                if not area.label and areas[1:]:
                    text = "{place}: falta el nombre del área; escríbalo, o quite esa fila."
                    raise refusal("area-sin-nombre", text, place=place(area.series, 0))
                if (first := seen.setdefault(area.label, area)) is not area:
                    raise _twice(shown(area.label), first.series, area.series)
        else:
            groups = [""] * len(labels) if self._is_whole else parents or labels
            if len(set(groups)) < len(labels):
                text = "Se sumaron {count} áreas: {names}."
                line = Message("areas-sumadas", text, count=len(labels), names=listed(labels))
                self.account += [line] * (line not in self.account)
            labels, parents = list(dict.fromkeys(groups)), []
            counts, single = (
                _added(counts, groups),
                single if single is None else _added(single, groups),
            )
        text = "Se leyeron {people} personas; áreas: {count}."
        said = {"people": shown(round(float(counts.sum()))), "count": len(areas)}
        self.account.append(_of(str(year or ""), Message("lectura-de-areas", text, **said)))
        return Census(labels, counts, sexes, parents, single)

    def _parents(self, areas: Sequence[_Listed]) -> list[str]:
        if self._axes.parent is not None:
            return [area.parent for area in areas]
        if isinstance(self._parent, str) or self._axes.area is None:
            return []
        labels = [area.label for area in areas]
        if self._holds.kind != "areas" and max(map(len, labels)) <= self._parent:
            return [label.zfill(self._parent) if label.isdecimal() else label for label in labels]
        groups, notes = by_first_characters(labels, (), self._parent)
        self.notes += notes
        return [groups[label] for label in labels]


def _of(name: str, message: str) -> str:
    return placed(name, message) if name else message


def _twice(name: str, first: Series, second: Series) -> InputError:
    text = (
        "el área {area} está repetida ({first}; {second}); deje una sola o, si son dos áreas con "
        "un mismo nombre, use sus códigos."
    )
    places = {"first": place(first, 0), "second": place(second, 0)}
    return refusal("area-repetida", text, area=name, **places)


@lru_cache(maxsize=256)
def _year(date: str) -> int | None:
    if date and (year := decimal_year(date)) is None:
        text = "{value} no es un año; escriba el año de cada cifra, como 2010."
        raise refusal("no-es-anio", text, value=shown(date))
    return int(year) if date and year else None


def _checked(extract: Extract) -> dict[str, list[float]]:
    for key, cells in extract.columns.items():
        for row, cell in enumerate(cells):
            if not (isinstance(cell, float) and 0 <= cell < 1e15):
                said = {"place": extract.place(key, row), "value": shown(cell)}
                if isinstance(cell, float) and cell < 0:
                    text = "{place}: {value} es negativo; escriba 0 o más."
                    raise refusal("valor-negativo", text, **said)
                text = "{place}: {value} no es un número de personas; escriba solo la cifra."
                raise refusal("no-es-numero", text, **said)
    return extract.columns


def _sums_across_years(by_year: dict[int | None, list[_Listed]]) -> set[tuple[str, ...]] | None:
    """One figure for each area adds up by accident too often; those of all the years do not."""
    every = [(year, area) for year, areas in by_year.items() for area in areas]
    if len(by_year) < 2 or any(area.ages != (0,) for _, area in every):
        return None
    counts: dict[tuple[str, ...], dict[int, float]] = {}
    for year, area in every:
        counts.setdefault(area[:2], {})[year or 0] = sum(cells[0] for cells in area.counts.values())
    sums = sums_among([{"": by_date} for by_date in counts.values()], {})
    return {area for n, area in enumerate(counts) if n in sums.found}


def _alike(areas: Sequence[_Listed]) -> Iterator[tuple[tuple[int, ...], list[int]]]:
    positions: dict[tuple[int, ...], list[int]] = {}
    for position, area in enumerate(areas):
        positions.setdefault(area.ages, []).append(position)
    return iter(positions.items())


def _by_age(areas: Sequence[_Listed], sexes: Sequence[str], width: int, open_age: int) -> Floats:
    groups = np.eye(open_age // width + 1)
    counts = np.zeros((len(areas), len(sexes), len(groups)))
    for ages, positions in _alike(areas):
        read = np.array([[areas[n].counts[sex] for sex in sexes] for n in positions])
        counts[positions] = read @ groups[np.minimum(ages, open_age) // width]
    return counts


def _added(counts: Floats, groups: Sequence[str]) -> Floats:
    position = {group: n for n, group in enumerate(dict.fromkeys(groups))}
    sums = np.zeros((len(position), *counts.shape[1:]))
    np.add.at(sums, [position[group] for group in groups], counts)
    return sums
