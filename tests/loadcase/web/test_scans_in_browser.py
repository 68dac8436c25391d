"""From the upload to the returned paper, in Chromium and by keyboard."""

import pytest
from playwright.sync_api import expect

from tests.grader.scanning.simulator import issue, save
from tests.loadcase.web.paper import graded, paper_exam, right


@pytest.fixture(scope="module")
def built(build_exam, tmp_path_factory):
    return build_exam(tmp_path_factory.mktemp("built") / "exam", text=paper_exam())


def test_a_stack_is_uploaded_read_marked_and_handed_back(app, exam, sheets, start, open_page, tmp_path, run):
    ann, jorg, _ = sheets
    first = issue(exam, ann.id, 1).write(right(ann) | {"1a": "77", "1c": "123"})
    x, y, width, _ = first.boxes["1a"].box
    leaves = [first.note("------", x - 2, y).note("5", x + width + 10, y), issue(exam, ann.id, 2).write(right(ann))]
    leaves += [issue(exam, jorg.id, page).write(right(jorg)) for page in (2, 1)]
    stack = save([leaf.scan("skewed", "noise") for leaf in leaves], tmp_path / "stack.pdf", quality=90)
    assert stack.stat().st_size > 2_000_000  # so it goes in pieces
    address = start(app)
    page = open_page(address + "instructor/scans")
    page.fill("#secret", app.extensions["loadcase"].secret)
    page.keyboard.press("Enter")
    page.set_input_files("input[type=file]", stack)
    page.click("text=Upload")
    expect(page.locator("#count-read")).to_have_text("4", timeout=90_000)

    page.click("text=Read the doubtful boxes")
    expect(page.locator("h1")).to_have_text("Read 1a")
    page.wait_for_load_state()
    page.keyboard.press("ArrowUp")
    expect(page.get_by_alt_text("The whole page")).to_be_visible()
    page.keyboard.type(right(ann)["1a"])
    page.reload()
    expect(page.locator("#read-text")).to_contain_text(right(ann)["1a"])
    while page.locator("#box-text").count():
        with page.expect_navigation():
            page.keyboard.press("Enter")
    page.click("text=Skim the settled boxes")
    expect(page.locator(".wall img")).to_have_count(2)

    page.goto(address + "instructor/points/1c")
    page.click("text=Empty frames: 1")
    with page.expect_navigation():
        page.click("text=Give these no points")
    assert "Ann" not in page.content() and "Waiting: 1" in page.content()
    for key in "122n":
        page.keyboard.press(key)
    page.keyboard.type("No load in 1 place.")
    page.reload()
    expect(page.locator("output")).to_have_text("2 / 3")
    page.keyboard.press("Enter")
    expect(page.locator("#done")).to_be_visible()
    assert {id_: (each["points"], each["grade"]) for id_, each in graded(run, exam).items()} == {
        "007": (8, "pass"),
        "008": (6, "pass"),
    }

    page.goto(address + "instructor")
    page.check("[name=sure]")
    with page.expect_navigation():
        page.click("button[value=release]")
    student = open_page(f"{address}s/{ann.token}", {"width": 360, "height": 740})
    expect(student.locator("img.scan")).to_have_count(2)
    student.locator("img.scan").first.scroll_into_view_if_needed()
    expect(student.locator("img.scan").first).not_to_have_js_property("naturalWidth", 0)
    assert "No load in 1 place." in student.content() and student.evaluate("document.body.scrollWidth") <= 360


def test_back_leads_to_the_paper_that_was_left_and_carries_no_tick_to_another(
    app, sheets, instructor, start, open_page
):
    teacher = instructor(app)
    for sheet in sheets:
        teacher.post("/instructor/entry", right(sheet), code=sheet.code)
    page = open_page(start(app) + "instructor/points/1c")
    page.fill("#secret", app.extensions["loadcase"].secret)
    shown = []
    for keys in (["Enter"], ["1", "Enter"], ["2", "Enter"]):
        with page.expect_navigation():
            for key in keys:
                page.keyboard.press(key)
        page.wait_for_selector("output:has-text('/ 3')")
        shown.append(page.input_value("[data-keys] [name=paper]"))
    page.go_back()
    expect(page.locator("[data-keys] [name=paper]")).to_have_value(shown[1])
    expect(page.locator("output")).to_have_text("1 / 3")
    page.go_forward()
    expect(page.locator("[data-keys] [name=paper]")).to_have_value(shown[2])
    expect(page.locator(":checked")).to_have_count(0)
