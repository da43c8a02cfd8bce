"""A population in five-year groups or finer ones, and how to smooth and split it."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Annotated, Literal

from routines.core.inputs import AnyCase
from routines.core.language import N_
from routines.core.open_age import KEY, too_low
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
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


_SMOOTHER = Asked(
    N_("Suavizado"),
    N_(
        "Carrier-Farrag, Karup-King-Newton y Arriaga conservan cada decenio. El de las Naciones "
        "Unidas promedia cinco grupos. El fuerte mueve población entre decenios: es para datos muy "
        "malos. «Todos» los pone lado a lado."
    ),
    prompt=N_("¿Con qué método se suaviza?"),
    choices={**SMOOTHERS, "todos": N_("Todos"), "ninguno": N_("Ninguno: solo desagregar")},
)
_SPLITTER = Asked(
    N_("Edades simples"),
    N_(
        "Los tres conservan cada grupo quinquenal. La curva monótona nunca da negativos; donde "
        "Sprague o Beers los dan, se usa ella y se avisa."
    ),
    prompt=N_("¿Cómo se reparte en edades simples?"),
    choices={**SPLITTERS, "monotono": N_("Curva monótona"), "no": N_("No desagregar")},
)


class Data(age_sex.Data):
    SOURCES = (("hombres", "mujeres"), ("ambos",), ("hombres",), ("mujeres",))
    ANY_GROUPS = True

    @property
    def open_age(self) -> int:
        return self.edad[-1] // 5 * 5

    def row_rules(self) -> Iterator[Problem]:
        yield from list(super().row_rules())[:1] or self._unusable_groups()

    def _unusable_groups(self) -> Iterator[Problem]:
        if self.edad[0]:
            yield problem(
                ("edad", 0),
                "faltan-edades",
                "empieza en {age}; agregue la población desde la edad 0.",
                age=self.edad[0],
            )
        for row, (age, end) in enumerate(pairwise(self.edad)):
            if end > (cut := age // 5 * 5 + 5):
                yield problem(
                    ("edad", row),
                    "grupo-ancho",
                    "el grupo {age}-{last} no tiene corte a los {cut} años; use edades simples "
                    "o grupos quinquenales, o sume desde {age} en el grupo abierto "
                    "({key:edad_abierta}).",
                    age=age,
                    last=end - 1,
                    cut=cut,
                )
                return


class Input(age_sex.Input):
    LOWEST_OPEN_AGE = 5 * FEWEST_GROUPS
    NOT_ASKED = ("metodo",)

    suavizar: Annotated[Smoother, AnyCase, _SMOOTHER] = "todos"
    desagregar: Annotated[Literal["monotono", "sprague", "beers", "no"], AnyCase, _SPLITTER] = (
        "monotono"
    )
    datos: Data

    @property
    def smoothers(self) -> list[str]:
        return [key for key in SMOOTHERS if self.suavizar in (key, "todos")]

    def rules(self) -> Iterator[Problem]:
        lowest = 10 * FEWEST_DECADES if self.smoothers else self.LOWEST_OPEN_AGE
        if self.edad_abierta is not None and self.edad_abierta < lowest:
            yield Problem((KEY,), too_low(self.edad_abierta, lowest))
        elif self.datos.open_age < lowest:
            yield problem(
                ("datos", "edad"),
                "grupo-abierto-bajo",
                "el grupo abierto empieza en {age}; agregue edades, para que empiece en {lowest} "
                "o más.",
                age=self.datos.edad[-1],
                lowest=lowest,
            )
