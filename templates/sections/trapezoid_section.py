from loadcase import Polygon, Problem, Section, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import REFERENCE_AXES, ask_section, centroid, principal_axes, second_moments

TIPS = {"top right": (1, 1), "top left": (-1, 1), "bottom right": (1, -1), "bottom left": (-1, -1)}
PROPORTIONS = {"5x6": (5, 6, 3), "3x4": (3, 4, 1), "6x5": (6, 5, 2)}


@exercise(Text("Trapezoidal section", "Trapezquerschnitt"), topic="sections", level=2, minutes=30, symbolic=True)
def trapezoid_section(p: Problem) -> None:
    y, z = p.choose("tip", TIPS)  # the senses in which the trapezoid extends from its tip
    if p.symbolic:
        a = p.given("a", "cm", steps(1, 3))
        b, h, c = (n * a for n in p.choose("proportions", PROPORTIONS))
    else:
        b, h, c = p.given("b", "cm", steps(6, 21)), p.given("h", "cm", steps(6, 21)), p.given("c", "cm", steps(2, 12))
        p.require(c < h)
        p.prefer(c >= h / 5, c <= 2 * h / 3, b <= 2 * h, h <= 2 * b)
    tip, shoulder, far, near = (0, 0), (y * b, z * (h - c)), (y * b, z * h), (0, z * h)
    trapezoid = Section([Polygon([tip, shoulder, far, near])])

    def dimensions(s: Sketch) -> None:
        long_side, short_side = ("right", "left")[::y]
        s.dimension(near, far, side="below" if z > 0 else "above")
        s.dimension(tip, near, side=long_side)
        s.dimension(shoulder, far, side=short_side)

    p.statement(
        Text(
            "A beam has the cross-section of a right trapezoid. Its centroid and its principal axes are to be found.",
            "Ein Balken hat als Querschnitt ein rechtwinkliges Trapez. Gesucht sind Schwerpunkt und Hauptachsen.",
        )
    )
    p.figure(section_figure(trapezoid, dimensions=False, axis_labels=REFERENCE_AXES, extra=dimensions))

    S = centroid(p, trapezoid)
    principal = principal_axes(p, second_moments(p, S))
    ask_section(p, S.y_S, S.z_S, principal.I_1, principal.I_2, principal.phi_1, weights=(1, 1, 3, 3, 2))
