"""The sheet that symbols are drawn on, in millimetres. It remembers where there is ink, and finds room for labels."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from typing import NamedTuple

from generator.figures.drawing.geometry import (
    Line,
    bounds,
    crosses,
    encloses,
    grown,
    heading,
    lines_of,
    meet,
    outside_of,
    reach,
    union,
    unit,
)
from generator.figures.drawing.scene import Arc, Colour, Label, Path, Scene, Stroke, Style
from generator.figures.drawing.typeset import Box, label_box, typeset
from generator.maths.tree import Math

THIN = Style("thin")
MARGIN = 0.5
CLEARANCE = 0.45
"""The least distance from a label to any ink."""
GAPS = (0.9, 1.7, 2.6, 3.8)
"""Distances from its anchor at which a label is tried, before it gets a leader."""

Spot = tuple[complex, complex]
"""An anchor, and the direction in which a label may stand from it. With direction 0 it stands on the anchor."""


@dataclass(frozen=True, slots=True)
class Note:
    """A label that has no place yet."""

    math: Math
    colour: Colour = "black"
    small: bool = False
    ring: bool = False

    @property
    def half(self) -> complex:
        """Half its width and half its height."""
        setting = typeset(self.math, self.small)
        if self.ring:
            return complex(setting.ring_radius, setting.ring_radius)
        return complex(setting.width, setting.height + setting.depth) / 2


class _Wish(NamedTuple):
    note: Note
    spots: Sequence[Spot]
    off_bodies: bool


def around(at: complex, first: complex = 1 + 1j, radius: float = 0) -> list[Spot]:
    """Spots all round a point, beginning with one direction and turning away from it to either side."""
    return [(at + radius * (towards := unit(first) * turn), towards) for turn in _TURNS]


def along(a: complex, b: complex, side: int = 1) -> list[Spot]:
    """Spots beside a line, from its middle outwards, on the left first (``side`` 1) or on the right (-1)."""
    normal = unit(b - a) * 1j * side
    return [(a + (b - a) * t, n) for t in (0.5, 0.38, 0.62, 0.27, 0.73, 0.17, 0.83) for n in (normal, -normal)]


_TURNS = [heading(degrees) for degrees in (0, 45, -45, 90, -90, 135, -135, 180)]
_ROUND = [heading(degrees) for degrees in (60, 120, -60, -120, 30, 150, -30, -150, 80, -100, 10, -170)]


class Paper:
    def __init__(self) -> None:
        self._strokes: list[tuple[int, Stroke | None]] = []
        self._faint: dict[int, Path] = {}
        self._ink: list[tuple[Box, Line, float, bool]] = []
        self._zones: list[tuple[Box, Sequence[Line]]] = []
        self._bodies: list[tuple[Box, Sequence[Line]]] = []
        self._wishes: list[_Wish] = []
        self._offers: list[tuple[Note, complex]] = []
        self._labels: list[Label] = []
        self._boxes: list[Box] = []

    def add(self, stroke: Stroke, layer: int = 0, solid: bool = True, inked: bool = True) -> None:
        """Higher layers cover lower ones. Arrows avoid what is ``solid``, and labels what is ``inked``."""
        self._strokes.append((layer, stroke))
        lines, margin = lines_of(stroke) if inked else (), reach(stroke)
        for line in lines:
            # In short runs, so that the boxes round a curve stay small.
            for start in range(0, max(len(line) - 1, 1), 10):
                run = line[start : start + 11]
                self._ink.append((grown(bounds(run), margin), run, margin, solid))

    def line(self, *points: complex, style: Style = THIN, layer: int = 0) -> None:
        self.add(Path((points,), style), layer)

    def faint(self, lines: Sequence[Line], style: Style = THIN) -> None:
        """Lines that give way to labels: hatching, extension lines and leaders."""
        self._faint[len(self._strokes)] = Path(tuple(lines), style)
        self._strokes.append((0, None))

    def reserve(self, *loops: Line) -> None:
        """Keep labels out of an area."""
        self._zones.append((union(map(bounds, loops)), loops))
        self._ink += [(bounds(loop), (*loop, loop[0]), 0, False) for loop in loops]

    def body(self, loops: Sequence[Line]) -> None:
        """An area that labels leave alone if there is room beside it."""
        self._bodies.append((union(map(bounds, loops)), loops))

    def wish(self, note: Note | None, spots: Sequence[Spot], off_bodies: bool = False) -> None:
        """The label gets the first free spot when `settle` is next called."""
        if note is not None:
            self._wishes.append(_Wish(note, spots, off_bodies))

    def offer(self, note: Note, middle: complex) -> None:
        """A label that is left out if its one place is taken in the end."""
        self._offers.append((note, middle))

    def is_blocked(self, at: complex, radius: float = 1.0) -> bool:
        """Whether something solid lies this near."""
        box = (at.real - radius, at.imag - radius, at.real + radius, at.imag + radius)
        return any(solid and meet(near, box) and crosses(line, box) for near, line, _, solid in self._ink)

    def has_hinge(self, at: complex) -> bool:
        return any(isinstance(s, Arc) and s.whole and abs(s.centre - at) < 0.1 for _, s in self._strokes)

    def beams_at(self, at: complex) -> int:
        """The number of directions in which beams leave a point."""
        lines = (line for _, s in self._strokes if isinstance(s, Path) and s.style.pen == "beam" for line in s.lines)
        pieces = ((abs(a - at), abs(b - at), abs(b - a)) for line in lines for a, b in pairwise(line))
        return sum((one > 0.1) + (other > 0.1) for one, other, length in pieces if one + other < length + 0.002)

    def is_reserved(self, at: complex) -> bool:
        return _covers(self._zones, at)

    def is_in_body(self, at: complex) -> bool:
        return _covers(self._bodies, at)

    def boxes(self) -> list[Box]:
        """Round all ink and all labels."""
        return [ink[0] for ink in self._ink] + self._boxes

    def close_boxes(self) -> list[Box]:
        """As `boxes`, with several along each sloping line."""
        boxes = list(self._boxes)
        for box, line, margin, _ in self._ink:
            if len(line) == 2 and (steps := int(min(box[2] - box[0], box[3] - box[1]) / 3)) > 1:
                points = (line[0] + (line[1] - line[0]) * i / steps for i in range(steps + 1))
                boxes += [grown(bounds(pair), margin) for pair in pairwise(points)]
            else:
                boxes.append(box)
        return boxes

    def is_free(self, box: Box) -> bool:
        left, bottom, right, top = wide = grown(box, CLEARANCE)
        for other in self._boxes:
            if other[0] - 0.5 < right and left < other[2] + 0.5 and other[1] < top and bottom < other[3]:
                return False
        for near, line, margin, _ in self._ink:
            close = near[0] < right and left < near[2] and near[1] < top and bottom < near[3]
            if close and crosses(line, grown(wide, min(margin, 0.4))):
                return False
        return not _covers(self._zones, complex(left + right, bottom + top) / 2)

    def settle(self) -> None:
        for wish in self._wishes:
            half = wish.note.half
            middle = self._near(wish, half)
            self._write(wish.note, self._led(wish.spots[0][0], half) if middle is None else middle)
        self._wishes = []

    def _near(self, wish: _Wish, half: complex) -> complex | None:
        if wish.off_bodies and self._bodies:
            for middle in _places(wish.spots, half, GAPS[:2]):
                if not self.is_in_body(middle) and self.is_free(_box(middle, half)):
                    return middle
        return next((middle for middle in _places(wish.spots, half, GAPS) if self.is_free(_box(middle, half))), None)

    def _led(self, anchor: complex, half: complex) -> complex:
        """The nearest free place farther off, joined to the anchor by a leader. Beyond all ink there always is one."""
        for distance in count(4, 2):
            for towards in _ROUND:
                middle = _beside(anchor, towards, half, distance)
                leader = (anchor, middle)
                is_clear = distance > 20 or not any(crosses(leader, box) for box in self._boxes)
                if is_clear and (distance > 10 or not self.is_in_body(middle)) and self.is_free(_box(middle, half)):
                    self.faint([leader])
                    return middle
        raise AssertionError

    def _write(self, note: Note, middle: complex) -> None:
        setting = typeset(note.math, note.small)
        label = Label(middle - 0.5j * (setting.height - setting.depth), note.math, note.colour, note.small, note.ring)
        self._labels.append(label)
        self._boxes.append(label_box(label))

    def scene(self) -> Scene:
        self.settle()
        for note, middle in self._offers:
            if self.is_free(grown(_box(middle, note.half), -0.15)):
                self._write(note, middle)
        rubbed = {index: self._rubbed(path) for index, path in self._faint.items()}
        boxes = self.boxes() + [bounds(line) for path in rubbed.values() for line in path.lines]
        left, bottom, right, top = grown(union(boxes or [(0, 0, 0, 0)]), MARGIN)
        shift = -complex(left, bottom)
        layered = [(layer, stroke or rubbed[index]) for index, (layer, stroke) in enumerate(self._strokes)]
        strokes = [stroke for _, stroke in sorted(layered, key=lambda pair: pair[0])]
        return Scene(
            round(right - left, 1),
            round(top - bottom, 1),
            tuple(_moved(stroke, shift) for stroke in strokes if isinstance(stroke, Arc) or stroke.lines),
            tuple(replace(label, at=label.at + shift) for label in self._labels),
        )

    def _rubbed(self, path: Path) -> Path:
        lines = list(path.lines)
        if lines:
            extent = bounds([point for line in lines for point in line])
            for box in self._boxes:
                # Wide enough that a line is not read as a minus before the label, or as a bar above it.
                if meet(wide := (box[0] - 1.6, box[1] - 0.6, box[2] + 0.8, box[3] + 0.9), extent):
                    lines = [piece for line in lines for piece in outside_of(line, wide)]
        return Path(tuple(lines), path.style)


def _covers(areas: Sequence[tuple[Box, Sequence[Line]]], at: complex) -> bool:
    x, y = at.real, at.imag
    for (left, bottom, right, top), loops in areas:
        if left < x < right and bottom < y < top and encloses(loops, at):
            return True
    return False


def _box(middle: complex, half: complex) -> Box:
    return middle.real - half.real, middle.imag - half.imag, middle.real + half.real, middle.imag + half.imag


def _beside(anchor: complex, towards: complex, half: complex, gap: float) -> complex:
    """The middle of a label whose nearest side or corner is ``gap`` from the anchor."""
    x, y = max(-1.0, min(1.0, 3 * towards.real)), max(-1.0, min(1.0, 3 * towards.imag))
    return anchor + gap * towards * (abs(towards.real) + abs(towards.imag)) + complex(x * half.real, y * half.imag)


def _places(spots: Sequence[Spot], half: complex, gaps: Sequence[float]) -> Iterator[complex]:
    return (_beside(anchor, towards, half, gap) for gap in gaps for anchor, towards in spots)


def _moved(stroke: Stroke, shift: complex) -> Stroke:
    if isinstance(stroke, Arc):
        return Arc(stroke.centre + shift, stroke.radius, stroke.style, stroke.start, stroke.end)
    return Path(tuple([tuple([point + shift for point in line]) for line in stroke.lines]), stroke.style, stroke.closed)
