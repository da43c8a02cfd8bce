"""The present-day life table, for the routines that build on one."""

from collections.abc import Mapping, Sequence
from typing import Annotated, Any, Literal

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from routines.core.inputs import OLDEST_AGE, AnyCase, Whole
from routines.core.language import N_
from routines.core.messages import Message
from routines.core.methods import PRESENT
from routines.core.problems import Document, InputError, Problem
from routines.core.questions import Asked
from routines.core.validation import validate
from routines.models.events import WithEvents
from routines.models.expectancy import regrouped
from routines.models.life_tables import LifeTable
from routines.mortality.life_table.built import Built
from routines.mortality.life_table.computation import compute
from routines.mortality.life_table.doubts import doubts
from routines.mortality.life_table.inputs import SUM_OR_SMOOTH, Input

_CLOSURES = {
    "crecimiento": N_("por el crecimiento del grupo abierto"),
    "tasa": N_("l/m, con la tasa del grupo abierto"),
    "modelo": N_("con la tabla modelo Oeste"),
    "kannisto": N_("con la curva de Kannisto"),
    "ortega": N_("con la regresión de Ortega"),
    "coale-demeny": N_("con la regresión de Coale y Demeny"),
}


class WithLifeTable(WithEvents):
    """`edad_abierta` shortens the life table alone: `datos` keeps its rows."""

    cierre: Annotated[
        Literal["crecimiento", "tasa", "modelo", "kannisto", "ortega", "coale-demeny"] | None,
        AnyCase,
        Asked(
            N_("Cierre"),
            N_("Cómo se calculan los años vividos en el grupo abierto de la tabla de mortalidad."),
            choices=_CLOSURES,
            blank=N_("el de la tabla de mortalidad"),
            extra=True,
        ),
    ] = None
    edad_abierta: Annotated[Whole, Field(ge=0, le=OLDEST_AGE)] | None = None

    def life_table(
        self,
        ages: Sequence[int],
        *,
        people: ArrayLike | None = None,
        deaths: ArrayLike | None = None,
        rates: ArrayLike | None = None,
        keys: Mapping[str, str] = {},
        **options: Any,
    ) -> Built:
        """From `people` with the `deaths` of `anios_registro` years, or else from `rates`.

        Its warnings include the life table's doubts. Its radix is RADIX, and its ages may differ
        from `ages`: see `on_ages`. `keys` has the routine's own names for `poblacion`,
        `defunciones` and `mx`, for refusals; `options` are further keys of the life table.
        """
        given = {"mx": rates} if people is None else {"poblacion": people, "defunciones": deaths}
        document: Document = {
            "metodo": PRESENT,
            "sexo": self.sexo,
            "cierre": self.cierre,
            "edad_abierta": self.edad_abierta,
            "anios_defunciones": None if people is None else self.anios_registro,
            "datos": {"edad": list(ages)}
            | {key: np.asarray(values, dtype=float).tolist() for key, values in given.items()},
        }
        try:
            data = validate(Input, document | options)
            built = compute(data)[0]
        except InputError as error:
            raise InputError(
                Problem(tuple(keys.get(k, k) if isinstance(k, str) else k for k in path), text)
                for path, text in error.problems
            ) from None
        warnings = [*built.warnings, *doubts(data, built).warnings]
        return built._replace(
            warnings=list(map(_without_smoothing, warnings)),
            conventions=[*data.open_age_note(), _closure_note(data)],
        )


def _without_smoothing(warning: str) -> str:
    """TOPALS is an option of the life table's own routine."""
    if isinstance(warning, Message) and warning.remedy is SUM_OR_SMOOTH:
        return Message(warning.code, warning.template, **warning.values)
    return warning


def _closure_note(data: Input) -> str:
    template = N_("Tabla de mortalidad por el método actual, con el cierre «{closure}».")
    return Message("cierre-usado", template, closure=data.closure)


def on_ages(table: LifeTable, ages: Sequence[int]) -> LifeTable:
    """The table on those of the data's ages that it has.

    It may have split 0-4 or gone past the open age, which this undoes. It may also have joined
    empty or old groups, and then `added_up` brings the data's counts to its ages.
    """
    shared = [age for age in ages if age in table.ages]
    return table if shared == list(table.ages) else regrouped(table, shared)
