"""From first yield to the plastic hinge, for a rectangle, a T and an I."""

import sympy as sp

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import section_figure, structure_figure
from loadcase.working.bending import StandardBeam, plastic_modulus
from loadcase.working.sections import REFERENCE_AXES, centroid, second_moment, section_modulus

AS_RECTANGLE = Mistake(
    "shape-factor-of-a-rectangle",
    Text("The shape factor is 1.5 for a rectangle only.", "Der Formbeiwert 1,5 gilt nur für das Rechteck."),
    shortcut=True,
)
FIRST_YIELD = Mistake(
    "first-yield-for-collapse",
    Text(
        "Under this load yielding only begins. The beam collapses when the whole section is plastic.",
        "Unter dieser Last beginnt das Fließen erst. Der Träger versagt, wenn der ganze Querschnitt plastiziert ist.",
    ),
    shortcut=True,
)


@exercise(Text("Plastic moment", "Vollplastisches Moment"), topic="bending", level=3, minutes=25, symbolic=True)
def plastic_moment(p: Problem) -> None:
    shape = p.choose("section", ["rectangle", "T", "I"], difficulty=True)
    L = p.given("L", "m", steps(2, 5, 0.5))
    beam = StandardBeam(p, L, ["middle-force", "span-uniform"])
    metal = p.material("steel")
    yield_stress = metal.yield_stress
    if shape == "rectangle":
        depth = p.given("h", "cm", steps(8, 20))
        shapes = [Rectangle((0, depth / 2), p.given("b", "cm", steps(3, 8, 0.5)), depth)]
    else:
        if p.symbolic:
            t = s = p.given("a", "cm", steps(1, 3, 0.5))
            b, h = 4 * t, 6 * t
        else:
            b, t = p.given("b", "cm", steps(8, 16)), p.given("t", "cm", steps(1, 2.5, 0.5))
            h, s = p.given("h", "cm", steps(8, 20)), p.given("s", "cm", steps(1, 2, 0.5))
        shapes = [Rectangle((0, t / 2), b, t), Rectangle((0, t + h / 2), s, h)]
        shapes += [Rectangle((0, 3 * t / 2 + h), b, t)] if shape == "I" else []
        depth = sum(part.height for part in shapes)
    section = Section(shapes)
    p.prefer(12 * depth < L, 30 * depth > L, depth <= 4 * shapes[0].width)

    p.statement(
        Text(
            f"The load on a beam of {metal.name} is raised until a plastic hinge forms. The material is linear "
            "elastic up to the yield stress $R_e$ and then perfectly plastic, alike in tension and in "
            "compression.",
            f"Die Last auf einem Träger aus {metal.name} wird gesteigert, bis sich ein Fließgelenk bildet. Der "
            "Werkstoff ist bis zur Streckgrenze $R_e$ linear-elastisch und danach ideal-plastisch, bei Zug und "
            "Druck gleich.",
        )
    )
    p.figure(structure_figure(beam.structure, width=60), section_figure(section, axis_labels=REFERENCE_AXES))
    p.convention(
        Text(
            "Neglect self-weight, shear stress and buckling.",
            "Eigengewicht, Schubspannungen, Kippen und Beulen bleiben außer Betracht.",
        )
    )

    S = centroid(p, section)
    W = section_modulus(p, S, second_moment(p, S))
    p.explain(
        Text("Yielding begins when that fibre reaches $R_e$.", "Das Fließen beginnt, wenn diese Faser $R_e$ erreicht.")
    )
    # The second route: the moment of the stresses, integrated plate by plate.
    z, edge = sp.Symbol("z", real=True), sp.Max(S.z_S, depth - S.z_S)
    plates = [(part.width, part.centre[1] - part.height / 2, part.centre[1] + part.height / 2) for part in shapes]
    linear = sum(sp.Integral(width * (z - S.z_S) ** 2, (z, top, low)) for width, top, low in plates) / edge
    elastic = p.let("M_el", yield_stress * W, "kN*m", expect=yield_stress * linear, positive=True)

    axis, W_pl = plastic_modulus(p, S, yield_stress)
    primitive = (z - axis) * abs(z - axis) / 2
    blocks = sum(width * (primitive.subs(z, low) - primitive.subs(z, top)) for width, top, low in plates)
    plastic = p.let("M_pl", yield_stress * W_pl, "kN*m", expect=yield_stress * blocks, positive=True)
    factor = p.let("alpha_pl", plastic / elastic, "", expect=blocks / linear)
    if shape != "rectangle":
        p.mistake(AS_RECTANGLE, {plastic: 3 * elastic / 2})
    p.step(Text("Collapse load", "Traglast"))
    p.explain(
        Text(
            "The beam is statically determinate, so one plastic hinge makes it collapse.",
            "Der Träger ist statisch bestimmt; er versagt daher mit dem ersten Fließgelenk.",
        )
    )
    load = beam.limit_load(plastic, "pl")
    p.mistake(FIRST_YIELD, {load: load / factor})

    work = 2 if shape == "rectangle" else 4
    p.ask(elastic, Text("At which moment does yielding begin?", "Bei welchem Moment beginnt das Fließen?"), weight=work)
    if shape == "T":
        p.ask(
            axis,
            Text(
                "How far below the top edge is the neutral axis of the fully plastic section?",
                "Wie weit liegt die Nulllinie des vollplastischen Querschnitts unter der Oberkante?",
            ),
            weight=2,
        )
    p.ask(plastic, Text("Find the fully plastic moment.", "Bestimmen Sie das vollplastische Moment."), weight=work)
    p.ask(
        factor,
        Text("Find the shape factor $M_pl/M_el$.", "Bestimmen Sie den plastischen Formbeiwert $M_pl/M_el$."),
        tolerance="0.5%" if p.symbolic and shape == "T" else None,  # the axis through its centroid is only 1.9 % off
    )
    p.ask(load, Text("Under which load does the beam collapse?", "Bestimmen Sie die Traglast."), weight=2, sense="size")
