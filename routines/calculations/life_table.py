"""Abridged life tables from rates, counts or probabilities of dying (menu 1.2)."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import (
    OLDEST_AGE,
    AgeColumns,
    AnyCase,
    Count,
    Families,
    Number,
    Positive,
    Proportion,
    Sex,
    five_year_ages,
)
from routines.core.problems import InputError, Problem
from routines.core.report import Chart, Figure, Report, Series
from routines.core.text import series, shown
from routines.models import coale_demeny, under_five
from routines.models.coefficients import Floats
from routines.models.life_tables import (
    GLOVER_FACTORS,
    LifeTable,
    life_table_report,
    reed_merrell,
    survivors_from,
)
from routines.models.unknown_age import WithUnknownAges, prorate

REGRESSIONS = {
    ("ortega", 70): (6.632, 0.0000833),
    ("ortega", 75): (5.05, 0.0000722),
    ("ortega", 80): (4.424, 0.0000674),
    ("ortega", 85): (3.584, 0.0000688),
    ("coale-demeny", 80): (3.725, 0.0000625),
}
"""a and b of L(x+) = a·l(x) + b·l(x)², by closure and open age."""
VERY_HIGH_Q = 0.95
LOWEST_OPEN_AGE = 15

Closure = Literal["ortega", "coale-demeny", "directo", "edad-limite", "tasa"]


class UnderFives(AgeColumns):
    qx: list[Proportion]

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return range(5), "use las edades 0 y 1, o bien 0, 1, 2, 3 y 4"

    def rules(self) -> Iterator[Problem]:
        if len(self.edad) not in (2, 5):
            yield Problem(("edad",), f"tiene {len(self.edad)} filas; {self.expected_ages()[1]}.")


class Data(AgeColumns):
    COUNTS = ("poblacion", "defunciones")

    qx: list[Proportion] | None = None
    qx_final: list[Proportion] | None = None
    mx: list[Annotated[Number, Field(ge=0, le=100)]] | None = None
    poblacion: list[Positive] | None = None
    defunciones: list[Count] | None = None

    def expected_ages(self) -> tuple[Sequence[int], str]:
        ages = range(5, OLDEST_AGE + 1, 5) if self.edad[0] == 5 else five_year_ages(self.edad)
        return ages, "use 0, 1, 5, 10... (o 0, 1, 2, 3, 4, 5, 10...) y grupos quinquenales"

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("qx", "mx", "poblacion")
        yield from self.together("poblacion", "defunciones")
        if self.qx_final is not None:
            yield from self.together("qx", "qx_final")
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; debe empezar en "
                f"{LOWEST_OPEN_AGE} o más.",
            )


class Input(WithUnknownAges):
    sexo: Sex = "ambos"
    modelo: Families = "oeste"
    factor_correccion: Annotated[Number, Field(gt=0, le=100)] | None = None
    peso: Proportion | None = None
    f0: Proportion | None = None
    k1: Annotated[Number, Field(ge=0, le=4)] | None = None
    tiempo_vivido: Annotated[Literal["trapecios", "tasas"], AnyCase] = "trapecios"
    cierre: Annotated[Closure, AnyCase] | None = None
    tiempo_vivido_abierto: Annotated[Number, Field(gt=0, le=1e7)] | None = None
    edad_limite: Annotated[Number, Field(le=150)] | None = None
    menores: UnderFives | None = None
    datos: Data

    @property
    def closure(self) -> str | None:
        """The one asked for, or else the one that the other keys and the data point to."""
        if self.cierre:
            return self.cierre
        if self.tiempo_vivido_abierto is not None:
            return "directo"
        if self.edad_limite is not None:
            return "edad-limite"
        if self.datos.qx is None:
            return "tasa"
        fitting = [name for name, age in REGRESSIONS if age == self.datos.edad[-1]]
        return fitting[-1] if fitting else None

    def rules(self) -> Iterator[Problem]:
        data = self.datos
        if data.edad[0] == 5 and self.menores is None:
            yield Problem(
                ("datos", "edad", 0),
                "la tabla empieza en 5; agregue los menores de 5 años, o sus q en [menores].",
            )
        if (self.peso is None) != (data.qx_final is None):
            yield Problem(("peso",), "para interpolar hacen falta peso y datos.qx_final a la vez.")
        if data.qx is not None:
            of_rates = {
                "factor_correccion": self.factor_correccion is not None,
                "tiempo_vivido": self.tiempo_vivido == "tasas",
                "cierre": self.cierre == "tasa",
                "menores": self.menores is not None,
            }
            for key in (key for key, used in of_rates.items() if used):
                yield Problem(
                    (key,),
                    "esta opción necesita tasas (mx, o poblacion y defunciones) y los datos "
                    "son qx; quítela o cámbiela.",
                )
        for key in ("poblacion_ignorada", "defunciones_ignoradas"):
            if getattr(self, key) and data.poblacion is None:
                yield Problem((key,), "solo se prorratea con poblacion y defunciones; quítela.")
        yield from self._closure_rules()

    def _closure_rules(self) -> Iterator[Problem]:
        closure, open_age = self.closure, self.datos.edad[-1]
        regression_ages = [age for name, age in REGRESSIONS if name == closure]
        if closure is None:
            yield Problem(
                ("cierre",),
                f"ninguna regresión cierra una tabla en {open_age}; indique edad_limite o "
                "tiempo_vivido_abierto.",
            )
        elif regression_ages and open_age not in regression_ages:
            yield Problem(
                ("cierre",),
                f"«{closure}» pide un grupo abierto en {series(regression_ages, 'o')} y el suyo "
                f"empieza en {open_age}; elija otro cierre.",
            )
        elif closure == "directo" and self.tiempo_vivido_abierto is None:
            yield Problem(("tiempo_vivido_abierto",), "falta L(x+), que el cierre directo pide.")
        elif closure == "edad-limite" and (self.edad_limite or 0) <= open_age:
            found = "falta" if self.edad_limite is None else f"dice {shown(self.edad_limite)}"
            yield Problem(("edad_limite",), f"{found}; indique una edad w mayor que {open_age}.")
        elif closure == "tasa":
            for key in self.datos.given("mx", "defunciones"):
                if getattr(self.datos, key)[-1] == 0:
                    yield Problem(
                        ("datos", key, len(self.datos.edad) - 1),
                        "con 0 defunciones en el grupo abierto no hay cierre l/m; únalo al grupo "
                        "anterior o elija otro cierre.",
                    )


class Built(NamedTuple):
    family: str
    table: LifeTable
    f0: float
    k1: float | None
    """None when the under-fives go by single years."""


def compute(data: Input) -> list[Built]:
    return [_build(data, family) for family in coale_demeny.families_of(data.modelo)]


def _rates(data: Input) -> Floats:
    columns = data.datos
    if columns.poblacion is not None and columns.defunciones is not None:
        deaths = prorate(columns.defunciones, data.defunciones_ignoradas)
        rates = deaths / prorate(columns.poblacion, data.poblacion_ignorada)
    else:
        rates = np.array(columns.mx)
    return rates * data.factor_correccion if data.factor_correccion else rates


def _probabilities(data: Input) -> Floats:
    q = np.array(data.datos.qx)
    if data.peso is None:
        return q
    return data.peso * q + (1 - data.peso) * np.array(data.datos.qx_final)


def _factors(data: Input, family: str, q0: float) -> tuple[float, float]:
    f0, k1 = coale_demeny.separation_factors(family, data.sexo, q0)
    return (float(f0) if data.f0 is None else data.f0, float(k1) if data.k1 is None else data.k1)


def _under_five_q(data: Input, family: str, rates: list[float]) -> list[float]:
    if data.menores:
        return data.menores.qx
    if len(rates) == 1:
        return under_five.split_rate(rates[0], family, data.sexo)
    if data.f0 is None:
        q0 = under_five.infant_probability(rates[0], family, data.sexo)
    else:
        q0 = under_five.probability_from_rate(rates[0], 1, data.f0)
    if len(rates) == 2:
        return [q0, under_five.probability_from_rate(rates[1], 4, _factors(data, family, q0)[1])]
    pairs = zip(rates[1:], GLOVER_FACTORS, strict=True)
    return [q0, *(under_five.probability_from_rate(m, 1, factor) for m, factor in pairs)]


def _build(data: Input, family: str) -> Built:
    five = data.datos.edad.index(5)
    if data.datos.qx is None:
        rates = _rates(data)
        young = _under_five_q(data, family, rates[:five].tolist())
        older = reed_merrell(rates[five:])
    else:
        rates = None
        given = _probabilities(data)
        young, older = given[:five].tolist(), given[five:]
        if five == 1:
            young = under_five.split_probability(young[0], family, data.sexo)
    q = np.concatenate([young, older])
    q[-1] = 1
    ages = [*range(len(young)), *data.datos.edad[five:]]
    f0, k1 = _factors(data, family, young[0])

    alive = survivors_from(q)
    deaths = alive[:-1] - alive[1:]
    lived = 2.5 * (alive[:-1] + alive[1:])
    lived[0] = alive[1] + f0 * deaths[0]
    if len(young) == 2:
        lived[1] = 4 * alive[2] + k1 * deaths[1]
    else:
        lived[1:5] = alive[2:6] + GLOVER_FACTORS * deaths[1:5]
    if rates is not None and data.tiempo_vivido == "tasas":
        adult = slice(len(young), None)
        np.divide(alive[adult][:-1] * older, rates[five:], lived[adult], where=rates[five:] > 0)
    lived[-1] = _open_group(data, float(alive[-2]), rates)
    return Built(family, LifeTable(ages, q, alive[:-1], lived), f0, k1 if len(young) == 2 else None)


def _open_group(data: Input, alive: float, rates: Floats | None) -> float:
    closure, open_age = data.closure, data.datos.edad[-1]
    if closure == "tasa" and rates is not None:
        return float(alive / rates[-1])
    if closure == "edad-limite" and data.edad_limite:
        return (data.edad_limite - open_age) / 2 * alive
    if closure == "directo" and data.tiempo_vivido_abierto:
        if alive == 0:
            message = f"nadie llega a los {open_age} años; corrija las q o elija otro cierre."
            raise InputError(Problem(("tiempo_vivido_abierto",), message))
        return data.tiempo_vivido_abierto
    a, b = REGRESSIONS[str(closure), open_age]
    return a * alive + b * alive**2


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
