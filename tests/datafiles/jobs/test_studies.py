"""A study gives what its routines give one by one, with the figures carried over by hand."""

import csv
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

import pandem
from datafiles import running, shipped
from datafiles.exports import area_summary, records
from datafiles.jobs import studies
from datafiles.jobs.job import Job
from datafiles.jobs.runner import Run
from datafiles.tables.choices import choices_of
from pandem.catalogue import CATALOGUE
from tests.support import ODD_VALUES, ROOT, outcome

REGIONS = ["Norte", "Nordeste", "Sudeste", "Sur", "Centro-Oeste"]
DATES = {"anio_1": 2000.58, "anio_2": 2010.58}
COVERAGE = {"nombre": "cobertura", "rutina": "dos-censos", "archivo": "brasil.csv",
            "por": ["region", "sexo"], "opciones": DATES}  # fmt: skip
TABLES = {"nombre": "tablas", "rutina": "tabla-mortalidad", "desde": "cobertura",
          "elegir": "combinado"}  # fmt: skip
RECORDED = {"nombre": "tablas", "rutina": "tabla-mortalidad", "archivo": "brasil.csv",
            "por": ["sexo", "region"], "columna": {"poblacion": "poblacion_2"}}  # fmt: skip
FROM_TABLE = RECORDED | {"archivo": "@cobertura.censos"}


@pytest.fixture(autouse=True)
def brazil(folder):
    shipped.copy_workshops(folder)


def study(*steps):
    return studies.study_of({"formato": 1, "paso": list(steps)}, Path("x.EST"), CATALOGUE)


def results(a_study, failures=None):
    found = a_study.outcomes(None, *[lambda *f: failures.append(f)] * (failures is not None))
    return {tuple(each.labels.values()): each for each in found}


def first(result, table, key):
    return records.flat_rows(next(t for t in result.report.tables if t.key == table))[0][key]


def combined(result, key):
    rows = records.rows(next(t for t in result.report.tables if t.key == "resumen"))
    return next(row[key] for row in rows if row["metodo"] == "combinado")


def counts(key, **labels):
    with Path("brasil.csv").open(encoding="utf-8") as file:
        return [float(r[key]) for r in csv.DictReader(file) if labels.items() <= r.items()]


def spoil_the_north():
    text = Path("brasil.csv").read_text("utf-8")
    Path("brasil.csv").write_text(text.replace("Norte,Mujeres,20-24,", "Norte,Mujeres,20-24,-"))


def test_the_shipped_table_adds_up_to_the_published_censuses():
    assert (sum(counts("poblacion_1")), sum(counts("poblacion_2"))) == (169_799_170, 190_755_799)


def test_the_shipped_study_corrects_each_area_by_its_own_completeness():
    done = results(studies.load(Path("brasil.est"), CATALOGUE))
    assert len(done) == 20
    for area in [(region, sex) for region in REGIONS for sex in ("Hombres", "Mujeres")]:
        completeness = combined(done["cobertura", *area], "cobertura")
        assert done["tablas", *area].data.factor_correccion == approx(100 / completeness)
        deaths = counts("defunciones", region=area[0], sexo=area[1])
        assert done["tablas", *area].data.datos.defunciones == deaths


def test_a_stored_study_still_runs():
    done = results(studies.load(ROOT / "tests/datafiles/format_1/estudio.EST", CATALOGUE))
    assert first(done["brass",], "estimaciones", "factor") == approx(1.0907, rel=3e-4)
    estimates = next(t for t in done["brass",].report.tables if t.key == "estimaciones")
    rates = [row["tasa_corregida"] for row in records.rows(estimates)]
    assert done["ajuste",].data.datos.tasas == done["de-tabla",].data.datos.tasas == approx(rates)
    mean = sum((17.5 + 5 * n) * rate for n, rate in enumerate(rates)) / sum(rates)
    assert done["orfandad",].data.edad_media_madres == approx(mean, abs=0.01)


def test_a_figure_goes_to_the_area_of_the_same_labels_in_any_order():
    done = results(study(COVERAGE, RECORDED | {"opciones": {"factor_correccion": "@Cobertura.resumen.q45_15"}}))  # fmt: skip
    for region in REGIONS:
        given = combined(done["cobertura", region, "Mujeres"], "q45_15")
        assert done["tablas", "Mujeres", region].data.factor_correccion == given


def test_a_steps_table_is_read_as_a_file_and_as_a_second_table():
    Path("gente.csv").write_text(
        "edad,poblacion\n" + "".join(f"{5 * n},{9000 - n}\n" for n in range(17))
    )
    second = {"nombre": "con", "rutina": "tabla-mortalidad", "archivo": "gente.csv",
              "con": {"defunciones": "@sur.censos"}, "donde": {"sexo": "mujeres"}}  # fmt: skip
    south = COVERAGE | {"nombre": "sur", "por": [], "donde": {"region": "Sur", "sexo": "Mujeres"}}
    before = set(Path().iterdir())
    done = results(study(COVERAGE, FROM_TABLE, south, second))
    infants, children, *rest = counts("defunciones", region="Sur", sexo="Mujeres")
    for name in [("tablas", "Mujeres", "Sur"), ("con",)]:
        assert done[name].data.datos.defunciones == [infants + children, *rest]
    assert set(Path().iterdir()) == before


def test_a_steps_table_gives_parameters():
    with pytest.raises(pandem.InputError, match=r"ninguna columna de «@cobertura.censos»"):
        results(study(COVERAGE, RECORDED | {"parametros": "@cobertura.censos"}))
    children = {"nombre": "ninez", "archivo": "NINEZCL.MOD"}
    mothers = {"nombre": "madres", "archivo": "EDENH.OMD", "parametros": "@ninez.resumen"}
    done = results(study(children, mothers))
    (date,) = (c.values[0] for c in area_summary.row_of(done["ninez",]) if c.key == "anio")
    assert (
        done["madres",].data.anio
        == date
        != pandem.process("EDENH.OMD").to_dict()["opciones"]["anio"]
    )


def test_a_steps_labels_group_another_table():
    lines = Path("brasil.csv").read_text("utf-8").splitlines()
    zones = ["zona", *("Arriba" if line[0] == "N" else "Abajo" for line in lines[1:])]
    Path("z.csv").write_text("\n".join(map(",".join, zip(zones, lines, strict=True))))
    women = {"donde": {"sexo": "Mujeres"}}
    zoned = COVERAGE | women | {"archivo": "z.csv", "por": ["zona", "region"]}
    grouped = RECORDED | women | {"agrupar": {"region": "@cobertura.resumen"}, "por": ["zona"]}
    north = [sum(counts("defunciones", region=r, sexo="Mujeres")) for r in REGIONS[:2]]
    assert sum(results(study(zoned, grouped))["tablas", "Arriba"].data.datos.defunciones) == sum(north)  # fmt: skip


def test_a_correspondence_that_lacks_an_area_stops_the_study_before_its_first_step():
    Path("zonas.csv").write_text("region,zona\n" + "".join(f"{r},A\n" for r in REGIONS[:-1]))
    grouped = RECORDED | {"agrupar": {"region": "ZONAS.csv"}, "por": ["zona", "sexo"]}
    with pytest.raises(pandem.InputError, match="Centro-Oeste"):
        next(study(COVERAGE, grouped).outcomes())


def test_a_key_that_names_a_file_takes_a_steps_table():
    ratios = {"nombre": "m", "archivo": "CR2050.PMD"}
    base = pandem.process("MEXICO.PGD").to_dict()["opciones"]
    group = {k: v for k, v in base["grupos"][0].items() if "esperanza" not in k and "mx" not in k}

    def projected(name):
        options = {"anio_inicial": 2020, "anio_final": 2025, "grupos": [group | {"archivo_mortalidad": name}]}  # fmt: skip
        step = {"nombre": "p", "rutina": "proyeccion", "opciones": options}
        return records.as_dict(results(study(ratios, step))["p",])["tablas"]

    assert projected("@m.relaciones") == projected("CR2050.PMD")


@pytest.mark.parametrize(
    "later",
    [TABLES, FROM_TABLE, RECORDED | {"opciones": {"factor_correccion": "@cobertura.resumen.q45_15"}}],
)  # fmt: skip
def test_a_failed_area_is_told_once_and_left_out(later):
    spoil_the_north()
    failures = []
    done = results(study(COVERAGE, later), failures)
    assert [area for area, _ in failures] == ["paso «cobertura», region «Norte» sexo «Mujeres»"]
    assert len(done) == 18 and not any({"Norte", "Mujeres"} <= set(area) for area in done)


def test_a_sum_that_lacks_a_failed_area_says_so():
    spoil_the_north()
    done = results(study(COVERAGE, FROM_TABLE | {"por": ["sexo"], "sumar": ["region"]}), [])
    codes = {sex: [w.code for w in done["tablas", sex].report.warnings] for sex in ("Hombres", "Mujeres")}  # fmt: skip
    assert "faltan-areas" in codes["Mujeres"] and "faltan-areas" not in codes["Hombres"]


def test_a_step_with_nothing_to_start_from_is_told_and_the_rest_go_on():
    failures = []
    done = results(study(COVERAGE | {"opciones": {}}, TABLES, RECORDED | {"nombre": "r"}), failures)
    assert {area[0] for area in done} == {"r"} and failures[-1][0] == "paso «tablas»"


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"desde": "cobertur"}, "«cobertur».*«cobertura»"),
        ({"desde": "tablas"}, "«tablas», que no va antes"),
        ({"elejir": "x"}, "«elejir».*«elegir»"),
        ({"rutina": "tabla-mortalida"}, "«tabla-mortalida».*«tabla-mortalidad»"),
        ({"rutina": "pf"}, "no lleva a «pf», sino a «tabla-mortalidad»"),
        ({"opciones": {"factor_corecion": 1}}, "factor_corecion.*«factor_correccion»"),
        ({"opciones": {"sexo": "nadie"}}, "«nadie» no es una opción"),
        ({"opciones": {"sexo": "@cobertura"}}, "@PASO.TABLA.CLAVE"),
        ({"nombre": "Cobertura"}, "ya hay un paso"),
        ({"nombre": "../x"}, "no sirve"),
        ({"por": ["region"]}, "por: sirve solo si archivo"),
        ({"parametros": "brasil.csv"}, "parametros: sin archivo"),
        ({"archivo": "brasil.csv"}, "deje uno solo"),
        (RECORDED | {"archivo": "brazil.csv"}, "«brazil.csv».*«brasil.csv»"),
    ],
)
def test_a_wrong_name_is_refused_on_loading(change, said):
    with pytest.raises(pandem.InputError, match=said):
        study(COVERAGE, change if "columna" in change else TABLES | change)


@pytest.mark.parametrize(
    ("later", "said"),
    [
        (TABLES | {"opciones": {"factor_correccion": "@cobertura.resumen.cobetura"}}, "«cobetura».*«cobertura»"),
        (TABLES | {"opciones": {"factor_correccion": "@cobertura.censos.defunciones"}}, "no es una sola cifra"),
        (TABLES | {"elegir": "conbinado"}, "«conbinado».*«Combinado»"),
        ({k: v for k, v in TABLES.items() if k != "elegir"}, "«Balance generalizado», «Generaciones"),
        (RECORDED | {"por": ["provincia"]}, "paso «tablas».*provincia"),
    ],
)  # fmt: skip
def test_a_fault_that_only_the_data_show_comes_before_any_result(later, said):
    with pytest.raises(pandem.InputError, match=said):
        next(study(COVERAGE, later).outcomes())


def test_a_steps_table_is_checked_on_loading():
    with pytest.raises(pandem.InputError, match=r"«senso».*«censos»"):
        study(COVERAGE, FROM_TABLE | {"archivo": "@cobertura.senso"})


def test_a_files_table_is_checked_before_anything_is_computed(monkeypatch):
    monkeypatch.delattr(running.Calculation, "computed")
    with pytest.raises(pandem.InputError, match="provincia"):
        next(study(COVERAGE, RECORDED | {"por": ["provincia"]}).outcomes())


def test_elegir_tells_two_chains_to_one_routine_apart(monkeypatch):
    from dataclasses import replace

    from routines.fertility import pf

    rates = pf.ROUTINE.chains[0]
    flat = {"unidad": "por-mujer", "datos": {"edad": list(range(15, 50, 5)), "tasas": [0.1, 0.2, 0.3, 0.2, 0.1, 0.05, 0.01]}}  # fmt: skip
    rival = replace(rates, name="fijas", starts=lambda data, result: {"": flat})
    monkeypatch.setattr(pf, "ROUTINE", replace(pf.ROUTINE, chains=[rates, rival]))
    brass = {"nombre": "brass", "archivo": "PF.FAD"}
    with pytest.raises(pandem.InputError, match="«tasas» o «fijas»"):
        study(brass, {"nombre": "a", "rutina": rates.target, "desde": "brass"})
    step = studies.chained_step("a", "brass", results(study(brass))["brass",], rival, "", {})
    assert results(study(brass, step))["a",].data.datos.tasas == flat["datos"]["tasas"]


def test_every_start_of_every_example_can_be_chosen():
    from datafiles.jobs.studies.following import choice_of, start_of
    from tests.support import ONE_OF_EACH, example

    tried = 0
    for name in ONE_OF_EACH:
        if CATALOGUE.by_extension(Path(name)).routine.chains and not name.endswith("DAT"):
            result = outcome(example(name))
            for chain in result.entry.routine.chains:
                starts = {}
                with suppress(pandem.InputError):  # not every example can be projected
                    starts = chain.starts(result.data, result.result)
                for label, start in starts.items():
                    chosen = start_of(result, chain.target, choice_of(result, chain, label))
                    assert chosen | {"titulo": 0} == start | {"titulo": 0}
                    tried += 1
    assert tried > 10


def test_progress_rises_to_one_and_can_cancel():
    shares = []
    list(study(COVERAGE, TABLES).outcomes(shares.append))
    assert shares == sorted(shares) and shares[-1] == 1 and len(set(shares)) > 15

    def cancel(done):
        if done > 0.6:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        list(study(COVERAGE, TABLES).outcomes(cancel))


@pytest.mark.parametrize(
    ("encoding", "end"), [("utf-8-sig", "\r"), ("utf-16", "\n"), ("cp1252", "\r\n")]
)
def test_a_study_from_notepad_runs_from_another_folder(encoding, end, folder, monkeypatch):
    text = Path("BRASIL.EST").read_text("utf-8").replace("[[paso]]", "[[Paso]]")
    text = text.replace("anio_1", "Año_1").replace("nombre", "NOMBRE").replace('"brasil', '"BRASIL')
    Path("b.est.txt").write_bytes(text.replace("\n", end).encode(encoding))
    monkeypatch.chdir(folder.parent)
    Path("brasil.csv").write_text("otra")
    assert studies.is_study(folder / "b.est.txt") and not studies.is_study(folder / "PF.FAD")
    loaded = studies.load(folder / "b.est.txt", CATALOGUE)
    assert len(results(loaded)) == 20 and "región" in loaded.titles[0]
    assert [path.name for path in loaded.files] == ["b.est.txt", "brasil.csv"]


def test_a_job_saved_as_a_step_gives_the_same_and_the_comments_stay():
    choices = choices_of(
        where=[("region", "Sur"), ("region", "Norte")], summed=["region"], by=["sexo"],
        columns={"poblacion": "poblacion_1"}, scales={"defunciones": 1.5}, decimal="punto",
    )  # fmt: skip
    job = Job(
        Path("brasil.csv"), CATALOGUE.named("tabla-mortalidad"), choices, {"metodo": "actual"}
    )
    Path("otra").mkdir()
    path = Path(shutil.copy("BRASIL.EST", "otra"))
    shutil.copy("brasil.csv", "otra")
    path.write_text(path.read_text("utf-8").replace('"combinado"', '"combinado" # mía'), "utf-8")
    document = studies.read(path)
    document["paso"].append(studies.step_of(job, "nuevo", path.parent))
    studies.save(path, document)
    text = path.read_text("utf-8")
    assert "../brasil.csv" in text and "# mía" in text
    done = results(studies.load(path, CATALOGUE))
    assert [done["nuevo", sex].data for sex in ("Hombres", "Mujeres")] == [
        each.data for each in Run(job, CATALOGUE).outcomes()
    ]


def test_any_odd_value_of_any_key_is_refused_or_run():
    keys = ["nombre", "rutina", "archivo", "desde", "elegir", "hoja", "decimal", "parametros", "por",
            "sumar", "donde", "con", "escala", "columna", "agrupar", "opciones"]  # fmt: skip
    odd = st.sampled_from(
        [*ODD_VALUES[1:], "@", "@cobertura.resumen", "@cobertura.censos.edad", "\0"]
    )
    named = st.sampled_from(["region", "defunciones", "factor_correccion", "a.b", ""])
    south = COVERAGE | {"donde": {"region": "Sur"}}

    @settings(max_examples=60, derandomize=True, deadline=None, database=None)
    @given(st.sampled_from([TABLES, FROM_TABLE]), st.sampled_from(keys), odd | st.dictionaries(named, odd, max_size=1))  # fmt: skip
    def check(step, key, value):
        try:
            assert ("cobertura", "Sur", "Mujeres") in results(study(south, step | {key: value}), [])
        except pandem.InputError as error:
            assert str(error).startswith("paso ")

    check()
