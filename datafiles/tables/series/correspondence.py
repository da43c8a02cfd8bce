"""The group that each area belongs to: by the start of its code, or by a user's table."""

import re
from collections.abc import Collection, Sequence
from pathlib import Path

from datafiles.tables.formats import clean
from datafiles.tables.series.axes import listed
from datafiles.tables.shapes.lookups import AreaIndex, Lookup, read_lookup
from datafiles.tables.words import label_words
from datafiles.tables.words.matching import gist
from routines.core.messages import Message
from routines.core.problems import InputError, placed_error, refusal
from routines.core.text import shown

_CODE = re.compile(r"[0-9]+(?= |$)")


def by_first_characters(
    values: Sequence[str], totals: Collection[str], length: int, every: Collection[str] = ()
) -> tuple[dict[str, str], list[str]]:
    """Each value's group, and any warnings. A total may have none. `every` has the unchosen too."""
    codes = {v: found[0] for v in (*values, *every) if (found := _CODE.match(v))}
    parts = [value for value in values if value not in totals]
    codes, notes = _with_lost_zeros(codes, [value for value in parts if value in codes])
    groups: dict[str, str] = {}
    for value in values:
        code = codes.get(value, value)
        if not re.search(r"\d", value) and (codes or not value or label_words.is_total(value)):
            groups |= {} if value in totals else {value: value}  # such as "Ignorado"
        elif len(code) >= length:
            groups[value] = code[:length]
        elif value not in totals:
            text = "el código {code} tiene menos de {length} caracteres; agrupe con menos."
            raise refusal("codigo-corto", text, code=shown(value), length=length)
    return groups, notes


def _with_lost_zeros(
    codes: dict[str, str], parts: Sequence[str]
) -> tuple[dict[str, str], list[str]]:
    """A spreadsheet makes 1001 of 01001, which would then go with 10001."""
    if not parts or any(code.startswith("0") and int(code) for code in codes.values()):
        return codes, []
    shortest = min(parts, key=lambda value: len(codes[value]))
    longest = max(codes.values(), key=len)
    if (lost := len(longest) - len(codes[shortest])) == 0:
        return codes, []
    said = {"short": shown(codes[shortest]), "long": shown(longest)}
    if lost > 1:
        text = (
            "hay códigos de distinto largo, como {short} y {long}, y no se sabe si perdieron sus "
            "ceros iniciales; escríbalos completos, o agrupe con una tabla."
        )
        raise refusal("codigos-desiguales", text, **said)
    text = (
        "El código {short} es más corto que {long}: a los de su largo se les repuso el 0 inicial."
    )
    width = len(longest)
    padded = {v: c.zfill(width) if len(c) == width - 1 else c for v, c in codes.items()}
    return padded, [Message("ceros-repuestos", text, **said)]


class Correspondence:
    """A table of areas and their groups. Its refusals name its file."""

    def __init__(self, path: Path, dimension: str, wanted: Collection[str] = ()) -> None:
        """Of several columns of groups, the one whose heading is among `wanted` is taken."""
        self._file = path.name
        try:
            table = read_lookup(path, lambda heading: gist(heading) == gist(dimension))
            area, group = _columns(table, dimension, wanted)
        except InputError as error:
            raise placed_error(self._file, error) from None
        self.name, self._heading = table.headings[group], table.headings[area]
        """`name` is that of the new dimension."""
        spelt: dict[tuple[str, ...], str] = {}
        self._index = AreaIndex(
            (line, [clean(row[area])], spelt.setdefault(gist(name), name))
            for line, row in table.rows.items()
            if (name := clean(row[group]))
        )

    def groups(self, values: Sequence[str], totals: Collection[str] = ()) -> dict[str, str]:
        """Each value's group. Only `totals` may be missing from the table."""
        try:
            found = {v: group for v in values if (group := self._index.find([v])) is not None}
            missing = [value for value in values if value not in found and value not in totals]
            if any(gist(value) == gist(self._heading) for value in missing):
                text = "falta el encabezado; ponga sobre {cells} el nombre de cada columna."
                raise refusal("sin-encabezado", text, cells=listed([self._heading, self.name]))
            if missing:
                raise self._index.lacking([[v] for v in missing], [[v] for v in found])
        except InputError as error:
            raise placed_error(self._file, error) from None
        return found


def _columns(table: Lookup, dimension: str, wanted: Collection[str]) -> tuple[int, int]:
    gists = [gist(heading) for heading in table.headings]
    area = gists.index(gist(dimension)) if gist(dimension) in gists else 0
    others = [n for n in range(len(gists)) if n != area]
    asked = [n for n in others if gists[n] in map(gist, wanted)]
    if len(others) > 1 and len(asked) != 1:
        text = "trae las columnas {names}; deje solo dos, la del área y la de su grupo."
        raise refusal("correspondencia-ancha", text, names=listed(table.headings))
    return area, (asked or others)[0]
