"""The formula sheet. Its signs are those of the solvers; the tests evaluate the formulas against them."""

from collections.abc import Collection
from functools import cache

from generator.catalogue.topics import TOPICS
from generator.exercise.variants.prose import fixed_inline
from generator.maths.notation import notation
from generator.maths.tree import Word, row
from generator.render.breaking import LINE, WIDE
from generator.render.document import Block, Equation, Heading, Paragraph, Together
from generator.render.width import width
from grader.base.text import Text

_TITLE = Text("Formula sheet", "Formelsammlung")

FORMULAS: dict[str, list[tuple[Text, list[str]]]] = {
    "bars": [
        (Text("Stress and strain", "Spannung und Dehnung"), ["sigma = frac(N; A)", "epsilon = frac(Deltal; l)"]),
        (Text("Material law", "Stoffgesetz"), ["epsilon = frac(sigma; E) + alpha DeltaT"]),
        (
            Text("Elongation", "Längenänderung"),
            ["Deltal = frac(N l; E A) + alpha DeltaT l", "Deltal = int_0^l (frac(N(x); E A(x)) + alpha DeltaT) dx"],
        ),
    ],
    "stress": [
        (
            Text("Turned axes", "Gedrehte Achsen"),
            [
                "sigma_xi = frac(sigma_x + sigma_y; 2) + frac(sigma_x - sigma_y; 2) cos(2 phi) + tau_xy sin(2 phi)",
                "tau_(xi eta) = -frac(sigma_x - sigma_y; 2) sin(2 phi) + tau_xy cos(2 phi)",
            ],
        ),
        (
            Text("Principal stresses", "Hauptspannungen"),
            [
                "sigma_1_2 = frac(sigma_x + sigma_y; 2) +- sqrt((frac(sigma_x - sigma_y; 2))^2 + tau_xy^2)",
                "tan(2 phi_1) = frac(2 tau_xy; sigma_x - sigma_y)",
            ],
        ),
        (
            Text("Hooke's law", "Hookesches Gesetz"),
            [
                "epsilon_x = frac(sigma_x - nu (sigma_y + sigma_z); E) + alpha DeltaT",
                "gamma_xy = frac(tau_xy; G)",
                "G = frac(E; 2 (1 + nu))",
            ],
        ),
    ],
    "sections": [
        (
            Text("Centroid", "Schwerpunkt"),
            ["y_S = frac(sum y_i A_i; sum A_i)", "z_S = frac(sum z_i A_i; sum A_i)"],
        ),
        (Text("Definitions", "Definitionen"), ["I_y = int z^2 dA", "I_z = int y^2 dA", "I_yz = -int y z dA"]),
        (
            Text("Parallel-axis theorem", "Satz von Steiner"),
            [
                "I_y = sum (I_y_i + (z_i - z_S)^2 A_i)",
                "I_z = sum (I_z_i + (y_i - y_S)^2 A_i)",
                "I_yz = sum (I_yz_i - (y_i - y_S) (z_i - z_S) A_i)",
            ],
        ),
        (
            Text("Turned axes", "Gedrehte Achsen"),
            [
                "I_eta = frac(I_y + I_z; 2) + frac(I_y - I_z; 2) cos(2 phi) + I_yz sin(2 phi)",
                "I_(eta zeta) = -frac(I_y - I_z; 2) sin(2 phi) + I_yz cos(2 phi)",
            ],
        ),
        (
            Text("Principal moments", "Hauptträgheitsmomente"),
            [
                "I_1_2 = frac(I_y + I_z; 2) +- sqrt((frac(I_y - I_z; 2))^2 + I_yz^2)",
                "tan(2 phi_1) = frac(2 I_yz; I_y - I_z)",
            ],
        ),
        (Text("Rectangle", "Rechteck"), ["I_y = frac(b h^3; 12)", "I_z = frac(h b^3; 12)"]),
        (
            Text("Right triangle", "Rechtwinkliges Dreieck"),
            ["I_y = frac(b h^3; 36)", "I_z = frac(h b^3; 36)", "|I_yz| = frac(b^2 h^2; 72)"],
        ),
        (Text("Circle", "Kreis"), ["I_y = frac(pi r^4; 4)"]),
        (Text("Semicircle", "Halbkreis"), ["z_S = frac(4 r; 3 pi)", "I_y = (frac(pi; 8) - frac(8; 9 pi)) r^4"]),
    ],
    "bending": [
        (
            Text("Principal axes", "Hauptachsen"),
            ["sigma = frac(N; A) + frac(M_y; I_y) z - frac(M_z; I_z) y"],
        ),
        (
            Text("Any centroidal axes", "Beliebige Schwerachsen"),
            ["sigma = frac(N; A) + frac((M_y I_z - M_z I_yz) z - (M_z I_y - M_y I_yz) y; I_y I_z - I_yz^2)"],
        ),
        (
            Text("Section modulus", "Widerstandsmoment"),
            ["W_y = frac(I_y; |z|_max)", "|sigma|_max = frac(|M_y|; W_y)"],
        ),
    ],
    "deflection": [
        (Text("Equilibrium", "Gleichgewicht"), ["V'(x) = -q(x)", "M'(x) = V(x)"]),
        (Text("Elastic line", "Biegelinie"), ["E I w''(x) = -M(x)"]),
        (
            Text("Cantilever, end force", "Kragträger, Einzelkraft am Ende"),
            ["w(l) = frac(F l^3; 3 E I)", "w'(l) = frac(F l^2; 2 E I)"],
        ),
        (
            Text("Cantilever, clockwise end moment", "Kragträger, Endmoment im Uhrzeigersinn"),
            ["w(l) = frac(M_0 l^2; 2 E I)", "w'(l) = frac(M_0 l; E I)"],
        ),
        (
            Text("Cantilever, uniform load", "Kragträger, Gleichlast"),
            ["w(l) = frac(q l^4; 8 E I)", "w'(l) = frac(q l^3; 6 E I)"],
        ),
        (
            Text("Simple beam, force at midspan", "Einfeldträger, Einzelkraft in der Mitte"),
            ["w_max = frac(F l^3; 48 E I)", "w'(0) = frac(F l^2; 16 E I)"],
        ),
        (
            Text("Simple beam, uniform load", "Einfeldträger, Gleichlast"),
            ["w_max = frac(5 q l^4; 384 E I)", "w'(0) = frac(q l^3; 24 E I)"],
        ),
    ],
    "shear": [
        (Text("First moment of the part cut off", "Statisches Moment der Restfläche"), ["S_y = int z dA"]),
        (Text("Solid section", "Vollquerschnitt"), ["tau(z) = frac(V S_y(z); I_y b(z))"]),
        (Text("Thin open section", "Dünnwandiges offenes Profil"), ["tau(s) = frac(V S_y(s); I_y t(s))"]),
        (Text("Rectangle", "Rechteck"), ["tau_max = frac(3 V; 2 A)"]),
    ],
    "torsion": [
        (
            Text("Stress and twist", "Spannung und Verdrehung"),
            ["tau_max = frac(M_T; W_T)", "theta = frac(M_T l; G I_T)"],
        ),
        (
            Text("Circle and tube", "Kreis und Kreisring"),
            ["I_T = frac(pi (r_outer^4 - r_inner^4); 2)", "W_T = frac(I_T; r_outer)"],
        ),
        (
            Text("Thin closed section (Bredt)", "Dünnwandig geschlossen (Bredt)"),
            ["I_T = frac(4 A_mean^2; oint ds / t)", "W_T = 2 A_mean t_min"],
        ),
        (
            Text("Thin open section", "Dünnwandig offen"),
            ["I_T = frac(1; 3) sum h_i t_i^3", "W_T = frac(I_T; t_max)"],
        ),
    ],
    "combined": [
        (
            Text("Rankine", "Normalspannungshypothese"),
            ["sigma_eq = frac(|sigma| + sqrt(sigma^2 + 4 tau^2); 2)"],
        ),
        (
            Text("Tresca", "Schubspannungshypothese"),
            ["sigma_eq = sqrt(sigma^2 + 4 tau^2)", "sigma_eq = sigma_max - sigma_min"],
        ),
        (
            Text("von Mises", "Gestaltänderungsenergiehypothese"),
            [
                "sigma_eq = sqrt(sigma^2 + 3 tau^2)",
                "sigma_eq = sqrt(sigma_x^2 + sigma_y^2 - sigma_x sigma_y + 3 tau_xy^2)",
            ],
        ),
        (
            Text("Thin cylindrical vessel", "Dünnwandiger Zylinderkessel"),
            ["sigma_phi = frac(p r; t)", "sigma_x = frac(p r; 2 t)"],
        ),
    ],
    "energy": [
        (
            Text("Strain energy", "Formänderungsenergie"),
            ["Pi = int (frac(N^2; 2 E A) + frac(M^2; 2 E I) + frac(M_T^2; 2 G I_T)) dx"],
        ),
        (
            Text("Castigliano's theorem", "Satz von Castigliano"),
            ["w_k = frac(partial Pi; partial F_k)", "phi_k = frac(partial Pi; partial M_k)"],
        ),
        (
            Text("Unit-load method", "Prinzip der virtuellen Kräfte"),
            ["delta = int (frac(N bar(N); E A) + frac(M bar(M); E I) + frac(M_T bar(M)_T; G I_T)) dx"],
        ),
        (Text("Force method", "Kraftgrößenverfahren"), ["delta_10 + X_1 delta_11 = 0"]),
    ],
    "buckling": [
        (
            Text("Euler", "Euler"),
            ["F_crit = frac(pi^2 E I_min; l_K^2)", "sigma_crit = frac(pi^2 E; lambda^2)"],
        ),
        (Text("Clamped and free", "Eingespannt und frei"), ["l_K = 2 l"]),
        (Text("Pinned at both ends", "Beidseitig gelenkig"), ["l_K = l"]),
        (Text("Clamped and pinned", "Eingespannt und gelenkig"), ["l_K ~ 0.7 l"]),
        (Text("Clamped at both ends", "Beidseitig eingespannt"), ["l_K = 0.5 l"]),
        (
            Text("Slenderness", "Schlankheitsgrad"),
            ["lambda = frac(l_K; i)", "i = sqrt(frac(I_min; A))", "lambda_lim = pi sqrt(frac(E; sigma_P))"],
        ),
        (Text("Tetmajer", "Tetmajer"), ["sigma_crit = a - b lambda", "lambda < lambda_lim"]),
    ],
}

_SIGNS = {
    "bars": Text("$N$ is positive in tension.", "$N$ ist als Zugkraft positiv."),
    "stress": Text(
        "Tension is positive. $tau_xy$ points along $y$ on the face with the normal $x$; $phi$ turns from $x$ to $y$.",
        "Zug ist positiv. $tau_xy$ zeigt am positiven $x$-Schnittufer in $y$-Richtung; $phi$ dreht von $x$ nach $y$.",
    ),
    "sections": Text(
        "Second moments refer to the centroid; $phi$ turns from $y$ to $z$. $b$ lies along $y$ and $h$ along $z$. "
        "The semicircle's straight edge is parallel to $y$, and its $z_S$ counts from there.",
        "Trägheitsmomente gelten für Schwerachsen; $phi$ dreht von $y$ nach $z$. $b$ liegt in $y$-, $h$ in "
        "$z$-Richtung. Die gerade Kante des Halbkreises ist parallel zu $y$, sein $z_S$ zählt von dort.",
    ),
    "bending": Text(
        "$y$ and $z$ count from the centroid. $M_y$ pulls on the side of $+z$, and $M_z$ on the side of $-y$.",
        "$y$ und $z$ zählen vom Schwerpunkt. $M_y$ erzeugt Zug bei $+z$, $M_z$ bei $-y$.",
    ),
    "deflection": Text(
        "$x$ runs to the right, from the clamp or the left support. $w$, $q$ and $F$ are positive downwards; "
        "$M$ is positive with tension at the bottom.",
        "$x$ läuft von der Einspannung oder dem linken Lager nach rechts. $w$, $q$ und $F$ sind nach unten positiv; "
        "ein positives $M$ erzeugt unten Zug.",
    ),
    "shear": Text(
        "$V$ acts along the principal axis $z$, through the shear centre.",
        "$V$ wirkt in Richtung der Hauptachse $z$ durch den Schubmittelpunkt.",
    ),
    "torsion": Text(
        "$theta$ is in radians. $A_mean$ is the area inside the wall's centre line.",
        "$theta$ gilt im Bogenmaß. $A_mean$ ist die von der Profilmittellinie umschlossene Fläche.",
    ),
    "combined": Text(
        "$sigma_max$ and $sigma_min$ are the extremes of all three principal stresses.",
        "$sigma_max$ und $sigma_min$ sind die größte und die kleinste aller drei Hauptspannungen.",
    ),
    "energy": Text(
        "A bar marks the section forces under the unit load. Displacements count in the sense of their load.",
        "Überstrichen sind die Schnittgrößen infolge der Einheitslast. Verschiebungen zählen in Richtung ihrer Last.",
    ),
    "buckling": Text(
        "$l_K$ is the buckling length and $sigma_P$ the limit of proportionality.",
        "$l_K$ ist die Knicklänge, $sigma_P$ die Proportionalitätsgrenze.",
    ),
}

_BUILDS_ON = {
    "bending": ("sections", "deflection"),
    "deflection": ("bars", "sections"),
    "shear": ("sections",),
    "combined": ("stress", "bending", "torsion"),
    "drills": ("bars", "sections", "bending", "deflection"),
}
"""Exercises on a topic also need the formulas of these."""


def formula_sheet(topics: Collection[str], language: str) -> list[Block]:
    """Empty if none of the topics has formulas."""
    needed = {*topics, *(other for topic in topics for other in _BUILDS_ON.get(topic, ()))}
    parts = [_topic(topic, language) for topic in FORMULAS if topic in needed]
    return [Heading((_TITLE(language),)), *parts] if parts else []


@cache
def _topic(topic: str, language: str) -> Block:
    lines: list[Block] = [Paragraph(fixed_inline(_SIGNS[topic], language), small=True)]
    for label, formulas in FORMULAS[topic]:
        parts = [part for formula in formulas for part in (WIDE, WIDE, notation(formula, language))]
        name = Word(label(language))
        if width(row(name, *parts)) <= LINE:
            lines.append(Equation((row(*parts[2:]),), name))
        else:
            lines += [
                Equation((Word(f"{name.text}:"),)),
                *(Equation((row(*parts[i : i + 3]),)) for i in range(0, len(parts), 3)),
            ]
    return Together((Heading((TOPICS[topic](language),), 2), *lines))
