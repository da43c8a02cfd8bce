"""Follows a block of women month by month, from 15 to 50."""

import numpy as np

from routines.projections.repsim.cards import MONTHS
from routines.projections.repsim.chances import MONTHS_AT_15, NEVER, Ints, Risk
from routines.projections.repsim.planning import planning_for
from routines.projections.repsim.tallies import Observer
from routines.projections.repsim.women import Event, Marital, Women

MOST_UNIONS = 10
VIABLE_AFTER = 7
"""Months of pregnancy past which a dying woman's child is born alive."""


class Simulation:
    def __init__(self, women: Women, marriage_cohort: bool, marriage_age: int | None) -> None:
        self.women, self.chances, self.random = women, women.chances, women.random
        self.planning = planning_for(women)
        self.observer = Observer(women, self.planning)
        marriage, count = self.chances.marriage, women.count
        if not marriage_cohort:
            women.next_change[:] = marriage.first_month(self.random, count)
            women.death[:] = self.chances.death.first_month(self.random, count)
            return
        if marriage_age:
            women.start[:] = 12 * marriage_age - MONTHS_AT_15
        else:
            women.start[:] = np.minimum(
                marriage.first_month_if_ever(self.random, count), MONTHS - 1
            )
        women.next_change[:] = women.start
        women.death[:] = self.chances.death.first_month(self.random, count, women.start + 1)

    def run(self) -> None:
        women = self.women
        for month in range(MONTHS):
            women.month = month
            bereaved = self._children_die()
            self._women_die()
            united = self._marital_changes()
            gave_birth, miscarried = self._end_pregnancies(np.flatnonzero(women.delivery == month))
            if women.logged:
                becoming = (women.sterile_from == month) & (women.death > month)
                women.note(Event.NATURAL_STERILITY, np.flatnonzero(becoming))
            self._sterilise()
            self.planning.month(united, gave_birth, miscarried, bereaved)
            self._conceive()
            self.observer.month_ends()
        women.month = MONTHS
        women.note(Event.REACHES_50, np.flatnonzero(women.death == NEVER))

    def _children_die(self) -> Ints:
        women = self.women
        mothers = women.mourning_mothers.compress(women.mourning_months == women.month)
        bereaved, deaths = np.unique(mothers.astype(np.intp), return_counts=True)
        who = bereaved
        while len(who):
            women.living[who] -= 1
            women.note(Event.CHILD_DEATH, who)
            who, deaths = who[deaths > 1], deaths[deaths > 1] - 1
        return bereaved

    def _women_die(self) -> None:
        women = self.women
        who = np.flatnonzero(women.death == women.month)
        if not len(who):
            return
        if len(pregnant := who[women.pregnant[who]]):
            viable = women.month - women.conceived[pregnant] > VIABLE_AFTER
            women.outcome[pregnant] = np.where(viable, Event.BIRTH.value, Event.FOETAL_LOSS.value)
            self._end_pregnancies(pregnant)
        self.planning.cancel(who)
        women.married[who], women.next_change[who] = False, NEVER
        women.note(Event.DEATH, who)

    def _by_order(self, risks: list[Risk], who: Ints) -> Ints:
        """The month of the next event, by the card's column for her number of unions."""
        if len(risks) == 1 or not len(who):
            return risks[0].first_month(self.random, len(who), self.women.month + 1)
        orders = np.minimum(self.women.unions[who], len(risks)) - 1
        months = np.empty(len(who), dtype=np.intp)
        for order, risk in enumerate(risks):
            if len(of_order := np.flatnonzero(orders == order)):
                months[of_order] = risk.first_month(
                    self.random, len(of_order), self.women.month + 1
                )
        return months

    def _marital_changes(self) -> Ints:
        who = np.flatnonzero(self.women.next_change == self.women.month)
        married = self.women.married[who]
        self._dissolve(who[married])
        self._unite(who[~married])
        return who[~married]

    def _unite(self, who: Ints) -> None:
        women, month = self.women, self.women.month
        first = who[women.unions[who] == 0]
        women.first_union[first] = women.interval_from[first] = month
        women.unions[who] += 1
        women.married[who], women.marital[who] = True, Marital.MARRIED
        older_by = MONTHS_AT_15 + int(self.chances.age_gap[month])
        his_age = self.chances.husband_death.first_month(
            self.random, len(who), older_by + month + 1
        )
        widowhood, divorce = his_age - older_by, self._by_order(self.chances.divorce, who)
        women.will_be_widowed[who] = widowhood <= divorce
        women.next_change[who] = np.minimum(widowhood, divorce)
        women.note(Event.UNION, who)

    def _dissolve(self, who: Ints) -> None:
        women = self.women
        widowed = women.will_be_widowed[who]
        self.planning.cancel(who)
        women.married[who] = False
        women.marital[who] = np.where(widowed, Marital.WIDOWED.value, Marital.DIVORCED.value)
        widows, divorced = who[widowed], who[~widowed]
        women.next_change[widows] = self._by_order([self.chances.widow_remarriage], widows)
        women.next_change[divorced] = self._by_order(self.chances.remarriage, divorced)
        women.next_change[who[women.unions[who] == MOST_UNIONS]] = NEVER
        women.note(Event.WIDOWHOOD, widows)
        women.note(Event.DIVORCE, divorced)

    def _end_pregnancies(self, who: Ints) -> tuple[Ints, Ints]:
        """Those who gave birth, and those who lost or ended the pregnancy."""
        women, month, durations = self.women, self.women.month, self.chances.durations
        women.pregnant[who], women.delivery[who] = False, NEVER
        outcomes = women.outcome.take(who)
        alive = outcomes == Event.BIRTH.value
        mothers, others = who.compress(alive), who.compress(~alive)
        self.observer.pregnancies_end(mothers, others)
        women.susceptible_from[others] = month + durations[2400].draw(self.random, len(others))

        lives = self.chances.child_life.draw(self.random, len(mothers))
        post_partum = np.minimum(durations[2500].draw(self.random, len(mothers)), lives + 1)
        women.susceptible_from[mothers] = month + post_partum
        mourned = np.flatnonzero(month + lives < np.minimum(women.death.take(mothers) + 1, MONTHS))
        women.will_mourn(month + lives[mourned], mothers[mourned])
        women.parity[mothers] += 1
        women.living[mothers] += 1
        women.interval_from[mothers] = month
        women.note(outcomes, who)
        return mothers, others

    def _sterilise(self) -> None:
        """Any living woman, in a union or not; a pregnancy goes on."""
        women = self.women
        if 900 not in self.chances.deck:
            return
        exposed = (women.death > women.month) & ~women.sterilised & women.has_access(900)
        who = np.flatnonzero(exposed)
        who = who[women.trial(900, who)]
        self.planning.cancel(who)
        women.sterilised[who] = True
        women.note(Event.STERILISATION, who)

    def _conceive(self) -> None:
        women, chances, month = self.women, self.chances, self.women.month
        exposed = women.married & ~(women.pregnant | women.sterilised)
        exposed &= (women.susceptible_from <= month) & (women.sterile_from > month)
        who = np.flatnonzero(exposed)
        chance = chances.fecundability[month].take(women.group.take(who))
        if chances.decline is not None:
            chance *= chances.decline.take(women.sterile_from.take(who) - month, mode="clip")
        if 3800 in chances.steps:
            users, effectiveness = np.flatnonzero(self.planning.using[who]), chances.steps[3800]
            chance[users] *= 1 - effectiveness.at(women.measure(effectiveness.by, who[users]))
        self._begin_pregnancies(who.compress(self.random.random(len(who)) < chance))

    def _begin_pregnancies(self, who: Ints) -> None:
        women, durations, month = self.women, self.chances.durations, self.women.month
        women.note(Event.CONCEPTION, who)
        self.planning.stop(who)
        lengths = np.full(len(who), NEVER, dtype=np.int16)
        outcomes = np.full(len(who), Event.BIRTH.value, dtype=np.int16)
        lost = np.flatnonzero(self.random.random(len(who)) < self.chances.foetal_loss[month])
        lengths[lost] = durations[2000].draw(self.random, len(lost))
        outcomes[lost] = Event.FOETAL_LOSS.value
        if 2300 in self.chances.deck:
            induced = np.flatnonzero(women.trial(2300, who) & women.has_access(2300, who))
            induced_lengths = durations[2100].draw(self.random, len(induced))
            sooner = induced_lengths < lengths[induced]
            lengths[induced[sooner]], outcomes[induced[sooner]] = (
                induced_lengths[sooner],
                Event.ABORTION,
            )
        carried = np.flatnonzero(lengths == NEVER)
        lengths[carried] = durations[1900].draw(self.random, len(carried))
        women.pregnant[who], women.conceived[who] = True, month
        women.delivery[who], women.outcome[who] = month + lengths, outcomes
