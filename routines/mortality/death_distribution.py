"""Completeness of death registration by Brass's growth balance (menu 2.8)."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import AgeColumns, AnyCase, Count, Number, Whole, five_year_ages
from routines.core.layouts import layout_of_datos
from routines.core.methods import PRESENT, WithMethod
from routines.core.open_age import WithOpenAge, mend_of_empty_group
from routines.core.problems import Document, InputError, Problem
from routines.core.report import Chart, Column, Figure, Report, Series, Summary, Table
from routines.core.routine import Chain, Routine
from routines.core.text import age_labels, shown
from routines.models.coefficients import Floats
from routines.models.intercensal_balance import HIGHEST_CREDIBLE, LOWEST_USABLE
from routines.models.unknown_age import WithUnknownAges, prorate
from routines.mortality.dated_levels import rows_warning

DEATH_SERIES = ("defunciones", "defunciones_2", "defunciones_3", "defunciones_4", "defunciones_5")
USUAL_LAST_FITTED_AGE = 65
LOWEST_OPEN_AGE = 20
LOWEST_STABLE_GROWTH = 0.02
YOUNG_GROUPS = 6
"""Those under 30, each smaller than the one before in a stable population that grows."""
STEEP_DROP = 3
"""From age 10, no real death rate is this many times that of the next group."""
ENOUGH_DEATHS = 30
"""With fewer expected in a group, its rate may drop by chance."""


class Data(AgeColumns):
    COUNTS = ("poblacion", *DEATH_SERIES)

    poblacion: list[Count]
    defunciones: list[Count]
    defunciones_2: list[Count] | None = None
    defunciones_3: list[Count] | None = None
    defunciones_4: list[Count] | None = None
    defunciones_5: list[Count] | None = None

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return five_year_ages(self.edad), "use grupos quinquenales desde 0-4"

    @property
    def series(self) -> list[list[float]]:
        return [getattr(self, key) for key in self.given(*DEATH_SERIES)]

    def rules(self) -> Iterator[Problem]:
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; use {LOWEST_OPEN_AGE} o más.",
            )
        for row in (row for row, count in enumerate(self.poblacion) if count == 0):
            mend = mend_of_empty_group(self.edad, [self.poblacion])
            yield Problem(("poblacion", row), f"dice 0 y debe ser mayor que 0; {mend}.")
        if not any(map(any, self.series)):
            yield Problem(("defunciones",), "toda la columna vale 0; hacen falta defunciones.")


class Input(WithMethod, WithUnknownAges, WithOpenAge):
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE

    anios_defunciones: Annotated[Number, Field(ge=0.01, le=50)] = 1
    ajuste: Annotated[Literal["minimos-cuadrados", "promedios"], AnyCase] = "minimos-cuadrados"
    ajuste_edades: Annotated[list[Whole], Field(min_length=2, max_length=2)] | None = None
    datos: Data

    @property
    def fitted_ages(self) -> tuple[int, int]:
        first, last = self.ajuste_edades or (5, min(USUAL_LAST_FITTED_AGE, self.datos.edad[-2]))
        return first, last

    def rules(self) -> Iterator[Problem]:
        if self.datos.edad[-1] < LOWEST_OPEN_AGE:
            return
        (first, last), open_age = self.fitted_ages, self.datos.edad[-1]
        if first % 5 or last % 5 or not 5 <= first < last <= open_age:
            yield Problem(
                ("ajuste_edades",),
                f"de {first} a {last} no sirve; dé dos múltiplos de 5 entre 5 y {open_age}, "
                "el menor primero.",
            )


class Result(NamedTuple):
    ages: list[int]
    population: Floats
    deaths: Floats
    """In one year."""
    population_above: Floats
    deaths_above: Floats
    reaching_age: Floats
    entry_rates: Floats
    death_rates: Floats
    fitted: slice
    growth_rate: float
    factor: float


def least_squares(x: Floats, y: Floats) -> tuple[float, float]:
    """Intercept and slope."""
    slope = (x - x.mean()) @ y / ((x - x.mean()) ** 2).sum()
    return float(y.mean() - slope * x.mean()), float(slope)


def group_means(x: Floats, y: Floats) -> tuple[float, float]:
    """The line through the means of the younger and older halves; an odd point is in both."""
    half = (len(x) + 1) // 2
    return least_squares(*(np.array([v[:half].mean(), v[-half:].mean()]) for v in (x, y)))


def compute(data: Input) -> Result:
    columns = data.datos
    ages = list(range(0, columns.edad[-1] + 1, 5))
    starts = np.searchsorted(columns.edad, ages)
    population = np.add.reduceat(prorate(columns.poblacion, data.poblacion_ignorada), starts)
    all_deaths = prorate(np.sum(columns.series, axis=0), data.defunciones_ignoradas)
    deaths = np.add.reduceat(all_deaths, starts) / (len(columns.series) * data.anios_defunciones)
    above, deaths_above = (counts[::-1].cumsum()[::-1] for counts in (population, deaths))
    reaching = np.append(np.nan, (population[:-1] + population[1:]) / 10)
    entries, exits = reaching / above, np.append(np.nan, (deaths_above / above)[1:])
    first, last = data.fitted_ages
    fitted = slice(first // 5, last // 5 + 1)
    line = group_means if data.ajuste == "promedios" else least_squares
    varies = np.ptp(exits[fitted]) > 1e-12
    growth, factor = line(exits[fitted], entries[fitted]) if varies else (np.nan, np.nan)
    return Result(
        ages,
        population,
        deaths,
        above,
        deaths_above,
        reaching,
        entries,
        exits,
        fitted,
        growth,
        factor,
    )


def _instability(result: Result, labels: Sequence[str]) -> list[str]:
    signs = []
    if result.growth_rate < LOWEST_STABLE_GROWTH:
        signs.append(f"r = {result.growth_rate:.4f} es menor que 2%")
    young = result.population[:-1][:YOUNG_GROUPS]
    if larger := np.flatnonzero(np.diff(young) > 0).tolist():
        signs.append(f"el grupo {labels[larger[0] + 1]} es mayor que el anterior")
    if not signs:
        return []
    return [
        f"La población no parece estable: {' y '.join(signs)}. La cobertura puede errar en "
        "decenas de puntos; estímela con dos censos (5 2, dos-censos)."
    ]


def _slips(result: Result, labels: Sequence[str]) -> list[str]:
    """Rates that point to a mistyped count, which moves every point at younger ages."""
    rates = result.deaths / result.population
    drops = [
        f"La mortalidad baja de {1000 * rates[row - 1]:.1f} por mil en {labels[row - 1]} a "
        f"{1000 * rates[row]:.1f} en {labels[row]}; revise esas dos filas."
        for row in range(3, len(rates))
        if rates[row - 1] > STEEP_DROP * rates[row]
        and min(result.deaths[row - 1], rates[row - 1] * result.population[row]) >= ENOUGH_DEATHS
    ]
    excess = "hay más defunciones en un año que población; revise las dos columnas."
    return [*rows_warning(labels, rates > 1, excess), *drops]


def report(data: Input, result: Result) -> Report:
    first, last = data.fitted_ages
    labels = age_labels(result.ages, open_ended=True)
    columns = [
        Column("edad", "Grupos\nde edad", result.ages, labels=labels),
        Column("poblacion", "Población", result.population, 0),
        Column("defunciones", "Defunciones", result.deaths, 0),
        Column("poblacion_acumulada", "N(x+)", result.population_above, 0),
        Column("defunciones_acumuladas", "D(x+)", result.deaths_above, 0),
        Column("densidad", "N(x)", result.reaching_age, 0, blank=""),
        Column("b", "b(x+)", result.entry_rates, 4, blank=""),
        Column("d", "d(x+)", result.death_rates, 4, blank=""),
        Column("r_parcial", "r(x+)", result.entry_rates - result.death_rates, 4, blank=""),
    ]
    totals = {"poblacion": result.population.sum(), "defunciones": result.deaths.sum()}
    completeness = 1 / result.factor if result.factor > 0 else np.nan
    figures = [
        Figure("r", "Tasa de crecimiento r =", result.growth_rate, 4),
        Figure("f", "Factor de corrección f =", result.factor, 4),
        Figure("cobertura", "Cobertura de las defunciones 1/f (%) =", 100 * completeness, 1),
    ]
    method = "promedios de dos grupos" if data.ajuste == "promedios" else "mínimos cuadrados"
    conventions = [
        *data.open_age_note(),
        *data.prorating_note(),
        "N(x) es un décimo de los dos grupos contiguos.",
        f"Recta b(x+) = r + f d(x+) por {method}, de {first} a {last} años.",
    ]
    if (years := len(data.datos.series) * data.anios_defunciones) != 1:
        conventions.append(f"Defunciones: promedio anual de {shown(float(years))} años.")
    if data.is_present:
        conventions.append(
            "Método actual: el balance es el mismo, y la tabla de mortalidad que se arme con f "
            "usará el método actual."
        )
    remarks = [
        "El método necesita una población estable: sin migración, y con fecundidad y mortalidad "
        "constantes por décadas."
    ]
    warnings = [*_slips(result, labels), *_instability(result, labels)]
    if not result.factor > 0:
        warnings.append(
            "Los puntos no dan una recta creciente: no hay cobertura. Use otras edades."
        )
    elif completeness > HIGHEST_CREDIBLE:
        warnings.append(
            f"Cobertura mayor que {HIGHEST_CREDIBLE:.0%}. Si las defunciones son de varios años, "
            "indique anios_defunciones; si no, el censo omite mucho o la población no es estable."
        )
    elif completeness > 1:
        remarks.append(
            "Cobertura mayor que 100%: el censo omite más que el registro, o la población no es "
            "estable y cerrada."
        )
    elif completeness < LOWEST_USABLE:
        remarks.append("Con una cobertura menor que 60%, las tasas corregidas son poco confiables.")
    if last == result.ages[-1]:
        warnings.append(f"N({last}) usa el grupo abierto; conviene dejarlo fuera del ajuste.")
    total = Summary("total", "Total", totals, on_top=True)
    return Report(
        "Distribución de muertes por edad",
        data.titulo,
        [
            Table("distribucion", columns=columns, summaries=[total]),
            Table("ajuste", f"AJUSTE DE {first} A {last} AÑOS", figures=figures),
        ],
        conventions,
        remarks,
        warnings,
        charts=lambda: [_chart(result, first, last)],
    )


def _chart(result: Result, first: int, last: int) -> Chart:
    x, y = result.death_rates, result.entry_rates
    unused = np.ones(len(x), dtype=bool)
    unused[result.fitted] = False
    ends = np.array([0, np.nanmax(x)])
    ages = np.array([f"{age}+" for age in result.ages])
    title = f"Edades {first} a {last}"
    if result.factor > 0:
        title += (
            f": r = {result.growth_rate:.4f}, f = {result.factor:.4f}, "
            f"cobertura {100 / result.factor:.1f}%"
        )
    return Chart(
        title,
        "d(x+)",
        "b(x+)",
        [
            Series("Recta", ends, result.growth_rate + result.factor * ends),
            Series(
                "En el ajuste",
                x[result.fitted],
                y[result.fitted],
                "points",
                names=list(ages[result.fitted]),
            ),
            Series("Fuera del ajuste", x[unused], y[unused], "points", names=list(ages[unused])),
        ],
    )


def _corrected_deaths(data: Input, result: Result) -> dict[str, Document]:
    factor = result.factor
    if not factor > 0:
        raise InputError("El ajuste no dio un factor f; elija otras edades en el gráfico.")
    years = len(data.datos.series) * data.anios_defunciones
    # The present-day table takes the deaths as recorded, for its standard errors.
    divisor = 1 if data.is_present else years
    deaths = (np.sum(data.datos.series, axis=0) / divisor).tolist()
    document: Document = {
        **({"metodo": PRESENT, "anios_defunciones": years} if data.is_present else {}),
        "factor_correccion": factor,
        "datos": {
            "edad": data.datos.edad,
            "poblacion": data.datos.poblacion,
            "defunciones": deaths,
        },
    }
    if data.poblacion_ignorada or data.defunciones_ignoradas:
        document["poblacion_ignorada"] = data.poblacion_ignorada
        document["defunciones_ignoradas"] = data.defunciones_ignoradas / divisor
    return {"": document}


ROUTINE = Routine(
    Input,
    compute,
    report,
    table=lambda: layout_of_datos(Input)._replace(abridged=range(5)),
    chains=[
        Chain("tabla-corregida", "tabla-mortalidad", "tabla de mortalidad con f", _corrected_deaths)
    ],
)
