"""Marking formulas that are nearly the key: with a term dropped, or with another factor or exponent."""

import math
from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from grader.key import model as key
from grader.kinds import key_text, kind_of
from grader.kinds.base import Reading
from grader.reading.expression import parse_formula
from grader.reading.printing import write_formula
from grader.reading.tree import Call, Negative, Node, Number, Power, Product, Sum, evaluate

_ROUNDED_ONE = Number(Fraction("1.0001"))  # as a factor, it opens the allowance that a typed decimal has


def mutation_faults(problem: key.Problem) -> Iterator[str]:
    """Each mutant must fail as it is, and also beside a decimal. The key itself must pass beside one."""
    for question in problem.questions:
        kind = kind_of(question)
        if not kind.in_symbols:
            continue
        tree, keys = parse_formula(key_text(question)), kind.key_values(question)
        if not kind.is_right(question, _reading(question, Product((_ROUNDED_ONE, tree)))):
            yield f"{question.name} is marked wrong when its factor is rounded to five figures."
        for mutant in _mutants(tree):
            exact, rounded = _reading(question, mutant), _reading(question, Product((_ROUNDED_ONE, mutant)))
            if all(math.isclose(a, b, rel_tol=1e-12) for a, b in zip(exact.values, keys, strict=True)):
                continue  # the same function in this case, as when a term under min() never counts
            if kind.is_right(question, exact) or (
                kind.is_right(question, rounded) and not kind.is_nearly_right(question, exact)
            ):
                yield f"The wrong formula {write_formula(mutant, 'en', {})} passes as {question.name}."
                break


def _reading(question: key.Question, tree: Node) -> Reading:
    return Reading("", tuple(evaluate(tree, sample) for sample in kind_of(question).samples(question)), tree)


def _mutants(tree: Node) -> Iterator[Node]:
    """Each differs from the tree in one place."""
    match tree:
        case Number(value):
            yield Number(value + max(1, round(value / 10)))
        case Negative(operand):
            yield from map(Negative, _mutants(operand))
        case Sum(terms):
            yield from (Sum(terms[:i] + terms[i + 1 :]) for i in range(len(terms)))
            yield from map(Sum, _each_changed(terms))
        case Product(factors, divisors):
            yield from (replace(tree, factors=each) for each in _each_changed(factors))
            yield from (replace(tree, divisors=each) for each in _each_changed(divisors))
        case Power(base, exponent):
            yield from (Power(*each) for each in _each_changed((base, exponent)))
        case Call(_, arguments):
            yield Power(tree, Number(Fraction(2)))
            yield from (replace(tree, arguments=each) for each in _each_changed(arguments))
        case _:
            yield Product((Number(Fraction(2)), tree))
            yield Power(tree, Number(Fraction(2)))


def _each_changed(parts: tuple[Node, ...]) -> Iterator[tuple[Node, ...]]:
    for place, part in enumerate(parts):
        for mutant in _mutants(part):
            yield (*parts[:place], mutant, *parts[place + 1 :])
