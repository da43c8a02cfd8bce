"""Completeness of death registration by Brass's growth balance (menu 2.8)."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.age_column import age_column
from routines.core.headlines import Headline
from routines.core.inputs import AgeColumns, AnyCase, Count, Number, Whole, five_year_ages
from routines.core.language import N_, _
from routines.core.layouts import layout_of_datos
from routines.core.messages import Message
from routines.core.methods import PRESENT, WithMethod
from routines.core.open_age import WithOpenAge, empty_group
from routines.core.problems import Document, Problem, problem, refusal
from routines.core.questions import About
from routines.core.report import Chart, Column, Figure, Report, Summary, Table
from routines.core.routine import Chain, Routine
from routines.core.text import age_labels, series, shown
from routines.models.coefficients import Floats
from routines.models.intercensal_balance import HIGHEST_CREDIBLE, LOWEST_USABLE
from routines.models.unknown_age import WithUnknownAges, prorate
from routines.mortality.balance_chart import balance_series
from routines.mortality.columns import COMPLETENESS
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
_NEEDS_STABILITY = Message(
    "supuestos",
    "El método necesita una población estable: sin migración, y con fecundidad y mortalidad "
    "constantes por décadas.",
)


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
            template = N_("el grupo abierto empieza en {age}; use {lowest} o más.")
            yield problem(
                ("edad",), "grupo-abierto-bajo", template, age=self.edad[-1], lowest=LOWEST_OPEN_AGE
            )
        for row in (row for row, count in enumerate(self.poblacion) if count == 0):
            yield empty_group(("poblacion", row), self.edad, [self.poblacion])
        if not any(map(any, self.series)):
            template = N_("toda la columna vale 0; hacen falta defunciones.")
            yield problem(("defunciones",), "columna-en-cero", template)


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
            yield problem(
                ("ajuste_edades",),
                "edades-de-ajuste",
                "de {first} a {last} no sirve; dé dos múltiplos de 5 entre 5 y {oldest}, el menor "
                "primero.",
                first=first,
                last=last,
                oldest=open_age,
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
    counts = population, deaths, above, deaths_above, reaching
    return Result(ages, *counts, entries, exits, fitted, growth, factor)


def _instability(result: Result, labels: Sequence[str]) -> list[str]:
    signs = []
    if result.growth_rate < LOWEST_STABLE_GROWTH:
        signs.append(f"r = {result.growth_rate:.4f} es menor que 2%")
    young = result.population[:-1][:YOUNG_GROUPS]
    if larger := np.flatnonzero(np.diff(young) > 0).tolist():
        signs.append(f"el grupo {labels[larger[0] + 1]} es mayor que el anterior")
    template = N_(
        "La población no parece estable: {signs}. La cobertura puede errar en decenas de puntos; "
        "estímela con dos censos (5 2, dos-censos)."
    )
    return [Message("poblacion-no-estable", template, signs=series(signs))] if signs else []


def _slips(result: Result, labels: Sequence[str]) -> list[str]:
    """Rates that point to a mistyped count, which moves every point at younger ages."""
    rates = result.deaths / result.population
    drops = [
        Message(
            "mortalidad-cae",
            "La mortalidad baja de {was:.1f} por mil en {before} a {now:.1f} en {group}; revise "
            "esas dos filas.",
            was=1000 * rates[row - 1],
            before=labels[row - 1],
            now=1000 * rates[row],
            group=labels[row],
        )
        for row in range(3, len(rates))
        if rates[row - 1] > STEEP_DROP * rates[row]
        and min(result.deaths[row - 1], rates[row - 1] * result.population[row]) >= ENOUGH_DEATHS
    ]
    excess = N_("En {groups} hay más defunciones en un año que población; revise las dos columnas.")
    return [*rows_warning(labels, rates > 1, "mas-muertes-que-personas", excess), *drops]


def _columns(result: Result, labels: Sequence[str]) -> list[Column]:
    def column(key: str, heading: str, values: Floats, meaning: str, decimals: int = 0) -> Column:
        return Column(key, heading, values, decimals, blank="", meaning=meaning)

    entries, exits = result.entry_rates, result.death_rates
    return [
        age_column(result.ages, "Grupos\nde edad", labels),
        column("poblacion", "Población", result.population, _("el número de personas.")),
        column("defunciones", "Defunciones", result.deaths, _("las defunciones de un año.")),
        column(
            "poblacion_acumulada",
            "N(x+)",
            result.population_above,
            _("la población de x años y más."),
        ),
        column(
            "defunciones_acumuladas",
            "D(x+)",
            result.deaths_above,
            _("las defunciones de x años y más."),
        ),
        column(
            "densidad", "N(x)", result.reaching_age, _("las personas que cumplen x años en un año.")
        ),
        column(
            "b",
            "b(x+)",
            entries,
            _("la tasa de entrada al tramo de x años y más: N(x) entre N(x+)."),
            4,
        ),
        column(
            "d",
            "d(x+)",
            exits,
            _("la tasa de mortalidad del tramo de x años y más: D(x+) entre N(x+)."),
            4,
        ),
        column(
            "r_parcial",
            "r(x+)",
            entries - exits,
            _("la tasa de crecimiento del tramo: b(x+) menos d(x+)."),
            4,
        ),
    ]


def report(data: Input, result: Result) -> Report:
    first, last = data.fitted_ages
    labels = age_labels(result.ages, open_ended=True)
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
    remarks: list[str] = [_NEEDS_STABILITY]
    warnings = [*_slips(result, labels), *_instability(result, labels)]
    if not result.factor > 0:
        template = N_("Los puntos no dan una recta creciente: no hay cobertura. Use otras edades.")
        warnings.append(Message("sin-cobertura", template))
    elif completeness > HIGHEST_CREDIBLE:
        template = N_(
            "Cobertura mayor que {highest:.0%}. Si las defunciones son de varios años, indique "
            "{key:anios_defunciones}; si no, el censo omite mucho o la población no es estable."
        )
        warnings.append(Message("cobertura-increible", template, highest=HIGHEST_CREDIBLE))
    elif completeness > 1:
        template = N_(
            "Cobertura mayor que 100%: el censo omite más que el registro, o la población no es "
            "estable y cerrada."
        )
        remarks.append(Message("cobertura-alta", template))
    elif completeness < LOWEST_USABLE:
        template = N_("Con una cobertura menor que 60%, las tasas corregidas son poco confiables.")
        remarks.append(Message("cobertura-baja", template))
    if last == result.ages[-1]:
        template = N_("N({age}) usa el grupo abierto; conviene dejarlo fuera del ajuste.")
        warnings.append(Message("ajuste-con-grupo-abierto", template, age=last))
    total = Summary("total", "Total", totals, on_top=True)
    return Report(
        "Distribución de muertes por edad",
        data.titulo,
        [
            Table("distribucion", columns=_columns(result, labels), summaries=[total]),
            Table("ajuste", f"AJUSTE DE {first} A {last} AÑOS", figures=figures),
        ],
        conventions,
        remarks,
        warnings,
        charts=lambda: [_chart(result, first, last)],
    )


def _chart(result: Result, first: int, last: int) -> Chart:
    title = f"Edades {first} a {last}"
    if result.factor > 0:
        title += (
            f": r = {result.growth_rate:.4f}, f = {result.factor:.4f}, "
            f"cobertura {100 / result.factor:.1f}%"
        )
    points = result.death_rates, result.entry_rates
    line = balance_series(result.ages, *points, (first, last), result.growth_rate, result.factor)
    return Chart(title, "d(x+)", "b(x+)", line)


def _corrected_deaths(data: Input, result: Result) -> dict[str, Document]:
    factor = result.factor
    if not factor > 0:
        raise refusal(
            "sin-cobertura", "El ajuste no dio un factor f; elija otras edades en el gráfico."
        )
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


ABOUT = About(
    N_(
        "La cobertura del registro de defunciones respecto del censo, el factor f que corrige "
        "las tasas de mortalidad, y la tasa de crecimiento r."
    ),
    N_("La población y las defunciones de un año cercano, por grupos quinquenales."),
    N_(
        "La población es estable y sin migración; la omisión es pareja desde los 5 años; las "
        "edades están bien declaradas. Si la fecundidad ha bajado, use dos censos (5 2)."
    ),
    N_(
        "- N(x+) y D(x+): población y defunciones de x años y más. N(x): los que cumplen x en un "
        "año.\n"
        "- b(x+) y d(x+): las tasas de entrada y de mortalidad del tramo; r(x+), su diferencia.\n"
        "- La recta b = r + f d da el factor f; 1/f es la cobertura.\n"
        "En los resultados, G muestra los puntos y deja elegir con las flechas cuáles se "
        "ajustan."
    ),
    N_("Brass (1977), Cuatro lecciones de William Brass, CELADE, serie D, n.º 91."),
)
ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["ajuste", "distribucion"],
    table=lambda: layout_of_datos(Input)._replace(abridged=range(5)),
    headlines=[
        Headline("cobertura", N_("Cobertura\n(%)"), COMPLETENESS, "ajuste", "cobertura", 1),
        Headline("f", N_("f"), N_("Por cuánto se multiplican las defunciones."), "ajuste", "f", 4),
        Headline("r", N_("r"), N_("La tasa anual de crecimiento."), "ajuste", "r", 4),
    ],
    chains=[
        Chain("tabla-corregida", "tabla-mortalidad", "tabla de mortalidad con f", _corrected_deaths)
    ],
    about=ABOUT,
)
