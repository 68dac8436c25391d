"""Sheets for scanning, and questions that are marked by hand."""

import json
import shutil

import numpy as np
import pypdfium2
import pytest
import zxingcpp
from pypdf import PdfReader

from generator.render.layout import OWN_LAYOUTS
from grader.key.file import load_key
from grader.scanning.shelf import Shelf

EXAM = """title = "Sample exam"
copies = 3
scan = true
hand_in_url = "https://example.org"
[[problems]]
template = "thermal-truss"
points = 6
[[problems.by_hand]]
text = "Draw joint K."
rubric = [{ text = "All forces", points = 2 }, { text = "Angles", points = 1 }]
"""
BAR = """title = "Bar"
statement = "A bar."
givens = { F = { values = [2, 3, 5, 7], unit = "kN" } }
questions = [{ kind = "formula", name = "N", formula = "FACTOR * F", unit = "kN", text = "Find it." }]
by_hand = [{ text = "Sketch it for $@F$.", space = "3 cm", points = 2 }]
"""


@pytest.fixture
def build(run, tmp_path):
    def build(text, *options):
        (tmp_path / "exam.toml").write_text(text, encoding="utf-8")
        return run("build", tmp_path / "exam.toml", "--out", tmp_path / "out", *options)

    return build


def boxes(tmp_path):
    return json.loads((tmp_path / "out/boxes.json").read_text())


def test_the_boxes_are_where_the_file_says_and_the_codes_tell_no_link(build, tmp_path):
    assert build(EXAM)[0] == 0
    sheets, codes = load_key(tmp_path / "out").students, set()
    for sheet in sheets:
        own = boxes(tmp_path)["sheets"][sheet.id]
        assert list(own) == [each.id for each in sheet.questions] and sum(q.points for q in sheet.questions) == 9
        assert [len(box["cells"]) for box in own.values()] == [boxes(tmp_path)["cells"]] * len(sheet.results) + [0]
        with pypdfium2.PdfDocument(tmp_path / f"out/sheets/{sheet.file}.pdf") as pdf:
            pages = [np.array(page.render(scale=254 / 72, grayscale=True).to_pil()) for page in pdf]
        for box in own.values():
            for x, y, width, height in (
                np.round(10 * np.array(each)).astype(int) for each in box["cells"] or [box["box"]]
            ):
                cell = pages[box["page"] - 1][y - 2 : y + height + 3, x - 2 : x + width + 3]
                edges = cell[:5].min(0), cell[-5:].min(0), cell[:, :5].min(1), cell[:, -5:].min(1)
                assert cell[5:-5, 5:-5].min() == 255 and all(edge[3:-3].max() < 230 for edge in edges)
        ours = [each.text for page in pages for each in zxingcpp.read_barcodes(page) if "/s/" not in each.text]
        assert len(ours) == 2 * len(pages) and codes.isdisjoint(ours)
        assert not any(sheet.token[:4] in code.lower() for code in ours)
        codes.update(ours)
    assert b"loadcase-box" not in (tmp_path / "out/sheets/001.pdf").read_bytes()


def test_a_late_copy_leaves_the_others_and_an_earlier_print_is_still_known(build, tmp_path):
    build(EXAM)
    before = boxes(tmp_path)
    assert build(EXAM.replace("copies = 3", "copies = 4"))[0] == 0
    assert before["sheets"].items() < boxes(tmp_path)["sheets"].items()
    assert build('instructions = "Write neatly."\n' + EXAM, "--keep-variants")[0] == 0
    old, new = (each["prints"]["001"]["code"] for each in (before, boxes(tmp_path)))
    assert old != new and list(Shelf(tmp_path / "out").find(old)[1]["1a"].box) == before["sheets"]["001"]["1a"]["box"]


def test_a_sheet_that_is_printed_again_unasked_can_still_be_scanned_as_it_was(build, tmp_path):
    build(EXAM)
    old = boxes(tmp_path)["prints"]["001"]["code"]
    assert "boxes have moved" in build("deadline = 2099-09-30T12:00:00+01:00\nattempts = 12\n" + EXAM)[2]
    assert boxes(tmp_path)["prints"]["001"]["code"] != old and Shelf(tmp_path / "out").find(old)


@pytest.mark.parametrize(("factor", "cells"), [("1.5", 8), ("0.0000123", 12), ("123000000", 11)])
def test_there_are_cells_for_any_key_and_one_to_spare(factor, cells, build, tmp_path):
    (tmp_path / "bar.toml").write_text(BAR.replace("FACTOR", factor))
    code, _, notes = build('title = "T"\ncopies = 2\nscan = true\n[[problems]]\ntemplate = "bar.toml"')
    assert code == 0, notes
    assert boxes(tmp_path)["cells"] == cells  # -0.00002460 has 11 characters, and -246000000 has 10
    sheet = load_key(tmp_path / "out").students[0]
    assert [(each.id, each.points) for each in sheet.questions] == [("1a", 10), ("1b", 2)]
    assert f"{sheet.problems[0].given['F'].value:g}" in sheet.questions[1].text


def test_what_cannot_report_its_boxes_is_refused(build, tmp_path):
    assert "LaTeX does not report" in build(EXAM, "--engine", "latex")[2]
    (own := tmp_path / "own").mkdir()
    text = (OWN_LAYOUTS / "blocks.typ.j2").read_text(encoding="utf-8")
    (own / "blocks.typ.j2").write_text(text.replace("if document.scanning", "if false"), encoding="utf-8")
    assert "do not report where the box of 1a" in build('layouts = "own"\n' + EXAM)[2]
    shutil.copy(OWN_LAYOUTS / "blocks.typ.j2", own)
    (own / "page.typ.j2").write_text("<< body >>")
    assert "does not let the boxes report" in build('layouts = "own"\n' + EXAM)[2]
    (own / "page.typ.j2").unlink()
    (own / "head.typ.j2").write_text("#place(top + right, dy: -18mm)[Our university]")
    assert "where the scanner's marks belong" in build('layouts = "own"\n' + EXAM)[2]
    (own / "head.typ.j2").write_text("Our university")
    assert build('layouts = "own"\n' + EXAM)[0] == 0


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('text = "x"', "needs a rubric"),
        ('text = "x"\npoints = 2\nspace = "1 m"', "space must be"),
        ('text = "x"\npoints = 5\nrubric = [{ text = "y", points = 2 }]', "at most 2 of the 5"),
        ('text = "$@nothing$"\npoints = 1', "@nothing has no value"),
    ],
)
def test_a_faulty_question_is_refused_with_its_place(entry, words, build):
    code, _, message = build(f"{EXAM}[[problems.by_hand]]\n{entry}")
    assert code == 2 and words in message and "exam.toml, line" in message


def test_items_that_points_were_given_for_keep_their_places(build, tmp_path):
    build(EXAM)
    assert build(EXAM.replace("Angles", "All angles"), "--keep-variants")[0] == 0
    moved = EXAM.replace("rubric = [", 'rubric = [{ text = "Axes", points = 1 }, ')
    assert "has moved" in build(moved, "--keep-variants")[2]
    (tmp_path / "out/overrides.toml").write_text('[[answers]]\nstudent = "001"\nquestion = "1f"\nitems = [1]\n')
    assert "has moved" in build(moved, "--force")[2] and build("seed = 5\n" + moved, "--force")[0] == 0


def test_latex_prints_the_frame_and_the_rubric(build, tmp_path, pdflatex):
    code, _, notes = build(EXAM.replace("scan = true", "").replace("copies = 3", "copies = 1"), "--engine", "latex")
    assert code == 0, notes
    sheet, solution = (
        "".join(page.extract_text() for page in PdfReader(tmp_path / f"out/{name}/001.pdf").pages)
        for name in ("sheets", "solutions")
    )
    assert "Draw joint K" in sheet and "9 points" in sheet and "All forces" not in sheet and "All forces" in solution
