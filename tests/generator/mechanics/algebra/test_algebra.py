import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from generator.maths.exact import exact
from generator.mechanics.algebra.formulas import root, sign, tidy

a, b, t = sp.symbols("a b t", positive=True)
r2, r3, hyp, sin, cos = sp.sqrt(2), sp.sqrt(3), sp.sqrt(a**2 + b**2), sp.sin(t), sp.cos(t)


@pytest.mark.parametrize(
    ("messy", "neat"),
    [
        ((a**2 - b**2) / (a + b), a - b),
        ((a**2 - 2 * b**2) / (a - r2 * b), a + r2 * b),
        ((r2 + r3) ** 2 - 2 * sp.sqrt(6), 5),
        (a * sin**2 + a * cos**2, a),
        (a - a * cos**2, a * sin**2),
        (1 + sp.tan(t) ** 2, 1 / cos**2),
        (a * sp.tan(t) + b * sp.tan(t), (a + b) * sp.tan(t)),
        (a**2 / hyp + b**2 / hyp, hyp),
        ((hyp - a) * (hyp + a), b**2),
        (sp.pi * a + sp.pi * b, sp.pi * (a + b)),
    ],
)
def test_tidy_finds_the_short_form(messy, neat):
    assert tidy(messy) == neat


leaves = st.sampled_from([a, b, r2, r3, hyp, sin, cos, sp.tan(t), sp.sqrt(a), sp.sqrt(1 + r2), sp.sqrt(a / b), sp.S(3)])
formulas = st.recursive(
    leaves,
    lambda parts: st.builds(
        lambda x, y, how: [x + y, x - 2 * y, x * y, x / (1 + y**2)][how], parts, parts, st.integers(0, 3)
    ),
    max_leaves=6,
)


@given(formulas)
def test_tidy_keeps_the_value(formula):
    point = {a: sp.Float(1.3, 40), b: sp.Float(0.7, 40), t: sp.Float(2.1, 40)}
    assert float(tidy(formula).xreplace(point)) == pytest.approx(float(formula.xreplace(point)))


def test_roots_and_signs_take_angles_as_acute():
    assert root(a**2 + a**2 * sp.tan(t) ** 2) == a / cos
    assert root(8 * a**2 + 8 * b**2) == 2 * r2 * hyp
    assert [sign(x) for x in (a * cos, -a - b, a - b, r2 * r3 - sp.sqrt(6), hyp - a)] == [1, -1, None, 0, 1]


def test_text_is_never_run():
    with pytest.raises(sp.SympifyError):
        exact("1 + 1")
