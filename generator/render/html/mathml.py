"""Formulas as MathML Core, which browsers show without scripts or style attributes."""

from html import escape

from generator.maths.tree import (
    Fenced,
    Fraction,
    Letter,
    Math,
    Number,
    Operator,
    Overline,
    Root,
    Row,
    Script,
    Space,
    Word,
    is_tall,
)

_CLOSE_MARKS = ",:;./!°%′↑↓←↺↻"


def mathml(math: Math, display: bool = False) -> str:
    """A ``math`` element for running text; with ``display``, its fractions have their full size."""
    return f"""<math{' displaystyle="true"' if display else ""}>{_element(math)}</math>"""


def _element(math: Math) -> str:
    match math:
        case Letter(text):
            return f'<mi mathvariant="normal">{text}</mi>' if "Α" <= text <= "Ω" else f"<mi>{escape(text)}</mi>"
        case Word(text):
            return f"<mtext>{escape(text).replace(' ', '&#160;')}</mtext>"
        case Number(text):
            return f"<mn>{escape(text)}</mn>"
        case Operator():
            return _operator(math)
        case Space(wide):
            return f'<mspace width="{1 if wide else 0.17}em"></mspace>'
        case Row(items):
            return f"<mrow>{''.join(map(_element, items))}</mrow>"
        case Fraction(top, bottom):
            return f"<mfrac>{_element(top)}{_element(bottom)}</mfrac>"
        case Script(base, sub, sup):
            tag = "msubsup" if sub and sup else "msub" if sub else "msup" if sup else "mrow"
            return f"<{tag}>{''.join(_element(part) for part in (base, sub, sup) if part)}</{tag}>"
        case Root(body, index):
            return (
                f"<msqrt>{_element(body)}</msqrt>"
                if index is None
                else f"<mroot>{_element(body)}{_element(index)}</mroot>"
            )
        case Fenced(body, fences):
            sign = '<mo lspace="0" rspace="0"' + (">" if is_tall(body) else ' stretchy="false">')
            return f"<mrow>{sign}{fences[0]}</mo>{_element(body)}{sign}{fences[1]}</mo></mrow>"
        case Overline(body):
            return f'<mover accent="true">{_element(body)}<mo>‾</mo></mover>'
    raise TypeError(math)


def _operator(sign: Operator) -> str:
    text = escape(sign.text.replace("·", "⋅"))
    if sign.prefix or sign.text in _CLOSE_MARKS:
        return f'<mo lspace="0" rspace="0" stretchy="false">{text}</mo>'
    if sign.text in "[]⇒→":
        return f'<mo stretchy="false">{text}</mo>'
    # A piece of a broken equation starts with its sign, which must not be taken for a prefix.
    return f'<mo form="infix">{text}</mo>' if sign.text in "+−±" else f"<mo>{text}</mo>"
