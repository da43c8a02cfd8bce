from routines.mortality.maternal_orphanhood import ABOUT
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step

_MEAN_AGE_HELP = (
    "M es la edad media de las madres al dar a luz. El programa la calcula con los nacimientos del "
    "año anterior al censo, y le resta medio año. Si sus nacimientos son del registro, calcule M "
    "aparte y éntrela. Lo mejor es dar la M de cuando nacieron los informantes, unos 25 años "
    "antes del censo."
)
_METHOD_HELP = f"{common.ADULT_METHOD_HELP} Admite informantes desde los 5 años."
_ESTIMATOR_HELP = (
    "«Tabla modelo» busca la tabla de la familia que da la proporción observada con madre viva, y "
    "sirve también con mortalidad baja si M es la de unos 25 años antes del censo. La regresión "
    "de Timæus (1992) subestima mucho 45q15 cuando es menor que 0.10."
)


def steps(a: Answers) -> list[Step]:
    with_births = a.has("datos", "nacimientos")
    computed = a.recall(f"{SHAPE}_edad_media", with_births and not a.has("edad_media_madres"))
    options = {
        False: "entrar la edad media de las madres",
        True: "calcular la edad media por programa",
    }
    return [
        BriefChoice(
            f"{SHAPE}_edad_media",
            "Edad media de las madres",
            options,
            _MEAN_AGE_HELP,
            label="Origen de M",
            brief=("dada", "calculada"),
        ),
        common.orphans_grid(a, computed),
        Ask(
            "edad_media_madres",
            "M= (edad media de las madres)",
            _MEAN_AGE_HELP,
            when=not computed,
            label="Edad media M",
        ),
        common.study_year(),
        common.family(a),
        *common.titles(),
        common.survey_method(a, _METHOD_HELP),
        Choice(
            "estimador",
            "Estimador de la mortalidad",
            {"tabla": "tabla modelo", "timaeus": "regresión de Timæus"},
            _ESTIMATOR_HELP,
            default="tabla",
            when=common.is_present_survey(a),
            extra=True,
            label="Estimador",
        ),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
