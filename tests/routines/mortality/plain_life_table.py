"""An uneven schedule, and the UN's life table worked plainly from its formulas."""

import math
import re

import numpy as np

from tests.support import column, compute

PRESENT = {"metodo": "actual"}


def abridged(open_age=90, first=0):
    return [age for age in (0, 1, *range(5, open_age + 1, 5)) if age >= first]


def rates(ages, changed=None):
    """Believable at every age, but for those `changed`."""
    own = {0: 0.031, 1: 0.0023} | (changed or {})
    return [own.get(x, 0.0006 + 1 / (1 + 20_000 * math.exp(-0.097 * x))) for x in ages]


def document(ages, columns, **options):
    datos = {key: np.asarray(values, dtype=float).tolist() for key, values in columns.items()}
    datos["edad"] = list(ages)
    return {"rutina": "tabla-mortalidad", "sexo": "mujeres", "datos": datos, **options}


def run(ages, columns, **options):
    return compute(document(ages, columns, **options))


def listed(result, key):
    return column(result, "tabla_mortalidad", key)


def quoted(lines, words):
    """The numbers in the line that has these words; None if there is no such line."""
    found = [line for line in lines if words in line]
    if not found:
        return None
    (line,) = found
    return [float(number) for number in re.findall(r"-?\d+(?:\.\d+)?", line)]


def infant_years(m0, rule="andreev-kingkade"):
    """Of girls."""
    if rule == "coale-demeny":
        return 0.053 + 2.8 * m0 if m0 < 0.107 else 0.35
    if m0 < 0.01724:
        return 0.14903 - 2.05527 * m0
    return 0.04667 + 3.88089 * m0 if m0 < 0.06891 else 0.31411


def plain_table(ages, m):
    """q, l, e and the closed groups' a, for women at 0, 1, 5, 10... with a radix of 1."""
    m, n = np.asarray(m, dtype=float), np.diff(ages)
    a = np.array([infant_years(m[0]), 1.522 - 1.518 * m[0], *n[2:] / 2])
    for row in range(4, len(n)):  # Greville; the last closed group reuses the slope before it
        middle = min(row, len(n) - 2)
        before, after = m[middle - 1], m[middle + 1]
        slope = 0.1 * math.log(after / before) if before and after else 0
        a[row] = max(2.5 - 25 / 12 * (m[row] - slope), 0.97)
    q = n * m[:-1] / (1 + (n - a) * m[:-1])
    alive = np.cumprod([1, *(1 - q)])
    lived = np.append(n * alive[1:] - a * np.diff(alive), alive[-1] / m[-1])
    return np.append(q, 1), alive, lived[::-1].cumsum()[::-1] / alive, a


def chiang(ages, m, deaths):
    """The standard error of each e(x). A group without deaths adds nothing."""
    q, alive, e, a = plain_table(ages, m)
    spread = (alive[:-1] * (np.diff(ages) - a + e[1:]) * q[:-1]) ** 2 * (1 - q[:-1])
    terms = [own / count if count else 0 for own, count in zip(spread, deaths, strict=False)]
    terms.append(alive[-1] ** 2 / (deaths[-1] * m[-1] ** 2))
    return np.sqrt(np.cumsum(terms[::-1])[::-1]) / alive
