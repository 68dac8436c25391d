"""The fillet welds that join the flange of a plate girder to its web, continuous or intermittent."""

import sympy as sp

from loadcase import (
    Beam,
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
    solve,
    steps,
)
from loadcase.figures import Sketch, section_figure, structure_figure
from loadcase.working.mistakes import FULL_LOAD
from loadcase.working.sections import centroid, second_moment
from loadcase.working.shear import ShearWorking

ONE_WELD = Mistake(
    "one-weld-only",
    Text("Two welds share the flange's shear flow.", "Zwei Nähte teilen sich den Schubfluss des Gurts."),
)


@exercise(Text("Welds of a girder", "Halsnähte eines Trägers"), topic="shear", level=2, minutes=20, symbolic=True)
def weld_shear(p: Problem) -> None:
    is_tee = p.choose("section", ["I", "T"], difficulty=True) == "T"
    is_spread = p.choose("load", ["force", "line"]) == "line"
    is_continuous = p.choose("welds", ["continuous", "intermittent"], difficulty=True) == "continuous"
    if is_spread:
        load = p.given("q", "kN/m", steps(40, 100, 5) if is_tee else steps(40, 140, 5))
    else:
        load = p.given("F", "kN", steps(70, 140, 5) if is_tee else steps(120, 320, 10))
    L = p.given("L", "m", steps(2.25, 3, 0.25) if is_tee else steps(2.5, 5, 0.5))
    if p.symbolic:
        t = s = p.given("t", "mm", steps(12, 20, 2))
        b, h = (15 * t, 15 * t) if is_tee else (10 * t, 18 * t)
    else:
        b, t = p.given("b", "mm", steps(140, 220, 20)), p.given("t", "mm", steps(14, 24, 2))
        h, s = p.given("h", "mm", steps(260, 360, 20)), p.given("s", "mm", steps(12, 18, 2))
    a = p.given("a", "mm", steps(3, 4, 0.5) if is_tee else steps(3, 6))
    top = t if is_tee else -h / 2
    plates = [Rectangle((0, top - t / 2), b, t), Rectangle((0, top + h / 2), s, h), Rectangle((0, (h + t) / 2), b, t)]
    section = Section(plates[: 2 if is_tee else 3])

    def welds(sketch: Sketch) -> None:
        for z, down in [(top, 1)] if is_tee else [(top, 1), (top + h, -1)]:
            for left in (1, -1):
                root = (left * s / 2, z)
                sketch.polygon(
                    [root, sketch.beside(root, -1.6 * left), sketch.beside(root, 0, -1.6 * down)], fill="black"
                )

    A, C, B = Node("A", 0), Node("_C", L / 2), Node("B", L)
    loads = [LineLoad(on="AB", y=-load) if is_spread else Force(at=C, y=-load)]
    beam = Structure([Beam(A, B, E=1, I=1)], [Pin(at=A), Roller(at=B)], loads)
    kind = Text("continuous", "durchgehende") if is_continuous else Text("intermittent", "unterbrochene")
    p.statement(
        Text(
            f"A steel girder is welded from plates. Two {kind('en')} fillet welds with the throat thickness $a$ join "
            f"{'the' if is_tee else 'each'} flange to the web.",
            f"Ein Stahlträger ist aus Blechen geschweißt. Zwei {kind('de')} Kehlnähte der Dicke $a$ verbinden "
            f"{'den' if is_tee else 'jeden'} Gurt mit dem Steg.",
        )
    )
    p.figure(structure_figure(beam, width=55), section_figure(section, axes=False, extra=welds))
    p.convention(
        Text(
            "Only the welds pass shear to the flange. Neglect their area in the section values, and self-weight.",
            "Nur die Nähte übertragen Schub auf den Gurt. Ihre Fläche in den Querschnittswerten und das Eigengewicht "
            "sind zu vernachlässigen.",
        )
    )

    p.step(Text("Shear force", "Querkraft"))
    p.explain(
        Text("Its peak is the support force: half the load.", "Ihr Größtwert ist die Lagerkraft, also die halbe Last.")
    )
    total, solved = load * L if is_spread else load, solve(beam).member("AB")
    V = p.let("V_max", total / 2, "kN", expect=solved.V(A), mistakes={FULL_LOAD: total}, positive=True)
    S = centroid(p, section)
    I_y = second_moment(p, S)

    p.step(Text("Shear flow between flange and web", "Schubfluss zwischen Gurt und Steg"))
    T = ShearWorking(p, S, I_y, V).flow(top)

    # The second route: each side of the web takes up the change in the normal force of its half of the flange.
    z = sp.Symbol("z")
    per_weld = solved.V(A) / I_y * sp.Integral(b / 2 * (S.z_S - z), (z, top - t, top))

    p.step(Text("Welds", "Nähte"))
    if is_continuous:
        p.explain(Text("The flow passes the throats of two welds.", "Der Schubfluss geht durch zwei Nahtquerschnitte."))
        last = p.let("tau_w", T / (2 * a), "MPa", expect=per_weld / a, mistakes={ONE_WELD: T / a})
        question = Text("Find the largest shear stress in the welds.", "Wie groß ist die größte Nahtschubspannung?")
        p.prefer(last > 20e6, last < 110e6)
    else:
        length, tau = p.given("l_w", "mm", steps(50, 100, 10)), p.given("tau_allow", "MPa", steps(70, 110, 10))
        p.statement(
            Text(
                "The pieces of weld lie in pairs and are $l_w$ long. Their shear stress must not exceed $tau_allow$.",
                "Die Nahtstücke liegen paarweise und sind $l_w$ lang. Ihre Schubspannung darf $tau_allow$ nicht "
                "überschreiten.",
            )
        )
        p.explain(Text("A pair of welds carries the force $T e$.", "Ein Nahtpaar überträgt die Kraft $T e$."))
        piece = a * length * tau
        last = p.let("e", 2 * piece / T, "mm", expect=piece / per_weld, mistakes={ONE_WELD: piece / T})
        question = Text(
            "What is the largest pitch of the pieces, from middle to middle, at that shear flow?",
            "Welchen Mittenabstand dürfen die Nahtstücke bei diesem Schubfluss höchstens haben?",
        )
        p.require(last > length)
        p.prefer(last > 1.5 * length, last < 4 * length)

    p.prefer(solved.M(L / 2) * (top + h + (0 if is_tee else t) - S.z_S) / I_y < 200e6, 8 * h < L, a < 0.7 * s)
    p.ask(
        V,
        Text("Find the size of the largest shear force.", "Bestimmen Sie den Betrag der größten Querkraft."),
        sense="size",
    )
    p.ask(
        I_y,
        Text(
            "Find the second moment of area for bending.", "Bestimmen Sie das Flächenträgheitsmoment für die Biegung."
        ),
        weight=3 if is_tee else 2,
    )
    p.ask(
        T,
        Text(
            "Find the largest shear flow between flange and web, as a force per length.",
            "Bestimmen Sie den größten Schubfluss (Kraft je Länge) zwischen Gurt und Steg.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(last, question, weight=1 if is_continuous else 2, sense="size" if is_continuous else "")
