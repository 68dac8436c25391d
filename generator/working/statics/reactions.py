"""The working for support reactions: degree of indeterminacy, free-body diagram and equilibrium."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import sympy as sp

from generator.exercise.authoring.parts import Drawing, Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.free_body import free_body
from generator.maths.grouping import terms
from generator.mechanics.algebra.formulas import sample, tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Bar, Clamp, ElasticSupport, Load, Node, Pin, Structure
from generator.working.statics.algebra import Row, Solved, formula, row_of, solve_in_turn, substituted
from generator.working.statics.body import (
    AXES,
    Action,
    FreeBody,
    Part,
    Point,
    Restraint,
    cut_free,
    force_terms,
    moment_terms,
    slips_in,
)
from generator.working.statics.omitted_loads import name_omitted_loads
from grader.base.errors import InputError
from grader.base.text import Text

Place = Node | Bar | str
Choice = Place | tuple[Node | str, str]


@dataclass(frozen=True)
class _Balance:
    """A sum of forces ``along`` an axis, or of moments about a ``pivot``."""

    actions: tuple[Action, ...]
    label: Text | str
    along: Point | None = None
    pivot: Node | None = None

    def sum(self, slip: Mistake | None = None) -> sp.Expr:
        if self.pivot is None:
            return terms(*force_terms(self.actions, self.along or AXES[0]))
        return terms(*moment_terms(self.actions, (self.pivot.x, self.pivot.y), slip=slip))

    def count(self, unknowns: Sequence[sp.Symbol]) -> int:
        return len(self.sum().free_symbols & set(unknowns))


@dataclass(frozen=True, eq=False)
class Reactions:
    """The reactions and bar forces: ``found["B"]``, ``found["A", "y"]``, ``found["A", "moment"]``, ``found[bar]``."""

    body: FreeBody
    redundants: tuple[sp.Symbol, ...]
    case: str
    solved: Solved
    slips: Mapping[Mistake, Solved]

    @property
    def structure(self) -> Structure:
        """The structure that these reactions hold."""
        return self.body.structure

    @property
    def symbols(self) -> tuple[sp.Symbol, ...]:
        """The symbols of all reactions and bar forces, the redundants among them."""
        return self.body.unknowns

    def __getitem__(self, choice: Choice) -> sp.Symbol:
        return _picked(self.body, choice)

    def in_redundants(self, expr: sp.Expr) -> sp.Expr:
        """The expression, which is linear in the reactions, with only loads and redundants left in it."""
        return formula(substituted(row_of(expr, self.symbols), self.solved))

    def expected(self, symbol: sp.Symbol, structure: Structure | None = None) -> sp.Expr | None:
        """The solver's value, in this or a changed structure. It has none for a pin beside another support."""
        restraint = next(restraint for restraint in self.body.restraints if restraint.symbol == symbol)
        source, solution = restraint.source, solve(structure or self.structure)
        if isinstance(source, Bar):
            return solution.member(source).N()
        beside = [r for r in self.body.restraints if r.node == source.at and not isinstance(r.source, Bar)]
        if any(r.source != source and (r.direction is None) == (restraint.direction is None) for r in beside):
            is_single = len(source.lines) + source.holds_rotation == 1 and source in solution.structure.supports
            return solution.support_force(source) if is_single else None
        reaction = solution.reaction(source.at)
        if restraint.direction is None:
            return reaction.moment
        return tidy(reaction.x * restraint.direction[0] + reaction.y * restraint.direction[1])

    @property
    def labels(self) -> dict[str, tuple[sp.Symbol, ...]]:
        """As `free_body` and `cut_figure` take them."""
        supports = [r for r in self.body.restraints if not isinstance(r.source, Bar)]
        return {r.node.name: tuple(other.symbol for other in supports if other.node == r.node) for r in supports}


def _picked(body: FreeBody, choice: Choice) -> sp.Symbol:
    place, component = choice if isinstance(choice, tuple) else (choice, "")
    name = getattr(place, "name", place)
    found = [r for r in body.restraints if name == (r.source.name if isinstance(r.source, Bar) else r.node.name)]
    if component:
        directions = {"x": AXES[0], "y": AXES[1], "moment": None}
        found = [r for r in found if component in directions and r.direction == directions[component]]
    if len({r.symbol for r in found}) != 1:
        raise InputError(
            f"{name} {component}".strip() + f" is not one of the reactions {', '.join(map(str, body.unknowns))}. "
            'Name a roller by its node, a bar by its name, or a component as in ("A", "y") or ("A", "moment").'
        )
    return found[0].symbol


def _freed(p: Problem, structure: Structure, case: str) -> FreeBody:
    solve(structure)  # refuses a mechanism
    used: list[str] = []

    def symbol(names: Sequence[str]) -> sp.Symbol:
        candidates = [name + case for name in (*names, *(f"{names[-1]}_{n}" for n in range(2, 20)))]
        used.append(next(name for name in candidates if name not in used and not p.is_named(name)))
        return p.unknown(used[-1])

    return cut_free(structure, symbol)


def _balances(body: FreeBody, unknowns: Sequence[sp.Symbol]) -> Iterator[_Balance]:
    for part in body.parts:
        actions = tuple(body.actions(part))
        where = _named(part) if len(body.parts) > 1 else ""
        yield _Balance(actions, f"{where}sum F_x = 0", AXES[0])
        yield _Balance(actions, f"{where}sum F_y = 0", AXES[1])
        if part.spans or part.nodes[0] in body.structure.rigid_joints:
            pivots = dict.fromkeys(r.node for r in body.restraints if r.node in part.nodes)
            sums = [_Balance(actions, f"{where}sum M^({node.name.strip('_')}) = 0", pivot=node) for node in pivots]
            yield min(sums, key=lambda balance: balance.count(unknowns))
        for node in part.nodes:
            yield from _hinge_balances(body, node, unknowns)


def _named(part: Part) -> str:
    """A part by its ends, as the start of a label."""
    ends = [node for node in part.nodes if sum(node in (span.first, span.second) for span in part.spans) < 2]
    return '"' + "".join(sorted(node.name.strip("_") for node in ends)) + '", '


def _hinge_balances(body: FreeBody, node: Node, unknowns: Sequence[sp.Symbol]) -> list[_Balance]:
    """No moment passes a hinge, so the moments about it vanish on either side."""
    found, name = [], node.name.strip("_")
    for span in body.spans:
        if node in (span.first, span.second) and body.structure.is_hinged(span.member, node):
            beyond = body.side(span, span.second if node == span.first else span.first)
            sums = []
            for part in (Part(beyond.nodes, (*beyond.spans, span)), body.side(span, node)):
                part = Part(part.nodes, tuple(other for other in body.spans if other in part.spans))
                where = _named(Part(tuple(dict.fromkeys((*part.nodes, node))), part.spans))
                sums.append(_Balance(tuple(body.actions(part)), f"{where}sum M^({name}) = 0", pivot=node))
            found.append(min(sums, key=lambda balance: balance.count(unknowns)))
    found.sort(key=lambda balance: balance.count(unknowns))
    return found if node in body.structure.rigid_joints else found[:-1]


def indeterminacy(p: Problem, structure: Structure) -> sp.Symbol:
    """Count unknowns and equations; returns n."""
    body = _freed(p, structure, "")
    balances = list(_balances(body, body.unknowns))
    r, whole = len(body.unknowns), sum(3 if part.spans else 2 for part in body.parts)
    hinges = len(balances) - whole
    kinds = ("reactions and bar forces", "Lagerreaktionen und Stabkräfte")
    if not any(isinstance(restraint.source, Bar) for restraint in body.restraints):
        kinds = ("reactions", "Lagerreaktionen")
    extra = ("", "")
    if hinges:
        extra = (
            f" and {hinges} hinge condition{'s' * (hinges > 1)}",
            f" und {hinges} Gelenkbedingung{'en' * (hinges > 1)}",
        )
    p.step(Text("Degree of static indeterminacy", "Grad der statischen Unbestimmtheit"))
    p.explain(
        Text(
            f"There are {r} unknown {kinds[0]}, and for them {whole} equations of equilibrium{extra[0]}.",
            f"Für {r} unbekannte {kinds[1]} gibt es {whole} Gleichgewichtsbedingungen{extra[1]}.",
        )
    )
    return p.let("n", terms(r, -whole, -hinges), "", expect=structure.degree)


def _spare(body: FreeBody) -> tuple[sp.Symbol, ...]:
    """The redundants that one would choose: clamps and pins stay, then the outer rollers, then springs and bars."""
    rows = [row_of(balance.sum(), body.unknowns) for balance in _balances(body, body.unknowns)]
    first = min(body.restraints, key=lambda r: (not isinstance(r.source, Clamp), not isinstance(r.source, Pin))).node

    def rank(r: Restraint) -> tuple[int, bool, float]:
        kinds = (Clamp, Pin, ElasticSupport, Bar)
        kind = next((n for n, cls in zip((0, 1, 3, 4), kinds, strict=True) if isinstance(r.source, cls)), 2)
        return kind, r.node != first, -abs(complex(sample(r.node.x - first.x), sample(r.node.y - first.y)))

    spare = []
    for unknown in dict.fromkeys(r.symbol for r in sorted(body.restraints, key=rank)):
        solved, rows = solve_in_turn(rows, [unknown])
        rows = [substituted(row, solved) for row in rows]
        spare += [] if solved else [unknown]
    return tuple(unknown for unknown in body.unknowns if unknown in spare)


def reactions(p: Problem, structure: Structure, redundants: Sequence[Choice] = (), *, case: str = "") -> Reactions:
    """Free-body diagram and equilibrium. If that is not enough, the reactions are expressed in the redundants.

    ``case`` tells several load cases of one problem apart: "0" makes A_y into A_y⁽⁰⁾.
    """
    suffix = f"^({case})" if case else ""
    body = _freed(p, structure, suffix)
    spare = tuple(_picked(body, choice) for choice in redundants) or (_spare(body) if structure.degree else ())
    wanted = [unknown for unknown in body.unknowns if unknown not in spare]
    balances = list(_balances(body, wanted))

    def solution(slip: Mistake | None) -> tuple[Solved, list[Row]]:
        return solve_in_turn([row_of(balance.sum(slip), body.unknowns) for balance in balances], wanted)

    solved, unused = solution(None)
    if unused or len(solved) < len(wanted):
        raise InputError(
            f"The structure is indeterminate to degree {structure.degree}, and must be determinate and stable without "
            f"its redundants. It is not without {', '.join(map(str, spare))}. Choose others."
        )
    slips = {slip: solution(slip)[0] for slip in slips_in(a for balance in balances for a in balance.actions)}
    found = Reactions(body, spare, suffix, solved, slips)
    p.redundant(*spare)
    name_omitted_loads(p, structure)
    title = Text("Equilibrium", "Gleichgewicht") if spare else Text("Support reactions", "Lagerreaktionen")
    p.step(Text(f"{title('en')}, case {case}", f"{title('de')}, Lastfall {case}") if case else title)
    p.explain(_introduction(body, len(balances)))
    p.sketch(_diagram(found))
    for balance in balances:
        if (total := balance.sum()) != 0:
            p.equation(total, 0, label=balance.label)
    if spare:
        _express_in_redundants(p, found)
    else:
        remaining_reactions(p, found)
    return found


def reaction_question(support: str, component: str) -> Text:
    """The usual words for "x", "y" or "moment" of a support, with the positive sense."""
    what, sense = {
        "x": (Text("the horizontal force", "die waagerechte Kraft"), Text("to the right", "nach rechts")),
        "y": (Text("the vertical force", "die senkrechte Kraft"), Text("upwards", "nach oben")),
        "moment": (Text("the moment", "das Moment"), Text("counter-clockwise", "gegen den Uhrzeigersinn")),
    }[component]
    return Text(
        "Find {what} of the support {at} on the structure (positive {sense}).",
        "Bestimmen Sie {what} des Lagers {at} auf das Tragwerk ({sense} positiv).",
    ).format(what=what, at=support, sense=sense)


def under(found: Reactions, loads: Sequence[Load]) -> Reactions:
    """The same free body under other loads, solved without a word."""
    body = replace(found.body, structure=found.structure.replace(loads=loads))
    wanted = [unknown for unknown in body.unknowns if unknown not in found.redundants]
    solved, _ = solve_in_turn([row_of(balance.sum(), body.unknowns) for balance in _balances(body, wanted)], wanted)
    return replace(found, body=body, solved=solved, slips={})


def _introduction(body: FreeBody, equations: int) -> Text:
    english = "The supports are replaced by their reactions. Moments count positive counter-clockwise."
    german = "Die Lager werden durch ihre Reaktionen ersetzt. Momente zählen gegen den Uhrzeigersinn positiv."
    if any(isinstance(restraint.source, Bar) for restraint in body.restraints):
        english += " Bars are cut, and their forces are drawn as tensions."
        german += " Stäbe werden geschnitten, ihre Kräfte als Zugkräfte angesetzt."
    if equations > 3 * len(body.parts):
        english += " A hinge passes on no moment, so the moments about it also balance on one side alone."
        german += " Ein Gelenk überträgt kein Moment; die Momente um das Gelenk heben sich daher an jedem Teil auf."
    return Text(english, german)


def _diagram(found: Reactions) -> Drawing:
    pulls = [(r.node, r.direction, r.symbol) for r in found.body.restraints if isinstance(r.source, Bar)]
    if not pulls or not found.body.spans:
        return free_body(found.structure, found.labels, axes=True)
    members = list(dict.fromkeys(span.member.name for span in found.body.spans))
    on_beams = {node for span in found.body.spans for node in (span.first, span.second)}
    pulls = [pull for pull in pulls if pull[0] in on_beams]
    return free_body(found.structure, found.labels, members=members, forces=pulls, axes=True)


def listed(symbols: Sequence[sp.Symbol], last: str) -> str:
    """The symbols for a sentence: "$A$, $B$ and $C$"."""
    names = [f"${symbol.name}$" for symbol in symbols]
    return f" {last} ".join(filter(None, (", ".join(names[:-1]), names[-1])))


def _express_in_redundants(p: Problem, found: Reactions) -> None:
    several = len(found.redundants) > 1
    p.explain(
        Text(
            f"These equations are too few. With {listed(found.redundants, 'and')} as the redundant{'s' * several}, "
            "they give:",
            f"Diese Gleichungen reichen nicht aus. Mit {listed(found.redundants, 'und')} als statisch "
            f"Überzählige{'n' if several else 'r'} folgt aus ihnen:",
        )
    )
    for unknown, row in found.solved.items():
        if row:
            p.equation(unknown, found.in_redundants(unknown))
        else:
            p.let(unknown, 0, _unit(p, found, unknown), expect=found.expected(unknown))


def _unit(p: Problem, found: Reactions, unknown: sp.Symbol) -> str | None:
    """Zero has no dimension of its own, so it takes that of the loads."""
    loads = [action for part in found.body.parts for action in found.body.actions(part)]
    load = next((action for action in loads if not action.size.free_symbols & set(found.symbols)), None)
    length = next((span.length for span in found.body.spans), None)
    if load is None or length is None:
        return None
    is_couple = any(r.symbol == unknown and r.direction is None for r in found.body.restraints)
    return p.unit_for(load.size * length ** (is_couple - (load.direction is None)))


def remaining_reactions(p: Problem, found: Reactions) -> None:
    """Work out the other reactions, once `let` has given the redundants their values."""

    def value(solved: Solved, unknown: sp.Symbol) -> sp.Expr:
        return formula(substituted(solved[unknown], solved) if found.redundants else solved[unknown])

    for unknown in found.solved:
        if not p.is_named(unknown.name):
            right = value(found.solved, unknown)
            wrong = {slip: value(solved, unknown) for slip, solved in found.slips.items()}
            # Another order of solving could refer to a reaction that is not known yet.
            wrong = {slip: v for slip, v in wrong.items() if all(p.is_named(s.name) for s in v.free_symbols)}
            p.let(
                unknown,
                right,
                _unit(p, found, unknown) if right == 0 else None,
                expect=found.expected(unknown),
                mistakes={slip: v for slip, v in wrong.items() if v != right},
            )
