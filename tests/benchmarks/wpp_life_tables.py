"""Errors in e0 over WPP 2019's tables of 2015-20, and the cost of the present-day method.

Usage: python tests/benchmarks/wpp_life_tables.py DATA, the data folder of PPgp/wpp2019.
"""

import csv
import itertools
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from routines.mortality.life_table import Input, compute, report

PERIOD = "2015-2020"
AGES = [0, 1, *range(5, 101, 5)]


def read(path: Path, period: str = PERIOD) -> dict[str, list[float]]:
    found = defaultdict(list)
    with path.open(encoding="utf-8", errors="replace") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if int(row["country_code"]) < 900:
                found[row["country_code"]].append(float(row[period]))
    return found


def run(**keys):
    data = Input.model_validate(keys)
    result = compute(data)
    return result[0].table, report(data, result)


def true_counts(folder: Path):
    """Each table's sex, e0, people in mid-period, and the deaths that its rates give them."""
    for sex, letter in (("hombres", "M"), ("mujeres", "F")):
        published = read(folder / f"e0{letter}.txt")
        first, last = (read(folder / f"pop{letter}.txt", year) for year in PERIOD.split("-"))
        for code, rates in read(folder / f"mx{letter}.txt").items():
            lived = run(sexo=sex, metodo="actual", datos={"edad": AGES, "mx": rates})[0].years_lived
            people = 500 * np.add(first[code], last[code])
            people = np.append(people[0] * lived[:2] / lived[:2].sum(), people[1:])
            yield sex, published[code][0], people.round(), (people * rates).round()


def from_counts(folder: Path) -> None:
    tables = list(true_counts(folder))
    ways = [{"metodo": "actual"}, {"metodo": "actual", "cierre": "tasa"}, {"metodo": "1985"}]
    for age, keys in itertools.product((70, 75, 80, 85, 90, 100), ways):
        found = Counter()
        for sex, e0, people, deaths in tables:
            columns = {"edad": AGES, "poblacion": people.tolist(), "defunciones": deaths.tolist()}
            try:
                table, made = run(sexo=sex, edad_abierta=age, datos=columns, **keys)
            except ValueError:
                found["refused"] += 1
                continue
            verdict = "right" if abs(table.e0 - e0) <= 0.5 else "off"
            found[verdict] += 1
            found[f"{verdict} and warned"] += bool(made.warnings)
            at_birth = {column.key: column.values[0] for column in made.tables[0].columns}
            if "ex_ee" in at_birth:
                found["missed"] += not at_birth["ex_inferior"] <= e0 <= at_birth["ex_superior"]
        print(f"counts to {age}+, {', '.join(keys.values())}: {dict(sorted(found.items()))}")


def main(folder: Path) -> None:
    errors, warned = defaultdict(list), defaultdict(int)
    for sex, letter in (("hombres", "M"), ("mujeres", "F")):
        published = read(folder / f"e0{letter}.txt")
        for code, rates in read(folder / f"mx{letter}.txt").items():
            whole = {"edad": AGES, "mx": rates}
            table, _ = run(sexo=sex, metodo="actual", datos=whole)
            cut = {"edad": AGES[:18], "qx": [*table.q[:17].tolist(), 1]}
            for method in ("actual", "1985"):
                for name, columns in (("rates to 100+", whole), ("q cut at 80", cut)):
                    table, made = run(sexo=sex, metodo=method, datos=columns)
                    errors[method, name].append(abs(table.e0 - published[code][0]))
                    warned[method, name] += bool(made.warnings) and errors[method, name][-1] <= 0.5
    for key, found in errors.items():
        print(
            f"{', '.join(key)}: {len(found)} tables, 95% within {np.quantile(found, 0.95):.3f}, "
            f"worst {max(found):.3f}; {warned[key]} right and warned"
        )
    from_counts(folder)
    counts = {
        "edad": AGES[:18],
        "poblacion": [1e4] * 18,
        "defunciones": [1e4 * m for m in rates[:18]],
    }
    for method in ("1985", "actual"):
        start = time.process_time()
        for _ in range(10_000):
            run(metodo=method, datos=counts)
        print(f"10,000 tables from counts, {method}: {time.process_time() - start:.2f} s")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
