"""Two shafts share one torque: clamped at both ends, or a core in a sleeve."""

import sympy as sp

from loadcase import Problem, Text, exercise, steps
from loadcase.torsion import Round, Segment, Shaft
from loadcase.working.torsion import (
    internal_torques,
    parallel_torques,
    shaft_figure,
    shaft_rotations,
    shaft_stresses,
    sleeve_figure,
    torsion_constants,
)

LAYOUTS = {
    "solid": Text(
        "Two solid round shafts are clamped at A and C and joined at B, where the torque $M_0$ acts.",
        "Zwei runde Vollwellen sind in A und C eingespannt und in B fest verbunden. Dort greift das Moment $M_0$ an.",
    ),
    "hollow": Text(
        "A round tube and a solid round shaft are clamped at A and C and joined at B, where the torque $M_0$ acts.",
        "Ein Kreisrohr und eine runde Vollwelle sind in A und C eingespannt und in B fest verbunden. Dort greift das "
        "Moment $M_0$ an.",
    ),
    "sleeve": Text(
        "A round shaft lies inside a tube. Both are clamped at A and fixed to a rigid plate at B, where the torque "
        "$M_0$ acts.",
        "Eine runde Welle steckt in einem Rohr. Beide sind in A eingespannt und in B mit einer starren Platte "
        "verbunden, an der das Moment $M_0$ angreift.",
    ),
}


def parts_of(p: Problem, layout: str, G_1: sp.Symbol, G_2: sp.Symbol) -> list[Segment]:
    if p.symbolic:
        l, d = p.given("l", "mm", steps(300, 600, 50)), p.given("d", "mm", steps(20, 50, 5))
        if layout == "sleeve":
            return [Segment(l, Round(2 * d), G_1), Segment(l, Round(4 * d, 3 * d), G_2)]
        return [Segment(3 * l, Round(2 * d, d if layout == "hollow" else 0), G_1), Segment(l, Round(d), G_2)]
    if layout == "sleeve":
        l, d = p.given("l", "mm", steps(400, 1200, 50)), p.given("d", "mm", steps(32, 44, 2))
        outer, inner = (
            p.given("D_outer", "mm", [60, 65, 70, 75], link="tube"),
            p.given("D_inner", "mm", [52, 55, 60, 65], link="tube"),
        )
        return [Segment(l, Round(d), G_1), Segment(l, Round(outer, inner), G_2)]
    l_1, l_2 = p.given("l_1", "mm", steps(500, 900, 50)), p.given("l_2", "mm", steps(400, 700, 50))
    p.prefer(abs(l_1 - l_2) > 0)  # or the lengths would cancel
    d_1, d_2 = p.given("d_1", "mm", steps(55, 70, 5)), p.given("d_2", "mm", steps(35, 50, 5))
    bore = p.given("d_inner", "mm", steps(35, 45, 5)) if layout == "hollow" else 0
    return [Segment(l_1, Round(d_1, bore), G_1), Segment(l_2, Round(d_2), G_2)]


@exercise(
    Text("Statically indeterminate shaft", "Statisch unbestimmte Welle"),
    topic="torsion",
    level=2,
    minutes=20,
    symbolic=True,
)
def clamped_shaft(p: Problem) -> None:
    layout = p.choose("layout", list(LAYOUTS), difficulty=True)
    M = p.given("M_0", "N*m", steps(1000, 4000, 100))
    if p.symbolic:
        first = second = p.material("steel")
    else:
        first, second = p.material("steel", index=1), p.material("aluminium", "brass", index=2)
    parts = parts_of(p, layout, first.G, second.G)
    shaft = Shaft(parts, {"B": M}, clamped="both")
    made_of = (
        Text("Both have the shear modulus $G$.", "Beide haben den Schubmodul $G$.")
        if p.symbolic
        else Text(
            f"Part 1 is of {first.name}, part 2 of {second.name}.",
            f"Teil 1 besteht aus {first.name}, Teil 2 aus {second.name}.",
        )
    )
    p.statement(Text(f"{LAYOUTS[layout]('en')} {made_of('en')}", f"{LAYOUTS[layout]('de')} {made_of('de')}"))
    p.figure(sleeve_figure(parts[0], parts[1], M) if layout == "sleeve" else shaft_figure(shaft))
    p.convention(
        Text(
            "Rotations are positive in the sense of $M_0$. An internal torque is positive if its vector points out of "
            "the cut.",
            "Drehwinkel sind im Sinn von $M_0$ positiv. Ein Torsionsmoment ist positiv, wenn sein Vektor aus der "
            "Schnittfläche heraus zeigt.",
        )
    )

    p.step(Text("Torsion constants", "Torsionsträgheitsmomente"))
    constants = torsion_constants(p, parts)

    p.step(Text("Equilibrium and compatibility", "Gleichgewicht und Verträglichkeit"))
    torques = parallel_torques(p, M, parts, constants) if layout == "sleeve" else internal_torques(p, shaft, constants)

    p.step(Text("Shear stresses", "Schubspannungen"))
    stresses = shaft_stresses(p, parts, torques, constants)

    p.step(Text("Rotation", "Drehwinkel"))
    # Cut free, part 1 is a shaft of its own under its share of the torque.
    phi = shaft_rotations(p, Shaft(parts[:1], {"B": torques[0]}), torques[:1], constants[:1])["B"]

    p.prefer(stresses[0] < 0.45 * first.strength, stresses[1] < 0.45 * second.strength, phi < 0.1)
    for i, torque in enumerate(torques, 1):
        p.ask(
            torque,
            Text(f"Find the internal torque in part {i}.", f"Bestimmen Sie das Torsionsmoment im Teil {i}."),
            weight=4 if i == 1 else 1,
        )
    for i, stress in enumerate(stresses, 1):
        p.ask(
            stress,
            Text(
                f"Find the size of the largest shear stress in part {i}.",
                f"Bestimmen Sie den Betrag der größten Schubspannung im Teil {i}.",
            ),
            sense="size",
        )
    p.ask(phi, Text("Through what angle does B turn?", "Um welchen Winkel dreht sich B?"), weight=2)
