"""Arriaga's decomposition of the difference between life tables."""

from collections.abc import Sequence

from routines.core.age_column import age_column
from routines.core.language import N_
from routines.core.messages import Message
from routines.core.report import Chart, Column, Series, Summary, Table
from routines.core.routine import Addition, Compared
from routines.models.expectancy import arriaga, regrouped
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.inputs import Input


def decomposition(runs: Sequence[Compared[Input, list[Built]]]) -> Addition:
    tables = [run.result[0].table for run in runs]
    ages = sorted(set.intersection(*(set(table.ages) for table in tables)))
    if len(ages) < 2 or not all(table.survivors[-1] > 0 for table in tables):
        template = N_(
            "No hay descomposición de Arriaga: las tablas no tienen edades en común, o en alguna "
            "nadie llega al último grupo."
        )
        return Addition(warnings=[Message("sin-descomposicion", template)])
    base, *others = (regrouped(table, ages) for table in tables)
    subject = f"e({ages[0]})"
    columns = [
        Column(
            f"aporte_{number}",
            f"{run.name}\nmenos {runs[0].name}\n(años)",
            arriaga(base, table),
            3,
            meaning=f"Los años que cada edad aporta a la diferencia de {subject} con la base.",
        )
        for number, (run, table) in enumerate(zip(runs[1:], others, strict=True), start=2)
    ]
    title = f"Aporte de cada edad a la diferencia de {subject}"
    total = Summary("total", "Total", {column.key: column.values.sum() for column in columns})
    bars = [
        Series(run.name, ages, column.values, "bars")
        for run, column in zip(runs[1:], columns, strict=True)
    ]
    conventions = [f"Descomposición de Arriaga, en años; la base es {runs[0].name}."]
    if any(list(table.ages) != ages for table in tables):
        conventions.append("Para descomponer, las tablas se llevaron a sus edades comunes.")
    if any(len(run.result) > 1 for run in runs):
        conventions.append("Donde hay varios modelos, se descompone el primero.")
    return Addition(
        [Table("arriaga", title, [age_column(ages), *columns], [total])],
        [Chart(title, "Edad", "Años", bars)],
        conventions=conventions,
    )
