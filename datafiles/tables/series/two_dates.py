"""A measure that a routine takes at two dates, as "Población 2010" and "Población 2020"."""

from collections.abc import Collection, Iterable, Mapping

from datafiles.tables.series.axes import listed
from datafiles.tables.series.measures import Meaning, Source
from datafiles.tables.words import headings, label_words
from datafiles.tables.words.label_words import AREA, YEAR
from routines.core.messages import Keys, Message
from routines.core.remedies import choose_column


def tell_apart(meaning: Meaning, measure: str, elsewhere: Collection[str], only: str) -> None:
    """Gives the earlier columns of `measure` the key MEASURE_1, and the later MEASURE_2.

    `elsewhere` are the keys that other tables bring; `only`, the one wanted from this table.
    """
    keys = [f"{measure}_1", f"{measure}_2"]
    for source in meaning.sources:
        _date_if_keyed(source, measure, only)
    undated = [s for s in meaning.sources if s.measure == measure or _is_a_bare_year(s, measure)]
    lacking = [k for k in keys if k not in {*meaning.measures, *elsewhere} and only in ("", k)]
    key_of = _keys_by_year(
        sorted({y for s in undated for y in _years(s)}), measure, lacking, meaning
    )
    for source in undated:
        if source.levels and _only_name(source.levels, measure):
            source.levels = []
            source.values.pop(AREA, None)
        _assign(source, key_of)
    key = key_of.get("") or (lacking[0] if len(lacking) == 1 else "")
    for source in meaning.sources:
        _rename_lines(source, measure, key)


def _date_if_keyed(source: Source, measure: str, only: str) -> None:
    if source.measure not in (f"{measure}_1", f"{measure}_2"):
        return
    if not source.fit and not only:  # named by the title alone
        source.measure = measure
    elif (year := _year_in_heading(source)).isdecimal():
        source.years = {source.measure: int(year)}
        source.values.pop(YEAR, None)


def _keys_by_year(
    years: list[str], measure: str, lacking: list[str], meaning: Meaning
) -> dict[str, str]:
    if not lacking or not all(year.isdecimal() for year in years):
        return {"": lacking[0]} if lacking and years == [""] else {}
    if len(years) == 1:
        return {years[0]: lacking[0]}
    pairs = zip(years[-2:], (f"{measure}_1", f"{measure}_2"), strict=False)
    key_of = {year: key for year, key in pairs if key in lacking}
    if len(years) > len(lacking):
        text = (
            "Hay {name} de {years}; se tomó la de {taken}. Para otra, quite los años que "
            "sobran o elija su columna."
        )
        said = {"name": Keys(measure), "years": listed(years), "taken": listed(list(key_of))}
        meaning.notes.append(Message("anios-de-sobra", text, choose_column(lacking[0]), **said))
    return key_of


def _rename_lines(source: Source, old: str, new: str) -> None:
    """With no new measure, those lines are left out."""
    named = {label: new if key == old else key for label, key in source.by_line.items()}
    source.by_line = {label: key for label, key in named.items() if key}


def across_sheets(sheets: Mapping[str, Meaning], measure: str) -> list[str]:
    """With one date to a sheet, `tell_apart` took each for the earlier. Returns any notes."""
    keys = [f"{measure}_1", f"{measure}_2"]
    if any(keys[1] in meaning.measures for meaning in sheets.values()):
        return []
    found = {name: [s for s in m.sources if keys[0] in s.measures] for name, m in sheets.items()}
    dated = sorted(
        (_year_of_sheet(n, sources[0], keys[0]), n) for n, sources in found.items() if sources
    )
    years = {year for year, _ in dated if year}
    if len(years) < max(len(dated), 2):
        return []
    for (year, name), key in zip(dated, [*[""] * (len(dated) - 2), *keys], strict=True):
        for source in found[name]:
            source.years = {key: year} if key else {}
            source.measure = source.measure and key
            _rename_lines(source, keys[0], key)
    *unused, earlier, later = (name for _, name in dated)
    text = "Se leyeron las hojas {taken}, y no {unused}. Para usar otras, quite las que sobran."
    said = {"taken": listed([earlier, later]), "unused": listed(unused)}
    return [Message("hojas-de-sobra", text, **said)] if unused else []


def _year_of_sheet(name: str, source: Source, key: str) -> int:
    """By its heading, its name or its title; 0 if none says."""
    said = (label_words.split(text).year for text in (name, *source.block.titles))
    return source.years.get(key) or next((int(year) for year in said if year.isdecimal()), 0)


def outside(periods: Iterable[str], dates: Mapping[str, int]) -> list[str]:
    """A note on the years of deaths that are not between the two dates."""
    first, last = dates.get("anio_1", 0), dates.get("anio_2", 9999)
    if years := [year for year in periods if year.isdecimal() and not first <= int(year) <= last]:
        text = (
            "Las defunciones de {years} quedan fuera del período entre los censos, y se "
            "sumaron; quite esos años de la tabla, o elija uno del medio."
        )
        return [Message("anios-fuera-del-periodo", text, years=listed(years))]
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
