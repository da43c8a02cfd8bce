"""The series that one run takes, and the account of how each dimension was settled."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from datafiles.tables.series.axes import Axis, Series, listed, values_of
from datafiles.tables.series.chosen import Chosen
from datafiles.tables.words.label_words import YEAR, ZONE
from datafiles.tables.words.matching import BLANK
from routines.core.messages import Keys, Message
from routines.core.text import series as in_words
from routines.core.text import shown


class Check(NamedTuple):
    total: Series
    parts: list[Series]
    axis: Axis


@dataclass(slots=True)
class Pick:
    """What one run of a routine takes."""

    fields: dict[str, list[Series]]
    """For each column of the routine, the series that add up to it."""
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    no_sex: list[Series] = field(default_factory=list)
    account: list[str] = field(default_factory=list)
    """How each dimension was settled."""


class PickAccount:
    def __init__(self, selection: Chosen) -> None:
        self._selection = selection
        self._names = [shown(axis.name) for axis in selection.axes]

    def added_to(self, pick: Pick) -> Pick:
        every = [series for column in pick.fields.values() for series in column]
        said = []
        for position in self._telling:
            name, values = self._names[position], values_of(every, position)
            if len(values) == 1:
                value = values[0]
                said.append(f"{name} = {shown(value or BLANK)}{self._reason(position, value)}")
                if position in self._unshared:
                    self._tell_of_shared(pick, position, value)
            elif any(len(values_of(column, position)) > 1 for column in pick.fields.values()):
                said.append(f"{name} = la suma de {len(values)} valores ({listed(values)})")
            elif values:
                each = ((key, values_of(column, position)) for key, column in pick.fields.items())
                said.append(f"{name} = {in_words(f'{listed(v)} en {k}' for k, v in each if v)}")
        if said:
            pick.account.insert(0, f"Selección: {'; '.join(said)}.")
        return pick

    @cached_property
    def _telling(self) -> dict[int, list[str]]:
        """The values of each dimension, but for those that the columns' headings already tell."""
        selection = self._selection
        found = {n: values_of(selection.unchosen, n) for n in range(len(selection.axes))}
        of_sex = {n for n in selection.of_sex if values_of(selection.series, n)[1:]}
        return {
            n: values
            for n, values in found.items()
            if (selection.axes[n].in_rows or values[1:] or n in selection.chosen)
            and n not in (selection.sex, *of_sex)
        }

    @cached_property
    def _unshared(self) -> set[int]:
        """The dimensions of several values that some column does not have."""
        several = [n for n, values in self._telling.items() if values[1:]]
        return {
            n for n in several if any(series.key[n] is None for series in self._selection.series)
        }

    def _reason(self, position: int, value: str) -> str:
        if position in self._selection.chosen or position in self._selection.by:
            return ""
        if len(self._telling[position]) == 1:
            return " (su único valor)"
        return (
            " (el total, por omisión)" if self._selection.totals.is_total(position, value) else ""
        )

    def _tell_of_shared(self, pick: Pick, position: int, value: str) -> None:
        """A population that is not broken down may be that of the whole, and not of this part."""
        shared = [key for key, column in pick.fields.items() if column[0].key[position] is None]
        if not shared or self._selection.totals.is_total(position, value):
            return
        if len({id(column[0].source.block.grid) for column in pick.fields.values()}) == 1:
            return
        axis = self._selection.axes[position]
        said = Message(
            "tabla-sin-dimension",
            "La tabla de {keys} no distingue {name}; sus cifras se tomaron como las de {value}.",
            keys=Keys(shared),
            name=shown(axis.name),
            value=listed([value]),
        )
        is_part = axis.kind == ZONE or position in self._selection.by
        is_part = is_part or any(map(axis.is_total, self._telling[position]))
        (pick.notes if is_part and axis.kind != YEAR else pick.account).append(said)
