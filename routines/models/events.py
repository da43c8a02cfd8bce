"""What the basic measures share: years of registration, unknown ages and empty groups."""

from collections.abc import Iterator, Sequence
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from routines.core.inputs import Number, RoutineInput, Sex
from routines.core.language import N_
from routines.core.messages import Keys, Message
from routines.core.problems import KeyPath, Problem, problem
from routines.core.questions import Asked
from routines.core.text import series, shown
from routines.models.coefficients import Floats


class WithEvents(RoutineInput):
    sexo: Sex = "ambos"
    anios_registro: Annotated[
        Number,
        Field(ge=0.001, le=100),
        Asked(
            N_("Años de registro"),
            N_("Si los hechos son la suma de varios años, indique cuántos."),
            prompt=N_("Años que abarcan los hechos registrados"),
            extra=True,
        ),
    ] = 1

    def exposure(self, people: ArrayLike) -> Floats:
        return np.asarray(people, dtype=float) * self.anios_registro

    def years_note(self) -> list[str]:
        if self.anios_registro == 1:
            return []
        template = N_("Los hechos registrados son los de {years} años.")
        return [Message("anios-de-registro", template, years=shown(self.anios_registro))]


def events_without_people(
    path: KeyPath, events: Sequence[float] | None, people: Sequence[float] | None, people_key: str
) -> Iterator[Problem]:
    """The rule that events need somebody to happen to. `path` leads to their column."""
    for row, (count, exposed) in enumerate(zip(events or (), people or (), strict=False)):
        if count and not exposed:
            yield problem(
                (*path, row),
                "hechos-sin-poblacion",
                "dice {count}, pero {people} es 0 a esa edad; corrija una de las dos cifras, o una "
                "el grupo a su vecino.",
                count=shown(count),
                people=Keys(people_key),
            )


def rates_of(events: ArrayLike, exposure: ArrayLike) -> Floats:
    """0 where nobody lives."""
    years = np.asarray(exposure, dtype=float)
    return np.asarray(events, dtype=float) / np.where(years > 0, years, np.inf)


def empty_groups_warning(ages: Sequence[int], people: Sequence[float]) -> list[str]:
    if not (empty := [age for age, count in zip(ages, people, strict=True) if not count]):
        return []
    template = N_("No hay población en la edad {ages}: allí la tasa se tomó como 0.")
    return [Message("grupo-sin-poblacion", template, ages=series(empty))]


def prorating_warning(key: str, unknown: float) -> list[str]:
    """For the events of column `key` that `unknown_age.prorate` shared out."""
    if not unknown:
        return []
    template = N_("En {name} hay {count} de edad ignorada, que se prorratearon entre las edades.")
    return [Message.about_key("edad-ignorada-prorrateada", template, key, count=shown(unknown))]
