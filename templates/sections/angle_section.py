from loadcase import Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import Sketch, section_figure
from loadcase.working.sections import REFERENCE_AXES, ask_section, centroid, principal_axes, second_moments

HEELS = {"top right": (1, 1), "top left": (-1, 1), "bottom right": (1, -1), "bottom left": (-1, -1)}
PROPORTIONS = {"3x2": (3, 2), "3x5": (3, 5), "6x4": (6, 4)}


@exercise(Text("Angle section", "Winkelprofil"), topic="sections", level=2, minutes=25, symbolic=True)
def angle_section(p: Problem) -> None:
    y, z = p.choose("heel", HEELS)  # the senses in which the legs run from the heel
    if p.symbolic:
        t = p.given("a", "cm", steps(1, 3))
        b, h = (n * t for n in p.choose("proportions", PROPORTIONS))
    else:
        b, h = p.given("b", "cm", steps(5, 20)), p.given("h", "cm", steps(5, 20))
        t = p.given("t", "cm", steps(1, 3, 0.5))
        p.require(b > t, h > t, abs(b - h) > 0)
        p.prefer(b >= 4 * t, h >= 4 * t, b <= 2.5 * h, h <= 2.5 * b)
    angle = Section([Rectangle((y * b / 2, z * t / 2), b, t), Rectangle((y * t / 2, z * (h + t) / 2), t, h - t)])

    def dimensions(s: Sketch) -> None:
        back, front = ("above", "below")[::z]
        outside, inside = ("right", "left")[::y]
        s.dimension((0, 0), (y * b, 0), side=back)
        s.dimension((0, 0), (0, z * h), side=outside)
        s.dimension((0, z * h), (y * t, z * h), side=front)
        s.dimension((y * b, 0), (y * b, z * t), side=inside)

    p.statement(
        Text(
            "Find the principal axes of this unequal angle. Its corners are sharp, and its wall is not to be taken "
            "as thin.",
            "Gesucht sind die Hauptachsen eines ungleichschenkligen, scharfkantigen Winkelprofils. Das Profil "
            "darf nicht als dünnwandig angesehen werden.",
        )
    )
    p.figure(section_figure(angle, dimensions=False, axis_labels=REFERENCE_AXES, extra=dimensions))

    moments = second_moments(p, centroid(p, angle))
    principal = principal_axes(p, moments, circle=True)
    p.prefer(1.031 * moments.I_y < principal.I_1, 1.031 * moments.I_z < principal.I_1)
    ask_section(p, moments.I_y, moments.I_z, moments.I_yz, principal.I_1, principal.phi_1, weights=(2, 2, 2, 1, 1))
