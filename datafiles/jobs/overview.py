"""What a table holds, and which routines could use it: `pandem ver`."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import chain
from pathlib import Path
from typing import Any, NamedTuple

from datafiles import disk, memory
from datafiles.entries import Catalogue, Entry
from datafiles.jobs.inputs import is_data_file
from datafiles.jobs.job import Job
from datafiles.jobs.trials import BLANK_VALUE, lacking_flags
from datafiles.tables.choices import Choices
from datafiles.tables.extract.reader import Reader
from datafiles.tables.formats import Sheet
from datafiles.tables.series.axes import listed
from datafiles.tables.series.needs import lacking
from datafiles.tables.series.records import spans_in
from datafiles.tables.series.survey import NO_AGES, Survey, sheets_called
from datafiles.tables.shapes.blocks import Block
from datafiles.tables.shapes.books import Book
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.matching import BLANK, gist
from routines.core.messages import Remedy
from routines.core.problems import InputError, refusal
from routines.core.text import printable, shown

Overview = dict[str, Any]
_SHEETS_TRIED = 6
"""In a book of more, the routines are tried on one sheet of each form."""
_PROCESS_IT = Remedy("procesar", "Use «{command}».", "Use pandem.process.", "")


class _Uses(NamedTuple):
    """What the routines make of a sheet. Flags are those that follow --rutina and --hoja."""

    dimensions: dict[str, dict[str, None]]
    flags: dict[str, list[str]]
    with_people: dict[str, list[str]]
    names: Sequence[str] = ()
    """The labels and years that the whole sheet has, which another of its form would change."""


def _readers(book: Book, entries: Iterable[Entry], sheet: str | None) -> list[tuple[Entry, Reader]]:
    readers = []
    for entry in entries:
        try:
            survey = Survey(book, entry.routine.layout, Choices(sheet=sheet))
            layout, hints = survey.layout, survey.choices.hints
            if layout.takes_totals:
                has_ages = any(book.has_ages(found.sheet, hints) for found in survey.found)
                fits = not (has_ages and layout.by_date)
            else:
                fits = layout.by_age or not any(book.blocks(f.sheet, hints) for f in survey.found)
            if fits:
                readers.append((entry, Reader(survey)))
        except InputError:
            continue
    return readers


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
        choices = reader.settled()
        needed = lacking_flags(entry, reader, choices)
        if needed is None and reader.layout.takes_totals:
            continue  # any list of figures looks like totals
        for axis, values in reader.dimensions():
            uses.dimensions.setdefault(axis.name, {}).update(dict.fromkeys(values))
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


def _dimensions(blocks: Sequence[Block]) -> dict[str, dict[str, None]]:
    """As the sheet has them, for one that no routine reads."""
    dimensions: dict[str, dict[str, None]] = {}
    for block in blocks:
        for position, dimension in enumerate(block.dimensions):
            values = [line.values[position] for line in block.lines]
            dimensions.setdefault(dimension.name, {}).update(dict.fromkeys(values))
    return dimensions


def _totals(book: Book, sheet: Sheet, entries: Sequence[Entry]) -> list[Block]:
    """The blocks of a sheet with no ages, if it names something that a routine takes."""
    for layout in (e.routine.layout for e in entries if e.routine.layout.takes_totals):
        with suppress(InputError):
            if (found := Survey(book, layout, Choices(sheet=sheet.name)).first).meaning.measures:
                return [] if found.meaning.assumed else found.blocks
    return []


def _ages(blocks: Sequence[Block]) -> list[str]:
    runs = [line.where for block in blocks if block.has_ages for line in block.lines]
    runs += [heading.where for block in blocks for heading in block.headings]
    label_sets = dict.fromkeys(getattr(run, "labels", ()) for run in runs)
    return [label for label in dict.fromkeys(chain(*label_sets)) if spans_in([label])]


def _sheet(
    book: Book, sheet: Sheet, entries: Sequence[Entry], command: str, known: dict[str, _Uses]
) -> Overview | None:
    """`known` has the uses of each form of sheet that was tried."""
    name = sheet.name if len(book.sheets) > 1 else None
    blocks = book.blocks(sheet, Choices().hints)
    is_one_of_many = blocks and len(book.sheets) > _SHEETS_TRIED
    totals = [] if book.has_ages(sheet, Choices().hints) else _totals(book, sheet, entries)
    blocks = totals or blocks
    uses = (
        _uses_by_form(book, sheet, entries, known) if is_one_of_many else _uses(book, entries, name)
    )
    dimensions = uses.dimensions or _dimensions(blocks)
    routines, with_people = (
        {
            routine: " ".join([command, "--rutina", routine, *Choices(sheet=name).flags(), *flags])
            for routine, flags in found.items()
        }
        for found in (uses.flags, uses.with_people)
    )
    measures = dict.fromkeys(heading.text for block in blocks for heading in block.headings)
    if not (measures or routines):
        return None
    return {
        "hoja": sheet.name,
        "titulos": list(dict.fromkeys(title for block in blocks for title in block.titles)),
        "dimensiones": {key: list(values) for key, values in dimensions.items()},
        "edades": _ages(blocks),
        "columnas": [name for name in measures if name],
        "rutinas": routines,
        "rutinas_con_poblacion": with_people,
    }


@memory.explained()
def overview(path: Path, catalogue: Catalogue, sheet: str | None) -> list[Overview]:
    """One for each sheet that has data."""
    path = disk.in_any_case(path)
    command = Job(path).command()
    if is_data_file(path, catalogue):
        remedy = _PROCESS_IT(command=command)
        raise refusal("no-es-tabla", "es un archivo de datos, no una tabla.", remedy)
    book = Book.open(path)
    # One table does not tell whether a routine that needs several could run.
    entries = [entry for entry in catalogue.entries if not entry.routine.main_table]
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
    for sheet in sheets:
        shape = [sheet["dimensiones"], sheet["edades"], sheet["columnas"], list(sheet["rutinas"])]
        alike.setdefault(repr(shape), []).append(sheet)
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
            names = listed([sheet["hoja"] for sheet in others], 30)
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
    """Every value of a dimension, in all the sheets."""
    every = [pair for sheet in sheets for pair in sheet["dimensiones"].items()]
    values = [value for key, held in every if gist(key) == gist(name) for value in held]
    if not values:
        known = listed(list(dict(every))) or "ninguna"
        raise refusal(
            "dimension-desconocida",
            "no hay una dimensión {name}; las dimensiones son: {known}.",
            name=shown(name),
            known=known,
        )
    return [printable(value or BLANK) for value in dict.fromkeys(values)]
