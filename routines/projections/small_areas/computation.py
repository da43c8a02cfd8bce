"""From the named tables to the method's arrays, with what is refused on the way."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from routines.core.area_tables import SEXES, Census
from routines.core.language import _
from routines.core.problems import InputError, problem
from routines.core.remedies import set_key
from routines.core.text import fold, shown
from routines.models.ageing import closed_at
from routines.models.boundary_changes import Matching, first_ten, match_areas
from routines.models.census_pair import LOWEST_OPEN_AGE
from routines.projections.small_areas.balancing import Floats, Nesting
from routines.projections.small_areas.inputs import Input
from routines.projections.small_areas.method import Options, Projected, project
from routines.projections.small_areas.trends import Censuses


class Result(NamedTuple):
    areas: Sequence[str]
    parents: Sequence[str]
    """Each once. Without `superior`, the only one is ""."""
    years: Sequence[int]
    matching: Matching
    censuses: Censuses
    control_parts: int
    """How many areas of the control were added up into the only parent."""
    projected: Projected


def _refusal(key: str, code: str, template: str, **values: object) -> InputError:
    return InputError(problem((key,), code, template, **values))


def _open_age(data: Input, tables: dict[str, Census]) -> int:
    """0 for totals alone."""
    if not tables["censo_1"].has_ages and not tables["censo_2"].has_ages:
        if data.totales == "cohortes":
            text = "los censos no traen edades, y sin ellas no hay cohortes."
            raise InputError(
                problem(("totales",), "faltan-edades", text, set_key("totales", "logistica"))
            )
        return 0
    for key, table in tables.items():
        if not table.has_ages or tuple(table.sexes) != SEXES:
            raise _refusal(
                key,
                "faltan-edades",
                "la tabla no trae hombres y mujeres por edad; agréguelos, o dé solo los totales "
                "de los dos censos.",
            )
        if table.open_age < LOWEST_OPEN_AGE:
            text = "el grupo abierto empieza en {age}; use {lowest} o más."
            raise _refusal(
                key, "grupo-abierto-bajo", text, age=table.open_age, lowest=LOWEST_OPEN_AGE
            )
    return min(table.open_age for table in tables.values())


def _counts(table: Census, open_age: int) -> Floats:
    return closed_at(table.counts, open_age) if open_age else table.totals[:, None, None]


def _control_years(data: Input) -> dict[int, Census]:
    start, control = int(data.anio_2), data.population("control")
    if years := {year: control.by_year[year] for year in control.years if year >= start}:
        return years
    text = "la tabla no trae ningún año desde {year}; agregue los años que quiere proyectar."
    raise _refusal("control", "sin-anios", text, year=start)


def _control_of(parents: Sequence[str], year: int, table: Census, open_age: int) -> Floats:
    counts = _counts(table, open_age)
    if list(parents) == [""] or (len(parents) == 1 and list(table.areas) == [""]):
        return counts.sum(axis=0, keepdims=True)
    rows = {fold(area): row for row, area in enumerate(table.areas)}
    if missing := [parent for parent in parents if fold(parent) not in rows]:
        raise _refusal(
            "control",
            "superior-sin-control",
            "en {year} falta la población de {missing}; agréguela o revise {key:superior}. "
            "La tabla trae {found}.",
            year=year,
            missing=first_ten(missing),
            found=first_ten([shown(area) for area in table.areas]),
        )
    return counts[[rows[fold(parent)] for parent in parents]]


def _parent_labels(table: Census) -> Sequence[str]:
    return table.parents or [""] * len(table.areas)


def _on_second_areas(
    first: Census, second: Census, matching: Matching, open_age: int, interval: int
) -> tuple[Censuses, list[str]]:
    """With the parents' labels."""
    parents = list(dict.fromkeys(_parent_labels(second)))
    number = {parent: n for n, parent in enumerate(parents)}
    nest = Nesting(np.array([number[p] for p in _parent_labels(second)]), len(parents))
    members = [found.second for found in matching.sets] + [[area] for area in matching.new]
    set_of = np.empty(len(second.areas), dtype=np.intp)
    set_of[np.concatenate(members)] = np.repeat(np.arange(len(members)), list(map(len, members)))
    sets = Nesting(set_of, len(members))

    before = _counts(first, open_age)
    by_set = np.zeros((len(members), *before.shape[1:]))
    by_set[: len(matching.sets)] = matching.first_by_set(before)
    shared = by_set[set_of] * sets.total_shares(second.totals)[:, None, None]
    by_parent, former = nest.sums(shared), _parent_labels(first)
    for area in matching.vanished:
        if former[area] in number:
            by_parent[number[former[area]]] += before[area]
    is_new = set_of >= len(matching.sets)
    after = _counts(second, open_age)
    return Censuses(shared, after, by_parent, nest, sets, is_new, interval), parents


def _check_peopled(censuses: Censuses, control: Floats, parents: Sequence[str]) -> None:
    nest = censuses.nest
    several = np.bincount(nest.parent) > 1
    to_share = several & control.any(axis=(1, 2, 3))
    empty = {
        "censo_1": ~censuses.parents_first.any(axis=(1, 2)),
        "censo_2": ~nest.sums(censuses.second).any(axis=(1, 2)) & to_share,
    }
    for key, flags in empty.items():
        if flags.any():
            raise _refusal(
                key,
                "superior-sin-poblacion",
                "no hay nadie en {parents}; revise la tabla y, si sus áreas cambiaron de código, "
                "enlácelas en {key:cambios}.",
                parents=first_ten(
                    [parent_name(parents[n]) for n in np.flatnonzero(flags).tolist()]
                ),
            )


def parent_name(label: str) -> str:
    return label or _("el conjunto de las áreas")


def compute(data: Input) -> Result:
    first, second = data.censuses(data.anio_1, data.anio_2)
    dated = _control_years(data)
    any_year = next(iter(dated.values()))
    open_age = _open_age(data, {"censo_2": second, "censo_1": first, "control": any_year})
    matching = match_areas(first.areas, second.areas, first.totals, second.totals, data.changes())
    censuses, parents = _on_second_areas(first, second, matching, open_age, data.interval)
    control = np.stack([_control_of(parents, *year, open_age) for year in dated.items()], axis=1)
    _check_peopled(censuses, control, parents)
    options = Options(data.totales, data.contraccion, data.tendencia, data.redondear)
    horizons = np.array(list(dated), dtype=float) - int(data.anio_2)
    projected = project(censuses, control, horizons, options)
    parts = len(any_year.areas) if parents == [""] else 1
    return Result(second.areas, parents, list(dated), matching, censuses, parts, projected)
