"""Two timber beams, one on top of the other: first loose, then glued."""

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, solve_section, steps, terms
from loadcase.figures import section_figure, structure_figure
from loadcase.working.bending import StandardBeam
from loadcase.working.mistakes import NO_PARALLEL_AXIS_TERM

HALF_EACH = Mistake(
    "moment-shared-equally",
    Text(
        "The loose beams have the same curvature, so they share the moment in the ratio of their stiffnesses.",
        "Die losen Balken haben dieselbe Krümmung; sie teilen sich das Moment im Verhältnis ihrer Biegesteifigkeiten.",
    ),
)
ONE_BEAM = Mistake(
    "one-beam-carries-all",
    Text("Both beams bend, so both carry a share of the load.", "Beide Balken biegen sich und tragen daher beide mit."),
    shortcut=True,
)
AS_GLUED = Mistake(
    "loose-beams-taken-as-one",
    Text(
        "This is the value for one solid beam. Loose beams slide on each other, and each bends about its own axis.",
        "Das ist der Wert für einen Vollbalken. Lose Balken gleiten aufeinander; jeder biegt sich um seine eigene "
        "Schwerachse.",
    ),
    shortcut=True,
)


@exercise(
    Text("Loose and glued beams", "Lose und verleimte Balken"), topic="deflection", level=2, minutes=20, symbolic=True
)
def bonded_beams(p: Problem) -> None:
    deeper = p.choose("deeper", ["lower", "upper"])
    L = p.given("L", "m", steps(2, 4, 0.25))
    forces = [0.6, 0.8, 1, 1.2, 1.4, 1.6, 1.8, 2, 2.5, 3, 4, 5, 6, 8]  # a cantilever takes the small ones
    beam = StandardBeam(p, L, ["middle-force", "span-uniform", "cantilever-force"], F=forces, q=steps(1, 8, 0.5))
    b = p.given("b", "cm", steps(8, 16, 2))
    sizes = [steps(8, 10), steps(12, 16)][:: 1 if deeper == "lower" else -1]
    h_1, h_2 = (p.given(f"h_{i}", "cm", values) for i, values in enumerate(sizes, 1))
    E = p.given("E", "GPa", [10, 11, 12])
    big, small = (h_2, h_1) if deeper == "lower" else (h_1, h_2)
    p.require(big > small)
    p.prefer(big <= 2 * small, 8 * (h_1 + h_2) < L)

    section = Section([Rectangle((0, h_1 / 2), b, h_1), Rectangle((0, h_1 + h_2 / 2), b, h_2)])
    solved = solve_section(section, lambda size: float(size.subs({b: 1, h_1: 1, h_2: 1})))
    p.statement(
        Text(
            f"Two beams of the same timber lie one on top of the other; the {deeper} one is the deeper. At first "
            "they are loose: they slide without friction and have the same elastic line. Then they are unloaded, "
            "glued together and loaded again.",
            f"Zwei Balken aus gleichem Holz liegen aufeinander; der {'untere' if deeper == 'lower' else 'obere'} "
            "ist der höhere. Zunächst sind sie lose: Sie gleiten reibungsfrei und haben dieselbe Biegelinie. Dann "
            "werden sie entlastet, schubfest verleimt und erneut belastet.",
        )
    )
    p.figure(structure_figure(beam.structure, width=65), section_figure(section, axes=False, numbers=True, height=34))
    p.convention(
        Text("Neglect self-weight and shear deformation.", "Eigengewicht und Schubverformung sind zu vernachlässigen.")
    )

    M = beam.largest_moment()
    p.step(Text("Loose beams", "Lose Balken"))
    p.explain(
        Text(
            "Each beam bends about its own axis, and both have the same curvature. So their stiffnesses add up, "
            "and the deeper beam has the larger edge stress. The deflection is taken from a formula table.",
            "Jeder Balken biegt sich um seine eigene Schwerachse, beide mit derselben Krümmung. Die "
            "Biegesteifigkeiten addieren sich also, und der höhere Balken hat die größere Randspannung. Die "
            "Durchbiegung folgt aus der Biegelinientafel.",
        )
    )
    I_L = p.let("I_L", b * terms(h_1**3, h_2**3) / 12, "cm^4", mistakes={ONE_BEAM: b * big**3 / 12}, positive=True)
    share = M * big**3 / (h_1**3 + h_2**3)
    sigma_L = p.let("sigma_L", M * big / (2 * I_L), "MPa", expect=6 * share / (b * big**2))
    p.mistake(HALF_EACH, {sigma_L: 3 * M / (b * small**2)})
    w_L = beam.deflection("w_L", E, I_L)

    p.step(Text("Glued beams", "Verleimte Balken"))
    p.explain(
        Text(
            "The glue stops the sliding, so the two act as one rectangle.",
            "Der Leim verhindert das Gleiten; beide Balken wirken als ein Rechteck.",
        )
    )
    depth = terms(h_1, h_2)
    I_G = p.let(
        "I_G", b * depth**3 / 12, "cm^4", expect=solved.I_y, mistakes={NO_PARALLEL_AXIS_TERM: I_L}, positive=True
    )
    sigma_G = p.let("sigma_G", M * depth / (2 * I_G), "MPa", expect=M * solved.z_S / solved.I_y)
    w_G = beam.deflection("w_G", E, I_G)
    p.mistake(AS_GLUED, {I_L: b * depth**3 / 12, sigma_L: 6 * M / (b * depth**2)})

    p.prefer(sigma_L < 14e6, sigma_L > 4e6, w_L < L / 100)
    p.ask(M, Text("Find the size of the largest bending moment.", "Bestimmen Sie den Betrag des größten Biegemoments."))
    p.ask(
        sigma_L,
        Text(
            "Find the largest tensile stress in the loose beams.",
            "Bestimmen Sie die größte Zugspannung in den losen Balken.",
        ),
        weight=3,
        sense="tension",
    )
    p.ask(w_L, Text("Find their largest deflection.", "Bestimmen Sie deren größte Durchbiegung."), weight=2)
    p.ask(
        sigma_G,
        Text(
            "Find the largest tensile stress in the glued beam.",
            "Bestimmen Sie die größte Zugspannung im verleimten Balken.",
        ),
        weight=2,
        sense="tension",
    )
    p.ask(w_G, Text("Find its largest deflection.", "Bestimmen Sie dessen größte Durchbiegung."))
