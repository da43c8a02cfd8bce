"""A measure that a routine takes at two dates, as "Población 2010" and "Población 2020"."""

from collections.abc import Collection, Iterable, Mapping

from datafiles.tables.series.measures import Meaning, Source
from datafiles.tables.series.selection import listed
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.label_words import AREA, YEAR


def tell_apart(meaning: Meaning, measure: str, elsewhere: Collection[str], only: str) -> None:
    """Gives the earlier columns of `measure` the key MEASURE_1, and the later MEASURE_2.

    `elsewhere` are the keys that other tables bring; `only`, the one wanted from this table.
    """
    keys = [f"{measure}_1", f"{measure}_2"]
    for source in meaning.sources:
        if source.measure in keys and not source.fit and not only:  # named by the title alone
            source.measure = measure
        if source.measure in keys and (year := _year_in_heading(source)).isdecimal():
            source.years = {source.measure: int(year)}
            source.values.pop(YEAR, None)
    own = [s for s in meaning.sources if s.measure == measure or _is_a_bare_year(s, measure)]
    lacking = [key for key in keys if key not in {*meaning.measures, *elsewhere}]
    if only:
        lacking = [key for key in lacking if key == only]
    years = sorted({year for source in own for year in _years(source)})
    if not lacking or not all(year.isdecimal() for year in years):
        key_of = {"": lacking[0]} if lacking and years == [""] else {}
    elif len(years) == 1:
        key_of = {years[0]: lacking[0]}
    else:
        key_of = {y: key for y, key in zip(years[-2:], keys, strict=False) if key in lacking}
        if len(years) > len(lacking):
            meaning.notes.append(
                f"Hay {measure} de {listed(years)}; se tomó la de {listed(list(key_of))}. Para "
                f"otra, indique --columna {lacking[0]}=ENCABEZADO o quite los años que sobran."
            )
    for source in own:
        if source.levels and _only_name(source.levels, measure):
            source.levels = []
            source.values.pop(AREA, None)
        _assign(source, key_of)
    for source in meaning.sources:
        if measure in source.by_line.values():
            key = key_of.get("") or (lacking[0] if len(lacking) == 1 else "")
            named = {label: key if m == measure else m for label, m in source.by_line.items()}
            source.by_line = {label: m for label, m in named.items() if m}


def across_sheets(sheets: Mapping[str, Meaning], measure: str) -> list[str]:
    """With one date to a sheet, `tell_apart` took each for the earlier. Returns any notes."""
    keys = [f"{measure}_1", f"{measure}_2"]
    if any(keys[1] in meaning.measures for meaning in sheets.values()):
        return []
    found = {name: [s for s in m.sources if keys[0] in s.measures] for name, m in sheets.items()}
    dated = sorted((_year_of_sheet(n, own[0], keys[0]), n) for n, own in found.items() if own)
    years = {year for year, _ in dated if year}
    if len(years) < max(len(dated), 2):
        return []
    for (year, name), key in zip(dated, [*[""] * (len(dated) - 2), *keys], strict=True):
        for source in found[name]:
            source.years = {key: year} if key else {}
            source.measure = source.measure and key
            named = {label: key if m == keys[0] else m for label, m in source.by_line.items()}
            source.by_line = {label: m for label, m in named.items() if m}
    names = [name for _, name in dated]
    unused = f"Se leyeron las hojas {listed(names[-2:])}, y no {listed(names[:-2])}."
    return [f"{unused} Para usar otras, quite las que sobran."] if names[:-2] else []


def _year_of_sheet(name: str, source: Source, key: str) -> int:
    """By its heading, its name or its title; 0 if none says."""
    said = (label_words.split(text).year for text in (name, *source.block.titles))
    return source.years.get(key) or next((int(year) for year in said if year.isdecimal()), 0)


def outside(periods: Iterable[str], dates: Mapping[str, int]) -> list[str]:
    """A note on the years of deaths that are not between the two dates."""
    first, last = dates.get("anio_1", 0), dates.get("anio_2", 9999)
    if years := [year for year in periods if year.isdecimal() and not first <= int(year) <= last]:
        return [
            f"Las defunciones de {listed(years)} quedan fuera del período entre los censos, y se "
            "sumaron; quite esos años de la tabla, o elija uno del medio."
        ]
    return []


def options_of(sources: Iterable[Source]) -> dict[str, int]:
    """anio_1 and anio_2, as far as the columns say them."""
    return {f"anio_{key[-1]}": year for source in sources for key, year in source.years.items()}


def _year_in_heading(source: Source) -> str:
    return source.values.get(YEAR) or label_words.split(source.heading.text).year


def _is_a_bare_year(source: Source, measure: str) -> bool:
    """Headed "2010", or "pob2010"."""
    named = source.measures or source.other or source.dismissed
    return not named and YEAR in source.values and _only_name(source.levels, measure)


def _only_name(levels: Iterable[str], measure: str) -> bool:
    return all(headings.likeness(text, measure, "censo") >= headings.EXACT for text in levels)


def _year_dimension(source: Source) -> int | None:
    kinds = [dimension.kind for dimension in source.block.dimensions]
    return kinds.index(YEAR) if YEAR in kinds and not _year_in_heading(source) else None


def _years(source: Source) -> set[str]:
    if (position := _year_dimension(source)) is None:
        return {_year_in_heading(source)}
    return {line.values[position] for line in source.block.lines}


def _assign(source: Source, key_of: dict[str, str]) -> None:
    found = {year: key_of[year] for year in _years(source) if year in key_of}
    source.years = {key: int(year) for year, key in found.items() if year}
    if (position := _year_dimension(source)) is None:
        source.measure = next(iter(found.values()), "")
        source.values.pop(YEAR, None)
    else:
        source.measure, source.by_line, source.naming_dimension = "", found, position
