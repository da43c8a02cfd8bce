"""How often model tables, mortality projections and social groups warn on WPP 2019's countries.

Usage: python -m tests.benchmarks.wpp_model_warnings DATA, the data folder of PPgp/wpp2019.
"""

import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pandem
from tests.benchmarks.wpp_life_tables import AGES
from tests.benchmarks.wpp_projections import BASE, PERIODS, SEXES, read

Run = tuple[str, str, dict, float | None]
"""A routine, a name, its keys, and the true e0 where the routine has to find it."""


def mortality_runs(folder: Path) -> Iterator[Run]:
    for sex, letter in SEXES.items():
        now = read(folder / f"e0{letter}.txt", [BASE])
        later = read(folder / f"e0{letter}proj.txt", PERIODS)
        for code, (rates,) in read(folder / f"mx{letter}.txt", [BASE]).items():
            q = 1 - np.exp(-np.diff(AGES) * rates[:-1])
            indices = {"q5": 1 - np.prod(1 - q[:2]), "q45_15": 1 - np.prod(1 - q[4:13])}
            for name, keys in {
                "by e0": {"e0": now[code].item()},
                "by 5q0": {"q5": indices["q5"]},
                "log-quadratic": {"modelo": "log-cuadratico", **indices},
                "best family": {"datos": {"edad": AGES, "mx": rates.tolist()}},
            }.items():
                yield "tabla-modelo", name, {"sexo": sex, **keys}, now[code].item()
            segment = {"sexo": sex, "anio_inicial": 2020, "inicial": {"qx": q[:17].tolist()}}
            segment["esperanzas"] = later[code].ravel().tolist()
            yield "proyeccion-mortalidad", "actual", {"metodo": "actual", "tramos": [segment]}, None


def group_runs(folder: Path) -> Iterator[Run]:
    columns = {"tasas_fecundidad": read(folder / "percentASFR.txt", [BASE])}
    levels = {"tgf": read(folder / "tfr.txt", [BASE])}
    for sex, letter in SEXES.items():
        columns[f"{sex}_por_edad"] = read(folder / f"pop{letter}.txt", ["2020"])
        columns[f"mx_{sex}"] = read(folder / f"mx{letter}.txt", [BASE])
        levels[f"esperanza_vida_{sex}"] = read(folder / f"e0{letter}.txt", [BASE])
    for code in levels["tgf"]:
        group = {key: values[code][0].tolist() for key, values in columns.items()}
        group |= {key: values[code].item() for key, values in levels.items()}
        group["tasas_fecundidad"] = [share / 500 for share in group["tasas_fecundidad"]]
        keys = {"metodo": "actual", "grupos": [{"nombre": code, **group}]}
        yield "grupos-sociales", "actual", keys, None


def main(folder: Path) -> None:
    found = defaultdict(list)
    for routine, name, keys, e0 in (*mortality_runs(folder), *group_runs(folder)):
        result = pandem.compute(routine, keys)
        is_right = e0 is None or abs(result.table("indices")[0]["e0"] - e0) <= 0.5
        found[f"{routine}, {name}"].append((is_right, bool(result.warnings)))
    for name, runs in found.items():
        right, warned = np.array(runs).T
        print(
            f"{name}: {warned.sum()} of {len(runs)} warned; "
            f"{warned[right].sum()} of the {right.sum()} that are right"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
