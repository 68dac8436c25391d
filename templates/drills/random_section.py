from dataclasses import replace

import sympy as sp

from loadcase import (
    Circle,
    Polygon,
    Problem,
    Rectangle,
    Section,
    Sector,
    Text,
    exercise,
    solve_section,
    steps,
)
from loadcase.figures import section_figure
from loadcase.working.sections import (
    REFERENCE_AXES,
    SecondMoments,
    ask_section,
    centroid,
    principal_axes,
    second_moments,
    section_modulus,
)

Shape = Rectangle | Polygon | Circle | Sector


def symmetric(p: Problem, a: sp.Symbol) -> list[Shape]:
    """Two or three plates on one axis, each of another width than the last. A deep, wide one may be hollow."""
    shapes: list[Shape] = []
    top = width = 0
    for i in range(1, p.choose("plates", (2, 3), difficulty=True) + 1):
        width = p.choose(f"width {i}", [n for n in (2, 4, 6, 8) if n != width])
        height = p.choose(f"height {i}", (2, 3, 4) if width < 6 else (1, 2, 4))
        centre = (0, (2 * top + height) * a / 2)
        shapes.append(Rectangle(centre, width * a, height * a))
        if width > 2 and height > 2 and not any(shape.hole for shape in shapes):
            shapes.append(Rectangle(centre, (width - 2) * a, (height - 2) * a, hole=True))
        top += height
    return shapes


def branched(p: Problem, a: sp.Symbol) -> list[Shape]:
    """A web with a flange at the top, and perhaps a second plate on either side."""
    height, thickness = p.choose("height", range(4, 9)), p.choose("web", (1, 2))
    reach, overhang = p.choose("flange", range(2, 6)), p.choose("overhang", (0, 1))
    shapes: list[Shape] = [
        Rectangle(((reach + thickness - overhang) * a / 2, a / 2), (reach + thickness + overhang) * a, a),
        Rectangle((thickness * a / 2, (height + 1) * a / 2), thickness * a, (height - 1) * a),
    ]
    if side := p.choose("second plate", {"none": 0, "left": 1, "right": -1}, difficulty=True):
        width, depth = p.choose("its width", (2, 3, 4)), p.choose("its depth", (1, 2))
        lift = p.choose("its lift", range(min(2, height - depth - 1)))
        middle = (side * width + thickness * (side + 1)) * a / 2, (2 * (height - lift) - depth) * a / 2
        shapes.append(Rectangle(middle, width * a, depth * a))
    return shapes


def machined(p: Problem, a: sp.Symbol) -> list[Shape]:
    """A block with a triangle added or cut off on the left, and a round part, which keeps to its right half."""
    b, h = p.choose("width", (6, 7, 8)) * a, p.choose("height", (4, 5, 6)) * a
    run, rise = p.choose("slope", {"3x3": (3, 3), "2x3": (2, 3), "3x2": (3, 2)})
    side = p.choose("triangle", {"added": 1, "cut off": -1})
    level, inwards = p.choose("corner", {"top": (0, 1), "bottom": (h, -1)})
    triangle = Polygon([(b, level), (b + side * run * a, level), (b, level + inwards * rise * a)], hole=side < 0)
    round_parts: dict[str, Shape] = {
        "bore": Circle((2 * a, 2 * a), a, hole=True),
        "groove": Sector((0, h - 2 * a), a, start=-90, end=90, hole=True),
        "top notch": Sector((0, 0), 2 * a, start=0, end=90, hole=True),
        "bottom notch": Sector((0, h), 2 * a, start=270, end=360, hole=True),
        "bead": Sector((2 * a, h), 2 * a, start=0, end=180),
    }
    round_part = p.choose("round part", round_parts, difficulty=True)
    p.require(bool(round_part.hole or side > 0 or level == 0 or b / a - run >= 4))
    return [Rectangle((b / 2, h / 2), b, h), triangle, round_part]


def solved_moments(shapes: list[Shape], a: sp.Symbol) -> sp.Matrix:
    """I_y, I_z and I_yz."""
    values = solve_section(Section(shapes), lambda size: float(size.subs(a, 1)))
    return sp.Matrix([values.I_y, values.I_z, values.I_yz])


def require_both_shares(p: Problem, shapes: list[Shape], a: sp.Symbol, moments: SecondMoments) -> None:
    """The parts' own moments and their parallel-axis terms both count, although cut-outs offset what is added."""
    own = sp.zeros(3, 1)
    for shape in shapes:
        own += (-1 if shape.hole else 1) * solved_moments([replace(shape, hole=False)], a).evalf()
    shares = own[0] / moments.I_y, own[1] / moments.I_z, own[2] / moments.I_yz
    p.prefer(shares[0] > 0.031, shares[1] > 0.031, abs(shares[2]) > 0.011)
    p.prefer(*(abs(1 - share) > 0.031 for share in shares))


@exercise(Text("Section values", "Querschnittswerte"), topic="drills", level=(1, 2, 3), minutes=25, symbolic=True)
def random_section(p: Problem) -> None:
    a = p.given("a", "cm", steps(0.5, 3, 0.1))
    shapes = (symmetric, branched, machined)[p.level - 1](p, a)
    section = Section(shapes)
    if p.level > 1:
        I_y, I_z, I_yz = solved_moments(shapes, a).subs(a, 1)
        p.require(bool(abs(I_yz) > (I_y + I_z) / 50))  # without givens in it, it turns the arrangement down at once
    p.statement(
        Text(
            "Find the values of the cross-section shown.", "Bestimmen Sie die Kennwerte des gezeichneten Querschnitts."
        )
    )
    p.figure(section_figure(section, axis_labels=REFERENCE_AXES, width=64, height=54))

    S = centroid(p, section)
    moments = second_moments(p, S)
    if p.level == 1:
        depth = sum(shape.height for shape in shapes if isinstance(shape, Rectangle) and not shape.hole)
        p.prefer(abs(S.z_S - depth / 2) > depth / 64)  # nobody is spared the centroid
        W_y = section_modulus(p, S, moments.I_y)
        ask_section(p, S.A, S.z_S, moments.I_y, moments.I_z, W_y, weights=(1, 2, 3, 2, 2))
        return
    if p.level == 3:
        require_both_shares(p, shapes, a, moments)
    if p.level == 2 or p.symbolic:  # in symbols, the angle would be a long formula in π
        ask_section(p, S.y_S, S.z_S, moments.I_y, moments.I_z, moments.I_yz, weights=(1, 1, 2, 2, 2))
    else:
        p.prefer(abs(moments.I_yz) > abs(moments.I_y - moments.I_z) / 20)  # turns the axes by nearly 3°
        principal = principal_axes(p, moments)
        ask_section(p, S.A, moments.I_y, moments.I_z, moments.I_yz, principal.phi_1, weights=(1, 3, 3, 3, 1))
