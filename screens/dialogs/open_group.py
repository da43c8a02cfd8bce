"""Where the open age group starts, and the answers that hold for one such age only."""

from routines.core.open_age import KEY
from screens.forms.answers import Answers
from screens.forms.steps import Ask, Step
from screens.widgets.values import WHOLE


def add_up_step(when: bool = True) -> Step:
    """The answer sheet's line for `edad_abierta`."""
    return Ask(
        KEY,
        "Edad desde la que se suman los grupos (en blanco, no se suman)",
        "Con 85, los grupos de 85 años en adelante se calculan como uno solo, «85 y más». Sirve "
        "cuando los últimos están vacíos o tienen pocos casos; no corrige las edades exageradas "
        "que cruzan esa edad. Sus datos se conservan como los escribió.",
        WHOLE,
        optional=True,
        when=when,
        extra=True,
        label="Sumar desde",
    )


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
