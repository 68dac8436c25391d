from loadcase import Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import REFERENCE_AXES, ask_section, centroid, second_moments

PROPORTIONS = {"short": (4, 6, 2, 2), "tall": (5, 9, 1, 2), "wide": (6, 7, 2, 3)}


@exercise(
    Text("Unsymmetric T-section", "Unsymmetrisches T-Profil"), topic="sections", level=2, minutes=25, symbolic=True
)
def unsymmetric_t_section(p: Problem) -> None:
    y = p.choose("long flange", {"right": -1, "left": 1})
    z = p.choose("flanges", {"top": 1, "bottom": -1})
    if p.symbolic:
        t = p.given("a", "cm", steps(1, 3))
        b, h, c, d = (n * t for n in p.choose("proportions", PROPORTIONS))
    else:
        b, h = p.given("b", "cm", steps(5, 10)), p.given("h", "cm", steps(10, 18))
        c, d = p.given("c", "cm", steps(2, 4, 0.5)), p.given("d", "cm", steps(2, 4, 0.5))
        t = p.given("t", "cm", steps(1, 2, 0.5))
        p.require(d > t)

    lug = Rectangle((y * c / 2, z * d / 2), c, d)
    block = Rectangle((y * (c + (b + t) / 2), z * h / 2), b + t, h)
    cut_away = Rectangle((y * (c + t + b / 2), z * (h + t) / 2), b, h - t, hole=True)
    section = Section([lug, block, cut_away])

    def dimensions(s: Sketch) -> None:
        near, far = ("right", "left")[::y]
        end = y * (c + t + b)
        s.dimension((0, z * d), (y * c, z * h), (y * (c + t), z * h), (end, z * t), side="below" if z > 0 else "above")
        s.dimension((0, 0), (0, z * d), side=near)
        s.dimension((end, 0), (end, z * t), side=far)
        s.dimension((end, 0), (y * (c + t), z * h), side=far)

    p.statement(
        Text(
            "The two flanges of this T-section differ in width and in thickness. Find its centroid and its second "
            "moments of area, best in a table.",
            "Die beiden Flansche dieses T-Profils sind verschieden breit und verschieden dick. Bestimmen Sie den "
            "Schwerpunkt und die Flächenträgheitsmomente, am besten mit einer Tabelle.",
        )
    )
    p.figure(section_figure(section, dimensions=False, axis_labels=REFERENCE_AXES, extra=dimensions, height=48))

    S = centroid(p, section)
    moments = second_moments(p, S)
    ask_section(p, S.y_S, S.z_S, moments.I_y, moments.I_z, moments.I_yz, weights=(1, 1, 2, 2, 2))
