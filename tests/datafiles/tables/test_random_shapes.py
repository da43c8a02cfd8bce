"""The same records in random shapes: the reader returns them or refuses, and never others.

SHAPE_TRIES=2000 searches longer. `python -m tests.datafiles.tables.test_random_shapes SEED` prints one
shape and what became of it.
"""

import os
import sys
import tempfile
from functools import cache
from itertools import product
from pathlib import Path

import pytest

import pandem
from tests.support.shapes import AREA, SEX, TOTAL, YEAR, Shape

SEEDS = range(int(os.environ.get("SHAPE_TRIES", "120")))


def named(result, name, values):
    """The value of a dimension that the result's labels name, or else its only value."""
    spellings = {f"{prefix}{v}": v for v in values for prefix in ("", f"{name} ", f"{name}: ")}
    found = {spellings[label] for label in result.labels.values() if label in spellings}
    return found.pop() if len(found) == 1 else None


def mistake(census, results):
    """What is wrong with the results, if anything. An area's total may be among them."""
    areas, years = census.values[AREA], census.values[YEAR]
    seen = []
    for result in results:
        area = named(result, AREA, [*areas, TOTAL]) if len(areas) > 1 else areas[0]
        year = named(result, YEAR, years) if len(years) > 1 else years[0]
        if area is None or year is None or (area, year) in seen:
            return f"the labels {result.labels} do not name one new area and year"
        seen.append((area, year))
        expected = {"edad": census.ages}
        for key, sex in zip(("hombres", "mujeres"), census.values[SEX], strict=True):
            expected[key] = census.series({AREA: area, YEAR: year, SEX: sex})
        data = result.to_dict()["datos"]
        if "ambos" in data:
            expected["ambos"] = census.series({AREA: area, YEAR: year})
        for key, values in expected.items():
            if data.get(key) != values:
                return f"{result.labels}: {key} is {data.get(key)}, not {values}"
    missing = [pair for pair in product(areas, years) if pair not in seen]
    return f"no result for {missing}" if missing else None


@cache
def attempt(seed):
    """The refusal and the mistake; neither, if the shape was read."""
    shape = Shape(seed)
    by = ["todo"] if shape.placed("sheet") in ([], [SEX]) else ["hoja", "todo"]
    with tempfile.TemporaryDirectory() as folder:
        path = shape.write(Path(folder))
        try:
            results = list(pandem.process_areas(path, routine="sexo-edad", by=by))
        except pandem.InputError as error:
            return str(error), None
    return None, mistake(shape.census, results)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_shape_gives_its_records_or_is_refused(seed):
    if wrong := attempt(seed)[1]:
        print(Shape(seed))
        pytest.fail(f"seed {seed}: {wrong}", pytrace=False)


def test_nine_shapes_in_ten_are_read():
    unread = {seed: attempt(seed) for seed in SEEDS if any(attempt(seed))}
    for seed, (refusal, wrong) in unread.items():
        print(str(Shape(seed)).partition("\n")[0], "\n   ", (refusal or wrong)[:200])
    assert len(unread) <= len(SEEDS) / 10


if __name__ == "__main__":
    print(Shape(int(sys.argv[1])), *filter(None, attempt(int(sys.argv[1]))), sep="\n")
