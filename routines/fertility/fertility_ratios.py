"""What P/F and first births share: their options, factor, listing and chain."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from routines.chains.projection_starts import fertility_chain
from routines.core.inputs import AnyCase, OneOrMany, Whole, Year
from routines.core.methods import ADVICE, WithMethod
from routines.core.problems import Document, InputError, Problem
from routines.core.report import Chart, Column, Dated, Figure, Series, Summary, Table
from routines.core.routine import Chain
from routines.core.text import age_labels, series
from routines.models.coefficients import Floats
from routines.models.parity_ratios import (
    FERTILE_AGES,
    FERTILE_LABELS,
    Comparison,
    parity_equivalents,
    shift_half_year,
)

AGE_COLUMN = Column("edad", "EDAD", FERTILE_AGES, labels=FERTILE_LABELS)
CREDIBLE_FACTORS = (0.5, 2.0)
NOTABLE_RISE = 1.1
"""How far the ratios at 35-49 must exceed those at 20-29 to be remarked on."""
LOW_FERTILITY = 3.0
LEVEL_RATIOS = 1.05
"""Two ratios, or two totals, count as alike up to this quotient."""
STEEP_DROP = 0.75
"""Omission by older women leaves a lifetime measure above this share of the group before."""

Groups = Annotated[list[Whole], Field(min_length=1), OneOrMany]


class BirthsInput(WithMethod):
    nacimientos_segun: Annotated[Literal["censo", "registro"], AnyCase] = "censo"
    anio: Year | None = None


class RatioInput(BirthsInput):
    factor_grupos: Groups = Field(default=[20, 25])

    def rules(self) -> Iterator[Problem]:
        return among("factor_grupos", self.factor_grupos, FERTILE_AGES)


def among(key: str, chosen: Sequence[int] | None, valid: Sequence[int]) -> Iterator[Problem]:
    for row, age in enumerate(chosen := chosen or ()):
        if age not in valid or age in chosen[:row]:
            yield Problem((key, row), f"{age} no sirve; elija, sin repetir, entre {series(valid)}.")


def el_badry_groups(chosen: Sequence[int] | None) -> Iterator[Problem]:
    yield from among("grupos_el_badry", chosen, FERTILE_AGES)
    if chosen and len(chosen) < 3:
        yield Problem(("grupos_el_badry",), f"{series(chosen)} no basta; elija tres grupos o más.")


def needs_births(key: str, births: Sequence[float]) -> Iterator[Problem]:
    if not any(births):
        yield Problem((key,), "toda la columna vale 0; el método necesita nacimientos.")


def compare(data: RatioInput, reported: Floats, rates: Floats, all_rates: Floats) -> Comparison:
    equivalents = parity_equivalents(rates, data.nacimientos_segun)
    ratios = np.where(equivalents > 0, reported / equivalents, np.nan)
    chosen = [FERTILE_AGES.index(age) for age in data.factor_grupos]
    for row in chosen:
        if not ratios[row] > 0:
            raise InputError(
                Problem(
                    ("factor_grupos",),
                    f"el grupo {FERTILE_LABELS[row]} no da una razón positiva, por falta de "
                    "nacimientos o de hijos; elija otros grupos para el factor.",
                )
            )
    observed = shift_half_year(all_rates) if data.nacimientos_segun == "censo" else all_rates
    factor = float(ratios[chosen].mean())
    return Comparison(reported, rates, 5 * rates.cumsum(), equivalents, ratios, factor, observed)


def results_table(
    data: RatioInput, result: Comparison, columns: list[Column], factor_name: str
) -> Table:
    """Adds the corrected rates, their totals and the factor to a method's own columns."""
    shifted = data.nacimientos_segun == "censo"
    sums = {"tasa_corregida": result.corrected.sum()}
    for column in columns:
        if column.key in ("tasa", "tasa_5fx"):
            sums[column.key] = column.values.sum()
    return Table(
        "estimaciones",
        columns=[
            AGE_COLUMN,
            *columns,
            Column("tasa_corregida", "TASA FEC.\nCORREGIDA", result.corrected, 4),
        ],
        summaries=[
            Summary("total", "TOTAL", sums),
            Summary("tgf", "FEC. TOTAL", {key: 5 * value for key, value in sums.items()}),
        ],
        figures=[Figure("factor", f"Factor de corrección - {factor_name}", result.factor, 4)],
        above=[f"({'con' if shifted else 'sin'} desplazamiento de medio año)"],
    )


def group_numbers(data: RatioInput) -> list[int]:
    return sorted(FERTILE_AGES.index(age) + 1 for age in data.factor_grupos)


def mean_in_words(numbers: list[int]) -> str:
    if len(numbers) > 1 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"(Promedio de {numbers[0]} a {numbers[-1]})"
    return f"({'Promedio de' if len(numbers) > 1 else 'Razón'} {series(numbers)})"


def conventions(data: RatioInput) -> list[str]:
    groups = series(FERTILE_LABELS[number - 1] for number in group_numbers(data))
    return [
        f"Nacimientos según {data.nacimientos_segun}; coeficientes del Manual X.",
        f"El factor promedia las razones de {groups}.",
        *data.method_note(),
    ]


def _rise(ratios: Floats) -> bool:
    return bool(ratios[4:].mean() > NOTABLE_RISE * ratios[1:3].mean())


def falling_fertility(ratios: Floats, reported: float, corrected: float) -> list[str]:
    """The warning, given the P/F ratios and total fertility before and after the correction."""
    # Omission alone leaves the ratios level; postponed births make them uneven without a rise.
    is_uneven = ratios[1:].max() > LEVEL_RATIOS * ratios[1:].min()
    is_raised = corrected > LEVEL_RATIOS * reported
    if not (reported < LOW_FERTILITY and is_raised and (_rise(ratios) or is_uneven)):
        return []
    sign = "suben" if _rise(ratios) else "cambian"
    return [
        f"La fecundidad es baja y las razones P/F {sign} con la edad: si viene bajando, el método "
        f"la sobrestima. La corregida ({corrected:.2f}) puede ser peor que la declarada "
        f"({reported:.2f}); compárelas con el registro o con la supervivencia inversa (5 4)."
    ]


def dated(
    data: BirthsInput, totals: dict[str, float], years: float = 1, date: float | None = None
) -> list[Dated]:
    """Unless `date` is given, a census's births belong to the middle of the `years` before it."""
    if data.anio is None:
        return []
    date = date or data.anio - (years / 2 if data.nacimientos_segun == "censo" else 0)
    return [Dated("Fecundidad", "TGF", label, [date], [total]) for label, total in totals.items()]


def remarks(result: Comparison, name: str) -> list[str]:
    if _rise(result.ratios):
        return [f"Las razones {name} suben con la edad: señal de fecundidad en descenso."]
    return []


def steep_drops(reported: Floats, measure: str) -> list[str]:
    """`measure` names what the women reported of their whole lives."""
    return [
        f"{measure} baja de {reported[row]:.2f} en {FERTILE_LABELS[row]} a {reported[row + 1]:.2f} "
        f"en {FERTILE_LABELS[row + 1]}, y debería crecer con la edad; revise esas dos filas."
        for row in np.flatnonzero(reported[1:] < STEEP_DROP * reported[:-1])
    ]


def warnings(result: Comparison) -> list[str]:
    found = []
    if not CREDIBLE_FACTORS[0] <= result.factor <= CREDIBLE_FACTORS[1]:
        found.append(f"El factor ({result.factor:.4f}) está muy lejos de 1; revise los datos.")
    for wrong, what in (
        (np.isnan(result.ratios), "la fecundidad acumulada no es positiva y no hay razón"),
        (result.observed < 0, "el desplazamiento de medio año da una tasa negativa"),
        (result.observed > 1, "hay más de un nacimiento al año por mujer"),
    ):
        if wrong.any():
            groups = series(FERTILE_LABELS[row] for row in np.flatnonzero(wrong))
            found.append(f"En {groups} {what}; revise los nacimientos.")
    return found


def charts(result: Comparison, name: str) -> list[Chart]:
    middles = np.array(FERTILE_AGES) + 2.5
    groups = age_labels(FERTILE_AGES, open_ended=False)
    ratios = [
        Series(f"Razón {name}", middles, result.ratios, "marked", names=groups),
        Series("Factor", middles, np.full(len(middles), result.factor)),
    ]
    rates = [
        Series("Observadas", middles, result.observed, "marked"),
        Series("Corregidas", middles, result.corrected, "marked"),
    ]
    return [
        Chart(f"Razones {name}", "Edad", "Razón", ratios),
        Chart("Tasas de fecundidad", "Edad", "Hijos por mujer al año", rates),
    ]


def _corrected_rates(data: RatioInput, result: Comparison) -> dict[str, Document]:
    rates = result.corrected.tolist()
    start = {"unidad": "por-mujer", "datos": {"edad": list(FERTILE_AGES), "tasas": rates}}
    return {"": {**ADVICE, **start} if data.is_present else start}


CHAINS: list[Chain[Any, Comparison]] = [
    Chain("tasas", "ajuste-fecundidad", "ajustar las tasas corregidas", _corrected_rates),
    fertility_chain(lambda data, result: (FERTILE_AGES[0], result.corrected.tolist())),
]
