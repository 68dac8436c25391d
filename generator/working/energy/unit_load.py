"""Virtual work on beams and frames with the integral table: the unit-load method and the force method."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial

import sympy as sp

from generator.exercise.authoring.parts import Drawing, Mistake
from generator.exercise.authoring.problem import Problem
from generator.figures.subjects.diagrams import diagram
from generator.figures.subjects.structures import structure_figure
from generator.maths.grouping import factors, terms, ungrouped
from generator.mechanics.algebra.formulas import is_zero, tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Force, Moment, Structure
from generator.working.energy.stores import (
    ZERO,
    Store,
    as_loads,
    check_unit_load,
    in_loads,
    is_couple,
    solve_redundants,
    stores_of,
    without,
    work_conjugate,
)
from generator.working.statics.algebra import expanded
from generator.working.statics.internal_forces import Segment, known_moment, value_at
from generator.working.statics.reactions import Reactions, listed, remaining_reactions, under
from generator.working.statics.released import released
from generator.working.statics.shortcuts import by_shortcuts
from grader.base.text import Text

DASHED_FIBRE = Text(
    "A bending moment counts positive if it pulls on the dashed side.",
    "Ein Biegemoment zählt positiv, wenn es auf der gestrichelten Seite Zug erzeugt.",
)
BENDING_ONLY = Text(
    "Deformations from normal and shear forces are neglected.",
    "Verformungen aus Normal- und Querkraft werden vernachlässigt.",
)
TABLE_FACTOR = Mistake(
    "wrong-factor-from-the-integral-table",
    Text(
        "Two triangles with their peaks at the same end give the factor 1/3, not 1/2.",
        "Zwei Dreiecke mit der Spitze am selben Ende ergeben den Faktor 1/3, nicht 1/2.",
    ),
)
NO_PARABOLA = Mistake(
    "parabola-left-out",
    Text(
        "Under a line load the moment is not linear: the parabola between the end values is missing.",
        "Unter einer Streckenlast verläuft das Moment nicht linear: Die Parabel zwischen den Randwerten fehlt.",
    ),
)
ONE_SEGMENT = Mistake(
    "segment-left-out",
    Text(
        "The share of one segment is missing. The work integral runs over the whole structure.",
        "Der Anteil eines Bereichs fehlt. Das Arbeitsintegral läuft über das ganze Tragwerk.",
    ),
    shortcut=True,
)
Forces = Mapping[Store, sp.Expr]


@dataclass(frozen=True)
class _Shape:
    """A force along a segment as the table has it: end values, and the rise of a parabola between them."""

    curve: sp.Expr
    start: sp.Expr
    end: sp.Expr
    rise: sp.Expr | None = ZERO  # None for a cubic


def unit_load(
    p: Problem, found: Reactions, segments: Sequence[Segment], load: Force | Moment, name: str, unit: str = ""
) -> sp.Symbol:
    """A step that finds the displacement or rotation in the sense of ``load``, whose size is 1."""
    check_unit_load(found.structure, load)
    at, turns = load.at.name.strip("_"), isinstance(load, Moment)
    what = (
        ("rotation", "Verdrehung", "couple", "ein Moment")
        if turns
        else ("displacement", "Verschiebung", "force", "eine Kraft")
    )
    p.step(Text(f"The {what[0]} ${name}$", f"{what[1]} ${name}$"))
    text = Text(
        f"Put a virtual {what[2]} 1 on {at}, in the sense of ${name}$. Equilibrium gives its moment $bar(M)$.",
        f"In {at} wird {what[3]} 1 in Richtung von ${name}$ angebracht. Das Gleichgewicht liefert das virtuelle "
        "Moment $bar(M)$.",
    )
    if found.redundants:
        text += Text(" The determinate system will do for this.", " Dafür genügt das Grundsystem (Reduktionssatz).")
    p.explain(text)
    stores, case = stores_of(found, segments), under(found, [load])
    virtual = {store: without(in_loads(store, case), found.redundants) for store in stores}
    labelled = (
        Moment(load.at, load.value, label="1")
        if isinstance(load, Moment)
        else Force(load.at, load.x, load.y, label="1")
    )
    p.sketch(*_figures(released(found, [labelled]), "bar(M)", "" if turns else "m"))
    lines = _write_virtual(p, virtual, "bar({letter})")
    _explain_work(p, stores, name, "M bar(M)", table=not found.redundants)
    real = {s: _shape(p, s, s.force, partial(_known, p, segments, s), "") for s in stores if virtual[s] != 0}
    expected = work_conjugate(found.structure, load)
    moved = _write_work(p, name, real, lines, unit or ("deg" if turns else "mm"), imposed=True, expect=expected)
    for mistake, value in by_shortcuts(found, partial(work_conjugate, unit=load)).items():
        p.mistake(mistake, {moved: value})
    return moved


def _known(p: Problem, segments: Sequence[Segment], store: Store, place: sp.Expr) -> sp.Expr:
    assert store.segment
    if is_zero(store.segment.expected(store.letter, place)):
        return ZERO
    if store.letter == "M":
        return known_moment(p, segments, store.segment, place)
    return value_at(store.force, store.segment.x, place)


def force_method(p: Problem, found: Reactions, segments: Sequence[Segment]) -> None:
    """Steps that find the redundants and then the other reactions."""
    stores, redundants = stores_of(found, segments), found.redundants
    forces = {store: in_loads(store, found) for store in stores}
    cases = [{store: expanded(force.coeff(X)) for store, force in forces.items()} for X in redundants]
    loaded = _write_load_case(p, found, segments, {s: f for s, f in forces.items() if any(c[s] != 0 for c in cases)})
    lines = []
    for i, (X, case) in enumerate(zip(redundants, cases, strict=True), 1):
        p.step(Text(f"The determinate system under ${X.name} = 1$", f"Grundsystem unter ${X.name} = 1$ ({i}-System)"))
        system = released(found, as_loads(found, X, "1"))
        p.sketch(*_figures(system, f"M^({i})", "" if is_couple(found, X) else "m"))
        lines.append(_write_virtual(p, case, f"{{letter}}^({i})"))
    p.step(Text("Compatibility", "Verträglichkeit"))
    _explain_work(p, stores, "delta_ik", "M^(i) M^(k)")
    delta: dict[tuple[int, int], sp.Expr] = {}
    for i, (X, line) in enumerate(zip(redundants, lines, strict=True), 1):
        for k in range(i + 1):
            real = lines[k - 1] if k else loaded
            per = "" if not k else "/(kN*m)" if is_couple(found, redundants[k - 1]) else "/kN"
            unit = ("rad" if is_couple(found, X) else "mm") + per
            value = _write_work(p, f"delta_{i}{k}", real, line, unit, imposed=not k)
            delta[i, k] = delta[k, i] = ZERO if p.closed_form(value) == 0 else value
    p.explain(
        Text(
            "In the real structure, nothing gives way where the redundants act:",
            "Im wirklichen Tragwerk tritt an den gelösten Bindungen keine Klaffung auf:",
        )
    )
    rows = range(1, len(redundants) + 1)
    solve_redundants(p, found, [terms(delta[i, 0], *(delta[i, k] * redundants[k - 1] for k in rows)) for i in rows])
    p.explain(Text("Equilibrium now gives the other reactions.", "Damit folgen die übrigen Lagerreaktionen."))
    remaining_reactions(p, found)


def _write_load_case(p: Problem, found: Reactions, segments: Sequence[Segment], forces: Forces) -> dict[Store, _Shape]:
    p.step(Text("The determinate system under the loads", "Grundsystem unter der Last (0-System)"))
    p.explain(
        Text(
            f"Force method: release {listed(found.redundants, 'and')}. With the redundants set to zero, the equations "
            "above describe a determinate system.",
            f"Kraftgrößenverfahren: Die Bindung zu {listed(found.redundants, 'und')} wird gelöst. Ohne die "
            "Überzähligen beschreiben die obigen Gleichungen ein statisch bestimmtes Grundsystem.",
        )
    )
    p.sketch(*_figures(released(found, found.structure.loads), "M^(0)", "kN*m"))
    named: dict[tuple[str, sp.Expr], sp.Symbol] = {}

    def shape(store: Store, curve: sp.Expr) -> _Shape:
        def at(place: sp.Expr) -> sp.Expr:
            segment = store.segment
            assert segment
            value = value_at(curve, segment.x, place)
            if store.letter != "M" or value == 0:
                return value
            node = (segment.first if place == 0 else segment.second).name.strip("_")
            if (key := (node, expanded(value))) not in named:
                name = f"M^(0)({node})"  # M_A is a clamp's reaction, which may have the other sign
                named[key] = p.let(f"M_{store.label}^(0)({node})" if p.is_named(name) else name, value)
            return named[key]

        return _shape(p, store, curve, at, "^(0)")

    return {store: shape(store, without(force, found.redundants)) for store, force in forces.items()}


def _figures(system: Structure, label: str, unit: str) -> list[Drawing]:
    solution = solve(system)
    figure = structure_figure(system, dimensions=False, width=48, height=32)
    bends = any(any(piece.coefficients("M")) for m in system.members for piece in solution.member(m).pieces)
    return [figure, *([diagram(solution, "M", units={"M": unit}, labels={"M": label}, width=55)] * bends)]


def _write_virtual(p: Problem, forces: Forces, pattern: str) -> dict[Store, _Shape]:
    """The values that go into the integral table. Long ones get names."""
    rows, shapes = [], {}
    named: dict[sp.Expr, sp.Expr] = {}

    def short(value: sp.Expr, name: str) -> sp.Expr:
        if value not in named:
            while p.is_named(name):
                name += "'"
            named[value] = p.let(name, value) if sp.count_ops(value) > 3 else value
        return named[value]

    for store, force in forces.items():
        segment, letter = store.segment, store.letter or store.force.name.partition("_")[0]
        ends = [(store.label, force)] * 2
        if segment:
            places = (segment.first, ZERO), (segment.second, segment.length)
            ends = [(node.name.strip("_"), force.xreplace({segment.x: place})) for node, place in places]
        start, end = (short(tidy(value), f"{pattern.format(letter=letter)}({at})") for at, value in ends)
        which = "" if letter == "M" else f", ${pattern.format(letter=letter)}$"
        rows.append([store.label + which, start, end])
        shapes[store] = _Shape(force, start, end)
    moment = f"${pattern.format(letter='M')}$"
    heads = (
        Text("Part", "Bereich"),
        Text(f"{moment} at the start", f"{moment} am Anfang"),
        Text("at the end", "am Ende"),
    )
    p.table([(head, None) for head in heads], rows)
    return shapes


def _explain_work(p: Problem, stores: Sequence[Store], name: str, product: str, *, table: bool = True) -> None:
    equation = f"${name} = int {product}/(E I) dx$"
    text = Text(f"The work equation is {equation}", f"Der Arbeitssatz lautet {equation}")
    if any(store.letter != "M" or store.imposed != 0 for store in stores):
        text += Text(
            ", plus the virtual work on every other deformation",
            ", dazu die virtuelle Arbeit an jeder weiteren Verformung",
        )
    text += Text(".")
    if table:
        text += Text(" The integral table gives each share.", " Die Koppeltafel liefert die Anteile.")
    if table and any(store.segment and store.force.coeff(store.segment.x, 2) != 0 for store in stores):
        text += Text(
            " A parabolic moment is split into the straight line between its end values and a parabola of rise "
            "$Delta M$.",
            " Ein parabelförmiger Verlauf wird in die Gerade zwischen seinen Randwerten und eine Parabel mit dem "
            "Stich $Delta M$ zerlegt.",
        )
    p.explain(text)


def _shape(p: Problem, store: Store, curve: sp.Expr, at: Callable[[sp.Expr], sp.Expr], suffix: str) -> _Shape:
    """``at`` gives the end values, and may write them down."""
    segment = store.segment
    if not segment or store.stiffness is None:
        return _Shape(curve, curve, curve)
    if curve.coeff(segment.x, 3) != 0:
        return _Shape(curve, ZERO, ZERO, None)
    start = at(ZERO)
    end = at(segment.length) if curve.has(segment.x) else start
    rise = -curve.coeff(segment.x, 2) * segment.length**2 / 4
    if rise != 0:
        name = f"Delta{store.letter}_{store.label}{suffix}"
        rise = p.unknown(name) if p.is_named(name) else p.let(name, rise, mistakes={NO_PARABOLA: 0})
    return _Shape(curve, start, end, rise)


def _table_terms(real: _Shape, virtual: _Shape, length: sp.Expr, third: sp.Expr) -> Iterator[sp.Expr]:
    """The integral of a line and a parabola times a line. ``third`` is the factor for two like triangles."""
    (a, b), (c, d), half = (real.start, real.end), (virtual.start, virtual.end), sp.S.Half
    if a == b:
        yield factors(a, c, length) if c == d else factors(half, a, terms(c, d), length)
    else:
        for value, near, far in ((a, c, d), (b, d, c)):
            if near == far or 0 in (near, far):
                share = half if near == far else third if far == 0 else sp.Rational(1, 6)
                yield factors(share, value, far if near == 0 else near, length)
            else:
                yield factors(sp.Rational(1, 6), value, terms(2 * near, far), length)
    share, both = (sp.Rational(2, 3), c) if c == d else (sp.Rational(1, 3), terms(c, d))
    yield factors(share, real.rise, both, length)


def _share(store: Store, real: _Shape, virtual: _Shape, imposed: bool, third: sp.Expr) -> sp.Expr:
    segment, parts = store.segment, []
    if store.stiffness is not None and real.curve != 0:
        if not segment:
            parts.append(factors(terms(real.curve), virtual.start, 1 / store.stiffness))
        elif real.rise is None:
            product = factors(terms(real.curve), terms(virtual.curve))
            parts.append(sp.Integral(product, (segment.x, 0, segment.length)) / store.stiffness)
        else:
            kept = [t for t in _table_terms(real, virtual, segment.length, third) if expanded(t) != 0]
            parts += [factors(1 / store.stiffness, terms(*kept))] if kept else []
    if imposed and store.imposed != 0:
        mean = tidy((virtual.start + virtual.end) / 2)
        parts.append(factors(mean, terms(store.imposed), segment.length if segment else 1))
    return terms(*parts)


def _write_work(
    p: Problem,
    name: str,
    real: Mapping[Store, _Shape],
    virtual: Mapping[Store, _Shape],
    unit: str,
    *,
    imposed: bool,
    expect: sp.Expr | None = None,
) -> sp.Symbol:
    """A line for each part that does work, and their sum."""
    shares: dict[Store, tuple[sp.Expr, sp.Expr]] = {}
    for store, line in virtual.items():
        if line.curve != 0:
            right, wrong = (_share(store, real[store], line, imposed, sp.S.One / n) for n in (3, 2))
            if right != 0:
                shares[store] = right, wrong

    def let(name: str, right: sp.Expr, wrong: sp.Expr, expect: sp.Expr | None = None) -> sp.Symbol:
        mistakes = {TABLE_FACTOR: wrong} if ungrouped(wrong) != ungrouped(right) else {}
        return p.let(name, right, unit, expect=expect, mistakes=mistakes)

    if len(shares) < 2:
        return let(name, *next(iter(shares.values()), (ZERO, ZERO)), expect)
    labels = {store: store.label + ",N" * (store.letter == "N") for store in shares}
    parts = {store: let(f'{name}^("{labels[store]}")', *share) for store, share in shares.items()}
    # In the force method a segment would be missed in both gaps, which moves the redundant by too little to tell.
    mistakes = {} if expect is None else segments_left_out(parts)
    return p.let(name, terms(*parts.values()), unit, expect=expect, mistakes=mistakes)


def segments_left_out(shares: Mapping[Store, sp.Expr]) -> dict[Mistake, sp.Expr]:
    """The sum without its first share, and without that of each further segment that bends."""
    sums = {}
    for number, store in enumerate(shares if len(shares) > 1 else ()):
        if number == 0 or store.letter == "M":
            mistake = replace(ONE_SEGMENT, name=f"segment-{store.label}-left-out") if number else ONE_SEGMENT
            sums[mistake] = terms(*(share for other, share in shares.items() if other is not store))
    return sums
