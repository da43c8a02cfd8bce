"""Fertility by the first-birth variant of P/F (menu 2.2)."""

from collections.abc import Iterator

import numpy as np

from routines.core.inputs import Count, FiveYearGroups, Positive
from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.problems import Problem
from routines.core.questions import About
from routines.core.report import Column, Report, Table
from routines.core.routine import Routine
from routines.fertility import fertility_ratios
from routines.fertility.fertility_ratios import CHAINS, HEADLINES, RatioInput
from routines.fertility.parities import AGE_COLUMN
from routines.models.children_tables import CHILDREN_BORN
from routines.models.parity_ratios import Comparison


class Data(FiveYearGroups):
    COUNTS = ("mujeres", "madres", "nacimientos", "primeros_nacimientos")
    AT_MOST = (("madres", "mujeres"), ("primeros_nacimientos", "nacimientos"))
    DERIVATION = CHILDREN_BORN

    mujeres: list[Positive]
    madres: list[Count]
    nacimientos: list[Count]
    primeros_nacimientos: list[Count]

    def rules(self) -> Iterator[Problem]:
        return fertility_ratios.needs_births("primeros_nacimientos", self.primeros_nacimientos)


class Input(RatioInput):
    datos: Data


def compute(data: Input) -> Comparison:
    columns = data.datos
    per_woman = np.array([columns.madres, columns.primeros_nacimientos, columns.nacimientos])
    return fertility_ratios.compare(data, *(per_woman / columns.mujeres))


def report(data: Input, result: Comparison) -> Report:
    source, given = f"SEGÚN {data.nacimientos_segun.upper()}", data.datos
    basic = [
        AGE_COLUMN,
        Column("mujeres", "TOTAL\nMUJERES", given.mujeres, meaning=_("el número de mujeres.")),
        Column("madres", "TOTAL\nMADRES", given.madres, meaning=_("las mujeres con algún hijo.")),
        Column(
            "nacimientos",
            f"HIJOS NAC.\n{source}",
            given.nacimientos,
            meaning=_("los nacimientos del año."),
        ),
        Column(
            "primeros_nacimientos",
            f"PRIMEROS HIJOS\n{source}",
            given.primeros_nacimientos,
            meaning=_("los primeros nacimientos del año."),
        ),
    ]
    columns = [
        Column(
            "proporcion_madres",
            "PROPORC.\nMADRES",
            result.reported,
            4,
            meaning=_("la proporción de mujeres con algún hijo nacido vivo."),
        ),
        Column(
            "tasa_primeros",
            "TASA 1os.\nNACIMIENT.",
            result.rates,
            4,
            meaning=_("los primeros nacimientos del último año, por mujer."),
        ),
        fertility_ratios.cumulated_column("TASA\nACUMULADA", result),
        Column(
            "proporcion_estimada",
            "PROP. ESTIM.\nMADRES",
            result.equivalents,
            4,
            meaning=_("la proporción de madres que darían las tasas del último año."),
        ),
        fertility_ratios.ratio_column("P1+/F1", result),
        fertility_ratios.observed_column(result),
    ]
    factor_name = fertility_ratios.mean_in_words(fertility_ratios.group_numbers(data))
    remarks = fertility_ratios.remarks(result, "P1+/F1")
    if (mothers := result.factor * result.cumulated[-1]) > 1:
        remarks.append(
            Message(
                "demasiadas-madres",
                "Con el factor, sería madre el {share:.0f}% de las mujeres.",
                share=100 * mothers,
            )
        )
    return Report(
        "ESTIMACIÓN DE FECUNDIDAD mediante MÉTODO P1+/F1",
        data.titulo,
        [
            Table("datos", columns=basic, use="printer"),
            fertility_ratios.results_table(data, result, columns, factor_name),
        ],
        conventions=fertility_ratios.conventions(data),
        remarks=remarks,
        warnings=[
            *fertility_ratios.steep_drops(result.reported, "La proporción de madres"),
            *fertility_ratios.warnings(result),
        ],
        charts=lambda: fertility_ratios.charts(result, "P1+/F1"),
        dated=lambda: fertility_ratios.dated(data, {"P1+/F1": 5 * result.corrected.sum()}),
    )


ABOUT = About(
    N_(
        "Un factor de corrección de la fecundidad, comparando la proporción de madres con la que "
        "dan los primeros nacimientos de un año."
    ),
    N_(
        "Por grupos de 15 a 49 años: mujeres, madres, nacimientos de un año y, de ellos, los "
        "primeros."
    ),
    N_(
        "No ha cambiado la edad al primer hijo, y los primeros nacimientos se omiten como los "
        "demás. Tolera un descenso de la fecundidad mejor que P/F."
    ),
    N_(
        "- PROPORC. MADRES: la observada. PROP. ESTIM.: la que dan las tasas de primeros "
        "nacimientos.\n"
        "- P1+/F1: su cociente; sobre 1, faltan nacimientos.\n"
        "- 5fx: la tasa de todos los nacimientos. CORREGIDA: esa por el factor.\n"
        "- FEC. TOTAL: la tasa global de fecundidad."
    ),
    N_("Naciones Unidas (1983), Manual X, págs. 37-41."),
)
ROUTINE = Routine(
    Input, compute, report, tables=["estimaciones"], headlines=HEADLINES, chains=CHAINS, about=ABOUT
)
