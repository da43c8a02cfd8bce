"""Tables that name the sex in a column of its own, with a row for each sex and age."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from datafiles.tables import headings
from datafiles.tables.cells import Row, clean
from datafiles.tables.layouts import AGE
from datafiles.tables.mapping import MappedTable

_SEXES = ("hombres", "mujeres", "ambos")


def is_sex_heading(heading: str) -> bool:
    return headings.words(heading) in (("sexo",), ("sex",))


def sexes_named(labels: Iterable[str]) -> dict[str, str]:
    """The labels that name a sex. "M" is read by what stands beside it; codes are not guessed."""
    words = {label: headings.words(label) for label in labels}
    letters: dict[tuple[str, ...], str] = {("f",): "mujeres"}
    if (("f",) in words.values()) != (("h",) in words.values()):
        letters[("m",)] = "hombres" if ("f",) in words.values() else "mujeres"
    found = {}
    for label, own in words.items():
        fitting = (sex for sex in _SEXES if headings.likeness(label, sex) >= headings.EXACT)
        if sex := letters.get(own) or next(fitting, None):
            found[label] = sex
    return found


def with_a_column_per_sex(table: MappedTable, by: Sequence[int]) -> MappedTable:
    """Moves each count to the first row of its area and age, so that line numbers still hold."""
    named = [p for p, text in enumerate(table.headings) if is_sex_heading(text) and p not in by]
    if set(table.columns) != {AGE, "ambos"} or not named:
        return table
    width, count, age = len(table.headings), table.columns["ambos"], table.columns[AGE]
    data = [
        [*row, *[""] * width][: max(width, len(row))] for row in table.cells.rows[table.first_row :]
    ]
    sex_of = sexes_named({clean(row[named[0]]) for row in data})
    present = [sex for sex in _SEXES if sex in sex_of.values()]
    rows: list[Row] = []
    firsts: dict[tuple[str, ...], Row] = {}
    for row in data:
        sex = sex_of.get(clean(row[named[0]]))
        if any(row[width:]) or (sex is None and clean(row[count])):
            return table  # the reader will say what is wrong with it
        key = tuple(clean(row[position]) for position in (*by, age))
        own = [*row[:width], *[""] * len(present)]
        first = firsts.setdefault(key, own)
        if sex and first[width + present.index(sex)] != "":
            first = firsts[key] = own
        if sex:
            first[width + present.index(sex)] = row[count]
        rows.append(own if sex and first is own else [])
    return replace(
        table,
        cells=table.cells._replace(rows=[*table.cells.rows[: table.first_row], *rows]),
        headings=[*table.headings, *(f"{table.headings[count]}, {sex}" for sex in present)],
        columns={AGE: age, **{sex: width + position for position, sex in enumerate(present)}},
    )
