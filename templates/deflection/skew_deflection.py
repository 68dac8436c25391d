"""A cantilever of unsymmetric section moves sideways under a vertical load."""

from loadcase import Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import section_figure, structure_figure
from loadcase.working.bending import StandardBeam, skew_deflections
from loadcase.working.sections import REFERENCE_AXES, ask_section, centroid, second_moments


@exercise(
    Text("Deflection in skew bending", "Durchbiegung bei schiefer Biegung"),
    topic="deflection",
    level=3,
    minutes=30,
    symbolic=True,
)
def skew_deflection(p: Problem) -> None:
    shape = p.choose("section", ["angle", "Z"], difficulty=True)
    side = p.choose("foot", {"left": 1, "right": -1})
    L = p.given("L", "m", steps(1.25, 2.5, 0.25))
    beam = StandardBeam(p, L, ["cantilever-force", "cantilever-uniform"], F=steps(0.5, 4, 0.25), q=steps(0.5, 4, 0.25))
    if p.symbolic:
        t = p.given("a", "cm", steps(1.5, 3, 0.5))
        b, h = 3 * t, 4 * t
    else:
        b, h = p.given("b", "cm", steps(6, 10)), p.given("h", "cm", steps(10, 18, 2))
        t = p.given("t", "cm", [1, 1.5, 2])
    metal = p.material("steel", "aluminium")

    shapes = [Rectangle((side * t / 2, h / 2), t, h), Rectangle((side * (b + t) / 2, h - t / 2), b - t, t)]
    shapes += [Rectangle((side * (t - b) / 2, t / 2), b - t, t)] if shape == "Z" else []
    section = Section(shapes)
    p.statement(
        Text(
            f"A cantilever of {metal.name} has the section shown, seen from its free end. The load acts in the "
            "direction of $z$ and through the shear centre, so the beam does not twist.",
            f"Ein Kragträger aus {metal.name} hat den skizzierten Querschnitt (Blick auf das freie Ende). Die Last "
            "wirkt in $z$-Richtung und geht durch den Schubmittelpunkt; der Träger verdreht sich also nicht.",
        )
    )
    p.figure(
        structure_figure(beam.structure, width=55, axes={"x": 0, "z": -90}),
        section_figure(section, axis_labels=REFERENCE_AXES),
    )
    p.convention(
        Text("Neglect self-weight and shear deformation.", "Eigengewicht und Schubverformung sind zu vernachlässigen.")
    )

    S = centroid(p, section)
    moments = second_moments(p, S)
    v, w = skew_deflections(p, beam, metal.E, moments)

    # An upper bound: the curvature at the clamp is at most 4/L² times the deflection.
    stress = 4 * metal.E * (w * h + abs(v) * b) / L**2
    p.prefer(stress < metal.strength, w > 1e-3, w < L / 100, abs(v) < L / 100, 10 * h < L)
    ask_section(p, moments.I_y, moments.I_z, moments.I_yz, weights=(2, 2, 2))
    p.ask(
        w, Text("How far does B move in the direction of $z$?", "Wie weit verschiebt sich B in $z$-Richtung?"), weight=2
    )
    p.ask(
        v,
        Text(
            "How far does B move in the direction of $y$ (with its sign)?",
            "Wie weit verschiebt sich B in $y$-Richtung (mit Vorzeichen)?",
        ),
        weight=2,
    )
