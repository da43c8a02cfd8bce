"""What a base population is made from: a census, and the corrections to make to it."""

from collections.abc import Iterator
from typing import Annotated, Any

from pydantic import Field, TypeAdapter, WrapValidator

from routines.core.area_tables import AreasTable, NamesTables
from routines.core.inputs import AgeColumns, Count, Number, Year
from routines.core.language import N_
from routines.core.problems import Problem, problem
from routines.core.questions import Asked
from routines.core.text import shown
from routines.models.life_tables import BOYS_PER_GIRL
from routines.projections.base_population.children import Children

LONGEST_MOVE = 3
OMISSION_KEYS = ("omision_hombres", "omision_mujeres")
_Omission = Annotated[Number, Field(ge=-20, le=50)]
_Growth = Annotated[Number, Field(ge=-20, le=20)]


def _one_or_by_area(number: Any) -> WrapValidator:
    """Checks only the form that was given, so that a fault is told once."""

    def check(value: object, _union: object) -> object:
        form = dict[str, number] if isinstance(value, dict) else number | None
        return TypeAdapter(form).validate_python(value)

    return WrapValidator(check)


_BY_AGE = N_("El porcentaje omitido en cada grupo quinquenal, desde 0-4 hasta el grupo abierto.")


class Data(AgeColumns):
    LOWEST_OPEN_AGE = 65

    hombres: Annotated[list[Count], Asked(N_("Hombres"), counts=True)]
    mujeres: Annotated[list[Count], Asked(N_("Mujeres"), counts=True)]


class Input(NamesTables):
    MAIN_TABLE = "censo"
    ONE_OF = {  # noqa: RUF012
        ("censo", "datos"): Asked(
            N_("Censo"),
            N_("Un archivo puede traer muchas áreas; a mano se escribe una sola población."),
            prompt=N_("¿Dónde está el censo?"),
            choices={"censo": N_("en un archivo"), "datos": N_("lo escribo o lo pego aquí")},
        )
    }

    censo: Annotated[
        AreasTable | None,
        Asked(N_("Tabla del censo"), N_("La población por edad y sexo, de una o de muchas áreas.")),
    ] = None
    datos: Data | None = None
    anio: Annotated[Year, Asked(N_("Fecha del censo"), prompt=N_("Fecha del censo"))]
    omision: Annotated[
        _Omission | dict[str, _Omission] | None,
        _one_or_by_area(_Omission),
        Asked(
            N_("Omisión (%)"),
            N_(
                "El porcentaje de la población verdadera que el censo no contó. Es negativo si "
                "contó de más. En el archivo de datos, una sección [omision] da el de cada área."
            ),
            blank=N_("ninguna, o por edad"),
        ),
    ] = None
    omision_hombres: Annotated[
        list[_Omission] | None, Asked(N_("Omisión de hombres por edad (%)"), _BY_AGE, extra=True)
    ] = None
    omision_mujeres: Annotated[
        list[_Omission] | None, Asked(N_("Omisión de mujeres por edad (%)"), _BY_AGE, extra=True)
    ] = None
    ninos: Annotated[
        Children | None,
        Asked(
            N_("Menores de 10"),
            N_(
                "Los censos suelen omitir niños. Con la fecundidad y la mortalidad de dos fechas, "
                "se estiman a partir de las mujeres censadas."
            ),
            choices={False: N_("dejar los del censo"), True: N_("estimarlos con la fecundidad")},
        ),
    ] = None
    masculinidad_nacer: Annotated[
        Number,
        Field(ge=0.5, le=2),
        Asked(
            N_("Niños por niña al nacer"),
            N_("Reparte por sexo los nacimientos con que se estiman los menores de 10 años."),
            extra=True,
        ),
    ] = BOYS_PER_GIRL
    crecimiento: Annotated[
        _Growth | dict[str, _Growth] | None,
        _one_or_by_area(_Growth),
        Asked(
            N_("Crecimiento (%)"),
            N_(
                "Con esta tasa se lleva el censo a la fecha base. En el archivo de datos, una "
                "sección [crecimiento] da la de cada área."
            ),
            prompt=N_("Crecimiento anual (%)"),
            blank=N_("no cambia la fecha"),
        ),
    ] = None
    anio_base: Annotated[
        Year | None,
        Asked(
            N_("Fecha base"),
            N_("Con decimales: 2010.5 es el 1 de julio de 2010. Hasta tres años del censo."),
            blank=N_("la mitad del año del censo"),
            when=lambda answers: answers["crecimiento"] is not None,
        ),
    ] = None

    @property
    def final_date(self) -> float:
        if self.crecimiento is None:
            return self.anio
        return self.anio_base or int(self.anio) + 0.5

    def rules(self) -> Iterator[Problem]:
        if both_ways := list(
            self.one_of("omision", *self.given(*OMISSION_KEYS)[:1], required=False)
        ):
            yield from both_ways
        else:
            yield from self.together(*OMISSION_KEYS)
        if self.ninos:
            yield from (fault.under("ninos") for fault in self.ninos.extrapolations(self.anio))
        if self.anio_base is None or self.anio_base == self.anio:
            return
        dates = {"base": shown(self.anio_base), "census": shown(self.anio)}
        if round(abs(self.anio_base - self.anio), 6) > LONGEST_MOVE:
            text = (
                "{base} está a más de {most} años del censo ({census}); use una fecha más "
                "cercana, y llegue a esa con una proyección."
            )
            yield problem(("anio_base",), "traslado-largo", text, most=LONGEST_MOVE, **dates)
        elif self.crecimiento is None:
            text = "falta el dato, que lleva el censo de {census} a {key:anio_base} ({base})."
            yield problem(("crecimiento",), "falta-dato", text, **dates)
