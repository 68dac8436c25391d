"""A small record of the writing on a page, which tells a second scan of it from a second student's page."""

import struct
import zlib
from itertools import product

import cv2
import numpy as np
from numpy.typing import NDArray

INK_SCALE = 4
"""Pixels per mm."""

Mask = NDArray[np.uint8]
"""A picture of 0 and 1."""

_HEAD = struct.Struct("<HH")
_TILE = 32 * INK_SCALE  # the paper is taken to be rigid over this length
_SLIP = 4  # pixels by which a tile may lie elsewhere in the other scan
_SHIFTS = sorted(product(range(-_SLIP, _SLIP + 1), repeat=2), key=lambda shift: shift[0] ** 2 + shift[1] ** 2)
_DIFFERENCE = 3  # pixels of a stroke that only one page has


def pack_ink(sure: Mask, possible: Mask) -> bytes:
    """``sure`` is writing. ``possible`` is where writing may be, though too faint or hidden by dirt."""
    return _HEAD.pack(*sure.shape) + zlib.compress(np.packbits([sure, sure | possible]).tobytes(), 6)


def same_writing(a: bytes, b: bytes) -> bool:
    """Whether each of two scans of one printed page has every stroke of the other. When unsure, they differ."""
    if not a or not b or a[: _HEAD.size] != b[: _HEAD.size]:
        return False
    first, second = _unpacked(a), _unpacked(b)
    return _is_within(first[0], second[1]) and _is_within(second[0], first[1])


def _unpacked(ink: bytes) -> Mask:
    height, width = _HEAD.unpack_from(ink)
    bits = np.frombuffer(zlib.decompress(ink[_HEAD.size :]), np.uint8)
    return np.unpackbits(bits, count=2 * height * width).reshape(2, height, width)


def _is_within(sure: Mask, possible: Mask) -> bool:
    bare = np.pad(cv2.dilate(possible, np.ones((3, 3), np.uint8)) == 0, _SLIP)
    for top, left in product(range(0, sure.shape[0], _TILE), range(0, sure.shape[1], _TILE)):
        ys, xs = np.nonzero(sure[top : top + _TILE, left : left + _TILE])
        if len(ys) >= _DIFFERENCE:
            rows, columns = ys + top + _SLIP, xs + left + _SLIP
            alone = min((bare[rows + dy, columns + dx] for dy, dx in _SHIFTS), key=np.count_nonzero)
            left_over = np.zeros((_TILE, _TILE), np.uint8)
            left_over[ys[alone], xs[alone]] = 1
            stats = cv2.connectedComponentsWithStats(left_over)[2]
            if (stats[1:, cv2.CC_STAT_AREA] >= _DIFFERENCE).any():
                return False
    return True
