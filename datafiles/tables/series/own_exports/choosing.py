"""Which table and columns of an export a routine takes. Versions of a figure are never added."""

from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple
from weakref import WeakKeyDictionary

from datafiles.tables.choices import AGE, Choices
from datafiles.tables.series.axes import listed
from datafiles.tables.series.needs import FIND_COLUMN, check_keys
from datafiles.tables.series.own_exports.contents import CENSUS, CONTENTS, PEOPLE
from datafiles.tables.series.own_exports.files import SEX, TABLE, Export, Exported, export_in
from datafiles.tables.series.own_exports.plain import PlainBook, PlainSheet
from datafiles.tables.shapes.books import Book
from datafiles.tables.words.matching import gist
from routines.core.layouts import Layout
from routines.core.messages import Keys, Message, Remedy
from routines.core.problems import InputError, refusal
from routines.core.remedies import CHOOSE_SHEET
from routines.core.text import series, shown

_WOMEN = "mujeres"
_SEXES = ("ambos", "hombres", _WOMEN)
_RATES = "tasas"
_MOST_PER_WOMAN = 1
_AT_BIRTH = Message(
    "tasas-al-parto",
    "Las tasas exportadas van por la edad de la madre en el parto: para que no se desplacen medio "
    "año, {key:nacimientos_segun} debe ser «registro».",
)
_AS_SHEET = CHOOSE_SHEET._replace(
    command="Elíjala con --hoja {name}.", api="Elíjala con sheet='{name}'."
)
_AS_COLUMN = Remedy(
    "elegir-version",
    "Elíjala con --columna {name}={column}.",
    "Elíjala con columns={{'{name}': '{column}'}}.",
    "",
)


class Plain(NamedTuple):
    book: Book
    choices: Choices
    notes: list[str]


class _Opened(NamedTuple):
    export: Export | None
    books: dict[object, PlainBook]
    """Those made of it so far: `ver` and the dialog ask many times."""


_OPENED: WeakKeyDictionary[Book, _Opened] = WeakKeyDictionary()


def as_plain_table(book: Book, layout: Layout, choices: Choices, only: str = "") -> Plain:
    """Any other book comes back as it is. With `only`, that one measure is wanted."""
    if book not in _OPENED:
        _OPENED[book] = _Opened(None if isinstance(book, PlainBook) else export_in(book.sheets), {})
    export, books = _OPENED[book]
    if export is None:
        return Plain(book, choices, [])
    name = _table_named(export, choices, book.sheets[0].name if len(book.sheets) == 1 else "")
    if not layout.by_age and name in export.of_groups:
        return Plain(book, choices, [])
    need = _Need(layout, choices, only)
    table, *others = need.tables_in(export, name)
    versions = need.columns_in(table)
    taken = {measure: keys[0] for measure, keys in versions.items()}
    where = tuple(pair for pair in choices.where if not _is_table(pair[0]))
    labels = (*table.labels, *[TABLE] * (table.is_mixed and any(map(_is_table, choices.by))))
    figures = tuple(dict.fromkeys(taken.values()))
    key = table.name, labels, figures, need.only_sex, where
    if key not in books:
        sheet = PlainSheet(table, labels, figures, export.sexes, need.only_sex)
        books[key] = PlainBook(sheet, where)
    columns = {
        measure: key for measure, key in taken.items() if measure != key or key in need.stated
    }
    choices = choices._replace(where=where, sheet=name and table.name, columns=columns)
    notes = _notes(table, others, versions, only)
    plain = Plain(books[key], choices, notes)
    if _RATES in taken and "nacimientos" in layout.kinds:
        return _as_births_per_woman(plain, books[key].sheet, taken[_RATES])
    return plain


def _as_births_per_woman(plain: Plain, sheet: PlainSheet, column: str) -> Plain:
    book, choices, notes = plain
    notes += [] if (sheet.name, column) == ("estimaciones", "tasa") else [_AT_BIRTH]
    if _RATES not in choices.scales and sheet.highest(column) > _MOST_PER_WOMAN:
        choices = choices._replace(scales={**choices.scales, _RATES: 0.001})
        text = "Las tasas exportadas son por mil mujeres; se dividieron por 1000."
        notes.append(Message("otra-unidad", text))
    return Plain(book, choices, notes)


def _is_table(dimension: str) -> bool:
    return gist(dimension) == (TABLE,)


def _table_named(export: Export, choices: Choices, lone_sheet: str) -> str | None:
    """A CSV's tables and a workbook's sheets answer to both --hoja and --donde tabla=."""
    typed = [value for dimension, value in choices.where if _is_table(dimension)]
    typed += [choices.sheet] if choices.sheet and choices.sheet != lone_sheet else []
    if len({gist(value) for value in typed}) > 1:
        text = "de una exportación se lee una sola tabla; elija entre {names}."
        raise refusal("varias-tablas", text, names=listed(typed))
    if not typed:
        return None
    names = (*export.tables, *export.of_groups)
    return next((name for name in names if gist(name) == gist(typed[0])), typed[0])


class _Need:
    """What a routine, and the user's --columna, ask of an export."""

    def __init__(self, layout: Layout, choices: Choices, only: str) -> None:
        self._layout, self._only = layout, only
        self._joined = set(choices.joined)
        self.stated = {key: name for key, name in choices.columns.items() if key != AGE}
        self.only_sex = _WOMEN if only == _WOMEN and not layout.by_sex else ""
        self._keys = {only} if only else set(layout.kinds) - self._joined - {AGE}
        known = [*layout.kinds, *[PEOPLE] * (layout.by_sex or bool(layout.at_two_dates))]
        check_keys(self.stated, known)

    def _people(self) -> str:
        """The key under which the routine takes a population, if it does."""
        if self._layout.by_sex:
            return PEOPLE
        if self._only:
            return self._only if self._only.startswith(PEOPLE) or self.only_sex else ""
        return PEOPLE if PEOPLE in self._keys or self._layout.at_two_dates else ""

    def _usual(self, table: Exported) -> dict[str, list[str]]:
        held, people = table.versions, self._people()
        found = {key: keys for key, keys in held.items() if key in self._keys - set(_SEXES)}
        if not people or people in found or (people == PEOPLE and "poblacion_1" in found):
            return found
        if self.only_sex:
            keys = held.get(_WOMEN) or (held.get(PEOPLE) if SEX in table.labels else None)
            return {_WOMEN: keys} if keys else {}
        is_alone = self._layout.by_sex or self._only or "defunciones" in self._joined
        if keys := held.get(PEOPLE) or (held.get(CENSUS) if is_alone else None):
            found[people] = keys
        return found | {key: keys for key, keys in held.items() if key in _SEXES}

    def columns_in(self, table: Exported) -> dict[str, list[str]]:
        """For each measure, the column to read and then its rivals. Empty if one is not there."""
        found, said = self._usual(table), dict[str, str]()
        for key, name in self.stated.items():
            if not name:
                found.pop(key, None)
            elif (column := _column_called(table, name)) is None:
                return {}
            else:
                is_by_row = self._layout.by_sex and key in _SEXES and SEX in table.labels
                if said.setdefault(PEOPLE if is_by_row else key, column) != column:
                    text = "aquí el sexo va por filas, y los dos salen de una misma columna."
                    raise refusal("sexo-por-filas", text, _AS_COLUMN(name=PEOPLE, column=column))
        people = {*_SEXES, PEOPLE}
        if people & said.keys():  # they take the place of the population that would be read
            kept = found.keys() & set(_SEXES) if PEOPLE not in said else set()
            found = {key: keys for key, keys in found.items() if key not in people - kept}
        found = {key: keys for key, keys in found.items() if keys[0] not in said.values()}
        return found | {key: [column] for key, column in said.items()}

    def _is_met(self, measures: Collection[str]) -> bool:
        layout = self._layout
        if not measures or self._only or layout.by_sex or not layout.is_strict:
            return bool(measures)
        have = {*measures, *self._joined}
        if not have.isdisjoint({*_SEXES, PEOPLE} - layout.kinds.keys() | {PEOPLE}):
            have |= {PEOPLE, "poblacion_1", "poblacion_2"}
        required = [field.key for field in layout.fields[1:] if field.required]
        return any(have.issuperset([*required, *keys]) for keys in layout.sources or [()])

    def tables_in(self, export: Export, name: str | None) -> list[Exported]:
        """Those that serve, the best first; at least one."""
        order = [key for key in dict.fromkeys([*CONTENTS, *export.tables]) if key in export.tables]
        tables = [export.tables[key] for key in order] if self._layout.by_age else []
        serving = [table for table in tables if self._is_met(self.columns_in(table))]
        unasked = [table for table in serving if not table.content.only_if_named]
        if found := [table for table in serving if table.name == name] if name else unasked:
            return found
        raise self._refusal(export, name, [table.name for table in unasked])

    def _refusal(self, export: Export, name: str | None, serving: Sequence[str]) -> InputError:
        if name and serving:
            text = "en esta exportación de PANDEM, la rutina no puede leer {name}; sirve {names}."
            said = {"name": shown(name), "names": listed(serving)}
            return refusal("exportacion-otra-tabla", text, CHOOSE_SHEET, **said)
        if not self._layout.by_age:
            text = (
                "es una exportación de PANDEM, y no trae la tabla que pide esta rutina; quizá "
                "sirva una de sus tablas sin edades."
            )
            return refusal("exportacion-sin-tabla", text, CHOOSE_SHEET)
        if not export.tables:
            text = "es una exportación de PANDEM que no trae cifras por edad."
            return refusal("exportacion-sin-edades", text)
        tables = [export.tables[name]] if name in export.tables else export.tables.values()
        held = "; ".join(
            f"{shown(table.name)} trae {listed(_figures_of(table))}" for table in tables
        )
        sources = [self._keys] if self._only else self._layout.sources
        required = [f.key for f in self._layout.fields[1:] if f.required] or sorted(self._keys)
        wanted = ", o ".join(series(keys) for keys in sources or [required])
        if named := [name for name in self.stated.values() if name]:
            wanted += f", con {listed(named)}"
        text = (
            "es una exportación de PANDEM, y en ella no se halló lo que pide la rutina: "
            "{wanted}. La tabla {held}."
        )
        wanted = PEOPLE if self._layout.by_sex and not named else wanted
        remedy = FIND_COLUMN(name="CLAVE")
        return refusal("exportacion-sin-columna", text, remedy, wanted=wanted, held=held)


def _figures_of(table: Exported) -> list[str]:
    skipped = {*table.labels, AGE, TABLE}
    return [key for key in table.keys if key in table.filled and key not in skipped]


def _column_called(table: Exported, name: str) -> str | None:
    if name.isdecimal() and 1 <= int(name[:9]) <= len(table.keys):
        name = table.keys[int(name) - 1]
    figures = _figures_of(table)
    alike = (key for key in figures if gist(key) == gist(name))
    return name if name in figures else next(alike, None)


def _notes(
    table: Exported, others: Sequence[Exported], versions: Mapping[str, Sequence[str]], only: str
) -> list[str]:
    """A second table takes no flags of its own, so its notes offer none."""
    notes: list[str] = []
    if others:
        text = "De esta exportación se leyó la tabla {name}; también sirve {names}."
        remedy = None if only else _AS_SHEET(name=others[0].name)
        names = listed([other.name for other in others])
        notes.append(Message("otras-tablas", text, remedy, name=shown(table.name), names=names))
    for measure, (taken, *rivals) in versions.items():
        if rivals:
            text = "Como {name} se tomó la columna {taken}, y no {rivals}."
            remedy = None if only else _AS_COLUMN(name=measure, column=rivals[-1])
            said = {"taken": shown(taken), "rivals": series(map(shown, rivals), "ni")}
            notes.append(Message("otras-versiones", text, remedy, name=Keys(measure), **said))
    return notes
