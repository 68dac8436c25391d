"""A stepped shaft, clamped at one end, with a torque at each step."""

import sympy as sp

from loadcase import Problem, Text, exercise, steps
from loadcase.torsion import Round, Segment, Shaft, solve_shaft
from loadcase.working.torsion import internal_torques, shaft_figure, shaft_rotations, shaft_stresses, torsion_constants

# The sense of the torque at B, C and D.
SENSES = {"same": (1, 1), "opposed": (1, -1), "reversed": (-1, 1), "three": (1, -1, 1)}


def shaft_in_numbers(p: Problem, senses: tuple[int, ...], hollow: bool, G: sp.Symbol) -> Shaft:
    count = len(senses)
    sizes = [steps(60, 80, 5), steps(40, 55, 5), steps(28, 36, 2)]
    loads = [steps(1000, 3000, 100), steps(400, 1400, 50), steps(150, 400, 50)]
    torques = {"BCD"[i]: senses[i] * p.given(f"M_{'BCD'[i]}", "N*m", loads[i]) for i in range(count)}
    lengths = [p.given(f"l_{i + 1}", "mm", steps(400, 700, 50)) for i in range(count)]
    diameters = [p.given(f"d_{i + 1}", "mm", sizes[i]) for i in range(count)]
    bores = [p.given("d_inner", "mm", steps(35, 60, 5)) if hollow else 0, 0, 0]
    if hollow:
        p.require(bores[0] < diameters[0])
        p.prefer(bores[0] < 0.8 * diameters[0])
    return Shaft([Segment(lengths[i], Round(diameters[i], bores[i]), G) for i in range(count)], torques)


def shaft_in_symbols(p: Problem, senses: tuple[int, ...], hollow: bool, G: sp.Symbol) -> Shaft:
    M, l, d = (
        p.given("M_0", "N*m", steps(100, 400, 50)),
        p.given("l", "mm", steps(200, 400, 50)),
        p.given("d", "mm", steps(30, 45, 5)),
    )
    sections = [Round(2 * d, d if hollow else 0), *[Round(2 * d)] * (len(senses) - 2), Round(d)]
    segments = [Segment(length, section, G) for length, section in zip((3 * l, 2 * l, 2 * l), sections, strict=False)]
    multiples = (4, 1) if len(senses) == 2 else (5, 3, 1)
    return Shaft(segments, {at: sense * n * M for at, sense, n in zip("BCD", senses, multiples, strict=False)})


@exercise(
    Text("Twist of a stepped shaft", "Verdrehung einer abgesetzten Welle"),
    topic="torsion",
    level=1,
    minutes=15,
    symbolic=True,
)
def stepped_shaft_twist(p: Problem) -> None:
    senses = p.choose("torques", SENSES, difficulty=True)
    hollow = p.choose("first", ["solid", "hollow"], difficulty=True) == "hollow"
    metal = p.material("steel", "aluminium", "brass")
    shaft = (shaft_in_symbols if p.symbolic else shaft_in_numbers)(p, senses, hollow, metal.G)
    end = shaft.points[-1]
    p.statement(
        Text(
            f"A stepped round shaft of {metal.name} is clamped at A and carries the torques shown."
            + " Segment 1 is hollow." * hollow
            + " Neglect the stress concentration at the steps.",
            f"Eine abgesetzte Welle aus {metal.name} mit Kreisquerschnitt ist in A eingespannt und durch die "
            f"eingezeichneten Momente belastet."
            + " Abschnitt 1 ist hohl." * hollow
            + " Die Kerbwirkung der Absätze bleibt unberücksichtigt.",
        )
    )
    p.figure(shaft_figure(shaft))
    p.convention(
        Text(
            "Rotations are positive about $x$ by the right-hand rule. An internal torque is positive if its vector "
            "points out of the cut.",
            "Drehwinkel sind positiv im Sinn einer Rechtsschraube um $x$. Ein Torsionsmoment ist positiv, wenn sein "
            "Vektor aus der Schnittfläche heraus zeigt.",
        )
    )

    p.step(Text("Torsion constants", "Torsionsträgheitsmomente"))
    constants = torsion_constants(p, shaft.segments)

    p.step(Text("Internal torques", "Torsionsmomente"))
    torques = internal_torques(p, shaft, constants)

    p.step(Text("Shear stresses", "Schubspannungen"))
    stresses = shaft_stresses(p, shaft.segments, torques, constants)
    tau_max = p.let("tau_max", sp.Max(*stresses), "MPa", expect=sp.Max(*solve_shaft(shaft).stresses, evaluate=False))

    p.step(Text("Rotations", "Drehwinkel"))
    rotations = shaft_rotations(p, shaft, torques, constants)

    p.prefer(tau_max < 0.4 * metal.strength, abs(rotations[end]) < 0.1, *(abs(M) > 90 for M in torques))
    p.ask(
        torques[0], Text("Find the internal torque in segment 1.", "Bestimmen Sie das Torsionsmoment im Abschnitt 1.")
    )
    p.ask(
        tau_max,
        Text(
            "Find the size of the largest shear stress in the shaft.",
            "Bestimmen Sie den Betrag der größten Schubspannung in der Welle.",
        ),
        weight=3,
        sense="size",
    )
    p.ask(
        rotations["B"],
        Text("Through what angle does section B turn?", "Um welchen Winkel dreht sich der Querschnitt B?"),
        weight=2,
    )
    p.ask(
        rotations[end],
        Text(f"Through what angle does the end {end} turn?", f"Um welchen Winkel dreht sich das Ende {end}?"),
        weight=2,
    )
