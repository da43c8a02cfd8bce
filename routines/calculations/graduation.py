"""Macció's graduation of five-year fertility rates, and single years by Beers (menu 1.3)."""

from collections.abc import Iterator
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import AnyCase, FiveYearGroups, Number, RoutineInput, Whole
from routines.core.problems import Problem
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import series, shown
from routines.models.coefficients import Floats, coefficients
from routines.models.parity_ratios import FERTILE_AGES, FERTILE_LABELS
from routines.models.roots import bisect

LOWEST_K, HIGHEST_K = 36, 200
"""k must exceed the 35 years of the reproductive span."""
K = Annotated[Whole, Field(ge=LOWEST_K, le=HIGHEST_K)]
PIVOTS = np.arange(5.0, 36, 5)
"""Years since age 15 at the end of each group."""
SINGLE_AGES = list(range(15, 50))
_FIT = np.vander(PIVOTS / 5 - 4, 4) @ np.linalg.pinv(np.vander(PIVOTS / 5 - 4, 4))
"""Takes seven values to those of their least-squares cubic."""


class Data(FiveYearGroups):
    tasas: list[Annotated[Number, Field(ge=0, le=1000)]]

    def rules(self) -> Iterator[Problem]:
        if not any(self.tasas):
            yield Problem(("tasas",), "toda la columna vale 0; hacen falta tasas.")


class Input(RoutineInput):
    unidad: Annotated[Literal["por-mil", "por-mujer"], AnyCase] | None = None
    k_minimo: K = 45
    k_maximo: K = 65
    k: K | None = None
    datos: Data

    def rules(self) -> Iterator[Problem]:
        if self.k_maximo < self.k_minimo:
            yield Problem(
                ("k_maximo",), f"{self.k_maximo} es menor que k_minimo ({self.k_minimo}); súbalo."
            )
        highest = max(self.datos.tasas)
        if self.unidad == "por-mujer" and highest > 1:
            yield Problem(
                ("datos", "tasas", self.datos.tasas.index(highest)),
                f"{shown(highest)} es mayor que 1 hijo por mujer; corríjala, o use «por-mil».",
            )

    @property
    def per_thousand(self) -> bool:
        return self.unidad == "por-mil" if self.unidad else max(self.datos.tasas) > 1


class Fit(NamedTuple):
    k: int
    y: Floats
    rates: Floats
    squares: float


class Result(NamedTuple):
    fits: list[Fit]
    best: list[Fit]
    """Up to three, the best first."""
    chosen: Fit
    raw: Floats
    singles: Floats | None
    """None when a fitted five-year rate is negative."""


def fit(rates: Floats, k: int) -> Fit:
    parabola = PIVOTS * (k - PIVOTS)
    y = _FIT @ (5 * rates.cumsum() / parabola)
    fitted = np.diff(y * parabola, prepend=0) / 5
    return Fit(k, y, fitted, float(((rates - fitted) ** 2).sum()))


def beers(pivots: Floats) -> Floats:
    """Four values between each two pivots, by Beers' ordinary six-term multipliers."""
    multipliers = coefficients("beers")[:, 1:]
    values = []
    for interval in range(len(pivots) - 1):
        first = min(max(interval - 2, 0), len(pivots) - 6)
        panel = interval - first
        values.append(multipliers[5 * panel : 5 * panel + 5] @ pivots[first : first + 6])
    return np.append(values, pivots[-1])


def interpolate(fitted: Fit) -> Floats:
    x = np.arange(36)
    return np.diff(x * (fitted.k - x) * beers(np.append(0, fitted.y)))


def _falling(group: Floats, before: float, total: float) -> Floats:
    """The group if it already falls; else a geometric fall from the age before, with its sum."""
    if group[-1] >= 0 and np.all(np.diff(group, prepend=before) <= 0):
        return group
    if not 0 < total < 5 * before:
        return np.full(5, total / 5)
    steps = np.arange(1, 6)
    shape = bisect(lambda ratio: np.asarray(before * (ratio**steps).sum()), total, 0, 1) ** steps
    return np.asarray(shape * total / shape.sum())


def mend(raw: Floats, five_year_rates: Floats) -> Floats:
    """Stands in for the author's hand: no negative rate, a falling tail, each sum kept."""
    groups, totals = raw.reshape(7, 5).copy(), 5 * five_year_rates
    for group, total in zip(groups[:5], totals, strict=False):
        if group.min() < 0:
            kept = np.maximum(group, 0)
            group[:] = kept * total / kept.sum() if kept.any() else 0
    groups[5] = _falling(groups[5], groups[4, -1], totals[5])
    mean_40, mean_45 = five_year_rates[5:]
    if groups[5, -1] < mean_45 <= mean_40:
        # Age 44 is too low for 45-49 to fall from it: flatten 40-44 just enough.
        flatten = (mean_45 - groups[5, -1]) / (mean_40 - groups[5, -1])
        groups[5] += flatten * (mean_40 - groups[5])
    groups[6] = _falling(groups[6], groups[5, -1], totals[6])
    return groups.ravel()


def compute(data: Input) -> Result:
    rates = np.array(data.datos.tasas)
    fits = [fit(rates, k) for k in range(data.k_minimo, data.k_maximo + 1)]
    best = sorted(fits, key=lambda found: found.squares)[:3]
    chosen = fit(rates, data.k) if data.k else best[0]
    raw = interpolate(chosen)
    singles = mend(raw, chosen.rates) if chosen.rates.min() >= 0 else None
    return Result(fits, best, chosen, raw, singles)


def mean_age(rates: Floats) -> float:
    return float(rates @ (PIVOTS + 12.5) / rates.sum())


def _best_table(observed: Floats, result: Result, decimals: int) -> Table:
    columns = [Column("edad", "Grupos\nde edad", FERTILE_AGES, labels=FERTILE_LABELS)]
    versions = [("observadas", "Tasas\nobservadas", observed)]
    ks = []
    for number, found in enumerate(sorted(result.best, key=lambda f: f.k), start=1):
        star = "*" if found is result.best[0] else ""
        versions.append((f"ajuste_{number}", f"Ajustadas\nK = {found.k}{star}", found.rates))
        ks.append(Figure(f"k_{number}", None, found.k))
    totals: dict[str, float] = {}
    means = {}
    for key, heading, rates in versions:
        columns += [
            Column(key, heading, rates, decimals),
            Column(f"{key}_distribucion", "Distri-\nbución", 1000 * rates / rates.sum(), 0),
        ]
        totals |= {key: rates.sum(), f"{key}_distribucion": 1000}
        means[key] = mean_age(rates)
    return Table(
        "mejores",
        "TASAS OBSERVADAS Y AJUSTADAS PARA VALORES SELECCIONADOS DE K",
        columns,
        [Summary("total", "Total", totals), Summary("edad_media", "x media", means, 2)],
        [Figure("mejor_k", None, result.best[0].k), *ks],
        below=["* Valor de K que verifica la condición de mínimos cuadrados."],
    )


def _every_k_table(result: Result, decimals: int) -> Table:
    rates = np.array([found.rates for found in result.fits])
    stars = [f"{found.k}*" if found is result.best[0] else None for found in result.fits]
    columns = [
        Column("k", "K", [found.k for found in result.fits], labels=stars),
        *(
            Column(f"tasa_{age}", label, rates[:, row], decimals)
            for row, (age, label) in enumerate(zip(FERTILE_AGES, FERTILE_LABELS, strict=True))
        ),
        Column("total", "Total", rates.sum(axis=1), decimals),
        Column(
            "suma_cuadrados", "Suma de\ncuadrados", [f.squares for f in result.fits], 2 * decimals
        ),
    ]
    return Table("ajustes", "TASAS AJUSTADAS SEGÚN DISTINTOS VALORES DE K", columns)


def _singles_table(result: Result, singles: Floats, decimals: int) -> Table:
    five_year = np.full(35, np.nan)
    five_year[::5] = result.chosen.rates
    columns = [
        Column("edad", "Edad", SINGLE_AGES),
        Column("tasa", "Tasas", singles, decimals),
        Column("tasa_beers", "Beers sin\ncorregir", result.raw, decimals),
        Column("tasa_grupo", "Tasa del\ngrupo", five_year, decimals, blank=""),
    ]
    return Table(
        "edades_simples",
        f"INTERPOLACIÓN DE TASAS INDIVIDUALES, K = {result.chosen.k}",
        columns,
        [Summary("total", "Total", {"tasa": singles.sum(), "tasa_beers": result.raw.sum()})],
        [Figure("k", None, result.chosen.k)],
    )


def _negative_rate_notes(observed: Floats, result: Result) -> tuple[list[str], list[str]]:
    """Remarks and warnings."""
    remarks, warnings = [], []
    if others := [f.k for f in result.fits if f.rates.min() < 0 and f.k != result.chosen.k]:
        listed = series(others) if len(others) < 9 else f"{others[0]}... {others[-1]}"
        remarks.append(f"Con K = {listed} alguna tasa ajustada es negativa: no use esos valores.")
    if result.singles is None:
        row = int(result.chosen.rates.argmin())
        every = (fit(observed, k) for k in range(LOWEST_K, HIGHEST_K + 1))
        usable = min(
            (f for f in every if f.rates.min() >= 0), key=lambda f: f.squares, default=None
        )
        change = f"use k = {usable.k}" if usable else "ningún K lo evita: revise las tasas"
        warnings.append(
            f"Con K = {result.chosen.k}, la tasa ajustada de {FERTILE_LABELS[row]} es negativa "
            f"({result.chosen.rates[row]:.4g}) y no se interpolan edades simples; {change}."
        )
    return remarks, warnings


def report(data: Input, result: Result) -> Report:
    observed = np.array(data.datos.tasas)
    unit, decimals = ("por mil", 1) if data.per_thousand else ("por mujer", 4)
    tables = [_best_table(observed, result, decimals), _every_k_table(result, decimals)]
    if result.singles is not None:
        tables.append(_singles_table(result, result.singles, decimals))
    remarks, warnings = _negative_rate_notes(observed, result)
    if len(result.fits) > 1 and result.best[0].k in (data.k_minimo, data.k_maximo):
        remarks.insert(
            0,
            f"El mínimo (K = {result.best[0].k}) está en el borde del intervalo: puede haber uno "
            "mejor fuera. Amplíe k_minimo o k_maximo.",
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
        warnings=warnings,
        charts=lambda: [Chart("Fecundidad observada y ajustada", "Edad", f"Tasa {unit}", lines)],
    )
