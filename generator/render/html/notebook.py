"""An exercise as the output of a notebook's cell."""

import re
from collections.abc import Iterable

from generator.render.document import Block
from generator.render.html.blocks import STYLESHEET, html
from grader.base.text import Text

_SOLUTION = Text("Worked solution", "Musterlösung")


def notebook_html(sheet: Iterable[Block], solution: Iterable[Block], language: str) -> str:
    """The solution is folded away. The styles reach nothing outside, and MathJax keeps out."""
    rules = re.findall(r"(.+?) (\{.*\})", STYLESHEET.read_text(encoding="utf-8"))
    style = "\n".join(f".loadcase :is({selectors}) {body}" for selectors, body in rules)
    return (
        f'<style>{style}</style><div class="loadcase tex2jax_ignore mathjax_ignore" lang="{language}">'
        f"{html(sheet, language)}<details><summary>{_SOLUTION(language)}</summary>"
        f"{html(solution, language)}</details></div>"
    )
