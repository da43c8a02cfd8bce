"""The limit `onu`: the initial table moves as a family of the UN's model tables does."""

from typing import NamedTuple

import numpy as np

from routines.core.problems import InputError
from routines.models.coefficients import Floats
from routines.models.life_tables import ABRIDGED_AGES, LifeTable
from routines.models.model_tables import LAST_POSITION
from routines.models.mortality_shift import Shift, extended, opened_at, tables_of
from routines.models.roots import bisect
from routines.models.un_life_tables import rates_from_probabilities
from routines.projections.mortality_projection.inputs import E0_PRECISION, Segment

OPEN_AGE = 100


class Shifted(NamedTuple):
    segment: Segment
    initial_e0: float
    tables: LifeTable
    """One for each period, open at OPEN_AGE."""

    def table(self, period: int) -> LifeTable:
        ages, q, survivors, lived = self.tables
        return LifeTable(ages, q[period], survivors[period], lived[period])

    def factors(self, period: int) -> tuple[float, float]:
        """f(0) and K."""
        _, _, alive, lived = self.table(period)
        f0, k1 = (
            float((lived[i] - n * alive[i + 1]) / (alive[i] - alive[i + 1]))
            if alive[i] > alive[i + 1]
            else n / 2
            for i, n in enumerate((1, 4))
        )
        return f0, k1


def _with_infant_mortality(segment: Segment, shift: Shift, infant: list[float]) -> LifeTable:
    fixed = [rates_from_probabilities([0, 1], [q], segment.sexo)[0] for q in infant]

    def tables(positions: Floats) -> LifeTable:
        rates = shift.rates(np.broadcast_to(positions, len(fixed)))
        rates[:, 0] = fixed
        return tables_of(rates, segment.sexo)

    found = tables(bisect(lambda at: tables(at).e0, segment.esperanzas, 0, LAST_POSITION))
    for period in np.flatnonzero(~(np.abs(found.e0 - segment.esperanzas) <= E0_PRECISION)):
        raise InputError(segment.infant_problem(int(period), infant[period]))
    return found


def shift_along(segment: Segment) -> Shifted:
    sex, initial, path = segment.sexo, segment.inicial, segment.esperanzas
    rates = rates_from_probabilities(ABRIDGED_AGES, initial.qx or (), sex)
    open_rate = [1 / initial.e80] if initial.e80 else []
    base = extended(ABRIDGED_AGES, rates + open_rate, segment.family, sex)
    shift = Shift(base, segment.family, sex)
    if beyond := [period for period, e0 in enumerate(path) if not shift.reaches(e0)]:
        raise InputError(segment.e0_problem(period, shift.refusal) for period in beyond)
    if segment.mortalidad_infantil is None:
        tables = shift.tables(shift.positions(path))
    else:
        tables = _with_infant_mortality(segment, shift, segment.mortalidad_infantil)
    return Shifted(segment, float(tables_of(base, sex).e0), opened_at(tables, OPEN_AGE))


def with_old_ages(table: LifeTable, sex: str) -> LifeTable:
    """A table open at 80, with its T(80) shared out to OPEN_AGE as in model West."""
    if table.ages[-1] == OPEN_AGE:
        return table
    rates = extended(table.ages, table.survivors * table.q / table.years_lived, "oeste", sex)
    long, end = opened_at(tables_of(rates, sex), OPEN_AGE), len(table.ages) - 1
    scale = table.survivors[end] / long.survivors[end]
    return LifeTable(
        long.ages,
        np.append(table.q[:end], long.q[end:]),
        np.append(table.survivors[:end], scale * long.survivors[end:]),
        np.append(table.years_lived[:end], scale * long.years_lived[end:]),
    )
