"""Bars in series or in parallel, under forces and heating. Indeterminate ones are solved by compatibility."""

from functools import cached_property, partial
from itertools import accumulate, pairwise
from string import ascii_uppercase
from typing import NamedTuple

import sympy as sp

from generator.catalogue.files.subjects.subject import Subject, index_of
from generator.catalogue.files.subjects.tables import BarTable
from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.bars import BarPart, bar_figure, parallel_bars_figure
from generator.maths.grouping import factors, terms, whole
from generator.mechanics.plane.solution import Solution
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Bar, Force, Node, Pin, Roller, Structure, Temperature
from generator.mechanics.torsion import Round
from generator.modelfile import values as kinds
from generator.modelfile.values import Values
from generator.working.mistakes import NO_BORE, NO_THERMAL_STRAIN, RADIUS_FOR_DIAMETER
from grader.base.errors import InputError
from grader.base.text import Text

_NEAREST_FORCE = Mistake(
    "force-left-out",
    Text(
        "The normal force is the sum of all forces on one side of the cut.",
        "Die Normalkraft ist die Summe aller Kräfte auf einer Seite des Schnitts.",
    ),
    shortcut=True,
)
_NO_WALL = Mistake(
    "second-wall-left-out",
    Text("The wall at the right end takes a force too.", "Auch die Wand am rechten Ende nimmt eine Kraft auf."),
    shortcut=True,
)
_NO_GAP = Mistake(
    "gap-left-out",
    Text("The bar first has to close the gap.", "Der Stab muss zuerst den Spalt schließen."),
    shortcut=True,
)
_EQUAL_SHARES = Mistake(
    "axial-stiffness-left-out",
    Text("The parts share a force by their stiffnesses.", "Eine Kraft verteilt sich nach den Steifigkeiten der Teile."),
    shortcut=True,
)
_QUESTIONS = {
    "N": Text("Find the normal force in part {which}.", "Bestimmen Sie die Normalkraft im Teil {which}."),
    "sigma": Text("Find the stress in part {which}.", "Bestimmen Sie die Spannung im Teil {which}."),
    "Deltal": Text("Find the change in length of part {which}.", "Bestimmen Sie die Längenänderung von Teil {which}."),
    "u": Text(
        "Find the displacement of {which}, positive to the right.",
        "Bestimmen Sie die Verschiebung von {which}, positiv nach rechts.",
    ),
    "R": Text(
        "Find the force of the wall {which} on the bar, positive to the right.",
        "Bestimmen Sie die Kraft der Wand {which} auf den Stab, positiv nach rechts.",
    ),
}
_CHANGES = Text("Changes in length", "Längenänderungen")
_COMPATIBILITY = Text("Equilibrium and compatibility", "Gleichgewicht und Verträglichkeit")


class _Part(NamedTuple):
    length: sp.Expr
    E: sp.Expr
    section: sp.Expr | Round
    alpha: sp.Expr
    heating: sp.Expr

    @property
    def area(self) -> sp.Expr:
        """For the second route: a round section's from its polar moment."""
        if isinstance(section := self.section, Round):
            return sp.cancel(8 * section.I_T / (section.diameter**2 + section.inner_diameter**2))
        return section

    @property
    def growth(self) -> sp.Expr:
        return factors(self.alpha, self.heating, self.length) if self.heating != 0 else sp.S.Zero


class _Bars(Subject):
    """What holds both in series and in parallel. Parts count from 1."""

    def __init__(self, p: Problem, values: Values, table: BarTable, loaded: str) -> None:
        super().__init__(p, values, "bar")
        self.parts = {number: self._part(table, number) for number in range(1, len(table.segments) + 1)}
        self.forces = self.at_points(table.forces, "forces", kinds.FORCE, "F", loaded)
        if not any(load != 0 for load in (*self.forces.values(), *(part.heating for part in self.parts.values()))):
            raise InputError("nothing loads the bar. Add forces, or heating.")
        p.convention(Text("Tension and elongation are positive.", "Zug und Verlängerung zählen positiv."))
        self.drawn = [BarPart(part.length, part.area, part.heating != 0) for part in self.parts.values()]
        if table.parallel or len({part[1:] for part in self.parts.values()}) > 1 or table.segments[0].A is None:
            self._list_parts(with_lengths=table.parallel)
        for letter, write in ("N", self._force), ("sigma", self._stress), ("Deltal", self._change):
            for number in self.parts:
                question = _asked(letter, number)
                self.offer(
                    f"{letter}_{number}", partial(write, number), question, "" if letter == "Deltal" else "tension"
                )

    def _list_parts(self, *, with_lengths: bool) -> None:
        parts = self.parts.values()
        rounds = [part.section if isinstance(part.section, Round) else None for part in parts]
        self.by_part = {
            Text("Length", "Länge"): [part.length * int(with_lengths) for part in parts],
            Text("Area", "Fläche"): [0 if isinstance(part.section, Round) else part.section for part in parts],
            Text("Diameter", "Durchmesser"): [each.diameter if each else 0 for each in rounds],
            Text("Bore", "Bohrung"): [each.inner_diameter if each else 0 for each in rounds],
            Text("Modulus", "E-Modul"): [part.E for part in parts],
            Text("Expansion", "Ausdehnung"): [part.alpha if part.heating != 0 else 0 for part in parts],
            Text("Heating", "Erwärmung"): [part.heating for part in parts],
        }

    def _part(self, table: BarTable, number: int) -> _Part:
        own, within = table.segments[number - 1], ("segments", number - 1)

        def index(*fields: str) -> str:
            return index_of(number, *(tuple(getattr(each, field) for field in fields) for each in table.segments))

        return _Part(
            self.size(own, "length", kinds.LENGTH, f"l{index('length')}", *within),
            self.size(own, "E", kinds.STRESS, f"E{index('E')}", *within),
            self.size(own, "A", kinds.AREA, f"A{index('A')}", *within)
            or self.round(own, index("diameter", "inner_diameter"), *within),
            self.size(own, "alpha", kinds.EXPANSION, f"alpha_T{index('alpha')[1:]}", *within),
            self.signed(own, "heating", kinds.TEMPERATURE, f"DeltaT{index('heating')}", *within),
        )

    @cached_property
    def areas(self) -> dict[int, sp.Expr]:
        return {number: self._area(number, part) for number, part in self.parts.items()}

    def _area(self, number: int, part: _Part) -> sp.Expr:
        if not isinstance(section := part.section, Round):
            return section
        self.step(Text("Areas", "Flächen"))
        disc = sp.pi * whole(section.diameter) ** 2 / 4
        formula = sp.pi * terms(whole(section.diameter) ** 2, -(whole(section.inner_diameter) ** 2)) / 4
        mistakes = {RADIUS_FOR_DIAMETER: 4 * part.area} | ({NO_BORE: disc} if section.inner_diameter != 0 else {})
        return self.p.let(f"A_{number}", formula, "mm^2", expect=part.area, mistakes=mistakes, positive=True)

    def elastic(self, number: int, force: sp.Expr) -> sp.Expr:
        part = self.parts[number]
        return factors(force, part.length) / factors(part.E, self.areas[number]) if force != 0 else sp.S.Zero

    def solved_force(self, number: int) -> sp.Expr:
        raise NotImplementedError

    def normal_forces(self) -> dict[int, sp.Symbol]:
        raise NotImplementedError

    @cached_property
    def _normal_forces(self) -> dict[int, sp.Symbol]:
        return self.normal_forces()

    def _force(self, number: int) -> sp.Symbol:
        return self._normal_forces[number]

    def _stress(self, number: int) -> sp.Symbol:
        force, area = self._force(number), self.areas[number]
        self.step(Text("Stresses", "Spannungen"))
        expected = self.solved_force(number) / self.parts[number].area
        return self.p.let(f"sigma_{number}", force / area, "MPa", expect=expected)

    def _change(self, number: int) -> sp.Symbol:
        part, elastic = self.parts[number], self.elastic(number, self._force(number))
        self.step(_CHANGES)
        expected = (self.solved_force(number) / (part.E * part.area) + part.alpha * part.heating) * part.length
        mistakes = {NO_THERMAL_STRAIN: elastic} if part.growth != 0 else {}
        return self.p.let(f"Deltal_{number}", terms(elastic, part.growth), "mm", expect=expected, mistakes=mistakes)


class BarsInSeries(_Bars):
    def __init__(self, p: Problem, values: Values, table: BarTable) -> None:
        self._points, self._has_wall = ascii_uppercase[: len(table.segments) + 1], table.clamped == "both"
        moving = self._points[1 : -1 if self._has_wall and table.gap is None else None]
        super().__init__(p, values, table, moving)
        self._gap = self.size(table, "gap", kinds.LENGTH, "delta")
        self.figures = [bar_figure(self.drawn, self.forces, gap=self._gap if self._has_wall else None)]
        for point in moving:
            self.offer(f"u_{point}", partial(self._displacement, point), _asked("u", point))
        self.offer("R_A", self._left_reaction, _asked("R", "A"))
        if self._has_wall:
            self.offer(f"R_{self._points[-1]}", self._right_reaction, _asked("R", self._points[-1]))

    def _beyond(self, number: int) -> list[sp.Expr]:
        return [self.forces[point] for point in self._points[number:] if point in self.forces]

    def _solution(self, *, held: bool) -> Solution:
        places = accumulate((part.length for part in self.parts.values()), initial=sp.S.Zero)
        nodes = {point: Node(point, x, 0) for point, x in zip(self._points, places, strict=True)}
        ends = zip(self.parts.values(), pairwise(nodes.values()), strict=True)
        bars = [(part, Bar(*pair, E=part.E, A=part.area, alpha=part.alpha or None)) for part, pair in ends]
        loads = [Force(nodes[point], force) for point, force in self.forces.items()]
        heat = [Temperature(bar, part.heating) for part, bar in bars if part.heating != 0]
        first, *inner, last = nodes.values()
        supports = [Pin(first), *map(Roller, inner), Pin(last, settlement=(self._gap, 0)) if held else Roller(last)]
        return solve(Structure([bar for _, bar in bars], supports, [*loads, *heat]))

    @cached_property
    def _free(self) -> Solution:
        return self._solution(held=False)

    @cached_property
    def _solved(self) -> Solution:
        free = self._free.displacement(self._points[-1]).x
        if self._gap != 0 and self.p.symbolic:
            self.p.require(free > self._gap)
            self.p.convention(Text("The gap closes.", "Der Spalt schließt sich."))
        is_held = self._has_wall and (self._gap == 0 or self.p.symbolic or self.p.decide(free > self._gap))
        return self._solution(held=True) if is_held else self._free

    def solved_force(self, number: int) -> sp.Expr:
        return self._solved.member(self._points[number - 1 : number + 1]).N()

    def _right_reaction(self) -> sp.Symbol:
        p, end, _ = self.p, self._points[-1], self.areas
        self.step(_COMPATIBILITY)
        p.explain(
            Text(
                f"Equilibrium gives one equation for two walls. Without the wall at {end}, that end would move by",
                f"Das Gleichgewicht liefert eine Gleichung für zwei Wände. Ohne die Wand in {end} verschöbe sich "
                "dieses Ende um",
            )
        )
        elastic = [self.elastic(number, terms(*self._beyond(number))) for number in self.parts]
        growth = [part.growth for part in self.parts.values()]
        mistakes = {NO_THERMAL_STRAIN: sum(elastic)} if any(growth) and any(elastic) else {}
        free = p.let("u_0", terms(*elastic, *growth), "mm", expect=self._free.displacement(end).x, mistakes=mistakes)
        if self._solved is self._free:
            p.compare(free <= self._gap)
            p.explain(Text("The gap stays open.", "Der Spalt bleibt offen."))
            return p.let(f"R_{end}", 0, "kN", expect=self._solved.reaction(end).x)
        if self._gap != 0:
            p.compare(free > self._gap)
        p.explain(
            Text(
                f"The wall's force $R_{end}$ acts on all parts, and brings the end back to the wall.",
                f"Die Kraft $R_{end}$ der Wand wirkt auf alle Teile und bringt das Ende zur Wand zurück.",
            )
        )
        reaction = p.unknown(f"R_{end}")
        give = terms(*(whole(part.length) / factors(part.E, self.areas[n]) for n, part in self.parts.items()))
        p.equation(terms(free, factors(reaction, give)), self._gap)
        p.redundant(reaction)
        mistakes = {_NO_WALL: sp.S.Zero} | ({_NO_GAP: -free / give} if self._gap != 0 else {})
        expected = self._solved.reaction(end).x
        return p.let(reaction, terms(self._gap, -free) / give, "kN", expect=expected, mistakes=mistakes)

    def normal_forces(self) -> dict[int, sp.Symbol]:
        held = [self.result(f"R_{self._points[-1]}")] if self._has_wall else []
        self.step(Text("Normal forces", "Normalkräfte"))
        self.p.explain(
            Text(
                "Cut each part. Its normal force balances all forces to the right of the cut.",
                "Die Normalkraft eines Teils hält allen Kräften rechts vom Schnitt das Gleichgewicht.",
            )
        )
        forces = {}
        for number in self.parts:
            beyond = self._beyond(number)
            mistakes = {_NEAREST_FORCE: beyond[0]} if len(beyond) > 1 and not held else {}
            expected = self.solved_force(number)
            forces[number] = self.p.let(f"N_{number}", terms(*beyond, *held), "kN", expect=expected, mistakes=mistakes)
        return forces

    def _left_reaction(self) -> sp.Symbol:
        force = self._force(1)
        self.step(Text("Reaction at A", "Lagerkraft in A"))
        return self.p.let("R_A", -force, "kN", expect=self._solved.reaction("A").x)

    def _displacement(self, point: str) -> sp.Symbol:
        changes = [self.result(f"Deltal_{number}") for number in range(1, self._points.index(point) + 1)]
        self.step(_CHANGES)
        return self.p.let(f"u_{point}", terms(*changes), "mm", expect=self._solved.displacement(point).x)


class BarsInParallel(_Bars):
    def __init__(self, p: Problem, values: Values, table: BarTable) -> None:
        super().__init__(p, values, table, "B")
        self._load = self.forces.get("B", sp.S.Zero)
        self.figures = [parallel_bars_figure(self.drawn, self._load)]
        p.convention(Text("The plate B is rigid and does not turn.", "Die Platte B ist starr und dreht sich nicht."))
        self.offer("u_B", self._displacement, _asked("u", "B"))

    @cached_property
    def _solved(self) -> list[sp.Expr]:
        """The normal forces by the force method, and then the displacement."""
        forces, u = [sp.Dummy() for _ in self.parts], sp.Dummy()
        pairs = zip(forces, self.parts.values(), strict=True)
        laws = [(N / (part.E * part.area) + part.alpha * part.heating) * part.length - u for N, part in pairs]
        matrix, sides = sp.linear_eq_to_matrix([*laws, sum(forces) - self._load], [*forces, u])
        return list(matrix.LUsolve(sides))

    def solved_force(self, number: int) -> sp.Expr:
        return self._solved[number - 1]

    @cached_property
    def _stiffnesses(self) -> dict[int, sp.Symbol]:
        areas = self.areas
        self.step(_COMPATIBILITY)
        self.p.explain(
            Text(
                "All parts lengthen by $u_B$, and their normal forces add up to the load. Each is a spring, with",
                "Alle Teile verlängern sich um $u_B$, und ihre Normalkräfte ergeben zusammen die Last. Jedes Teil "
                "wirkt als Feder mit",
            )
        )
        return {
            number: self.p.let(f"c_{number}", factors(part.E, areas[number]) / whole(part.length), positive=True)
            for number, part in self.parts.items()
        }

    def _displacement(self) -> sp.Symbol:
        springs = self._stiffnesses
        thermal = [factors(springs[n], part.growth) for n, part in self.parts.items() if part.growth != 0]
        total = terms(*springs.values())
        mistakes = {NO_THERMAL_STRAIN: self._load / total} if thermal and self._load != 0 else {}
        return self.p.let("u_B", terms(self._load, *thermal) / total, "mm", expect=self._solved[-1], mistakes=mistakes)

    def normal_forces(self) -> dict[int, sp.Symbol]:
        u, forces = self.result("u_B"), {}
        for number, part in self.parts.items():
            formula = factors(self._stiffnesses[number], terms(u, -part.growth))
            mistakes = {_EQUAL_SHARES: self._load / len(self.parts)} if self._load != 0 else {}
            forces[number] = self.p.let(
                f"N_{number}", formula, "kN", expect=self.solved_force(number), mistakes=mistakes
            )
        return forces


def bars(p: Problem, values: Values, table: BarTable) -> Subject:
    return (BarsInParallel if table.parallel else BarsInSeries)(p, values, table)


def _asked(letter: str, which: object) -> Text:
    return _QUESTIONS[letter].format(which=which)
