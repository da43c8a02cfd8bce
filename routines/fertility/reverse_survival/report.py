"""The listing and the chart."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Keys, Message
from routines.core.report import Chart, Column, Dated, Report, Series, Table
from routines.core.text import shown
from routines.fertility.reverse_survival.computation import Result
from routines.fertility.reverse_survival.doubts import warnings
from routines.fertility.reverse_survival.inputs import USUAL_MEAN_AGE, Input
from routines.models.coefficients import Floats
from routines.models.model_tables import EDITION, FAMILIES
from routines.models.reverse_survival import YEARS, period_means

_MEANINGS = {
    "edad": N_("La edad de los niños en el censo."),
    "anio": N_("La fecha a la que corresponde la estimación: el centro del período."),
    "ninos": N_("Los niños censados, de ambos sexos."),
    "nacimientos": N_("Los nacimientos de un año: los niños censados más los que murieron."),
    "mujeres": N_("Las mujeres de 15 a 49 años que había en esa fecha."),
    "tgf": N_("La tasa global de fecundidad, en hijos por mujer."),
    "q5": N_("La probabilidad de morir antes de los 5 años que se usó."),
    "q45_15": N_("La probabilidad de que una mujer muera entre los 15 y los 60 años que se usó."),
}


def _column(key: str, heading: str, values: object, decimals: int | None = None) -> Column:
    return Column(key, heading, values, decimals, meaning=_(_MEANINGS[key]))


def _tables(data: Input, result: Result, dates: Floats) -> list[Table]:
    women = result.women[:, 1:].sum(axis=1)
    periods = [
        _column("edad", "Edad de\nlos niños", [0, 5, 10])._replace(labels=["0-4", "5-9", "10-14"]),
        _column("anio", "Fecha", period_means(dates), 2),
        _column("tgf", "TGF", period_means(result.total_fertility), 3),
        _column("nacimientos", "Nacimientos\npor año", period_means(result.births), 0),
        _column("mujeres", "Mujeres de\n15 a 49", period_means(women), 0),
        _column("q5", "5q0", result.q5, 4),
        _column("q45_15", "45q15", result.q45_15, 4),
    ]
    years = [
        _column("edad", "Edad de\nlos niños", list(range(YEARS))),
        _column("anio", "Fecha", dates, 2),
        _column("tgf", "TGF", result.total_fertility, 3),
        _column("nacimientos", "Nacimientos", result.births, 0),
        _column("mujeres", "Mujeres de\n15 a 49", women, 0),
        _column("ninos", "Niños\ncensados", result.children, 0),
    ]
    tables = [Table("quinquenios", "PROMEDIOS QUINQUENALES", periods)]
    if data.datos.has_single_years:
        tables.append(Table("anual", "FECUNDIDAD DE CADA AÑO", years))
    return tables


def _conventions(data: Input) -> Iterator[str]:
    yield f"Método actual. Censo de {shown(data.anio)}; mortalidad por el sistema logito de Brass."
    if not (data.q5 and data.q45_15 and data.estandar_ninos and data.estandar_mujeres):
        level = f"e(0) = {shown(data.e0)}" if data.e0 else f"5q0 = {shown(data.q5)}"
        yield (
            f"La mortalidad que no se indicó es la del modelo {FAMILIES[data.modelo]} con {level} "
            f"(el mismo nivel para los dos sexos), en las {EDITION}."
        )
    if data.patron:
        yield "El patrón de la fecundidad por edad lo dio el usuario."
    else:
        mean_age = shown(data.edad_media or USUAL_MEAN_AGE)
        yield f"Patrón de la fecundidad: Gompertz relacional, con edad media de {mean_age} años."
    yield (
        "Error medido en 201 países (WPP 2019, población de 2020, solo con las e(0)): sin "
        "advertencias, la mediana es de 3%, pero uno de cada seis yerra en más de 10% en algún "
        "quinquenio, y el peor, en casi 40%. Influye sobre todo la migración, que un solo censo "
        "no siempre deja ver."
    )


def _remarks(data: Input) -> Iterator[str]:
    if not data.datos.has_single_years:
        yield (
            Message(
                "ninos-agrupados",
                "Los niños vienen en grupos de edad: solo hay promedios quinquenales. Se pierden "
                "la serie anual y las señales de omisión de los menores de 2 años y de edades mal "
                "declaradas; si las tiene, use edades simples de 0 a 14.",
            )
        )
    yield (
        Message(
            "omision-usual",
            "Los censos suelen omitir a los niños más pequeños, y eso simula una baja reciente de "
            "la fecundidad. El promedio de los niños de 5 a 9 años suele ser el más firme.",
        )
    )
    yield Message(
        "supuestos-del-metodo",
        "Se supuso que los niños y las mujeres migran juntos y se omiten por igual.",
    )
    if not (data.e0_anteriores or data.q5_anteriores):
        yield (
            Message(
                "mortalidad-constante",
                "Se usó la misma mortalidad de la niñez para los 15 años. Si antes fue mayor, la "
                "fecundidad más antigua queda baja; indique {earlier}.",
                earlier=Keys("e0_anteriores" if data.e0 else "q5_anteriores"),
            )
        )


def report(data: Input, result: Result) -> Report:
    dates, totals = np.asarray(data.anio - 0.5 - np.arange(YEARS)), result.total_fertility
    lines = [
        Series(
            "Promedios quinquenales",
            period_means(dates)[::-1],
            period_means(totals)[::-1],
            "marked",
        )
    ]
    if data.datos.has_single_years:
        lines.insert(0, Series("Cada año", dates[::-1], totals[::-1], "marked"))
    return Report(
        "FECUNDIDAD POR RETROPROYECCIÓN DE LOS NIÑOS",
        data.titulo,
        _tables(data, result, dates),
        list(_conventions(data)),
        list(_remarks(data)),
        list(warnings(data, result)),
        charts=lambda: [Chart("Fecundidad antes del censo", "Año", "TGF", lines)],
        dated=lambda: [Dated("Fecundidad", "TGF", "Retroproyección", lines[0].x, lines[0].y)],
    )
