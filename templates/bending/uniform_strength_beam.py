"""A beam whose height follows its moment, so that the edge stress is the same everywhere."""

from sympy import Integral, Rational, pi, sqrt

from loadcase import (
    Beam,
    Clamp,
    Force,
    LineLoad,
    Mistake,
    Node,
    Pin,
    Problem,
    Rectangle,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    root,
    solve,
    solve_section,
    steps,
    terms,
)
from loadcase.figures import Sketch, drawing, structure_figure
from loadcase.working.mistakes import FULL_LOAD
from loadcase.working.statics import LEVER_OF_LINE_LOAD

TWELVE = Mistake(
    "twelve-for-six",
    Text(
        "The section modulus of a rectangle is $b h^2/6$, not $b h^2/12$.",
        "Das Widerstandsmoment des Rechtecks ist $b h^2/6$, nicht $b h^2/12$.",
    ),
)
PRISM = Mistake(
    "largest-height-throughout",
    Text("The beam has its largest height in one place only.", "Der Träger hat seine größte Höhe nur an einer Stelle."),
    shortcut=True,
)
OUTLINES = {  # the share of the enclosing rectangle that the side view fills
    "middle-force": (Rational(2, 3), Text("two parabolic segments", "zwei Parabelsegmente")),
    "span-uniform": (pi / 4, Text("an ellipse", "eine Ellipse")),
    "cantilever-force": (Rational(2, 3), Text("a parabolic segment", "ein Parabelsegment")),
    "cantilever-uniform": (Rational(1, 2), Text("a triangle", "ein Dreieck")),
}


@exercise(
    Text("Beam of uniform strength", "Träger gleicher Festigkeit"), topic="bending", level=2, minutes=15, symbolic=True
)
def uniform_strength_beam(p: Problem) -> None:
    case = p.choose("load", list(OUTLINES), difficulty=True)
    clamped, uniform = case.startswith("cantilever"), case.endswith("uniform")
    load = p.given("q", "kN/m", steps(4, 30, 2)) if uniform else p.given("P", "kN", steps(4, 40, 2))
    L, b = p.given("L", "m", steps(1, 3, 0.25)), p.given("b", "mm", steps(20, 60, 5))
    sigma = p.given("sigma_0", "MPa", steps(80, 160, 20))
    metal = p.material("steel")

    A, B, peak = Node("A", 0), Node("B", L), L if clamped else L / 2
    acting = LineLoad(on="AB", y=-load) if uniform else Force(at=A if clamped else Node("C", peak), y=-load)
    beam = Structure([Beam(A, B, E=1, I=1)], [Clamp(at=B)] if clamped else [Pin(at=A), Roller(at=B)], [acting])
    x, limits = p.coordinate("x", 0, peak), "$0 <= x <= L$" if clamped else "$0 <= x <= L/2$"
    p.statement(
        Text(
            f"A beam of {metal.name} has a rectangular section of constant width $b$. Its height $h(x)$ is to vary "
            "so that the bending stress at the edges has the size $sigma_0$ in every section.",
            f"Ein Träger aus {metal.name} hat einen Rechteckquerschnitt der konstanten Breite $b$. Seine Höhe "
            "$h(x)$ soll so verlaufen, dass die Biegespannung am Rand in jedem Querschnitt den Betrag $sigma_0$ "
            "hat.",
        )
    )
    p.figure(structure_figure(beam, axes={"x": 0, "z": -90}))
    p.convention(
        Text(
            "A positive moment pulls on the bottom. Neglect self-weight and shear stress.",
            "Ein positives Moment erzeugt unten Zug. Eigengewicht und Schubspannungen sind zu vernachlässigen.",
        )
    )

    p.step(Text("Bending moment", "Biegemoment"))
    if not clamped:
        p.explain(
            Text(
                "By symmetry, each support carries half of the load.",
                "Wegen der Symmetrie trägt jedes Lager die halbe Last.",
            )
        )
    p.explain(
        Text(
            f"Equilibrium of the part to the left of a cut, for {limits}:",
            f"Gleichgewicht am Teil links vom Schnitt, für {limits}:",
        )
    )
    end = (0 if uniform else -load) if clamped else load * (L if uniform else 1) / 2
    spread = -load * x**2 / 2 if uniform else 0
    moment, solved = terms(end * x, spread), solve(beam).member("AB").pieces[0].polynomial("M", x)
    M = p.let("M(x)", moment, "kN*m", expect=solved)
    p.mistake(LEVER_OF_LINE_LOAD, {M: 2 * spread} if clamped and uniform else {})
    p.mistake(FULL_LOAD, {} if clamped else {M: 2 * end * x + spread})

    p.step(Text("Height", "Höhe"))
    p.explain(
        Text(
            "With $W = b h^2/6$, the condition $|M|/W = sigma_0$ gives the height. Its largest value belongs to "
            "the largest moment.",
            "Mit $W = b h^2/6$ liefert die Bedingung $|M|/W = sigma_0$ die Höhe. Ihr Größtwert gehört zum größten "
            "Moment.",
        )
    )
    sense = -1 if clamped else 1
    unit_square = solve_section(Section([Rectangle((0, 0), 1, 1)]))
    needed = root(abs(solved) / (2 * unit_square.I_y * b * sigma))
    h = p.let("h(x)", root(6 * sense * M / (b * sigma)), "mm", expect=needed)
    p.in_general(h, root(6 * abs(M) / (b * sigma)))
    square = 6 * sense * p.closed_form(moment.subs(x, peak)) / (b * sigma)
    top = p.let("h_max", root(square), "mm", expect=needed.subs(x, peak), positive=True)
    p.follows(top, h, "value", x, peak)
    p.follows(top, h, "peak", x)
    p.mistake(TWELVE, {h: root(12 * sense * M / (b * sigma)), top: root(2 * square)})
    half = root(abs(6 * solved / (b * sigma))) / 2

    @drawing(width=80, height=16, to_scale=False)
    def outline(s: Sketch) -> None:
        upper = s.trace((x, half), x, 0, peak)
        upper += [] if clamped else [(s.view(L) - u, v) for u, v in upper[::-1]]
        s.polygon([*upper, *((u, -v) for u, v in upper[::-1])])
        s.centre_line((0, 0), (L, 0))
        s.dimension((peak, -top / 2), (peak, top / 2), labels=[top], side="right")

    p.sketch(outline)
    p.step(Text("Mass", "Masse"))
    share, shape = OUTLINES[case]
    p.explain(
        Text(
            f"The side view shows {shape('en')}, with the area $int_0^L h dx = ({share}) h_max L$.",
            f"Die Seitenansicht zeigt {shape('de')} mit der Fläche $int_0^L h dx = ({share}) h_max L$.",
        )
    )
    block = metal.rho * b * top * L
    profile = sqrt((solved / solved.subs(x, peak)).subs({L: 1, load: 1}))  # h/h_max, for L = 1
    filled = Integral(profile * L / peak, (x, 0, peak / L)).evalf(12)
    mass = p.let("m", share * block, "kg", expect=filled * block, mistakes={PRISM: block})
    p.follows(mass, metal.rho * b * h * L / peak, "integral", x)

    p.prefer(top > 1.5 * b, top < 5 * b, 8 * top < L, (12 if clamped else 25) * top > L)
    p.ask(M, Text(f"Find the bending moment for {limits}.", f"Bestimmen Sie das Biegemoment für {limits}."))
    p.ask(h, Text("Find the height in that range.", "Bestimmen Sie den Verlauf der Höhe in diesem Bereich."), weight=2)
    p.ask(top, Text("Find the largest height.", "Bestimmen Sie die größte Höhe."))
    p.ask(mass, Text("Find the mass of the whole beam.", "Bestimmen Sie die Masse des ganzen Trägers."), weight=2)
