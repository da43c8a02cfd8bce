"""From a social group's few parameters to its schedules, by either of MORFE2's methods."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Literal

import numpy as np
from pydantic import Field

from routines.core.inputs import AnyCase, Count, Family, Name, Number, RoutineInput, Section
from routines.core.problems import Problem
from routines.core.text import series, shown
from routines.models import coale_demeny, morfe_1985, nuptiality
from routines.models.coale_demeny import Scale
from routines.models.coefficients import Flags, Floats
from routines.models.life_tables import BOYS_PER_GIRL, LifeTable
from routines.models.nuptiality import Schedule

MOST_GROUPS = 50
SEXES = ("hombres", "mujeres")
FIVE_YEAR_AGES = list(range(0, 81, 5))
NUPTIALITY_KEYS = ("edad_inicio_union", "proporcion_ultima_casadas", "anios_mitad_casadas")
FERTILITY_KEYS = (*NUPTIALITY_KEYS, "control_natal", "nivel_fecundidad", "tgf")
MORTALITY_KEYS = ("mortalidad_infantil", "sobrevivencia_1", "esperanza_vida")
POPULATION_KEYS = (
    "poblacion",
    "masculinidad",
    "hombres",
    "mujeres",
    "hombres_por_edad",
    "mujeres_por_edad",
)
_STANDARD_ONLY = ("nivel_fecundidad", "tgf", "esperanza_vida")
_LIMITS = {
    "edad_inicio_union": (11, 40),
    "proporcion_ultima_casadas": (0, 1),
    "anios_mitad_casadas": (1, 40),
    "control_natal": (0, 5),
    "nivel_fecundidad": (0, 2),
    "tgf": (0, 15),
}

ByAge = Annotated[list[Count], Field(min_length=17, max_length=18)]
"""0-4 to 80 and over; with 18 values, the first two are ages 0 and 1-4."""
Parameters = Mapping[str, Floats]
"""One value for each group, or for each period of one group."""


class GroupPopulation(Section):
    nombre: Name
    modelo: Family | None = None
    poblacion: Count | None = None
    masculinidad: Annotated[Number, Field(ge=0, le=10)] | None = None
    hombres: Count | None = None
    mujeres: Count | None = None
    hombres_por_edad: ByAge | None = None
    mujeres_por_edad: ByAge | None = None

    def population_rules(self) -> Iterator[Problem]:
        yield from self.one_of(*POPULATION_KEYS[::2])
        for pair in zip(POPULATION_KEYS[::2], POPULATION_KEYS[1::2], strict=True):
            yield from self.together(*pair)
        if len(self.hombres_por_edad or ()) != len(self.mujeres_por_edad or ()):
            yield Problem(("mujeres_por_edad",), "use las mismas edades que en hombres_por_edad.")

    def totals(self) -> Floats:
        """Men and women."""
        if self.poblacion is not None and self.masculinidad is not None:
            women = self.poblacion / (1 + self.masculinidad)
            return np.array([self.poblacion - women, women])
        if self.hombres_por_edad and self.mujeres_por_edad:
            return np.array([sum(self.hombres_por_edad), sum(self.mujeres_por_edad)])
        return np.array([self.hombres, self.mujeres], dtype=float)


@dataclass(frozen=True)
class Method:
    name: str
    family: str

    @property
    def original(self) -> bool:
        return self.name == "1985"

    def limits(self, key: str) -> tuple[float, float]:
        if key == "esperanza_vida":
            return Scale(self.family, "ambos", "e0").limits()
        if key in MORTALITY_KEYS:
            survival = Scale(self.family, "ambos", "l1")
            low, high = morfe_1985.SURVIVAL_RANGE if self.original else survival.limits()
            return (low, high) if key == "sobrevivencia_1" else (1 - high, 1 - low)
        return (0, 1) if key == "control_natal" and self.original else _LIMITS[key]

    def shown_limits(self, key: str) -> tuple[float, float]:
        """Rounded inwards, so that a user who types one is not refused."""
        low, high = self.limits(key)
        scale = 100 if key == "esperanza_vida" else 100_000
        return np.ceil(round(low * scale, 6)) / scale, np.floor(round(high * scale, 6)) / scale

    def complaint(self, key: str, value: float) -> str | None:
        if self.original and key in _STANDARD_ONLY:
            return 'no existe en el método "1985"; quite la clave, o use metodo = "estandar".'
        low, high = self.limits(key)
        if low - 1e-12 <= value <= high + 1e-12:
            return None
        inner = self.shown_limits(key)
        return (
            f"{shown(value)} está fuera del rango del método «{self.name}»; use un valor entre "
            f"{inner[0]:.7g} y {inner[1]:.7g}."
        )

    def fertility(self, given: Parameters) -> tuple[Schedule, Floats]:
        """The schedules and their level M, which is NaN where a target cannot be met."""
        model = morfe_1985 if self.original else nuptiality
        rows = len(given[NUPTIALITY_KEYS[0]])
        control = given.get("control_natal", np.zeros(rows))
        entry_age, ever_married, years_to_half = (given[key] for key in NUPTIALITY_KEYS)
        found: Schedule = model.schedule(entry_age, ever_married, years_to_half, control)
        level = given.get("nivel_fecundidad", np.ones(rows))
        if "tgf" in given:
            at_one = found.fertility.sum(axis=1)
            level = np.where(
                given["tgf"] == 0, 0, given["tgf"] / np.where(at_one > 0, at_one, np.nan)
            )
        return found._replace(fertility=found.fertility * level[:, None]), level

    def mortality(self, key: str, values: Floats) -> tuple[LifeTable, LifeTable, Flags]:
        """The male and female tables, and which are past the last published level."""
        values = 1 - values if key == "mortalidad_infantil" else values
        if self.original:
            return *morfe_1985.life_tables(values), np.zeros(values.shape, dtype=bool)
        measure = "e0" if key == "esperanza_vida" else "l1"
        index = Scale(self.family, "ambos", measure).female_index(values)
        male, female = coale_demeny.paired_tables(self.family, index)
        return male, female, coale_demeny.is_extrapolated(self.family, index)


class GroupsInput(RoutineInput):
    metodo: Annotated[Literal["1985", "estandar"], AnyCase] = "estandar"
    modelo: Family = "oeste"
    masculinidad_nacer: Annotated[Number, Field(ge=0.5, le=2)] = BOYS_PER_GIRL

    def method_of(self, group: GroupPopulation) -> Method:
        return Method(self.metodo, group.modelo or self.modelo)

    def family_rules(self, group: GroupPopulation) -> Iterator[Problem]:
        method = self.method_of(group)
        if method.original and method.family != "oeste":
            yield Problem(
                ("modelo",),
                f'«{method.family}» no existe en el método "1985"; use oeste u otro método.',
            )

    def method_in_words(self) -> str:
        if self.metodo == "1985":
            return (
                "Método 1985: la aritmética y las constantes del programa original; modelo Oeste; "
                "las mujeres que controlan no tienen hijos."
            )
        return (
            "Método estándar: nupcialidad de Coale-McNeil, fecundidad de Coale-Trussell (el "
            f"control es su m) y tablas de Coale-Demeny, modelo {self.modelo.title()} salvo que "
            "el grupo diga otro."
        )


NO_MARRIAGES = "no se alcanza, pues nadie se casa; suba proporcion_ultima_casadas."
HIGHEST_CREDIBLE_LEVEL = 1.5


def extrapolation_remarks(names: Iterable[str]) -> list[str]:
    listed = series(map(shown, dict.fromkeys(names)))
    return [f"Tablas extrapoladas más allá del nivel 25 en: {listed}."] if listed else []


def level_warnings(names: Iterable[str]) -> list[str]:
    listed = series(map(shown, dict.fromkeys(names)))
    warning = (
        f"La fecundidad marital de {listed} pasa de {HIGHEST_CREDIBLE_LEVEL} veces la natural; "
        "revise la TGF, la nupcialidad y el control."
    )
    return [warning] if listed else []
