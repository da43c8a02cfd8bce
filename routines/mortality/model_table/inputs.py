"""What a model table is asked for by: one index, or a table to fit."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import (
    OLDEST_AGE,
    AgeColumns,
    AnyCase,
    Number,
    Proportion,
    RoutineInput,
    Sex,
    five_year_ages,
)
from routines.core.problems import InputError, Problem, problem
from routines.core.text import shown
from routines.models import log_quadratic
from routines.models.model_tables import FAMILIES, INDICES, FamilyKey, position_of

LOG_QUADRATIC = "log-cuadratico"
MODELS = {**FAMILIES, LOG_QUADRATIC: "Log-cuadrático"}
_LOG_QUADRATIC_Q5 = (0.001, 0.6)
"""Beyond these the parabolas turn back, or leave nothing for ages 1-4."""


class Data(AgeColumns):
    qx: list[Proportion] | None = None
    mx: list[Annotated[Number, Field(ge=0, le=100)]] | None = None

    def expected_ages(self) -> tuple[Sequence[int], str]:
        first = self.edad[0]
        ages: Sequence[int] = five_year_ages(self.edad)
        if self.edad[5:7] == [first + 5, first + 6]:
            ages = range(first, OLDEST_AGE + 1)
        elif first in ages:
            ages = ages[ages.index(first) :]
        return ages, "use 0, 1, 5, 10... en grupos quinquenales, o edades simples"

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("qx", "mx")
        for row, q in enumerate((self.qx or [])[:-1]):
            if q == 1:
                yield problem(
                    ("qx", row),
                    "sin-sobrevivientes",
                    "dice 1, y nadie sobreviviría; termine la tabla en esta fila.",
                )


class Input(RoutineInput):
    sexo: Sex = "ambos"
    modelo: Annotated[Literal[FamilyKey, "todos", "log-cuadratico"], AnyCase] | None = None
    e0: Number | None = None
    q1: Proportion | None = None
    q5: Proportion | None = None
    q45_15: Proportion | None = None
    q35_15: Proportion | None = None
    edades_simples: Annotated[bool, Field(strict=True)] = False
    datos: Data | None = None

    @property
    def families(self) -> list[str]:
        return list(FAMILIES) if self.modelo == "todos" else [self.modelo or "oeste"]

    @property
    def entry(self) -> tuple[str, float]:
        index = self.given(*INDICES)[0]
        return index, getattr(self, index)

    def rules(self) -> Iterator[Problem]:
        if self.modelo == LOG_QUADRATIC:
            yield from self._log_quadratic_rules()
        elif problems := list(self.one_of(*INDICES, "datos")):
            yield from problems
        elif self.datos is None:
            index, value = self.entry
            for family in reversed(self.families):
                try:
                    position_of(family, self.sexo, index, value)
                except InputError as error:
                    problems = [found.under(index) for found in error.problems]
                else:
                    return
            yield from problems

    def _log_quadratic_rules(self) -> Iterator[Problem]:
        for key in self.given("e0", "q1", "q35_15", "datos"):
            yield problem(
                (key,),
                "clave-sobrante",
                "el modelo log-cuadrático solo usa {key:q5} y {key:q45_15}; "
                "quítelo o cambie de modelo.",
            )
        low, high = _LOG_QUADRATIC_Q5
        if self.q5 is None:
            yield problem(
                ("q5",),
                "falta-dato",
                "falta el dato; el modelo log-cuadrático pide de {low} a {high}.",
                low=low,
                high=high,
            )
        elif not low <= self.q5 <= high:
            yield problem(
                ("q5",),
                "fuera-del-modelo",
                "dice {value}; el modelo log-cuadrático pide de {low} a {high}.",
                value=shown(self.q5),
                low=low,
                high=high,
            )
        elif self.q45_15 is not None:
            try:
                log_quadratic.shape_for(self.sexo, self.q5, self.q45_15)
            except InputError as error:
                yield from (found.under("q45_15") for found in error.problems)
