"""The intermediate figures that Macció's two programs printed."""

from collections.abc import Sequence

import numpy as np

from routines.core.language import _
from routines.core.report import Column, Figure, Table
from routines.fertility.graduation.computation import (
    Fit,
    observed_y,
    regression,
    single_year_terms,
)
from routines.models.coefficients import Floats
from routines.models.parity_ratios import FERTILE_AGES, FERTILE_LABELS

_POLYNOMIALS = (
    "de grado 0, que vale 1: es la media de y(x)",
    "de grado 1: -3, -2, -1, 0, 1, 2, 3",
    "de grado 2: 5, 0, -3, -4, -3, 0, 5",
    "de grado 3: -1, 1, 1, 0, -1, -1, 1",
)


def by_group(key: str, rows: Floats, decimals: int, meaning: str) -> list[Column]:
    """A column for each age group, whose label fills any {} of the meaning."""
    return [
        Column(f"{key}_{age}", label, values, decimals, meaning=meaning.format(label))
        for age, label, values in zip(FERTILE_AGES, FERTILE_LABELS, rows.T, strict=True)
    ]


def k_column(fits: Sequence[Fit]) -> Column:
    meaning = _("el parámetro K de la curva; el asterisco señala el mejor.")
    return Column("k", "K", [found.k for found in fits], meaning=meaning)


def group_rate_column(rates: Floats, decimals: int) -> Column:
    """By single years, with each group's rate at its first age."""
    at_starts = np.kron(rates, [1, *[np.nan] * 4])
    meaning = _("la tasa del grupo quinquenal.")
    return Column("tasa_grupo", "Tasa del\ngrupo", at_starts, decimals, blank="", meaning=meaning)


def tables(observed: Floats, fits: Sequence[Fit], decimals: int) -> list[Table]:
    """A row for each k, so that they fit a screen however many are tried."""
    k = k_column(fits)
    rates = np.array([found.rates for found in fits])
    differences = observed - rates
    y_meaning = "F(x)/(x(K-x)) al final del grupo {}; x son los años desde los 15, y F(x), la "
    given_y = by_group(
        "y",
        np.array([observed_y(observed, found.k) for found in fits]),
        decimals + 2,
        y_meaning + "fecundidad observada acumulada.",
    )
    fitted_y = by_group(
        "y",
        np.array([found.y for found in fits]),
        decimals + 2,
        y_meaning + "fecundidad ajustada acumulada. Es el valor de la cúbica.",
    )
    slopes = np.array([regression(found) for found in fits]).T
    coefficients = [
        Column(
            f"b{degree}",
            f"B{degree}",
            slopes[degree],
            decimals + 2,
            meaning=f"El coeficiente de y(x) sobre el polinomio ortogonal de Fisher {values}.",
        )
        for degree, values in enumerate(_POLYNOMIALS)
    ]
    shares = by_group(
        "distribucion",
        1000 * rates / rates.sum(axis=1, keepdims=True),
        1,
        "La tasa ajustada de {}, por mil de la suma de las siete.",
    )
    gaps = by_group(
        "diferencia", differences, decimals, "La tasa observada de {} menos la ajustada."
    )
    squares = by_group(
        "cuadrado",
        differences**2,
        2 * decimals,
        "El cuadrado de la diferencia entre la tasa observada de {} y la ajustada.",
    )
    total = Column(
        "suma_cuadrados",
        "Suma",
        [found.squares for found in fits],
        squares[0].decimals,
        meaning=_("La suma de los siete cuadrados. El mejor K es el que la hace mínima."),
    )
    return [
        Table("y_observada", "VALORES OBSERVADOS DE y(x)", [k, *given_y]),
        Table("coeficientes", "COEFICIENTES DE REGRESIÓN", [k, *coefficients]),
        Table("y_ajustada", "VALORES TEÓRICOS DE y(x)", [k, *fitted_y]),
        Table("distribuciones", "DISTRIBUCIÓN DE LAS TASAS AJUSTADAS, POR MIL", [k, *shares]),
        Table("diferencias", "DIFERENCIAS ENTRE VALORES OBSERVADOS Y TEÓRICOS", [k, *gaps]),
        Table("cuadrados", "CUADRADOS DE LAS DIFERENCIAS", [k, *squares, total]),
    ]


def single_year_columns(chosen: Fit, decimals: int) -> list[Column]:
    y, factor = (values[:-1] for values in single_year_terms(chosen))
    return [
        Column(
            "y",
            "y(x)",
            y,
            decimals + 2,
            meaning=_(
                "y(x) a la edad exacta, por Beers sobre los valores teóricos (YT en Macció)."
            ),
        ),
        Column(
            "factor",
            "Factor\nx(K-x)",
            factor,
            0,
            meaning=_("x(K-x), donde x son los años desde los 15 (FACT en Macció)."),
        ),
        Column(
            "acumulada",
            "Acumulada\nF(x)",
            y * factor,
            decimals + 2,
            meaning=_(
                "y(x) por el factor: la fecundidad acumulada hasta la edad exacta (FAIT en "
                "Macció). Sus diferencias son las tasas de Beers sin corregir."
            ),
        ),
    ]


def at_fifty(chosen: Fit, decimals: int) -> list[Figure]:
    """The program's last row, which has no rate."""
    y, factor = (values[-1] for values in single_year_terms(chosen))
    return [
        Figure("y_50", "y(x) a los 50 años =", y, decimals + 2),
        Figure("factor_50", "Factor a los 50 años =", factor, 0),
        Figure("acumulada_50", "Acumulada a los 50 años =", y * factor, decimals + 2),
    ]
