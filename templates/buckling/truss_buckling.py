"""Two trusses of the same bars differ in their diagonal. Which is safer against buckling?"""

import sympy as sp

from loadcase import (
    Bar,
    Circle,
    Force,
    Mistake,
    Node,
    Pin,
    Problem,
    Section,
    Structure,
    Text,
    exercise,
    solve,
    solve_section,
    steps,
)
from loadcase.buckling import Column
from loadcase.figures import structure_figure
from loadcase.working.buckling import euler_load
from loadcase.working.mistakes import POLAR_FOR_AXIAL
from loadcase.working.trusses import TrussWorking

LOAD_FOR_BAR_FORCE = Mistake(
    "load-for-bar-force",
    Text(
        "A bar's buckling load is compared with the force in that bar, not with the load on the truss.",
        "Die Knicklast eines Stabs wird mit seiner Stabkraft verglichen, nicht mit der Last auf dem Fachwerk.",
    ),
    shortcut=True,
)
BARS = {"bracket": (["BC", "AC"], ["KM", "LM"]), "panel": (["AC", "CD", "BD", "BC"], ["KM", "MN", "LN", "KN"])}


@exercise(Text("Buckling in trusses", "Knicken im Fachwerk"), topic="buckling", level=2, minutes=25, symbolic=True)
def truss_buckling(p: Problem) -> None:
    layout = p.choose("layout", list(BARS), difficulty=True)
    P = p.given("P", "kN", steps(4, 40, 2))
    if p.symbolic:
        a = p.given("a", "m", steps(0.3, 0.6, 0.05))
        b, h = (n * a for n in p.choose("proportions", {"4 by 3": (4, 3), "3 by 4": (3, 4)}))
    else:
        b, h = p.given("b", "m", steps(1.2, 2.4, 0.2)), p.given("h", "m", steps(0.9, 2.1, 0.2))
    d, metal = p.given("d", "mm", steps(24, 50, 2)), p.material("steel", "aluminium")
    if layout == "bracket":
        places, load = {"A": (0, 0), "B": (0, h), "C": (b, h), "K": (0, 0), "L": (0, h), "M": (b, 0)}, {"y": -P}
    else:
        places = dict(zip("ABCDKLMN", [(0, 0), (b, 0), (0, h), (b, h)] * 2, strict=True))
        load = {"x": P}
    nodes = {name: Node(name, *at) for name, at in places.items()}

    p.statement(
        Text(
            f"Trusses I (left) and II (right) carry the same force $P$. All bars are solid round bars of "
            f"{metal.name} with the diameter $d$. Compare their safety against buckling.",
            f"Die Fachwerke I (links) und II (rechts) tragen dieselbe Kraft $P$. Alle Stäbe sind Rundstäbe aus "
            f"{metal.name} mit dem Durchmesser $d$. Vergleichen Sie die Knicksicherheiten.",
        )
    )
    p.convention(
        Text(
            "The bars are pinned at both ends and buckle elastically. The joints cannot leave the plane.",
            "Die Stäbe sind beidseitig gelenkig gelagert und knicken elastisch. Die Knoten können nicht aus der Ebene "
            "ausweichen.",
        )
    )
    p.step(Text("Cross-section", "Querschnitt"))
    disc = solve_section(Section([Circle((0, 0), d / 2)]), lambda size: float(size.subs(d, 1)))
    slips = {POLAR_FOR_AXIAL: sp.pi * d**4 / 32}
    I = p.let("I", sp.pi * d**4 / 64, "cm^4", expect=disc.I_y, mistakes=slips, positive=True)

    figures, safeties, area = [], [], sp.pi * d**2 / 4
    for n, (label, pairs) in enumerate(zip(("I", "II"), BARS[layout], strict=True)):
        numbered = enumerate(map(tuple, pairs), 1 + n * len(pairs))
        bars = [Bar(nodes[i], nodes[k], E=metal.E, A=area, name=str(number)) for number, (i, k) in numbered]
        A, B, C = [node for name, node in nodes.items() if name in "".join(pairs)][:3]
        structure = Structure(bars, [Pin(at=A), Pin(at=B)], [Force(at=C, **load)])
        figures.append(structure_figure(structure, width=36, height=30))

        truss = TrussWorking(p, structure)
        forces = {bar: truss.force(bar) for bar in bars}
        struts = [bar for bar in bars if p.decide(forces[bar] < -P / 1000)]
        p.step(Text(f"Safety of truss {label}", f"Knicksicherheit von Fachwerk {label}"))
        p.explain(
            Text(
                f"Only bars in compression buckle (Euler's case II), and the least safe one governs. $S_{label}$ is "
                "the largest compression.",
                f"Nur Druckstäbe knicken (Euler-Fall II); maßgebend ist die kleinste Sicherheit. $S_{label}$ ist die "
                "größte Druckkraft.",
            )
        )
        worst = struts[p.largest([-forces[bar] for bar in struts])]
        solution = solve(structure)
        solved = {bar: solution.member(bar).N() for bar in bars}
        S, ratios = p.let(f"S_{label}", forces[worst], "kN", expect=sp.Min(*solved.values(), evaluate=False)), []
        usage = {bar: -solved[bar] / Column(truss.length(bar), metal.E, disc.I_y).euler_load for bar in bars}
        for bar in struts:
            F_crit = euler_load(p, Column(truss.length(bar), metal.E, I), name=f"F_crit_{bar.name}")
            name = f"nu_{bar.name if len(struts) > 1 else label}"
            force = S if bar is worst else forces[bar]
            slips = {LOAD_FOR_BAR_FORCE: F_crit / P}
            ratios.append(p.let(name, F_crit / abs(force), "", expect=1 / usage[bar], mistakes=slips))
            p.require(F_crit < 0.7 * metal.strength * area)
        least = ratios[p.largest([-ratio for ratio in ratios])]
        if len(ratios) > 1:
            slips = {LOAD_FOR_BAR_FORCE: sp.Min(*ratios)}
            least = p.let(f"nu_{label}", least, "", expect=1 / sp.Max(*usage.values(), evaluate=False), mistakes=slips)
            p.in_general(least, sp.Min(*ratios))
        safeties.append(least)
        p.prefer(safeties[-1] > 1.2, safeties[-1] < 15)
        p.ask(
            S,
            Text(
                f"Find the largest compressive bar force in truss {label}, with its sign (tension is positive).",
                f"Bestimmen Sie die größte Druckkraft in Fachwerk {label}, mit Vorzeichen (Zug positiv).",
            ),
            weight=1 if layout == "bracket" else 2,
            sense="tension",
        )
        p.ask(
            safeties[-1],
            Text(
                f"Find the factor of safety of truss {label}.",
                f"Wie groß ist die Knicksicherheit von Fachwerk {label}?",
            ),
            weight=2,
        )
    p.figure(*figures)
    p.require(abs(safeties[0] / safeties[1] - 1) > 0.1)
    safer = "I" if p.decide(safeties[0] > safeties[1]) else "II"
    p.explain(Text(f"So truss {safer} is the safer one.", f"Fachwerk {safer} hat also die größere Knicksicherheit."))
