"""The largest load that a round tube carries in bending."""

from sympy import pi

from loadcase import Circle, Mistake, Problem, Section, Text, exercise, solve_section, steps, terms
from loadcase.figures import section_figure, structure_figure
from loadcase.working.bending import StandardBeam
from loadcase.working.mistakes import NO_BORE, POLAR_FOR_AXIAL, RADIUS_FOR_DIAMETER

MODULI_SUBTRACTED = Mistake(
    "section-moduli-subtracted",
    Text(
        "Second moments of area may be subtracted, section moduli may not. Divide $I$ by the outer radius.",
        "Flächenträgheitsmomente darf man subtrahieren, Widerstandsmomente nicht. Teilen Sie $I$ durch den "
        "Außenradius.",
    ),
)


@exercise(
    Text("Allowable load on a tube", "Zulässige Last eines Rohres"), topic="bending", level=1, minutes=10, symbolic=True
)
def tube_allowable_load(p: Problem) -> None:
    D, d = p.given("D", "mm", steps(80, 140, 5)), p.given("d", "mm", steps(60, 126, 2))
    L = p.given("L", "m", steps(1.25, 3.5, 0.25))
    sigma = p.given("sigma_allow", "MPa", steps(100, 160, 10))
    p.require(d < D)
    p.prefer(d > 0.7 * D, d < 0.93 * D, 12 * D <= L, L <= 30 * D)
    beam = StandardBeam(p, L, ["cantilever-force", "cantilever-uniform", "middle-force", "span-uniform"])

    tube = Section([Circle((0, 0), D / 2), Circle((0, 0), d / 2, hole=True)])
    solved = solve_section(tube, lambda size: float(size.subs({D: 5, d: 4})))
    p.statement(
        Text(
            "A round steel tube with the outer diameter $D$ and the inner diameter $d$ is supported and loaded as "
            "shown. "
            "The bending stress must not exceed $sigma_allow$.",
            "Ein rundes Stahlrohr mit dem Außendurchmesser $D$ und dem Innendurchmesser $d$ ist wie skizziert "
            "gelagert und belastet. "
            "Die Biegespannung darf $sigma_allow$ nicht überschreiten.",
        )
    )
    p.figure(structure_figure(beam.structure, width=60), section_figure(tube, axes=False, height=28))
    p.convention(Text("Neglect self-weight.", "Das Eigengewicht ist zu vernachlässigen."))

    p.step(Text("Section values", "Querschnittswerte"))
    p.explain(
        Text(
            "The second moment of the bore is subtracted from that of the full circle. The edge fibre lies $D/2$ "
            "from the axis.",
            "Vom Flächenträgheitsmoment des Vollkreises wird das der Bohrung abgezogen. Die Randfaser hat den "
            "Abstand $D/2$ von der Achse.",
        )
    )
    I = p.let("I", pi * terms(D**4, -(d**4)) / 64, "cm^4", expect=solved.I_y, positive=True)
    for mistake, wrong in {
        NO_BORE: D**4 / 64,
        POLAR_FOR_AXIAL: (D**4 - d**4) / 32,
        RADIUS_FOR_DIAMETER: (D**4 - d**4) / 4,
    }.items():
        p.mistake(mistake, {I: pi * wrong})
    W = p.let("W", 2 * I / D, "cm^3", expect=2 * solved.I_y / D, mistakes={MODULI_SUBTRACTED: pi * (D**3 - d**3) / 32})
    p.step(Text("Allowable moment", "Zulässiges Moment"))
    p.explain(
        Text(
            "The edge stress $M/W$ may just reach $sigma_allow$.",
            "Die Randspannung $M/W$ darf $sigma_allow$ gerade erreichen.",
        )
    )
    M = p.let("M_allow", sigma * W, "kN*m", expect=2 * sigma * solved.I_y / D)
    p.step(Text("Allowable load", "Zulässige Last"))
    load = beam.limit_load(M, "allow")

    p.ask(I, Text("Find the second moment of area.", "Bestimmen Sie das axiale Flächenträgheitsmoment."), weight=2)
    p.ask(W, Text("Find the section modulus in bending.", "Bestimmen Sie das Widerstandsmoment gegen Biegung."))
    p.ask(M, Text("How large may the bending moment be?", "Wie groß darf das Biegemoment höchstens sein?"))
    p.ask(
        load,
        Text(f"How large may ${beam.load}$ be?", f"Wie groß darf ${beam.load}$ höchstens sein?"),
        weight=2,
        sense="size",
    )
