"""From a social group's few parameters to its schedules, by any of MORFE2's methods."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Annotated, Any, Literal

import numpy as np
from pydantic import Field

from routines.core.inputs import AnyCase, Count, Name, Number, RoutineInput, Section, Whole
from routines.core.language import N_
from routines.core.messages import Keys, Message, Setting
from routines.core.methods import PRESENT
from routines.core.problems import KeyPath, Problem, problem
from routines.core.remedies import USE_PRESENT
from routines.core.text import series, shown
from routines.models import coale_demeny, gompertz, morfe_1985, nuptiality, paired_mortality
from routines.models.coale_demeny import Scale
from routines.models.coefficients import Flags, Floats
from routines.models.life_tables import BOYS_PER_GIRL, LifeTable
from routines.models.model_tables import EDITION, FAMILIES, AnyFamily
from routines.models.nuptiality import Schedule

MOST_GROUPS = 500
SEXES = ("hombres", "mujeres")
FIVE_YEAR_AGES = list(range(0, 81, 5))
PRESENT_AGES = list(range(0, 101, 5))
"""The five-year groups of `metodo = "actual"`."""
NUPTIALITY_KEYS = ("edad_inicio_union", "proporcion_ultima_casadas", "anios_mitad_casadas")
FERTILITY_KEYS = (*NUPTIALITY_KEYS, "control_natal", "nivel_fecundidad", "tgf")
MORTALITY_KEYS = ("mortalidad_infantil", "sobrevivencia_1", "esperanza_vida")
E0_KEYS = ("esperanza_vida_hombres", "esperanza_vida_mujeres")
ANY_E0_KEYS = ("esperanza_vida", *E0_KEYS)
INFANT_KEYS = ("mortalidad_infantil_hombres", "mortalidad_infantil_mujeres")
ANY_INFANT_KEYS = ("mortalidad_infantil", *INFANT_KEYS)
BASE_KEYS = ("mx_hombres", "mx_mujeres")
MEAN_AGE_KEY = "edad_media_fecundidad"
MARITAL_KEYS = (*NUPTIALITY_KEYS, "control_natal", "nivel_fecundidad")
POPULATION_KEYS = (
    "poblacion",
    "masculinidad",
    "hombres",
    "mujeres",
    "hombres_por_edad",
    "mujeres_por_edad",
)
COALE_DEMENY = ("norte", "sur", "este", "oeste")
_STANDARD_ONLY = ("nivel_fecundidad", "tgf", "esperanza_vida")
_LIMITS = {
    "edad_inicio_union": (11, 40),
    "proporcion_ultima_casadas": (0, 1),
    "anios_mitad_casadas": (1, 40),
    "control_natal": (0, 5),
    "nivel_fecundidad": (0, 2),
    "tgf": (0, 15),
    MEAN_AGE_KEY: gompertz.MEAN_AGES,
    **dict.fromkeys(E0_KEYS, (20, 100)),
    **dict.fromkeys(INFANT_KEYS, (0.0001, 0.6)),
}

ByAge = Annotated[list[Count], Field(min_length=13, max_length=22)]
"""From 0-4: 17 values to 80+, or 21 to 100+, or up to `edad_abierta`. With one value more, the
first two are ages 0 and 1-4."""
BaseRates = Annotated[
    list[Annotated[Number, Field(gt=0, le=5)]], Field(min_length=14, max_length=28)
]
"""Death rates at 0, 1, 5, 10, ...; the last is of the open group, from 60+ to 130+."""
Beyond = Iterator[tuple[KeyPath, str]]
"""What only `metodo = "actual"` takes: where it is, and what it is in words."""
Parameters = Mapping[str, Floats]
"""One value for each group, or for each period of one group."""


class GroupPopulation(Section):
    nombre: Name
    modelo: AnyFamily | None = None
    poblacion: Count | None = None
    masculinidad: Annotated[Number, Field(ge=0, le=10)] | None = None
    hombres: Count | None = None
    mujeres: Count | None = None
    hombres_por_edad: ByAge | None = None
    mujeres_por_edad: ByAge | None = None
    edad_abierta: Annotated[Whole, Field(ge=60, le=100)] | None = None
    """Where the population's open group starts, if not at 80 or 100."""
    mx_hombres: BaseRates | None = None
    mx_mujeres: BaseRates | None = None
    """The base tables. Alone they hold for good; with an e0, they move to it as the model does."""

    @property
    def open_age(self) -> int:
        return self.edad_abierta or (100 if len(self.hombres_por_edad or ()) > 18 else 80)

    @property
    def splits_infants(self) -> bool:
        return len(self.hombres_por_edad or ()) == self.open_age // 5 + 2

    @property
    def infant_keys(self) -> list[str]:
        """Those that give an infant mortality to be met beside an e0. Only projections have any."""
        return []

    def beyond_standard(self) -> Beyond:
        for key, value in self:
            if value is not None and key in (*E0_KEYS, *BASE_KEYS, MEAN_AGE_KEY):
                yield (key,), Message("clave", "{name}", name=Keys(key))
        if self.modelo and self.modelo not in COALE_DEMENY:
            yield ("modelo",), f"el modelo {FAMILIES[self.modelo]}"
        if self.hombres_por_edad and self.open_age != 80:
            yield ("hombres_por_edad",), f"una población abierta en {self.open_age} años"

    def present_rules(self, *other_mortality: str) -> Iterator[Problem]:
        """The ways to give fertility and mortality under `metodo = "actual"`."""
        yield from self.together(*E0_KEYS)
        yield from self.together(*BASE_KEYS)
        alone = [key for key in MORTALITY_KEYS[:2] if key not in self.infant_keys]
        levels = (*alone, "esperanza_vida", E0_KEYS[0], *other_mortality)
        yield from self.one_of(*levels, required=not self.given(*BASE_KEYS, E0_KEYS[1]))
        for key in self.given(*alone, *other_mortality):
            yield from self.one_of(key, BASE_KEYS[0], required=False)
        yield from self.one_of("nivel_fecundidad", "tgf", required=False)
        marital = self.given(*MARITAL_KEYS)[:1]
        yield from self.one_of("tasas_fecundidad", *marital, MEAN_AGE_KEY, required=False)
        if self.given("tasas_fecundidad"):
            return
        if not marital or self.given(MEAN_AGE_KEY):
            yield from self.one_of("tgf", "tasas_fecundidad")
            return
        for key in NUPTIALITY_KEYS:
            if not self.given(key):
                yield problem(
                    (key,),
                    "falta-acompanante",
                    "falta el dato, que debe acompañar a {other}.",
                    other=Keys(marital[0]),
                )

    def population_rules(self) -> Iterator[Problem]:
        yield from self.one_of(*POPULATION_KEYS[::2])
        for pair in zip(POPULATION_KEYS[::2], POPULATION_KEYS[1::2], strict=True):
            yield from self.together(*pair)
        if len(self.hombres_por_edad or ()) != len(self.mujeres_por_edad or ()):
            yield problem(
                ("mujeres_por_edad",),
                "edades-distintas",
                "use las mismas edades que en {key:hombres_por_edad}.",
            )
        if self.edad_abierta and self.edad_abierta % 5:
            yield problem(
                ("edad_abierta",),
                "edad-abierta-invalida",
                "{age} no sirve; use un múltiplo de 5.",
                age=self.edad_abierta,
            )
        elif self.hombres_por_edad:
            count, groups = len(self.hombres_por_edad), self.open_age // 5 + 1
            if count in (groups, groups + 1):
                return
            template = N_(
                "tiene {count} valores; ponga {groups}, de 0-4 a {age} y más. Con 0 y 1-4 aparte, "
                "va uno más."
            )
            if not self.edad_abierta:
                template = N_(
                    "tiene {count} valores; ponga 17 (de 0-4 a 80 y más) o 21 (a 100 y más), o "
                    "indique {key:edad_abierta}. Con 0 y 1-4 aparte, va uno más."
                )
            sizes = {"count": count, "groups": groups, "age": self.open_age}
            yield problem(("hombres_por_edad",), "numero-de-valores", template, **sizes)
        elif self.edad_abierta:
            yield problem(
                ("edad_abierta",),
                "clave-sobrante",
                "solo sirve con {key:hombres_por_edad}; quite la clave.",
            )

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

    @property
    def present(self) -> bool:
        return self.name == PRESENT

    def limits(self, key: str) -> tuple[float, float]:
        if self.present and key in MORTALITY_KEYS:
            if key == "esperanza_vida":
                return paired_mortality.E0_RANGE
            low, high = paired_mortality.infant_range(self.family)
            return (low, high) if key == "mortalidad_infantil" else (1 - high, 1 - low)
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
            return Message(
                "solo-metodo-estandar",
                'no existe en el método "1985"; quite la clave, o use {standard}.',
                standard=Setting("metodo", "estandar"),
            )
        low, high = self.limits(key)
        if low - 1e-12 <= value <= high + 1e-12:
            return None
        inner = self.shown_limits(key)
        fits_present = key == "esperanza_vida" and not self.present and high < value < 100
        return Message(
            "fuera-del-metodo",
            "{value} está fuera del rango del método «{method}»; use un valor entre {low:.7g} "
            "y {high:.7g}.",
            USE_PRESENT if fits_present else None,
            value=shown(value),
            method=self.name,
            low=inner[0],
            high=inner[1],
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
    metodo: Annotated[Literal["1985", "estandar", "actual"], AnyCase] = "estandar"
    """Left out, it becomes "actual" where the input has something that only that method takes."""
    modelo: AnyFamily = "oeste"
    masculinidad_nacer: Annotated[Number, Field(ge=0.5, le=2)] = BOYS_PER_GIRL

    def model_post_init(self, context: Any, /) -> None:
        if "metodo" not in self.model_fields_set and any(self.beyond_standard()):
            self.__dict__["metodo"] = PRESENT

    @property
    def is_present(self) -> bool:
        return self.metodo == PRESENT

    def beyond_standard(self) -> Beyond:
        if self.modelo not in COALE_DEMENY:
            yield ("modelo",), f"el modelo {FAMILIES[self.modelo]}"

    def past_the_tables(self, group: GroupPopulation, e0: float) -> bool:
        """Whether an e0 of both sexes is too high for the standard method, but not for today's."""
        family = group.modelo or self.modelo
        if self.metodo != "estandar" or family not in COALE_DEMENY:
            return False
        highest = Method("estandar", family).limits("esperanza_vida")[1]
        return highest + 1e-12 < e0 <= paired_mortality.E0_RANGE[1]

    def method_rules(self) -> Iterator[Problem]:
        for where, what in () if self.is_present else self.beyond_standard():
            yield problem(
                where,
                "pide-metodo-actual",
                'el método "{method}" no admite {what}.',
                USE_PRESENT,
                method=self.metodo,
                what=what,
            )

    def method_note(self) -> list[str]:
        if not self.is_present or "metodo" in self.model_fields_set:
            return []
        what = next(self.beyond_standard(), ((), "esa esperanza de vida"))[1]
        return [
            Message(
                "metodo-actual-supuesto",
                "Se usó el método actual, pues el estándar no admite {what}.",
                what=what,
            )
        ]

    def method_of(self, group: GroupPopulation) -> Method:
        return Method(self.metodo, group.modelo or self.modelo)

    def family_rules(self, group: GroupPopulation) -> Iterator[Problem]:
        method = self.method_of(group)
        if method.original and method.family != "oeste":
            yield problem(
                ("modelo",),
                "modelo-fuera-del-metodo",
                '«{family}» no existe en el método "1985"; use oeste u otro método.',
                family=method.family,
            )

    def method_in_words(self) -> str:
        if self.is_present:
            return (
                f"Método actual: {EDITION}, modelo {FAMILIES[self.modelo]} salvo que el grupo diga "
                "otro. Una tabla base conserva su forma y cambia como el modelo. La TGF escala las "
                "tasas dadas, el modelo de Coale-Trussell o, si no hay, el estándar de Gompertz "
                "con la edad media dada (27 años si falta)."
            )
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


NO_MARRIAGES = Message(
    "sin-matrimonios", "no se alcanza, pues nadie se casa; suba {key:proporcion_ultima_casadas}."
)
HIGHEST_CREDIBLE_LEVEL = 1.5


def extrapolation_remarks(names: Iterable[str]) -> list[str]:
    listed = series(map(shown, dict.fromkeys(names)))
    return [f"Tablas extrapoladas más allá del nivel 25 en: {listed}."] if listed else []


def no_marriages(total: float) -> str:
    """Why a total fertility cannot be met."""
    return Message("tgf-inalcanzable", "{total} {reason}", total=shown(total), reason=NO_MARRIAGES)


def level_warnings(names: Iterable[str]) -> list[str]:
    listed = series(map(shown, dict.fromkeys(names)))
    warning = Message(
        "fecundidad-marital-alta",
        "La fecundidad marital de {groups} pasa de {times} veces la natural; revise la TGF, "
        "la nupcialidad y el control.",
        groups=listed,
        times=HIGHEST_CREDIBLE_LEVEL,
    )
    return [warning] if listed else []
