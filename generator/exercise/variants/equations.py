"""A definition as a line of the solution: name = formula = numbers inserted = result."""

from functools import lru_cache

import sympy as sp

from generator.exercise.authoring.derivation import Derivation
from generator.exercise.authoring.parts import Definition
from generator.exercise.variants.variant import Variant
from generator.maths.layout import inserted, layout
from generator.maths.tree import Fenced, Fraction, Math, Operator, Root, Row, Script, row
from generator.maths.view import View
from grader.kinds import kind_of


def sides(definition: Definition, variant: Variant, view: View) -> tuple[Math, ...]:
    symbol, expr = definition.quantity.symbol, definition.quantity.expr
    found = [view.math(side) for side in (symbol, *definition.laws)]
    if not expr.is_Number:
        found.append(view.math(expr))
    if variant.symbolic:
        found += _with_closed_forms(variant.derivation, expr, view.language)
    elif not _is_plain(expr) and not variant.derivation.is_function(symbol.name):
        found.append(inserted(expr, view.language, lambda name: _value(name, variant, view)))
    asked = any(ask.symbol == symbol and kind_of(ask).in_symbols for ask in variant.asks)
    if variant.symbolic or asked:
        found.append(closed_form(variant, symbol, view))
    if not variant.derivation.is_function(symbol.name) and not (variant.symbolic or asked):
        if variant.values[symbol.name] and _comes_out_in_radians(variant.derivation, definition):
            found.append(view.quantity(symbol, "rad"))
        found.append(view.math_of_value(symbol.name))
    unique = [side for side, after in zip(found, [*found[1:], None], strict=True) if side != after]
    return tuple(unique if len(unique) > 1 else [*unique, view.math(expr)])


@lru_cache(maxsize=8192)
def _comes_out_in_radians(derivation: Derivation, definition: Definition) -> bool:
    """Whether an angle in degrees is worked out from lengths and forces, so that a calculator shows another number."""
    quantity = definition.quantity
    if derivation.unit_of(quantity.symbol.name) != "deg" or quantity.expr.has(sp.atan, sp.atan2, sp.asin, sp.acos):
        return False
    return any(derivation.unit_of(symbol.name) not in ("deg", "") for symbol in quantity.expr.free_symbols)


def closed_form(variant: Variant, symbol: sp.Symbol, view: View) -> Math:
    """The value in the givens; as a number with its unit if it depends on none."""
    formula = variant.derivation.closed_form(symbol)
    if formula.free_symbols:
        return _readable(formula, view.language)
    if formula.is_Rational and formula.q <= 200 and not variant.derivation.unit_of(symbol.name):
        return layout(formula, view.language)
    return view.math_of_value(symbol.name)


@lru_cache(maxsize=8192)
def _is_plain(expr: sp.Expr) -> bool:
    """Whether putting numbers in would only repeat the formula or the result."""
    return not expr.free_symbols or expr.is_Symbol or (-expr).is_Symbol


def _value(name: str, variant: Variant, view: View) -> Math:
    """A variable of integration keeps its symbol."""
    return view.math(name) if variant.derivation.is_function(name) else view.math_of_value(name)


@lru_cache(maxsize=4096)
def _readable(formula: sp.Expr, language: str) -> Math:
    """A coefficient made of roots and π is also given as a decimal, and only so if it is long."""
    coefficient, rest = formula.as_independent(*formula.free_symbols, as_Add=False)
    size = sp.count_ops(coefficient)
    unwieldy = any(abs(n.p) > 99_999 or n.q > 99_999 for n in coefficient.atoms(sp.Rational))
    if not unwieldy and not coefficient.has(sp.Add, sp.Function):
        return layout(formula, language)
    decimal = layout(sp.Float(float(coefficient)) * rest, language)
    return decimal if size > 14 or unwieldy else row(layout(formula, language), Operator("≈"), decimal)


@lru_cache(maxsize=4096)
def _with_closed_forms(derivation: Derivation, expr: sp.Expr, language: str) -> tuple[Math, ...]:
    """The formula with earlier results put in, where that is a step of its own and stays short."""
    forms = {symbol.name: derivation.closed_form(symbol) for symbol in expr.atoms(sp.Symbol)}
    earlier = [form for name, form in forms.items() if not (form.is_Symbol and form.name == name)]
    if _is_plain(expr) or not earlier or sum(sp.count_ops(form) for form in earlier) > 30:
        return ()

    def value(name: str) -> Math:
        return Fenced(layout(forms[name], language)) if forms[name].is_Add else layout(forms[name], language)

    step = inserted(expr, language, value)
    return (step,) if _storeys(step) < 2 else ()


def _storeys(math: Math) -> int:
    """How deeply fractions stand inside each other."""
    match math:
        case Row(items):
            return max(map(_storeys, items), default=0)
        case Fraction(top, bottom):
            return 1 + max(_storeys(top), _storeys(bottom))
        case Script(body) | Root(body) | Fenced(body):
            return _storeys(body)
    return 0
