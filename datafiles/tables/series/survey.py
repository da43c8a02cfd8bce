"""Which of a book's sheets and columns a routine would take."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from datafiles.tables.choices import EVERY, Choices
from datafiles.tables.formats import Sheet
from datafiles.tables.series import figures, measures, two_dates
from datafiles.tables.series.meanings import meaning_of
from datafiles.tables.series.measures import Meaning
from datafiles.tables.series.own_exports import as_plain_table
from datafiles.tables.series.records import Part
from datafiles.tables.series.selection import USE_COLUMN, listed
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.books import Book
from datafiles.tables.shapes.grid import NUMBER
from datafiles.tables.words import label_words
from datafiles.tables.words.label_words import AREA, SEX, SHEET, YEAR, ZONE
from datafiles.tables.words.matching import gist, means
from datafiles.tables.words.naming import PEOPLE, SEXES, Vocabulary
from routines.core.derivations import part_named
from routines.core.layouts import AGE, Layout
from routines.core.measures import measure_of
from routines.core.problems import InputError
from routines.core.text import series, shown

NO_AGES = (
    "no se hallaron edades con cifras, ni en una columna ni en una fila. Escríbalas como 15, "
    "15-19 u 80+, o indique --columna edad=ENCABEZADO."
)
_ROWS_LOOKED_AT = 200


class Incomplete(InputError):
    """The table lacks a column that the routine needs."""


class Found(NamedTuple):
    sheet: Sheet
    blocks: list[Block]
    meaning: Meaning


def lacking(layout: Layout, measures: Collection[str]) -> list[str]:
    """The columns that a routine still needs."""
    have = layout.derivation.derivable(measures)
    have |= set(SEXES) if PEOPLE in have and layout.by_sex else set()
    missing = [f.key for f in layout.fields if f.required and f.key not in (*have, AGE)]
    if any(field.required for field in layout.fields[1:]) or not layout.is_strict:
        return missing or (
            [] if have else [field.key for field in layout.fields if field.key != AGE]
        )
    nearest = min(
        ([k for k in own if k not in have] for own in layout.sources if have & set(own)),
        key=len,
        default=None,
    )
    if nearest is not None:
        return nearest
    return [] if have and not layout.sources else [f.key for f in layout.fields if f.key != AGE]


def sheets_called(sheets: Sequence[Sheet], name: str | None) -> Sequence[Sheet]:
    if name is None:
        return sheets
    exact = [sheet for sheet in sheets if sheet.name == name]
    alike = [sheet for sheet in sheets if gist(sheet.name) == gist(name)]
    if chosen := exact or alike or [sheet for sheet in sheets if means(sheet.name, name)]:
        return chosen[:1]
    names = listed([sheet.name for sheet in sheets if sheet.name], 30) or "ninguna"
    raise InputError(f"no hay una hoja {shown(name)}; las hojas son: {names}.")


class Survey:
    """Never refuses a table for its columns, so that a preview can show what was found."""

    def __init__(self, book: Book, layout: Layout, choices: Choices, only: str = "") -> None:
        """With `only`, the book is a second table, from which that one column is wanted."""
        book, choices, self.notes = as_plain_table(book, layout, choices, only)
        self.book, self.layout, self.choices, self._only = book, layout, choices, only
        self._elsewhere = {self._measure(key) for key in choices.joined} - {self._measure(only)}
        unwanted = layout.kinds.keys() - {only} if only else self._elsewhere
        self.vocabulary = Vocabulary(layout, unwanted)
        self.taken: list[Found] = []
        """The sheets that `parts` took."""
        self.found = self._read(sheets_called(book.sheets, choices.sheet))
        self.usable = [own for own in self.found if not self._lacks(own.meaning.measures)]
        if any(not own.meaning.assumed for own in self.usable) and not self._names(SHEET):
            self.usable = [own for own in self.usable if not own.meaning.assumed]
        # A grid takes any one column, but a sheet alone cannot tell which date it is of.
        if layout.at_two_dates and not layout.is_strict and len(self._together()) > 1:
            self.usable = []

    def _measure(self, key: str) -> str:
        return PEOPLE if self.layout.by_sex and key in SEXES else key

    def _lacks(self, measures: Collection[str]) -> list[str]:
        if self._only:
            have = self.layout.derivation.derivable(measures)
            return [] if self._measure(self._only) in have else [self._only]
        return (
            lacking(self.layout, {*measures, *self._elsewhere})
            if measures
            else lacking(self.layout, ())
        )

    def _usual(self) -> str:
        """The measure of a table that names none, if the routine can only want one."""
        if self._only:
            return self._measure(self._only)
        wanted = lacking(self.layout, self._elsewhere)
        rates_or_counts = [len(keys) for keys in self.layout.sources] == [1, 2]
        if rates_or_counts and not self._elsewhere:
            return self.layout.sources[0][0]
        return wanted[0] if len(wanted) == 1 else ""

    def _read(self, sheets: Sequence[Sheet]) -> list[Found]:
        found, errors = [], []
        for sheet in sheets:
            try:
                blocks = self.book.blocks(sheet, self.choices.hints, self.layout)
            except InputError as error:
                errors.append((sheet, error))
                continue
            meaning = meaning_of(blocks, self.vocabulary, self.choices.columns, self._usual())
            if measure := self.layout.at_two_dates:
                two_dates.tell_apart(meaning, measure, self._elsewhere, self._only)
            found.append(Found(sheet, blocks, meaning))
        if self.layout.at_two_dates and not (self._only or self.choices.columns):
            meanings = {own.sheet.name: own.meaning for own in found}
            self.notes += two_dates.across_sheets(meanings, self.layout.at_two_dates)
        if errors and all(self._lacks(own.meaning.measures) for own in found):
            raise errors[0][1]
        self.notes += [f"No se leyó la hoja {shown(s.name)}: {error}" for s, error in errors]
        return found

    def _names(self, *kinds: str) -> bool:
        return any(gist(name) == gist(kind) for name in self.choices.dimensions for kind in kinds)

    @property
    def first(self) -> Found:
        """The sheet to show: the first that has the dimensions named, or else the nearest."""

        def has(own: Found) -> int:
            names = {gist(t) for b in own.blocks for d in b.dimensions for t in (d.name, d.kind)}
            names |= {gist(kind) for source in own.meaning.sources for kind in source.values}
            return sum(gist(name) in names for name in self.choices.dimensions)

        if self.usable:
            return max(self.usable, key=has)
        return max(
            self.found, key=lambda own: (len(own.meaning.measures), len(own.meaning.sources))
        )

    def parts(self) -> list[Part]:
        self._check_keys()
        if not self.usable:
            return self._complementary()
        first, said = self.first, self._sheet_values()
        own = {d.kind for b in first.blocks for d in b.dimensions}
        own |= {kind for source in first.meaning.sources for kind in source.values}
        kinds = {kind for values in said.values() for kind in values} | {AREA}
        if len(self.usable) > 1 and self._names(EVERY, SHEET, "sheet", *(kinds - own)):
            taken = self.usable
        else:
            rest = said[first.sheet.name].get(SHEET)
            twins = [f for f in self.usable if said[f.sheet.name].get(SHEET) == rest]
            taken = twins if SEX in said[first.sheet.name] and SEX not in own else [first]
            taken = [
                f for f in taken if _but_sex(said[f.sheet.name]) == _but_sex(said[first.sheet.name])
            ]
        self.taken = taken
        others = [f.sheet.name for f in self.usable if not any(f is own for own in taken)]
        if others and self._only:
            self.notes.append(
                f"Se leyó la hoja {listed([f.sheet.name for f in taken])}, la primera que trae "
                f"{self._only}; también la trae {listed(others, 30)}."
            )
        elif others:
            self.notes.append(
                f"Se leyó la hoja {listed([f.sheet.name for f in taken])}; también sirve "
                f"{listed(others, 30)} (elíjala con --hoja, o todas con "
                "--por hoja)."
            )
        lone = len(taken) == 1
        return [
            Part(
                self._sources(f),
                {
                    kind: value
                    for kind, value in said[f.sheet.name].items()
                    if kind not in own and (not lone or kind == SEX or self._names(kind))
                },
                bool(self._only),
            )
            for f in taken
        ]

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
        if not names:
            return []
        return [f"Hay cifras que no se leyeron en la hoja {listed(names, 30)}; vea --hoja."]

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
        names = [own.sheet.name for own in self.usable]
        said = label_words.of_each(names)
        if self._names(SHEET, "sheet"):
            return {name: said[name].named() | {SHEET: name} for name in names}
        kinds = {kind for own in said.values() for kind in own.named()}
        found = {}
        for name, own in said.items():
            values = own.named() | ({SHEET: own.rest} if own.rest else {})
            if kinds & {SEX} and label_words.is_total(name):
                values = {SEX: "ambos"}
            elif not own.named() and not (kinds & {YEAR, ZONE} and label_words.is_total(name)):
                values = {SHEET: name} if name else {}
            found[name] = values
        return found

    def _together(self) -> list[Found]:
        """A sheet for each measure, as long as no measure has two; else the nearest alone."""
        having = [own for own in self.found if own.meaning.measures and not own.meaning.assumed]
        every = [measure for own in having for measure in own.meaning.measures]
        return having if len(having) > 1 and len(every) == len(set(every)) else [self.first]

    @property
    def at_hand(self) -> set[str]:
        """The measures of a book in which no sheet is enough by itself."""
        return {measure for own in self._together() for measure in own.meaning.measures}

    def _complementary(self) -> list[Part]:
        if len(having := self._together()) > 1 and not self._lacks(self.at_hand):
            self.taken = having
            return [Part(self._sources(own), {}, own is not having[0]) for own in having]
        raise self._refusal()

    def _sources(self, found: Found) -> list[measures.Source]:
        """Those that are used. The others are named in a note."""
        sources = found.meaning.sources
        self.notes += [*found.meaning.notes, *found.sheet.conversions()]
        wanted = found.meaning.measures - self._superseded(found.meaning)
        if self._only:
            wanted = wanted & {self._measure(self._only)} or set(filter(part_named, wanted))
        elif not self.layout.by_sex:
            wanted -= self._elsewhere
        told = self._only or wanted <= set(self.choices.columns)
        if found.meaning.assumed and not self.layout.by_sex and not told:
            self.notes.append(f"La tabla no dice qué mide; se tomó como {series(sorted(wanted))}.")
        unused = []
        for source in sources:
            if source.by_line:
                source.by_line = {v: m for v, m in source.by_line.items() if m in wanted}
                values = (line.values[source.naming_dimension] for line in source.block.lines)
                unused += [value for value in dict.fromkeys(values) if value not in source.by_line]
            elif source.measure not in wanted and not source.dismissed:
                unused += [source.name] if source.measure not in self._elsewhere else []
        # Of a second table only one column is asked for, so the rest need no mention.
        if (unused := list(dict.fromkeys(unused))) and not (
            self._only and self._has_no_rival(found)
        ):
            what = "usaron las columnas" if len(unused) > 1 else "usó la columna"
            self.notes.append(f"No se {what} {listed(unused, 12)}.")
        return [source for source in sources if source.measures & wanted]

    def _has_no_rival(self, found: Found) -> bool:
        return not any(source.is_nameless for source in found.meaning.sources)

    def _superseded(self, meaning: Meaning) -> set[str]:
        have = self.layout.derivation.derivable({*meaning.measures, *self._elsewhere})
        stated = {*self.choices.columns, *self.choices.joined, self._only}
        stated -= {key for key, name in self.choices.columns.items() if not name}
        complete = [own for own in self.layout.sources if have.issuperset(own)]
        best = max(complete, key=lambda own: not stated.isdisjoint(own), default=None)
        if best is None or self._only:
            return set()
        rivals = {key for own in self.layout.sources for key in own} - set(best)
        alone = [keys[0] for keys in complete if len(keys) == 1]
        if (
            len(best) == 1
            and stated.isdisjoint(best)
            and (better := self._less_rounded(meaning, alone))
        ):
            # Death rates stay, for the open group.
            rivals = (rivals | {key for key in best if measure_of(key).kind != "hazard"}) - {better}
        return rivals - set(self.layout.always_read)

    def _less_rounded(self, meaning: Meaning, keys: Sequence[str]) -> str:
        """The column to read in place of the first of `keys`, if that one has too few digits."""

        def is_rounded(key: str) -> bool:
            columns = [source for source in meaning.sources if source.measure == key]
            is_small = measure_of(key).kind in ("hazard", "probability")
            return is_small and bool(columns) and figures.is_too_rounded(columns)

        better = next((key for key in keys if not is_rounded(key)), keys[0])
        if better == keys[0]:
            return ""
        if not self.layout.rounded_yields:
            self.notes.append(
                f"La columna {keys[0]} trae muy pocas cifras y no reproduce la tabla; para usar "
                f"{better}, indique --columna {better}=ENCABEZADO."
            )
            return ""
        self.notes.append(f"La columna {keys[0]} trae muy pocas cifras; se usó {better}.")
        return better

    def _check_keys(self) -> None:
        keys = [
            *self.layout.kinds,
            *(key for key in self.vocabulary.own if key not in self.layout.kinds),
        ]
        choices = self.choices
        for flag, given in (
            ("columna", choices.columns),
            ("con", choices.joined),
            ("escala", choices.scales),
        ):
            for key in given:
                if key not in keys or (key == AGE and flag != "columna"):
                    raise InputError(f"--{flag}: {shown(key)} no existe; use {series(keys, 'o')}.")
        sources = [source for own in self.found for source in own.meaning.sources]
        for key, name in choices.columns.items():
            if name and key != AGE and not measures.sources_called(sources, name):
                raise InputError(f"no hay una columna de cifras {shown(name)}; {self._headings()}.")

    def _headings(self) -> str:
        names = dict.fromkeys(source.heading.text for source in self.first.meaning.sources)
        named = [name for name in names if name]
        return f"los encabezados son {listed(named, 12)}" if named else "no se halló un encabezado"

    def _refusal(self) -> InputError:
        first = self.first
        if not any(self.book.grid(own.sheet, self.choices.hints).codes.any() for own in self.found):
            return InputError("la tabla está vacía.")
        if not first.blocks and self.layout.by_age:
            return Incomplete(NO_AGES)
        if not first.meaning.sources:
            return InputError(
                " ".join(["no hay filas de datos debajo del encabezado.", *first.meaning.notes])
            )
        missing = self._lacks(self.at_hand)
        women = self.vocabulary.women
        if women in missing and first.meaning.only_both_sexes:
            return Incomplete(
                f"falta la columna {women}: la población de la tabla es de ambos sexos, o no dice "
                f"de cuál ({self._headings()}). Si es de mujeres, dígalo en el encabezado; si no, "
                f"tómelas de otra tabla con --con {women}=TABLA."
            )
        wanted = series(
            missing,
            "y"
            if first.meaning.measures or any(f.required for f in self.layout.fields[1:])
            else "o",
        )
        return Incomplete(
            " ".join(
                [
                    f"falta la columna {wanted}: {self._headings()}. Cambie el encabezado, o "
                    f"{USE_COLUMN} («*» son todas); si está en otra tabla, "
                    f"--con {missing[0]}=TABLA.",
                    *first.meaning.notes,
                ]
            )
        )


def _but_sex(values: dict[str, str]) -> dict[str, str]:
    return {kind: value for kind, value in values.items() if kind != SEX}
