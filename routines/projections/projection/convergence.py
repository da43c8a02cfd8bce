"""Groups whose fertility and mortality draw towards the nation's, until they are the same."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from routines.core.inputs import Section, Year
from routines.core.messages import Keys, Message
from routines.core.methods import PRESENT
from routines.core.problems import Problem, problem
from routines.core.text import shown
from routines.models.coefficients import Floats
from routines.models.group_model import E0_KEYS, MARITAL_KEYS, MORTALITY_KEYS, Method
from routines.models.group_schedules import listed
from routines.projections.projection.groups import RATIO_KEYS, Changing, Group, Path

CONVERGING_KEYS = ("tgf", *E0_KEYS)
USUAL_SPAN = 40
"""The years to convergence that suited Brazil's states between 1991 and 2010."""


def _set_otherwise(group: Group, key: str) -> bool:
    """Whether a group without the key has other data that fix the same level."""
    if key == "tgf":
        return bool(group.given("tasas_fecundidad", *MARITAL_KEYS))
    return bool(group.given(*MORTALITY_KEYS, *RATIO_KEYS)) and not group.given(*E0_KEYS)


def _single_number(path: Path | None) -> float | None:
    return None if path is None or path.coeficientes else path.constante


class Convergence(Section):
    anio: Year
    """When the differences vanish. The other keys are the nation's paths."""
    tgf: Changing | None = None
    esperanza_vida_hombres: Changing | None = None
    esperanza_vida_mujeres: Changing | None = None

    @property
    def paths(self) -> dict[str, Path]:
        return {key: getattr(self, key) for key in self.given(*CONVERGING_KEYS)}

    def rules(self) -> Iterator[Problem]:
        if not self.paths:
            keys = Keys(CONVERGING_KEYS, "o")
            yield problem(("tgf",), "falta-dato", "falta el dato; indique {keys}.", keys=keys)

    def value_rules(self, dates: Floats, indicators: Mapping[str, Path]) -> Iterator[Problem]:
        for key, path in self.paths.items():
            values, where = path.at(dates, indicators), ("convergencia", key)
            ends = (float(values.min()), float(values.max()))
            complaints = (Method(PRESENT, "oeste").complaint(key, value) for value in ends)
            if complaint := next(filter(None, complaints), None):
                yield Problem(where, complaint)
            elif values[0] == 0:
                yield problem(
                    where,
                    "tgf-nacional-nula",
                    "vale 0 en {year}, y la de cada grupo se divide por ella; use más de 0.",
                    year=shown(float(dates[0])),
                )

    def applied(self, group: Group, dates: Floats, indicators: Mapping[str, Path]) -> Group:
        """The group with a path through the dates, of which the first is the projection's start."""
        left = np.maximum(0, 1 - (dates - dates[0]) / (self.anio - dates[0]))
        changes = {}
        for key, path in self.paths.items():
            values, stated = path.at(dates, indicators), getattr(group, key)
            if (first := _single_number(stated)) is not None:
                gap = values * (first / values[0] - 1) if key == "tgf" else first - values[0]
                values = values + gap * left
            elif stated is not None or _set_otherwise(group, key):
                continue
            changes[key] = Path.model_construct(anios=dates.tolist(), valores=values.tolist())
        return group.model_copy(update=changes)

    def convention(self) -> str:
        return Message(
            "convergencia",
            "Convergencia: la cifra única de un grupo es la del año inicial. Su diferencia con el "
            "país (relativa en la TGF, en años en la e0) baja en línea recta, hasta desaparecer "
            "en {year:g}.",
            year=self.anio,
        )

    def remarks(self, stated: Sequence[Group]) -> Iterator[str]:
        """Which groups do not converge, and which simply follow the nation."""
        for key in self.paths:
            others = [group for group in stated if _single_number(getattr(group, key)) is None]
            apart = [g.nombre for g in others if g.given(key) or _set_otherwise(g, key)]
            if apart:
                yield Message(
                    "no-converge",
                    "En {names}, {name} no converge: sigue la trayectoria o las tasas que se le "
                    "dieron.",
                    names=listed(apart),
                    name=Keys(key),
                )
            if bare := [g.nombre for g in others if not g.given(key) and g.nombre not in apart]:
                yield Message(
                    "como-el-pais",
                    "En {names} no se dio {name}: se usa la del país.",
                    names=listed(bare),
                    name=Keys(key),
                )

    def warnings(self, stated: Sequence[Group]) -> Iterator[str]:
        """A single e0 of both sexes looks as if it would converge, and stays as it is."""
        names = [g.nombre for g in stated if _single_number(g.esperanza_vida) is not None]
        if names and self.given(*E0_KEYS):
            yield Message(
                "e0-conjunta-no-converge",
                "En {names} la esperanza de vida es de ambos sexos, y queda fija. Para que "
                "converja, indique {keys}.",
                names=listed(names),
                keys=Keys(E0_KEYS),
            )
