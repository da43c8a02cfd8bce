"""When a completeness should not be believed."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.text import series
from routines.models.intercensal_balance import HIGHEST_CREDIBLE, LOWEST_USABLE
from routines.mortality.two_censuses.computation import METHODS, Result, model_span
from routines.mortality.two_censuses.inputs import Input

WIDEST_SPREAD = 0.10


def _named(keys: list[str]) -> str:
    return series(METHODS[key].lower() for key in keys)


def _spread(values: list[float]) -> str:
    """Their span in words, if it is too wide."""
    known = [value for value in values if np.isfinite(value)]
    if not known or max(known) - min(known) <= WIDEST_SPREAD:
        return ""
    return f"de {100 * min(known):.1f}% a {100 * max(known):.1f}%"


def warnings(data: Input, result: Result) -> Iterator[Message]:
    found = {key: estimate.completeness for key, estimate in result.fit.estimates.items()}
    if failed := [key for key, value in found.items() if np.isnan(value)]:
        yield Message(
            "sin-cobertura",
            "No hay cobertura por {methods}: los censos y las defunciones no concuerdan. Revise "
            "los datos y las fechas, o use otras edades.",
            methods=_named(failed),
        )
    if low := [key for key, value in found.items() if value < LOWEST_USABLE]:
        template = N_(
            "Cobertura menor que 60% ({methods}): las tasas corregidas son poco confiables."
        )
        yield Message("cobertura-baja", template, methods=_named(low))
    if high := [key for key, value in found.items() if value > HIGHEST_CREDIBLE]:
        yield Message(
            "cobertura-increible",
            "Cobertura mayor que 115% ({methods}). Si las defunciones son de varios años, indique "
            "{key:anios_defunciones}; si no, revise los censos y la migración.",
            methods=_named(high),
        )
    yield from _disagreements(result)
    if data.esperanza_abierta is None:
        lowest, highest = model_span(data)
        adult = [result.fit.estimates[key].adult_mortality for key in ("extintas", "combinado")]
        if any(value < lowest or value > highest for value in adult):
            yield Message(
                "fuera-del-modelo",
                "La 45q15 corregida queda fuera de las tablas modelo, y e({age}) se tomó de la más "
                "cercana; indique {key:esperanza_abierta}.",
                age=result.ages[-1],
            )


def _disagreements(result: Result) -> Iterator[Message]:
    spreads = [
        f"{name.lower()}, {spread}"
        for key, name in METHODS.items()
        if (spread := _spread([f.estimates[key].completeness for f in result.by_range.values()]))
    ]
    if spreads:
        yield Message(
            "cobertura-segun-edades",
            "La cobertura depende de las edades elegidas ({spreads}). Suele deberse a la migración "
            "o a la mala declaración de la edad; mire los gráficos.",
            spreads="; ".join(spreads),
        )
    if spread := _spread([estimate.completeness for estimate in result.fit.estimates.values()]):
        yield Message(
            "metodos-discrepan",
            "Los métodos discrepan, {spread}. Las generaciones extintas, solas, fallan si hay "
            "migración o si un censo omite más que el otro.",
            spread=spread,
        )


def remarks(data: Input) -> Iterator[Message]:
    yield Message(
        "supuestos",
        "La cobertura es relativa a los censos, se supone pareja entre los adultos y no vale para "
        "los niños.",
    )
    if data.datos.migracion is None:
        yield Message(
            "sin-migracion",
            "Se supuso que no hubo migración. Si la hubo, sesga los tres métodos, sobre todo en "
            "áreas menores que un país; agregue la columna {key:migracion}.",
        )
    if data.esperanza_abierta is None:
        yield Message(
            "esperanza-del-modelo",
            "e({age}) viene de una tabla modelo. Si los ancianos viven más que en ella, las "
            "generaciones extintas y el combinado dan varios puntos de menos; si la conoce, "
            "indique {key:esperanza_abierta}.",
            age=data.datos.open_age,
        )
    if data.anio_1 % 1 == data.anio_2 % 1 == 0:
        yield Message(
            "fechas-enteras",
            "Las fechas son años enteros. Si los censos no se hicieron en el mismo mes, dé "
            "{key:anio_1} y {key:anio_2} con decimales: el intervalo pesa en el resultado.",
        )
