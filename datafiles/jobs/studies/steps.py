"""A study's steps, each checked against the catalogue, the disk and the steps before it."""

import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from datafiles import disk
from datafiles.entries import Catalogue, Entry, extension
from datafiles.exports import area_summary
from datafiles.jobs import inputs
from datafiles.jobs.job import HeldDocument, Job
from datafiles.jobs.named_tables import stands_for_table
from datafiles.jobs.studies.names import MARK, Reference, is_reference, replaced, unknown
from datafiles.stored import documents
from datafiles.tables.choices import Choices, choices_of
from routines.chains.table_starts import TABLE, TableChain
from routines.core.area_tables import table_keys
from routines.core.language import N_, _
from routines.core.messages import code_of
from routines.core.options import plain_key, plain_keys, with_options
from routines.core.problems import Document, InputError, Problem, lookup, place, placed, refusal
from routines.core.text import fold, plain_choice, series, shown
from routines.core.validation import UNKNOWN_KEY, validate

STEP = "paso"
_TEXTS = ("nombre", "rutina", "archivo", "desde", "elegir", "hoja", "decimal", "parametros")
_LISTS = ("por", "sumar")
_TABLES = ("donde", "con", "escala", "columna", "agrupar", "opciones")
_WITHOUT_TABLE = ("nombre", "rutina", "archivo", "desde", "elegir", "parametros", "opciones")
_NAME = re.compile(r"\w[\w -]{0,39}")
"""It may become a file's name, and a point would end it in a reference."""
_WRONG_WHATEVER_THE_DATA = frozenset(
    {"opcion-desconocida", "no-es-numero", "no-es-entero", "valor-alto", "valor-bajo"}
)


@dataclass
class Step:
    name: str
    entry: Entry
    job: Job
    """Its references still stand as they were typed, in its paths and options."""
    origin: str = ""
    """The step whose chain it follows."""
    choice: str = ""
    references: dict[str, Reference] = field(default_factory=dict)
    """By their text in the job."""
    files: list[Path] = field(default_factory=list)

    @property
    def needs(self) -> set[str]:
        """The names of the steps whose results it takes."""
        return {self.origin, *(each.step for each in self.references.values())} - {""}


@contextmanager
def within(where: str) -> Iterator[None]:
    """A refusal gets this place before it."""
    try:
        yield
    except InputError as error:
        raise InputError(
            Problem((), placed(": ".join(filter(None, [where, place(path, error.document)])), text))
            for path, text in error.problems
        ) from None


def called(name: str) -> str:
    return _("paso {name}").format(name=shown(name))


def _is_single(value: object) -> bool:
    return isinstance(value, str | int | float) and not isinstance(value, bool)


def _is_width(grouping: object) -> bool:
    return not isinstance(grouping, str) or not re.search(r"[^\d.,+ -]", grouping)


def _in_shape(key: str, value: Any) -> Any:
    if key in _TEXTS:
        if _is_single(value) and str(value).strip():
            return str(value).strip()
        mend = N_("{key_name}: escriba un texto entre comillas.")
    elif key in _LISTS:
        values = value if isinstance(value, list) else [value]
        if all(map(_is_single, values)):
            return list(map(str, values))
        mend = N_('{key_name}: escriba una lista de nombres, como ["region"].')
    elif key in _TABLES:
        if isinstance(value, dict) and (key == "opciones" or _are_singles(key, value)):
            return value
        mend = N_('{key_name}: escriba pares entre llaves, como {{ nombre = "valor" }}.')
    else:
        raise unknown(UNKNOWN_KEY, key, (*_TEXTS, *_LISTS, *_TABLES))
    raise refusal("paso-mal-escrito", mend, key_name=key)


def _pairs(table: Document) -> list[tuple[str, Any]]:
    """A list gives a pair for each of its values, as a flag that is repeated."""
    lists = {key: value if isinstance(value, list) else [value] for key, value in table.items()}
    return [(key, value) for key, values in lists.items() for value in values]


def _are_singles(key: str, table: Document) -> bool:
    values = [value for _key, value in _pairs(table)] if key == "donde" else table.values()
    return [] not in table.values() and all(map(_is_single, values))


def _found(path: Path, name: str) -> Path:
    if not disk.is_file(path := disk.in_any_case(path)):
        beside = disk.files_in(path.parent, [extension(path), "CSV", "XLSX"])
        raise unknown("archivo-desconocido", name, (file.name for file in beside))
    return path


class _Reading:
    """One step, on its way from the file's keys to a Step."""

    def __init__(
        self, path: Path, catalogue: Catalogue, earlier: Sequence[Step], names: Sequence[str]
    ) -> None:
        self._path, self._catalogue = path, catalogue
        self._earlier = {fold(step.name): step for step in earlier}
        self._later = {fold(name) for name in names[len(earlier) :]}
        self._references: dict[str, Reference] = {}
        self._files: list[Path] = []

    def step(self, typed: Document) -> Step:
        keys = {key: _in_shape(key, value) for key, value in typed.items()}
        with within("desde"):
            origin = self._step_named(keys["desde"].lstrip(MARK)) if "desde" in keys else None
        _check_source(keys)
        with within("archivo"):
            source = self._table(keys["archivo"]) if "archivo" in keys else None
        entry = self._entry(keys, source)
        if origin:
            _check_chain(origin, entry, keys.get("elegir", ""))
            if table := _as_table(origin, entry):
                origin, keys["opciones"] = None, table | plain_keys(keys.get("opciones", {}))
        folder = (source or self._path).parent
        with within("opciones"):
            options = plain_keys(keys.get("opciones", {}))
            options = replaced(options, lambda value, at: self._option(value, at, folder))
            _check_options(entry, options)
        self._check_named_tables(entry, source, {*options, *map(plain_key, keys.get("con", {}))})
        job = Job(source or HeldDocument(self._path, {}), entry, self._choices(keys), options)
        start = (origin.name if origin else "", keys.get("elegir", ""))
        return Step(keys["nombre"], entry, job, *start, self._references, self._files)

    def _check_named_tables(self, entry: Entry, source: Path | None, given: set[str]) -> None:
        """Those of a data file, which would otherwise be missed only when its step runs."""
        keys = [key for key in table_keys(entry.routine.input) if key not in given]
        if (
            keys
            and source
            and source in self._files
            and inputs.is_data_file(source, self._catalogue)
        ):
            document = documents.read(source)[0]
            for key in keys:
                with within(f"{source.name}: {key}"):
                    for path in inputs.named_in({key: document.get(key)}, source.parent):
                        _found(path, document[key])

    def _step_named(self, name: str) -> Step:
        if fold(name) in self._later:
            text = (
                "necesita el paso {name}, que no va antes; un paso solo puede usar los anteriores. "
                "Cambie el orden."
            )
            raise refusal("paso-posterior", text, name=shown(name))
        if fold(name) not in self._earlier:
            raise unknown("paso-desconocido", name, (s.name for s in self._earlier.values()))
        return self._earlier[fold(name)]

    def _reference(self, text: str, most_parts: int) -> str:
        step, *rest = text.strip().removeprefix(MARK).split(".")
        origin = self._step_named(step)
        if not 0 < len(rest) < most_parts or not all(re.fullmatch(r"[\w -]+", p) for p in rest):
            form = "@PASO.TABLA" if most_parts == 2 else "@PASO.TABLA o @PASO.TABLA.CLAVE"
            template = "{text} no sirve aquí; escriba {form}."
            raise refusal("referencia-mal-escrita", template, text=shown(text), form=form)
        reference = Reference(origin.name, *map(plain_key, rest))
        tables = origin.entry.routine.tables
        if tables and reference.table not in (*tables, area_summary.KEY):
            raise unknown("tabla-desconocida", reference.table, [*tables, area_summary.KEY])
        self._references[str(reference)] = reference
        return str(reference)

    def _table(self, name: str, most_parts: int = 2) -> Path:
        folder = self._path.parent
        if is_reference(name):
            return folder / self._reference(name, most_parts)
        disk.check_name("leer", name)
        path = _found(folder / name.replace("\\", "/"), name)
        self._files.append(path)
        return path

    def _entry(self, keys: Document, source: Path | None) -> Entry:
        catalogue, entry = self._catalogue, None
        if "rutina" in keys:
            names = [each.name for each in catalogue.entries]
            if plain_choice(keys["rutina"]) not in names:
                raise unknown("rutina-desconocida", keys["rutina"], names)
            entry = catalogue.named(keys["rutina"])
        if source in self._files and source and inputs.is_data_file(source, catalogue):
            if entry and stands_for_table(source, entry):
                return entry
            with within(source.name):
                return documents.load(source, catalogue, entry).entry
        if entry is None:
            raise refusal("falta-rutina", "rutina: falta; agregue la clave rutina.")
        return entry

    def _option(self, value: Any, keys: tuple[str, ...], folder: Path) -> Any:
        """A run looks for files beside its source, and a study names them from its own folder."""
        if keys[0] == "titulo" or not isinstance(value, str):
            return value
        with within(".".join(keys)):
            if is_reference(value):
                return self._reference(value, 3)
            if inputs.leads_to_file(keys):
                path = self._table(value)
                return value if folder == self._path.parent else str(path)
        return value

    def _choices(self, keys: Document) -> Choices:
        with within("con"):
            joined = {key: self._table(str(name)) for key, name in keys.get("con", {}).items()}
        with within("agrupar"):
            grouped = {
                dimension: how if _is_width(how) else self._table(how, 3)
                for dimension, how in keys.get("agrupar", {}).items()
            }
        with within("parametros"):
            parameters = self._table(keys["parametros"]) if "parametros" in keys else None
        if STEP in map(fold, keys.get("por", ())):
            text = "por: «paso» distingue los pasos del estudio; dé otro nombre a esa columna."
            raise refusal("dimension-reservada", text)
        return choices_of(
            where=_pairs(keys.get("donde", {})),
            by=keys.get("por", ()),
            summed=keys.get("sumar", ()),
            sheet=keys.get("hoja"),
            columns=keys.get("columna"),
            decimal=keys.get("decimal"),
            joined=joined,
            scales=keys.get("escala"),
            grouped=grouped,
            parameters=parameters,
        )


def _check_source(keys: Document) -> None:
    if "archivo" in keys and "desde" in keys:
        raise refusal("dos-origenes", "tiene archivo y desde; deje uno solo.")
    if not keys.keys() & {"archivo", "desde", "opciones"}:
        raise refusal("sin-origen", "no dice de dónde toma los datos; agregue archivo o desde.")
    if "elegir" in keys and "desde" not in keys:
        raise refusal("elegir-sin-desde", "elegir: sirve solo con desde; quítelo.")
    if "archivo" not in keys and not is_reference(keys.get("parametros", MARK)):
        text = (
            "parametros: sin archivo, solo puede ser la tabla de otro paso; lea los datos con "
            'archivo = "@PASO.TABLA", o dé las cifras en opciones.'
        )
        raise refusal("no-es-tabla", text)
    if "archivo" not in keys and (extra := [key for key in keys if key not in _WITHOUT_TABLE]):
        text = (
            "{name}: sirve solo si archivo es una tabla; quítelo. Con desde, las áreas son las "
            "del otro paso."
        )
        raise refusal("no-es-tabla", text, name=extra[0])


def _as_table(origin: Step, entry: Entry) -> Document:
    """The option that names the earlier result, if that is all that its chain does."""
    for chain in origin.entry.routine.chains:
        if isinstance(chain, TableChain) and chain.target == entry.name:
            return chain.pointing_at(str(Reference(origin.name, TABLE)))
    return {}


def _check_chain(origin: Step, entry: Entry, choice: str) -> None:
    every = origin.entry.routine.chains
    chains = [chain.name for chain in every if chain.target == entry.name]
    said = {"name": shown(origin.name), "routine": shown(entry.name)}
    if not chains:
        targets = series(map(shown, dict.fromkeys(chain.target for chain in every)), "o")
        text = (
            N_("desde: el paso {name} no lleva a {routine}, sino a {targets}.")
            if every
            else N_('desde: el paso {name} no lleva a otra rutina; use archivo = "@PASO.TABLA".')
        )
        raise refusal("sin-cadena", text, targets=targets, **said)
    if chains[1:] and not choice:
        text = "el paso {name} lleva a {routine} de varias maneras; agregue elegir con {names}."
        raise refusal("falta-elegir", text, names=series(map(shown, chains), "o"), **said)


def _check_options(entry: Entry, options: Document) -> None:
    """Only for what no data could make right."""
    given = with_options({}, options).items()
    document = {key: value for key, value in given if key not in entry.routine.link_keys}
    try:
        validate(entry.routine.input, document)
    except InputError as error:
        wrong = []
        for fault in error.problems:
            code, value = code_of(fault.message), lookup(document, fault.path)
            is_link = entry.routine.names_files and inputs.leads_to_file(fault.path)
            is_bad = code in _WRONG_WHATEVER_THE_DATA and value is not None
            if not is_link and (code == UNKNOWN_KEY or (is_bad and not is_reference(value))):
                wrong.append(fault)
        if wrong:
            raise InputError(wrong, document) from None


def _names(typed: Sequence[Document]) -> list[str]:
    names: list[str] = []
    for number, keys in enumerate(typed, 1):
        with within(_("paso n.º {number}").format(number=number)):
            if "nombre" not in keys:
                for key, value in keys.items():  # a misspelt key is the news
                    _in_shape(key, value)
                raise refusal("paso-sin-nombre", "nombre: falta; dé un nombre a cada paso.")
            name = _in_shape("nombre", keys["nombre"])
            if not _NAME.fullmatch(name):
                text = "nombre: {name} no sirve; use hasta 40 letras, cifras, guiones o espacios."
                raise refusal("nombre-de-paso", text, name=shown(name))
            if fold(name) in map(fold, names):
                text = "nombre: ya hay un paso {name}; use otro nombre."
                raise refusal("paso-repetido", text, name=shown(name))
        names.append(name)
    return names


def steps_of(typed: Sequence[Document], path: Path, catalogue: Catalogue) -> list[Step]:
    """`path` is the study's, and absolute."""
    names, steps = _names(typed), list[Step]()
    for name, keys in zip(names, typed, strict=True):
        with within(called(name)):
            steps.append(_Reading(path, catalogue, steps, names).step(keys))
    return steps
