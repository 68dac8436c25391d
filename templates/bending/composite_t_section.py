import sympy as sp

from loadcase import (
    Beam,
    Force,
    Node,
    Pin,
    Problem,
    Rectangle,
    Roller,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    steps,
    terms,
)
from loadcase.figures import diagram, section_figure, structure_figure
from loadcase.working.mistakes import FULL_LOAD
from loadcase.working.sections import REFERENCE_AXES, centroid, edge_stresses, second_moment

PROPORTIONS = {"3x1": (3, 1), "4x2": (4, 2), "3x3": (3, 3), "5x5": (5, 5), "6x3": (6, 3)}  # flange width, stem height


@exercise(Text("Beam of T-section", "Träger mit T-Querschnitt"), topic="bending", level=2, minutes=25, symbolic=True)
def composite_t_section(p: Problem) -> None:
    flange_on_top = p.choose("flange", ["top", "bottom"]) == "top"
    P = p.given("P", "kN", steps(4, 40, 2))
    L = p.given("L", "m", steps(1.5, 5, 0.5))
    if p.symbolic:
        t = s = p.given("a", "cm", steps(2, 6))
        b, h = (n * t for n in p.choose("proportions", PROPORTIONS))
    else:
        b, t = p.given("b", "cm", steps(8, 20)), p.given("t", "cm", steps(1.5, 3, 0.5))
        h, s = p.given("h", "cm", steps(8, 20)), p.given("s", "cm", steps(1.5, 3, 0.5))
    metal = p.material("steel", "aluminium")

    if flange_on_top:
        tee = Section([Rectangle((0, t / 2), b, t), Rectangle((0, t + h / 2), s, h)])
    else:
        tee = Section([Rectangle((0, h / 2), s, h), Rectangle((0, h + t / 2), b, t)])
    S = centroid(p, tee)
    I_y = second_moment(p, S)

    A, C, B = Node("A", 0), Node("C", L / 2), Node("B", L)
    beam = Structure([Beam(A, B, E=metal.E, I=I_y)], [Pin(at=A), Roller(at=B)], [Force(at=C, y=-P)])
    solution = solve(beam)
    p.statement(
        Text(
            f"A simply supported beam of {metal.name} carries the force $P$ at midspan. Its T-section consists of two "
            "rectangles that are firmly joined.",
            f"Ein beidseitig gelenkig gelagerter Träger aus {metal.name} wird in der Mitte durch die Kraft $P$ "
            "belastet. Sein T-Querschnitt besteht aus zwei fest miteinander verbundenen Rechtecken.",
        )
    )
    p.figure(structure_figure(beam, width=60), section_figure(tee, axis_labels=REFERENCE_AXES))
    p.convention(
        Text("Neglect self-weight and shear deformation.", "Eigengewicht und Schubverformung sind zu vernachlässigen.")
    )

    p.step(Text("Bending moment", "Biegemoment"))
    p.explain(
        Text(
            "Each support carries $P/2$. The moment is largest under the load, and puts the bottom in tension.",
            "Jedes Lager trägt $P/2$. Das Moment ist unter der Last am größten und erzeugt unten Zug.",
        )
    )
    M = p.let("M_max", P * L / 4, "kN*m", expect=solution.member("AB").M(C), mistakes={FULL_LOAD: P * L / 2})
    p.sketch(diagram(solution, "M"))
    stress = edge_stresses(p, S, I_y, M, names=("sigma_min", "sigma_max"))

    p.step(Text("Deflection", "Durchbiegung"))
    p.explain(
        Text(
            "Integrating $E I_y w'' = -P x/2$ twice, with $w(0) = 0$ and a level tangent at midspan, gives for "
            "the left "
            "half:",
            "Zweimalige Integration von $E I_y w'' = -P x/2$ mit $w(0) = 0$ und waagerechter Tangente in der Mitte "
            "ergibt für die linke Hälfte:",
        )
    )
    x, EI = p.coordinate("x", 0, L / 2), metal.E * I_y
    line = p.name("w(x)", solution.member("AB").pieces[0].polynomial("w", x))
    p.equation(line, P * terms(3 * L**2 * x, -4 * x**3) / (48 * EI))
    w = p.let("w_C", P * L**3 / (48 * EI), "mm", expect=-solution.displacement(C).y)

    peak = sp.Max(stress.bottom, -stress.top)
    p.prefer(peak < 0.7 * metal.strength, peak > 30e6, w < L / 200, 10 * (h + t) < L)
    p.ask(
        S.z_S,
        Text(
            "How far below the top edge does the centroid lie?", "Wie weit liegt der Schwerpunkt unter der Oberkante?"
        ),
    )
    p.ask(
        I_y,
        Text(
            "Find the second moment of area about the horizontal axis through the centroid.",
            "Bestimmen Sie das Flächenträgheitsmoment um die waagerechte Schwerachse.",
        ),
        weight=2,
    )
    p.ask(
        stress.bottom,
        Text("Find the largest tensile stress.", "Bestimmen Sie die größte Zugspannung."),
        sense="tension",
    )
    p.ask(
        stress.top,
        Text(
            "Find the largest compressive stress, with its sign.",
            "Bestimmen Sie die größte Druckspannung (mit Vorzeichen).",
        ),
        sense="tension",
    )
    p.ask(w, Text("How far does C move down?", "Wie weit senkt sich C ab?"))
