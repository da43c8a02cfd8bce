"""The state of a block of women, one array for each trait."""

from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from routines.models.coefficients import Flags
from routines.projections.repsim.chances import FIRST_AGE, NEVER, Chances, Ints, shares


class Marital(IntEnum):
    SINGLE = 0
    MARRIED = auto()
    WIDOWED = auto()
    DIVORCED = auto()


class Event(IntEnum):
    """The first three are also the outcomes of a pregnancy."""

    BIRTH = 0
    FOETAL_LOSS = auto()
    ABORTION = auto()
    CONCEPTION = auto()
    UNION = auto()
    WIDOWHOOD = auto()
    DIVORCE = auto()
    CHILD_DEATH = auto()
    NATURAL_STERILITY = auto()
    STERILISATION = auto()
    USE_BEGINS = auto()
    USE_ENDS = auto()
    DEATH = auto()
    REACHES_50 = auto()


EVENT_NAMES = (
    "nacido vivo",
    "muerte fetal",
    "aborto inducido",
    "concepción",
    "unión",
    "viudez",
    "divorcio",
    "muerte de un hijo",
    "esterilidad natural",
    "esterilización",
    "empieza a usar anticonceptivos",
    "deja los anticonceptivos",
    "muere",
    "cumple 50 años",
)


class Log(NamedTuple):
    """Events, by woman and then in the order in which they happened."""

    woman: Ints
    month: Ints
    event: Ints
    parity: Ints
    living_children: Ints


class Women:
    def __init__(
        self, chances: Chances, count: int, random: np.random.Generator, logged: bool
    ) -> None:
        self.chances, self.count, self.random = chances, count, random
        self.month = 0
        self._events: list[Ints] | None = [] if logged else None

        self.start = self.filled(0)
        """Her first month in the cohort, from which months of availability count."""
        self.death, self.next_change = self.filled(NEVER), self.filled(NEVER)
        self.sterile_from = chances.sterility.first_month(random, count).astype(np.int16)
        self.sterile_from[random.random(count) < chances.deck[800].antes_de_15] = 0
        self.group = chances.groups.draw(random, count)
        self.desired, self.spacing = self._preference(3400), self._preference(4200)

        self.marital, self.unions, self.first_union = (self.filled(0) for _ in range(3))
        self.married, self.will_be_widowed = self.flags(), self.flags()
        self.pregnant, self.sterilised = self.flags(), self.flags()
        self.conceived, self.outcome = self.filled(0), self.filled(0)
        self.delivery, self.susceptible_from = self.filled(NEVER), self.filled(0)
        self.parity, self.living = self.filled(0), self.filled(0)
        self.interval_from = self.filled(0)
        """Her last live birth, or else her first union."""
        self.mourning_months = np.empty(0, dtype=np.int16)
        self.mourning_mothers = np.empty(0, dtype=np.int32)
        """When each child who will be mourned dies, and whose it is."""

    def filled(self, value: int) -> Ints:
        return np.full(self.count, value, dtype=np.int16)

    def flags(self) -> Flags:
        return np.zeros(self.count, dtype=bool)

    def _preference(self, number: int) -> Ints:
        card = self.chances.deck.get(number)
        if card is None:
            return self.filled(0)
        return shares(card.rows, card.porcentaje).draw(self.random, self.count)

    def will_mourn(self, months: Ints, mothers: Ints) -> None:
        self.mourning_months = np.concatenate([self.mourning_months, months], dtype=np.int16)
        self.mourning_mothers = np.concatenate([self.mourning_mothers, mothers], dtype=np.int32)

    def gap(self, who: Ints) -> Ints:
        return self.desired[who] - self.living[who]

    def measure(self, by: str, who: Ints) -> Ints:
        """What a card's rows go by, for these women, now."""
        if by == "edad":
            return np.full(len(who), FIRST_AGE + self.month // 12)
        if by == "intervalo":
            return self.month - self.interval_from[who]
        if by == "meses":
            return self.month - self.start[who] - (self.chances.deck[3500].mes_disponible - 1)
        return self.gap(who) if by == "gap" else self.parity[who]

    def trial(self, number: int, who: Ints) -> Flags:
        """Whether the card's probability comes true for each."""
        steps = self.chances.steps[number]
        return self.random.random(len(who)) < steps.at(self.measure(steps.by, who))

    def has_access(self, number: int, who: Ints | slice = slice(None)) -> Flags:
        return self.start[who] <= self.month - (self.chances.deck[number].mes_disponible - 1)

    def note(self, event: Event | Ints, who: Ints) -> None:
        if self._events is not None and len(who):
            entry = np.empty((5, len(who)), dtype=np.int32)
            entry[0], entry[1], entry[2] = who, self.month, event
            entry[3], entry[4] = self.parity[who], self.living[who]
            self._events.append(entry)

    @property
    def logged(self) -> bool:
        return self._events is not None

    def log(self) -> Log:
        events = np.concatenate(self._events or [], axis=1)
        return Log(*events[:, np.argsort(events[0], kind="stable")])
