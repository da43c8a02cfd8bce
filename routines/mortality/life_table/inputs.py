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
from routines.core.methods import TRY_PRESENT, WithMethod
from routines.core.open_age import WithOpenAge, try_open_age
from routines.core.problems import Problem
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
TRY_MODEL = 'cierre con la tabla modelo (cierre = "modelo", en el archivo)'
"""A mend for readers of the screen and of the file alike."""

Closure = Literal[
    "ortega", "coale-demeny", "directo", "edad-limite", "tasa", "modelo", "kannisto", "crecimiento"
]
PRESENT_CLOSURES = ("modelo", "kannisto", "crecimiento")
GROWTH_AGES = range(65, 86)
"""The open ages at which counts close by growth, unless told otherwise."""
OriginalFamily = Literal["norte", "sur", "este", "oeste", "todos"]
UNFamily = Literal["latinoamericano", "chileno", "surasiatico", "lejano-oriente", "general"]
_UN_FAMILIES = get_args(UNFamily)


@cache
def _five_year_ages(*first_ages: int) -> list[int]:
    first = first_ages[0]
    if first == 0:
        return five_year_ages(first_ages)
    return [first, *range(first // 5 * 5 + 5, OLDEST_AGE + 1, 5)]


class UnderFives(AgeColumns):
    qx: list[Proportion]

    def expected_ages(self) -> tuple[Sequence[int], str]:
        return range(5), "use las edades 0 y 1, o bien 0, 1, 2, 3 y 4"

    def rules(self) -> Iterator[Problem]:
        if len(self.edad) not in (2, 5):
            yield Problem(("edad",), f"tiene {len(self.edad)} filas; {self.expected_ages()[1]}.")


class Data(AgeColumns):
    COUNTS = ("poblacion", "defunciones")

    qx: list[Proportion] | None = None
    qx_final: list[Proportion] | None = None
    mx: list[Annotated[Number, Field(ge=0, le=100)]] | None = None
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
    def mend_of_zeros(self) -> str:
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
        return try_open_age(usable[-1]) if usable else "una el grupo a su vecino"

    @property
    def is_abridged(self) -> bool:
        """Whether it goes by five-year groups from age 5."""
        return self.edad == _five_year_ages(*self.edad[:3])[: len(self.edad)]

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
            return next((row for row, (own, age) in pairs if own != age), len(self.edad))

        patterns = [fives, list(range(self.edad[0], OLDEST_AGE + 1)), *tens]
        return max(patterns, key=rows_that_fit), in_words

    def _survivor_rules(self, alive: list[float]) -> Iterator[Problem]:
        if sum(count > 0 for count in alive) < 3:
            yield Problem(("lx",), "hacen falta sobrevivientes en tres edades al menos.")
        for row, (before, count) in enumerate(pairwise(alive), start=1):
            if count > before:
                yield Problem(
                    ("lx", row),
                    f"{shown(count)} supera a los {shown(before)} de la edad anterior; l(x) no "
                    "puede subir. Revise que la columna no sea L(x,n).",
                )
                return

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("qx", "mx", "poblacion", "lx")
        if self.lx is not None:
            yield from self._survivor_rules(self.lx)
        yield from self.together("poblacion", "defunciones")
        if self.qx_final is not None:
            yield from self.together("qx", "qx_final")
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; debe empezar en "
                f"{LOWEST_OPEN_AGE} o más.",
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
            key = "a0" if self.a0 else "suavizar" if self.suavizar else "edades_simples"
            return f"la opción {key}"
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
            yield Problem(("metodo",), f"el método de 1985 no admite {reason}; {TRY_PRESENT}.")
            return
        if self.menores and (data.edad[0] > 5 or 5 not in data.edad):
            yield Problem(("menores",), "los datos no tienen un grupo que empiece en 5; quítelos.")
        if (self.peso is None) != (data.qx_final is None):
            yield Problem(("peso",), "para interpolar hacen falta peso y datos.qx_final a la vez.")
        if not data.has_rates:
            of_rates = {
                "factor_correccion": self.factor_correccion is not None,
                "tiempo_vivido": self.tiempo_vivido == "tasas",
                "cierre": self.cierre == "tasa",
                "menores": self.menores is not None,
            }
            for key in (key for key, used in of_rates.items() if used):
                yield Problem(
                    (key,),
                    "esta opción necesita tasas (mx, o poblacion y defunciones) y los datos "
                    f"son {'qx' if data.lx is None else 'lx'}; quítela o cámbiela.",
                )
        for key in ("poblacion_ignorada", "defunciones_ignoradas"):
            if getattr(self, key) and data.poblacion is None:
                yield Problem((key,), "solo se prorratea con poblacion y defunciones; quítela.")
        yield from self._count_rules()
        yield from self._closure_rules()

    def _count_rules(self) -> Iterator[Problem]:
        people, deaths = self.datos.poblacion, self.datos.defunciones
        if self.estandar and not self.suavizar:
            yield Problem(("estandar",), 'solo sirve con suavizar = "topals"; agréguelo o quítelo.')
        if people is None or deaths is None:
            for key in self.given("anios_defunciones", "suavizar"):
                yield Problem((key,), "esta opción necesita poblacion y defunciones; quítela.")
            if self.cierre == "crecimiento":
                yield Problem(
                    ("cierre",), "«crecimiento» pide poblacion y defunciones; elija otro cierre."
                )
        elif not self.is_present:
            for row in (row for row, count in enumerate(people) if count == 0):
                yield Problem(
                    ("datos", "poblacion", row),
                    f"dice 0 y debe ser mayor que 0; {self.datos.mend_of_zeros}, o "
                    f"{TRY_PRESENT}, que lo hace solo.",
                )
        elif not any(people) or not any(deaths):
            yield Problem(
                ("datos", "defunciones" if any(people) else "poblacion"),
                "todas las cifras son 0 y así no hay tabla; sume más años o más áreas.",
            )
        if self.suavizar:
            for key in self.given("f0", "k1", "menores", "tiempo_vivido_abierto", "edad_limite"):
                yield Problem((key,), "TOPALS no usa esta opción; quítela, o quite suavizar.")
            if self.cierre not in (None, "tasa"):
                yield Problem(("cierre",), "TOPALS cierra con su estándar; quite el cierre.")

    def _closure_rules(self) -> Iterator[Problem]:
        closure, open_age = self.closure, self.datos.edad[-1]
        regression_ages = [age for name, age in REGRESSIONS if name == closure]
        if closure is None:
            yield Problem(
                ("cierre",),
                f"ninguna regresión cierra una tabla en {open_age}; indique edad_limite o "
                "tiempo_vivido_abierto.",
            )
        elif regression_ages and open_age not in regression_ages:
            yield Problem(
                ("cierre",),
                f"«{closure}» pide un grupo abierto en {series(regression_ages, 'o')} y el suyo "
                f"empieza en {open_age}; elija otro cierre.",
            )
        elif closure == "directo" and self.tiempo_vivido_abierto is None:
            yield Problem(("tiempo_vivido_abierto",), "falta L(x+), que el cierre directo pide.")
        elif closure == "edad-limite" and (self.edad_limite or 0) <= open_age:
            found = "falta" if self.edad_limite is None else f"dice {shown(self.edad_limite)}"
            yield Problem(("edad_limite",), f"{found}; indique una edad w mayor que {open_age}.")
        elif closure == "tasa":
            # The present-day method merges counts by itself; rates have no weights to merge by.
            mend = f"{TRY_MODEL}, del método actual" if self.datos.mx else TRY_PRESENT
            for key in self.datos.given("mx", *(() if self.is_present else ("defunciones",))):
                if getattr(self.datos, key)[-1] == 0:
                    yield Problem(
                        ("datos", key, len(self.datos.edad) - 1),
                        "con 0 defunciones en el grupo abierto no hay cierre l/m; "
                        f"{self.datos.mend_of_zeros}, elija otro cierre o {mend}.",
                    )
