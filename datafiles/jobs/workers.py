"""Shares blocks of work between this process and one more for each other core.

Workers are plain subprocesses. Those of `multiprocessing` import the caller's script again, which
breaks one that has no `__main__` guard; and threads would wait for each other's small steps.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from queue import Empty, SimpleQueue
from threading import Thread
from typing import IO, Any

import numpy as np

from routines.core.messages import Message
from routines.core.problems import InputError
from routines.core.routine import Progress

MOST_PROCESSES = 16
"""Bounds the memory, since each holds a block."""
_SECONDS_BETWEEN_REPORTS = 0.1
_SECONDS_TO_CLOSE = 1
_READY = b"ready"
# The path goes as arguments because Windows' embeddable Python ignores PYTHONPATH.
_START = "import sys; sys.path[:] = sys.argv[1:]; from datafiles.jobs.workers import serve; serve()"
_DIED = Message(
    "proceso-detenido",
    "uno de los procesos del cálculo se detuvo antes de terminar, quizá por falta de memoria; "
    "cierre otros programas y vuelva a calcular.",
)


def cores() -> int:
    """Those that this process may use."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


def _send(value: object, pipe: IO[bytes]) -> None:
    pipe.write(pickle.dumps(value))
    pipe.flush()


def serve() -> None:
    """A worker's life. If its parent dies, the closed pipes end it within a block."""
    orders, answers = sys.stdin.buffer, sys.stdout.buffer
    sys.stdout = sys.stderr
    gc.set_threshold(500_000)  # as the command does
    function = pickle.load(orders)
    answers.write(_READY)
    answers.flush()
    while True:
        block = pickle.load(orders)
        try:
            with np.errstate(all="ignore"):
                answer = function(block)
        except Exception as error:
            answer = error
        _send(answer, answers)


def _start_worker() -> "subprocess.Popen[bytes] | None":
    # Within another program, such as QGIS, the executable is that program.
    if not Path(sys.executable or "").name.lower().startswith("python"):
        return None
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _START, *map(str, sys.path)],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.DEVNULL,
            env=os.environ | {"OPENBLAS_NUM_THREADS": "1", "PYDANTIC_DISABLE_PLUGINS": "1"},
            # Away from the console and its Ctrl-C, on Unix and on Windows.
            start_new_session=True,
            creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
        )
    except OSError:
        return None


class _Work:
    """Whoever is free takes the next block, so a worker that never starts is not missed."""

    def __init__(self, function: Callable[[Any], Any], blocks: Sequence[Any]) -> None:
        self.function, self.count = function, len(blocks)
        self.waiting = deque(enumerate(blocks))
        self.answers: SimpleQueue[tuple[int, Any]] = SimpleQueue()

    def _take(self) -> tuple[int, Any] | None:
        try:
            return self.waiting.popleft()
        except IndexError:
            return None

    def feed(self, worker: "subprocess.Popen[bytes]") -> None:
        assert worker.stdin and worker.stdout
        with suppress(OSError), worker.stdin as orders, worker.stdout as answers:
            _send(self.function, orders)
            if answers.read(len(_READY)) != _READY:
                return
            while taken := self._take():
                place, block = taken
                try:
                    _send(block, orders)
                    self.answers.put((place, pickle.load(answers)))
                except Exception:
                    self.answers.put((place, InputError(_DIED)))
                    return

    def results(self, progress: Progress | None) -> list[Any]:
        done: dict[int, Any] = {}
        while len(done) < self.count:
            if progress:
                progress(len(done) / self.count)
            if self.answers.empty() and (taken := self._take()):
                done[taken[0]] = self.function(taken[1])
                continue
            with suppress(Empty):
                place, done[place] = self.answers.get(timeout=_SECONDS_BETWEEN_REPORTS)
                if isinstance(done[place], Exception):
                    raise done[place]
        return [done[place] for place in range(self.count)]


def on_all_cores(
    function: Callable[[Any], Any],
    blocks: Sequence[Any],
    progress: Progress | None,
    most: int = MOST_PROCESSES,
) -> list[Any]:
    """A BlockMap. However it ends, no worker is left."""
    work = _Work(function, blocks)
    workers, feeders = [], []
    try:
        for _ in range(min(cores(), MOST_PROCESSES, most, len(blocks)) - 1):
            if worker := _start_worker():
                workers.append(worker)
                feeder = Thread(target=work.feed, args=(worker,), daemon=True)
                feeder.start()
                feeders.append(feeder)
        return work.results(progress)
    finally:
        for worker in workers:
            worker.kill()
        for worker in workers:
            worker.wait()
        for feeder in feeders:
            # The console host of a worker killed as it starts may keep its pipes open for ever.
            feeder.join(_SECONDS_TO_CLOSE)
