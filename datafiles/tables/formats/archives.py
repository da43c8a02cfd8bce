"""Tells apart the formats that are zip files."""

import io
from zipfile import ZipFile

from datafiles.disk import MEGABYTE
from datafiles.tables.formats import ods, xlsx
from datafiles.tables.formats.sheets import Sheet
from datafiles.tables.formats.workbooks import guarded
from routines.core.problems import InputError

LARGEST_UNPACKED = 100 * MEGABYTE


def read(content: bytes) -> list[Sheet]:
    with guarded():
        archive = ZipFile(io.BytesIO(content))
        names = {name.replace("\\", "/").lower() for name in archive.namelist()}
        is_open_document = {"mimetype", "content.xml"} <= names
        if "xl/workbook.bin" in names:
            raise InputError("es un libro binario (.xlsb); guárdelo como .xlsx o .csv.")
        if names & {"word/document.xml", "ppt/presentation.xml"}:
            raise _not_a_workbook()
        if not is_open_document and not any(name.startswith("xl/") for name in names):
            raise InputError("es un archivo comprimido; descomprímalo e indique la tabla que trae.")
        if sum(part.file_size for part in archive.infolist()) > LARGEST_UNPACKED:
            raise InputError(
                f"el libro, descomprimido, pasa del límite de {LARGEST_UNPACKED // MEGABYTE} "
                "MB; guarde la hoja como CSV."
            )
        if not is_open_document:
            return xlsx.read(archive, content)
        if not archive.read("mimetype").startswith(ods.MIMETYPE):
            raise _not_a_workbook()
        return ods.read(archive)


def _not_a_workbook() -> InputError:
    return InputError("es un documento, no un libro; copie la tabla a una hoja de cálculo.")
