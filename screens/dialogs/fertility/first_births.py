from screens.dialogs import common
from screens.dialogs.fertility import pf
from screens.forms.answers import Answers
from screens.forms.dialog import Dialog
from screens.forms.steps import Step
from screens.widgets.grid import GridColumn

_HELP = common.about(
    "Un factor de corrección de la fecundidad, comparando la proporción de madres con la que dan "
    "los primeros nacimientos de un año.",
    "Por grupos de 15 a 49 años: mujeres, madres, nacimientos de un año y, de ellos, los primeros.",
    "No ha cambiado la edad al primer hijo, y los primeros nacimientos se omiten como los demás. "
    "Tolera un descenso de la fecundidad mejor que P/F.",
    "- PROPORC. MADRES: la observada. PROP. ESTIM.: la que dan las tasas de primeros nacimientos.\n"
    "- P1+/F1: su cociente; sobre 1, faltan nacimientos.\n"
    "- 5fx: la tasa de todos los nacimientos. CORREGIDA: esa por el factor.\n"
    "- FEC. TOTAL: la tasa global de fecundidad.",
    f"{common.MANUAL_X}, págs. 37-41.",
)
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


DIALOG = Dialog(_HELP, steps)
