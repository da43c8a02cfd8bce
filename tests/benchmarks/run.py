"""Prints the figures of docs/performance.md: python -m tests.benchmarks.run [NAME...]

Needs a POSIX system, for the pseudo-terminal and for peak memory. REDATAM_FILE names a workbook
for `tables` to read instead of the one that it generates.
"""

import compileall
import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import openpyxl
import pexpect

import pandem
from datafiles import running, shipped
from pandem.catalogue import CATALOGUE
from screens.session import Session
from screens.widgets.viewer import Viewer
from tests.support import ROOT, example, plain_repsim

PANDEM = str(Path(sys.executable).with_name("pandem"))
# The baseline copies cells that are already text: it converts no number either way.
CSV_ALONE = """
import csv, sys
source, model, target = sys.argv[1:]
with open(model, newline="", encoding="utf-8-sig") as file:
    sample = [row for row, _ in zip(csv.reader(file), range(19))][1:]
with open(source, newline="") as file:
    rows = list(csv.reader(file))
with open(target, "w", newline="") as file:
    csv.writer(file).writerows(sample * ((len(rows) - 1) // 18))
"""
READING_ALONE = """
import pathlib, sys
from datafiles.jobs.one_table import read_table
from datafiles.tables.choices import Choices
from pandem.catalogue import CATALOGUE
entry = CATALOGUE.named("tabla-mortalidad")
reader = read_table(entry, pathlib.Path(sys.argv[1]), Choices(by=("area",)), {})
for area in reader.areas:
    reader.extract(area)
"""


def run(*command):
    """Seconds, and peak megabytes."""
    start = time.perf_counter()
    child = subprocess.Popen(list(map(str, command)), stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(child.pid, 0)
    assert status == 0
    return time.perf_counter() - start, usage.ru_maxrss / 1024


def timed(action):
    start = time.perf_counter()
    action()
    return time.perf_counter() - start


def first_menu(folder):
    start = time.perf_counter()
    child = pexpect.spawn(PANDEM, cwd=folder, env=os.environ | {"TERM": "xterm"})
    child.expect("Ejemplos hist")
    seconds = time.perf_counter() - start
    child.close(force=True)
    return seconds


def ratio(name, ours, baseline, times):
    pairs = [(ours(), baseline()) for _ in range(times)]
    first, second = (statistics.median(column) for column in zip(*pairs, strict=True))
    print(f"{name}: {first:.3f} s against {second:.3f} s, ratio {first / second:.2f}")


def startup(folder):
    def importing(code):
        return lambda: run(sys.executable, "-c", code)[0]

    ratio(
        "first menu", lambda: first_menu(folder), importing("import prompt_toolkit.application"), 21
    )
    for name in ("PF.FAD", "LIMITE.TMD", "NINEZ.MOD"):
        ratio(
            f"procesar {name}",
            lambda name=name: run(PANDEM, "procesar", shipped.example(name))[0],
            importing("import numpy; from pydantic import BaseModel"),
            21,
        )


def projection(folder):
    model = example("URBANO.PGD")["grupos"][1]
    for count, targets in ((50, 0), (50, 2), (25, 24), (50, 49)):
        groups = [model | {"nombre": str(n), "esperanza_vida": 50 + n / 2} for n in range(count)]
        routes = [(n, (n + step + 1) % count) for n in range(count) for step in range(targets)]
        moves = [{"origen": str(a), "destino": str(b), "tasa": 0.002} for a, b in routes]
        document = {
            "anio_inicial": 2000,
            "anio_final": 2100,
            "grupos": groups,
            "movimientos": moves,
        }
        seconds = min(timed(lambda d=document: pandem.compute("proyeccion", d)) for _ in range(3))
        print(f"{count} groups, 100 years, {len(moves)} moves: {seconds:.2f} s")


def present_projection(folder):
    """Processor time. Each group has base tables and paths of its own, and two moves."""
    model = example("MEXICO.PGD")["grupos"][0]

    def group(n, salt):
        factor = 1 + n / 2000 + salt / 1e6  # so that no run finds another's tables
        own = {key: [factor * m for m in model[key]] for key in ("mx_hombres", "mx_mujeres")}
        for sex, e0 in (("hombres", 72 - n / 100), ("mujeres", 78 - n / 100)):
            own[f"esperanza_vida_{sex}"] = {"anios": [2020, 2120], "valores": [e0, e0 + 14]}
        return model | own | {"nombre": str(n)}

    for count in (50, 500):
        routes = [(n, (n + step) % count) for n in range(count) for step in (1, 2)]
        moves = [{"origen": str(a), "destino": str(b), "tasa": 0.002} for a, b in routes]
        times = []
        for salt in range(3):
            document = {"metodo": "actual", "anio_inicial": 2020, "anio_final": 2120}
            document |= {"grupos": [group(n, count + salt) for n in range(count)]}
            start = time.process_time()
            pandem.compute("proyeccion", document | {"movimientos": moves})
            times.append(time.process_time() - start)
        print(f"actual, {count} groups, 100 years: {statistics.median(times):.2f} s")


def megabytes_with_children(pid):
    """Adds up each one's peak, as if they all came at once. Linux only."""
    try:
        peak = Path(f"/proc/{pid}/status").read_text().split("VmHWM:")[1].split()[0]
        children = " ".join(p.read_text() for p in Path(f"/proc/{pid}/task").glob("*/children"))
    except (OSError, IndexError):  # it has ended
        return 0
    return int(peak) / 1024 + sum(map(megabytes_with_children, children.split()))


def simulate(command, path, women, *flags):
    return watch(command, "procesar", path, "--opcion", f"mujeres={women}", *flags)


def watch(*words):
    """Seconds, and peak megabytes of all its processes together."""
    start, peak = time.perf_counter(), 0
    child = subprocess.Popen(list(map(str, words)), stdout=subprocess.DEVNULL)
    while child.poll() is None:
        peak = max(peak, megabytes_with_children(child.pid))
        time.sleep(0.02)
    assert child.returncode == 0
    return time.perf_counter() - start, peak


def repsim(folder):
    plain = 3000 / timed(lambda: plain_repsim.simulate(example("COHORTE.RSD"), 3000, seed=1))
    print(f"plain implementation: {plain:.0f} women/s")
    for name, women in (("COHORTE.RSD", 10**6), ("COHORTPF.RSD", 10**6), ("COHORTE.RSD", 10**7)):
        seconds, peak = simulate(PANDEM, shipped.example(name), women)
        print(
            f"{name}, {women} women: {seconds:.1f} s, {peak:.0f} MB, {women / seconds / plain:.0f} times plain"
        )
    histories = ["--historias", folder / "h.csv"]
    seconds, peak = simulate(PANDEM, shipped.example("COHORTPF.RSD"), 200_000, *histories)
    print(f"histories of 200000 women: {seconds:.1f} s, {peak:.0f} MB")


def write_areas(path, count):
    chance, ages = random.Random(1), [0, 1, *range(5, 81, 5)]
    with path.open("w") as file:
        file.write("area,edad,poblacion,defunciones\n")
        for area in range(count):
            for age in ages:
                people, rate = chance.randint(2000, 9000), 0.03 if age == 0 else 0.001 * 1.06**age
                file.write(f"{area:06},{age},{people},{1 + int(people * rate)}\n")


def areas(folder):
    source, result = folder / "areas.csv", folder / "tables.csv"
    for count, times in ((10_000, 5), (100_000, 1)):
        write_areas(source, count)
        command = [
            PANDEM,
            "procesar",
            source,
            "--rutina",
            "tabla-mortalidad",
            "--por",
            "area",
            "--salida",
            result,
        ]
        peaks = []

        def ours(command=command, peaks=peaks):
            seconds, peak = run(*command)
            peaks.append(peak)
            return seconds

        copy = folder / "copy.csv"
        ratio(
            f"{count} areas",
            ours,
            lambda copy=copy: run(sys.executable, "-c", CSV_ALONE, source, result, copy)[0],
            times,
        )
        sizes = [f"{path.stat().st_size / 1e6:.0f} MB" for path in (result, copy)]
        print(f"  peak memory {max(peaks):.0f} MB; outputs of {sizes[0]} and {sizes[1]}")


def write_towns(path, count):
    """From 1,000 to 100,000 people, with the zeros that chance gives them."""
    chance, ages = np.random.default_rng(1), np.array([0, 1, *range(5, 91, 5)])
    shares = np.diff([*ages, 95]) * np.exp(-((ages / 65) ** 3))
    rates = np.where(ages == 0, 0.012, 0.0004 + 0.00004 * np.exp(0.09 * (ages + 2.5)))
    with path.open("w") as file:
        file.write("area,edad,poblacion,defunciones\n")
        for area in range(count):
            people = chance.multinomial(10 ** chance.uniform(3, 5), shares / shares.sum())
            rows = zip(ages, people, chance.poisson(people * rates), strict=True)
            file.writelines(f"{area:06},{age},{alive},{dead}\n" for age, alive, dead in rows)


def present_areas(folder):
    """Processor time, which other programs disturb less."""
    source = folder / "areas.csv"

    def seconds(option):
        flags = ["--rutina", "tabla-mortalidad", "--por", "area", "--opcion", option]
        before = os.times()
        run(PANDEM, "procesar", source, *flags, "--salida", folder / "tables.csv")
        return sum(os.times()[2:4]) - sum(before[2:4])

    write_areas(source, 10_000)
    ratio(
        "10000 areas, actual against 1985",
        lambda: seconds("metodo=actual"),
        lambda: seconds("metodo=1985"),
        3,
    )
    write_towns(source, 5570)
    print(f"5570 areas with TOPALS: {seconds('suavizar=topals'):.1f} s")


def life_tables(folder):
    chance, ages = np.random.default_rng(1), np.array([0, 1, *range(5, 81, 5)])
    people = chance.integers(2000, 9000, (10_000, len(ages))).astype(float)
    deaths = 1 + np.floor(people * np.where(ages == 0, 0.03, 0.001 * 1.06**ages))
    sources = {"rates": {"mx": deaths / people}, "counts": {"population": people, "deaths": deaths}}
    for name, given in sources.items():
        times = [timed(lambda g=given: pandem.life_tables(ages, **g)) for _ in range(9)]
        print(f"10000 tables from {name}: {statistics.median(times):.3f} s")


def summary(folder):
    """Against reading the table and taking each area's columns out of it, on one core."""
    source = folder / "areas.csv"
    write_areas(source, 100_000)
    command = [PANDEM, "procesar", source, "--rutina", "tabla-mortalidad", "--por", "area"]
    command += ["--resumen", "--salida", folder / "summary.csv", "--opcion"]
    for method in ("1985", "actual"):
        ratio(
            f"--resumen of 100000 areas, {method}",
            lambda method=method: run(*command, f"metodo={method}")[0],
            lambda: run(sys.executable, "-c", READING_ALONE, source)[0],
            1,
        )


def write_redatam(path, count):
    chance, book = random.Random(1), openpyxl.Workbook(write_only=True)
    labels = [*(f"De {age} a {age + 4} años" for age in range(0, 95, 5)), "De 95 años y más"]
    sheet = book.create_sheet("Output")
    for area in range(count):
        counts = [(chance.randint(50, 9000), chance.randint(50, 9000)) for _ in labels]
        counts.append(tuple(map(sum, zip(*counts, strict=True))))
        sheet.append([None, f"AREA # {10101 + area:06}", f"Distrito {area}"])
        sheet.append([])
        sheet.append([None, "Edad en grupos quinquenales", "Sexo"])
        sheet.append([None, None, "Hombre", "Mujer", "Total"])
        for label, (men, women) in zip([*labels, "Total"], counts, strict=True):
            sheet.append([None, label, men, women, men + women])
        sheet.append([])
    book.save(path)


def write_long_table(path, size):
    """Areas by year and single age, as in the UN's files, up to about `size` bytes."""
    chance, area = random.Random(1), 0
    with path.open("w") as file:
        file.write("Location,Variant,Time,AgeGrp,PopMale,PopFemale,PopTotal\n")
        while file.tell() < size:
            area += 1
            for year in range(1950, 2021):
                for age in [*range(100), "100+"]:
                    men, women = chance.randint(10**4, 10**7), chance.randint(10**4, 10**7)
                    name = f"Democratic Republic of the Northern Islands {area}"
                    file.write(f"{name},Medium,{year},{age},{men},{women},{men + women}\n")


def tables(folder):
    routine = ["--rutina", "sexo-edad", "--salida", folder / "results.csv"]
    if not (book := os.environ.get("REDATAM_FILE")):
        write_redatam(book := folder / "1793 blocks.xlsx", 1793)
    seconds, peak = run(PANDEM, "procesar", book, *routine, "--por", "todo")
    print(f"{Path(book).name}, --por todo: {seconds:.1f} s, {peak:.0f} MB")

    write_long_table(source := folder / "long.csv", 149e6)  # the limit is 150 MB
    size = source.stat().st_size / 2**20
    for flags in (["--por", "todo"], ["--donde", "Time=2020", "--por", "Location"]):
        seconds, peak = watch(PANDEM, "procesar", source, *routine, *flags)
        print(
            f"CSV of {size:.0f} MB, {' '.join(flags)}: {seconds:.1f} s, {peak:.0f} MB, "
            f"{peak / size:.1f} times its size"
        )


def viewer(folder):
    """From a key to the whole screen's lines; the terminal's own painting is left out."""
    model = example("URBANO.PGD")["grupos"][1]
    groups = [model | {"nombre": str(n), "esperanza_vida": 50 + n / 2} for n in range(50)]
    fifty = {"anio_inicial": 2000, "anio_final": 2100, "grupos": groups}
    scripts = {
        "scroll": ["down", " ", "right", "left"] * 50 + ["end", "home"],
        "search": [*"/poblacion", "enter", *"n" * 50],
        "index": ["i", *["pagedown", "down"] * 20, *"edad", "enter"],
    }
    for name, document in (("CLASES.PGD", example("CLASES.PGD")), ("50 groups", fifty)):
        report = running.run(CATALOGUE.named("proyeccion"), document, folder).report
        for size in ((80, 24), (160, 48)):
            session = Session(CATALOGUE, folder)
            start = time.perf_counter()
            session.screen = Viewer(report, "")
            session.lines(*size)
            opening = 1000 * (time.perf_counter() - start)
            print(f"{name}, {len(session.screen.texts)} lines, {size}: opens in {opening:.0f} ms")
            for task, keys in scripts.items():
                times = [1000 * redraw(session, key, size) for key in keys]
                print(f"  {task}: median {statistics.median(times):.1f} ms, worst {max(times):.1f}")


def redraw(session, key, size):
    """Processor time, which other programs do not disturb."""
    start = time.process_time()
    session.press(key)
    session.lines(*size)
    return time.process_time() - start


if __name__ == "__main__":
    for package in ("pandem", "routines", "screens", "datafiles"):
        compileall.compile_dir(ROOT / package, quiet=1)  # as pip does on installing
    benchmarks = {
        benchmark.__name__: benchmark
        for benchmark in (
            startup,
            projection,
            present_projection,
            repsim,
            areas,
            present_areas,
            life_tables,
            summary,
            tables,
            viewer,
        )
    }
    for chosen in sys.argv[1:] or benchmarks:
        with tempfile.TemporaryDirectory() as scratch:
            benchmarks[chosen](Path(scratch))
