"""Warnings on error-free populations and deaths, simulated from WPP 2019 for 2015-20.

Usage: python tests/benchmarks/wpp_ages.py DATA, the data folder of PPgp/wpp2019.
"""

import sys
from collections import defaultdict
from pathlib import Path

import numpy as np
from wpp_projections import BASE, SEXES, read, years_lived

from routines.mortality import death_distribution, two_censuses
from routines.structure import age_sex, smoothing

AGES = list(range(0, 101, 5))
RIGHT = 0.15
"""An error in completeness moves a probability of dying by about as much."""


def run(module, open_age, columns, **keys):
    routine = module.ROUTINE
    datos = {"edad": AGES} | {key: values.tolist() for key, values in columns.items()}
    data = routine.input.model_validate({"edad_abierta": open_age, "datos": datos, **keys})
    with np.errstate(all="ignore"):
        result = routine.compute(data)
        return result, bool(routine.report(data, result).warnings)


def closed_censuses(first, children, mx):
    """The second census, five years on and without migration, and a mean year's deaths."""
    lived = years_lived(mx)
    oldest = first[-2:].sum() * lived[-1] / lived[-2:].sum()
    second = np.array([children, *first[:-2] * lived[1:-1] / lived[:-2], oldest])
    return second, np.sqrt(first * second) * np.append(0.2 * mx[0] + 0.8 * mx[1], mx[2:])


def main(folder: Path) -> None:
    people = {sex: read(folder / f"pop{s}.txt", ["2015", "2020"]) for sex, s in SEXES.items()}
    found = defaultdict(list)
    for sex, letter in SEXES.items():
        for code, (mx,) in read(folder / f"mx{letter}.txt", [BASE]).items():
            first, later = 1000 * people[sex][code]
            second, deaths = closed_censuses(first, later[0], mx)
            one = {"poblacion": np.sqrt(first * second), "defunciones": deaths}
            result, warned = run(death_distribution, 80, one)
            found["distribucion-muertes"].append((1 / result.factor - 1, warned))
            two = {"poblacion_1": first, "poblacion_2": second, "defunciones": deaths}
            result, warned = run(two_censuses, 80, two, sexo=sex, anio_1=2015.5, anio_2=2020.5)
            for method, estimate in result.fit.estimates.items():
                found[f"dos-censos, {method}"].append((estimate.completeness - 1, warned))
    for name, rows in found.items():
        errors, warned = np.abs(rows).T
        right = errors <= RIGHT
        print(
            f"{name}: median error {np.nanmedian(errors):.1%}; of {len(rows)}, {right.sum()} are "
            f"right ({warned[right].sum():.0f} warned) and {(~right).sum()} wrong "
            f"({warned[~right].sum():.0f} warned)"
        )
    both = [{sex: 1000 * people[sex][code][1] for sex in SEXES} for code in people["hombres"]]
    print(f"sexo-edad: {sum(run(age_sex, 100, c)[1] for c in both)} of {len(both)} warned")
    for splitter in ("monotono", "sprague", "beers"):
        warned = sum(run(smoothing, 100, c, desagregar=splitter)[1] for c in both)
        print(f"suavizado to 100+, {splitter}: {warned} of {len(both)} warned")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
