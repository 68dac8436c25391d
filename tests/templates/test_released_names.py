"""Exam files name exercises, givens, choices and questions, and old folders print their variants again."""

import json
from pathlib import Path

import pytest

from generator.catalogue.finding import find_template
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from grader.key.model import Given, Problem

LINES = (Path(__file__).parents[1] / "frozen/997192f/variants.jsonl").read_text(encoding="utf-8").splitlines()
ISSUED = [json.loads(line) for line in LINES]


@pytest.mark.parametrize("name", sorted({each["template"] for each in ISSUED}))
def test_a_released_variant_is_still_set_and_answered_alike(name):
    for then in (each for each in ISSUED if each["template"] == name):
        given = {name: Given(*pair) for name, pair in then["given"].items()}
        problem = Problem(name, "", (), given, then["choices"], then["symbolic"], hidden=then["hidden"])
        variant = Sampler(find_template(name), Setup(symbolic=then["symbolic"])).restore(problem)
        assert (variant.given, variant.choices) == (given, then["choices"])
        answers = {ask.name: variant.answer(ask) for ask in variant.asks[: len(then["answers"])]}
        assert list(answers) == list(then["answers"])
        assert answers == pytest.approx(then["answers"], rel=1e-9, abs=1e-12)


@pytest.mark.parametrize("name", sorted({each["template"] for each in ISSUED}))
def test_an_exam_can_still_set_the_ranges_of_a_released_variant(name):
    then = next(each for each in ISSUED if each["template"] == name)
    settings = {name: [label] for name, label in then["choices"].items()}
    settings |= {name: [f"{value} .. {value}"] for name, (value, _) in then["given"].items() if name not in settings}
    variant = Sampler(find_template(name), Setup(settings)).draw(1)
    assert {name: [given.value, given.unit] for name, given in variant.given.items()} == then["given"]
