"""Figures from which tests put a projection's group together."""

SEXES = ("hombres", "mujeres")
RATES = [0.001, 0.08, 0.2, 0.19, 0.13, 0.08, 0.03, 0.005]
TOTALS = {"hombres": 900, "mujeres": 1100}
LEVELS = {"tgf": 2, "esperanza_vida": 60}
MX = [0.012, 0.0006, 0.0003, 0.0003, *(0.0009 * 1.075**years for years in range(0, 86, 5))]
NUPTIALITY = {"edad_inicio_union": 14, "proporcion_ultima_casadas": 0.9, "anios_mitad_casadas": 8}


def for_both(key, values):
    return {key.format(sex): values for sex in SEXES}


BASES = for_both("mx_{}", MX)
