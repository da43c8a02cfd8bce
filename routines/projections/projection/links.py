"""Puts in place the groups and the results that a projection's data file names."""

from collections.abc import Sequence
from itertools import permutations
from typing import Any

from routines.chains import projection_starts
from routines.core.language import N_, _
from routines.core.messages import Keys, Remedy
from routines.core.problems import Document, InputError, KeyPath, problem, refusal
from routines.core.routine import Folder, LinkedFile
from routines.core.text import fold
from routines.core.validation import validate
from routines.models.group_model import PRESENT_AGES, SEXES
from routines.projections import mortality_projection, social_groups
from routines.projections.mortality_projection import ratios
from routines.projections.mortality_projection.computation import compute
from routines.projections.mortality_projection.links import check_sex, embed_life_tables
from routines.projections.projection.groups import RATIO_KEYS, Group, pairs_infants, replaced_keys
from routines.projections.projection.inputs import Input
from routines.projections.sections import sections
from routines.projections.social_groups.inputs import starting_groups

SHARED = "comun"
"""The section whose keys go to every group that does not say otherwise."""
NAMED_FILES = {
    "archivo_poblacion": (
        projection_starts.PEOPLE_KEYS,
        N_("una población por edad y sexo (.AND o .SUD)"),
    ),
    "archivo_fecundidad": (
        ("tasas_fecundidad",),
        N_("una fecundidad (.FAD, .FBD, .AFD, .GRD o .RPD)"),
    ),
}
_MORTALITY_FILE = "archivo_mortalidad"
_MIGRATION = {"migracion_neta", *(f"migracion_{sex}" for sex in SEXES)}
_LIFE_TABLE = N_("una tabla de mortalidad (.TMD o .MTD) de {sex}")
_BY_SEX = N_('Escriba {{ hombres = "H.TMD", mujeres = "M.TMD" }}.')
_NAME_BOTH = Remedy("tabla-por-sexo", _BY_SEX, _BY_SEX, "Elija un archivo para cada sexo.")
_Rows = list[dict[str, Any]]


def embed_files(document: Document, folder: Folder) -> None:
    embed_groups(document, folder)
    groups = _all_groups(document)
    read: dict[str, _Rows] = {}
    for where, group in groups:
        _embed_results(document, folder, where, group)
        _embed_base_tables(folder, where, group)
        _embed_ratios(document, folder, where, group, read)
    _share(document)
    # The method may follow from the other keys, so it is known only now.
    if read and _runs_as_present(document):
        for _at, group in _all_groups(document):
            if _MORTALITY_FILE in group:
                rows = read[group[_MORTALITY_FILE]]
                group.update(_by_sex(document, rows, PRESENT_AGES[-1]))


def _runs_as_present(document: Document) -> bool:
    try:
        return validate(Input, document).is_present
    except InputError:  # reported when it runs
        return False


def _all_groups(document: Document) -> list[tuple[KeyPath, Document]]:
    groups = list(sections(document, "grupos"))
    if isinstance(document.get(SHARED), dict):
        groups.append(((SHARED,), document[SHARED]))
    for where, _scenario in sections(document, "escenarios"):
        groups += sections(document, *where, "grupos")
    return groups


def _share(document: Document) -> None:
    if (shared := document.pop(SHARED, None)) is None:
        return
    if not isinstance(shared, dict):
        raise InputError(
            problem(
                (SHARED,),
                "no-es-seccion",
                "debe ser una sección; escriba [{shared}].",
                shared=SHARED,
            )
        )
    try:
        validate(Group, {"nombre": SHARED} | shared)
    except InputError as error:
        raise InputError(fault.under(SHARED) for fault in error.problems) from None
    groups = [group for _at, group in sections(document, "grupos")]
    # Half of a pair that every group would set aside can only be meant to join the other half.
    joins = not pairs_infants(shared) and all(pairs_infants({*group, *shared}) for group in groups)
    _give(shared, groups, joins=False)
    if joins and _runs_as_present(document):
        _give(shared, groups, joins=True)


def _give(shared: Document, groups: Sequence[Document], *, joins: bool) -> None:
    for group in groups:
        settled = {*group, *replaced_keys(set(group), {*shared, *group} if joins else shared)}
        settled |= _MIGRATION if settled & _MIGRATION else set()
        settled |= {_MORTALITY_FILE} if group.keys() & RATIO_KEYS else set()
        group.update({key: value for key, value in shared.items() if key not in settled})


def _result_of(file: LinkedFile, keys: Sequence[str], what: str) -> Document:
    given = list(map(projection_starts.figures_of, file.starts(projection_starts.TARGET)))
    found = [
        figures for figures in given if set(figures) - {projection_starts.OPEN_AGE_KEY} == set(keys)
    ]
    if not found:
        for wanted, other in permutations(SEXES):
            if f"mx_{wanted}" in keys and any(f"mx_{other}" in figures for figures in given):
                check_sex(other, wanted)
        raise refusal("archivo-no-sirve", "no sirve aquí; nombre el archivo de {what}.", what=what)
    if any(other != found[0] for other in found):
        template = N_("da {count} resultados distintos; elija en él un solo modelo o método.")
        raise refusal("varios-resultados", template, count=len(found))
    return found[0]


def _refuse_both(where: KeyPath, group: Document, keys: Sequence[str]) -> None:
    for key in (key for key in keys if key in group):
        raise InputError(
            problem(
                where,
                "dato-repetido",
                "también se da {other}; deje uno de los dos.",
                other=Keys(key),
            )
        )


def _embed_results(document: Document, folder: Folder, where: KeyPath, group: Document) -> None:
    for key, (keys, what) in NAMED_FILES.items():
        if key not in group:
            continue
        _refuse_both((*where, key), group, keys)
        with folder.open((*where, key), group.pop(key)) as file:
            figures = _result_of(file, keys, _(what))
            # With no method named, a population past 80 chooses the present-day one.
            is_older = "metodo" in document and not projection_starts.is_present(document)
            if keys == projection_starts.PEOPLE_KEYS and is_older:
                figures = projection_starts.for_older_methods(figures)
        group.update(figures)


def _embed_base_tables(folder: Folder, where: KeyPath, group: Document) -> None:
    if not isinstance(group.get(_MORTALITY_FILE), dict):
        return
    for sex, name in group.pop(_MORTALITY_FILE).items():
        at, keys = (*where, _MORTALITY_FILE, sex), [f"mx_{sex}"]
        if sex not in SEXES:
            raise InputError(problem(at, "sexo-no-valido", "no es un sexo; use hombres o mujeres."))
        _refuse_both(at, group, keys)
        with folder.open(at, name) as file:
            group.update(_result_of(file, keys, _(_LIFE_TABLE).format(sex=sex)))


def embed_groups(document: Document, folder: Folder) -> None:
    """The groups of `archivo_grupos`, each changed by the document's group of the same name."""
    if "archivo_grupos" not in document:
        return
    with folder.open(("archivo_grupos",), document["archivo_grupos"]) as file:
        start = starting_groups(validate(social_groups.Input, file.document("grupos-sociales")))
    groups = {fold(group["nombre"]): group for group in start["grupos"]}
    for _at, changes in sections(document, "grupos"):
        name = fold(str(changes.get("nombre")))
        dropped = replaced_keys(set(changes))
        groups[name] = {k: v for k, v in groups.get(name, {}).items() if k not in dropped} | changes
    del document["archivo_grupos"]
    document.update(start | document | {"grupos": list(groups.values())})


def _embed_ratios(
    document: Document, folder: Folder, where: KeyPath, group: Document, read: dict[str, _Rows]
) -> None:
    first, last = document.get("anio_inicial"), document.get("anio_final")
    if not (isinstance(first, int | float) and isinstance(last, int | float)):
        return
    if not 0 < last - first <= 1000:
        return
    if _MORTALITY_FILE not in group:
        return
    with folder.open((*where, _MORTALITY_FILE), group[_MORTALITY_FILE]) as file:
        if (name := group[_MORTALITY_FILE]) not in read:
            read[name] = _ratios_of(file)
        group.update(_by_sex(document, read[name], 80))


def _by_sex(document: Document, rows: _Rows, open_age: int) -> Document:
    years = range(int(document["anio_inicial"]), int(document["anio_final"]), 5)
    return {f"relaciones_{sex}": ratios.by_period(rows, sex, years, open_age) for sex in SEXES}


def _ratios_of(file: LinkedFile) -> _Rows:
    if file.extension in ("TMD", "MTD"):
        raise refusal("tablas-por-sexo", "las tablas van por sexo.", _NAME_BOTH)
    if file.extension not in ("PMD", "DAT"):
        return ratios.read_ratios(file)
    document = file.document("proyeccion-mortalidad")
    embed_life_tables(document, file.folder)
    return ratios.rows_of(compute(validate(mortality_projection.Input, document)))
