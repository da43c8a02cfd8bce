"""Times `areas-menores` for 5,570 areas and six dates: python -m tests.benchmarks.small_areas"""

import tempfile
from pathlib import Path

import numpy as np

from tests.benchmarks.run import PANDEM, run

AGES = np.arange(0, 81, 5)
LABELS = [*(f"{age}-{age + 4}" for age in AGES[:-1]), "80+"]
AREAS, STATES, DATES = 5570, 27, range(2025, 2051, 5)


def _write(path: Path, label: str, names: list[str], by_year: dict[int, np.ndarray]) -> None:
    """A row for each age, which is the slowest shape to read."""
    with path.open("w", encoding="utf-8") as file:
        file.write(f"{label},año,edad,hombres,mujeres\n")
        for year, counts in by_year.items():
            for name, (men, women) in zip(names, counts.tolist(), strict=True):
                rows = zip(LABELS, men, women, strict=True)
                file.writelines(f"{name},{year},{age},{m},{w}\n" for age, m, w in rows)


def write(folder: Path) -> None:
    """Invented municipalities, of sizes like Brazil's."""
    chance = np.random.default_rng(1)
    state = np.sort(chance.integers(STATES, size=AREAS))
    pyramid = np.exp(-((AGES / 60) ** 2.5)) * np.ones((2, 1))
    expected = chance.lognormal(9.4, 1.15, (AREAS, 1, 1)) * pyramid / pyramid.sum()
    first = chance.poisson(expected)
    second = chance.poisson(expected * chance.lognormal(0.07, 0.12, (AREAS, 1, 1)))
    codes = [f"{11 + s}{n:05}" for n, s in enumerate(state)]
    _write(folder / "censos.csv", "municipio", codes, {2010: first, 2022: second})
    sums = np.array([second[state == s].sum(axis=0) for s in range(STATES)])
    control = {y: (sums * np.exp((y - 2022) * (AGES - 20) / 3000)).astype(int) for y in DATES}
    _write(folder / "control.csv", "estado", [str(11 + s) for s in range(STATES)], control)


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        write(folder := Path(name))
        seconds, megabytes = run(
            *(PANDEM, "procesar", folder / "censos.csv", "--rutina", "areas-menores"),
            *("--con", f"control={folder / 'control.csv'}", "--opcion", "superior=2"),
            *("--opcion", "anio_1=2010.58", "--opcion", "anio_2=2022.58"),
            *("--salida", folder / "municipios.csv"),
        )
        print(f"small areas: {seconds:.1f} s, {megabytes:.0f} MB")


if __name__ == "__main__":
    main()
