"""Workbooks that are written back or new, as another program reads them."""

import io
import zipfile
from datetime import datetime

import openpyxl
import pytest
from openpyxl.styles import Font
from openpyxl.utils.datetime import CALENDAR_MAC_1904
from support import EXAMPLES

import gantline

pytestmark = pytest.mark.filterwarnings("ignore::gantline.Note")


def saved(book):
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def solved(content, **options):
    return gantline.read(io.BytesIO(content), **options).solve(threads=1)


def columns(sheet, header=1):
    return {cells[0]: list(cells[1:]) for cells in zip(*sheet.iter_rows(min_row=header, values_only=True), strict=True)}


@pytest.mark.parametrize("counts_from_1904", [False, True])
def test_a_workbook_keeps_its_styles_formulas_and_other_parts(counts_from_1904):
    book = openpyxl.Workbook()
    if counts_from_1904:
        book.epoch = CALENDAR_MAC_1904
    plan = book.active
    plan.append(["Depot"])
    plan.append(["ID", "Task Name", "Duration", "Start", "Predecessors", "Resource Names", "Cost"])
    plan.append(["A", "Dig <&> _x0041_", 2, datetime(2027, 3, 1), None, "Ann", "=C3*100"])
    plan.append(["B", "Pour", 1, datetime(2027, 3, 1), "A", "Ann", 5])
    plan.append(["C", "Cure", 1, None, "B"])
    for cell in plan["D"][2:4]:
        cell.number_format, cell.font = "dd.mm.yyyy", Font(italic=True)
    book.create_sheet("Budget").append(["=SUM(Sheet!G3:G4)"])
    given = saved(book)

    written = solved(given).render("xlsx")
    back = openpyxl.load_workbook(io.BytesIO(written))
    found = columns(back["Sheet"], header=2)
    assert found["Start"] == [datetime(2027, 3, day) for day in (1, 3, 4)]
    assert found["Finish"] == [datetime(2027, 3, day) for day in (2, 3, 4)]
    assert found["Cost"] == ["=C3*100", 5, None]
    assert found["Name"][1:] == found["Task Name"][1:]
    assert {(cell.number_format, cell.font.italic) for cell in back["Sheet"]["D"][2:]} == {("dd.mm.yyyy", True)}
    assert back.sheetnames == ["Sheet", "Budget", "Resources"]
    old, new = (zipfile.ZipFile(io.BytesIO(content)) for content in (given, written))
    for part in ["xl/worksheets/sheet2.xml", "xl/theme/theme1.xml", "docProps/core.xml"]:
        assert new.read(part) == old.read(part)
    assert solved(written).render("xlsx") == written


def test_a_new_workbook_has_an_outline_slack_a_filter_and_bars():
    result = gantline.read(EXAMPLES / "house.csv", start="2027-03-01", capacities={"Crew": 3}).solve(threads=1)
    content = result.render("xlsx")
    tasks = openpyxl.load_workbook(io.BytesIO(content))["Tasks"]
    found = columns(tasks)
    assert (found["Start"][0], found["Finish"][0]) == (min(found["Start"][1:4]), max(found["Finish"][1:4]))
    assert [tasks.cell(row, 2).alignment.indent for row in (2, 3)] == [0, 1]
    assert [tasks.row_dimensions[row].outlineLevel for row in (2, 3)] == [0, 1]
    assert found["Slack (days)"][:2] == [None, 0]
    assert tasks.auto_filter.ref.startswith("A1:")
    assert "2027-03-01" in found
    assert [len(bars.rules) for bars in tasks.conditional_formatting] == [4]
    assert solved(content).objective == result.objective


def test_only_an_unchanged_model_is_written_back():
    model = gantline.read(io.BytesIO(b"Name,Duration,Cost\nDig,2,500\n"))
    assert b"500" in model.solve().render("csv")
    assert b"500" in model.solve(objective="completion").render("csv")
    assert b"500" not in model.solve().render("csv", fresh=True)
    model.add_task("Pour", 1)
    assert b"500" not in model.solve().render("csv")
