"""The flows in Chromium, against waitress on loopback."""

import re
import unicodedata

import pytest
from playwright.sync_api import expect

from generator.maths.notation import notation
from generator.render.document import Equation, Table
from generator.render.html.blocks import html

PHONE, DESKTOP = {"width": 360, "height": 740}, {"width": 1280, "height": 800}
expect.set_options(timeout=20_000)


def words(page):
    return unicodedata.normalize("NFKC", page.locator("main").text_content())


def type_lines(page, *lines):
    for line in lines:
        page.keyboard.type(line)
        page.keyboard.press("Enter")


def test_practice_by_keyboard_on_a_german_phone(serve, start, open_page, tmp_path, solve):
    page = open_page(start(serve(None, tmp_path, practice=True)), PHONE, locale="de-DE")
    for _ in range(4):  # past the logo, the language and "what I need most"
        page.keyboard.press("Tab")
    page.keyboard.press("Enter")
    expect(page.locator("h1")).to_have_text("Flachstab")
    right = solve(words(page))

    page.get_by_label("Bestimmen Sie die Fläche").focus()
    page.keyboard.type("1,5 cm2")
    expect(page.locator("#read-1a")).to_have_text("Gelesen als 1,5 cm² = 150 mm²")
    page.keyboard.press("Enter")
    expect(page.locator("#mark-1a")).to_contain_text("falsch")
    expect(page.locator("#box-1a")).to_be_focused()

    page.get_by_role("button", name="Hinweis").press("Enter")
    expect(page.locator("#step-1 math").first).to_be_visible()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    page.fill("#box-1a", f"{right['A']:g}")
    page.keyboard.press("Tab")
    type_lines(page, f"{right['sigma']:.2f}".replace(".", ","))
    expect(page.locator("#solved")).to_be_focused()

    page.evaluate("() => { window.print = () => { document.title = 'printed' } }")
    page.get_by_role("button", name="Drucken").press("Enter")
    expect(page).to_have_title("printed")
    page.get_by_role("button", name="Neue Zahlen").press("Enter")
    expect(page.locator("#box-1a")).to_have_value("")
    page.go_back()
    expect(page.locator("#solved")).to_be_visible()
    page.emulate_media(media="print")
    expect(page.get_by_role("button", name="Prüfen")).to_be_hidden()


def test_hand_in_paper_entry_review_and_release(app, sheets, start, open_page, solve):
    address = start(app)
    student = open_page(f"{address}s/{sheets[0].token}", PHONE, java_script_enabled=False)
    student.fill("#box-1a", f"{solve(words(student))['A']:g}")
    student.fill("#box-1b", "a lot")
    student.keyboard.press("Enter")  # must not hand in
    student.get_by_role("button", name="Show how it is read").click()
    expect(student.locator("#read-1a")).to_contain_text("Read as")
    student.get_by_role("button", name="Hand in").click()
    student.get_by_role("button", name="Hand in anyway").click()
    expect(student.locator("#receipt")).to_contain_text(re.compile(r"Receipt \w{4}-\w{4}-\w{4}"))

    teacher = open_page(address + "instructor/entry")
    expect(teacher.locator("#secret")).to_be_focused()
    type_lines(teacher, app.extensions["loadcase"].secret)
    teacher.get_by_role("link", name="Paper entry").press("Enter")
    expect(teacher.locator("#code")).to_be_focused()
    type_lines(teacher, sheets[1].code)
    expect(teacher.locator("#box-1a")).to_be_focused()
    teacher.wait_for_load_state()
    given = {name: each.value for name, each in sheets[1].problems[0].given.items()}
    type_lines(teacher, f"{given['b'] * given['h']:g}", f"{given['F']:g}000/({given['b']:g}*{given['h']:g})")
    expect(teacher.locator("#code")).to_be_focused()

    teacher.get_by_role("link", name="Review").click()
    teacher.get_by_label("Points").fill("1")
    teacher.keyboard.press("Enter")
    expect(teacher.get_by_role("status")).to_contain_text("Saved")
    teacher.get_by_role("link", name="Overview").click()
    expect(teacher.get_by_role("row", name="Jörg")).to_contain_text("4 / 4")
    with teacher.expect_download() as download:
        teacher.get_by_role("link", name="gradebook.xlsx").click()
    assert download.value.path().read_bytes().startswith(b"PK")
    teacher.get_by_role("checkbox").check()
    teacher.get_by_role("button", name="Release").click()
    expect(teacher.get_by_role("button", name="Withdraw")).to_be_visible()
    teacher.get_by_role("link", name="Class report").click()
    expect(teacher.locator(".figures")).to_have_css("display", "flex")

    student.reload()
    expect(student.locator("#points")).to_have_text("3 / 4")


def test_typing_survives_a_reload_a_network_cut_and_a_lost_session(app, sheets, start, open_page):
    address, secret = start(app), app.extensions["loadcase"].secret
    student = open_page(f"{address}s/{sheets[0].token}", PHONE)
    student.on("dialog", lambda dialog: dialog.accept())
    student.fill("#box-1a", "a lot")
    student.reload()
    expect(student.locator("#box-1a")).to_have_value("a lot")
    student.fill("#box-1b", "too much")
    student.route("**/s/*", lambda route: route.abort())
    student.get_by_role("button", name="Hand in").click()
    student.wait_for_url("chrome-error://**")
    student.unroute_all()
    student.goto(f"{address}s/{sheets[0].token}")
    expect(student.locator("#box-1b")).to_have_value("too much")
    student.get_by_role("button", name="Hand in").click()
    student.get_by_role("button", name="Hand in anyway").click()
    expect(student.locator("#receipt")).to_contain_text("too much")
    expect(student.locator(".draft")).to_be_hidden()

    teacher = open_page(address + "instructor/review")
    teacher.on("dialog", lambda dialog: dialog.accept())
    type_lines(teacher, secret)
    teacher.get_by_label("Note to the student").nth(1).fill("See me.")
    teacher.get_by_label("Points").first.fill("1")
    teacher.keyboard.press("Enter")
    expect(teacher.get_by_text("Saved")).to_be_visible()
    expect(teacher.get_by_label("Note to the student")).to_have_value("See me.")

    teacher.goto(f"{address}instructor/entry?code={sheets[0].code}")
    teacher.keyboard.type("-877")
    teacher.get_by_role("link", name="Deutsch").click()
    expect(teacher.locator("#box-1a")).to_have_value("-877")
    teacher.context.clear_cookies()
    teacher.get_by_role("button", name="Speichern").click()
    expect(teacher.locator("#secret")).to_be_focused()
    type_lines(teacher, secret)
    teacher.get_by_role("button", name="Save").click()
    expect(teacher.locator("#code")).to_be_focused()
    assert app.extensions["loadcase"].exam.store.all()[-1].answers == {"1a": "-877", "1b": "too much"}


@pytest.fixture
def open_drill(serve, start, open_page, tmp_path):
    def open_drill(viewport=PHONE, **options):
        page = open_page(start(serve(None, tmp_path, practice=True)), viewport, locale="en-GB", **options)
        page.get_by_role("button", name="Bars and trusses").click()
        expect(page.locator("h1")).to_have_text("Flat bar")
        page.wait_for_load_state()
        return page

    return open_drill


def test_practice_keeps_typing_and_the_chosen_reading(open_drill):
    page = open_drill()
    page.fill("#box-1a", "7,887")
    expect(page.locator("#read-1a")).to_contain_text("could also mean 7.887 mm²")
    page.reload()
    expect(page.locator("#box-1a")).to_have_value("7,887")
    page.get_by_role("button", name="Check").click()
    page.get_by_label("separates thousands").check()
    page.get_by_label("is the decimal mark").check()
    page.fill("#box-1b", "so far")
    page.get_by_role("link", name="Deutsch").click()
    expect(page.locator("#read-1a")).to_have_text("Gelesen als 7,887 mm²")
    page.get_by_role("link", name="Alle Themen").click()
    page.go_back()
    expect(page.locator("#box-1b")).to_have_value("so far")
    page.get_by_role("link", name="Alle Themen").click()
    page.get_by_role("link", name="Flachstab").click()
    expect(page.locator("#box-1b")).to_have_value("so far")
    page.get_by_role("button", name="Prüfen").click()
    expect(page.locator("#mark-1a")).to_contain_text("Versuch 1")
    expect(page.locator(".draft")).to_be_hidden()


@pytest.mark.parametrize("scripts", [True, False])
def test_the_verdict_is_in_view_on_a_phone(open_drill, solve, scripts):
    page = open_drill(java_script_enabled=scripts)
    right = solve(words(page))
    page.set_viewport_size({"width": 360, "height": 300})  # as if the statement had a figure

    def check(selector, **typed):
        for letter, text in typed.items():
            page.fill(f"#box-1{letter}", text)
        with page.expect_navigation():
            page.get_by_role("button", name="Check").click()
        expect(page.locator(selector)).to_be_in_viewport(ratio=0.9)

    check("[role=alert]")
    check("#mark-1a .badge", a=f"{right['A']:g}")
    check(".meanings", b="7,887")
    page.get_by_label("is the decimal mark").check()
    check("#mark-1b .badge")
    expect(page.locator("#read-1b")).to_have_text("Read as 7.887 MPa")
    check("#solved", b=f"{right['sigma']:.2f}")


def test_a_double_tap_shows_one_step(open_drill):
    page = open_drill()
    page.get_by_role("button", name="Hint").dblclick()
    expect(page.locator(".step")).to_have_count(1)
    page.reload()
    page.get_by_role("button", name="Next step").dispatch_event("click", {"detail": 2})
    page.reload()
    expect(page.locator(".step")).to_have_count(1)


def test_the_receipt_asks_which_is_meant_without_scripts(app, sheets, start, open_page):
    page = open_page(f"{start(app)}s/{sheets[0].token}", PHONE, java_script_enabled=False)
    page.fill("#box-1a", "7,887")
    page.get_by_role("button", name="Hand in").click()
    expect(page.locator(".meanings")).to_be_in_viewport(ratio=1)
    page.get_by_label("is the decimal mark").check()
    page.get_by_role("button", name="This is what I mean").click()
    expect(page.locator("#read-1a")).to_have_text("Read as 7.887 mm²")
    expect(page.locator(".facts")).to_contain_text("1 of 2")


def test_on_a_phone_equations_wrap_and_a_wide_table_shows_that_it_scrolls(open_drill):
    page = open_drill()
    terms = notation(" + ".join(["12.5 * 3.75 * sin 30° * 1250 * 0.866 * 21000"] * 3), "en")
    cells = tuple((notation("12345.6", "en"),) for _ in range(9))
    blocks = html([Equation((notation("M", "en"), terms)), Table(cells, (cells,))], "en")
    page.locator(".statement").evaluate("(card, blocks) => { card.innerHTML = blocks }", blocks)
    page.evaluate("document.fonts.ready.then(() => {})")
    hidden = "box => box.scrollWidth - box.clientWidth"
    assert page.locator(".equation").evaluate(hidden) == page.locator("html").evaluate(hidden) == 0
    assert page.locator(".table").evaluate(hidden) > 0
    expect(page.locator(".table")).to_have_css("background-attachment", "local, local, scroll, scroll")
