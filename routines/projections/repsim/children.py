"""The children's life table: card 2600, and what stands in for the rows that it lacks."""

from routines.projections.repsim.cards import ChildMortality, Deck, abridged_age

_ROWS = 8
"""Ages 0, 1, 5, ..., 30: no child is 35 before its mother is 50."""


def _both_sexes(deck: Deck, group: int) -> float:
    return (deck[400].probabilidad[group] + deck[500].probabilidad[group]) / 2


def under_five_mortality(deck: Deck) -> float:
    return _both_sexes(deck, 0)


def child_table(deck: Deck, base: Deck) -> ChildMortality:
    """4q1 is the base's, so that the infants whom a variant saves do not die at 1-4 instead."""
    known = list(base[2600].probabilidad)
    if len(known) == 1:
        infant = known[0]
        later_deaths = max(under_five_mortality(base) - infant, 0)
        known.append(later_deaths / (1 - infant) if infant < 1 else 0)
    given = deck[2600].probabilidad
    known[: len(given)] = given
    known += [_both_sexes(deck, row - 1) for row in range(len(known), _ROWS)]
    return ChildMortality(edad=[*map(abridged_age, range(_ROWS))], probabilidad=known[:_ROWS])
