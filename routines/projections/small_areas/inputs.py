"""What a projection of small areas is given."""

from typing import Annotated, Literal

from pydantic import Field

from routines.core.area_tables import AreasTable, Holds, ParentsTable
from routines.core.inputs import AnyCase, Count, Proportion, Text
from routines.core.language import N_
from routines.core.questions import Asked
from routines.models.census_pair import TwoCensuses

_Census = Annotated[AreasTable, Holds("areas", takes_totals=True)]
_TOTALS = {
    "logistica": N_("tendencia logística de su peso"),
    "crecimiento": N_("su parte del crecimiento"),
    "cohortes": N_("la suma de sus cohortes"),
}


class Input(TwoCensuses):
    censo_2: Annotated[
        _Census,
        Asked(
            N_("Tabla del segundo censo"),
            N_("La población de cada área por sexo y edad, o solo su total."),
        ),
    ]
    censo_1: Annotated[
        _Census | None,
        Asked(
            N_("Tabla del primer censo"),
            N_("La población de las áreas de 5 a 15 años antes."),
            blank=N_("la misma tabla"),
        ),
    ] = None
    control: Annotated[
        ParentsTable,
        Asked(
            N_("Proyección de control"),
            N_(
                "La población de cada área superior por año, sexo y edad. Las áreas menores la "
                "sumarán en cada año, desde el del segundo censo."
            ),
        ),
    ]
    superior: Annotated[
        Annotated[Text, Field(min_length=1)] | None,
        Asked(
            N_("Área superior"),
            N_(
                "La columna que dice a qué provincia o región pertenece cada área, o cuántos "
                "caracteres iniciales de su código lo dicen: con 2, el área 021801 es de la 02."
            ),
            blank=N_("todas son de una sola"),
        ),
    ] = None
    totales: Annotated[
        Literal["logistica", "crecimiento", "cohortes"],
        AnyCase,
        Asked(
            N_("Total de cada área"),
            N_("Cómo se proyecta. La tendencia logística dio los menores errores en las pruebas."),
            choices=_TOTALS,
            extra=True,
        ),
    ] = "logistica"
    contraccion: Annotated[
        Count,
        Asked(
            N_("Contracción"),
            N_(
                "Las personas que se suman a cada cohorte para acercar las razones de las áreas "
                "pequeñas a las de su área superior. Con 0 se usan tal cual."
            ),
            extra=True,
        ),
    ] = 50
    tendencia: Annotated[
        Proportion,
        Asked(
            N_("Tendencia"),
            N_(
                "La parte de la diferencia con el área superior que sigue de un intervalo "
                "censal al siguiente: con 1 sigue toda, y con 0, nada."
            ),
            extra=True,
        ),
    ] = 0.75
    redondear: Annotated[
        bool,
        Asked(
            N_("Redondear"),
            N_("Da personas enteras, que suman exactamente el control en cada sexo y edad."),
            extra=True,
        ),
    ] = True
