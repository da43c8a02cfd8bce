"""Questions about a social group, which MORFE2 and the projection share."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from routines.core.methods import PRESENT
from routines.core.problems import InputError, lookup
from routines.core.validation import validate
from routines.models.group_model import (
    BASE_KEYS,
    E0_KEYS,
    INFANT_KEYS,
    MEAN_AGE_KEY,
    POPULATION_KEYS,
    GroupsInput,
    Method,
)
from screens.dialogs import common
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.grids import ColumnGrid
from screens.forms.steps import Ask, Choice, Implied, Step
from screens.widgets.grid import GridColumn
from screens.widgets.values import COUNT, NUMBER, WHOLE, Kind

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
    "esperanza_vida_hombres": "e0\nhombres",
    "esperanza_vida_mujeres": "e0\nmujeres",
    "edad_media_fecundidad": "Edad media\nfecund.",
    "mortalidad_infantil_hombres": "1q0\nhombres",
    "mortalidad_infantil_mujeres": "1q0\nmujeres",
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
        "Hijos por mujer. Con la nupcialidad, el programa busca el nivel M que la da.",
    ),
    "sobrevivencia_1": ("PROBAB. SOBREVIVENCIA HASTA EDAD 1", "De ambos sexos, por persona."),
    "mortalidad_infantil": ("MORTALIDAD INFANTIL", "De ambos sexos, por nacido vivo y no por mil."),
    "mortalidad_infantil_hombres": ("MORTALIDAD INFANTIL DE LOS NIÑOS", "Por nacido, no por mil."),
    "mortalidad_infantil_mujeres": ("MORTALIDAD INFANTIL DE LAS NIÑAS", "Por nacida, no por mil."),
    "esperanza_vida": ("ESPERANZA DE VIDA AL NACER", "De ambos sexos, en años."),
    "esperanza_vida_hombres": ("ESPERANZA DE VIDA AL NACER DE LOS HOMBRES", "En años, hasta 100."),
    "esperanza_vida_mujeres": ("ESPERANZA DE VIDA AL NACER DE LAS MUJERES", "En años, hasta 100."),
    "edad_media_fecundidad": (
        "EDAD MEDIA DE LA FECUNDIDAD",
        "Reparte la TGF por edad, con el estándar de Gompertz.",
    ),
}
_ALL_FAMILIES = common.FAMILIES | common.UN_FAMILIES
_OPEN_AGES = range(60, 101, 5)
_CONTROL_1985 = (
    "GRADO GENERAL DE CONTROL NATAL.\nEJ. 0.15 SIGNIFICA QUE 15% DE LAS CASADAS CONTROLAN\n"
    "EJ. 0.0 SIGNIFICA QUE NADIE DE LAS CASADAS CONTROLAN",
    "En el método 1985, las mujeres que controlan no tienen ningún hijo.",
)


def note_method(top: Answers, model: type[GroupsInput]) -> None:
    """A file that names no method may still need the present-day one."""
    if top.has("_metodo") or top.has("metodo"):
        return
    try:
        top.put("_metodo", validate(model, top.document).metodo)
    except InputError:  # unfinished, or it names other files
        listed = [*top.items("grupos"), top.get("comun")]
        keys = (*E0_KEYS, *INFANT_KEYS, *BASE_KEYS, MEAN_AGE_KEY, "archivo_poblacion")
        is_present = any(
            any(lookup(group, (key,)) for key in keys)
            or isinstance(lookup(group, ("archivo_mortalidad",)), dict)
            or all(lookup(group, (key,)) for key in ("esperanza_vida", "mortalidad_infantil"))
            or (lookup(group, ("tgf",)) and not lookup(group, ("edad_inicio_union",)))
            for group in listed
        )
        top.put("_metodo", PRESENT if is_present or top.get("anual") else "estandar")


def method_of(top: Answers, group: Answers | None = None) -> Method:
    name = top.choice("metodo", top.get("_metodo") or "estandar")
    families = {"1985": {}, PRESENT: _ALL_FAMILIES}.get(name, common.FAMILIES)
    family = (group or top).choice("modelo", top.choice("modelo", "oeste"))
    name = name if name in ("1985", PRESENT) else "estandar"
    return Method(name, family if family in families else "oeste")


def refusals(method: Method) -> dict[str, str]:
    """The parameters that this method does not have."""
    missing = ("tgf", "nivel_fecundidad", "esperanza_vida") if method.original else ()
    return dict.fromkeys(missing, "El método 1985 no tiene ese parámetro.")


def method_steps(a: Answers, *, extra: bool = False) -> list[Step]:
    present = method_of(a).present
    return [
        BriefChoice(
            "metodo",
            "Método",
            {
                "1985": "1985: la aritmética del programa original",
                "estandar": "estándar: el modelo completo",
                PRESENT: "actual: para datos de hoy; bastan la TGF y la e0 de cada sexo",
            },
            "«1985» reproduce el listado original. «Estándar» usa la nupcialidad de Coale-McNeil, "
            "la fecundidad de Coale-Trussell y cualquier familia de Coale-Demeny, hasta los 80 "
            "años. «Actual» llega a 100 y más, y le bastan la TGF y la esperanza de vida de cada "
            "sexo; admite tablas base y nueve familias: es el que conviene para datos de hoy.",
            default=a.get("_metodo") or "estandar",
            extra=extra,
            label="Método",
            brief=("1985", "estándar", "actual"),
        ),
        Choice(
            "modelo",
            "¿Qué modelo utiliza?" if present else "¿Qué modelo de Coale-Demeny utiliza?",
            _ALL_FAMILIES,
            common.FAMILY_HELP,
            default="oeste",
            refusals={}
            if present
            else dict.fromkeys(common.UN_FAMILIES, "Esa familia pide el método actual."),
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


def stored_open_age(group: Answers, usual: int = 80) -> int:
    if group.get("edad_abierta") in _OPEN_AGES:
        return int(group.get("edad_abierta"))
    count = max(len(group.items(key)) for key in POPULATION_KEYS[4:])
    return 100 if count > 18 else 80 if count else usual


def population_grid(
    group: Answers,
    name: str,
    open_age: int,
    *,
    keys: Sequence[str] = POPULATION_KEYS[4:],
    when: bool = True,
) -> Step:
    ages = list(range(0, open_age + 1, 5))
    split = group.recall("_infantes", len(group.items(keys[0])) == len(ages) + 1)
    return ColumnGrid(
        group.prefix,
        f"POBLACIÓN POR EDAD Y SEXO, {name}",
        [GridColumn(key, key.split("_")[0].title()) for key in keys],
        "Una tabla por edades simples, o con el grupo abierto más arriba, se agrupa al pegarla.",
        ages=[0, 1, *ages[1:]] if split else ages,
        open_ended=True,
        when=when,
        label=_label(group, "poblacion"),
    )


def _closed_at_80(open_age: int, counts: Any) -> Any:
    """The older methods end there."""
    oldest = (open_age - 80) // 5 + 1
    if not isinstance(counts, list) or not all(isinstance(n, int | float) for n in counts):
        return counts
    return [*counts[:-oldest], sum(counts[-oldest:])]


def population_steps(group: Answers, entry: str, name: str, method: Method) -> list[Step]:
    def ask(key: str, prompt: str, of: str, kind: Kind = COUNT) -> Step:
        help = "Cerca de 1; no por cien mujeres." if key == "masculinidad" else ENTRY_HELP
        return Ask(group.path(key), prompt, help, kind, when=entry == of, label=_label(group, key))

    by_age = entry == "hombres_por_edad"
    open_age = stored_open_age(group)
    if method.present:
        open_age = group.whole("_abierta", stored_open_age(group, 100), _OPEN_AGES)
    closes_at_80 = by_age and open_age > 80 and not method.present
    is_plain = closes_at_80 or (open_age in (80, 100) and not group.has("edad_abierta"))
    return [
        ask("poblacion", f"POBLACIÓN AMBOS SEXOS, {name}", "poblacion"),
        ask("masculinidad", f"{name}\nMASCULINIDAD: HOMBRES POR MUJER", "poblacion", NUMBER),
        ask("hombres", f"HOMBRES, {name}", "hombres"),
        ask("mujeres", f"MUJERES, {name}", "hombres"),
        Ask(
            group.path("_abierta"),
            f"{name}\nEdad del grupo abierto de la población",
            "80, si el último grupo es «80 y más». El programa lo reparte hasta 100 y más.",
            WHOLE,
            valid=_OPEN_AGES,
            when=by_age and method.present,
            label="Grupo abierto",
        ),
        Implied(group.path("edad_abierta"), None if is_plain else open_age, when=by_age),
        population_grid(group, name, open_age, when=by_age),
        *(
            Implied(group.path(key), partial(_closed_at_80, open_age), shared=True)
            for key in (POPULATION_KEYS[4:] if closes_at_80 else ())
        ),
    ]
