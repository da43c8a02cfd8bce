from copy import deepcopy
from functools import partial

from routines.core.inputs import YEARS
from routines.core.methods import PRESENT
from routines.core.problems import Document
from routines.core.text import period_label
from routines.models.life_tables import ABRIDGED_AGES
from routines.projections.mortality_projection import ABOUT, MISSING_TABLES, MOST_PERIODS
from screens.dialogs import common
from screens.dialogs.projections.named_files import AskFile
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grids import ColumnGrid
from screens.forms.hubs import Collection
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import NUMBER, TEXT, WHOLE

_CLOSING = {
    "e0": (
        "Esperanza de vida al nacer",
        "Solo sirve de control: se avisa si no es la que dan las q.",
    ),
    "e80": ("Esperanza de vida a los 80 años", "En blanco, sale de la fórmula de Coale y Demeny."),
    "f0": ("Factor de separación f(0)", "En blanco, sale del modelo Oeste."),
    "k1": ("Factor de separación 4K1", "En blanco, sale del modelo Oeste."),
}
_LIMITS = {
    "san-jose": "tabla límite de CELADE-San José (o su sustituta)",
    "bp-2": "tabla límite BP-2 (o su sustituta)",
    "propia": "escribir la tabla",
    "archivo": "un archivo de tabla de mortalidad (.TMD o .MTD)",
    "coale-demeny": "una tabla de Coale-Demeny",
    "pandem": "la tabla masculina del manual de PANDEM",
    "onu": "seguir las tablas modelo de la ONU (e0 hasta unos 100 años)",
}
_LIMIT_HELP = (
    "El programa no trae las tablas de San José ni la BP-2. Si usted las tiene como archivos .TMD, "
    "las usa; si no, usa una sustituta y lo dice: la del manual de PANDEM para los hombres, y "
    "Oeste nivel 25 para las mujeres. Para una población de hoy, elija la ONU: conserva el "
    "patrón de la tabla inicial, y no pide una tabla límite."
)


def _table(table: Answers, name: str, source: str) -> list[Step]:
    typed = source == "propia"
    return [
        AskFile(
            table.path("archivo"),
            f"Archivo de la tabla {name}" + " (en blanco si no lo tiene)" * (source != "archivo"),
            "Un archivo de la opción 1.2 que llegue a los 80 años, o una tabla modelo de la 5.1.",
            TEXT,
            files=("TMD", "MTD"),
            optional=source != "archivo",
            when=source in ("archivo", *MISSING_TABLES),
            label=f"Archivo {name}",
        ),
        ColumnGrid(
            table.prefix,
            f"Probabilidades de morir de la tabla {name}",
            [GridColumn("qx", "q(x,n)", NUMBER)],
            "Por persona, no por mil. El grupo de 80 y más no se entra.",
            ages=ABRIDGED_AGES[:-1],
            when=typed,
            label=f"q de la {name}",
        ),
        *(
            Ask(
                table.path(key),
                f"Tabla {name}: {prompt} (opcional)",
                help,
                optional=True,
                when=typed or (source == "archivo" and table.has(key)),
                label=f"{key} {name}",
            )
            for key, (prompt, help) in _CLOSING.items()
        ),
    ]


def _limit(segment: Answers, method: str) -> list[Step]:
    limit = segment.at("limite")
    usual = "onu" if method == PRESENT else "coale-demeny"
    kind = limit.choice("tipo", "propia" if limit.has("qx") or limit.has("archivo") else usual)
    stored = "propia" if limit.has("qx") else "archivo" if kind == "propia" else kind
    source, men = segment.recall("_limite", stored), segment.choice("sexo", "") == "hombres"
    model = source == "coale-demeny"
    refusals = {} if men else {"pandem": "Esa tabla es solo de hombres."}
    if method == "1985":
        refusals["onu"] = "Ese límite pide el método actual."
    return [
        BriefChoice(
            segment.path("_limite"),
            "Tabla límite",
            _LIMITS,
            _LIMIT_HELP,
            refusals=refusals,
            label="Tabla límite",
            brief=("San José", "BP-2", "escrita", "archivo", "Coale-Demeny", "PANDEM", "ONU"),
        ),
        Implied(limit.path("tipo"), "propia" if source == "archivo" else source),
        Ask(
            limit.path("numero"),
            "Número de la tabla de San José, de 1 a 9 (opcional)",
            _LIMIT_HELP,
            WHOLE,
            optional=True,
            when=source == "san-jose" and men,
            label="Número",
        ),
        Choice(
            limit.path("modelo"),
            "Familia",
            common.FAMILIES if model else {**common.FAMILIES, **common.UN_FAMILIES},
            common.FAMILY_HELP,
            default="oeste",
            when=model or source == "onu",
            label="Modelo",
        ),
        Ask(
            limit.path("e0"),
            "Esperanza de vida de la tabla límite",
            "Hasta 86 años en las mujeres.",
            when=model,
            label="e0 límite",
        ),
        *_table(limit, "límite", source),
    ]


def _segment(a: Answers, segment: Answers) -> list[Step]:
    initial = segment.at("inicial")
    source = segment.recall(
        "_inicial", "archivo" if initial.has("archivo") and not initial.has("qx") else "propia"
    )
    stored = len(segment.items("esperanzas")) or None
    count = segment.whole("_quinquenios", stored, range(1, MOST_PERIODS + 1))
    first = segment.whole("anio_inicial", 2000, YEARS)
    fixes = segment.recall("_fija", segment.has("mortalidad_infantil"))
    columns = [
        GridColumn("esperanzas", "e0", NUMBER),
        GridColumn("mortalidad_infantil", "1q0", NUMBER),
    ]
    infant_help = (
        "Si la fija, las demás q se interpolan hasta dar la e0 con esa mortalidad infantil."
    )
    return [
        Choice(
            segment.path("sexo"),
            "Sexo",
            {"hombres": "hombres", "mujeres": "mujeres"},
            "Cada tramo es de un sexo.",
            label="Sexo",
        ),
        Ask(
            segment.path("pais"),
            "País o lugar (opcional)",
            "Encabeza cada tabla.",
            TEXT,
            optional=True,
            label="País",
        ),
        *(
            Ask(
                segment.path("comentarios", line),
                f"Comentario, línea {line + 1} de 3 (opcional)",
                "Las tres líneas encabezan las tablas de este tramo.",
                TEXT,
                optional=True,
                label=f"Comentario {line + 1}",
            )
            for line in range(3)
        ),
        BriefChoice(
            segment.path("_inicial"),
            "Tabla inicial",
            {key: _LIMITS[key] for key in ("propia", "archivo")},
            "La mortalidad al comienzo del tramo. En un tramo que sigue a otro, se propone la "
            "tabla límite del anterior.",
            label="Tabla inicial",
            brief=("escrita", "archivo"),
        ),
        *_table(initial, "inicial", source),
        Ask(
            segment.path("_quinquenios"),
            "Número de quinquenios",
            f"Hasta {MOST_PERIODS}.",
            WHOLE,
            valid=range(1, MOST_PERIODS + 1),
            label="Quinquenios",
        ),
        Ask(
            segment.path("anio_inicial"),
            "Año inicial",
            "El comienzo del primer quinquenio.",
            WHOLE,
            label="Año inicial",
        ),
        BriefChoice(
            segment.path("_fija"),
            "Mortalidad infantil",
            {False: "interpolarla como las demás q", True: "entrar la de cada quinquenio"},
            infant_help,
            label="Mort. infantil",
            brief=("interpolada", "dada"),
        ),
        Implied(segment.path("mortalidad_infantil"), None, shared=True, when=not fixes),
        ColumnGrid(
            segment.prefix,
            "Esperanza de vida al nacer de cada quinquenio",
            columns[: 1 + fixes],
            f"Puede bajar, pero no pasar de la de la tabla límite. {infant_help}",
            labels=[period_label(first + 5 * period) for period in range(count)],
            corner="Quinquenio",
            label="Esperanzas",
        ),
        *_limit(segment, a.choice("metodo", "")),
    ]


def _following(a: Answers) -> Document:
    """A new segment goes on from the last one, if that ended in a table of the user's."""
    last = a.at("tramos", len(a.items("tramos")) - 1) if a.items("tramos") else a
    typed = last.has("limite", "qx") and last.get("_limite") in (None, "propia")
    if not typed or not isinstance(year := last.get("anio_inicial"), int):
        return {}
    table = {key: deepcopy(last.get("limite", key)) for key in ("qx", *_CLOSING)}
    start = {"anio_inicial": year + 5 * len(last.items("esperanzas")), "inicial": table}
    return {"sexo": last.get("sexo"), "pais": last.get("pais"), **start}


def _label(segment: Answers) -> str:
    first, periods = segment.get("anio_inicial"), len(segment.items("esperanzas"))
    years = f"{first}-{first + 5 * periods}" if isinstance(first, int) else "(sin terminar)"
    return f"{segment.get('sexo') or 'tramo'} {years}"


def _follows_un(segment: Answers) -> bool:
    return segment.choice("_limite", segment.at("limite").choice("tipo", "")) == "onu"


def steps(a: Answers) -> list[Step]:
    help = "Un tramo es un sexo entre dos tablas. Se encadenan: 1950-1970, 1970-1980, 1980-2025."
    return [
        Collection(
            "tramos",
            "TRAMOS",
            help,
            a,
            "un tramo",
            _label,
            partial(_segment, a),
            required=True,
            new=partial(_following, a),
            label="Tramos",
        ),
        *common.titles(),
        common.method(
            "Con el actual, un tramo sin tabla límite sigue las tablas modelo de la ONU.",
            present=any(_follows_un(a.at("tramos", n)) for n in range(len(a.items("tramos")))),
        ),
    ]


DIALOG = Dialog(ABOUT.text(), steps)
