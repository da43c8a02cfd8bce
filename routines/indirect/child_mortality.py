"""Child mortality from children ever born and surviving: Brass, after Trussell (menu 2.3)."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import (
    Count,
    Families,
    FiveYearGroups,
    Number,
    Positive,
    Proportion,
    RoutineInput,
    Sex,
    Year,
)
from routines.core.layouts import Layout, layout_of_datos
from routines.core.problems import Document, InputError, Problem
from routines.core.report import Chart, Column, Dated, Figure, Report, Series, Table
from routines.core.routine import Chain, Routine
from routines.core.text import age_labels
from routines.indirect.dated_levels import level_column, level_warnings, rows_warning
from routines.models import coale_demeny
from routines.models.coefficients import Floats, coefficients
from routines.models.group_model import MORTALITY_KEYS

ParityRatio = Annotated[Number, Field(ge=0, le=10)]


class Data(FiveYearGroups):
    PARTIAL = True
    COUNTS = ("nacidos_vivos", "sobrevivientes", "mujeres")
    AT_MOST = (("sobrevivientes", "nacidos_vivos"),)

    nacidos_vivos: list[Positive] | None = None
    sobrevivientes: list[Count] | None = None
    proporcion_fallecidos: list[Proportion] | None = None
    mujeres: list[Positive] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("sobrevivientes", "proporcion_fallecidos")
        if self.nacidos_vivos is None and self.given("sobrevivientes", "mujeres"):
            yield Problem(("nacidos_vivos",), "falta esta columna; agréguela.")


class Parities(FiveYearGroups):
    LAST = 25
    COUNTS = ("mujeres", "nacidos_vivos")

    mujeres: list[Positive]
    nacidos_vivos: list[Count]

    def rules(self) -> Iterator[Problem]:
        for row in (1, 2):
            if not self.nacidos_vivos[row]:
                yield Problem(("nacidos_vivos", row), "con 0 no hay razón de parideces; corríjalo.")


class Input(RoutineInput):
    sexo: Sex = "ambos"
    modelo: Families = "oeste"
    anio: Year
    p1_p2: ParityRatio | None = None
    p2_p3: ParityRatio | None = None
    datos: Data
    paridez: Parities | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.together("p1_p2", "p2_p3")
        yield from self.one_of("paridez", "p1_p2", required=False)
        if not self.given("paridez", "p1_p2", "p2_p3") and not (
            self.datos.mujeres and self.datos.edad[:3] == [15, 20, 25]
        ):
            yield Problem(
                ("paridez",),
                "faltan las parideces de 15 a 29 años; agregue la columna datos.mujeres, "
                "la sección [paridez], o p1_p2 y p2_p3.",
            )


class Estimates(NamedTuple):
    family: str
    child_ages: list[int]
    q: Floats
    levels: Floats
    dates: Floats
    q1: Floats
    q2: Floats


class Result(NamedTuple):
    proportions_dead: Floats
    ratios: tuple[float, float]
    by_family: list[Estimates]


def _parity_ratios(data: Input) -> tuple[float, float]:
    if data.p1_p2 is not None and data.p2_p3 is not None:
        return data.p1_p2, data.p2_p3
    table = data.paridez or data.datos
    p1, p2, p3 = (np.array(table.nacidos_vivos) / np.array(table.mujeres))[:3].tolist()
    return p1 / p2, p2 / p3


def compute(data: Input) -> Result:
    columns = data.datos
    if columns.proporcion_fallecidos is not None:
        dead = np.array(columns.proporcion_fallecidos)
    else:
        dead = 1 - np.array(columns.sobrevivientes) / np.array(columns.nacidos_vivos)
    ratios = _parity_ratios(data)
    families = coale_demeny.families_of(data.modelo)
    return Result(dead, ratios, [_estimate(data, family, dead, ratios) for family in families])


def _estimate(data: Input, family: str, dead: Floats, ratios: tuple[float, float]) -> Estimates:
    rows = (np.array(data.datos.edad) - 15) // 5
    name = coale_demeny.FAMILY_NAMES[family]
    multipliers = coefficients("trussell_multiplier", name)[rows]
    q = dead * (multipliers[:, 2:] @ (1, *ratios))
    q[(q < 0) | (q > 1)] = np.nan
    years_ago = coefficients("trussell_time", name)[rows, 2:] @ (1, *ratios)
    child_ages = multipliers[:, 1].astype(int).tolist()
    model = coale_demeny.levels(family, data.sexo)
    levels = np.array(
        [
            coale_demeny.level_of(1 - value, model.at(x))
            for value, x in zip(q, child_ages, strict=True)
        ]
    )
    q1, q2 = (1 - coale_demeny.value_at(levels, model.at(age)) for age in (1, 2))
    dates = np.where(years_ago >= 0, data.anio - years_ago, np.nan)
    return Estimates(family, child_ages, q, levels, dates, q1, q2)


def _basic_data(table: Data | Parities, key: str, title: str) -> Table:
    headings = {"mujeres": "mujeres", "nacidos_vivos": "nac. vivos", "sobrevivientes": "act. vivos"}
    given = table.columns()
    columns = [Column("edad", "Edad", table.edad, labels=age_labels(table.edad, open_ended=False))]
    columns += [Column(name, text, given[name]) for name, text in headings.items() if name in given]
    return Table(key, title, columns, use="printer")


def report(data: Input, result: Result) -> Report:
    ages = data.datos.edad
    labels = age_labels(ages, open_ended=False)
    tables = []
    if data.datos.nacidos_vivos:
        tables.append(_basic_data(data.datos, "datos", "Datos básicos"))
    if data.paridez:
        tables.append(_basic_data(data.paridez, "paridez", ""))
    warnings = []
    if max(result.ratios) >= 1:
        warnings.append("p1/p2 o p2/p3 vale 1 o más: la paridez debería crecer con la edad.")
    for found in result.by_family:
        model = f"modelo {found.family.title()}"
        columns = [
            Column("edad", None, ages),
            Column("grupo", "I", [(age - 10) // 5 for age in ages]),
            Column("proporcion_fallecidos", "D(I)", result.proportions_dead, 5),
            Column("x", "X", found.child_ages),
            Column("qx", "Q(x)", found.q, 5),
            level_column("N.CD", found.levels, above="99.99"),
            Column("anio", "Año", found.dates, 2),
            Column("q1", "Q1eq", found.q1, 5),
            Column("q2", "Q2eq", found.q2, 5),
        ]
        figures = [
            Figure("p1_p2", "p1/p2=", result.ratios[0], 4),
            Figure("p2_p3", "p2/p3=", result.ratios[1], 4),
        ]
        title = f"COALE-TRUSSELL {found.family.upper()}"
        tables.append(Table("estimaciones", title, columns, (), figures, {"modelo": found.family}))
        warnings += [
            *rows_warning(labels, np.isnan(found.q), f"q(x) cae fuera de 0 a 1 ({model})."),
            *level_warnings(labels, found.levels, found.family),
            *rows_warning(
                labels, np.isnan(found.dates), f"no se puede estimar la fecha ({model})."
            ),
        ]
    teenage = "La estimación de las mujeres de 15-19 años suele exagerar la mortalidad: no la use."
    return Report(
        "MORTALIDAD INFANTIL Y JUVENIL",
        data.titulo,
        tables,
        conventions=[
            f"Sexo de los hijos: {data.sexo}. Fecha del estudio: {data.anio:g}.",
            "Multiplicadores de Trussell (Manual X); nivel interpolado linealmente en l(x).",
        ],
        remarks=[teenage] if ages[0] == 15 else [],
        warnings=warnings,
        dated=lambda: _dated(data, result),
        charts=lambda: _charts(result, labels),
    )


def _charts(result: Result, groups: list[str]) -> list[Chart]:
    lines = [
        Series(e.family.title(), e.dates, 1000 * e.q1, "marked", names=groups)
        for e in result.by_family
    ]
    return [Chart("Mortalidad infantil equivalente", "Año", "q(1) por mil", lines)]


def _dated(data: Input, result: Result) -> list[Dated]:
    subject, unit = "Mortalidad infantil equivalente", "q(1) por mil"
    children = "ambos sexos" if data.sexo == "ambos" else data.sexo
    return [
        Dated(subject, unit, f"{children}, {e.family.title()}", e.dates, 1000 * e.q1)
        for e in result.by_family
    ]


def _table() -> Layout:
    layout = layout_of_datos(Input, template=("mujeres", "nacidos_vivos", "sobrevivientes"))
    return layout._replace(
        sources=(("nacidos_vivos", "sobrevivientes"), ("proporcion_fallecidos",))
    )


def _infant_mortalities(data: Input, result: Result) -> dict[str, Document]:
    if data.sexo != "ambos":
        raise InputError("MORFE2 pide la mortalidad infantil de ambos sexos; estime esa.")
    groups = age_labels(data.datos.edad, open_ended=False)
    starts = {}
    for found in result.by_family:
        for group, q1, date in zip(groups, found.q1.tolist(), found.dates, strict=True):
            if np.isfinite(q1):
                when = f" en {date:.1f}" if np.isfinite(date) else ""
                label = f"q(1) = {q1:.5f}{when}: mujeres de {group}, modelo {found.family.title()}"
                own = {"nombre": "1", "mortalidad_infantil": q1}
                starts[label] = {"modelo": found.family, "grupos": [own]}
    if not starts:
        raise InputError("Ninguna estimación cae dentro de las tablas modelo: no hay q(1).")
    return starts


def _with_infant_mortality(document: Document, position: int, start: Document) -> Document:
    """An existing MORFE2 file, with one group's mortality taken from the start."""
    groups = list(document["grupos"])
    kept = {key: value for key, value in groups[position].items() if key not in MORTALITY_KEYS}
    groups[position] = kept | {"mortalidad_infantil": start["grupos"][0]["mortalidad_infantil"]}
    return document | {"grupos": groups}


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=_table,
    chains=[
        Chain(
            "grupos-sociales", "llevar q(1) a MORFE2", _infant_mortalities, _with_infant_mortality
        )
    ],
)
