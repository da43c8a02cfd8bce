"""Women and children, from tables of children dead or of women by their number of children."""

import math
import operator
import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Any

from routines.core.derivations import (
    WHOLE,
    Breakdown,
    ColumnValues,
    Derivation,
    Tabulated,
    added,
    by_row,
    total_of,
)
from routines.core.language import _
from routines.core.measures import ALIVE, DEAD, MEAN_ALIVE, MEAN_BORN, RECENT
from routines.core.messages import Keys, Message
from routines.core.text import fold, shown
from routines.models.el_badry import HIGHEST_PARITY

_BORN = ("hijos_tenidos", "nacidos_vivos")
_MEANS = {MEAN_BORN: _BORN, MEAN_ALIVE: ("sobrevivientes",)}
_UNKNOWN = "?"
CLASSES = [f"hijos_{number}" for number in range(21)]
"""The columns of women by their number of children."""
_WOMEN_DO_NOT_ADD_UP = Message(
    "mujeres-no-suman",
    "Las mujeres por número de hijos no suman el total de mujeres; revise ambos.",
)
_LOWEST_PARITY = 0.1
_CHILD = r"(?:hij|filh|child|enfant)"
_NUMBER = re.compile(
    rf"(?:con |com |de )?(\d\d?)(?: {_CHILD}\S*)?(?: ?(?:-|a|o|y|e|ou|to|or) ?(\d\d?))?"
    rf"(?: {_CHILD}\S*)?( ?(?:\+|(?:y|o|e|ou|or|and|et) (?:mas|mais|more|over|plus|\+)))?"
    rf"(?: {_CHILD}.*)?"
)
_MORE_THAN = re.compile(rf"(?:(?:mas|mais|plus) de |more than |over |> ?)(\d\d?)(?: {_CHILD}.*)?")
_IN_WORDS = (
    "cero|zero", "un[oa]?|uma?|une|one", "dos|dois|two|deux", "tres|three|trois",
    "cuatro|quatro|four|quatre", "cinco|five|cinq", "seis|six", "siete|sete|seven|sept",
    "ocho|oito|eight|huit", "nueve|nove|nine|neuf", "diez|dez|ten|dix", "once|onze|eleven",
    "doce|doze|twelve|douze",
)  # fmt: skip
_NONE = re.compile(
    rf"(ningun[oa]?|nenhuma?|aucun)( {_CHILD}.*)?|none|nulipar.*|(mujeres )?sin hij.*|sem filhos?"
    r"|no children|childless|sans enfants?|no (ha|han) tenido.*|no tuvo.*|nao tiveram.*"
)
_NOT_STATED = re.compile(
    r"ignorad|no (especific|declar|inform|sabe|respon)|sin (especific|declar|inform|dato|respu)"
    r"|desconoc|sem declar|unknown|not stated|unspecified|non declar|^n[./]?[es]\.?$|^ns/nr$"
)


def _as_open(found: re.Match[str]) -> str:
    return f"{found[1]}+" if found[1] else ""


@lru_cache(maxsize=1024)
def number_of_children(label: str) -> str:
    """Such as "0", "4-5", "6+" or "?"."""
    plain = " ".join(fold(label[:80]).split())
    if _NONE.fullmatch(plain):
        return "0"
    plain = re.sub(r"^(?:pari(?:ty|dez|dad|dade|te) )?(?:(?:>=|≥) ?(\d+))?", _as_open, plain)
    for number, words in enumerate(_IN_WORDS):
        plain = re.sub(rf"\b({words})\b", str(number), plain)
    if found := _MORE_THAN.fullmatch(plain):
        return f"{int(found[1]) + 1}+"
    if found := _NUMBER.fullmatch(plain):
        return f"{int(found[1])}{f'-{int(found[2])}' if found[2] else ''}{'+' * bool(found[3])}"
    return _UNKNOWN if _NOT_STATED.search(plain) else ""


def _children_meant(texts: Sequence[str]) -> str:
    """The nearest text that speaks of children says which are counted; else, those ever born."""
    for text in texts:
        plain = re.split(r"\b(?:numero|number|nombre)\b", fold(text))[-1]
        if re.search(rf"\b(orden|order|ordem|rang)\b|{RECENT}|{DEAD}", plain):
            return "others"
        if re.search(ALIVE, plain):
            return "alive"
        if re.search(r"nas?cid|born|tenid|\btidos|pari[dt]|\bnes\b", plain):
            break
    return "born"


BY_BORN = Breakdown(
    "mujeres por hijos tenidos",
    number_of_children,
    ("1", "2"),
    "mujeres",
    lambda texts: _children_meant(texts) == "born",
    lambda text: bool(re.search(rf"{_CHILD}|pari[dt]|nas?cid|\b(hnv|ceb)\b|^ningun", fold(text))),
)
BY_ALIVE = BY_BORN._replace(
    name="mujeres por hijos sobrevivientes",
    is_meant=lambda texts: _children_meant(texts) == "alive",
)


def _gives(measures: set[str], categories: dict[str, set[str]]) -> set[str]:
    found = set(measures)
    if born := categories.get(BY_BORN.name):
        found |= {*_BORN, "madres", *["mujeres"] * bool(born & {"0", WHOLE})}
    if BY_ALIVE.name in categories:
        found.add("sobrevivientes")
    if "paridez_declarada" in found:
        found.add("mujeres")
    if "mujeres" in found:
        found |= {key for mean in measures for key in _MEANS.get(mean, ())}
    if "hijos_fallecidos" in found and not found.isdisjoint({"nacidos_vivos", "sobrevivientes"}):
        found |= {"nacidos_vivos", "sobrevivientes"}
    return found


def _apply(table: Tabulated) -> None:
    if "1" in (women := table.by_category(BY_BORN)):
        _from_children_born(table, women)
    if "1" in (women := table.by_category(BY_ALIVE)) and "sobrevivientes" not in table.columns:
        _from_children_alive(table, women)
    _from_means(table)
    _from_children_dead(table)
    _over_those_who_declared(table)
    _check_counts(table)


def _check_counts(table: Tabulated) -> None:
    """Means under a heading of counts give parities near zero."""
    women = total_of(table.columns.get("mujeres", ()))
    for key in _BORN:
        if 0 < (born := total_of(table.columns.get(key, ()))) < _LOWEST_PARITY * women:
            table.warnings.append(
                Message(
                    "pocos-hijos",
                    "La tabla da solo {born} hijos para {women} mujeres. Si son promedios o "
                    "miles, el resultado no vale: hace falta el número de hijos.",
                    born=shown(born),
                    women=shown(women),
                )
            )


def _bounds(category: str) -> list[int]:
    return [int(number) for number in re.findall(r"\d+", category)]


def _overlaps(classes: ColumnValues, what: str) -> list[str]:
    text = (
        "Las clases de {low} y de {high} {what} se traslapan, y se contaron ambas; si una incluye "
        "a la otra, quítela de la tabla."
    )
    return [
        Message("clases-traslapadas", text, low=low, high=high, what=what)
        for low, high in pairwise(sorted(classes, key=_bounds))
        if low.endswith("+") or _bounds(high)[0] <= _bounds(low)[-1]
    ]


def _children_of(women: ColumnValues, what: str, warnings: list[str]) -> list[Any]:
    """A class of several numbers counts at its middle, and an open one at its lower bound."""
    classes = {key: cells for key, cells in women.items() if _bounds(key)}
    weights = [sum(_bounds(key)) / len(_bounds(key)) for key in classes]
    warnings += _overlaps(classes, what)
    for key, weight in zip(classes, weights, strict=True):
        if key.endswith("+"):
            warnings.append(
                Message(
                    "clase-abierta",
                    "Las mujeres con {weight:g} {what} o más se contaron con {weight:g}: el total "
                    "queda por debajo del real.",
                    weight=weight,
                    what=what,
                )
            )
        elif "-" in key:
            warnings.append(
                Message(
                    "clase-agrupada",
                    "Las mujeres con {span} {what} se contaron con {weight:g}.",
                    span=key,
                    what=what,
                    weight=weight,
                )
            )
    return by_row(lambda *row: sum(map(operator.mul, row, weights)), *classes.values())


def _recode_impossible(women: ColumnValues, ages: Sequence[int], warnings: list[str]) -> None:
    """Moves to the unknown the women with more children than their age allows."""
    moved = 0.0
    unknown = women[_UNKNOWN] = list(women.get(_UNKNOWN) or [0.0] * len(ages))
    for key in filter(_bounds, women):
        cells = women[key] = list(women[key])
        for row, age in enumerate(ages):
            are_numbers = isinstance(cells[row], float) and isinstance(unknown[row], float)
            if are_numbers and _bounds(key)[0] > HIGHEST_PARITY.get(age, math.inf):
                moved += cells[row]
                unknown[row], cells[row] = unknown[row] + cells[row], 0.0
    if moved:
        warnings.append(
            Message(
                "paridez-imposible",
                "{moved} mujeres con más hijos de los posibles a su edad pasaron a la paridez "
                "ignorada.",
                moved=shown(moved),
            )
        )


def _from_children_born(table: Tabulated, women: ColumnValues) -> None:
    columns = table.columns
    stated = women.pop(WHOLE, None)
    if "paridez_ignorada" in table.keys and "hijos_tenidos" not in columns:
        _recode_impossible(women, columns["edad"], table.warnings)
    every = added(*women.values())
    mothers = added(*(cells for key, cells in women.items() if key not in ("0", _UNKNOWN)))
    if "0" not in women:  # the childless are the rest of the total
        if stated and "mujeres" not in columns and _alike(stated, every):
            table.warnings.append(
                Message(
                    "solo-madres",
                    "La tabla no trae mujeres sin hijos y su total son solo madres: la paridez "
                    "queda sobrestimada. Tome a las mujeres de otra tabla.",
                )
            )
        columns.setdefault("mujeres", stated or every)
    elif not _alike(columns.setdefault("mujeres", every), every) or (
        stated and not (_alike(stated, every) or _alike(stated, mothers))
    ):
        table.warnings.append(_WOMEN_DO_NOT_ADD_UP)
    if total_of(unknown := women.get(_UNKNOWN, [])):
        columns.setdefault("paridez_ignorada", unknown)
        childless = by_row(lambda a, b, c: a - b - c, columns["mujeres"], unknown, mothers)
        columns.setdefault("sin_hijos", childless)
    columns.setdefault("madres", mothers)
    for key in _BORN:
        if key in table.keys and key not in columns and not _follows_from_deaths(columns):
            columns[key] = _children_of(women, _("hijos"), table.warnings)


def _follows_from_deaths(columns: ColumnValues) -> bool:
    return "sobrevivientes" in columns and "hijos_fallecidos" in columns


def _alike(first: Sequence[Any], second: Sequence[Any]) -> bool:
    """Weighted counts are rounded one by one, and miss their total by a few."""
    gaps = by_row(lambda a, b: max(abs(a - b) - 3 - 1e-4 * a, 0.0), first, second)
    return not total_of(gaps)


def _from_children_alive(table: Tabulated, women: ColumnValues) -> None:
    table.columns["sobrevivientes"] = _children_of(women, _("hijos vivos"), table.warnings)
    if unknown := total_of(women.get(_UNKNOWN, ())):
        table.warnings.append(
            Message(
                "sobrevivientes-ignorados",
                "{unknown} mujeres no declararon sus hijos sobrevivientes. Si declararon los "
                "nacidos vivos, estos cuentan como fallecidos y la mortalidad queda exagerada.",
                unknown=shown(unknown),
            )
        )


def _from_means(table: Tabulated) -> None:
    columns = table.columns
    women = columns.get("paridez_declarada") or columns.get("mujeres")
    if women and "paridez_ignorada" in columns and "paridez_declarada" not in columns:
        women = by_row(operator.sub, women, columns["paridez_ignorada"])
    for mean, keys in _MEANS.items():
        for key in keys:
            if women and mean in columns and key in table.keys and key not in columns:
                columns[key] = by_row(operator.mul, columns[mean], women)
                table.warnings.append(
                    Message(
                        "columna-de-promedios",
                        "La columna {name} se calculó como el promedio por mujer multiplicado por "
                        "las mujeres; si el promedio trae pocos decimales, el resultado es "
                        "aproximado.",
                        name=Keys(key),
                    )
                )


def _from_children_dead(table: Tabulated) -> None:
    columns = table.columns
    if (dead := columns.get("hijos_fallecidos")) is None:
        return
    born, alive = columns.get("nacidos_vivos"), columns.get("sobrevivientes")
    if born and alive:
        if not _alike(born, added(alive, dead)):
            table.warnings.append(
                Message(
                    "hijos-no-suman",
                    "Los hijos sobrevivientes y los fallecidos no suman los nacidos vivos; se "
                    "usaron los sobrevivientes, y los que faltan cuentan como fallecidos.",
                )
            )
    elif born:
        columns["sobrevivientes"] = by_row(operator.sub, born, dead)
    elif alive:
        columns["nacidos_vivos"] = added(alive, dead)


def _over_those_who_declared(table: Tabulated) -> None:
    """Parity is over the women who declared it, and rates are over all women."""
    columns = table.columns
    declared, unknown = columns.get("paridez_declarada"), columns.get("paridez_ignorada")
    if declared and "mujeres" not in columns:
        columns["mujeres"] = added(declared, unknown) if unknown else declared
    every = columns.get("mujeres")
    if declared and every:
        unknown = columns["paridez_ignorada"] = by_row(operator.sub, every, declared)
    if not (every and unknown and (amount := total_of(unknown))):
        return
    if "paridez_ignorada" in table.keys:  # the routine deals with them
        return
    declared = by_row(operator.sub, every, unknown)
    if "nacimientos" not in table.keys:
        columns["mujeres"] = declared
        table.account.append(f"La paridez deja fuera a {shown(amount)} mujeres sin dato de hijos.")
        return
    for key in {*_BORN, "madres"} & set(columns):
        columns[key] = by_row(lambda n, a, b: n * a / b if b else n, columns[key], every, declared)
    table.warnings.append(
        Message(
            "paridez-imputada",
            "A {amount} mujeres sin dato de hijos se les dio el promedio de su edad.",
            amount=shown(amount),
        )
    )


def _gives_classes(measures: set[str], categories: dict[str, set[str]]) -> set[str]:
    born = categories.get(BY_BORN.name, set())
    return {*CLASSES[1:3], *["mujeres"] * bool(born & {"0", WHOLE})} if born else set()


def _numbered(women: ColumnValues, nobody: list[float]) -> ColumnValues:
    """A column for each number of children, up to the first class that joins several."""
    starts = {key: _bounds(key)[0] for key in women}
    joined = [start for key, start in starts.items() if not key.isdecimal()]
    last = min([*joined, max(starts.values()), len(CLASSES) - 1])
    return {
        CLASSES[number]: added(nobody, *(women[k] for k in women if min(starts[k], last) == number))
        for number in range(min(starts.values()), last + 1)
    }


def _classes(table: Tabulated) -> None:
    if "1" not in (women := table.by_category(BY_BORN)):
        return
    columns, nobody = table.columns, [0.0] * len(table.columns["edad"])
    stated = women.pop(WHOLE, None)
    every = added(*women.values())
    unknown = women.pop(_UNKNOWN, nobody)
    total = stated or columns.get("mujeres")
    if "0" in women:
        mothers = added(*(cells for key, cells in women.items() if key != "0"))
        if stated and not (_alike(stated, every) or _alike(stated, mothers)):
            table.warnings.append(_WOMEN_DO_NOT_ADD_UP)
        total = every
    elif total and not _alike(total, every):
        women["0"] = by_row(operator.sub, total, every)
        table.account.append(_("Las mujeres sin hijos son las que faltan para el total."))
    if total and "0" in women and "nacimientos" in columns:
        columns.setdefault("mujeres", total)
    table.warnings += _overlaps(women, _("hijos"))
    columns |= _numbered(women, nobody)
    if amount := total_of(unknown):
        text = _("La progresión deja fuera a {} mujeres sin dato de hijos.")
        table.account.append(text.format(shown(amount)))


WOMEN_BY_CHILDREN = Derivation((), (BY_BORN,), _gives_classes, _classes)
CHILDREN_BORN = Derivation(
    ("paridez_declarada", "paridez_ignorada", MEAN_BORN), (BY_BORN,), _gives, _apply
)
CHILDREN_SURVIVING = CHILDREN_BORN._replace(
    measures=(*CHILDREN_BORN.measures, "hijos_fallecidos", MEAN_ALIVE),
    breakdowns=(BY_BORN, BY_ALIVE),
)
