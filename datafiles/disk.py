"""Reading text however it was saved, and writing so that a failure spoils nothing."""

import codecs
import errno
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from datafiles.entries import extension
from routines.problems import InputError
from routines.text import fold, printable

MEGABYTE = 1_000_000
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LEGACY_ENCODINGS = ("cp1252", "cp850", "mac_roman")
_LIKELY_LETTERS = "áéíóúñüçãõâêôÁÉÍÓÚÑº"
_MISPLACED_LETTER = re.compile(r"[A-Z][à-ü][A-Z]|[a-z][À-Ü]|\d[À-ü]\d")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_REASONS = {
    errno.ENOENT: "no existe el archivo o su carpeta; revise el nombre",
    errno.ENOTDIR: "parte de la ruta no es una carpeta; revise el nombre",
    errno.EISDIR: "es una carpeta; indique un archivo",
    errno.EEXIST: "ya hay un archivo con ese nombre; use otro",
    errno.EACCES: "no hay permiso, o está abierto en otro programa; ciérrelo o use otra carpeta",
    errno.EPERM: "no hay permiso; use otra carpeta",
    errno.EROFS: "la carpeta es de solo lectura; use otra",
    errno.ENOSPC: "el disco está lleno; libere espacio o use otro disco",
    errno.EFBIG: "no hay espacio para el archivo; libere espacio o use otro disco",
    errno.ENAMETOOLONG: "el nombre es demasiado largo; acórtelo",
}


def disk_error(action: str, path: Path, error: OSError) -> InputError:
    reason = _REASONS.get(error.errno or 0, f"error {error.errno} del sistema; pruebe otra ruta")
    return InputError(f"No se puede {action} {printable(str(path))}: {reason}.")


def exists(path: Path) -> bool:
    """Path.exists, without its errors for names that cannot exist."""
    try:
        return path.exists()
    except (OSError, ValueError):
        return False


def is_folder(path: Path) -> bool:
    return exists(path) and path.is_dir()


def files_in(folder: Path, extensions: Iterable[str]) -> list[Path]:
    if not (wanted := set(extensions)):
        return []
    try:
        return sorted(p for p in folder.iterdir() if extension(p) in wanted and p.is_file())
    except OSError:
        return []


def in_any_case(path: Path) -> Path:
    """The file that has this name in some letter case; else the path as given."""
    if exists(path):
        return path
    names = files_in(path.parent, [extension(path)])
    return next((p for p in names if p.name.casefold() == path.name.casefold()), path)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            too_large = os.fstat(file.fileno()).st_size > limit
            content = b"" if too_large else file.read(limit + 1)
    except OSError as error:
        raise disk_error("leer", path, error) from None
    if too_large or len(content) > limit:
        raise InputError(f"el archivo pasa del límite de {limit // MEGABYTE} MB; divídalo.")
    return content


def decode(content: bytes) -> str:
    """Text with plain newlines, from Unicode or a Windows, DOS or Mac code page."""
    try:
        text = content.decode(_unicode_form(content))
    except UnicodeDecodeError:
        text = _not_quite_unicode(content.removeprefix(codecs.BOM_UTF8))
    text = text if text.isascii() else unicodedata.normalize("NFC", text)
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    text = text.rstrip("\x00\x1a\n") + "\n"
    if "\x00" in text:
        raise InputError("no es un archivo de texto; guárdelo como texto, CSV o xlsx.")
    return text


def _unicode_form(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:200]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return name
    return "utf-8"


def _not_quite_unicode(content: bytes) -> str:
    """A code page, unless the text is mostly UTF-8 with a few bytes pasted from Windows."""
    mixed = content.decode(errors="surrogateescape")
    sample = re.sub(r"[\x00-\x7f]+", "", mixed[: 5 * MEGABYTE])
    if 2 * len(_STRAY_BYTE.findall(sample)) > len(sample):
        return content.decode(_code_page(content), errors="replace")
    return _STRAY_BYTE.sub(lambda m: bytes([ord(m[0]) & 0xFF]).decode("cp1252", "replace"), mixed)


def _code_page(content: bytes) -> str:
    """The one under which the most bytes are well-placed Spanish or Portuguese letters."""
    words = islice(re.finditer(rb"\w?[\x80-\xff]+\w?", content), 5000)
    sample = b" ".join(word[0][:20] for word in words)

    def likely(name: str) -> int:
        text = sample.decode(name, errors="replace")
        return sum(map(text.count, _LIKELY_LETTERS)) - len(_MISPLACED_LETTER.findall(text))

    return max(_LEGACY_ENCODINGS, key=likely)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes beside the file and swaps at the end: a crash leaves the old file or the new."""
    scratch = None
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as device:
                yield device
            return
        target = path.resolve()
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        scratch = target.with_name(f".pandem-{os.getpid()}.tmp")
        with scratch.open("wb") as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            scratch.chmod(target.stat().st_mode)
        scratch.replace(target)
    except OSError as error:
        raise disk_error("grabar", path, error) from None
    finally:
        if scratch:
            with suppress(OSError):
                scratch.unlink(missing_ok=True)


def encode(text: str) -> bytes:
    """UTF-8 with the system's line ends."""
    return text.replace("\n", os.linesep).encode(errors="replace")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(encode(text))


def append_page(path: Path, text: str) -> None:
    """Adds to a listing after a form feed, leaving the bytes that it had."""
    before = read_bytes(path, 500 * MEGABYTE) + b"\f" if exists(path) else b""
    with replacing(path) as file:
        file.write(before + encode(text))


def safe_name(text: str) -> str:
    """A file name that any system takes, from a person's name."""
    name = "".join(c if c.isalnum() or c in "-_" else "_" for c in text.strip()).strip("_")
    return f"{name}_" if is_device_name(name) or not name else name[:60]


def is_device_name(stem: str) -> bool:
    """Windows keeps these names for devices, under any extension."""
    return bool(re.fullmatch(r"con|prn|aux|nul|(com|lpt)[1-9]", fold(stem)))
