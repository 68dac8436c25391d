from random import Random

import pytest
import sympy as sp
from hypothesis import given, settings
from hypothesis import strategies as st

from generator.figures.drawing.collisions import overlaps
from generator.figures.drawing.geometry import unit
from generator.figures.drawing.scene import Arc, Path
from generator.maths.tree import plain_text
from generator.maths.view import View
from generator.mechanics.sections.stress import section_stress
from loadcase import (
    Bar,
    Beam,
    Clamp,
    Force,
    InputError,
    LineLoad,
    Moment,
    Node,
    Pin,
    Rectangle,
    Roller,
    Section,
    Structure,
    solve,
    tidy,
)
from loadcase.figures import (
    cut_figure,
    diagram,
    free_body,
    joint_figure,
    piecewise_diagram,
    plot,
    section_figure,
    structure_figure,
)

L, a, b, h, t, q, F, x = sp.symbols("L a b h t q F x", positive=True)
VALUES = {"L": 4, "a": 1, "b": 0.1, "h": 0.2, "t": 0.02, "q": 2000, "F": 6000}
VIEW, IN_SYMBOLS = View(VALUES), View(VALUES, closed_form=tidy)
A, B, C = Node("A", 0), Node("B", L), Node("C", a)
BEAM = Beam(A, B, E=2e11, I=1e-5)
PROPPED = Structure([BEAM], [Clamp(A), Roller(B)], [LineLoad("AB", y=-q)])
TEE = Section([Rectangle((0, t / 2), b, t), Rectangle((0, (h + t) / 2), t, h - t)])


def texts(scene):
    return sorted(plain_text(label.math) for label in scene.labels)


def place(scene, text):
    return next(label.at for label in scene.labels if plain_text(label.math) == text)


def arrows(scene):
    """The directions of the forces."""
    paths = (s for s in scene.strokes if isinstance(s, Path) and s.style.heads and s.style.pen == "thick")
    return [complex(round((way := unit(p.lines[0][1] - p.lines[0][0])).real, 3), round(way.imag, 3)) for p in paths]


def turns(scene):
    """1 for each counter-clockwise moment, -1 for each clockwise one."""
    return [1 if s.style.heads == "->" else -1 for s in scene.strokes if isinstance(s, Arc) and s.style.heads]


@pytest.mark.parametrize("kind", ["beam", "frame", "truss"])
@settings(max_examples=20)
@given(seed=st.integers(0, 10**6))
def test_random_structures_are_legible_and_fit_the_page(random_models, kind, seed):
    structure = getattr(random_models, kind)(Random(seed))
    figures = [structure_figure(structure, axes=True), free_body(structure), joint_figure(structure, "B")]
    for figure in [*figures, cut_figure(structure, structure.members[1], keep=("start", "end")[seed % 2])]:
        scene = figure(random_models.view)
        assert overlaps(scene) == []
        assert scene.width < 170


@given(seed=st.integers(0, 10**6))
def test_random_sections_are_legible(random_models, seed):
    section = random_models.section(Random(seed))
    figure = section_figure(section, numbers=True, centroid=True, stress=(-8e7, 12e7), principal=seed % 90)
    assert overlaps(figure(random_models.view)) == []


@pytest.mark.parametrize("sense", [1, -1])
def test_loads_point_the_way_they_act_and_bear_their_magnitude(sense):
    loads = [Force(C, y=2 * sense * F), Moment(B, sense * F * a)]
    scene = structure_figure(Structure([BEAM], [Clamp(A)], loads))(VIEW)
    assert (arrows(scene), turns(scene)) == ([sense * 1j], [sense])
    assert texts(scene) == ["2F", "A", "B", "C", "Fa", "L", "a"]


def test_an_inclined_force_shows_its_size_and_its_angle():
    alpha = sp.Symbol("alpha", positive=True)
    loaded = Structure([BEAM], [Clamp(A)], [Force(B, -F * sp.cos(alpha), -F * sp.sin(alpha))])
    scene = structure_figure(loaded, names=False)(View({**VALUES, "alpha": 0.6435011}))
    assert (arrows(scene), texts(scene)) == ([-0.8 - 0.6j], ["F", "L", "α"])


@pytest.mark.parametrize(("offset", "leg"), [(0, 1), (90, 1j)])
def test_the_angle_of_a_reaction_is_marked_where_its_symbol_is_measured_from(offset, leg):
    alpha = sp.Symbol("alpha", positive=True)
    inclined = Structure([BEAM], [Roller(B, angle=offset + alpha * 180 / sp.pi)])
    scene = free_body(inclined, names=False, dimensions=False)(View({**VALUES, "alpha": float(sp.pi / 4)}))
    (line,) = next(s.lines for s in scene.strokes if isinstance(s, Path) and s.style.pen == "thin")
    assert (unit(line[1] - line[0]) / leg).imag == pytest.approx(0)
    assert texts(scene) == ["B", "α"]


@pytest.mark.parametrize("hinged", [True, False])
def test_only_a_hinge_puts_a_ring_on_the_axis_of_a_beam(hinged):
    scene = structure_figure(Structure([Beam(A, B, hinges=[C] * hinged)], [Clamp(A), Roller(C)]))(VIEW)
    axis = next(s.lines[0][0].imag for s in scene.strokes if s.style.pen == "beam")
    assert any(isinstance(s, Arc) and abs(s.centre.imag - axis) < 0.5 for s in scene.strokes) == hinged


def test_reactions_are_drawn_in_their_positive_sense_unless_their_label_has_a_minus():
    scene = free_body(PROPPED, {"A": ("A_H", "A_V", "-M_A"), "B": "-B"}, dimensions=False)(VIEW)
    assert (arrows(scene), turns(scene)) == ([1, 1j, -1j], [-1])
    assert texts(scene) == ["A_H", "A_V", "B", "M_A", "q"]
    with pytest.raises(InputError, match="at A have 3 reactions, not 2"):
        free_body(PROPPED, {"A": ("A_H", "A_V")})


@pytest.mark.parametrize(("keep", "sense"), [("start", 1), ("end", -1)])
def test_a_cut_shows_tension_sagging_and_the_shear_that_is_the_slope_of_the_moment(keep, sense):
    scene = cut_figure(Structure([BEAM]), "AB", keep=keep)(VIEW)
    assert (set(arrows(scene)), turns(scene)) == ({sense, -1j * sense}, [sense])


def test_bar_forces_pull_on_a_joint():
    top = Node("D", L, 3 * L / 4)
    truss = Structure([Bar(A, B, name="1"), Bar(top, A, name="2")], [Pin(B), Pin(top)], [Force(A, y=-F)])
    scene = joint_figure(truss, A)(VIEW)
    assert (arrows(scene), texts(scene)) == ([1, 0.8 + 0.6j, -1j], ["A", "F", "S_1", "S_2"])


def test_the_diagrams_of_a_propped_cantilever_show_the_closed_forms():
    figure = diagram(solve(PROPPED), "V", "M")
    assert {"5qL/8", "−3qL/8", "−qL²/8", "9qL²/128"} <= set(texts(figure(IN_SYMBOLS)))
    scene = figure(VIEW)
    assert {"5", "−3", "−4", "2.25"} <= set(texts(scene))
    assert place(scene, "5").imag > place(scene, "−3").imag
    assert place(scene, "2.25").imag < place(scene, "−4").imag  # on the side in tension


def test_a_frame_has_its_moments_on_the_side_in_tension():
    knee, tip = Node("K", 0, L), Node("T", a, L)
    frame = Structure([Beam(A, knee), Beam(knee, tip)], [Clamp(A)], [Force(tip, y=-F)])
    scene = diagram(solve(frame), "M")(VIEW)
    post = next(s.lines[0][0].real for s in scene.strokes if s.style.pen == "thick")
    assert min(label.at.real for label in scene.labels if plain_text(label.math) == "−6") < post
    assert overlaps(scene) == []


def test_a_truss_has_its_ties_in_blue_and_its_struts_in_red():
    top = Node("D", L, 3 * L / 4)
    truss = Structure([Bar(A, B), Bar(top, A)], [Pin(B), Pin(top)], [Force(A, y=-F)])
    labels = {plain_text(label.math): label.colour for label in diagram(solve(truss))(VIEW).labels}
    assert labels == {"10": "blue", "−8": "red", "N [kN]": "black"}


def test_equal_links_of_a_long_chain_are_counted():
    nodes = [Node(f"_{i}", i * a) for i in range(13)]
    beam = Structure([Beam(nodes[0], Node("_end", 14 * a))], points=nodes)
    assert texts(structure_figure(beam)(VIEW)) == ["12×a", "2a"]


def test_diagrams_from_formulas_show_both_sides_of_a_jump_and_inner_extremes():
    jump = piecewise_diagram(x, {"N": [(0, a, F), (a, L, -q * x)]})(VIEW)
    assert {"6", "−2", "−8"} <= set(texts(jump))
    assert {"8", "6"} <= set(texts(plot(q * x * (L - x), x, 0, L, unit="kN*m", marks=[a])(VIEW)))


def test_a_section_has_y_to_the_left_z_down_and_the_sizes_it_was_given():
    scene = section_figure(TEE, points={"P": (b / 2, 0), "Q": (-t / 2, h)})(VIEW)
    assert texts(scene) == ["P", "Q", "b", "h", "t", "t", "y", "z"]
    for left, below in (("P", "Q"), ("y", "z")):
        assert place(scene, left).real < place(scene, below).real
        assert place(scene, left).imag > place(scene, below).imag


def test_the_outline_of_a_section_has_no_seams():
    scene = section_figure(TEE, dimensions=False, axes=False, height=40)(VIEW)
    lines = [line for s in scene.strokes if s.style.pen != "none" for line in s.lines]
    perimeter = sum(abs(line[i] - line[i - 1]) for line in lines for i in range(1, len(line)))
    assert perimeter == pytest.approx(2 * (20 + 40))


def test_the_neutral_axis_under_an_eccentric_force_lies_on_the_far_side():
    bar = Section([Rectangle((0, 0), b, h)])
    scene = section_figure(bar, neutral_axis=section_stress(bar, N=F, M_y=F * h / 2), height=36)(VIEW)
    middle = sum(scene.strokes[0].lines[0]) / 4
    (line,) = next(s.lines for s in scene.strokes if s.style.pen == "dashed")
    assert [point.imag - middle.imag for point in line] == pytest.approx([36 / 6] * 2, abs=0.01)
