"""A term from an empty folder to the office's list, in Chromium."""

import tomllib

from playwright.sync_api import expect
from pypdf import PdfReader

PHONE = {"width": 360, "height": 740}


def attach(page, name, text):
    page.set_input_files("input[type=file]", {"name": name, "mimeType": "text/csv", "buffer": text.encode()})


def fits(page):
    return page.evaluate("document.documentElement.scrollWidth <= innerWidth")


def test_a_term_without_a_terminal(tmp_path, templates, monkeypatch, serve_course, start, open_page, solve):
    monkeypatch.setenv("LOADCASE_TEMPLATES", str(templates))
    app = serve_course(folder := tmp_path / "term")
    address = start(app)
    page = open_page(address + "instructor", timezone_id="Europe/Vienna")

    def press(name):
        page.get_by_role("button", name=name, exact=True).first.click()

    def follow(name):
        page.get_by_role("link", name=name, exact=True).first.click()

    def build():
        press("Build")
        expect(page.locator("h1")).to_have_text("Built", timeout=90_000)

    page.fill("#secret", app.extensions["loadcase"].secret)
    press("Sign in")
    page.get_by_label("Title").fill("Sample course")
    press("Start the course")
    attach(page, "class.csv", "id,name\n1,Sample Ada\n2,Sample Ben\n")
    press("Upload")
    press("Use this roster")
    press("Add")
    press("Add a problem")
    press("Add to sheet1")
    page.get_by_label("Points").fill("4")
    page.get_by_text("Ranges and arrangement").click()
    page.fill("[name='0-set-F']", "20 .. 25")
    page.reload()
    expect(page.get_by_label("Points")).to_have_value("4")
    warnings = []
    page.once("dialog", lambda dialog: (warnings.append(dialog.message), dialog.dismiss()))
    press("Build")
    assert warnings == ["Save your changes to the sheet first."]
    press("Preview")
    assert 20 <= solve(page.text_content("main"))["F"] <= 25
    follow("Back to the set-up")
    build()
    with page.expect_download() as download:
        follow("Print file")
    assert "Sample Ada" in PdfReader(download.value.path()).pages[0].extract_text()
    follow("Students")
    follow("1 (Sample Ada)")
    student = open_page(page.inner_text("#link"), PHONE)
    expect(student.get_by_text("No sheet is open yet.")).to_be_visible()
    page.goto(address + "instructor/setup/sheet1")
    page.get_by_label("Deadline").fill("2099-07-01T12:00")
    press("Open now")
    expect(page.locator("#state")).to_have_text("Students can see it.")

    student.reload()
    assert "2099-07-01 12:00 (UTC+02:00)" in student.inner_text("main") and fits(student)
    student.get_by_role("link", name="Sheet 1").click()
    student.fill("#box-1a", str(solve(student.text_content("main"))["A"]))
    student.get_by_role("button", name="Hand in", exact=True).click()
    expect(student.locator("#receipt")).to_be_visible()
    follow("Marking and release")
    page.check("[name=sure]")
    press("Release")
    expect(page.get_by_role("button", name="Withdraw")).to_be_visible()
    student.reload()
    student.get_by_role("link", name="Marks and objections").click()
    student.select_option("select", "1b")
    student.fill("textarea", "The box was too small.")
    student.reload()
    student.get_by_role("button", name="Send the objection").click()
    expect(student.locator("#objections")).to_contain_text("The box was too small.")
    follow("Review")
    page.fill("textarea", "Just this once.")
    page.fill("[name=points]", "1")
    press("Answer")
    expect(page.get_by_text("Nothing is left to review")).to_be_visible()
    student.get_by_role("link", name="All your sheets").click()
    assert "3 / 4" in student.inner_text("main") and "Just this once." in student.inner_text("main") and fits(student)

    follow("Course")
    page.get_by_label("Title").fill("Final exam")
    page.select_option("[name=role]", "exam")
    page.select_option("[name=like]", "sheet1")
    press("Add")
    build()
    page.goto(address + "instructor/parts/final/entry?code=1")
    given = app.extensions["loadcase"].term.part("final").build.key.students[0].problems[0].given
    page.fill("#box-1a", str(given["b"].value * given["h"].value))
    page.locator("button.primary").click()
    follow("Course")
    follow("Grades")
    press("Fix this scale")
    attach(page, "office.csv", "Matrikelnummer;Leistung\n1;\n2;\n")
    press("Fill in")
    with page.expect_download() as download:
        follow("Download office.csv")
    assert download.value.path().read_text() == "Matrikelnummer;Leistung\n1;4,0\n2;\n"
    assert tomllib.loads((folder / "course.toml").read_text())["timezone"] == "Europe/Vienna"
    page.set_viewport_size(PHONE)
    for path in (
        "",
        "students",
        "student?id=1",
        "catalogue",
        "extensions",
        "grades",
        "rules",
        "tutors",
        "setup/sheet1",
    ):
        page.goto(f"{address}instructor/{path}")
        assert fits(page), path
