"""Projections of 2020-2050 against a closed projection of WPP 2019's own rates.

Usage: python tests/benchmarks/wpp_projections.py DATA, the data folder of PPgp/wpp2019.
"""

import csv
import sys
from collections import defaultdict
from pathlib import Path

import numpy as np

from routines.projections.projection import ROUTINE, Input

BASE = "2015-2020"
PERIODS = [f"{year}-{year + 5}" for year in range(2020, 2050, 5)]
SEXES = {"hombres": "M", "mujeres": "F"}
AGES = (slice(None), slice(16, None), slice(1))
LIMITS = {"total": 1, "80+": 5, "0-4": 1, "5q0 in 2045-50": 15}


def read(path: Path, columns: list[str]) -> dict[str, np.ndarray]:
    """For each country, a row for each of the columns."""
    found = defaultdict(list)
    with path.open(encoding="utf-8", errors="replace") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if int(row["country_code"]) < 900:
                found[row["country_code"]].append([float(row[column]) for column in columns])
    return {code: np.array(rows).T for code, rows in found.items()}


def years_lived(m):
    """From 0-4 to 100+, by Greville's formula, with none of the product's code."""
    n = np.array([1, 4, *[5] * 19])
    a = 2.5 - 25 / 12 * (m[:21] - 0.095)
    a[:4] = 0.05 + 2.7 * min(m[0], 0.107), 1.5, 2.5, 2.5
    q = np.minimum(n * m[:21] / (1 + (n - a) * m[:21]), 1)
    alive = np.append(1, np.cumprod(1 - q))
    lived = np.append(-np.diff(alive), alive[-1]) / m
    return np.append(lived[:2].sum(), lived[2:])


def closed_projection(people, mx, fertility, boys):
    for period in range(len(PERIODS)):
        lived = np.array([years_lived(own[period]) for own in mx])
        later = np.zeros_like(people)
        later[:, 1:-1] = people[:, :-2] * lived[:, 1:-1] / lived[:, :-2]
        later[:, -1] = people[:, -2:].sum(axis=1) * lived[:, -1] / lived[:, -2:].sum(axis=1)
        births = 2.5 * (people[1, 3:10] + later[1, 3:10]) @ fertility[period]
        later[:, 0] = births * np.array([boys[period], 1]) / (1 + boys[period]) * lived[:, 0] / 5
        people = later
    return people


def infant_mortality(m0):
    return m0 / (1 + (0.95 - 2.7 * np.minimum(m0, 0.107)) * m0)


def under_five_mortality(m):
    return 1 - (1 - infant_mortality(m[0])) * (1 - 4 * m[1] / (1 + 2.5 * m[1]))


def path(values):
    return {"anios": [2022.5 + 5 * n for n in range(6)], "valores": values.ravel().tolist()}


def standard_run(start, fertility, e0, wanted):
    """Whether the standard method warns, and is right; None where its tables end too soon."""
    group = {"nombre": "A", "tasas_fecundidad": fertility.tolist(), "esperanza_vida": path(e0)}
    for sex, counts in zip(SEXES, start, strict=True):
        group[f"{sex}_por_edad"] = [*counts[:16].tolist(), float(counts[16:].sum())]
    data = Input.model_validate({"anio_inicial": 2020, "anio_final": 2050, "grupos": [group]})
    if data.is_present:
        return None
    result = ROUTINE.compute(data)
    end = result[0].population[-1, 0]
    total, old = (abs(end[:, ages].sum() / wanted[:, ages].sum() - 1) for ages in AGES[:2])
    return bool(ROUTINE.report(data, result).warnings), bool(total <= 0.01 and old <= 0.05)


def main(folder: Path) -> None:
    people = [read(folder / f"pop{s}.txt", ["2020"]) for s in SEXES.values()]
    mx = [read(folder / f"mx{s}.txt", [BASE, *PERIODS]) for s in SEXES.values()]
    e0 = [read(folder / f"e0{s}proj.txt", PERIODS) for s in SEXES.values()]
    shares = read(folder / "percentASFR.txt", [BASE, *PERIODS])
    totals, boys = (read(folder / f"{name}.txt", PERIODS) for name in ("tfrprojMed", "sexRatio"))
    errors, warned, standard = defaultdict(list), defaultdict(int), defaultdict(int)
    for code, total in totals.items():
        start = np.array([own[code][0] for own in people])
        rates = [own[code][1:] for own in mx]
        wanted = closed_projection(start, rates, total * shares[code][1:] / 500, boys[code][:, 0])
        joint_e0 = np.average([own[code] for own in e0], axis=0, weights=[1.05, 1])
        standard[standard_run(start, total * shares[code][1:] / 500, joint_e0, wanted)] += 1
        group = {"nombre": code, "tgf": path(total)}
        group["tasas_fecundidad"] = (shares[code][0] / 500).tolist()
        bases = {}
        for n, sex in enumerate(SEXES):
            group[f"{sex}_por_edad"] = start[n].tolist()
            group[f"esperanza_vida_{sex}"] = path(e0[n][code])
            bases[f"mx_{sex}"] = mx[n][code][0].tolist()
        q0 = np.array([infant_mortality(own[:, 0]) for own in rates])
        both = {"mortalidad_infantil": path(np.average(q0, axis=0, weights=[1.05, 1]))}
        by_sex = {f"mortalidad_infantil_{sex}": path(q0[n]) for n, sex in enumerate(SEXES)}
        q5 = np.mean([under_five_mortality(own[-1]) for own in rates])
        ways = {
            start + infants: given | more
            for start, given in (("base table", group | bases), ("e0 alone", group))
            for infants, more in (("", {}), (", 1q0", both), (", 1q0 by sex", by_sex))
        }
        for name, own in ways.items():
            keys = {"anio_inicial": 2020, "anio_final": 2050, "grupos": [own]}
            data = Input.model_validate(keys | {"masculinidad_nacer": float(boys[code][0, 0])})
            result = ROUTINE.compute(data)
            warned[name] += bool(ROUTINE.report(data, result).warnings)
            end = result[0].population[-1, 0]
            alive = result[0].assumed.life_tables[0].survivors[-1]
            ratios = [end[:, ages].sum() / wanted[:, ages].sum() for ages in AGES]
            errors[name].append(
                np.array([*ratios, np.mean(1 - alive[:, 2] / alive[:, 0]) / q5]) - 1
            )
    print(f"standard method, countries by (warned, right): {dict(standard)}")
    for name, found in errors.items():
        print(f"{name}: {len(found)} countries, {warned[name]} with warnings")
        for what, limit, sizes in zip(LIMITS, LIMITS.values(), 100 * np.abs(found).T, strict=True):
            print(
                f"  {what}: median {np.median(sizes):.2f}%, 90th percentile "
                f"{np.quantile(sizes, 0.9):.2f}%, worst {sizes.max():.1f}%; "
                f"{(sizes <= limit).sum()} within {limit}%"
            )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
