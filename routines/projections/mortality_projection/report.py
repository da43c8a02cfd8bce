"""The projected life tables, with their warnings and charts."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import period_label, shown
from routines.models.model_tables import EDITION, FAMILIES
from routines.mortality.life_table.report import life_table_report, survival_charts
from routines.projections.columns import e0_column, explained, period_column
from routines.projections.mortality_projection.computation import (
    E0_AGREEMENT,
    Projected,
    Solved,
    below_initial,
)
from routines.projections.mortality_projection.inputs import (
    E0_PRECISION,
    MISSING_TABLES,
    USE_UN,
    Input,
    Segment,
)
from routines.projections.mortality_projection.ratios import ratios_table

STEEP_FALL = 2
"""Years of e0 lost in one period beyond which a slip or a crisis is likely."""


def _name(segment: Segment) -> str:
    return f"{segment.sexo.title()} {segment.anio_inicial}-{segment.years[-1] + 5}"


def _substitution(solved: Projected) -> str | None:
    limit = solved.segment.limit
    if not isinstance(solved, Solved) or limit.tipo not in MISSING_TABLES or limit.qx:
        return None
    number = f" n.º {limit.numero}" if limit.numero else ""
    return Message(
        "limite-sustituido",
        "{segment}: no se dispone de la tabla límite {wanted}{number}; se usó como sustituta "
        "{used} (e0 = {e0:.2f}).",
        segment=_name(solved.segment),
        wanted=MISSING_TABLES[limit.tipo],
        number=number,
        used=solved.limit.name,
        e0=solved.limit.e0,
    )


def _blend_warnings(solved: Solved) -> Iterator[str]:
    segment = solved.segment
    if solved.limit.extrapolated:
        yield (
            Message(
                "limite-extrapolado",
                "{segment}: la tabla límite de Coale-Demeny está extrapolada más allá del nivel "
                "25, y deforma la mortalidad por edad.",
                USE_UN,
                segment=_name(segment),
            )
        )
    if below := below_initial(solved):
        periods = ", ".join(period_label(segment.years[period]) for period in below)
        yield (
            Message(
                "e0-bajo-inicial",
                "{segment}: en {periods}, e0 es menor que la de la tabla inicial ({e0:.2f}); las q "
                "se extrapolaron, alejándose de la tabla límite.",
                segment=_name(segment),
                periods=periods,
                e0=solved.initial_e0,
            )
        )
    for year, weight in zip(segment.years, solved.weights, strict=True):
        if segment.mortalidad_infantil and not -0.01 <= weight <= 1.01:
            yield (
                Message(
                    "peso-fuera-de-rango",
                    "{sex} {period}: con esa mortalidad infantil, las demás q quedan fuera de las "
                    "dos tablas (peso {weight:.3f}).",
                    sex=segment.sexo.title(),
                    period=period_label(year),
                    weight=weight,
                )
            )


def _warnings(result: list[Projected]) -> Iterator[str]:
    for solved in result:
        segment = solved.segment
        if substitution := _substitution(solved):
            yield substitution
        ends = [("inicial", segment.inicial, solved.initial_e0)]
        if isinstance(solved, Solved):
            ends.append(("límite", segment.limit, solved.limit.e0))
        for which, given, e0 in ends:
            if given.e0 and given.qx and abs(given.e0 - e0) > E0_AGREEMENT:
                yield (
                    Message(
                        "e0-declarada-distinta",
                        "{segment}: la tabla {which} declara e0 = {stated} y sus q dan {e0:.2f}; "
                        "se usaron las q.",
                        segment=_name(segment),
                        which=which,
                        stated=shown(given.e0),
                        e0=e0,
                    )
                )
        if isinstance(solved, Solved):
            yield from _blend_warnings(solved)
        for year, (before, e0) in zip(segment.years[1:], pairwise(segment.esperanzas), strict=True):
            if before - e0 > STEEP_FALL:
                yield (
                    Message(
                        "caida-de-e0",
                        "{sex} {period}: e0 baja de {before} a {e0}. Revísela: una guerra o una "
                        "epidemia cambian además el patrón por edad, y aquí no cambia.",
                        sex=segment.sexo.title(),
                        period=period_label(year),
                        before=shown(before),
                        e0=shown(e0),
                    )
                )


def _joint_warnings(result: list[Projected]) -> Iterator[str]:
    ordered = sorted((s.segment for s in result), key=lambda s: (s.sexo, s.anio_inicial))
    for first, second in pairwise(ordered):
        if first.sexo != second.sexo:
            continue
        both, end = {"first": _name(first), "second": _name(second)}, first.years[-1] + 5
        if second.anio_inicial < end:
            template = N_("Los tramos {first} y {second} se superponen; revise el año inicial.")
            yield Message("tramos-superpuestos", template, **both)
        elif second.anio_inicial > end:
            template = N_("Los tramos {first} y {second} dejan un hueco de {end} a {start}.")
            yield Message("tramos-con-hueco", template, end=end, start=second.anio_inicial, **both)
        elif second.esperanzas[0] < first.esperanzas[-1]:
            template = N_("Los tramos {first} y {second} no empalman: e0 baja en {period}.")
            yield Message("tramos-sin-empalme", template, period=period_label(end), **both)


def _overview(result: list[Projected]) -> Table:
    rows = [(solved, n, year) for solved in result for n, year in enumerate(solved.segment.years)]
    years = [year for *_rest, year in rows]
    weights = [s.weights[n] if isinstance(s, Solved) else None for s, n, _year in rows]
    blends = any(weight is not None for weight in weights)
    columns = explained(
        Column("sexo", "Sexo", [solved.segment.sexo for solved, *_rest in rows]),
        period_column(years),
        Column("e0_meta", "e0\npedida", [s.segment.esperanzas[n] for s, n, _year in rows], 3),
        e0_column("e0", "e0\nobtenida", [float(s.table(n).e0) for s, n, _year in rows], 3),
        Column("q0", "1q0", [s.table(n).q[0] for s, n, _year in rows], 5),
        Column("peso", "Peso de la\ntabla límite" if blends else None, weights, 5),
        sexo=_("el sexo al que corresponde la fila."),
        e0_meta=_("la esperanza de vida al nacer que se pidió."),
        q0=_("la probabilidad de morir antes de cumplir un año."),
        peso=_("cuánto pesa la tabla límite en la interpolación: 0 es la inicial y 1, la límite."),
    )
    above = [text for solved in result if (text := _substitution(solved))]
    return Table("resumen", "QUINQUENIOS PROYECTADOS", columns, above=above)


def _life_tables(solved: Projected) -> Iterator[Table]:
    segment = solved.segment
    for period, year in enumerate(segment.years):
        f0, k1 = solved.factors(period)
        factors = [Figure("f0", "f(0)=", f0, 4), Figure("k1", "K=", k1, 4)]
        table = life_table_report(solved.table(period), factors)
        table.title = f"{segment.pais or ''} {segment.sexo.upper()} {period_label(year)}".strip()
        table.scope = {"sexo": segment.sexo, "anio": year}
        table.page_heading = segment.comentarios or ()
        if isinstance(solved, Solved) and _substitution(solved):
            table.above = [f"Tabla límite sustituta: {solved.limit.name}."]
        yield table


def _convention(solved: Projected) -> str:
    segment = solved.segment
    start = f"{_name(segment)}: tabla inicial con e0 = {solved.initial_e0:.2f}; "
    fixed = " 1q0 fijada." if segment.mortalidad_infantil else ""
    if not isinstance(solved, Solved):
        return (
            f"{start}límite «onu», modelo {FAMILIES[segment.family]}.{fixed}"
            + ("" if segment.inicial.e80 else " La e(80) que faltaba es de ese modelo.")
            + (" No se usaron sus f(0) ni K." if segment.inicial.given("f0", "k1") else "")
        )
    typed = [table for table in (segment.inicial, segment.limit) if table.qx]
    guessed = any(len(table.given("e80", "f0", "k1")) < 3 for table in typed)
    return f"{start}tabla límite: {solved.limit.name}, con e0 = {solved.limit.e0:.2f}.{fixed}" + (
        " Los e(80), f(0) o K que faltaban son del modelo Oeste." if guessed else ""
    )


def report(data: Input, result: list[Projected]) -> Report:
    conventions = data.method_note()
    if any(isinstance(solved, Solved) for solved in result):
        conventions.append(
            "q, f(0), K y e(80) se interpolan con un mismo peso, hasta dar e0 con un error menor "
            f"que {E0_PRECISION} años. Trapecios de 5 a 80 años."
        )
    if not all(isinstance(solved, Solved) for solved in result):
        conventions.append(
            "Límite «onu»: cada tasa de la tabla inicial cambia en la misma proporción que la del "
            f"modelo, hasta dar e0; {EDITION}. Desde los 80 años, la forma es la del modelo. "
            "Factores de separación de Andreev-Kingkade y de Greville."
        )
    conventions += map(_convention, result)
    return Report(
        "PROYECCIÓN DE LA MORTALIDAD",
        data.titulo or data.tramos[0].comentarios or (),
        [_overview(result), *(t for s in result for t in _life_tables(s)), ratios_table(result)],
        conventions,
        warnings=[*_warnings(result), *_joint_warnings(result)],
        charts=lambda: _charts(result),
    )


def _charts(result: list[Projected]) -> list[Chart]:
    paths, charts = [], []
    for sex in dict.fromkeys(solved.segment.sexo for solved in result):
        of_sex = [solved for solved in result if solved.segment.sexo == sex]
        tables = {year: s.table(n) for s in of_sex for n, year in enumerate(s.segment.years)}
        years = sorted(tables)
        paths.append(
            Series(sex.title(), np.add(years, 2.5), [tables[y].e0 for y in years], "marked")
        )
        few = dict.fromkeys(years[round(n * (len(years) - 1) / 3)] for n in range(4))
        charts.append(survival_charts({period_label(y): tables[y] for y in few}, f", {sex}")[1])
    return [*charts, Chart("Esperanza de vida al nacer", "Año", "e0", paths)]
