"""Wrong methods lose their points on bars, shafts and states of stress, and one slip costs one answer."""

import math
from pathlib import Path

import pytest
import sympy as sp

import loadcase
from generator.catalogue.finding import find_template
from generator.check.run import check_file
from loadcase import Bar, Force, Node, Pin, Structure, Temperature, solve

SI = {"mm": 1e-3, "mm^2": 1e-6, "kN": 1e3, "MPa": 1e6, "GPa": 1e9, "1/min": 1 / 60, "deg": math.pi / 180}
ANCHORS = {
    "corner": lambda g: [(g["b"], 0), (-g["b"], -g["h"]), (0, -g["h"])],
    "bracket": lambda g: [(-g["b"], 0), (-g["b"], g["h"]), (0, g["h"])],
    "ceiling": lambda g: [(-g["b"], g["h"]), (0, g["h"]), (g["c"], g["h"])],
}


def givens(variant):
    return {name: given.value * SI.get(given.unit, 1) for name, given in variant.given.items()}


def marked(variant, answers):
    """Mark texts, and numbers in SI."""
    scale = {name: SI.get(answer.unit, 1) for name, answer in variant.answers.items()}
    return variant.mark({n: a if isinstance(a, str) else float(a) / scale[n] for n, a in answers.items()})


def share(variant, marks):
    return sum(mark.points for mark in marks.values()) / sum(answer.points for answer in variant.answers.values())


def verdicts(marks):
    return [mark.verdict for mark in marks.values()]


def worked_from(variant, bar, force):
    """All answers of the heated truss from one bar force: equilibrium, the material law, the two handiest bars."""
    g, anchors = givens(variant), ANCHORS[variant.choices["layout"]](givens(variant))
    lengths = [math.hypot(*anchor) for anchor in anchors]
    pulls = [sp.Matrix(anchor) / length for anchor, length in zip(anchors, lengths, strict=True)]
    others = [i for i in range(3) if i != bar]
    solved = sp.Matrix.hstack(*(pulls[i] for i in others)).solve(-force * pulls[bar])
    S = {bar: force, **dict(zip(others, solved, strict=True))}
    heated = int(variant.choices["heated"]) - 1
    changes = [lengths[i] * (S[i] / (g["E"] * g["A"]) + g["alpha_T"] * g["DeltaT"] * (i == heated)) for i in range(3)]
    used = sorted(range(3), key=lambda i: 0 not in anchors[i])[:2]
    u, v = sp.Matrix.vstack(*(-pulls[i].T for i in used)).solve(sp.Matrix([changes[i] for i in used]))
    return {"S_1": S[0], "S_2": S[1], "S_3": S[2], "u_K": u, "v_K": v}


@pytest.mark.parametrize("heated", "123")
@pytest.mark.parametrize("layout", ANCHORS)
def test_an_invented_force_in_the_heated_truss_earns_six_tenths(layout, heated):
    variant = loadcase.variant("thermal-truss", set={"layout": layout, "heated": heated})
    for bar in range(3):
        right = variant.answers[f"S_{bar + 1}"].value * 1e3
        assert share(variant, marked(variant, worked_from(variant, bar, right))) == 1
        assert share(variant, marked(variant, worked_from(variant, bar, 1.7 * right))) == pytest.approx(0.6)


@pytest.mark.parametrize("symbolic", [False, True])
def test_an_exam_sets_the_heated_truss_with_the_same_points_for_all(symbolic):
    points = {}
    for layout in ANCHORS:
        for heated in "123":
            variant = loadcase.variant("thermal-truss", symbolic=symbolic, set={"layout": layout, "heated": heated})
            fixed = tuple(choice.label for choice in variant._drawn.derivation.arrangement if choice.difficulty)
            own = {name: answer.points for name, answer in variant.answers.items()}
            assert points.setdefault(fixed, own) == own


def test_the_heated_truss_with_rigid_neighbours_fails_in_every_force():
    variant = loadcase.variant("thermal-truss", set={"layout": "corner", "heated": "1"})
    g, K = givens(variant), Node("K", 0, 0)
    anchors = [Node(f"P{i}", *place) for i, place in enumerate(ANCHORS["corner"](g))]
    bars = [Bar(anchors[0], K, E=g["E"], A=g["A"], alpha=g["alpha_T"]), Bar(anchors[1], K), Bar(anchors[2], K)]
    rigid = solve(Structure(bars, [Pin(at=node) for node in anchors], [Temperature(on=bars[0], change=g["DeltaT"])]))
    for i, bar in enumerate(bars, 1):
        mark = marked(variant, {f"S_{i}": rigid.member(bar).N()})[f"S_{i}"]
        assert (mark.points, mark.mistake) == (0, "other-bars-taken-as-rigid")


@pytest.mark.parametrize("loaded", "CD")
@pytest.mark.parametrize("layout", ["bracket", "tower", "roof"])
def test_the_truss_without_its_fifth_bar_earns_nothing(layout, loaded):
    variant = loadcase.variant("indeterminate-truss", set={"layout": layout, "loaded": loaded})
    g = givens(variant)
    b, h = g["b"], g["h"]
    places = {
        "bracket": [(0, 0), (0, h), (b, 0), (b, h)],
        "tower": [(0, 0), (b, 0), (0, h), (b, h)],
        "roof": [(0, 0), (2 * b, 0), (b, h), (b, 2 * h)],
    }[layout]
    nodes = {name: Node(name, *place) for name, place in zip("ABCD", places, strict=True)}
    bars = [Bar(nodes[i], nodes[j], E=g["E"], A=g["A"]) for i, j in ("AC", "BD", "CD", "BC")]
    load = Force(at=nodes[loaded], x=g["F"]) if layout == "tower" else Force(at=nodes[loaded], y=-g["F"])
    cut = solve(Structure(bars, [Pin(at=nodes["A"]), Pin(at=nodes["B"])], [load]))
    moved = cut.displacement(loaded)
    answers = {"S_5": 0, "S_1": cut.member(bars[0]).N(), "S_3": cut.member(bars[2]).N()}
    marks = marked(variant, answers | ({f"u_{loaded}": moved.x} if load.x else {f"v_{loaded}": moved.y}))
    assert share(variant, marks) == 0
    assert {marks[name].mistake for name in answers} == {"redundant-left-out"}


@pytest.mark.parametrize("seed", range(4))
def test_ropes_without_their_misfit_fail(seed):
    variant = loadcase.variant("misfit-ropes", seed=seed)
    g = givens(variant)
    cos = g["h"] / math.hypot(g["b"], g["h"])
    middle = g["F"] / (1 + 2 * cos**3)
    sag = middle * g["h"] / (g["E"] * g["A"])
    for name, value in {"S_3": middle * cos**2, "S_2": middle, "sigma_2": middle / g["A"], "v_K": -sag}.items():
        mark = marked(variant, {name: value})[name]
        assert (mark.points, mark.mistake) == (0, "misfit-ignored")


def test_bars_in_compression_left_out_carry_nothing():
    variant = loadcase.variant("four-bar-node", set={"force": "up-right"})
    g = givens(variant)
    marks = marked(variant, {"S_1": g["F"] * math.cos(g["alpha"]), "S_4": 0})
    assert {marks[name].mistake for name in ("S_1", "S_4")} == {"compression-bars-left-out"}


def test_equally_stiff_rods_are_not_issued():
    equal = {"l_1": "1.2 m", "l_2": "0.9 m", "A_1": "400 mm^2"}
    assert loadcase.variant("rigid-beam-on-rods", set=equal | {"A_2": "300 mm^2"}).doubts
    assert not loadcase.variant("rigid-beam-on-rods", set=equal | {"A_2": "400 mm^2"}).doubts


@pytest.mark.parametrize(
    ("name", "redundant", "proportional"),
    [
        ("cooled-rivet", "F", ["sigma_R", "sigma_2", "Deltal"]),
        ("rigid-beam-on-rods", "S_1", ["S_2", "sigma_2", "w_D"]),
        ("preloaded-bolt", "F", ["sigma_1", "Deltal_1"]),
        ("composite-column", "N_1", ["sigma_1", "Deltah"]),
        ("heated-stepped-bar", "N", ["sigma_2"]),
        ("four-bar-node", "u_K", ["S_1"]),
        ("clamped-shaft", "M_T1", ["tau_1", "phi_B"]),
        ("shrink-ring", "p", []),
    ],
)
def test_an_invented_redundant_costs_four_tenths_and_is_carried(name, redundant, proportional):
    variant = loadcase.variant(name)
    wrong = [redundant, *proportional]
    marks = variant.mark({n: answer.value * (1.3 if n in wrong else 1) for n, answer in variant.answers.items()})
    assert share(variant, marks) <= 0.6
    assert all(marks[each].verdict == "follow-through" for each in proportional)


def carried(variant, formulas, results):
    """Mark the formulas, and what was worked from them: as numbers, or as formulas on a sheet in symbols."""
    values = {sp.Symbol(name, positive=True): value for name, value in givens(variant).items()}
    answers = {name: str(formula) for name, formula in formulas.items()}
    for name, result in results.items():
        answers[name] = str(result) if variant.answers[name].kind == "formula" else result.subs(values)
    return verdicts(marked(variant, answers))


A, E, F, a, g, h, l, m, n, rho, t, x = sp.symbols("A E F a g h l m n rho t x", positive=True)


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize(
    ("name", "arrangement", "N", "at"),
    [
        ("hanging-rope", {"end": "loaded"}, m * g + rho * g * A * x / 2, l),
        ("hanging-rope", {"end": "free"}, 2 * rho * g * A * x, l),
        ("rotating-bar", {"tip": "free"}, rho * A * (2 * sp.pi * n) ** 2 * (l**2 - x**2), 0),
        ("rotating-bar", {"tip": "mass"}, (2 * sp.pi * n) ** 2 * (rho * A * (l**2 - x**2) + m * l), 0),
    ],
)
def test_a_slip_in_the_normal_force_carries_into_stress_and_stretch(name, arrangement, N, at, symbolic):
    variant = loadcase.variant(name, symbolic=symbolic, set=arrangement)
    results = {"sigma_max": N.subs(x, at) / A, "Deltal": sp.integrate(N / (E * A), (x, 0, l))}
    assert carried(variant, {"N(x)": N}, results)[:3] == ["wrong", "follow-through", "follow-through"]
    assert carried(variant, {"N(x)": N}, {name: 1.2 * each for name, each in results.items()})[:3] == ["wrong"] * 3


@pytest.mark.parametrize("symbolic", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_a_slip_in_the_pier_carries_into_all_that_follows(seed, symbolic):
    variant = loadcase.variant("tapered-bar", seed=seed, symbolic=symbolic, set={"section": "slab", "widening": 2})

    def marks(area, weight):
        N = -F - weight * rho * g * sp.integrate(area, (x, 0, x))
        stresses = {"sigma_1": (N / area).subs(x, h / 2), "sigma_2": (N / area).subs(x, h)}
        return carried(variant, {"A(x)": area, "N(x)": N}, stresses)

    assert marks(a * t * (1 + x / h), 1) == ["correct"] * 4
    assert marks(a * t * (1 + x / h), 2) == ["correct", "wrong", "follow-through", "follow-through"]
    assert marks(a * t * (1 + 2 * x / h), 1) == ["wrong", "follow-through", "follow-through", "follow-through"]


@pytest.mark.parametrize("seed", range(4))
def test_the_tube_needs_its_normal_force_and_its_torque(seed):
    variant = loadcase.variant("tube-combined-loading", seed=seed, set={"bending": "force"})
    v = givens(variant)
    W = math.pi * (v["D"] ** 4 - v["d"] ** 4) / (32 * v["D"])
    pull, bending, tau = 4 * v["F_1"] / (math.pi * (v["D"] ** 2 - v["d"] ** 2)), v["F_2"] * v["L"] / W, v["M_T"] / 2 / W
    for sigma, shear, mistake in (bending, tau, "normal-force-left-out"), (pull + bending, 0, "shear-stress-left-out"):
        tresca = math.hypot(sigma, 2 * shear)
        answers = {"sigma_eq_R": (sigma + tresca) / 2, "sigma_eq_T": tresca}
        marks = marked(variant, answers | {"sigma_eq_M": math.hypot(sigma, math.sqrt(3) * shear)})
        assert share(variant, marks) == 0
        assert marks["sigma_eq_T"].mistake == mistake


@pytest.mark.parametrize(
    ("name", "right", "wrong"),
    [
        ("stepped-bar", "** 2 / 4", "** 2 / 3"),
        ("cooled-rivet", "sp.pi * d**2 / 4", "sp.pi * d**2 / 3"),
        ("composite-column", "fill = sp.pi / 4", "fill = sp.pi / 3"),
        ("preloaded-bolt", "sp.pi * d**2 / 4", "sp.pi * d**2 / 3"),
        ("wire-tension", "known**2 / 4", "known**2 / 3"),
        ("tapered-bar", "(n - 1) * x / h", "n * x / h"),
        ("hanging-rope", "R_m / (rho * g)", "R_m / (2 * rho * g)"),
        ("rotating-bar", '"omega", 2 * sp.pi * n', '"omega", sp.pi * n'),
        ("shaft-sizing", '"theta_allow", phi / L', '"theta_allow", phi / (2 * L)'),
        ("thin-walled-torsion", "sp.sqrt(3) * b**2 / 4", "sp.sqrt(3) * b**2 / 5"),
        ("biaxial-strain", "p.let(sigma_y, nu * sigma_x", "p.let(sigma_y, 2 * nu * sigma_x"),
        ("cranked-cantilever", "d**4 / 64", "d**4 / 48"),
        ("tube-combined-loading", "load * L**2 / 2", "load * L**2 / 3"),
    ],
)
def test_check_finds_a_wrong_formula(tmp_path, name, right, wrong):
    source = Path(find_template(name).summary.path)
    broken = tmp_path / source.name
    broken.write_text(source.read_text(encoding="utf-8").replace(right, wrong), encoding="utf-8")
    assert any("is expected" in fault.message for fault in check_file(broken, 12).faults)
