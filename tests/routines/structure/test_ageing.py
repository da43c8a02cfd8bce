"""The indices of ageing."""

from pytest import approx

from tests.support import outcome


def indices(ages, people):
    report = outcome({"rutina": "sexo-edad", "datos": {"edad": ages, "ambos": people}}).report
    return report.tables[-1].scalars(), report.remarks


def test_each_index_by_hand():
    found, _ = indices([0, 15, 60, 65, 80], [200, 550, 50, 160, 40])
    assert found == approx(
        {
            "dependencia": 400 / 600,
            "porcentaje_60": 25,
            "porcentaje_80": 4,
            "envejecimiento": 100,
            "envejecimiento_60": 125,
            "dependencia_juvenil": 1 / 3,
            "dependencia_vejez": 1 / 3,
            "apoyo_potencial": 3,
        }
    )


def test_those_that_the_groups_cannot_give_are_left_out():
    found, remarks = indices([0, 15, 65], [300, 600, 100])
    assert found.keys().isdisjoint({"porcentaje_60", "porcentaje_80", "envejecimiento_60"})
    assert found["apoyo_potencial"] == 6
    assert any("envejecimiento" in remark and "60" in remark for remark in remarks)
