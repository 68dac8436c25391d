"""The worked solution of any plane truss, by the method that is taught for its kind (docs/writers/trusses.md)."""

from collections.abc import Callable, Iterable
from functools import cached_property, lru_cache
from typing import Literal

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.exercise.authoring.problem import Problem
from generator.maths.grouping import factors, terms
from generator.mechanics.plane.solution import Displacement, Solution
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Force, Member, Misfit, Node, Structure, Temperature
from generator.working.trusses.deformation import Deformation
from generator.working.trusses.equations import Form, Ledger, Substitution, form_of, formula, parts_of, written
from generator.working.trusses.geometry import Geometry, Link, require_truss, restraints_of
from generator.working.trusses.joints import SUMS, Joints
from generator.working.trusses.work import force_method, force_name, unit_load
from grader.base.errors import InputError
from grader.base.text import Text

FULLY_RESTRAINED = Mistake(
    "other-bars-taken-as-rigid",
    Text(
        "This rests on the force between rigid walls. Here the other bars give way and take up part of the change.",
        "Das beruht auf der Kraft zwischen starren Wänden. Hier geben die anderen Stäbe nach und nehmen einen Teil der "
        "Längenänderung auf.",
    ),
    shortcut=True,
)
ELONGATIONS_ADDED = Mistake(
    "elongations-added-as-vectors",
    Text(
        "The changes in length do not add up like vectors. Each is the projection of the displacement on its bar.",
        "Die Längenänderungen addieren sich nicht wie Vektoren. Jede ist die Projektion der Verschiebung auf "
        "ihren Stab.",
    ),
)
NO_REDUNDANT = Mistake(
    "redundant-left-out",
    Text(
        "This solves a determinate truss, with a bar or a support left out. They all take part in carrying the load.",
        "So wurde ein statisch bestimmtes Fachwerk gerechnet, dem ein Stab oder ein Lager fehlt. Es tragen aber "
        "alle mit.",
    ),
    shortcut=True,
)
MISFIT_IGNORED = Mistake(
    "misfit-ignored",
    Text(
        "The error in length has been ignored. In an indeterminate truss it changes the forces too.",
        "Der Längenfehler wurde nicht berücksichtigt. Im statisch unbestimmten Stabwerk ändert er auch die Kräfte.",
    ),
    shortcut=True,
)
TEMPERATURE_IGNORED = Mistake(
    "temperature-ignored",
    Text(
        "The change in temperature has been ignored. In an indeterminate truss it changes the forces too.",
        "Die Temperaturänderung wurde nicht berücksichtigt. Im statisch unbestimmten Stabwerk ändert sie auch die "
        "Kräfte.",
    ),
    shortcut=True,
)

Axis = Literal["x", "y"]
_MOST_FOR_KINEMATICS = 4
"""With more unknown displacements than two joints have, virtual work is the shorter way."""


class TrussWorking:
    """Ask it for quantities, in any order: it writes the steps that each needs and that are not yet written.

    All dimensional values of the structure must be givens or quantities of the template.
    """

    def __init__(
        self, p: Problem, structure: Structure, *, force_unit: str = "kN", displacement_unit: str = "mm"
    ) -> None:
        require_truss(structure)
        self._p, self._structure, self._ledger = p, structure, Ledger(p)
        self._force_unit, self._unit = force_unit, displacement_unit
        self._solution = solve(structure)
        self._restraints = restraints_of(structure, self._ledger)
        self._loads = [load for load in structure.loads if isinstance(load, Force)]
        links: list[Link] = [*structure.members, *self._restraints]
        self._forces = {link: p.unknown(self._ledger.free_name(force_name(link))) for link in links}
        self._known: set[sp.Symbol] = set()
        self._others: dict[object, sp.Symbol] = {}
        self._unit_loads, self._topic = 0, ""

    def degree(self) -> sp.Symbol:
        """The degree of static indeterminacy, n."""
        if "degree" not in self._others:
            p, r, s, k = self._p, len(self._restraints), len(self._structure.members), len(self._structure.nodes)
            p.step(Text("Degree of static indeterminacy", "Grad der statischen Unbestimmtheit"))
            p.explain(
                Text(
                    f"There are {r} support reactions and {s} bar forces, and two equations at each of {k} joints.",
                    f"Unbekannt sind {r} Lagerreaktionen und {s} Stabkräfte; jeder der {k} Knoten liefert zwei "
                    "Gleichgewichtsbedingungen.",
                )
            )
            count = terms(r, s, factors(-2, k))
            self._others["degree"] = p.let(self._ledger.free_name("n"), count, expect=self._structure.degree)
        return self._others["degree"]

    def length(self, bar: Member | str) -> sp.Expr:
        """As the working writes it: a quantity such as l_2, or a given."""
        return self._geometry.lengths[self._structure.member(bar)]

    def force(self, bar: Member | str) -> sp.Symbol:
        """The bar force S, positive in tension."""
        force = self._forces[self._structure.member(bar)]
        if force not in self._known:
            self._write_forces()
        return force

    def reaction(self, node: Node | str, axis: Axis | None = None) -> sp.Symbol:
        """The force of a pin in +x or +y. Of a roller or a spring, the force along its `angle`: leave out ``axis``."""
        node = self._structure.node(node)
        found = [r for r in self._restraints if r.support.at == node and (not axis or r.line[1 - _index(axis)] == 0)]
        if len(found) != 1:
            raise InputError(
                f"Node {node.name} has no single reaction{f' in {axis}' if axis else ''}. "
                "Give 'x' or 'y' for a pin, and no direction for a roller or a spring."
            )
        force = self._forces[found[0]]
        if force not in self._known and self._joints.is_simply_supported:
            self._joints.write_reactions()
        if force not in self._known:
            self.force(self._structure.members[0])
        if force not in self._known:
            self._turns_to("reaction")
            self._p.step(Text(f"Support reactions at {node.name}", f"Lagerreaktionen in {node.name}"))
            self._joints.write_joints([node])
        return force

    def stress(self, bar: Member | str, unit: str = "MPa") -> sp.Symbol:
        """The normal stress, positive in tension."""
        bar = self._structure.member(bar)
        if bar.A is None:
            raise InputError(f"Bar {bar.name} has no stress, as it has no area. Give its A.")
        if bar not in self._others:
            force = self.force(bar)
            if self._turns_to("stress"):
                self._p.step(Text("Stress", "Spannung"))
                self._p.explain(
                    Text(
                        "A bar force spreads evenly over the section.",
                        "Die Stabkraft verteilt sich gleichmäßig über den Querschnitt.",
                    )
                )
            name, solved = self._ledger.free_name(f"sigma_{bar.name}"), self._solution.member(bar).N()
            self._others[bar] = self._p.let(name, force / bar.A, unit, expect=solved / bar.A)
        return self._others[bar]

    def elongation(self, bar: Member | str) -> sp.Symbol:
        """The change in length Δl, with temperature and misfit: how far the bar's joints move apart."""
        self.force(bar)
        change = self._deformation.elongations[self._structure.member(bar)]
        if change not in self._known:
            if self._turns_to("elongation"):
                self._deformation.explain_law()
            self._write_elongation(self._structure.member(bar))
        return change

    def displacement(self, node: Node | str, axis: Axis) -> sp.Symbol:
        """u, to the right, for "x"; v, upwards, for "y"."""
        key = self._structure.node(node), _index(axis)
        deformation, symbol = self._deformation, self._deformation.displacements[key]
        if key not in deformation.moving:
            raise InputError(f"Node {key[0].name} cannot move in {axis}: its support holds it. Ask for another.")
        for bar in self._structure.members:
            self.elongation(bar)
        for held in self._restraints:
            if held.gives_way and self._forces[held] not in self._known:
                self._joints.write_joints([held.support.at])
        if symbol in self._known:
            return symbol
        self._turns_to("displacement")
        if len(deformation.moving) <= _MOST_FOR_KINEMATICS:
            self._write_displacements(deformation.write_kinematics(self._forces))
        else:
            self._define(symbol, unit_load(deformation, *key, self._forces, self._unit_loads, self._unit))
            self._unit_loads += 1
        return symbol

    @cached_property
    def _geometry(self) -> Geometry:
        return Geometry(self._ledger, self._structure, self._restraints)

    @cached_property
    def _deformation(self) -> Deformation:
        return Deformation(self._geometry)

    @cached_property
    def _joints(self) -> Joints:
        return Joints(self._geometry, self._loads, self._forces, self._define, kept=self._geometry.redundants)

    @cached_property
    def _without_strains(self) -> dict[Mistake, Solution]:
        """The indeterminate truss under its forces, as solved by one who ignores the misfit or the temperature."""
        loads = self._structure.loads
        return {
            mistake: solve(self._structure.replace(loads=[load for load in loads if not isinstance(load, kind)]))
            for mistake, kind in ((MISFIT_IGNORED, Misfit), (TEMPERATURE_IGNORED, Temperature))
            if self._loads and self._geometry.redundants and any(isinstance(load, kind) for load in loads)
        }

    def _turns_to(self, topic: str) -> bool:
        """Whether a new step is due, because the last one was about something else."""
        previous, self._topic = self._topic, topic
        return previous != topic

    def _define(self, symbol: sp.Symbol, value: sp.Expr) -> None:
        """Give a force or a displacement its formula, held against the solver."""
        if link := next((link for link, force in self._forces.items() if force == symbol), None):
            self._let(symbol, value, self._force_unit, lambda solution: _force_in(solution, link))
        else:
            node, axis = next(key for key, moved in self._deformation.displacements.items() if moved == symbol)
            self._let(symbol, value, self._unit, lambda solution: getattr(_moved(solution, node), "xy"[axis]))

    def _let(self, symbol: sp.Symbol, value: sp.Expr, unit: str, read: Callable[[Solution], sp.Expr | None]) -> None:
        """``read`` takes the same quantity from a solver's result."""
        self._known.add(self._ledger.let(symbol, value, unit, expect=read(self._solution)))
        for mistake, solution in self._without_strains.items():
            if (wrong := read(solution)) is not None:
                self._p.mistake(mistake, {symbol: wrong})

    def _settle(self, force: sp.Symbol, value: sp.Expr) -> None:
        self._joints.equations.settle(force, value)

    def _write_forces(self) -> None:
        redundants, moving = self._geometry.redundants, self._deformation.moving
        plain = all(isinstance(link, Member) for link in redundants) and not any(r.gives_way for r in self._restraints)
        elastic = all(bar.A is not None for bar in self._structure.members)
        if not redundants:
            self._joints.write_bars()
        elif plain and len(redundants) == 1 and len(moving) <= 2:
            self._write_by_compatibility(redundants[0])
            self._declare_redundants(only=())
        elif plain and elastic and len(moving) == 2 and self._geometry.free_nodes == [moving[0][0]]:
            self._write_by_displacements(moving[0][0])
        else:
            force_method(self._deformation, self._forces, self._settle, (self._force_unit, self._unit))
            # The strain energy is least at the true redundants, so a wrong one may hardly move the loaded joint.
            self._declare_redundants(only=self._forces.values())
        if any(self._forces[bar] not in self._known for bar in self._structure.members):
            raise InputError("Rigid bars leave the forces of this truss open. Give each bar its E and A.")

    def _declare_redundants(self, only: Iterable[sp.Symbol]) -> None:
        redundants = [self._forces[link] for link in self._geometry.redundants if self._forces[link] in self._known]
        self._p.redundant(*redundants)
        if self._loads:
            self._p.mistake(NO_REDUNDANT, dict.fromkeys(redundants, 0), only=only)

    def _write_by_compatibility(self, redundant: Link) -> None:
        """Equilibrium, material law and kinematics, brought down to one equation for the redundant."""
        p, deformation, bars, X = self._p, self._deformation, self._structure.members, self._forces[redundant]
        self._joints.write_bars()
        p.explain(
            Text(
                f"Equilibrium leaves ${X.name}$ open. It follows from the deformation.",
                f"Das Gleichgewicht lässt ${X.name}$ offen. Diese Kraft folgt aus der Verformung.",
            )
        )
        deformation.explain_law()
        for bar in bars:
            p.equation(deformation.elongations[bar], deformation.law(bar, self._forces[bar]))
        kinematics = deformation.write_kinematics(self._forces)
        self._write_redundant(X)
        p.step(Text("Changes in length", "Längenänderungen"))
        for bar in bars:
            self._write_elongation(bar)
        p.step(Text("Displacements", "Verschiebungen"))
        self._write_displacements(kinematics)

    def _write_redundant(self, X: sp.Symbol) -> None:
        p, deformation, carried = self._p, self._deformation, self._joints.equations.carried
        forms = {bar: carried.get(self._forces[bar], {self._forces[bar]: sp.S.One}) for bar in self._structure.members}
        p.step(Text("Compatibility and bar forces", "Verträglichkeit und Stabkräfte"))
        if unwieldy := [bar for bar, form in forms.items() if X in form and not _is_handy(form[X])]:
            p.explain(
                Text(
                    f"For short, name the factors of ${X.name}$ in the other forces:",
                    f"Wir kürzen die Faktoren von ${X.name}$ in den übrigen Kräften ab:",
                )
            )
            for bar in unwieldy:
                forms[bar][X] = self._ledger.let(self._ledger.free_name(f"k_{bar.name}"), forms[bar][X])
        shares = {bar: form[X] for bar, form in forms.items() if X in form}
        p.explain(
            Text(
                "The kinematics has one equation more than it has displacements. Eliminating them leaves:",
                "Die Kinematik hat eine Gleichung mehr als Verschiebungen. Eliminiert man diese, so bleibt:",
            )
        )
        p.equation(formula({deformation.elongations[bar]: share for bar, share in shares.items()}), 0)
        p.explain(
            Text(
                f"Put in the material law, then the forces from equilibrium, and solve for ${X.name}$:",
                f"Wir setzen das Elastizitätsgesetz und die Kräfte aus dem Gleichgewicht ein und lösen nach "
                f"${X.name}$ auf:",
            )
        )
        stiffnesses = [bar.E * bar.A for bar in shares if bar.A is not None]
        if not stiffnesses:
            return
        common = sp.Mul(*set.intersection(*(set(sp.Mul.make_args(value)) for value in stiffnesses)))
        give = {bar: common * deformation.stretch(bar, share) for bar, share in shares.items()}
        loaded = {bar: written({q: c for q, c in forms[bar].items() if q != X}) for bar in shares}
        imposed = {bar: common * share * deformation.imposed(bar) for bar, share in shares.items()}
        left = terms(*(give[bar] * share for bar, share in shares.items()))
        right = formula(
            form_of(
                pair for bar in shares for part in (-give[bar] * loaded[bar], -imposed[bar]) for pair in parts_of(part)
            )
        )
        p.equation(factors(X, left), right)
        self._settle(X, right / left)
        causes = [bar for bar in shares if imposed[bar] != 0]
        if len(causes) == 1 and give[causes[0]] != 0 and not self._loads:
            p.mistake(FULLY_RESTRAINED, {X: right / (give[causes[0]] * shares[causes[0]])})

    def _write_by_displacements(self, node: Node) -> None:
        """Many bars at one joint: its two displacements are the fewer unknowns."""
        p, deformation, ledger, bars = self._p, self._deformation, self._ledger, self._structure.members
        p.step(Text("Equilibrium", "Gleichgewicht"))
        self._joints.draw([node])
        balance = self._joints.balance(node)
        for pairs, label in zip(balance, SUMS, strict=True):
            self._joints.print_sum(pairs, label)
        p.step(Text("Material law", "Elastizitätsgesetz"))
        p.explain(Text("Each bar acts as a spring:", "Jeder Stab wirkt wie eine Feder:"))
        unit = f"{self._force_unit}/{self._unit}"
        rates = {
            bar: ledger.let(ledger.free_name(f"k_{bar.name}"), 1 / deformation.stretch(bar, 1), unit) for bar in bars
        }
        laws = {
            bar: factors(rates[bar], terms(deformation.elongations[bar], -deformation.imposed(bar))) for bar in bars
        }
        for bar in bars:
            p.equation(self._forces[bar], laws[bar])
        deformation.write_kinematics(self._forces)
        p.step(Text("Displacements", "Verschiebungen"))
        p.explain(
            Text(
                "Put the kinematics into the material law, and that into equilibrium:",
                "Wir setzen die Kinematik in das Elastizitätsgesetz ein und dieses in das Gleichgewicht:",
            )
        )
        spelt_out = {
            self._forces[bar]: [(q, -rates[bar] * c) for q, c in deformation.projection(bar).items()]
            + parts_of(rates[bar] * deformation.imposed(bar))
            for bar in bars
        }
        equations = [form_of((k, c * d) for q, c in pairs for k, d in spelt_out.get(q, [(q, -1)])) for pairs in balance]
        moved = [deformation.displacements[key] for key in deformation.moving]
        for form, label in zip(equations, SUMS, strict=True):
            loads = formula({q: -c for q, c in form.items() if q not in moved})
            p.equation(written({q: form[q] for q in moved if q in form}), loads, label=label)
        Substitution(ledger, moved, self._define).take(equations)
        p.redundant(*moved)
        p.step(Text("Bar forces", "Stabkräfte"))
        for bar in bars:
            self._define_elongation(bar, written(deformation.projection(bar)))
            self._settle(self._forces[bar], laws[bar])

    def _write_elongation(self, bar: Member) -> None:
        deformation = self._deformation
        force = sp.S.Zero if self._ledger.is_zero(self._forces[bar]) else self._forces[bar]
        self._define_elongation(bar, deformation.law(bar, force))
        for mistake, wrong in deformation.mistakes(bar, force).items():
            self._p.mistake(mistake, {deformation.elongations[bar]: wrong})

    def _define_elongation(self, bar: Member, value: sp.Expr) -> None:
        self._let(self._deformation.elongations[bar], value, self._unit, lambda solution: _elongation_in(solution, bar))

    def _write_displacements(self, kinematics: dict[Link, Form]) -> None:
        deformation = self._deformation
        self._p.explain(
            Text("The kinematics, solved for the displacements:", "Die Kinematik, nach den Verschiebungen aufgelöst:")
        )
        moved = [deformation.displacements[key] for key in deformation.moving]
        needed = [form for link, form in kinematics.items() if link not in self._geometry.redundants]
        Substitution(self._ledger, moved, self._define).take(needed)
        if len(moved) == len(self._structure.members) == 2:
            changes = [(deformation.elongations[bar], deformation.projection(bar)) for bar in self._structure.members]
            self._p.mistake(ELONGATIONS_ADDED, {u: sum(c * form.get(u, 0) for c, form in changes) for u in moved})


def _force_in(solution: Solution, link: Link) -> sp.Expr | None:
    if isinstance(link, Member):
        return solution.member(link).N()
    if len(link.support.lines) == 1:
        return solution.support_force(link.support)
    if sum(support.at == link.support.at for support in solution.structure.supports) > 1:
        return None
    reaction = solution.reaction(link.support.at)
    return reaction.x * link.line[0] + reaction.y * link.line[1]


@lru_cache(maxsize=32)
def _moved(solution: Solution, node: Node) -> Displacement:
    """Every bar at the joint asks for it, and writing it as a formula is slow."""
    return solution.displacement(node)


def _elongation_in(solution: Solution, bar: Member) -> sp.Expr:
    """How far the joints move apart. The terms stay apart, so that rounding is judged by the largest."""
    start, end = _moved(solution, bar.start), _moved(solution, bar.end)
    cos, sin = bar.direction
    return terms(end.x * cos, end.y * sin, -start.x * cos, -start.y * sin)


def _is_handy(factor: sp.Expr) -> bool:
    return not factor.has(sp.Add) and sp.denom(factor).is_number


def _index(axis: str) -> int:
    if axis not in ("x", "y"):
        raise InputError(f"The direction must be 'x' or 'y', not '{axis}'.")
    return "xy".index(axis)
