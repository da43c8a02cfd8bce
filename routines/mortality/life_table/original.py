"""The table by the arithmetic of 1985."""

import numpy as np
from numpy.typing import ArrayLike

from routines.core.language import N_
from routines.core.problems import InputError, problem
from routines.models import coale_demeny, under_five
from routines.models.by_age import AtAge, split
from routines.models.coefficients import Floats
from routines.models.life_tables import GLOVER_FACTORS, LifeTable, reed_merrell, survivors_from
from routines.models.unknown_age import prorate
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.inputs import REGRESSIONS, Input
from routines.mortality.life_table.observed import probabilities


def rates_of(
    data: Input,
    mx: ArrayLike | None = None,
    poblacion: ArrayLike | None = None,
    defunciones: ArrayLike | None = None,
) -> Floats:
    """Unknown ages can be shared out in one area only."""
    if poblacion is not None and defunciones is not None:
        deaths = prorate(defunciones, data.defunciones_ignoradas)
        rates = deaths / prorate(poblacion, data.poblacion_ignorada)
        rates /= data.anios_defunciones or 1
    else:
        rates = np.array(mx)
    return rates * data.factor_correccion if data.factor_correccion else rates


def _factors(data: Input, family: str, q0: AtAge) -> tuple[AtAge, AtAge]:
    f0, k1 = coale_demeny.separation_factors(family, data.sexo, q0)
    return f0 if data.f0 is None else data.f0, k1 if data.k1 is None else data.k1


def _under_five_q(data: Input, family: str, rates: list[AtAge]) -> list[AtAge]:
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
    columns = data.datos
    if columns.qx is None:
        rates = rates_of(data, columns.mx, columns.poblacion, columns.defunciones)
        return from_rates(data, family, rates)
    five, given = columns.edad.index(5), np.array([*probabilities(data), 1])
    young = given[:five].tolist()
    if five == 1:
        young = under_five.split_probability(young[0], family, data.sexo)
    return _from_q(data, family, young, given[five:], None)


def from_rates(data: Input, family: str, rates: Floats) -> Built:
    """The rates may have a leading axis of areas."""
    five = data.datos.edad.index(5)
    young = _under_five_q(data, family, split(rates[..., :five]))
    return _from_q(data, family, young, reed_merrell(rates.T[five:]), rates)


def _from_q(
    data: Input, family: str, young: list[AtAge], older: Floats, rates: Floats | None
) -> Built:
    """In here, and in `older`, age is the first axis."""
    five = data.datos.edad.index(5)
    q = np.concatenate([young, older])
    q[-1] = 1
    ages = [*range(len(young)), *data.datos.edad[five:]]
    f0, k1 = _factors(data, family, young[0])

    alive = survivors_from(q.T).T
    deaths = alive[:-1] - alive[1:]
    lived = 2.5 * (alive[:-1] + alive[1:])
    lived[0] = alive[1] + f0 * deaths[0]
    if len(young) == 2:
        lived[1] = 4 * alive[2] + k1 * deaths[1]
    else:
        lived[1:5] = alive[2:6] + (GLOVER_FACTORS * deaths[1:5].T).T
    if rates is not None and data.tiempo_vivido == "tasas":
        adult, m = slice(len(young), None), rates.T[five:]
        np.divide(alive[adult][:-1] * older, m, lived[adult], where=m > 0)
    lived[-1] = open_group(data, alive[-2], rates)
    table = LifeTable(ages, q.T, alive[:-1].T, lived.T)
    return Built(family, table, f0, k1 if len(young) == 2 else None)


def open_group(data: Input, alive: AtAge, rates: Floats | None) -> AtAge:
    closure, open_age = data.closure, data.datos.edad[-1]
    if closure == "tasa" and rates is not None:
        return alive / rates.T[-1]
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
