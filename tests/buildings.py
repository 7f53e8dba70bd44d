"""Buildings for tests: as inputs, as a `Building`, and typed into the template."""

import random
from copy import deepcopy
from dataclasses import asdict, dataclass, field

from clt_xl.connections.catalogue import CATALOGUE
from clt_xl.hosts.headless import FileBook
from clt_xl.inputs.building.fields import (
    COLUMNS,
    CONNECTOR_FIELDS,
    SPECTRUM_FIELDS,
    STOREY_FIELDS,
    WALL_FIELDS,
)
from clt_xl.inputs.building.reader import read_building
from clt_xl.inputs.cells import to_cell, to_grid
from clt_xl.workbooks.building import block, example
from clt_xl.workbooks.templates import template_path

BY_HAND = {"Model_lever": None, "Site_ag": 1.2}


def _rows(fields, rows):
    return [dict(zip(fields, row, strict=False)) for row in rows]


@dataclass
class Inputs:
    """The template's example, but for what is given. Rows are dicts by attribute; settings are changes.

    Unless they are given, the lever is the whole length and a_g is 1.2 m/s2, as in the hand tests.
    """

    settings: dict = field(default_factory=dict)
    storeys: list = field(default_factory=lambda: _rows(STOREY_FIELDS, example.STOREYS))
    walls: list = field(default_factory=lambda: _rows(WALL_FIELDS, example.WALLS))
    connectors: list = field(default_factory=lambda: [asdict(connector) for connector in CATALOGUE])
    spectrum: list = field(default_factory=lambda: [{}])
    more: dict = field(default_factory=dict)
    """The rows of any further table, by its name."""

    def _tables(self):
        return {
            "Storeys": (STOREY_FIELDS, self.storeys),
            "Walls": (WALL_FIELDS, self.walls),
            "Connectors": (CONNECTOR_FIELDS, self.connectors),
            "Spectrum": (SPECTRUM_FIELDS, self.spectrum),
            **{name: (COLUMNS[name], rows) for name, rows in self.more.items()},
        }

    def read(self):
        grids = [
            to_grid(
                name,
                [[f.header for f in fields.values()], *([row.get(key) for key in fields] for row in rows)],
            )
            for name, (fields, rows) in self._tables().items()
        ]
        cells = {
            name: to_cell(name, value) for name, value in (example.SETTINGS | BY_HAND | self.settings).items()
        }
        return read_building(cells, *grids[:4], more=dict(zip(self.more, grids[4:], strict=True)))

    def building(self):
        return self.read().building

    def book(self):
        """Typed into a fresh copy of the template, and calculated."""
        book = FileBook.open(template_path("building"))
        for name, value in (BY_HAND | self.settings).items():
            book.set(name, value)
        for name, (fields, rows) in self._tables().items():
            book.replace_rows(name, [{f.header: row.get(key) for key, f in fields.items()} for row in rows])
        book.calculate()
        return book


def storey(number, **changes):
    usual = dict(height=3, size_x=12, size_y=10, x=6, y=5, area=120, G_k=3, Q_k=0, psi_E=0, wall_weight=0)
    return {"number": number, **usual, **changes}


def wall(name, number, direction, x, y, **changes):
    usual = dict(length=4, thickness=120, panels=1, line_load=5, hold_down="WHT540", hold_downs=2)
    usual |= dict(bracket="BMF90", brackets=4, screw="HBS8x80", screws=10)
    return {"name": name, "storey": number, "direction": direction, "x": x, "y": y, **usual, **changes}


def _free_place(rng, taken):
    """For an inner wall, clear of the lines of the parallel ones."""
    while True:
        axis, x, y = rng.choice("XY"), rng.uniform(3, 9), rng.uniform(3, 7)
        if all(abs(y - at_y if axis == "X" else x - at_x) > 0.2 for a, at_x, at_y in taken if a == axis):
            return axis, x, y


def random_inputs(seed, panels=(1, 1, 2, 3), **settings):
    """An eccentric building whose four outer walls reach the roof, and whose inner ones may stop short."""
    rng = random.Random(seed)
    count = rng.randint(1, 5)
    storeys = [
        storey(n, height=rng.uniform(2.6, 3.4), x=rng.uniform(5, 7), y=rng.uniform(4, 6), wall_weight=0.6)
        for n in range(1, count + 1)
    ]
    places = [("X", 6, 0), ("X", 6, 10), ("Y", 0, 5), ("Y", 12, 5)]
    for _ in range(rng.randint(0, 3)):
        places.append(_free_place(rng, places))
    walls = []
    for index, place in enumerate(places):
        shape = dict(length=rng.uniform(2.5, 6), panels=rng.choice(panels), line_load=rng.uniform(0, 8))
        for n in range(1, (count if index < 4 else rng.randint(1, count)) + 1):
            counts = dict(hold_downs=rng.randint(1, 4), brackets=rng.randint(3, 7), screws=rng.randint(5, 25))
            walls.append(wall(f"W{index}", n, *place, **shape, **counts))
    return Inputs({"Site_ag": rng.uniform(0.5, 2.5), **settings}, storeys, walls)


def terrace(houses):
    """The template's building, repeated side by side under the same floors."""
    one = Inputs()
    storeys = [
        s | {"area": houses * s["area"], "size_x": 12.8 * houses - 0.3, "x": 6.4 * houses - 0.15}
        for s in one.storeys
    ]
    walls = [
        w | {"name": f"{w['name']}-{n}", "x": w["x"] + 12.8 * n} for n in range(houses) for w in one.walls
    ]
    return Inputs({}, storeys, walls)


def value(book, name):
    """The one cell of a defined name."""
    return book.read(name).rows[0][0]


def table(book, name):
    """A table's rows, as dicts by the labels of its columns."""
    header, *rows = book.read(name).rows
    return [dict(zip((head.split(" (")[0] for head in header), row, strict=True)) for row in rows]


def checks(book):
    """The rows of the Checks table, by name."""
    return {row["Check"]: row for row in table(book, "Checks")}


EXPLAINED = {
    "Walls!W7": "U = M_Ed / M_Rd = ",
    "Checks!F7": "U = V_Ed / V_Rd = ",
    "Base_shear_X": "F_b = Sd * m * lam = ",
    "Verdict": "U = r / r_max = ",
}
"""Cells of the template, each with a step that Explain must show for it."""


def the_block(**settings):
    """The apartment block as it is drawn, with the connectors of its wall types."""
    more = deepcopy(block.TABLES)
    storeys, _ = more.pop("Storeys"), more.pop("Walls")
    return Inputs(block.SETTINGS | settings, storeys, [{}], more=more)
