"""What a table holds, and which routines could use it: `pandem ver`."""

from collections.abc import Iterable
from pathlib import Path
from typing import Any

from datafiles.entries import Entry
from datafiles.running import checked
from datafiles.tables.books import Book
from datafiles.tables.choices import Choices
from datafiles.tables.figures import Ambiguous
from datafiles.tables.filling import document_of
from datafiles.tables.matching import BLANK, gist
from datafiles.tables.reader import Area, Reader
from datafiles.tables.records import spans_in
from datafiles.tables.selection import listed
from datafiles.tables.survey import NO_AGES, Survey, lacking, sheets_called
from routines.core.problems import Document, InputError, Problem
from routines.core.text import printable, shown

Overview = dict[str, Any]
_TRIALS = (2000, 27, 70, 0.5)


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


def _with_people(
    book: Book, entries: Iterable[Entry], sheet: str | None, command: str
) -> dict[str, str]:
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
            joined = [f"--con {key}=TABLA" for key in missing]
            found[entry.name] = " ".join([command, "--rutina", entry.name, *joined])
    return found


def _sheet(book: Book, name: str, entries: Iterable[Entry], command: str) -> Overview | None:
    sheet = next(own for own in book.sheets if own.name == name)
    blocks = book.blocks(sheet, Choices().hints)
    several = len(book.sheets) > 1
    dimensions: dict[str, dict[str, None]] = {}
    routines = {}
    with_people = _with_people(book, entries, name if several else None, command)
    for entry, reader in _readers(book, entries, name if several else None):
        for axis, values in reader.dimensions():
            dimensions.setdefault(axis.name, {}).update(dict.fromkeys(values))
        choices = reader.settled()
        needed = _needed(entry, reader, choices)
        # Deaths can be tabulated or smoothed as people are, but are no census to estimate from.
        if needed is not None and not (needed and with_people and reader.layout.by_sex):
            missing = [f"--opcion {key}=VALOR" for key in needed]
            routines[entry.name] = " ".join(
                [command, "--rutina", entry.name, *choices.flags(), *missing]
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
        "hoja": name,
        "titulos": list(dict.fromkeys(title for block in blocks for title in block.titles)),
        "dimensiones": {key: list(values) for key, values in dimensions.items()},
        "edades": [label for label in labels if spans_in([label])],
        "columnas": [name for name in measures if name],
        "rutinas": routines,
        "rutinas_con_poblacion": with_people,
    }


def _needed(entry: Entry, reader: Reader, choices: Choices) -> list[str] | None:
    """The options that the table cannot give; None if its ages or columns are not the routine's."""
    try:
        extract = reader.extract(Area({}, reader.selection_by(choices).series))
    except Ambiguous:
        return []
    except InputError:
        return None

    def problems(options: Document) -> list[Problem]:
        try:
            document = document_of(reader.layout, extract.columns, extract.options | options)
            checked(entry, document, Path())
        except InputError as error:
            return error.problems
        return []

    # One missing option hides the rules about the others, so each is given a value in turn.
    tried: Document = {}
    while lacking := [p for p in problems(tried) if p.message.startswith("falta")]:
        if len(lacking[0].path) != 1 or (key := str(lacking[0].path[0])) in tried:
            return None if lacking[0].path[0] == "datos" else list(tried)
        fitting = (v for v in _TRIALS if all(p.path != (key,) for p in problems(tried | {key: v})))
        tried[key] = next(fitting, _TRIALS[0])
    unfit = len(extract.columns) < 2 or (reader.is_assumed and problems(tried))
    return None if unfit else list(tried)


def overview(
    book: Book, entries: Iterable[Entry], command: str, sheet: str | None
) -> list[Overview]:
    """One for each sheet that has data. `command` is `pandem procesar` and the file's name."""
    entries = list(entries)
    names = [own.name for own in sheets_called(book.sheets, sheet)]
    found: list[Overview] = []
    errors = []
    for name in names:
        try:
            found += filter(None, [_sheet(book, name, entries, command)])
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
        if joining := first["rutinas_con_poblacion"].values():
            lines += ["Con la población de otra tabla:", *(f"  {c}" for c in joining)]
        if first["rutinas"]:
            lines += ["Rutinas que pueden usarla:", *(f"  {c}" for c in first["rutinas"].values())]
        elif not joining:
            lines.append("Ninguna rutina reconoce sus columnas; nómbrelas con --columna.")
        lines.append("")
    return [printable(line) for line in lines[:-1]]


def values_in(sheets: list[Overview], name: str) -> list[str]:
    every = [pair for own in sheets for pair in own["dimensiones"].items()]
    values = [value for key, own in every if gist(key) == gist(name) for value in own]
    if not values:
        known = listed(list(dict(every))) or "ninguna"
        raise InputError(f"no hay una dimensión {shown(name)}; las dimensiones son: {known}.")
    return [printable(value or BLANK) for value in dict.fromkeys(values)]
