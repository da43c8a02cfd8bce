"""Errors and warnings of child mortality, orphanhood and widowhood, on WPP 2019's countries.

Each census, of mid-2020, is simulated without error by following cohorts through WPP's rates.
Usage: python tests/benchmarks/wpp_indirect_mortality.py DATA, the data folder of PPgp/wpp2019.
"""

import csv
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

import numpy as np

from routines.mortality import (
    child_mortality,
    maternal_orphanhood,
    paternal_orphanhood,
    widowers,
    widows,
)

CENSUS, YEARS = 2020.5, 70
PERIODS = [f"{year}-{year + 5}" for year in range(1950, 2020, 5)]
FERTILE = np.arange(15, 50)
FATHERS_OLDER, WIFE_MARRIES, HUSBAND_MARRIES = 4, 22, 25
RIGHT = 0.15


def read(path, columns=PERIODS):
    found = defaultdict(list)
    with path.open(encoding="utf-8", errors="replace") as file:
        for row in csv.DictReader(file, delimiter="\t"):
            if int(row["country_code"]) < 900:
                found[row["country_code"]].append([float(row[key]) for key in columns])
    return {code: np.array(rows) for code, rows in found.items()}


def grouped(values):
    return np.reshape(values, (-1, 5)).sum(axis=1)


class Country:
    """Arrays have a row for each year of age, and a column for each year before the census."""

    def __init__(self, female, male, tfr, pattern, women):
        def yearly(rows, widths):
            return rows.repeat(widths, axis=0).repeat(5, axis=1)[:, ::-1]

        widths = [1, 4, *[5] * 19, 30]
        self.m = {"F": yearly(female, widths), "M": yearly(male, widths)}
        self.m["both"] = (self.m["F"] + 1.05 * self.m["M"]) / 2.05
        self.fertility = yearly(tfr * pattern / 500, 5)
        self.births = self.fertility * yearly(women[3:10, 1:] + women[3:10, :-1], 5)

    def alive(self, sex, ages, years):
        """Survival to the census of those who had the ages `years` and a half before it."""
        steps = np.arange(years + 1)
        rates = self.m[sex][np.add.outer(ages, steps), years - steps]
        # An infant's first months are its worst, so its half year counts for more than half.
        last = 0.85 if years == 0 and sex == "both" else 0.5
        return np.exp(-rates[..., :-1].sum(axis=-1) - last * rates[..., -1])

    def dying(self, sex, start, end, date):
        hazards = self.m[sex][start:end, 2::5].sum(axis=0)
        return 1 - np.exp(-np.interp(CENSUS - date, np.arange(2.5, YEARS, 5), hazards))

    def mean_age(self, years_ago):
        return float(np.average(FERTILE + 0.5, weights=self.births[:, years_ago]))

    def children(self):
        born, living = np.zeros(35), np.zeros(35)
        for ago in range(35):
            births = self.fertility[: 35 - ago, ago] * (0.5 if ago == 0 else 1)
            born[ago:] += births
            living[ago:] += births * self.alive("both", 0, ago)
        columns = {"nacidos_vivos": 1e5 * grouped(born), "sobrevivientes": 1e5 * grouped(living)}
        return {"datos": {"edad": range(15, 50, 5), "mujeres": [5e5] * 7, **columns}}

    def orphans(self, sex, first):
        ages = FERTILE + FATHERS_OLDER * (sex == "M")
        shares = [
            np.average(self.alive(sex, ages, x), weights=self.births[:, x])
            for x in range(first, 50)
        ]
        alive = 1e5 * grouped(shares)
        return {"edad": range(first, 50, 5), "no_huerfanos": alive, "huerfanos": 5e5 - alive}

    def widowed(self, spouse, keys):
        """First marriages spread evenly over eleven years around each sex's mean age."""
        mine, theirs = (WIFE_MARRIES, HUSBAND_MARRIES)[:: 1 if spouse == "M" else -1]
        shares = [
            np.mean(
                [
                    self.alive(spouse, theirs + k, x - mine - k)
                    for k in range(-5, 6)
                    if x >= mine + k
                ]
            )
            for x in range(20, 60)
        ]
        alive = 1e5 * grouped(shares)
        table = {"edad": range(20, 60, 5), keys[0]: alive, keys[1]: 5e5 - alive}
        return {"datos": table, "smam_mujeres": WIFE_MARRIES, "smam_hombres": HUSBAND_MARRIES}

    def runs(self, method):
        """Name, routine, document, the group that is judged, and what it measures."""
        first, earlier = 5 if method == "actual" else 15, self.mean_age(27)
        women, men = ("F", 15, 60), ("M", 15, 60)
        yield "children", child_mortality, self.children(), 25, ("both", 0, 5)
        for estimator in [{}, {"estimador": "timaeus"}][: 1 + (method == "actual")]:
            table = self.orphans("F", first)
            name = " ".join(["mothers", *estimator.values()])
            given = {"datos": table, "edad_media_madres": earlier}
            yield f"{name}, earlier M", maternal_orphanhood, given | estimator, 25, women
            # A census records the mother's age half a year after the birth.
            births = np.convolve(self.births[:, 0], [0.5, 0.5])[:35]
            table = table | {"nacimientos": [0] * ((15 - first) // 5) + [*grouped(births)]}
            yield f"{name}, today's M", maternal_orphanhood, {"datos": table} | estimator, 25, women
        given = {"datos": self.orphans("M", first), "edad_media_padres": earlier + FATHERS_OLDER}
        yield "fathers", paternal_orphanhood, given, 25, men
        yield "widows", widows, self.widowed("M", widows.Data.COUNTS), 40, men
        yield "widowers", widowers, self.widowed("F", widowers.Data.COUNTS), 40, women


def measure(country, method):
    for name, module, document, age, span in country.runs(method):
        table = {key: np.asarray(v).tolist() for key, v in document["datos"].items()}
        data = module.Input.model_validate(
            document | {"datos": table, "anio": CENSUS, "metodo": method}
        )
        report = module.report(data, module.compute(data))
        found = next(d for d in report.dated() if d.unit in ("5q0", "45q15"))
        truth = country.dying(*span, found.dates)
        errors = dict(zip(table["edad"], found.values / truth - 1, strict=True))
        # A warning that names a group is fair if that group's figure is wrong or missing.
        needless = [
            text
            for text in report.warnings
            if all(abs(errors[int(x)]) <= RIGHT for x in [age, *re.findall(r"(\d+)-\d+", text)])
        ]
        yield name, truth[table["edad"].index(age)], errors[age], report.warnings, needless


def summary(label, rows):
    errors = np.array([row[1] for row in rows])
    warned, needless = (np.array([bool(row[k]) for row in rows]) for k in (2, 3))
    right = np.abs(errors) <= RIGHT
    known = errors[np.isfinite(errors)] if np.isfinite(errors).any() else [np.nan]
    print(
        f"{label}: {len(rows)} countries, {np.isnan(errors).sum()} without a value, median "
        f"{np.median(known):+.0%}, 90% within {np.quantile(np.abs(known), 0.9):.0%}; "
        f"{right.sum()} right, {(right & warned).sum()} of them warned, {needless.sum()} "
        f"needlessly; {(~right & ~warned).sum()} wrong and silent"
    )


def main(folder):
    sources = [read(folder / f"{name}.txt") for name in ("mxF", "mxM", "tfr", "percentASFR")]
    sources.append(read(folder / "popF.txt", [str(year) for year in range(1950, 2021, 5)]))
    results = defaultdict(list)
    for code in sources[0]:
        country = Country(*(source[code] for source in sources))
        for method in ("1985", "actual"):
            for name, *row in measure(country, method):
                results[f"{method}, {name}"].append(row)
    for label, rows in results.items():
        summary(label, rows)
        if "children" not in label:
            summary("    45q15 under 0.10", [row for row in rows if row[0] < 0.10])
        kinds = Counter(re.sub(r"[-\d.,]{2,} ?", "", text)[:95] for row in rows for text in row[3])
        for text, count in kinds.most_common(6):
            print(f"    {count} x {text}")


if __name__ == "__main__":
    main(Path(sys.argv[1]))
