from routines.fertility.first_births import ABOUT
from screens.dialogs import common
from screens.dialogs.fertility import pf
from screens.forms.answers import Answers
from screens.forms.dialog import Dialog
from screens.forms.steps import Step
from screens.widgets.grid import GridColumn

_FACTORS = {
    "20": "la razón 2 (20-24)",
    "25": "la razón 3 (25-29)",
    "20 25": "el promedio de 2 y 3",
    "20 25 30 35 40 45": "el promedio de 2 a 7",
}


def steps(a: Answers) -> list[Step]:
    columns = [
        GridColumn("mujeres", "Mujeres"),
        GridColumn("madres", "Madres"),
        GridColumn("nacimientos", common.births_heading(a, "Hijos nacidos")),
        GridColumn("primeros_nacimientos", common.births_heading(a, "Primeros hijos")),
    ]
    return [
        common.births_source(),
        *pf.factor_steps(a, _FACTORS),
        common.method("El cálculo es el mismo; el actual pasa las tasas al ajuste actual."),
        pf.year_step(),
        common.data_grid(columns, common.FERTILE, "Madre es la que tuvo al menos un nacido vivo."),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
