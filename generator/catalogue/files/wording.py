"""The words of the questions on a structure, where the author gives none."""

from typing import Any

from generator.catalogue.files import schema
from generator.exercise.authoring.problem import Problem
from generator.mechanics.algebra.formulas import is_zero
from generator.mechanics.plane.structure import Structure
from generator.working.statics.algebra import in_notation
from generator.working.statics.reactions import reaction_question
from grader.base.text import Text

WAYS = {
    "right": (1, 0, "u", Text("to the right", "nach rechts")),
    "left": (-1, 0, "u", Text("to the left", "nach links")),
    "up": (0, 1, "v", Text("upwards", "nach oben")),
    "down": (0, -1, "w", Text("downwards", "nach unten")),
}
INTERNAL = {
    "normal-force": ("N", Text("the normal force (tension positive)", "die Normalkraft (Zug positiv)")),
    "shear-force": ("V", Text("the shear force", "die Querkraft")),
    "bending-moment": ("M", Text("the bending moment", "das Biegemoment")),
}
_SIDES = {"before": Text("just before", "unmittelbar vor"), "after": Text("just after", "unmittelbar hinter")}
_PLAIN = {
    "degree": Text("Find the degree of static indeterminacy.", "Bestimmen Sie den Grad der statischen Unbestimmtheit."),
    "largest-moment": Text(
        "Find the largest magnitude of the bending moment.", "Bestimmen Sie den größten Betrag des Biegemoments."
    ),
    "bending-stress": Text("Find the largest bending stress.", "Bestimmen Sie die größte Biegespannung."),
}


def question_text(p: Problem, question: schema.StructureQuestion, structure: Structure) -> Text:
    """It states the positive sense of what it asks."""
    match question:
        case schema.Reaction(at=at, direction=None):
            return _support_question(p, at, structure)
        case schema.Reaction(at=at, direction=str(axis)):
            return reaction_question(at, axis)
        case schema.OnBar(kind=kind, on=on):
            what = Text("force", "Kraft") if kind == "bar-force" else Text("stress", "Spannung")
            return Text(
                "Find the {what} in bar {on} (tension positive).",
                "Bestimmen Sie die {what} in Stab {on} (Zug positiv).",
            ).format(what=what, on=on)
        case schema.InternalForce(kind=kind, at=at, on=on, side=side):
            where = Text(" in member {on}", " im Stab {on}").format(on=on) if on else ""
            return Text("Find {what}{where} {side} {at}.", "Bestimmen Sie {what}{where} {side} {at}.").format(
                what=INTERNAL[kind][1], where=where, side=_SIDES[side] if side else Text("at", "an der Stelle"), at=at
            )
        case schema.Displacement(at=at, direction=way):
            return Text(
                "Find the displacement of {at} (positive {sense}).",
                "Bestimmen Sie die Verschiebung von {at} ({sense} positiv).",
            ).format(at=at, sense=WAYS[way][3])
        case schema.Rotation(at=at):
            return Text(
                "Find the rotation at {at} (clockwise positive).",
                "Bestimmen Sie die Verdrehung in {at} (im Uhrzeigersinn positiv).",
            ).format(at=at)
    return _PLAIN[question.kind]


def _support_question(p: Problem, at: str, structure: Structure) -> Text:
    support = next(support for support in structure.supports if support.at.name == at)
    sense = Text("counter-clockwise", "gegen den Uhrzeigersinn")
    if support.lines:
        signs = [0 if is_zero(share) else 1 if p.decide(share > 0) else -1 for share in support.lines[0]]
        ways = [words for x, y, _, words in WAYS.values() if (x and x == signs[0]) or (y and y == signs[1])]
        sense = (
            ways[0]
            if len(ways) == 1
            else Text("along its line, {a} and {b}", "längs ihrer Linie {a} und {b}").format(a=ways[0], b=ways[1])
        )
    return Text(
        "Find the reaction of the support {at} on the structure (positive {sense}).",
        "Bestimmen Sie die Reaktion des Lagers {at} auf das Tragwerk ({sense} positiv).",
    ).format(at=at, sense=sense)


def stiffness_labels(structure: Structure) -> dict[str, Any]:
    """The sheet must tell which stiffness belongs to which member, and which members are rigid."""
    labels: dict[str, Any] = {}
    for member in structure.members:
        sizes = [size for size in (getattr(member, "I", None), member.A) if size is not None]
        labels[member.name] = ", ".join(in_notation(member.E * size) for size in sizes) or Text("rigid", "starr")
        if member.alpha is not None and len({other.alpha for other in structure.members} - {None}) > 1:
            labels[member.name] += f", {in_notation(member.alpha)}"
    is_plain = len(set(labels.values())) == 1 and all(isinstance(label, str) for label in labels.values())
    is_clear = is_plain and not any(sign in next(iter(labels.values())) for sign in "0123456789,/")
    return {} if is_clear else labels
