"""Standardised rates with intervals for 5,570 areas: python -m tests.benchmarks.standardisation

The aim is 5 s and 300 MB, with the sum of the areas as the reference. Needs Linux.
"""

import os
import sys
import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.run import watch

AREAS = 5570
AGES = np.array([0, 1, *range(5, 86, 5)])


def write_areas(path):
    """Invented, with sizes as uneven as those of Brazil's municipalities."""
    chance = np.random.default_rng(1)
    shares = np.diff(AGES, append=90) * np.exp(-((AGES / 55) ** 2))
    rates = 0.0004 + 0.00004 * np.exp(0.092 * AGES) + 0.012 * (AGES == 0)
    with path.open("w") as file:
        file.write("area,edad,poblacion,defunciones\n")
        for area in range(AREAS):
            people = chance.poisson(chance.lognormal(9.4, 1.1) * shares / shares.sum())
            for row in zip(AGES, people, chance.poisson(people * rates), strict=True):
                file.write(",".join(map(str, [f"M{area}", *row])) + "\n")


def main():
    with tempfile.TemporaryDirectory() as name:
        write_areas(table := Path(name, "areas.csv"))
        command = [sys.executable, "-m", "pandem", "procesar", table]
        command += ["--rutina", "estandarizacion", "--por", "area"]
        for flags in (["--resumen"], ["--formato", "csv"]):
            before = sum(os.times()[2:4])
            seconds, peak = watch(*command, *flags)
            used = sum(os.times()[2:4]) - before
            what = " ".join(flags)
            print(f"{what}: {seconds:.1f} s, {used:.1f} s of processor, {peak:.0f} MB")


if __name__ == "__main__":
    main()
