"""Deaths that were added up over several years against one population."""

import re
from collections.abc import Mapping, Sequence

from datafiles.tables.extract.extraction import Extract
from datafiles.tables.series import two_dates
from datafiles.tables.series.axes import Axis, listed, values_of
from datafiles.tables.series.figures import Figures
from datafiles.tables.series.picks import Pick
from datafiles.tables.words.label_words import YEAR, is_year, years_in
from routines.core.derivations import part_named
from routines.core.layouts import YEARS_OF_EVENTS, Layout
from routines.core.measures import PEOPLE, measure_of
from routines.core.messages import Keys, Message
from routines.core.problems import refusal
from routines.core.remedies import CHOOSE_VALUE, set_key
from routines.core.text import fold
from routines.core.text import series as in_words

OF_PERIOD = "defunciones-de-periodo"
_MEAN = re.compile(r"promedio|media|anua|annu|mean|average|moyen")


def _of_years(axes: Sequence[Axis]) -> list[int]:
    """Also those that were not named in the sum, but go with its sheets or its codes."""
    return [position for position, axis in enumerate(axes) if axis.kind == YEAR]


def drop_blank_years(pick: Pick, axes: Sequence[Axis], figures: Figures, layout: Layout) -> None:
    """A population that is filled in only for the year of the census is of that year alone."""
    people, deaths = pick.fields.get(PEOPLE, []), _events_in(pick, layout)

    def filled(key: str, position: int) -> list[str]:
        return values_of(
            (
                series
                for series in pick.fields[key]
                if any(isinstance(c, float) and c for c in figures.cells(series, key, [])[0])
            ),
            position,
        )

    for position in _of_years(axes) if deaths else ():
        census = filled(PEOPLE, position) if values_of(people, position)[1:] else []
        if len(census) == 1 and filled(deaths[0], position) != census:
            pick.fields[PEOPLE] = [s for s in people if s.key[position] in census]


def is_event(key: str, layout: Layout) -> bool:
    """Whether the routine takes several years of it against one population."""
    part = part_named(key)
    wholes = {breakdown.name: breakdown.whole for breakdown in layout.derivation.breakdowns}
    measure = measure_of(wholes.get(part.breakdown, "") if part else key)
    return measure.is_yearly and (layout.years_option == YEARS_OF_EVENTS or not measure.by_mother)


def _events_in(pick: Pick, layout: Layout) -> list[str]:
    return [key for key in pick.fields if is_event(key, layout)]


def count_years(
    pick: Pick, extract: Extract, axes: Sequence[Axis], layout: Layout, dates: Mapping[str, int]
) -> None:
    """Tells the routine how many years they are, or else gives it their yearly mean."""
    deaths = _events_in(pick, layout)
    for position in _of_years(axes):
        years = {key: values_of(every, position) for key, every in pick.fields.items()}
        counts = {key: len(values) or 1 for key, values in years.items()}
        if len(set(counts.values())) == 1:
            continue
        periods = years[deaths[0]] if deaths else []
        is_known = layout.years_option or extract.columns.keys() >= set(deaths)
        if not is_known or any(
            n != (len(periods) if k in deaths else 1) for k, n in counts.items()
        ):
            said = in_words(f"{count} de {key}" for key, count in counts.items())
            text = "no son los mismos años los que se suman: {years}."
            raise refusal("anios-dispares", text, CHOOSE_VALUE, years=said)
        _as_years(extract, deaths, periods, layout.years_option)
        extract.notes.extend(two_dates.outside(periods, dates))


def of_whole_period(pick: Pick, axes: Sequence[Axis], layout: Layout) -> list[str]:
    """A warning on deaths headed "2018-2020", which may be their total or their yearly mean."""

    def periods(key: str) -> set[str]:
        every = pick.fields.get(key, [])
        found = {
            series.key[n] or series.source.values.get(YEAR)
            for n in _of_years(axes)
            for series in every
        }
        return {period for period in found if period and is_year(period)}

    for key in _events_in(pick, layout):
        said, heading = periods(key), fold(pick.fields[key][0].source.heading.text)
        if len(said) != 1 or said == periods(PEOPLE) or _MEAN.search(heading):
            continue
        # The twelve months before a census fall in two years.
        if (total := years_in(list(said))) > 2:
            text = (
                "Las defunciones de {period} se tomaron como las de un año; si son el total del "
                "período, las tasas salen {total} veces más altas."
            )
            if measure_of(key).by_mother:
                text = (
                    "Los nacimientos de {period} se tomaron como los de un año; si son el total "
                    "del período, las tasas salen {total} veces más altas."
                )
            remedy = set_key(layout.years_option, total)
            return [Message(OF_PERIOD, text, remedy, period=listed(list(said)), total=total)]
    return []


def _as_years(extract: Extract, deaths: Sequence[str], periods: Sequence[str], option: str) -> None:
    total = years_in(periods)
    if option:
        extract.options[option] = total
        text = "Las defunciones son la suma de {total} años."
        if option == YEARS_OF_EVENTS:
            text = "Los hechos registrados son la suma de {total} años."
    else:
        for key in deaths:
            cells = extract.columns[key]
            extract.columns[key] = [c / total if isinstance(c, float) else c for c in cells]
        text = "Las defunciones son la suma de {total} años, y se tomó su promedio anual."
    extract.account.append(Message("anios-sumados", text, total=total))
    if total != len(periods):
        text = (
            "Las defunciones de {periods} se tomaron como el total de {total} años; si no es así, "
            "indique {name}."
            if option
            else "Las defunciones de {periods} se tomaron como el total de {total} años."
        )
        said = {"periods": listed(periods), "total": total, "name": Keys(option)}
        extract.notes.append(Message("anios-de-periodos", text, **said))
