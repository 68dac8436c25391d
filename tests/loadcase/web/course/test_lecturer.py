"""The pages that write the course's files."""

import html
import io
import re
import tomllib
from pathlib import Path

import pytest

import loadcase
from loadcase.course import editing

EXERCISE = (Path(loadcase.__file__).parent / "starters" / "formula.toml").read_text(encoding="utf-8")
SHEET = """title = "Sheet 2"  # of twelve

# The easy one
[[problems]]
template = "flat-bar"
points = 10  # as last year
set = { b = "21 mm" }  # thin

# The hard one
[[problems]]
template = "lever"

[[problems.by_hand]]
text = "Draw it."
points = 1
"""


def form_of(page, action):
    """What a browser would send without a change."""
    form, fields = re.search(rf'(?s)<form[^>]*action="{action}".*?</form>', page.text)[0], {}
    for name, value in re.findall(r'type="hidden" name="(.+?)" value="([^"]*)"', form):
        fields[name] = fields[name.removeprefix("was-")] = html.unescape(value)
    return fields


def upload(lecturer, path, files, **fields):
    return lecturer.post(path, file=[(io.BytesIO(content), name) for name, content in files.items()], **fields)


def test_rules_go_into_the_course_file_and_its_comments_stay(home, lecturer):
    form = form_of(lecturer.get("/instructor/rules"), "/instructor/rules")
    home.source.write_text(home.source.read_text() + "objection_days = 3  # by hand, meanwhile\n")
    wrong = lecturer.post("/instructor/rules", form | {"admission-points": "half", "bonus-steps": "70 % = 2,5"})
    assert wrong.status_code == 422 and "'half' is not a number" in wrong.words and "70 % = 2,5" in wrong.text
    lecturer.post("/instructor/rules", form | {"admission-points": "40", "bonus-steps": "70 % = 2,5"})
    lecturer.post("/instructor/setup/sheet1/times", deadline="2027-07-01T12:00")
    lecturer.post("/instructor/student/exception", id="1", admitted="yes", note='ill "twice"\\')
    for _ in range(2):
        page = lecturer.post("/instructor/extensions", group="Thu", days="2")
    text = home.source.read_text()
    data = tomllib.loads(text)
    assert (data["admission"], data["bonus"], data["objection_days"]) == ("40%", {"steps": {"70%": 2.5}}, 3)
    assert data["parts"]["sheet1"]["deadline"].isoformat() == "2027-07-01T12:00:00+02:00"
    assert data["exceptions"] == [{"student": "01", "admitted": True, "note": 'ill "twice"\\'}]
    assert data["extensions"] == [{"group": "Thu", "days": 2}]
    lecturer.post("/instructor/extensions/remove", mark=re.search(r'name="mark" value="(\w+)"', page.text)[1])
    lecturer.post("/instructor/rules", form | {"admission-points": ""})
    text = home.source.read_text()
    assert tomllib.loads(text).keys().isdisjoint({"extensions", "admission"})
    assert all(words in text for words in ("# The term's own", "# more follow", "# as in the reg", "# by hand"))


def test_an_extension_for_an_unknown_id_is_refused(home, lecturer):
    before = home.source.read_text()
    assert "not in the roster" in lecturer.post("/instructor/extensions", student="11", days="1").words
    assert home.source.read_text() == before


def test_a_sheet_is_edited_in_its_file(home, lecturer):
    (path := home.folder / "sheet2.toml").write_bytes(SHEET.replace("\n", "\r\n").encode())
    address = "/instructor/setup/sheet2"
    form = form_of(lecturer.get(address), address)
    refused = lecturer.post(address, form | {"0-set-F": "200 .. 300"})
    assert refused.status_code == 422 and "11 to 99 kN" in refused.words and path.read_text() == SHEET
    changes = {"0-set-F": "20,5 .. 30 kN", "0-points": "7,5", "0-ask-A": "", "1-bonus": "on", "action": "up 1"}
    assert "was edited after it was built" in lecturer.post(address, form | changes).words
    text = path.read_text()
    lever, bar = tomllib.loads(text)["problems"]
    assert bar == {
        "template": "flat-bar",
        "points": 7.5,
        "questions": ["sigma"],
        "set": {"b": "21 mm", "F": "20.5 kN .. 30 kN"},
    }
    assert lever["bonus"] and lever["by_hand"] and b"\r\n" in path.read_bytes()
    assert re.findall("# (.*)", text) == ["of twelve", "The hard one", "The easy one", "as last year", "thin"]
    stale = lecturer.post(address, form | {"0-points": "33", "action": "remove 0"})
    assert stale.status_code == 409 and "33" in stale.words and path.read_text() == text
    assert "Lever" in lecturer.get(f"{address}/preview").words
    assert lecturer.get(f"{address}/preview?pdf=1").data.startswith(b"%PDF")


@pytest.mark.parametrize(
    "text",
    [
        'problems = [{ template = "a" }, { template = "b" }]\n',
        'words = """\n[[problems]]\n"""\n[[problems]]\ntemplate = "a"\n[[problems]]\ntemplate = "b"\n',
        '[[problems]]\ntemplate = "a"\n[credit]\nsign = 1\n[[problems]]\ntemplate = "b"\n[problems.set]\nF = 1',
    ],
)
def test_any_layout_of_tables_is_changed_rightly(text):
    data = tomllib.loads(text)
    first, second = data["problems"]
    assert tomllib.loads(editing.rearranged(text, "problems", [1, 0])) == data | {"problems": [second, first]}
    assert tomllib.loads(editing.appended(text, "problems", {"x": 1})) == data | {"problems": [first, second, {"x": 1}]}


def test_a_sheet_with_submissions_is_not_drawn_again_or_removed(home, lecturer):
    home.type_in("sheet1", s01=2)
    assert lecturer.post("/instructor/build", part="sheet1", how="force").status_code == 422
    assert lecturer.post("/instructor/setup/sheet1/remove").status_code == 422
    lecturer.post("/instructor/setup/sheet2/remove")
    assert tomllib.loads(home.source.read_text())["sheets"] == ["sheet1.toml"]


def test_a_roster_counts_only_once_it_is_confirmed(home, lecturer):
    content = "Matrikelnummer;Vorname;Nachname\n01;Sample;Ada\n05;Sample;Müller\n".encode("cp1252")
    page = upload(lecturer, "/instructor/roster", {"../../list.csv": content})
    assert "Sample Müller" in page.words and "02, 03, 04" in page.words and "students.csv" in home.source.read_text()
    page = lecturer.post("/instructor/roster/use", form_of(page, "/instructor/roster/use"))
    assert "have no sheet: sheet1, sheet2, final, resit" in page.words
    assert tomllib.loads(home.source.read_text())["roster"].startswith("term/rosters/list-")
    assert upload(lecturer, "/instructor/roster", {"list.csv": b"\0\1"}).status_code == 422
    assert lecturer.post("/instructor/roster/use", file="../data/secret.txt").status_code == 404


def test_an_exercise_in_toml_can_be_uploaded_and_set(home, lecturer):
    assert upload(lecturer, "/instructor/catalogue/upload", {"../Mein Stab.toml": EXERCISE.encode()}).status_code == 200
    for _ in range(2):
        lecturer.post("/instructor/catalogue/add", name="exercises/Mein-Stab.toml", part="sheet2")
    problems = tomllib.loads((home.folder / "sheet2.toml").read_text())["problems"]
    assert [each["template"] for each in problems] == ["flat-bar", "exercises/Mein-Stab.toml"]
    other = {"Mein Stab.toml": EXERCISE.encode() + b"# changed\n"}
    assert upload(lecturer, "/instructor/catalogue/upload", other).status_code == 422
    assert upload(lecturer, "/instructor/catalogue/upload", other, replace="on").status_code == 200


@pytest.mark.parametrize(
    "files",
    [
        {"own.py": b"raise SystemExit"},
        {"own.toml": EXERCISE.encode(), "own.py": b"raise SystemExit"},
        {"own.toml": b"import os"},
        {"own.toml": b'title = "An exam"\n[[problems]]\ntemplate = "../own.py"'},
        *({"own.toml": f"image = '{path}'\n{EXERCISE}".encode()} for path in ("../a.png", "..\\a.png", "{home}/a.png")),
        {"own.toml": f"image = 'a.svg'\n{EXERCISE}".encode(), "a.svg": b"<svg/>"},
    ],
)
def test_no_code_and_no_path_is_taken(home, lecturer, files):
    (home.folder / "a.png").write_bytes(b"\x89PNG")
    files = {name: content.replace(b"{home}", bytes(home.folder)) for name, content in files.items()}
    assert upload(lecturer, "/instructor/catalogue/upload", files).status_code == 422
    assert not (home.folder / "exercises").exists()


def test_a_form_can_name_only_a_listed_exercise(home, lecturer, templates):
    assert (
        lecturer.post("/instructor/catalogue/add", name=str(templates / "lever.py"), part="sheet2").status_code == 404
    )


def test_the_catalogue_is_filtered(lecturer):
    def titles(query):
        return re.findall("<strong>(.+?)</strong>", lecturer.get(f"/instructor/catalogue?{query}").text)

    assert titles("") == ["Flat bar", "Lever"] and titles("topic=torsion&level=1&minutes=15") == ["Lever"]
    assert titles("level=2") == titles("minutes=10") == []


def test_a_scale_is_tried_before_it_is_fixed(home, lecturer):
    home.type_in("sheet1", s01=2, s02=2)
    home.type_in("final", s01=2, s02=0)
    home.decide("final", "02", "1a", "points = 45")
    before = home.source.read_text()
    page = lecturer.get("/instructor/grades?action=even&least-1.0=90&least-4.0=45")
    assert "Passed2 of 2 Grades that would change1" in page.words and home.source.read_text() == before
    assert ",5.0,failed" in lecturer.get("/instructor/files/gradebook.csv").text
    lecturer.post("/instructor/grades/scale", form_of(page, "/instructor/grades/scale"))
    assert tomllib.loads(home.source.read_text())["parts"]["final"]["grade_scale"]["3.7"] == 50
    page = upload(lecturer, "/instructor/grades/fill", {"list.csv": b"mtknr;bewertung\n2;\n7;\n"}, absent="NE")
    assert "not in this class: 7" in page.words and "not in the office's list: 01" in page.words
    assert lecturer.get("/instructor/files/list.csv").data == b"mtknr;bewertung\n2;400\n7;\n"


def test_typing_outlasts_a_lost_session(home, app, visit):
    visitor = visit(app, "/instructor")
    page = visitor.post("/instructor/extensions", student="01", days="3")
    typing = html.unescape(re.search(r'name="typing" value="(.*?)"', page.text)[1])
    page = visitor.post("/instructor/sign-in", secret=app.extensions["loadcase"].secret, typing=typing)
    visitor.post("/instructor/extensions", form_of(page, "/instructor/extensions"))
    assert tomllib.loads(home.source.read_text())["extensions"] == [{"student": "01", "days": 3}]


def test_a_roster_with_a_corrected_id_offers_to_join_the_two(home, lecturer):
    content = (home.folder / "students.csv").read_bytes().replace(b"04,", b"40,")
    page = upload(lecturer, "/instructor/roster", {"list.csv": content})
    assert "40 (Sample Dia) is the student who had the id 04" in page.words
    page = lecturer.post("/instructor/roster/use", form_of(page, "/instructor/roster/use"), same="1")
    assert tomllib.loads(home.source.read_text())["former_ids"] == {"40": "04"} and "have no sheet" not in page.words
