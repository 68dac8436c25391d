"""LaTeX as it is pasted from an editor, brought to plain text."""

import re

_WRAPPERS = "text(?:rm|it|bf|normal)?|math(?:rm|it|bf|sf)|operatorname|mbox|boxed|underline|boldsymbol|bm|num|si|unit"
_COMMAND = re.compile(rf"\\(?:([dtc]?frac|nicefrac)|(sqrt)|(qty|SI)|(ang)|({_WRAPPERS}))(?![A-Za-z])")
_ONE_SIGN = re.compile(r"\\[A-Za-z]+|[^\s{}\\]")
_ROOT_INDEX = re.compile(r"\s*\[([^\[\]]*)\]")
_ONE_TERM = re.compile(r"[^-+]*")
_SIGNS = {
    "*": "cdot times ast",
    "/": "div per",
    "=": "approx simeq cong",
    "≥": "ge geq geqslant",
    "≤": "le leq leqslant",
    "<": "lt",
    ">": "gt",
    "≠": "ne neq",
    "±": "pm mp",
    "→": "to rightarrow Rightarrow longrightarrow Longrightarrow implies",
    "Σ": "sum",
    "(": "lparen lbrack lbrace",
    ")": "rparen rbrack rbrace",
    "⟨": "langle",
    "⟩": "rangle",
    "|": "vert lvert rvert",
    "°": "degree",
    "⌀": "varnothing diameter",
    "...": "dots ldots",
    " l": "ell",
    " ": "quad qquad left right big Big bigl bigr Bigl Bigr bigg Bigg biggl biggr Biggl Biggr mleft mright"
    " displaystyle textstyle thinspace enspace rm",
}
_SIGN_OF = {name: sign for sign, names in _SIGNS.items() for name in names.split()}
_BEFORE = [
    (r"\{,\}", ","),
    (r"\\operatorname\{atan\}_\{2\}", " atan2"),
    (r"\\left\s*<", "⟨"),
    (r"\\right\s*>", "⟩"),
    (r"\\(?:left|right)\.", " "),
    (r"\\up(?=(?:var)?(?:alpha|beta|gamma|delta|epsilon|theta|lambda|mu|nu|pi|rho|sigma|tau|phi|omega))", r"\\"),
    (r"\^\s*(?:\{\s*\\circ\s*\}|\\circ)", "°"),
    (r"\\[()\[\],;:! ]|(?<=\S)~", " "),
    (r"\\(?=[%{}])", ""),
    (r"\\mu\s*(?=\\(?:text|mathrm|varepsilon|epsilon)|m\b)", "μ"),
]
_AFTER = [
    (r"(?<!\^)\{\s*(\\[A-Za-z]+|[A-Za-z])\s*\}(?=_)", r" \1"),  # {F}_{1}
    (r"\{\s*(\\(?:sin|cos|tan|cot|sec|csc))\s*\}", r" \1"),
    (r"\s*_\s*\{([\w, ]+)\}", lambda match: f"_{match[1].replace(' ', '')} "),
    # Braces around the brackets of a call: \sin{\left(30 \right)}
    (r"(?<![\^\s])\{\s*(\([^(){}]*\))\s*\}", r"\1"),
    (r"_ +", "_"),
    (r"\\(?=[A-Za-z])", " "),
    (r"μ\s+(?:(m|rad)\b|(?:var)?epsilon)", lambda match: "μ" + (match[1] or "ε")),
]


def _argument(text: str, start: int) -> tuple[str, int] | None:
    """The group in braces, or the one sign, that stands at ``start``; and where it ends."""
    start = len(text) - len(text[start:].lstrip())
    if not text.startswith("{", start):
        sign = _ONE_SIGN.match(text, start)
        return (sign[0], sign.end()) if sign else None
    depth = 0
    for end in range(start, len(text)):
        depth += (text[end] == "{") - (text[end] == "}")
        if depth == 0:
            return text[start + 1 : end], end + 1
    return None


def _expanded(text: str, command: re.Match[str]) -> tuple[str, int] | None:
    fraction, root, quantity, angle, _ = command.groups()
    index = _ROOT_INDEX.match(text, command.end()) if root else None
    if root and not index:
        return None  # \sqrt{2} and \sqrt 2 are read as they stand
    if not (first := _argument(text, (index or command).end())):
        return None
    inner, end = first
    if fraction or quantity:
        if not (second := _argument(text, end)):
            return None
        return f"(({inner})/({second[0]}))" if fraction else f" {inner} {second[0]} ", second[1]
    if index:
        return f"(({inner})^(1/({index[1]})))", end
    if angle:
        return inner + "°", end
    is_factor = text[: command.start()].strip() and text[end:].strip() and not _ONE_TERM.fullmatch(inner)
    return f"({inner})" if is_factor and command[0] in (r"\boxed", r"\underline") else " " + inner, end


def without_latex(text: str) -> str:
    for pattern, sign in _BEFORE:
        text = re.sub(pattern, sign, text)
    start = 0
    while command := _COMMAND.search(text, start):
        if found := _expanded(text, command):
            text, start = text[: command.start()] + found[0] + text[found[1] :], command.start()
        else:
            start = command.end()
    text = re.sub(r"\\([A-Za-z]+)", lambda match: _SIGN_OF.get(match[1], match[0]), text)
    text = re.sub(r"_\s*\{\s*\\", "_{", text)
    for pattern, replacement in _AFTER:
        text = re.sub(pattern, replacement, text)  # type: ignore[call-overload]
    return text.replace("{", "(").replace("}", ")")
