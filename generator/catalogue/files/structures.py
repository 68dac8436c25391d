"""The questions on a truss, beam or frame: the method is chosen from the model, and each step is written once."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property

import sympy as sp

from generator.catalogue.files import schema
from generator.catalogue.files.wording import INTERNAL, WAYS
from generator.exercise.authoring.problem import Problem
from generator.mechanics.algebra.formulas import is_zero
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Bar, Beam, Force, LineLoad, Moment, Node, Structure
from generator.working.beams.line import ElasticLine, elastic_line
from generator.working.beams.results import deflection, deflection_curve, slope
from generator.working.energy.unit_load import BENDING_ONLY, DASHED_FIBRE, force_method, unit_load
from generator.working.statics import internal_forces as statics_sections
from generator.working.statics import reactions as statics
from generator.working.statics.peaks import largest_size
from generator.working.trusses.solution import TrussWorking
from grader.base.errors import InputError
from grader.base.text import Text

_SAGGING = Text(
    "The bending moment counts positive with tension at the bottom.",
    "Das Biegemoment zählt bei Zug an der Unterseite positiv.",
)
_SHEAR = Text(
    "A shear force counts positive if it turns the part that it acts on clockwise.",
    "Eine Querkraft zählt positiv, wenn sie den Teil, auf den sie wirkt, im Uhrzeigersinn dreht.",
)
_TENSION = Text("Tension is positive.", "Zug zählt positiv.")
_FUNCTIONS = {
    "N": Text(
        "Find the normal force between {first} and {second} as a function of ${x}$, which counts from {first}.",
        "Bestimmen Sie die Normalkraft zwischen {first} und {second} als Funktion von ${x}$, von {first} aus gezählt.",
    ),
    "V": Text(
        "Find the shear force between {first} and {second} as a function of ${x}$, which counts from {first}.",
        "Bestimmen Sie die Querkraft zwischen {first} und {second} als Funktion von ${x}$, von {first} aus gezählt.",
    ),
    "M": Text(
        "Find the bending moment between {first} and {second} as a function of ${x}$, which counts from {first}.",
        "Bestimmen Sie das Biegemoment zwischen {first} und {second} als Funktion von ${x}$, von {first} aus gezählt.",
    ),
    "w": Text(
        "Find the deflection (positive downwards) between {first} and {second} as a function of ${x}$, which counts "
        "from {first}.",
        "Bestimmen Sie die Biegelinie (nach unten positiv) zwischen {first} und {second} als Funktion von ${x}$, von "
        "{first} aus gezählt.",
    ),
}
_CONSTANT = {
    "N": Text("Find the normal force along {on}.", "Bestimmen Sie die Normalkraft im Abschnitt {on}."),
    "V": Text("Find the shear force along {on}.", "Bestimmen Sie die Querkraft im Abschnitt {on}."),
    "M": Text("Find the bending moment along {on}.", "Bestimmen Sie das Biegemoment im Abschnitt {on}."),
}
Read = Callable[[str], sp.Expr]


class TrussAnswers:
    def __init__(self, p: Problem, structure: Structure) -> None:
        self._p, self._structure, self._truss = p, structure, TrussWorking(p, structure)

    def answer(self, question: schema.StructureQuestion, read: Read) -> sp.Symbol:
        truss = self._truss
        match question:
            case schema.Plain(kind="degree"):
                return truss.degree()
            case schema.Reaction(at=at, direction="x" | "y" | None as axis):
                return truss.reaction(at, axis)
            case schema.OnBar(kind=kind, on=on):
                return truss.force(on) if kind == "bar-force" else truss.stress(on)
            case schema.Displacement(at=at, direction=way):
                x, y, _, _ = WAYS[way]
                moved = truss.displacement(at, "x" if x else "y")
                return moved if x + y > 0 else self._p.let(f"{'w' if y else 'f'}_{at}", -moved, "mm")
        raise InputError("a truss has no moments, shear forces or rotations. Ask for something else, or use beams.")

    def function(self, question: schema.Function) -> tuple[sp.Symbol, Text]:
        raise InputError("in a truss, nothing varies along a bar. Ask for a bar-force.")

    def finish(self) -> None:
        """A truss has no diagrams."""


class BeamAnswers:
    def __init__(self, p: Problem, structure: Structure, questions: Sequence[object], method: str | None) -> None:
        self._p, self._structure = p, structure
        sideways = any(isinstance(q, schema.Displacement) and WAYS[q.direction][0] for q in questions)
        self._is_level = all(m.direction == (1, 0) for m in structure.members if isinstance(m, Beam))
        is_straight = all(isinstance(m, Beam) and m.I is not None for m in structure.members) and self._is_level
        self._integrates = method == "elastic-line" or (method is None and is_straight and not sideways)
        if self._integrates and sideways:
            raise InputError('the elastic line gives no sideways displacement. Write method = "virtual-work".')
        self._moves = any(isinstance(q, schema.Displacement | schema.Rotation) for q in questions)
        functions = [q.of for q in questions if isinstance(q, schema.Function)]
        if "w" in functions and not self._integrates:
            raise InputError("w(x) comes from the elastic line of a straight beam. Ask for a displacement instead.")
        self._moves, self._brackets = self._moves or "w" in functions, False if functions else None
        self._largest = cache(lambda: statics_sections.largest_moment(p, self._segments))
        self._last = ""
        self._degree = statics.indeterminacy(p, structure)
        self._found = statics.reactions(p, structure)
        if self._found.redundants:
            _ = self._segments
        if (
            (self._found.redundants or self._moves)
            and not self._is_level
            and all(m.A is None for m in structure.members)
        ):
            p.convention(BENDING_ONLY)

    @cached_property
    def _line(self) -> ElasticLine:
        return elastic_line(self._p, self._found, brackets=self._brackets)

    @cached_property
    def _segments(self) -> Sequence[statics_sections.Segment]:
        if self._integrates and (self._moves or self._found.redundants):
            return self._line.segments
        segments = statics_sections.internal_forces(self._p, self._found)
        if self._found.redundants:
            force_method(self._p, self._found, segments)
        return segments

    def answer(self, question: schema.StructureQuestion, read: Read) -> sp.Symbol:
        p, structure = self._p, self._structure
        match question:
            case schema.Reaction(at=at, direction=axis):
                return self._found[(at, axis) if axis else at]
            case schema.OnBar(kind="bar-force", on=on):
                return self._found[on]
            case schema.OnBar(on=on):
                if (area := structure.member(on).A) is None:
                    raise InputError(f"bar {on} is rigid, so it has no stress. Give it E and A.")
                self._step(Text("Stress", "Spannung"))
                return p.let(
                    f"sigma_{on}", self._found[on] / area, "MPa", expect=solve(structure).member(on).N() / area
                )
            case schema.InternalForce():
                return self._internal_force(question)
            case schema.Displacement(at=at, direction=way):
                return self._displacement(structure.node(at), way)
            case schema.Rotation(at=at):
                return self._rotation(structure.node(at))
            case schema.BendingStress(W=modulus):
                largest = self._largest()
                self._step(Text("Stress", "Spannung"))
                return p.let("sigma_max", largest / read(modulus), "MPa", expect=self._solved_peak() / read(modulus))
        self._last = ""
        return self._degree if question.kind == "degree" else self._largest()

    def function(self, question: schema.Function) -> tuple[sp.Symbol, Text]:
        """On one stretch between neighbouring nodes, in the coordinate of the working."""
        p, letter = self._p, question.of
        stretches = {each.first.name + each.second.name: each for each in self._segments}
        if (on := question.on or next(iter(stretches)) * (len(stretches) == 1)) not in stretches:
            raise InputError(
                f"a function holds between two neighbouring nodes. Give `on` one of: {', '.join(stretches)}."
            )
        segment = stretches[on]
        x, ends = segment.x, {"first": segment.first.name, "second": segment.second.name}
        if letter == "w":
            self._step(Text("Deformation", "Verformung"))
            return deflection_curve(p, self._line, segment.first), _FUNCTIONS[letter].format(x=x, **ends)
        self._step(Text("Internal forces along the beam", "Verlauf der Schnittgrößen"))
        p.convention({"N": _TENSION, "V": _SHEAR, "M": _SAGGING if self._is_level else DASHED_FIBRE}[letter])
        formula, expect = getattr(segment, letter), segment.expected(letter, x)
        if not p.closed_form(formula).has(x):
            return p.let(f"{letter}_{on}", formula, expect=expect), _CONSTANT[letter].format(on=on)
        return p.let(f"{letter}_{on}({x})", formula, expect=expect), _FUNCTIONS[letter].format(x=x, **ends)

    def _solved_peak(self) -> sp.Expr:
        x = sp.Dummy(real=True)
        return largest_size([(segment.expected("M", x), segment.length) for segment in self._segments], x)

    def _step(self, title: Text) -> None:
        if self._last != title("en"):
            self._last = title("en")
            self._p.step(title)

    def _internal_force(self, question: schema.InternalForce) -> sp.Symbol:
        letter, node = INTERNAL[question.kind][0], self._structure.node(question.at)
        on = self._structure.member(question.on) if question.on else None
        own = [s for s in self._segments if on in (None, s.member)]
        before, after = [(s, s.length) for s in own if s.second == node], [(s, 0) for s in own if s.first == node]
        ends = {"before": before, "after": after, None: before + after}[question.side]
        if not ends:
            raise InputError(f"there is no beam {question.side or 'at'} {node.name}. Check `at`, `on` and `side`.")
        values = [segment.expected(letter, place) for segment, place in ends]
        if not all(is_zero(value - values[0]) for value in values):
            raise InputError(f'{letter} jumps at {node.name}. Add side = "before" or "after", or the member as `on`.')
        self._p.convention(_SHEAR if letter == "V" else _SAGGING if self._is_level else DASHED_FIBRE)
        self._step(Text("Internal forces at single points", "Einzelne Schnittgrößen"))
        side = "before" if ends[0] in before else "after"
        return statics_sections.internal_force(self._p, own, letter, node, side=side, member=ends[0][0].member)

    def _displacement(self, node: Node, way: str) -> sp.Symbol:
        x, y, letter, _ = WAYS[way]
        segments, name = self._segments, f"{letter}_{node.name}"
        if not self._integrates:
            self._last = ""
            return unit_load(self._p, self._found, segments, Force(node, x, y), name)
        self._step(Text("Deformation", "Verformung"))
        w = deflection(self._p, self._line, node)
        return w if way == "down" else self._p.let(name, -w, "mm", expect=solve(self._structure).displacement(node).y)

    def _rotation(self, node: Node) -> sp.Symbol:
        segments = self._segments
        if sum(node in (segment.first, segment.second) for segment in segments) > 1 and any(
            isinstance(member, Beam) and node in member.hinges for member in self._structure.members
        ):
            raise InputError(f"{node.name} is a hinge, whose two sides turn differently. Ask at another node.")
        if not self._integrates:
            self._last = ""
            return unit_load(self._p, self._found, segments, Moment(node, -1), f"phi_{node.name}")
        self._step(Text("Deformation", "Verformung"))
        return slope(self._p, self._line, node)

    def finish(self) -> None:
        if "_segments" in vars(self):
            statics_sections.diagrams(self._p, self._structure, "NVMw" if "_line" in vars(self) else "NVM")


def answers_for(
    p: Problem, structure: Structure, questions: Sequence[object], method: str | None
) -> TrussAnswers | BeamAnswers:
    solve(structure)  # refuses a mechanism
    is_truss = all(isinstance(m, Bar) and len(structure.nodes_on(m)) == 2 for m in structure.members)
    if is_truss and not any(isinstance(load, LineLoad) for load in structure.loads):
        return TrussAnswers(p, structure)
    return BeamAnswers(p, structure, questions, method)
