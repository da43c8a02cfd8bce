"""Which of a table's dimensions are its areas, their parents and its years."""

from collections.abc import Sequence
from typing import NamedTuple

from datafiles.tables.series.axes import listed, values_of
from datafiles.tables.series.selection import Selection
from datafiles.tables.words.label_words import AREA, BLOCK, SHEET, YEAR, ZONE
from routines.core.options import plain_key
from routines.core.problems import InputError, refusal
from routines.core.text import shown

_VERSIONS = ("escenario", "variante", "hipotesis", "variant", "scenario")


class AreaAxes(NamedTuple):
    """Positions among the dimensions."""

    year: int | None
    area: int | None
    parent: int | None
    others: Sequence[int] = ()
    """Those that are constant within each area."""


def dimension_called(selection: Selection, name: str) -> int | None:
    """A data file's keys have lost their accents, and say anio for año."""
    for position, axis in enumerate(selection.axes):
        if name and plain_key(axis.name) == plain_key(name) != plain_key(AREA):
            return position
    try:
        return selection.position(name) if name else None
    except InputError:
        return None


def area_axes(selection: Selection, area: str, parent: str, *, is_added_up: bool) -> AreaAxes:
    """`area` and `parent` are names that the table may lack."""
    axes, every = selection.axes, selection.series
    sizes = [len(values_of(every, n)) for n in range(len(axes))]
    years = [n for n, axis in enumerate(axes) if axis.kind == YEAR]
    year = max(years, key=sizes.__getitem__, default=None)
    above = dimension_called(selection, parent)
    settled = {*years, *selection.of_sex, *selection.summed, above}
    left = [n for n, axis in enumerate(axes) if n not in settled and axis.kind != BLOCK]
    varying = [n for n in left if sizes[n] > 1]
    for n in varying:
        if plain_key(axes[n].name) in _VERSIONS and is_added_up:
            text = "trae varios valores de {name} ({values}); elija uno con {key:donde}."
            values = listed(values_of(every, n))
            raise refusal("dimension-abierta", text, name=shown(axes[n].name), values=values)
    found = dimension_called(selection, area)
    if found is None or (is_added_up and found not in varying):
        found = _unnamed(selection, left, varying, sizes, is_added_up)
    if found is None:
        return AreaAxes(year, above, above)
    return AreaAxes(year, found, above, _constant(selection, found, [year, above], varying))


def _constant(
    selection: Selection, area: int, beside: Sequence[int | None], varying: list[int]
) -> list[int]:
    """The dimensions that have one value in each area."""
    if varying == [area]:
        return []
    axes, every = selection.axes, selection.series
    # Subtotals repeat one label, such as Total, under each region.
    parts = [s for s in every if not any(axes[n].is_total(s.key[n]) for n in {area, *varying})]
    constant = selection.companions(parts, [area, *(n for n in beside if n is not None)])
    return [n for n in varying if n in constant and not _has_total_for_each(selection, n, area)]


def _has_total_for_each(selection: Selection, position: int, area: int) -> bool:
    is_total, is_whole = selection.axes[position].is_total, selection.axes[area].is_total
    return any(is_total(s.key[position]) and not is_whole(s.key[area]) for s in selection.series)


def _unnamed(
    selection: Selection, left: list[int], varying: list[int], sizes: list[int], is_added_up: bool
) -> int | None:
    axes = selection.axes
    if not varying:
        lone = [n for n in left if axes[n].in_rows and axes[n].kind not in (ZONE, SHEET)]
        lone = [n for n in lone if not axes[n].is_total(selection.series[0].key[n])]
        return lone[-1] if lone else None
    if len(varying) == 1 or is_added_up:
        return max(varying, key=sizes.__getitem__)
    if headed := [n for n in varying if axes[n].name == "area"]:
        return headed[0]
    raise refusal(
        "varias-dimensiones",
        "las áreas podrían ser {names}; diga cuál con {key:area}, o elija un valor de las otras "
        "con {key:donde}.",
        names=listed([axes[n].name for n in varying]),
    )
