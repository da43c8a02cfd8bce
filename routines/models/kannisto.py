"""Kannisto's logistic curve of old-age mortality."""

from collections.abc import Sequence

import numpy as np

from routines.core.problems import InputError, problem
from routines.core.text import shown

LAST_AGE = 130
FITTED_GROUPS, FITTED_SINGLE_YEARS = 4, 20


def fitted_count(ages: Sequence[int]) -> int:
    return FITTED_SINGLE_YEARS if ages[-1] - ages[-2] == 1 else FITTED_GROUPS


def extend(ages: Sequence[int], closed: Sequence[float]) -> tuple[list[int], list[float]]:
    """Ages and rates to 130, with the curve in place of the open group, the last of `ages`."""
    if len(ages) < 2 or len(closed) < fitted_count(ages):
        raise InputError(
            problem(
                ("cierre",),
                "kannisto-pocos-grupos",
                "hay muy pocos grupos cerrados para ajustar la curva de Kannisto; "
                "elija otro cierre.",
            )
        )
    count = fitted_count(ages)
    x, m = np.array(ages[-1 - count : -1]), np.array(closed[-count:])
    for age, rate in zip(x.tolist(), m.tolist(), strict=True):
        if not 0 < rate < 1:
            raise InputError(
                problem(
                    ("cierre",),
                    "kannisto-tasa-invalida",
                    "Kannisto pide tasas entre 0 y 1, y a los {age} hay {rate}; elija otro cierre.",
                    age=age,
                    rate=shown(rate),
                )
            )
    slope, intercept = np.polyfit(x, np.log(m / (1 - m)), 1)
    if slope <= 1e-9:
        raise InputError(
            problem(
                ("cierre",),
                "kannisto-tasas-no-suben",
                "Kannisto pide tasas que suban con la edad, y de {first} a {last} no suben; elija "
                "otro cierre.",
                first=x[0],
                last=x[-1],
            )
        )
    added = np.arange(ages[-1], LAST_AGE + 1, min(ages[-1] - ages[-2], 10))
    fitted = 1 / (1 + np.exp(-intercept - slope * added))
    return [*ages[:-1], *added.tolist()], [*closed, *fitted.tolist()]
