"""`pandem verificar` against the present-day methods' outside answers, and that it can fail."""

import json

import numpy as np
import pytest

from datafiles.verification import Verdict
from datafiles.verification.recomputing import RECIPES
from datafiles.verification.worked_examples import FOLDER, judge, verify_worked
from pandem.catalogue import CATALOGUE
from routines.models import gompertz, log_quadratic, timaeus
from tests.support import command
from tests.support import terminal as keys

CASES = {path.stem: json.loads(path.read_text("utf-8")) for path in FOLDER.glob("*.json")}


def test_every_shipped_answer_is_compared_and_agrees():
    checks = {check.title: check for check in verify_worked(CATALOGUE)}
    # Chiang's e(x) rests on the example's own a(x), and MATCH's three open groups are not ours.
    left_out = {"chiang": 20, "model_match": 3}
    assert set(CASES) == set(RECIPES)
    for name, case in CASES.items():
        expected = case["expected"].get("same_points", case["expected"])
        size = sum(np.isfinite(np.array(own, dtype=float)).sum() for own in expected.values())
        check = checks[case["title"]]
        assert (len(check.cells), check.unexplained) == (size - left_out.get(name, 0), 0), name


def test_no_answer_of_our_own_is_shipped():
    assert not [name for name, case in CASES.items() if "trial" in json.dumps(case)]


@pytest.mark.parametrize(
    ("module", "reader", "title"),
    [
        (gompertz, "coefficients", "Gompertz: Malaui"),
        (log_quadratic, "_coefficients", "Log-cuadrático"),
        (timaeus, "rows_for", "Orfandad"),
    ],
)
def test_a_changed_coefficient_makes_it_fail(capsys, monkeypatch, module, reader, title):
    published = getattr(module, reader)

    def bent(*which):
        table = np.array(published(*which))
        table[:, -1] *= 1.02
        return table

    monkeypatch.setattr(module, reader, bent)
    status, out, _ = command(capsys, "verificar")
    assert status == 1
    assert f"- {title}" in out.partition("\nSIN EXPLICAR\n")[2]


@pytest.mark.parametrize(
    ("computed", "is_relative", "verdict"),
    [
        (200.501, False, Verdict.IDENTICAL),
        (200.59, False, Verdict.MARGIN),
        (200.61, False, Verdict.UNEXPLAINED),
        (200.39, False, Verdict.UNEXPLAINED),
        (220, True, Verdict.MARGIN),
        (221, True, Verdict.UNEXPLAINED),
        (float("nan"), False, Verdict.UNEXPLAINED),
    ],
)
def test_only_the_stated_tolerance_excuses(computed, is_relative, verdict):
    assert judge(200.5, computed, 0.1, is_relative).verdict is verdict


def test_menu_4_shows_them_with_their_source(tmp_path):
    with keys.running(tmp_path) as terminal:
        terminal.keys("4")
        terminal.shows("Para ver")
        terminal.keys(keys.UP, keys.ENTER)
        terminal.shows("MÉTODOS ACTUALES", "Estados Unidos publicado")
        terminal.keys(keys.UP).shows("otro programa")
        terminal.keys("1")
        terminal.shows("ONU (1982)", "Esperanza de vida")
