"""The worked example of fitting small areas to their totals and to a control."""

import numpy as np

from datafiles.verification.recomputing.found import Answers, Found, Recipe, Run
from routines.core.problems import Document
from routines.projections.small_areas.balancing import Nesting, fitted

_AGES = {"young": "De 0 a 14 años", "adult": "De 15 a 64 años", "old": "De 65 y más"}


def _fitting(given: Document, run: Run) -> Answers:
    seed, totals, control = (np.array(given[key], float) for key in ("seed", "totals", "control"))
    cells, _unmet = fitted(seed, totals, control[None], Nesting(np.zeros(len(seed), np.intp), 1))
    return {
        key: Found(name, people, given["areas"])
        for (key, name), people in zip(_AGES.items(), cells.T, strict=True)
    }


RECIPES: dict[str, Recipe] = {"small_areas_fitting": _fitting}
