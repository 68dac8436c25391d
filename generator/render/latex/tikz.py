"""A scene as a TikZ picture that needs no TikZ library and brings its own styles, so it can be copied anywhere."""

from generator.figures.drawing.geometry import heading
from generator.figures.drawing.scene import (
    DASHES,
    LABEL_POINTS,
    PEN_WIDTHS,
    RGB,
    SMALL_POINTS,
    Arc,
    Label,
    Scene,
    Stroke,
)
from generator.figures.drawing.typeset import label_middle, typeset
from generator.render.latex.formulas import latex

POINTS_PER_ROW = 7


def tikz(scene: Scene) -> str:
    styles = [stroke.style for stroke in scene.strokes]
    pens = sorted({style.pen for style in styles} - {"none"})
    colours = {style.colour for style in styles} | {label.colour for label in scene.labels}
    colours |= {style.fill for style in styles if style.fill}
    options = [f"x=1mm, y=1mm, >=latex, line cap=round, line join=round, even odd rule, font={_font(LABEL_POINTS)}"]
    options.append("every node/.style={inner sep=0, anchor=base}")
    for pen in pens:
        dashes = "".join(f" {('on', 'off')[i % 2]} {length}mm" for i, length in enumerate(DASHES.get(pen, ())))
        pattern = f", dash pattern={dashes.strip()}" if dashes else ""
        options.append(f"{pen} pen/.style={{line width={PEN_WIDTHS[pen]}mm{pattern}}}")
    rows = [
        "\\begin{tikzpicture}[" + ",\n    ".join(options) + "]",
        *(f"\\definecolor{{{_colour(name)}}}{{HTML}}{{{RGB[name]}}}" for name in sorted(colours - {"black", "white"})),
        f"\\useasboundingbox (0,0) rectangle {_point(complex(scene.width, scene.height))};",
        *map(_stroke, scene.strokes),
        *map(_label, scene.labels),
    ]
    return "\n  ".join(rows) + "\n\\end{tikzpicture}"


def _font(points: int) -> str:
    return f"\\fontsize{{{points}}}{{{points + 2}}}\\selectfont"


def _colour(name: str) -> str:
    return name if name in ("black", "white") else f"figure{name}"


def _number(value: float) -> str:
    return f"{round(value, 2) + 0.0:g}"


def _point(point: complex) -> str:
    return f"({_number(point.real)},{_number(point.imag)})"


def _stroke(stroke: Stroke) -> str:
    style = stroke.style
    options = [] if style.pen == "none" else [f"{style.pen} pen"]
    options += [_colour(style.colour)] * (style.colour != "black") + [style.heads] * bool(style.heads)
    options += [f"fill={_colour(style.fill)}"] if style.fill else []
    command = ("\\path" if style.pen == "none" else "\\draw") + f"[{', '.join(options)}] "
    if isinstance(stroke, Arc):
        radius = _number(stroke.radius)
        if stroke.whole:
            return f"{command}{_point(stroke.centre)} circle ({radius});"
        start = _point(stroke.centre + stroke.radius * heading(stroke.start))
        return f"{command}{start} arc ({_number(stroke.start)}:{_number(stroke.end)}:{radius});"
    lines = [
        _wrapped([*map(_point, line), *["cycle"] * stroke.closed], " -- ", POINTS_PER_ROW) for line in stroke.lines
    ]
    if style.heads:  # TikZ puts heads on the last line of a path only
        return "\n  ".join(f"{command}{line};" for line in lines)
    return f"{command}{_wrapped(lines, ' ', 3)};"


def _wrapped(items: list[str], joint: str, per_row: int) -> str:
    return f"\n   {joint}".join(joint.join(items[i : i + per_row]) for i in range(0, len(items), per_row))


def _label(label: Label) -> str:
    options = [_colour(label.colour)] * (label.colour != "black")
    ring = ""
    if label.ring:
        radius = _number(typeset(label.math, label.small).ring_radius)
        style = ", ".join([f"line width={PEN_WIDTHS['thin']}mm", *options, "fill=white"])
        ring = f"\\draw[{style}] {_point(label_middle(label))} circle ({radius});\n  "
    options += [f"font={_font(SMALL_POINTS)}"] * label.small
    node = "\\node" + (f"[{', '.join(options)}]" if options else "")
    return f"{ring}{node} at {_point(label.at)} {{${latex(label.math)}$}};"
