"""Where the open age group starts, and the answers that hold for one such age only."""

from dataclasses import replace

from routines.core.open_age import KEY, WithOpenAge
from screens.forms.answers import Answers
from screens.forms.declared import declared_steps
from screens.forms.steps import Step


def add_up_step(when: bool = True) -> Step:
    """The answer sheet's line for `edad_abierta`."""
    return replace(declared_steps(WithOpenAge, Answers({}))[0], when=when)


def age_in_use(a: Answers, last: int) -> int:
    """Where the open group starts once the grid, which ends at `last`, is added up."""
    age = a.get(KEY)
    return age if isinstance(age, int) and 0 < age < last else last


def tie(a: Answers, key: str, age: int) -> None:
    """Sets the answer aside when the group opens at another age, and brings it back with it."""
    before = a.recall(f"_{key}_edad", age)
    if before != age:
        a.put(f"_{key}_en_{before}", a.get(key))
        a.put(key, a.get(f"_{key}_en_{age}"))
        a.put(f"_{key}_edad", age)
