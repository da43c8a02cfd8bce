"""Compares the present-day methods with the outside answers in worked/, within their tolerance."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np

from datafiles import running
from datafiles.entries import Catalogue
from datafiles.exports.listing import number_text
from datafiles.running import Outcome
from datafiles.verification.comparing import Cell, Check, Verdict
from datafiles.verification.recomputing import RECIPES, Found, Run
from routines.core.problems import Document, InputError

FOLDER = Path(__file__).parent / "worked"


def _tolerance(stated: Document, key: str) -> tuple[float, bool]:
    """Its size, and whether it is a share of the expected value."""
    if f"{key}_relative" in stated:
        return stated[f"{key}_relative"], True
    return stated[key] if key in stated else stated["absolute"], False


def judge(expected: float, computed: float, within: float, is_relative: bool) -> Cell:
    """A cell that has no place yet."""
    printed = np.format_float_positional(expected, trim="-")
    shown = number_text(computed, len(printed.partition(".")[2]))
    if not abs(computed - expected) <= within * (abs(expected) if is_relative else 1):
        return Cell("", "", "", printed, f"{computed:.9g}", Verdict.UNEXPLAINED)
    if shown == printed:
        return Cell("", "", "", printed, shown, Verdict.IDENTICAL)
    size = f"{100 * within:g} %" if is_relative else np.format_float_positional(within, trim="-")
    return Cell("", "", "", printed, shown, Verdict.MARGIN, f"±{size}: la tolerancia del ejemplo.")


def _cells(key: str, expected: Any, found: Found, stated: Document) -> Iterator[Cell]:
    """An expected value is a number, a series, or a series for each of several cases."""
    theirs = np.atleast_2d(np.array(expected, dtype=float))
    if found.rows:
        theirs = theirs[:, : len(found.rows)]  # A recipe may leave out the open group.
    ours = np.atleast_2d(np.array(found.values, dtype=float))
    if ours.shape != theirs.shape:
        ours = np.full(theirs.shape, np.nan)
    for (case, row), value in np.ndenumerate(theirs):
        if not np.isnan(value):
            heading = f"Caso {case + 1}" if len(theirs) > 1 else "Valor"
            cell = judge(float(value), float(ours[case, row]), *_tolerance(stated, key))
            label = str(found.rows[row]) if found.rows else ""
            yield cell._replace(block=found.name, row=label, column=heading, heading=heading)


def _check(name: str, run: Run) -> Check:
    case = json.loads((FOLDER / f"{name}.json").read_text(encoding="utf-8"))
    expected = case["expected"].get("same_points", case["expected"])
    try:
        found = RECIPES[name](case["inputs"], run)
    except InputError as error:
        cells = [Cell("Datos", "", "", "que son válidos", str(error), Verdict.UNEXPLAINED)]
    else:
        cells = [
            cell
            for key, value in found.items()
            for cell in _cells(key, expected[key], value, case["tolerance"])
        ]
    return Check(case["title"], "", cells, case["origin"], case["shown_source"])


def verify_worked(catalogue: Catalogue) -> list[Check]:
    def run(routine: str, datos: Document, **options: Any) -> Outcome:
        given = {key: value for key, value in options.items() if value is not None}
        return running.run(
            catalogue.named(routine), given | ({"datos": datos} if datos else {}), FOLDER
        )

    checks = [_check(name, run) for name in RECIPES]
    return sorted(checks, key=lambda check: check.origin != "published")
