import base64
import json
import math
import re

import pypdf
import pytest
from hypothesis import given
from hypothesis import strategies as st

from generator.exam import issuing, staging
from generator.exam.issued import read_hand_in, read_page
from generator.exam.names import file_name, variant_code
from grader.key.file import load_key

ROSTER = 'roster = "students.csv"\n'
ONLINE = ROSTER + 'hand_in_url = "https://exams.example.edu/tm2/"\n'
SIX_SHEETS = 'set = { F = "10 .. 15", d = 20 }'
AWKWARD = "Şahin_O'Neil & Söhne #2"
PIXEL = base64.b64decode("iVBORw0KGgoAAAANSUhEUgAAAAQAAAABCAIAAAB2XpiaAAAAC0lEQVR4nGNgQAIAAA0AATBGj/4AAAAASUVORK5CYII=")


def numbers(student):
    return tuple(given.value for given in student.problems[0].given.values())


def test_sheet_solution_and_key_tell_of_the_same_rod(desk):
    desk.exam(ROSTER + 'course = "TM 2"\ndate = 2027-02-15\nlanguage = "de"\ninstructions = "Ohne Hilfsmittel."')
    desk.roster(f"007,{AWKWARD}")
    student = desk.build()["007"]
    F, d = numbers(student)
    stress = 4000 * F / (math.pi * d**2)
    assert student.questions[1].value == pytest.approx(stress)
    sheet, printed = desk.text("sheets/007.pdf"), f"{stress:#.4g}".replace(".", ",")
    for words in (AWKWARD, student.code, "TM 2", "15. Februar 2027", "Ohne Hilfsmittel", f"={F:g} kN", f"={d:g} mm"):
        assert words.replace(" ", "") in sheet
    assert printed in desk.text("solutions/007.pdf")
    assert printed not in sheet
    assert (desk.out / "answers.csv").read_text() == "student,1a,1b\n007,,\n"


def test_variants_are_the_same_on_every_machine(desk):
    """The values only pin what an exam file has always given: a lost key is made again from it."""
    assert [(student.code, numbers(student)) for student in desk.build().values()] == [
        ("VL6-TWK", (51, 32)),
        ("KH7-JK3", (47, 21)),
    ]


def test_row_order_and_processes_do_not_change_the_key_even_where_draws_collide(desk):
    ids = [str(n) for n in range(1, 23)]
    desk.exam(problem='set = { F = "10 .. 39", d = 20 }')
    desk.roster(*ids)
    students = desk.build("--jobs", 1)
    assert len({numbers(student) for student in students.values()}) == 22
    desk.roster(*reversed(ids))
    desk.build("--jobs", 2, out=desk.folder / "other")
    assert (desk.folder / "other/key.json").read_bytes() == (desk.out / "key.json").read_bytes()
    for student in students.values():
        assert f"={numbers(student)[0]:g}kN" in desk.text(f"../other/sheets/{student.id}.pdf")


def test_too_few_different_sheets_are_refused(desk):
    desk.exam(problem="symbolic = true")
    message = desk.refused()
    assert "only 1 could be drawn" in message
    assert "In symbols" in message
    assert not desk.out.exists()


def test_print_file_starts_each_student_on_a_new_leaf_in_roster_order_and_shares_fonts(desk):
    desk.exam(ROSTER + 'paper = "Letter"')
    desk.roster("3", "1", "2")
    desk.build()
    pages = desk.pages("print.pdf")
    assert [re.findall(r"Name:Sample(\d)", page) for page in pages] == [["3"], [], ["1"], [], ["2"], []]
    assert {tuple(page.mediabox[2:]) for page in pypdf.PdfReader(desk.out / "print.pdf").pages} == {(612, 792)}
    assert (desk.out / "print.pdf").stat().st_size < 1.4 * (desk.out / "sheets/1.pdf").stat().st_size


def test_answer_space_and_formula_sheet_take_pages(desk, rod):
    rod(changes={"symbolic=True": 'topic="torsion"'})
    desk.exam("copies = 1\nformula_sheet = true", 'space = "page"\n[[problems]]\ntemplate = "rod.py"\nspace = "8 cm"')
    desk.build()
    first, second, formulas = desk.pages("sheets/001.pdf")
    assert ("Problem1" in first, "Problem2" in second) == (True, True)
    assert "Bredt" in formulas
    assert "Euler" not in formulas


def test_late_students_are_added_and_leavers_kept(desk):
    desk.exam(ONLINE, SIX_SHEETS)
    desk.roster("5", "6", "07")
    before, files = desk.build(), desk.files()
    (desk.out / "answers.csv").write_text("student,1a,1b\n5,12,\n6,,\n07,,\n")
    desk.roster("1", "2", "3", "6", "7,Sample 07")
    after = desk.build()
    assert {id_: after[id_] for id_ in before} == before
    assert len({numbers(student) for student in after.values()}) == len(after) == 6
    assert all(path.read_bytes() == content for path, content in files.items() if path.parent != desk.out)
    assert (desk.out / "answers.csv").read_text().split() == [
        "student,1a,1b",
        "5,12,",
        "6,,",
        "07,,",
        "1,,",
        "2,,",
        "3,,",
    ]
    assert "kept with their sheets: 5." in desk.notes
    assert len(desk.pages("print.pdf")) == 12


def test_corrected_name_and_lost_file_are_printed_again_with_the_same_variant(desk):
    before = desk.build()
    desk.roster("1,Renamed,Deutsch", "2,Sample 2,", header="id,name,language")
    (desk.out / "solutions/2.pdf").unlink()
    after = desk.build()
    assert (after["1"].code, numbers(after["1"]), after["2"]) == (before["1"].code, numbers(before["1"]), before["2"])
    assert re.search("Renamed.*Rundstab", desk.text("sheets/1.pdf"))
    assert before["2"].code in desk.text("solutions/2.pdf")


@pytest.mark.parametrize(
    ("head", "problem", "named"),
    [
        ("seed = 5", "", "the seed"),
        ("", 'questions = ["a"]', "the problems"),
        ("", "points = 4", "points, tolerances or credit"),
        ('course = "Other"', "", "wording"),
    ],
)
def test_changed_exam_is_refused(desk, head, problem, named):
    desk.build()
    desk.exam(ROSTER + head, problem)
    assert named in desk.refused()


def test_comments_and_line_ends_are_no_change(desk):
    before = desk.build()
    desk.exam(ROSTER + "# a remark\nseed = 1")
    template = desk.folder / "rod.py"
    template.write_bytes(template.read_bytes().replace(b"\r\n", b"\n").replace(b"\n", b"\r\n"))
    assert desk.build() == before


def test_force_keeps_a_backup_and_gives_new_variants_new_links(desk):
    desk.exam(ONLINE)
    before, old = desk.build(), desk.files()
    assert desk.build("--force") == before
    desk.exam(ONLINE + "seed = 2")
    desk.roster("1")
    after = desk.build("--force")
    assert list(after) == ["1"]
    assert numbers(after["1"]) != numbers(before["1"])
    assert after["1"].token != before["1"].token
    assert "do not fit the new key: 1." in desk.notes
    assert not (desk.out / "sheets/2.pdf").exists()
    for name in ("key.json", "sheets/2.pdf"):
        assert (desk.out / "backup-1" / name).read_bytes() == old[desk.out / name]


def test_marking_changes_apply_to_the_issued_variants(desk):
    desk.exam(ONLINE)
    before = desk.build()
    desk.exam(ONLINE + 'seed = 9\ntolerance = "2%"\ncredit = { radius = "50%" }', "points = [1, 3]")
    for id_, student in desk.build("--keep-variants").items():
        assert (student.code, student.token, numbers(student)) == (
            before[id_].code,
            before[id_].token,
            numbers(before[id_]),
        )
        assert [(q.points, q.tolerance.relative) for q in student.questions] == [(1, 0.02), (3, 0.02)]
    assert load_key(desk.out).rules.credit == {"radius": 0.5}
    assert "Total:4points" in desk.text("sheets/1.pdf")


def test_mended_template_changes_the_answers_only_when_asked(desk, rod):
    before = desk.build()
    rod(changes={"F / A": "2 * F / A"})
    assert "a template" in desk.refused()
    after = desk.build("--keep-variants")
    assert after["1"].questions[1].value == pytest.approx(2 * before["1"].questions[1].value)
    assert "1b has changed on 2 sheets" in desk.notes


def test_printing_again_never_changes_an_answer_in_silence(desk):
    value = desk.build()["1"].questions[1].value
    key = desk.out / "key.json"
    key.write_text(key.read_text(encoding="utf-8").replace(repr(value), "1.5"), encoding="utf-8")
    (desk.out / "sheets/1.pdf").unlink()
    assert "would change the right answers to 1b" in desk.refused()


@pytest.mark.parametrize(
    ("head", "problem", "cause"),
    [
        (ROSTER, 'questions = ["a"]', "other givens or questions"),
        (ROSTER, '[[problems]]\ntemplate = "rod.py"', "added or removed"),
        ("copies = 2", "", "the kind of class"),
    ],
)
def test_variants_that_cannot_be_kept_are_refused(desk, head, problem, cause):
    desk.build()
    desk.exam(head, problem)
    assert cause in desk.refused("--keep-variants")


def test_damaged_key_is_replaced_only_by_force(desk):
    before = desk.build()
    (desk.out / "key.json").write_text("{")
    assert "damaged" in desk.refused()
    assert desk.build("--force") == before
    assert (desk.out / "backup-1/key.json").read_text() == "{"


def interrupt(*_):
    raise KeyboardInterrupt


def test_build_interrupted_while_printing_changes_nothing(desk, monkeypatch):
    desk.build()
    files = desk.files()
    desk.exam(ROSTER + "seed = 2")
    monkeypatch.setattr(issuing, "assembled", interrupt)
    assert desk.run("build", desk.path, "--out", desk.out, "--force")[0] != 0
    assert desk.files() == files


def test_build_interrupted_before_the_key_is_mended_by_the_next(desk, monkeypatch):
    before, move = desk.build(), staging.os.replace
    desk.exam(ROSTER + "seed = 2")
    with monkeypatch.context() as patch:
        patch.setattr(staging.os, "replace", lambda a, b: interrupt() if b == desk.out / "key.json" else move(a, b))
        assert desk.run("build", desk.path, "--out", desk.out, "--force")[0] != 0
    desk.exam()
    assert desk.build() == before
    assert before["1"].code in desk.text("sheets/1.pdf")


def test_hand_in_links_are_private_and_pages_are_as_issued(desk):
    desk.exam(ONLINE + "deadline = 2030-05-17T12:00:00+02:00\nattempts = 2")
    students, again = desk.build(), desk.build(out=desk.folder / "other")
    assert len({student.token for student in (*students.values(), *again.values())}) == 4
    one, two = students["1"], students["2"]
    sheet = desk.text("sheets/1.pdf")
    assert f"https://exams.example.edu/tm2/s/{one.token}" in sheet
    assert "May17,2030,12:00(UTC+02:00)" in sheet
    assert two.token.encode() not in (desk.out / "sheets/1.pdf").read_bytes()
    assert one.token not in desk.text("solutions/1.pdf")
    (problem,) = read_page(desk.out, one).problems
    answer = f"{one.questions[1].value:#.4g}"
    assert answer in problem.solution
    assert answer not in repr((problem.statement, problem.questions))
    assert [question.id for question in problem.questions] == ["1a", "1b"]


def test_naming_the_rosters_encoding_is_no_change_of_the_exam(desk):
    desk.exam(ROSTER)
    desk.roster("1,Sample")
    (roster,) = desk.folder.glob("*.csv")
    roster.write_bytes("id,name\n1,Michał Sample\n".encode("cp1250"))
    before = desk.build()["1"]
    assert "roster_encoding" in desk.notes
    desk.exam(ROSTER + 'roster_encoding = "cp1250"')
    after = desk.build()["1"]
    assert (after.name, after.problems) == ("Michał Sample", before.problems)
    desk.exam(ROSTER + 'roster_encoding = "Polish"')
    assert "is not known" in desk.refused()


def test_deadline_moves_without_asking(desk):
    desk.exam(ONLINE + "deadline = 2030-05-17T12:00:00Z")
    before = desk.build()
    desk.exam(ONLINE + "deadline = 2030-05-20")
    assert desk.build() == before
    assert f"{read_hand_in(desk.out).deadline:%d %H:%M}" == "20 23:59"
    assert "May20" in desk.text("sheets/1.pdf")


def test_groups_with_a_roster_are_balanced_and_share_sheets(desk):
    desk.exam(ROSTER + "groups = 3", SIX_SHEETS)
    before = desk.build()
    desk.roster(*"123456")
    students = desk.build()
    assert {id_: students[id_] for id_ in before} == before
    assert sorted(student.group for student in students.values()) == list("AABBCC")
    assert len({(student.group, numbers(student)) for student in students.values()}) == 3
    assert len(set(map(numbers, students.values()))) == 3
    assert len({student.code for student in students.values()}) == 6


@pytest.mark.parametrize(("head", "ids", "typed"), [("groups = 2", "A B", "b"), ("copies = 2", "001 002", "2")])
def test_sheets_without_names_are_marked_by_group_or_number(desk, head, ids, typed):
    desk.exam(head)
    students = desk.build()
    assert list(students) == ids.split()
    table = desk.folder / "typed.csv"
    table.write_text(f"student,variant,1a\n4711,{typed},{students[ids.split()[1]].questions[0].value}\n")
    code, out, _ = desk.run("grade", desk.out, table, "--json", "--feedback")
    assert (code, json.loads(out)["students"][0]["points"]) == (0, 5)
    assert students[ids.split()[1]].code in desk.text("results/feedback/4711.pdf")


def test_notes_tell_of_an_unfair_tolerance_and_a_misspelt_mistake(desk, rod):
    rod(changes={"sp.pi * d**2})": "sp.pi * d**2 / 3.8})"})
    desk.exam('copies = 1\ntolerance = "10%"\ncredit = { radios = 0.5 }', "set = { F = 10, d = 20 }")
    desk.build()
    assert "'radius' changes A, but stays within its tolerance" in desk.notes
    assert "Did you mean 'radius'?" in desk.notes


def test_own_layouts_are_used(desk):
    (desk.folder / "layouts").mkdir()
    (desk.folder / "layouts/head.typ.j2").write_text("Sample University")
    desk.exam('copies = 1\nlayouts = "layouts"')
    desk.build()
    assert "SampleUniversity" in desk.text("sheets/001.pdf")


def test_latex_sources_and_engine(desk, pdflatex):
    (desk.folder / "logo.png").write_bytes(PIXEL)
    desk.exam(ROSTER + 'logo = "logo.png"')
    desk.roster(f"1,{AWKWARD}")
    student = desk.build()["1"]
    assert desk.build("--tex", "--engine", "latex") == {"1": student}
    for kind in ("sheets", "solutions"):
        assert student.code in (desk.out / "tex" / kind / "1.tex").read_text(encoding="utf-8").replace("{}", "")
        assert [image.read_bytes() for image in (desk.out / "tex" / kind).glob("*.png")] == [PIXEL]
        assert "Söhne#2" in desk.text(f"{kind}/1.pdf")
    assert "pdfTeX" in pypdf.PdfReader(desk.out / "solutions/1.pdf").metadata.producer


@pytest.mark.parametrize("id_", ["0012345", "a.sample@example.edu", "s_12-B"])
def test_plain_id_is_its_own_file_name(id_):
    assert file_name(id_) == id_


@given(st.lists(st.text(min_size=1) | st.sampled_from(["CON", "nul.x", "a/b", "a_b", "a.", "..", "ü", "u", "x" * 300])))
def test_file_names_are_safe_and_distinct_on_every_system(ids):
    names = [file_name(id_) for id_ in {id_.casefold(): id_ for id_ in ids}.values()]
    assert len({name.lower() for name in names}) == len(names)
    for name in names:
        assert re.fullmatch(r"[\w@+][\w.@+-]{0,80}(?<!\.)", name, re.ASCII)
        assert name.upper().partition(".")[0] not in ("CON", "NUL")


@given(st.text())
def test_variant_codes_have_no_signs_that_look_alike(content):
    assert re.fullmatch(r"[A-Z]\w\w-\w\w\w", code := variant_code(content))
    assert not set(code) & set("0O1I2Z5S8B")


def test_a_copy_shows_its_number_and_room_says_whose_it_is(desk):
    desk.exam('copies = 2\ninstructions = "' + "Rule.\\n\\n" * 14 + '"', 'space = "15 cm"')
    desk.build()
    problem, room = desk.pages("sheets/002.pdf")
    assert "Copy:002" in problem
    assert room.startswith("Roomforproblem1Copy002·Variant")
    assert "Copy:002" in desk.text("solutions/002.pdf")


def test_title_and_instructions_follow_the_students_language(desk):
    head = 'language = "de"\ncourse = { de = "Mechanik" }\ninstructions = { en = "Time", de = "Zeit" }\n'
    desk.path.write_text(f'title = {{ en = "Exam", de = "Klausur" }}\n{ROSTER}{head}[[problems]]\ntemplate = "rod.py"')
    desk.roster("1,Sample,en", "2,Sample,de", header="id,name,language")
    desk.build()
    assert re.match("MechanikExam.*Time", desk.text("sheets/1.pdf"))
    assert re.match("MechanikKlausur.*Zeit", desk.text("sheets/2.pdf"))
    assert json.loads((desk.out / "key.json").read_bytes())["title"] == "Klausur"
    desk.exam(ROSTER + 'instructions = { fr = "Temps" }')
    assert re.search("line 3, instructions: this is not a text", desk.refused())


@pytest.mark.parametrize(("head", "noted"), [("Institute", True), ("<< document.link >>", False)])
def test_a_head_without_the_link_is_noted(desk, head, noted):
    (desk.folder / "own").mkdir()
    (desk.folder / "own" / "head.typ.j2").write_text(head)
    desk.exam(ROSTER + 'layouts = "own"\nhand_in_url = "https://example.org"')
    desk.build()
    assert ("lack the link" in desk.notes) == noted


def test_a_backup_is_marked_with_the_overrides_made_for_it(desk):
    desk.build()
    (desk.out / "overrides.toml").write_text('[[answers]]\nstudent = "1"\nquestion = "1a"\npoints = 1.5\n')
    desk.build("--force")
    (table := desk.folder / "typed.csv").write_text("student,1a\n1,-\n")
    _, out, _ = desk.run("grade", desk.out / "backup-1", table, "--json")
    assert json.loads(out)["students"][0]["points"] == 1.5


def test_a_damaged_sheet_is_named_when_the_print_file_is_made_again(desk):
    desk.build()
    (desk.out / "sheets/1.pdf").write_bytes(b"%PDF-1.7 cut off")
    desk.roster("1", "2", "3")
    assert "1.pdf: is damaged" in desk.refused()
