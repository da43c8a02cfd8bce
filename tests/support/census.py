"""A small census, and short ways of putting it through the table reader."""

import pandem
from tests.support.shapes import Page, write

AGES = list(range(0, 81, 5))
LABELS = [*(f"{age}-{age + 4}" for age in AGES[:-1]), "80 y más"]
MEN = [52310 - 2900 * n + 7 * n * n for n in range(17)]
WOMEN = [50120 - 2700 * n + 11 * n * n for n in range(17)]
HEADER = ["Edad", "Hombres", "Mujeres"]


def rows_of(*columns, before=()):
    return [[*before, *row] for row in zip(*columns, strict=True)]


def plus(*columns):
    return [sum(row) for row in zip(*columns, strict=True)]


def shifted(values, amount):
    return [value + amount for value in values]


def table(folder, rows, name="t.csv"):
    return write(folder / name, Page("Hoja1", rows))


def read(folder, rows, routine="sexo-edad", **choices):
    return pandem.process(table(folder, rows), routine=routine, **choices)


def data(result):
    return result.to_dict()["datos"]


def sexes(result):
    return data(result).get("hombres"), data(result).get("mujeres")


def warns(result, *words):
    return any(all(word in warning for word in words) for warning in result.warnings)


BOTH = plus(MEN, WOMEN)
ROWS = rows_of(LABELS, MEN, WOMEN)
