"""Tries a routine on a table, to learn whether it runs and what else it would ask for."""

from collections.abc import Callable
from pathlib import Path

from datafiles.entries import Entry
from datafiles.jobs.one_table import document_from
from datafiles.running import checked, run
from datafiles.tables.choices import Choices
from datafiles.tables.extract.extraction import Extract
from datafiles.tables.extract.reader import Area, Reader
from datafiles.tables.series.figures import Ambiguous
from routines.core.layouts import AGE
from routines.core.methods import PRESENT
from routines.core.problems import Document, InputError, KeyPath, Problem

BLANK_VALUE = "VALOR"
"""Stands in a flag for what only the user knows."""
_TRIALS = (2000, 27, 70, 0.5, 2025, "mujeres", [70, 72])
_METHOD = "metodo"


def lacking_flags(entry: Entry, reader: Reader, choices: Choices) -> list[str] | None:
    """What the table cannot give; None if the routine would refuse it all the same."""
    try:
        extract = reader.extract(Area({}, reader.selection_by(choices).series))
    except Ambiguous:
        return [f"--decimal {BLANK_VALUE}"]
    except InputError:
        return None
    takes_totals = reader.layout.takes_totals
    is_empty = reader.is_assumed if takes_totals else len(extract.columns) < 2
    if is_empty or (reader.is_assumed and _counts_as_rates(reader, extract)):
        return None

    def problems(options: Document, computes: bool = False) -> list[Problem]:
        try:
            (run if computes else checked)(entry, document_from(reader, extract, options), Path())
        except InputError as error:
            return error.problems
        return []

    # Totals that the table lacks are its data, and no options to ask for.
    if (tried := {} if takes_totals else _made_up(problems, reader, extract)) is None:
        return None
    # Made-up values may be refused where the user's would not, and a simulation takes long.
    asked = [key for key in tried if key != _METHOD]
    left = problems(tried, computes=not (asked or entry.routine.compute_with_progress))
    if left and (not asked or reader.is_assumed or any(_is_of_table(p, extract) for p in left)):
        return None
    method = [f"--opcion {_METHOD}={PRESENT}"] if _METHOD in tried else []
    return [*method, *(f"--opcion {key}={BLANK_VALUE}" for key in asked)]


def _made_up(
    problems: Callable[[Document], list[Problem]], reader: Reader, extract: Extract
) -> Document | None:
    """One missing option hides the rules about the others, so each is given a value in turn."""
    tried: Document = {}

    def is_absent(path: KeyPath) -> bool:
        given = {"datos", *extract.columns, *extract.options, *tried}
        return bool(path) and isinstance(path[-1], str) and path[-1] not in given

    while missing := [p.path for p in problems(tried) if is_absent(p.path)]:
        path = missing[0]
        if path[0] == "datos":
            break
        key = str(path[-1])
        if reader.layout.kinds.get(key) == "text":
            return None  # each row needs its own
        # What no option can give, such as a limit table, today's method may do without.
        trials: list[Document] = [{key: value} for value in _TRIALS]
        for trial in [*trials, {_METHOD: PRESENT}]:
            if all({key, *trial}.isdisjoint(p.path) for p in problems(tried | trial)):
                tried |= trial
                break
        else:
            return None
    return tried


def _is_of_table(problem: Problem, extract: Extract) -> bool:
    return any(
        step == "datos" or step in extract.columns | extract.options for step in problem.path
    )


def _counts_as_rates(reader: Reader, extract: Extract) -> bool:
    """Whole numbers under no name are far more likely people than rates."""
    return any(
        reader.layout.kinds.get(key) != "count"
        and all(isinstance(cell, float) and cell.is_integer() for cell in cells)
        for key, cells in extract.columns.items()
        if key != AGE
    )
