"""The model tables that an Input asks for."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message
from routines.core.problems import InputError
from routines.models import log_quadratic, model_tables, single_years
from routines.models.life_tables import LifeTable
from routines.mortality.model_table.fitting import Fit, Observed, fits, observed
from routines.mortality.model_table.inputs import LOG_QUADRATIC, Input

OPEN_AGE = 100


class Model(NamedTuple):
    name: str
    abridged: LifeTable
    listed: LifeTable
    """Open at OPEN_AGE, and by single years if they were asked for."""


class Result(NamedTuple):
    models: list[Model]
    warnings: list[str]
    k: float | None = None
    observed: Observed | None = None
    fits: Sequence[Fit] = ()
    """The best first."""


def _opened(table: LifeTable) -> LifeTable:
    last = table.ages.index(OPEN_AGE)
    return LifeTable(
        table.ages[: last + 1],
        np.append(table.q[:last], 1),
        table.survivors[: last + 1],
        np.append(table.years_lived[:last], table.years_left[last]),
    )


def compute(data: Input) -> Result:
    result = Result([], [])

    def add(name: str, table: LifeTable) -> None:
        listed = _opened(table)
        if data.edades_simples:
            listed, warnings = single_years.expand(listed, data.sexo)
            result.warnings.extend(w for w in warnings if w not in result.warnings)
        result.models.append(Model(name, table, listed))

    if data.modelo == LOG_QUADRATIC and data.q5 is not None:
        k = 0.0 if data.q45_15 is None else log_quadratic.shape_for(data.sexo, data.q5, data.q45_15)
        add(LOG_QUADRATIC, log_quadratic.table(data.sexo, data.q5, k))
        return result._replace(k=k)
    if data.datos is not None:
        given = observed(data.datos, data.sexo)
        ranked = sorted(fits(given, data.sexo), key=lambda fit: fit.spread)
        for fit in [f for f in ranked if f.family in data.families] if data.modelo else ranked[:1]:
            add(fit.family, model_tables.by_index(fit.family, data.sexo, "e0", fit.median))
        return result._replace(observed=given, fits=ranked)
    for family in data.families:
        try:
            add(family, model_tables.by_index(family, data.sexo, *data.entry))
        except InputError as error:
            template, cause = N_("Falta una familia: {cause}"), error.problems[0].message
            result.warnings.append(Message("falta-familia", template, cause=cause))
    return result
