"""What is refused, naming the cell, and what is computed with a warning."""

import pytest

from tests.support import compute, example, refusal

AGES = [0, 1, *range(5, 81, 5)]


def rates(row, value):
    mx = [0.01] * 17 + [0.15]
    mx[row] = value
    return {"rutina": "tabla-mortalidad", "datos": {"edad": AGES, "mx": mx}}


# fmt: off
REFUSED = [
    (example("PF.FAD", datos__mujeres__2=-5), ["datos.mujeres, fila 3 (edad 25)", "-5"]),
    (example("PF.FAD", datos__nacimientos__1=-1), ["fila 2", "negativo"]),
    (example("PF.FAD", datos__nacimientos__1=""), ["datos.nacimientos, fila 2", "vacío"]),
    (example("PF.FAD", datos__nacimientos__6=None), ["datos.nacimientos", "6 valores", "7"]),
    (example("PF.FAD", datos__edad=[15, 25, 20, 30, 35, 40, 45]), ["fila 3", "ordene"]),
    (example("GRUPOS.AND", datos__edad__3=10), ["fila 4", "10", "sin repetir"]),
    (example("PF.FAD", datos__mujeres__0=0), ["datos.mujeres, fila 1", "mayor que 0"]),
    (example("PF.FAD", datos__mujeres__0=float("nan")), ["datos.mujeres, fila 1", "finito"]),
    (example("NINEZ.MOD", datos__sobrevivientes__1=5000), ["sobrevivientes, fila 2", "5000", "4122"]),
    (example("PRIMEROS.FBD", datos__madres__0=4000), ["datos.madres, fila 1", "4000", "3487"]),
    (example("LIMITE.TMD", datos__qx__6=1.2), ["datos.qx, fila 7 (edad 10)", "1.2"]),
    (rates(17, 0), ["datos.mx, fila 18 (edad 80)", "l/m"]),
    (example("PF.FAD", formato=2), ["formato", "posterior"]),
    (example("EDENH.OMD", modleo="sur"), ["modleo", "¿Quiso decir «modelo»?"]),
    (example("EDENH.OMD", modelo="centro"), ["«centro»", "oeste"]),
    (example("MORFE2.GSD", grupos__1__edad_inicio_union=10), ["n.º 2", "10", "entre 11"]),
    (example("MORFE2.GSD", grupos__0__proporcion_ultima_casadas=90), ["n.º 1", "90", "entre 0 y 1"]),
    (example("MORFE2.GSD", grupos__0__mortalidad_infantil=0.005), ["0.005", "0.01119 y 0.39278"]),
    (example("URBANO.PGD", grupos__1__edad_inicio_union={"anios": [2000, 2022, 2050], "valores": [13, 10, 13]}), ["«Rural»", "en 2010-2015", "10.9"]),
    (example("URBANO.PGD", grupos__0__esperanza_vida={"anios": [2000, 2050], "valores": [70, 100]}), ["«Urbana»", "en 2020-2025", "85"]),
    (example("URBANO.PGD", movimientos__0__tasa=0.5), ["«Rural»", "2000-2005", "1.1", "20-24"]),
    (example("URBANO.PGD", grupos__1__migracion_hombres=[0] * 16 + [-1e6]), ["«Rural»", "2000-2005", "1000000", "80 y más"]),
    (example("URBANO.PGD", grupos__0__migracion_neta=-1e7), ["«Urbana»", "2000-2005", "-10000000"]),
    (example("URBANO.PGD", anio_final=2155), ["anio_final", "150"]),
    (example("RD5070.DAT", tramos__0__esperanzas__2=92), ["1960-1965", "92"]),
    (example("RD5070.DAT", tramos__0__esperanzas__0=5), ["esperanzas, fila 1", "5 es menor"]),
    (example("RD5070.DAT", tramos__0__esperanzas__3=60), ["1965-1970", "tabla límite"]),
    (example("COHORTE.RSD", tarjeta_600__probabilidad__2=1.5), ["tarjeta_600", "fila 3 (edad 17)", "1.5"]),
    (example("COHORTE.RSD", tarjeta_2000__acumulada__3=0.8), ["tarjeta_2000", "fila 4", "no baja"]),
    (example("COHORTE.RSD", tarjeta_2100__acumulada__4=0.995), ["tarjeta_2100", "fila 5", "llegar a 1"]),
    (example("COHORTE.RSD", tarjeta_3400__porcentaje__0=2), ["tarjeta_3400", "101.1"]),
    (example("COHORTE.RSD", tarjeta_2800__porcentajes__0=10), ["tarjeta_2800", "95"]),
    (example("COHORTE.RSD", tarjeta_1400={"edad": [15, 20], "probabilidad": [0, 0]}), ["tarjeta_1400", "fila 2", "50 años"]),
    (example("COHORTE.RSD", mujeres=10**9), ["mujeres", "límite de 10000000"]),
    (example("COHORTPF.RSD", tarjeta_3800={"paridez": [0], "efectividad": [1]}), ["tarjeta_3800", "no lo admite"]),
    (example("COHORTPF.RSD", tarjeta_3500={"patron": "desarrollado", "metodo": 3}), ["tarjeta_4000", "no hay reingreso"]),
    (example("COHORTPF.RSD", tarjeta_4000=None, tarjeta_3500={"patron": "desarrollado", "metodo": 3}, tarjeta_3800={"paridez": [0], "efectividad": [1]}), ["tarjeta_3600", "una sola dependencia"]),
    (example("COHORTPF.RSD", tarjeta_3500__metodo=2), ["tarjeta_4200", "falta"]),
]
WARNED = [
    (rates(4, 0), "No hay defunciones en la edad 15"),
    (rates(15, 3), "Mortalidad muy alta en la edad 70"),
    (example("PADRES.OPD", edad_media_padres=26), "fuera del rango de los coeficientes"),
    (example("EDENH.OMD", datos__huerfanos__5=0), "mayor que 1"),
    (example("NINEZ.MOD", datos__sobrevivientes__2=6550), "menor que la del nivel 24"),
    (example("NINEZ.MOD", datos__sobrevivientes__2=1000), "mayor que la del nivel 1"),
    (example("EDENH.OMD", datos__no_huerfanos__6=0), "no se puede estimar la fecha"),
    (example("RD5070.DAT", tramos__0__inicial__e0=44), "declara e0 = 44"),
    (example("RD5025.DAT", tramos__2__anio_inicial=1965), "se superponen"),
    (example("RD5025.DAT", tramos__4__anio_inicial=1985), "hueco de 1980 a 1985"),
    (example("SV1950.AFD", k=50), "45-49 es negativa"),
]
# fmt: on


@pytest.mark.parametrize(("document", "words"), REFUSED, ids=[w[0] for _, w in REFUSED])
def test_refused(document, words):
    message = refusal(document)
    assert all(word in message for word in words), message


@pytest.mark.parametrize(("document", "words"), WARNED, ids=[w for _, w in WARNED])
def test_computed_with_a_warning(document, words):
    result = compute(document)
    assert any(words in warning for warning in result.warnings), result.warnings
    assert not {"nan", "inf", "-inf"} & set(result.listing().split())
