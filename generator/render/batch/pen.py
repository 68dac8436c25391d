"""A scene as PDF drawing commands, in twentieths of a millimetre. The letters of its labels are left to the caller."""

import math
from collections.abc import Iterable
from functools import cache
from itertools import groupby, pairwise

from generator.figures.drawing.geometry import Line, heading
from generator.figures.drawing.scene import DASHES, PEN_WIDTHS, RGB, Colour, Scene, Style
from generator.figures.drawing.typeset import Run, label_middle, typeset
from generator.render.pen import RING_WIDTH, RULE_WIDTH, UNITS, Pen


def pdf_commands(scene: Scene) -> tuple[str, list[tuple[Run, Colour]]]:
    """Everything but the letters; and those, placed in millimetres from the lower left corner."""
    pen, parts, runs = _PdfPen(), ["1 J 1 j\n"], []
    for style, strokes in groupby(scene.strokes, lambda stroke: stroke.style):
        paths, heads = pen.outlines(list(strokes))
        settings, paint = _painting(style)
        parts += [settings, *(path + paint for path in (paths if style.fill else ["".join(paths)]) if path)]
        if heads:
            parts.append(f"{filling(style.colour)}{heads}f\n")
    for label in scene.labels:
        setting = typeset(label.math, label.small)
        origin = label.at - setting.width / 2
        if label.ring:
            ring = pen.bend(label_middle(label), setting.ring_radius, [0, 90, 180, 270, 360])
            parts.append(f"{_stroking(label.colour, RING_WIDTH)}{filling('white')}{ring}b\n")
        if setting.rules:
            rules = "".join(pen.line(tuple(origin + point for point in rule)) for rule in setting.rules)
            parts.append(f"q 0 J {_stroking(label.colour, RULE_WIDTH)}{rules}S Q\n")
        runs += [(Run(origin + run.at, run.text, run.size, run.italic), label.colour) for run in setting.runs]
    return "".join(parts), runs


@cache
def filling(colour: Colour) -> str:
    """Grey is given as such, so that a printer mixes no inks for it."""
    red, green, blue = (f"{value / 255:.3f}" for value in bytes.fromhex(RGB[colour]))
    return f"{red} g " if red == green == blue else f"{red} {green} {blue} rg "


def _stroking(colour: Colour, width: float, dashes: tuple[float, ...] = ()) -> str:
    return f"{filling(colour).upper()}{width * UNITS:g} w [{' '.join(f'{dash * UNITS:g}' for dash in dashes)}] 0 d "


@cache
def _painting(style: Style) -> tuple[str, str]:
    """The commands before a path and after it."""
    fill = filling(style.fill) if style.fill else ""
    if style.pen == "none":
        return fill, "f*\n" if fill else "n\n"
    return fill + _stroking(style.colour, PEN_WIDTHS[style.pen], DASHES.get(style.pen, ())), "B*\n" if fill else "S\n"


def _coordinates(points: Iterable[complex]) -> tuple[int, ...]:
    return tuple([round(length * UNITS) for point in points for length in (point.real, point.imag)])


class _PdfPen(Pen):
    def line(self, line: Line, closed: bool = False) -> str:
        if len(line) < 2:
            return ""
        commands = "%d %d m" + " %d %d l" * (len(line) - 1) + (" h\n" if closed else "\n")
        return commands % _coordinates(line)

    def bend(self, centre: complex, radius: float, angles: list[float]) -> str:
        # Each part is a Bézier curve whose handles, along the tangents, are 4/3 tan(angle/4) radii long.
        handle = 4j / 3 * math.tan(math.radians(angles[1] - angles[0]) / 4)
        spokes = [radius * heading(angle) for angle in angles]
        points = [centre + spokes[0]]
        for a, b in pairwise(spokes):
            points += centre + a + a * handle, centre + b - b * handle, centre + b
        return ("%d %d m " + "%d %d %d %d %d %d c\n" * (len(spokes) - 1)) % _coordinates(points)
