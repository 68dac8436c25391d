"""The solver for plane trusses, beams and frames: the force method, in symbols or numbers (docs/theory/plane.md)."""

from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise
from typing import Any

from generator.mechanics.algebra.arithmetic import Arithmetic
from generator.mechanics.algebra.elimination import Elimination, Vector, accumulate, add_multiple, dot
from generator.mechanics.plane.segment import Level, Segment, formulas_of
from generator.mechanics.plane.solution import Solution
from generator.mechanics.plane.structure import Bar, ElasticSupport, Force, LineLoad, Moment, Structure, Support
from grader.base.errors import InputError

# Beyond these, an exact result in numbers would be pages of roots.
_MOST_EXACT_MEMBERS = 24
_MOST_EXACT_ROOTS = 4


class MechanismError(InputError):
    """The structure can move without straining. `direction` is "x", "y" or "rotation"."""

    def __init__(self, node: str, direction: str) -> None:
        super().__init__(node, direction)
        self.node, self.direction = node, direction

    def __str__(self) -> str:
        motion = "is free in rotation" if self.direction == "rotation" else f"is free to move in {self.direction}"
        return f"The structure is a mechanism: node {self.node} {motion}. Add a support or a member, or remove a hinge."


class EquilibriumError(ArithmeticError):
    """The reactions do not balance the loads: a fault of the solver, never of its input."""


@lru_cache(maxsize=512)
def solve(structure: Structure, exact: bool | None = None) -> Solution:
    """Reactions, displacements and internal forces.

    Results are exact, except for a large structure without symbols, which gets floats. `exact` overrides that choice.

    >>> import sympy as sp
    >>> from loadcase import Beam, Clamp, Node, Roller
    >>> L, E, I, q = sp.symbols("L E I q", positive=True)
    >>> A, B = Node("A", 0, 0), Node("B", L, 0)
    >>> solve(Structure([Beam(A, B, E=E, I=I)], [Clamp(at=A), Roller(at=B)], [LineLoad(on="AB", y=-q)])).reaction(B).y
    3*L*q/8
    """
    exact = bool(structure.free_symbols) or (_is_small(structure) if exact is None else exact)
    numbers = Arithmetic(formulas_of(structure), exact)
    system = _System(structure, numbers)
    forces = system.forces()
    _refuse_bent_bars(system.segments, forces)
    solution = Solution(structure, numbers, system.segments, forces, lambda: system.displacements(forces))
    check_equilibrium(structure, numbers, forces)
    return solution


def _is_small(structure: Structure) -> bool:
    roots = {member.length.as_coeff_Mul()[1] for member in structure.members} - {1}
    return len(structure.members) <= _MOST_EXACT_MEMBERS and len(roots) <= _MOST_EXACT_ROOTS


class _Restraints:
    """The reactions of one support, in the terms of a Segment. They are the unknowns (index, 0), (index, 1)…"""

    def __init__(self, index: int, support: Support, numbers: Arithmetic) -> None:
        scalar, node = numbers.scalar, support.at.name
        self._numbers, self._support = numbers, support
        self._columns: dict[Any, Vector] = {
            (index, number): {(node, "x"): -scalar(x), (node, "y"): -scalar(y)}
            for number, (x, y) in enumerate(support.lines)
        }
        if support.holds_rotation:
            self._columns[index, "moment"] = {(node, "rotation"): -numbers.one}

    def columns(self) -> Iterable[tuple[Any, Vector]]:
        return self._columns.items()

    def flexibility(self, level: Level) -> dict[Any, Vector]:
        one = self._numbers.one
        if isinstance(self._support, ElasticSupport):
            own_level, value = Level.ELASTIC, one / self._numbers.scalar(self._support.stiffness)
        else:
            own_level, value = Level.RIGID_SUPPORT, one
        return {key: {key: value} for key in self._columns} if level is own_level else {}

    def initial_deformation(self, level: Level) -> Vector:
        moves = zip("xy", self._support.settlement, strict=True)
        ground = {(self._support.at.name, axis): self._numbers.scalar(move) for axis, move in moves}
        zero = self._numbers.zero
        return {key: dot(column, ground, zero) for key, column in self.columns()} if level is Level.ELASTIC else {}


class _System:
    """Equilibrium B·forces = loads, and compatibility Bᵀ·displacements = F·forces + initial deformation."""

    def __init__(self, structure: Structure, numbers: Arithmetic) -> None:
        self._structure, self._numbers = structure, numbers
        self.segments = [
            Segment(structure, member, first, second, numbers)
            for member in structure.members
            for first, second in pairwise(structure.nodes_on(member))
        ]
        self._parts: list[Segment | _Restraints] = [
            *self.segments,
            *(_Restraints(index, support, numbers) for index, support in enumerate(structure.supports)),
        ]
        self._loads = self._node_loads()
        rows: dict[Any, Vector] = {(node.name, axis): {} for node in structure.nodes for axis in "xy"}
        rows |= {freedom: {} for freedom in self._loads}
        columns = dict(column for part in self._parts for column in part.columns())
        for unknown, column in columns.items():
            for freedom, value in column.items():
                accumulate(rows.setdefault(freedom, {}), unknown, value)
        self._equilibrium = Elimination(rows, columns, numbers.one)
        if self._equilibrium.dependent_rows:
            motion = self._equilibrium.vanishing_combination()
            raise MechanismError(*max(motion, key=lambda key: (key[1] != "rotation", abs(motion[key].value))))

    def _node_loads(self) -> Vector:
        loads: Vector = {}
        for segment in self.segments:
            add_multiple(loads, self._numbers.one, segment.node_loads())
        for load in self._structure.loads:
            if isinstance(load, Force):
                accumulate(loads, (load.at.name, "x"), self._numbers.scalar(load.x))
                accumulate(loads, (load.at.name, "y"), self._numbers.scalar(load.y))
            elif isinstance(load, Moment):
                accumulate(loads, (load.at.name, "rotation"), self._numbers.scalar(load.value))
        return loads

    def _flexibility(self, level: Level) -> dict[Any, Vector]:
        return {key: row for part in self._parts for key, row in part.flexibility(level).items()}

    def _deformation(self, level: Level, forces: Vector) -> Vector:
        deformation = _times(self._flexibility(level), forces)
        for part in self._parts:
            add_multiple(deformation, self._numbers.one, part.initial_deformation(level))
        return deformation

    def forces(self) -> Vector:
        """Forces in equilibrium, plus as much of each state of self-stress as makes the parts fit."""
        forces = self._equilibrium.solve(self._loads)
        assert forces is not None  # every row has a pivot
        states = dict(enumerate(self._equilibrium.null_space()))
        for level in Level:
            if states:
                states = self._make_compatible(level, forces, states)
        return forces

    def _make_compatible(self, level: Level, forces: Vector, states: dict[int, Vector]) -> dict[int, Vector]:
        """Adds self-stress to `forces`, and returns the states that strain nothing at this level."""
        flexibility = self._flexibility(level)
        by_unknown: dict[Any, Vector] = {}
        for index, state in states.items():
            for unknown, value in state.items():
                by_unknown.setdefault(unknown, {})[index] = value
        rows = {index: _times(by_unknown, _times(flexibility, state)) for index, state in states.items()}
        gaps = _times(by_unknown, self._deformation(level, forces))
        compatibility = Elimination(rows, states, self._numbers.one)
        amounts = compatibility.solve(gaps)
        remaining = [_times(states, weights) for weights in compatibility.null_space()]
        if amounts is None:
            raise self._overstrained(remaining, self._deformation(level, forces))
        add_multiple(forces, -self._numbers.one, _times(states, amounts))
        return dict(enumerate(remaining))

    def _overstrained(self, states: list[Vector], deformation: Vector) -> InputError:
        state = next(state for state in states if dot(state, deformation, self._numbers.zero))
        members = dict.fromkeys(key[0] for key in state if isinstance(key[0], str))
        if not members:
            node = self._structure.supports[next(iter(state))[0]].at.name
            return InputError(f"The supports at node {node} settle by different amounts. Give them one settlement.")
        needed = "I" if any("M" in key[2:3] for key in state) else "A"
        return InputError(
            f"A temperature, misfit or settlement would have to deform what is rigid ({', '.join(sorted(members))}), "
            f"which takes an infinite force. Give these members E and {needed}."
        )

    def displacements(self, forces: Vector) -> Vector:
        return self._equilibrium.solve_transposed(self._deformation(Level.ELASTIC, forces))


def _times(vectors: dict[Any, Vector], weights: Vector) -> Vector:
    result: Vector = {}
    for key, weight in weights.items():
        if key in vectors:
            add_multiple(result, weight, vectors[key])
    return result


def _refuse_bent_bars(segments: list[Segment], forces: Vector) -> None:
    for segment in segments:
        is_bent = segment.is_loaded_across or any(key in forces for key in segment.moments.values())
        if is_bent and isinstance(segment.member, Bar):
            raise InputError(
                f"Bar {segment.member.name} is loaded across its axis, but a bar carries a normal force only. "
                "Make it a beam with hinges, or move the load to its ends."
            )


def check_equilibrium(structure: Structure, numbers: Arithmetic, forces: Vector) -> None:
    """Sums the loads as given and the reactions over the whole structure, using nothing of the solver's matrices."""
    scalar, zero = numbers.scalar, numbers.zero
    couples = [scalar(load.value) for load in structure.loads if isinstance(load, Moment)]
    acting = []  # a force's x and y, and the place where it acts
    for load in structure.loads:
        if isinstance(load, Force):
            acting.append([scalar(value) for value in (load.x, load.y, load.at.x, load.at.y)])
        elif isinstance(load, LineLoad):  # two triangles, each with its resultant at a third of the length
            half, ends = scalar(load.on.length) / 2, (load.on.start, load.on.end)
            for x, y, near, far in zip(load.x, load.y, ends, ends[::-1], strict=True):
                place = [(scalar(a) * 2 + scalar(b)) / 3 for a, b in ((near.x, far.x), (near.y, far.y))]
                acting.append([scalar(x) * half, scalar(y) * half, *place])
    for index, support in enumerate(structure.supports):
        couples.append(forces.get((index, "moment"), zero))
        for number, (x, y) in enumerate(support.lines):
            size = forces.get((index, number), zero)
            acting.append([size * scalar(x), size * scalar(y), scalar(support.at.x), scalar(support.at.y)])
    sums = {
        "forces in x": [force[0] for force in acting],
        "forces in y": [force[1] for force in acting],
        "moments": [*couples, *(fy * x - fx * y for fx, fy, x, y in acting)],
    }
    for name, terms in sums.items():
        if sum(terms, zero):
            raise EquilibriumError(f"The {name} do not add up to zero.")
