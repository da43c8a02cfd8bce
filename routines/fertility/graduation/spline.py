"""The present-day graduation: single years that are never negative and keep each group's mean."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.messages import Message, Setting
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import age_labels
from routines.fertility.graduation.doubts import doubts
from routines.fertility.graduation.inputs import Input
from routines.fertility.graduation.steps import group_rate_column
from routines.models.coefficients import Floats
from routines.models.splitting import monotone


class Result(NamedTuple):
    first_age: int
    observed: Floats
    """By single years: a group's rate five times, and 0 at ages that were not given."""
    groups: Floats
    singles: Floats

    @property
    def ages(self) -> list[int]:
        return list(range(self.first_age, self.first_age + len(self.singles)))


def compute(data: Input) -> Result:
    first = data.datos.edad[0]
    given = np.repeat(data.rates, data.datos.width)
    observed = np.pad(given, (first % 5, -(first + len(given)) % 5))
    groups = observed.reshape(-1, 5).mean(axis=1)
    return Result(first // 5 * 5, observed, groups, monotone(5 * groups, zero_ends=True))


def _summary(data: Input, result: Result) -> Table:
    middles, total = np.add(result.ages, 0.5), result.singles.sum()
    mean = middles @ result.singles / total
    deviation = np.sqrt((middles - mean) ** 2 @ result.singles / total)
    figures = [
        Figure("tgf", "Tasa global de fecundidad =", total / data.scale, 3),
        Figure("edad_media", "Edad media de la fecundidad =", mean, 2),
        Figure("desviacion", "Desviación típica de la edad =", deviation, 2),
    ]
    return Table("resumen", "NIVEL Y EDAD DE LA FECUNDIDAD", figures=figures)


def _by_age(data: Input, result: Result) -> list[Table]:
    decimals, starts = 2 if data.per_thousand else 5, result.ages[::5]
    shares = 1000 * result.groups / result.groups.sum()
    groups = [
        age_column(starts, "Grupos\nde edad", age_labels(starts, open_ended=False)),
        Column("tasa", "Tasas", result.groups, decimals, meaning=_("La tasa media del grupo.")),
        Column("distribucion", "Distri-\nbución", shares, 0, meaning=_("Por mil del total.")),
    ]
    singles = [
        age_column(result.ages),
        Column("tasa", "Tasas", result.singles, decimals, meaning=_("La tasa graduada.")),
        group_rate_column(result.groups, decimals),
    ]
    if data.datos.width == 1:
        meaning = _("La tasa de los datos, sin graduar.")
        singles.append(
            Column("tasa_observada", "Tasa\nobservada", result.observed, decimals, meaning=meaning)
        )
    total = Summary("total", "Total", {"tasa": result.singles.sum()})
    return [
        Table("grupos", "TASAS POR GRUPOS DE EDAD", groups),
        Table("edades_simples", "INTERPOLACIÓN DE TASAS INDIVIDUALES", singles, [total]),
    ]


def _remarks(data: Input, result: Result) -> Iterator[str]:
    if data.k:
        yield Message(
            "clave-sin-efecto",
            "El método actual no usa K: {setting} no influye.",
            setting=Setting("k", data.k),
        )
    if data.datos.width == 1:
        yield Message(
            "tasas-promediadas",
            "Las tasas por edad simple se promediaron en grupos quinquenales antes de graduarlas.",
        )
        if data.datos.edad != result.ages:
            yield Message(
                "edades-en-cero",
                "Las edades que faltan en el primer o el último grupo se contaron con tasa 0.",
            )


def report(data: Input, result: Result) -> Report:
    unit, middles = "por mil" if data.per_thousand else "por mujer", np.add(result.ages, 0.5)
    rows = slice(None) if data.datos.width == 1 else slice(2, None, 5)
    lines = [
        Series("Observadas", middles[rows], result.observed[rows], "points"),
        Series("Edades simples", middles, result.singles),
    ]
    return Report(
        "AJUSTE E INTERPOLACIÓN DE TASAS DE FECUNDIDAD",
        data.titulo,
        [_summary(data, result), *_by_age(data, result)],
        conventions=[
            *data.method_note(),
            f"Tasas {unit}; distribuciones por mil.",
            "Edades simples por una curva cúbica monótona de la fecundidad acumulada, plana en "
            "los extremos. Cada grupo conserva su tasa media.",
        ],
        remarks=list(_remarks(data, result)),
        warnings=doubts(data),
        charts=lambda: [Chart("Fecundidad observada y ajustada", "Edad", f"Tasa {unit}", lines)],
    )
