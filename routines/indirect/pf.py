"""Fertility by Brass's P/F method (menu 2.1)."""

from collections.abc import Iterator

import numpy as np

from routines.core.inputs import Count, FiveYearGroups, Positive
from routines.core.layouts import Layout, layout_of_datos
from routines.core.methods import PRESENT, TRY_PRESENT
from routines.core.problems import Document, Problem
from routines.core.report import Column, Report, Table
from routines.core.routine import Routine
from routines.core.text import plain_choice
from routines.indirect import fertility_ratios, parities
from routines.indirect.children_tables import CHILDREN_BORN
from routines.indirect.fertility_ratios import AGE_COLUMN, Groups, RatioInput
from routines.models.parity_ratios import Comparison


class Data(FiveYearGroups):
    COUNTS = ("mujeres", "hijos_tenidos", "nacimientos", *parities.KEYS)
    DERIVATION = CHILDREN_BORN

    mujeres: list[Positive]
    hijos_tenidos: list[Count]
    nacimientos: list[Count]
    sin_hijos: list[Count] | None = None
    paridez_ignorada: list[Count] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from fertility_ratios.needs_births("nacimientos", self.nacimientos)
        yield from parities.problems(self.mujeres, self.sin_hijos, self.paridez_ignorada)


class Input(RatioInput):
    grupos_el_badry: Groups | None = None
    datos: Data

    def beyond_1985(self) -> str:
        return "mujeres de paridez ignorada" if self.datos.paridez_ignorada else ""

    def rules(self) -> Iterator[Problem]:
        yield from super().rules()
        yield from fertility_ratios.el_badry_groups(self.grupos_el_badry)
        if self.metodo == "1985" and (reason := self.beyond_1985()):
            yield Problem(("metodo",), f"el método original no admite {reason}; {TRY_PRESENT}.")


def _layout(options: Document) -> Layout:
    """The original method gives women of unknown parity the mean of their age."""
    layout = layout_of_datos(Input)
    if plain_choice(options.get("metodo")) == PRESENT:
        return layout
    return layout._replace(fields=[f for f in layout.fields if f.key not in parities.KEYS])


def _parities(data: Input) -> parities.Parities:
    own = data.datos
    return parities.mean_parities(
        own.mujeres, own.hijos_tenidos, own.sin_hijos, own.paridez_ignorada, data.grupos_el_badry
    )


def compute(data: Input) -> Comparison:
    rates = np.array(data.datos.nacimientos) / np.array(data.datos.mujeres)
    return fertility_ratios.compare(data, _parities(data).means, rates, rates)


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
    means = _parities(data)
    reported, corrected = 5 * result.observed.sum(), 5 * result.corrected.sum()
    return Report(
        "ESTIMACIÓN DE LA FECUNDIDAD A TRAVÉS DEL MÉTODO P/F",
        data.titulo,
        [
            Table("datos", columns=basic, use="printer"),
            *parities.tables(means),
            fertility_ratios.results_table(data, result, columns, _factor_name(data)),
        ],
        conventions=[*fertility_ratios.conventions(data), *means.conventions],
        remarks=fertility_ratios.remarks(result, "P/F"),
        warnings=[
            *means.warnings,
            *fertility_ratios.warnings(result, "La paridez"),
            *fertility_ratios.falling_fertility(result.ratios, reported, corrected),
        ],
        charts=lambda: fertility_ratios.charts(result, "P/F"),
        dated=lambda: fertility_ratios.dated(data, {"P/F": corrected, "Declarada": reported}),
    )


ROUTINE = Routine(Input, compute, report, table_for=_layout, chains=fertility_ratios.CHAINS)
