"""One routine's result as the start of another's data."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from datafiles import survival_ratios
from datafiles.running import Outcome
from datafiles.stored import links
from routines.core.problems import Document, InputError
from routines.core.text import age_labels
from routines.models.age_indices import Unsupported
from routines.models.group_model import FIVE_YEAR_AGES, MORTALITY_KEYS, SEXES
from routines.models.parity_ratios import FERTILE_AGES


class Chain(NamedTuple):
    target: str
    label: str
    starts: Callable[[Outcome], dict[str, Document]]
    """The documents that the result can start, each under the words that tell it apart."""


def _corrected_deaths(outcome: Outcome) -> dict[str, Document]:
    data, factor = outcome.data, outcome.result.factor
    if not factor > 0:
        raise InputError("El ajuste no dio un factor f; elija otras edades en el gráfico.")
    years = len(data.datos.series) * data.anios_defunciones
    deaths = (np.sum(data.datos.series, axis=0) / years).tolist()
    document: Document = {
        "factor_correccion": factor,
        "datos": {
            "edad": data.datos.edad,
            "poblacion": data.datos.poblacion,
            "defunciones": deaths,
        },
    }
    if data.poblacion_ignorada or data.defunciones_ignoradas:
        document["poblacion_ignorada"] = data.poblacion_ignorada
        document["defunciones_ignoradas"] = data.defunciones_ignoradas / years
    return {"": document}


def _initial_tables(outcome: Outcome) -> dict[str, Document]:
    sex = {"sexo": outcome.data.sexo} if outcome.data.sexo in SEXES else {}
    return {
        f"Modelo {built.family.title()}": {
            "tramos": [{**sex, "inicial": links.abridged_figures(built.table)}]
        }
        for built in outcome.result
    }


def _corrected_rates(outcome: Outcome) -> dict[str, Document]:
    rates = outcome.result.corrected.tolist()
    return {"": {"unidad": "por-mujer", "datos": {"edad": list(FERTILE_AGES), "tasas": rates}}}


def _infant_mortalities(outcome: Outcome) -> dict[str, Document]:
    if outcome.data.sexo != "ambos":
        raise InputError("MORFE2 pide la mortalidad infantil de ambos sexos; estime esa.")
    groups = age_labels(outcome.data.datos.edad, open_ended=False)
    starts = {}
    for found in outcome.result.by_family:
        for group, q1, date in zip(groups, found.q1.tolist(), found.dates, strict=True):
            if np.isfinite(q1):
                when = f" en {date:.1f}" if np.isfinite(date) else ""
                label = f"q(1) = {q1:.5f}{when}: mujeres de {group}, modelo {found.family.title()}"
                own = {"nombre": "1", "mortalidad_infantil": q1}
                starts[label] = {"modelo": found.family, "grupos": [own]}
    if not starts:
        raise InputError("Ninguna estimación cae dentro de las tablas modelo: no hay q(1).")
    return starts


def with_infant_mortality(document: Document, position: int, start: Document) -> Document:
    """An existing MORFE2 file, with one group's mortality taken from the start."""
    groups = list(document["grupos"])
    kept = {key: value for key, value in groups[position].items() if key not in MORTALITY_KEYS}
    groups[position] = kept | {"mortalidad_infantil": start["grupos"][0]["mortalidad_infantil"]}
    return document | {"grupos": groups}


def _starting_population(outcome: Outcome) -> dict[str, Document]:
    people, ages = outcome.result.populations, outcome.data.datos.edad
    if not set(SEXES) <= set(people) or ages[0] != 0 or ages[-1] < 80:
        raise InputError(
            "La proyección pide hombres y mujeres desde la edad 0, con el grupo abierto en 80 o "
            "más."
        )
    try:
        by_age = {f"{sex}_por_edad": people[sex].grouped(FIVE_YEAR_AGES).tolist() for sex in SEXES}
    except Unsupported as reason:
        raise InputError(f"La proyección va por grupos quinquenales: {reason}.") from None
    return {"": {"grupos": [{"nombre": "Población", **by_age}]}}


def _projected_ratios(outcome: Outcome) -> dict[str, Document]:
    rows = survival_ratios.rows_of(outcome.result)
    years = range(min(row["anio"] for row in rows), max(row["anio"] for row in rows) + 5, 5)
    try:
        ratios = {f"relaciones_{sex}": survival_ratios.by_period(rows, sex, years) for sex in SEXES}
    except InputError as error:
        raise InputError(f"La proyección pide los dos sexos, y este resultado {error}") from None
    span = {"anio_inicial": years[0], "anio_final": years[-1] + 5}
    return {"": {**span, "grupos": [{"nombre": "Población", **ratios}]}}


_GRADUATION = Chain("ajuste-fecundidad", "ajustar las tasas corregidas", _corrected_rates)
CHAINS = {
    "distribucion-muertes": Chain(
        "tabla-mortalidad", "tabla de mortalidad con f", _corrected_deaths
    ),
    "tabla-mortalidad": Chain("proyeccion-mortalidad", "proyectar esta tabla", _initial_tables),
    "pf": _GRADUATION,
    "primeros-nacimientos": _GRADUATION,
    "mortalidad-infantil": Chain("grupos-sociales", "llevar q(1) a MORFE2", _infant_mortalities),
    "sexo-edad": Chain("proyeccion", "proyectar esta población", _starting_population),
    "grupos-sociales": Chain(
        "proyeccion", "proyectar estos grupos", lambda done: {"": links.starting_groups(done.data)}
    ),
    "proyeccion-mortalidad": Chain("proyeccion", "proyectar una población", _projected_ratios),
}
