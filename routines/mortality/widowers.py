"""Adult female mortality from men's widowhood (menu 2.7)."""

from routines.core.inputs import Count
from routines.models.marital_tables import widowed_of
from routines.mortality import widowhood


class Data(widowhood.Widowed):
    WHO = widowhood.MEN
    COUNTS = ("no_viudos", "viudos")
    DERIVATION = widowed_of("hombres", COUNTS)

    no_viudos: list[Count]
    viudos: list[Count]


class Input(widowhood.WidowhoodInput):
    datos: Data


ABOUT = widowhood.about_for("Hombres alguna vez unidos", "las mujeres adultas")
ROUTINE = widowhood.routine(Input, "MORTALIDAD ADULTA FEMENINA SEGÚN VIUDEZ MASCULINA", ABOUT)
