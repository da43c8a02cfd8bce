"""Turns a scenario's paths into the rates of each five-year period."""

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from routines.core.problems import InputError, KeyPath, Problem
from routines.core.text import fold, period_label, shown
from routines.models import group_model, stable
from routines.models.coefficients import Floats
from routines.models.group_model import FERTILITY_KEYS, MORTALITY_KEYS, Method
from routines.models.life_tables import ABRIDGED_AGES, RADIX, LifeTable
from routines.projections.projection.inputs import MIGRATION_KEYS, Case, Group, Input, Path


class Assumptions(NamedTuple):
    """Axes: period, then group (or move), sex (men first) and age, where each applies."""

    start: Floats
    ratios: Floats
    """Age 0 is from births to 0-4; the last is from 75 and over to 80 and over."""
    rates: Floats
    """Of fertility, at 10-14 to 45-49."""
    origins: list[int]
    destinations: list[int]
    moving: Floats
    migrants: Floats
    unplaced_migrants: Floats
    """Net totals, to spread in proportion to the group's own people."""
    extrapolated: list[str]
    beyond_natural: list[str]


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
        if method.complaint(key, values.min()) or method.complaint(key, values.max()):
            for date, value in zip(dates, values.tolist(), strict=True):
                if complaint := method.complaint(key, round(value, 12)):
                    raise self.refuse(self.case.place(position, key), date, complaint)
        return np.asarray(path.at(self.middles, indicators))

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
            message = f"{shown(float(given['tgf'][period]))} {group_model.NO_MARRIAGES}"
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
            beyond = np.array(positions)[flags.any(axis=0)].tolist()
            self.extrapolated += [groups[position].nombre for position in beyond]
        return ratios

    def start(self, position: int, ratios: Floats, rates: Floats) -> Floats:
        """Given by age, or else spread as MORFE2 would with the parameters of the first date."""
        group = self.case.groups[position]
        if group.hombres_por_edad and group.mujeres_por_edad:
            return _five_year(np.array([group.hombres_por_edad, group.mujeres_por_edad]))
        method, indicators = self.data.method_of(group), self.case.indicators_of(group)
        first = {k: v.at(self.years[:1], indicators) for k, v in group if isinstance(v, Path)}
        if group.tasas_fecundidad is None:
            rates = method.fertility(first)[0].five_year_rates[0]
        if keys := group.given(*MORTALITY_KEYS):
            tables = list(method.mortality(keys[0], first[keys[0]][0])[:2])
        else:
            tables = [_table_from(own) for own in ratios]
        lived = tables[1].five_year_lived
        daughters = stable.net_maternity(rates, lived, self.data.masculinidad_nacer)
        growth = np.zeros(()) if method.original else stable.intrinsic_rate(daughters)
        structure = np.array([stable.stable_structure(table, growth) for table in tables])
        if not np.isfinite(structure).all():
            message = (
                "con estas tasas no hay población estable que dé las edades iniciales; indique "
                "hombres_por_edad y mujeres_por_edad."
            )
            raise self.refuse(("grupos", position), self.years[0], message)
        return _five_year(structure) * group.totals()[:, None]

    def moves(self) -> tuple[list[int], list[int], Floats]:
        case = self.case
        positions = {fold(group.nombre): n for n, group in enumerate(case.groups)}
        origins = [positions[move.route[0]] for _, move in case.moves]
        moving = np.empty((self.periods, len(case.moves), 17))
        for number, ((where, move), origin) in enumerate(zip(case.moves, origins, strict=True)):
            indicators = case.indicators_of(case.groups[origin])
            dates, values = self.extremes(move.tasa, indicators)
            for row in np.flatnonzero((values < 0) | (values > 1)):
                message = (
                    f"la tasa de {shown(move.origen)} a {shown(move.destino)} vale "
                    f"{shown(float(values[row]))}; use una proporción entre 0 y 1."
                )
                raise self.refuse((*where, "tasa"), dates[row], message)
            moving[:, number] = np.outer(move.tasa.at(self.middles, indicators), move.por_edad or 1)
        return origins, [positions[move.route[1]] for _, move in case.moves], moving

    def migrants(self, group: Group) -> Floats:
        by_sex = [self.by_period(getattr(group, key) or [[0.0] * 17]) for key in MIGRATION_KEYS]
        return np.stack(by_sex, axis=1)

    def unplaced_migrants(self, group: Group) -> Floats:
        path = group.migracion_neta or Path(constante=0)
        return path.at(self.middles, self.case.indicators_of(group))


def _five_year(by_sex: Floats) -> Floats:
    split = by_sex.shape[1] == len(ABRIDGED_AGES)
    return np.add.reduceat(by_sex, [0, *range(2, 18)], axis=1) if split else by_sex


def _table_from(ratios: Floats) -> LifeTable:
    """Enough of a life table for a stable structure; l(80) is taken from the last ratio."""
    lived = years_lived_from(ratios)
    survivors = lived / 5
    survivors[-1] = -lived[-1] * np.log(ratios[-1]) / 5
    return LifeTable(group_model.FIVE_YEAR_AGES, 1 - ratios, survivors, lived)


def period_error(data: Input, case: Case, where: KeyPath, period: int, message: str) -> InputError:
    scenario = f" del escenario {shown(case.name)}" if data.escenarios else ""
    return InputError(Problem(where, f"en {period_label(data.years[period])}{scenario}, {message}"))


def assumptions_of(data: Input, case: Case) -> Assumptions:
    builder = _Builder(data, case)
    positions = range(len(case.groups))
    rates = np.stack([builder.fertility(position) for position in positions], axis=1)
    ratios = builder.mortality()
    return Assumptions(
        np.array([builder.start(n, ratios[0, n], rates[0, n]) for n in positions]),
        ratios,
        rates,
        *builder.moves(),
        np.stack([builder.migrants(group) for group in case.groups], axis=1),
        np.stack([builder.unplaced_migrants(group) for group in case.groups], axis=1),
        builder.extrapolated,
        builder.beyond_natural,
    )
