"""Smoothing and splitting of groups, and life tables in single years, at their edges."""

from itertools import pairwise

import numpy as np
import pytest
from pytest import approx

from routines.models.age_smoothing import smooth
from routines.models.life_tables import LifeTable
from routines.models.single_years import early_survivors, expand
from routines.models.splitting import monotone, split
from routines.models.under_five import split_probability

GROUPS = [930, 810, 790, 560, 610, 420, 440, 300, 330, 170, 190, 120]


@pytest.mark.parametrize("count", [3, 4, 6])
def test_the_strong_method_rescales_the_last_decade_if_it_is_under_70(count):
    d = np.reshape(GROUPS, (-1, 2)).sum(axis=1)[:count]
    adults = np.array([*((d[i - 1] + 2 * d[i] + d[i + 1]) / 4 for i in range(1, count - 1)), d[-1]])
    decades = smooth(GROUPS[: 2 * count], "fuerte").counts.reshape(-1, 2).sum(axis=1)
    assert decades == approx([d[0], *adults * d[1:].sum() / adults.sum()])


@pytest.mark.parametrize("scale", [1, 1e-4])
def test_carrier_farrag_takes_shares_of_a_population_as_it_takes_counts(scale):
    # The decades on either side are as 16 to 1, so the halves are as 2 to 1.
    found = smooth(np.multiply([90, 70, 10, 50, 4, 6], scale), "carrier-farrag")
    assert found.counts == approx(np.multiply([90, 70, 40, 20, 4, 6], scale))


def test_a_smoothed_count_of_0_stands():
    found = smooth([90, 70, 10, 10, 0, 0], "karup-king-newton")
    assert found.counts.tolist() == [90, 70, 20, 0, 0, 0]
    assert not found.failed.any()


def monotone_by_hand(groups, slopes):
    t = np.arange(6) / 5
    cumulated = [
        v * (3 * t**2 - 2 * t**3) + 5 * left * t * (1 - t) ** 2 - 5 * right * t**2 * (1 - t)
        for v, left, right in zip(groups, slopes, slopes[1:], strict=False)
    ]
    return np.diff(cumulated).ravel()


@pytest.mark.parametrize(
    ("groups", "slopes"),
    [
        ([35], [7, 7]),
        ([50, 20], [10, (3 * 14 - 10 - 4) / 4, 4]),
        ([500, 5], [100, 3, 1]),
    ],
)
def test_the_monotone_curve_of_one_or_two_groups_ends_at_their_own_density(groups, slopes):
    assert monotone(groups) == approx(monotone_by_hand(groups, slopes))


@pytest.mark.parametrize("zero_ends", [False, True])
@pytest.mark.parametrize("count", [3, 4, 9])
def test_the_monotone_curve_is_a_spline_with_clipped_slopes(count, zero_ends):
    chance = np.random.default_rng(count)
    for groups in chance.lognormal(0, 1.5, (15, count)):
        d, unit = groups / 5, np.eye(count + 1)
        rows = [unit[i - 1] + 4 * unit[i] + unit[i + 1] for i in range(1, count)]
        known = [3 * (d[i - 1] + d[i]) for i in range(1, count)]
        for end, near in ((d, unit), (d[::-1], unit[::-1])):
            rows.append(near[0] if zero_ends else near[0] + near[1])
            known.append(0 if zero_ends else (13 * end[0] - 2 * end[1] + end[2]) / 6)
        limits = [3 * d[max(i - 1, 0) : i + 1].min() for i in range(count + 1)]
        slopes = np.clip(np.linalg.solve(rows, known), 0, limits)
        assert monotone(groups, zero_ends=zero_ends) == approx(monotone_by_hand(groups, slopes))


@pytest.mark.parametrize("method", ["sprague", "beers"])
def test_five_groups_are_enough_to_split_a_straight_line(method):
    line = np.linspace(0.9, 0.1, 25)
    singles, replaced = split(line.reshape(5, 5).sum(axis=1), method)
    assert singles == approx(line) and not replaced.any()
    assert not split([0] * 5, method).replaced.any()
    with pytest.raises(ValueError, match="5 closed groups"):
        split([9, 8, 7, 6], method)


def abridged(ages, hazards, radix=100_000):
    """From each closed group's whole hazard. The dead live 0.4 of their group."""
    alive = radix * np.exp(-np.cumsum([0, *hazards]))
    lived = np.diff(ages) * (0.4 * alive[:-1] + 0.6 * alive[1:])
    q = np.append(-np.expm1(-np.array(hazards, dtype=float)), 1)
    return LifeTable(ages, q, alive, np.append(lived, 6 * alive[-1]))


def hazards_of(table):
    return -np.log1p(-table.q[:-1])


@pytest.mark.parametrize("radix", [1, 100_000])
@pytest.mark.parametrize(
    ("q0", "u", "v"),
    [(0.1, 0.3, 0.25), (0.003, 0.01, 0.08), (0.2, 3, 0.7), (0.02, 0.0005, 0.07), (0.25, 20, 2)],
)
def test_ages_1_to_4_recover_the_un_curve_that_made_the_table(q0, u, v, radix):
    # The UN's 2011 tables: ln q(x) = ln q(0) · ((x + u) / u)^v.
    hazards = -np.log1p(-(q0 ** ((np.arange(10) + u) / u) ** v))
    table = abridged([0, 1, 5, 10], np.add.reduceat(hazards, [0, 1, 5]), radix)
    single, warnings = expand(table, "ambos")
    assert hazards_of(single)[:5] == approx(hazards[:5]) and not warnings
    assert early_survivors(table) == approx(radix * np.exp(-np.cumsum([0, *hazards[:5]])))


@pytest.mark.parametrize("totals", [[0.15, 0.2, 0.012], [0.027, 0.012, 0.014]])
def test_the_curve_is_found_for_a_very_steep_or_nearly_level_childhood(totals):
    single, warnings = expand(abridged([0, 1, 5, 10], totals), "ambos")
    assert (np.diff(single.q[:5]) < 0).all() and not warnings


@pytest.mark.parametrize("radix", [1.08, 100_000])
@pytest.mark.parametrize(
    ("ages", "totals"),
    [
        ([0, 1, 5, 10], [0.01, 0.02, 0.2]),
        ([0, 1, 5, 10], [0, 0.02, 0.01]),
        ([0, 1, 5, 10], [0.05, 0, 0.01]),
        ([0, 1, 5, 10], [0.05, 0.02, 0]),
        ([0, 1, 5, 15], [0.05, 0.02, 0.01]),
        ([0, 1, 5], [0.05, 0.02]),
    ],
)
def test_with_no_curve_ages_1_to_4_share_a_hazard_and_it_is_said(ages, totals, radix):
    single, warnings = expand(abridged(ages, totals, radix), "ambos")
    assert hazards_of(single)[:5] == approx([totals[0], *[totals[1] / 4] * 4])
    assert "riesgo constante" in warnings[0]


def test_single_years_that_are_given_stay():
    totals = [0.05, 0.01, 0.02, 0.003, 0.007, 0.01, 0.02]
    single, warnings = expand(abridged([*range(6), 10, 15], totals), "ambos")
    assert hazards_of(single)[:5] == approx(totals[:5]) and not warnings
    for first in (0, 20):
        whole = abridged(list(range(first, first + 8)), totals)
        assert expand(whole, "ambos")[0].years_lived.tolist() == whole.years_lived.tolist()


def log_linear(bounds, totals, before=0):
    """Hazards through a node in each group with deaths, moved until the group has its total."""
    groups = [np.arange(low, high) for low, high in pairwise(bounds)]
    dying = [(ages, total) for ages, total in zip(groups, totals, strict=True) if total]
    nodes = {bounds[0] - 1: np.log(before)} if before else {}
    nodes |= {ages.mean(): np.log(total / len(ages)) for ages, total in dying}

    def curve(ages):
        x, y = list(nodes), list(nodes.values())
        beyond = (y[-1] - y[-2]) / (x[-1] - x[-2]) * np.maximum(ages - x[-1], 0)
        return np.exp(np.interp(ages, x, y) + beyond)

    for _ in range(60):
        for ages, total in dying:
            nodes[ages.mean()] += np.log(total / curve(ages).sum())
    return np.concatenate([curve(a) * bool(t) for a, t in zip(groups, totals, strict=True)])


@pytest.mark.parametrize(
    "ages",
    [[20, 25, 30], [20, 25, 30, 35, 40], [10, 15, 25, 30, 50], [1, 5, 10], [0, 10, 20, 30]],
)
def test_hazards_are_log_linear_between_the_middles_of_groups_of_any_width(ages):
    hazards = 0.001 * np.exp(0.08 * np.arange(ages[0], ages[-1]))
    totals = np.add.reduceat(hazards, np.subtract(ages[:-1], ages[0]))
    found = hazards_of(expand(abridged(ages, totals), "ambos")[0])
    assert found == approx(log_linear(ages, totals))


@pytest.mark.parametrize(
    "totals", [[0.006, 0.004, 0.03, 0.02], [0.006, 0, 0.03, 0.2], [0.006, 0.004, 1.5, 0]]
)
def test_from_age_5_the_curve_starts_at_the_hazard_of_age_4(totals):
    bounds, young = [5, 10, 15, 20, 25], [0.05, 0.02, 0.01, 0.005, 0.003]
    single, warnings = expand(abridged([*range(5), *bounds], young + totals), "ambos")
    assert hazards_of(single)[5:] == approx(log_linear(bounds, totals, young[-1]))
    empty = [age for age, total in zip(bounds, totals, strict=False) if not total]
    assert len(warnings) == len(empty)
    assert all(f"grupo de {age}," in warnings[0] for age in empty)


def test_one_group_with_deaths_has_a_constant_hazard():
    single, _ = expand(abridged([20, 25, 35], [0, 0.3]), "ambos")
    assert hazards_of(single) == approx([0] * 5 + [0.03] * 10)


@pytest.mark.parametrize("ages", [[0, 1, 5, 10], [15, 20, 25, 30]])
def test_years_lived_are_trapezoids_but_at_age_0_and_in_the_open_group(ages):
    table = abridged(ages, [0.08, 0.04, 0.01])
    single, _ = expand(table, "ambos")
    expected = [*(single.survivors[:-1] + single.survivors[1:]) / 2, table.years_lived[-1]]
    if ages[0] == 0:
        expected[0] = table.years_lived[0]
    assert single.years_lived == approx(expected)
    assert single.ages == list(range(ages[0], ages[-1] + 1)) and single.q[-1] == 1


@pytest.mark.parametrize(("excess", "kept"), [(-0.2, 0), (0.3, 0.3), (0.7, 0.5)])
def test_an_undivided_0_to_4_keeps_its_years_lived_if_infants_live_up_to_half_a_year(excess, kept):
    table = abridged([0, 5, 10, 15], [0.15, 0.015, 0.01])
    single, warnings = expand(table, "hombres")
    alive = single.survivors
    assert single.q[0] == approx(split_probability(table.q[0], "oeste", "hombres")[0])
    assert len(warnings) == 1 and "Oeste" in warnings[0]
    later = (alive[1:5] + alive[2:6]).sum() / 2
    table.years_lived[0] = later + alive[1] + excess * (alive[0] - alive[1])
    lived = expand(table, "hombres")[0].years_lived
    assert lived[0] == approx(alive[1] + kept * (alive[0] - alive[1]))
    assert lived[1:5].sum() == approx(later)
