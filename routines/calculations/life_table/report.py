"""A life table's listing and charts, which the projections also use."""

import itertools
from collections.abc import Sequence

import numpy as np

from routines.calculations.life_table.computation import Built
from routines.calculations.life_table.inputs import REGRESSIONS, Input
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.text import series, shown
from routines.models.life_tables import (
    GLOVER_FACTORS,
    LifeTable,
)

VERY_HIGH_Q = 0.95


def report(data: Input, result: list[Built]) -> Report:
    tables = []
    for built in result:
        figures = [Figure("f0", "f(0)=", built.f0, 4)]
        if built.k1 is None:
            figures += [Figure(f"f{x}", f"f({x})=", f, 4) for x, f in enumerate(GLOVER_FACTORS, 1)]
        else:
            figures.append(Figure("k1", "K=", built.k1, 4))
        table = life_table_report(built.table, figures)
        if len(result) > 1:
            table.scope, table.title = {"modelo": built.family}, f"Modelo {built.family.title()}"
        tables.append(table)
    return Report(
        "TABLAS DE MORTALIDAD",
        data.titulo,
        tables,
        conventions=_conventions(data, result[0]),
        warnings=_warnings(data, result[0].table),
        charts=lambda: survival_charts({b.family.title(): b.table for b in result}),
    )


def _conventions(data: Input, built: Built) -> list[str]:
    columns = data.datos
    model = f"Coale-Demeny (modelo {data.modelo}, sexo: {data.sexo})"
    lines = data.prorating_note()
    if data.factor_correccion:
        lines.append(
            f"Las tasas dadas se multiplicaron por {shown(data.factor_correccion)}"
            + (", salvo en menores de 5." if data.menores else ", también en menores de 5.")
        )
    if data.peso is not None:
        lines.append(f"q(x) = p * q0(x) + (1-p) * qt(x), con p = {shown(data.peso)}.")
    if columns.qx is None:
        lines.append("q(x,n) desde los 5 años por Reed y Merrell.")
    if data.menores:
        lines.append("Menores de 5: las q dadas.")
    elif columns.edad[1] == 5:
        lines.append(f"El grupo 0-4 se dividió en 0 y 1-4 según {model}.")
    elif columns.qx is None:
        lines.append("Menores de 5: q derivadas de las tasas con los factores de separación.")
    lines.append("f(0) dado." if data.f0 is not None else f"f(0) según {model}.")
    if built.k1 is not None:
        lines.append("K dado." if data.k1 is not None else f"K según {model}.")
    rule = "d(x,n)/m(x,n)" if data.tiempo_vivido == "tasas" else "(l(x)+l(x+n)) * n/2"
    lines.append(f"L(x,n) = {rule} desde los 5 años; m(x,n) = d(x,n)/L(x,n).")
    lines.append(f"Cierre: L({columns.edad[-1]}+) {_closure_in_words(data)}.")
    return lines


def _closure_in_words(data: Input) -> str:
    closure, x = data.closure, data.datos.edad[-1]
    if closure == "tasa":
        return f"= l({x})/m({x}+)"
    if closure == "directo":
        return "dado directamente"
    if closure == "edad-limite":
        return f"= (w-x)/2 * l({x}), con w = {shown(data.edad_limite)}"
    a, b = REGRESSIONS[str(closure), x]
    return f"= {a} l({x}) + {b:.7f} l({x})^2, según {str(closure).title()}"


def _warnings(data: Input, table: LifeTable) -> list[str]:
    closed = list(zip(table.ages, table.q.tolist()[:-1], strict=False))
    warnings = []
    if none := [age for age, q in closed if q == 0]:
        warnings.append(
            f"No hay defunciones en la edad {series(none)}: allí q = 0. En poblaciones pequeñas "
            "conviene sumar varios años."
        )
    if extreme := [age for age, q in closed if q >= VERY_HIGH_Q]:
        warnings.append(
            f"Mortalidad muy alta en la edad {series(extreme)} (q de {VERY_HIGH_Q} o más): casi "
            "nadie sobrevive. Revise si las tasas están por mil, o abra antes el último grupo."
        )
    if data.datos.qx is not None and data.datos.qx[-1] != 1:
        warnings.append(
            f"El último grupo es abierto: se usó q = 1 en vez de {shown(data.datos.qx[-1])}."
        )
    alive, lived = float(table.survivors[-1]), float(table.years_lived[-1])
    if alive and not 0.5 <= lived / alive <= max(115 - table.ages[-1], 10):
        warnings.append(
            f"El cierre da e({table.ages[-1]}) = {lived / alive:.2f} años, que no es creíble; "
            "revise el grupo abierto (la raíz de la tabla es 100000)."
        )
    return warnings


def survival_charts(tables: dict[str, LifeTable], suffix: str = "") -> list[Chart]:
    alive = [Series(name, table.ages, table.survivors) for name, table in tables.items()]
    dying = [Series(name, table.ages[:-1], table.q[:-1]) for name, table in tables.items()]
    return [
        Chart(f"Sobrevivientes{suffix}", "Edad", "l(x)", alive),
        Chart(f"Probabilidad de morir{suffix}", "Edad", "q(x,n), escala logarítmica", dying, "log"),
    ]


def life_table_report(table: LifeTable, figures: Sequence[Figure]) -> Table:
    """One table in the columns of the PANDEM manual."""
    ages = table.ages
    five = ages.index(5)
    deaths = table.survivors * table.q
    left = table.years_left
    ratios = table.survival_ratios
    by_row = np.full(len(ages), np.nan)
    by_row[0] = ratios[1]
    by_row[five:-2] = ratios[2:-1]
    widths = [end - age for age, end in itertools.pairwise(ages)]
    columns = [
        Column("edad", "Edad", ages),
        Column("n", "n", [*widths, None], blank="w"),
        Column("mx", "m(x,n)", deaths / table.years_lived, 5),
        Column("qx", "q(x,n)", table.q, 5),
        Column("lx", "l(x)", table.survivors, 0),
        Column("dx", "d(x,n)", deaths, 0),
        Column("nLx", "L(x,n)", table.years_lived, 0),
        Column("Tx", "T(x)", left, 0),
        Column("ex", "e(x)", left / table.survivors, 2),
        Column("Px", "P(x,x+n)", by_row, 5),
    ]
    edges = [
        Summary("", "P(b):", {"Px": ratios[0]}, on_top=True),
        Summary("", f"P({ages[-2]},w):", {"Px": ratios[-1]}),
    ]
    exported = [Figure("pb", None, ratios[0]), Figure("p_abierto", None, ratios[-1])]
    return Table("tabla_mortalidad", "", columns, edges, [*exported, *figures])
