"""Data files: TOML under the original extensions."""

import re
import tomllib
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import NamedTuple

from datafiles import disk, memory
from datafiles.entries import DECK_EXTENSION, Catalogue, Entry, extension
from datafiles.stored import EMPTY_FILE
from routines.core.inputs import FORMAT_VERSION
from routines.core.language import N_, _
from routines.core.messages import Remedy
from routines.core.options import DEEPEST, TOO_DEEP, TOO_LONG, plain_keys
from routines.core.problems import (
    Document,
    InputError,
    KeyPath,
    Problem,
    placed,
    refusal,
)
from routines.core.text import fold, shown

LARGEST_FILE = 5 * disk.MEGABYTE
_QUOTED_OR_WORD = re.compile(r""""(?:[^"\\\n]|\\.)*"|'[^'\n]*'|#.*|(\w+)""")
_ACCENTED_KEY = re.compile(r"^([ \t]*)(?=[\w-]*[^\x00-\x7f])([\w-]+)(?=[ \t]*=)", re.M)
"""It is quoted, not folded, since it may be a name that is kept as written."""
_TEXT_OR_COMMENT = re.compile(
    r'"""(?:[^\\]|\\[\s\S])*?(?:"{3,5}|\\?\Z)|"(?:[^"\\\n]|\\.)*"?'
    r"|'{3}[\s\S]*?(?:'{3,5}|\Z)|'[^'\n]*'?|#.*"
)
_NAME_ROUTINE = Remedy("dar-rutina", "O use --rutina.", "O indique routine.", "")
_AS_TABLE = Remedy(
    "leer-como-tabla",
    "si es una tabla, guárdela como .csv o .xlsx y use --rutina.",
    "si es una tabla, guárdela como .csv o .xlsx e indique routine.",
    "si es una tabla, guárdela como .csv o .xlsx e impórtela.",
)
_EXCESSES = (
    (re.compile(rf"(?:\.[ \t]*+[\w-]++[ \t]*+){{{DEEPEST}}}"), TOO_DEEP),
    (re.compile(r"(?<![\w.])\d[\d_]{309}"), TOO_LONG),
)


class Loaded(NamedTuple):
    entry: Entry
    document: Document
    places: Mapping[KeyPath, str]
    """For a deck, the line, card and columns of each value."""

    def in_its_terms(self, error: InputError) -> InputError:
        problems = [
            Problem((), placed(self.places[p.path], p.message)) if p.path in self.places else p
            for p in error.problems
        ]
        return InputError(problems, error.document)


def load(path: Path, catalogue: Catalogue, expected: Entry | None = None) -> Loaded:
    """A data file or a card deck, and the routine that it is for."""
    document, places = read(path)
    entry = identify(document, catalogue, expected or catalogue.by_extension(path))
    return Loaded(entry, document, places)


@memory.explained()
def read(path: Path) -> tuple[Document, Mapping[KeyPath, str]]:
    """The content and, for a deck, where each value was."""
    if extension(path) == DECK_EXTENSION:
        from datafiles.stored.decks import read_deck

        return read_deck(_text_of(path))
    return plain_keys(read_as_typed(path)), {}


def _text_of(path: Path) -> str:
    return disk.decode(disk.read_bytes(path, LARGEST_FILE))


@memory.explained()
def read_as_typed(path: Path) -> Document:
    """With its keys as the user spelt them."""
    document = _as_typed(_text_of(path))
    if "formato" not in plain_keys(document):
        raise refusal(
            "falta-formato",
            "formato: falta; el archivo debe empezar con formato = {version}.",
            version=FORMAT_VERSION,
        )
    return document


def parse(text: str) -> Document:
    return dict(plain_keys(_as_typed(text)))


def _as_typed(text: str) -> Document:
    if not text.strip():
        raise InputError(EMPTY_FILE)
    try:
        try:
            return _loads(text)
        except tomllib.TOMLDecodeError:
            return _loads(_mended(text))
    except InputError:
        raise
    except ValueError as error:
        raise _bad_syntax(text, str(error)) from None


def _loads(text: str) -> Document:
    """tomllib takes minutes and gigabytes over a very long key, and gives no line for a number."""
    bare = _TEXT_OR_COMMENT.sub(lambda found: "_" + "\n" * found[0].count("\n"), text)
    for pattern, message in _EXCESSES:
        if found := pattern.search(bare):
            line = bare.count("\n", 0, found.start()) + 1
            raise InputError(
                placed(_("línea {line}").format(line=line), message) if "\n" in text else message
            )
    try:
        return tomllib.loads(text)
    except RecursionError:
        raise InputError(TOO_DEEP) from None


def _mended(text: str) -> str:
    """With a word processor's spaces and quotes made plain, and no bare key with accents."""
    text = text.translate(str.maketrans("\xa0“”‘’−", " \"\"''-"))  # noqa: RUF001
    text = _ACCENTED_KEY.sub(r'\1"\2"', text)
    return _QUOTED_OR_WORD.sub(lambda found: fold(found[1]) if found[1] else found[0], text)


def _bad_syntax(text: str, cause: str) -> InputError:
    lines = text.split("\n")
    found = re.search(r"line (\d+)", cause)
    number = int(found[1]) if found else len(lines) - 1
    line = lines[number - 1].strip()
    if "overwrite" in cause or "twice" in cause:
        mend = N_("la clave o la sección está repetida: deje una sola.")
    elif re.search(r"=\s*-?\d+,\d", line):
        mend = N_("en este archivo los decimales llevan punto, no coma.")
    else:
        mend = N_("use clave = valor, textos entre comillas y listas como [1, 2.5].")
    return refusal(
        "sintaxis",
        "no es un archivo de datos válido (TOML). La línea {number} dice {line};",
        Remedy("corregir-linea", mend, mend, mend)
        if "=" in text or "twice" in cause
        else _AS_TABLE,
        number=number,
        line=shown(line),
    )


def check_version(document: Document) -> None:
    version = document.get("formato", FORMAT_VERSION)
    if version == FORMAT_VERSION and not isinstance(version, bool):
        return
    if isinstance(version, str):
        template = N_("formato: {found} debe ir sin comillas; esta lee formato = {known}.")
    elif isinstance(version, int | float) and version > FORMAT_VERSION:
        template = N_(
            "formato: {found} es de una versión posterior: actualice PANDEM; esta lee formato = "
            "{known}."
        )
    else:
        template = N_("formato: {found} no existe; esta lee formato = {known}.")
    raise refusal("otro-formato", template, found=shown(version), known=FORMAT_VERSION)


def identify(document: Document, catalogue: Catalogue, expected: Entry | None) -> Entry:
    """The routine that the file names, which must be the expected one, if there is one."""
    check_version(document)
    if "rutina" not in document:
        if expected is None:
            raise refusal("falta-rutina", "rutina: falta; agregue la clave rutina.", _NAME_ROUTINE)
        return expected
    entry = catalogue.named(document["rutina"])
    if expected not in (None, entry):
        raise refusal(
            "otra-rutina",
            "rutina: el archivo es de «{found}» y se esperaba «{expected}»; ábralo con esa rutina "
            "y con la extensión .{extension}.",
            found=entry.name,
            expected=expected.name,
            extension=entry.data_extension,
        )
    return entry


def parse_options(assignments: Iterable[str]) -> Document:
    """KEY=VALUE pairs; a value is read as TOML, or else as text."""
    options: Document = {}
    for assignment in assignments:
        key, equals, text = assignment.partition("=")
        if not equals or not key.strip():
            raise refusal(
                "opcion-sin-valor", "opción {text}: escriba CLAVE=VALOR.", text=shown(assignment)
            )
        if re.fullmatch(r"\s*-?\d+,\d+\s*", text) and not key.endswith(("edades", "grupos")):
            text = text.replace(",", ".")
        try:
            options[key] = _loads(f"value = {text}")["value"]
        except InputError as error:
            if not re.match(r"\s*[-+\d\[{]", text):
                options[key] = text
                continue
            where = _("opción {name}").format(name=shown(key))
            raise InputError(placed(where, error.problems[0].message)) from None
        except ValueError:
            options[key] = text
    return options


def save(path: Path, entry: Entry, document: Document, source: Path | None = None) -> None:
    """Writes a data file, keeping the comments and layout of the one that it came from."""
    from datafiles.stored.toml_text import render

    earlier = ""
    if source and extension(source) != DECK_EXTENSION and disk.exists(source):
        earlier = _text_of(source)
    head = {"formato": FORMAT_VERSION, "rutina": entry.name}
    text = render({**head, **document, **head}, earlier)
    disk.write_keeping_previous(path, disk.encode(text))
