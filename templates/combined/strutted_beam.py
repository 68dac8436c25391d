"""A cantilever propped by a slender strut: the strut's force, the beam's stress, and the safety against buckling."""

import sympy as sp

from loadcase import (
    Bar,
    Beam,
    Circle,
    Clamp,
    LineLoad,
    Node,
    Pin,
    Problem,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    solve_section,
    steps,
)
from loadcase.buckling import Column
from loadcase.figures import structure_figure
from loadcase.working.buckling import euler_load
from loadcase.working.energy import force_method
from loadcase.working.mistakes import POLAR_FOR_AXIAL
from loadcase.working.statics import diagrams, indeterminacy, internal_forces, reactions


@exercise(Text("Strutted beam", "Abgestrebter Träger"), topic="combined", level=3, minutes=35, symbolic=True)
def strutted_beam(p: Problem) -> None:
    inclined = p.choose("strut", {"vertical": False, "inclined": True}, difficulty=True)
    # The strut's shortening matters if the beam is short and stiff, and the strut is long or lies flat.
    q = p.given("q", "kN/m", steps(12, 40, 2) if inclined else steps(20, 60, 2))
    L = p.given("L", "m", steps(2, 3, 0.2) if inclined else steps(1.8, 2.4, 0.2))
    h = 3 * L / 4 if p.symbolic else p.given("h", "m", steps(1.2, 2, 0.2) if inclined else steps(2, 3, 0.2))
    d = p.given("d", "mm", steps(40, 60, 2) if inclined else steps(36, 54, 2))
    E = p.material("steel").E
    I = p.given("I", "cm^4", [2770, 3890, 5790, 8360, 11770], link="section")
    W = p.given("W", "cm^3", [252, 324, 429, 557, 713], link="section")

    p.step(Text("The strut", "Die Strebe"))
    A, B, C = Node("A", 0, 0), Node("B", L, 0), Node("C", 0 if inclined else L, -h)
    circle = solve_section(Section([Circle((0, 0), d / 2)]), lambda size: float(size.subs(d, 1)))
    area = p.let("A_S", sp.pi * d**2 / 4, "mm^2", expect=circle.A, positive=True)
    I_S = p.let("I_S", sp.pi * d**4 / 64, "cm^4", expect=circle.I_y, positive=True)
    p.mistake(POLAR_FOR_AXIAL, {I_S: sp.pi * d**4 / 32})
    strut = Bar(C, B, E=E, A=area)
    length = p.let("l_S", strut.length, "m", positive=True) if inclined else h
    system = Structure([Beam(A, B, E=E, I=I), strut], [Clamp(at=A), Pin(at=C)], [LineLoad(on="AB", y=-q)])
    p.statement(
        Text(
            "A steel beam (second moment of area $I$, section modulus $W$) is clamped at A. A round steel strut of "
            "diameter $d$, pinned at both ends, props it at B.",
            "Ein Stahlträger (Flächenträgheitsmoment $I$, Widerstandsmoment $W$) ist in A eingespannt. In B stützt "
            "ihn eine runde, beidseitig gelenkig gelagerte Stahlstrebe mit dem Durchmesser $d$.",
        )
    )
    p.figure(structure_figure(system))
    p.convention(
        Text(
            "The strut shortens; the beam keeps its length. The strut buckles elastically.",
            "Die Strebe verkürzt sich; der Träger behält seine Länge. Die Strebe knickt elastisch.",
        )
    )

    indeterminacy(p, system)
    found = reactions(p, system, [strut])
    force_method(p, found, internal_forces(p, found, "M"))
    diagrams(p, system, "M")
    S, clamp = found[strut], found["A", "moment"]
    solution = solve(system)

    p.step(Text("Bending stress", "Biegespannung"))
    p.explain(Text("The moment is largest at the clamp.", "Das Moment ist an der Einspannung am größten."))
    sigma = p.let("sigma_b", clamp / W, "MPa", expect=-solution.member("AB").M(0) / W)
    prop = sp.Max(0, q * L / 2 - clamp / L)  # a larger force at B may move the largest moment into the span
    p.in_general(sigma, sp.Max(abs(clamp), sp.Min(prop, q * L) ** 2 / (2 * q)) / W)
    p.step(Text("Buckling", "Knicken"))
    p.explain(Text("Both ends are pinned: Euler's case II.", "Beide Enden sind gelenkig gelagert: Euler-Fall II."))
    expected = Column(strut.length, E, circle.I_y).euler_load / -solution.member(strut).N()
    F_crit = euler_load(p, Column(length, E, I_S))
    safety = p.let("nu_K", F_crit / -S, "", expect=expected)
    p.in_general(safety, F_crit / abs(S))

    p.require(4 * length / d > 110)
    p.prefer(sigma < 170e6, sigma > 30e6, safety > 1.5, safety < 6)
    p.ask(
        S,
        Text("Find the force in the strut (tension positive).", "Bestimmen Sie die Kraft in der Strebe (Zug positiv)."),
        weight=6,
        sense="tension",
    )
    p.ask(
        sigma,
        Text(
            "Find the largest stress that bending alone causes in the beam.",
            "Bestimmen Sie die größte Spannung, die allein die Biegung im Träger hervorruft.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(
        safety,
        Text("Find the strut's safety against buckling.", "Bestimmen Sie die Knicksicherheit der Strebe."),
        weight=2,
    )
