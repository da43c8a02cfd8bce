from routines.fertility.graduation import ABOUT
from routines.fertility.graduation.inputs import OLDEST, YOUNGEST, are_single
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, WHOLE

_K_HELP = (
    "K gobierna la forma de la curva. Se prueba cada entero del intervalo; el mejor suele estar "
    "cerca de 50. Si cae en un extremo, amplíe el intervalo."
)
_METHOD_HELP = (
    "El original ajusta una cúbica, que con la fecundidad baja de hoy suele dar tasas negativas. "
    "El actual sirve para cualquier serie, conserva la tasa de cada grupo y no usa K."
)
_ROWS = {
    "usuales": common.FERTILE,
    "amplias": range(YOUNGEST, OLDEST, 5),
    "simples": range(YOUNGEST, OLDEST + 1),
}


def _stored_rows(ages: list[int]) -> str:
    if are_single(ages):
        return "simples"
    return "usuales" if set(ages) <= set(common.FERTILE) else "amplias"


def _data_steps(a: Answers) -> tuple[Step, list[Step], bool]:
    """The grid, the options that shape it, and whether the present-day method will run."""
    rows = a.recall(f"{SHAPE}_edades", _stored_rows(a.ages()))
    counted = a.recall(f"{SHAPE}_nacimientos", a.has("datos", "nacimientos"))
    beyond_1985 = rows != "usuales" or counted
    present = a.choice("metodo", "actual" if beyond_1985 else "1985") == "actual"
    columns = [GridColumn("tasas", "Tasas", NUMBER)]
    if counted:
        columns = [GridColumn("nacimientos", "Nacimientos"), GridColumn("mujeres", "Mujeres")]
    options: list[Step] = [
        Choice(
            f"{SHAPE}_edades",
            "Edades de los datos",
            {
                "usuales": "grupos de 15 a 49 años",
                "amplias": "grupos de 10 a 54 años",
                "simples": "edades simples",
            },
            "Ponga 0 en las edades sin nacimientos. Las edades simples van de 10 a 54 años.",
            when=present or beyond_1985,
            extra=True,
            label="Edades",
        ),
        Choice(
            f"{SHAPE}_nacimientos",
            "¿Qué datos tiene?",
            {False: "tasas", True: "nacimientos y mujeres"},
            "Los nacimientos de un año, por edad de la madre en el parto.",
            when=present or beyond_1985,
            extra=True,
            label="Tipo de datos",
        ),
    ]
    help = "Los nacimientos de un año y las mujeres a mitad de él." if counted else "Tasas anuales."
    ages = [age for age in _ROWS[rows] if 15 <= age < 50 or age in a.ages()]
    if _stored_rows(a.ages()) != rows:
        ages = list(_ROWS[rows])
    return common.data_grid(columns, ages, help), options, present


def steps(a: Answers) -> list[Step]:
    grid, shape, present = _data_steps(a)
    rates = [rate for rate in a.items("datos", "tasas") if isinstance(rate, int | float)]
    return [
        BriefChoice(
            "unidad",
            "Unidad de las tasas",
            {"por-mil": "tasas por mil mujeres (306.9)", "por-mujer": "tasas por mujer (0.3069)"},
            "Los resultados salen en la misma unidad.",
            default="por-mujer" if rates and max(rates) <= 1 else "por-mil",
            label="Unidad",
            brief=("por mil", "por mujer"),
        ),
        grid,
        Ask(
            "k_minimo",
            "Menor K que se prueba",
            _K_HELP,
            WHOLE,
            default=45,
            when=not present or a.get("k_minimo") not in (None, 45),
            extra=True,
            label="Menor K",
        ),
        Ask(
            "k_maximo",
            "Mayor K que se prueba",
            _K_HELP,
            WHOLE,
            default=65,
            when=not present or a.get("k_maximo") not in (None, 65),
            extra=True,
            label="Mayor K",
        ),
        Ask(
            "k",
            "K para las edades simples (en blanco, el mejor)",
            _K_HELP,
            WHOLE,
            optional=True,
            when=not present or a.has("k"),
            extra=True,
            label="K elegido",
        ),
        *common.titles(),
        common.method(_METHOD_HELP, present),
        *shape,
    ]


DIALOG = Dialog(ABOUT.text(), steps)
