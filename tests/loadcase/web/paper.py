"""A small exam on paper, whose right answers follow from its givens by hand."""

import html
import json
import re

PAPER_EXAM = """title = "Sample exam"
{who}
scan = true
grade_scale = {{ pass = 50, fail = 0 }}
[[problems]]
template = "flat-bar"
points = 4
space = "page"
{method}
[[problems.by_hand]]
text = "Draw the free-body diagram."
space = "4 cm"
rubric = [{{ text = "All reactions", points = 2 }}, {{ text = "Load", points = 1 }}]
[[problems]]
template = "lever"
points = 2
"""
NAMED = 'roster = "students.csv"\nhand_in_url = "https://example.org"'


def paper_exam(who=NAMED, method=""):
    return PAPER_EXAM.format(who=who, method=method)


def right(sheet):
    """On page 1: 1a and 1b, 2 points each, and the frame 1c. On page 2: 2a and the choice 2b, 1 point each."""
    bar, lever = ({name: each.value for name, each in problem.given.items()} for problem in sheet.problems)
    area, options = bar["b"] * bar["h"], [option.text for option in sheet.problems[1].questions[1].options]
    stress, torque = f"{1000 * bar['F'] / area:.4g}", f"{lever['F'] * lever['a']:g}"
    return {"1a": f"{area:g}", "1b": stress, "2a": torque, "2b": "AB"[options.index("Shear")]}


def graded(run, folder, *tables):
    """The students who were there, by id."""
    code, out, notes = run("grade", folder, *tables, "--json")
    assert code == 0, notes
    return {each["id"]: each for each in json.loads(out)["students"] if each["handed_in"]}


def verdicts(student):
    return {id_: answer["verdict"] for id_, answer in student["answers"].items()}


def form_of(page, action):
    """What a browser would send of the page's first form whose address ends so."""
    form = re.search(rf'<form[^>]* action="[^"]*{action}".*?</form>', page.text, re.S)[0]
    pairs = re.findall(r'<input[^>]* type="(?:text|hidden)"[^>]*? name="([^"]+)" value="([^"]*)"', form)
    return {name: html.unescape(value) for name, value in pairs}
