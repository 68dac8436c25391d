"""A truss as its working sees it: bars and support reactions alike are forces along known lines."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.maths.grouping import Terms, root, terms
from generator.mechanics.algebra.formulas import sign, tidy
from generator.mechanics.plane.structure import (
    Bar,
    Force,
    Member,
    Misfit,
    Node,
    Spring,
    Structure,
    Support,
    Temperature,
)
from generator.working.mistakes import SINE_FOR_COSINE
from generator.working.trusses.equations import Ledger
from grader.base.errors import InputError
from grader.base.text import Text

PROJECTED_LENGTH = Mistake(
    "projected-bar-length",
    Text(
        "An inclined bar goes in with its own length, not with its horizontal projection.",
        "Ein schräger Stab geht mit seiner wahren Länge ein, nicht mit seiner waagerechten Projektion.",
    ),
)

Vector = tuple[sp.Expr, sp.Expr]
_INCLINED = Text(
    "Bar {bars} makes the angle ${angle}$ with the horizontal:",
    "Stab {bars} ist um ${angle}$ gegen die Waagerechte geneigt:",
)
_ALL_INCLINED = Text(
    "Bars {bars} make the angle ${angle}$ with the horizontal:",
    "Die Stäbe {bars} sind um ${angle}$ gegen die Waagerechte geneigt:",
)
_ANGLES = ("beta", "gamma", "phi", "psi", "theta")


@dataclass(frozen=True)
class Restraint:
    """One line along which a support holds its node."""

    support: Support
    line: Vector
    name: str

    @property
    def settlement(self) -> sp.Expr:
        return sum(step * part for step, part in zip(self.support.settlement, self.line, strict=True))

    @property
    def gives_way(self) -> bool:
        return isinstance(self.support, Spring) or self.settlement != 0


Link = Member | Restraint


def require_truss(structure: Structure) -> None:
    for member in structure.members:
        if not isinstance(member, Bar):
            raise InputError(f"The working for trusses needs bars only, but {member.name} is a beam.")
        if inner := structure.nodes_on(member)[1:-1]:
            raise InputError(f"Bar {member.name} runs through node {inner[0].name}. Make two bars of it.")
    for load in structure.loads:
        if not isinstance(load, Force | Temperature | Misfit):
            raise InputError("A truss takes forces at its joints, temperature and misfit, but no moment or line load.")
    for support in structure.supports:
        if support.holds_rotation:
            raise InputError(f"The joint {support.at.name} of a truss is a hinge. Use a pin, a roller or a spring.")


def restraints_of(structure: Structure, ledger: Ledger) -> list[Restraint]:
    found: list[Restraint] = []
    for support in structure.supports:
        node = support.at.name
        for line in support.lines:
            name = f"{node}_H" if line[1] == 0 else f"{node}_V" if line[0] == 0 else f"R_{node}"
            while any(other.name == name for other in found):
                name += "'"
            found.append(Restraint(support, line, ledger.free_name(name)))
    return found


def listed(names: Iterable[str]) -> Text:
    *first, last = names
    return Text(f"{', '.join(first)} and {last}", f"{', '.join(first)} und {last}") if first else Text(last)


def _given_angles(component: sp.Expr) -> list[sp.Symbol]:
    """The angle, if this is plainly its sine or cosine."""
    factor = component.as_coeff_Mul()[1]
    return [factor.args[0]] if isinstance(factor, sp.sin | sp.cos) and factor.args[0].is_Symbol else []


class Geometry:
    """Creating it writes the lengths and inclinations of the inclined bars."""

    def __init__(self, ledger: Ledger, structure: Structure, restraints: list[Restraint]) -> None:
        self.ledger, self.structure, self.restraints = ledger, structure, restraints
        self.bars = structure.members
        self.lengths = {bar: bar.length for bar in self.bars}
        self.directions = {bar: bar.direction for bar in self.bars}
        self.angles: dict[Member, str] = {}
        self._slopes: dict[sp.Expr, tuple[str, sp.Symbol, sp.Symbol]] = {}
        self._named: dict[sp.Expr, sp.Symbol] = {}
        for angle in {a for bar in self.bars for part in bar.direction for a in _given_angles(part)}:
            ledger.p.mistake(SINE_FOR_COSINE, {angle: sp.pi / 2 - angle})
        if unnamed := [bar for bar in self.bars if not bar.length.is_Symbol or self._is_sloped(bar)]:
            self._write(unnamed)

    @staticmethod
    def _is_sloped(bar: Member) -> bool:
        """Inclined, and not by an angle that is given."""
        return 0 not in bar.direction and not all(map(_given_angles, bar.direction))

    def _write(self, bars: list[Member]) -> None:
        p = self.ledger.p
        p.step(Text("Geometry", "Geometrie"))
        for bar in bars:
            self._write_length(bar)
        for bar in filter(self._is_sloped, bars):
            signs = [self._sign(part) for part in bar.direction]
            slope = self._slope(bar, signs)
            if slope not in self._slopes:
                self._slopes[slope] = self._write_angle(bar, signs)
            self.angles[bar], cos, sin = self._slopes[slope]
            self.directions[bar] = signs[0] * cos, signs[1] * sin

    def _sign(self, value: sp.Expr) -> int:
        return sign(value) or (1 if self.ledger.p.decide(value > 0) else -1)

    @staticmethod
    def _slope(bar: Member, signs: list[int]) -> sp.Expr:
        return tidy(signs[0] * signs[1] * bar.direction[1] / bar.direction[0])

    def _legs(self, bar: Member) -> Vector:
        dx, dy = tidy(bar.end.x - bar.start.x), tidy(bar.end.y - bar.start.y)
        return self._sign(dx) * dx, self._sign(dy) * dy

    def _write_length(self, bar: Member) -> None:
        if bar.length.is_Symbol:
            return
        value = self._named.get(bar.length, bar.length)
        if self._is_sloped(bar) and bar.length not in self._named:
            value = root(terms(*((leg if leg.is_Symbol else Terms(leg)) ** 2 for leg in self._legs(bar))))
        length = self.ledger.let(self.ledger.free_name(f"l_{bar.name}"), value, positive=True)
        self.lengths[bar] = length
        if self._named.setdefault(bar.length, length) == length and 0 not in bar.direction:
            self.ledger.p.mistake(PROJECTED_LENGTH, {length: self._legs(bar)[0]})

    def _write_angle(self, bar: Member, signs: list[int]) -> tuple[str, sp.Symbol, sp.Symbol]:
        p = self.ledger.p
        name = next((a for a in _ANGLES if not p.is_named(a) and not p.is_named(f"cos {a}")), f"beta_{bar.name}")
        alike = [
            other.name
            for other in filter(self._is_sloped, self.bars)
            if self._slope(other, [self._sign(part) for part in other.direction]) == self._slope(bar, signs)
        ]
        p.explain((_INCLINED if len(alike) == 1 else _ALL_INCLINED).format(bars=listed(alike), angle=name))
        legs, length = self._legs(bar), self.lengths[bar]
        cos = self.ledger.let(f"cos {name}", legs[0] / length, positive=True)
        sin = self.ledger.let(f"sin {name}", legs[1] / length, positive=True)
        p.mistake(SINE_FOR_COSINE, {cos: legs[1] / length, sin: legs[0] / length})
        p.mistake(PROJECTED_LENGTH, {cos: legs[0] / bar.length, sin: legs[1] / bar.length})
        return name, cos, sin

    def links_at(self, node: Node) -> dict[Link, Vector]:
        """The direction in which each bar in tension, and each positive reaction, pulls on the joint."""
        pulls: dict[Link, Vector] = {}
        for bar in self.bars:
            if node in (bar.start, bar.end):
                away = 1 if node == bar.start else -1
                pulls[bar] = away * self.directions[bar][0], away * self.directions[bar][1]
        return pulls | {held: held.line for held in self.restraints if held.support.at == node}

    @cached_property
    def free_nodes(self) -> list[Node]:
        """Those that are not held in both directions."""
        return [node for node in self.structure.nodes if sum(r.support.at == node for r in self.restraints) < 2]

    @cached_property
    def redundants(self) -> list[Link]:
        """Links without which the truss is determinate and still stable: bars rather than supports, inclined first."""
        basis: list[list[float]] = []
        spare: list[Link] = []
        pulls = [self.links_at(node) for node in self.structure.nodes]
        links: list[Link] = [*self.restraints, *sorted(self.bars, key=lambda bar: 0 not in bar.direction)]
        for link in links:
            column = [self.ledger.sample(part) for joint in pulls for part in joint.get(link, (0, 0))]
            for unit in basis:
                share = sum(a * b for a, b in zip(column, unit, strict=True))
                column = [a - share * b for a, b in zip(column, unit, strict=True)]
            if (size := math.hypot(*column)) > 1e-8:
                basis.append([a / size for a in column])
            else:
                spare.append(link)
        return spare
