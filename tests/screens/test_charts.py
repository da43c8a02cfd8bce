import random

import pytest
from pytest import approx

from datafiles.exports.chart_data import COLOURS, drawable, row_names, span_of, tick_text
from datafiles.exports.pictures import charts_of, save_picture
from routines.core.report import Chart, Series
from screens.widgets.charts import ChartScreen
from tests.support import compute, example


def text_of(screen, width=80, height=20):
    return ["".join(text for _, text in line) for line in screen.lines(width, height)]


def ranking(count):
    y = list(range(count))
    areas = Series(
        "q5", (), y, low=[v - 1 for v in y], high=[v + 1 for v in y], names=[f"Z{v}" for v in y]
    )
    return Chart("Áreas", "Área", "Por mil", [areas], "ranked")


@pytest.mark.parametrize(
    ("value", "text"),
    [(27_500_000, "27,5 millones"), (1e6, "1 millón"), (250_000, "250 000"), (1985, "1985"), (0.05, "0,05"), (-0.0, "0")],
)  # fmt: skip
def test_numbers_read_as_in_spanish(value, text):
    assert tick_text(value) == text


def test_colours_have_contrast_on_black_and_on_white():
    for colour in COLOURS:  # WCAG 2's relative luminance, and its 3:1 for graphics
        channels = [((c / 255 + 0.055) / 1.055) ** 2.4 for c in bytes.fromhex(colour[1:])]
        light = sum(c * w for c, w in zip(channels, (0.2126, 0.7152, 0.0722), strict=True)) + 0.05
        assert light / 0.05 >= 3 and 1.05 / light >= 3


def test_ten_lines_are_told_apart_in_plain_characters():
    lines = [Series(f"grupo {n}", [0, 1], [n, n]) for n in range(10)]
    screen = ChartScreen([Chart("t", "x", "y", lines)], "")
    screen.fine = False
    rows = text_of(screen)
    assert "".join(rows).isascii()
    heights = [next(n for n, row in enumerate(rows) if letter in row) for letter in "ABCDEFGHIJ"]
    assert heights == sorted(set(heights), reverse=True)
    assert all(f"{letter} grupo {n}" in "".join(rows) for n, letter in enumerate("ABCDEFGHIJ"))
    screen.press("s")
    screen.press("s")
    alone = text_of(screen)
    assert "Solo: grupo 1" in alone[1] and alone[heights[1]] == rows[heights[1]]
    assert "A" not in alone[heights[0]]


def test_a_point_stands_at_its_ticks():
    points = Series("p", [0, 4, 10], [0, 60, 100], "points")
    rows = text_of(ChartScreen([Chart("t", "x", "y", [points])], ""))
    column = next(row for row in rows if row.lstrip().startswith("60")).index("*")
    assert rows[-3][column] == "4"


def test_a_ranking_scrolls_to_its_last_area():
    screen = ChartScreen([ranking(5000)], "")
    assert text_of(screen)[1].split()[:3] == ["1", "Z4999", "4999"]
    screen.press("end")
    assert text_of(screen)[-5].split()[:3] == ["5000", "Z0", "0"]


def test_names_and_intervals_stay_with_their_points():
    one = Series("a", (), [1, None, 3, 2], low=[0, 0, 2, 1], high=[2, 9, 4, 3], names=list("PQRP"))
    (chart,) = drawable([Chart("t", "", "", [one, Series("b", (), [7], names=["R"])], "ranked")])
    assert row_names(chart) == ["R", "P", "P"]
    assert [s.x.tolist() for s in chart.series] == [[2, 0, 1], [0]]
    assert chart.series[0].high.tolist() == [2, 4, 3]


def test_scenarios_share_their_axes_and_pyramids_add_up():
    charts = charts_of(compute(example("CLASES.PGD"))._outcome.report)
    for start in ("Grupos", "Pirámide"):
        spans = [span_of(chart) for chart in charts if chart.title.startswith(start)]
        assert len(spans) > 1 and len(set(spans)) == 1
    assert sum(series.y.sum() for series in charts[-1].series) == approx(100)


def test_pictures_name_points_and_areas(tmp_path):
    charts = charts_of(compute(example("NINEZ.MOD"))._outcome.report)
    save_picture([*charts, ranking(5), ranking(500)], [], tmp_path / "g.svg")
    picture = (tmp_path / "g.svg").read_text("utf-8")
    assert all(text in picture for text in (">20-24<", "Z4 (1)", "Z0 (500)", "30 de 500"))


@pytest.mark.parametrize("seed", range(60))
def test_any_chart_fits_its_screen(seed):
    chance = random.Random(seed)
    shape = ("plain", "log", "ranked", "pyramid")[seed % 4]
    count, size = chance.choice([1, 2, 17, 100]), 10.0 ** chance.randint(-6, 9)

    def series(n):
        y = [size * chance.choice([1, chance.random(), 0, float("nan")]) for _ in range(count)]
        style = chance.choice(["line", "points", "marked", "bars"])
        return Series("Grupo " * n, range(count), y, style, [v - size / 9 for v in y], [v * 2 for v in y], [f"n{k}" for k in range(count)])  # fmt: skip

    many = chance.choice([1, 2] if shape == "pyramid" else [1, 3, 10])
    screen = ChartScreen([Chart("t", "x", "y", [series(n) for n in range(many)], shape)], "")
    for width, height in ((80, 20), (160, 44)):
        rows = text_of(screen, width, height)
        assert len(rows) <= height and max(len(row.rstrip()) for row in rows) <= width
        assert "nan" not in "".join(rows)
