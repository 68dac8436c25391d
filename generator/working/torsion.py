"""Working for torsion: section values, internal torques, stresses and rotations. The caller starts the steps."""

from collections.abc import Sequence

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem, draft_of
from generator.figures.subjects.shafts import shaft_figure, torque_diagram
from generator.maths.grouping import Terms, factors, root, terms, whole
from generator.mechanics.torsion import Round, Segment, Shaft, ThinClosed, ThinOpen, share_torque, solve_shaft
from generator.working.mistakes import DEGREES_FOR_RADIANS, NO_BORE, POLAR_FOR_AXIAL, RADIUS_FOR_DIAMETER
from generator.working.sizes import largest_of
from grader.base.errors import InputError
from grader.base.text import Text

Section = Round | ThinClosed | ThinOpen

WRONG_WALL = Mistake(
    "wrong-wall-thickness",
    Text(
        "The shear stress is largest in the thinnest wall of a closed section, but in the thickest of an open one.",
        "Die Schubspannung ist beim geschlossenen Profil in der dünnsten Wand am größten, beim offenen in der "
        "dicksten.",
    ),
)
BREDT_FACTOR = Mistake(
    "bredt-factor-left-out",
    Text(
        "Bredt's formulas hold twice the enclosed area.",
        "In den Bredtschen Formeln steht das Doppelte der umschlossenen Fläche.",
    ),
)
NO_THIRD = Mistake(
    "strip-factor-left-out",
    Text(
        "The factor 1/3 is missing from the torsion constant of the open section.",
        "Im Torsionsträgheitsmoment des offenen Profils fehlt der Faktor 1/3.",
    ),
)
NEAREST_TORQUE = Mistake(
    "torques-not-summed",
    Text(
        "A segment carries the sum of all torques on one side of the cut, not only the nearest one.",
        "Ein Abschnitt überträgt die Summe aller Momente auf einer Seite des Schnitts, nicht nur das nächstgelegene.",
    ),
    shortcut=True,
)
ONE_SEGMENT = Mistake(
    "twists-not-summed",
    Text(
        "This is the twist of one segment. The rotation adds up over all segments from the clamp on.",
        "Das ist die Verdrehung eines Abschnitts. Der Drehwinkel summiert sich über alle Abschnitte ab der "
        "Einspannung.",
    ),
    shortcut=True,
)
NO_STIFFNESS = Mistake(
    "torsional-stiffness-left-out",
    Text(
        "The torque is shared by torsional stiffness, which depends on material, section and length.",
        "Das Moment verteilt sich nach den Drehsteifigkeiten; in sie gehen Werkstoff, Querschnitt und Länge ein.",
    ),
    shortcut=True,
)
ONE_PART = Mistake(
    "torque-not-shared",
    Text(
        "The torque is shared: the other part has to twist as well, and so takes some of it.",
        "Das Moment teilt sich auf: Auch der andere Teil muss sich verdrehen und übernimmt daher einen Anteil.",
    ),
    shortcut=True,
)


def torsion_constant(p: Problem, section: Section, name: str = "I_T") -> sp.Symbol:
    """I_T in cm⁴."""
    if isinstance(section, Round):
        formula, mistakes = sp.pi * _fourth_powers(section) / 32, _round_mistakes(section.I_T, 4)
        mistakes |= {NO_BORE: Round(section.diameter).I_T} if section.inner_diameter != 0 else {}
    elif isinstance(section, ThinClosed):
        p.explain(
            Text(
                "Bredt's second formula sums length over thickness for all walls.",
                "In der zweiten Bredtschen Formel wird Länge durch Dicke über alle Wände summiert.",
            )
        )
        formula = 4 * section.enclosed_area**2 / Terms(*(n * s / whole(t) for n, s, t in _counted(section)))
        mistakes = {BREDT_FACTOR: section.I_T / 4}
    else:
        p.explain(
            Text(
                "No shear flow can go round an open section. Its walls act as narrow strips, and the stress is "
                "largest in the thickest.",
                "Im offenen Profil kann kein Schubfluss umlaufen. Die Wände wirken als schmale Rechtecke, und die "
                "Spannung "
                "ist in der dicksten am größten.",
            )
        )
        formula = factors(sp.Rational(1, 3), terms(*(n * s * whole(t) ** 3 for n, s, t in _counted(section))))
        mistakes = {NO_THIRD: 3 * section.I_T}
    return p.let(name, formula, "cm^4", expect=section.I_T, mistakes=mistakes, positive=True)


def torsion_constants(p: Problem, segments: Sequence[Segment]) -> tuple[sp.Symbol, ...]:
    """I_T1, I_T2 … of the segments."""
    if any(isinstance(segment.section, Round) for segment in segments):
        p.explain(
            Text(
                "For a round section, $I_T$ is the polar second moment of area.",
                "Bei Kreis und Kreisring ist $I_T$ das polare Flächenträgheitsmoment.",
            )
        )
    return tuple(torsion_constant(p, segment.section, f"I_T{i}") for i, segment in enumerate(segments, 1))


def torsion_modulus(p: Problem, section: Section, name: str = "W_T", *, I_T: sp.Expr | None = None) -> sp.Symbol:
    """W_T in cm³, written in ``I_T`` where that is given and of use."""
    if isinstance(section, Round):
        formula, mistakes = _round_modulus(section, I_T)
    else:
        sizes = list(dict.fromkeys(t for _, t in section.walls))
        thinnest, thickest = sizes[p.largest([-t for t in sizes])], sizes[p.largest(sizes)]
        if isinstance(section, ThinClosed):
            p.explain(
                Text(
                    "The shear flow is the same all round, so the stress is largest in the thinnest wall. Bredt's "
                    "first formula "
                    "takes its thickness and the area inside the middle line.",
                    "Der Schubfluss ist ringsum gleich, die Spannung also in der dünnsten Wand am größten. In die "
                    "erste "
                    "Bredtsche Formel gehen deren Dicke und die von der Mittellinie umschlossene Fläche ein.",
                )
            )
            formula = 2 * section.enclosed_area * thinnest
            mistakes = {WRONG_WALL: 2 * section.enclosed_area * thickest, BREDT_FACTOR: formula / 2}
        else:
            constant = section.I_T if I_T is None else I_T
            formula, mistakes = constant / thickest, {WRONG_WALL: constant / thinnest}
    return p.let(name, formula, "cm^3", expect=section.W_T, mistakes=mistakes, positive=True)


def _round_modulus(section: Round, I_T: sp.Expr | None) -> tuple[sp.Expr, dict[Mistake, sp.Expr]]:
    D, mistakes = section.diameter, _round_mistakes(section.W_T, 3)
    if I_T is not None:
        return 2 * I_T / whole(D), {RADIUS_FOR_DIAMETER: I_T / D}
    if section.inner_diameter == 0:
        return sp.pi * whole(D) ** 3 / 16, mistakes
    return sp.pi * _fourth_powers(section) / factors(16, D), mistakes | {NO_BORE: Round(D).W_T}


def _fourth_powers(section: Round) -> sp.Expr:
    return terms(whole(section.diameter) ** 4, -(whole(section.inner_diameter) ** 4))


def _round_mistakes(value: sp.Expr, power: int) -> dict[Mistake, sp.Expr]:
    return {POLAR_FOR_AXIAL: value / 2, RADIUS_FOR_DIAMETER: value * 2**power}


def _counted(section: ThinClosed | ThinOpen) -> list[tuple[int, sp.Expr, sp.Expr]]:
    return [(section.walls.count(wall), *wall) for wall in dict.fromkeys(section.walls)]


def required_diameters(
    p: Problem, torque: sp.Expr, tau_allow: sp.Expr, theta_allow: sp.Expr, G: sp.Expr
) -> tuple[sp.Symbol, sp.Symbol]:
    """d_tau and d_phi of a solid round shaft: for the allowable stress, and for the allowable twist per length."""
    p.explain(
        Text(
            "The stress is $M_T/W_T$ with $W_T = pi d^3/16$, and the twist per length is $M_T/(G I_T)$ with "
            "$I_T = pi d^4/32$. Each limit gives a diameter.",
            "Die Spannung ist $M_T/W_T$ mit $W_T = pi d^3/16$, die Verdrillung $M_T/(G I_T)$ mit "
            "$I_T = pi d^4/32$. Jede Grenze liefert einen Durchmesser.",
        )
    )

    def diameter(name: str, power: int, limit: sp.Expr, of_unit_diameter: sp.Expr) -> sp.Symbol:
        solved = root(torque / (limit * of_unit_diameter), power)
        mistakes = {POLAR_FOR_AXIAL: root(2, power) * solved, RADIUS_FOR_DIAMETER: solved / 2}
        formula = root(2 ** (power + 1) * torque / (sp.pi * limit), power)
        return p.let(name, formula, "mm", expect=solved, mistakes=mistakes, positive=True)

    return diameter("d_tau", 3, tau_allow, Round(1).W_T), diameter("d_phi", 4, G * theta_allow, Round(1).I_T)


def internal_torques(p: Problem, shaft: Shaft, constants: Sequence[sp.Expr]) -> tuple[sp.Symbol, ...]:
    """M_T1, M_T2 … of a shaft that is clamped on the left, at both ends or not at all, with their diagram.

    ``constants``, here and below, are the segments' I_T as named quantities.
    """
    if shaft.clamped == "right":
        raise InputError("This working starts at A. Use clamped='left', 'both' or 'none'.")
    solution = solve_shaft(shaft)
    beyond = [shaft.torques.get(point, sp.S.Zero) for point in shaft.points[1:]]
    held = [_redundant_torque(p, shaft, beyond, constants)] if shaft.clamped == "both" else []
    p.explain(
        Text(
            "Cut each segment. Its torque is the sum of the torques to the right of the cut, positive along $x$.",
            "Das Torsionsmoment eines Abschnitts ist die Summe der Momente rechts vom Schnitt, positiv in "
            "$x$-Richtung.",
        )
    )
    torques = []
    for i, expected in enumerate(solution.torques):
        mistakes = {NEAREST_TORQUE: beyond[i]} if beyond[i] != 0 and not held else {}
        torques.append(p.let(f"M_T{i + 1}", terms(*beyond[i:], *held), "N*m", expect=expected, mistakes=mistakes))
    p.sketch(torque_diagram(shaft, torques, draft_of(p).derivation.unit_of(torques[0].name)))
    return tuple(torques)


def _redundant_torque(p: Problem, shaft: Shaft, beyond: Sequence[sp.Expr], constants: Sequence[sp.Expr]) -> sp.Symbol:
    end = shaft.points[-1]
    reaction = p.unknown(f"M_{end}")
    p.explain(
        Text(
            f"Equilibrium gives one equation for two clamping torques. Release {end} and apply $M_{end}$ there. "
            f"As {end} cannot turn, the twists of the segments must add up to zero.",
            f"Das Gleichgewicht liefert eine Gleichung für zwei Einspannmomente. Die Einspannung {end} wird gelöst "
            f"und durch $M_{end}$ ersetzt. Da sich {end} nicht dreht, müssen sich die Verdrehungen der Abschnitte "
            "aufheben.",
        )
    )
    p.sketch(shaft_figure(shaft, reactions={end: reaction}))
    stiffnesses = _stiffnesses(p, shaft.segments, constants)
    twists = [terms(*beyond[i:], reaction) / c for i, c in enumerate(stiffnesses)]
    p.equation(p.name(f"phi_{end}", 0), terms(*twists), 0)

    def solved(cs: Sequence[sp.Expr]) -> sp.Expr:
        return -terms(*(terms(*beyond[i:]) / c for i, c in enumerate(cs))) / terms(*(1 / c for c in cs))

    two_springs = len(stiffnesses) == 2 and beyond[1] == 0
    formula = -factors(stiffnesses[1] / terms(*stiffnesses), beyond[0]) if two_springs else solved(stiffnesses)
    by_length = solved([1 / segment.length for segment in shaft.segments])
    p.redundant(reaction)
    mistakes = {NO_STIFFNESS: by_length, ONE_PART: 0}
    return p.let(reaction, formula, "N*m", expect=solve_shaft(shaft).reactions[end], mistakes=mistakes)


def _stiffnesses(p: Problem, segments: Sequence[Segment], constants: Sequence[sp.Expr]) -> list[sp.Symbol]:
    p.explain(
        Text(
            "A part with the torsional stiffness $c_T$ twists by $M_T/c_T$ radians.",
            "Ein Teil mit der Drehsteifigkeit $c_T$ verdreht sich um $M_T/c_T$ (im Bogenmaß).",
        )
    )
    return [
        p.let(f"c_T{i}", segment.G * I_T / segment.length, "kN*m", positive=True)
        for i, (segment, I_T) in enumerate(zip(segments, constants, strict=True), 1)
    ]


def parallel_torques(
    p: Problem, torque: sp.Expr, segments: Sequence[Segment], constants: Sequence[sp.Expr]
) -> tuple[sp.Symbol, ...]:
    """M_T1, M_T2 … of segments that share a torque and twist by one angle."""
    stiffnesses = _stiffnesses(p, segments, constants)
    torques = [p.unknown(f"M_T{i}") for i in range(1, len(segments) + 1)]
    p.explain(
        Text(
            "Together the parts carry the whole torque, and they twist by the same angle. So they share the torque in "
            "proportion to their stiffnesses.",
            "Zusammen übertragen die Teile das ganze Moment, und sie verdrehen sich um denselben Winkel. Das Moment "
            "verteilt sich daher im Verhältnis der Drehsteifigkeiten.",
        )
    )
    p.equation(terms(*torques), torque)
    p.equation(*(M_T / c for M_T, c in zip(torques, stiffnesses, strict=True)))
    for M_T, c, expected in zip(torques, stiffnesses, share_torque(torque, segments), strict=True):
        share = factors(c / terms(*stiffnesses), torque)
        p.let(M_T, share, "N*m", expect=expected, mistakes={NO_STIFFNESS: torque / len(segments)})
    p.redundant(*torques[:-1])
    p.mistake(ONE_PART, dict.fromkeys(torques, 0) | {torques[0]: torque})
    return tuple(torques)


def shaft_stresses(
    p: Problem, segments: Sequence[Segment], torques: Sequence[sp.Expr], constants: Sequence[sp.Expr]
) -> tuple[sp.Symbol, ...]:
    """tau_1, tau_2 …: the size of the largest shear stress in each segment."""
    p.explain(
        Text(
            "The largest shear stress in a segment is the size of its torque over its torsional section modulus.",
            "Die größte Schubspannung eines Abschnitts ist der Betrag des Torsionsmoments, geteilt durch das "
            "Torsionswiderstandsmoment.",
        )
    )
    stresses = []
    for i, (segment, M_T, I_T) in enumerate(zip(segments, torques, constants, strict=True), 1):
        W_T = torsion_modulus(p, segment.section, f"W_T{i}", I_T=I_T)
        size = M_T if p.decide(M_T >= 0) else abs(M_T)
        stresses.append(p.let(f"tau_{i}", size / W_T, "MPa", expect=abs(M_T) / segment.section.W_T))
        p.in_general(stresses[-1], largest_of(M_T) / W_T)
    return tuple(stresses)


def shaft_rotations(
    p: Problem, shaft: Shaft, torques: Sequence[sp.Expr], constants: Sequence[sp.Expr]
) -> dict[str, sp.Symbol]:
    """phi_B, phi_C … in degrees, relative to A, for each point that is free to turn."""
    p.explain(
        Text(
            "From A on, each segment adds its twist. The fraction is an angle in radians; $1 [rad] = 180°/pi$.",
            "Von A aus kommt in jedem Abschnitt dessen Verdrehung hinzu. Der Bruch liefert den Winkel "
            "im Bogenmaß; $1 [rad] = 180°/pi$.",
        )
    )
    expected, before = solve_shaft(shaft).rotations, sp.S.Zero
    rotations: dict[str, sp.Symbol] = {}
    for point, segment, M_T, I_T in zip(shaft.points[1:], shaft.segments, torques, constants, strict=True):
        if point not in shaft.clamps:
            twist = (M_T * segment.length if segment.length.is_Atom else factors(M_T, segment.length)) / (
                segment.G * I_T
            )
            mistakes = {DEGREES_FOR_RADIANS: before + sp.rad(twist)} | ({ONE_SEGMENT: twist} if rotations else {})
            before = p.let(f"phi_{point}", terms(before, twist), "deg", expect=expected[point], mistakes=mistakes)
            rotations[point] = before
    return rotations
