"""Each export is read back as its platform would, and answered from the numbers printed in it."""

import base64
import csv
import html
import json
import math
import re
import zipfile
from xml.etree import ElementTree

import pytest

MORE = """
from generator.figures.drawing.scene import Label, Scene
p.figure(lambda view: Scene(40, 20, (), (Label(20 + 8j, view.math("F")),)))
p.sketch(lambda view: Scene(30, 20, (), (Label(20 + 8j, view.math("d")),)))
p.statement("Braces {1:NM:=3} & <b>tags</b> ]]> are text.")
p.mistake(Mistake("odd", "Mind {a} # b ~ c \\\\"), {F: 3 * F})
p.ask(p.let("epsilon", sigma / p.given("E", "GPa", 200)), "Find the strain.")
p.ask(p.let("phi", sp.pi / 6, "deg"), "Find the axis.", kind="axis")
p.ask(p.let("N", 2 * F), "Find a formula.", kind="formula")
p.ask_choice("sense", "The rod is", Option("stretched"), [Option("bent"), Option("twisted")])
"""
EXAM = """
title = "Sheet 1/2"
seed = 5
credit = { radius = 0.5 }
[[problems]]
template = "rod.py"
points = [1.5, 2, 1, 1, 3, 1]
"""
GAP = re.compile(r"\{(\d*):(NUMERICAL|MULTICHOICE):(.*?)(?<!\\)\}", re.S)


@pytest.fixture
def export(rod, run, tmp_path):
    rod(MORE)
    (tmp_path / "exam.toml").write_text(EXAM)

    def export(to, name, variants=3):
        code, _, warnings = run("export", tmp_path / "exam.toml", "--to", to, "--variants", variants, "--out", name)
        assert code == 0, warnings
        assert "Question 1e (rod, N) asks for a formula" in warnings
        return warnings

    return export


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def solved(stem):
    """The answers by closed form, from the givens as a student reads them."""
    text = words(stem)
    F, d = (float(re.search(rf"{name} = (\d+)", text)[1]) for name in "Fd")
    stress = 4000 * F / (math.pi * d**2)
    right = re.search(r"\((\w)\) stretched", text)
    return [math.pi * d**2 / 4, stress, stress / 200e3, 30, right and right[1]]


def moodle_mark(gap, response):
    """The share and the feedback of the first alternative that matches."""
    for alternative in gap[3].split("~"):
        share, answer, feedback = re.fullmatch(r"(=|%\d+%|)([^#]+)#?(.*)", alternative, re.S).groups()
        if gap[2] == "NUMERICAL":
            value, tolerance = map(float, re.fullmatch(r"(-?[\d.]+(?:e-?\d+)?):([\d.]+(?:e-?\d+)?)", answer).groups())
        if abs(response - value) <= tolerance if gap[2] == "NUMERICAL" else response == answer:
            return 100 if share == "=" else int(share.strip("%") or 0), html.unescape(
                re.sub(r"\\([}#])", r"\1", feedback)
            )
    return 0, ""


def stems(path):
    return [question.findtext("questiontext/text") for question in ElementTree.parse(path).findall("*[@type='cloze']")]


def test_moodle_marks_the_key_right_and_five_percent_off_wrong(export, tmp_path):
    assert "set the mark of problem 1 to 6.5" in export("moodle", tmp_path / "bank.xml")
    assert (
        ElementTree.parse(tmp_path / "bank.xml").findtext("question/category/text")
        == "$course$/top/Sheet 1//2/Problem 1"
    )
    assert len(set(stems(tmp_path / "bank.xml"))) == 3
    for stem in stems(tmp_path / "bank.xml"):
        gaps, answers = list(GAP.finditer(stem)), solved(stem)
        assert "{" not in GAP.sub("", stem)
        assert "Braces {1:NM:=3} & <b>tags</b> ]]> are text." in words(stem)
        assert [gap[1] for gap in gaps] == ["3", "4", "2", "2", "2"]
        assert [moodle_mark(gap, answer)[0] for gap, answer in zip(gaps, answers, strict=True)] == [100] * 5
        assert [moodle_mark(gap, 1.05 * answer)[0] for gap, answer in zip(gaps[:4], answers, strict=False)] == [0] * 4
        assert moodle_mark(gaps[0], 4 * answers[0]) == (50, "r")
        assert moodle_mark(gaps[1], 3 * answers[1]) == (0, "Mind {a} # b ~ c \u2216")
        assert "sign" in moodle_mark(gaps[1], -answers[1])[1]
        assert moodle_mark(gaps[3], -150)[0] == 100


def test_each_moodle_text_carries_its_own_pictures(export, tmp_path):
    export("moodle", tmp_path / "bank.xml", 1)
    question = ElementTree.parse(tmp_path / "bank.xml").find("*[@type='cloze']")
    for part in (question.find("questiontext"), question.find("generalfeedback")):
        (file,) = part.findall("file")
        assert f'src="@@PLUGINFILE@@/{file.get("name")}"' in part.findtext("text")
        assert base64.b64decode(file.text).startswith(b"\x89PNG")


def write_report(path, rows, header=("Nachname", "Vorname", "E-Mail-Adresse", "Beendet", "Frage 1", "Antwort 1")):
    with path.open("w", encoding="utf-8-sig", newline="") as file:
        csv.writer(file).writerows([header, *rows])
    return path


def test_the_responses_report_gains_follow_through(export, run, tmp_path):
    export("moodle", tmp_path / "bank.xml")
    first, second, third = stems(tmp_path / "bank.xml")
    export("moodle", tmp_path / "bank.xml", 1)  # a later, smaller export keeps the quiz's variants in the key

    def row(name, stem, answers, label="part", end="3. März 2026 10:00"):
        parts = "; ".join(f"{label} {n}: {answer}" for n, answer in enumerate(answers, 1))
        return ["Sample", name, f"{name}@example.org", end, words(GAP.sub("_____", stem)), parts]

    area, stress, strain, *_ = solved(second)
    carried = [f"{value:.4g}".replace(".", ",") for value in (1.3 * area, stress / 1.3, strain / 1.3)]
    rows = [
        row("a", first, solved(first), end="3. März 2026 11:00"),
        row("a", third, [1, 1, 1, 1, ""]),
        row("b", second, [*carried, "", ""], "Teil"),
        row("c", third, solved(third), end="-"),
    ]
    code, out, notes = run("grade", tmp_path / "bank-key", write_report(tmp_path / "report.csv", rows), "--json")
    assert code == 0, notes
    a, b = json.loads(out)["students"]
    assert (a["id"], a["points"], a["max_points"]) == ("a@example.org", 6.5, 6.5)
    verdicts = [answer["verdict"] for answer in b["answers"].values()]
    assert verdicts == ["wrong", "follow-through", "follow-through", "blank", "blank"]
    assert "repeated submissions" in notes
    assert "row 5: the attempt was not finished" in notes


@pytest.mark.parametrize(
    ("header", "row", "message"),
    [
        (["Email address", "Response 1"], ["a@example.org", "part 1: 2"], "'question text' ticked"),
        (["Email address", "Question 1", "Response 1"], ["a@example.org", "LC-AAAAAAAA", "-"], "not in this key"),
        (["Email address", "Question 1", "Response 1"], ["a@example.org", "Why?", "So."], "has a variant code"),
    ],
)
def test_a_report_that_cannot_be_marked_says_why(export, run, tmp_path, header, row, message):
    export("moodle", tmp_path / "bank.xml", 1)
    code, _, error = run("grade", tmp_path / "bank-key", write_report(tmp_path / "report.csv", [row], header))
    assert code == 2
    assert message in error


def canvas_passes(item, response):
    """Canvas keeps four decimals of a number."""
    for rule in item.findall(".//{*}respcondition[{*}setvar]"):
        if (option := rule.findtext(".//{*}varequal")) is not None:
            return item.findtext(f".//{{*}}response_label[@ident='{option}']//{{*}}mattext") == response
        if float(rule.findtext(".//{*}vargte")) <= round(response, 4) <= float(rule.findtext(".//{*}varlte")):
            return True
    return False


def test_canvas_items_stand_alone_and_mark_the_key_right(export, tmp_path):
    assert "named mistakes and follow-through are left out" in export("qti", tmp_path / "bank.zip")
    with zipfile.ZipFile(tmp_path / "bank.zip") as archive:
        names, manifest = archive.namelist(), ElementTree.fromstring(archive.read("imsmanifest.xml"))
        quiz = ElementTree.fromstring(archive.read(manifest.find(".//*[@type='imsqti_xmlv1p2']/{*}file").get("href")))
    assert {file.get("href") for file in manifest.findall(".//{*}file")} == set(names) - {"imsmanifest.xml"}
    groups = quiz.findall(".//{*}section/{*}section")
    assert [float(group.findtext(".//{*}points_per_item")) for group in groups] == [1.5, 2, 1, 1, 1]
    for index, group in enumerate(groups):
        assert len(group.findall("{*}item")) == 3
        for item in group.findall("{*}item"):
            stem = item.findtext("{*}presentation/{*}material/{*}mattext")
            assert re.search(r"FILEBASE%24/([^\"]+)", stem)[1] in names
            answer = solved(stem)[index]
            if power := re.search(r"… [·⋅] 10 − (\d)", words(stem)):
                answer *= 10 ** int(power[1])
            assert canvas_passes(item, answer)
            assert not canvas_passes(item, "Z" if index == 4 else 1.05 * answer)
