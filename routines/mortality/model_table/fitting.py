"""How well each family fits a table: the spread of the e0 that its ages imply (COMPAR)."""

from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.problems import InputError, problem
from routines.models import model_tables
from routines.models.coefficients import Flags, Floats
from routines.models.life_tables import survivors_from
from routines.models.un_life_tables import from_rates
from routines.mortality.model_table.inputs import Data

LAST_BOUND = 85
FEWEST_GROUPS = 3
_LEVELS = np.linspace(100, 20, model_tables.LAST_POSITION + 1)


class Observed(NamedTuple):
    bounds: list[int]
    """Of the closed groups, and the end of the last."""
    q: Floats


class Fit(NamedTuple):
    family: str
    implied_e0: Floats
    """By group; NaN where q is 0."""
    is_clamped: Flags
    median: float
    spread: float
    child_spread: float
    adult_spread: float


def observed(data: Data, sex: str) -> Observed:
    """The q of the abridged groups up to 80-84. The last row is open, and is not used."""
    if data.mx is not None:
        alive = from_rates(data.edad, np.array([*data.mx[:-1], 1]), sex).survivors
    else:
        alive = survivors_from(np.array(data.qx)[:-1])
    bounds = [age for age in model_tables.AGES if age in data.edad and age <= LAST_BOUND]
    alive = alive[[data.edad.index(age) for age in bounds]]
    q = 1 - alive[1:] / alive[:-1]
    if (usable := int((q > 0).sum())) < FEWEST_GROUPS:
        template = N_(
            "hay {count} grupos cerrados con defunciones antes de los {age} años; para elegir una "
            "familia dé al menos {fewest}."
        )
        values = {"count": usable, "age": LAST_BOUND, "fewest": FEWEST_GROUPS}
        raise InputError(problem(("datos",), "pocos-grupos", template, **values))
    return Observed(bounds, q)


@cache
def _log_q(family: str, sex: str, bounds: tuple[int, ...]) -> Floats:
    """A row for each group, rising along _LEVELS."""
    places = [model_tables.AGES.index(age) for age in bounds]
    rows = range(model_tables.LAST_POSITION, -1, -1)
    alive = np.array([model_tables.row_table(family, sex, row).survivors[places] for row in rows])
    return np.asarray(np.log(1 - alive[:, 1:] / alive[:, :-1]).T)


def _spread(values: Floats) -> float:
    """The mean absolute deviation from the median. One value alone says nothing of a fit."""
    known = np.sort(values[np.isfinite(values)])
    return float(np.abs(known - known[len(known) // 2]).mean()) if len(known) > 1 else np.nan


def _fit(family: str, sex: str, bounds: Sequence[int], log_q: Floats) -> Fit:
    curves = _log_q(family, sex, tuple(bounds))
    implied = np.array([np.interp(x, row, _LEVELS) for x, row in zip(log_q, curves, strict=True)])
    is_child = np.array(bounds[:-1]) < 10
    return Fit(
        family,
        implied,
        (log_q < curves[:, 0]) | (log_q > curves[:, -1]),
        float(np.median(implied[np.isfinite(implied)])),
        _spread(implied),
        _spread(implied[is_child]),
        _spread(implied[~is_child]),
    )


def fits(table: Observed, sex: str) -> list[Fit]:
    """Of the nine families, in their usual order."""
    log_q = np.log(np.where(table.q > 0, table.q, np.nan))
    return [_fit(family, sex, table.bounds, log_q) for family in model_tables.FAMILIES]
