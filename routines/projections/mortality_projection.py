"""TABLAS: life tables between an initial and a limit table, along a path of e0 (menu 3.3)."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import BeforeValidator, Field

from routines.calculations.life_table import survival_charts
from routines.core.inputs import (
    AnyCase,
    Family,
    Number,
    OneOrMany,
    Proportion,
    RoutineInput,
    Section,
    Text,
    Whole,
    WholeYear,
)
from routines.core.problems import InputError, Problem
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.text import period_label, shown
from routines.models import coale_demeny
from routines.models.coefficients import Floats, coefficients
from routines.models.life_tables import (
    LifeTable,
    abridged,
    coale_demeny_e80,
    life_table_report,
    survivors_from,
)
from routines.models.roots import bisect

CLOSED_GROUPS = 17
MOST_PERIODS = 30
E0_AGREEMENT = 0.05
"""Years by which a table's stated e0 may differ from that of its q before we warn."""
E0_PRECISION = 0.001
PANDEM_LIMIT = {"e80": 7.795, "f0": 0.10, "k1": 1.865}
MISSING_TABLES = {"san-jose": "de CELADE-San José", "bp-2": "BP-2"}
RATIO_KEYS = ["pb", *(f"p{age}" for age in range(0, 80, 5))]


def _without_open_group(value: object) -> object:
    with_open = isinstance(value, list) and len(value) == CLOSED_GROUPS + 1 and value[-1] == 1
    return value[:-1] if with_open and isinstance(value, list) else value


Probabilities = Annotated[
    list[Annotated[Number, Field(ge=0, lt=1)]],
    Field(min_length=CLOSED_GROUPS, max_length=CLOSED_GROUPS),
    BeforeValidator(_without_open_group),
]
Expectancy = Annotated[Number, Field(ge=10, le=110)]
LimitKind = Literal["propia", "coale-demeny", "pandem", "san-jose", "bp-2"]


class GivenTable(Section):
    """q at 0, 1, 5, ..., 75. What is left out of e80, f0 and k1 comes from model West."""

    archivo: str | None = None
    """Where it came from; `datafiles` has put its figures in place by now."""
    qx: Probabilities | None = None
    e0: Expectancy | None = None
    e80: Annotated[Number, Field(ge=0.5, le=30)] | None = None
    f0: Proportion | None = None
    k1: Annotated[Number, Field(ge=0, le=4)] | None = None

    def rules(self) -> Iterator[Problem]:
        if self.qx is None:
            yield Problem(("qx",), "falta el dato; indique qx, o un archivo .TMD en «archivo».")


class LimitTable(GivenTable):
    tipo: Annotated[LimitKind, AnyCase] = "propia"
    numero: Annotated[Whole, Field(ge=1, le=9)] | None = None
    modelo: Family | None = None

    def rules(self) -> Iterator[Problem]:
        if self.tipo == "propia":
            yield from super().rules()
        elif self.tipo == "coale-demeny" and self.e0 is None:
            yield Problem(("e0",), "falta la esperanza de vida de la tabla modelo; agréguela.")
        elif self.tipo not in MISSING_TABLES and self.qx:
            yield Problem(("qx",), f'sobra con tipo «{self.tipo}»; quítela, o use tipo = "propia".')


class Segment(Section):
    sexo: Annotated[Literal["hombres", "mujeres"], AnyCase]
    pais: Text | None = None
    comentarios: Annotated[list[Text], Field(max_length=3), OneOrMany] | None = None
    anio_inicial: WholeYear
    esperanzas: Annotated[list[Expectancy], Field(min_length=1, max_length=MOST_PERIODS), OneOrMany]
    mortalidad_infantil: Annotated[list[Annotated[Number, Field(ge=0, lt=1)]], OneOrMany] | None = (
        None
    )
    inicial: GivenTable
    limite: LimitTable

    @property
    def years(self) -> list[int]:
        return [self.anio_inicial + 5 * period for period in range(len(self.esperanzas))]

    def problem(self, period: int, message: str) -> Problem:
        found = f"en {period_label(self.years[period])} ({self.sexo}), e0 = "
        return Problem(("esperanzas", period), f"{found}{shown(self.esperanzas[period])} {message}")

    def rules(self) -> Iterator[Problem]:
        for period, (before, e0) in enumerate(pairwise(self.esperanzas), start=1):
            if e0 < before:
                yield self.problem(
                    period, f"es menor que la anterior ({shown(before)}); debe crecer."
                )
        infant = self.mortalidad_infantil
        if infant is not None and len(infant) != len(self.esperanzas):
            yield Problem(
                ("mortalidad_infantil",),
                f"tiene {len(infant)} valores para {len(self.esperanzas)} quinquenios; iguálelos.",
            )
        if self.limite.tipo == "pandem" and self.sexo == "mujeres":
            yield Problem(("limite", "tipo"), "«pandem» es una tabla masculina; elija otra.")


class Input(RoutineInput):
    tramos: Annotated[list[Segment], Field(min_length=1, max_length=60)]


class Endpoint(NamedTuple):
    name: str
    values: Floats
    """The 17 q, then f0, K and e(80): all that is interpolated."""

    @property
    def e0(self) -> float:
        return float(_table(self.values).e0)


class Solved(NamedTuple):
    segment: Segment
    initial: Endpoint
    limit: Endpoint
    weights: Floats
    """Of the limit table, in each period."""
    values: Floats

    def table(self, period: int) -> LifeTable:
        return _table(self.values[period])


def _table(values: Floats) -> LifeTable:
    f0, k1, e80 = np.moveaxis(values[..., CLOSED_GROUPS:], -1, 0)
    return abridged(values[..., :CLOSED_GROUPS], f0, k1, e80)


def _endpoint(
    name: str, q: Sequence[float] | Floats, family: str, sex: str, **given: float | None
) -> Endpoint:
    f0, k1 = coale_demeny.separation_factors(family, sex, q[0])
    usual = {"f0": f0, "k1": k1, "e80": coale_demeny_e80(survivors_from(np.asarray(q))[-1])}
    rest = [usual[key] if given.get(key) is None else given[key] for key in usual]
    return Endpoint(name, np.array([*q, *rest], dtype=float))


def _own(table: GivenTable, sex: str) -> Endpoint:
    name = f"la del archivo {table.archivo}" if table.archivo else "la del usuario"
    return _endpoint(name, table.qx or (), "oeste", sex, f0=table.f0, k1=table.k1, e80=table.e80)


def _model_limit(family: str, sex: str, e0: float) -> Endpoint:
    scale = coale_demeny.Scale(family, sex, "e0")
    low, high = scale.limits()
    if not low <= e0 <= high:
        message = (
            f"{shown(e0)} está fuera del modelo; use entre {low + 0.05:.1f} y {high - 0.05:.1f}."
        )
        raise InputError(Problem(("limite", "e0"), message))
    index = scale.female_index(e0)
    male, female = coale_demeny.paired_tables(family, index)
    note = (
        ", extrapolada más allá del nivel 25" if coale_demeny.is_extrapolated(family, index) else ""
    )
    q = (male if sex == "hombres" else female).q[:-1]
    return _endpoint(f"Coale-Demeny {family.title()}{note}", q, family, sex)


def _limit(segment: Segment) -> Endpoint:
    limit, sex = segment.limite, segment.sexo
    if limit.qx:
        return _own(limit, sex)
    if limit.tipo == "coale-demeny" and limit.e0:
        return _model_limit(limit.modelo or "oeste", sex, limit.e0)
    if sex == "mujeres":
        q = coale_demeny.death_probabilities(
            "oeste", sex, coale_demeny.level_indices("oeste", sex)[-1]
        )
        return _endpoint("Coale-Demeny Oeste, nivel 25", q, "oeste", sex)
    printed = coefficients("limit_table_male_pandem")[:, 1]
    q = np.array([printed[0], 1 - np.prod(1 - printed[1:5]), *printed[5:20]])
    return _endpoint("la masculina del manual de PANDEM", q, "oeste", sex, **PANDEM_LIMIT)


def _consistency(segment: Segment, initial: Endpoint, limit: Endpoint) -> Iterator[Problem]:
    """A stated e0 that agrees with its q counts as the table's, so a path may start on it."""

    def bounds(endpoint: Endpoint, stated: float | None) -> list[float]:
        agrees = stated is not None and abs(stated - endpoint.e0) <= E0_AGREEMENT
        return [endpoint.e0, stated] if agrees and stated else [endpoint.e0]

    low = min(bounds(initial, segment.inicial.e0)) - E0_PRECISION
    high = max(bounds(limit, segment.limite.e0)) + E0_PRECISION
    for period, e0 in enumerate(segment.esperanzas):
        if e0 < low:
            yield segment.problem(
                period, f"es menor que la de la tabla inicial ({initial.e0:.2f}); súbala."
            )
        elif e0 > high:
            mend = f"({limit.e0:.2f}); bájela, o use otra tabla límite."
            yield segment.problem(period, f"es mayor que la de la tabla límite {mend}")


def solve(segment: Segment) -> Solved:
    initial, limit = _own(segment.inicial, segment.sexo), _limit(segment)
    if problems := list(_consistency(segment, initial, limit)):
        raise InputError(problems)

    def blend(weights: Floats) -> Floats:
        values = initial.values + weights[:, None] * (limit.values - initial.values)
        if segment.mortalidad_infantil is not None:
            values[:, 0] = segment.mortalidad_infantil
        return values

    # A fixed 1q0, or a stated e0, can need a weight a little outside 0-1: as far as q stays valid.
    start, change = (v[:CLOSED_GROUPS] for v in (initial.values, limit.values - initial.values))
    free = (change != 0) & (np.arange(CLOSED_GROUPS) >= (segment.mortalidad_infantil is not None))
    walls = np.concatenate([-start[free] / change[free], (1 - start[free]) / change[free]])
    low, high = walls[walls <= 0].max(initial=-1), walls[walls >= 1].min(initial=2)
    weights = bisect(lambda w: _table(blend(w)).e0, segment.esperanzas, low, high)
    values = blend(weights)
    for period in np.flatnonzero(~(np.abs(_table(values).e0 - segment.esperanzas) <= E0_PRECISION)):
        message = f"no se alcanza con 1q0 = {values[period, 0]:.5f}; cambie una de las dos."
        raise InputError(segment.problem(int(period), message))
    return Solved(segment, initial, limit, weights, values)


def compute(data: Input) -> list[Solved]:
    solved, problems = [], []
    for position, segment in enumerate(data.tramos):
        try:
            solved.append(solve(segment))
        except InputError as error:
            problems += [problem.under("tramos", position) for problem in error.problems]
    if problems:
        raise InputError(problems)
    return solved


def _name(segment: Segment) -> str:
    return f"{segment.sexo.title()} {segment.anio_inicial}-{segment.years[-1] + 5}"


def _substitution(solved: Solved) -> str | None:
    limit = solved.segment.limite
    if limit.tipo not in MISSING_TABLES or limit.qx:
        return None
    number = f" n.º {limit.numero}" if limit.numero else ""
    return (
        f"{_name(solved.segment)}: no se dispone de la tabla límite {MISSING_TABLES[limit.tipo]}"
        f"{number}; se usó como sustituta {solved.limit.name} (e0 = {solved.limit.e0:.2f})."
    )


def _warnings(result: list[Solved]) -> Iterator[str]:
    for solved in result:
        segment = solved.segment
        if substitution := _substitution(solved):
            yield substitution
        ends = (
            ("inicial", segment.inicial, solved.initial),
            ("límite", segment.limite, solved.limit),
        )
        for which, given, endpoint in ends:
            if given.e0 and given.qx and abs(given.e0 - endpoint.e0) > E0_AGREEMENT:
                yield (
                    f"{_name(segment)}: la tabla {which} declara e0 = {shown(given.e0)} y sus q "
                    f"dan {endpoint.e0:.2f}; se usaron las q."
                )
        for year, weight in zip(segment.years, solved.weights, strict=True):
            if segment.mortalidad_infantil and not -0.01 <= weight <= 1.01:
                yield (
                    f"{segment.sexo.title()} {period_label(year)}: con esa mortalidad infantil, "
                    f"las demás q quedan fuera de las dos tablas (peso {weight:.3f})."
                )
    ordered = sorted((s.segment for s in result), key=lambda s: (s.sexo, s.anio_inicial))
    for first, second in pairwise(ordered):
        if first.sexo != second.sexo:
            continue
        both, end = f"Los tramos {_name(first)} y {_name(second)}", first.years[-1] + 5
        if second.anio_inicial < end:
            yield f"{both} se superponen; revise el año inicial."
        elif second.anio_inicial > end:
            yield f"{both} dejan un hueco de {end} a {second.anio_inicial}."
        elif second.esperanzas[0] < first.esperanzas[-1]:
            yield f"{both} no empalman: e0 baja en {period_label(end)}."


def ratios_table(result: list[Solved]) -> Table:
    """One row for each sex and period: the second output of the original."""
    periods = [(s, n) for s in result for n in range(len(s.weights))]
    periods.sort(key=lambda pair: (pair[0].segment.sexo, pair[0].segment.years[pair[1]]))
    tables = [solved.table(period) for solved, period in periods]
    ratios = np.array([table.survival_ratios for table in tables])
    columns = [
        Column("sexo", None, [solved.segment.sexo for solved, _ in periods]),
        Column("anio", None, [solved.segment.years[period] for solved, period in periods]),
        Column("e0", None, [float(table.e0) for table in tables]),
        *(Column(key, None, ratios[:, row]) for row, key in enumerate(RATIO_KEYS)),
    ]
    return Table("relaciones", columns=columns, use="export")


def _overview(result: list[Solved]) -> Table:
    rows = [(solved, n, year) for solved in result for n, year in enumerate(solved.segment.years)]
    years = [year for *_, year in rows]
    columns = [
        Column("sexo", "Sexo", [solved.segment.sexo for solved, *_ in rows]),
        Column("anio", "Quinquenio", years, labels=[period_label(year) for year in years]),
        Column("e0_meta", "e0\npedida", [s.segment.esperanzas[n] for s, n, _ in rows], 3),
        Column("e0", "e0\nobtenida", [float(s.table(n).e0) for s, n, _ in rows], 3),
        Column("q0", "1q0", [s.values[n, 0] for s, n, _ in rows], 5),
        Column("peso", "Peso de la\ntabla límite", [s.weights[n] for s, n, _ in rows], 5),
    ]
    above = [text for solved in result if (text := _substitution(solved))]
    return Table("resumen", "QUINQUENIOS PROYECTADOS", columns, above=above)


def _life_tables(solved: Solved) -> Iterator[Table]:
    segment = solved.segment
    for period, year in enumerate(segment.years):
        f0, k1, _ = solved.values[period, CLOSED_GROUPS:]
        factors = [Figure("f0", "f(0)=", f0, 4), Figure("k1", "K=", k1, 4)]
        table = life_table_report(solved.table(period), factors)
        table.title = f"{segment.pais or ''} {segment.sexo.upper()} {period_label(year)}".strip()
        table.scope = {"sexo": segment.sexo, "anio": year}
        table.page_heading = segment.comentarios or ()
        if _substitution(solved):
            table.above = [f"Tabla límite sustituta: {solved.limit.name}."]
        yield table


def report(data: Input, result: list[Solved]) -> Report:
    conventions = [
        "q, f(0), K y e(80) se interpolan con un mismo peso, hasta dar e0 con un error menor que "
        f"{E0_PRECISION} años. Trapecios de 5 a 80 años."
    ]
    for solved in result:
        segment = solved.segment
        typed = [table for table in (segment.inicial, segment.limite) if table.qx]
        guessed = any(len(table.given("e80", "f0", "k1")) < 3 for table in typed)
        conventions.append(
            f"{_name(segment)}: tabla inicial con e0 = {solved.initial.e0:.2f}; tabla límite: "
            f"{solved.limit.name}, con e0 = {solved.limit.e0:.2f}."
            + (" 1q0 fijada." if segment.mortalidad_infantil else "")
            + (" Los e(80), f(0) o K que faltaban son del modelo Oeste." if guessed else "")
        )
    return Report(
        "PROYECCIÓN DE LA MORTALIDAD",
        data.titulo or data.tramos[0].comentarios or (),
        [_overview(result), *(t for s in result for t in _life_tables(s)), ratios_table(result)],
        conventions,
        warnings=list(_warnings(result)),
        charts=lambda: _charts(result),
    )


def _charts(result: list[Solved]) -> list[Chart]:
    paths, charts = [], []
    for sex in dict.fromkeys(solved.segment.sexo for solved in result):
        own = [solved for solved in result if solved.segment.sexo == sex]
        tables = {year: s.table(n) for s in own for n, year in enumerate(s.segment.years)}
        years = sorted(tables)
        paths.append(
            Series(sex.title(), np.add(years, 2.5), [tables[y].e0 for y in years], "marked")
        )
        few = dict.fromkeys(years[round(n * (len(years) - 1) / 3)] for n in range(4))
        charts.append(survival_charts({period_label(y): tables[y] for y in few}, f", {sex}")[1])
    return [*charts, Chart("Esperanza de vida al nacer", "Año", "e0", paths)]
