"""Adult male mortality from women's widowhood (menu 2.6)."""

from routines.inputs import Count
from routines.models import widowhood
from routines.models.adult_survival import Survival
from routines.report import Report


class Data(widowhood.Widowed):
    WHO = widowhood.WOMEN
    COUNTS = ("no_viudas", "viudas")

    no_viudas: list[Count]
    viudas: list[Count]


class Input(widowhood.WidowhoodInput):
    datos: Data


compute = widowhood.compute


def report(data: Input, result: Survival) -> Report:
    return widowhood.report("MORTALIDAD ADULTA MASCULINA SEGÚN VIUDEZ FEMENINA", data, result)
