from loadcase import Polygon, Problem, Rectangle, Section, Sector, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import ask_section, centroid, principal_axes, second_moments

PROPORTIONS = {"6x4": (6, 4, 1, 1, 2), "8x4": (8, 4, 1, 2, 3), "8x6": (8, 6, 2, 3, 3)}


@exercise(
    Text("Section with cut-outs", "Querschnitt mit Aussparungen"), topic="sections", level=3, minutes=35, symbolic=True
)
def section_with_cutouts(p: Problem) -> None:
    y = p.choose("upper groove", {"left": 1, "right": -1})
    if p.symbolic:
        r = p.given("a", "cm", steps(1, 3))
        b, h, e, c, d = (n * r for n in p.choose("proportions", PROPORTIONS))
    else:
        b, h = p.given("b", "cm", steps(16, 24, 2)), p.given("h", "cm", steps(10, 16, 2))
        r, e = p.given("r", "cm", steps(2, 3.5, 0.5)), p.given("e", "cm", steps(3, 5))
        c, d = p.given("c", "cm", steps(4, 6)), p.given("d", "cm", steps(5, 9))
        p.require(b >= 1.2 * h, r <= 0.3 * h, e >= r, e + r <= 0.4 * b, c <= 0.3 * b, d <= 0.7 * h)

    shapes: list[Rectangle | Sector | Polygon] = [Rectangle((0, 0), b, h)]
    for k, start in ((1, 0), (-1, 180)):
        shapes.append(Sector((k * y * e, -k * h / 2), r, start=start, end=start + 180, hole=True))
    for k in (1, -1):
        corners = [(b / 2, h / 2), (b / 2 - c, h / 2), (b / 2, h / 2 - d)]
        shapes.append(Polygon([(k * y * u, k * v) for u, v in corners], hole=True))
    section = Section(shapes)

    def dimensions(s: Sketch) -> None:
        chamfered, other = ("left", "right")[::y]
        s.dimension((0, -h / 2), (y * e, -h / 2), side="above")
        s.dimension((-y * b / 2, d - h / 2), (y * b / 2, -h / 2), side="above")
        s.dimension((y * (b / 2 - c), h / 2), (y * b / 2, h / 2 - d), side="below")
        s.dimension((y * b / 2, h / 2 - d), (y * (b / 2 - c), h / 2), side=chamfered)
        s.dimension((y * (c - b / 2), -h / 2), (-y * b / 2, h / 2), side=other)
        s.centre_line((0, -h / 2), (0, 0))
        s.radius((y * e, -h / 2), r, angle=90 - 30 * y)

    p.statement(
        Text(
            "Two semicircular grooves and two chamfers are milled into a rectangular bar. A half turn about the "
            "centre of the rectangle maps the section onto itself.",
            "In einen Rechteckstab sind zwei halbkreisförmige Nuten und zwei Fasen gefräst. Der Querschnitt ist "
            "punktsymmetrisch zur Mitte des Rechtecks.",
        )
    )
    p.figure(section_figure(section, dimensions=False, extra=dimensions, width=64))

    S = centroid(p, section)
    moments = second_moments(p, S)
    principal = principal_axes(p, moments)
    asked = S.A, moments.I_y, moments.I_z, moments.I_yz, principal.phi_1
    ask_section(p, *asked, reference_axes=False, weights=(1, 3, 3, 3, 1))
