"""The listing and the charts of reproduction."""

import math

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import age_labels, shown
from routines.fertility.reproduction import doubts
from routines.fertility.reproduction.computation import (
    END_OF_CHILDBEARING,
    Fertility,
    Result,
    Stable,
)
from routines.fertility.reproduction.inputs import Input
from routines.models.coefficients import Floats

_MOST_CURVES = 4
_MOST_ACROSS = 9


def _labels(data: Input) -> list[str]:
    return age_labels([int(age) for age in data.datos.bounds], open_ended=False)[:-1]


def _summary(result: Result) -> Table:
    fertility, replacement = result.fertility, result.replacement
    total, gross, mean_age, general = fertility[2:] if fertility else [math.nan] * 4
    births = 1000 / float(result.stable.per_birth.sum()) if result.stable else math.nan
    deaths = births - 1000 * replacement.rate
    figures = [
        Figure("tgf", _("Tasa global de fecundidad (hijos por mujer)"), total, 3),
        Figure("tbr", _("Tasa bruta de reproducción (hijas por mujer)"), gross, 3),
        Figure("edad_media", _("Edad media de la fecundidad"), mean_age, 2),
        Figure("fecundidad_general", _("Tasa de fecundidad general (por mil)"), general, 2),
        Figure("tnr", _("Tasa neta de reproducción"), replacement.net, 4),
        Figure("r", _("Tasa intrínseca de crecimiento, r (por persona)"), replacement.rate, 6),
        Figure("generacion", _("Intervalo entre generaciones (años)"), replacement.generation, 2),
        Figure("inercia", _("Inercia (población final sobre la actual)"), replacement.momentum, 3),
        Figure("natalidad_intrinseca", _("Natalidad intrínseca (por mil)"), births, 2),
        Figure("mortalidad_intrinseca", _("Mortalidad intrínseca (por mil)"), deaths, 2),
    ]
    figures = [f._replace(label=None) if math.isnan(f.value) else f for f in figures]
    return Table("resumen", _("RESUMEN"), figures=figures, use="all" if fertility else "export")


def _mothers_rows(data: Input, fertility: Fertility) -> slice:
    """Ages 15 to 49, and any others with births."""
    bounds = data.datos.bounds
    of_age = (bounds[1:] > 15) & (bounds[:-1] < END_OF_CHILDBEARING)
    rows = np.flatnonzero(of_age | (fertility.rates > 0))
    return slice(rows[0], rows[-1] + 1) if len(rows) else slice(None)


def _rates(data: Input, fertility: Fertility) -> Table:
    rows = _mothers_rows(data, fertility)
    meaning = _("los nacimientos de ambos sexos por cada mil mujeres, al año.")
    columns = [
        age_column(data.datos.edad[rows], labels=_labels(data)[rows]),
        Column("tasa", _("Tasa\npor mil"), 1000 * fertility.rates[rows], 2, meaning=meaning),
    ]
    limits = fertility.limits or [np.full(len(fertility.rates), np.nan)] * 2
    meaning = _("un límite del intervalo de 95 % de la tasa. Cubre el azar, no la omisión.")
    headings = {"tasa_inferior": _("Límite\ninferior"), "tasa_superior": _("Límite\nsuperior")}
    columns += [
        Column(key, heading if fertility.limits else None, 1000 * limit[rows], 2, meaning=meaning)
        for (key, heading), limit in zip(headings.items(), limits, strict=True)
    ]
    return Table("tasas", _("TASAS DE FECUNDIDAD POR EDAD"), columns)


def _percents(stable: Stable) -> tuple[Floats, Floats]:
    women = np.full(len(stable.ages), np.nan) if stable.women is None else stable.women
    return 100 * stable.per_birth / stable.per_birth.sum(), 100 * women / women.sum()


def _stable(stable: Stable) -> Table:
    percents, observed = _percents(stable)
    columns = [
        age_column(stable.ages, labels=age_labels(stable.ages, open_ended=True)),
        Column(
            "porcentaje",
            _("Estable\n%"),
            percents,
            2,
            meaning=_("el porcentaje de las mujeres que habría si las tasas no cambiaran nunca."),
        ),
        Column(
            "porcentaje_observado",
            None if stable.women is None else _("Observada\n%"),
            observed,
            2,
            meaning=_("el porcentaje de las mujeres que hoy tiene esa edad."),
        ),
    ]
    return Table("estable", _("POBLACIÓN FEMENINA ESTABLE"), columns)


def _cohorts(data: Input) -> list[str]:
    """A last group of older women is often open, and here its width does not matter."""
    labels, last = _labels(data), data.datos.edad[-1]
    return [*labels[:-1], _("desde {}").format(last)] if last >= END_OF_CHILDBEARING else labels


def _progression(data: Input, ratios: Floats) -> list[Table]:
    ages, numbers = data.datos.edad, list(data.datos.classes)[:-1]
    title = _("RAZONES DE PROGRESIÓN DE LA PARIDEZ")
    meaning = _("de las mujeres que llegaron a ese número de hijos, las que tuvieron otro.")
    across = [
        Column(f"razon_{n}", _("De {}\na {}").format(n, n + 1), ratios[:, at], 3, meaning=meaning)
        for at, n in enumerate(numbers)
    ]
    down = [
        age_column(np.repeat(ages, len(numbers)).tolist()),
        Column("hijos", _("Hijos"), numbers * len(ages), meaning=_("los hijos ya tenidos.")),
        Column("razon", _("Razón"), ratios.ravel(), 4, meaning=meaning),
    ]
    cohorts = age_column(ages, labels=_cohorts(data))
    parts = [across[at : at + _MOST_ACROSS] for at in range(0, len(across), _MOST_ACROSS)]
    return [
        Table("progresion", title, down, use="export"),
        *(Table("progresion_por_edad", title, [cohorts, *part], use="listing") for part in parts),
    ]


def _rates_chart(data: Input, fertility: Fertility) -> Chart:
    rows, bounds = _mothers_rows(data, fertility), data.datos.bounds
    middles = ((bounds[:-1] + bounds[1:]) / 2)[rows]
    low, high = (
        (1000 * limit[rows] for limit in fertility.limits) if fertility.limits else [None] * 2
    )
    rates = Series(_("Tasa"), middles, 1000 * fertility.rates[rows], "marked", low, high)
    return Chart(_("Tasas de fecundidad"), _("Edad"), _("Nacimientos por mil mujeres"), [rates])


def _stable_chart(stable: Stable) -> Chart:
    """By year of age, so that groups of unequal width compare; the open one has no width."""
    ages, widths = np.array(stable.ages[:-1]), np.diff(stable.ages)
    curves = [
        Series(label, ages + widths / 2, percents[:-1] / widths, "marked")
        for label, percents in zip((_("Estable"), _("Observada")), _percents(stable), strict=True)
        if not np.isnan(percents).all()
    ]
    return Chart(_("Población femenina estable"), _("Edad"), _("% por año de edad"), curves)


def _progression_chart(data: Input, ratios: Floats) -> Chart:
    """A few cohorts, the youngest whose families are complete."""
    ages, labels = data.datos.edad, _cohorts(data)
    rows = [row for row, age in enumerate(ages) if age >= doubts.COMPLETE_AGE and not age % 5]
    numbers = list(data.datos.classes)[:-1]
    curves = [
        Series(labels[row], numbers, ratios[row], "marked")
        for row in rows[:_MOST_CURVES] or [len(ages) - 1]
    ]
    return Chart(_("Progresión de la paridez"), _("Hijos tenidos"), _("Razón"), curves)


def _charts(data: Input, result: Result) -> list[Chart]:
    charts = [_rates_chart(data, result.fertility)] if result.fertility else []
    if result.stable and not np.isnan(result.stable.per_birth).any():
        charts.append(_stable_chart(result.stable))
    if result.progression is not None:
        charts.append(_progression_chart(data, result.progression))
    return charts


def _conventions(data: Input, result: Result) -> list[str]:
    if result.fertility is None:
        return []
    text = _("Nacen {} niños por cada niña.")
    if data.solo_hijas:
        text = _("Los datos son de hijas; se agregaron {} niños por cada una.")
    of_table = result.life_table.conventions if result.life_table else ()
    return [text.format(shown(data.masculinidad_nacer)), *data.years_note(), *of_table]


def report(data: Input, result: Result) -> Report:
    tables = [_summary(result)]
    if result.fertility:
        tables.append(_rates(data, result.fertility))
    if result.stable:
        tables.append(_stable(result.stable))
    if result.progression is not None:
        tables += _progression(data, result.progression)
    return Report(
        _("FECUNDIDAD Y REPRODUCCIÓN"),
        data.titulo,
        tables,
        conventions=_conventions(data, result),
        remarks=list(doubts.remarks(data, result)),
        warnings=list(doubts.warnings(data, result)),
        charts=lambda: _charts(data, result),
    )
