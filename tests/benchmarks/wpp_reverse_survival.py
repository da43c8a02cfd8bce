"""Reverse survival of WPP 2019's populations against its total fertility, and who is warned.

Usage: python -m tests.benchmarks.wpp_reverse_survival DATA, the data folder of PPgp/wpp2019.
"""

import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

import pandem
from tests.benchmarks.wpp_projections import read

WRONG = 10
"""Per cent, in any of the three five-year means."""


def runs(folder: Path, year: int) -> Iterator[tuple[np.ndarray, bool, float]]:
    """Each country's errors, whether it was warned, and its net migrants per 100 people."""
    periods = [f"{end - 5}-{end}" for end in (year, year - 5, year - 10)]
    men, women = (read(folder / f"pop{sex}.txt", [str(year)]) for sex in "MF")
    e0 = [read(folder / f"e0{sex}.txt", periods) for sex in "MF"]
    migrants = read(folder / "migration.txt", periods)
    for code, totals in read(folder / "tfr.txt", periods).items():
        recent, *earlier = np.mean([sex[code].ravel() for sex in e0], axis=0).clip(20).tolist()
        census = {
            "edad": list(range(0, 101, 5)),
            "hombres": (1000 * men[code][0]).tolist(),
            "mujeres": (1000 * women[code][0]).tolist(),
        }
        keys = {"anio": year + 0.5, "e0": recent, "e0_anteriores": earlier, "datos": census}
        result = pandem.compute("retroproyeccion", keys)
        found = np.array([row["tgf"] for row in result.table("quinquenios")])
        moved = 100 * abs(migrants[code].sum()) / (men[code] + women[code]).sum()
        yield 100 * np.abs(found / totals.ravel() - 1), bool(result.warnings), moved


def main(folder: Path) -> None:
    for year in range(2020, 1985, -5):
        errors, warned, moved = map(np.array, zip(*runs(folder, year), strict=True))
        wrong = errors.max(axis=1) > WRONG
        print(
            f"{year}: warned {warned[wrong].sum()} of {wrong.sum()} wrong and "
            f"{warned[~wrong].sum()} of {(~wrong).sum()} right; median net migration "
            f"{np.median(moved[wrong]):.1f}% and {np.median(moved[~wrong]):.1f}%\n"
            f"  unwarned: {wrong[~warned].sum()} of {(~warned).sum()} wrong; by period, "
            f"median {np.median(errors[~warned], axis=0).round(1)}, "
            f"90th percentile {np.quantile(errors[~warned], 0.9, axis=0).round(1)}, "
            f"worst {errors[~warned].max(axis=0).round(1)}"
        )


if __name__ == "__main__":
    main(Path(sys.argv[1]))
