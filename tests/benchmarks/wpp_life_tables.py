"""Errors in e0 over WPP 2019's tables of 2015-20, and the cost of the present-day method.

Usage: python tests/benchmarks/wpp_life_tables.py DATA, the data folder of PPgp/wpp2019.
"""

import csv
import sys
import time
from collections import defaultdict
from pathlib import Path

import numpy as np

from routines.calculations.life_table import Input, compute, report

PERIOD = "2015-2020"
AGES = [0, 1, *range(5, 101, 5)]


def read(path: Path) -> dict[str, list[float]]:
    found = defaultdict(list)
    with path.open(encoding="utf-8", errors="replace") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if int(row["country_code"]) < 900:
                found[row["country_code"]].append(float(row[PERIOD]))
    return found


def run(**keys):
    data = Input.model_validate(keys)
    result = compute(data)
    return result[0].table, report(data, result).warnings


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
                    table, warnings = run(sexo=sex, metodo=method, datos=columns)
                    errors[method, name].append(abs(table.e0 - published[code][0]))
                    warned[method, name] += bool(warnings)
    for key, found in errors.items():
        print(
            f"{', '.join(key)}: {len(found)} tables, 95% within {np.quantile(found, 0.95):.3f}, "
            f"worst {max(found):.3f}; {warned[key]} with warnings"
        )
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
