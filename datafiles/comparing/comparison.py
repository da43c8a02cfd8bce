"""A comparison is an Outcome like any other, so that every output takes it."""

from collections.abc import Callable, Sequence
from string import ascii_uppercase
from typing import Any

import numpy as np
from pydantic import PrivateAttr

from datafiles.comparing import charts, tables
from datafiles.comparing.against_base import against_base
from datafiles.comparing.runs import Run, clipped, letters, some
from datafiles.entries import Entry
from datafiles.exports import records
from datafiles.running import Outcome
from routines.core.inputs import RoutineInput
from routines.core.messages import Message
from routines.core.problems import placed, refusal
from routines.core.report import Chart, Report
from routines.core.routine import Addition, AnyRoutine, Compared, Routine

MOST_RUNS = len(ascii_uppercase)
_TITLE_WIDTH = 64
"""What fits over a picture."""


class _Input(RoutineInput):
    comparados: list[dict[str, Any]]
    """Each run's letter, name and options, for the exports."""
    _runs: list[Run] = PrivateAttr()


def _of_each(runs: Sequence[Run], notes: Callable[[Report], list[str]]) -> list[str]:
    """Each note once, after the letters of the runs that have it."""
    owners: dict[str, list[Run]] = {}
    for run in runs:
        for note in dict.fromkeys(notes(run.outcome.report)):
            owners.setdefault(note, []).append(run)
    return [placed(letters(sharing), note) for note, sharing in owners.items()]


def _title(run: Run, with_routine: bool) -> str:
    about = [run.outcome.entry.title] if with_routine else run.outcome.report.titles[:1]
    return clipped(" - ".join(filter(None, [f"{run.letter}: {run.name}", *about])), _TITLE_WIDTH)


def _addition(runs: Sequence[Run]) -> Addition:
    """A routine adds to the comparison of its own runs only, and only if the base is one."""
    entry = runs[0].outcome.entry
    alike = [run for run in runs if run.outcome.entry.name == entry.name]
    compared = [Compared(run.name, run.outcome.data, run.outcome.result) for run in alike]
    add_to = entry.routine.compare
    return add_to(compared) if add_to and alike[1:] else Addition()


def _groups(runs: Sequence[Run]) -> list[list[Run]]:
    """Those whose tables can be set side by side."""
    kindred: dict[str, list[Run]] = {}
    for run in runs:
        entry = run.outcome.entry
        kindred.setdefault(entry.routine.compares_with or entry.name, []).append(run)
    return [group for group in kindred.values() if group[1:]]


def _report(runs: Sequence[Run]) -> Report:
    runs, of_base = against_base(runs)
    groups = _groups(runs)
    are_mixed = len({run.outcome.entry.name for run in runs}) > 1
    timelines = charts.timelines(runs)
    related = {run.letter for group in groups for run in group}
    related.update(*(line.letters for line in timelines if len(line.letters) > 1))
    if not related:
        named = some(f"{run.name} ({run.outcome.entry.title})" for run in runs)
        raise refusal(
            "nada-que-comparar",
            "{named} no tienen nada que comparar. Elija resultados de una misma rutina, o "
            "estimaciones fechadas de lo mismo, como las de orfandad y viudez.",
            named=named,
        )
    report = Report(
        "COMPARACIÓN",
        [_title(run, are_mixed) for run in runs],
        [table for group in groups for table in tables.options_table(group)],
        conventions=list(of_base.conventions),
        warnings=[*_of_each(runs, lambda each: each.warnings), *of_base.warnings],
    )
    report.tables += [line.table() for line in timelines]
    added: list[Chart] = []
    for group in groups:
        addition = _addition(group)
        report.tables += addition.tables
        report.warnings += addition.warnings
        report.conventions += addition.conventions
        added += addition.charts
        tables.add_tables(report, group)
    report.tables += of_base.tables
    if apart := [run for run in runs if run.letter not in related]:
        report.warnings.append(
            Message(
                "nada-en-comun",
                "{runs}: nada en común con los demás resultados.",
                runs=letters(apart),
            )
        )
    if groups:
        report.conventions.append(
            "B-A es B menos A, antes de redondear. Las filas se emparejan por su edad, año o "
            "grupo; «---» es un valor que no existe en ese resultado."
        )
    report.remarks += _of_each(runs, lambda each: each.remarks)
    report.conventions += _of_each(runs, lambda each: each.conventions)
    report.charts = lambda: _charts(groups, timelines) + added
    return report


def _charts(groups: Sequence[Sequence[Run]], timelines: Sequence[charts.Timeline]) -> list[Chart]:
    overlaid = (chart for group in groups for chart in charts.overlaid(group))
    new = [chart for chart in overlaid if not any(line.repeats(chart) for line in timelines)]
    return [*(line.chart() for line in timelines), *new]


_ROUTINE = Routine(_Input, lambda data: data._runs, lambda _, runs: _report(runs))


class _Entry(Entry):
    """In no catalogue: a comparison has neither a menu nor a data file."""

    @property
    def routine(self) -> AnyRoutine:
        return _ROUTINE


_ENTRY = _Entry("", "comparacion", "Comparación", "", "LST", "")


def compare(named: Sequence[tuple[str, Outcome]]) -> Outcome:
    """Differences are against the first. Raises InputError if they have nothing in common."""
    if len(named) < 2:
        raise refusal(
            "pocos-resultados", "para comparar hacen falta al menos dos resultados; agregue otro."
        )
    if len(named) > MOST_RUNS:
        raise refusal(
            "muchos-resultados",
            "se comparan hasta {most} resultados, y hay más; elija menos.",
            most=MOST_RUNS,
        )
    if any(outcome.entry is _ENTRY for _, outcome in named):
        raise refusal(
            "comparacion-comparada",
            "una comparación no se compara; dé juntos los resultados originales.",
        )
    names = [name for name, _ in named]
    runs = [
        Run(letter, name if names.count(name) == 1 else f"({letter}) {name}", outcome)
        for letter, (name, outcome) in zip(ascii_uppercase, named, strict=False)
    ]
    sources = [{"letra": r.letter, "nombre": r.name, **records.options(r.outcome)} for r in runs]
    data = _Input.model_construct(comparados=sources)
    data._runs = runs
    with np.errstate(all="ignore"):
        return Outcome(_ENTRY, data, runs, _ROUTINE.report(data, _ROUTINE.compute(data)))
