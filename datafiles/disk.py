"""Reading text however it was saved, and writing so that a failure spoils nothing."""

import codecs
import errno
import io
import os
import re
import unicodedata
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from itertools import chain, islice
from pathlib import Path
from typing import BinaryIO

from datafiles import file_names, memory, scratch
from datafiles.entries import extension
from routines.core.language import N_, _
from routines.core.problems import InputError, refusal
from routines.core.text import printable

Chunks = Callable[[], Iterator[bytes]]
"""A file's bytes, from the start at each call."""

MEGABYTE = 1_000_000
CHUNK = 2**18
_MIXED = "mixed"
_PADDING = "\x00\x1a\n"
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
    errno.ENOENT: N_("no existe el archivo o su carpeta; revise el nombre"),
    errno.ENOTDIR: N_("parte de la ruta no es una carpeta; revise el nombre"),
    errno.EISDIR: N_("es una carpeta; indique un archivo"),
    errno.EEXIST: N_("ya hay un archivo con ese nombre; use otro"),
    errno.EACCES: N_(
        "no hay permiso, o está abierto en otro programa; ciérrelo o use otra carpeta"
    ),
    errno.EPERM: N_("no hay permiso; use otra carpeta"),
    errno.EROFS: N_("la carpeta es de solo lectura; use otra"),
    errno.ENOSPC: N_("el disco está lleno; libere espacio o use otro disco"),
    errno.EFBIG: N_("no hay espacio para el archivo; libere espacio o use otro disco"),
    errno.ENAMETOOLONG: N_("el nombre es demasiado largo; acórtelo"),
    errno.ELOOP: N_("es un enlace que lleva a sí mismo; bórrelo o use otro nombre"),
    errno.EINVAL: N_("el sistema no admite esa ruta; revise el nombre"),
    errno.ENOMEM: memory.EXHAUSTED.rstrip("."),
}
_CANNOT = {
    "abrir": N_("No se puede abrir {path}: {reason}."),
    "abrir la carpeta": N_("No se puede abrir la carpeta {path}: {reason}."),
    "crear la carpeta": N_("No se puede crear la carpeta {path}: {reason}."),
    "grabar": N_("No se puede grabar {path}: {reason}."),
    "grabar en": N_("No se puede grabar en {path}: {reason}."),
    "leer": N_("No se puede leer {path}: {reason}."),
}


def disk_error(action: str, path: Path, error: OSError) -> InputError:
    # Windows answers "no permission" to opening a folder.
    code = errno.EISDIR if error.errno == errno.EACCES and is_folder(path) else error.errno
    reason = _REASONS.get(code or 0) or _("error {} del sistema; pruebe otra ruta").format(code)
    return _refusal(action, path, file_names.fault_in(path) or reason)


def _refusal(action: str, path: Path | str, reason: str) -> InputError:
    return refusal("ruta-inaccesible", _CANNOT[action], path=printable(str(path)), reason=_(reason))


def check_name(action: str, path: Path | str) -> None:
    if fault := file_names.fault_in(path):
        raise _refusal(action, path, fault)


def check_target(typed: str) -> None:
    """Takes the text, since a Path drops the last slash and would name a file."""
    check_name("grabar", typed)
    if typed.endswith(("/", "\\")) and not is_folder(Path(typed)):
        reason = N_("termina en barra y esa carpeta no existe; créela, o indique un archivo")
        raise _refusal("grabar en", typed, reason)


def check_destination(path: Path) -> None:
    """What would stop the writing, as far as it shows beforehand."""
    check_name("grabar", path)
    if is_folder(path):
        raise _refusal("grabar", path, _REASONS[errno.EISDIR])
    if not is_folder(path.parent):
        code = errno.ENOTDIR if exists(path.parent) else errno.ENOENT
        raise _refusal("grabar", path, _REASONS[code])


def exists(path: Path) -> bool:
    """Path.exists, without its errors for names that cannot exist."""
    try:
        return path.exists()
    except (OSError, ValueError):
        return False


def is_folder(path: Path) -> bool:
    return exists(path) and path.is_dir()


def is_file(path: Path) -> bool:
    return exists(path) and path.is_file()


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
    return b"".join(_read_chunks(path, limit))


def chunks_of(path: Path, limit: int) -> Chunks:
    if is_file(path):
        return lambda: _read_chunks(path, limit)
    once = list(_read_chunks(path, limit))  # a pipe cannot be read again
    return lambda: iter(once)


def _read_chunks(path: Path, limit: int) -> Iterator[bytes]:
    check_name("leer", path)
    try:
        with path.open("rb") as file:
            is_held = isinstance(file, io.BytesIO)
            stated, seen = 0 if is_held else os.fstat(file.fileno()).st_size, 0
            while chunk := file.read(CHUNK):
                seen += len(chunk)
                if max(stated, seen) > limit:
                    raise refusal(
                        "archivo-enorme",
                        "el archivo pasa del límite de {limit} MB; divídalo.",
                        limit=limit // MEGABYTE,
                    )
                yield chunk
    except OSError as error:
        raise disk_error("leer", path, error) from None


def decode(content: bytes) -> str:
    """Text with plain newlines, from Unicode or a Windows, DOS or Mac code page."""
    return "".join(decode_chunks([content], encoding_of(lambda: iter([content]))))


def encoding_of(chunks: Chunks) -> str:
    form = _unicode_form(next(chunks(), b""))
    try:
        deque(codecs.iterdecode(chunks(), form), maxlen=0)
    except UnicodeError:
        return _code_page(chunks()) if _mostly_stray(chunks()) else _MIXED
    return form


def decode_chunks(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    """The text of `decode`, in pieces that each end with a newline."""
    last = ""
    waiting: list[str] = []
    for piece in _whole_lines(_characters(chunks, encoding)):
        text = piece if piece.isascii() else unicodedata.normalize("NFC", piece)
        if "\r" in text:
            text = text.replace("\r\n", "\n").replace("\r", "\n")
        text = text.replace("\ufeff", "")
        # Padding is dropped at the end of the file only, so it waits for what follows.
        if text.rstrip(_PADDING):
            if "\x00" in last or any("\x00" in padding for padding in waiting):
                raise _not_text()
            yield from filter(None, [last, *waiting])
            last, waiting = text, []
        else:
            waiting.append(text)
    last = last.rstrip(_PADDING)
    if "\x00" in last:
        raise _not_text()
    yield last + "\n"


def _not_text() -> InputError:
    return refusal("no-es-texto", "no es un archivo de texto; guárdelo como texto, CSV o xlsx.")


def _characters(chunks: Iterable[bytes], encoding: str) -> Iterator[str]:
    if not encoding.startswith("utf"):
        chunks = _without_mark(chunks)
    if encoding != _MIXED:
        return codecs.iterdecode(chunks, encoding, "replace")
    mixed = codecs.iterdecode(chunks, "utf-8", "surrogateescape")
    return (_STRAY_BYTE.sub(_from_windows, text) for text in mixed)


def _from_windows(stray: re.Match[str]) -> str:
    return bytes([ord(stray[0]) & 0xFF]).decode("cp1252", "replace")


def _without_mark(chunks: Iterable[bytes]) -> Iterator[bytes]:
    rest = iter(chunks)
    return chain([next(rest, b"").removeprefix(codecs.BOM_UTF8)], rest)


def _whole_lines(pieces: Iterable[str]) -> Iterator[str]:
    """Cuts where neither an accent nor a CR LF is split."""
    held: list[str] = []
    for piece in pieces:
        if cut := max(piece.rfind("\n"), piece.rfind("\r", 0, -1)) + 1:
            yield "".join([*held, piece[:cut]])
            held = []
        held.append(piece[cut:])
    yield "".join(held)


def _unicode_form(content: bytes) -> str:
    for mark, name in _MARKS:
        if content.startswith(mark):
            return name
    start = content[:200]
    for name, high_bytes in (("utf-16-le", start[1::2]), ("utf-16-be", start[::2])):
        if high_bytes.count(0) > 0.7 * len(high_bytes):
            return name
    return "utf-8"


def _mostly_stray(chunks: Iterable[bytes]) -> bool:
    """False for UTF-8 with a few bytes pasted from Windows."""
    stray = accented = 0
    left = 5 * MEGABYTE
    for text in codecs.iterdecode(_without_mark(chunks), "utf-8", "surrogateescape"):
        sample = re.sub(r"[\x00-\x7f]+", "", text[:left])
        stray += len(_STRAY_BYTE.findall(sample))
        accented += len(sample)
        if (left := left - len(text)) <= 0:
            break
    return 2 * stray > accented


def _code_page(chunks: Iterable[bytes]) -> str:
    """The one under which the most bytes are well-placed Spanish or Portuguese letters."""
    accented = (chunk for chunk in _without_mark(chunks) if not chunk.isascii())
    words = (word for chunk in accented for word in re.finditer(rb"\w?[\x80-\xff]+\w?", chunk))
    sample = b" ".join(word[0][:20] for word in islice(words, 5000))

    def likely(name: str) -> int:
        text = sample.decode(name, errors="replace")
        return sum(map(text.count, _LIKELY_LETTERS)) - len(_MISPLACED_LETTER.findall(text))

    return max(_LEGACY_ENCODINGS, key=likely)


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Writes beside the file and swaps at the end: a crash leaves the old file or the new."""
    check_name("grabar", path)
    partial = None
    try:
        if path.exists() and not path.is_file():
            with path.open("wb") as device:
                yield device
            return
        with suppress(FileNotFoundError):
            path.stat()  # fails on a loop of links
        target = Path(os.path.realpath(path))
        if target.exists() and not os.access(target, os.W_OK):
            raise PermissionError(errno.EACCES, "read-only")
        partial = scratch.name_beside(target)
        with memory.explained(), scratch.held(partial) as file:
            yield file
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            partial.chmod(target.stat().st_mode)
        partial.replace(target)
    except OSError as error:
        raise disk_error("grabar", path, error) from None
    finally:
        if partial:
            with suppress(OSError):
                partial.unlink(missing_ok=True)


def encode(text: str) -> bytes:
    """UTF-8 with the system's line ends."""
    return text.replace("\n", os.linesep).encode(errors="replace")


def write_text(path: Path, text: str) -> None:
    with replacing(path) as file:
        file.write(encode(text))


def previous_version(path: Path) -> Path:
    return path.with_name(f"{path.name}.anterior")


def write_keeping_previous(path: Path, content: bytes) -> None:
    """If what the file had cannot be kept, it is not replaced."""
    with replacing(path) as file:
        file.write(content)
        file.flush()
        if path.is_file() and (before := read_bytes(path, 500 * MEGABYTE)) != content:
            with replacing(previous_version(path)) as copy:
                copy.write(before)


def restore_previous(path: Path) -> None:
    """Swaps the two versions, so that doing it again undoes it."""
    write_keeping_previous(path, read_bytes(previous_version(path), 500 * MEGABYTE))


def append_page(path: Path, text: str) -> None:
    """Adds to a listing after a form feed, leaving the bytes that it had."""
    before = read_bytes(path, 500 * MEGABYTE) + b"\f" if exists(path) else b""
    with replacing(path) as file:
        file.write(before + encode(text))
