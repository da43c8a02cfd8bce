"""Cohorts in which nothing is left to chance, so that arithmetic gives every result.

Months count from 0, at age 15. Unless a test changes a card, a woman marries in month 0, conceives
as soon as she can, gives birth 9 months later and rests for 3; nobody dies, parts or is sterile.
"""

import numpy as np

from routines.projections.repsim import ROUTINE, Input
from routines.projections.repsim.report import history_table

BIRTH, LOSS, ABORTION = "nacido vivo", "muerte fetal", "aborto inducido"
CONCEPTION, UNION, WIDOWHOOD, DIVORCE = "concepción", "unión", "viudez", "divorcio"
DEATH, CHILD_DEATH, FIFTY = "muere", "muerte de un hijo", "cumple 50 años"
STERILITY, STERILISATION = "esterilidad natural", "esterilización"
BEGINS, ENDS = "empieza a usar anticonceptivos", "deja los anticonceptivos"

LIFE, FIVES, YEARS = range(0, 50, 5), range(15, 50, 5), range(15, 50)
CHILDHOOD = [0, 1, *range(5, 35, 5)]


def at(rows, *ages, key="probabilidad", chance=1):
    """A card by age whose event is certain at those ages, and impossible at the others."""
    return {"edad": list(rows), key: [chance * (age in ages) for age in rows]}


def unions_at(*ages):
    return at(FIVES, *ages, key="union_1")


def lasting(months):
    return {"mes": [months], "acumulada": [1]}


def flat(chance, key="probabilidad"):
    return {"edad": [15, 50], key: [chance, chance]}


def by(measure, steps, key="probabilidad", **settings):
    return {measure: list(steps), key: list(steps.values()), **settings}


def wanting(children):
    return {"hijos": [children], "porcentaje": [100]}


def spacing(months):
    return {"meses": [months], "porcentaje": [100]}


def practice(months):
    return {"mes": [months], "clase_1": [1]}


def planning(pattern, method, available=1, **changes):
    """She wants 2 children, enters at once and practises for 24 months, with no failure."""
    return {
        "c3400": wanting(2),
        "c3500": {"patron": pattern, "metodo": method, "mes_disponible": available},
        "c3600": by("gap", {0: 1}),
        "c3800": by("gap", {0: 1}, "efectividad"),
        "c3900": practice(24),
    } | changes


def cohort(**changes):
    """c400 stands for tarjeta_400."""
    cards = {
        "mujeres": 2,
        "c400": at(LIFE),
        "c500": at(LIFE),
        "c600": at(YEARS, 15),
        "c700": {"edad": [15], "meses": [0]},
        "c800": at(YEARS),
        "c1900": lasting(9),
        "c2000": lasting(4),
        "c2100": lasting(2),
        "c2200": flat(0),
        "c2400": lasting(1),
        "c2500": lasting(3),
        "c2600": at(CHILDHOOD),
        "c2700": lasting(5),
        "c2800": flat(1, "grupo_1"),
    } | changes
    return Input.model_validate(
        {f"tarjeta_{k[1:]}" if k[1:].isdigit() else k: card for k, card in cards.items()}
    )


def months_of(cards, events):
    """When each of the events happens to the first woman."""
    columns = {column.key: column.values for column in history_table(cohort(**cards), 1).columns}
    life = list(zip(columns["evento"], columns["mes"].tolist(), strict=True))
    return {event: [month - 1 for name, month in life if name == event] for event in events}


def every(step, first, before=420):
    return list(range(first, before, step))


def report_of(**changes):
    data = cohort(**changes)
    return ROUTINE.report(data, ROUTINE.compute(data))


def figures(report, variant="Base"):
    """Each column as "table.column", and each row of the summary under its own key."""
    found = {
        f"{table.key}.{column.key}": list(column.values)
        for table in report.tables
        if table.scope.get("variante") == variant
        for column in table.columns
    }
    for row, key in enumerate(found["resumen.indicador"]):
        found[key], found[f"{key}_ee"] = found["resumen.valor"][row], found["resumen.valor_ee"][row]
    return found


def load_dice(monkeypatch, quantile):
    """Every draw falls at that quantile of its law, which makes any probability exact."""

    class Loaded:
        def __init__(self, bits):
            pass

        def random(self, size, dtype=float):
            return np.full(size, quantile, dtype)

        def standard_exponential(self, size, dtype=float):
            return np.full(size, -np.log(1 - quantile), dtype)

    monkeypatch.setattr(np.random, "Generator", Loaded)
