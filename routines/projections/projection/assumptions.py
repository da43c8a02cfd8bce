"""Turns a scenario's paths into the rates of each five-year period."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routines.core.language import N_
from routines.core.messages import Message, code_of
from routines.core.problems import InputError, KeyPath, problem
from routines.core.text import fold, period_label, shown
from routines.models import group_model, group_schedules, mortality_shift, stable
from routines.models.coefficients import Floats
from routines.models.group_model import (
    E0_KEYS,
    FERTILITY_KEYS,
    INFANT_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    Method,
)
from routines.models.group_schedules import UnreachableError, nine_rates, part, refitted
from routines.models.life_tables import RADIX, LifeTable
from routines.models.old_age_check import Highest
from routines.projections.projection.groups import MIGRATION_KEYS, Group, Path
from routines.projections.projection.inputs import Case, Input

_NO_STABLE_POPULATION = Message(
    "sin-poblacion-estable",
    "con estas tasas no hay población estable que dé las edades iniciales; indique "
    "{key:hombres_por_edad} y {key:mujeres_por_edad}.",
)


class Assumptions(NamedTuple):
    """Axes: period, then group (or move), sex (men first) and age, where each applies."""

    start: Floats
    ratios: Floats
    """Age 0 is from births to 0-4; the last is from the two oldest groups to the open one."""
    rates: Floats
    """Of fertility, at 10-14 to 45-49; under `metodo = "actual"`, to 50-54."""
    origins: list[int]
    destinations: list[int]
    moving: Floats
    migrants: list[list[list[Floats]]]
    """By group, sex and period, as given: a row may close before the population does."""
    unplaced_migrants: Floats
    """Net totals, to spread over the group's own people."""
    extrapolated: list[str]
    beyond_natural: list[str]
    highest: list[Highest]
    life_tables: list[LifeTable | None]
    """Each group's, by period and sex, under `metodo = "actual"`; None where ratios were given."""


def years_lived_from(ratios: Floats) -> Floats:
    """The L(x) that a set of survival ratios implies."""
    closed = 5 * RADIX * ratios[..., :-1].cumprod(axis=-1)
    last = ratios[..., -1:]
    return np.concatenate([closed, closed[..., -1:] * last / (1 - last)], axis=-1)


class _Builder:
    def __init__(self, data: Input, case: Case) -> None:
        self.data, self.case = data, case
        self.years = np.array(data.years, dtype=float)
        self.middles = self.years[:-1] + 2.5
        self.periods = len(self.middles)
        self.extrapolated: list[str] = []
        self.beyond_natural: list[str] = []
        self.highest: list[Highest] = []
        self.life_tables: list[LifeTable | None] = [None] * len(case.groups)
        self.ages = data.ages
        self.dates = self.middles
        """When the parameters are read."""

    def refuse(self, where: KeyPath, year: float, message: str) -> InputError:
        period = min(max(int(np.searchsorted(self.years, year)) - 1, 0), self.periods - 1)
        return period_error(self.data, self.case, where, period, message)

    def extremes(self, path: Path, indicators: Mapping[str, Path]) -> tuple[Floats, Floats]:
        """Dates and values, among them every one at which the path can turn."""
        inside = [y for y in path.turning_points(indicators) if self.years[0] < y < self.years[-1]]
        dates = np.sort(np.concatenate([self.years, self.middles, inside]))
        return dates, path.at(dates, indicators)

    def parameter(self, position: int, key: str, method: Method) -> Floats:
        group = self.case.groups[position]
        path, indicators = getattr(group, key), self.case.indicators_of(group)
        dates, values = self.extremes(path, indicators)
        # Beside an e0, the infant mortality need not be one that the model family has.
        kind = INFANT_KEYS[0] if key in group.infant_keys else key
        if method.complaint(kind, values.min()) or method.complaint(kind, values.max()):
            for date, value in zip(dates, values.tolist(), strict=True):
                if complaint := method.complaint(kind, round(value, 12)):
                    raise self.refuse(self.case.place(position, key), date, complaint)
        return np.asarray(path.at(self.dates, indicators))

    def by_period(self, rows: list[list[float]]) -> Floats:
        return np.array(rows * self.periods if len(rows) == 1 else rows[: self.periods])

    def fertility(self, position: int) -> Floats:
        group = self.case.groups[position]
        if group.tasas_fecundidad:
            return self.by_period([[0.0] * (8 - len(row)) + row for row in group.tasas_fecundidad])
        method = self.data.method_of(group)
        given = {key: self.parameter(position, key, method) for key in group.given(*FERTILITY_KEYS)}
        schedule, level = method.fertility(given)
        for period in np.flatnonzero(np.isnan(level)):
            message = group_model.no_marriages(float(given["tgf"][period]))
            raise self.refuse(self.case.place(position, "tgf"), self.middles[period], message)
        if level.max() > group_model.HIGHEST_CREDIBLE_LEVEL:
            self.beyond_natural.append(group.nombre)
        return schedule.five_year_rates

    def mortality(self) -> Floats:
        """Groups that share a method and a kind of parameter are solved together."""
        groups = self.case.groups
        ratios = np.empty((self.periods, len(groups), 2, 17))
        batches: dict[tuple[Method, str], list[int]] = {}
        for position, group in enumerate(groups):
            if group.relaciones_hombres and group.relaciones_mujeres:
                ratios[:, position, 0] = self.by_period(group.relaciones_hombres)
                ratios[:, position, 1] = self.by_period(group.relaciones_mujeres)
            else:
                kind = self.data.method_of(group), group.given(*MORTALITY_KEYS)[0]
                batches.setdefault(kind, []).append(position)
        for (method, key), positions in batches.items():
            values = np.array([self.parameter(position, key, method) for position in positions]).T
            male, female, flags = method.mortality(key, values)
            ratios[:, positions] = np.stack([male.survival_ratios, female.survival_ratios], axis=2)
            for n, period in enumerate(female.e0.argmax(axis=0).tolist()):
                name = groups[positions[n]].nombre
                self.highest.append((name, method.family, part(female, period, n)))
            beyond = np.array(positions)[flags.any(axis=0)].tolist()
            self.extrapolated += [groups[position].nombre for position in beyond]
        return ratios

    def start(self, position: int, ratios: Floats, rates: Floats) -> Floats:
        """Given by age, or else spread as MORFE2 would with the parameters of the first date."""
        group = self.case.groups[position]
        if group.hombres_por_edad and group.mujeres_por_edad:
            return _given_ages(group)
        method, indicators = self.data.method_of(group), self.case.indicators_of(group)
        first = {k: v.at(self.years[:1], indicators) for k, v in group if isinstance(v, Path)}
        if group.tasas_fecundidad is None:
            rates = method.fertility(first)[0].five_year_rates[0]
        if keys := group.given(*MORTALITY_KEYS):
            tables = list(method.mortality(keys[0], first[keys[0]][0])[:2])
        else:
            tables = list(map(_table_from, ratios))
        lived = tables[1].five_year_lived
        daughters = stable.net_maternity(rates, lived, self.data.masculinidad_nacer)
        growth = np.zeros(()) if method.original else stable.intrinsic_rate(daughters)
        structure = np.array([stable.stable_structure(table, growth) for table in tables])
        if not np.isfinite(structure).all():
            raise self.refuse(("grupos", position), self.years[0], _NO_STABLE_POPULATION)
        return _five_year(structure, 1 in tables[0].ages) * group.totals()[:, None]

    def schedules(self) -> tuple[Floats, Floats, Floats]:
        """The starting population, the survival ratios and the fertility rates."""
        positions = range(len(self.case.groups))
        rates = np.stack([self.fertility(position) for position in positions], axis=1)
        ratios = self.mortality()
        return (
            np.array([self.start(n, ratios[0, n], rates[0, n]) for n in positions]),
            ratios,
            rates,
        )

    def moves(self) -> tuple[list[int], list[int], Floats]:
        case = self.case
        positions = {fold(group.nombre): n for n, group in enumerate(case.groups)}
        origins = [positions[move.route[0]] for _, move in case.moves]
        moving = np.empty((self.periods, len(case.moves), len(self.ages)))
        for number, ((where, move), origin) in enumerate(zip(case.moves, origins, strict=True)):
            indicators = case.indicators_of(case.groups[origin])
            dates, values = self.extremes(move.tasa, indicators)
            for row in np.flatnonzero((values < 0) | (values > 1)):
                message = Message(
                    "tasa-de-paso-no-valida",
                    "la tasa de {origin} a {destination} vale {rate}; use una proporción entre 0 "
                    "y 1.",
                    origin=shown(move.origen),
                    destination=shown(move.destino),
                    rate=shown(float(values[row])),
                )
                raise self.refuse((*where, "tasa"), dates[row], message)
            factors = move.por_edad or [1.0]
            factors = (factors + factors[-1:] * len(self.ages))[: len(self.ages)]
            moving[:, number] = np.outer(move.tasa.at(self.middles, indicators), factors)
        return origins, [positions[move.route[1]] for _, move in case.moves], moving

    def migrants(self, group: Group) -> list[list[Floats]]:
        by_sex = [list(map(np.array, getattr(group, key) or ())) for key in MIGRATION_KEYS]
        return [rows * self.periods if len(rows) == 1 else rows for rows in by_sex]

    def unplaced_migrants(self, group: Group) -> Floats:
        path = group.migracion_neta or Path(constante=0)
        return path.at(self.middles, self.case.indicators_of(group))


class _PresentBuilder(_Builder):
    """Row 0 of every parameter is the first date's, for a stable start; the periods follow."""

    def __init__(self, data: Input, case: Case) -> None:
        super().__init__(data, case)
        self.dates = data.dates

    def by_date(self, rows: list[list[float]]) -> Floats:
        return self.by_period(rows)[[0, *range(self.periods)]]

    def given_ratios(self, rows: list[list[float]]) -> Floats:
        count = len(self.ages)
        return self.by_date([row if len(row) == count else _closed_at_80(row) for row in rows])

    def of_group(self, position: int) -> tuple[Floats, Floats, Floats]:
        group = self.case.groups[position]
        method = self.data.method_of(group)
        keys = group.given(*FERTILITY_KEYS, MEAN_AGE_KEY, *MORTALITY_KEYS, *E0_KEYS, *INFANT_KEYS)
        given = {key: self.parameter(position, key, method) for key in keys}
        rows = group.tasas_fecundidad
        pattern = self.by_date(list(map(nine_rates, rows))) if rows else None
        rates, level, _ = group_schedules.fertility(method, given, pattern)
        if level > group_model.HIGHEST_CREDIBLE_LEVEL:
            self.beyond_natural.append(group.nombre)
        if group.relaciones_hombres and group.relaciones_mujeres:
            by_sex = group.relaciones_hombres, group.relaciones_mujeres
            ratios = np.stack(list(map(self.given_ratios, by_sex)), axis=1)
            first = _table_from(ratios[0])
        else:
            tables = group_schedules.life_tables(group, method.family, given, len(self.dates))
            tables = mortality_shift.opened_at(tables, self.ages[-1])
            self.life_tables[position] = part(tables, slice(1, None))
            ratios, first = tables.survival_ratios, part(tables, 0)
        if group.hombres_por_edad:
            start = _given_ages(group)
            lived = years_lived_from(ratios[1])
            start = refitted(start, np.nan_to_num(lived, posinf=1e15))
        else:
            lived, boys = first.five_year_lived[1], self.data.masculinidad_nacer
            growth = group_schedules.reproduction(rates[0], lived, boys)[1]
            shares = group_schedules.stable_shares(first, growth)
            if not np.isfinite(shares).all():
                raise self.refuse(("grupos", position), self.years[0], _NO_STABLE_POPULATION)
            start = _five_year(shares, 1 in first.ages) * group.totals()[:, None]
        return start, ratios[1:], rates[1:]

    def schedules(self) -> tuple[Floats, Floats, Floats]:
        found = []
        for position in range(len(self.case.groups)):
            try:
                found.append(self.of_group(position))
            except UnreachableError as error:
                where = self.case.place(position, error.key)
                raise self.refuse(where, self.dates[error.row], error.message) from None
        starts, ratios, rates = zip(*found, strict=True)
        return np.array(starts), np.stack(ratios, axis=1), np.stack(rates, axis=1)


def _five_year(by_sex: Floats, split: bool) -> Floats:
    return np.add.reduceat(by_sex, [0, *range(2, by_sex.shape[1])], axis=1) if split else by_sex


def _given_ages(group: Group) -> Floats:
    counts = np.array([group.hombres_por_edad, group.mujeres_por_edad])
    return _five_year(counts, group.splits_infants)


def _closed_at_80(ratios: list[float]) -> list[float]:
    from_80 = years_lived_from(np.array([1.0, *ratios[16:]]))
    return [*ratios[:16], 1 - float(from_80[0] / from_80.sum())]


def _table_from(ratios: Floats) -> LifeTable:
    """Enough of a life table for a stable structure; the last l(x) is taken from the last ratio."""
    lived = years_lived_from(ratios)
    survivors = lived / 5
    survivors[..., -1] = -lived[..., -1] * np.log(ratios[..., -1]) / 5
    return LifeTable(group_model.PRESENT_AGES[: ratios.shape[-1]], 1 - ratios, survivors, lived)


def period_error(data: Input, case: Case, where: KeyPath, period: int, message: str) -> InputError:
    """The fault, after the period and the scenario in which it arises."""
    template = (
        N_("en {period} del escenario {scenario}, {fault}")
        if data.escenarios
        else N_("en {period}, {fault}")
    )
    values = {"period": period_label(data.years[period]), "scenario": shown(case.name)}
    return InputError(problem(where, code_of(message), template, fault=message, **values))


def assumptions_of(data: Input, case: Case) -> Assumptions:
    builder = (_PresentBuilder if data.is_present else _Builder)(data, case)
    return Assumptions(
        *builder.schedules(),
        *builder.moves(),
        [builder.migrants(group) for group in case.groups],
        np.stack([builder.unplaced_migrants(group) for group in case.groups], axis=1),
        builder.extrapolated,
        builder.beyond_natural,
        builder.highest,
        builder.life_tables,
    )
