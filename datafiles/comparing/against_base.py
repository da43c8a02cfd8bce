"""Runs done again with result A as their reference population."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from datafiles.comparing.runs import Run
from datafiles.running import Outcome, run
from routines.core.language import _
from routines.core.messages import Message
from routines.core.problems import Document, InputError
from routines.core.report import Report, Table
from routines.core.routine import Addition

_IS_BASE = Message(
    "referencia-es-a", "La población de referencia de todos es el resultado A, y no la de cada uno."
)


def _with_notes_from_outside(again: Report, first: Outcome) -> Report:
    """What was said of reading the table or naming the area still holds."""
    bare = first.entry.routine.report(first.data, first.result)
    return replace(
        again,
        titles=first.report.titles,
        warnings=[*(n for n in first.report.warnings if n not in bare.warnings), *again.warnings],
        conventions=[
            *again.conventions,
            *(n for n in first.report.conventions if n not in bare.conventions),
        ],
    )


def _again(each: Run, document: Document) -> Run:
    first = each.outcome
    again = run(first.entry, document, Path())
    report = _with_notes_from_outside(again.report, first)
    return each._replace(
        outcome=replace(first, data=again.data, result=again.result, report=report)
    )


def _against_a(table: Table, each: Run, base: Run) -> Table:
    return replace(
        table,
        title=_("{}: {} RESPECTO DE {}").format(table.title, each.letter, base.letter),
        scope={"base": base.name, "comparado": each.name, **table.scope},
    )


def _are_one_population(runs: Sequence[Run]) -> bool:
    """As when only an option was changed."""
    first, *others = (getattr(each.outcome.data, "datos", None) for each in runs)
    return all(data == first for data in others) and all(
        _free_columns(each) == _free_columns(runs[0]) for each in runs
    )


def _free_columns(each: Run) -> list[object]:
    return [value for value in vars(each.outcome.data).values() if isinstance(value, dict)]


def against_base(runs: Sequence[Run]) -> tuple[list[Run], Addition]:
    """The runs, and apart from them the tables that measure each against A."""
    base = runs[0]
    against = base.outcome.entry.routine.against_base
    alike = [each for each in runs if each.outcome.entry.name == base.outcome.entry.name]
    if not against or _are_one_population(alike):
        return list(runs), Addition()
    try:
        done = {}
        for each in alike:
            if (document := against.document(each.outcome.data, base.outcome.data)) is None:
                return list(runs), Addition()
            done[each.letter] = _again(each, document)
    except InputError as error:
        warning = Message(
            "referencia-no-es-a",
            "El resultado A no sirve de referencia para los demás: {reason}",
            reason=error.problems[0].message,
        )
        return list(runs), Addition(warnings=[warning])
    tables = []
    for each in done.values():
        report = each.outcome.report
        if each.letter != base.letter:
            tables += [_against_a(t, each, base) for t in report.tables if t.key in against.tables]
        report.tables = [table for table in report.tables if table.key not in against.tables]
    return [done.get(each.letter, each) for each in runs], Addition(tables, conventions=[_IS_BASE])
