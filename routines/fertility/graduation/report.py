"""The graduation's listing and chart."""

import numpy as np

from routines.core.age_column import age_column
from routines.core.language import _
from routines.core.messages import Message, Setting
from routines.core.methods import ADVICE
from routines.core.remedies import USE_PRESENT
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import series
from routines.fertility.graduation import steps
from routines.fertility.graduation.computation import PIVOTS, Result, fit, mean_age
from routines.fertility.graduation.doubts import doubts
from routines.fertility.graduation.inputs import HIGHEST_K, LOWEST_K, Input
from routines.models.coefficients import Floats
from routines.models.parity_ratios import FERTILE_AGES, FERTILE_LABELS

SINGLE_AGES = list(range(15, 50))


def _best_table(observed: Floats, result: Result, decimals: int, scale: int) -> Table:
    columns = [age_column(FERTILE_AGES, "Grupos\nde edad", FERTILE_LABELS)]
    versions = [("observadas", "Tasas\nobservadas", observed)]
    ks = []
    for number, found in enumerate(sorted(result.best, key=lambda f: f.k), start=1):
        star = "*" if found is result.best[0] else ""
        versions.append((f"ajuste_{number}", f"Ajustadas\nK = {found.k}{star}", found.rates))
        ks.append(Figure(f"k_{number}", None, found.k))
    totals: dict[str, float] = {}
    means = {}
    for key, heading, rates in versions:
        meaning = _("las tasas ajustadas con ese K; el asterisco señala el mejor.")
        if rates is observed:
            meaning = _("las tasas de fecundidad que se dieron.")
        columns += [
            Column(key, heading, rates, decimals, meaning=meaning),
            Column(
                f"{key}_distribucion",
                "Distri-\nbución",
                1000 * rates / rates.sum(),
                0,
                meaning=_("el reparto por edad de las tasas de su izquierda, por mil."),
            ),
        ]
        totals |= {key: rates.sum(), f"{key}_distribucion": 1000}
        means[key] = mean_age(rates)
    return Table(
        "mejores",
        "TASAS OBSERVADAS Y AJUSTADAS PARA VALORES SELECCIONADOS DE K",
        columns,
        [Summary("total", "Total", totals), Summary("edad_media", "x media", means, 2)],
        [
            Figure("mejor_k", None, result.best[0].k),
            *ks,
            Figure("tgf", None, 5 * observed.sum() / scale),
        ],
        below=["* Valor de K que verifica la condición de mínimos cuadrados."],
    )


def _every_k_table(result: Result, decimals: int) -> Table:
    rates = np.array([found.rates for found in result.fits])
    stars = [f"{found.k}*" if found is result.best[0] else None for found in result.fits]
    columns = [
        steps.k_column(result.fits)._replace(labels=stars),
        *steps.by_group("tasa", rates, decimals, _("la tasa ajustada de ese grupo de edad.")),
        Column(
            "total",
            "Total",
            rates.sum(axis=1),
            decimals,
            meaning=_("la suma de las tasas ajustadas."),
        ),
        Column(
            "suma_cuadrados",
            "Suma de\ncuadrados",
            [f.squares for f in result.fits],
            2 * decimals,
            meaning=_("la distancia entre lo ajustado y lo observado: cuanto menor, mejor."),
        ),
    ]
    return Table("ajustes", "TASAS AJUSTADAS SEGÚN DISTINTOS VALORES DE K", columns)


def _singles_table(result: Result, singles: Floats, decimals: int) -> Table:
    columns = [
        age_column(SINGLE_AGES),
        Column("tasa", "Tasas", singles, decimals, meaning=_("La tasa graduada.")),
        Column(
            "tasa_beers",
            "Beers sin\ncorregir",
            result.raw,
            decimals,
            meaning=_("la tasa que da la interpolación de Beers, antes de corregirla."),
        ),
        steps.group_rate_column(result.chosen.rates, decimals),
        *steps.single_year_columns(result.chosen, decimals),
    ]
    return Table(
        "edades_simples",
        f"INTERPOLACIÓN DE TASAS INDIVIDUALES, K = {result.chosen.k}",
        columns,
        [Summary("total", "Total", {"tasa": singles.sum(), "tasa_beers": result.raw.sum()})],
        [Figure("k", None, result.chosen.k), *steps.at_fifty(result.chosen, decimals)],
    )


def _negative_rate_notes(observed: Floats, result: Result) -> tuple[list[str], list[str]]:
    """Remarks and warnings."""
    remarks: list[str] = []
    warnings: list[str] = []
    if others := [f.k for f in result.fits if f.rates.min() < 0 and f.k != result.chosen.k]:
        listed = series(others) if len(others) < 9 else f"{others[0]}... {others[-1]}"
        remarks.append(
            Message(
                "k-con-tasas-negativas",
                "Con K = {listed} alguna tasa ajustada es negativa: no use esos valores.",
                listed=listed,
            )
        )
    if result.singles is None:
        row = int(result.chosen.rates.argmin())
        every = (fit(observed, k) for k in range(LOWEST_K, HIGHEST_K + 1))
        usable = min(
            (f for f in every if f.rates.min() >= 0), key=lambda f: f.squares, default=None
        )
        change = _("ningún K lo evita.")
        if usable:
            change = Message(
                "otro-k", "use {setting}, u otro método.", setting=Setting("k", usable.k)
            )
        warnings.append(
            Message(
                "tasa-ajustada-negativa",
                "Con K = {k}, la tasa ajustada de {group} es negativa ({rate:.4g}) y no se "
                "interpolan edades simples. La cúbica no sigue la forma de estas tasas; {change}",
                USE_PRESENT,
                k=result.chosen.k,
                group=FERTILE_LABELS[row],
                rate=result.chosen.rates[row],
                change=change,
            )
        )
    return remarks, warnings


def report(data: Input, result: Result) -> Report:
    observed = np.array(data.rates)
    unit, decimals = ("por mil", 1) if data.per_thousand else ("por mujer", 4)
    tables = [_best_table(observed, result, decimals, data.scale), _every_k_table(result, decimals)]
    if result.singles is not None:
        tables.append(_singles_table(result, result.singles, decimals))
    tables += steps.tables(observed, result.fits, decimals)
    remarks, warnings = _negative_rate_notes(observed, result)
    if len(result.fits) > 1 and result.best[0].k in (data.k_minimo, data.k_maximo):
        remarks.insert(
            0,
            Message(
                "k-en-el-borde",
                "El mínimo (K = {k}) está en el borde del intervalo: puede haber uno mejor fuera. "
                "Amplíe {key:k_minimo} o {key:k_maximo}.",
                k=result.best[0].k,
            ),
        )
    lines = [
        Series("Observadas", PIVOTS + 12.5, observed, "points"),
        Series(f"Ajustadas, K = {result.chosen.k}", PIVOTS + 12.5, result.chosen.rates, "points"),
    ]
    if result.singles is not None:
        lines.append(Series("Edades simples", np.add(SINGLE_AGES, 0.5), result.singles))
    return Report(
        "AJUSTE E INTERPOLACIÓN DE TASAS DE FECUNDIDAD",
        data.titulo,
        tables,
        conventions=[
            f"Tasas {unit}; distribuciones por mil.",
            f"Cúbica por mínimos cuadrados de F(x)/(x(K-x)), con K de {data.k_minimo} a "
            f"{data.k_maximo}.",
            f"Edades simples por Beers con {'el K elegido' if data.k else 'el mejor K'}. Donde "
            "Beers da tasas negativas o una cola que sube, se corrige sin cambiar cada suma.",
        ],
        remarks=remarks,
        warnings=[*doubts(data), *warnings],
        advice=ADVICE if result.singles is None else {},
        charts=lambda: [Chart("Fecundidad observada y ajustada", "Edad", f"Tasa {unit}", lines)],
    )
