"""Counts what happens to each woman, and pools blocks into estimates with standard errors."""

from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from routines.models.coefficients import Floats
from routines.projections.repsim.cards import MONTHS
from routines.projections.repsim.chances import FIRST_AGE, NEVER, Ints
from routines.projections.repsim.planning import Planning, Standing
from routines.projections.repsim.women import Marital, Women

AGE_GROUPS = 7
HIGHEST_PARITY = 15
"""The last of the parity distribution, which is open."""
ORDERS = 8
"""Of birth intervals; the last is open."""


class Ratios(NamedTuple):
    """Ratios of sums over women, kept as sums and cross-products so that blocks add up."""

    women: int
    sums: Floats
    products: Floats

    @classmethod
    def of(cls, numerators: Any, denominators: Any) -> "Ratios":
        """Each has a row for each ratio, or one for all, and a column for each woman."""
        above, below = np.atleast_2d(numerators), np.atleast_2d(denominators)
        both = np.concatenate([above, below], dtype=float)
        count = len(above)
        rows = [*range(count), *(count + row % len(below) for row in range(count))]
        return cls(both.shape[1], both.sum(axis=1)[rows], (both @ both.T)[np.ix_(rows, rows)])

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
            return np.zeros((*shape, women.count), dtype=np.int16)

        self.outcomes = counters(3, AGE_GROUPS)
        self.marital_births, self.married_months = counters(AGE_GROUPS), counters(AGE_GROUPS)
        self.yearly_births = counters(MONTHS // 12)
        self.interval_months = counters(ORDERS)
        self.states: dict[str, list[Any]] = {}
        """At exact ages 20, 25, ..., 50."""

    def pregnancies_end(self, who: Ints, outcomes: Ints, mothers: Ints) -> None:
        women, group = self.women, self.women.month // 60
        # Flat indices are several times faster than one index for each axis.
        rows = outcomes.astype(np.intp) * AGE_GROUPS + group
        self.outcomes.ravel()[rows * women.count + who] += 1
        self.yearly_births[women.month // 12][mothers] += 1
        self.marital_births[group][mothers] += women.married[mothers]
        orders = np.minimum(women.parity[mothers], ORDERS - 1, dtype=np.intp)
        months = women.month - women.interval_from[mothers]
        self.interval_months.ravel()[orders * women.count + mothers] += months

    def month_ends(self) -> None:
        women, month = self.women, self.women.month
        self.married_months[month // 60] += women.married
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
        lived = np.minimum(self.women.death, edges[1:]) - np.maximum(self.women.start, edges[:-1])
        return np.maximum(lived, 0)

    def _by_age(self) -> Iterator[tuple[str, Any, Any]]:
        states = self.states
        yield "fertility", self.outcomes[0], self._months_lived(60)
        yield "yearly_fertility", self.yearly_births, self._months_lived(12)
        yield "marital_fertility", self.marital_births, self.married_months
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
        reached, everyone = women.death == NEVER, np.ones(women.count)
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
        totals = self.outcomes.sum(axis=1)
        yield "pregnancies", totals.sum(axis=0), everyone
        for key, counts in zip(("births", "losses", "abortions"), totals, strict=True):
            yield f"all_{key}", counts, totals.sum(axis=0)
