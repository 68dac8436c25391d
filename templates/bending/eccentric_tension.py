"""A flat bar in tension that is widened or cut back on one side. Either way its stress rises."""

from sympy import Max

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, solve_section, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.working.bending import superposed_stresses

WHOLE_STEP = Mistake(
    "whole-step-as-eccentricity",
    Text(
        "The centroid moves by only half of the change in width.",
        "Der Schwerpunkt verschiebt sich nur um die Hälfte der Breitenänderung.",
    ),
)
NO_MOMENT = Mistake(
    "eccentricity-left-out",
    Text(
        "The force does not pass through the centroid of this section, so it also bends the bar.",
        "Die Kraft geht nicht durch den Schwerpunkt dieses Querschnitts; sie biegt den Stab daher auch.",
    ),
    shortcut=True,
)


@exercise(Text("Eccentric tension", "Außermittiger Zug"), topic="bending", level=2, minutes=15, symbolic=True)
def eccentric_tension(p: Problem) -> None:
    wider = p.choose("middle", {"wider": 1, "narrower": -1})
    up = p.choose("side", {"top": 1, "bottom": -1})
    F = p.given("F", "kN", steps(20, 150, 5) if wider > 0 else steps(30, 90, 5))
    a = p.given("a", "mm", steps(40, 100, 10) if wider > 0 else steps(60, 100, 5))
    b = p.given("b", "mm", steps(50, 160, 5) if wider > 0 else steps(45, 75, 5))
    t = p.given("t", "mm", [8, 10, 12, 15, 20])
    p.require(wider * (b - a) > 0.15 * a, b > 0.6 * a, b < 1.9 * a)

    @drawing(width=95, height=30)
    def figure(s: Sketch) -> None:
        flat, edge, step = -up * a / 2, up * a / 2, up * (b - a / 2)
        s.polygon(
            [
                (0, flat),
                (7 * a, flat),
                (7 * a, edge),
                (5.5 * a, edge),
                (5 * a, step),
                (2 * a, step),
                (1.5 * a, edge),
                (0, edge),
            ]
        )
        s.centre_line((0, 0), (7 * a, 0))
        s.force((0, 0), 180, F, pull=True)
        s.force((7 * a, 0), 0, F, pull=True)
        s.dimension((0.5 * a, flat), (0.5 * a, edge), labels=[a], side="right", offset=0)
        s.dimension((4.3 * a, flat), (4.3 * a, step), labels=[b], side="right", offset=0)
        ends = [s.beside((3.2 * a, z), 0, 3 * way) for z, way in ((flat, -up), (step, up))]
        s.line(*ends, pen="dashed")
        s.label(ends[0], '"I"', -90 * up)
        s.label(ends[1], '"I"', 90 * up)

    change = Text("widened", "verbreitert") if wider > 0 else Text("cut back", "verschmälert")
    p.statement(
        Text(
            "A flat steel bar of thickness $t$ and width $a$ is pulled along its centre line. In the middle it is "
            f"{change('en')} on one side to the width $b$.",
            "Ein Flachstahl mit der Dicke $t$ und der Breite $a$ wird in seiner Mittellinie gezogen. Im mittleren "
            f"Teil ist er einseitig auf die Breite $b$ {change('de')}.",
        )
    )
    p.figure(figure)
    p.convention(
        Text(
            "Neglect notch effects and the deflection of the bar.",
            "Kerbwirkung und Durchbiegung des Stabes sind zu vernachlässigen.",
        )
    )

    p.step(Text("Stress at the ends", "Spannung an den Enden"))
    p.explain(
        Text(
            "Here the force passes through the centroid, so the stress is uniform.",
            "Hier geht die Kraft durch den Schwerpunkt; die Spannung ist konstant.",
        )
    )
    cuts = [Section([Rectangle((0, width / 2), t, width)]) for width in (a, b)]
    end, middle = (solve_section(cut, lambda size: float(size.subs({a: 4, b: 5, t: 1}))) for cut in cuts)
    plain = p.let("sigma_a", F / (a * t), "MPa", expect=F / end.A, positive=True)

    p.step(Text("Internal forces in section I–I", "Schnittgrößen im Schnitt I–I"))
    sags = wider * up
    side = Text("below", "unter") if sags > 0 else Text("above", "über")
    p.explain(
        Text(
            "The centroid lies $b/2$ from the straight edge, the line of the force $a/2$. So the force acts $e$ "
            f"{side('en')} the centroid. A moment that pulls on the bottom counts as positive.",
            "Der Schwerpunkt liegt $b/2$ vom geraden Rand entfernt, die Wirkungslinie $a/2$. Die Kraft greift "
            f"also um $e$ {side('de')} dem Schwerpunkt an. Ein Moment, das unten Zug erzeugt, zählt positiv.",
        )
    )
    offset = terms(b, -a) if wider > 0 else terms(a, -b)
    e = p.let("e", offset / 2, "mm", expect=abs(middle.z_S - end.z_S), mistakes={WHOLE_STEP: offset}, positive=True)
    M = p.let("M", sags * F * e, "N*m", expect=up * F * (b - a) / 2, mistakes={NO_MOMENT: 0})
    stress = superposed_stresses(p, F, M, Rectangle((0, 0), t, b), "mm")

    p.step(Text("Comparison", "Vergleich"))
    peak = stress.bottom if sags > 0 else stress.top
    ratio = p.let("k", peak / plain, "", expect=a * (b + 3 * abs(b - a)) / b**2)
    p.in_general(ratio, Max(abs(stress.top), abs(stress.bottom)) / plain)
    if wider > 0:
        p.explain(Text("Here more material makes the bar weaker.", "Mehr Material macht den Stab hier schwächer."))

    p.prefer(peak < 200e6, plain > 40e6)
    p.ask(
        plain,
        Text("Find the stress in the parts of width $a$.", "Bestimmen Sie die Spannung in den Teilen der Breite $a$."),
        sense="tension",
    )
    p.ask(
        e,
        Text(
            "How far is the force from the centroid of section I–I?",
            "Welchen Abstand hat die Kraft vom Schwerpunkt des Schnitts I–I?",
        ),
    )
    p.ask(
        stress.top,
        Text("Find the stress at the top edge of I–I.", "Bestimmen Sie die Spannung am oberen Rand von I–I."),
        weight=2,
        sense="tension",
        may_be_zero=True,
    )
    p.ask(
        stress.bottom,
        Text("Find the stress at the bottom edge of I–I.", "Bestimmen Sie die Spannung am unteren Rand von I–I."),
        weight=2,
        sense="tension",
        may_be_zero=True,
    )
    p.ask(
        ratio,
        Text(
            "How many times $sigma_a$ is the largest stress in I–I?",
            "Das Wievielfache von $sigma_a$ ist die größte Spannung in I–I?",
        ),
    )
