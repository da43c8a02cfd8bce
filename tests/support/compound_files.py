"""Writes the container of an xls workbook."""

import struct

_END, _FREE, _TABLE_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_LISTED, _SMALL = 109, 4096


def wrap(workbook: bytes) -> bytes:
    """A sound compound file that holds this stream alone; its large sectors allow 450 MB."""
    size = 4096
    count = len(workbook) // size + 1
    tables = (count + 2) // (size // 4 - 1) + 1
    # The stream, the directory, an unused table of small sectors, and the table.
    table = [*range(1, count), _END, _END, _END, *[_TABLE_SECTOR] * tables]
    listed = [*range(count + 2, count + 2 + tables), *[_FREE] * (_LISTED - tables)]
    header = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + struct.pack(
        f"<16x5H6x9I{_LISTED}I",
        *(0x3E, 4, 0xFFFE, 12, 6),
        *(1, tables, count, 0, _SMALL, count + 1, 1, _END, 0),
        *listed,
    )
    directory = _entry("Root Entry", 5, 1, _END, 0) + _entry("Workbook", 2, _FREE, 0, count * size)
    return b"".join(
        [
            header.ljust(size, b"\0"),
            workbook.ljust(count * size, b"\0"),
            directory.ljust(size, b"\0"),
            b"\xff" * size,
            struct.pack(f"<{len(table)}I", *table).ljust(tables * size, b"\xff"),
        ]
    )


def _entry(name: str, kind: int, child: int, first: int, length: int) -> bytes:
    encoded = name.encode("utf-16-le")
    return struct.pack(
        "<64sHBB3I36xIQ", encoded, len(encoded) + 2, kind, 1, _FREE, _FREE, child, first, length
    )
