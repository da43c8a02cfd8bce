"""Where a run's outputs may go: not on an input, nor on each other, nor under a false name."""

import os
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from stat import S_ISREG

from datafiles import disk, file_names
from datafiles.entries import DECK_EXTENSION, Catalogue, extension
from routines.core.language import N_, _
from routines.core.problems import refusal
from routines.core.text import printable

LISTING = "listado"
_WRITTEN = ("CSV", "JSON", "XLSX", "HTML", "HTM", "PNG", "SVG")
_NOT_WRITTEN = (
    *("PDF", "PS", "EPS", "XPS", "DOC", "DOCX", "DOCM", "ODT", "RTF", "PAGES", "EPUB", "TEX"),
    *("PPT", "PPTX", "ODP", "XHTML", "XML", "TOML", "YAML", "YML"),
    *("XLS", "XLSM", "XLSB", "XLT", "XLTX", "ODS", "FODS", "NUMBERS", "TSV", "SLK", "DIF", "PX"),
    *("DBF", "MDB", "ACCDB", "SQLITE", "SAV", "DTA", "SAS7BDAT", "RDS", "RDA", "RDATA"),
    *("PARQUET", "FEATHER", "JPG", "JPEG", "GIF", "BMP", "TIF", "TIFF", "WEBP", "EMF", "WMF"),
    *("ZIP", "GZ", "BZ2", "XZ", "7Z", "RAR", "TAR"),
)
_CONTENT = {"csv-es": "CSV", "REL": "CSV"}
"""Formats that are a kind of another."""
_NOT_A_LISTING = N_(
    "{name} es el nombre de {kind}, pero se grabaría un listado; use un nombre terminado en .txt, "
    "en .html si quiere un informe, o en .xlsx, .csv o .json si quiere las tablas."
)
_NOT_ITS_FORMAT = N_(
    "{name} es el nombre de {kind}, pero se grabaría un archivo {content}; use un nombre "
    "terminado en .{ending}."
)


def _plain(text: str) -> str:
    """Two names that differ only so are one file on Windows or on a Mac."""
    return unicodedata.normalize("NFC", text).casefold().rstrip(". ")


def _inode(status: os.stat_result) -> set[Hashable]:
    return {(status.st_dev, status.st_ino)} if status.st_ino else set()


def _identities(path: Path) -> set[Hashable]:
    """What any two names of one file share. A device has none: it holds nothing to lose."""
    found: set[Hashable] = set()
    with suppress(OSError, ValueError):
        if not S_ISREG((status := path.stat()).st_mode):
            return found
        found = _inode(status)
    with suppress(OSError, ValueError):
        found.add(_plain(os.path.realpath(path)))
    return found


def promised_format(path: Path, catalogue: Catalogue) -> str:
    """The extension, if programs take it to say what the file holds; .txt or .dat say nothing."""
    ending = extension(Path(path.name.rstrip(". ")))
    is_data = ending != DECK_EXTENSION and any(ending in e.extensions for e in catalogue.entries)
    return ending if is_data or ending in (*_WRITTEN, *_NOT_WRITTEN) else ""


class OutputPlan:
    """Each output of a run is added before any is written. One that may not be is refused."""

    def __init__(self, catalogue: Catalogue, inputs: Iterable[Path]) -> None:
        self._catalogue = catalogue
        self._inputs = {identity: path for path in inputs for identity in _identities(path)}
        self._outputs: dict[Hashable, str] = {}

    def add(self, path: Path, form: str, role: str = "") -> Path:
        """`form` is the format that goes in it, and `role` is how a refusal names this output."""
        disk.check_destination(path)
        identities = _identities(path)
        self._check_no_data_is_lost(path, identities)
        self._check_name_is_true(path, form)
        for other in filter(None, map(self._outputs.get, identities)):
            raise refusal(
                "salidas-iguales",
                "{first} y {second} irían al mismo archivo, {path}, y uno se perdería; dé un "
                "nombre distinto a cada uno.",
                first=other,
                second=role,
                path=printable(str(path)),
            )
        self._outputs |= dict.fromkeys(identities, role)
        return path

    def add_open_file(self, descriptor: int, role: str) -> None:
        """An output that the shell has opened."""
        if S_ISREG((status := os.fstat(descriptor)).st_mode):
            self._outputs |= dict.fromkeys(_inode(status), role)

    def _check_no_data_is_lost(self, path: Path, identities: set[Hashable]) -> None:
        name = printable(path.name)
        for source in filter(None, map(self._inputs.get, identities)):
            alias = "" if source.name == path.name else f" ({printable(source.name)})"
            raise refusal(
                "salida-sobre-datos",
                "{name} es un archivo de datos de este cálculo{alias} y se perdería; "
                "elija otro nombre u otra carpeta.",
                name=name,
                alias=alias,
            )
        there = disk.in_any_case(path)
        if disk.is_file(there) and any(map(self._catalogue.by_extension, (there, there.resolve()))):
            raise refusal(
                "salida-sobre-datos",
                "{name} es un archivo de datos y se perdería; elija otro nombre.",
                name=name,
            )

    def _check_name_is_true(self, path: Path, form: str) -> None:
        promised = promised_format(path, self._catalogue)
        content = _CONTENT.get(form, form.upper())
        if promised in ("", content) or (promised, content) == ("HTM", "HTML"):
            return
        is_known = promised in (*_WRITTEN, *_NOT_WRITTEN)
        kind = _("un archivo {}").format(promised) if is_known else _("un archivo de datos")
        raise refusal(
            "extension-ajena",
            _NOT_A_LISTING if form == LISTING else _NOT_ITS_FORMAT,
            name=printable(path.name),
            kind=kind,
            content=content,
            ending=content.lower(),
        )


def distinct_files(paths: Iterable[Path]) -> list[Path]:
    """Without a file that is given again under the same name."""
    first: dict[tuple[str, str], Path] = {}
    for path in paths:
        disk.check_name("leer", path)
        first.setdefault((os.path.realpath(path.parent), os.path.normcase(path.name)), path)
    return list(first.values())


def names_in_folder(endings: dict[Path, str], catalogue: Catalogue) -> dict[Path, str]:
    """A different file name for the result of each input, given the extension of each result."""
    stems = Counter(_plain(path.stem) for path in endings)
    namesakes: dict[str, list[Path]] = {}
    for path, ending in endings.items():
        # The full name keeps a table's result from replacing it, and PF.FAD apart from PF.AFD.
        is_alone = stems[_plain(path.stem)] == 1 and catalogue.by_extension(path)
        usual = f"{path.stem if is_alone else path.name}.{ending}"
        namesakes.setdefault(_plain(usual), []).append(path)
    names, taken = {}, set(namesakes)
    for group in namesakes.values():
        for path, folder in zip(group, _telling_folders(group), strict=True):
            is_alone = stems[_plain(path.stem)] == len(group) and catalogue.by_extension(path)
            stem, ending = "-".join([*folder, path.stem if is_alone else path.name]), endings[path]
            name, numbers = f"{stem}.{ending}", count(2)
            while group[1:] and _plain(name) in taken:
                name = f"{stem}-{next(numbers)}.{ending}"
            taken.add(_plain(name))
            names[path] = name
    return names


def _telling_folders(paths: Sequence[Path]) -> list[list[str]]:
    """Of each file's folder, the part that the others do not share."""
    folders = [Path(os.path.realpath(path.parent)).parts for path in paths]
    shared = len(os.path.commonprefix(folders))  # noqa: RUF071
    return [list(map(file_names.safe_name, folder[shared:])) for folder in folders]
