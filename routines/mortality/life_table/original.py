"""The table by the arithmetic of 1985."""

import numpy as np

from routines.core.language import N_
from routines.core.problems import InputError, problem
from routines.models import coale_demeny, under_five
from routines.models.coefficients import Floats
from routines.models.life_tables import GLOVER_FACTORS, LifeTable, reed_merrell, survivors_from
from routines.models.unknown_age import prorate
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.inputs import REGRESSIONS, Input
from routines.mortality.life_table.observed import probabilities


def _rates(data: Input) -> Floats:
    columns = data.datos
    if columns.poblacion is not None and columns.defunciones is not None:
        deaths = prorate(columns.defunciones, data.defunciones_ignoradas)
        rates = deaths / prorate(columns.poblacion, data.poblacion_ignorada)
        rates /= data.anios_defunciones or 1
    else:
        rates = np.array(columns.mx)
    return rates * data.factor_correccion if data.factor_correccion else rates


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


def build(data: Input, family: str) -> Built:
    five = data.datos.edad.index(5)
    if data.datos.qx is None:
        rates = _rates(data)
        young = _under_five_q(data, family, rates[:five].tolist())
        older = reed_merrell(rates[five:])
    else:
        rates = None
        given = np.array([*probabilities(data), 1])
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
    lived[-1] = open_group(data, float(alive[-2]), rates)
    return Built(family, LifeTable(ages, q, alive[:-1], lived), f0, k1 if len(young) == 2 else None)


def open_group(data: Input, alive: float, rates: Floats | None) -> float:
    closure, open_age = data.closure, data.datos.edad[-1]
    if closure == "tasa" and rates is not None:
        return float(alive / rates[-1])
    if closure == "edad-limite" and data.edad_limite:
        return (data.edad_limite - open_age) / 2 * alive
    if closure == "directo" and data.tiempo_vivido_abierto:
        if alive == 0:
            template = N_("nadie llega a los {age} años; corrija las q o elija otro cierre.")
            raise InputError(
                problem(("tiempo_vivido_abierto",), "nadie-llega", template, age=open_age)
            )
        return data.tiempo_vivido_abierto
    a, b = REGRESSIONS[str(closure), open_age]
    return a * alive + b * alive**2
