"""The stresses in a butt weld that crosses a flat bar at an angle."""

import sympy as sp

from loadcase import Mistake, Problem, Text, exercise, steps
from loadcase.figures import Sketch, drawing
from loadcase.stress import Stress
from loadcase.working.mistakes import SINE_FOR_COSINE

CROSS_SECTION = Mistake(
    "cross-section-for-inclined-cut",
    Text(
        "The forces act on the inclined cut, which is larger than the cross-section.",
        "Die Kräfte wirken auf die schräge Schnittfläche, und die ist größer als der Querschnitt.",
    ),
    shortcut=True,
)
OTHER_LIMIT = Mistake(
    "other-limit-governs",
    Text(
        "This force meets only one of the two limits. The smaller force governs.",
        "Diese Kraft hält nur eine der beiden Grenzen ein. Maßgebend ist die kleinere Kraft.",
    ),
    shortcut=True,
)


@exercise(Text("Inclined weld", "Schräge Schweißnaht"), topic="stress", level=1, minutes=12, symbolic=True)
def inclined_weld(p: Problem) -> None:
    F = p.given("F", "kN", steps(30, 150, 5))
    b = p.given("b", "mm", steps(60, 140, 10))
    t = p.given("t", "mm", [6, 8, 10, 12, 15])
    from_axis = p.choose("angle", ["from-axis", "from-cross-section"]) == "from-axis"
    alpha = p.given("alpha", "deg", [35, 40, 50, 55, 60, 65] if from_axis else [25, 30, 35, 40, 50, 55])
    cos, sin = (sp.sin(alpha), sp.cos(alpha)) if from_axis else (sp.cos(alpha), sp.sin(alpha))
    normal = 90 - sp.deg(alpha) if from_axis else sp.deg(alpha)
    top, bottom = (-b * sin / cos / 2, b / 2), (b * sin / cos / 2, -b / 2)

    @drawing(width=80)
    def bar(s: Sketch) -> None:
        s.rectangle((-2 * b, -b / 2), (2 * b, b / 2))
        s.line(top, bottom, pen="beam")
        s.force((-2 * b, 0), 180, F, pull=True)
        s.force((2 * b, 0), 0, F, pull=True)
        s.angle(bottom, 90 + normal, 180 if from_axis else 90, alpha, size=12, legs=not from_axis)
        s.dimension((1.6 * b, -b / 2), (1.6 * b, b / 2), side="left", offset=0)

    @drawing(width=55, height=20)
    def left_part(s: Sketch) -> None:
        s.polygon([(-2 * b, -b / 2), bottom, top, (-2 * b, b / 2)])
        s.force((-2 * b, 0), 180, F, pull=True)
        s.force((0, 0), normal, "N", pull=True, colour="blue")
        s.force(s.beside((0, 0), 2, 0), normal - 90, "T", pull=True, colour="blue")

    p.statement(
        Text(
            "Two flat steel bars of width $b$ and thickness $t$ are joined by an inclined butt weld and pulled by the "
            "force $F$. The weld is as thick as the bars, and the stress in it is uniform.",
            "Zwei Flachstähle (Breite $b$, Dicke $t$) sind durch eine schräge Stumpfnaht verbunden und werden mit der "
            "Kraft $F$ gezogen. Die Naht ist so dick wie die Stäbe und gleichmäßig beansprucht.",
        )
    )
    p.figure(bar)

    p.step(Text("Cut along the weld", "Schnitt entlang der Naht"))
    p.explain(
        Text(
            "The normal force $N$ and the tangential force $T$ in the cut balance $F$.",
            "Die Normalkraft $N$ und die Tangentialkraft $T$ im Schnitt halten der Kraft $F$ das Gleichgewicht.",
        )
    )
    p.sketch(left_part)
    N = p.let("N", F * cos, "kN", mistakes={SINE_FOR_COSINE: F * sin})
    T = p.let("T", F * sin, "kN", mistakes={SINE_FOR_COSINE: F * cos})
    A_w = p.let("A", b * t / cos, "mm^2", mistakes={SINE_FOR_COSINE: b * t / sin, CROSS_SECTION: b * t})

    p.step(Text("Stresses in the weld", "Spannungen in der Naht"))
    p.explain(
        Text(
            "Both forces spread over the area $A$ of the inclined cut.",
            "Beide Kräfte verteilen sich auf die schräge Schnittfläche $A$.",
        )
    )
    on_cut = Stress(F / (b * t)).turned(normal)
    sigma = p.let("sigma", N / A_w, "MPa", expect=on_cut.sigma_x)
    tau = p.let("tau", T / A_w, "MPa", expect=-on_cut.tau_xy)

    p.step(Text("Allowable force", "Zulässige Kraft"))
    p.explain(Text("The stresses grow in proportion to the force.", "Die Spannungen wachsen proportional zur Kraft."))
    sigma_allow = p.given("sigma_allow", "MPa", steps(90, 130, 10))
    per_force = Stress(1 / (b * t)).turned(normal)
    if p.symbolic:  # without numbers, nobody could tell which of two limits governs
        limits = "$sigma <= sigma_allow$"
        F_allow = p.let("F_allow", F * sigma_allow / sigma, "kN", expect=sigma_allow / per_force.sigma_x)
    else:
        limits, tau_allow = "$sigma <= sigma_allow$, $tau <= tau_allow$", p.given("tau_allow", "MPa", steps(55, 80, 5))
        forces = p.let("F_sigma", F * sigma_allow / sigma, "kN"), p.let("F_tau", F * tau_allow / tau, "kN")
        used = sp.Max(per_force.sigma_x / sigma_allow, -per_force.tau_xy / tau_allow, evaluate=False)
        F_allow = p.let("F_allow", sp.Min(*forces), "kN", expect=1 / used, mistakes={OTHER_LIMIT: sp.Max(*forces)})

    p.prefer(F / (b * t) > 40e6, F_allow > 1.05 * F, F_allow / (b * t) < 235e6)
    p.ask(
        sigma,
        Text("Find the normal stress across the weld.", "Bestimmen Sie die Normalspannung senkrecht zur Naht."),
        weight=3,
        sense="tension",
    )
    p.ask(
        tau,
        Text(
            "Find the size of the shear stress along the weld.",
            "Bestimmen Sie den Betrag der Schubspannung längs der Naht.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(
        F_allow,
        Text(
            f"How large may the force become if the weld must keep to {limits}? Check the weld alone.",
            f"Wie groß darf die Kraft werden, wenn in der Naht {limits} gelten soll? Maßgebend sei allein die Naht.",
        ),
        weight=2,
        sense="size",
    )
