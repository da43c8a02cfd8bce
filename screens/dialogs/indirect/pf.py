from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBERS

_HELP = common.about(
    "Tasas de fecundidad con la forma de los nacimientos del último año y el nivel de los hijos "
    "tenidos por las mujeres jóvenes.",
    "Por grupos de 15 a 49 años: mujeres, hijos tenidos en toda la vida y nacimientos de un año. "
    "El método actual admite además las mujeres sin hijos y las de paridez ignorada.",
    "La fecundidad ha sido constante; la omisión de nacimientos es pareja en todas las edades; las "
    "mujeres jóvenes declaran bien sus hijos.",
    "- P(i): hijos por mujer. f(i): la tasa del último año. FA(i): su acumulada.\n"
    "- F(i): los hijos por mujer que darían esas tasas.\n"
    "- P/F: sobre 1, faltan nacimientos. Si sube con la edad, la fecundidad viene bajando.\n"
    "- 5fx: la tasa, llevada a la edad en el parto. CORREGIDA: esa por el factor.\n"
    "- FEC. TOTAL: la tasa global de fecundidad.",
    f"{common.MANUAL_X}, págs. 31-37.",
)
_FACTOR_HELP = (
    "El factor es el promedio de las razones de los grupos elegidos. Suelen preferirse los de "
    "20-24 (el 2) y 25-29 (el 3), que declaran mejor y reflejan el pasado reciente."
)
USUAL_FACTORS = {"20": "P2/F2", "25": "P3/F3", "20 25": "(P2/F2+P3/F3)/2"}
_SPANS = {"20": "20-24", "25": "25-29", "20 25": "20-29", "20 25 30 35 40 45": "20-49"}


def factor_steps(a: Answers, options: dict[str, str]) -> list[Step]:
    stored = NUMBERS.show(a.get("factor_grupos") or [20, 25])
    # The manual's question and the list of groups are two ways to one key.
    a.put("_factor", stored)
    offered = options if stored in options else {**options, stored: f"el promedio de {stored}"}
    return [
        BriefChoice(
            "_factor",
            "Factor de corrección",
            offered,
            _FACTOR_HELP,
            heading="Para utilizar factor de corrección",
            then=lambda chosen: a.put("factor_grupos", NUMBERS.read(chosen)),
            label="Factor",
            brief=[_SPANS.get(groups, groups) for groups in offered],
        ),
        Ask(
            "factor_grupos",
            "Edad inicial de cada grupo que se promedia (por ejemplo: 20 25 30)",
            _FACTOR_HELP,
            NUMBERS,
            default=[20, 25],
            extra=True,
            label="Grupos del factor",
        ),
    ]


def year_step() -> Step:
    help = (
        "La fecha del censo, o la mitad del año del registro: 2010.5 es el 1 de julio de 2010. Con "
        "ella, el resultado entra en el gráfico que compara estimaciones en el tiempo."
    )
    prompt = "Fecha de los datos (en blanco, sin fecha)"
    return Ask("anio", prompt, help, optional=True, extra=True, label="Año")


def unknown_parity(a: Answers, offered: bool) -> tuple[list[Step], list[GridColumn]]:
    """El-Badry's steps and columns. Stored columns stay in sight even where not offered."""
    key = f"{SHAPE}_ignorada"
    stored = a.has("datos", "paridez_ignorada") or a.has("datos", "sin_hijos")
    wanted = bool(a.recall(key, stored))
    help = (
        "Muchas mujeres sin hijos quedan anotadas como de paridez ignorada. El-Badry las separa "
        "con una recta entre ambas proporciones. «Mujeres» debe incluirlas a todas. Si las "
        "ignoradas son menos del 2% en toda edad, solo se dejan fuera de la paridez media."
    )
    steps: list[Step] = [
        Choice(
            key,
            "¿Hay mujeres de paridez ignorada?",
            {False: "no", True: "sí"},
            help,
            when=offered or wanted,
            extra=True,
            label="Paridez ignorada",
        ),
        Ask(
            "grupos_el_badry",
            "Edad inicial de cada grupo de la recta (en blanco, todos)",
            help,
            NUMBERS,
            optional=True,
            when=wanted or a.has("grupos_el_badry"),
            extra=True,
            label="Grupos de El-Badry",
        ),
    ]
    columns = [
        GridColumn("sin_hijos", "Mujeres\nsin hijos", optional=True),
        GridColumn("paridez_ignorada", "Paridez\nignorada"),
    ]
    return steps, columns * wanted


def steps(a: Answers) -> list[Step]:
    columns = [
        GridColumn("mujeres", "Mujeres"),
        GridColumn("hijos_tenidos", "Hijos\ntenidos"),
        GridColumn("nacimientos", common.births_heading(a, "Hijos nacidos")),
    ]
    help = (
        "Todas las mujeres, con hijos o sin ellos; sus nacidos vivos de toda la vida; y los de un "
        "año."
    )
    el_badry, more_columns = unknown_parity(a, a.choice("metodo", "1985") == "actual")
    return [
        common.births_source(),
        *factor_steps(a, USUAL_FACTORS),
        common.method(
            "El actual admite mujeres de paridez ignorada, con la corrección de El-Badry, y pasa "
            "las tasas al ajuste actual de la fecundidad.",
            present=bool(more_columns),
        ),
        *el_badry,
        year_step(),
        common.data_grid([*columns, *more_columns], common.FERTILE, help),
        *common.titles(),
    ]


DIALOG = Dialog(_HELP, steps)
