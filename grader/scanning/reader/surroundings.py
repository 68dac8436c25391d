"""Looks for writing beside a box that may belong to its answer."""

from grader.scanning.boxes import Rectangle
from grader.scanning.patch import PIXELS_PER_MM as MM
from grader.scanning.patch import Patch
from grader.scanning.reader.ink import Blot, Ink, blots, grown, window

# In mm, and mm² for the area.
_SPECK_SIZE, _SPECK_AREA = 1.1, 0.15
_OVERRUN_BESIDE, _OVERRUN_ABOVE, _OVERRUN_BELOW = 2.5, 2.5, 3.6


def is_writing(blot: Blot) -> bool:
    return blot.size > _SPECK_SIZE and blot.area > _SPECK_AREA


def writing_outside(patch: Patch, ink: Ink) -> bool:
    """A character that overruns the frame, a hanging comma and what sticks out of a neighbouring box do not count."""
    outside = ink.written.copy()
    for rectangle in patch.box, *patch.others:
        outside[window(rectangle)] = False
    left, top, right, bottom = _edges(patch.box)
    for blot in filter(is_writing, blots(outside)):
        distance = _distance(blot, patch.box)
        nearest = min((_distance(blot, other) for other in patch.others), default=99)
        narrow = blot.right - blot.left < 7
        if nearest < 0.8 and (nearest < distance or narrow):
            continue
        beside = max(left - blot.left, blot.right - right)
        if beside > _OVERRUN_BESIDE or top - blot.top > _OVERRUN_ABOVE or blot.bottom - bottom > _OVERRUN_BELOW:
            return True
        if distance > (1.5 if blot.top > bottom else 0.8):
            return True
    return False


def dash_before(patch: Patch, ink: Ink) -> bool:
    """Whether there may be a minus just before the cells. It has to share that place with the printed = sign."""
    x, y, _, height = patch.box
    zone = window((x - 8 * MM, y + 1.5 * MM, 8 * MM, height - 3 * MM))
    clear = ~grown(ink.expected[zone] > 0.15, 2)
    found = blots(ink.written[zone] | (clear & (ink.dark[zone] > max(0.22, 0.7 * ink.strength))), reach=1)
    return any(blot.left < 7 and blot.right - blot.left > max(0.55, 0.9 * (blot.bottom - blot.top)) for blot in found)


def _edges(rectangle: Rectangle) -> Rectangle:
    x, y, width, height = (length / MM for length in rectangle)
    return x, y, x + width, y + height


def _distance(blot: Blot, rectangle: Rectangle) -> float:
    left, top, right, bottom = _edges(rectangle)
    return max(left - blot.right, blot.left - right, top - blot.bottom, blot.top - bottom, 0)
