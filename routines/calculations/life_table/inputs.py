"""A life table's data and options."""

from collections.abc import Iterator, Sequence
from typing import Annotated, Literal

from pydantic import Field

from routines.core.inputs import (
    OLDEST_AGE,
    AgeColumns,
    AnyCase,
    Count,
    Families,
    Number,
    Positive,
    Proportion,
    Sex,
    five_year_ages,
)
from routines.core.problems import Problem
from routines.core.text import series, shown
from routines.models.unknown_age import WithUnknownAges

REGRESSIONS = {
    ("ortega", 70): (6.632, 0.0000833),
    ("ortega", 75): (5.05, 0.0000722),
    ("ortega", 80): (4.424, 0.0000674),
    ("ortega", 85): (3.584, 0.0000688),
    ("coale-demeny", 80): (3.725, 0.0000625),
}
"""a and b of L(x+) = a·l(x) + b·l(x)², by closure and open age."""
LOWEST_OPEN_AGE = 15

Closure = Literal["ortega", "coale-demeny", "directo", "edad-limite", "tasa"]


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
    poblacion: list[Positive] | None = None
    defunciones: list[Count] | None = None

    def expected_ages(self) -> tuple[Sequence[int], str]:
        ages = range(5, OLDEST_AGE + 1, 5) if self.edad[0] == 5 else five_year_ages(self.edad)
        return ages, "use 0, 1, 5, 10... (o 0, 1, 2, 3, 4, 5, 10...) y grupos quinquenales"

    def rules(self) -> Iterator[Problem]:
        yield from self.one_of("qx", "mx", "poblacion")
        yield from self.together("poblacion", "defunciones")
        if self.qx_final is not None:
            yield from self.together("qx", "qx_final")
        if self.edad[-1] < LOWEST_OPEN_AGE:
            yield Problem(
                ("edad",),
                f"el grupo abierto empieza en {self.edad[-1]}; debe empezar en "
                f"{LOWEST_OPEN_AGE} o más.",
            )


class Input(WithUnknownAges):
    sexo: Sex = "ambos"
    modelo: Families = "oeste"
    factor_correccion: Annotated[Number, Field(gt=0, le=100)] | None = None
    peso: Proportion | None = None
    f0: Proportion | None = None
    k1: Annotated[Number, Field(ge=0, le=4)] | None = None
    tiempo_vivido: Annotated[Literal["trapecios", "tasas"], AnyCase] = "trapecios"
    cierre: Annotated[Closure, AnyCase] | None = None
    tiempo_vivido_abierto: Annotated[Number, Field(gt=0, le=1e7)] | None = None
    edad_limite: Annotated[Number, Field(le=150)] | None = None
    menores: UnderFives | None = None
    datos: Data

    @property
    def closure(self) -> str | None:
        """The one asked for, or else the one that the other keys and the data point to."""
        if self.cierre:
            return self.cierre
        if self.tiempo_vivido_abierto is not None:
            return "directo"
        if self.edad_limite is not None:
            return "edad-limite"
        if self.datos.qx is None:
            return "tasa"
        fitting = [name for name, age in REGRESSIONS if age == self.datos.edad[-1]]
        return fitting[-1] if fitting else None

    def rules(self) -> Iterator[Problem]:
        data = self.datos
        if data.edad[0] == 5 and self.menores is None:
            yield Problem(
                ("datos", "edad", 0),
                "la tabla empieza en 5; agregue los menores de 5 años, o sus q en [menores].",
            )
        if (self.peso is None) != (data.qx_final is None):
            yield Problem(("peso",), "para interpolar hacen falta peso y datos.qx_final a la vez.")
        if data.qx is not None:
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
                    "son qx; quítela o cámbiela.",
                )
        for key in ("poblacion_ignorada", "defunciones_ignoradas"):
            if getattr(self, key) and data.poblacion is None:
                yield Problem((key,), "solo se prorratea con poblacion y defunciones; quítela.")
        yield from self._closure_rules()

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
            for key in self.datos.given("mx", "defunciones"):
                if getattr(self.datos, key)[-1] == 0:
                    yield Problem(
                        ("datos", key, len(self.datos.edad) - 1),
                        "con 0 defunciones en el grupo abierto no hay cierre l/m; únalo al grupo "
                        "anterior o elija otro cierre.",
                    )
