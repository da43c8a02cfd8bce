"""What the four routines declare: headline figures, meanings, and messages as values."""

import math

import pytest

import pandem
from routines.core.headlines import headline_columns
from routines.core.messages import Voice
from routines.core.validation import validate
from routines.projections import mortality_projection, projection, repsim, social_groups
from routines.projections.projection.table import AREAS
from tests.support import compute, example

EXAMPLES = [
    (projection, "MEXICO.PGD", {}),
    (projection, "CLASES.PGD", {}),
    (projection, "URBANO.PGD", {}),
    (mortality_projection, "RD5070.DAT", {}),
    (mortality_projection, "CR2050.PMD", {}),
    (social_groups, "MORFE2.GSD", {}),
    (social_groups, "PAISES.GSD", {}),
    (repsim, "COHORTPF.RSD", {"mujeres": 50, "historia": 1}),
]


class Labels(Voice):
    def key(self, key):
        return "«pregunta»"

    def setting(self, setting):
        return "«respuesta»"

    def remedy(self, remedy):
        return self.filled(remedy.screen, remedy.values)


@pytest.mark.parametrize(("module", "name", "changes"), EXAMPLES)
def test_headlines_are_numbers_and_listed_columns_have_meanings(module, name, changes):
    routine = module.ROUTINE
    data = validate(routine.input, example(name, **changes))
    report = routine.report(data, routine.compute(data))
    figures = [column.values[0] for column in headline_columns(routine.headlines, report)]
    assert len(figures) >= 2
    assert all(map(math.isfinite, figures))
    listed = [c for t in report.tables if t.key != "tabla_vida" for c in t.columns if c.heading]
    assert [column.key for column in listed if not column.meaning] == []


@pytest.mark.parametrize(
    ("run", "code", "for_files"),
    [
        (
            lambda: compute(example("RD8025.DAT", tramos__0__esperanzas__0=95)),
            "e0-sobre-limite",
            'tipo = "onu"',
        ),
        (
            lambda: compute(example("MEXICO.PGD", grupos__0__migracion_neta=-40_000_000)),
            "emigracion-excesiva",
            'patron_migracion = "residentes"',
        ),
        (lambda: AREAS.document([("A", {})] * 501, {}), "demasiadas-areas", "--donde"),
    ],
)
def test_only_the_command_line_is_told_of_keys_and_flags(run, code, for_files):
    with pytest.raises(pandem.InputError) as caught:
        run()
    message = caught.value.problems[0].message
    assert message.code == code
    assert for_files in message
    assert not any(sign in Labels().say(message) for sign in ("--", "_", ' = "'))
