"""Shear flow and shear centre of a channel: plain, with lips, or with flanges that reach past the web."""

from loadcase import Mistake, Problem, Text, exercise, steps
from loadcase.figures import Sketch
from loadcase.shear import ThinProfile, Wall
from loadcase.working.shear import profile_figure, profile_shear

PLAIN_CHANNEL = Mistake(
    "taken-as-a-plain-channel",
    Text(
        "This holds for a plain channel. The short walls carry shear flow too, and add to the second moment of area.",
        "Das gilt für ein einfaches U-Profil. Auch die kurzen Wandstücke führen Schubfluss und tragen zum "
        "Flächenträgheitsmoment bei.",
    ),
    shortcut=True,
)
WEB_MEAN = Mistake(
    "mean-stress-in-the-web",
    Text(
        "This is the shear force over the area of the web. The largest stress follows from the first moment of area.",
        "Das ist Querkraft durch Stegfläche. Die größte Schubspannung folgt aus dem statischen Moment.",
    ),
    shortcut=True,
)


@exercise(Text("Shear centre", "Schubmittelpunkt"), topic="shear", level=3, minutes=25, symbolic=True)
def shear_centre(p: Problem) -> None:
    shape = p.choose("shape", ["channel", "lipped", "hat", "branched"], difficulty=True)
    side = p.choose("opening", {"left": 1, "right": -1})
    V = p.given("V", "kN", steps(8, 60, 2))
    if p.symbolic:
        a, t = p.given("a", "mm", steps(30, 60, 5)), p.given("t", "mm", steps(3, 5))
        b, h, c, t_f, t_w = 2 * a, 4 * a, a, t, t
        p.prefer(shape != "hat")  # in these proportions, its largest stress is exactly V/(h t)
    else:
        b, h = p.given("b", "mm", steps(70, 120, 10)), p.given("h", "mm", steps(140, 240, 20))
        c = 0 if shape == "channel" else p.given("c", "mm", steps(25, 45, 5))
        if shape in ("channel", "branched"):
            t_f, t_w = p.given("t_f", "mm", steps(5, 8)), p.given("t_w", "mm", [3, 4])
        else:
            t_f = t_w = p.given("t", "mm", steps(2.5, 4, 0.5))

    tip, corner = (side * b, -h / 2), (0, -h / 2)
    third = {"lipped": (side * b, c - h / 2), "hat": (side * b, -c - h / 2), "branched": (-side * c, -h / 2)}
    points = {"A": third.get(shape, tip), "B": tip, "C": corner, "O": (0, 0)}
    flange, web = Wall("B", "C", t_f), Wall("C", "O", t_w)
    upper = [Wall("A", "C" if shape == "branched" else "B", t_f)] * (shape in third) + [flange, web]
    points |= {name.lower(): (y, -z) for name, (y, z) in points.items()}
    lower = [Wall(w.start.lower(), "O" if w == web else w.end.lower(), w.thickness) for w in upper]
    profile = ThinProfile(points, upper + lower)

    def sizes(s: Sketch) -> None:
        opening, back = ("left", "right")[::side]
        s.dimension(*(points[name] for name in ("BCA" if shape == "branched" else "BC")), side="above")
        s.dimension(points["C"], points["c"], side=back if shape in ("lipped", "hat") else opening)
        if shape in ("lipped", "hat"):
            s.dimension(points["A"], tip, side=opening)

    p.statement(
        Text(
            "A thin-walled open profile is symmetric about the $y$ axis. It carries the shear force $V$ along $z$, "
            "which acts through the shear centre M, so that the beam does not twist.",
            "Ein dünnwandiges offenes Profil ist zur $y$-Achse symmetrisch. Es überträgt die Querkraft $V$ in "
            "$z$-Richtung. Sie wirkt im Schubmittelpunkt M, sodass sich der Träger nicht verdreht.",
        )
    )
    p.figure(profile_figure(profile, labels={flange: t_f, web: t_w}, extra=sizes))
    thick = Text("All walls are $t$ thick.", "Alle Wände haben die Dicke $t$.")
    if t_f != t_w:
        thick = Text(
            "The flanges are $t_f$ thick, the web $t_w$.", "Die Flansche haben die Dicke $t_f$, der Steg $t_w$."
        )
    p.convention(thick)
    p.convention(
        Text(
            "Sizes refer to the middle line. Neglect higher powers of the wall thickness.",
            "Die Maße gelten für die Mittellinie. Höhere Potenzen der Wanddicke sind zu vernachlässigen.",
        )
    )

    found, part = profile_shear(p, profile, V), Text("the upper flange", "oberen Flansch")
    if shape == "branched":
        part = Text("the longer part of the upper flange", "längeren Teil des oberen Flanschs")
    if shape != "channel":
        walls = [flange, web, *lower[1:]]
        plain = ThinProfile({end: points[end] for wall in walls for end in (wall.start, wall.end)}, walls)
        values = {
            found.I_y: plain.properties.I_y,
            found.stresses[flange]: plain.shear_flow(flange, b, V_z=V) / t_f,
            found.forces[flange]: plain.wall_force(flange, V_z=V),
            found.y_M: plain.shear_centre[0],
        }
        p.mistake(PLAIN_CHANNEL, values, only=values)  # the web carries nearly all of V either way
    p.mistake(WEB_MEAN, {found.stresses[web]: V / (h * t_w)})
    p.prefer(found.stresses[web] < 90e6, found.stresses[web] > 15e6)
    p.ask(
        found.I_y,
        Text("Find the second moment of area about $y$.", "Bestimmen Sie das Flächenträgheitsmoment um $y$."),
        weight=2 if shape == "channel" else 3,
    )
    p.ask(
        found.stresses[flange],
        Text(
            f"Find the size of the largest shear stress in {part('en')}.",
            f"Bestimmen Sie den Betrag der größten Schubspannung im {part('de')}.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(
        found.stresses[web],
        Text("Find the largest shear stress in the web.", "Bestimmen Sie die größte Schubspannung im Steg."),
        weight=2,
        sense="size",
    )
    p.ask(
        found.forces[flange],
        Text(
            f"Find the size of the resultant of the shear flow in {part('en')}.",
            f"Bestimmen Sie den Betrag der Resultierenden des Schubflusses im {part('de')}.",
        ),
        weight=2,
        sense="size",
    )
    p.ask(
        found.y_M,
        Text(
            "Find the $y$ coordinate of the shear centre, measured from the web, with its sign.",
            "Bestimmen Sie die $y$-Koordinate des Schubmittelpunkts, vom Steg aus gemessen, mit Vorzeichen.",
        ),
        weight=2 if shape == "channel" else 3,
    )
