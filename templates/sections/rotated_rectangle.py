import sympy as sp

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import ask_section, centroid, second_moments, turned_axes

WITHOUT_MINUS = Mistake(
    "product-without-its-minus",
    Text(
        "The product of inertia is defined with a minus here: $I_etazeta = -int eta zeta dA$.",
        "Das Deviationsmoment ist hier mit Minuszeichen definiert: $I_etazeta = -int eta zeta dA$.",
    ),
)


@exercise(
    Text("Rectangle with turned axes", "Rechteck mit gedrehten Achsen"),
    topic="sections",
    level=1,
    minutes=12,
    symbolic=True,
)
def rotated_rectangle(p: Problem) -> None:
    sense = p.choose("turn", {"counter-clockwise": 1, "clockwise": -1})
    b, h = p.given("b", "cm", steps(4, 20)), p.given("h", "cm", steps(4, 20))
    alpha = p.given("alpha", "deg", [*steps(15, 40, 5), *steps(50, 70, 5)])
    p.require(abs(b - h) > 0)
    p.prefer(abs(b - h) > (b + h) / 8, b <= 2.5 * h, h <= 2.5 * b)
    rectangle = Section([Rectangle((0, 0), b, h)])

    def axes(s: Sketch) -> None:
        turn = sense * alpha * 180 / sp.pi
        s.axes((0, 0), {"eta": turn, "zeta": turn + 90})
        start, end = (0, turn)[::sense]
        s.angle((0, 0), start, end, alpha, size=11, legs=False)

    p.statement(
        Text(
            "The axes $y$ and $z$ are the axes of symmetry of a rectangle. The axes $eta$ and $zeta$ are turned "
            "against "
            "them by $alpha$, as shown.",
            "Die Achsen $y$ und $z$ sind die Symmetrieachsen eines Rechtecks. Die Achsen $eta$ und $zeta$ sind "
            "dagegen wie gezeichnet um $alpha$ gedreht.",
        )
    )
    p.figure(section_figure(rectangle, extra=axes))

    moments = second_moments(p, centroid(p, rectangle))
    turned = turned_axes(p, moments, sense * alpha)
    p.mistake(WITHOUT_MINUS, {turned.I_etazeta: -turned.I_etazeta})
    asked = moments.I_y, moments.I_z, turned.I_eta, turned.I_zeta, turned.I_etazeta
    ask_section(p, *asked, reference_axes=False, weights=(1, 1, 2, 2, 2))
