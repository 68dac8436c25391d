"""The size of a thin-walled box girder for an allowable stress."""

from loadcase import Mistake, Problem, Rectangle, Section, Text, exercise, factors, root, solve_section, steps, terms
from loadcase.figures import Sketch, drawing, structure_figure
from loadcase.working.bending import StandardBeam
from loadcase.working.mistakes import NO_PARALLEL_AXIS_TERM

NO_WEBS = Mistake(
    "webs-left-out",
    Text("The two webs carry a share of the moment too.", "Auch die beiden Stege tragen einen Teil des Moments."),
    shortcut=True,
)


@exercise(
    Text("Sizing a box girder", "Bemessung eines Kastenträgers"), topic="bending", level=2, minutes=15, symbolic=True
)
def box_girder_sizing(p: Problem) -> None:
    n = p.choose("box", {"square": 1, "tall": 2})
    L = p.given("L", "m", steps(4, 12, 0.5))
    beam = StandardBeam(p, L, ["third-force", "middle-force", "span-uniform"], F=steps(60, 300, 10), q=steps(10, 60, 2))
    t = p.given("t", "mm", [6, 8, 10, 12, 15])
    sigma = p.given("sigma_allow", "MPa", steps(140, 220, 20))
    c = p.unknown("c", positive=True)

    @drawing(width=30, height=38)
    def section(s: Sketch) -> None:  # not to scale, which would give c away
        outer, inner, middle = (
            [(-k, -k), (12 + k, -k), (12 + k, 12 * n + k), (-k, 12 * n + k)] for k in (0.6, -0.6, 0)
        )
        s.polygon(outer, holes=[inner])
        s.line(*middle, middle[0], pen="centre")
        s.dimension(middle[0], middle[1], labels=[c])
        s.dimension(middle[1], middle[2], labels=[n * c], side="right")
        s.dimension(outer[3], inner[3], labels=[t], side="above")

    p.statement(
        Text(
            "A steel box girder has the wall thickness $t$ all round. Its width $c$ is to be chosen so that the "
            "bending stress just reaches $sigma_allow$.",
            "Ein Kastenträger aus Stahl hat ringsum die Wanddicke $t$. Seine Breite $c$ ist so zu wählen, dass "
            "die Biegespannung gerade $sigma_allow$ erreicht.",
        )
    )
    p.figure(structure_figure(beam.structure, width=70), section)
    p.convention(
        Text(
            "Treat the section as thin-walled: measure all lengths, the distance of the edge fibre too, to the "
            "centre line of the wall, and drop higher powers of $t$. Neglect self-weight.",
            "Der Querschnitt ist dünnwandig: Alle Längen, auch der Randfaserabstand, zählen bis zur "
            "Wandmittellinie; höhere Potenzen von $t$ entfallen. Das Eigengewicht ist zu vernachlässigen.",
        )
    )

    # The second route: the exact values of the box, of which the part that is linear in t is kept.
    h = n * c
    box = Section([Rectangle((0, 0), c + t, h + t), Rectangle((0, 0), c - t, h - t, hole=True)])
    solved = solve_section(box, lambda size: float(size.subs({c: 20, t: 1})))
    thin_A, thin_I = (t * value.diff(t).subs(t, 0) for value in (solved.A, solved.I_y))

    M = beam.largest_moment()
    p.step(Text("Required section modulus", "Erforderliches Widerstandsmoment"))
    p.explain(
        Text(
            "The edge stress $M_max/W$ may just reach $sigma_allow$.",
            "Die Randspannung $M_max/W$ darf $sigma_allow$ gerade erreichen.",
        )
    )
    needed = p.let("W_req", M / sigma, "cm^3", expect=2 * thin_I / h, positive=True)

    p.step(Text("Section modulus of the box", "Widerstandsmoment des Kastens"))
    p.explain(
        Text(
            "The two webs count with their own second moments, the two flanges with their parallel-axis terms alone.",
            "Die beiden Stege gehen mit ihren Eigenträgheitsmomenten ein, die beiden Gurte nur mit ihren "
            "Steiner-Anteilen.",
        )
    )
    webs, flanges = t * h**3 / 6, c * t * h**2 / 2
    I, W = p.name("I", thin_I), p.name("W", 2 * thin_I / h)
    p.equation(I, terms(factors(2, t * factors(n, c) ** 3 / 12), factors(2, c * t, h**2 / 4)), webs + flanges)
    p.equation(W, 2 * I / h, 2 * (webs + flanges) / h)

    p.step(Text("Width and area", "Breite und Fläche"))
    p.explain(Text("Setting $W = W_req$ gives:", "Aus $W = W_req$ folgt:"))
    full, no_flanges, no_webs = (root(needed * h * c**2 / (2 * part)) for part in (webs + flanges, webs, flanges))
    slips = {NO_PARALLEL_AXIS_TERM: no_flanges, NO_WEBS: no_webs}
    p.let(c, full, "mm", expect=c * root(M * h / (2 * thin_I * sigma)), mistakes=slips)
    A = p.let("A", 2 * (c + h) * t, "cm^2", expect=thin_A)

    p.require(c > 2 * t)
    p.prefer(c > 18 * t, h < 60 * t, 12 * h < L, 30 * h > L)
    p.ask(M, Text("Find the largest bending moment.", "Bestimmen Sie das größte Biegemoment."), weight=2)
    p.ask(needed, Text("Which section modulus is required?", "Welches Widerstandsmoment ist erforderlich?"))
    p.ask(c, Text("Find the required width.", "Bestimmen Sie die erforderliche Breite."), weight=3)
    p.ask(A, Text("What is the area of the section then?", "Wie groß ist dann die Querschnittsfläche?"))
