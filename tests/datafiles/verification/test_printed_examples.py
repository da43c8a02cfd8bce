"""`pandem verificar` against the five sources, and that it can fail."""

import numpy as np
import pytest

from datafiles.verification.comparing import Verdict, judge, verify_printed
from pandem.catalogue import CATALOGUE
from routines.models import parity_ratios
from tests.support import command


@pytest.fixture(scope="module")
def checks():
    return verify_printed(CATALOGUE)


def test_no_printed_cell_is_unexplained(checks):
    cells = [(check.file, cell) for check in checks for cell in check.cells]
    assert [pair for pair in cells if pair[1].verdict is Verdict.UNEXPLAINED] == []
    assert len(cells) > 3000


def test_every_routine_with_a_printed_example_is_covered(checks):
    extensions = {check.file[-3:] for check in checks}
    uncovered = [e.name for e in CATALOGUE.entries if not extensions & set(e.extensions)]
    present_day = [entry.name for entry in CATALOGUE.entries if entry.keys[0] not in "123"]
    assert uncovered == ["proyeccion", *present_day]
    assert sum(check.file.endswith("AFD") for check in checks) == 12


def test_the_manual_and_morfe2_need_no_margin(checks):
    exact = [check for check in checks if check.file[-3:] not in ("AFD", "RSD")]
    assert sum(check.having(Verdict.MARGIN) for check in exact) == 0


def test_maccios_tail_is_compared_wherever_it_follows_the_formula(checks):
    tail = [
        (check.file, int(cell.row), cell)
        for check in checks
        for cell in check.cells
        if check.file.endswith("AFD") and cell.column == "tasa" and int(cell.row) > 40
    ]
    excused = [
        (age, cell.reason) for _, age, cell in tail if cell.verdict is Verdict.NOT_RECOMPUTABLE
    ]
    assert (len(tail), len(excused)) == (108, 108 - 35)
    assert all(("Inferimos" in reason) == (age < 45) for age, reason in excused)


def test_checks_of_inputs_are_not_counted_as_results(checks):
    of = {check.file: [cell.checks_input for cell in check.cells] for check in checks}
    assert all(of["COHORTPF.RSD"]) and not any(of["PF.FAD"])
    assert (sum(of["RD5025.DAT"]), len(of["RD5025.DAT"])) == (30, 36)
    assert sum(of["MORFE2.GSD"]) == 38 + 39  # Table 2, and table 3's quoted column with its total.


def test_the_last_line_gives_the_totals(capsys):
    status, out, _ = command(capsys, "verificar", "--detalle")
    assert status == 0
    assert out.splitlines()[-1].startswith("Total:") and out.endswith(" 0 sin explicar.\n")
    assert "29540 hombres + 33020" in " ".join(out.split())


def test_a_changed_coefficient_makes_it_fail(capsys, monkeypatch):
    published = parity_ratios.coefficients

    def bent(name):
        table = np.array(published(name))
        table[1, 1] += 0.01 * (name == "pf_census")
        return table

    monkeypatch.setattr(parity_ratios, "coefficients", bent)
    status, out, _ = command(capsys, "verificar")
    assert status == 1
    assert "PF.FAD, Estimaciones, 20-24, paridez_estimada: dice 1.2926" in out


@pytest.mark.parametrize(
    ("printed", "computed", "verdict"),
    [
        ("0.0893", 0.0833, Verdict.ERRATUM),
        ("0.0893", 0.0850, Verdict.UNEXPLAINED),
        ("0.0893", 0.08941, Verdict.LAST_DIGIT),
        ("0.0893", 0.08946, Verdict.UNEXPLAINED),
        ("0.0893", float("nan"), Verdict.UNEXPLAINED),
        ("51*", 52, Verdict.UNEXPLAINED),
    ],
)
def test_an_erratum_excuses_only_the_right_value(printed, computed, verdict):
    erratum = {"cells": "a", "right": "0.0833", "reason": ""}
    notes = {"erratum": [erratum], "margin": [], "not_recomputable": []}
    assert judge("a", printed, computed, notes)[0] is verdict
