from routines.mortality.paternal_orphanhood import ABOUT
from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Step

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


DIALOG = Dialog(ABOUT.text(), steps)
