"""The compound file that holds an xls workbook: a small file system of chained sectors."""

import struct

_END, _FREE, _TABLE_SECTOR = 0xFFFFFFFE, 0xFFFFFFFF, 0xFFFFFFFD
_LISTED = 109
"""The table sectors that the header itself lists."""
_SMALL = 4096
"""Shorter streams are kept in sectors of 64 bytes, inside the root's stream."""


class Compound:
    def __init__(self, content: bytes) -> None:
        self._size = size = 1 << struct.unpack_from("<H", content, 30)[0]
        if size not in (512, 4096):
            raise ValueError("not a sector size")
        self._body = content[size:]
        directory, self._small_table, following = struct.unpack_from("<I8xI4xI", content, 48)
        listed = _numbers(content[76:512])
        most = len(content) // size
        while following < most and len(listed) < most:
            *more, following = _numbers(self._body[following * size : (following + 1) * size])
            listed += more
        sectors = (self._body[n * size : (n + 1) * size] for n in listed[:most] if n < most)
        self._table = _numbers(b"".join(sectors))
        entries = self._chain(directory)
        self._root = struct.unpack_from("<I", entries, 116)[0]
        self.streams: dict[str, tuple[int, int]] = {}
        for at in range(0, len(entries) - 127, 128):
            name, kind, first, length = struct.unpack_from("<64s2xB49xII", entries, at)
            if kind == 2:
                own = name.decode("utf-16-le", "replace").partition("\0")[0].lower()
                self.streams.setdefault(own, (first, length))

    def read(self, name: str) -> bytes:
        first, length = self.streams[name]
        if length >= _SMALL:
            return self._chain(first)[:length]
        table = _numbers(self._chain(self._small_table))
        return _follow(self._chain(self._root), 64, table, first)[:length]

    def _chain(self, first: int) -> bytes:
        return _follow(self._body, self._size, self._table, first)


def _follow(body: bytes, size: int, table: list[int], sector: int) -> bytes:
    parts: dict[int, bytes] = {}
    while sector < len(table) and sector not in parts:
        parts[sector] = body[sector * size : (sector + 1) * size]
        sector = table[sector]
    return b"".join(parts.values())


def _numbers(content: bytes) -> list[int]:
    return list(struct.unpack_from(f"<{len(content) // 4}I", content))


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
