import sympy as sp

from loadcase import Mistake, Polygon, Problem, Section, Text, exercise, factors, solve_section, steps, terms
from loadcase.figures import Sketch, section_figure
from loadcase.working.mistakes import SIDES_SWAPPED
from loadcase.working.sections import REFERENCE_AXES, SecondMoments, ask_section, centroid, principal_axes

SHIFT_ADDED = Mistake(
    "parallel-axis-term-added",
    Text(
        "Towards the centroid, the parallel-axis term is taken away, not added.",
        "Zum Schwerpunkt hin wird der Steiner-Anteil abgezogen, nicht addiert.",
    ),
)
NOT_SHIFTED = Mistake(
    "about-the-legs",
    Text(
        "This value is about the legs, not the centroid.",
        "Dieser Wert gilt für die Katheten, nicht für den Schwerpunkt.",
    ),
    shortcut=True,
)
CORNERS = {"top left": (-1, 1), "top right": (1, 1), "bottom left": (-1, -1), "bottom right": (1, -1)}


@exercise(Text("Triangular section", "Dreieckquerschnitt"), topic="sections", level=2, minutes=25, symbolic=True)
def triangle_section(p: Problem) -> None:
    sense_y, sense_z = p.choose("right angle", CORNERS)
    if p.symbolic:
        a = p.given("a", "cm", steps(3, 9))
        b, h = (n * a for n in p.choose("proportions", {"1x2": (1, 2), "3x2": (3, 2), "3x4": (3, 4)}))
    else:
        b, h = p.given("b", "cm", steps(4, 30)), p.given("h", "cm", steps(4, 30))
        p.require(abs(b - h) > 0)
        p.prefer(abs(b - h) > (b + h) / 20, b <= 2.5 * h, h <= 2.5 * b)
    triangle = Section([Polygon([(0, 0), (sense_y * b, 0), (0, sense_z * h)])])
    solved = solve_section(triangle, lambda size: float(size.subs(dict.fromkeys(size.free_symbols, 1))))
    p.statement(
        Text(
            "Find the second moments of area of this right triangle by integration, and from them its principal axes.",
            "Bestimmen Sie die Flächenträgheitsmomente dieses rechtwinkligen Dreiecks durch Integration und daraus "
            "seine Hauptachsen.",
        )
    )

    def legs(s: Sketch) -> None:
        s.dimension((0, 0), (sense_y * b, 0), side="above" if sense_z > 0 else "below")
        s.dimension((0, 0), (0, sense_z * h), side="right" if sense_y > 0 else "left")

    p.figure(section_figure(triangle, dimensions=False, axis_labels=REFERENCE_AXES, extra=legs))
    S = centroid(p, triangle)

    p.step(Text("Integration about the legs", "Integration bezüglich der Katheten"))
    p.explain(
        Text(
            "Strips parallel to an axis have one distance from it, and a length that falls linearly to the tip. For "
            "the product, each horizontal strip acts at its middle.",
            "Streifen parallel zu einer Achse haben von ihr einen festen Abstand; ihre Länge nimmt zur Spitze hin "
            "linear ab. Für das Deviationsmoment wirkt jeder waagerechte Streifen in seiner Mitte.",
        )
    )
    along_y, along_z = (0, sense_y * b)[::sense_y], (0, sense_z * h)[::sense_z]
    y, z = p.coordinate("bar(y)", *along_y), p.coordinate("bar(z)", *along_z)
    width, height = terms(1, -sense_z * z / h), terms(1, -sense_y * y / b)

    def strip(s: Sketch) -> None:
        edges = [(sense_y * b * (1 - k), sense_z * h * k) for k in (0.4, 0.47)]
        s.polygon([(0, edges[0][1]), *edges, (0, edges[1][1])], fill="sky", pen="thin", colour="blue")
        s.leader((sense_y * b / 2, sense_z * h * 0.435), "dA")

    p.sketch(
        section_figure(triangle, dimensions=False, axis_labels=REFERENCE_AXES, centroid=True, extra=strip, height=34)
    )
    about_y = p.let("bar(I)_y", b * h**3 / 12, "cm^4", law=sp.Integral(factors(z**2, b * width), (z, *along_z)))
    about_z = p.let("bar(I)_z", h * b**3 / 12, "cm^4", law=sp.Integral(factors(y**2, h * height), (y, *along_y)))
    integral = sp.Integral(factors(z, b**2 / 2, width**2), (z, *along_z))
    product = p.let("bar(I)_yz", -sense_y * sense_z * b**2 * h**2 / 24, "cm^4", law=-sense_y * integral)
    p.mistake(SIDES_SWAPPED, {about_y: h * b**3 / 36 + S.z_S**2 * S.A, about_z: b * h**3 / 36 + S.y_S**2 * S.A})

    p.step(Text("Shift to the centroid", "Übergang zum Schwerpunkt"))
    p.explain(
        Text("The parallel-axis theorem is applied backwards.", "Der Satz von Steiner wird rückwärts angewendet.")
    )
    shifts = {"I_y": (about_y, S.z_S**2), "I_z": (about_z, S.y_S**2), "I_yz": (product, -S.y_S * S.z_S)}
    found = []
    for name, (about_legs, arms) in shifts.items():
        mistakes = {SHIFT_ADDED: about_legs + arms * S.A, NOT_SHIFTED: about_legs}
        formula = terms(about_legs, factors(-arms, S.A))
        found.append(p.let(name, formula, "cm^4", expect=getattr(solved, name), mistakes=mistakes))
    I_y, I_z, I_yz = found
    principal = principal_axes(p, SecondMoments(I_y, I_z, I_yz, S))
    for mistake in (SHIFT_ADDED, NOT_SHIFTED):
        p.mistake(mistake, {}, only=found)
    ask_section(p, *found, principal.I_1, principal.phi_1, weights=(2, 2, 3, 1, 1))
