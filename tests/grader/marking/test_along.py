import math

import pytest

from grader.marking.along import OPERATIONS


@pytest.mark.parametrize(
    ("operation", "function", "start", "end", "right"),
    [
        ("integral", math.sqrt, 0, 4, 16 / 3),
        ("integral", lambda x: x**5 - 1 / (1 + x), 0, 2, 32 / 3 - math.log(3)),
        ("slope", lambda x: math.sqrt(2 - x) ** 2 * x**4, 2, 0, -16),
        ("peak", lambda x: x**3 - x, 0, 1.1, -2 / 27**0.5),
    ],
)
def test_against_closed_forms(operation, function, start, end, right):
    assert OPERATIONS[operation](function, start, end) == pytest.approx(right, rel=1e-8)
