"""Counts what happens to each woman, and pools blocks into estimates with standard errors."""

from collections.abc import Iterator
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from routines.models.coefficients import Floats
from routines.projections.repsim.cards import MONTHS
from routines.projections.repsim.chances import FIRST_AGE, NEVER, Ints
from routines.projections.repsim.planning import Planning, Standing
from routines.projections.repsim.women import Event, Marital, Women

AGE_GROUPS = 7
HIGHEST_PARITY = 15
"""The last of the parity distribution, which is open."""
ORDERS = 8
"""Of birth intervals; the last is open."""
_WOMEN_AT_ONCE = 4096
"""Few enough for the processor's cache."""
_EXACT_IN_FLOAT32 = 2**24


def _sums_and_products(above: Any, below: Any) -> tuple[Floats, Floats]:
    """Of the rows of both. Counts add up exactly, so they may go in pieces and in less space."""
    if "f" in (above.dtype.kind, below.dtype.kind):
        both = np.concatenate([above, below], dtype=float)
        return both.sum(axis=1), both @ both.T
    largest = max(int(above.max()), int(below.max()))
    kind = np.float32 if largest**2 * _WOMEN_AT_ONCE <= _EXACT_IN_FLOAT32 else np.float64
    size = len(above) + len(below)
    sums, products = np.zeros(size), np.zeros((size, size))
    for first in range(0, above.shape[1], _WOMEN_AT_ONCE):
        piece = slice(first, first + _WOMEN_AT_ONCE)
        both = np.concatenate([above[:, piece], below[:, piece]], dtype=kind)
        sums += both @ np.ones(both.shape[1], dtype=kind)
        products += both @ both.T
    return sums, products


class Ratios(NamedTuple):
    """Ratios of sums over women, kept as sums and cross-products so that blocks add up."""

    women: int
    sums: Floats
    products: Floats

    @classmethod
    def of(cls, numerators: Any, denominators: Any) -> "Ratios":
        """Each has a row for each ratio, or one for all, and a column for each woman."""
        above, below = np.atleast_2d(numerators), np.atleast_2d(denominators)
        sums, products = _sums_and_products(above, below)
        count = len(above)
        rows = [*range(count), *(count + row % len(below) for row in range(count))]
        return cls(above.shape[1], sums[rows], products[np.ix_(rows, rows)])

    def plus(self, other: "Ratios") -> "Ratios":
        return Ratios(
            self.women + other.women, self.sums + other.sums, self.products + other.products
        )

    @property
    def values(self) -> Floats:
        numerators, denominators = self.sums.reshape(2, -1)
        return numerators / np.where(denominators > 0, denominators, np.nan)

    def _covariances(self) -> Floats:
        """By linearisation: women are independent, though one woman's events are not."""
        denominators = self.sums.reshape(2, -1)[1]
        weights = np.divide(1, denominators, np.zeros_like(denominators), where=denominators > 0)
        slopes = np.hstack([np.diag(weights), np.diag(-np.nan_to_num(self.values) * weights)])
        correction = self.women / (self.women - 1) if self.women > 1 else np.nan
        return slopes @ self.products @ slopes.T * correction

    @property
    def errors(self) -> Floats:
        variances = np.maximum(self._covariances().diagonal(), 0)
        return np.where(np.isnan(self.values), np.nan, np.sqrt(variances))

    def total(self) -> tuple[float, float]:
        """The sum of the ratios that exist, and its error."""
        return float(np.nansum(self.values)), float(
            np.sqrt(np.maximum(self._covariances().sum(), 0))
        )


class Observer:
    def __init__(self, women: Women, planning: Planning) -> None:
        self.women, self.planning = women, planning

        def counters(*shape: int) -> Ints:
            """Of what happens at most once a month, within five years."""
            return np.zeros((*shape, women.count), dtype=np.int8)

        self.yearly_births, self.lost = counters(MONTHS // 12), counters(2, AGE_GROUPS)
        self.unmarried_births, self.married_months = counters(AGE_GROUPS), counters(AGE_GROUPS)
        self.interval_months = np.zeros((ORDERS, women.count), dtype=np.int16)
        self.states: dict[str, list[Any]] = {}
        """At exact ages 20, 25, ..., 50."""

    def pregnancies_end(self, mothers: Ints, others: Ints) -> None:
        women, group = self.women, self.women.month // 60
        aborted = women.outcome.take(others) == Event.ABORTION.value
        self.lost[0, group][others.compress(~aborted)] += 1
        self.lost[1, group][others.compress(aborted)] += 1
        self.yearly_births[women.month // 12][mothers] += 1
        self.unmarried_births[group][mothers.compress(~women.married.take(mothers))] += 1
        orders = np.minimum(women.parity.take(mothers), ORDERS - 1, dtype=np.intp)
        months = women.month - women.interval_from.take(mothers)
        # Flat indices are several times faster than one index for each axis.
        self.interval_months.ravel()[orders * women.count + mothers] += months

    @cached_property
    def outcomes(self) -> Ints:
        """Births, losses and abortions by age group, once the simulation has ended."""
        births = self.yearly_births.reshape(1, AGE_GROUPS, 5, -1).sum(axis=2, dtype=np.int8)
        return np.concatenate([births, self.lost])

    def month_ends(self) -> None:
        women, month = self.women, self.women.month
        self.married_months[month // 60] += women.married.view(np.int8)
        if month % 60 < 59:
            return
        entered = women.start <= month
        alive = entered & (women.death > month)
        resting = women.married & ~self.planning.using
        now = {
            "entered": entered,
            "alive": alive,
            **{state.name: alive & (women.marital == state.value) for state in Marital},
            "sterile": alive & (women.sterile_from <= month),
            "sterilised": alive & women.sterilised,
            "using": self.planning.using.copy(),
            **{s.name: resting & (self.planning.standing == s.value) for s in Standing},
        }
        for key, flags in now.items():
            self.states.setdefault(key, []).append(flags)

    def tallies(self) -> dict[str, Ratios]:
        return {key: Ratios.of(*pair) for key, *pair in (*self._by_age(), *self._by_life())}

    def _months_lived(self, width: int) -> Ints:
        """In the cohort, within each span of that many months."""
        edges = np.arange(0, MONTHS + 1, width, dtype=np.int16)[:, None]
        lived = np.minimum(self.women.death, edges[1:])
        lived -= np.maximum(self.women.start, edges[:-1])
        return np.maximum(lived, 0, out=lived)

    def _by_age(self) -> Iterator[tuple[str, Any, Any]]:
        states = self.states
        yield "fertility", self.outcomes[0], self._months_lived(60)
        yield "yearly_fertility", self.yearly_births, self._months_lived(12)
        yield "marital_fertility", self.outcomes[0] - self.unmarried_births, self.married_months
        pregnancies = self.outcomes.sum(axis=0, dtype=np.int16)
        for key, counts in zip(("births", "losses", "abortions"), self.outcomes, strict=True):
            yield key, counts, pregnancies
        yield "alive", states["alive"], states["entered"]
        for key in (*Marital.__members__, "sterile", "sterilised"):
            yield key, states[key], states["alive"]
        for key in ("using", *Standing.__members__):
            yield key, states[key], states[Marital.MARRIED.name]

    def _by_life(self) -> Iterator[tuple[str, Any, Any]]:
        women, parity = self.women, self.women.parity
        reached, everyone = women.death == NEVER, np.ones(women.count, dtype=bool)
        ever_married = women.unions > 0
        at_least = reached & (parity >= np.arange(HIGHEST_PARITY + 1)[:, None])
        yield "parities", [*(at_least[:-1] & ~at_least[1:]), at_least[-1]], reached
        yield "progression", at_least[1:], at_least[:-1]
        intervals = np.maximum(parity - np.arange(ORDERS, dtype=np.int16)[:, None], 0)
        intervals[:-1] = intervals[:-1] > 0
        yield "closed_intervals", self.interval_months, intervals
        later_months, later = self.interval_months[1:].sum(axis=0), intervals[1:].sum(axis=0)
        yield "closed_interval", later_months, later
        waiting = reached & ever_married
        open_months = MONTHS - women.interval_from
        by_parity = waiting & (np.minimum(parity, ORDERS) == np.arange(ORDERS + 1)[:, None])
        yield "open_intervals", open_months * by_parity, by_parity
        yield "open_interval", open_months * waiting, waiting
        yield "parity", parity * reached, reached
        yield "living", women.living * reached, reached
        yield "survivors", reached, everyone
        yield "ever_married", waiting, reached
        yield "childless", reached & (parity == 0), reached
        yield "pregnant_at_50", women.pregnant, reached
        yield (
            "marriage_age",
            (FIRST_AGE + (women.first_union + 0.5) / 12) * ever_married,
            ever_married,
        )
        sterile = women.sterile_from < NEVER
        yield "sterility_age", (FIRST_AGE + (women.sterile_from + 0.5) / 12) * sterile, sterile
        totals = self.outcomes.sum(axis=1, dtype=np.int16)
        yield "pregnancies", totals.sum(axis=0), everyone
        for key, counts in zip(("births", "losses", "abortions"), totals, strict=True):
            yield f"all_{key}", counts, totals.sum(axis=0)
