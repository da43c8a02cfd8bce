"""What P/F and first births share: their options, factor, listing and chain."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from routines.chains.reproduction_starts import fertility_chains
from routines.core.headlines import Headline
from routines.core.inputs import AnyCase, OneOrMany, Whole, Year
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.methods import ADVICE, WithMethod
from routines.core.problems import Document, InputError, Problem, problem
from routines.core.report import Chart, Column, Dated, Figure, Series, Summary, Table
from routines.core.routine import Chain
from routines.core.text import age_labels, series
from routines.fertility.headlines import reported_total, total_fertility
from routines.fertility.parities import AGE_COLUMN
from routines.models.coefficients import Floats
from routines.models.parity_ratios import (
    FERTILE_AGES,
    FERTILE_LABELS,
    Comparison,
    parity_equivalents,
    shift_half_year,
)

CREDIBLE_FACTORS = (0.5, 2.0)
NOTABLE_RISE = 1.1
"""How far the ratios at 35-49 must exceed those at 20-29 to be remarked on."""
LOW_FERTILITY = 3.0
LEVEL_RATIOS = 1.05
"""Two ratios, or two totals, count as alike up to this quotient."""
STEEP_DROP = 0.75
"""Omission by older women leaves a lifetime measure above this share of the group before."""
_WRONG_RATES = {
    "sin-razon": N_(
        "En {groups} la fecundidad acumulada no es positiva y no hay razón; revise los nacimientos."
    ),
    "tasa-negativa": N_(
        "En {groups} el desplazamiento de medio año da una tasa negativa; revise los nacimientos."
    ),
    "tasa-mayor-que-uno": N_(
        "En {groups} hay más de un nacimiento al año por mujer; revise los nacimientos."
    ),
}

Groups = Annotated[list[Whole], Field(min_length=1), OneOrMany]


class BirthsInput(WithMethod):
    nacimientos_segun: Annotated[Literal["censo", "registro"], AnyCase] = "censo"
    anio: Year | None = None


class RatioInput(BirthsInput):
    factor_grupos: Groups = Field(default=[20, 25])

    def rules(self) -> Iterator[Problem]:
        return among("factor_grupos", self.factor_grupos, FERTILE_AGES)


def among(key: str, chosen: Sequence[int] | None, valid: Sequence[int]) -> Iterator[Problem]:
    """Refuses the chosen ages that are repeated or not valid."""
    for row, age in enumerate(chosen := chosen or ()):
        if age not in valid or age in chosen[:row]:
            yield problem(
                (key, row),
                "grupo-invalido",
                "{age} no sirve; elija, sin repetir, entre {valid}.",
                age=age,
                valid=series(valid),
            )


def el_badry_groups(chosen: Sequence[int] | None) -> Iterator[Problem]:
    yield from among("grupos_el_badry", chosen, FERTILE_AGES)
    if chosen and len(chosen) < 3:
        yield problem(
            ("grupos_el_badry",),
            "pocos-grupos",
            "{groups} no basta; elija tres grupos o más.",
            groups=series(chosen),
        )


def needs_births(key: str, births: Sequence[float]) -> Iterator[Problem]:
    if not any(births):
        yield problem(
            (key,), "columna-en-cero", "toda la columna vale 0; el método necesita nacimientos."
        )


def compare(data: RatioInput, reported: Floats, rates: Floats, all_rates: Floats) -> Comparison:
    """Sets what women reported against what `rates` imply; the factor corrects `all_rates`."""
    equivalents = parity_equivalents(rates, data.nacimientos_segun)
    ratios = np.where(equivalents > 0, reported / equivalents, np.nan)
    chosen = [FERTILE_AGES.index(age) for age in data.factor_grupos]
    for row in chosen:
        if not ratios[row] > 0:
            raise InputError(
                problem(
                    ("factor_grupos",),
                    "razon-no-positiva",
                    "el grupo {group} no da una razón positiva, por falta de nacimientos o de "
                    "hijos; elija otros grupos para el factor.",
                    group=FERTILE_LABELS[row],
                )
            )
    observed = shift_half_year(all_rates) if data.nacimientos_segun == "censo" else all_rates
    factor = float(ratios[chosen].mean())
    return Comparison(reported, rates, 5 * rates.cumsum(), equivalents, ratios, factor, observed)


def cumulated_column(heading: str, result: Comparison) -> Column:
    meaning = _("las tasas del último año, acumuladas por edad.")
    return Column("acumulada", heading, result.cumulated, 4, meaning=meaning)


def ratio_column(name: str, result: Comparison) -> Column:
    meaning = _("lo declarado entre lo estimado; más de 1 sugiere nacimientos omitidos.")
    return Column("razon", f"RAZÓN\n{name}", result.ratios, 4, meaning=meaning)


def observed_column(result: Comparison) -> Column:
    meaning = _("la tasa de fecundidad del grupo, antes de corregirla.")
    return Column("tasa_5fx", "TASA FEC.\n5fx", result.observed, 4, meaning=meaning)


def results_table(
    data: RatioInput, result: Comparison, columns: list[Column], factor_name: str
) -> Table:
    """Adds the corrected rates, their totals and the factor to a method's columns."""
    shifted = data.nacimientos_segun == "censo"
    meaning = _("la tasa de fecundidad multiplicada por el factor de corrección.")
    sums = {"tasa_corregida": result.corrected.sum()}
    for column in columns:
        if column.key in ("tasa", "tasa_5fx"):
            sums[column.key] = column.values.sum()
    return Table(
        "estimaciones",
        columns=[
            AGE_COLUMN,
            *columns,
            Column("tasa_corregida", "TASA FEC.\nCORREGIDA", result.corrected, 4, meaning=meaning),
        ],
        summaries=[
            Summary("total", "TOTAL", sums),
            Summary("tgf", "FEC. TOTAL", {key: 5 * value for key, value in sums.items()}),
        ],
        figures=[Figure("factor", f"Factor de corrección - {factor_name}", result.factor, 4)],
        above=[f"({'con' if shifted else 'sin'} desplazamiento de medio año)"],
    )


def group_numbers(data: RatioInput) -> list[int]:
    """The factor's groups as the manual numbers them: 1 is 15-19."""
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
    trend = _("suben") if _rise(ratios) else _("cambian")
    return [
        Message(
            "fecundidad-en-descenso",
            "La fecundidad es baja y las razones P/F {trend} con la edad: si viene bajando, el "
            "método la sobrestima. La corregida ({corrected:.2f}) puede ser peor que la declarada "
            "({reported:.2f}); compárelas con el registro o con la supervivencia inversa (5 4).",
            trend=trend,
            corrected=corrected,
            reported=reported,
        )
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
        return [
            Message(
                "razones-en-aumento",
                "Las razones {name} suben con la edad: señal de fecundidad en descenso.",
                name=name,
            )
        ]
    return []


def steep_drops(reported: Floats, measure: str) -> list[str]:
    """`measure` names what the women reported of their whole lives."""
    return [
        Message(
            "baja-con-la-edad",
            "{measure} baja de {before:.2f} en {group} a {after:.2f} en {next_group}, y debería "
            "crecer con la edad; revise esas dos filas.",
            measure=measure,
            before=reported[row],
            group=FERTILE_LABELS[row],
            after=reported[row + 1],
            next_group=FERTILE_LABELS[row + 1],
        )
        for row in np.flatnonzero(reported[1:] < STEEP_DROP * reported[:-1])
    ]


def warnings(result: Comparison) -> list[str]:
    found: list[str] = []
    if not CREDIBLE_FACTORS[0] <= result.factor <= CREDIBLE_FACTORS[1]:
        found.append(
            Message(
                "factor-increible",
                "El factor ({factor:.4f}) está muy lejos de 1; revise los datos.",
                factor=result.factor,
            )
        )
    wrong_rows = np.isnan(result.ratios), result.observed < 0, result.observed > 1
    for wrong, (code, template) in zip(wrong_rows, _WRONG_RATES.items(), strict=True):
        if wrong.any():
            groups = series(FERTILE_LABELS[row] for row in np.flatnonzero(wrong))
            found.append(Message(code, template, groups=groups))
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
    *fertility_chains(lambda data, result: (FERTILE_AGES[0], result.corrected.tolist())),
]
HEADLINES = [
    total_fertility("estimaciones", "tgf_tasa_corregida"),
    reported_total("tgf_tasa_5fx"),
    reported_total("tgf_tasa"),
    Headline(
        "factor",
        N_("Factor"),
        N_("el factor de corrección de las tasas."),
        "estimaciones",
        "factor",
        4,
    ),
]
