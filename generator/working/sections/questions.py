"""The usual questions on a cross-section."""

from collections.abc import Sequence

import sympy as sp

from generator.exercise.authoring.problem import Problem
from generator.working.mistakes import NO_PARALLEL_AXIS_TERM, SIDES_SWAPPED
from generator.working.sections.mistakes import ABOUT_REFERENCE_AXES, HOLE_ADDED, NO_HOLE, NO_OWN_MOMENTS, PRODUCT_SIGN
from generator.working.sections.moments import PRODUCT_CONVENTION
from grader.base.errors import InputError
from grader.base.text import Text

QUESTIONS = {
    "A": Text("Find the area.", "Bestimmen Sie den Flächeninhalt."),
    **{
        f"{k}_S": Text(
            f"Find the $bar({k})$ coordinate of the centroid.",
            f"Bestimmen Sie die $bar({k})$-Koordinate des Schwerpunkts.",
        )
        for k in "yz"
    },
    **{
        f"I_{k}": Text(
            f"Find the second moment of area about the ${k}$ axis.",
            f"Bestimmen Sie das Flächenträgheitsmoment $I_{k}$.",
        )
        for k in ("y", "z", "eta", "zeta")
    },
    **{
        f"I_{u}{v}": Text(
            f"Find the product of inertia for the axes ${u}$, ${v}$.",
            f"Bestimmen Sie das Deviationsmoment $I_{u}{v}$.",
        )
        for u, v in ("yz", ("eta", "zeta"))
    },
    "I_1": Text("Find the larger principal second moment.", "Bestimmen Sie das größere Hauptträgheitsmoment."),
    "I_2": Text("Find the smaller principal second moment.", "Bestimmen Sie das kleinere Hauptträgheitsmoment."),
    "phi_1": Text(
        "Find the angle from the $y$ axis to the axis of $I_1$.",
        "Bestimmen Sie den Winkel von $y$ zur Achse von $I_1$.",
    ),
    **{
        f"W_{k}": Text(
            f"Find the smaller section modulus about the ${k}$ axis.",
            f"Bestimmen Sie das kleinere Widerstandsmoment um ${k}$.",
        )
        for k in "yz"
    },
}
CENTROIDAL_AXES = Text(
    "The axes $y$ and $z$ run through the centroid, parallel to $bar(y)$ and $bar(z)$.",
    "Die Achsen $y$ und $z$ verlaufen durch den Schwerpunkt, parallel zu $bar(y)$ und $bar(z)$.",
)
_TABLE_VALUES = ("A", "y_S", "z_S", "I_y", "I_z", "I_yz")
_IN_THE_TABLE = (NO_PARALLEL_AXIS_TERM, NO_OWN_MOMENTS, SIDES_SWAPPED, ABOUT_REFERENCE_AXES, HOLE_ADDED, PRODUCT_SIGN)


def ask_section(p: Problem, *quantities: sp.Expr, reference_axes: bool = True, weights: Sequence[float] = ()) -> None:
    """Ask for the writers' results in the usual words. Without ``reference_axes``, the figure shows y and z itself.

    ``weights`` has one for each quantity. Without them, all count alike.
    """
    names = [getattr(quantity, "name", str(quantity)) for quantity in quantities]
    if unknown := [name for name in names if name not in QUESTIONS]:
        raise InputError(f"ask_section() has words for {', '.join(QUESTIONS)}, but not for {unknown[0]}. Use p.ask().")
    if weights and len(weights) != len(quantities):
        raise InputError(f"ask_section() has {len(quantities)} quantities, but {len(weights)} weights.")
    if reference_axes:
        p.convention(CENTROIDAL_AXES)
    if "I_yz" in names:
        p.convention(PRODUCT_CONVENTION)
    for name, quantity, weight in zip(names, quantities, weights or [1] * len(names), strict=True):
        p.ask(quantity, QUESTIONS[name], kind="axis" if name == "phi_1" else "number", weight=weight)
    if "A" in names:  # a hole near an axis leaves the centroid and that second moment nearly untouched
        p.mistake(NO_HOLE, {}, only=[quantities[names.index("A")]])
    if {"I_y", "I_z", "I_yz"} <= set(names):  # all that comes later is credited as follow-through
        tabled = [quantity for name, quantity in zip(names, quantities, strict=True) if name in _TABLE_VALUES]
        for mistake in _IN_THE_TABLE:
            p.mistake(mistake, {}, only=tabled)
