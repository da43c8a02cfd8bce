"""The cards as monthly tables, and draws from them for many women at once."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from routines.models.coefficients import Floats
from routines.projections.repsim.cards import MONTHS, ByFamily, Card, Deck
from routines.projections.repsim.children import child_table

Ints = NDArray[Any]
NEVER = 9999
FIRST_AGE = 15
MONTHS_AT_15 = 12 * FIRST_AGE
_SLOTS = 2**14
_CERTAIN = 60.0
"""A monthly hazard that nobody outlasts."""
_MID_MONTH_AGES = FIRST_AGE + (np.arange(MONTHS) + 0.5) / 12


def monthly_hazards(probabilities: Sequence[float] | Floats, months: int) -> Floats:
    """Constant within each of the intervals that the probabilities are for."""
    with np.errstate(divide="ignore"):
        hazards = -np.log1p(-np.asarray(probabilities, dtype=float)) / months
    return np.repeat(np.minimum(hazards, _CERTAIN), months)


class Risk:
    """Draws the month of an event at once, with the law that monthly trials would give."""

    def __init__(self, hazards: Floats) -> None:
        self.cumulative = np.append(0, hazards.cumsum())

    def first_month(self, random: np.random.Generator, count: int, start: Any = 0) -> Ints:
        """From `start` on; NEVER if not within the table."""
        goals = self.cumulative[start] + random.standard_exponential(count)
        return self._month_reaching(goals)

    def first_month_if_ever(self, random: np.random.Generator, count: int) -> Ints:
        ever = -np.expm1(-self.cumulative[-1])
        return self._month_reaching(-np.log1p(-ever * random.random(count)))

    def _month_reaching(self, goals: Floats) -> Ints:
        months = np.searchsorted(self.cumulative, goals, side="right") - 1
        return np.where(goals < self.cumulative[-1], months, NEVER)


class Lottery:
    """A discrete distribution."""

    def __init__(self, values: Sequence[int] | Ints, cumulative: Sequence[float] | Floats) -> None:
        self.values = np.array(values, dtype=np.int16)
        self.edges = np.array(cumulative[:-1])
        rows = np.searchsorted(self.edges, np.linspace(0, 1, _SLOTS + 1), side="right")
        self._by_slot = np.where(rows[:-1] == rows[1:], self.values[rows[:-1]], -1).astype(np.int16)

    def draw(self, random: np.random.Generator, count: int) -> Ints:
        """Looks each draw up by its slot, and searches only where an edge splits the slot."""
        uniform = random.random(count)
        drawn = self._by_slot.take((uniform * _SLOTS).astype(np.intp))
        if len(split := np.flatnonzero(drawn < 0)):
            drawn[split] = self.values[self.edges.searchsorted(uniform[split], side="right")]
        return drawn


def shares(values: Sequence[int], percentages: Sequence[float]) -> Lottery:
    return Lottery(values, np.cumsum(percentages) / 100)


def class_of(lower_bounds: Sequence[int], values: Any) -> Ints:
    return np.searchsorted(lower_bounds[1:], values, side="right")


class Steps:
    """A card whose rows hold from their value to the next."""

    def __init__(self, card: Card) -> None:
        self.by = card.by
        self._first = card.rows[0]
        every = np.arange(card.rows[0], card.rows[-1] + 1)
        self._table = np.array(card.values[0])[class_of(card.rows, every)]

    def at(self, values: Any) -> Floats:
        return self._table.take(values - self._first, mode="clip")


def _from_15(card: Card | None, months: int) -> list[Risk]:
    """One for each column; a missing card means that it never happens."""
    if card is None:
        return [Risk(np.zeros(MONTHS))]
    first = card.rows.index(FIRST_AGE)
    return [Risk(monthly_hazards(column[first:], months)[:MONTHS]) for column in card.values]


def _child_life(deck: Deck) -> Lottery:
    """The month of life in which a child dies: the first year by cards 2600 and 2700."""
    infant, one_to_four, *later = child_table(deck, deck).probabilidad
    first_year = infant * np.array(deck[2700].acumulada)
    hazards = np.append(monthly_hazards([one_to_four], 48), monthly_hazards(later, 60))
    dead = 1 - (1 - infant) * np.exp(-hazards.cumsum())
    return Lottery([*deck[2700].mes, *range(13, MONTHS + 1), NEVER], [*first_year, *dead, 1])


class Chances:
    def __init__(self, deck: Deck) -> None:
        self.deck = deck
        (self.death,), (self.marriage,) = _from_15(deck[400], 60), _from_15(deck[600], 12)
        (self.sterility,) = _from_15(deck[800], 12)
        (self.widow_remarriage,) = _from_15(deck.get(1400), 60)
        self.divorce = _from_15(deck.get(1000), 60)
        self.remarriage = _from_15(deck.get(1500), 60)
        # By the husband's age in months; the card's last row serves at every later age.
        male = deck[500].probabilidad
        self.husband_death = Risk(monthly_hazards(male + male[-1:] * 21, 60))
        self.age_gap = Steps(deck[700]).at(FIRST_AGE + np.arange(MONTHS) // 12)

        self.durations = {
            number: Lottery(deck[number].mes, deck[number].acumulada)
            for number in (1900, 2000, 2100, 2400, 2500)
            if number in deck
        }
        self.child_life = _child_life(deck)
        self.foetal_loss = np.interp(_MID_MONTH_AGES, deck[2200].edad, deck[2200].probabilidad)
        by_group = [np.interp(_MID_MONTH_AGES, deck[2800].edad, v) for v in deck[2800].values]
        self.fecundability = np.array(by_group).T.copy()
        self.groups = shares(range(len(by_group)), deck[2800].porcentajes)
        self.decline = None
        if 3300 in deck:
            self.decline = np.interp(np.arange(MONTHS + 1), deck[3300].meses, deck[3300].factor)
        self.steps = {n: Steps(card) for n, card in deck.items() if isinstance(card, ByFamily)}
