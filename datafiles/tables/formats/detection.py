"""Tells a file's format by its content: offices name many things .xls."""

import re
from pathlib import Path

from datafiles import disk
from datafiles.tables.formats import pcaxis, sylk, text
from datafiles.tables.formats.compound import COMPOUND_MARK
from datafiles.tables.formats.sheets import COMPRESSED, PlacedCells, PlacedSheet, Sheet
from routines.core.messages import Message
from routines.core.problems import InputError

LARGEST_FILE = 150 * disk.MEGABYTE
TABLE_EXTENSIONS = (
    *("CSV", "TSV", "TAB", "TXT", "PRN"),
    *("XLSX", "XLSM", "XLS", "ODS"),
    *("PX", "SLK", "HTM", "HTML", "XML"),
)
_ZIP_MARKS = (b"PK\x03\x04", b"PK\x05\x06")
_BARE_XLS = re.compile(rb"\x09[\x00\x02\x04\x08][\x04\x06\x08\x10]\x00..[\x05\x10\x00]", re.DOTALL)
"""Before Excel 5, a workbook had no container."""
_REFUSED = {
    rb"\s*%PDF-": Message(
        "pdf", "es un PDF; descargue la tabla como Excel o CSV, o cópiela a una hoja."
    ),
    rb"\x1f\x8b|Rar!\x1a|7z\xbc\xaf|\xfd7zXZ|BZh\d1AY": COMPRESSED,
    rb"MIME-Version:": Message(
        "mhtml", "es una página web de un solo archivo; ábrala y guárdela como .xlsx o .csv."
    ),
}
_MARKUP = re.compile(
    r"\s*<(\?xml|!doctype|!--|(html|head|body|meta|link|title|style|script|table|div|span|p|br"
    r"|h\d|b|font|center|form|(\w+:)?workbook)[\s>/])",
    re.IGNORECASE,
)


def read(path: Path) -> list[Sheet]:
    """The visible sheets; at least one. Each is parsed when it is first asked for."""
    chunks = disk.chunks_of(path, LARGEST_FILE)
    start = next(chunks(), b"")
    for mark, message in _REFUSED.items():
        if re.match(mark, start):
            raise InputError(message)
    if start.startswith(_ZIP_MARKS):
        from datafiles.tables.formats import archives

        sheets = archives.read(b"".join(chunks()))
    elif start.startswith(COMPOUND_MARK) or _BARE_XLS.match(start):
        from datafiles.tables.formats import xls

        sheets = xls.read(b"".join(chunks()))
    else:
        sheets = _read_text(chunks)
    return sheets or [PlacedSheet(PlacedCells)]


def _read_text(chunks: disk.Chunks) -> list[Sheet]:
    encoding = disk.encoding_of(chunks)

    def pieces() -> text.Pieces:
        return disk.decode_chunks(chunks(), encoding)

    start = next(pieces())
    if sylk.is_sylk(start):
        return [PlacedSheet(lambda: sylk.read(text.lines(pieces()), encoding))]
    if pcaxis.is_pcaxis(start):
        return [pcaxis.PcAxisSheet(chunks, encoding)]
    if _MARKUP.match(start):
        from datafiles.tables.formats import html_tables, spreadsheetml

        if spreadsheetml.is_spreadsheetml(start):
            return spreadsheetml.read("".join(pieces()))
        # A web page's cells are text, as when its table is pasted.
        return [PlacedSheet(lambda: html_tables.read(pieces()), separator="\t")]
    return [text.TextSheet(pieces)]
