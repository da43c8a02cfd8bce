"""Questions about a social group, which MORFE2 and the projection share."""

from collections.abc import Sequence
from functools import partial

from routines.models.group_model import FIVE_YEAR_AGES, POPULATION_KEYS, Method
from routines.models.life_tables import ABRIDGED_AGES
from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER, Kind

ENTRIES = {
    "poblacion": "AMBOS SEXOS: EL PROGRAMA PARTICIONA LOS SEXOS Y LAS EDADES",
    "hombres": "POR SEXO, POR GRUPO SOCIAL",
    "hombres_por_edad": "POBLACIÓN POR EDAD, POR SEXO, POR GRUPO SOCIAL",
}
ENTRY_HELP = "Si no entra las edades, la población se reparte según la estructura del modelo."
HEADINGS = {
    "poblacion": "Población",
    "masculinidad": "Hombres\npor mujer",
    "hombres": "Hombres",
    "mujeres": "Mujeres",
    "edad_inicio_union": "Edad de\ningreso",
    "proporcion_ultima_casadas": "Prop. de\ncasadas",
    "anios_mitad_casadas": "Años al\n50%",
    "control_natal": "Control\nnatal",
    "nivel_fecundidad": "Nivel M",
    "tgf": "TGF",
    "sobrevivencia_1": "Sobreviv.\na edad 1",
    "mortalidad_infantil": "Mortal.\ninfantil",
    "esperanza_vida": "e0",
}
QUESTIONS = {
    "edad_inicio_union": (
        "EDAD DE INGRESO AL MATRIMONIO. LA MENOR ES 11 AÑOS",
        "La edad en que empiezan las primeras uniones; no es la edad media.",
    ),
    "proporcion_ultima_casadas": (
        "LA PROPORCIÓN ÚLTIMA DE CASADAS, EJ. .95",
        "La parte de las mujeres que llega a unirse, de 0 a 1.",
    ),
    "anios_mitad_casadas": (
        "¿EL 50% DE LA COHORTE SE CASA AL CABO DE CUÁNTOS AÑOS? EJEMPLO 5, 10, ETC.",
        "Contados desde la edad de ingreso. Con 10, el ritmo es el del patrón de Coale.",
    ),
    "control_natal": (
        "GRADO GENERAL DE CONTROL NATAL (m): 0 ES FECUNDIDAD NATURAL; 1, MUCHO CONTROL",
        "La m de Coale y Trussell: cuanto mayor, antes cae la fecundidad con la edad.",
    ),
    "nivel_fecundidad": (
        "NIVEL M DE LA FECUNDIDAD MARITAL",
        "1 es la fecundidad natural estándar.",
    ),
    "tgf": (
        "TASA GLOBAL DE FECUNDIDAD",
        "Hijos por mujer; el programa busca el nivel M que la da.",
    ),
    "sobrevivencia_1": ("PROBAB. SOBREVIVENCIA HASTA EDAD 1", "De ambos sexos, por persona."),
    "mortalidad_infantil": ("MORTALIDAD INFANTIL", "De ambos sexos, por nacido vivo y no por mil."),
    "esperanza_vida": ("ESPERANZA DE VIDA AL NACER", "De ambos sexos, en años."),
}
_CONTROL_1985 = (
    "GRADO GENERAL DE CONTROL NATAL.\nEJ. 0.15 SIGNIFICA QUE 15% DE LAS CASADAS CONTROLAN\n"
    "EJ. 0.0 SIGNIFICA QUE NADIE DE LAS CASADAS CONTROLAN",
    "En el método 1985, las mujeres que controlan no tienen ningún hijo.",
)


def method_of(top: Answers, group: Answers | None = None) -> Method:
    family = (group or top).choice("modelo", top.choice("modelo", "oeste"))
    original = top.choice("metodo", "estandar") == "1985"
    known = family in common.FAMILIES and not original
    return Method("1985" if original else "estandar", family if known else "oeste")


def refusals(method: Method) -> dict[str, str]:
    """The parameters that this method does not have."""
    missing = ("tgf", "nivel_fecundidad", "esperanza_vida") if method.original else ()
    return dict.fromkeys(missing, "El método 1985 no tiene ese parámetro.")


def method_steps(a: Answers, *, extra: bool = False) -> list[Step]:
    return [
        BriefChoice(
            "metodo",
            "Método",
            {
                "1985": "1985: la aritmética del programa original",
                "estandar": "estándar: el modelo completo",
            },
            "«1985» reproduce el listado original. «Estándar» usa la nupcialidad de Coale-McNeil, "
            "la fecundidad de Coale-Trussell y cualquier familia de Coale-Demeny, hasta la baja "
            "mortalidad de hoy: es el que conviene para datos nuevos.",
            default="estandar",
            extra=extra,
            label="Método",
            brief=("1985", "estándar"),
        ),
        Choice(
            "modelo",
            "¿Qué modelo de Coale-Demeny utiliza?",
            common.FAMILIES,
            common.FAMILY_HELP,
            default="oeste",
            when=not method_of(a).original,
            extra=extra,
            waits=True,
            label="Modelo",
        ),
    ]


def complaint(method: Method, key: str, value: object) -> str | None:
    """Paths are checked along their whole length when the projection runs."""
    return method.complaint(key, value) if isinstance(value, int | float) else None


def parameter(
    group: Answers,
    key: str,
    method: Method,
    above: str,
    *,
    kind: Kind = NUMBER,
    hint: str = "",
    optional: bool = False,
    when: bool = True,
    extra: bool = False,
) -> Ask:
    prompt, help = _CONTROL_1985 if key == "control_natal" and method.original else QUESTIONS[key]
    return Ask(
        group.path(key),
        f"{above}\n{prompt}",
        f"{help}\n\n{hint}".strip(),
        kind,
        optional=optional,
        default=0 if key == "control_natal" and not optional else None,
        complaint=partial(complaint, method, key),
        when=when,
        extra=extra,
        label=_label(group, key),
    )


def stored_entry(group: Answers) -> str:
    return group.first_given(*POPULATION_KEYS[::2])


def _label(group: Answers, key: str) -> str:
    heading = HEADINGS[key].replace("\n", " ")
    return f"{group.get('nombre')}: {heading}" if group.has("nombre") else heading


def population_grid(
    group: Answers, name: str, *, keys: Sequence[str] = POPULATION_KEYS[4:], when: bool = True
) -> Step:
    split = group.recall("_infantes", len(group.items(keys[0])) == len(ABRIDGED_AGES))
    return ColumnGrid(
        group.prefix,
        f"POBLACIÓN POR EDAD Y SEXO, {name}",
        [GridColumn(key, key.split("_")[0].title()) for key in keys],
        "Una tabla por edades simples, o con el grupo abierto más arriba, se agrupa al pegarla.",
        ages=ABRIDGED_AGES if split else FIVE_YEAR_AGES,
        open_ended=True,
        when=when,
        label=_label(group, "poblacion"),
    )


def population_steps(group: Answers, entry: str, name: str, when: bool = True) -> list[Step]:
    def ask(key: str, prompt: str, of: str, kind: Kind = COUNT) -> Step:
        help = "Cerca de 1; no por cien mujeres." if key == "masculinidad" else ENTRY_HELP
        return Ask(
            group.path(key), prompt, help, kind, when=when and entry == of, label=_label(group, key)
        )

    return [
        ask("poblacion", f"POBLACIÓN AMBOS SEXOS, {name}", "poblacion"),
        ask("masculinidad", f"{name}\nMASCULINIDAD: HOMBRES POR MUJER", "poblacion", NUMBER),
        ask("hombres", f"HOMBRES, {name}", "hombres"),
        ask("mujeres", f"MUJERES, {name}", "hombres"),
        population_grid(group, name, when=when and entry == "hombres_por_edad"),
    ]
