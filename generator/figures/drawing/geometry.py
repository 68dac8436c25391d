"""Plane geometry on paper. Points and directions are complex numbers, so a product turns and 1j means "to the left"."""

import cmath
import math
from collections.abc import Iterable, Sequence
from itertools import pairwise

from generator.figures.drawing.scene import PEN_WIDTHS, Arc, Stroke
from generator.figures.drawing.typeset import Box

Line = tuple[complex, ...]


def heading(degrees: float) -> complex:
    return cmath.rect(1, math.radians(degrees))


def degrees_of(direction: complex) -> float:
    return math.degrees(cmath.phase(direction))


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else 1


def dot(a: complex, b: complex) -> float:
    return a.real * b.real + a.imag * b.imag


def bounds(points: Sequence[complex]) -> Box:
    left = right = points[0].real
    bottom = top = points[0].imag
    for point in points:
        x, y = point.real, point.imag
        if x < left:
            left = x
        elif x > right:
            right = x
        if y < bottom:
            bottom = y
        elif y > top:
            top = y
    return left, bottom, right, top


def union(boxes: Iterable[Box]) -> Box:
    left, bottom, right, top = zip(*boxes, strict=True)
    return min(left), min(bottom), max(right), max(top)


def grown(box: Box, by: float) -> Box:
    return box[0] - by, box[1] - by, box[2] + by, box[3] + by


def meet(a: Box, b: Box) -> bool:
    return a[0] < b[2] and b[0] < a[2] and a[1] < b[3] and b[1] < a[3]


def arc_line(centre: complex, radius: float, start: float, end: float) -> Line:
    """Points along an arc, which stray from it by less than a tenth of a millimetre."""
    steps = max(2, math.ceil(math.radians(abs(end - start)) * math.sqrt(abs(radius) / 0.7)))
    return tuple(centre + radius * heading(start + (end - start) * i / steps) for i in range(steps + 1))


def within(a: complex, b: complex, box: Box) -> tuple[float, float] | None:
    """The part of the segment from a to b that lies in the box, as two fractions of its length (Liang and Barsky)."""
    enter, leave = 0.0, 1.0
    for start, step, low, high in (
        (a.real, b.real - a.real, box[0], box[2]),
        (a.imag, b.imag - a.imag, box[1], box[3]),
    ):
        if step:
            first, second = (low - start) / step, (high - start) / step
            if first > second:
                first, second = second, first
            if first > enter:
                enter = first
            if second < leave:
                leave = second
            if enter >= leave:
                return None
        elif not low < start < high:
            return None
    return enter, leave


def crosses(line: Line, box: Box) -> bool:
    left, bottom, right, top = box
    for a, b in pairwise(line):
        aside = (
            (a.real < left > b.real)
            or (a.real > right < b.real)
            or (a.imag < bottom > b.imag)
            or (a.imag > top < b.imag)
        )
        if not aside and within(a, b, box):
            return True
    return False


def outside_of(line: Line, box: Box) -> list[Line]:
    """What is left of a polyline when the box is rubbed out."""
    pieces, current = [], [line[0]]
    for a, b in pairwise(line):
        if cut := within(a, b, box):
            pieces.append([*current, a + (b - a) * cut[0]] if cut[0] else current)
            current = [a + (b - a) * cut[1]] if cut[1] < 1 else []
        current.append(b)
    return [tuple(piece) for piece in (*pieces, current) if len(piece) > 1]


def encloses(loops: Sequence[Line], point: complex) -> bool:
    """By the even-odd rule."""
    x, y, inside = point.real, point.imag, False
    for loop in loops:
        a = loop[-1]
        for b in loop:
            if (a.imag > y) != (b.imag > y) and x < a.real + (y - a.imag) * (b.real - a.real) / (b.imag - a.imag):
                inside = not inside
            a = b
    return inside


def hatching(loops: Sequence[Line], angle: float = 45, pitch: float = 1.4) -> list[Line]:
    turn = heading(angle)
    cuts: dict[int, list[float]] = {}
    for loop in loops:
        for a, b in pairwise(p / turn for p in (*loop, loop[0])):
            for k in range(math.ceil(min(a.imag, b.imag) / pitch), math.ceil(max(a.imag, b.imag) / pitch)):
                cuts.setdefault(k, []).append(a.real + (k * pitch - a.imag) * (b.real - a.real) / (b.imag - a.imag))
    lines: list[Line] = []
    for k, xs in sorted(cuts.items()):
        ends = [complex(x, k * pitch) * turn for x in sorted(xs)]
        lines += [(a, b) for a, b in zip(ends[::2], ends[1::2], strict=True) if abs(b - a) > 0.2]
    return lines


def head_size(stroke: Stroke) -> tuple[float, float]:
    """The length and half the width of an arrowhead, which grow with the pen."""
    length = 1.25 + 2.9 * PEN_WIDTHS[stroke.style.pen]
    return length, 0.24 * length


def lines_of(stroke: Stroke) -> Sequence[Line]:
    if isinstance(stroke, Arc):
        return (arc_line(stroke.centre, stroke.radius, stroke.start, stroke.end),)
    return [(*line, line[0]) for line in stroke.lines] if stroke.closed else stroke.lines


def reach(stroke: Stroke) -> float:
    """How far ink may lie from the stroke's middle line."""
    return head_size(stroke)[1] if stroke.style.heads else PEN_WIDTHS[stroke.style.pen] / 2
