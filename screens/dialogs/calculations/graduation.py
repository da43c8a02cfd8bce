from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, WHOLE

_HELP = common.about(
    "Una serie suave de tasas de fecundidad, por grupos y por edades simples.",
    "Las siete tasas quinquenales de 15 a 49 años.",
    "La fecundidad acumulada, dividida por x(K-x), sigue una cúbica; x son los años desde los 15.",
    "- Ajustadas: las tasas con cada K; el asterisco marca el de menor suma de cuadrados.\n"
    "- Distribución: por mil del total. x media: la edad media de la fecundidad.\n"
    "- Tasas (por edad simple): por Beers; donde serían negativas o subirían al final, se "
    "corrigen sin cambiar la suma del grupo. «Beers sin corregir» muestra el valor original.",
    "Macció, ajuste e interpolación de tasas de fecundidad de América Central y Panamá (CELADE).",
)
_K_HELP = (
    "K gobierna la forma de la curva. Se prueba cada entero del intervalo; el mejor suele estar "
    "cerca de 50. Si cae en un extremo, amplíe el intervalo."
)


def steps(a: Answers) -> list[Step]:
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
        common.data_grid([GridColumn("tasas", "Tasas", NUMBER)], common.FERTILE, "Tasas anuales."),
        Ask(
            "k_minimo",
            "Menor K que se prueba",
            _K_HELP,
            WHOLE,
            default=45,
            extra=True,
            label="Menor K",
        ),
        Ask(
            "k_maximo",
            "Mayor K que se prueba",
            _K_HELP,
            WHOLE,
            default=65,
            extra=True,
            label="Mayor K",
        ),
        Ask(
            "k",
            "K para las edades simples (en blanco, el mejor)",
            _K_HELP,
            WHOLE,
            optional=True,
            extra=True,
            label="K elegido",
        ),
        *common.titles(),
    ]


DIALOG = Dialog(_HELP, steps)
