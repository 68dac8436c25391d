"""The working for a straight beam: EI w″ = −M integrated twice, its constants, and the redundants."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import count

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import Terms, factors, terms, ungrouped
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.structure import Bar, Spring, Structure, Temperature
from generator.working.beams.conditions import Condition, Field, boundary_conditions, is_hinge, transition_conditions
from generator.working.beams.curves import Curve, Term, bracket_moment, polynomial_curve
from generator.working.statics.algebra import Row, Solved, formula, in_notation, row_of, solve_in_turn, substituted
from generator.working.statics.body import Span
from generator.working.statics.internal_forces import Segment, coordinate, internal_forces, silent_segments
from generator.working.statics.reactions import Reactions, listed, remaining_reactions
from generator.working.statics.shortcuts import name_shortcuts
from grader.base.errors import InputError
from grader.base.text import Text

CONSTANTS_LEFT_OUT = Mistake(
    "integration-constants-left-out",
    Text(
        "The constants of integration are missing. They are not all zero here.",
        "Die Integrationskonstanten fehlen. Sie sind hier nicht alle null.",
    ),
)


@dataclass(frozen=True, eq=False)
class ElasticLine:
    """A solved beam. ``segments`` hold its internal forces."""

    structure: Structure
    segments: tuple[Segment, ...]
    fields: tuple[Field, ...]
    constants: tuple[sp.Symbol, ...]
    found: Reactions | None = None


def elastic_line(p: Problem, found: Reactions, *, brackets: bool | None = None) -> ElasticLine:
    """M(x), two integrations, the conditions, and from them the constants, the redundants and the other reactions.

    A beam of several segments is written with Macaulay's brackets if its EI is constant, unless ``brackets=False``.
    """
    spans = _in_a_row(found)
    uniform = len({_stiffness(span) for span in spans}) == 1 and all(_warping(found, span) == 0 for span in spans)
    if brackets and not uniform:
        raise InputError("Macaulay's brackets need one EI throughout and no heat from one side. Use brackets=False.")
    names = (name for number in count(1) if not p.is_named(name := f"C_{number}"))
    pairs = ((p.unknown(next(names)), p.unknown(next(names))) for _ in count())
    if uniform and len(spans) > 1 if brackets is None else brackets:
        segments = silent_segments(found, spans[0].first)
        fields, constants = _with_brackets(p, found, spans, next(pairs))
    else:
        quantities = "NM" if any(span.member.A is not None for span in spans) else "M"
        segments = internal_forces(p, found, quantities, shortest=True)
        fields, constants = _by_segments(p, found, spans, segments, [next(pairs) for _ in spans])
    _introduce_conditions(p, found, fields)
    conditions, shift = boundary_conditions(p, found, spans, fields)
    zeros = _solve(p, found, [*conditions, *transition_conditions(p, found, fields)], constants + shift, fields[0])
    fields = [replace(f, slope=f.slope.without(zeros), deflection=f.deflection.without(zeros)) for f in fields]
    return ElasticLine(found.structure, segments, tuple(fields), tuple(c for c in constants if c not in zeros), found)


def _in_a_row(found: Reactions) -> list[Span]:
    """The spans from left to right."""
    spans = list(found.body.spans)
    following = {span.first: span for span in spans}
    row = [span for span in spans if all(other.second != span.first for other in spans)][:1]
    while row and row[-1].second in following:
        row.append(following.pop(row[-1].second))
    bars = [r.symbol for r in found.body.restraints if isinstance(r.source, Bar)]
    is_one = len(row) == len(spans) > 0 and len(found.body.parts) == 1 and len(bars) == len(set(bars))
    if not is_one or any(span.member.direction != (1, 0) for span in spans):
        raise InputError("The elastic line is written for one horizontal beam whose members run from left to right.")
    for span in row:
        if getattr(span.member, "I", None) is None:
            raise InputError(f"The elastic line needs E and I of member {span.member.name}. Give both.")
    return row


def _stiffness(span: Span) -> sp.Expr:
    return span.member.E * span.member.I  # type: ignore[attr-defined]


def _warping(found: Reactions, span: Span) -> sp.Expr:
    """The curvature w″ from heat on one side."""
    loads = [load for load in found.structure.loads if isinstance(load, Temperature) and load.on == span.member]
    return sp.Add(*(load.on.alpha * load.top_minus_bottom / load.on.depth for load in loads if load.top_minus_bottom))


def _integrate(
    p: Problem, field: Field, moment: sp.Symbol | None, curvature: Curve, constants: Sequence[sp.Symbol], *kinks: Term
) -> Field:
    slope = curvature.integrated().plus(*kinks, Term(constants[0], 0))
    deflection = slope.integrated().plus(Term(constants[1], 0))
    for order, curve in ((2, curvature), (1, slope), (0, deflection)):
        w = p.name(field.name(order), curve.formula / field.stiffness)
        law = [-moment] if order == 2 and moment is not None else []
        p.equation(factors(field.stiffness, w), *law, curve.formula)
    return replace(field, slope=slope, deflection=deflection)


def _begin_integration(p: Problem) -> None:
    p.step(Text("Elastic line", "Biegelinie"))
    p.explain(
        Text(
            "The deflection $w$ counts positive downwards. Its differential equation is integrated twice:",
            "Die Durchbiegung $w$ zählt nach unten positiv. Ihre Differentialgleichung wird zweimal integriert:",
        )
    )


def _by_segments(
    p: Problem, found: Reactions, spans: Sequence[Span], segments: Sequence[Segment], pairs: Sequence[Sequence]
) -> tuple[list[Field], list[sp.Symbol]]:
    _begin_integration(p)
    fields = []
    for span, constants in zip(spans, pairs, strict=True):
        segment = next(segment for segment in segments if segment.first == span.first)
        heat = Term(_stiffness(span) * _warping(found, span), 0)
        curvature = polynomial_curve(-segment.M, segment.x).plus(heat)
        moment = None if heat.factor else p.name(f"M{segment.index}({segment.x})", segment.M)
        field = Field((span.first, span.second), _stiffness(span), segment.index, curvature, curvature)
        fields.append(_integrate(p, field, moment, curvature, constants))
    return fields, [constant for pair in pairs for constant in pair]


def _with_brackets(
    p: Problem, found: Reactions, spans: Sequence[Span], constants: Sequence[sp.Symbol]
) -> tuple[list[Field], list[sp.Symbol]]:
    nodes = (spans[0].first, *(span.second for span in spans))
    x = coordinate(p, "x", tidy(nodes[-1].x - nodes[0].x))
    moment, left = bracket_moment(found, nodes, x), nodes[0].name.strip("_")
    p.step(Text("Bending moment", "Momentenverlauf"))
    p.explain(
        Text(
            f"With $x$ measured from {left}, Macaulay's brackets give one formula for the whole beam: $⟨x - x_i⟩^n$ is "
            "zero for $x < x_i$, and $(x - x_i)^n$ from there on. For the left part:",
            f"Zählt $x$ von {left} aus, so genügt mit dem Föppl-Symbol eine Formel für den ganzen Balken: "
            "$⟨x - x_i⟩^n$ ist null für $x < x_i$ und danach $(x - x_i)^n$. Am linken Teil gilt:",
        )
    )
    p.equation(M := p.name("M(x)", moment.formula), moment.formula)
    _begin_integration(p)
    field = Field(nodes, _stiffness(spans[0]), "", moment, moment)
    hinges = [node for node in nodes if is_hinge(found, node)]
    kinks = [Term(p.unknown(f"K_{node.name.strip('_')}"), 0, nodes.index(node), field.place(node)) for node in hinges]
    field = _integrate(p, field, M, moment.negated(), constants, *kinks)
    for node, kink in zip(hinges, kinks, strict=True):
        place = in_notation(field.place(node))
        p.explain(
            Text(
                f"The constant ${kink.factor}$ allows for the kink at the hinge, $x = {place}$.",
                f"Die Konstante ${kink.factor}$ erfasst den Knick im Gelenk bei $x = {place}$.",
            )
        )
    return [field], [*constants, *(kink.factor for kink in kinks)]


def _introduce_conditions(p: Problem, found: Reactions, fields: Sequence[Field]) -> None:
    english, german = ["The supports prescribe how the beam moves."], ["Die Lager schreiben die Verformung vor."]
    restraints = found.body.restraints
    if any(isinstance(r.source, Spring | Bar) for r in restraints):
        english.append("An elastic support gives way in proportion to its force.")
        german.append("Eine elastische Stützung gibt proportional zu ihrer Kraft nach.")
    if any(r.direction and 0 not in r.direction for r in restraints):
        english.append("An inclined support ties $w$ to the axial displacement $u$, for which $E A u' = N$.")
        german.append("Ein schräges Lager koppelt $w$ mit der Längsverschiebung $u$; für sie gilt $E A u' = N$.")
    if len(fields) > 1:
        english.append("Where two segments meet, the beam has no step, and a kink only at a hinge.")
        german.append("An den Bereichsgrenzen hat der Balken keinen Sprung und einen Knick nur in einem Gelenk.")
        p.step(Text("Boundary and transition conditions", "Rand- und Übergangsbedingungen"))
    else:
        p.step(Text("Boundary conditions", "Randbedingungen"))
    p.explain(Text(" ".join(english), " ".join(german)))


def _without(side: sp.Expr, zeros: set[sp.Symbol]) -> sp.Expr:
    if not side.free_symbols & zeros:
        return side
    parts = side.args if isinstance(side, Terms) else sp.Add.make_args(ungrouped(side))
    return terms(*(part.xreplace(dict.fromkeys(zeros, sp.S.Zero)) for part in parts))


def _solve(
    p: Problem, found: Reactions, conditions: Sequence[Condition], constants: Sequence[sp.Symbol], field: Field
) -> set[sp.Symbol]:
    """Print the conditions and work out all unknowns. Returns the constants that are zero."""
    rows: list[Row] = []
    zeros: set[sp.Symbol] = set()
    for condition in conditions:
        left, right = _without(condition.left, zeros), _without(condition.right, zeros)
        left, right = (right, left) if left == 0 else (left, right)
        p.equation(left, right, label=condition.label)
        if left in constants and right == 0:
            zeros.add(p.let(left, 0, shown=False))
        else:
            rows.append(row_of(left - right, [*constants, *found.symbols]))
    solved, unused = solve_in_turn(rows, [constant for constant in constants if constant not in zeros])
    if found.redundants:
        for constant, row in solved.items():
            p.equation(constant, formula(row))
        _find_redundants(p, found, solved, unused)
    if solved:
        p.explain(Text("For the constants, this gives:", "Für die Konstanten ergibt sich:"))
    for constant, row in solved.items():
        known = formula({key: value for key, value in row.items() if key not in zeros})
        if known == 0:
            zeros.add(p.let(constant, 0))
        else:
            p.let(constant, known)
    return zeros


def _find_redundants(p: Problem, found: Reactions, constants: Solved, unused: Sequence[Row]) -> None:
    rows = [substituted(substituted(row, constants), found.solved) for row in unused]
    solved, _ = solve_in_turn(rows, found.redundants)
    if len(solved) < len(found.redundants):
        raise InputError("The elastic line leaves a redundant open. Give the beam an area A, or remove a support.")
    p.step(Text("Support reactions", "Lagerreaktionen"))
    gone = ("the constants and ", "der Konstanten und ") if constants else ("", "")
    p.explain(
        Text(
            f"With {gone[0]}the other reactions eliminated, only {listed(found.redundants, 'and')} "
            f"{'are' if len(solved) > 1 else 'is'} left:",
            f"Nach Einsetzen {gone[1]}der übrigen Reaktionen bleib{'en' if len(solved) > 1 else 't'} nur "
            f"{listed(found.redundants, 'und')}:",
        )
    )
    for row in rows:
        p.equation(formula(row, apart=True), 0)
    for redundant, row in solved.items():
        is_closed = set(row) == {1} and row[sp.S.One].as_numer_denom()[1].has(sp.Add)
        p.let(redundant, row[sp.S.One] if is_closed else formula(row), expect=found.expected(redundant))
    name_shortcuts(p, found)
    p.explain(Text("Equilibrium gives the other reactions:", "Das Gleichgewicht liefert die übrigen Reaktionen:"))
    remaining_reactions(p, found)
