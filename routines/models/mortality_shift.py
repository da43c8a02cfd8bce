"""A population's own death rates, moved as a model family moves: m = b·M(v)/M(e).

`shifted` takes one e0 or an array of them. An array is solved at once, at about the cost of one
value, and gives one LifeTable with age on the last axis: pass a whole path, not each period.
"""

from collections.abc import Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from routines.core.messages import Message
from routines.core.problems import refusal
from routines.core.text import shown
from routines.models import model_tables
from routines.models import un_life_tables as un
from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX, LifeTable
from routines.models.model_tables import AGES, FAMILIES, LAST_POSITION
from routines.models.roots import bisect

_WIDTHS = np.diff(AGES).astype(float)
_ADULT, _OLD = AGES.index(un.GREVILLE_FROM), AGES.index(un.FLOOR_FROM)
_POSITIONS = np.arange(LAST_POSITION + 1.0)
_PRECISION = 1e-9
_END_SLACK = 0.01
"""Rebuilt from its rates, an end row misses its nominal e0 by up to this."""


def tables_of(m: Floats, sex: str, early_years: Floats | None = None) -> LifeTable:
    """`un_life_tables.from_rates` for many tables at AGES, with their a0 and a1 if known."""
    closed = m[..., :-1]
    before, after = closed[..., _ADULT - 1 : -2], closed[..., _ADULT + 1 :]
    slope = 0.1 * np.log(
        np.divide(after, before, out=np.ones_like(after), where=(before > 0) & (after > 0))
    )
    slope = np.concatenate([slope, slope[..., -1:]], axis=-1)
    a = np.full_like(closed, 2.5)
    a[..., _ADULT:] -= 25 / 12 * (closed[..., _ADULT:] - slope)
    a[..., _OLD:] = np.maximum(a[..., _OLD:], un.FLOOR)
    if early_years is None:
        a[..., 0] = un.by_pieces(un.INFANT_RULES["andreev-kingkade"][sex], m[..., 0])
        a[..., 1] = un.by_pieces(un.CHILD_RULE[sex], m[..., 0])
    else:
        a[..., :2] = early_years
    usual = (a >= 0) & (a <= _WIDTHS) & (a * closed < 1)
    hazard = _WIDTHS * closed
    constant = np.divide(-np.expm1(-hazard), hazard, out=np.ones_like(a), where=hazard > 0)
    exposure = _WIDTHS * np.where(usual, 1 / (1 + (_WIDTHS - a) * closed), constant)
    q, alive = np.ones_like(m), np.full_like(m, RADIX)
    q[..., :-1] = exposure * closed
    alive[..., 1:] = np.where(usual, 1 - q[..., :-1], np.exp(-hazard))
    alive = alive.cumprod(axis=-1)
    return LifeTable(AGES, q, alive, alive * np.concatenate([exposure, 1 / m[..., -1:]], axis=-1))


@cache
def _model(family: str, sex: str) -> tuple[Floats, Floats, Floats]:
    """Each published row's ln m; its a0 and a1; its e0."""
    rows = model_tables._rows(family, sex)
    return rows[:, 2:], rows[:, :2], tables_of(np.exp(rows[:, 2:]), sex, rows[:, :2]).e0


def _between(rows: Floats, positions: Floats) -> Floats:
    row = np.clip(positions.astype(int), 0, LAST_POSITION - 1)
    return np.asarray(rows[row] + (positions - row)[..., None] * (rows[row + 1] - rows[row]))


class Shift:
    """The tables that a base at AGES (or the model alone) reaches, for men or for women."""

    def __init__(self, base_rates: ArrayLike | None, family: str, sex: str) -> None:
        self.family, self.sex = family, sex
        self._log_rates, self._early_years, self._levels = _model(family, sex)
        self._factors = None
        if base_rates is not None:
            base = np.asarray(base_rates, dtype=float)
            base_e0 = min(max(float(un.from_rates(AGES, base, sex).e0), 20), 100)
            position = model_tables.position_of(family, sex, "e0", base_e0)
            self._factors = base / model_tables.rates_at(family, sex, position)
            self._levels = self.tables(_POSITIONS).e0

    @property
    def e0_range(self) -> tuple[float, float]:
        return float(self._levels[0]), float(self._levels[-1])

    def reaches(self, e0: float) -> bool:
        slack = _END_SLACK if self._factors is None else _PRECISION
        return self.e0_range[0] - slack <= e0 <= self.e0_range[1] + slack

    @property
    def refusal(self) -> str:
        """What follows "e0 = 105 " when it is out of reach."""
        family, (low, high) = FAMILIES[self.family], self.e0_range
        if self._factors is None:
            return Message(
                "fuera-del-modelo",
                "queda fuera del modelo {family}; use un valor de 20 a 100.",
                family=family,
            )
        return Message(
            "fuera-del-modelo",
            "queda fuera de lo que da esta tabla con el modelo {family}; use un valor de "
            "{low:.1f} a {high:.1f}.",
            family=family,
            low=low + 0.05,
            high=high - 0.05,
        )

    def rates(self, positions: Floats) -> Floats:
        model = np.exp(_between(self._log_rates, positions))
        return model if self._factors is None else model * self._factors

    def tables(self, positions: Floats) -> LifeTable:
        early = _between(self._early_years, positions) if self._factors is None else None
        return tables_of(self.rates(positions), self.sex, early)

    def positions(self, e0: ArrayLike) -> Floats:
        wanted = np.asarray(e0, dtype=float)
        for value in wanted.ravel().tolist():
            if not self.reaches(value):
                raise refusal(
                    "e0-fuera-del-modelo",
                    "e0 = {e0} ({sex}) {reason}",
                    e0=shown(value),
                    sex=self.sex,
                    reason=self.refusal,
                )
        wanted = np.clip(wanted, *self.e0_range)
        above = np.maximum((self._levels >= wanted[..., None]).argmax(axis=-1), 1)
        last, at_last = above - 1.0, self._levels[above - 1] - wanted
        guess, miss = above + 0.0, self._levels[above] - wanted
        # The secant method: between two rows e0 is nearly straight, so three or four steps do.
        for _ in range(20):
            moving = (np.abs(miss) > _PRECISION) & (miss != at_last)
            if not moving.any():
                break
            step = moving * miss * (guess - last) / np.where(moving, miss - at_last, 1)
            last, at_last = guess, miss
            guess = np.clip(guess - step, above - 1, above)
            miss = self.tables(guess).e0 - wanted
        return np.asarray(guess)

    def with_infant_mortality(self, e0: Floats, q0: Floats) -> LifeTable:
        """Tables with each 1q0, and as near to each e0 as the model reaches: callers must check.

        Ages 1-4 keep their ratio to age 0, and the later ages move until e0 is met.
        """
        infant = np.array([un.rates_from_probabilities([0, 1], [q], self.sex)[0] for q in q0])

        def tables(positions: Floats) -> LifeTable:
            rates = self.rates(positions)
            rates[:, 1] *= infant / rates[:, 0]
            rates[:, 0] = infant
            return tables_of(rates, self.sex)

        return tables(bisect(lambda at: tables(at).e0, e0, 0, LAST_POSITION))


def shifted(base_rates: ArrayLike | None, family: str, sex: str, e0: ArrayLike) -> LifeTable:
    """The table at AGES with each e0, above or below the base's. Without a base, the model's."""
    shift = Shift(base_rates, family, sex)
    return shift.tables(shift.positions(e0))


def opened_at(table: LifeTable, age: int) -> LifeTable:
    """The same tables with a lower open age: at 100 they have 21 survival ratios, at 80, 17."""
    end = table.ages.index(age) + 1
    q, lived = table.q[..., :end].copy(), table.years_lived[..., :end].copy()
    q[..., -1], lived[..., -1] = 1, table.years_left[..., end - 1]
    return LifeTable(table.ages[:end], q, table.survivors[..., :end], lived)


def _regrouped(table: LifeTable, ages: Sequence[int], family: str, sex: str) -> Floats:
    """The closed rates at these ages. A wider group's hazard is shared out as in the model."""
    level = np.interp(table.e0, _model(family, sex)[2], _POSITIONS)
    model = -np.log(model_tables.table_at(family, sex, float(level)).survivors)
    given = -np.log(table.survivors)
    hazards = np.diff(np.interp(model[: len(ages)], np.interp(table.ages, AGES, model), given))
    return np.array(un.rates_from_probabilities(ages, (-np.expm1(-hazards)).tolist(), sex))


def _model_tail(closed: Floats, family: str, sex: str) -> Floats:
    """The later rates of the model table with the same mean ln m in the last two closed groups."""
    log_rates, end = _model(family, sex)[0][::-1], len(closed)
    last = closed[-2:] if closed[-2:].all() else np.maximum(closed[-2:].mean(), 1e-12)
    levels = np.maximum.accumulate(log_rates[:, max(end - 2, 0) : end].mean(axis=1))
    position = np.interp(np.log(last).mean(), levels, _POSITIONS)
    return np.exp(_between(log_rates, np.asarray(position))[end:])


def extended(ages: Sequence[int], m: ArrayLike, family: str, sex: str) -> Floats:
    """Rates at AGES from a base that starts at 0, in any groups, the last one open.

    The old ages take the model's shape, scaled to keep the base's e(x) at its open age. Without
    the open group's rate (one rate fewer than ages), they are the model's own.
    """
    rates, ages = np.asarray(m, dtype=float), list(ages)
    if ages[0] != 0 or ages[-1] < 5:
        raise refusal(
            "tabla-corta",
            "la tabla va de {first} a {last} años; debe ir de 0 a 5 o más.",
            first=ages[0],
            last=ages[-1],
        )
    has_open_rate = len(rates) == len(ages)
    if not has_open_rate:
        rates = np.append(rates, 1 / model_tables.open_expectancy(family, sex, ages, rates))
    if not rates[-1] > 0:
        raise refusal(
            "tasa-abierta-nula",
            "la tasa de {age} y más es {rate}; debe ser positiva.",
            age=ages[-1],
            rate=shown(rates[-1]),
        )
    if ages == AGES:
        return rates
    table = un.from_rates(ages, rates, sex)
    shared = [age for age in AGES if age in ages]
    kept = AGES[: AGES.index(shared[-1]) + 1]
    closed = rates[:-1] if ages == kept else _regrouped(table, kept, family, sex)
    tail = _model_tail(closed, family, sex)
    if has_open_rate or ages[-1] != kept[-1]:
        row = ages.index(kept[-1])
        wanted = table.years_left[row] / table.survivors[row]
        tail = _scaled_tail(closed, tail, float(wanted), sex)
    return np.concatenate([closed, tail])


def _scaled_tail(closed: Floats, tail: Floats, expectancy: float, sex: str) -> Floats:
    """By the secant method: ln e(x) is nearly straight in the logarithm of the scale."""
    ages, before = AGES[len(closed) - 1 :], closed[-1:]

    def miss(scale: float) -> float:
        table = un.from_rates(ages, np.concatenate([before, tail * np.exp(scale)]), sex)
        return float(np.log(table.years_lived[1:].sum() / table.survivors[1] / expectancy))

    last, at_last = 0.0, miss(0.0)
    scale = at_last
    for _ in range(30):
        if abs(found := miss(scale)) < _PRECISION or found == at_last:
            break
        step = float(np.clip(found * (scale - last) / (found - at_last), -2, 2))
        last, at_last, scale = scale, found, scale - step
    return np.asarray(tail * np.exp(scale))
