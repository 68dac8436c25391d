from loadcase import Problem, Section, Text, exercise
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import (
    REFERENCE_AXES,
    ask_section,
    centroid,
    principal_axes,
    profile_table,
    rolled_profile,
    second_moments,
)

UPRIGHT = [f"U {h}" for h in (200, 200, 220, 240, 260, 280, 300, 320, 350, 380, 400)]
FLAT = [f"U {h}" for h in (140, 160, 180, 200, 220, 240, 260, 280, 300, 320)]
ANGLES = [
    f"L {size}"
    for size in (
        "100x65x8",
        "100x75x10",
        "100x100x10",
        "120x80x10",
        "120x80x12",
        "120x120x12",
        "150x75x10",
        "150x90x10",
        "150x100x10",
        "150x100x12",
        "150x150x15",
        "200x100x10",
        "200x100x12",
        "200x200x20",
    )
]


@exercise(Text("Section of rolled profiles", "Querschnitt aus Walzprofilen"), topic="sections", level=3, minutes=35)
def rolled_profiles(p: Problem) -> None:
    y = p.choose("upright channel", {"left": 1, "right": -1})
    lying = p.choose("long leg", ["horizontal", "vertical"]) == "horizontal"
    upright, flat, angle = rolled_profile(p, UPRIGHT, 1), rolled_profile(p, FLAT, 2), rolled_profile(p, ANGLES, 3)
    U, V, L = upright.row, flat.row, angle.row
    p.require(V.b + (L.b if lying else L.h) < 0.9 * U.h, abs(U.h - V.h) > 0)

    # The origin is the upper corner of the upright channel's back, against which the other two are welded.
    if lying:
        angle = angle.placed((-y * L.e_z, L.e_y), -90 * y, mirrored=y < 0)
    else:
        angle = angle.placed((-y * L.e_y, L.e_z), 180, mirrored=y > 0)
    profiles = [
        upright.placed((y * U.e_y, U.h / 2), mirrored=y > 0),
        flat.placed((-y * V.h / 2, U.h - V.e_y), 90),
        angle,
    ]
    section = Section(profiles)

    p.statement(
        Text(
            f"A girder is welded from the channels {U.name} (1) and {V.name} (2) and the angle {L.name} (3). Their "
            "outer edges are flush at the top and at the bottom. Neglect the welds.",
            f"Ein Träger ist aus den Profilen {U.name} (1), {V.name} (2) und {L.name} (3) geschweißt. Die Außenkanten "
            "schließen oben und unten bündig ab. Die Schweißnähte sind zu vernachlässigen.",
        )
    )

    def sizes(s: Sketch) -> None:
        s.dimension((y * U.b, 0), (y * U.b, U.h), side="left" if y > 0 else "right")
        s.dimension((0, U.h), (-y * V.h, U.h), side="below")
        s.dimension((0, 0), (-y * (L.h if lying else L.b), 0), side="above")

    p.figure(
        section_figure(
            section, dimensions=False, axis_labels=REFERENCE_AXES, numbers=True, extra=sizes, width=56, height=50
        )
    )
    profile_table(p, profiles)

    moments = second_moments(p, centroid(p, section))
    principal = principal_axes(p, moments)
    p.prefer(1.031 * moments.I_y < principal.I_1, 1.031 * moments.I_z < principal.I_1)
    ask_section(p, moments.I_y, moments.I_z, moments.I_yz, principal.I_1, principal.phi_1, weights=(3, 3, 3, 1, 1))
