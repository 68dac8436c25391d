"""A thin-walled tube after Bredt, and what is left of its strength and stiffness when it is slit."""

from itertools import pairwise

import sympy as sp

from loadcase import Circle, Mistake, Problem, Section, Text, exercise, solve_section, steps
from loadcase.figures import Sketch
from loadcase.torsion import Segment, Shaft, ThinClosed, ThinOpen, solve_shaft
from loadcase.working.mistakes import DEGREES_FOR_RADIANS
from loadcase.working.torsion import torsion_constant, torsion_modulus, tube_figure

WALL_AREA = Mistake(
    "wall-area-for-enclosed-area",
    Text(
        "Bredt's formulas need the area that the middle line encloses, not the area of the walls.",
        "In die Bredtschen Formeln gehört die von der Mittellinie umschlossene Fläche, nicht die Fläche der Wände.",
    ),
)
DISC = solve_section(Section([Circle((0, 0), 0.5)])).A  # of diameter 1, for the checks


def area_inside(corners: list[tuple[sp.Expr, sp.Expr]]) -> sp.Expr:
    """As a check, by the shoelace formula."""
    return sum(x * next_y - next_x * y for (x, y), (next_x, next_y) in pairwise([*corners, corners[0]])) / 2


@exercise(
    Text("Closed and slit tube", "Geschlossenes und geschlitztes Rohr"),
    topic="torsion",
    level=2,
    minutes=20,
    symbolic=True,
)
def thin_walled_torsion(p: Problem) -> None:
    shape = p.choose("shape", ["box", "round", "triangle"], difficulty=True)
    if shape == "round":
        r, t = p.given("r", "mm", steps(30, 70, 5)), p.given("t", "mm", steps(2.5, 5, 0.5))
        middle, walls, area = r, [(2 * sp.pi * r, t)], sp.pi * r**2
    elif shape == "triangle":
        b, t = p.given("b", "mm", steps(90, 180, 10)), p.given("t", "mm", steps(3, 6, 0.5))
        middle, walls, area = [(0, 0), (b, 0), (b / 2, sp.sqrt(3) * b / 2)], [(b, t)] * 3, sp.sqrt(3) * b**2 / 4
    else:
        b, h = p.given("b", "mm", steps(100, 160, 10)), p.given("h", "mm", steps(60, 90, 10))
        t = p.given("t" if p.symbolic else "t_1", "mm", [3, 4])
        flange = 2 * t if p.symbolic else p.given("t_2", "mm", [5, 6, 7])
        middle, walls, area = [(0, 0), (b, 0), (b, h), (0, h)], [(b, flange), (h, t)] * 2, b * h
    L = p.given("L", "m", steps(1.5, 3, 0.25))
    metal = p.material("steel", "aluminium")
    G, tau = metal.G, p.given("tau_allow", "MPa", steps(40, 90, 5))

    def sizes(s: Sketch) -> None:
        if shape == "round":
            s.radius((0, 0), r, angle=30)
        else:
            s.dimension((0, 0), (b, 0))
        if shape == "box":
            s.dimension((b, 0), (b, h), side="right")

    remark = {
        "box": Text("Opposite walls are equally thick. ", "Gegenüberliegende Wände sind gleich dick. "),
        "round": Text(""),
        "triangle": Text(
            "The triangle is equilateral, and its walls are equally thick. ",
            "Das Dreieck ist gleichseitig, die Wanddicke überall gleich. ",
        ),
    }[shape]
    p.statement(
        Text(
            f"A thin-walled tube of {metal.name} (length $L$) is twisted by torques at its ends. It is made once "
            f"closed and once slit along its length. {remark('en')}The shear stress must not exceed $tau_allow$.",
            f"Ein dünnwandiges Rohr aus {metal.name} (Länge $L$) wird durch Momente an seinen Enden tordiert. Es wird "
            f"einmal geschlossen und einmal längs geschlitzt ausgeführt. {remark('de')}Die Schubspannung darf "
            f"$tau_allow$ nicht überschreiten.",
        )
    )
    thicknesses = [thickness for _, thickness in walls]
    p.figure(*(tube_figure(middle, thicknesses, slit=slit, extra=sizes) for slit in (False, True)))
    p.convention(
        Text(
            "Sizes refer to the middle line. Use the formulas for thin walls; the slit is narrow, and warping is free.",
            "Die Maße gelten für die Mittellinie. Rechnen Sie dünnwandig; der Schlitz ist schmal, die Verwölbung "
            "unbehindert.",
        )
    )

    p.step(Text("Closed tube: strength", "Geschlossenes Rohr: Tragfähigkeit"))
    enclosed = DISC * (2 * r) ** 2 if shape == "round" else area_inside(middle)
    wrong = {WALL_AREA: sum(s * t for s, t in walls)}
    A_m = p.let("A_m", area, "cm^2", expect=enclosed, mistakes=wrong, positive=True)
    closed, slit = ThinClosed(walls, A_m), ThinOpen(walls)
    M_1 = p.let("M_1", tau * torsion_modulus(p, closed, "W_T1"), "N*m", expect=tau * closed.W_T)

    p.step(Text("Closed tube: twist", "Geschlossenes Rohr: Verdrehung"))
    I_1 = torsion_constant(p, closed, "I_T1")
    p.explain(Text("The twist follows, with $1 [rad] = 180°/pi$.", "Damit folgt die Verdrehung; $1 [rad] = 180°/pi$."))
    twist = solve_shaft(Shaft([Segment(L, closed, G)], {"B": M_1})).rotations["B"]
    phi = p.let("phi", M_1 * L / (G * I_1), "deg", expect=twist, mistakes={DEGREES_FOR_RADIANS: sp.rad(twist)})

    p.step(Text("Slit tube", "Geschlitztes Rohr"))
    I_2 = torsion_constant(p, slit, "I_T2")
    M_2 = p.let("M_2", tau * torsion_modulus(p, slit, "W_T2", I_T=I_2), "N*m", expect=tau * slit.W_T)
    p.explain(
        Text(
            "Under the same torque, the twist is inversely proportional to $I_T$.",
            "Bei gleichem Moment ist die Verdrehung umgekehrt proportional zu $I_T$.",
        )
    )
    ratio = p.let("k", I_1 / I_2, "", expect=closed.I_T / slit.I_T)

    p.prefer(phi < 0.15, tau < 0.4 * metal.strength, A_m > 280 * t**2)
    p.ask(
        M_1,
        Text("What torque may the closed tube carry?", "Welches Torsionsmoment darf das geschlossene Rohr übertragen?"),
        weight=2,
    )
    p.ask(
        phi,
        Text(
            "Through what angle does this torque twist it?",
            "Um welchen Winkel verdrehen sich dabei seine Enden gegeneinander?",
        ),
        weight=3,
    )
    p.ask(
        M_2,
        Text("What torque may the slit tube carry?", "Welches Torsionsmoment darf das geschlitzte Rohr übertragen?"),
        weight=3,
    )
    p.ask(
        ratio,
        Text(
            "Under the same torque, by what factor does the slit tube twist more than the closed one?",
            "Um welchen Faktor verdreht sich das geschlitzte Rohr bei gleichem Moment stärker als das geschlossene?",
        ),
    )
