"""A thin ring shrunk onto a rigid shaft or onto another ring."""

import sympy as sp

from loadcase import Mistake, Problem, Text, exercise, factors, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.vessels import Ring, ShrinkFit
from loadcase.working.mistakes import RADIUS_FOR_DIAMETER

RIGID_CORE = Mistake(
    "inner-ring-taken-as-rigid",
    Text(
        "The inner ring gives way too, and takes up part of the misfit.",
        "Auch der Innenring gibt nach und nimmt einen Teil des Übermaßes auf.",
    ),
    shortcut=True,
)


@exercise(Text("Shrink ring", "Schrumpfring"), topic="combined", level=2, minutes=20, symbolic=True)
def shrink_ring(p: Problem) -> None:
    on_ring = p.choose("core", {"shaft": False, "ring": True}, difficulty=True)
    d = p.given("d", "mm", steps(120, 300, 10))
    misfit = p.given("Deltad", "mm", steps(0.08, 0.4, 0.02))
    t = p.given("t_1" if on_ring else "t", "mm", steps(3, 8))
    outer = p.material("steel", index=1 if on_ring else "")
    E, alpha = outer.E, outer.alpha
    if on_ring:
        t_2, inner = p.given("t_2", "mm", steps(4, 10)), p.material("brass", "copper", "aluminium", index=2)
        fit = ShrinkFit(Ring(d / 2, t, E), misfit / 2, Ring(d / 2, t_2, inner.E))
        core = f"a thin ring of {inner.name}", f"einen dünnen Ring aus {inner.name}"
    else:
        b, mu = p.given("b", "mm", steps(20, 60, 5)), p.given("mu", "", [0.1, 0.12, 0.15])
        fit, core = ShrinkFit(Ring(d / 2, t, E), misfit / 2), ("a rigid shaft", "eine starre Welle")

    @drawing(width=36, height=36)
    def figure(s: Sketch) -> None:
        s.circle((0, 0), 1.12, inner=1, hatch=45)
        s.circle((0, 0), 1, inner=1 - 0.12 * t_2 / t if on_ring else 0, fill="grey")
        s.diameter((0, 0), 2, d, angle=20)
        s.leader((-0.75, 0.75), t, angle=135)
        if on_ring:
            s.leader((-0.68, -0.68), t_2, angle=225)

    rest = (
        "Both rings are equally wide, and $t_1$ and $t_2$ thick.",
        "Beide Ringe sind gleich breit und $t_1$ bzw. $t_2$ dick.",
    )
    if not on_ring:
        rest = (
            "The ring is $b$ wide and $t$ thick; the coefficient of friction is $mu$.",
            "Der Ring ist $b$ breit und $t$ dick, der Haftungskoeffizient ist $mu$.",
        )
    p.statement(
        Text(
            f"A thin ring of {outer.name} is to be shrunk onto {core[0]} of outer diameter $d$. Its own inner diameter "
            f"is too small by $Deltad$. It is heated, slipped on and left to cool. {rest[0]}",
            f"Ein dünner Ring aus {outer.name} soll auf {core[1]} mit dem Außendurchmesser $d$ geschrumpft werden. "
            f"Sein Innendurchmesser ist um $Deltad$ zu klein. Er wird erwärmt, aufgeschoben und kühlt ab. {rest[1]}",
        )
    )
    p.figure(figure)
    p.convention(
        Text(
            "Use the diameter $d$ in all formulas for a ring.",
            "Verwenden Sie in allen Ringformeln den Durchmesser $d$.",
        )
    )

    p.step(Text("Heating", "Erwärmung"))
    p.explain(Text("The thermal strain must make up the misfit.", "Die Wärmedehnung muss das Übermaß ausgleichen."))
    strain = p.let("epsilon", misfit / d, "mm/m", mistakes={RADIUS_FOR_DIAMETER: 2 * misfit / d}, positive=True)
    heat = p.let("DeltaT", strain / alpha, "K", expect=fit.warming(alpha))

    p.step(Text("Pressure in the joint", "Fugendruck"))
    p.explain(
        Text(
            "A pressure $p$ gives a ring the hoop stress $p d/(2 t)$. When cold, strain makes up the misfit:",
            "Ein Druck $p$ erzeugt im Ring die Umfangsspannung $p d/(2 t)$. Nach dem Abkühlen gleicht die elastische "
            "Dehnung das Übermaß aus:",
        )
    )
    pressure, stiffnesses = p.unknown("p"), [E * t, *([inner.E * t_2] if on_ring else [])]
    p.equation(terms(*(pressure * d / (2 * each) for each in stiffnesses)), strain)
    rigid = 2 * strain * E * t / d
    formula = 2 * strain / factors(d, terms(*(1 / each for each in stiffnesses))) if on_ring else rigid
    p.let(pressure, formula, "MPa", expect=fit.pressure, mistakes={RIGID_CORE: rigid} if on_ring else {})
    p.redundant(pressure)

    p.step(Text("Stresses", "Spannungen") if on_ring else Text("Stress and torque", "Spannung und Drehmoment"))
    sigma = p.let("sigma_1" if on_ring else "sigma", pressure * d / (2 * t), "MPa", expect=fit.ring_stress)
    if on_ring:
        last = p.let("sigma_2", -pressure * d / (2 * t_2), "MPa", expect=fit.core_stress)
        p.prefer(abs(t - t_2) > 0)  # or both stresses would have the same size
        p.prefer(-last < 0.7 * inner.strength, t_2 < d / 20)
        question = Text(
            "Find the hoop stress in the inner ring (tension positive).",
            "Bestimmen Sie die Umfangsspannung im Innenring (Zug positiv).",
        )
    else:
        p.explain(
            Text(
                "Friction acts on the area $pi d b$, at the lever $d/2$.",
                "Die Haftkraft wirkt auf der Fläche $pi d b$ am Hebelarm $d/2$.",
            )
        )
        last = p.let("M_T", mu * pressure * sp.pi * d**2 * b / 2, "N*m", expect=fit.slip_torque(mu, b))
        question = Text("At what torque does the ring slip?", "Bei welchem Drehmoment rutscht der Ring durch?")

    p.require(sigma > 0)
    p.prefer(sigma < 0.8 * outer.strength, sigma > 50e6, t < d / 20)
    p.ask(
        heat,
        Text("By how much must the ring be heated at least?", "Um wie viel muss der Ring mindestens erwärmt werden?"),
    )
    p.ask(
        pressure,
        Text("Find the pressure in the joint.", "Bestimmen Sie den Druck in der Fuge."),
        weight=4,
        sense="size",
    )
    p.ask(
        sigma,
        Text("Find the hoop stress in the steel ring.", "Bestimmen Sie die Umfangsspannung im Stahlring."),
        sense="tension",
    )
    p.ask(last, question, weight=1 if on_ring else 2, sense="tension" if on_ring else "")
