import shutil

import numpy as np
import pytest
from pytest import approx

import pandem
from tests.support import column, compute, example


def e0_by_hand(rows):
    alive, years = 1.0, 0.0
    for row in rows[:-1]:
        dead = alive * row["qx"]
        years += row["n"] * (alive - dead) + dead * {0: row["f0"], 1: row["k1"]}.get(
            row["edad"], 2.5
        )
        alive -= dead
    return years + alive * rows[-1]["ex"]


def tables(result):
    rows = result.table("tabla_mortalidad")
    return [rows[start : start + 18] for start in range(0, len(rows), 18)]


def test_the_dominican_deck_gives_15_periods_a_sex_each_at_its_e0():
    document = example("RD5025.DAT")
    found = tables(compute(document))
    assert [sum(t[0]["sexo"] == sex for t in found) for sex in ("hombres", "mujeres")] == [15, 15]
    targets = [e0 for segment in document["tramos"] for e0 in segment["esperanzas"]]
    assert list(map(e0_by_hand, found)) == approx(targets, abs=0.001)


def test_every_q_has_gone_the_same_share_of_the_way():
    document = example("RD5070.DAT")
    start, end = (np.array(document["tramos"][0][key]["qx"]) for key in ("inicial", "limite"))
    shares = (np.array([row["qx"] for row in tables(compute(document))[1][:-1]]) - start) / (
        end - start
    )
    assert np.ptp(shares) < 1e-9 and 0 < shares[0] < 1


def test_a_fixed_infant_mortality_and_e0_are_both_met():
    infant = [0.16, 0.14, 0.125, 0.112]
    found = tables(compute(example("RD5070.DAT", tramos__0__mortalidad_infantil=infant)))
    assert [table[0]["qx"] for table in found] == infant
    assert list(map(e0_by_hand, found)) == approx([44.74, 48.56, 52.14, 55.39], abs=0.001)


@pytest.mark.parametrize(
    ("limit", "e0"),
    [
        ({"tipo": "coale-demeny", "modelo": "sur", "e0": 80}, 80),
        ({"tipo": "pandem"}, 76),
        ({"archivo": "limite.tmd"}, 76),
    ],
)
def test_a_path_can_end_on_each_kind_of_limit(folder, limit, e0):
    result = compute(example("RD5070.DAT", tramos__0__limite=limit, tramos__0__esperanzas=[e0]))
    assert column(result, "resumen", "peso") == approx([1], abs=1e-3)
    extrapolated = limit.get("tipo") == "coale-demeny"
    assert ['"onu"' in warning for warning in result.warnings] == [True] * extrapolated


def test_a_substitute_is_named_and_the_users_copy_is_preferred(folder):
    result = pandem.process("RD8025.DAT")
    assert ["sustituta" in warning for warning in result.warnings] == [True, True]
    assert "sustituta" in "".join(result.listing().splitlines()[:12])
    shutil.copy("LIMITE.TMD", "sanjose-h7.tmd")
    result = pandem.process("RD8025.DAT")
    assert [warning[:7] for warning in result.warnings] == ["Mujeres"]
    assert "sanjose-h7.tmd" in result.listing().lower()
