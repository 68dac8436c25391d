"""The shear stress over the height of a T, an I or a box, with its jump between flange and web."""

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import section_figure
from loadcase.working.sections import REFERENCE_AXES, centroid, second_moment
from loadcase.working.shear import ShearWorking

WEB_MEAN = Mistake(
    "mean-stress-in-the-web",
    Text(
        "The shear force over the area of the web is only an estimate. The stress varies over the height of the web.",
        "Querkraft durch Stegfläche ist nur eine Näherung. Die Schubspannung ist über die Steghöhe veränderlich.",
    ),
    shortcut=True,
)


@exercise(
    Text("Shear stress over the height", "Schubspannung über der Höhe"),
    topic="shear",
    level=2,
    minutes=20,
    symbolic=True,
)
def shear_stress(p: Problem) -> None:
    shape = p.choose("shape", ["T", "inverted T", "U", "I", "box"], difficulty=True)
    V = p.given("V", "kN", steps(40, 200, 10))
    if p.symbolic:
        t = s = p.given("a", "cm", steps(1.5, 3, 0.5))
        b, h = {"U": (6 * t, 3 * t), "I": (4 * t, 4 * t), "box": (5 * t, 4 * t)}.get(shape, (5 * t, 5 * t))
    else:
        b, t = p.given("b", "cm", steps(10, 18)), p.given("t", "cm", steps(1.5, 3, 0.5))
        h, s = p.given("h", "cm", steps(10, 22, 2)), p.given("s", "cm", steps(1, 2.5, 0.5))

    # The webs reach from `top` to `top + h`. Two flanges are set about the centroid, one from the top edge.
    top = {"T": t, "inverted T": 0, "U": 0}.get(shape, -h / 2)
    flanges = {"T": [t / 2], "inverted T": [h + t / 2], "U": [h + t / 2]}.get(shape, [-(h + t) / 2, (h + t) / 2])
    webs = [(b - s) / 2, (s - b) / 2] if shape in ("U", "box") else [0]
    plates = [Rectangle((0, z), b, t) for z in flanges] + [Rectangle((y, top + h / 2), s, h) for y in webs]
    section = Section(plates)
    joint = h if top == 0 else top

    p.statement(
        Text(
            "A beam with the section shown carries the vertical shear force $V$.",
            "Ein Träger mit dem skizzierten Querschnitt überträgt die vertikale Querkraft $V$.",
        )
    )
    p.figure(section_figure(section, axis_labels=("y", "z") if len(flanges) == 2 else REFERENCE_AXES))
    p.convention(
        Text(
            "The section is symmetric. Give the size of the vertical shear stress, taken as constant over the width.",
            "Der Querschnitt ist symmetrisch. Gesucht ist der Betrag der vertikalen Schubspannung; sie gilt als "
            "konstant über die Breite.",
        )
    )

    S = centroid(p, section)
    I_y = second_moment(p, S)
    shear = ShearWorking(p, S, I_y, V)
    p.require(S.z_S > top + h / 10, S.z_S < top + 0.9 * h)

    p.step(Text("Joint of flange and web", "Übergang vom Gurt zum Steg"))
    shear.first_moment(joint, "S_1")
    p.explain(
        Text(
            "The shear flow $V S/I_y$ spreads over the width at the cut. So the stress jumps from flange to web.",
            "Der Schubfluss $V S/I_y$ verteilt sich auf die Breite im Schnitt. Daher springt die Spannung vom Gurt "
            "zum Steg.",
        )
    )
    tau_1 = shear.stress(joint, "tau_1", "below" if top == 0 else "above")
    tau_2 = shear.stress(joint, "tau_2", "above" if top == 0 else "below")

    p.step(Text("Largest shear stress", "Größte Schubspannung"))
    p.explain(
        Text(
            "The first moment is largest for a cut through the centroid, and there the width is least.",
            "Das statische Moment ist für den Schnitt durch den Schwerpunkt am größten, und dort ist die Breite am "
            "kleinsten.",
        )
    )
    tau_max = shear.stress(S.z_S, "tau_max")
    p.mistake(WEB_MEAN, dict.fromkeys((tau_2, tau_max), V / (len(webs) * s * h)))

    p.step(Text("Distribution", "Verlauf"))
    p.explain(
        Text(
            "The stress is zero at the free edges, and follows a parabola wherever the width is constant.",
            "An den freien Rändern ist die Schubspannung null; bei konstanter Breite verläuft sie parabolisch.",
        )
    )
    shear.diagram()

    p.prefer(tau_max > 15e6, tau_max < 90e6, tau_max > 1.04 * tau_2)
    p.ask(
        I_y,
        Text(
            "Find the second moment of area about the horizontal axis through the centroid.",
            "Bestimmen Sie das Flächenträgheitsmoment um die waagerechte Schwerachse.",
        ),
        weight=2 if len(flanges) == 2 else 3,
    )
    p.ask(
        tau_1,
        Text(
            "Find the shear stress in the flange, right at its joint with the web.",
            "Bestimmen Sie die Schubspannung im Gurt unmittelbar am Übergang zum Steg.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(
        tau_2,
        Text("Find it in the web, at the same level.", "Wie groß ist sie auf derselben Höhe im Steg?"),
        sense="size",
    )
    p.ask(
        tau_max,
        Text("Find the largest shear stress.", "Bestimmen Sie die größte Schubspannung."),
        weight=2,
        sense="size",
    )
