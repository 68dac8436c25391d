"""Principal stresses and Mohr's circle of a plane state of stress."""

import sympy as sp

from loadcase import Problem, Text, exercise, steps
from loadcase.stress import Stress
from loadcase.working.stress import (
    equivalent_stress,
    largest_shear,
    mohr_circle,
    normal_stress_on_cut,
    principal_direction,
    principal_stresses,
    stress_element,
)

NAMES = ("sigma_x", "sigma_y", "tau_xy")
# σ_x, σ_y and τ_xy as multiples of σ₀, for sheets in symbols. Their principal stresses are whole multiples too.
MULTIPLES = [(5, -1, 4), (-1, 5, 4), (9, 3, -4), (-3, -6, 2), (2, 5, -2), (-5, 3, -3)]


def state_of(p: Problem) -> Stress:
    if not p.symbolic:
        ranges = (steps(-120, 160, 10), steps(-120, 120, 10), steps(-70, 70, 5))
        values = [p.given(name, "MPa", [n for n in sizes if n]) for name, sizes in zip(NAMES, ranges, strict=True)]
        return Stress(*values)
    sigma_0, multiples = p.given("sigma_0", "MPa", steps(5, 20)), p.choose("multiples", MULTIPLES)
    return Stress(*(p.name(name, n * sigma_0) for name, n in zip(NAMES, multiples, strict=True)))


@exercise(Text("Plane stress", "Ebener Spannungszustand"), topic="stress", level=2, minutes=20, symbolic=True)
def plane_stress(p: Problem) -> None:
    state = state_of(p)
    x, y, xy = (f"${name} = @{name}$" if p.symbolic else f"${name}$" for name in NAMES)
    positive = " ($sigma_0 > 0$)" * p.symbolic
    p.statement(
        Text(
            f"The stresses {x}, {y} and {xy} act at a point of a thin steel sheet{positive}. Its faces are free of "
            f"load.",
            f"In einem Punkt eines dünnen Stahlblechs wirken die Spannungen {x}, {y} und {xy}{positive}. Die "
            f"Blechoberflächen sind unbelastet.",
        )
    )
    p.figure(stress_element(state))
    p.convention(
        Text(
            "The arrows show positive stresses. Angles count counter-clockwise from the $x$ axis.",
            "Die Pfeile zeigen positive Spannungen. Winkel zählen von der $x$-Achse aus gegen den Uhrzeigersinn.",
        )
    )

    p.step(Text("Principal stresses", "Hauptspannungen"))
    principal = sigma_1, sigma_2 = principal_stresses(p, state)
    p.ask(
        sigma_1,
        Text("Find the larger principal stress in the plane.", "Bestimmen Sie die größere Hauptspannung in der Ebene."),
        weight=2,
        sense="tension",
    )
    p.ask(
        sigma_2,
        Text(
            "Find the smaller principal stress in the plane.", "Bestimmen Sie die kleinere Hauptspannung in der Ebene."
        ),
        sense="tension",
    )

    p.step(Text("Principal direction", "Hauptrichtung"))
    phi_1 = principal_direction(p, state)
    p.explain(
        Text(
            "With $tau$ drawn upwards, the double angle on the circle turns against the angle in the sheet.",
            "Wird $tau$ nach oben aufgetragen, dreht der doppelte Winkel im Kreis entgegen dem Winkel im Blech.",
        )
    )
    p.sketch(
        mohr_circle(state.sigma_x, state.sigma_y, state.tau_xy),
        stress_element(Stress(*principal), angle=sp.deg(phi_1), angle_label="phi_1", acting=True),
    )
    p.ask(
        phi_1, Text("At what angle does $sigma_1$ act?", "Unter welchem Winkel wirkt $sigma_1$?"), kind="axis", weight=2
    )

    p.step(Text("Largest shear stress", "Größte Schubspannung"))
    p.ask(
        largest_shear(p, state, principal),
        Text(
            "Find the largest shear stress on any cut, including those inclined to the plane of the sheet.",
            "Wie groß ist die größte Schubspannung aller Schnitte, auch der zur Blechebene geneigten?",
        ),
        sense="size",
    )

    if p.choose("last", ["von-mises", "cut"], difficulty=True) == "cut":
        p.step(Text("Inclined cut", "Schräger Schnitt"))
        phi = p.given("phi", "deg", [15, 20, 25, 30, 35, 40, 50, 55, 60, 65, 70])
        p.prefer(abs(state.turned(sp.deg(phi)).tau_xy) < 0.97 * state.tau_max_in_plane)  # or the mean stress would do
        if not p.symbolic:  # nor may a principal stress do
            p.prefer(*(abs(state.turned(sp.deg(phi)).sigma_x - each) > 0.03 * abs(each) for each in principal))
        p.ask(
            normal_stress_on_cut(p, state, phi),
            Text(
                "Find the normal stress on the cut whose normal has the angle $phi$.",
                "Bestimmen Sie die Normalspannung in dem Schnitt, dessen Normale den Winkel $phi$ hat.",
            ),
            weight=2,
            sense="tension",
        )
    else:
        p.step(Text("Equivalent stress", "Vergleichsspannung"))
        p.ask(
            equivalent_stress(p, state, "von-mises", principal, "sigma_eq"),
            Text(
                "Find the von Mises equivalent stress.",
                "Bestimmen Sie die Vergleichsspannung nach der Gestaltänderungsenergiehypothese (von Mises).",
            ),
            sense="size",
        )
    # The circle must be large enough, beside its distance from the origin, to be drawn.
    p.prefer(state.tresca < 235e6, state.tau_max < 2 * state.tau_max_in_plane, abs(state.tau_xy) > state.tau_max / 4)
