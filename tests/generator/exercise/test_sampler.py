import hashlib
import json
import math

import pytest

from generator.exercise.variants.answers import key_problem, question_points
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from generator.render.terminal import terminal_text
from grader.base.errors import InputError
from grader.marking.marks import mark_student


def fixed(template, symbolic=False, **settings):
    return Sampler(template, Setup({name: [text] for name, text in settings.items()}, symbolic)).draw(1)


def test_a_given_is_a_hash_of_the_seed_and_its_name(rod):
    # Issued sheets rest on this rule: it is the same on every machine, and must stay.
    digest = hashlib.blake2b(b"7\x1f0\x1f0\x1fF", digest_size=8).digest()
    assert Sampler(rod()).draw(7).givens["F"] == 10 + int.from_bytes(digest) % 51


def test_variants_do_not_depend_on_the_order_of_drawing(rod):
    lines = 'p.ask(p.let("N", p.choose("n", [2, 3]) * F if p.decide(F > 35e3) else F), "N")'
    forwards = [key_problem(Sampler(rod(lines)).draw(seed)) for seed in range(12)]
    backwards = [key_problem(Sampler(rod(lines + " ")).draw(seed)) for seed in reversed(range(12))]
    assert forwards == backwards[::-1]
    for problem in forwards:
        F = problem.given["F"].value
        assert problem.questions[2].value == (int(problem.choices["n"]) * F if F > 35 else F)


def test_requirements_hold_in_every_variant(rod):
    sampler = Sampler(rod("p.require(sigma < 30e6)"))
    for seed in range(30):
        givens = sampler.draw(seed).givens
        assert givens["F"] * 1000 / (math.pi * givens["d"] ** 2 / 4) < 30


def test_unfair_variants_are_drawn_again(rod):
    sampler = Sampler(rod('p.mistake(Mistake("near", "n"), {F: F + p.given("G", "kN", 0.3)})'))
    assert max(sampler.draw(seed).givens["F"] for seed in range(40)) < 30  # beyond it, 0.3 kN is within 1 %


def test_settings_take_any_unit_and_ranges(rod):
    variant = fixed(rod(), F="12500 N", d="2 cm .. 2.1 cm")
    assert variant.givens["F"] == 12.5
    assert variant.givens["d"] in (20, 21)


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"F": "2 m"}, "the unit does not fit"),
        ({"F": "-2 kN"}, "greater than zero"),
        ({"F": "70 .. 80"}, "run from 10 to 60 kN"),
        ({"G": "2"}, "nothing named 'G'"),
    ],
)
def test_bad_settings_are_explained(rod, settings, message):
    with pytest.raises(InputError, match=message):
        fixed(rod(), **settings)


def test_an_error_in_a_template_names_its_line(rod):
    with pytest.raises(InputError, match=r"rod\.py, line 14: NameError"):
        Sampler(rod("p.let('x', missing)")).draw(1)


def test_an_edited_template_is_never_stale(rod):
    assert fixed(rod(), F="10", d="20").values["sigma"] == pytest.approx(1e8 / math.pi)
    assert fixed(rod(changes={"F / A": "2 * F / A"}), F="10", d="20").values["sigma"] == pytest.approx(2e8 / math.pi)


@pytest.mark.parametrize(
    ("symbolic", "answers", "verdicts"),
    [
        (False, ("314.2", "31.83"), ("correct", "correct")),
        (False, ("400", "25"), ("wrong", "follow-through")),
        (False, ("400", "26"), ("wrong", "wrong")),
        (True, ("pi d^2/4", "4F/(pi d^2)"), ("correct", "correct")),
        (True, ("d^2", "F/d^2"), ("wrong", "follow-through")),
    ],
)
def test_the_key_carries_follow_through(rod, symbolic, answers, verdicts):
    problem = key_problem(fixed(rod(), symbolic, F="10", d="20"))
    marks = mark_student([problem], dict(zip(("1a", "1b"), answers, strict=True)), language="en")
    assert (marks["1a"].verdict, marks["1b"].verdict) == verdicts


def test_a_named_mistake_runs_through_to_later_answers(rod):
    area, stress = key_problem(fixed(rod(), F="10", d="20")).questions
    assert area.mistakes[0].values == pytest.approx([400 * math.pi])
    assert stress.mistakes[0].values == pytest.approx([25 / math.pi])


def test_points_are_shared_in_halves_that_add_up(rod):
    assert question_points(fixed(rod('p.ask(p.let("N", F), "N")')), 10) == [3, 3.5, 3.5]


def test_a_step_shows_formula_numbers_and_result(rod):
    text = terminal_text(Composer(fixed(rod(), F="12.5", d="20"), "de").solution())
    assert "σ=F/A=(12,5kN)/(314,2mm²)=39,79MPa" in "".join(text.split())


def test_show_prints_the_promised_json(rod, run):
    code, out, _ = run("show", rod().summary.path, "--set", "F=10 kN", "--set", "d=20 mm", "--json")
    shown = json.loads(out)
    assert (code, shown["given"]["F"]) == (0, {"value": 10, "unit": "kN"})
    assert shown["answers"]["sigma"]["value"] == pytest.approx(100 / math.pi)
    assert shown["answers"]["sigma"]["unit"] == "MPa"
