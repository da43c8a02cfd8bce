"""PC-Axis, as a long table: one row for each datum."""

import codecs
import re
from collections.abc import Iterator
from functools import cached_property
from itertools import chain, islice, product
from math import prod
from typing import NamedTuple

from datafiles import disk
from datafiles.tables.formats.sheets import Row, Sheet, check_size, number_or_text
from datafiles.tables.words import naming
from routines.core.messages import Message
from routines.core.problems import InputError, refusal
from routines.core.text import shown

Keywords = dict[tuple[str, str], str]
"""Each keyword's text in the default language, by its name and the variable that it is about."""

_START = re.compile(r'\s*[A-Z][A-Z0-9_-]*\s*(\[[\w-]+\])?\s*(\(".*?"\))?\s*=')
_USUAL_KEYWORD = re.compile(
    r"(?:\A|;)\s*(CHARSET|AXIS-VERSION|CODEPAGE|LANGUAGES?|CREATION-DATE|DECIMALS|MATRIX|TITLE"
    r'|SUBJECT-AREA|SUBJECT-CODE|CONTENTS|DESCRIPTION|UNITS|STUB|HEADING)\s*=\s*["\d]'
)
_STATEMENT = re.compile(r'(?:"[^"]*+"|[^";]++)*+;')
_KEYWORD = re.compile(r'\s*([\w-]+)\s*(?:\[(.*?)\])?\s*(?:\(\s*"(.*?)"\s*\))?\s*=(.*);', re.DOTALL)
_DATA = re.compile(r"(?:^|(?<=;))[ \t]*DATA\s*=", re.MULTILINE)
_TOKEN = re.compile(r'"[^"\n]*"|[^\s,;"]+')


class Variable(NamedTuple):
    name: str
    values: list[str]
    keys: dict[str, str]
    """In a sparse file, the value that each key in the data stands for."""


def is_pcaxis(start: str) -> bool:
    return bool(_START.match(start) and _USUAL_KEYWORD.search(start)) and ";" in start


class PcAxisSheet(Sheet):
    has_lines = False

    def __init__(self, chunks: disk.Chunks, encoding: str) -> None:
        self._chunks = chunks
        self._encoding = _encoding(next(chunks(), b""), encoding)

    def _parts(self) -> tuple[str, Iterator[str]]:
        """The keywords, and the data in pieces."""
        pieces = disk.decode_chunks(self._chunks(), self._encoding)
        before: list[str] = []
        for piece in pieces:
            if found := _DATA.search(piece):
                return "".join([*before, piece[: found.start()]]), chain(
                    [piece[found.end() :]], pieces
                )
            before.append(piece)
        raise _damaged("el archivo PC-Axis no trae DATA")

    def _tokens(self) -> Iterator[str]:
        return (token[0] for piece in self._parts()[1] for token in _TOKEN.finditer(piece))

    @cached_property
    def _keywords(self) -> Keywords:
        text, at = self._parts()[0], 0
        statements = []
        while statement := _STATEMENT.match(text, at):
            at = statement.end()
            if found := _KEYWORD.match(statement[0]):
                statements.append(found.groups(""))
        default = next((_text(text) for name, *_, text in statements if name == "LANGUAGE"), "")
        keywords: Keywords = {}
        for name, language, about, value in sorted(statements, key=lambda statement: statement[1]):
            if language in ("", default):
                keywords.setdefault((name.upper(), about.strip()), value)
        return keywords

    @cached_property
    def _variables(self) -> list[Variable]:
        """Checked against the data, so that no row is given from a file that is out of step."""
        keywords = self._keywords
        names = [n for side in ("STUB", "HEADING") for n in _list(keywords.get((side, ""), ""))]
        if not names:
            raise _damaged("el archivo PC-Axis no trae STUB ni HEADING")
        check_size(0, len(names) + 1)
        variables = [_variable(name, keywords) for name in names]
        keyed = sum(bool(variable.keys) for variable in variables)
        run = prod(len(variable.values) for variable in variables[keyed:])
        check_size(run, 0)
        found, last = 0, ""
        for piece in self._parts()[1]:
            found += len(_TOKEN.findall(piece))
            last = piece.rstrip()[-1:] or last
        if last != ";":
            raise _damaged(
                "el archivo PC-Axis está incompleto, pues DATA no termina en punto y coma"
            )
        if keyed:
            if found % (keyed + run) or not all(variable.keys for variable in variables[:keyed]):
                raise _damaged("el archivo PC-Axis tiene filas de DATA que no cuadran con sus KEYS")
            check_size(found // (keyed + run) * run, 0)
        elif found != run:
            raise _damaged(
                "el archivo PC-Axis trae {found} datos y sus variables piden {run}",
                found=found,
                run=run,
            )
        return variables

    def _factors(self) -> dict[str, float]:
        """Of mixed units, no line above the table can speak. One that shows is applied later."""
        units = _units(self._variables, self._keywords)[1]
        title = _text(self._keywords.get(("TITLE", ""), ""))
        return {
            name: _factor(unit)
            for name, unit in (units.items() if len(set(units.values())) > 1 else ())
            if _factor(unit) not in (_factor(title), _factor(name))
        }

    def conversions(self) -> list[str]:
        return [
            Message(
                "unidad-convertida",
                "Por la unidad que indica el archivo, {name} se multiplicó por {factor:g}.",
                name=shown(name),
                factor=factor,
            )
            for name, factor in self._factors().items()
            if factor != 1
        ]

    def rows(self) -> Iterator[Row]:
        variables = self._variables
        position, units = _units(variables, self._keywords)
        title, *others = (
            _text(self._keywords.get((name, ""), ""))
            for name in ("TITLE", "DESCRIPTION", "CONTENTS")
        )
        yield [title]
        factors = self._factors()
        if len(distinct := set(units.values())) == 1:
            unit = distinct.pop()
            if _factor(title) == _factor(unit) == 1:
                yield from [[text] for text in others if _factor(text) != 1][:1]
            if unit:
                yield [unit]
        yield [*(variable.name for variable in variables), "Valor"]
        keyed = [variable for variable in variables if variable.keys]
        listed = [variable.values for variable in variables[len(keyed) :]]
        tokens = self._tokens()
        for first in tokens:
            run = chain([first], tokens)
            keys = [_value_of(*pair) for pair in zip(keyed, islice(run, len(keyed)), strict=False)]
            for values, token in zip(product(*listed), run, strict=False):
                labels, datum = [*keys, *values], number_or_text(token.strip('"'))
                if factors and isinstance(datum, float):
                    datum = float(f"{datum * factors.get(labels[position], 1):.15g}")
                yield [*labels, datum]


def _encoding(start: bytes, guess: str) -> str:
    """The stated code page, unless the bytes are Unicode: editors convert and leave the keyword."""
    stated = re.search(rb'CODEPAGE\s*=\s*"([\w -]{1,30})"', start)
    if not stated or guess.startswith("utf"):
        return guess
    try:
        name = codecs.lookup(stated[1].decode()).name
    except LookupError:
        return guess
    if name == "iso8859-1":
        return "cp1252"  # what Windows programs mean by it
    return name if name.startswith(("cp125", "cp8", "cp437", "iso8859", "big5", "gb")) else guess


def _factor(unit: str) -> float:
    if (per := naming.per_how_many(unit)) > 1:
        return 1 / per
    return 1000 if naming.says_thousands(unit) else 1


def _units(variables: list[Variable], keywords: Keywords) -> tuple[int, dict[str, str]]:
    """Which variable lists the table's contents, and the unit of each."""
    general = _text(keywords.get(("UNITS", ""), ""))
    stated = _text(keywords.get(("CONTVARIABLE", ""), ""))
    for position, (name, values, _) in enumerate(variables):
        if stated in ("", name) and any(("UNITS", value) in keywords for value in values):
            return position, {v: _text(keywords.get(("UNITS", v), "")) or general for v in values}
    return 0, {"": general}


def _variable(name: str, keywords: Keywords) -> Variable:
    values = _list(keywords.get(("VALUES", name), ""))
    if not values:
        raise _damaged("el archivo PC-Axis no trae los valores de {name}", name=shown(name))
    kind = keywords.get(("KEYS", name), "").strip()
    keys = _list(keywords.get((kind, name), "")) if kind else []
    return Variable(name, values, dict(zip(keys, values, strict=False)))


def _value_of(variable: Variable, token: str) -> str:
    key = token.strip('"').strip()
    if key not in variable.keys:
        raise _damaged(
            "el archivo PC-Axis usa {value}, que no es un valor de {name}",
            value=shown(key),
            name=shown(variable.name),
        )
    return variable.keys[key]


def _list(value: str) -> list[str]:
    """Quoted texts with no comma between them are one value, broken over lines."""
    return [_text(item) for item in re.findall(r'(?:"[^"]*"\s*)+', value)]


def _text(value: str) -> str:
    return "".join(re.findall(r'"([^"]*)"', value)).replace("\n", "").strip()


def _damaged(template: str, **values: object) -> InputError:
    fault = Message("pc-axis-danado", template, **values)
    return refusal(fault.code, "{fault}; descárguelo de nuevo.", fault=fault)
