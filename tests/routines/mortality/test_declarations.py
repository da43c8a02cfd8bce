"""What the mortality routines declare: headline figures, meanings and messages' codes."""

import math

import pytest

from pandem.catalogue import CATALOGUE
from routines.core.headlines import headline_columns
from routines.core.messages import code_of
from routines.core.validation import validate
from tests.support import EXAMPLES, example

EXTENSIONS = ("TMD", "MOD", "OMD", "OPD", "VFD", "VMD", "BRD")


def reported(name, **changes):
    document = example(name, **changes)
    routine = CATALOGUE.named(document["rutina"]).routine
    data = validate(
        routine.input, {k: v for k, v in document.items() if k not in ("rutina", "formato")}
    )
    return routine, routine.report(data, routine.compute(data))


@pytest.mark.parametrize("changes", [{}, {"metodo": "actual"}])
@pytest.mark.parametrize("name", [name for name in EXAMPLES if name.endswith(EXTENSIONS)])
def test_an_example_has_headlines_meanings_and_codes(name, changes):
    routine, report = reported(name, **changes)
    figures = [column.values[0] for column in headline_columns(routine.headlines, report)]
    assert 2 <= len(figures) <= 5 and all(map(math.isfinite, figures))
    listed = [column for table in report.tables for column in table.columns if column.heading]
    assert [column.key for column in listed if not column.meaning] == []
    assert [note for note in [*report.warnings, *report.remarks] if not code_of(note)] == []


def test_a_life_tables_headlines_are_its_own_cells():
    routine, report = reported("CHILE.TMD")
    cells = {column.key: column.values for column in report.tables[0].columns}
    found = {c.key: c.values[0] for c in headline_columns(routine.headlines, report)}
    assert found == {
        "e0": cells["Tx"][0] / 100_000,
        "q1": pytest.approx(1 - cells["lx"][1] / 100_000),
        "e60": cells["ex"][cells["edad"].index(60)],
    }
