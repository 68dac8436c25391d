"""Exercise files get their shortcuts and their redundant from the writers. Values are in kN and m."""

from math import degrees, sqrt

import pytest
from pytest import approx

import loadcase
from generator.check.run import check_file

EI, L, q = 210e6 * 1940e-8, 3, 8
CLAMP = '{ at = "A", kind = "clamp" }'
METHODS = pytest.mark.parametrize("method", ["elastic-line", "virtual-work"])


@pytest.fixture
def exercise(tmp_path):
    def exercise(supports, questions, method="elastic-line", loads='{ kind = "line", on = "AB", y = "-q" }', givens=""):
        path = tmp_path / "beam.toml"
        path.write_text(
            f"""
            title = "Beam"
            statement = "The beam is loaded as shown."
            method = "{method}"
            nodes = {{ A = [0, 0], B = ["L", 0] }}
            beams = [{{ nodes = ["A", "B"], E = "210 GPa", I = "1940 cm^4" }}]
            supports = [{supports}]
            loads = [{loads}]
            questions = [{questions}]
            [givens]
            L = "{L} m"
            q = "{q} kN/m"
            {givens}
            """,
            encoding="utf-8",
        )
        return path

    return exercise


def named(path, **answers):
    marks = loadcase.variant(path).mark(answers)
    return {marks[name].mistake for name in answers}


@METHODS
def test_a_spring_that_is_taken_as_rigid_or_left_out(exercise, method):
    spring = '{ at = "B", kind = "spring", stiffness = "1000 kN/m" }'
    path = exercise(f"{CLAMP}, {spring}", '{ kind = "reaction", at = "B" }, { kind = "rotation", at = "B" }', method)
    assert named(path, B=3 * q * L / 8) == {"elastic-support-taken-as-rigid"}
    assert named(path, phi_B=-degrees(q * L**3 / (48 * EI))) == {"elastic-support-taken-as-rigid"}
    assert named(path, phi_B=degrees(q * L**3 / (6 * EI))) == {"redundant-left-out"}


@METHODS
def test_a_rotational_spring_that_is_taken_as_a_clamp(exercise, method):
    held = '{ at = "A", kind = "pin" }, { at = "A", kind = "rotational-spring", stiffness = "5000 kN*m" }'
    path = exercise(held, '{ kind = "displacement", at = "B" }', method)
    assert "taken as rigid" in loadcase.variant(path).mark({"w_B": 1e3 * q * L**4 / (8 * EI)})["w_B"].reason


@METHODS
def test_check_weighs_the_redundant(exercise, method):
    questions = '{ kind = "reaction", at = "B" }, { kind = "largest-moment" }, { kind = "bending-stress", W = "W" }'
    path = exercise(f'{CLAMP}, {{ at = "B", kind = "roller" }}', questions, method, givens='W = "194 cm^3"')
    report = check_file(path, 1)
    assert any("Inventing B" in advice for advice in report.advice) and not report.unconfirmed


@pytest.mark.parametrize(("start", "largest"), [(0, q * L**2 / (9 * sqrt(3))), (q, q * L**2 / 8)])
def test_the_second_route_to_the_largest_moment_holds_where_a_term_vanishes(exercise, start, largest):
    path = exercise(
        '{ at = "A", kind = "pin" }, { at = "B", kind = "roller" }',
        '{ kind = "largest-moment" }',
        loads='{ kind = "line", on = "AB", y = ["-q_A", "-q"] }',
        givens=f'q_A = {{ values = [{start}], unit = "kN/m" }}',
    )
    assert loadcase.variant(path).answers["M_max"].value == approx(largest)
