"""Work on several cores: the same results, and no process left behind."""

import os
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from types import SimpleNamespace

import pytest

from datafiles import running
from datafiles.jobs import workers
from pandem.catalogue import CATALOGUE
from routines.core.problems import InputError
from routines.core.routine import one_by_one
from routines.projections.repsim import runs
from tests.support import ROOT, example


@pytest.fixture
def started(monkeypatch):
    """The workers of a machine with three cores. All must have ended by the end of the test."""
    processes, start = [], workers._start_worker

    def recorded():
        processes.append(start())
        return processes[-1]

    monkeypatch.setattr(workers, "cores", lambda: 3)
    monkeypatch.setattr(workers, "_start_worker", recorded)
    yield processes
    assert all(process.poll() is not None for process in processes if process)


def in_company(parent, mark, function, block):
    """The parent waits for a worker to take a block, so that it cannot do them all."""
    if os.getpid() != parent:
        mark.touch()
    deadline = time.monotonic() + 60
    while not mark.exists():
        assert time.monotonic() < deadline
        time.sleep(0.01)
    return function(block)


@pytest.fixture
def shared(tmp_path):
    def map_blocks(function, blocks, progress, on_all_cores=workers.on_all_cores):
        together = partial(in_company, os.getpid(), tmp_path / "mark", function)
        return on_all_cores(together, blocks, progress)

    return map_blocks


def noisy_square(number):
    print("noise")
    return number**2, os.getpid()


def only_in_a_worker(parent, action, block):
    return action() if os.getpid() != parent else block


def test_results_keep_their_order_and_progress_only_grows(started, shared):
    shares = []
    squares, processes = zip(*shared(noisy_square, range(6), shares.append), strict=True)
    assert squares == (0, 1, 4, 9, 16, 25)
    assert len(started) == 2 and set(processes) - {os.getpid()}
    assert shares == sorted(shares) and set(shares) == {n / 6 for n in range(6)}


@pytest.mark.parametrize("name", ["COHORTE.RSD", "COHORTPF.RSD"])
def test_repsim_gives_the_same_bits_on_any_number_of_cores(name, started, shared, monkeypatch):
    def bits(result):
        return [
            (run.name, key, ratios.women, ratios.sums.tobytes(), ratios.products.tobytes())
            for run in result
            for key, ratios in run.tallies.items()
        ]

    monkeypatch.setattr(runs, "WORTH_SHARING", 1)
    monkeypatch.setattr(workers, "on_all_cores", shared)
    variants = [{"nombre": "Otra"}, {"nombre": "Y otra"}]
    document = example(name, mujeres=500, variantes=variants)
    outcome = running.run(CATALOGUE.named("repsim"), document, ROOT)
    assert started and bits(outcome.result) == bits(runs.compute(outcome.data, None, one_by_one))


def test_a_small_simulation_starts_no_process(started):
    document = example("COHORTE.RSD", mujeres=50, variantes=[{"nombre": "Otra"}])
    assert len(running.run(CATALOGUE.named("repsim"), document, ROOT).result) == 2
    assert not started


def test_cancelling_ends_workers_in_the_middle_of_a_block(started, shared):
    def cancel(share):
        if share:
            raise KeyboardInterrupt

    endless = partial(only_in_a_worker, os.getpid(), partial(time.sleep, 600))
    with pytest.raises(KeyboardInterrupt):
        shared(endless, range(6), cancel)
    assert [process.poll() is None for process in started] == [False, False]


@pytest.mark.parametrize(
    ("action", "error", "words"),
    [
        (partial(os._exit, 9), InputError, "se detuvo antes de terminar.*vuelva a calcular"),
        (partial(divmod, 1, 0), ZeroDivisionError, "zero"),
    ],
)
def test_a_workers_death_or_error_is_told(action, error, words, started, shared):
    with pytest.raises(error, match=words):
        shared(partial(only_in_a_worker, os.getpid(), action), range(6), None)


@pytest.mark.parametrize("executable", [None, "qgis.exe", "python-that-is-not-there"])
def test_without_a_python_to_start_the_work_is_done_here(executable, started, monkeypatch):
    monkeypatch.setattr(sys, "executable", executable)
    assert workers.on_all_cores(abs, [-1, -2, -3], None) == [1, 2, 3]
    assert started == [None, None]


def test_processes_are_bounded(monkeypatch):
    attempts = []
    monkeypatch.setattr(workers, "cores", lambda: 500)
    monkeypatch.setattr(workers, "_start_worker", lambda: attempts.append(1))
    workers.on_all_cores(abs, range(500), None)
    assert len(attempts) + 1 == 16


def test_a_script_with_no_main_guard_runs_once(tmp_path):
    script = tmp_path / "script.py"
    script.write_text(
        f"import os, pathlib, sys; sys.path.insert(0, {str(ROOT)!r})\n"
        "open('times', 'a').write('once')\n"
        "from functools import partial\n"
        "from datafiles.jobs import workers\n"
        "from tests.datafiles.jobs.test_workers import in_company\n"
        "workers.cores = lambda: 2\n"
        "together = partial(in_company, os.getpid(), pathlib.Path('mark'), abs)\n"
        "print(workers.on_all_cores(together, [-1, -2], None))\n"
    )
    done = subprocess.run([sys.executable, script], cwd=tmp_path, capture_output=True, text=True)
    assert (done.stdout, done.stderr) == ("[1, 2]\n", "")
    assert (tmp_path / "times").read_text() == "once"


def test_pipes_that_outlive_their_worker_do_not_hold_the_result(monkeypatch):
    (unheard, orders), (answers, unspoken) = os.pipe(), os.pipe()
    pipes = {"stdin": os.fdopen(orders, "wb"), "stdout": os.fdopen(answers, "rb")}
    worker = SimpleNamespace(**pipes, kill=lambda: None, wait=lambda: None)
    monkeypatch.setattr(workers, "cores", lambda: 2)
    monkeypatch.setattr(workers, "_start_worker", lambda: worker)
    with ThreadPoolExecutor() as pool:
        try:
            assert pool.submit(workers.on_all_cores, abs, [-1, -2], None).result(60) == [1, 2]
        finally:
            os.close(unspoken)
            os.close(unheard)
