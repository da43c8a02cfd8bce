from dataclasses import replace

from routines.structure.smoothing.inputs import SMOOTHERS
from screens.dialogs import common
from screens.dialogs.structure import age_sex
from screens.forms.answers import SHAPE, Answers
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step

_HELP = common.about(
    "Una población sin las irregularidades de la mala declaración de la edad, por cinco métodos, "
    "y su reparto en edades simples.",
    "Hombres, mujeres o ambos sexos desde la edad 0, por edades simples o grupos quinquenales, "
    "con el grupo abierto en 30 o más.",
    "Las irregularidades son errores. Suavizar borra también las reales (migración, cambios de "
    "la natalidad), y no corrige la omisión.",
    "- Índice ONU: bueno bajo 20, deficiente sobre 40. Menor es más liso, no más verdadero: "
    "prefiera el método más leve que baste.\n"
    "- *: el grupo queda como se declaró, pues la fórmula no lo alcanza o falla en él. "
    "Desde los 80 años no se suaviza ninguno.\n"
    "- Cambio del total: el de las Naciones Unidas no conserva el total.\n"
    "- Edades simples: cada cinco suman su grupo quinquenal.",
    "Arriaga, Johnson y Jamison (1994), Population Analysis with Microcomputers.",
)
_SMOOTHER_HELP = (
    "Carrier-Farrag, Karup-King-Newton y Arriaga conservan cada decenio. El de las Naciones "
    "Unidas promedia cinco grupos. El fuerte mueve población entre decenios: es para datos muy "
    "malos. «Todos» los pone lado a lado."
)
_SPLITTER_HELP = (
    "Los tres conservan cada grupo quinquenal. La curva monótona nunca da negativos; donde "
    "Sprague o Beers los dan, se usa ella y se avisa."
)


def _narrowed(a: Answers, step: Step) -> Step:
    """A question of the age and sex analysis, without the answers that smoothing refuses."""
    if isinstance(step, Choice) and step.path == (f"{SHAPE}_edades",):
        help = "Las edades se suman en grupos quinquenales; no sirven grupos más anchos."
        options = {**step.options, "otros": "Entrega otros grupos, de cinco años o menos"}
        return replace(step, help=help, options=options)
    if isinstance(step, Ask) and step.path == (f"{SHAPE}_inicial",):
        # Asked only to mend a stored file that lacks the first ages.
        return replace(step, when=step.when and min(a.ages(), default=0) > 0)
    if isinstance(step, Ask) and isinstance(step.valid, range):
        return replace(step, valid=range(25, step.valid.stop, step.valid.step))
    return step


def steps(a: Answers) -> list[Step]:
    titles = common.titles()
    return [
        *(_narrowed(a, step) for step in age_sex.steps(a)[: -len(titles)]),
        Choice(
            "suavizar",
            "¿Con qué método se suaviza?",
            {**SMOOTHERS, "todos": "Todos", "ninguno": "Ninguno: solo desagregar"},
            _SMOOTHER_HELP,
            default="todos",
            label="Suavizado",
        ),
        Choice(
            "desagregar",
            "¿Cómo se reparte en edades simples?",
            {
                "monotono": "Curva monótona",
                "sprague": "Sprague",
                "beers": "Beers",
                "no": "No desagregar",
            },
            _SPLITTER_HELP,
            default="monotono",
            label="Edades simples",
        ),
        *titles,
    ]


DIALOG = Dialog(_HELP, steps)
