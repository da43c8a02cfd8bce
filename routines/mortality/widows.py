"""Adult male mortality from women's widowhood (menu 2.6)."""

from routines.core.inputs import Count
from routines.models.marital_tables import widowed_of
from routines.mortality import widowhood


class Data(widowhood.Widowed):
    WHO = widowhood.WOMEN
    COUNTS = ("no_viudas", "viudas")
    DERIVATION = widowed_of("mujeres", COUNTS)

    no_viudas: list[Count]
    viudas: list[Count]


class Input(widowhood.WidowhoodInput):
    datos: Data


ABOUT = widowhood.about_for("Mujeres alguna vez unidas", "los hombres adultos")
ROUTINE = widowhood.routine(Input, "MORTALIDAD ADULTA MASCULINA SEGÚN VIUDEZ FEMENINA", ABOUT)
