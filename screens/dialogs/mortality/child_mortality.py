from routines.mortality.child_mortality import ABOUT
from screens.dialogs import common
from screens.forms.answers import SHAPE, Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, WHOLE

_GROUPS = (
    "1 para 15-19    5 para 35-39\n2 para 20-24    6 para 40-44\n3 para 25-29    7 para 45-49\n"
    "4 para 30-34"
)
_GROUP_HELP = "El método sirve con cualquier serie de grupos seguidos."
_RATIO_HELP = (
    "p1, p2 y p3 son los hijos por mujer a los 15-19, 20-24 y 25-29 años. Sus cocientes indican si "
    "la fecundidad es temprana o tardía."
)
_BORN, _WOMEN = GridColumn("nacidos_vivos", "nac. vivos"), GridColumn("mujeres", "mujeres")


def steps(a: Answers) -> list[Step]:
    stored = [(age - 10) // 5 for age in a.ages()] or [1, 7]
    first = a.whole(f"{SHAPE}_primera", stored[0], range(1, 8))
    last = a.whole(f"{SHAPE}_ultima", stored[-1], range(first, 8))
    direct = a.recall(f"{SHAPE}_directas", a.has("datos", "proporcion_fallecidos"))
    whole_start = first == 1 and last >= 3
    parities = "razones" if a.has("p1_p2") else "paridez"
    if a.has("datos", "mujeres") and whole_start and not (a.has("paridez") or a.has("p1_p2")):
        parities = "columna"
    parities = a.recall(f"{SHAPE}_paridez", parities)
    dead = GridColumn("proporcion_fallecidos", "d(i)", NUMBER)
    columns = [dead] if direct else [_BORN, GridColumn("sobrevivientes", "act. vivos")]
    for column in (column for column in (_BORN, _WOMEN) if column not in columns):
        # A stored column that these answers do not need stays, until the user empties it.
        stored_too = a.recall(f"{SHAPE}_{column.key}", a.has("datos", column.key))
        if parities == "columna" or stored_too:
            columns.append(column._replace(optional=parities != "columna"))
    return [
        common.sex(
            "El de los hijos que se contaron; decide qué tabla modelo se usa.",
            prompt="Sexo de los hijos",
            heading="Para entrar",
            options={sex: name.capitalize() for sex, name in common.SEXES.items()},
        ),
        Ask(
            f"{SHAPE}_primera",
            f"Ingrese intervalo de edad de la primera d(i)\n\n{_GROUPS}",
            _GROUP_HELP,
            WHOLE,
            valid=range(1, 8),
            label="Primer grupo",
        ),
        Ask(
            f"{SHAPE}_ultima",
            f"Ingrese intervalo de edad de la última d(i)\n\n{_GROUPS}",
            _GROUP_HELP,
            WHOLE,
            valid=range(first, 8),
            label="Último grupo",
        ),
        BriefChoice(
            f"{SHAPE}_directas",
            "Hijos fallecidos",
            {True: "entrar directamente las d(i)", False: "entrar los datos básicos"},
            "d(i) es la proporción de hijos fallecidos, de 0 a 1. Los datos básicos son los hijos "
            "nacidos vivos y los que siguen vivos.",
            label="Fallecidos",
            brief=("d(i)", "hijos"),
        ),
        BriefChoice(
            f"{SHAPE}_paridez",
            "Parideces",
            {
                "razones": "entrar p1/p2 y p2/p3",
                "paridez": "entrar los datos básicos",
                "columna": "agregar la columna de mujeres a la misma grilla",
            },
            _RATIO_HELP,
            refusals={} if whole_start else {"columna": "Esa opción pide los grupos 1 a 3."},
            label="Parideces",
            brief=("razones", "datos", "columna"),
        ),
        common.data_grid(
            columns,
            common.FERTILE[first - 1 : last],
            "Los hijos, por la edad actual de su madre.",
        ),
        ColumnGrid(
            "paridez",
            "Datos básicos para p1/p2 y p2/p3",
            [_WOMEN, _BORN],
            _RATIO_HELP,
            ages=common.FERTILE[:3],
            alone=True,
            when=parities == "paridez",
            label="Datos de paridez",
        ),
        Ask("p1_p2", "p1/p2", _RATIO_HELP, when=parities == "razones", label="p1/p2"),
        Ask("p2_p3", "p2/p3", _RATIO_HELP, when=parities == "razones", label="p2/p3"),
        common.family(a),
        common.study_year(),
        *common.titles(),
        common.survey_method(
            a,
            "El actual da q(1) y q(5), con su intervalo de 95%, sobre las tablas modelo "
            "extendidas, que sirven con mortalidad baja. Admite las cinco familias de las "
            "Naciones Unidas, con los multiplicadores de Palloni y Heligman.",
        ),
        Ask(
            "edad_media_madres",
            "Edad media de las madres (en blanco, 27)",
            "La de las madres de los nacidos en el último año. Solo la usan las familias de las "
            "Naciones Unidas.",
            optional=True,
            when=a.has("edad_media_madres")
            or a.choice("modelo", "") in (*common.UN_FAMILIES, "todos"),
            extra=True,
            label="Edad media M",
        ),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
