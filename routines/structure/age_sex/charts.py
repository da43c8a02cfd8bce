"""The pyramids, and the preference for digits."""

from routines.core.language import _
from routines.core.report import Chart, Series, Table
from routines.structure.age_sex.computation import Result, five_year_bounds
from routines.structure.age_sex.inputs import SEX_HEADINGS


def _pyramid(title: str, result: Result, bounds: list[int], count: int) -> Chart:
    """Of the first `count` groups."""
    people = result.populations
    sexes = [sex for sex in people if sex != "ambos"] or ["ambos"]
    total = sum(people[sex].total for sex in sexes)
    sides = [
        Series(SEX_HEADINGS[sex], bounds[:count], 100 * people[sex].spread(bounds)[:count] / total)
        for sex in sexes
    ]
    return Chart(title, _("Edad"), _("Porcentaje del total"), sides, "pyramid")


def charts(bounds: list[int], result: Result, digits: Table | None) -> list[Chart]:
    # Always in five-year bars: a wider group in one bar would look like a bulge.
    ages = five_year_bounds(result.group_ages[0], result.group_ages[-1])
    title = _("Pirámide de población")
    if ages != result.group_ages:
        title = _("Pirámide de población (grupos repartidos en quinquenios)")
    found = [_pyramid(title, result, ages, len(ages))]
    if digits and digits.columns:
        name, deviations = SEX_HEADINGS[digits.columns[1].key], digits.columns[2].values
        bars = [Series(name, list(range(10)), deviations, "bars")]
        title = _("Preferencia de dígitos (Myers)")
        found.append(Chart(title, _("Dígito"), _("Desvío de 10%"), bars))
    # Heaping shows as far as the data go in single years.
    if (count := next((n for n, age in enumerate(bounds) if age + 1 not in bounds), 0)) >= 10:
        title = _("Población por edades simples, de {} a {} años")
        found.append(_pyramid(title.format(bounds[0], bounds[count - 1]), result, bounds, count))
    return found
