"""The options of the age and sex analysis that the manual's examples do not take."""

from pytest import approx

from tests.support import column, compute


def population(ages, **columns):
    return compute({"rutina": "sexo-edad", "datos": {"edad": list(ages), **columns}})


def test_myers_and_whipple_at_their_extremes():
    flat = population(range(91), ambos=[100] * 91).table("digitos")[0]
    assert (flat["myers_ambos"], flat["whipple_ambos"]) == approx((0, 100))
    heaped = population(range(91), ambos=[100 * (age % 10 == 0) for age in range(91)])
    assert heaped.table("digitos")[0]["myers_ambos"] == approx(180)
    assert heaped.table("digitos")[0]["whipple_ambos"] == approx(500)
    assert "Fuerte preferencia" in heaped.listing()


def test_whipple_is_left_out_with_the_reason():
    listing = " ".join(population(range(61), hombres=[100] * 61).listing().split())
    assert "No se calcula el índice de Whipple: pide datos hasta los 62 años" in listing


def test_a_first_age_of_12_and_an_open_age_of_83():
    result = population(range(12, 84), mujeres=[10] * 72)
    assert column(result, "estructura", "edad").tolist() == [12, *range(15, 81, 5)]
    assert column(result, "estructura", "mujeres").tolist() == [30, *[50] * 13, 40]


def test_un_accuracy_index_by_hand():
    men = [100] * 17
    men[4] = 120
    found = population(range(0, 81, 5), hombres=men, mujeres=[100] * 17).table("indicadores")[0]
    age_score = (20 + 2 * (100 - 100 / 1.1)) / 13
    assert found["onu"] == approx(3 * 40 / 13 + age_score)
