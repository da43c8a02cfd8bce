"""A simulation's tables and charts."""

from collections.abc import Iterator

import numpy as np

from routines.core.language import N_, _
from routines.core.messages import Message
from routines.core.report import Chart, Column, Report, Series, Table
from routines.models.coefficients import Floats
from routines.models.parity_ratios import FERTILE_AGES, FERTILE_LABELS
from routines.projections.columns import age_column, explained
from routines.projections.repsim.chances import FIRST_AGE
from routines.projections.repsim.children import child_table, under_five_mortality
from routines.projections.repsim.inputs import Input, dependences
from routines.projections.repsim.runs import Run, history
from routines.projections.repsim.tallies import HIGHEST_PARITY, ORDERS
from routines.projections.repsim.women import EVENT_NAMES

PER_THOUSAND_A_YEAR = 12_000
FEW_WOMEN = 100
_INDICATORS = (
    ("paridez_final", "Paridez final media", "parity", 1),
    ("sobrevivientes", "Sobrevivientes a los 50 (%)", "survivors", 100),
    ("tgf", "Tasa global de fecundidad", "yearly_fertility", 12),
    ("hijos_vivos", "Hijos vivos a los 50", "living", 1),
    ("sin_hijos", "Sin hijos tenidos a los 50 (%)", "childless", 100),
    ("alguna_vez_unidas", "Alguna vez unidas a los 50 (%)", "ever_married", 100),
    ("embarazadas", "Embarazadas a los 50 (%)", "pregnant_at_50", 100),
    ("edad_union", "Edad media a la primera unión", "marriage_age", 1),
    ("edad_esterilidad", "Edad media de esterilidad natural", "sterility_age", 1),
    ("embarazos", "Embarazos terminados por mujer", "pregnancies", 1),
    ("nacidos_vivos", "  en nacido vivo (%)", "all_births", 100),
    ("muertes_fetales", "  en muerte fetal (%)", "all_losses", 100),
    ("abortos", "  en aborto inducido (%)", "all_abortions", 100),
    ("intervalo_cerrado", "Meses entre nacimientos", "closed_interval", 1),
    ("intervalo_abierto", "Intervalo abierto a los 50, meses", "open_interval", 1),
)
"""Key, label, tally and scale."""
_TALLY_MEANINGS = {
    "fertility": N_("la tasa de fecundidad de todas las mujeres de esa edad."),
    "marital_fertility": N_("la tasa de fecundidad de las mujeres en unión."),
    "progression": N_("de las que llegan a esa paridez, el porcentaje que tiene otro hijo."),
    "parities": N_("el porcentaje de mujeres con esa paridez."),
    "closed_intervals": N_("la duración media del intervalo."),
    "open_intervals": N_("la duración media del intervalo abierto a los 50 años."),
    **dict.fromkeys(
        ("births", "losses", "abortions"),
        N_("el porcentaje de los embarazos que termina de ese modo."),
    ),
    **dict.fromkeys(
        ("SINGLE", "MARRIED", "WIDOWED", "DIVORCED"),
        N_("el porcentaje de las mujeres vivas en ese estado."),
    ),
    "alive": N_("el porcentaje de la cohorte que llega viva a esa edad."),
    "sterile": N_("el porcentaje de las vivas con esterilidad natural."),
    "sterilised": N_("el porcentaje de las vivas que se ha esterilizado."),
    **dict.fromkeys(
        ("using", "PLANNER", "EX_USER", "NOT_YET"),
        N_("el porcentaje de las mujeres en unión en esa situación."),
    ),
}


def _indicator_column() -> Column:
    keys, labels = [i[0] for i in _INDICATORS], [i[1] for i in _INDICATORS]
    return Column("indicador", "", keys, labels=labels, meaning=_("lo que mide la fila."))


def _age_groups() -> Column:
    return age_column(FERTILE_AGES)._replace(labels=FERTILE_LABELS)


def _with_error(column: Column, errors: Floats) -> list[Column]:
    meaning = _("el error estándar de la cifra de su izquierda.")
    return [column, Column(f"{column.key}_ee", "EE", errors, column.decimals, meaning=meaning)]


def _indicators(run: Run) -> Floats:
    """Values, then errors."""
    found = []
    for _key, _label, key, scale in _INDICATORS:
        ratios = run.tallies[key]
        pair = ratios.total() if key == "yearly_fertility" else (ratios.values[0], ratios.errors[0])
        found.append(scale * np.array(pair))
    return np.array(found).T


def _counted(key: str, heading: str, first: int, last: int, meaning: str) -> Column:
    numbers = list(range(first, last + 1))
    labels = [*map(str, numbers[:-1]), f"{last} y más"]
    return Column(key, heading, numbers, labels=labels, meaning=meaning)


def _tables(run: Run, suffix: str) -> Iterator[Table]:
    def estimate(key: str, heading: str, tally: str, scale: float = 100) -> list[Column]:
        ratios = run.tallies[tally]
        column = Column(key, heading, scale * ratios.values, 2, meaning=_(_TALLY_MEANINGS[tally]))
        return _with_error(column, scale * ratios.errors)

    def table(key: str, title: str, first: Column, *estimates: list[Column]) -> Table:
        columns = [first, *(column for pair in estimates for column in pair)]
        return Table(key, title + suffix, columns, scope={"variante": run.name})

    values, errors = _indicators(run)
    overall = _with_error(
        Column("valor", "Valor", values, 3, meaning=_("el resultado de la simulación.")), errors
    )
    exact_age = Column(
        "edad",
        "Edad\nexacta",
        [age + 5 for age in FERTILE_AGES],
        meaning=_("la edad al cumplir años."),
    )
    parity = _("el número de hijos nacidos vivos.")
    yield table("resumen", "RESUMEN", _indicator_column(), overall)
    yield table(
        "fecundidad",
        "TASAS DE FECUNDIDAD, POR MIL",
        _age_groups(),
        estimate("tasa", "Todas", "fertility", PER_THOUSAND_A_YEAR),
        estimate("tasa_marital", "En unión", "marital_fertility", PER_THOUSAND_A_YEAR),
    )
    progression = [
        column._replace(values=np.append(column.values, np.nan), blank="---")
        for column in estimate("progresion", "Pasan a la\nsiguiente, %", "progression")
    ]
    yield table(
        "paridez",
        "HIJOS TENIDOS POR LAS MUJERES QUE LLEGAN A LOS 50 AÑOS",
        _counted("paridez", "Paridez", 0, HIGHEST_PARITY, parity),
        estimate("porcentaje", "Mujeres, %", "parities"),
        progression,
    )
    yield table(
        "intervalos_cerrados",
        "INTERVALOS CERRADOS (EL PRIMERO, DESDE LA UNIÓN)",
        _counted(
            "orden", "Nacimiento", 1, ORDERS, _("el orden del nacimiento que cierra el intervalo.")
        ),
        estimate("meses", "Meses", "closed_intervals", 1),
    )
    yield table(
        "intervalos_abiertos",
        "INTERVALO ABIERTO A LOS 50 AÑOS, ALGUNA VEZ UNIDAS",
        _counted("paridez", "Paridez", 0, ORDERS, parity),
        estimate("meses", "Meses", "open_intervals", 1),
    )
    yield table(
        "embarazos",
        "RESULTADO DE LOS EMBARAZOS, %",
        _age_groups(),
        estimate("nacido_vivo", "Nacido\nvivo", "births"),
        estimate("muerte_fetal", "Muerte\nfetal", "losses"),
        estimate("aborto", "Aborto\ninducido", "abortions"),
    )
    yield table(
        "estado_civil",
        "ESTADO CIVIL, % DE LAS VIVAS",
        exact_age,
        estimate("solteras", "Solteras", "SINGLE"),
        estimate("unidas", "En unión", "MARRIED"),
        estimate("viudas", "Viudas", "WIDOWED"),
        estimate("divorciadas", "Divorciadas", "DIVORCED"),
    )
    yield table(
        "sobrevivencia",
        "SOBREVIVENCIA Y ESTERILIDAD",
        exact_age,
        estimate("vivas", "Vivas, % de\nla cohorte", "alive"),
        estimate("esteriles", "Estériles,\n% de vivas", "sterile"),
        estimate("esterilizadas", "Esterilizadas,\n% de vivas", "sterilised"),
    )
    if run.has_planning:
        yield table(
            "anticoncepcion",
            "PLANIFICACIÓN FAMILIAR, % DE LAS MUJERES EN UNIÓN",
            exact_age,
            estimate("usan", "Usan\nahora", "using"),
            estimate("planificadoras", "Planifican\nsin usar", "PLANNER"),
            estimate("ex_usuarias", "Ex\nusuarias", "EX_USER"),
            estimate("aun_no", "Aún no\nplanifican", "NOT_YET"),
        )


def _comparisons(runs: list[Run]) -> Iterator[Table]:
    def rates(run: Run) -> Floats:
        ratios = run.tallies["fertility"]
        return PER_THOUSAND_A_YEAR * np.array([ratios.values, ratios.errors])

    for key, title, first, measure, decimals in (
        (
            "comparacion",
            "VARIANTES Y SU DIFERENCIA CON LA BASE",
            _indicator_column(),
            _indicators,
            3,
        ),
        ("comparacion_tasas", "VARIANTES: FECUNDIDAD POR MIL", _age_groups(), rates, 2),
    ):
        base, base_errors = measure(runs[0])
        side_by_side = [
            first,
            Column(
                "base",
                runs[0].name,
                base,
                decimals,
                meaning=_("el resultado de la simulación de base."),
            ),
        ]
        for run in runs[1:]:
            values, errors = measure(run)
            compared = [
                Column(
                    "valor", run.name, values, decimals, meaning=_("el resultado de esa variante.")
                ),
                *_with_error(
                    Column(
                        "diferencia",
                        "Dif.",
                        values - base,
                        decimals,
                        meaning=_("la diferencia con la base."),
                    ),
                    np.hypot(errors, base_errors),
                ),
            ]
            side_by_side += compared
            yield Table(key, columns=[first, *compared], scope={"variante": run.name}, use="export")
        yield Table(key, title, side_by_side, use="listing")


def history_table(data: Input, woman: int, variant: int = 0) -> Table:
    log = history(data, woman, variant)
    ages = [f"{FIRST_AGE + month // 12} a {month % 12:2} m" for month in log.month.tolist()]
    columns = explained(
        Column("evento", "Hecho", [EVENT_NAMES[event] for event in log.event]),
        Column("mes", "Mes", log.month + 1),
        Column("edad", "Edad", FIRST_AGE + log.month / 12, labels=ages),
        Column("paridez", "Paridez", log.parity),
        Column("hijos_vivos", "Hijos vivos", log.living_children),
        evento=_("lo que le ocurre a la mujer."),
        mes=_("el mes de la simulación; el 1 es el de los 15 años."),
        edad=_("la edad o el grupo de edades, en años cumplidos."),
        paridez=_("el número de hijos nacidos vivos."),
        hijos_vivos=_("los hijos que siguen vivos."),
    )
    return Table("historia", f"HISTORIA DE LA MUJER {woman}", columns, scope={"mujer": woman})


def _conventions(data: Input) -> Iterator[str]:
    start = "desde su primera unión" if data.cohorte == "matrimonios" else "desde los 15 años"
    yield f"Cohorte de {data.cohorte}: {data.mujeres} mujeres, {start}. Semilla {data.semilla}."
    yield "EE: error estándar de la simulación; no mide el error de las tarjetas."
    for name, deck in data.decks().items():
        by = dependences(deck)
        controls = [
            f"{label} según {by[number]}"
            for number, label in ((2300, "aborto inducido"), (900, "esterilización"))
            if number in deck
        ]
        if pattern := deck.get(3500):
            controls.append(f"planificación familiar ({pattern.patron}, método {pattern.metodo})")
        yield f"{name}: {'; '.join(controls) or 'sin control de la fecundidad'}."
    yield "Fecundidad en unión: nacimientos y meses vividos dentro de una unión."
    yield "Tasa global de fecundidad: suma de las tasas por edad simple."
    if data.edad_matrimonio:
        yield (
            f"Las tasas cuentan solo lo vivido desde la unión, a los {data.edad_matrimonio} años; "
            "la global da los hijos de quien vive desde entonces hasta los 50."
        )
    base = data.by_number()
    if len(base[2600].edad) == 1:
        yield (
            f"La tarjeta 2600 solo da 1q0: 4q1 = {child_table(base, base).probabilidad[1]:.5f} "
            "es lo que falta para el 5q0 medio de las tarjetas 400 y 500 de la base. Para bajar "
            "solo 1q0, use una variante o agregue la fila de la edad 1."
        )


def _remarks(data: Input) -> Iterator[str]:
    if data.mujeres < FEW_WOMEN:
        yield Message(
            "pocas-mujeres",
            "Con menos de {few_women} mujeres, los errores estándar son solo aproximados.",
            few_women=FEW_WOMEN,
        )
    if data.cohorte == "matrimonios" and not data.edad_matrimonio:
        yield (
            Message(
                "tasas-de-unidas",
                "Las tasas son de mujeres alguna vez unidas: la global da los hijos de quien se "
                "une a la edad más temprana, no los de la cohorte. Para comparar edades a la "
                "unión, use la paridez final media.",
            )
        )


def _warnings(data: Input) -> Iterator[str]:
    base = data.by_number()
    for variant in data.variantes or ():
        deck = variant.over(base)
        if len(deck[2600].edad) == 1 and under_five_mortality(deck) != under_five_mortality(base):
            yield (
                Message(
                    "5q0-sin-efecto",
                    "{variant}: cambia el 5q0 de las tarjetas 400 y 500, pero sus hijos de 1 a 4 "
                    "años mueren como en la base. Para cambiarlo, dé a su tarjeta 2600 la fila de "
                    "la edad 1.",
                    variant=variant.nombre,
                )
            )


def report(data: Input, result: list[Run]) -> Report:
    several = len(result) > 1
    tables = list(_comparisons(result)) if several else []
    for run in result:
        tables += _tables(run, f": {run.name}" if several else "")
    if data.historia:
        tables.append(history_table(data, data.historia))
    return Report(
        "SIMULACIÓN REPSIM-B",
        data.titulo,
        tables,
        conventions=list(_conventions(data)),
        remarks=list(_remarks(data)),
        warnings=list(_warnings(data)),
        charts=lambda: _charts(result),
    )


def _charts(runs: list[Run]) -> list[Chart]:
    middles, parities = np.add(FERTILE_AGES, 2.5), range(HIGHEST_PARITY + 1)
    rates = [
        Series(run.name, middles, PER_THOUSAND_A_YEAR * run.tallies["fertility"].values, "marked")
        for run in runs
    ]
    sizes = [
        Series(
            r.name, parities, 100 * r.tallies["parities"].values, "marked" if runs[1:] else "bars"
        )
        for r in runs
    ]
    return [
        Chart("Fecundidad por edad", "Edad", "Nacimientos por mil mujeres", rates),
        Chart(
            "Paridez a los 50 años", "Hijos tenidos (15: 15 y más)", "Porcentaje de mujeres", sizes
        ),
    ]
