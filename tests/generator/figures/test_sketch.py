import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st

from generator.figures.drawing.collisions import overlaps
from generator.figures.drawing.scene import Label, Path, Scene
from generator.maths.tree import Letter, plain_text
from generator.maths.view import View
from loadcase import InputError, Text
from loadcase.figures import drawing

L, d, F = sp.symbols("L d F", positive=True)
VIEW = View({"L": 2, "d": 0.02, "F": 2500}, "de")


def texts(scene):
    return sorted(plain_text(label.math) for label in scene.labels)


def extent(scene):
    points = scene.strokes[0].lines[0]
    return points[2] - points[0]


def test_bodies_are_drawn_to_scale_unless_that_is_waived():
    def shaft(s):
        s.rectangle((0, 0), (L, d))

    assert extent(drawing(width=100)(shaft)(VIEW)) == pytest.approx(100 + 1j)
    assert extent(drawing(width=100, height=8, to_scale=False)(shaft)(VIEW)) == pytest.approx(100 + 8j)


def test_dimensions_are_distances_in_symbols_or_values_with_a_unit():
    @drawing
    def figure(s):
        s.dimension((L, 0), (L / 4, 0), (0, 0))
        s.dimension((0, 0), (0, 0.3125), side="left", unit="cm")
        s.dimension((0, 0), (3 * d, 4 * d), side="aligned")
        s.label((L, 0), Text('"free"', '"frei"'))

    assert texts(figure(VIEW)) == ["31,25 cm", "3L/4", "5d", "L/4", "frei"]


def test_a_force_pulls_where_a_member_is_in_the_way_of_its_tail():
    @drawing
    def figure(s):
        s.beam((0, 0), (L, 0))
        s.force((L, 0), 0, F)

    beam, arrow = (stroke.lines[0] for stroke in figure(VIEW).strokes)
    assert arrow[0] == beam[1]
    assert arrow[1].real > arrow[0].real


@given(st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=2, max_size=14))
def test_every_label_finds_room_in_a_crowd(points):
    @drawing(width=12, height=12)
    def figure(s):
        s.line(*points)
        s.circle((2, 2), 2, hatch=45)
        for i, point in enumerate(points):
            s.label(point, f"sigma_{i}")
            s.number(point, i)

    scene = figure(VIEW)
    assert len(scene.labels) == 2 * len(points)
    assert overlaps(scene) == []


def test_overlaps_are_found():
    label = Label(5 + 5j, Letter("F"))
    assert overlaps(Scene(10, 10, labels=(label, label))) == ["The labels F and F overlap."]
    assert overlaps(Scene(10, 10, (Path(((6j, 10 + 6j),)),), (label,))) == ["A line crosses the label F."]
    assert overlaps(Scene(10, 6, labels=(label,))) == ["The label F reaches over the edge of the figure."]


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda s: s.support("hinge", (0, 0)), "no support 'hinge'. Use one of: pin"),
        (lambda s: s.line((0, 0), (1, 1), pen="bold"), "no pen 'bold'"),
        (lambda s: s.line((0, 0), L), "a pair"),
        (lambda s: s.dimension((0, 0), (L, 0), labels=["a", "b"]), "2 points cannot have 2 labels"),
        (lambda s: s.dot((sp.sqrt(1 - L), 0)), "has none in this variant"),
    ],
)
def test_slips_are_explained(draw, message):
    with pytest.raises(InputError, match=message):
        drawing(draw)(VIEW)
