from routines.core.inputs import OLDEST_AGE, five_year_ages
from routines.models.model_tables import FAMILIES, INDICES
from routines.mortality.model_table import ABOUT, LOG_QUADRATIC, MODELS
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER

_ENTRIES = {
    "e0": "la esperanza de vida al nacer, e(0)",
    "q1": "la mortalidad infantil, 1q0",
    "q5": "la mortalidad antes de los 5 años, 5q0",
    "q45_15": "la mortalidad de 15 a 60 años, 45q15",
    "q35_15": "la mortalidad de 15 a 50 años, 35q15",
    "qx": "una tabla de q(x,n), para buscar su familia",
    "mx": "una tabla de m(x,n), para buscar su familia",
}
_MODEL_HELP = (
    f"{common.FAMILY_HELP} Las otras cinco son de las Naciones Unidas, para países en desarrollo; "
    "General es su promedio. El log-cuadrático parte de 5q0, y admite además 45q15."
)
_UNITS = "Las probabilidades y las tasas van por persona, no por mil: 0.025, y no 25."
_ENTRY = f"{SHAPE}_entrada"


def _stored_entry(a: Answers) -> str:
    if a.ages():
        return "mx" if a.has("datos", "mx") else "qx"
    return a.first_given(*INDICES)


def _grid_steps(a: Answers, column: str) -> list[Step]:
    stored = a.ages() or [0, 1, 5]
    is_single = stored[5:7] == [stored[0] + 5, stored[0] + 6]
    valid = range(10, OLDEST_AGE + 1, 1 if is_single else 5)
    question, last = common.open_age(a, "Edad inicial del grupo abierto", valid)
    every = range(OLDEST_AGE + 1) if is_single else five_year_ages(stored)
    ages = [age for age in every if stored[0] <= age <= last] or [last]
    columns = [GridColumn(column, f"{column[0]}(x,n)", NUMBER)]
    help = f"{_UNITS} Se usan los grupos cerrados, hasta el de 80-84."
    return [question, common.data_grid(columns, ages, help, open_ended=True)]


def _model(entry: str) -> Step:
    options = {**FAMILIES, "todos": "Todos", LOG_QUADRATIC: MODELS[LOG_QUADRATIC]}
    refusals = {} if entry == "q5" else {LOG_QUADRATIC: "El log-cuadrático parte de 5q0."}
    has_table = entry not in INDICES
    return Choice(
        "modelo",
        "¿Qué modelo se lista, en vez del mejor?" if has_table else "¿Qué modelo utiliza?",
        options | {None: "el que mejor ajusta"} if has_table else options,
        _MODEL_HELP,
        default=None if has_table else "oeste",
        refusals=refusals,
        waits=True,
        extra=has_table,
        label="Modelo",
    )


def steps(a: Answers) -> list[Step]:
    entry = a.recall(_ENTRY, _stored_entry(a))
    has_both = entry == "q5" and a.choice("modelo", "") == LOG_QUADRATIC
    return [
        common.sex("Cada sexo tiene sus tablas. Las de ambos sexos combinan las dos."),
        BriefChoice(
            _ENTRY,
            "¿Qué dato tiene?",
            _ENTRIES,
            "Con un índice se obtiene la tabla modelo que lo reproduce. Con una tabla, se "
            "comparan las nueve familias.",
            heading="Para entrar",
            label="Dato",
            brief=(*INDICES.values(), "tabla de q", "tabla de m"),
        ),
        _model(entry),
        *(
            Ask(
                key,
                f"Ingrese {_ENTRIES[key]}"
                + ("" if key == entry else " (en blanco si no la tiene)"),
                "En años, de 20 a 100." if key == "e0" else _UNITS,
                optional=key != entry,
                when=key == entry or (has_both and key == "q45_15"),
                label=symbol,
            )
            for key, symbol in INDICES.items()
        ),
        *([] if entry in INDICES else _grid_steps(a, entry)),
        Choice(
            "edades_simples",
            "Edades de la tabla",
            {False: "abreviadas", True: "simples"},
            "Las edades simples conservan los sobrevivientes de la tabla abreviada.",
            default=False,
            extra=True,
            label="Edades",
        ),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
