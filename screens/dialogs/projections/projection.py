from functools import partial
from pathlib import Path

from datafiles.stored.links import Folder
from routines.core.problems import Document, lookup
from routines.models.group_model import POPULATION_KEYS
from routines.projections.projection import ABOUT
from routines.projections.projection.inputs import LONGEST_SPAN, Input
from routines.projections.projection.links import SHARED, embed_groups
from screens.dialogs import common
from screens.dialogs.projections import groups, nation, present, scenario
from screens.dialogs.projections.assumptions import group_steps, shared_steps
from screens.dialogs.projections.named_files import LoadFile
from screens.dialogs.projections.projection_group import (
    PATH_HELP,
    age_factors,
    example,
    indicators,
    years,
)
from screens.forms.answers import Answers
from screens.forms.brief_choice import BriefChoice
from screens.forms.dialog import Dialog
from screens.forms.grid_step import counted
from screens.forms.hubs import Collection, Hub, Part
from screens.forms.steps import Ask, Choice, Step
from screens.widgets.values import PATH, TEXT, WHOLE

_OF_PEOPLE = {"nombre", "edad_abierta", *POPULATION_KEYS}


def _prepare(document: Document, folder: Path) -> None:
    """The dialog edits groups in place, so those of a named .GSD become the file's own."""
    embed_groups(document, Folder(folder))


def _name(owner: Answers, prompt: str) -> Step:
    return Ask(
        owner.path("nombre"),
        prompt,
        "Aparece en el listado y en los gráficos.",
        TEXT,
        label="Nombre",
    )


def _pick_group(top: Answers, owner: Answers, key: str, prompt: str) -> Step:
    names = [str(lookup(group, ("nombre",))) for group in top.items("grupos")] or ["1"]
    taken = {owner.get("origen"): "Ese es el origen."} if key == "destino" and names[1:] else {}
    options = {name: name for name in names}
    return Choice(
        owner.path(key),
        prompt,
        options,
        "Uno de los grupos de la base.",
        refusals=taken,
        label=key.title(),
    )


def _move(top: Answers, move: Answers) -> list[Step]:
    by_age = move.recall("_por_edad", move.has("por_edad"))
    help = (
        "La tasa es la proporción del grupo que se va en cinco años. El factor de cada edad la "
        "multiplica."
    )
    return [
        _pick_group(top, move, "origen", "Grupo de origen"),
        _pick_group(top, move, "destino", "Grupo de destino"),
        Ask(
            move.path("tasa"),
            f"Proporción que pasa en cinco años\n({example(top, 'tasa')})",
            f"{help}\n\n{PATH_HELP}",
            PATH,
            optional=by_age,
            label="Tasa",
        ),
        BriefChoice(
            move.path("_por_edad"),
            "Edades",
            {False: "la misma tasa en todas", True: "un factor por edad"},
            help,
            label="Edades",
            brief=("igual", "por edad"),
        ),
        age_factors(top, move, by_age),
        present.migration_pattern(move, "residentes", groups.method_of(top).present and not by_age),
    ]


def _moves(top: Answers) -> Step:
    return Collection(
        "movimientos",
        "MOVIMIENTOS ENTRE GRUPOS",
        "Migración del campo a la ciudad, o movilidad social.",
        top,
        "un movimiento",
        lambda move: f"de {move.get('origen')} a {move.get('destino')}",
        partial(_move, top),
        label="Movimientos",
    )


def _named(entry: Answers) -> str:
    return str(entry.get("nombre") or "(sin nombre)")


def _take_groups(document: Document, path: Path) -> None:
    start: Document = {"archivo_grupos": str(path)}
    embed_groups(start, Folder(Path()))
    document.update(start)


def steps(a: Answers) -> list[Step]:
    groups.note_method(a, Input)
    first, is_present = years(a).start, groups.method_of(a).present
    listed = a.items("grupos")
    # Areas from a table come with nothing but their people.
    are_bare = len(listed) > 1 and not any(
        set(g) - _OF_PEOPLE for g in listed if isinstance(g, dict)
    )
    may_share = a.recall("_puede_compartir", a.has(SHARED) or are_bare)
    has_shared = may_share and a.recall("_comun", True)
    shared = shared_steps(a, a.at(SHARED)) if may_share else []
    for step in shared:
        step.when = step.when and has_shared
    is_new = a.recall("_nueva", not a.items("grupos"))
    help = "Cada grupo tiene su población inicial, su fecundidad, su mortalidad y su migración."
    typed_groups = Collection(
        "grupos",
        "GRUPOS",
        help,
        a,
        "un grupo",
        _named,
        lambda g: [_name(g, "Nombre del grupo"), *group_steps(a, g, has_shared=has_shared)],
        required=True,
        label="Grupos",
    )
    scenarios = Collection(
        "escenarios",
        "ESCENARIOS",
        "Se comparan con la base.",
        a,
        "un escenario",
        _named,
        lambda entry: [_name(entry, "Nombre del escenario"), scenario.changes(a, entry)],
        label="Escenarios",
    )

    def parts() -> list[Part]:
        count = len(a.items("movimientos"))
        moves = Part(f"movimientos entre grupos ({count})", lambda: [_moves(a)])
        return [
            *([moves] if count or len(a.items("grupos")) > 1 else []),
            Part("indicadores (ingreso, escolaridad...)", lambda: [indicators(a, "Indicadores")]),
            Part(f"escenarios ({len(a.items('escenarios'))})", lambda: [scenarios]),
        ]

    origins = {False: "escribir los grupos", True: "partir de un archivo de MORFE2 (.GSD)"}
    from_file = a.recall("_desde_archivo", False)
    return [
        BriefChoice(
            "_desde_archivo",
            "Población inicial",
            origins,
            "Un archivo de MORFE2 ya trae los grupos y sus parámetros.",
            when=is_new,
            label="Origen",
            brief=("escritos", "MORFE2"),
        ),
        LoadFile(
            "_archivo",
            "Archivo de MORFE2",
            "Sus grupos se copian aquí.",
            TEXT,
            files=("GSD",),
            action=_take_groups,
            when=is_new and from_file,
            label="Archivo",
        ),
        Ask(
            "anio_inicial",
            "Año inicial",
            "La fecha de la población inicial.",
            WHOLE,
            label="Año inicial",
        ),
        Ask(
            "anio_final",
            "Año final",
            f"El año inicial más un múltiplo de 5, hasta {LONGEST_SPAN} años.",
            WHOLE,
            valid=range(first + 5, first + LONGEST_SPAN + 1, 5),
            label="Año final",
        ),
        *groups.method_steps(a),
        Choice(
            "anual",
            "Resultados",
            {False: "cada cinco años", True: "también cada año, por edades simples"},
            "Los años intermedios se interpolan por cohortes.",
            default=False,
            when=is_present,
            label="Resultados",
        ),
        present.migration_pattern(a, "laboral", is_present),
        nation.control_step(),
        *nation.convergence_steps(a, is_present),
        Choice(
            "_comun",
            "Fecundidad, mortalidad y migración",
            {True: "las mismas para todos, salvo excepciones", False: "las de cada grupo"},
            "Después, cada grupo puede tener las suyas. Un saldo migratorio común va entero a cada "
            "grupo.",
            when=may_share,
            label="Supuestos",
        ),
        *shared,
        typed_groups,
        Hub(
            (),
            "PROYECCIÓN",
            "Todo esto es opcional.",
            parts,
            contents=lambda: counted(len(a.items("escenarios")), "escenario", "escenarios"),
            label="Escenarios y más",
        ),
        *common.titles(),
    ]


DIALOG = Dialog(ABOUT.text(), steps, prepare=_prepare)
