from routines.mortality.life_table import ABOUT, REGRESSIONS
from routines.mortality.life_table.inputs import GROWTH_AGES
from screens.dialogs import common, open_group
from screens.dialogs.mortality import life_table_today as today
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER

_KINDS = {
    1: "entra m(x,n) y q(x,n) para menores de 5",
    2: "entra N(x,n) y D(x,n) y q(x,n) para menores de 5",
    3: "entra q(x,n) para toda la tabla",
    4: "entra q(x,n) de dos momentos para interpolar",
    5: "entra m(x,n) para toda la tabla",
    6: "entra N(x,n) y D(x,n) para toda la tabla",
    7: "entra l(x) para toda la tabla (método actual)",
}
_RATES = [GridColumn("mx", "m(x,n)", NUMBER)]
_COUNTS = [
    GridColumn("poblacion", "Población\nN(x,n)"),
    GridColumn("defunciones", "Defunciones\nD(x,n)"),
]
_Q = [GridColumn("qx", "q(x,n)", NUMBER)]
_TWO_Q = [GridColumn("qx", "q0(x)", NUMBER), GridColumn("qx_final", "qt(x)", NUMBER)]
_SURVIVORS = [GridColumn("lx", "l(x)", NUMBER)]
_COLUMNS = {1: _RATES, 2: _COUNTS, 3: _Q, 4: _TWO_Q, 5: _RATES, 6: _COUNTS, 7: _SURVIVORS}
_DATA_HELP = {
    "lx": "Los sobrevivientes a cada edad exacta, con cualquier raíz.",
    "mx": "Las tasas van por persona, no por mil.",
    "poblacion": "La población a mitad del año, y las defunciones de ese año.",
    "qx": "Las probabilidades van por persona, no por mil. La q del grupo abierto es 1.",
}
_FAMILIES = {"oeste": "Oeste", "norte": "Norte", "este": "Este", "sur": "Sur", "todos": "Todos"}
_UNDER_FIVE = {"simples": [0, 1, 2, 3, 4], "grupos": [0, 1], "junto": [0]}
_CLOSURES = {
    **{
        f"{name} {age}": f"{name.title()}: L({age}+) = {a} l({age}) + {b:.7f} l({age})^2"
        for (name, age), (a, b) in REGRESSIONS.items()
    },
    "directo": "ingresa L(x+) directamente",
    "edad-limite": "L(x+) = (w-x)/2 * l(x)",
    "tasa": "L(x+) = l(x) / m(x+)",
    **today.CLOSURES,
}
_BRIEF_CLOSURES = [
    *(name.title() for name, _ in REGRESSIONS),
    *("L(x+) dado", "edad w", "l/m", "modelo", "Kannisto", "crecimiento"),
]


def _stored_kind(a: Answers) -> int:
    if a.has("datos", "lx"):
        return 7
    if a.has("datos", "qx"):
        return 4 if a.has("datos", "qx_final") else 3
    apart = a.has("menores") or not a.ages()
    counts = a.has("datos", "poblacion") or a.has("datos", "defunciones")
    return (2 if counts else 1) + (0 if apart else 4)


def _stored_closure(a: Answers, of_rates: bool, of_counts: bool, open_age: int) -> str:
    """As the Input decides it when the file names none."""
    given = a.first_given("cierre", "tiempo_vivido_abierto", "edad_limite")
    usual = "tasa" if of_rates else "coale-demeny" if open_age == 80 else "ortega"
    if today.is_present(a) and not of_rates:
        usual = "modelo"
    if today.is_present(a) and of_counts and open_age in GROWTH_AGES:
        usual = "crecimiento"
    implied = {"tiempo_vivido_abierto": "directo", "edad_limite": "edad-limite"}
    name = a.choice("cierre", implied.get(given, usual))
    return name if name in _CLOSURES else f"{name} {open_age}"


def _closure_steps(
    a: Answers, of_rates: bool, of_counts: bool, open_age: int, when: bool
) -> list[Step]:
    open_age = open_group.age_in_use(a, open_age) if of_counts else open_age
    stored = _stored_closure(a, of_rates, of_counts, open_age)
    closure = (a.get("_cierre") or stored) if when else "tasa"
    # Left out of the file, these closures follow the method and the open age.
    by_regression = closure in (f"{name} {age}" for name, age in REGRESSIONS)
    follows = by_regression or (of_counts and closure in ("tasa", "crecimiento"))
    unchosen = when and follows and not (a.has("_cierre") or a.has("cierre"))
    if closure == "directo":
        a.put("_cierre", closure)  # a file may imply it by the figure that is about to go
    open_group.tie(a, "tiempo_vivido_abierto", open_age)
    refusals = {
        f"{name} {age}": f"Esa fórmula pide abrir en {age}, y su tabla se abre en {open_age}."
        for name, age in REGRESSIONS
        if age != open_age
    }
    refusals |= {} if of_rates else {"tasa": "Ese cierre pide tasas, y usted entra q(x,n)."}
    refusals |= {} if of_counts else {"crecimiento": "Ese cierre pide población y defunciones."}
    refusals |= dict.fromkeys(today.CLOSURES, today.ONLY_TODAY) if today.is_ruled_out(a) else {}
    help = (
        "L(x+) son los años vividos en el grupo abierto. Cada regresión vale para una sola edad "
        "inicial. Con tasas, lo usual es l/m; la fórmula con w supone que los sobrevivientes "
        "bajan en línea recta hasta la edad w. Con población y defunciones, l/m alarga la vida si "
        "el grupo abierto crece; el cierre por crecimiento (Horiuchi y Coale) lo corrige."
    )
    return [
        BriefChoice(
            "_cierre",
            "Cierre de la tabla",
            _CLOSURES,
            help,
            default=stored,
            heading="Para calcular L(x+) según",
            refusals=refusals,
            when=when,
            label="Cierre",
            brief=_BRIEF_CLOSURES,
        ),
        Implied("cierre", None if unchosen else closure.split()[0]),
        Ask(
            "tiempo_vivido_abierto",
            f"Entregue L({open_age}+)",
            help,
            COUNT,
            when=closure == "directo",
            label=f"L({open_age}+)",
        ),
        Ask("edad_limite", "Entregue w", help, when=closure == "edad-limite", label="Edad w"),
    ]


def _factor_steps(a: Answers, key: str, name: str, use: str, when: bool) -> list[Step]:
    given = a.recall(f"_{key}", a.has(key))
    help = (
        "f(0) es la parte del primer año que viven los que mueren en él (cerca de 0.3, y menos con "
        "mortalidad baja). K son los años que viven después del primero los que mueren de 1 a 4 "
        "(cerca de 1.4)."
    )
    options = {
        True: f"ingresa {name} para cálculo de {use}",
        False: f"calcula {name} según "
        + ("el método actual" if today.is_present(a) else "Coale-Demeny"),
    }
    return [
        BriefChoice(
            f"_{key}",
            f"Factor de separación {name}",
            options,
            help,
            heading="Si",
            when=when,
            label=f"Origen de {name}",
            brief=("dado", "modelo"),
        ),
        Ask(key, f"Entregue {name}", help, when=when and given, label=name),
    ]


def _under_five_step(
    a: Answers, shape: today.Shape, apart: bool, known: list[int]
) -> tuple[Step, str]:
    """The question, and its key in _UNDER_FIVE. It is also a new table's way to single years."""
    key, all_single = f"{SHAPE}_menores", shape.width == 1 and not apart
    stored = next((name for name, ages in _UNDER_FIVE.items() if ages == known), "grupos")
    young = a.recall(key, stored)
    if all_single or young == "todas":
        young = "simples"
        a.put(key, "todas" if all_single else young)

    def set_width(answer: str) -> None:
        if all_single or answer == "todas":
            a.put(f"{SHAPE}_ancho", 1 if answer == "todas" else 5)

    refusals = {"todas": today.ONLY_TODAY} if today.is_ruled_out(a) else {}
    if apart:
        refusals = dict.fromkeys(
            ("junto", "todas"), "Las q de los menores van aparte: elija 1 o 2."
        )
    return BriefChoice(
        key,
        "Menores de cinco años",
        {
            "simples": "por años simples",
            "grupos": "por grupos: 0, 1 a 4",
            "junto": "en un solo grupo: 0 a 4",
            "todas": "por años simples, y también las demás edades (método actual)",
        },
        "Un solo grupo se divide en 0 y 1-4 con la tabla modelo, y es menos preciso.",
        heading="Si se tiene a los menores de cinco años",
        refusals=refusals,
        then=set_width,
        when=apart or (shape.first == 0 and (all_single or shape.even_from > 0)),
        label="Menores de 5",
        brief=("simples", "0 y 1-4", "0-4", "todo simple"),
    ), young


def steps(a: Answers) -> list[Step]:
    kind = a.whole(f"{SHAPE}_tipo", _stored_kind(a), range(1, 8))
    present = today.is_present(a)
    shape = today.shape(a, present)
    smoothed = present and kind == 6 and bool(a.get("suavizar"))
    apart, of_rates = kind in (1, 2), kind not in (3, 4, 7)
    stored_young = [age for age in a.ages() if age < 5]
    ask_young, young = _under_five_step(a, shape, apart, a.ages("menores") or stored_young)
    # A file may hold rates under 5 beside their q; they are kept, though the q prevail.
    kept_young = a.recall(f"{SHAPE}_primeras", stored_young if a.has("menores") else [])
    ask_open_age, last = common.open_age(
        a, "Entregue edad inicial de intervalo abierto final", shape.open_ages
    )
    corrects = a.recall("_corrige", a.has("factor_correccion"))
    f0 = _factor_steps(a, "f0", "f(0)", "L(0,1)", not smoothed)
    k1 = _factor_steps(a, "k1", "K", "L(1,4)", young != "simples" and not smoothed)
    needs_model = young == "junto" or not a.get("_f0") or (young != "simples" and not a.get("_k1"))
    factor_help = "El factor f de «Distribución de muertes» corrige la omisión de defunciones."
    return [
        BriefChoice(
            f"{SHAPE}_tipo",
            "Tipo de datos",
            _KINDS,
            "m es la tasa central, por persona; N, la población; D, las defunciones de un año; q, "
            "la probabilidad de morir. Con 5 y 6 no hacen falta las q de los menores de 5 años.",
            heading="Si",
            label="Tipo",
            brief=("m y q", "N, D y q", "q", "dos q", "m", "N y D", "l(x)"),
            refusals={7: today.ONLY_TODAY} if today.is_ruled_out(a) else {},
        ),
        BriefChoice(
            "_corrige",
            "Corrección de las tasas",
            {
                True: "aplica factor de corrección a las m(x,n)",
                False: "no aplica factor de corrección",
            },
            factor_help,
            heading="Si",
            when=of_rates,
            label="Corrección",
            brief=("sí", "no"),
        ),
        Ask(
            "factor_correccion",
            "Entregue el factor",
            factor_help,
            when=of_rates and corrects,
            label="Factor",
        ),
        Ask(
            "peso",
            "Entregue peso p para interpolación lineal de q(x)\nq(x) = p * q0(x) + (1-p) * qt(x)",
            "Con p = 1 sale la primera tabla; con 0, la segunda.",
            when=kind == 4,
            label="Peso",
        ),
        ask_young,
        ask_open_age,
        common.sex(
            "Sirve para elegir f(0) y K en las tablas modelo.",
            heading="Si corresponde a",
            options={sex: common.SEXES[sex] for sex in ("ambos", "hombres", "mujeres")},
        ),
        *f0,
        *k1,
        Choice(
            "modelo",
            "Familia de tablas modelo" if present else "Familia de Coale-Demeny",
            _FAMILIES | (today.UN_FAMILIES if present else {}),
            common.FAMILY_HELP,
            default="oeste",
            heading="Si desea interpolar con modelo",
            when=needs_model or present,
            label="Modelo",
        ),
        BriefChoice(
            "tiempo_vivido",
            "Tiempo vivido desde los 5 años",
            {"trapecios": "L(x,n) = (l(x)+l(x+n)) * n/2", "tasas": "L(x,n) = d(x,n)/m(x,n)"},
            "Con d/m, las m(x,n) del listado son las mismas que usted entra.",
            default="trapecios",
            heading="Para calcular L(x,n) según",
            when=of_rates and not present,
            label="L(x,n)",
            brief=("trapecios", "d/m"),
        ),
        *_closure_steps(a, of_rates, kind in (2, 6), last, not smoothed),
        ColumnGrid(
            "menores",
            "Probabilidades de morir de los menores de 5 años",
            _Q,
            "Por persona, no por mil.",
            ages=_UNDER_FIVE[young],
            labels=["0", "1-4"] if young == "grupos" else list(map(str, _UNDER_FIVE[young])),
            alone=True,
            when=apart,
            label="q de menores",
        ),
        common.data_grid(
            _COLUMNS[kind],
            shape.ages(kept_young if apart else _UNDER_FIVE[young], last),
            _DATA_HELP[_COLUMNS[kind][0].key],
            open_ended=True,
        ),
        open_group.add_up_step(when=kind in (2, 6)),
        *common.unknown_ages(when=kind in (2, 6)),
        *today.steps(a, present, kind in (2, 6)),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
