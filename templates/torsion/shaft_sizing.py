"""The diameter of a drive shaft for an allowable stress and an allowable twist; solid against hollow."""

import sympy as sp

from loadcase import Mistake, Problem, Text, exercise, root, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.torsion import Round, Segment, Shaft, solve_shaft
from loadcase.working.mistakes import DEGREES_FOR_RADIANS, NO_BORE, SPEED_FOR_OMEGA
from loadcase.working.torsion import required_diameters

OTHER_LIMIT = Mistake(
    "other-limit-governs",
    Text(
        "This diameter meets only one of the two limits. The larger diameter governs.",
        "Dieser Durchmesser hält nur eine der beiden Grenzen ein. Maßgebend ist der größere Durchmesser.",
    ),
    shortcut=True,
)


@exercise(
    Text("Sizing a drive shaft", "Auslegung einer Antriebswelle"), topic="torsion", level=2, minutes=20, symbolic=True
)
def shaft_sizing(p: Problem) -> None:
    P = p.given("P", "kW", [11, 15, 18.5, 22, 30, 37, 45, 55, 75, 90, 110])
    n = p.given("n", "rpm", [120, 150, 200, 250, 300, 360, 480, 600, 750])
    L = p.given("L", "m", steps(1, 3, 0.25))
    G = p.material("steel").G
    tau = p.given("tau_allow", "MPa", steps(25, 60, 5))
    phi = p.given("phi_allow", "deg", steps(0.5, 3, 0.25))
    k = p.given("k", "", steps(0.6, 0.85, 0.05))

    @drawing(width=60, height=9, to_scale=False)
    def shaft(s: Sketch) -> None:
        s.rectangle((0, -1), (L, 1))
        s.centre_line((0, 0), (L, 0))
        s.torque(s.beside((0, 0), -3, 0), 180, "M_T", pull=True)
        s.torque(s.beside((L, 0), 3, 0), 0, "M_T", pull=True)
        s.dimension((0, -1), (L, -1))

    @drawing(width=42, height=18)
    def sections(s: Sketch) -> None:
        s.circle((0, 0), 0.85, hatch=45)
        s.circle((2.8, 0), 1, inner=k, hatch=45)
        s.dimension((-0.85, 0), (0.85, 0), labels="d")
        s.dimension((1.8, 0), (3.8, 0), labels="D")
        s.dimension((2.8 - k, 0), (2.8 + k, 0), labels="k D", side="above")

    p.statement(
        Text(
            "A steel shaft of length $L$ transmits the power $P$ at the speed $n$. Its shear stress must not exceed "
            "$tau_allow$, and its ends must not twist against each other by more than $phi_allow$. It can be made "
            "solid or hollow.",
            "Eine Stahlwelle der Länge $L$ überträgt die Leistung $P$ bei der Drehzahl $n$. Die Schubspannung darf "
            "$tau_allow$ nicht überschreiten, die Verdrehung der Enden gegeneinander nicht $phi_allow$. Die Welle "
            "kann voll oder hohl ausgeführt werden.",
        )
    )
    p.figure(shaft, sections)
    if p.symbolic:
        p.convention(
            Text(
                "For the hollow shaft and the masses, take it that the stress governs. $n$ counts revolutions per "
                "time, and $phi_allow$ is in radians.",
                "Für Hohlwelle und Massenverhältnis sei die Spannung maßgebend. $n$ zählt Umdrehungen je Zeit, "
                "$phi_allow$ steht im Bogenmaß.",
            )
        )

    p.step(Text("Torque", "Torsionsmoment"))
    p.explain(
        Text(
            "Power is torque times angular velocity, and a minute has 60 seconds.",
            "Leistung ist Moment mal Winkelgeschwindigkeit; eine Minute hat 60 Sekunden.",
        )
    )
    omega = p.let("omega", 2 * sp.pi * n, "1/s", mistakes={SPEED_FOR_OMEGA: n}, positive=True)
    torque = (P / n) / (2 * sp.pi)  # as a check: the work of one turn, over its angle
    M = p.let("M_T", P / omega, "N*m", expect=torque, positive=True)

    def thinnest(bore: sp.Expr) -> sp.Expr:
        """As a check: a shaft of diameter 1 from the solver, scaled until it meets the limits."""
        solution = solve_shaft(Shaft([Segment(L, Round(1, bore), G)], {"B": torque}))
        return sp.Max(root(solution.stresses[0] / tau, 3), root(solution.rotations["B"] / phi, 4), evaluate=False)

    p.step(Text("Solid shaft", "Vollwelle"))
    p.explain(Text("The allowable twist per length, in radians:", "Die zulässige Verdrillung, im Bogenmaß:"))
    theta = p.let("theta_allow", phi / L, "rad/m", mistakes={DEGREES_FOR_RADIANS: sp.deg(phi) / L}, positive=True)
    d_tau, d_phi = required_diameters(p, M, tau, theta, G)

    p.step(Text("Hollow shaft", "Hohlwelle"))
    p.explain(
        Text(
            "The bore lowers both $W_T$ and $I_T$ by the factor $1 - k^4$. The larger diameter meets both limits.",
            "Die Bohrung verringert $W_T$ und $I_T$ um den Faktor $1 - k^4$. Der größere Durchmesser hält beide "
            "Grenzen ein.",
        )
    )
    rest = terms(1, -(k**4))
    by_stress, solved = d_tau / root(rest, 3), thinnest(k)
    if p.symbolic:
        p.require(d_tau > d_phi)
        D = p.let("D", by_stress, "mm", expect=solved, positive=True)
    else:
        both = p.let("D_tau", by_stress, "mm"), p.let("D_phi", d_phi / root(rest, 4), "mm")
        D = p.let("D", sp.Max(*both), "mm", expect=solved)
        p.mistake(OTHER_LIMIT, {D: sp.Min(*both)}, only=[D])
    p.mistake(NO_BORE, {D: sp.Max(d_tau, d_phi)})

    p.step(Text("Mass", "Masse"))
    p.explain(
        Text("The masses are in the ratio of the areas.", "Die Massen verhalten sich wie die Querschnittsflächen.")
    )
    d = d_tau if p.symbolic else p.let("d", sp.Max(d_tau, d_phi), "mm")
    mu = p.let("mu", D**2 * terms(1, -(k**2)) / d**2, "", expect=(solved**2 - (k * solved) ** 2) / thinnest(0) ** 2)

    p.prefer(d < 1.4 * d_tau, d < 1.4 * d_phi, d > 0.025, D < 0.15)
    p.ask(M, Text("Find the torque.", "Bestimmen Sie das Torsionsmoment."))
    p.ask(
        d_tau,
        Text(
            "What diameter does the solid shaft need for the stress?",
            "Welchen Durchmesser erfordert die zulässige Spannung bei der Vollwelle?",
        ),
        weight=2,
    )
    p.ask(
        d_phi,
        Text("What diameter does it need for the twist?", "Welchen Durchmesser erfordert die zulässige Verdrehung?"),
        weight=2,
    )
    p.ask(
        D,
        Text(
            "What outer diameter does the hollow shaft need to meet both limits?",
            "Welchen Außendurchmesser braucht die Hohlwelle, um beide Grenzen einzuhalten?",
        ),
        weight=3,
    )
    p.ask(
        mu,
        Text(
            "Find the ratio of the masses, hollow to solid, if each shaft is as thin as both limits allow.",
            "Bestimmen Sie das Massenverhältnis von Hohl- zu Vollwelle, wenn beide so dünn sind, wie es beide Grenzen "
            "erlauben.",
        ),
        weight=2,
    )
