"""What the pens for SVG and PDF share: neither format knows arrowheads, so they are drawn as triangles."""

import math
from abc import ABC, abstractmethod

from generator.figures.drawing.geometry import Line, head_size, heading, unit
from generator.figures.drawing.scene import Arc, Path, Stroke

UNITS = 20
"""Per millimetre. Whole numbers of them are fine enough for print, and short."""

RING_WIDTH, RULE_WIDTH = 0.18, 0.15
"""In millimetres: round a label, and for its fraction bars and root signs."""


class Pen(ABC):
    @abstractmethod
    def line(self, line: Line, closed: bool = False) -> str: ...

    @abstractmethod
    def bend(self, centre: complex, radius: float, angles: list[float]) -> str:
        """An arc through points that are at most 90 degrees apart."""

    def outlines(self, strokes: list[Stroke]) -> tuple[list[str], str]:
        """The path of each stroke, and one for all their heads."""
        heads: list[Line] = []
        paths = [self._arc(s, heads) if isinstance(s, Arc) else self._path(s, heads) for s in strokes]
        return paths, "".join([self.line(head, closed=True) for head in heads])

    def _path(self, path: Path, heads: list[Line]) -> str:
        lines = [_shaft(line, path, heads) for line in path.lines] if path.style.heads else path.lines
        return "".join([self.line(line, path.closed) for line in lines])

    def _arc(self, arc: Arc, heads: list[Line]) -> str:
        def at(angle: float) -> complex:
            return arc.centre + arc.radius * heading(angle)

        start, end = arc.start, arc.end
        if arc.style.heads:
            size = head_size(arc)
            taken = math.degrees(size[0] / arc.radius)
            if arc.style.heads.endswith(">"):
                heads.append(_head(at(end), unit(at(end) - at(end - taken)), size))
                end -= 0.8 * taken
            if arc.style.heads.startswith("<"):
                heads.append(_head(at(start), unit(at(start) - at(start + taken)), size))
                start += 0.8 * taken
        steps = math.ceil(max(end - start, 1) / 90)
        return self.bend(arc.centre, arc.radius, [start + (end - start) * i / steps for i in range(steps + 1)])


def _head(tip: complex, towards: complex, size: tuple[float, float]) -> Line:
    return tip, tip - towards * complex(*size), tip - towards * complex(size[0], -size[1])


def _shaft(line: Line, path: Path, heads: list[Line]) -> Line:
    """The line, cut back so that it does not blunt its heads, which are added to ``heads``."""
    size, kind, points = head_size(path), path.style.heads, list(line)
    for tip, before, wanted in ((-1, -2, kind.endswith(">")), (0, 1, kind.startswith("<"))):
        if wanted:
            towards = unit(line[tip] - line[before])
            heads += [_head(line[tip] - towards * size[0] * 0.8 * i, towards, size) for i in range(1 + (kind == "->>"))]
            points[tip] -= towards * min(0.8 * size[0], abs(line[tip] - line[before]))
    return tuple(points)
