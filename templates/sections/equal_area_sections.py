import sympy as sp

from loadcase import Option, Problem, Rectangle, Section, Text, exercise, steps
from loadcase.figures import Drawing, Sketch, section_figure
from loadcase.working.sections import centroid, second_moment, section_modulus

NAMES = ("I", "II", "III")
ORDERS = ["inset box fin", "box fin inset", "fin inset box"]


@exercise(
    Text("Three sections of equal area", "Drei flächengleiche Querschnitte"),
    topic="sections",
    level=2,
    minutes=30,
    symbolic=True,
)
def equal_area_sections(p: Problem) -> None:
    order = p.choose("order", ORDERS).split()
    if p.symbolic:
        t = p.given("a", "cm", steps(1, 3))
        h, b = (n * t for n in p.choose("proportions", {"6x3": (6, 3), "8x4": (8, 4)}))
    else:
        h, b = p.given("h", "cm", steps(10, 30)), p.given("b", "cm", steps(6, 18))
        t = p.given("t", "cm", steps(1, 3, 0.5))
        p.require(h >= 6 * t, h <= 16 * t, b >= 3 * t, b >= 0.4 * h, b <= h)

    def webs(z: sp.Expr) -> list[Rectangle]:
        return [Rectangle((side * (b + t) / 2, z), t, h) for side in (1, -1)]

    sections = {
        "inset": Section([*webs(0), *(Rectangle((0, side * h / 4), b, t) for side in (-1, 1))]),
        "box": Section([*webs(0), *(Rectangle((0, side * (h - t) / 2), b, t) for side in (-1, 1))]),
        "fin": Section([*webs(h / 2), Rectangle((0, t / 2), b, t), Rectangle((0, -b / 2), t, b)]),
    }
    edge = b / 2 + t
    sizes = {
        "inset": [((-edge, -h / 4), (-edge, h / 4), "right")],
        "box": [((-edge, -h / 2), (-edge, h / 2), "right")],
        "fin": [((-t / 2, -b), (-edge, 0), "right")],
    }

    def figure(name: str, kind: str) -> Drawing:
        def notes(s: Sketch) -> None:
            bottom = h if kind == "fin" else h / 2
            for first, second, side in sizes[kind]:
                s.dimension(first, second, side=side)
            s.dimension((b / 2, bottom), (-b / 2, bottom), side="below")
            if kind == "inset":
                s.centre_line((edge, -h / 4), (-edge, -h / 4))
                s.centre_line((edge, h / 4), (-edge, h / 4))
            s.label((0, bottom - h / 2), f'"{name}"', side="centre")

        return section_figure(sections[kind], dimensions=False, axes=False, extra=notes, width=22, height=70)

    wide, narrow = ("$h × t$", "$b × t$") if not p.symbolic else (f"${h / t} a × a$", f"${b / t} a × a$")
    p.statement(
        Text(
            f"Two side walls {wide} and two plates {narrow} are welded together in three ways. Each section is "
            "symmetric "
            "about its vertical axis, and is bent about the horizontal axis $y$ through its centroid.",
            f"Zwei Seitenbleche {wide} und zwei Bleche {narrow} werden auf drei Arten verschweißt. Jeder "
            "Querschnitt ist "
            "zur senkrechten Achse symmetrisch und wird um seine waagerechte Schwerachse $y$ gebogen.",
        )
    )
    p.figure(*map(figure, NAMES, order))

    moments, moduli = [], []
    for name, kind in zip(NAMES, order, strict=True):
        p.step(Text(f"Section {name}", f"Querschnitt {name}"))
        S = centroid(p, sections[kind], index=name, brief=True)
        I_y = second_moment(p, S)
        moments.append(I_y)
        moduli.append(section_modulus(p, S, I_y))
        p.ask(
            I_y,
            Text(
                f"Find the second moment of area of section {name}.",
                f"Bestimmen Sie das Flächenträgheitsmoment von Querschnitt {name}.",
            ),
            weight=2,
        )

    p.step(Text("Comparison", "Vergleich"))
    p.explain(
        Text(
            "As $sigma_max = M/W_y$, the largest section modulus decides, and not the largest second moment of area.",
            "Wegen $sigma_max = M/W_y$ entscheidet das größte Widerstandsmoment, nicht das größte "
            "Flächenträgheitsmoment.",
        )
    )
    best = p.largest(moduli)
    W = p.let("W_max", moduli[best], "cm^3", expect=sp.Max(*moduli))
    p.in_general(W, sp.Max(*moduli))
    p.require(*(other < 0.96 * W for other in moduli if other != moduli[best]))
    p.prefer(sp.Max(*moments) > 1.02 * moments[best])  # or choosing by the second moment would pass
    options = [Option(Text(f"Section {name}", f"Querschnitt {name}")) for name in NAMES]
    question = Text(
        "Which bears the largest moment at the same stress?", "Welcher trägt bei gleicher Spannung das größte Moment?"
    )
    p.ask_choice("best", question, options.pop(best), options)
    p.ask(W, Text("Find its section modulus.", "Bestimmen Sie dessen Widerstandsmoment."))
