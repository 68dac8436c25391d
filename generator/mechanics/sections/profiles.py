"""Rolled steel profiles: nominal dimensions in mm, table values in cm.

The channels are those of DIN 1026-1, the angles of DIN EN 10056-1, IPE of DIN 1025-5 and HEB of DIN 1025-2.
L 150x100x10 keeps the values of the earlier DIN 1029, which textbooks print. The tests recompute every table
value from the dimensions, with fillets and flange slopes.
"""

import cmath
import difflib
import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from typing import Any

import sympy as sp

from grader.base.errors import InputError

_CHANNELS = """
h   b   s    t    r1   r2   A    I_y   I_z  e_y
50  38  5    7    7    3.5  7.12 26.4  9.12 1.37
65  42  5.5  7.5  7.5  4    9.03 57.5  14.1 1.42
80  45  6    8    8    4    11.0 106   19.4 1.45
100 50  6    8.5  8.5  4.5  13.5 206   29.3 1.55
120 55  7    9    9    4.5  17.0 364   43.2 1.60
140 60  7    10   10   5    20.4 605   62.7 1.75
160 65  7.5  10.5 10.5 5.5  24.0 925   85.3 1.84
180 70  8    11   11   5.5  28.0 1350  114  1.92
200 75  8.5  11.5 11.5 6    32.2 1910  148  2.01
220 80  9    12.5 12.5 6.5  37.4 2690  197  2.14
240 85  9.5  13   13   6.5  42.3 3600  248  2.23
260 90  10   14   14   7    48.3 4820  317  2.36
280 95  10   15   15   7.5  53.3 6280  399  2.53
300 100 10   16   16   8    58.8 8030  495  2.70
320 100 14   17.5 17.5 8.75 75.8 10870 597  2.60
350 100 14   16   16   8    77.3 12840 570  2.40
380 102 13.5 16   16   8    80.4 15760 615  2.38
400 110 14   18   18   9    91.5 20350 846  2.65
"""

_EQUAL_ANGLES = """
h   t  r1 A    I_y  I_1  e_y
50  5  7  4.80 11.0 17.4 1.40
60  6  8  6.91 22.8 36.1 1.69
70  7  9  9.40 42.3 67.1 1.97
80  8  10 12.3 72.2 115  2.26
90  9  11 15.5 116  184  2.54
100 10 12 19.2 177  280  2.82
120 12 13 27.5 368  584  3.40
150 15 16 43.0 898  1430 4.25
200 20 18 76.3 2850 4530 5.68
"""

_UNEQUAL_ANGLES = """
h   b   t  r1 A    I_y  I_z  e_z  e_y   tan_alpha
60  40  6  6  5.68 20.1 7.12 2.00 1.01  0.431
80  40  8  7  9.01 57.6 9.61 2.94 0.963 0.253
100 50  8  8  11.4 116  19.7 3.60 1.13  0.258
100 65  8  10 12.7 127  42.2 3.27 1.55  0.413
100 75  10 10 16.6 162  77.6 3.19 1.95  0.544
120 80  10 11 19.1 276  98.1 3.92 1.95  0.435
120 80  12 11 22.7 323  114  4.00 2.03  0.431
150 75  10 12 21.7 501  85.6 5.31 1.61  0.261
150 90  10 12 23.2 533  146  5.00 2.04  0.360
150 100 10 13 24.2 552  198  4.80 2.34  0.442
150 100 12 12 28.7 651  233  4.89 2.42  0.436
200 100 10 15 29.2 1220 210  6.93 2.01  0.263
200 100 12 15 34.8 1440 247  7.03 2.10  0.262
"""

_IPE = """
h   b   s    t    r1 A    I_y   I_z
80  46  3.8  5.2  5  7.64 80.1  8.49
100 55  4.1  5.7  7  10.3 171   15.9
120 64  4.4  6.3  7  13.2 318   27.7
140 73  4.7  6.9  7  16.4 541   44.9
160 82  5.0  7.4  9  20.1 869   68.3
180 91  5.3  8.0  9  23.9 1320  101
200 100 5.6  8.5  12 28.5 1940  142
220 110 5.9  9.2  12 33.4 2770  205
240 120 6.2  9.8  15 39.1 3890  284
270 135 6.6  10.2 15 45.9 5790  420
300 150 7.1  10.7 15 53.8 8360  604
330 160 7.5  11.5 18 62.6 11770 788
360 170 8.0  12.7 18 72.7 16270 1040
400 180 8.6  13.5 21 84.5 23130 1320
450 190 9.4  14.6 21 98.8 33740 1680
500 200 10.2 16.0 21 116  48200 2140
550 210 11.1 17.2 24 134  67120 2670
600 220 12.0 19.0 24 156  92080 3390
"""

_HEB = """
h   b   s    t    r1 A    I_y   I_z
100 100 6    10   12 26.0 450   167
120 120 6.5  11   12 34.0 864   318
140 140 7    12   12 43.0 1510  550
160 160 8    13   15 54.3 2490  889
180 180 8.5  14   15 65.3 3830  1360
200 200 9    15   18 78.1 5700  2000
220 220 9.5  16   18 91.0 8090  2840
240 240 10   17   21 106  11260 3920
260 260 10   17.5 24 118  14920 5130
280 280 10.5 18   24 131  19270 6590
300 300 11   19   27 149  25170 8560
"""

_DIMENSIONS = ("h", "b", "s", "t", "r1", "r2")
_POWERS = {"A": 2, "I_y": 4, "I_z": 4, "I_yz": 4, "e_y": 1, "e_z": 1}


@dataclass(frozen=True)
class Rolled:
    """One row of a profile table, for the unturned position that `Profile` describes.

    In mm: height ``h``, width ``b``, web ``s``, flange ``t``, root radius ``r1``, toe radius ``r2``.
    In cm: ``A``, ``I_y``, ``I_z``, ``I_yz``, and the centroid's distances ``e_y`` and ``e_z`` from the edges that lie
    towards +y and +z (the back of a channel, the heel of an angle).
    """

    name: str
    series: str
    standard: str
    h: sp.Expr
    b: sp.Expr
    s: sp.Expr
    t: sp.Expr
    r1: sp.Expr
    r2: sp.Expr
    A: sp.Expr
    I_y: sp.Expr
    I_z: sp.Expr
    e_y: sp.Expr
    e_z: sp.Expr
    I_yz: sp.Expr = sp.S.Zero
    tan_alpha: sp.Expr = sp.S.Zero
    slope: sp.Expr = sp.S.Zero  # of a channel's flanges

    def scaled(self, mm: sp.Expr) -> "Rolled":
        """The row in one unit of length throughout, of which ``mm`` is a millimetre."""
        sizes: dict[str, Any] = {name: getattr(self, name) * mm for name in _DIMENSIONS}
        return replace(self, **sizes, **{name: getattr(self, name) * (10 * mm) ** n for name, n in _POWERS.items()})

    def outline(self, value: Callable[[sp.Expr], float]) -> list[complex]:
        """Of a `scaled` row: the points y + iz from the centroid."""
        centroid = complex(value(self.e_y), value(self.e_z))
        sizes = (value(getattr(self, name)) for name in _DIMENSIONS)
        return [centroid - point for point in _outline(self.series, value(self.slope), *sizes)]

    @property
    def corners(self) -> list[tuple[sp.Expr, sp.Expr]]:
        """Of a `scaled` row: its outer corners (y, z) from the centroid, taken as sharp."""
        h, b, t = self.h, self.b, self.t
        far = [(b, t), (t, h)] if self.series == "L" else [(b, h)]
        return [(self.e_y - u, self.e_z - v) for u, v in [(0, 0), (b, 0), *far, (0, h)]]


@lru_cache(maxsize=256)
def _outline(series: str, slope: float, h: float, b: float, s: float, t: float, r1: float, r2: float) -> list[complex]:
    """Rightwards and upwards from the lower left corner on the sheet."""
    if series == "L":
        corners = [(0.0, 0.0, 0.0), (b, 0, 0), (b, t, r2), (t, t, r1), (t, h, r2), (0, h, 0)]
    elif series == "U":
        gauge = b / 2 if slope > 0.06 else (b + s) / 2  # t is measured at the gauge
        half = [(0.0, 0.0, 0.0), (b, 0, 0), (b, t - slope * (b - gauge), r2), (s, t + slope * (gauge - s), r1)]
        corners = half + [(u, h - v, radius) for u, v, radius in reversed(half)]
    else:
        right = [(b, 0.0, 0.0), (b, t, 0), ((b + s) / 2, t, r1)]
        right += [(u, h - v, radius) for u, v, radius in reversed(right)]
        corners = right + [(b - u, v, radius) for u, v, radius in reversed(right)]
    at = [complex(u, v) for u, v, _ in corners]
    return [point for i, c in enumerate(corners) for point in _fillet(at[i - 1], at[i], at[(i + 1) % len(at)], c[2])]


def _fillet(before: complex, corner: complex, after: complex, radius: float, steps: int = 12) -> list[complex]:
    if not radius:
        return [corner]
    heading = (corner - before) / abs(corner - before)
    turn = cmath.phase((after - corner) / heading)
    start = corner - heading * radius * math.tan(abs(turn) / 2)
    centre = start + heading * 1j * math.copysign(radius, turn)
    return [centre + (start - centre) * cmath.exp(1j * turn * i / steps) for i in range(steps + 1)]


def _rows(table: str) -> list[dict[str, sp.Rational]]:
    names, *rows = (line.split() for line in table.strip().splitlines())
    return [dict(zip(names, map(sp.Rational, row), strict=True)) for row in rows]


def _channel(row: dict[str, sp.Rational]) -> Rolled:
    slope = sp.Rational(8 if row["h"] <= 300 else 5, 100)
    return Rolled(f"U {row['h']}", "U", "DIN 1026-1", e_z=row["h"] / 20, slope=slope, **row)


def _angle(row: dict[str, sp.Rational]) -> Rolled:
    if "I_1" in row:
        I_1 = row.pop("I_1")
        row |= {"b": row["h"], "I_z": row["I_y"], "e_z": row["e_y"], "tan_alpha": sp.S.One, "I_yz": I_1 - row["I_y"]}
    else:  # from tan 2α = 2 I_yz / (I_y − I_z)
        row["I_yz"] = (row["I_y"] - row["I_z"]) * row["tan_alpha"] / (1 - row["tan_alpha"] ** 2)
    name = f"L {row['h']}x{row['b']}x{row['t']}"
    standard = "DIN 1029" if name == "L 150x100x10" else "DIN EN 10056-1"
    return Rolled(name, "L", standard, s=row["t"], r2=row["r1"] / 2, **row)


@cache
def profiles() -> dict[str, Rolled]:
    """Every profile by name, each series from small to large."""
    table = [_channel(row) for row in _rows(_CHANNELS)]
    table += [_angle(row) for row in _rows(_EQUAL_ANGLES) + _rows(_UNEQUAL_ANGLES)]
    table += [
        Rolled(f"{series} {row['h']}", series, standard, r2=sp.S.Zero, e_y=row["b"] / 20, e_z=row["h"] / 20, **row)
        for series, standard, rows in (("IPE", "DIN 1025-5", _IPE), ("HEB", "DIN 1025-2", _HEB))
        for row in _rows(rows)
    ]
    return {profile.name: profile for profile in table}


def rolled(name: str) -> Rolled:
    """The table row for a name in any usual spelling: ``U 300``, ``UPN300``, ``L 150×100×10``, ``L 80x8``."""
    match = re.fullmatch(r"([A-Z]+)(\d+(?:X\d+)*)", re.sub(r"[\s-]", "", name.upper()).replace("×", "X"))
    spelled = name
    if match:
        sizes = match[2].split("X")
        series = {"UPN": "U", "UNP": "U", "IPB": "HEB"}.get(match[1], match[1])
        spelled = f"{series} {'x'.join(sizes[:1] + sizes if len(sizes) == 2 else sizes)}"
    if spelled not in profiles():
        close = difflib.get_close_matches(spelled, profiles(), 4, 0.5) or ["U 200", "L 80x80x8", "IPE 200", "HEB 200"]
        raise InputError(f"'{name}' is not in the table of rolled profiles. Use a name such as {', '.join(close)}.")
    return profiles()[spelled]
