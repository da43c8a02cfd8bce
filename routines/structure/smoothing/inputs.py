"""A population in five-year groups or finer ones, and how to smooth and split it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from routines.core.inputs import AnyCase
from routines.core.open_age import KEY, too_low
from routines.core.problems import Problem
from routines.models.age_smoothing import FEWEST_DECADES
from routines.models.splitting import FEWEST_GROUPS
from routines.structure.age_sex import inputs as age_sex

SMOOTHERS = {
    "carrier-farrag": "Carrier-Farrag",
    "karup-king-newton": "Karup-King-Newton",
    "arriaga": "Arriaga",
    "onu": "Naciones Unidas",
    "fuerte": "Fuerte",
}
SPLITTERS = {"monotono": "la curva monótona", "sprague": "Sprague", "beers": "Beers"}
Smoother = Literal[
    "carrier-farrag", "karup-king-newton", "arriaga", "onu", "fuerte", "todos", "ninguno"
]


class Data(age_sex.Data):
    @property
    def open_age(self) -> int:
        return self.edad[-1] // 5 * 5

    def row_rules(self) -> Iterator[Problem]:
        yield from list(super().row_rules())[:1] or self._unusable_groups()

    def _unusable_groups(self) -> Iterator[Problem]:
        if self.edad[0]:
            yield Problem(
                ("edad", 0), f"empieza en {self.edad[0]}; agregue la población desde la edad 0."
            )
        for row, (age, end) in enumerate(pairwise(self.edad)):
            if end > (cut := age // 5 * 5 + 5):
                yield Problem(
                    ("edad", row),
                    f"el grupo {age}-{end - 1} no tiene corte a los {cut} años; use edades "
                    f"simples o grupos quinquenales, o sume desde {age} en el grupo abierto "
                    f"({KEY}).",
                )
                return


class Input(age_sex.Input):
    LOWEST_OPEN_AGE = 5 * FEWEST_GROUPS

    suavizar: Annotated[Smoother, AnyCase] = "todos"
    desagregar: Annotated[Literal["monotono", "sprague", "beers", "no"], AnyCase] = "monotono"
    datos: Data

    @property
    def smoothers(self) -> list[str]:
        return [key for key in SMOOTHERS if self.suavizar in (key, "todos")]

    def rules(self) -> Iterator[Problem]:
        lowest = 10 * FEWEST_DECADES if self.smoothers else self.LOWEST_OPEN_AGE
        if self.edad_abierta is not None and self.edad_abierta < lowest:
            yield Problem((KEY,), too_low(self.edad_abierta, lowest))
        elif self.datos.open_age < lowest:
            yield Problem(
                ("datos", "edad"),
                f"el grupo abierto empieza en {self.datos.edad[-1]}; agregue edades, para que "
                f"empiece en {lowest} o más.",
            )
