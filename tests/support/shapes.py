"""Lays population counts out in the shapes in which statistical offices publish them."""

import csv
import random
from itertools import groupby, product
from typing import NamedTuple

from tests.support.workbooks import openpyxl

AGE, AREA, YEAR, SEX, TOTAL = "Edad", "Provincia", "Año", "Sexo", "Total"
AREAS = ["Pinar", "Sauce Viejo", "La Ceiba", "Río Claro", "Monte Alto"]
SEX_NAMES = [("Hombres", "Mujeres"), ("Varones", "Mujeres"), ("Hombre", "Mujer")]
AGE_STYLES = [("{}-{}", "{}+"), ("{} a {}", "{} y más"), ("De {} a {} años", "{} años y más")]


class Page(NamedTuple):
    """A sheet. Each merge is its top, left, bottom and right, counted from 0."""

    name: str
    rows: list
    merges: list | tuple = ()


def write(path, *pages, separator=";"):
    """A workbook, or the first page as text, by the extension."""
    if path.suffix != ".xlsx":
        with path.open("w", newline="", encoding="utf-8") as file:
            csv.writer(file, delimiter=separator).writerows(pages[0].rows)
        return path
    book = openpyxl.Workbook()
    book.remove(book.active)
    for page in pages:
        sheet = book.create_sheet(page.name)
        for row in page.rows:
            sheet.append(list(row))
        for top, left, bottom, right in page.merges:
            sheet.merge_cells(None, top + 1, left + 1, bottom + 1, right + 1)
    book.save(path)
    return path


class Census:
    """Random counts for each area, year, sex and age."""

    def __init__(self, chance):
        step, last = chance.choice([(5, 80), (5, 80), (5, 65), (5, 100), (1, 80)])
        self.ages = list(range(0, last + 1, step))
        closed, opened = chance.choice(AGE_STYLES)
        labels = [closed.format(age, age + 4) if step == 5 else str(age) for age in self.ages]
        self.values = {
            AREA: chance.sample(AREAS, chance.randint(1, 3)),
            YEAR: sorted(chance.sample(range(1990, 2025), chance.randint(1, 3))),
            SEX: list(chance.choice(SEX_NAMES)),
            AGE: [*labels[:-1], opened.format(last)],
        }
        self._counts = {key: chance.randint(3000, 90000) for key in product(*self.values.values())}

    def count(self, place):
        """Added over each dimension for which the place names none of its values."""
        chosen = [[place[n]] if place.get(n) in own else own for n, own in self.values.items()]
        return sum(self._counts[key] for key in product(*chosen))

    def series(self, place):
        return [self.count(place | {AGE: age}) for age in self.values[AGE]]


class Shape:
    """One random way of laying a census out."""

    def __init__(self, seed):
        self.seed = seed
        self._chance = chance = random.Random(seed)
        self.census = census = Census(chance)
        self.extension = chance.choice(["csv", "xlsx"])
        names = [n for n in (AREA, YEAR, SEX) if len(census.values[n]) > 1 or chance.random() < 0.5]
        chance.shuffle(names)
        self.places = {}
        for name in names:
            single = ["label row", "panel", *(["sheet"] if self.extension == "xlsx" else [])]
            free = [place for place in single if place not in self.places.values()]
            self.places[name] = chance.choice(["column", "heading"] * 2 + free)
        self._stubs, self._levels = self.placed("column"), self.placed("heading")
        across = chance.random() < 0.25
        self.places[AGE] = "heading" if across else "column"
        own = self._levels if across else self._stubs
        own.insert(len(own) if chance.random() < 0.8 else chance.randint(0, len(own)), AGE)
        self._values = {name: self._with_total(name) for name in self.places}
        while len(self._combinations(self._levels)) > 400:
            name = next(name for name in self._levels if name != AGE)
            self._levels.remove(name)
            self._stubs.insert(0, name)
            self.places[name] = "column"

        styles = ["filled", "sparse", *(["merged"] * 2 if self.extension == "xlsx" else [])]
        self.stub_style, self.heading_style = chance.choice(styles), chance.choice(styles)
        if len(self._levels) == 2 and chance.random() < 0.25:
            self.heading_style = "fused"
        self._banner = bool(self._levels) and chance.random() < 0.2
        self._corner_on_top = chance.random() < 0.6
        self._prefix = chance.choice(["", "{}: ", "{} "])
        self._title, self._notes, self._gaps = (chance.random() < 0.5 for _ in range(3))
        self._margin = int(chance.random() < 0.2)
        self.pages = [self._page(place) for place in self._combinations(self.placed("sheet"))]

    def placed(self, place):
        return [name for name, own in self.places.items() if own == place]

    def write(self, folder):
        return write(folder / f"{self.seed}.{self.extension}", *self.pages)

    def __str__(self):
        lines = [
            f"seed {self.seed}, {self.extension}: {self.places}; "
            f"{self.stub_style} columns, {self.heading_style} headings"
        ]
        for page in self.pages:
            lines.append(f"[{page.name}] merges: {page.merges[:12]}")
            lines += [";".join("" if c is None else str(c) for c in row) for row in page.rows]
        return "\n".join(lines)

    def _with_total(self, name):
        values = self.census.values[name]
        if name == YEAR or len(values) == 1 or self._chance.random() < 0.55:
            return values
        total = self._chance.choice([TOTAL, "Ambos sexos"]) if name == SEX else TOTAL
        return self._chance.choice([[total, *values], [*values, total]])

    def _combinations(self, names):
        every = product(*(self._values[name] for name in names))
        return [dict(zip(names, values, strict=True)) for values in every]

    def _label(self, place):
        return " ".join(f"{self._prefix.format(name)}{value}" for name, value in place.items())

    def _page(self, outer):
        rows, merges = [], []
        if self._title:
            rows += [["Cuadro 3. Población censada, por sexo y edad"], *[[]] * self._gaps]
        for panel in self._combinations(self.placed("panel")):
            rows += [[self._label(panel)]] if panel else []
            self._add_header(rows, merges)
            for block in self._combinations(self.placed("label row")):
                rows += [[self._label(block)]] if block else []
                self._add_body(rows, merges, outer | panel | block)
                rows += [[]] * self._gaps
        if self._notes:
            rows += [["Nota: no incluye la población omitida."], ["Fuente: INE, censos."]]
        shift = self._margin
        return Page(
            str(next(iter(outer.values()), "Cuadro 3")),
            [[None] * shift + row for row in rows],
            [(top, left + shift, bottom, right + shift) for top, left, bottom, right in merges],
        )

    def _add_header(self, rows, merges):
        keys = [tuple(place.values()) for place in self._combinations(self._levels)]
        if self.heading_style == "fused":
            keys = [(" ".join(map(str, key)),) for key in keys]
        if self._banner or not self._levels:
            keys = [("Población", *key) for key in keys]
        levels, spans = _nested(keys, self.heading_style)
        top, corner = len(rows), self._stubs or [None]
        merged = self.heading_style == "merged"
        named = 0 if self._corner_on_top or merged else len(levels) - 1
        for depth, level in enumerate(levels):
            rows.append([*(name if depth == named else None for name in corner), *level])
        merges += [(top + n, len(corner) + a, top + n, len(corner) + b) for n, a, b in spans]
        if merged and len(levels) > 1:
            merges += [(top, n, len(rows) - 1, n) for n in range(len(corner))]

    def _add_body(self, rows, merges, outer):
        lines, columns = self._combinations(self._stubs), self._combinations(self._levels)
        keys = [tuple(line.values()) or ("Población",) for line in lines]
        stubs, spans = _nested(keys, self.stub_style)
        merges += [(len(rows) + a, n, len(rows) + b, n) for n, a, b in spans]
        for line, *texts in zip(lines, *stubs, strict=True):
            rows.append([*texts, *(self.census.count(outer | line | own) for own in columns)])


def _nested(keys, style):
    """The cells of each level of the keys, and the level, start and end of each merge."""
    levels, spans = [], []
    for depth in range(len(keys[0])):
        cells = []
        for prefix, run in groupby(keys, lambda key, depth=depth: key[: depth + 1]):
            size = len(list(run))
            if style == "merged" and size > 1:
                spans.append((depth, len(cells), len(cells) + size - 1))
            cells += [prefix[-1], *[prefix[-1] if style == "filled" else None] * (size - 1)]
        levels.append(cells)
    return levels, spans
