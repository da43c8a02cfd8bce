"""The results being compared, and how text names them."""

from collections.abc import Iterable
from typing import NamedTuple

from datafiles.running import Outcome
from routines.core.language import N_
from routines.core.text import series

IN_THAT_RUN = N_("esa cifra en el resultado que lleva esa letra.")
_MOST_NAMED = 8


class Run(NamedTuple):
    letter: str
    """Heads its columns, where a name would not fit."""
    name: str
    outcome: Outcome


def letters(runs: Iterable[Run]) -> str:
    return series(run.letter for run in runs)


def some(names: Iterable[str]) -> str:
    """The first few, and how many more there are."""
    words = list(dict.fromkeys(names))
    if len(words) > _MOST_NAMED:
        words[_MOST_NAMED - 1 :] = [f"{len(words) - _MOST_NAMED + 1} más"]
    return series(words)


def clipped(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 3] + "..."
