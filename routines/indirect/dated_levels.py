"""How the indirect mortality routines report model levels and dates."""

from collections.abc import Sequence

import numpy as np

from routines.core.report import Column
from routines.core.text import series
from routines.models.coefficients import Floats


def level_column(heading: str, levels: Floats, above: str = "99.00") -> Column:
    """Levels outside the model tables print as in the manual, and export as no value."""
    marks = {-np.inf: "0.00", np.inf: above}
    return Column("nivel", heading, levels, 2, labels=[marks.get(level) for level in levels])


def rows_warning(labels: Sequence[str], wrong: object, what: str) -> list[str]:
    groups = [labels[row] for row in np.flatnonzero(np.asarray(wrong)).tolist()]
    return [f"En {series(groups)} {what}"] if groups else []


def level_warnings(labels: Sequence[str], levels: Floats, family: str) -> list[str]:
    model = f"del modelo {family.title()}"
    return [
        *rows_warning(
            labels,
            levels == -np.inf,
            f"la mortalidad es mayor que la del nivel 1 {model}: el nivel se imprime como 0.",
        ),
        *rows_warning(
            labels,
            levels == np.inf,
            f"la mortalidad es menor que la del nivel 24 {model}: el nivel se imprime como 99.",
        ),
    ]
