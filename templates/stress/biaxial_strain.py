"""Hooke's law in two axes: a plate whose stresses are given, whose strains are measured, or that cannot widen."""

from typing import Literal

from loadcase import Material, Mistake, Problem, Text, exercise, steps, terms
from loadcase.figures import Sketch, drawing
from loadcase.stress import Strain, Stress
from loadcase.working.stress import hooke_strain, hooke_stress

ONE_STRESS = Mistake(
    "one-stress-left-out",
    Text("Both stresses in the plane change the thickness.", "Beide Spannungen in der Ebene ändern die Dicke."),
    shortcut=True,
)
NO_WALLS = Mistake(
    "walls-left-out",
    Text(
        "The walls keep the plate from widening, so they press on it along $y$.",
        "Die Wände hindern die Scheibe daran, breiter zu werden, und drücken daher in $y$-Richtung auf sie.",
    ),
    shortcut=True,
)
CASES = {
    "loaded": Text(
        "Its edges carry the uniform stresses $sigma_x$ and $sigma_y$.",
        "An ihren Rändern wirken die gleichmäßig verteilten Spannungen $sigma_x$ und $sigma_y$.",
    ),
    "measured": Text(
        "Its edges carry uniform normal stresses. Two strain gauges read $epsilon_x$ and $epsilon_y$.",
        "An ihren Rändern wirken gleichmäßig verteilte Normalspannungen. Zwei Dehnungsmessstreifen zeigen $epsilon_x$ "
        "und $epsilon_y$ an.",
    ),
    "confined": Text(
        "Unloaded, it just fits between two rigid, smooth walls. Then the pressure $p$ acts on its other edges. It "
        "does not buckle.",
        "Unbelastet passt sie spielfrei zwischen zwei starre, glatte Wände. Dann wirkt auf die anderen Ränder der "
        "Druck $p$. Die Scheibe beult nicht.",
    ),
}


@exercise(
    Text("Plate stressed in two directions", "Scheibe unter zweiachsiger Spannung"),
    topic="stress",
    level=1,
    minutes=12,
    symbolic=True,
)
def biaxial_strain(p: Problem) -> None:
    case = p.choose("case", list(CASES), difficulty=True)
    a = p.given("a", "mm", steps(300, 500, 50), shown=case != "measured")
    b = p.given("b", "mm", steps(200, 300, 20), shown=case == "loaded")
    t = p.given("t", "mm", [10, 12, 15, 20, 25])
    metal = p.material("steel", "aluminium", "brass")
    E, nu = metal.E, metal.nu

    @drawing(width=50, height=32)
    def plate(s: Sketch) -> None:
        s.rectangle((0, 0), (a, b))
        for start, end, outward in (((a, 0), (a, b), 0), ((0, b), (0, 0), 180)):
            s.stress(start, end, outward + 180 * (case == "confined"), "p" if case == "confined" else "sigma_x")
        for start, end, outward in (((a, b), (0, b), 90), ((0, 0), (a, 0), -90)):
            if case == "confined":
                s.wall(start, end)
            else:
                s.stress(start, end, outward, "sigma_y")
        for x, across, up, label in ((0.3, 4, 1, "epsilon_x"), (0.7, 1, 4, "epsilon_y")) if case == "measured" else ():
            s.rectangle(s.beside((x * a, b / 2), -across, -up), s.beside((x * a, b / 2), across, up), fill="grey")
            s.label(s.beside((x * a, b / 2), 0, up), label, side="above")
        if case != "measured":
            s.dimension((0, 0), (a, 0))
        if case == "loaded":
            s.dimension((a, 0), (a, b), side="right")
        s.axes(None, {"x": 0, "y": 90})

    p.statement(
        Text(
            f"A plate of {metal.name} has the thickness $t$, which is free to change. {CASES[case]('en')}",
            f"Eine Scheibe aus {metal.name} (Dicke $t$) kann sich in Dickenrichtung frei verformen. "
            f"{CASES[case]('de')}",
        )
    )
    p.figure(plate)
    p.convention(
        Text("Tensile stresses and lengthening are positive.", "Zugspannungen und Verlängerungen sind positiv.")
    )

    if case != "confined":
        p.convention(Text("The arrows show positive stresses.", "Die Pfeile zeigen positive Spannungen."))

    if case == "loaded":
        sigma_x = p.given("sigma_x", "MPa", steps(60, 160, 10))
        state = solved = Stress(sigma_x, p.given("sigma_y", "MPa", [*steps(-80, -30, 10), *steps(30, 120, 10)]))
    else:
        p.step(Text("Stresses", "Spannungen"))
        state, solved = measured(p, metal) if case == "measured" else confined(p, metal)
        question = Text("Find the stress along $y$.", "Bestimmen Sie die Spannung in $y$-Richtung.")
        p.ask(state.sigma_y, question, weight=2 if case == "confined" else 1, sense="tension")

    p.step(Text("Changes in size", "Maßänderungen"))
    p.explain(
        Text(
            "The strains are uniform, so each change is strain times length. Hooke's law holds with $sigma_z = 0$.",
            "Die Dehnungen sind überall gleich; jedes Maß ändert sich also um Dehnung mal Länge. Es gilt das "
            "Hookesche Gesetz mit $sigma_z = 0$.",
        )
    )
    for size in {"loaded": [a, b], "confined": [a], "measured": []}[case]:
        axis: Literal["x", "y"] = "x" if size == a else "y"
        expected = getattr(solved.strain(E, nu), f"epsilon_{axis}") * size
        change = p.let(f"Delta{size}", hooke_strain(p, state, E, nu, axis) * size, "mm", expect=expected)
        p.ask(
            change,
            Text(f"By how much does the length ${size}$ change?", f"Um wie viel ändert sich die Länge ${size}$?"),
        )
    epsilon_z = hooke_strain(p, state, E, nu, "z")
    p.mistake(ONE_STRESS, {epsilon_z: -nu * state.sigma_x / E})
    p.ask(
        p.let("Deltat", epsilon_z * t, "µm", expect=solved.epsilon_z(E, nu) * t),
        Text("By how much does the thickness change?", "Um wie viel ändert sich die Dicke?"),
    )
    p.prefer(state.von_mises < 0.8 * metal.strength, abs(state.sigma_y) > 15e6)


def measured(p: Problem, metal: Material) -> tuple[Stress, Stress]:
    """The state of stress in the quantities of the working, and as a check from the solver."""
    E, nu = metal.E, metal.nu
    epsilon_x = p.given("epsilon_x", "mm/m", steps(0.3, 1.2, 0.05))
    strain = Strain(epsilon_x, p.given("epsilon_y", "mm/m", [*steps(-0.7, -0.2, 0.05), *steps(0.15, 0.6, 0.05)]))
    p.explain(
        Text(
            "Hooke's law for plane stress, solved for the stresses:",
            "Das Hookesche Gesetz des ebenen Spannungszustands, nach den Spannungen aufgelöst:",
        )
    )
    sigma_x = hooke_stress(p, strain, E, nu, "x")
    p.ask(sigma_x, Text("Find the stress along $x$.", "Bestimmen Sie die Spannung in $x$-Richtung."), sense="tension")
    return Stress(sigma_x, hooke_stress(p, strain, E, nu, "y")), strain.stress(E, nu)


def confined(p: Problem, metal: Material) -> tuple[Stress, Stress]:
    """The same between walls. The check scales the stresses of a strain along x alone."""
    E, nu = metal.E, metal.nu
    pressure, stretched = p.given("p", "MPa", steps(50, 160, 5)), Strain(1, 0).stress(E, nu)
    solved = Stress(-pressure, -pressure * stretched.sigma_y / stretched.sigma_x)
    sigma_x, sigma_y = p.let("sigma_x", -pressure, "MPa"), p.unknown("sigma_y")
    p.explain(Text("The walls allow no strain along $y$:", "Die Wände lassen keine Dehnung in $y$-Richtung zu:"))
    p.equation(p.name("epsilon_y", 0), terms(sigma_y, -nu * sigma_x) / E, 0)
    p.let(sigma_y, nu * sigma_x, "MPa", expect=solved.sigma_y, mistakes={NO_WALLS: 0})
    p.redundant(sigma_y)
    return Stress(sigma_x, sigma_y), solved
