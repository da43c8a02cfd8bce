"""Which of a book's sheets and columns a routine would take."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.formats import Sheet
from datafiles.tables.series import measures, two_dates
from datafiles.tables.series.axes import listed
from datafiles.tables.series.meanings import meaning_of
from datafiles.tables.series.measures import Meaning
from datafiles.tables.series.needs import FIND_COLUMN, Needs, check_keys
from datafiles.tables.series.own_exports import as_plain_table
from datafiles.tables.series.records import Part
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.books import Book
from datafiles.tables.shapes.grid import NUMBER
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, SHEET, YEAR, ZONE
from datafiles.tables.words.matching import gist, means
from datafiles.tables.words.naming import Vocabulary
from routines.core.layouts import AGE, Layout
from routines.core.messages import Keys, Message, code_of
from routines.core.problems import InputError, problem, refusal
from routines.core.remedies import CHOOSE_SHEET, choose_column, join_table
from routines.core.text import shown

NO_AGES = Message(
    "sin-edades",
    "no se hallaron edades con cifras, ni en una columna ni en una fila. Escríbalas como 15, "
    "15-19 u 80+, o diga cuál es su columna.",
    choose_column(AGE),
)
_OTHER_SHEETS = CHOOSE_SHEET._replace(
    command="Elíjala con --hoja, o todas con --por hoja.",
    api="Elíjala con sheet, o todas con by='hoja'.",
)
_ROWS_LOOKED_AT = 200


class Found(NamedTuple):
    sheet: Sheet
    blocks: list[Block]
    meaning: Meaning


def sheets_called(sheets: Sequence[Sheet], name: str | None) -> Sequence[Sheet]:
    """The one that a user means by that name, or all if there is no name."""
    if name is None:
        return sheets
    exact = [sheet for sheet in sheets if sheet.name == name]
    alike = [sheet for sheet in sheets if gist(sheet.name) == gist(name)]
    if chosen := exact or alike or [sheet for sheet in sheets if means(sheet.name, name)]:
        return chosen[:1]
    names = listed([sheet.name for sheet in sheets if sheet.name], 30) or "ninguna"
    text = "no hay una hoja {name}; las hojas son: {names}."
    raise refusal("hoja-desconocida", text, name=shown(name), names=names)


class Survey:
    """Never refuses a table for its columns, so that a preview can show what was found."""

    def __init__(self, book: Book, layout: Layout, choices: Choices, only: str = "") -> None:
        """With `only`, the book is a second table, from which that one column is wanted."""
        book, choices, self.notes = as_plain_table(book, layout, choices, only)
        self.book, self.layout, self.choices, self._only = book, layout, choices, only
        self._needs = Needs(layout, choices, only, self.notes)
        unwanted = layout.kinds.keys() - {only} if only else self._needs.elsewhere
        self.vocabulary = Vocabulary(layout, unwanted)
        self.taken: list[Found] = []
        """The sheets that `parts` took."""
        self.found = self._read(sheets_called(book.sheets, choices.sheet))
        self.usable = [
            found for found in self.found if not self._needs.lacks(found.meaning.measures)
        ]
        if any(not found.meaning.assumed for found in self.usable) and not self._names(SHEET):
            self.usable = [found for found in self.usable if not found.meaning.assumed]
        # A grid takes any one column, but a sheet alone cannot tell which date it is of.
        if layout.at_two_dates and not layout.is_strict and len(self._together()) > 1:
            self.usable = []

    def _read(self, sheets: Sequence[Sheet]) -> list[Found]:
        found, errors = [], []
        for sheet in sheets:
            try:
                blocks = self.book.blocks(sheet, self.choices.hints, self.layout)
            except InputError as error:
                errors.append((sheet, error))
                continue
            meaning = meaning_of(blocks, self.vocabulary, self.choices.columns, self._needs.usual())
            if measure := self.layout.at_two_dates:
                two_dates.tell_apart(meaning, measure, self._needs.elsewhere, self._only)
            found.append(Found(sheet, blocks, meaning))
        if self.layout.at_two_dates and not (self._only or self.choices.columns):
            meanings = {read.sheet.name: read.meaning for read in found}
            self.notes += two_dates.across_sheets(meanings, self.layout.at_two_dates)
        if errors and all(self._needs.lacks(read.meaning.measures) for read in found):
            raise errors[0][1]
        text = "No se leyó la hoja {name}: {cause}"
        self.notes += [
            Message("hoja-ilegible", text, name=shown(sheet.name), cause=error.problems[0].message)
            for sheet, error in errors
        ]
        return found

    def _names(self, *kinds: str) -> bool:
        return any(gist(name) == gist(kind) for name in self.choices.dimensions for kind in kinds)

    @property
    def first(self) -> Found:
        """The sheet to show: the first that has the dimensions named, or else the nearest."""

        def has(found: Found) -> int:
            names = {gist(t) for b in found.blocks for d in b.dimensions for t in (d.name, d.kind)}
            names |= {gist(kind) for source in found.meaning.sources for kind in source.values}
            return sum(gist(name) in names for name in self.choices.dimensions)

        if self.usable:
            return max(self.usable, key=has)
        return max(
            self.found, key=lambda found: (len(found.meaning.measures), len(found.meaning.sources))
        )

    def parts(self) -> list[Part]:
        """The columns to read, sheet by sheet. Refuses a table that lacks any."""
        self._check_keys()
        if not self.usable:
            return self._complementary()
        first, said = self.first, self._sheet_values()
        inside = {d.kind for b in first.blocks for d in b.dimensions}
        inside |= {kind for source in first.meaning.sources for kind in source.values}
        self.taken = self._sheets_to_take(said, inside)
        self._tell_of_other_sheets()
        parts = []
        for found in self.taken:
            values = {
                kind: value
                for kind, value in said[found.sheet.name].items()
                if kind not in inside and (self.taken[1:] or kind == SEX or self._names(kind))
            }
            parts.append(Part(self._sources(found), values, bool(self._only)))
        return parts

    def _sheets_to_take(self, said: dict[str, dict[str, str]], inside: set[str]) -> list[Found]:
        """`inside` are the kinds of dimension that the first sheet has by itself."""
        first = self.first
        kinds = {kind for values in said.values() for kind in values} | {AREA}
        if len(self.usable) > 1 and self._names(EVERY, SHEET, "sheet", *(kinds - inside)):
            return self.usable
        if SEX not in said[first.sheet.name] or SEX in inside:
            return [first]
        rest = _but_sex(said[first.sheet.name])
        return [found for found in self.usable if _but_sex(said[found.sheet.name]) == rest]

    def _tell_of_other_sheets(self) -> None:
        taken = [found.sheet.name for found in self.taken]
        others = [f.sheet.name for f in self.usable if not any(f is t for t in self.taken)]
        names = {"taken": listed(taken), "others": listed(others, 30)}
        if others and self._only:
            text = "Se leyó la hoja {taken}, la primera que trae {name}; también la trae {others}."
            self.notes.append(Message("otras-hojas", text, name=Keys(self._only), **names))
        elif others:
            text = "Se leyó la hoja {taken}; también sirve {others}."
            self.notes.append(Message("otras-hojas", text, _OTHER_SHEETS, **names))

    def with_other_sheets(self, error: InputError) -> InputError:
        """A dimension that was not found may be that of the sheets."""
        is_unknown = code_of(error.problems[0].message) == "dimension-desconocida"
        if not is_unknown or len(self.taken) >= len(self.usable):
            return error
        text = "Las hojas ({names}) son la dimensión «hoja»."
        names = listed([found.sheet.name for found in self.usable])
        return InputError([*error.problems, problem((), "hojas-como-dimension", text, names=names)])

    def unread(self, elsewhere: Collection[str]) -> list[str]:
        """A note on the sheets with figures that no other note names. `elsewhere` were read too."""
        if self.choices.sheet is not None:
            return []
        told = {*elsewhere, *(found.sheet.name for found in (*self.taken, *self.usable))}
        names = [
            found.sheet.name
            for found in self.found
            if found.sheet.name not in told and self._has_figures(found.sheet)
        ]
        text = "Hay cifras que no se leyeron en la hoja {names}."
        return (
            [Message("hojas-sin-leer", text, CHOOSE_SHEET, names=listed(names, 30))]
            if names
            else []
        )

    def _has_figures(self, sheet: Sheet) -> bool:
        """An index or a page of notes has at most one number to a row."""
        grid = self.book.grid(sheet, self.choices.hints)
        in_each_row = (grid.kinds[grid.codes[:_ROWS_LOOKED_AT]] == NUMBER).sum(axis=1)
        has_ages = any(
            (block.grid.kinds[block.grid.codes[block.rows][:, heading.columns]] == NUMBER).any()
            for found in self.found
            for block in (found.blocks if found.sheet is sheet else ())
            for heading in block.headings
        )
        return (has_ages and self.layout.by_age) or in_each_row[in_each_row > 1].sum() >= 10

    def _sheet_values(self) -> dict[str, dict[str, str]]:
        """What each sheet's name says: a sex, a year, a zone, and whatever else."""
        names = [found.sheet.name for found in self.usable]
        said = label_words.of_each(names)
        is_unnamed = len(names) == 1 and (not names[0] or label_words.is_numbered_sheet(names[0]))
        if self._only and is_unnamed:
            return {names[0]: {}}
        if self._names(SHEET, "sheet"):
            return {name: said[name].named() | {SHEET: name} for name in names}
        kinds = {kind for facets in said.values() for kind in facets.named()}
        by_sheet = {}
        for name, facets in said.items():
            values = facets.named() | ({SHEET: facets.rest} if facets.rest else {})
            if kinds & {SEX} and label_words.is_total(name):
                values = {SEX: "ambos"}
            elif not facets.named() and not (kinds & {YEAR, ZONE} and label_words.is_total(name)):
                values = {SHEET: name} if name else {}
            by_sheet[name] = values
        return by_sheet

    def _together(self) -> list[Found]:
        """A sheet for each measure, as long as no measure has two; else the nearest alone."""
        having = [
            found for found in self.found if found.meaning.measures and not found.meaning.assumed
        ]
        every = [measure for found in having for measure in found.meaning.measures]
        return having if len(having) > 1 and len(every) == len(set(every)) else [self.first]

    @property
    def at_hand(self) -> set[str]:
        """The measures of a book in which no sheet is enough by itself."""
        return {measure for found in self._together() for measure in found.meaning.measures}

    def _complementary(self) -> list[Part]:
        if len(having := self._together()) > 1 and not self._needs.lacks(self.at_hand):
            self.taken = having
            return [Part(self._sources(found), {}, found is not having[0]) for found in having]
        raise self._refusal()

    def _sources(self, found: Found) -> list[measures.Source]:
        self.notes += [*found.meaning.notes, *found.sheet.conversions()]
        return self._needs.sources(found.meaning)

    def _check_keys(self) -> None:
        keys, choices = [*dict.fromkeys([*self.layout.kinds, *self.vocabulary.taken])], self.choices
        check_keys(choices.columns, keys)
        check_keys([*choices.joined, *choices.scales], [key for key in keys if key != AGE])
        sources = [source for found in self.found for source in found.meaning.sources]
        for key, name in choices.columns.items():
            if name and key != AGE and not measures.sources_called(sources, name):
                text = "no hay una columna de cifras {name}; {seen}."
                raise refusal("encabezado-ausente", text, name=shown(name), seen=self._headings())

    def _headings(self) -> str:
        names = dict.fromkeys(source.heading.text for source in self.first.meaning.sources)
        named = [name for name in names if name]
        return f"los encabezados son {listed(named, 12)}" if named else "no se halló un encabezado"

    def _refusal(self) -> InputError:
        meaning = self.first.meaning
        if not any(self.book.grid(f.sheet, self.choices.hints).codes.any() for f in self.found):
            return refusal("tabla-vacia", "la tabla está vacía.")
        if not self.first.blocks and self.layout.by_age and not self.layout.takes_totals:
            return InputError(NO_AGES)
        missing, women = self._needs.lacks(self.at_hand), self.vocabulary.women
        if not meaning.sources:
            said = Message("sin-filas", "no hay filas de datos debajo del encabezado.")
        elif women in missing and meaning.only_both_sexes:
            text = (
                "falta la columna {name}: la población de la tabla es de ambos sexos, o no dice "
                "de cuál ({seen}). Si es de mujeres, dígalo en el encabezado."
            )
            return refusal(
                "faltan-mujeres", text, join_table(women), name=Keys(women), seen=self._headings()
            )
        else:
            all_needed = meaning.measures or any(f.required for f in self.layout.fields[1:])
            said = Message(
                "falta-columna",
                "falta la columna {keys}: {seen}.",
                FIND_COLUMN(name=missing[0]),
                keys=Keys(missing, "y" if all_needed else "o"),
                seen=self._headings(),
            )
        for note in meaning.notes:
            said = Message(said.code, "{fault} {note}", fault=said, note=note)
        return InputError(said)


def _but_sex(values: dict[str, str]) -> dict[str, str]:
    return {kind: value for kind, value in values.items() if kind != SEX}
