"""When a completeness should not be believed."""

from collections.abc import Iterator

import numpy as np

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


def warnings(data: Input, result: Result) -> Iterator[str]:
    estimates = result.fit.estimates
    found = {key: own.completeness for key, own in estimates.items()}
    if failed := [key for key, value in found.items() if np.isnan(value)]:
        yield (
            f"No hay cobertura por {_named(failed)}: los censos y las defunciones no concuerdan. "
            "Revise los datos y las fechas, o use otras edades."
        )
    if low := [key for key, value in found.items() if value < LOWEST_USABLE]:
        yield f"Cobertura menor que 60% ({_named(low)}): las tasas corregidas son poco confiables."
    if high := [key for key, value in found.items() if value > HIGHEST_CREDIBLE]:
        yield (
            f"Cobertura mayor que 115% ({_named(high)}). Si las defunciones son de varios años, "
            "indique anios_defunciones; si no, revise los censos y la migración."
        )
    spreads = [
        f"{name.lower()}, {spread}"
        for key, name in METHODS.items()
        if (spread := _spread([f.estimates[key].completeness for f in result.by_range.values()]))
    ]
    if spreads:
        yield (
            f"La cobertura depende de las edades elegidas ({'; '.join(spreads)}). Suele deberse a "
            "la migración o a la mala declaración de la edad; mire los gráficos."
        )
    if spread := _spread(list(found.values())):
        yield (
            f"Los métodos discrepan, {spread}. Las generaciones extintas, solas, fallan si hay "
            "migración o si un censo omite más que el otro."
        )
    if data.esperanza_abierta is None:
        lowest, highest = model_span(data)
        adult = [estimates[key].adult_mortality for key in ("extintas", "combinado")]
        if any(value < lowest or value > highest for value in adult):
            yield (
                f"La 45q15 corregida queda fuera de las tablas modelo, y e({result.ages[-1]}) se "
                "tomó de la más cercana; indique esperanza_abierta."
            )


def remarks(data: Input) -> Iterator[str]:
    yield (
        "La cobertura es relativa a los censos, se supone pareja entre los adultos y no vale para "
        "los niños."
    )
    if data.datos.migracion is None:
        yield (
            "Se supuso que no hubo migración. Si la hubo, sesga los tres métodos, sobre todo en "
            "áreas menores que un país; agregue la columna migracion."
        )
    if data.esperanza_abierta is None:
        yield (
            f"e({data.datos.open_age}) viene de una tabla modelo. Si los ancianos viven más que en "
            "ella, las generaciones extintas y el combinado dan varios puntos de menos; si la "
            "conoce, indique esperanza_abierta."
        )
    if data.anio_1 % 1 == data.anio_2 % 1 == 0:
        yield (
            "Las fechas son años enteros. Si los censos no se hicieron en el mismo mes, dé anio_1 "
            "y anio_2 con decimales: el intervalo pesa en el resultado."
        )
