from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Step

_HELP = common.about(
    "La sobrevivencia de los hombres adultos desde los 32.5 años, o desde los 37.5 si la edad "
    "media de los padres pasa de 36.",
    "Personas de 15 a 49 años con padre vivo y con padre muerto; y la edad media de los padres.",
    "La mortalidad de los padres es la de todos los hombres, no depende de la de sus hijos, y "
    "cambió de forma pareja. Los hijos saben si su padre vive.",
    "- NHUER y HUER: no huérfanos y huérfanos. N: la edad entre este grupo y el anterior.\n"
    "- NH(N): la proporción con padre vivo.\n"
    "- l(35+N)/l(32.5): la probabilidad de vivir entre esas edades; usa dos grupos seguidos.\n"
    + common.LEVEL_AND_DATE,
    f"{common.MANUAL_X}, págs. 102-107.",
)
_MEAN_AGE_HELP = (
    "M es la edad media de los padres al nacer sus hijos. Si la deja en blanco, se calcula como la "
    "de las madres más la diferencia entre los SMAM de hombres y mujeres."
)


def steps(a: Answers) -> list[Step]:
    computed = not a.has("edad_media_padres")
    with_births = a.has("datos", "nacimientos")
    choice, marriage_ages = common.marriage_ages(a, when=computed)
    return [
        common.orphans_grid(a, needs_births=False),
        Ask(
            "edad_media_padres",
            "M= (edad media de los padres; en blanco, se calcula)",
            _MEAN_AGE_HELP,
            optional=True,
            label="M de padres",
        ),
        Ask(
            "edad_media_madres",
            "Edad media de las madres" + (" (en blanco, sale de los nacimientos)" * with_births),
            "La edad media de las madres al dar a luz; con los SMAM, da la de los padres.",
            optional=with_births,
            when=computed,
            label="M de madres",
        ),
        choice,
        *marriage_ages,
        common.study_year(),
        common.family(a),
        *common.titles(),
        common.survey_method(a, common.ORPHANHOOD_METHOD_HELP),
    ]


DIALOG = Dialog(_HELP, steps)
