"""Which measures a routine needs of a table, and which columns it leaves."""

from collections.abc import Collection, Iterable, Sequence

from datafiles.tables.choices import Choices
from datafiles.tables.series import figures, measures
from datafiles.tables.series.axes import listed
from datafiles.tables.series.measures import Meaning
from datafiles.tables.words.naming import PEOPLE, SEXES
from routines.core.derivations import part_named
from routines.core.layouts import AGE, Layout
from routines.core.measures import measure_of
from routines.core.messages import Keys, Message, Plural, Remedy
from routines.core.problems import refusal
from routines.core.remedies import choose_column
from routines.core.text import shown

FIND_COLUMN = Remedy(
    "buscar-columna",
    "Cambie el encabezado, o indique --columna CLAVE=ENCABEZADO («*» son todas); si está en otra "
    "tabla, --con {name}=TABLA.",
    "Cambie el encabezado, o indique columns={{CLAVE: ENCABEZADO}} («*» son todas); si está en "
    "otra tabla, with_tables={{'{name}': TABLA}}.",
    "Elija su columna con las flechas en la vista previa o, si está en otra tabla, pulse T.",
)


def _chief_keys(layout: Layout) -> list[str]:
    return list(layout.of_mothers) or [field.key for field in layout.fields if field.key != AGE]


def lacking(layout: Layout, measures: Collection[str]) -> list[str]:
    """The columns that a routine still needs."""
    have = layout.derivation.derivable(measures)
    have |= set(SEXES) if PEOPLE in have and layout.by_sex else set()
    fields = [field for field in layout.fields if field.key != AGE]
    every = _chief_keys(layout)
    if any(field.required for field in layout.fields[1:]) or not layout.is_strict:
        missing = [field.key for field in fields if field.required and field.key not in have]
        return missing or ([] if have else every)
    begun = ([k for k in keys if k not in have] for keys in layout.sources if have & set(keys))
    return min(begun, key=len, default=[] if have and not layout.sources else every)


class Needs:
    def __init__(self, layout: Layout, choices: Choices, only: str, notes: list[str]) -> None:
        """With `only`, the table is a second one, from which that one column is wanted."""
        self.layout, self.choices, self.only, self.notes = layout, choices, only, notes
        self.elsewhere = {self.measure(key) for key in choices.joined} - {self.measure(only)}
        """The measures that other tables bring."""

    def measure(self, key: str) -> str:
        return PEOPLE if self.layout.by_sex and key in SEXES else key

    def lacks(self, measures: Collection[str]) -> list[str]:
        if self.only:
            have = self.layout.derivation.derivable(measures)
            return [] if self.measure(self.only) in have else [self.only]
        return lacking(self.layout, {*measures, *self.elsewhere} if measures else ())

    def usual(self) -> str:
        """The measure of a table that names none, if the routine can only want one."""
        if self.only:
            return self.measure(self.only)
        wanted = lacking(self.layout, self.elsewhere)
        if self.layout.of_mothers and not self.elsewhere:
            return next(key for key in self.layout.of_mothers if measure_of(key).is_rate)
        rates_or_counts = [len(keys) for keys in self.layout.sources] == [1, 2]
        if rates_or_counts and not self.elsewhere:
            return self.layout.sources[0][0]
        return wanted[0] if len(wanted) == 1 else ""

    def sources(self, meaning: Meaning) -> list[measures.Source]:
        """Those that are used. The others are named in a note."""
        wanted = meaning.measures - self._superseded(meaning)
        if self.only:
            wanted = wanted & {self.measure(self.only)} or set(filter(part_named, wanted))
        elif not self.layout.by_sex:
            wanted -= self.elsewhere
        told = self.only or wanted <= set(self.choices.columns)
        if meaning.assumed and not self.layout.by_sex and not told:
            text = "La tabla no dice qué mide; se tomó como {keys}."
            self.notes.append(Message("medida-supuesta", text, keys=Keys(sorted(wanted))))
        unused = self._set_aside(meaning.sources, wanted)
        # Of a second table only one column is asked for, so the rest need no mention.
        if unused and (not self.only or any(source.is_nameless for source in meaning.sources)):
            words = Plural(
                "No se usó la columna {names}.", "No se usaron las columnas {names}.", len(unused)
            )
            self.notes.append(Message("columnas-sin-usar", words, names=listed(unused, 12)))
        return [source for source in meaning.sources if source.measures & wanted]

    def _set_aside(self, sources: Sequence[measures.Source], wanted: set[str]) -> list[str]:
        """Returns the headings and the rows' labels that are not used."""
        unused = []
        for source in sources:
            if source.by_line:
                source.by_line = {v: m for v, m in source.by_line.items() if m in wanted}
                values = (line.values[source.naming_dimension] for line in source.block.lines)
                unused += [value for value in dict.fromkeys(values) if value not in source.by_line]
            elif source.measure not in wanted and not source.dismissed:
                unused += [source.name] if source.measure not in self.elsewhere else []
        return list(dict.fromkeys(unused))

    def _superseded(self, meaning: Meaning) -> set[str]:
        have = self.layout.derivation.derivable({*meaning.measures, *self.elsewhere})
        stated = {*self.choices.columns, *self.choices.joined, self.only}
        stated -= {key for key, name in self.choices.columns.items() if not name}
        complete = [keys for keys in self.layout.sources if have.issuperset(keys)]
        best = max(complete, key=lambda keys: not stated.isdisjoint(keys), default=None)
        if best is None or self.only:
            return set()
        rivals = {key for keys in self.layout.sources for key in keys} - set(best)
        alone = [keys[0] for keys in complete if len(keys) == 1]
        is_supposed = len(best) == 1 and stated.isdisjoint(best)
        if is_supposed and (better := self._less_rounded(meaning, alone)):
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
        names = {"name": Keys(keys[0]), "better": Keys(better)}
        if not self.layout.rounded_yields:
            text = (
                "La columna {name} trae muy pocas cifras y no reproduce la tabla; sirve {better}."
            )
            self.notes.append(Message("pocas-cifras", text, choose_column(better), **names))
            return ""
        text = "La columna {name} trae muy pocas cifras; se usó {better}."
        self.notes.append(Message("pocas-cifras-sustituida", text, **names))
        return better


def check_keys(given: Iterable[str], known: Sequence[str]) -> None:
    """Refuses a choice about a column that the routine does not have."""
    for key in given:
        if key not in known:
            text = "la columna {name} no existe en esta rutina; use {known}."
            raise refusal("columna-desconocida", text, name=shown(key), known=Keys(known, "o"))
