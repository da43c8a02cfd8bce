"""Errors and warnings of the fertility routines, on censuses simulated from WPP 2019.

Usage: python tests/benchmarks/wpp_fertility.py DATA, the data folder of PPgp/wpp2019.
"""

import csv
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from routines.fertility import first_births, gompertz, graduation, pf

PERIODS = [f"{year}-{year + 5}" for year in range(1950, 2020, 5)]
MIDDLES = np.arange(1953, 2020, 5)
AGES = list(range(15, 50, 5))
STEP = 0.1
FINE_AGES = np.arange(15 + STEP / 2, 50, STEP)
RIGHT = 0.05
FIRST_BIRTHS = 0.9
"""WPP has no birth orders: a childless woman is given this share of her age's rate."""


def by_period(path: Path) -> dict[str, np.ndarray]:
    with path.open(encoding="utf-8", errors="replace") as file:
        rows = [r for r in csv.DictReader(file, delimiter="\t") if int(r["country_code"]) < 900]
    found = defaultdict(list)
    for row in rows:
        found[row["country_code"]].append([float(row[period]) for period in PERIODS])
    return {code: np.array(values) for code, values in found.items()}


class Country:
    """Rates are linear in time between periods, and smooth in age within each group's total."""

    def __init__(self, rates: np.ndarray) -> None:
        self.groups = rates
        knots = [15, *np.add(AGES, 2.5), 50]
        fine = np.array([np.interp(FINE_AGES, knots, [0, *period, 0]) for period in rates.T]).T
        means = fine.reshape(7, -1, len(PERIODS)).mean(axis=1)
        self.fine = fine * np.repeat(rates / np.maximum(means, 1e-12), len(FINE_AGES) // 7, axis=0)

    def total(self, start: float, end: float) -> float:
        dates = np.linspace(start, end, 21)
        return float(np.interp(dates, MIDDLES, 5 * self.groups.sum(axis=0)).mean())

    def census(self, year: float, counted: float = 1) -> dict[str, list[float]]:
        """Of a million women in each group, who report that share of last year's births."""
        ago = FINE_AGES[None, :] - FINE_AGES[:, None]
        lived = np.array(
            [np.interp(year - a, MIDDLES, f) for a, f in zip(ago, self.fine, strict=True)]
        )
        lived *= STEP * np.where(ago == 0, 0.5, ago > 0)
        born = lived.sum(axis=0)
        recent = (lived * np.clip((1 - ago) / STEP + 0.5, 0, 1)).sum(axis=0)
        childless = np.exp(-FIRST_BIRTHS * born)
        columns = {
            "mujeres": np.ones(len(FINE_AGES)),
            "hijos_tenidos": born,
            "nacimientos": counted * recent,
            "madres": 1 - childless,
            "primeros_nacimientos": counted * childless * np.expm1(FIRST_BIRTHS * recent),
        }
        return {k: (1e6 * v.reshape(7, -1).mean(axis=1)).tolist() for k, v in columns.items()}


def run(module, columns, **keys):
    """The result and the warnings."""
    routine = module.ROUTINE
    wanted = routine.input.model_fields["datos"].annotation.model_fields
    columns = {key: values for key, values in columns.items() if key in wanted}
    data = routine.input.model_validate({**keys, "datos": {"edad": AGES, **columns}})
    result = routine.compute(data)
    return result, routine.report(data, result).warnings


def trials(country: Country):
    """Name, relative error of total fertility, and warnings."""
    for year in (1990.5, 2010.5, 2020.5):
        census, truth = country.census(year), country.total(year - 1, year)
        for name, module in (("P/F", pf), ("First births", first_births)):
            result, warnings = run(module, census)
            yield f"{name}, {year}", 5 * result.corrected.sum() / truth - 1, warnings
        try:
            result, warnings = run(gompertz, census)
        except ValueError:
            yield f"Gompertz, {year}", np.inf, ["Refused"]
        else:
            yield f"Gompertz, {year}", result.fit.total / truth - 1, warnings
    later = country.census(2020.5, 0.8)
    for years in (5, 10, 12):
        start = 2020.5 - years
        earlier = {key + pf.EARLIER: v for key, v in country.census(start, 0.8).items()}
        result, warnings = run(pf, later | earlier, anio=2020.5, anio_anterior=start)
        error = 5 * result.corrected.sum() / country.total(start, 2020.5) - 1
        yield f"P/F, censuses {years} years apart", error, warnings


def graduations(country: Country):
    """Both methods keep the total; the cubic fails when a rate is negative."""
    rates = {"tasas": (1000 * country.groups[:, -1]).tolist()}
    result, warnings = run(graduation, rates, metodo="1985")
    yield "1985, negative" if result.singles is None else "1985, sound", bool(warnings)
    yield "actual", bool(run(graduation, rates, metodo="actual")[1])


def main(folder: Path) -> None:
    totals, found = by_period(folder / "tfr.txt"), defaultdict(list)
    graduated = defaultdict(list)
    for code, shares in by_period(folder / "percentASFR.txt").items():
        if code in totals:
            country = Country(shares / 500 * totals[code])
            for name, error, warnings in trials(country):
                found[name].append((abs(error), warnings))
            for name, is_warned in graduations(country):
                graduated[name].append(is_warned)
    for name, warned in graduated.items():
        print(f"Graduation, {name}: {sum(warned)} of {len(warned)} warned")
    for name, runs in found.items():
        right = [warnings for error, warnings in runs if error <= RIGHT]
        far = [warnings for error, warnings in runs if error > 2 * RIGHT]
        kinds = Counter(" ".join(text.split()[:1]) for warnings in right for text in warnings)
        print(
            f"{name}: {len(runs)} countries, median error {np.median([e for e, _ in runs]):.1%}; "
            f"warned: {sum(map(bool, right))} of {len(right)} right {dict(kinds)}, "
            f"{sum(map(bool, far))} of {len(far)} off by over 10%"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
