"""Virtual work on a truss: the unit-load method for a displacement, and the force method for redundants."""

from collections.abc import Callable, Mapping, Sequence

import sympy as sp

from generator.maths.grouping import factors, terms
from generator.mechanics.plane.structure import Force, Member, Node, Spring
from generator.working.trusses.deformation import Deformation
from generator.working.trusses.equations import Substitution, form_of, written
from generator.working.trusses.figures import case_sketch
from generator.working.trusses.geometry import PROJECTED_LENGTH, Geometry, Link, Restraint, listed
from generator.working.trusses.joints import Joints
from grader.base.text import Text

Forces = Mapping[Link, sp.Symbol]
BAR = Text("Bar", "Stab")


def force_name(link: Link, pattern: str = "{base}{index}") -> str:
    base, _, index = (f"S_{link.name}" if isinstance(link, Member) else link.name).partition("_")
    return pattern.format(base=base, index=f"_{index}")


def side_case(geometry: Geometry, pattern: str, loads: Sequence[Force], cut: Mapping[Link, int], unit: str) -> Forces:
    """The forces in the determinate truss that is left when the links are cut. Their values are for a table."""
    ledger = geometry.ledger
    links: list[Link] = [*geometry.bars, *geometry.restraints]
    forces = {link: ledger.p.unknown(ledger.free_name(force_name(link, pattern))) for link in links}
    reactions = {forces[held] for held in geometry.restraints}

    def define(force: sp.Symbol, value: sp.Expr) -> None:
        ledger.let(force, value, unit, shown=force in reactions)

    joints = Joints(geometry, loads, forces, define, given=cut, brief=True)
    joints.write_bars()
    if wanted := [r.support.at for r in geometry.restraints if joints.is_open(r) and _counts(geometry, r)]:
        joints.write_joints(list(dict.fromkeys(wanted)))
    return {link: force for link, force in forces.items() if not joints.is_open(link)}


def _counts(geometry: Geometry, restraint: Restraint) -> bool:
    return restraint.gives_way or restraint in geometry.redundants


def unit_load(deformation: Deformation, node: Node, axis: int, forces: Forces, number: int, unit: str) -> sp.Expr:
    """Write the virtual forces for a displacement, and return its formula. ``number`` tells such cases apart."""
    geometry = deformation.geometry
    p, is_zero = geometry.ledger.p, geometry.ledger.is_zero
    way = (Text("horizontal", "Horizontal"), Text("vertical", "Vertikal"))[axis]
    p.step(Text("The {way} displacement of {node}", "{way}verschiebung von {node}").format(way=way, node=node.name))
    text = Text(
        "Principle of virtual forces: put a force 1 on {node}, in the direction of the displacement. The method of "
        "joints gives its bar forces, each of which does work on the real change in length of its bar.",
        "Prinzip der virtuellen Kräfte: In {node} greift eine Kraft 1 in Richtung der gesuchten Verschiebung an. Das "
        "Knotenpunktverfahren liefert ihre Stabkräfte; jede leistet Arbeit an der wirklichen Längenänderung "
        "ihres Stabs.",
    ).format(node=node.name)
    if geometry.redundants:
        text += Text(" The determinate truss will do for this.", " Dafür genügt das Grundsystem (Reduktionssatz).")
    p.explain(text)
    load, pattern = Force(node, int(axis == 0), int(axis == 1), label="1"), "bar({base}){index}" + "'" * number
    p.sketch(case_sketch(geometry, [load], geometry.redundants))
    virtual = side_case(geometry, pattern, [load], dict.fromkeys(geometry.redundants, 0), "")
    p.table(
        [(BAR, None), ("$" + pattern.format(base="S", index="_i") + "$", ""), ("$Deltal_i$", unit)],
        [(bar.name, virtual[bar], deformation.elongations[bar]) for bar in geometry.bars],
    )
    changes = {
        link: deformation.yielding(link, forces[link]) if isinstance(link, Restraint) else deformation.elongations[link]
        for link in virtual
    }
    return terms(*(factors(virtual[k], change) for k, change in changes.items() if not is_zero(virtual[k] * change)))


def flexibility(
    deformation: Deformation, first: Mapping[Link, sp.Expr], second: Mapping[Link, sp.Expr]
) -> list[sp.Expr]:
    """The terms of the sum of S S' l / EA, one for each stiffness, and of R R' / c for the springs."""
    groups: dict[sp.Expr, list[sp.Expr]] = {}
    for link in first:
        if link not in second or deformation.geometry.ledger.is_zero(product := first[link] * second[link]):
            continue
        if isinstance(link, Member) and link.A is not None:
            groups.setdefault(link.E * link.A, []).append(product * deformation.geometry.lengths[link])
        elif isinstance(link, Restraint) and isinstance(link.support, Spring):
            groups.setdefault(link.support.stiffness, []).append(product)
    return [terms(*parts) / stiffness for stiffness, parts in groups.items()]


def force_method(
    deformation: Deformation, forces: Forces, define: Callable[[sp.Symbol, sp.Expr], object], units: tuple[str, str]
) -> None:
    """Find the redundants, and ``define`` the force of each bar and of each support that matters."""
    geometry = deformation.geometry
    ledger, p, cut = geometry.ledger, geometry.ledger.p, geometry.redundants
    # Lengths enter both gaps alike, so a wrong one often moves the forces by less than any tolerance.
    p.mistake(PROJECTED_LENGTH, {}, only=[*deformation.elongations.values(), *deformation.displacements.values()])
    cases = _write_cases(geometry, forces, units[0])
    p.step(Text("Compatibility", "Verträglichkeit"))
    p.explain(
        Text(
            "The gaps at the cuts follow from the principle of virtual forces. In the real truss they are closed.",
            "Die Klaffungen an den Schnitten folgen aus dem Prinzip der virtuellen Kräfte. Im wirklichen Fachwerk "
            "sind sie null.",
        )
    )
    gaps = _write_gaps(deformation, cases, units)
    conditions = [
        form_of([(gaps[i, 0], 1), *((forces[link], gaps[max(i, j), min(i, j)]) for j, link in enumerate(cut, 1))])
        for i in range(1, len(cases))
    ]
    for condition in conditions:
        p.equation(written(condition), 0)
    Substitution(ledger, [forces[link] for link in cut], define).take(conditions)
    p.step(Text("Bar forces", "Stabkräfte"))
    p.explain(Text("The load cases are superposed.", "Die Lastfälle werden überlagert."))
    for link in cases[0]:
        if link not in cut:
            parts = [cases[0][link], *(case[link] * forces[x] for case, x in zip(cases[1:], cut, strict=True))]
            define(forces[link], terms(*(part for part in parts if not ledger.is_zero(part))))


def _write_cases(geometry: Geometry, forces: Forces, unit: str) -> list[Forces]:
    p, cut = geometry.ledger.p, geometry.redundants
    loads = [load for load in geometry.structure.loads if isinstance(load, Force)]
    p.step(Text("The determinate truss under the loads", "Grundsystem unter der Last (0-System)"))
    p.explain(
        Text(
            "Force method: take {names} as redundant. The cut truss is determinate, and the method of joints "
            "gives its forces, with tension positive.",
            "Kraftgrößenverfahren: Als statisch überzählig wählen wir {names}. Nach dem Schnitt bleibt ein statisch "
            "bestimmtes Grundsystem; das Knotenpunktverfahren liefert seine Kräfte (Zug positiv).",
        ).format(names=listed(f"${forces[link].name}$" for link in cut))
    )
    p.sketch(case_sketch(geometry, loads, cut))
    cases = [side_case(geometry, "{base}{index}^(0)", loads, dict.fromkeys(cut, 0), unit)]
    for i, link in enumerate(cut, 1):
        p.step(
            Text(
                f"The determinate truss under ${forces[link].name} = 1$",
                f"Grundsystem unter ${forces[link].name} = 1$ ({i}-System)",
            )
        )
        p.sketch(case_sketch(geometry, [], cut, pulled=link))
        cases.append(side_case(geometry, f"{{base}}{{index}}^({i})", [], {x: int(x == link) for x in cut}, ""))
    columns = [(f"$S_i^({i})$", "" if i else unit) for i in range(len(cases))]
    p.table(
        [(BAR, None), ("$l_i$", p.unit_for(geometry.bars[0].length)), *columns],
        [(bar.name, geometry.lengths[bar], *(case[bar] for case in cases)) for bar in geometry.bars],
    )
    return cases


def _write_gaps(
    deformation: Deformation, cases: list[Forces], units: tuple[str, str]
) -> dict[tuple[int, int], sp.Expr]:
    ledger, gaps = deformation.geometry.ledger, {}
    for i in range(1, len(cases)):
        for j in range(i + 1):
            parts = flexibility(deformation, cases[i], cases[j])
            if j == 0:
                imposed = (force * deformation.imposed(link) for link, force in cases[i].items())
                parts += [part for part in imposed if not ledger.is_zero(part)]
            unit = f"{units[1]}/{units[0]}" if j else units[1]
            gap = ledger.let(ledger.free_name(f"delta_{i}{j}"), terms(*parts), unit)
            gaps[i, j] = sp.S.Zero if ledger.is_zero(gap) else gap
    return gaps
