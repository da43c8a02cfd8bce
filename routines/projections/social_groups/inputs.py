"""The social groups and their parameters."""

from collections.abc import Iterator
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import AnyCase, Number, Text, repeated_names
from routines.core.problems import Document, Problem
from routines.core.text import shown
from routines.models.group_model import (
    FERTILITY_KEYS,
    MORTALITY_KEYS,
    MOST_GROUPS,
    GroupPopulation,
    GroupsInput,
)

_SHARED_KEYS = ("metodo", "modelo", "masculinidad_nacer")


class Group(GroupPopulation):
    edad_inicio_union: Number
    proporcion_ultima_casadas: Number
    anios_mitad_casadas: Number
    control_natal: Number = 0
    nivel_fecundidad: Number | None = None
    tgf: Number | None = None
    mortalidad_infantil: Number | None = None
    sobrevivencia_1: Number | None = None
    esperanza_vida: Number | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.population_rules()
        yield from self.one_of("nivel_fecundidad", "tgf", required=False)
        yield from self.one_of(*MORTALITY_KEYS)

    def parameters(self) -> dict[str, float]:
        return {key: getattr(self, key) for key in self.given(*FERTILITY_KEYS, *MORTALITY_KEYS)}


class Input(GroupsInput):
    operador: Text | None = None
    tipo: Annotated[Literal["grupos-sociales", "urbano-rural"], AnyCase] = "grupos-sociales"
    grupos: Annotated[list[Group], Field(min_length=1, max_length=MOST_GROUPS)]

    def rules(self) -> Iterator[Problem]:
        yield from repeated_names("grupos", [group.nombre for group in self.grupos])
        if self.tipo == "urbano-rural" and len(self.grupos) != 2:
            yield Problem(("grupos",), f"hay {len(self.grupos)}; urbano-rural lleva 2 grupos.")
        for position, group in enumerate(self.grupos):
            method = self.method_of(group)
            yield from self.family_rules(group)
            for key, value in group.parameters().items():
                complaint = method.complaint(key, value)
                if method.original and key == "edad_inicio_union" and value % 1:
                    complaint = (
                        f'{shown(value)} no es entera; redondéela, o use metodo = "estandar".'
                    )
                if complaint:
                    yield Problem(("grupos", position, key), complaint)


def starting_groups(data: Input) -> Document:
    """A MORFE2 input as the start of a projection."""
    shared = {key: getattr(data, key) for key in _SHARED_KEYS}
    return shared | {"grupos": [group.model_dump(exclude_none=True) for group in data.grupos]}
