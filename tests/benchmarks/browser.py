"""Times the keys of the browser of areas, each with its redraw, and the memory that it keeps.

    python tests/benchmarks/browser.py [AREAS]

It fails if a key takes over 50 ms of processor time. A tenth of the areas are small, so that they
are warned of, and one in a hundred is refused.
"""

import os
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

sys.path.insert(0, str(Path(__file__).parents[2]))

from pandem.catalogue import CATALOGUE
from screens.session import Session
from screens.widgets.area_table import AreaTable

LIMIT_MS = 50
AGES = [0, 1, *range(5, 86, 5)]
KEYS = {
    "move": ["down", "pagedown", "end", "up", "home"],
    "sort": ["o", "o", "right", "o", "left", "left", "o", "left", "o", "o", "right", "right"],
    "search": ["/", *"nunoa 12", "backspace", "enter", "escape"],
    "filter": ["f", "o", "f"],
    "warnings": ["a", "down", "enter", "escape"],
    "open an area": ["home", "enter", "pagedown", "escape", "end", "enter", "escape"],
    "open a chart": ["g", "escape", "right", "right", "right", "g"],
    "in the chart": ["down", "pagedown", "end", "escape"],
}


def write_table(path: Path, areas: int) -> None:
    chance, ages = np.random.default_rng(1), np.array(AGES)
    rates = 0.0004 + 0.00004 * np.exp(0.095 * ages) + 0.015 * (ages == 0)
    with path.open("w", encoding="utf-8") as file:
        file.write("comuna,edad,poblacion,defunciones\n")
        for area in range(areas):
            size = 300 if area % 10 == 5 else 40_000
            people = (size * np.where(ages == 0, 0.2, 1 - ages / 100)).astype(int)
            deaths = chance.poisson(people * rates * chance.uniform(0.7, 1.4))
            people[5] *= -1 if area % 100 == 7 else 1
            file.writelines(
                f"Ñuñoa {area},{a},{p},{d}\n" for a, p, d in zip(AGES, people, deaths, strict=True)
            )


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return float("nan")
    import resource

    unit = 1e6 if sys.platform == "darwin" else 1e3
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / unit


def milliseconds(session: Session, key: str) -> float:
    began = time.process_time()
    session.press(key)
    session.advance(None)
    session.lines(80, 24)
    return 1000 * (time.process_time() - began)


def main(areas: int) -> int:
    with tempfile.TemporaryDirectory() as name:
        os.environ |= dict.fromkeys(("XDG_STATE_HOME", "XDG_CONFIG_HOME", "LOCALAPPDATA"), name)
        write_table(Path(name, "t.csv"), areas)
        session = Session(CATALOGUE, Path(name))
        for key in [*"126t", "enter", "enter", "f2"]:
            milliseconds(session, key)
        before, run = peak_megabytes(), milliseconds(session, "1")
        assert isinstance(session.screen, AreaTable), session.lines(80, 24)
        print(f"{session.screen.title} Computed in {run / 1000:.1f} s.")
        slowest = {what: max(milliseconds(session, k) for k in keys) for what, keys in KEYS.items()}
        assert isinstance(session.screen, AreaTable), session.lines(80, 24)
    for what, taken in slowest.items():
        print(f"{what:<14}{taken:6.1f} ms")
    print(
        f"Peak memory: {before:.0f} MB with the table read, {peak_megabytes():.0f} MB at the end."
    )
    return int(max(slowest.values()) > LIMIT_MS)


if __name__ == "__main__":
    sys.exit(main(int(sys.argv[1]) if sys.argv[1:] else 10_000))
