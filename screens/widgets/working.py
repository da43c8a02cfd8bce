"""Long work, with a progress bar and a key that cancels it."""

import threading
from collections.abc import Callable
from typing import Any

from datafiles import memory
from screens.widgets.base import BACK, Command, Flow, Line, Screen, paragraph

Job = Callable[[Callable[[float], None]], Any]
"""Takes a function to call with the share done."""


class _Cancelled(BaseException):
    """Not an Exception, so that nothing in the job takes it for a fault of its own."""


class Working(Screen):
    help = "El cálculo sigue mientras lee esto. Esc lo cancela, sin perder los datos."

    def __init__(self, label: str, job: Job) -> None:
        self.label, self.share = label, 0.0
        self._job, self._cancelled = job, False
        self._result: object = BACK
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    def _progress(self, share: float) -> None:
        self.share = share
        if self._cancelled:
            raise _Cancelled

    def _work(self) -> None:
        try:
            with memory.explained():
                self._result = self._job(self._progress)
        except _Cancelled:
            pass
        except Exception as error:
            self._result = error

    def wait(self, seconds: float | None) -> None:
        self._thread.join(seconds)
        if not self._thread.is_alive():
            self.finish(self._result)

    def cancel(self) -> None:
        self._cancelled = True

    def own_commands(self) -> list[Command]:
        return [Command(("escape",), "Esc cancelar", self.cancel)]

    def lines(self, width: int, height: int) -> list[Line]:
        length = width - 12
        bar = ("#" * round(self.share * length)).ljust(length, ".")
        label = "CANCELANDO" if self._cancelled else self.label
        return [*paragraph(label, width, "bold"), [], [("", f" [{bar}] {self.share:4.0%}")]]


def wait_for(label: str, function: Callable[..., Any], *arguments: object) -> Flow[Any]:
    """For work that reports no progress, and so cannot be cancelled."""
    return (yield from work(label, lambda progress: function(*arguments)))


def work(label: str, job: Job) -> Flow[Any]:
    """The job's result, or BACK if cancelled. Its error is raised here, in the flow."""
    result = yield Working(label, job)
    if isinstance(result, Exception):
        raise result
    return result
