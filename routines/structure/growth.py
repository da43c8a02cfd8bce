"""Growth between censuses, and the population at other dates."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.dates import Date, Dates
from routines.core.headlines import Headline
from routines.core.inputs import Columns, Positive
from routines.core.language import N_, _
from routines.core.layouts import Layout, layout_by_date
from routines.core.messages import Keys, Message
from routines.core.problems import Problem, problem
from routines.core.questions import About, Asked
from routines.core.report import Chart, Column, Figure, Report, Series, Table
from routines.core.routine import Routine
from routines.core.text import series, shown
from routines.models.coefficients import Floats
from routines.models.events import WithEvents
from routines.models.roots import bisect

_SAFE_YEARS = 10
_CURVES = {
    "lineal": (N_("Lineal"), N_("La población, si cada año suma las mismas personas.")),
    "exponencial": (N_("Exponencial"), N_("La población, si su tasa de crecimiento no cambia.")),
    "logistica": (N_("Logística"), N_("La población, si se frena al acercarse al techo.")),
}
_RATES = {
    "aritmetica": (N_("Aritmética"), N_("El aumento anual, en % de la población inicial.")),
    "geometrica": (N_("Geométrica"), N_("El % anual de crecimiento, compuesto cada año.")),
    "exponencial": (N_("Exponencial"), N_("El % anual de crecimiento continuo.")),
    "duplicacion": (
        N_("Años para\nduplicarse"),
        N_("Los años en que se duplicaría a ese ritmo; si es negativo, en que caería a la mitad."),
    ),
}


class Censuses(Columns):
    anio: Annotated[
        list[Date],
        Field(max_length=5000),
        Asked(N_("Fecha"), N_("El año, como 2010 o 2010.5, o el día, como 12/06/2010.")),
    ]
    poblacion: Annotated[list[Positive], Asked(counts=True)]

    def row_rules(self) -> Iterator[Problem]:
        if len(self.anio) < 2:
            text = "hace falta la población de dos fechas o más; agregue otra."
            yield problem(("anio",), "pocas-fechas", text)
        for row, (before, year) in enumerate(pairwise(self.anio), start=1):
            if year <= before:
                yield problem(
                    ("anio", row),
                    "fechas-desordenadas",
                    "{year} viene después de {before}; ordene {name} de menor a mayor, sin "
                    "repetir fechas.",
                    year=_date(year),
                    before=_date(before),
                    name=Keys("anio"),
                )


class Input(WithEvents):
    NOT_ASKED = ("sexo", "anios_registro")

    datos: Annotated[Censuses, Asked(prompt=N_("Población de cada censo"))]
    estimar: Annotated[
        Dates | None,
        Asked(
            N_("Fechas por estimar"),
            N_("Como 2015, 2015.5 o 2015-07-01. Un año sin decimales es su 1 de enero."),
            prompt=N_("Fechas en las que quiere estimar la población"),
            blank=N_("ninguna"),
        ),
    ] = None
    techo: Annotated[
        Positive | None,
        Asked(
            N_("Techo"),
            N_("La población a la que tiende la curva logística. Debe superar a todos los censos."),
            blank=N_("el de los tres últimos censos"),
            extra=True,
            counts=True,
        ),
    ] = None

    def rules(self) -> Iterator[Problem]:
        if self.techo is not None and self.techo <= (most := max(self.datos.poblacion)):
            yield problem(
                ("techo",),
                "techo-bajo",
                "{ceiling} no supera al censo de {year} ({people}); escriba un valor mayor.",
                ceiling=shown(self.techo),
                year=_date(self.datos.anio[self.datos.poblacion.index(most)]),
                people=shown(most),
            )


class Result(NamedTuple):
    rates: dict[str, Floats]
    ceiling: float
    """NaN if there is none."""
    estimates: dict[str, Floats]


def _date(year: float) -> str:
    return f"{round(year, 3):.10g}"


def fitted_ceiling(years: list[float], people: list[float]) -> float:
    """The K that puts ln(P/(K−P)) of the last three censuses on one line; NaN if none does."""
    if len(years) < 3 or not people[-3] < people[-2] < people[-1]:
        return math.nan
    spans, shares = np.diff(years[-3:]), np.array(people[-3:]) / people[-1]

    def bend(fullness: Floats) -> Floats:
        """`fullness` is the last census over K, so 0 is exponential growth."""
        a, b, c = (math.log(share) - math.log1p(-fullness * share) for share in shares)
        return (c - b) / spans[1] - (b - a) / spans[0]

    if bend(np.zeros(())) > -1e-12:
        return math.nan
    return people[-1] / float(bisect(bend, 0, 0, 1))


def curves(censuses: Censuses, ceiling: float, dates: Floats) -> dict[str, Floats]:
    """Each through the censuses on either side of a date, or else the nearest two."""
    years, people = np.array(censuses.anio), np.array(censuses.poblacion)
    first = np.clip(np.searchsorted(years, dates) - 1, 0, len(years) - 2)
    share = (dates - years[first]) / (years[first + 1] - years[first])

    def line(values: Floats) -> Floats:
        return values[first] + share * (values[first + 1] - values[first])

    # An early census may lie above a ceiling that was fitted to the last three.
    room = np.where(people < ceiling, ceiling - people, np.nan)
    with np.errstate(over="ignore"):
        found = {
            "lineal": line(people),
            "exponencial": np.exp(line(np.log(people))),
            "logistica": ceiling / (1 + np.exp(line(np.log(room / people)))),
        }
    return {key: np.where((v >= 0) & (v < np.inf), v, np.nan) for key, v in found.items()}


def compute(data: Input) -> Result:
    years, people = data.datos.anio, data.datos.poblacion
    spans, logs = np.diff(years), np.diff(np.log(people))
    with np.errstate(over="ignore"):
        rates = {
            "aritmetica": 100 * np.expm1(logs) / spans,
            "geometrica": 100 * np.expm1(logs / spans),
            "exponencial": 100 * logs / spans,
            "duplicacion": spans * math.log(2) / np.where(logs == 0, np.nan, logs),
        }
    ceiling = data.techo or fitted_ceiling(years, people)
    return Result(
        {key: np.where(np.isfinite(values), values, np.nan) for key, values in rates.items()},
        ceiling,
        curves(data.datos, ceiling, np.array(data.estimar or [], dtype=float)),
    )


def _periods(data: Input, result: Result) -> Table:
    years, people = data.datos.anio, data.datos.poblacion
    labels = [f"{round(a, 2):g}-{round(b, 2):g}" for a, b in pairwise(years)]
    columns = [
        Column("anio", _("Período"), years[:-1], labels=labels, meaning=_("Los dos censos.")),
        *(
            Column(key, _(name), result.rates[key], 1 if key == "duplicacion" else 3, meaning=_(m))
            for key, (name, m) in _RATES.items()
        ),
        Column("anio_final", None, years[1:]),
        Column("poblacion_inicial", None, people[:-1]),
        Column("poblacion_final", None, people[1:]),
    ]
    return Table("periodos", _("TASAS ANUALES DE CRECIMIENTO (%)"), columns)


def _censuses(data: Input) -> Table:
    years = data.datos.anio
    columns = [
        Column("anio", _("Fecha"), years, labels=[*map(_date, years)], meaning=_("La del censo.")),
        Column("poblacion", _("Población"), data.datos.poblacion, meaning=_("La censada.")),
    ]
    return Table("recuentos", _("POBLACIÓN DE CADA CENSO"), columns)


def _estimates(data: Input, result: Result) -> Table:
    dates = data.estimar or []
    columns = [
        Column("anio", _("Fecha"), dates, labels=[*map(_date, dates)], meaning=_("La pedida.")),
        *(
            Column(key, _(heading), result.estimates[key], 0, meaning=_(meaning))
            for key, (heading, meaning) in _CURVES.items()
        ),
    ]
    label = None if math.isnan(result.ceiling) else _("Techo de la logística")
    return Table(
        "estimaciones",
        _("POBLACIÓN ESTIMADA"),
        columns if dates else [],
        figures=[Figure("techo", label, result.ceiling, 0)],
        use="all" if dates or label else "export",
    )


def _remarks(data: Input, result: Result) -> Iterator[str]:
    if not data.estimar:
        text = "Para estimar la población en otras fechas, indíquelas en {key:estimar}."
        yield Message("sin-fechas", text)
    elif math.isnan(result.ceiling):
        yield Message(
            "sin-techo",
            "La logística necesita {key:techo}, o que los tres últimos censos crezcan a una tasa "
            "cada vez menor.",
        )
    elif np.isnan(result.estimates["logistica"]).any():
        text = "La logística no tiene valor junto a los censos que superan su techo."
        yield Message("censo-sobre-techo", text)
    if np.isnan(result.estimates["lineal"]).any():
        text = "La estimación lineal queda sin valor donde sería negativa."
        yield Message("estimacion-negativa", text)


def _warnings(data: Input) -> Iterator[str]:
    first, last = data.datos.anio[0] - _SAFE_YEARS, data.datos.anio[-1] + _SAFE_YEARS
    if far := [_date(year) for year in data.estimar or () if not first <= year <= last]:
        yield Message(
            "extrapolacion-lejana",
            "La extrapolación a {dates} se aleja más de {most} años de los censos, y es poco "
            "segura.",
            dates=series(far if len(far) < 7 else [*far[:4], "...", far[-1]]),
            most=_SAFE_YEARS,
        )


def _charts(data: Input, result: Result) -> list[Chart]:
    every = [*data.datos.anio, *(data.estimar or ())]
    dates = np.union1d(np.linspace(min(every), max(every), 80), every)
    lines = [
        Series(_(_CURVES[key][0]), dates, values)
        for key, values in curves(data.datos, result.ceiling, dates).items()
        if not np.isnan(values).all()
    ]
    counted = Series(_("Censos"), data.datos.anio, data.datos.poblacion, "points")
    return [Chart(_("Censos y curvas de crecimiento"), _("Año"), _("Población"), [*lines, counted])]


def report(data: Input, result: Result) -> Report:
    return Report(
        _("CRECIMIENTO DE LA POBLACIÓN"),
        data.titulo,
        [_censuses(data), _periods(data, result), _estimates(data, result)],
        conventions=[_("Un año sin decimales es su 1 de enero; 2010.5 es la mitad de 2010.")],
        remarks=list(_remarks(data, result)),
        warnings=list(_warnings(data)),
        charts=lambda: _charts(data, result),
    )


def _layout() -> Layout:
    return layout_by_date("poblacion")


ROUTINE = Routine(
    Input,
    compute,
    report,
    tables=["estimaciones", "periodos", "recuentos"],
    about=About(
        estimates=N_(
            "Las tasas de crecimiento entre censos, el tiempo de duplicación y la población en "
            "otras fechas, por las curvas lineal, exponencial y logística."
        ),
        data=N_("La fecha y la población total de dos o más censos."),
        assumptions=N_(
            "Los censos cubren el mismo territorio, con la misma omisión. Fuera de ellos, sigue "
            "el ritmo de los dos más cercanos."
        ),
        reading=N_(
            "Entre censos las tres curvas casi coinciden. Lo que se separan fuera de ellos "
            "muestra cuánto pesa el supuesto; para plazos largos, proyecte por componentes."
        ),
        reference=N_("Preston, Heuveline y Guillot (2001), capítulo 1; Pearl y Reed (1920)."),
    ),
    table=_layout,
    headlines=[
        Headline(
            "crecimiento",
            N_("Crecim. %"),
            N_("La tasa exponencial anual del último período, en %."),
            "periodos",
            "exponencial",
        ),
        Headline(
            "duplicacion", N_("Duplicación"), _RATES["duplicacion"][1], "periodos", "duplicacion", 1
        ),
        Headline(
            "estimada",
            N_("Estimada"),
            N_("La población en la última fecha pedida, por la curva exponencial."),
            "estimaciones",
            "exponencial",
            0,
        ),
    ],
)
