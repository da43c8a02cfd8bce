"""A life table's data and options."""

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import pairwise
from typing import Annotated, Literal, get_args

from pydantic import Field

from routines.core.inputs import (
    OLDEST_AGE,
    AgeColumns,
    AnyCase,
    Count,
    Number,
    Proportion,
    Sex,
    five_year_ages,
)
from routines.core.language import N_
from routines.core.messages import Keys, Message, Remedy, Setting
from routines.core.methods import WithMethod
from routines.core.open_age import WithOpenAge
from routines.core.problems import Problem, problem
from routines.core.remedies import USE_PRESENT, set_key
from routines.core.text import series, shown
from routines.models.unknown_age import WithUnknownAges
from routines.mortality.life_table.smoothing import Standard

REGRESSIONS = {
    ("ortega", 70): (6.632, 0.0000833),
    ("ortega", 75): (5.05, 0.0000722),
    ("ortega", 80): (4.424, 0.0000674),
    ("ortega", 85): (3.584, 0.0000688),
    ("coale-demeny", 80): (3.725, 0.0000625),
}
"""a and b of L(x+) = a·l(x) + b·l(x)², by closure and open age."""
LOWEST_OPEN_AGE = 15
HIGHEST_RATE = 100
SUM_OR_SMOOTH = Remedy(
    "sumar-o-suavizar",
    "Sume varios años, o use {setting}.",
    "Sume varios años, o use {setting}.",
    "Sume varios años, o elija TOPALS en {key:suavizar}.",
)(setting=Setting("suavizar", "topals"))
_PRESENT_OPTIONS = {
    key: Message("opcion-actual", "la opción {name}", name=Keys(key))
    for key in ("a0", "suavizar", "edades_simples")
}

Closure = Literal[
    "ortega", "coale-demeny", "directo", "edad-limite", "tasa", "modelo", "kannisto", "crecimiento"
]
PRESENT_CLOSURES = ("modelo", "kannisto", "crecimiento")
GROWTH_AGES = range(65, 86)
"""The open ages at which counts close by growth, unless told otherwise."""
OriginalFamily = Literal["norte", "sur", "este", "oeste", "todos"]
UNFamily = Literal["latinoamericano", "chileno", "surasiatico", "lejano-oriente", "general"]
_UN_FAMILIES = get_args(UNFamily)
_COUNTS = Keys(("poblacion", "defunciones"))


@cache
def _five_year_ages(*first_ages: int) -> list[int]:
    first = first_ages[0]
    if first == 0:
        return five_year_ages(first_ages)
    return [first, *range(first // 5 * 5 + 5, OLDEST_AGE + 1, 5)]


def rising_survivors(alive: Sequence[float]) -> Iterator[Problem]:
    for row, (before, count) in enumerate(pairwise(alive), start=1):
        if count > before:
            yield problem(
                ("lx", row),
                "lx-sube",
                "{count} supera a los {before} de la edad anterior; l(x) no puede subir. "
                "Revise que la columna no sea L(x,n).",
                count=shown(count),
                before=shown(before),
            )
            return


class UnderFives(AgeColumns):
    qx: list[Proportion]

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return range(5), "use las edades 0 y 1, o bien 0, 1, 2, 3 y 4"

    def rules(self) -> Iterator[Problem]:
        if len(self.edad) not in (2, 5):
            yield problem(
                ("edad",),
                "filas-de-menores",
                "tiene {rows} filas; use las edades 0 y 1, o bien 0, 1, 2, 3 y 4.",
                rows=len(self.edad),
            )


class Data(AgeColumns):
    COUNTS = ("poblacion", "defunciones")

    qx: list[Proportion] | None = None
    qx_final: list[Proportion] | None = None
    mx: list[Annotated[Number, Field(ge=0, le=HIGHEST_RATE)]] | None = None
    poblacion: list[Count] | None = None
    defunciones: list[Count] | None = None
    lx: list[Count] | None = None

    @property
    def has_rates(self) -> bool:
        return self.qx is None and self.lx is None

    @property
    def suits_growth(self) -> bool:
        """By the age at which the table opens, once it is lowered to have people and deaths."""
        people, deaths = self.poblacion, self.defunciones
        if people is None or deaths is None:
            return False
        if people[-1] and deaths[-1]:
            return self.edad[-1] in GROWTH_AGES
        rows = reversed(range(len(self.edad)))
        return next((self.edad[i] for i in rows if people[i] and any(deaths[i:])), 0) in GROWTH_AGES

    @property
    def mend_of_zeros(self) -> Message:
        """The highest open age that leaves no empty group, or else joining them by hand."""
        people, deaths = self.poblacion or [], self.defunciones or []
        usable = [
            age
            for row, age in enumerate(self.edad)
            if age >= GROWTH_AGES[0]
            and all(people[:row])
            and any(people[row:])
            and any(deaths[row:])
        ]
        if not usable:
            return Message("unir-grupo", "Una el grupo a su vecino.")
        return Message(
            "sumar-desde",
            "Para sumar las últimas edades, ponga {opening}.",
            opening=Setting("edad_abierta", usable[-1]),
        )

    @property
    def is_abridged(self) -> bool:
        """Whether it goes by five-year groups from age 5."""
        ages = self.edad
        return ages == _five_year_ages(*ages[:3])[: len(ages)]

    def expected_ages(self) -> tuple[Sequence[int], str]:
        fives = _five_year_ages(*self.edad[:3])
        in_words = (
            "use 0, 1, 5, 10... (o 0, 1, 2, 3, 4, 5, 10...) y grupos quinquenales; o bien edades "
            "simples, o grupos decenales"
        )
        if self.is_abridged:
            return fives, in_words
        # Tens start young and come at least in twos: a row left out must not pass for one.
        tens = [
            [*fives[:row], *range(age, OLDEST_AGE + 1, 10)]
            for row, age in enumerate(fives)
            if (row == 0 or 5 <= age <= 25) and age + 20 in self.edad
        ]

        def rows_that_fit(ages: Sequence[int]) -> int:
            pairs = enumerate(zip(self.edad, ages, strict=False))
            return next((row for row, (given, age) in pairs if given != age), len(self.edad))

        patterns = [fives, list(range(self.edad[0], OLDEST_AGE + 1)), *tens]
        return max(patterns, key=rows_that_fit), in_words

    def _survivor_rules(self, alive: list[float]) -> Iterator[Problem]:
        if sum(count > 0 for count in alive) < 3:
            yield problem(
                ("lx",),
                "pocos-sobrevivientes",
                "hacen falta sobrevivientes en tres edades al menos.",
            )
        yield from rising_survivors(alive)

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("qx", "mx", "poblacion", "lx")
        if self.lx is not None:
            yield from self._survivor_rules(self.lx)
        yield from self.together("poblacion", "defunciones")
        if self.qx_final is not None:
            yield from self.together("qx", "qx_final")
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield problem(
                ("edad",),
                "grupo-abierto-bajo",
                "el grupo abierto empieza en {age}; debe empezar en {lowest} o más.",
                age=self.edad[-1],
                lowest=LOWEST_OPEN_AGE,
            )


class Input(WithMethod, WithUnknownAges, WithOpenAge):
    LOWEST_OPEN_AGE = LOWEST_OPEN_AGE

    sexo: Sex = "ambos"
    modelo: Annotated[Literal[OriginalFamily, UNFamily], AnyCase] = "oeste"
    factor_correccion: Annotated[Number, Field(gt=0, le=100)] | None = None
    peso: Proportion | None = None
    f0: Proportion | None = None
    k1: Annotated[Number, Field(ge=0, le=4)] | None = None
    tiempo_vivido: Annotated[Literal["trapecios", "tasas"], AnyCase] = "trapecios"
    cierre: Annotated[Closure, AnyCase] | None = None
    tiempo_vivido_abierto: Annotated[Number, Field(gt=0, le=1e7)] | None = None
    edad_limite: Annotated[Number, Field(le=150)] | None = None
    anios_defunciones: Annotated[Number, Field(gt=0, le=100)] | None = None
    a0: Annotated[Literal["andreev-kingkade", "coale-demeny"], AnyCase] | None = None
    edades_simples: bool | None = None
    suavizar: Annotated[Literal["topals"], AnyCase] | None = None
    estandar: Standard | None = None
    menores: UnderFives | None = None
    datos: Data

    def beyond_1985(self) -> str:
        data = self.datos
        if data.lx is not None:
            return "l(x) como dato"
        if not data.is_abridged:
            return "edades simples" if data.edad[-1] - data.edad[-2] == 1 else "grupos decenales"
        if data.edad[0] and not (data.edad[0] == 5 and self.menores):
            return f"una tabla que empieza en {data.edad[0]}"
        if self.modelo in _UN_FAMILIES:
            return f"el modelo {self.modelo}"
        if self.cierre in PRESENT_CLOSURES:
            return f"el cierre «{self.cierre}»"
        if self.a0 or self.edades_simples or self.suavizar:
            return next(words for key, words in _PRESENT_OPTIONS.items() if getattr(self, key))
        if not (data.has_rates or self._chosen_closure or self._regression):
            return f"cerrar en {data.edad[-1]} una tabla de q sin más datos"
        return ""

    @property
    def closure(self) -> str | None:
        """The one asked for, or else the one that the other keys and the data point to."""
        if chosen := self._chosen_closure:
            return chosen
        if self.datos.has_rates:
            by_growth = not self.suavizar and self.datos.suits_growth and self.is_present
            return "crecimiento" if by_growth else "tasa"
        return "modelo" if self.is_present else self._regression

    @property
    def _chosen_closure(self) -> str | None:
        if self.cierre:
            return self.cierre
        if self.tiempo_vivido_abierto is not None:
            return "directo"
        return None if self.edad_limite is None else "edad-limite"

    @property
    def _regression(self) -> str | None:
        fitting = [name for name, age in REGRESSIONS if age == self.datos.edad[-1]]
        return fitting[-1] if fitting else None

    def rules(self) -> Iterator[Problem]:
        data = self.datos
        if self.metodo == "1985" and (reason := self.beyond_1985()):
            yield problem(
                ("metodo",),
                "fuera-de-1985",
                "el método de 1985 no admite {reason}.",
                USE_PRESENT,
                reason=reason,
            )
            return
        if self.menores and (data.edad[0] > 5 or 5 not in data.edad):
            yield problem(
                ("menores",),
                "menores-sin-grupo",
                "los datos no tienen un grupo que empiece en 5; quítelos.",
            )
        if (self.peso is None) != (data.qx_final is None):
            yield problem(
                ("peso",),
                "interpolacion-incompleta",
                "para interpolar hacen falta {key:peso} y {key:datos.qx_final} a la vez.",
            )
        if not data.has_rates:
            of_rates = {
                "factor_correccion": self.factor_correccion is not None,
                "tiempo_vivido": self.tiempo_vivido == "tasas",
                "cierre": self.cierre == "tasa",
                "menores": self.menores is not None,
            }
            for key in (key for key, used in of_rates.items() if used):
                yield problem(
                    (key,),
                    "opcion-sin-tasas",
                    "esta opción necesita tasas ({key:mx}, o {key:poblacion} y {key:defunciones}) "
                    "y los datos son {given}; quítela o cámbiela.",
                    given=Keys(data.given("qx", "lx")),
                )
        if self.estandar and not self.suavizar:
            yield problem(
                ("estandar",),
                "estandar-sin-topals",
                "solo sirve con {topals}; agréguelo o quítelo.",
                topals=Setting("suavizar", "topals"),
            )
        yield from self._count_rules()
        if self.suavizar:
            for key in self.given("f0", "k1", "menores", "tiempo_vivido_abierto", "edad_limite"):
                yield problem(
                    (key,),
                    "opcion-con-topals",
                    "TOPALS no usa esta opción; quítela, o quite {key:suavizar}.",
                )
            if self.cierre not in (None, "tasa"):
                yield problem(
                    ("cierre",),
                    "cierre-con-topals",
                    "TOPALS cierra con su estándar; quite el cierre.",
                )
        yield from self._closure_rules()

    def _count_rules(self) -> Iterator[Problem]:
        people, deaths = self.datos.poblacion, self.datos.defunciones
        if people is None or deaths is None:
            for key in ("poblacion_ignorada", "defunciones_ignoradas"):
                if getattr(self, key):
                    yield problem(
                        (key,),
                        "prorrateo-sin-conteos",
                        "solo se prorratea con {counts}; quítela.",
                        counts=_COUNTS,
                    )
            for key in self.given("anios_defunciones", "suavizar"):
                yield problem(
                    (key,),
                    "opcion-sin-conteos",
                    "esta opción necesita {counts}; quítela.",
                    counts=_COUNTS,
                )
            if self.cierre == "crecimiento":
                yield problem(
                    ("cierre",),
                    "cierre-sin-conteos",
                    "«crecimiento» pide {counts}; elija otro cierre.",
                    counts=_COUNTS,
                )
        elif all(people) and all(deaths):
            return
        elif not self.is_present:
            for row in (row for row, count in enumerate(people) if count == 0):
                yield problem(
                    ("datos", "poblacion", row),
                    "poblacion-cero",
                    "dice 0 y debe ser mayor que 0. {mend} El método actual lo hace solo.",
                    USE_PRESENT,
                    mend=self.datos.mend_of_zeros,
                )
        elif not any(people) or not any(deaths):
            yield problem(
                ("datos", "defunciones" if any(people) else "poblacion"),
                "columna-en-cero",
                "todas las cifras son 0 y así no hay tabla; sume más años o más áreas.",
            )

    def _closure_rules(self) -> Iterator[Problem]:
        closure, open_age = self.closure, self.datos.edad[-1]
        if closure == "crecimiento":
            return
        regression_ages = [age for name, age in REGRESSIONS if name == closure]
        if closure is None:
            yield problem(
                ("cierre",),
                "sin-cierre",
                "ninguna regresión cierra una tabla en {age}; indique {key:edad_limite} o "
                "{key:tiempo_vivido_abierto}.",
                age=open_age,
            )
        elif regression_ages and open_age not in regression_ages:
            yield problem(
                ("cierre",),
                "cierre-de-otra-edad",
                "«{closure}» pide un grupo abierto en {ages} y el suyo empieza en {age}; elija "
                "otro cierre.",
                closure=closure,
                ages=series(regression_ages, "o"),
                age=open_age,
            )
        elif closure == "directo" and self.tiempo_vivido_abierto is None:
            yield problem(
                ("tiempo_vivido_abierto",),
                "falta-tiempo-vivido",
                "falta L(x+), que el cierre directo pide.",
            )
        elif closure == "edad-limite" and (self.edad_limite or 0) <= open_age:
            template = N_("falta; indique una edad w mayor que {age}.")
            if self.edad_limite is not None:
                template = N_("dice {w}; indique una edad w mayor que {age}.")
            yield problem(
                ("edad_limite",), "edad-limite", template, w=shown(self.edad_limite), age=open_age
            )
        elif closure == "tasa":
            yield from self._open_rate_rules()

    def _open_rate_rules(self) -> Iterator[Problem]:
        # The present-day method merges counts by itself; rates have no weights to merge by.
        for key in self.datos.given("mx", *(() if self.is_present else ("defunciones",))):
            if getattr(self.datos, key)[-1] == 0:
                yield problem(
                    ("datos", key, len(self.datos.edad) - 1),
                    "abierto-sin-defunciones",
                    "con 0 defunciones en el grupo abierto no hay cierre l/m. {mend} También "
                    "sirve otro cierre, o el método actual.",
                    set_key("cierre", "modelo") if self.datos.mx else USE_PRESENT,
                    mend=self.datos.mend_of_zeros,
                )
