from routines.fertility.parities import KEYS
from routines.fertility.pf import ABOUT, EARLIER, TWO_CENSUS_GROUPS
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBERS

_FACTOR_HELP = (
    "El factor es el promedio de las razones de los grupos elegidos. Suelen preferirse los de "
    "20-24 (el 2) y 25-29 (el 3), que declaran mejor y reflejan el pasado reciente. Con dos "
    "censos convienen los de 25 a 39 años."
)
USUAL_FACTORS = {"20": "P2/F2", "25": "P3/F3", "20 25": "(P2/F2+P3/F3)/2"}
_SPANS = {
    "20": "20-24",
    "25": "25-29",
    "20 25": "20-29",
    "25 30 35": "25-39",
    "20 25 30 35 40 45": "20-49",
}
_USUAL_GROUPS = {False: [20, 25], True: TWO_CENSUS_GROUPS}
"""By whether there are two censuses."""
_TWO_CENSUSES = "_dos_censos"
_TWO_CENSUS_HELP = (
    "Con un censo de 4 a 15 años antes, el método ya no supone fecundidad constante: usa los hijos "
    "que cada cohorte tuvo entre ambos censos y el promedio de sus tasas. El resultado es de la "
    "mitad del intervalo. Lo sesgan la migración y una omisión distinta en cada censo. Para "
    "importar una tabla, indique antes la fecha del censo anterior, y encabece sus columnas "
    "«mujeres anterior», «hijos tenidos anterior» y «nacimientos anterior»."
)


def factor_steps(a: Answers, options: dict[str, str], two_censuses: bool = False) -> list[Step]:
    usual = list(_USUAL_GROUPS[two_censuses])
    stored = NUMBERS.show(a.get("factor_grupos") or usual)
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
            default=usual,
            extra=True,
            label="Grupos del factor",
        ),
    ]


def year_step(optional: bool = True) -> Step:
    help = (
        "La fecha del censo, o la mitad del año del registro: 2010.5 es el 1 de julio de 2010. Con "
        "ella, el resultado entra en el gráfico que compara estimaciones en el tiempo."
    )
    prompt = "Fecha de los datos (en blanco, sin fecha)" if optional else "Fecha del último censo"
    return Ask("anio", prompt, help, optional=optional, extra=True, label="Año")


def unknown_parity(a: Answers, offered: bool) -> tuple[list[Step], list[GridColumn]]:
    """El-Badry's steps and columns. Stored columns stay in sight even where not offered."""
    key = f"{SHAPE}_ignorada"
    stored = any(a.has("datos", column + suffix) for column in KEYS for suffix in ("", EARLIER))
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


def _two_census_steps(a: Answers, offered: bool, wanted: bool) -> list[Step]:
    def follow(chosen: bool) -> None:
        if a.get("factor_grupos") == _USUAL_GROUPS[not chosen]:
            a.put("factor_grupos", list(_USUAL_GROUPS[chosen]))

    return [
        Choice(
            _TWO_CENSUSES,
            "¿Hay datos de un censo anterior?",
            {False: "no", True: "sí"},
            _TWO_CENSUS_HELP,
            then=follow,
            when=offered or wanted,
            extra=True,
            label="Censo anterior",
        ),
        year_step(optional=not wanted),
        Ask(
            "anio_anterior",
            "Fecha del censo anterior",
            _TWO_CENSUS_HELP,
            when=wanted,
            extra=True,
            label="Año anterior",
        ),
    ]


def _of_earlier_census(column: GridColumn) -> GridColumn:
    name = column.key.replace("_", " ").capitalize()
    return column._replace(key=column.key + EARLIER, heading=f"{name}\nanterior")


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
    stored = a.has("anio_anterior") or any(a.has("datos", c.key + EARLIER) for c in columns)
    two_censuses = bool(a.recall(_TWO_CENSUSES, stored))
    is_present = a.choice("metodo", "actual" if two_censuses else "1985") == "actual"
    el_badry, more_columns = unknown_parity(a, is_present)
    if two_censuses:
        # Either census may have no women of unknown parity.
        columns += [column._replace(optional=True) for column in more_columns]
        columns += [_of_earlier_census(column) for column in columns]
        help += " Las columnas «anterior» son las del censo anterior."
    else:
        columns += more_columns
    return [
        common.births_source(),
        *factor_steps(a, USUAL_FACTORS, two_censuses),
        common.method(
            "El actual admite mujeres de paridez ignorada, con la corrección de El-Badry, y un "
            "censo anterior. Pasa las tasas al ajuste actual de la fecundidad.",
            present=two_censuses or bool(more_columns),
        ),
        *el_badry,
        *_two_census_steps(a, is_present, two_censuses),
        common.data_grid(columns, common.FERTILE, help),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
