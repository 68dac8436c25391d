"""The parts of a section with their values, written as a formula table writes them."""

from dataclasses import dataclass

import sympy as sp

from generator.exercise.authoring.parts import Words
from generator.maths.grouping import Terms, factors, terms, ungrouped
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.sections.parts import RightTriangle, right_triangle
from generator.mechanics.sections.properties import SectionProperties, shape_properties
from generator.mechanics.sections.shapes import Circle, Profile, Rectangle, Sector, Shape, Value
from grader.base.text import Text


@dataclass(frozen=True)
class Kind:
    """What a part is called, and how its centroid and its second moments are known."""

    name: Words
    centroid: Words = ""
    moments: Words = ""


RECTANGLE = Kind(
    Text("rectangle", "Rechteck"),
    moments=Text(
        "A rectangle has width times height cubed over 12, the height being the side across the axis.",
        "Für ein Rechteck gilt Breite mal Höhe hoch drei durch 12; als Höhe zählt die Seite senkrecht zur Achse.",
    ),
)
TRIANGLE = Kind(
    Text("triangle", "Dreieck"),
    Text(
        "The centroid of a right triangle lies a third of each leg away from the right angle.",
        "Der Schwerpunkt eines rechtwinkligen Dreiecks liegt um je ein Drittel der Katheten vom rechten Winkel "
        "entfernt.",
    ),
    Text(
        "A right triangle has width times height cubed over 36.",
        "Für ein rechtwinkliges Dreieck gilt Breite mal Höhe hoch drei durch 36.",
    ),
)
_ARC_CENTROID = Text(
    "The centroid of a half or quarter disc of radius $r$ lies $4 r/(3 pi)$ from each straight edge.",
    "Der Schwerpunkt eines Halb- oder Viertelkreises mit dem Radius $r$ liegt $4 r/(3 pi)$ von jeder geraden Kante "
    "entfernt.",
)
_FROM_TABLES = Text(
    "The values of round parts are taken from a formula table.",
    "Die Werte runder Teilflächen stehen in der Formelsammlung.",
)
CIRCLE = Kind(Text("circle", "Kreis"), moments=_FROM_TABLES)
RING = Kind(Text("ring", "Kreisring"), moments=_FROM_TABLES)
HALF_DISC = Kind(Text("half disc", "Halbkreis"), _ARC_CENTROID, _FROM_TABLES)
QUARTER_DISC = Kind(Text("quarter disc", "Viertelkreis"), _ARC_CENTROID, _FROM_TABLES)
SECTOR = Kind(Text("sector", "Sektor"), moments=_FROM_TABLES)
POLYGON = Kind(
    Text("polygon", "Vieleck"),
    Text(
        "The values of a polygon follow from its corners, as a sum of the triangles that its edges span with the "
        "origin.",
        "Die Werte eines Vielecks folgen aus seinen Ecken als Summe der Dreiecke, die seine Kanten mit dem Ursprung "
        "bilden.",
    ),
)
_PROFILE_MOMENTS = Text(
    "Rolled profiles take their table values; a quarter turn swaps the two axes.",
    "Für Walzprofile gelten die Tabellenwerte; eine Vierteldrehung vertauscht die beiden Achsen.",
)


@dataclass(frozen=True)
class Part:
    """``own`` is about its own centroid, with a positive area even for a hole."""

    shape: Shape
    kind: Kind
    own: SectionProperties

    @property
    def sign(self) -> int:
        return -1 if self.shape.hole else 1


def part_of(shape: Shape, value: Value) -> Part:
    if isinstance(shape, Rectangle):
        b, h = shape.width, shape.height
        own = _product(b, h), *map(shortest, shape.centre), _product(b, h, 3) / 12, _product(h, b, 3) / 12, sp.S.Zero
        return Part(shape, RECTANGLE, SectionProperties(*own))
    if triangle := right_triangle(shape, value):
        return Part(shape, TRIANGLE, _triangle(triangle))
    if isinstance(shape, Circle | Sector):
        return _round(shape, value)
    if isinstance(shape, Profile):
        return Part(shape, Kind(shape.row.name, moments=_PROFILE_MOMENTS), shape_properties(shape))
    return Part(shape, POLYGON, shape_properties(shape, value))


def shortest(expr: sp.Expr) -> sp.Expr:
    return min(expr, tidy(expr), key=sp.count_ops)


def _power(size: sp.Expr, n: int) -> sp.Expr:
    """Kept as written, so that (2a)³ shows where 8a³ comes from."""
    size = shortest(size)
    return size**n if n == 1 or size.is_Symbol else Terms(size) ** n


def _product(first: sp.Expr, second: sp.Expr, n: int = 1) -> sp.Expr:
    return factors(shortest(first), _power(second, n))


def _moved(start: sp.Expr, by: sp.Expr) -> sp.Expr:
    """The sum as written, unless it is a single term."""
    return terms(start, by) if (start + ungrouped(by)).is_Add else start + ungrouped(by)


def _triangle(triangle: RightTriangle) -> SectionProperties:
    (y, z), b, h = triangle.corner, triangle.width, triangle.height
    y_S, z_S = _moved(y, triangle.along_y * terms(b) / 3), _moved(z, triangle.along_z * terms(h) / 3)
    product = triangle.along_y * triangle.along_z * factors(_power(b, 2), _power(h, 2)) / 72
    return SectionProperties(_product(b, h) / 2, y_S, z_S, _product(b, h, 3) / 36, _product(h, b, 3) / 36, product)


def _round(shape: Circle | Sector, value: Value) -> Part:
    arc = shape if isinstance(shape, Sector) else Sector(shape.centre, shape.radius)
    (y, z), sweep, pi = arc.centre, arc.end - arc.start, sp.pi
    r2, r4 = (terms(_power(arc.radius, n), -_power(arc.inner_radius, n) if arc.inner_radius else 0) for n in (2, 4))
    if sweep == 360:
        own = SectionProperties(pi * r2, y, z, pi * r4 / 4, pi * r4 / 4, sp.S.Zero)
        return Part(shape, RING if arc.inner_radius else CIRCLE, own)
    if arc.inner_radius or sweep not in (90, 180) or arc.start % 90:
        return Part(shape, SECTOR, shape_properties(shape, value))
    middle = (arc.start + arc.end) * pi / 360
    along_y, along_z = sp.sign(sp.cos(middle)), sp.sign(sp.sin(middle))
    arm = 4 * terms(arc.radius) / (3 * pi)
    centroid = terms(y, along_y * arm), terms(z, along_z * arm)
    if sweep == 90:
        axial = factors(terms(pi / 16, -4 / (9 * pi)), r4)
        product = along_y * along_z * factors(terms(4 / (9 * pi), -sp.Rational(1, 8)), r4)
        return Part(shape, QUARTER_DISC, SectionProperties(pi * r2 / 4, *centroid, axial, axial, product))
    shallow, wide = factors(terms(pi / 8, -8 / (9 * pi)), r4), pi * r4 / 8
    I_y, I_z = (shallow, wide) if along_z else (wide, shallow)
    return Part(shape, HALF_DISC, SectionProperties(pi * r2 / 2, *centroid, I_y, I_z, sp.S.Zero))
