"""Answers that hold for one open age group only."""

from screens.forms.answers import Answers


def tie(a: Answers, key: str, age: int) -> None:
    """Sets the answer aside when the group opens at another age, and brings it back with it."""
    before = a.recall(f"_{key}_edad", age)
    if before != age:
        a.put(f"_{key}_en_{before}", a.get(key))
        a.put(key, a.get(f"_{key}_en_{age}"))
        a.put(f"_{key}_edad", age)
