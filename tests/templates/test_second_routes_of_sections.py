"""Any wrong formula on the way to an answer must be a fault, in the exercises that rest on section values."""

import math
from pathlib import Path

import pytest

from generator.catalogue.finding import find_template
from generator.check.run import check_file
from generator.exercise.authoring.parts import Mistake, Slip
from generator.exercise.variants.sampler import Sampler
from generator.maths.evaluate import compiled

TEMPLATES = Path(__file__).parents[2] / "templates"
FILES = [path for topic in ("sections", "bending", "shear", "buckling") for path in (TEMPLATES / topic).glob("*.py")]
NAMES = [*sorted(path.stem.replace("_", "-") for path in FILES), "skew-deflection", "random-section"]


@pytest.mark.parametrize("name", NAMES)
def test_a_wrong_factor_that_reaches_an_answer_misses_an_expected_value(name):
    for seed in (1, 2, 3):
        variant = Sampler(find_template(name)).draw(seed)
        derivation, givens = variant.derivation, {given: variant.values[given] for given in variant.givens}
        asked = [ask.symbol.name for ask in variant.asks if ask.symbol is not None]
        confirmed = [each for each in derivation.quantities if each.expected is not None]
        assert set(asked) <= {each.symbol.name for each in confirmed}
        for quantity in derivation.quantities:
            slip = Slip(Mistake("factor", ""), {quantity.symbol.name: 4 * quantity.expr / 3})
            values = derivation.evaluate(givens, slip=slip)
            if quantity.written and any(differ(values[each], variant.values[each]) for each in asked):
                missed = (differ(values[each.symbol.name], compiled(each.expected)(values)) for each in confirmed)
                assert any(missed), quantity.symbol


def differ(first, second):
    return not math.isclose(first, second, rel_tol=1e-6, abs_tol=1e-20)


@pytest.mark.parametrize(
    ("file", "right", "wrong"),
    [
        ("buckling/euler_column.py", "d**4 / 64", "d**4 / 48"),
        ("buckling/euler_column.py", "4 * S.A / sp.pi", "2 * S.A / sp.pi"),
        ("buckling/tetmajer_column.py", "d**4 / 64", "d**4 / 48"),
        ("buckling/tetmajer_column.py", "h * b**3 / 12", "h * b**3 / 6"),
        ("buckling/truss_buckling.py", "d**4 / 64", "d**4 / 48"),
        ("buckling/column_sizing.py", ", 64, ", ", 48, "),
        ("bending/uniform_strength_beam.py", "pi / 4", "pi / 5"),
    ],
)
def test_check_fails_on_a_wrong_section_formula(tmp_path, file, right, wrong):
    path = tmp_path / Path(file).name
    path.write_text((TEMPLATES / file).read_text(encoding="utf-8").replace(right, wrong), encoding="utf-8")
    assert any("is expected" in fault.message for fault in check_file(path, 12).faults)
