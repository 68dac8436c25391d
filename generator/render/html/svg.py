"""A scene as SVG, for Typst and for web pages. With no ids and no styles, it can stand inline under a strict CSP."""

import re
from functools import lru_cache
from html import escape
from itertools import groupby

from generator.figures.drawing.geometry import Line, heading
from generator.figures.drawing.scene import DASHES, PEN_WIDTHS, RGB, Label, Scene, Stroke, Style
from generator.figures.drawing.typeset import label_middle, type_size, typeset
from generator.render.pen import RING_WIDTH, RULE_WIDTH, UNITS, Pen

FONTS = (
    "'New Computer Modern','New Computer Modern Math','Latin Modern Roman','Latin Modern Math',"
    "Cambria,'Cambria Math','Times New Roman','STIX Two Math',math,serif"
)


@lru_cache(maxsize=256)
def svg(scene: Scene) -> str:
    pen = _SvgPen(scene.height)
    body = [pen.strokes(style, list(run)) for style, run in groupby(scene.strokes, lambda stroke: stroke.style)]
    labels = "".join(map(pen.label, scene.labels))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{scene.width:g}mm" height="{scene.height:g}mm" '
        f'viewBox="0 0 {scene.width * UNITS:g} {scene.height * UNITS:g}" role="img">'
        f'<g fill="none" stroke-linejoin="round" stroke-linecap="round">{"".join(body)}</g>'
        f'<g font-family="{FONTS}" font-size="{type_size(False) * UNITS:.1f}">{labels}</g></svg>'
    )


@lru_cache(maxsize=256)
def _attributes(style: Style) -> str:
    text = f' fill="#{RGB[style.fill]}" fill-rule="evenodd"' if style.fill else ""
    if style.pen != "none":
        text += f' stroke="#{RGB[style.colour]}" stroke-width="{PEN_WIDTHS[style.pen] * UNITS:g}"'
    if style.pen in DASHES:
        text += f' stroke-dasharray="{" ".join(f"{dash * UNITS:g}" for dash in DASHES[style.pen])}"'
    return text


class _SvgPen(Pen):
    def __init__(self, height: float) -> None:
        self.height = height

    def point(self, point: complex) -> str:
        return f"{round(point.real * UNITS)} {round((self.height - point.imag) * UNITS)}"

    def line(self, line: Line, closed: bool = False) -> str:
        return "M" + " ".join(map(self.point, line)) + "z" * closed

    def bend(self, centre: complex, radius: float, angles: list[float]) -> str:
        joint = f"A{radius * UNITS:.0f} {radius * UNITS:.0f} 0 0 0 "
        return "M" + joint.join(self.point(centre + radius * heading(angle)) for angle in angles)

    def strokes(self, style: Style, strokes: list[Stroke]) -> str:
        paths, heads = self.outlines(strokes)
        text = "".join(f'<path d="{d}"{_attributes(style)}/>' for d in (paths if style.fill else ["".join(paths)]))
        return text + (f'<path d="{heads}" fill="#{RGB[style.colour]}"/>' if heads else "")

    def label(self, label: Label) -> str:
        setting = typeset(label.math, label.small)
        origin, ink, text = label.at - setting.width / 2, f"#{RGB[label.colour]}", ""
        if label.ring:
            x, y = self.point(label_middle(label)).split()
            radius = round(setting.ring_radius * UNITS)
            paint = f'fill="#FFF" stroke="{ink}" stroke-width="{RING_WIDTH * UNITS:g}"'
            text += f'<circle cx="{x}" cy="{y}" r="{radius}" {paint}/>'
        for run in setting.runs:
            x, y = self.point(origin + run.at).split()
            size = "" if run.size == type_size(False) else f' font-size="{run.size * UNITS:.0f}"'
            slant = ' font-style="italic"' if run.italic else ""
            text += f'<text x="{x}" y="{y}"{size}{slant}>{escape(_NOT_XML.sub("", run.text))}</text>'
        if setting.rules:
            rules = "".join(self.line(tuple(origin + p for p in rule)) for rule in setting.rules)
            text += f'<path d="{rules}" fill="none" stroke="{ink}" stroke-width="{RULE_WIDTH * UNITS:g}"/>'
        return text if label.colour == "black" else f'<g fill="{ink}">{text}</g>'


_NOT_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")
