"""Tells apart the formats that are zip files."""

import io
from zipfile import ZipFile

from datafiles.disk import MEGABYTE
from datafiles.tables.formats import ods, xlsx
from datafiles.tables.formats.sheets import COMPRESSED, NOT_A_WORKBOOK, Sheet
from datafiles.tables.formats.workbooks import guarded
from routines.core.problems import InputError, refusal

LARGEST_UNPACKED = 100 * MEGABYTE


def read(content: bytes) -> list[Sheet]:
    with guarded():
        archive = ZipFile(io.BytesIO(content))
        names = {name.replace("\\", "/").lower() for name in archive.namelist()}
        is_open_document = {"mimetype", "content.xml"} <= names
        if "xl/workbook.bin" in names:
            raise refusal("xlsb", "es un libro binario (.xlsb); guárdelo como .xlsx o .csv.")
        if names & {"word/document.xml", "ppt/presentation.xml"}:
            raise InputError(NOT_A_WORKBOOK)
        if not is_open_document and not any(name.startswith("xl/") for name in names):
            raise InputError(COMPRESSED)
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise refusal(
                "libro-enorme",
                "el libro, descomprimido, pasa del límite de {most} MB; guarde la hoja como CSV.",
                most=LARGEST_UNPACKED // MEGABYTE,
            )
        if not is_open_document:
            return xlsx.read(archive, content)
        if not archive.read("mimetype").startswith(ods.MIMETYPE):
            raise InputError(NOT_A_WORKBOOK)
        return ods.read(archive)
