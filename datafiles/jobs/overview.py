"""What a table holds, and which routines could use it: `pandem ver`."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from datafiles.entries import Entry
from datafiles.jobs.trials import BLANK_VALUE, lacking_flags
from datafiles.tables.choices import Choices
from datafiles.tables.extract.reader import Reader
from datafiles.tables.formats import Sheet
from datafiles.tables.series.records import spans_in
from datafiles.tables.series.selection import listed
from datafiles.tables.series.survey import NO_AGES, Survey, lacking, sheets_called
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.matching import BLANK, gist
from routines.core.problems import InputError
from routines.core.text import printable, shown

Overview = dict[str, Any]
_SHEETS_TRIED = 6
"""In a book of more, the routines are tried on one sheet of each form."""


class _Uses(NamedTuple):
    """What the routines make of a sheet. Flags are those that follow --rutina and --hoja."""

    dimensions: dict[str, dict[str, None]]
    flags: dict[str, list[str]]
    with_people: dict[str, list[str]]
    names: Sequence[str] = ()
    """The labels and years that the whole sheet has, which another of its form would change."""


def _readers(book: Book, entries: Iterable[Entry], sheet: str | None) -> list[tuple[Entry, Reader]]:
    found = []
    for entry in entries:
        try:
            survey = Survey(book, entry.routine.layout, Choices(sheet=sheet))
            if survey.layout.by_age or not any(
                book.blocks(own.sheet, survey.choices.hints) for own in survey.found
            ):
                found.append((entry, Reader(survey)))
        except InputError:
            continue
    return found


def _with_people(book: Book, entries: Iterable[Entry], sheet: str | None) -> dict[str, list[str]]:
    """For a table of deaths, the routines that only lack a population from another table."""
    found = {}
    for entry in entries:
        layout = entry.routine.layout
        if not layout.by_age or "defunciones" not in layout.kinds:
            continue
        try:
            meaning = Survey(book, layout, Choices(sheet=sheet)).first.meaning
        except InputError:
            continue
        missing = lacking(layout, meaning.measures)
        if missing and meaning.measures == {"defunciones"} and not meaning.assumed:
            found[entry.name] = [f"--con {key}=TABLA" for key in missing]
    return found


def _uses(book: Book, entries: Sequence[Entry], sheet: str | None) -> _Uses:
    uses = _Uses({}, {}, _with_people(book, entries, sheet))
    for entry, reader in _readers(book, entries, sheet):
        for axis, values in reader.dimensions():
            uses.dimensions.setdefault(axis.name, {}).update(dict.fromkeys(values))
        choices = reader.settled()
        needed = lacking_flags(entry, reader, choices)
        # Deaths can be tabulated or smoothed as people are, but are no census to estimate from.
        if needed is not None and not (needed and uses.with_people and reader.layout.by_sex):
            uses.flags[entry.name] = [*choices._replace(sheet=None).flags(), *needed]
    return uses


def _form(book: Book, sheet: Sheet, entries: Sequence[Entry]) -> tuple[str, list[str]]:
    """What decides which routines can use a sheet, and the names in it that do not."""
    hints = Choices().hints
    grid, blocks = book.grid(sheet, hints), book.blocks(sheet, hints)
    keys = sorted({field.key for entry in entries for field in entry.routine.layout.fields})
    names = [name for name in blocks[0].constants if all(name in b.constants for b in blocks)]
    titles = [sheet.name, *names, *(title for block in blocks for title in block.titles)]
    said = [label_words.split(title) for title in titles]
    values = grid.values[grid.codes]
    form = (
        [[headings.likeness(title, key) for key in keys] for title in titles],
        [(each.sex, each.year.isdecimal(), bool(each.year), each.zone) for each in said],
        [(block.dimensions, block.headings) for block in blocks],
        [
            ([value for value in line.values if value not in names], line.where)
            for block in blocks
            for line in block.lines
        ],
        set(grid.kinds[grid.codes].ravel().tolist()),
        [bool(found.any()) for found in (values < 0, values == 0, values % 1 > 0)],
    )
    return repr(form), [*names, *(each.year for each in said if each.year)]


def _uses_by_form(
    book: Book, sheet: Sheet, entries: Sequence[Entry], known: dict[str, _Uses]
) -> _Uses:
    form, names = _form(book, sheet, entries)
    if form not in known or not known[form].flags:
        known[form] = _uses(book, entries, sheet.name)._replace(names=names)
    uses = known[form]
    renamed = dict(zip(uses.names, names, strict=True))
    return uses._replace(
        dimensions={
            name: {renamed.get(value, value): None for value in values}
            for name, values in uses.dimensions.items()
        }
    )


def _sheet(
    book: Book, sheet: Sheet, entries: Sequence[Entry], command: str, known: dict[str, _Uses]
) -> Overview | None:
    """`known` has the uses of each form of sheet that was tried."""
    name = sheet.name if len(book.sheets) > 1 else None
    blocks = book.blocks(sheet, Choices().hints)
    is_one_of_many = blocks and len(book.sheets) > _SHEETS_TRIED
    uses = (
        _uses_by_form(book, sheet, entries, known) if is_one_of_many else _uses(book, entries, name)
    )
    dimensions = uses.dimensions
    routines, with_people = (
        {
            routine: " ".join([command, "--rutina", routine, *Choices(sheet=name).flags(), *flags])
            for routine, flags in found.items()
        }
        for found in (uses.flags, uses.with_people)
    )
    for block in blocks if not dimensions else ():
        for position, dimension in enumerate(block.dimensions):
            values = [line.values[position] for line in block.lines]
            dimensions.setdefault(dimension.name, {}).update(dict.fromkeys(values))
    runs = [own.where for block in blocks for own in block.lines]
    runs += [own.where for block in blocks for own in block.headings]
    labels = {
        label: None for own in {getattr(run, "labels", ()): None for run in runs} for label in own
    }
    measures = dict.fromkeys(heading.text for block in blocks for heading in block.headings)
    if not (measures or routines):
        return None
    return {
        "hoja": sheet.name,
        "titulos": list(dict.fromkeys(title for block in blocks for title in block.titles)),
        "dimensiones": {key: list(values) for key, values in dimensions.items()},
        "edades": [label for label in labels if spans_in([label])],
        "columnas": [name for name in measures if name],
        "rutinas": routines,
        "rutinas_con_poblacion": with_people,
    }


def overview(
    book: Book, entries: Iterable[Entry], command: str, sheet: str | None
) -> list[Overview]:
    """One for each sheet that has data. `command` is `pandem procesar` and the file's name."""
    entries = list(entries)
    known: dict[str, _Uses] = {}
    found: list[Overview] = []
    errors = []
    for each in sheets_called(book.sheets, sheet):
        try:
            found += filter(None, [_sheet(book, each, entries, command, known)])
        except InputError as error:
            errors.append(error)
    if not found:
        raise errors[0] if errors else InputError(NO_AGES)
    return found


def in_words(sheets: list[Overview]) -> list[str]:
    """Sheets laid out alike are told once."""
    lines: list[str] = []
    alike: dict[str, list[Overview]] = {}
    for own in sheets:
        shape = repr([own["dimensiones"], own["edades"], own["columnas"], list(own["rutinas"])])
        alike.setdefault(shape, []).append(own)
    for first, *others in alike.values():
        lines += [f"Hoja {shown(first['hoja'])}"] if first["hoja"] else []
        lines += [f"  {title[:200]}" for title in first["titulos"][:3]]
        for name, values in first["dimensiones"].items():
            lines.append(f"Dimensión {shown(name)} ({len(values)}): {listed(values)}")
        if ages := first["edades"]:
            lines.append(f"Edades ({len(ages)}): {listed(ages, 6)}")
        if columns := first["columnas"]:
            lines.append(f"Columnas de cifras ({len(columns)}): {listed(columns)}")
        if others:
            names = listed([own["hoja"] for own in others], 30)
            lines.append(f"Con la misma forma (--hoja NOMBRE, o --por hoja): {names}")
        lines += [*_commands(first), ""]
    return [printable(line) for line in lines[:-1]]


def _commands(sheet: Overview) -> list[str]:
    """Only what runs as it stands is printed as a command."""
    ready = [c for c in sheet["rutinas"].values() if not c.endswith(BLANK_VALUE)]
    sections = {
        "Rutinas que piden datos que la tabla no trae; escriba el suyo en cada VALOR:": [
            _flags_of(c) for c in sheet["rutinas"].values() if c not in ready
        ],
        "Rutinas que piden la población de otra tabla; escriba su archivo en cada TABLA:": [
            _flags_of(c) for c in sheet["rutinas_con_poblacion"].values()
        ],
    }
    lines = ["Rutinas que pueden usarla:", *(f"  {c}" for c in ready)] if ready else []
    for heading, flags in sections.items():
        lines += [heading, *(f"  {line}" for line in flags)] if flags else []
    if any(sections.values()):
        lines.append("Esas opciones van tras «pandem procesar» y el nombre de esta tabla.")
    return lines or [
        "Ninguna rutina puede usarla así: nombre sus columnas con --columna, o procésela con "
        "--rutina para saber qué le falta."
    ]


def _flags_of(command: str) -> str:
    return command[command.index(" --rutina ") + 1 :]


def values_in(sheets: list[Overview], name: str) -> list[str]:
    every = [pair for own in sheets for pair in own["dimensiones"].items()]
    values = [value for key, own in every if gist(key) == gist(name) for value in own]
    if not values:
        known = listed(list(dict(every))) or "ninguna"
        raise InputError(f"no hay una dimensión {shown(name)}; las dimensiones son: {known}.")
    return [printable(value or BLANK) for value in dict.fromkeys(values)]
