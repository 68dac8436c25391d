"""Each thing that `check` promises, broken on purpose."""

import json
from dataclasses import replace

import pytest

from generator.check.run import check_template
from generator.check.soundness import marking_faults
from generator.exercise.variants.answers import key_problem
from generator.exercise.variants.sampler import Sampler

FIGURE = """
from generator.figures.drawing.scene import Label, Scene
p.figure(lambda view: Scene(40, 20, (), (Label(20 + 8j, view.math("F")), Label(21 + 8j, view.math("d")))))
"""

BROKEN = {
    "not finite": ('p.ask(p.let("r", sp.sqrt(1 - F / (sigma * d**2) * 9)), "r")', "r is not finite"),
    "wrong dimension": ('p.let("k", F / d, "MPa")', "comes out in N/m, not in 'MPa'"),
    "sum of unlike terms": ("p.equation(F, d)", "differ in dimension"),
    "zero": ('p.ask(p.let("R", F - sigma * A, "kN"), "R")', "R is zero"),
    "stress beyond any material": ('p.ask(p.let("sigma_max", 500 * sigma), "s")', "more than a material bears"),
    "stress that is not asked": ('p.let("S_max", 500 * sigma)', "more than a material bears"),
    "negative size": ('p.ask(p.let("N", -2 * F), "N", sense="size")', "asked as a size"),
    "empty German": ('p.explain(Text("Stress?", ""))', "no German version"),
    "English heading": ('p.table([("Area", "mm^2")], [[A]])', "no German version"),
    "English wording": ('p.explain(p.wording("use", ["crane", "lift"]))', "no German version"),
    "another value in German": ('p.explain(Text("It is $@F$.", "Es ist $@d$."))', "in one language only"),
    "large strain": ('p.ask(p.let("epsilon", A / d**2), "e")', "not a small strain"),
    "large displacement": ('p.ask(p.let("w", d / 2), "w")', "is not small against"),
    "unhandy unit": ('p.ask(p.let("I", A**2, "m^4"), "I")', "another unit"),
    "false equation": ("p.equation(F, 2 * sigma * A)", "is false"),
    "false law": ('p.let("N", F, law=sigma * d**2)', "is false"),
    "false inequality": ("p.compare(A > d**2)", "The inequality"),
    "working misses the key": ('p.let("N", sigma * d**2, expect=F)', "is expected"),
    "answer never printed": ('p.ask(p.let("N", sigma * A, shown=False), "N")', "never arrives at N"),
    "hidden given": ('p.ask(p.let("N", F * p.given("n", "", [2, 3], shown=False)), "N")', "not on the sheet"),
    "5 % off passes": ('p.ask(p.let("N", 2 * F), "N", tolerance="10%")', "5 % off"),
    "printed key fails": ('p.ask(p.let("u", sp.pi * d / 100), "u", tolerance="0.000001%")', "out of its tolerance"),
    "rounding matters": ('p.ask(p.let("B", A - 0.7853981 * d**2, "mm^2"), "B")', "Rounding to 4 figures"),
    "mistake within tolerance": ('p.mistake(Mistake("pi", "p"), {A: 3.14 * d**2 / 4})', "stays within its tolerance"),
    "untranslated": ('p.explain("The stress is uniform.")', "no German version"),
    "unclosed formula": ('p.explain(Text("So $F$.", "Also $F."))', "not closed"),
    "overlapping labels": (FIGURE, "labels F and d overlap"),
    "wide formula": ('p.equation(*[p.name("F_" + "long" * 60, F)] * 2)', "wider than the page"),
    "long answer": ('p.ask(p.let("k", sum(p.given(f"F_{n}", "N", 9) for n in range(40))), "k")', "too long to ask"),
    "symbols hide a case": ('p.ask(p.let("N", F if p.decide(F > 35e3) else 2 * F), "N")', "does not show"),
}


def test_a_sound_template_passes_and_its_variants_are_counted(rod):
    report = check_template(rod(), 6)
    assert report.faults == []
    assert report.distinct == pytest.approx(51 * 21, rel=0.05)


@pytest.mark.parametrize("name", BROKEN)
def test_a_broken_template_fails(rod, name):
    lines, message = BROKEN[name]
    report = check_template(rod(lines), 60 if name == "symbols hide a case" else 2)
    assert any(message in fault.message for fault in report.faults), report.faults


def test_too_few_variants_fail(rod):
    report = check_template(rod(changes={"steps(10, 60)": "[10, 20]"}), 2)
    assert "Only about 42 distinct" in report.faults[0].message


def test_a_key_that_does_not_mark_itself_fails(rod):
    problem = key_problem(Sampler(rod()).draw(1))
    area, stress = problem.questions
    strict = replace(area, tolerance=replace(area.tolerance, relative=1e-9))
    astray = replace(stress, follow_through=replace(stress.follow_through, steps=(("step1", "answer1"),)))
    faults = " ".join(marking_faults(replace(problem, questions=(strict, astray)), "en"))
    assert "A, typed as printed" in faults
    assert "follow-through formula of sigma" in faults


def test_the_command_names_the_seed_that_shows_a_fault(rod, run):
    path = rod("p.compare(F < sigma * A * 35000 / p.name('F_1', F) * p.given('F_0', 'N', 1))").summary.path
    code, out, _ = run("check", path, "--variants", 20, "--json")
    assert code == 1
    seed = json.loads(out)[0]["faults"][0]["seed"]
    assert json.loads(run("show", path, "--seed", seed, "--json")[1])["given"]["F"]["value"] >= 35


def test_mutation_finds_a_marker_that_lets_a_wrong_formula_pass(rod, monkeypatch):
    template = rod('p.ask(p.let("N", F + F * (d / p.given("L", "m", steps(2, 4))) ** 2, "kN"), "N", kind="formula")')
    assert check_template(template, 1).faults == []
    monkeypatch.setattr("grader.kinds.formula.agrees_far_away", lambda *_: True)
    monkeypatch.setattr("grader.kinds.formula.FormulaKind.is_nearly_right", lambda *_: False)
    assert any("passes as N" in fault.message for fault in check_template(template, 1).faults)
