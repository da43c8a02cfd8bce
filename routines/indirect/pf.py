"""Fertility by Brass's P/F method (menu 2.1)."""

from collections.abc import Iterator

import numpy as np

from routines.core.inputs import Count, FiveYearGroups, Positive
from routines.core.problems import Problem
from routines.core.report import Column, Report, Table
from routines.core.routine import Routine
from routines.indirect import fertility_ratios
from routines.indirect.fertility_ratios import AGE_COLUMN, RatioInput
from routines.models.parity_ratios import Comparison


class Data(FiveYearGroups):
    COUNTS = ("mujeres", "hijos_tenidos", "nacimientos")

    mujeres: list[Positive]
    hijos_tenidos: list[Count]
    nacimientos: list[Count]

    def rules(self) -> Iterator[Problem]:
        return fertility_ratios.needs_births("nacimientos", self.nacimientos)


class Input(RatioInput):
    datos: Data


def compute(data: Input) -> Comparison:
    women = np.array(data.datos.mujeres)
    rates = np.array(data.datos.nacimientos) / women
    return fertility_ratios.compare(data, np.array(data.datos.hijos_tenidos) / women, rates, rates)


def _factor_name(data: Input) -> str:
    numbers = fertility_ratios.group_numbers(data)
    if len(numbers) > 2:
        return fertility_ratios.mean_in_words(numbers)
    terms = "+".join(f"P{number}/F{number}" for number in numbers)
    return f"({terms})/2" if len(numbers) == 2 else terms


def report(data: Input, result: Comparison) -> Report:
    source = data.nacimientos_segun.upper()
    basic = [
        AGE_COLUMN,
        Column("mujeres", "TOTAL\nMUJERES", data.datos.mujeres),
        Column("hijos_tenidos", "HIJOS\nTENIDOS", data.datos.hijos_tenidos),
        Column("nacimientos", f"NACIDOS ÚLT. AÑO\nSEGÚN {source}", data.datos.nacimientos),
    ]
    columns = [
        Column("paridez", "PARIDEZ\nP(i)", result.reported, 4),
        Column("tasa", "TASA FEC.\nf(i)", result.rates, 4),
        Column("acumulada", "FEC.ACUM.\nFA(i)", result.cumulated, 4),
        Column("paridez_estimada", "PARIDAD\nEST. F(i)", result.equivalents, 4),
        Column("razon", "RAZÓN\nP/F", result.ratios, 4),
    ]
    if data.nacimientos_segun == "censo":
        columns.append(Column("tasa_5fx", "TASA FEC.\n5fx", result.observed, 4))
    return Report(
        "ESTIMACIÓN DE LA FECUNDIDAD A TRAVÉS DEL MÉTODO P/F",
        data.titulo,
        [
            Table("datos", columns=basic, use="printer"),
            fertility_ratios.results_table(data, result, columns, _factor_name(data)),
        ],
        conventions=fertility_ratios.conventions(data),
        remarks=fertility_ratios.remarks(result, "P/F"),
        warnings=fertility_ratios.warnings(result),
        charts=lambda: fertility_ratios.charts(result, "P/F"),
    )


ROUTINE = Routine(Input, compute, report, chains=[fertility_ratios.TO_GRADUATION])
