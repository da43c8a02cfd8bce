"""Invented towns whose counts are easy to add up by hand."""

import random

import pandem

AGES = [0, 1, *range(5, 81, 5)]
CODES = ["01001", "01002", "02001", "10001", "10002"]


def counts(code, year=2020):
    """People and deaths by age."""
    draw = random.Random(f"{code} {year}")
    people = [draw.randrange(4000, 9000) for _ in AGES]
    return people, [round(n * 0.002 * 1.05**age) + 9 for n, age in zip(people, AGES, strict=True)]


def added(*each):
    return tuple(
        [sum(cells) for cells in zip(*side, strict=True)] for side in zip(*each, strict=True)
    )


def sum_of(*codes):
    return added(*map(counts, codes))


def write(path, areas, header="codigo,edad,poblacion,defunciones"):
    """`areas` has the columns of figures under each label."""
    rows = [
        ",".join(map(str, [label, *cells]))
        for label, columns in areas.items()
        for cells in zip(AGES, *columns, strict=True)
    ]
    path.write_text("\n".join([header, *rows]) + "\n", "utf-8")
    return path


def towns(folder, codes=CODES):
    return write(folder / "t.csv", {code: counts(code) for code in codes})


OPTIONS = {"metodo": "actual", "sexo": "mujeres"}


def rates_of(result):
    """Those of ages 5 to 75, which are deaths over people whatever the method."""
    return [row["mx"] for row in result.table("tabla_mortalidad")][2:-1]


def rates(figures, factor=1):
    return [factor * deaths / people for people, deaths in zip(*figures, strict=True)][2:-1]


def whole(path, routine="tabla-mortalidad", **choices):
    return pandem.process(path, routine=routine, **{"options": OPTIONS} | choices)


def each(path, by, **choices):
    found = pandem.process_areas(
        path, routine="tabla-mortalidad", by=by, options=OPTIONS, **choices
    )
    return {" ".join(result.labels.values()): result for result in found}
