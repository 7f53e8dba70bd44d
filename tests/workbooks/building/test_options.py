"""Options side by side. An option must give what the same change gives when it is typed by hand."""

import io
import random
import warnings
from copy import deepcopy
from pathlib import Path

import openpyxl
import pytest

from clt_xl.building.checks import assess
from clt_xl.errors import Cancelled, CltError
from clt_xl.hosts.headless import FileBook
from clt_xl.hosts.reporting import Reporter
from clt_xl.hosts.upgrade import upgrade
from clt_xl.inputs.building.options import fields
from clt_xl.report import text
from clt_xl.report.document import Heading, Paragraph, Table
from clt_xl.workbooks.building.options import tables
from clt_xl.workbooks.building.options.adopting import adopt_option
from clt_xl.workbooks.building.options.comparing import compare_options
from clt_xl.workbooks.building.options.trying import Snapshot
from clt_xl.workbooks.building.reader import read_workbook
from clt_xl.workbooks.building.sizing import size_workbook
from clt_xl.workbooks.macros import MACROS
from clt_xl.workbooks.templates import template_path
from tests.buildings import Inputs, storey, table, value, wall
from tests.cli.commands import clt_xl


def quietly(share, words):
    pass


def fresh(example="house", *lines):
    book = FileBook.open(template_path("building", example))
    if lines:
        book.write({"Options": tables.typed_rows(lines)})
    return book


@pytest.fixture(scope="module")
def snapshots():
    return {example: Snapshot.of(fresh(example)) for example in ("house", "block")}


def tried(snapshot, *lines):
    """The draft and the building of one option. Its first line is row 1, and the columns are A to F."""
    heads = [field.header for field in fields.FIELDS.values()]
    cells = [[float(c) if isinstance(c, int) else c for c in ("it", *line)] for line in lines]
    (option,) = fields.read_options(
        [heads, *tables.typed_rows(cells)], lambda _, row, column: f"{'ABCDEF'[column]}{row}"
    )
    if option.faults:
        raise CltError(option.faults[0])
    draft, inputs = snapshot.tried(option.changes, option.address)
    return draft, inputs.building


def figures(building):
    return {check.key: check.utilisation for check in assess(building).checks}


def house(**settings):
    lever = value(fresh(), "Model_lever")
    return Inputs({"Model_lever": lever, "Site_ag": 1.05} | settings)


def edited(inputs, where, **changes):
    for row in inputs.walls:
        if where(row):
            row.update({key: new(row[key]) if callable(new) else new for key, new in changes.items()})
    return inputs


def with_storeys(order):
    """The house, with these of its storeys from the ground up."""
    inputs = house()
    inputs.storeys = [inputs.storeys[old - 1] | {"number": new} for new, old in enumerate(order, start=1)]
    inputs.walls = [
        row | {"storey": new}
        for new, old in enumerate(order, start=1)
        for row in inputs.walls
        if row["storey"] == old
    ]
    return inputs


def without(inputs, where):
    inputs.walls = [row for row in inputs.walls if not where(row)]
    return inputs


BY_HAND = {
    "soil": ([("soil", None, None, "c")], lambda: house(Site_ground="C")),
    "a label, by a difference": (
        [("Design ground acceleration ag", None, None, None, 0.2)],
        lambda: house(Site_ag=1.25),
    ),
    "a defined name, as text": ([("site_AG", None, None, "1,3")], lambda: house(Site_ag=1.3)),
    "the soil of the option's own code": (
        [("Soil", None, None, "D"), ("Code", None, None, "ntc 2018"), ("Class", None, None, "CDB")],
        lambda: house(Code_edition="NTC 2018", Code_class="CD B", NTC_soil="D"),
    ),
    "a shorter wall": (
        [("Length", "x3", None, None, -1)],
        lambda: edited(house(), lambda row: row["name"] == "X3", length=1.5),
    ),
    "no wall": ([("Length (m)", "X2", None, 0)], lambda: without(house(), lambda row: row["name"] == "X2")),
    "a wall that stops short": (
        [("Length", "X2", "4", 0)],
        lambda: without(house(), lambda row: (row["name"], row["storey"]) == ("X2", 4)),
    ),
    "counts in some storeys": (
        [("Hold-downs per end", "Y", "2-3", None, 1), ("Brackets", "X1, X2", 1, 6)],
        lambda: edited(
            edited(
                house(), lambda r: r["direction"] == "Y" and r["storey"] in (2, 3), hold_downs=lambda n: n + 1
            ),
            lambda r: r["name"] in ("X1", "X2") and r["storey"] == 1,
            brackets=6,
        ),
    ),
    "a head that a setting has too": (
        [
            ("Panels", "Y", None, 2),
            ("Screw", "Y", None, "HBS8x80"),
            ("Screws per joint", "Y", None, None, 30),
        ],
        lambda: edited(house(), lambda row: row["direction"] == "Y", panels=2, screw="HBS8x80", screws=30),
    ),
    "one more storey": ([("Storeys", None, None, None, 1)], lambda: with_storeys([1, 2, 3, 3, 4])),
    "two more of storey 2": ([("Storeys", None, 2, 6)], lambda: with_storeys([1, 2, 2, 2, 3, 4])),
    "two fewer": ([("Storeys", None, None, None, -2)], lambda: with_storeys([1, 4])),
    "without the top": ([("Storeys", None, 4, None, -1)], lambda: with_storeys([1, 2, 3])),
    "storeys are numbered as in the option": (
        [("Brackets", None, 5, 3), ("Storeys", None, None, 5)],
        lambda: edited(with_storeys([1, 2, 3, 3, 4]), lambda row: row["storey"] == 5, brackets=3),
    ),
}


@pytest.mark.parametrize("case", BY_HAND)
def test_an_option_gives_what_the_change_gives_by_hand(snapshots, case):
    lines, by_hand = BY_HAND[case]
    found = figures(tried(snapshots["house"], *lines)[1])
    assert found == pytest.approx(figures(by_hand().building()), rel=1e-9)
    assert found != figures(house().building())


def piers(building, name):
    return {(w.name, w.storey): w for w in building.walls if w.name.startswith(name)}


def test_a_drawn_wall_is_shortened_at_its_end_and_its_pier_keeps_its_counts(snapshots):
    before = piers(tried(snapshots["block"], ("Soil", None, None, "C"))[1], "Skew")
    after = piers(tried(snapshots["block"], ("Length", "Skew", None, 3))[1], "Skew")
    assert [w.length for w in after.values()] == pytest.approx([3] * len(before), abs=1e-5)
    kept = [[(w.angle, w.hold_downs, w.brackets) for w in walls.values()] for walls in (before, after)]
    assert kept[1] == [pytest.approx(row, abs=1e-4) for row in kept[0]]


def test_the_rows_of_a_pier_follow_it_when_its_letter_changes(snapshots):
    """West is solid from 0 to 3.5 m and from 5.5 to 9 m. A door in the first part leaves the second as a."""
    _, marked = tried(snapshots["block"], ("Brackets", "West b", None, 17))
    grids = tried(snapshots["block"], ("Brackets", "West b", None, 17))[0].grids
    blocks = {
        name: type(b)(b.sheet, b.top, b.left, grids[name]) for name, b in snapshots["block"].blocks.items()
    }
    _, cut = tried(Snapshot(blocks), ("Openings", "West", None, "0.5-5.5; 9-11"))
    assert {name for name, _ in piers(cut, "West")} == {"West a"}
    assert [(w.y, w.brackets) for w in piers(cut, "West").values()] == [
        (w.y, 17) for w in piers(marked, "West b").values()
    ]


@pytest.mark.parametrize(
    ("lines", "order"), [((None, None, 1), [1, 2, 3, 4, 4, 5]), ((2, None, -2), [1, 4, 5])]
)
def test_a_drawn_building_keeps_each_storey_as_it_was(snapshots, lines, order):
    """With its outline, openings, lay-ups and counts, all of which are typed by the storey's number."""
    before = read_workbook(snapshots["block"]).building
    after = tried(snapshots["block"], ("Storeys", None, *lines))[1]

    def level(building, number):
        floor = building.storeys[number - 1]
        walls = {
            (
                w.name,
                w.length,
                w.layup,
                w.hold_down,
                w.hold_downs,
                w.brackets,
                w.screws,
                round(w.line_load, 6),
            )
            for w in building.walls
            if w.storey == number
        }
        return floor.height, floor.outline, floor.G_k, floor.floor_layup, floor.other_walls, walls

    assert [level(after, n + 1) for n in range(len(after.storeys))] == [level(before, n) for n in order]


@pytest.mark.parametrize("step", [1, -1])
def test_only_the_ground_storey_is_anchored_in_concrete(snapshots, step):
    building = tried(snapshots["block"], ("Storeys", None, 1, None, step))[1]
    assert {(w.storey == 1, w.hold_down, w.bracket) for w in building.walls} == {
        (True, "HD-base", "AB-base"),
        (False, "Tie-plate", "AB-timber"),
    }


def test_another_connector_or_lay_up_goes_into_the_wall_types(snapshots):
    lines = ("Hold-down", "Tie-plate", None, "WHT540"), ("Lay-up", "inner", None, "40-30-40-30-40")
    draft, building = tried(snapshots["block"], *lines)
    assert {(w.storey == 1, w.hold_down) for w in building.walls} == {(True, "HD-base"), (False, "WHT540")}
    assert {w.thickness for w in piers(building, "Spine").values()} == {180}
    assert {w.thickness for w in piers(building, "South").values()} == {160, 120}
    assert draft.grids["Walls"] == snapshots["block"].read("Walls").rows


@pytest.mark.parametrize(
    ("example", "line", "fault"),
    [
        ("house", ("Lenght", "X3", None, 2), "B1: There is no input 'Lenght'. Did you mean 'Length'"),
        ("house", (None, "X3", None, 2), "B1: Say what"),
        ("house", ("Length", "X9", None, 2), "C1: There is no wall 'X9'"),
        ("house", ("Length", "X3", "7", 2), "D1: 'X3' does not stand in storey 7"),
        ("house", ("Length", "X3", "3-2", 2), "D1: Storey must be as"),
        ("house", ("Length", "X3"), "E1: Give either"),
        ("house", ("Length", "X3", None, 2, 1), "E1: Give either"),
        ("house", ("Length", "X3", None, 1500), "E1: Length must be .* It is in m"),
        ("house", ("Length", "X3", None, None, -3), "F1: Length must be"),
        (
            "house",
            ("Length", "X3", 2, 2),
            r"E1: This gives a fault in Walls!F\d+: Wall X3 must keep the length",
        ),
        (
            "house",
            ("Hold-down", None, None, "BMF90"),
            "E1: This gives a fault .* is a bracket, not a hold-down",
        ),
        ("house", ("Brackets", None, None, None, 0.5), "F1: Brackets must be a whole number"),
        ("house", ("Soil", None, None, "Z"), "E1: Ground type must be one of"),
        ("house", ("Soil", "X3", None, "C"), "C1: 'Soil' takes nothing"),
        ("house", ("Soil", None, None, None, 1), "F1: Ground type holds no number"),
        ("house", ("q", None, None, None, 1), "F1: Behaviour factor q holds no number"),
        ("house", ("Class", None, None, "DCH"), "E1: This gives a fault"),
        ("house", ("Edition", None, None, "blank"), "E1: Edition must be text"),
        ("house", ("Storeys", None, None, None, -4), "F1: The number of storeys must be from 1"),
        ("house", ("Storeys", None, 5, None, 1), "D1: Name the one storey"),
        ("house", ("Openings", "X3", None, "1-2"), "B1: The building has no drawn wall"),
        (
            "block",
            ("Length", "South a", None, 2),
            "C1: There is no drawn wall 'South a'. Did you mean 'South'",
        ),
        ("block", ("Length", "South", None, "blank"), "E1: Length is blank, but is required"),
        ("block", ("Length", "South", 2, 15), "D1: .* change its Openings"),
        ("block", ("Length", "South", None, 9), r"E1: This gives a fault in \w+!I\d+: The opening"),
    ],
)
def test_a_bad_line_names_its_cell(snapshots, example, line, fault):
    with pytest.raises(CltError) as refusal:
        tried(snapshots[example], line)
    assert refusal.match(fault)


def test_any_line_gives_a_building_or_a_fault_in_its_own_cells(snapshots):
    rng, made = random.Random(16), 0
    names = [None, "X3", "Y", "South", "South a", "outer", "WHT540", "all", ","]
    for _ in range(250):
        to, by = rng.choice(
            [(rng.choice([0, 1, 3, 120, "C", "30-30-30", "blank"]), None), (None, rng.choice([1, -1]))]
        )
        line = (
            rng.choice(fields.OFFERED[:70]),
            rng.choice([None, rng.choice(names)]),
            rng.choice([None, None, 1]),
            to,
            by,
        )
        try:
            made += bool(tried(snapshots["house" if rng.random() < 0.85 else "block"], line))
        except CltError as error:
            assert all(fault[:3] in ("B1:", "C1:", "D1:", "E1:", "F1:") for fault in error.faults), line
    assert made > 10


def column(book, name):
    place = book.read("Options_name").rows[0].index(name)
    return {line.key: book.read(line.name).rows[0][place] for line in tables.LINES}


def test_a_bad_option_does_not_stop_the_others_and_no_input_changes():
    book = fresh(
        "house",
        ["Bad", "Length", "X9", None, 2.0],
        ["Idle", "NTC_soil", None, None, "D"],
        ["=1+1", "Soil", None, None, "D"],
        *([f"More {n}", "ag", None, None, 1 + n / 10] for n in range(3)),
    )
    before, first = read_workbook(book), book.read("Options").top + 1
    message = MACROS["compare_options"].run(book, quietly)
    assert book.read("Options_verdict").rows[0][:4] == ["PASS", "NO RESULT", "PASS", "FAIL, 1 check"]
    assert f"Options!C{first}: There is no wall 'X9'" in message
    assert "'More 2' is left out" in message
    notes = value(book, "Options_notes")
    assert notes.startswith(f"Bad: Options!C{first}")
    assert f"Idle: Options!B{first + 1} changes none of the linear checks" in notes
    assert column(book, "Bad")["shear_X"] is None
    # On the plateau, the load goes with the soil factor: 1.35 for D, and 1.2 for B.
    assert column(book, "=1+1")["shear_X"] == pytest.approx(value(book, "Base_shear_X") * 1.35 / 1.2)
    assert column(book, "=1+1")["not_checked"] == "Wind; Target displacement"
    assert read_workbook(book).tables == before.tables
    assert read_workbook(book).settings == before.settings


@pytest.fixture(scope="module")
def compared():
    book = fresh()
    assert value(book, "Options_status").startswith("NOT RUN")
    compare_options(book, quietly)
    return book.to_bytes()


@pytest.mark.parametrize(
    ("name", "place", "cell"),
    [
        ("Site_ag", (0, 0), 1.1),
        ("Options_push", (0, 0), "yes"),
        ("Options", (1, 4), "E"),
        ("Allowed", (1, 1), 26.0),
        ("Spectrum", (1, 0), 0.0),
    ],
)
def test_the_columns_go_stale_with_whatever_they_rest_on(compared, name, place, cell):
    book = FileBook.from_bytes(compared)
    assert value(book, "Options_status").startswith("CURRENT")
    book.set(book.read(name).address(*place), cell)
    assert value(book, "Options_status").startswith("STALE")


def test_what_a_cell_has_no_room_for_goes_to_the_notes():
    book = fresh("house", *(["Many", "Brackets", f"X{n}", "1", None, 1.0] for n in range(1, 7)))
    book.write({"Checks": [*book.read("Checks").rows[1:3], ["Lintels", *[None] * 7]]})
    compare_options(book, quietly)
    assert column(book, "Many")["changes"].endswith("(see the note)")
    assert "Brackets of X6, storey 1: +1." in value(book, "Options_notes")
    assert column(book, "Many")["not_checked"].endswith("; Lintels")


def test_an_upgraded_workbook_keeps_its_editions_and_gets_none_of_the_example_options():
    stored = Path(__file__).parents[2] / "released/block-2.xlsx"
    book = FileBook.from_bytes(upgrade(stored.read_bytes(), stored.name)[0])
    assert len(table(book, "Comparison")) == 10
    with pytest.raises(CltError, match="Type an option first"):
        compare_options(book, quietly)


def test_a_cancelled_comparison_writes_nothing():
    def stop(share, words):
        if share > 0.5:
            raise Cancelled("Stopped.")

    book = fresh()
    with pytest.raises(Cancelled):
        compare_options(book, stop)
    assert value(book, "Options_verdict") is None


def test_the_sized_design_and_the_pushover_are_those_of_their_own_buttons():
    places = [("X", 6, 0), ("X", 6, 10), ("Y", 0, 5), ("Y", 12, 5)]
    book = Inputs({}, [storey(1, area=60)], [wall(f"W{n}", 1, *at) for n, at in enumerate(places)]).book()
    lines = tables.typed_rows([["Stronger", "ag", None, None, 2.0]])
    book.write(
        {"Options": lines, fields.SIZE: [["yes"]], fields.PUSH: [["yes"]], fields.ADOPT: [["stronger"]]}
    )
    compare_options(book, quietly)
    option = column(book, "Stronger")
    MACROS["adopt_option"].run(book, quietly)
    MACROS["pushover"].run(book, quietly)
    sized = size_workbook(book, quietly)
    assert option["sized_cost"] == sized.sizing.proposal.cost
    assert option["cost"] == sum(line.cost for line in sized.bill_before) == 4 * (2 * 2 * 25 + 4 * 6)
    assert option["q15"] == min(book.read("Results_q15").rows[0])
    used = {row["Check"]: row["Utilisation"] for row in table(book, "Checks")}
    assert option["target_X"] == pytest.approx(used["Target displacement in X"])
    assert option["not_checked"].count("Target") == 0


MIXED = {
    "house": [
        ["All", "Storeys", None, None, None, 1.0],
        [None, "Length", "X2", None, 0.0],
        [None, "Soil", None, None, "A"],
        [None, "Hold-downs per end", "Y", "1-2", None, 1.0],
    ],
    "block": [
        ["All", "Storeys", None, None, None, 1.0],
        [None, "Length", "Spine 2", None, None, -1.0],
        [None, "Openings", "West", None, "0.5-5.5; 9-11"],
        [None, "Brackets", "South", "2", None, 2.0],
    ],
}


@pytest.mark.parametrize(
    ("example", "fewer"), [("house", False), ("house", True), ("block", False), ("block", True)]
)
def test_after_adopting_an_option_the_workbook_gives_its_column(example, fewer):
    lines = deepcopy(MIXED[example])
    lines[0][-1] = -1.0 if fewer else 1.0
    book = fresh(example, *lines)
    compare_options(book, quietly)
    option = column(book, "All")
    assert "is adopted" in adopt_option(book, "all")
    assert not book.calculate().faults
    assert value(book, "Verdict").startswith(option["verdict"][:4])
    assert value(book, "Governing_utilisation") == pytest.approx(option["utilisation"], rel=1e-8)
    shown = [table(book, "Storeys")[0][f"V {x}"] for x in "XY"]
    assert shown == pytest.approx([option[f"shear_{x}"] for x in "XY"])
    assert value(book, "Options_status").startswith("STALE")
    assert read_workbook(book).unlisted == 0
    book.write({"Options": tables.typed_rows([["Other", "Soil", None, None, "E"]])})
    compare_options(book, quietly)
    assert column(book, tables.PRESENT) == option | {"name": tables.PRESENT, "changes": None}


def with_formulas(formulas, *lines):
    """The house, with formulas in cells that are given by a name or table, and a row and column in it."""
    book = fresh("house", *lines)
    with warnings.catch_warnings(action="ignore"):  # Of print areas that openpyxl cannot keep.
        workbook = openpyxl.load_workbook(io.BytesIO(book.to_bytes()))
    addresses = [book.read(name).address(*place) for name, *place in formulas]
    for address, formula in zip(addresses, formulas.values(), strict=True):
        sheet, cell = address.split("!")
        workbook[sheet][cell] = formula
    workbook.save(data := io.BytesIO())
    book = FileBook.from_bytes(data.getvalue())
    book.calculate()
    return book, addresses


def test_adopting_never_overwrites_a_formula_and_lists_what_it_does_overwrite():
    lines = (
        ["Short", "Length", "X1", None, 2.0],
        ["Long", "Length", "X2", None, 3.0],
        [None, "Storeys", None, 4, 5.0],
    )
    book, (length, load) = with_formulas({("Walls", 1, 5): "=5/2", ("Walls", 5, 8): "=13/2"}, *lines)
    before = read_workbook(book).fingerprint
    with pytest.raises(CltError, match=rf"formula in {length} \(Length \(m\)\), so nothing is changed"):
        adopt_option(book, "Short")
    assert read_workbook(book).fingerprint == before
    assert load in " ".join(compare_options(book, quietly).general)
    book.set(fields.ADOPT, "Long")
    assert "a difference" not in adopt_option(book)
    assert {(1, 5), (5, 8)} <= book.formulas("Walls")
    listed = [list(row.values()) for row in table(book, tables.ADOPTED)]
    assert ["Long", book.read("Walls").address(5, 5), "Length (m)", "X2, storey 1", 2.5, 3.0] in listed
    with pytest.raises(CltError, match="Choose the option to adopt"):
        adopt_option(book)


def test_adopting_says_when_a_formula_follows_the_change():
    book, (address,) = with_formulas({("Code_nu", 0, 0): "=Site_ag/2.1"}, ["More", "ag", None, None, 1.2])
    assert adopt_option(book, "More").startswith("WARNING")
    book.write({"Options": tables.typed_rows([["Less", "ag", None, None, 1.0]])})
    assert f"The formulas in {address} have followed" in adopt_option(book, "Less")
    assert [row["Was"] for row in table(book, tables.ADOPTED)] == [1.05, 1.2]


def reported(data):
    blocks = Reporter(data, "it.xlsx").report()[0].blocks
    starts = [n for n, one in enumerate(blocks) if isinstance(one, Heading) and one.title == "Options"]
    return blocks[starts[0] + 1 :] if starts else []


def test_the_report_holds_current_columns_only(compared):
    found = next(one for one in reported(compared) if isinstance(one, Table))
    assert [text.plain(one.head) for one in found.columns][1:3] == [tables.PRESENT, "Soil D"]
    book = FileBook.from_bytes(compared)
    assert ["Base shear X (kN)", f"{value(book, 'Base_shear_X'):.1f}"] in [
        list(row[:2]) for row in found.rows
    ]
    book.write({"Options_verdict": [["PASS"] * 4 + [None] * 2]})
    (left_out,) = reported(book.to_bytes())
    assert isinstance(left_out, Paragraph)
    assert "left out" in text.plain(left_out.words)


def test_a_stored_workbook_says_that_it_needs_an_upgrade():
    book = FileBook.open(Path(__file__).parents[2] / "released/building-2.xlsx")
    for key in ("compare_options", "adopt_option"):
        with pytest.raises(CltError, match="clt-xl upgrade"):
            MACROS[key].run(book, quietly)


def test_the_command_compares_and_adopts(tmp_path):
    out = tmp_path / "out.xlsx"
    status, found = (
        (run := clt_xl("options", template_path("building"), "-o", out, "--json")).status,
        run.json,
    )
    assert status == 0
    assert [one["passed"] for one in (found["present"], *found["options"])] == [True, False, True, False]
    assert clt_xl("options", out, "--adopt", "soil d", "-o", out).status == 0
    assert value(FileBook.open(out), "Base_shear_X") == pytest.approx(found["options"][0]["shear_X"])
