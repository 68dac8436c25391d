"""Expressions compiled once and evaluated for many variants, and written out for the key."""

import math
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache

import sympy as sp

from generator.maths.grouping import Factors, Terms, ungrouped
from grader.base.errors import InputError

Values = Mapping[str, float]
"""The value of each symbol in SI, by name."""

NOISE = 1e-11
"""Relative differences below this are taken for rounding error, so that ties fall alike on every machine."""


def _add(*parts: float) -> float:
    total = sum(parts)
    return 0.0 if abs(total) < NOISE * max(map(abs, parts)) else total


def _add_two(first: float, second: float) -> float:
    """As `_add`, in a third of the time. Most sums have two terms."""
    total = 0 + first + second
    return 0.0 if abs(total) < NOISE * abs(first) or abs(total) < NOISE * abs(second) else total


def _snapped(function: Callable[[float], float]) -> Callable[[float], float]:
    return lambda angle: value if abs(value := function(angle)) > 1e-14 or abs(angle) < 1 else 0.0


_FUNCTIONS = {sp.log: "ln", sp.Abs: "abs", sp.Max: "max", sp.Min: "min"}
_FUNCTIONS |= {f: f.__name__ for f in (sp.sin, sp.cos, sp.tan, sp.asin, sp.acos, sp.atan, sp.atan2, sp.exp, sp.sign)}
_SCOPE = {name: getattr(math, name) for name in ("asin", "acos", "atan", "atan2", "exp", "pow")}
_SCOPE |= {name: _snapped(getattr(math, name)) for name in ("sin", "cos", "tan")}
_SCOPE |= {"add": _add, "add_two": _add_two, "ln": math.log, "sign": lambda x: (x > 0) - (x < 0)}


@lru_cache(maxsize=32768)
def compiled(expr: sp.Basic) -> Callable[[Values], float]:
    """A fast function of the symbols' values. Where the expression has no real value it returns NaN."""
    # The source is written here from the tree; a symbol's name enters only as a quoted dictionary key.
    function = eval(f"lambda v: {_python(expr)}", _SCOPE)

    def value(values: Values) -> float:
        try:
            return function(values)
        except (ArithmeticError, ValueError):
            return math.nan
        except KeyError as error:
            raise InputError(f"The symbol {error} is used before it has a value.") from None

    return value


def _python(expr: sp.Basic) -> str:
    if expr.is_Symbol:
        return f"v[{expr.name!r}]"
    if expr.is_Number or expr.is_NumberSymbol or expr is sp.zoo or expr is sp.I:
        return f"({float(expr)!r})" if expr.is_real else "float('nan')"
    if expr is sp.true or expr is sp.false:
        return str(bool(expr))
    if isinstance(expr, sp.Integral | sp.cot):
        return _python(_elementary(expr))
    if isinstance(expr, sp.Piecewise):
        return "(" + "".join(f"{_python(e)} if {_python(c)} else " for e, c in expr.args) + "float('nan'))"
    parts = [_python(part) for part in expr.args]
    if isinstance(expr, sp.Add | Terms):
        return f"{'add_two' if len(parts) == 2 else 'add'}({', '.join(parts)})"
    if isinstance(expr, sp.Mul | Factors):
        return f"({' * '.join(parts)})"
    if expr.is_Relational:
        return f"(add({parts[0]}, -{parts[1]}) {expr.rel_op} 0)"
    if isinstance(expr, sp.And | sp.Or):
        return "(" + (" and " if isinstance(expr, sp.And) else " or ").join(parts) + ")"
    if isinstance(expr, sp.SingularityFunction):
        return f"(pow(d, {parts[2]}) if (d := add({parts[0]}, -{parts[1]})) >= 0 <= {parts[2]} else 0.0)"
    return f"{'pow' if expr.is_Pow else _function_name(expr)}({', '.join(parts)})"


def _function_name(expr: sp.Basic) -> str:
    if expr.func not in _FUNCTIONS:
        raise InputError(f"{expr} cannot be evaluated. Write it with powers, roots and elementary functions.")
    return _FUNCTIONS[expr.func]


@lru_cache(maxsize=1024)
def _elementary(expr: sp.Expr) -> sp.Expr:
    if isinstance(expr, sp.cot):
        return sp.cos(expr.args[0]) / sp.sin(expr.args[0])
    value = ungrouped(expr.function)
    for x, low, high in expr.limits:
        low, high = ungrouped(low), ungrouped(high)
        if value.is_polynomial(x):
            powers = (term.as_coeff_exponent(x) for term in sp.Add.make_args(sp.expand(value, power_base=True)))
            value = sp.Add(*(c * (high ** (n + 1) - low ** (n + 1)) / (n + 1) for c, n in powers))
        else:
            value = sp.integrate(value, (x, low, high))
    if value.has(sp.Integral):
        raise InputError(f"{expr} has no closed form. Give its value as a formula.")
    return value


def worked_out(expr: sp.Expr) -> sp.Expr:
    """The same value with its integrals done and its grouping undone."""
    return ungrouped(expr.xreplace({integral: _elementary(integral) for integral in expr.atoms(sp.Integral)}))


def formula_text(expr: sp.Expr, names: Mapping[str, str] | None = None) -> str:
    """The expression in the grader's grammar, with symbols renamed by ``names``."""

    def text(expr: sp.Basic, binding: int = 0) -> str:
        if expr.is_Symbol:
            return (names or {}).get(expr.name, expr.name)
        if expr.is_Add:
            written, strength = " + ".join(map(text, expr.args)).replace("+ -", "- "), 1
        elif expr.is_Mul or expr.is_Number or (expr.is_Pow and expr.exp.is_Number and expr.exp < 0):
            written, strength = product(expr), 4 if expr.is_Integer and expr >= 0 else 2
        elif expr.is_Pow:
            root = expr.exp == sp.S.Half
            written, strength = (
                (f"sqrt({text(expr.base)})", 4) if root else ("^".join(text(e, 4) for e in expr.args), 3)
            )
        elif expr.is_NumberSymbol:
            return "pi" if expr is sp.pi else repr(float(expr))
        elif isinstance(expr, sp.SingularityFunction):
            reach, power = text(expr.args[0] - expr.args[1]), expr.args[2]
            return f"(max({reach}, 0)^{power})" if power else f"min(sign({reach}) + 1, 1)"
        elif isinstance(expr, sp.Piecewise):
            return cases(expr.args)
        elif isinstance(expr, sp.cot):
            return text(_elementary(expr), binding)
        else:
            return f"{_function_name(expr)}({', '.join(map(text, expr.args))})"
        return written if strength >= binding else f"({written})"

    def cases(pieces: Sequence[tuple[sp.Expr, sp.Basic]]) -> str:
        """The grammar has no conditions, so each value is multiplied by one or by zero."""
        (value, condition), *rest = pieces
        if condition is sp.true:
            return text(value, 4)
        if not rest or not isinstance(condition, sp.Lt | sp.Le | sp.Gt | sp.Ge):
            raise InputError(
                f"{condition} cannot go into a key. Use one inequality for each case, and True for the last."
            )
        lead = text(condition.gts - condition.lts)
        holds = f"max(sign({lead}), 0)" if isinstance(condition, sp.Lt | sp.Gt) else f"min(sign({lead}) + 1, 1)"
        return f"({holds}*{text(value, 4)} + (1 - {holds})*{cases(rest)})"

    def product(expr: sp.Expr) -> str:
        coefficient, rest = expr.as_coeff_Mul()
        top, bottom = (abs(coefficient.p), coefficient.q) if coefficient.is_Rational else (abs(float(coefficient)), 1)
        above, below = ([repr(n)] * (n != 1) for n in (top, bottom))
        for part in sp.Mul.make_args(rest):
            if part.is_Pow and part.exp.is_Number and part.exp < 0:
                below.append(text(part.base**-part.exp, 3))
            elif part != 1:
                above.append(text(part, 3))
        divisor = "" if not below else f"/{below[0]}" if len(below) == 1 else f"/({'*'.join(below)})"
        return "-" * bool(coefficient < 0) + ("*".join(above) or "1") + divisor

    return text(worked_out(expr))
