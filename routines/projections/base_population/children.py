"""The children under ten that a census's women imply, as in the US Census Bureau's BASEPOP."""

from collections.abc import Iterator
from typing import Annotated, NamedTuple

import numpy as np
from numpy.typing import ArrayLike
from pydantic import Field

from routines.core.inputs import Number, Positive, Proportion, Section, Year, missing_beside
from routines.core.language import N_, _
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.coefficients import Floats
from routines.models.life_tables import RADIX
from routines.models.model_tables import AnyFamily, by_index

YEARS_BEFORE = (2.5, 7.5)
"""The middles of the two periods in which the children were born."""
MOST_EXTRAPOLATED = 5
_GROUPS = {"tasas_fecundidad": 7, "nlx_hombres": 3, "nlx_mujeres": 13}
_AGES = {
    "tasas_fecundidad": N_("de 15-19 a 45-49"),
    "nlx_hombres": N_("de 0, 1-4 y 5-9"),
    "nlx_mujeres": N_("de 0, 1-4, 5-9... hasta 55-59"),
}
_LOWEST_INFANT_SURVIVAL = 0.4
_TWO = Field(min_length=2, max_length=2)
_Expectancy = Annotated[Number, Field(ge=20, le=100)]
_DATES = N_("Lo mejor es que queden cerca de 7.5 y de 2.5 años antes del censo.")
_E0 = N_("Una para cada fecha de la mortalidad, en el mismo orden.")


class Children(Section):
    ONE_OF = {  # noqa: RUF012
        ("e0_hombres", "nlx_hombres"): Asked(
            N_("Mortalidad"),
            N_("Con la esperanza de vida se usan tablas modelo; con los nLx, sus propias tablas."),
            prompt=N_("¿Cómo tiene la mortalidad?"),
            choices={"e0_hombres": N_("esperanzas de vida"), "nlx_hombres": N_("los nLx")},
        )
    }

    anios_fecundidad: Annotated[
        list[Year],
        _TWO,
        Asked(N_("Fechas (fec.)"), _DATES, prompt=N_("Dos fechas de la fecundidad")),
    ]
    tasas_fecundidad: Annotated[
        list[list[Proportion]],
        _TWO,
        Asked(
            N_("Fecundidad"),
            N_("Para cada fecha, siete tasas por mujer (no por mil), de 15-19 a 45-49."),
            prompt=N_("Tasas de 15-19 a 45-49 (primera fecha; segunda fecha)"),
        ),
    ]
    anios_mortalidad: Annotated[
        list[Year],
        _TWO,
        Asked(N_("Fechas (mort.)"), _DATES, prompt=N_("Dos fechas de la mortalidad")),
    ]
    e0_hombres: Annotated[list[_Expectancy] | None, _TWO, Asked(N_("e(0) de hombres"), _E0)] = None
    nlx_hombres: Annotated[
        list[list[Positive]] | None,
        _TWO,
        Asked(
            N_("nLx de hombres"),
            N_("Para cada fecha, los años vividos en 0, 1-4 y 5-9, con raíz 100 000."),
        ),
    ] = None
    e0_mujeres: Annotated[
        list[_Expectancy] | None,
        _TWO,
        Asked(N_("e(0) de mujeres"), _E0, when=lambda answers: answers["e0_hombres"]),
    ] = None
    modelo: Annotated[AnyFamily, Asked(when=lambda answers: answers["e0_hombres"])] = "oeste"
    nlx_mujeres: Annotated[
        list[list[Positive]] | None,
        _TWO,
        Asked(
            N_("nLx de mujeres"),
            N_("Para cada fecha, los años vividos en 0, 1-4, 5-9... 55-59, con raíz 100 000."),
            when=lambda answers: answers["nlx_hombres"],
        ),
    ] = None

    def rules(self) -> Iterator[Problem]:
        yield from self.together("e0_hombres", "e0_mujeres")
        yield from self.together("nlx_hombres", "nlx_mujeres")
        if "modelo" in self.model_fields_set and self.nlx_hombres and not self.e0_hombres:
            yield missing_beside("e0_hombres", "modelo")
        for key in ("anios_fecundidad", "anios_mortalidad"):
            if len(set(dates := getattr(self, key))) == 1:
                text = "las dos fechas son {date}; use dos distintas."
                yield problem((key,), "fechas-iguales", text, date=shown(dates[0]))
        for key in self.given(*_GROUPS):
            for position, values in enumerate(getattr(self, key)):
                yield from _list_problems(key, position, values)

    def extrapolations(self, census: float) -> Iterator[Problem]:
        for key in ("anios_fecundidad", "anios_mortalidad"):
            first, last = sorted(getattr(self, key))
            early, late = census - YEARS_BEFORE[1], census - YEARS_BEFORE[0]
            if (gap := round(max(first - early, late - last), 6)) > MOST_EXTRAPOLATED:
                yield problem(
                    (key,),
                    "tasas-lejanas",
                    "los niños piden cifras de {early:.1f} y {late:.1f}, y habría que extrapolar "
                    "{gap:.1f} años; dé fechas más cercanas, para no pasar de {most}.",
                    early=early,
                    late=late,
                    gap=gap,
                    most=MOST_EXTRAPOLATED,
                )

    def years_lived(self, sex: str) -> Floats:
        """At the two dates, by five-year groups."""
        if given := getattr(self, f"nlx_{sex}"):
            lived = np.array(given)
            return np.column_stack([lived[:, :2].sum(axis=1), lived[:, 2:]])
        levels = getattr(self, f"e0_{sex}")
        return np.array([by_index(self.modelo, sex, "e0", e).five_year_lived[:12] for e in levels])


def _list_problems(key: str, position: int, values: list[float]) -> Iterator[Problem]:
    if len(values) != _GROUPS[key]:
        yield problem(
            (key, position),
            "largo-de-lista",
            "tiene {count} valores; escriba los {wanted} {ages}.",
            count=len(values),
            wanted=_GROUPS[key],
            ages=_(_AGES[key]),
        )
    elif key.startswith("nlx"):
        alive = np.array(values) / [1, 4, *[5] * (len(values) - 2)] / RADIX
        if alive[0] < _LOWEST_INFANT_SURVIVAL or (np.diff(alive, prepend=1) > 1e-5).any():
            yield problem(
                (key, position),
                "nlx-imposibles",
                "no son los años vividos de una tabla de raíz 100 000: el primero debe acercarse "
                "a la raíz, y los sobrevivientes no pueden aumentar con la edad; revíselos.",
            )


class Periods(NamedTuple):
    """Figures of 2.5 and of 7.5 years before the census, in that order."""

    fertility: Floats
    men_lived: Floats
    women_lived: Floats


def _before(census: float, dates: list[float], values: ArrayLike) -> Floats:
    first, second = np.asarray(values, dtype=float)
    shares = (census - np.array(YEARS_BEFORE) - dates[0]) / (dates[1] - dates[0])
    return np.asarray(first + shares[:, None] * (second - first))


def periods(children: Children, census: float) -> Periods:
    """A falling rate that is extrapolated stops at zero."""
    rates = _before(census, children.anios_fecundidad, children.tasas_fecundidad)
    men, women = (
        _before(census, children.anios_mortalidad, children.years_lived(sex))
        for sex in ("hombres", "mujeres")
    )
    return Periods(np.maximum(rates, 0), men, women)


def yearly_births(women: Floats, given: Periods) -> Floats:
    """By area and period, from the women by area and five-year group."""
    lived = given.women_lived
    counted = women[:, 3:12]
    five_before = counted[:, 1:] * lived[0, 3:11] / lived[0, 4:12]
    ten_before = five_before[:, 1:] * lived[1, 3:10] / lived[1, 4:11]
    recent = (counted[:, :7] + five_before[:, :7]) / 2 @ given.fertility[0]
    earlier = (five_before[:, :7] + ten_before) / 2 @ given.fertility[1]
    return np.column_stack([recent, earlier])


def under_ten(women: Floats, given: Periods, boys_per_girl: float) -> Floats:
    """By area, sex and the groups 0-4 and 5-9."""
    shares = np.array([boys_per_girl, 1]) / (1 + boys_per_girl)
    survival = np.array(
        [
            [lived[0, 0], lived[1, 0] * lived[0, 1] / lived[0, 0]]
            for lived in (given.men_lived, given.women_lived)
        ]
    )
    return np.asarray(yearly_births(women, given)[:, None, :] * shares[:, None] * survival / RADIX)
