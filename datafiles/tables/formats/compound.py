"""The compound file that holds an xls workbook: a small file system of chained sectors."""

import struct

COMPOUND_MARK = b"\xd0\xcf\x11\xe0"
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
                stream = name.decode("utf-16-le", "replace").partition("\0")[0].lower()
                self.streams.setdefault(stream, (first, length))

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
