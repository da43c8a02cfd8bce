"""The files last chosen, kept in the user's own configuration folder."""

import json
from contextlib import suppress
from pathlib import Path

from platformdirs import user_config_path

from datafiles import disk
from routines.core.problems import InputError

_MOST = 60


def _store() -> Path:
    return user_config_path("pandem", appauthor=False) / "recientes.json"


def files() -> list[Path]:
    """The latest first. Some may no longer exist."""
    try:
        return [Path(name) for name in json.loads(_store().read_bytes())]
    except (OSError, ValueError, TypeError, RuntimeError):
        return []


def remember(path: Path) -> None:
    names = list(dict.fromkeys(map(str, [path.absolute(), *files()])))
    with suppress(OSError, InputError, RuntimeError):  # a convenience must not stop the work
        _store().parent.mkdir(parents=True, exist_ok=True)
        disk.write_text(_store(), json.dumps(names[:_MOST]))
