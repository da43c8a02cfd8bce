"""Indicators of a population's age structure and of how well ages were reported."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from routines.core.messages import Message
from routines.models.coefficients import Floats

WIDEST_GROUP = 5
"""Mean and median take people as evenly spread in a group; the manual does so up to this width."""


class Unsupported(Exception):
    """The data cannot give the indicator. Its reason is a value of the remark that says so."""

    def __init__(self, code: str, template: str, /, **values: object) -> None:
        self.reason = Message(code, template, **values)
        super().__init__(self.reason)


class Population(NamedTuple):
    """Counts by lower bound of age. The last group is open."""

    ages: NDArray[np.int_]
    counts: Floats

    @property
    def total(self) -> float:
        return float(self.counts.sum())

    def require(self, first: int, end: int) -> None:
        if self.ages[0] > first:
            raise Unsupported(
                "faltan-edades",
                "pide datos desde la edad {first} y empiezan en {start}",
                first=first,
                start=self.ages[0],
            )
        if self.ages[-1] < end:
            raise Unsupported(
                "grupo-abierto-bajo",
                "pide datos hasta los {last} años y el grupo abierto empieza en {open_age}",
                last=end - 1,
                open_age=self.ages[-1],
            )

    def require_bounds(self, bounds: Sequence[int]) -> None:
        """That a group starts at each of these ages, which are in order."""
        self.require(bounds[0], bounds[-1])
        starts = set(self.ages.tolist())
        for age in bounds:
            if age not in starts:
                group = self.label(int(np.searchsorted(self.ages, age)) - 1)
                raise Unsupported(
                    "falta-corte",
                    "pide un corte a los {age} años y el grupo {group} no lo tiene",
                    age=age,
                    group=group,
                )

    def label(self, row: int) -> str:
        """Of a closed group."""
        return f"{self.ages[row]}-{self.ages[row + 1] - 1}"

    def between(self, first: int, end: int) -> float:
        self.require_bounds((first, end))
        return float(self.counts[(self.ages >= first) & (self.ages < end)].sum())

    def single_years(self, first: int, end: int) -> Floats:
        starts, ends = self.ages[:-1], self.ages[1:]
        if np.any((ends - starts > 1) & (ends > first) & (starts < end)):
            raise Unsupported(
                "faltan-edades-simples",
                "hacen falta edades simples de {first} a {last} años",
                first=first,
                last=end - 1,
            )
        self.require(first, end)
        counts = self.counts[(self.ages >= first) & (self.ages < end)]
        if not counts.any():
            raise Unsupported(
                "sin-poblacion",
                "no hay población de {first} a {last} años",
                first=first,
                last=end - 1,
            )
        return counts

    def grouped(self, lower_bounds: Sequence[int]) -> Floats:
        self.require_bounds(lower_bounds)
        return np.add.reduceat(self.counts, np.searchsorted(self.ages, lower_bounds))

    def spread(self, lower_bounds: Sequence[int]) -> Floats:
        """As `grouped`, but a closed group that a bound cuts is shared evenly among its years."""
        if set(lower_bounds) <= set(self.ages.tolist()):
            return self.grouped(lower_bounds)
        younger = np.append(0, self.counts.cumsum())
        return np.diff(np.interp(lower_bounds, self.ages, younger[:-1]), append=younger[-1])


def open_group_mean(open_age: int) -> float:
    """Halfway to 100, as in the manual; a group that opens later gets half a year."""
    return max((100 + open_age) / 2, open_age + 0.5)


def _require_narrow(people: Population, row: int) -> None:
    if people.ages[row + 1] - people.ages[row] > WIDEST_GROUP:
        raise Unsupported(
            "grupo-ancho",
            "el grupo {group} abarca más de {years} años",
            group=people.label(row),
            years=WIDEST_GROUP,
        )


def mean_age(people: Population) -> float:
    _require_narrow(people, int(np.diff(people.ages).argmax()))
    middles = (people.ages[:-1] + people.ages[1:]) / 2
    return float(people.counts @ [*middles, open_group_mean(int(people.ages[-1]))] / people.total)


def median_age(people: Population) -> float:
    cumulative = people.counts.cumsum()
    half = cumulative[-1] / 2
    row = int(np.searchsorted(cumulative, half))
    if row == len(cumulative) - 1:
        raise Unsupported("en-grupo-abierto", "cae en el grupo abierto")
    _require_narrow(people, row)
    width = people.ages[row + 1] - people.ages[row]
    return float(people.ages[row + 1] - width * (cumulative[row] - half) / people.counts[row])


def myers_shares(people: Population) -> Floats:
    """The percentage of the blended population at each final digit."""
    decades = people.single_years(10, 80).reshape(7, 10)
    digit = np.arange(10)
    blended = (digit + 1) * decades[:-1].sum(axis=0) + (9 - digit) * decades[1:].sum(axis=0)
    if not blended.any():
        raise Unsupported("sin-poblacion", "no hay población de 10 a 78 años")
    return np.asarray(100 * blended / blended.sum())


def whipple(people: Population) -> float:
    counts = people.single_years(23, 63)
    return float(500 * counts[2::5].sum() / counts.sum())


def dependency_ratio(people: Population) -> float:
    people.require(0, 65)
    active = people.between(15, 65)
    if not active:
        raise Unsupported("sin-poblacion", "no hay población de 15 a 64 años")
    return (people.total - active) / active


def ratio_of_ages(people: Population, part: tuple[int, ...], whole: tuple[int, ...]) -> float:
    """Each is its first age and, unless it is open, the age at which it ends."""
    people.require(0, max(part + whole))
    above, below = (float(people.grouped(ages)[0]) for ages in (part, whole))
    if not below:
        raise Unsupported("sin-poblacion", "no hay población en las edades del denominador")
    return above / below


def child_woman_ratio(everyone: Population, child: int, women: Population, woman: int) -> float:
    children = 100 * everyone.between(child, child + 5)
    if not (mothers := women.between(woman, woman + 30)):
        raise Unsupported(
            "sin-mujeres", "no hay mujeres de {low} a {high}", low=woman, high=woman + 29
        )
    return children / mothers


class Accuracy(NamedTuple):
    sex_ratios: float
    men: float
    women: float
    last_age: int

    @property
    def joint_score(self) -> float:
        return 3 * self.sex_ratios + self.men + self.women


def un_accuracy(men: Population, women: Population) -> Accuracy:
    """The United Nations age-sex accuracy index, scored from 5-9 up to 65-69."""
    men.require(0, 50)
    end = min(75, int(men.ages[-1]) // 5 * 5)
    male, female = (people.grouped(range(0, end + 1, 5))[:-1] for people in (men, women))
    if not (male.all() and female.all()):
        raise Unsupported("grupos-vacios", "hay grupos de edad sin hombres o sin mujeres")

    def age_ratio_score(counts: Floats) -> float:
        return float(np.abs(200 * counts[1:-1] / (counts[:-2] + counts[2:]) - 100).mean())

    sex_ratio_score = float(np.abs(np.diff(100 * male / female)[:-1]).mean())
    return Accuracy(sex_ratio_score, age_ratio_score(male), age_ratio_score(female), end - 6)
