"""The social groups and their parameters."""

from collections.abc import Iterator
from typing import Annotated, Any, Literal

from pydantic import Field

from routines.core.inputs import AnyCase, Number, Proportion, Text, repeated_names
from routines.core.language import N_
from routines.core.messages import Message, Setting
from routines.core.problems import Document, Problem, problem
from routines.core.text import shown
from routines.models.group_model import (
    E0_KEYS,
    FERTILITY_KEYS,
    MARITAL_KEYS,
    MEAN_AGE_KEY,
    MORTALITY_KEYS,
    MOST_GROUPS,
    NUPTIALITY_KEYS,
    Beyond,
    GroupPopulation,
    GroupsInput,
)

_SHARED_KEYS = ("metodo", "modelo", "masculinidad_nacer")


class Group(GroupPopulation):
    edad_inicio_union: Number | None = None
    proporcion_ultima_casadas: Number | None = None
    anios_mitad_casadas: Number | None = None
    control_natal: Number | None = None
    """0 if left out of a group that has nuptiality."""
    nivel_fecundidad: Number | None = None
    tgf: Number | None = None
    mortalidad_infantil: Number | None = None
    sobrevivencia_1: Number | None = None
    esperanza_vida: Number | None = None
    esperanza_vida_hombres: Number | None = None
    esperanza_vida_mujeres: Number | None = None
    tasas_fecundidad: Annotated[list[Proportion], Field(min_length=7, max_length=9)] | None = None
    """7 from 15-19, 8 from 10-14, or 9 from 10-14 to 50-54. With `tgf`, only a pattern."""
    edad_media_fecundidad: Number | None = None

    def model_post_init(self, context: Any, /) -> None:
        if self.control_natal is None and self.given(*NUPTIALITY_KEYS):
            self.__dict__["control_natal"] = 0

    def beyond_standard(self) -> Beyond:
        yield from super().beyond_standard()
        if self.tasas_fecundidad:
            yield ("tasas_fecundidad",), Message("pide-metodo-actual", "{key:tasas_fecundidad}")
        elif self.tgf is not None and not self.given(*MARITAL_KEYS):
            yield ("tgf",), "la TGF sin la nupcialidad"

    def standard_rules(self) -> Iterator[Problem]:
        for key in NUPTIALITY_KEYS:
            yield from self.one_of(key)
        yield from self.one_of("nivel_fecundidad", "tgf", required=False)
        yield from self.one_of(*MORTALITY_KEYS)

    def parameters(self) -> dict[str, float]:
        keys = self.given(*FERTILITY_KEYS, MEAN_AGE_KEY, *MORTALITY_KEYS, *E0_KEYS)
        return {key: getattr(self, key) for key in keys}


class Input(GroupsInput):
    operador: Text | None = None
    tipo: Annotated[Literal["grupos-sociales", "urbano-rural"], AnyCase] = "grupos-sociales"
    grupos: Annotated[list[Group], Field(min_length=1, max_length=MOST_GROUPS)]

    def beyond_standard(self) -> Beyond:
        yield from super().beyond_standard()
        for n, group in enumerate(self.grupos):
            yield from ((("grupos", n, *key), what) for key, what in group.beyond_standard())
            if (e0 := group.esperanza_vida) and self.past_the_tables(group, e0):
                yield ("grupos", n, "esperanza_vida"), f"una esperanza de vida de {e0:g}"

    def rules(self) -> Iterator[Problem]:
        if problems := list(self.method_rules()):
            yield from problems
            return
        yield from repeated_names("grupos", [group.nombre for group in self.grupos])
        if self.tipo == "urbano-rural" and len(self.grupos) != 2:
            template = N_("hay {count}; urbano-rural lleva 2 grupos.")
            yield problem(("grupos",), "numero-de-grupos", template, count=len(self.grupos))
        for position, group in enumerate(self.grupos):
            method = self.method_of(group)
            ways = group.present_rules() if self.is_present else group.standard_rules()
            for fault in (*group.population_rules(), *ways):
                yield fault.under("grupos", position)
            yield from self.family_rules(group)
            for key, value in group.parameters().items():
                complaint = method.complaint(key, value)
                if method.original and key == "edad_inicio_union" and value % 1:
                    complaint = Message(
                        "edad-no-entera",
                        "{age} no es entera; redondéela, o use {standard}.",
                        age=shown(value),
                        standard=Setting("metodo", "estandar"),
                    )
                if complaint:
                    yield Problem(("grupos", position, key), complaint)


def starting_groups(data: Input) -> Document:
    """A MORFE2 input as the start of a projection."""
    shared = {key: getattr(data, key) for key in _SHARED_KEYS}
    return shared | {"grupos": [group.model_dump(exclude_none=True) for group in data.grupos]}
