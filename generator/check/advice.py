"""What makes an exercise weaker in an exam, though it is not wrong. Each function yields a sentence for each find."""

from collections import defaultdict
from collections.abc import Iterable, Iterator

from generator.exercise.authoring import parts
from generator.exercise.authoring.derivation import Derivation
from generator.exercise.variants.answers import question_points
from generator.exercise.variants.variant import Variant

REDUNDANT_SHARE = 0.4
"""What a student must lose who invents the redundant and carries it on."""

UNEQUAL_WORK = 1.5
"""The longest worked solution in one exam may have this many times the lines of the shortest, or `_FEW_LINES` more."""
_FEW_LINES = 3


def without_second_route(derivation: Derivation) -> Iterator[str]:
    """The names of the answers that nothing confirms."""
    for ask in derivation.asks:
        node = derivation.graph.get(ask.symbol.name) if ask.symbol is not None else None
        if isinstance(node, parts.Quantity) and node.expected is None:
            yield ask.name


def cheap_redundant(variant: Variant) -> Iterator[str]:
    derivation = variant.derivation
    named = {name for name in derivation.redundants if name in derivation.graph}
    first = {name for name in named if derivation.inputs(name) & named == {name}}
    asked = {ask.symbol.name for ask in variant.asks if ask.symbol is not None}

    def needs_redundant(name: str) -> bool:
        """Other than through an earlier answer."""
        node = derivation.graph.get(name)
        if name in first or not isinstance(node, parts.Quantity):
            return name in first
        direct = {symbol.name for symbol in node.expr.free_symbols} - asked
        return any(needs_redundant(other) for other in direct if not first.isdisjoint(derivation.inputs(other)))

    for points in (None, 10) if first else ():
        shares = question_points(variant, points)
        pairs = zip(variant.asks, shares, strict=True)
        lost = sum(share for ask, share in pairs if ask.symbol is not None and needs_redundant(ask.symbol.name))
        if lost < REDUNDANT_SHARE * sum(shares) - 1e-9:
            yield (
                f"Inventing {', '.join(sorted(first))} and carrying it on costs only {lost / sum(shares):.0%} of the "
                f"points. Give it a weight of at least {REDUNDANT_SHARE:.0%}."
            )
            return


def unequal_work(derivations: Iterable[Derivation]) -> Iterator[str]:
    """Among the arrangements that can meet in one exam."""
    exams: dict[object, list[Derivation]] = defaultdict(list)
    for derivation in derivations:
        exams[tuple((each.name, each.label) for each in derivation.arrangement if each.difficulty)].append(derivation)
    remedy = "Mark the choice that causes it with difficulty=True."
    for together in exams.values():
        first = together[0]
        if other := next((each for each in together if _questions(each) != _questions(first)), None):
            yield f"One exam would mix other questions or weights: {_contrast(first, other)}. {remedy}"
        short, long = min(together, key=_lines), max(together, key=_lines)
        if _lines(long) > max(UNEQUAL_WORK * _lines(short), _lines(short) + _FEW_LINES):
            lines = f"{_lines(short)} and {_lines(long)} lines"
            yield f"One exam would mix solutions of {lines}: {_contrast(short, long)}. {remedy}"


def _questions(derivation: Derivation) -> list[tuple[str, str, float]]:
    return [(ask.name, ask.kind, ask.weight) for ask in derivation.asks]


def _lines(derivation: Derivation) -> int:
    """Equations and the rows of tables."""
    tables = sum(len(part.rows) for part in derivation.working if isinstance(part, parts.Listing))
    return tables + sum(isinstance(part, parts.Definition | parts.Identity) for part in derivation.working)


def _contrast(one: Derivation, other: Derivation) -> str:
    labels = {each.name: each.label for each in other.arrangement}
    differing = [each for each in one.arrangement if labels.get(each.name, each.label) != each.label]
    return ", ".join(f"{each.name} = {each.label} or {labels[each.name]}" for each in differing) or "other numbers"
