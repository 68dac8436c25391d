"""Working for plane stress: inclined cuts, principal stresses, equivalent stresses and Hooke's law.

The components of a state should be givens, named quantities or zero. The caller starts the steps.
"""

from typing import Literal

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import factors, root, terms
from generator.mechanics.stress import Strain, Stress
from generator.working.sections.mistakes import OTHER_PRINCIPAL_AXIS, SINGLE_ANGLE, TURNED_THE_WRONG_WAY
from generator.working.sizes import largest_of
from grader.base.errors import InputError
from grader.base.text import Text

Pair = tuple[sp.Symbol, sp.Symbol]
Hypothesis = Literal["rankine", "tresca", "von-mises"]

NOT_HALVED = Mistake(
    "stress-difference-not-halved",
    Text(
        "The radius of Mohr's circle holds half the difference of the normal stresses, not all of it.",
        "In den Radius des Mohrschen Kreises geht die halbe Differenz der Normalspannungen ein, nicht die ganze.",
    ),
)
NO_THIRD_STRESS = Mistake(
    "third-principal-stress-left-out",
    Text(
        "The third principal stress is zero, and it counts: here it is the largest or the smallest of the three.",
        "Die dritte Hauptspannung ist null und zählt mit: Hier ist sie die größte oder die kleinste der drei.",
    ),
    shortcut=True,
)
OTHER_HYPOTHESIS = Mistake(
    "other-strength-hypothesis",
    Text(
        "The hypotheses of Tresca and von Mises are mixed up.",
        "Die Hypothesen nach Tresca und nach von Mises sind verwechselt.",
    ),
)
STRESSES_ADDED = Mistake(
    "normal-and-shear-stress-added",
    Text(
        "Normal and shear stresses cannot simply be added. Use the formula of the hypothesis.",
        "Normal- und Schubspannungen lassen sich nicht einfach addieren. Verwenden Sie die Formel der Hypothese.",
    ),
)
NO_MIXED_TERM = Mistake(
    "mixed-term-left-out",
    Text(
        "The product of the two normal stresses is missing under the root.",
        "Unter der Wurzel fehlt das Produkt der beiden Normalspannungen.",
    ),
)
NO_POISSON_EFFECT = Mistake(
    "lateral-strain-left-out",
    Text(
        "This is Hooke's law for one axis. A stress also strains the material across its own direction.",
        "Das ist das einachsige Hookesche Gesetz. Eine Spannung dehnt den Werkstoff auch quer zu ihrer Richtung.",
    ),
    shortcut=True,
)
POISSON_SIGN = Mistake(
    "sign-of-lateral-strain",
    Text(
        "The term with Poisson's ratio has the wrong sign: tension shortens the material across its direction.",
        "Der Term mit der Querkontraktionszahl hat das falsche Vorzeichen: Zug verkürzt den Werkstoff in Querrichtung.",
    ),
)
NO_SHEAR = Mistake(
    "shear-stress-left-out",
    Text("The shear stress has been left out.", "Die Schubspannung wurde nicht berücksichtigt."),
    shortcut=True,
)


def _components(state: Stress) -> tuple[sp.Expr, sp.Expr, sp.Expr]:
    if state.sigma_z != 0:
        raise InputError("This working is for plane stress. Leave sigma_z out, or write the steps with let().")
    return state.sigma_x, state.sigma_y, state.tau_xy


def _halves(x: sp.Expr, y: sp.Expr) -> tuple[sp.Expr, sp.Expr]:
    return terms(x, y) / 2, terms(x, -y) / 2


def normal_stress_on_cut(p: Problem, state: Stress, angle: sp.Expr, name: str = "sigma_n") -> sp.Symbol:
    """On the cut whose normal is turned from x towards y by ``angle``, a quantity of the problem."""
    x, y, tau = _components(state)
    mean, half = _halves(x, y)

    p.explain(
        Text(
            "Equilibrium of a wedge with this cut gives the transformation formula.",
            "Das Gleichgewicht an einem Keil mit dieser Schnittfläche liefert die Transformationsformel.",
        )
    )

    def turned(by: sp.Expr) -> sp.Expr:
        return terms(mean, factors(half, sp.cos(by)), tau * sp.sin(by))

    mistakes = {SINGLE_ANGLE: turned(angle), TURNED_THE_WRONG_WAY: turned(-2 * angle)}
    mistakes[NO_SHEAR] = mean + half * sp.cos(2 * angle)
    return p.let(name, turned(2 * angle), "MPa", expect=state.turned(sp.deg(angle)).sigma_x, mistakes=mistakes)


def principal_stresses(p: Problem, state: Stress) -> Pair:
    """σ₁ ≥ σ₂ in the plane, from the centre sigma_M and the radius tau_R of Mohr's circle."""
    x, y, tau = _components(state)
    mean, half = _halves(x, y)
    p.explain(
        Text(
            "Mohr's circle has the centre $sigma_M$ and the radius $tau_R$. It meets the $sigma$ axis at the "
            "principal stresses.",
            "Der Mohrsche Kreis hat den Mittelpunkt $sigma_M$ und den Radius $tau_R$. Er schneidet die $sigma$-Achse "
            "in den Hauptspannungen.",
        )
    )
    centre = p.let("sigma_M", mean, "MPa")
    whole = sp.sqrt((x - y) ** 2 + tau**2)
    radius = p.let("tau_R", root(terms(half**2, tau**2)), "MPa", mistakes={NOT_HALVED: whole, NO_SHEAR: abs(half)})
    return (
        p.let("sigma_1", terms(centre, radius), "MPa", expect=state.sigma_1),
        p.let("sigma_2", terms(centre, -radius), "MPa", expect=state.sigma_2),
    )


def principal_direction(p: Problem, state: Stress) -> sp.Symbol:
    """φ₁, from x to the direction of σ₁; ask for it with ``kind="axis"``. Variants with σ_x = σ_y are not issued."""
    x, y, tau = _components(state)
    p.require(abs(x - y) > 0)
    double = sp.atan(2 * tau / terms(x, -y))
    along = "x" if p.decide(x > y) else "y"
    p.explain(
        Text(
            "The shear stress vanishes in the principal directions. The arctangent gives the one nearer to the $x$ "
            "axis. "
            f"As $sigma_{along}$ is the larger normal stress, $sigma_1$ lies nearer to the ${along}$ axis.",
            "In den Hauptrichtungen verschwindet die Schubspannung. Der Arkustangens liefert diejenige, die näher an "
            f"der $x$-Achse liegt. Da $sigma_{along}$ die größere Normalspannung ist, liegt $sigma_1$ näher an der "
            f"${along}$-Achse.",
        )
    )
    angle = factors(sp.S.Half, double)
    mistakes = {OTHER_PRINCIPAL_AXIS: angle + sp.pi / 2 if along == "x" else angle, SINGLE_ANGLE: double}
    mistakes[NO_SHEAR] = 0 if along == "x" else sp.pi / 2
    if along == "y":
        right_angle = p.name("90°", sp.pi / 2, "deg")
        angle = terms(angle, -right_angle if p.decide(tau < 0) else right_angle)
    phi_1 = p.let("phi_1", angle, "deg", expect=state.phi_1, mistakes=mistakes)
    p.in_general(phi_1, sp.atan2(2 * tau, x - y, evaluate=False) / 2)
    return phi_1


def largest_shear(p: Problem, state: Stress, principal: Pair) -> sp.Symbol:
    """τ_max over all cuts, those inclined to the plane included."""
    first, second = principal
    spread = _largest_difference(p, principal)
    tau = p.let("tau_max", spread / 2, "MPa", expect=state.tau_max, mistakes={NO_THIRD_STRESS: (first - second) / 2})
    p.in_general(tau, largest_of(first, second, first - second) / 2)
    return tau


def _largest_difference(p: Problem, principal: Pair) -> sp.Expr:
    first, second = principal
    if p.decide(second > 0):
        order, difference = "sigma_1 >= sigma_2 > sigma_3", first
    elif p.decide(first < 0):
        order, difference = "sigma_3 > sigma_1 >= sigma_2", -second
    else:
        order, difference = "sigma_1 >= sigma_3 >= sigma_2", terms(first, -second)
    p.explain(
        Text(
            "The largest shear stress is half the difference between the largest and the smallest principal stress. "
            f"The third one, across the plane, is $sigma_3 = 0$, so here ${order}$.",
            "Die größte Schubspannung ist die halbe Differenz aus größter und kleinster Hauptspannung. "
            f"Die dritte, senkrecht zur Ebene, ist $sigma_3 = 0$; hier gilt also ${order}$.",
        )
    )
    return difference


def equivalent_stress(
    p: Problem, state: Stress, hypothesis: Hypothesis, principal: Pair | None = None, name: str = ""
) -> sp.Symbol:
    """sigma_eq_R, sigma_eq_T or sigma_eq_M: from ``principal`` if given, or else from the components.

    Rankine and Tresca need ``principal`` unless the state is that of a bar, with one normal stress.
    """
    writers = {"rankine": ("R", _rankine), "tresca": ("T", _tresca), "von-mises": ("M", _von_mises)}
    if hypothesis not in writers:
        raise InputError(f"'{hypothesis}' is not a strength hypothesis. Use one of: {', '.join(writers)}.")
    if principal is None and hypothesis != "von-mises" and 0 not in _components(state)[:2]:
        raise InputError(f"With two normal stresses, '{hypothesis}' needs principal=principal_stresses(p, state).")
    letter, write = writers[hypothesis]
    return write(p, state, principal, name or f"sigma_eq_{letter}")


def _rankine(p: Problem, state: Stress, principal: Pair | None, name: str) -> sp.Symbol:
    p.explain(
        Text(
            "Rankine's hypothesis takes the principal stress of the largest magnitude.",
            "Nach der Normalspannungshypothese (Rankine) zählt die betragsgrößte Hauptspannung.",
        )
    )
    x, y, tau = _components(state)
    pulled = p.decide(x + y >= 0)
    if principal:
        stress = p.let(name, principal[0] if pulled else -principal[1], "MPa", expect=state.rankine)
        p.in_general(stress, largest_of(*principal))
        return stress
    sigma = x + y
    formula = terms(sigma if pulled else -sigma, root(terms(sigma**2, 4 * tau**2))) / 2
    mistakes = {STRESSES_ADDED: abs(sigma) + abs(tau), NO_SHEAR: abs(sigma)}
    stress = p.let(name, formula, "MPa", expect=state.rankine, mistakes=mistakes)
    p.in_general(stress, (largest_of(sigma) + sp.sqrt(sigma**2 + 4 * tau**2)) / 2)
    return stress


def _tresca(p: Problem, state: Stress, principal: Pair | None, name: str) -> sp.Symbol:
    p.explain(
        Text(
            "Tresca's hypothesis takes twice the largest shear stress.",
            "Nach der Schubspannungshypothese (Tresca) zählt das Doppelte der größten Schubspannung.",
        )
    )
    x, y, tau = _components(state)
    if principal:
        formula, mistakes = _largest_difference(p, principal), {NO_THIRD_STRESS: principal[0] - principal[1]}
    else:
        formula = root(terms((x + y) ** 2, 4 * tau**2))
        mistakes = {OTHER_HYPOTHESIS: state.von_mises, STRESSES_ADDED: abs(x + y) + abs(tau), NO_SHEAR: abs(x + y)}
    stress = p.let(name, formula, "MPa", expect=state.tresca, mistakes=mistakes)
    if principal:
        p.in_general(stress, largest_of(*principal, principal[0] - principal[1]))
    return stress


def _von_mises(p: Problem, state: Stress, principal: Pair | None, name: str) -> sp.Symbol:
    p.explain(
        Text(
            "The von Mises stress is the tension that would store the same energy of distortion.",
            "Die Vergleichsspannung nach von Mises ist die Zugspannung mit derselben Gestaltänderungsenergie.",
        )
    )
    x, y, tau = (*principal, sp.S.Zero) if principal else _components(state)
    mistakes = {OTHER_HYPOTHESIS: state.tresca}
    if tau != 0:
        mistakes[NO_SHEAR] = Stress(x, y).von_mises
    if x * y == 0:
        mistakes[STRESSES_ADDED] = abs(x + y) + abs(tau)
    else:
        mistakes[NO_MIXED_TERM] = sp.sqrt(x**2 + y**2 + 3 * tau**2)
    formula = root(terms(x**2, y**2, -x * y, 3 * tau**2))
    return p.let(name, formula, "MPa", expect=state.von_mises, mistakes=mistakes)


def hooke_strain(p: Problem, state: Stress, E: sp.Expr, nu: sp.Expr, axis: Literal["x", "y", "z"]) -> sp.Symbol:
    """epsilon_x, epsilon_y or epsilon_z of a plane state of stress, in mm/m."""
    x, y, _ = _components(state)
    strain = state.strain(E, nu)
    own, across, expected = {
        "x": (x, y, strain.epsilon_x),
        "y": (y, x, strain.epsilon_y),
        "z": (0, terms(x, y), state.epsilon_z(E, nu)),
    }[axis]
    mistakes = {NO_POISSON_EFFECT: own / E, POISSON_SIGN: (own + nu * across) / E} if axis != "z" else {}
    return p.let(f"epsilon_{axis}", terms(own, -nu * across) / E, "mm/m", expect=expected, mistakes=mistakes)


def hooke_stress(p: Problem, strain: Strain, E: sp.Expr, nu: sp.Expr, axis: Literal["x", "y"]) -> sp.Symbol:
    """sigma_x or sigma_y from the strains of a plane state of stress."""
    state = strain.stress(E, nu)
    own, across, expected = {
        "x": (strain.epsilon_x, strain.epsilon_y, state.sigma_x),
        "y": (strain.epsilon_y, strain.epsilon_x, state.sigma_y),
    }[axis]
    modulus = E / terms(1, -(nu**2))
    mistakes = {NO_POISSON_EFFECT: E * own, POISSON_SIGN: modulus * (own - nu * across)}
    return p.let(f"sigma_{axis}", factors(modulus, terms(own, nu * across)), "MPa", expect=expected, mistakes=mistakes)
