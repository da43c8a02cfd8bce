"""The two patterns of family planning. The base class is a cohort without any."""

from enum import IntEnum, auto

import numpy as np

from routines.models.coefficients import Flags
from routines.projections.repsim.chances import Ints, Lottery, class_of
from routines.projections.repsim.women import Event, Women

CONCEPTION_AND_PREGNANCY = 12
"""Months that the text takes off a spacing preference."""


class Standing(IntEnum):
    """Of a woman while she is not using."""

    NOT_YET = 0
    PLANNER = auto()
    EX_USER = auto()


class Planning:
    def __init__(self, women: Women) -> None:
        self.women = women
        self.using = women.flags()
        self.standing = women.filled(Standing.NOT_YET)
        self.until = women.filled(0)
        """The first month after her assigned practice."""

    def stop(self, who: Ints) -> Ints:
        """Ends the practice of those who were using, and returns them."""
        users = who[self.using[who]]
        self.using[users] = False
        self.women.note(Event.USE_ENDS, users)
        return users

    def cancel(self, who: Ints) -> None:
        """A death, a sterilisation or the end of a union leaves nothing to resume."""
        self.stop(who)
        self.until[who] = 0

    def month(self, united: Ints, gave_birth: Ints, miscarried: Ints, bereaved: Ints) -> None:
        """Takes the month's new unions, ends of pregnancy and deaths of children."""


class _Pattern(Planning):
    def __init__(self, women: Women) -> None:
        super().__init__(women)
        deck = women.chances.deck
        self.deck, self.method = deck, deck[3500].metodo
        self.practices = [Lottery(deck[3900].mes, column) for column in deck[3900].values]

    def _drawn_durations(self, who: Ints) -> Ints:
        card, women = self.deck[3900], self.women
        classes = class_of(card.clases, women.measure(card.segun, who))
        months = np.empty(len(who), dtype=np.int32)
        for number, lottery in enumerate(self.practices):
            in_class = classes == number
            months[in_class] = lottery.draw(women.random, int(in_class.sum()))
        return months

    def _use(self, who: Ints) -> None:
        """Begins or resumes, for those with assigned months left."""
        who = who[self.until[who] > self.women.month]
        self.using[who] = True
        self.women.note(Event.USE_BEGINS, who)

    def _discontinuing(self, bereaved: Ints) -> Ints:
        """A user's GAP changes only when a child dies."""
        users = bereaved[self.using[bereaved]]
        return users[self.women.trial(4100, users)] if 4100 in self.deck else users[:0]

    def _finishing(self) -> Ints:
        return np.flatnonzero(self.using & (self.until <= self.women.month))


class Developed(_Pattern):
    """A woman decides only when she marries or gives birth."""

    def month(self, united: Ints, gave_birth: Ints, miscarried: Ints, bereaved: Ints) -> None:
        women = self.women
        self.cancel(self._discontinuing(bereaved))
        self.stop(self._finishing())
        self._use(miscarried)
        self.until[gave_birth] = 0
        who = np.union1d(united, gave_birth)
        free = women.married[who] & ~women.pregnant[who] & ~women.sterilised[who]
        who = who[free & women.has_access(3500, who)]
        newcomers = who[self.standing[who] == Standing.NOT_YET]
        self.standing[newcomers[women.trial(3600, newcomers)]] = Standing.PLANNER
        who = who[self.standing[who] == Standing.PLANNER]
        self.until[who] = women.month + np.clip(self._durations(who), 0, 999)
        self._use(who)

    def _durations(self, who: Ints) -> Ints:
        women, drawn = self.women, self._drawn_durations(who)
        if self.method == 3:
            return drawn
        wanted = women.spacing[who].astype(np.int32)
        if self.method == 1:
            intervals_so_far = women.month - women.first_union[who]
            wanted = wanted * (women.parity[who] + 1) - intervals_so_far
        spaces = women.unions[who] == 1
        if self.deck[3600].by == "gap":
            spaces &= women.gap(who) > 0
        return np.where(spaces, wanted - CONCEPTION_AND_PREGNANCY, drawn)


class Developing(_Pattern):
    """A woman may enter, or enter again, in any month."""

    def __init__(self, women: Women) -> None:
        super().__init__(women)
        self.spacing_a_birth, self.awaiting_birth = women.flags(), women.flags()
        self.may_return_from = women.filled(0)

    def stop(self, who: Ints) -> Ints:
        users = super().stop(who)
        self.standing[users] = Standing.EX_USER
        self.may_return_from[users] = self.women.month + 1
        return users

    def _leave(self, who: Ints, for_a_birth: Flags | bool) -> None:
        """Only a woman short of her desired size can plan a birth; any other is an ex-user."""
        self.cancel(who)
        plans = for_a_birth & (self.women.gap(who) > 0)
        self.standing[who] = np.where(plans, Standing.PLANNER, Standing.EX_USER)
        self.may_return_from[who] = self.women.month + 1
        if 4000 in self.deck and self.deck[4000].by == "gap":
            self.awaiting_birth[who] = plans

    def month(self, united: Ints, gave_birth: Ints, miscarried: Ints, bereaved: Ints) -> None:
        women = self.women
        self._leave(self._discontinuing(bereaved), for_a_birth=True)
        finishing = self._finishing()
        self._leave(finishing, self.spacing_a_birth[finishing])
        planned = gave_birth[self.standing[gave_birth] == Standing.PLANNER.value]
        self.standing[planned[women.gap(planned) <= 0]] = Standing.EX_USER
        self._use(miscarried)
        self.until[gave_birth], self.awaiting_birth[gave_birth] = 0, False
        self.may_return_from[gave_birth] = self.may_return_from[miscarried] = women.month + 1

        free = women.married & ~(women.pregnant | women.sterilised | self.using)
        free &= women.has_access(3500)
        not_yet = self.standing == Standing.NOT_YET.value
        who = np.flatnonzero(free & not_yet)
        self._enter(who[women.trial(3600, who)])
        if 4000 in self.deck:
            free &= ~(not_yet | self.awaiting_birth) & (self.may_return_from <= women.month)
            who = np.flatnonzero(free)
            self._enter(who[women.trial(4000, who)])

    def _enter(self, who: Ints) -> None:
        women, months = self.women, self._drawn_durations(who)
        if self.method == 2:
            preferred = np.maximum(women.spacing[who] - CONCEPTION_AND_PREGNANCY, 0)
            spaces = (women.gap(who) > 0) & (preferred <= months)
            self.spacing_a_birth[who] = spaces
            months = np.where(spaces, preferred, months)
        self.until[who] = women.month + months
        self._use(who)
        at_once = who[months == 0]
        self._leave(at_once, self.spacing_a_birth[at_once])


def planning_for(women: Women) -> Planning:
    pattern = women.chances.deck.get(3500)
    if pattern is None:
        return Planning(women)
    return Developed(women) if pattern.developed else Developing(women)
