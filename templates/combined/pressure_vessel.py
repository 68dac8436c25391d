"""A closed thin-walled tube under internal pressure and torque."""

import sympy as sp

from loadcase import Mistake, Problem, Text, exercise, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.stress import Stress
from loadcase.vessels import Cylinder
from loadcase.working.combined import HYPOTHESES
from loadcase.working.mistakes import RADIUS_FOR_DIAMETER
from loadcase.working.stress import equivalent_stress, mohr_circle, principal_stresses

SWAPPED = Mistake(
    "hoop-and-axial-stress-swapped",
    Text(
        "The two formulas are swapped: the pressure gives twice as much hoop stress as axial stress.",
        "Die beiden Kesselformeln sind vertauscht: Der Druck erzeugt doppelt so viel Umfangs- wie Längsspannung.",
    ),
)
NO_ENDS = Mistake(
    "pressure-on-ends-left-out",
    Text(
        "The pressure on the closed ends pulls the wall along its axis.",
        "Der Druck auf die Böden zieht die Wand in Längsrichtung.",
    ),
    shortcut=True,
)
NO_FORCE = Mistake(
    "axial-force-left-out",
    Text("The force $F$ adds to the axial stress.", "Die Kraft $F$ trägt zur Längsspannung bei."),
    shortcut=True,
)


@exercise(Text("Pressure vessel", "Druckbehälter"), topic="combined", level=2, minutes=20)
def pressure_vessel(p: Problem) -> None:
    pulled = p.choose("axial_force", {"no": False, "yes": True}, difficulty=True)
    hypothesis = p.choose("hypothesis", ["tresca", "von-mises"], difficulty=True)
    pressure = p.given("p", "MPa", steps(1, 5, 0.2))
    d = p.given("d", "mm", steps(200, 400, 20))
    t = p.given("t", "mm", steps(3, 8))
    M_T = p.given("M_T", "kN*m", steps(6, 50, 2))
    F = p.given("F", "kN", steps(20, 120, 10)) if pulled else 0

    @drawing(width=55, height=20, to_scale=False)
    def side(s: Sketch) -> None:
        s.rectangle((0, -1), (1, 1), hatch=45)
        s.rectangle(s.beside((0, -1), 2.5, 1.3), s.beside((1, 1), -2.5, -1.3), fill="white")
        s.label((0.5, 0), pressure, "centre", colour="red")
        for x in (0.2, 0.4, 0.6, 0.8):
            for up in (1, -1):
                s.arrow((x, 0.35 * up), s.beside((x, up), 0, -1.3 * up), colour="red")
        for x, out in ((0, -1), (1, 1)):
            if pulled:
                s.force((x, 0), 90 - 90 * out, F, pull=True, length=9)
            s.torque(s.beside((x, 0), out * (15 if pulled else 2), 0), 90 - 90 * out, M_T, pull=True, length=9)

    @drawing(width=20, height=20)
    def section(s: Sketch) -> None:
        s.circle((0, 0), 1.06, inner=0.94, hatch=45)
        s.diameter((0, 0), 2, d, angle=30)
        s.leader((-0.75, 0.75), t, angle=135)

    also = (" and the force $F$", " und die Kraft $F$") if pulled else ("", "")
    p.statement(
        Text(
            "A closed, thin-walled cylinder (mean diameter $d$, wall thickness $t$) is under the internal excess "
            f"pressure $p$. It also carries the torque $M_T${also[0]}. Examine the wall far from the ends.",
            "Ein geschlossener, dünnwandiger Zylinder (mittlerer Durchmesser $d$, Wanddicke $t$) steht unter dem "
            f"inneren Überdruck $p$. Er überträgt außerdem das Torsionsmoment $M_T${also[1]}. Untersuchen Sie die "
            "Wand fern von den Böden.",
        )
    )
    p.figure(side, section)
    p.convention(
        Text(
            "Use the mean diameter throughout, and take the radial stress as zero.",
            "Rechnen Sie durchweg mit dem mittleren Durchmesser, und setzen Sie die Radialspannung gleich null.",
        )
    )

    p.step(Text("Stresses in the wall", "Spannungen in der Wand"))
    p.explain(
        Text(
            "A cut along the axis gives the hoop stress, a cut across it the axial stress and, by Bredt, the shear.",
            "Ein Längsschnitt liefert die Umfangsspannung, ein Querschnitt die Längsspannung und nach Bredt den Schub.",
        )
    )
    solved = Cylinder(d / 2, t, pressure).stress(force=F, torque=M_T)
    r = p.let("r", d / 2, "mm", mistakes={RADIUS_FOR_DIAMETER: d}, positive=True)
    ring, pull = pressure * r / t, F / (2 * sp.pi * r * t)
    hoop = p.let("sigma_phi", ring, "MPa", expect=solved.sigma_y, mistakes={SWAPPED: ring / 2})
    axial = p.let("sigma_x", terms(ring / 2, pull), "MPa", expect=solved.sigma_x, mistakes={SWAPPED: ring + pull})
    tau = p.let("tau", M_T / (2 * sp.pi * r**2 * t), "MPa", expect=solved.tau_xy)

    p.step(Text("Principal stresses", "Hauptspannungen"))
    state = Stress(axial, hoop, tau)
    principal = principal_stresses(p, state)
    p.sketch(mohr_circle(axial, hoop, tau, points=("(sigma_x; tau)", "(sigma_phi; -tau)")))
    p.step(Text("Equivalent stress", "Vergleichsspannung"))
    sigma_eq = equivalent_stress(p, state, "tresca" if hypothesis == "tresca" else "von-mises", principal, "sigma_eq")

    p.prefer(sigma_eq < 220e6, hoop > 40e6, tau > hoop / 5, t < d / 30)
    p.mistake(SWAPPED, {}, only=[hoop, axial])
    p.mistake(NO_ENDS, {axial: pull}, only=[axial])  # the hoop stress and the shear govern all that follows
    if pulled:
        p.mistake(NO_FORCE, {axial: ring / 2}, only=[axial])
    if hypothesis == "tresca":  # near zero, it would not matter which principal stress is the smallest
        p.prefer(abs(principal[1]) > principal[0] / 20)
    else:
        p.prefer(abs(sigma_eq / principal[0] - 1) > 0.03)  # or the largest principal stress would do
    p.ask(hoop, Text("Find the hoop stress.", "Bestimmen Sie die Umfangsspannung."), sense="tension")
    p.ask(axial, Text("Find the axial stress.", "Bestimmen Sie die Längsspannung."), sense="tension")
    p.ask(
        tau,
        Text("Find the magnitude of the shear stress.", "Bestimmen Sie den Betrag der Schubspannung."),
        sense="size",
    )
    p.ask(
        principal[0],
        Text("Find the largest principal stress.", "Bestimmen Sie die größte Hauptspannung."),
        weight=2,
        sense="tension",
    )
    question = Text(
        "Find the equivalent stress according to {hypothesis}.",
        "Bestimmen Sie die Vergleichsspannung nach der {hypothesis}.",
    )
    p.ask(sigma_eq, question.format(hypothesis=HYPOTHESES[hypothesis]), weight=2, sense="size")
