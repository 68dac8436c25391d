"""Mistakes that occur in several topics. An exam file sets their credit by these names."""

from generator.exercise.authoring.parts import Mistake
from grader.base.text import Text

RADIUS_FOR_DIAMETER = Mistake(
    "radius-for-diameter",
    Text("Radius and diameter have been mixed up.", "Radius und Durchmesser wurden verwechselt."),
)
SINE_FOR_COSINE = Mistake(
    "sine-for-cosine",
    Text(
        "Sine and cosine are swapped. Check from which line the angle is measured.",
        "Sinus und Kosinus sind vertauscht. Prüfen Sie, von welcher Linie aus der Winkel zählt.",
    ),
)
SIDES_SWAPPED = Mistake(
    "width-and-height-swapped",
    Text(
        "Width and height are swapped: the side across the bending axis goes in with the higher power.",
        "Breite und Höhe sind vertauscht: Die Seite senkrecht zur Biegeachse geht mit der höheren Potenz ein.",
    ),
)
NO_PARALLEL_AXIS_TERM = Mistake(
    "parallel-axis-term-left-out",
    Text(
        "The parallel-axis terms are missing: each part adds its area times its distances from the centroid.",
        "Die Steiner-Anteile fehlen: Jede Teilfläche trägt auch über ihren Abstand vom Schwerpunkt bei.",
    ),
    shortcut=True,
)
WRONG_EDGE_FIBRE = Mistake(
    "wrong-edge-fibre",
    Text("This uses the distance to the other edge fibre.", "Hier steht der Abstand zur anderen Randfaser."),
)
NO_THERMAL_STRAIN = Mistake(
    "thermal-strain-left-out",
    Text(
        "The thermal strain is missing from the change in length.",
        "In der Längenänderung fehlt die Wärmedehnung.",
    ),
    shortcut=True,
)
NO_SELF_WEIGHT = Mistake(
    "self-weight-left-out",
    Text("The member's own weight has been left out.", "Das Eigengewicht wurde nicht berücksichtigt."),
    shortcut=True,
)
POLAR_FOR_AXIAL = Mistake(
    "polar-for-axial",
    Text(
        "The section values for bending and for torsion are mixed up. For a round section they differ by a factor 2.",
        "Die Querschnittswerte für Biegung und Torsion sind verwechselt. Beim Kreis unterscheiden sie sich um den "
        "Faktor 2.",
    ),
)
RIGID_CLAMPED_PARTS = Mistake(
    "clamped-parts-rigid",
    Text("The clamped parts give way too.", "Auch die verspannten Teile geben nach."),
    shortcut=True,
)
NO_BORE = Mistake(
    "bore-left-out",
    Text("The bore has been left out: the section is hollow.", "Die Bohrung fehlt: Der Querschnitt ist hohl."),
    shortcut=True,
)
SPEED_FOR_OMEGA = Mistake(
    "speed-for-angular-velocity",
    Text(
        "The angular velocity is 2π times the speed of rotation.",
        "Die Winkelgeschwindigkeit ist das 2π-Fache der Drehzahl.",
    ),
)
DEGREES_FOR_RADIANS = Mistake(
    "degrees-for-radians", Text("Degrees and radians have been mixed up.", "Gradmaß und Bogenmaß wurden verwechselt.")
)
FULL_LOAD = Mistake(
    "whole-load-on-one-support",
    Text("Each support carries only half of the load.", "Jedes Lager trägt nur die halbe Last."),
)
