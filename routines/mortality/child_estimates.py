"""Child mortality's inputs and arithmetic: Trussell's multipliers, or Palloni and Heligman's."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np
from pydantic import Field

from routines.core.inputs import Count, FiveYearGroups, Number, Positive, Proportion, Sex
from routines.core.language import N_
from routines.core.methods import WithMethod
from routines.core.problems import Problem, problem
from routines.models import coale_demeny
from routines.models.children_tables import CHILDREN_BORN, CHILDREN_SURVIVING
from routines.models.coefficients import Floats, coefficients
from routines.models.equivalents import child_equivalent
from routines.models.proportions import wilson_interval
from routines.mortality.dated_levels import Interval
from routines.mortality.surveys import UN_FAMILIES, MeanAge, SurveyInput

USUAL_MEAN_AGE = 27
_PATTERNS = {
    "latinoamericano": "latin_american",
    "chileno": "chilean",
    "surasiatico": "south_asian",
    "lejano-oriente": "far_eastern",
    "general": "general",
}
ParityRatio = Annotated[Number, Field(ge=0, le=10)]


class Data(FiveYearGroups):
    PARTIAL = True
    COUNTS = ("nacidos_vivos", "sobrevivientes", "mujeres")
    AT_MOST = (("sobrevivientes", "nacidos_vivos"),)
    DERIVATION = CHILDREN_SURVIVING

    nacidos_vivos: list[Positive] | None = None
    sobrevivientes: list[Count] | None = None
    proporcion_fallecidos: list[Proportion] | None = None
    mujeres: list[Positive] | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("sobrevivientes", "proporcion_fallecidos")
        if self.nacidos_vivos is None and self.given("sobrevivientes", "mujeres"):
            yield problem(("nacidos_vivos",), "falta-columna", "falta esta columna; agréguela.")


class Parities(FiveYearGroups):
    LAST = 25
    COUNTS = ("mujeres", "nacidos_vivos")
    DERIVATION = CHILDREN_BORN

    mujeres: list[Positive]
    nacidos_vivos: list[Count]

    def rules(self) -> Iterator[Problem]:
        for row in (1, 2):
            if not self.nacidos_vivos[row]:
                template = N_("con 0 no hay razón de parideces; corríjalo.")
                yield problem(("nacidos_vivos", row), "paridez-cero", template)


class _OfChildren(WithMethod):
    """A base of its own keeps `sexo` first among the exported options."""

    sexo: Sex = "ambos"


class Input(SurveyInput, _OfChildren):
    p1_p2: ParityRatio | None = None
    p2_p3: ParityRatio | None = None
    edad_media_madres: MeanAge | None = None
    datos: Data
    paridez: Parities | None = None

    def rules(self) -> Iterator[Problem]:
        yield from self.together("p1_p2", "p2_p3")
        yield from self.one_of("paridez", "p1_p2", required=False)
        if not self.given("paridez", "p1_p2", "p2_p3") and not (
            self.datos.mujeres and self.datos.edad[:3] == [15, 20, 25]
        ):
            yield problem(
                ("paridez",),
                "faltan-parideces",
                "faltan las parideces de 15 a 29 años; agregue la columna {key:datos.mujeres}, la "
                "sección {key:paridez}, o {key:p1_p2} y {key:p2_p3}.",
            )


class Estimates(NamedTuple):
    family: str
    child_ages: list[int]
    q: Floats
    levels: Floats
    """Of the 1966 tables; NaN under the present-day method."""
    dates: Floats
    q1: Floats
    q2: Floats
    q5: Interval


class Result(NamedTuple):
    proportions_dead: Floats
    ratios: tuple[float, float]
    by_family: list[Estimates]


def _parity_ratios(data: Input) -> tuple[float, float]:
    if data.p1_p2 is not None and data.p2_p3 is not None:
        return data.p1_p2, data.p2_p3
    table = data.paridez or data.datos
    p1, p2, p3 = (np.array(table.nacidos_vivos) / np.array(table.mujeres))[:3].tolist()
    return p1 / p2, p2 / p3


def compute(data: Input) -> Result:
    columns = data.datos
    if columns.proporcion_fallecidos is not None:
        dead = np.array(columns.proporcion_fallecidos)
    else:
        dead = 1 - np.array(columns.sobrevivientes) / np.array(columns.nacidos_vivos)
    ratios = _parity_ratios(data)
    return Result(dead, ratios, [_estimate(data, family, dead, ratios) for family in data.families])


def _regressions(
    data: Input, family: str, ratios: tuple[float, float]
) -> tuple[list[int], Floats, Floats]:
    """The children's ages, the multipliers and the years before the survey."""
    rows = (np.array(data.datos.edad) - 15) // 5
    terms = [1, *ratios]
    if family in UN_FAMILIES:
        author, name = "palloni_heligman", _PATTERNS[family]
        terms.append(data.edad_media_madres or USUAL_MEAN_AGE)
    else:
        author, name = "trussell", coale_demeny.FAMILY_NAMES[family]
    table = coefficients(f"{author}_multiplier", name)[rows]
    years_ago = coefficients(f"{author}_time", name)[rows, 2:] @ terms[:3]
    return table[:, 1].astype(int).tolist(), table[:, 2:] @ terms, years_ago


def _estimate(data: Input, family: str, dead: Floats, ratios: tuple[float, float]) -> Estimates:
    child_ages, multipliers, years_ago = _regressions(data, family, ratios)
    q = dead * multipliers
    q[(q < 0) | (q > 1)] = np.nan
    dates = np.where(years_ago >= 0, data.anio - years_ago, np.nan)
    if data.is_present:
        q1, q2, q5 = (child_equivalent(family, data.sexo, q, child_ages, x) for x in (1, 2, 5))
        born = data.datos.nacidos_vivos
        limits = [
            child_equivalent(family, data.sexo, limit * multipliers, child_ages, 5)
            for limit in (wilson_interval(dead, born) if born else ())
        ]
        no_levels = np.full_like(q, np.nan)
        return Estimates(family, child_ages, q, no_levels, dates, q1, q2, Interval(q5, *limits))
    model = coale_demeny.levels(family, data.sexo)
    levels = np.array(
        [
            coale_demeny.level_of(1 - value, model.at(x))
            for value, x in zip(q, child_ages, strict=True)
        ]
    )
    # The first columns are the single ages.
    q1, q2, q5 = (1 - coale_demeny.value_at(levels, model.survivors[:, x]) for x in (1, 2, 5))
    return Estimates(family, child_ages, q, levels, dates, q1, q2, Interval(q5))
