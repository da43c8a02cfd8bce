"""Times `causas` with 20 causes for 1,000 areas: python -m tests.benchmarks.causes"""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.run import PANDEM, run

AGES = np.array([0, 1, *range(5, 86, 5)])
AREAS, CAUSES = 1000, [f"Causa número {n}" for n in range(1, 21)]


def write(folder: Path) -> None:
    """The same invented deaths with causes across, and with causes down beside a population."""
    chance = np.random.default_rng(1)
    rates = 0.0002 + 0.00004 * np.exp(0.095 * AGES) + 0.01 * (AGES == 0)
    across = [f"area,edad,poblacion,{','.join(CAUSES)}"]
    down, people = ["area,causa,edad,defunciones"], ["area,edad,poblacion"]
    for area in (f"Área {n}" for n in range(AREAS)):
        living = chance.integers(3000, 60000) * np.exp(-((AGES / 70) ** 3)) * np.diff([*AGES, 90])
        living = (living / 5).round().astype(int)
        deaths = chance.poisson(np.outer(chance.dirichlet([3] * len(CAUSES)), rates * living))
        for age, count, row in zip(AGES, living, deaths.T, strict=True):
            across.append(f"{area},{age},{count},{','.join(map(str, row))}")
            people.append(f"{area},{age},{count}")
        for cause, row in zip(CAUSES, deaths, strict=True):
            down += [f"{area},{cause},{age},{n}" for age, n in zip(AGES, row, strict=True)]
    for name, lines in (("across", across), ("down", down), ("people", people)):
        (folder / f"{name}.csv").write_text("\n".join(lines), encoding="utf-8")


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        write(folder := Path(name))
        for shape, more in (("across", ()), ("down", ("--con", f"poblacion={folder}/people.csv"))):
            command = PANDEM, "procesar", folder / f"{shape}.csv", "--rutina", "causas", *more
            seconds, megabytes = run(
                *command, "--por", "area", "--salida", folder / f"{shape}.out.csv"
            )
            print(f"causes {shape}: {seconds:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
