"""How the bars of a truss change in length, and how that ties in with the displacements of its joints."""

from collections.abc import Mapping
from functools import cached_property

import sympy as sp

from generator.exercise.authoring.parts import Mistake
from generator.maths.grouping import terms, ungrouped
from generator.mechanics.plane.structure import Member, Misfit, Node, Spring, Temperature
from generator.working.mistakes import NO_THERMAL_STRAIN
from generator.working.trusses.equations import Form, form_of, parts_of, written
from generator.working.trusses.figures import displacement_sketch, freedoms_sketch, in_rows
from generator.working.trusses.geometry import Geometry, Link, Restraint
from grader.base.text import Text

NO_MISFIT = Mistake(
    "misfit-left-out",
    Text(
        "The error in length is missing: the joints move by it as well as by the elastic stretch.",
        "Der Längenfehler fehlt: Die Knoten verschieben sich um ihn zusätzlich zur elastischen Längenänderung.",
    ),
    shortcut=True,
)
SHORTENING_AS_STRETCH = Mistake(
    "shortening-taken-as-stretch",
    Text(
        "A bar in compression gets shorter, so its change in length is negative.",
        "Ein Druckstab wird kürzer, seine Längenänderung ist also negativ.",
    ),
)


class Deformation:
    """The symbols and the laws. `elongations` and `displacements` get their values from whoever solves for them."""

    def __init__(self, geometry: Geometry) -> None:
        self.geometry, self._p = geometry, geometry.ledger.p
        self.elongations = {bar: self._unknown(f"Deltal_{bar.name}") for bar in geometry.bars}
        self.displacements = {
            (node, axis): self._unknown(f"{letter}_{node.name.lstrip('_')}")
            for node in geometry.structure.nodes
            for axis, letter in enumerate("uv")
        }

    def _unknown(self, name: str) -> sp.Symbol:
        return self._p.unknown(self.geometry.ledger.free_name(name))

    @cached_property
    def moving(self) -> list[tuple[Node, int]]:
        """The displacements that no support plainly prevents."""
        fixed = {(r.support.at, int(r.line[0] == 0)) for r in self.geometry.restraints if self._fixes(r)}
        return [key for key in self.displacements if key not in fixed]

    @staticmethod
    def _fixes(restraint: Restraint) -> bool:
        return 0 in restraint.line and not restraint.gives_way

    def stretch(self, bar: Member, force: sp.Expr) -> sp.Expr:
        return sp.S.Zero if bar.A is None else force * self.geometry.lengths[bar] / (bar.E * bar.A)

    def thermal(self, bar: Member) -> sp.Expr:
        change = sum(load.change for load in self._loads_on(bar) if isinstance(load, Temperature))
        return bar.alpha * change * self.geometry.lengths[bar] if change != 0 else sp.S.Zero

    def misfit(self, bar: Member) -> sp.Expr:
        return sp.Add(*(load.length for load in self._loads_on(bar) if isinstance(load, Misfit)))

    def imposed(self, link: Link) -> sp.Expr:
        """The change in length without a force. A support that settles along its reaction gets shorter."""
        return -link.settlement if isinstance(link, Restraint) else self.thermal(link) + self.misfit(link)

    def _loads_on(self, bar: Member) -> list[Temperature | Misfit]:
        loads = self.geometry.structure.loads
        return [load for load in loads if isinstance(load, Temperature | Misfit) and load.on == bar]

    def law(self, bar: Member, force: sp.Expr) -> sp.Expr:
        return terms(self.stretch(bar, force), self.thermal(bar), self.misfit(bar))

    def yielding(self, restraint: Restraint, force: sp.Expr) -> sp.Expr:
        """How far the joint moves against the reaction."""
        spring = force / restraint.support.stiffness if isinstance(restraint.support, Spring) else 0
        return terms(spring, self.imposed(restraint))

    def mistakes(self, bar: Member, force: sp.Expr) -> dict[Mistake, sp.Expr]:
        stretch, thermal, misfit = self.stretch(bar, force), self.thermal(bar), self.misfit(bar)
        wrong = {NO_THERMAL_STRAIN: stretch + misfit} if thermal != 0 else {}
        wrong |= {NO_MISFIT: stretch + thermal} if misfit != 0 else {}
        return wrong | {SHORTENING_AS_STRETCH: self.stretch(bar, abs(force)) + thermal + misfit}

    def explain_law(self) -> None:
        self._p.step(Text("Material law", "Elastizitätsgesetz"))
        text = Text(
            "A bar force $S$ stretches a bar by $S l/(E A)$.",
            "Eine Stabkraft $S$ verlängert einen Stab um $S l/(E A)$.",
        )
        if any(self.thermal(bar) != 0 for bar in self.geometry.bars):
            text += Text(
                " A change in temperature adds its own part.", " Eine Temperaturänderung liefert einen eigenen Anteil."
            )
        if any(self.misfit(bar) != 0 for bar in self.geometry.bars):
            text += Text(
                " $Deltal$ counts from the length in the drawing, so an error in length is part of it.",
                " $Deltal$ zählt ab der Solllänge, ein Längenfehler gehört also dazu.",
            )
        self._p.explain(text)

    def projection(self, link: Link) -> Form:
        """The link's change in length, in the displacements of its joints."""
        return form_of(
            (self.displacements[node, axis], -pull[axis])
            for node, axis in self.moving
            if (pull := self.geometry.links_at(node).get(link))
        )

    def write_kinematics(self, forces: Mapping[Link, sp.Symbol]) -> dict[Link, Form]:
        """Print the kinematic relations, and return them as equations."""
        p, nodes = self._p, list(dict.fromkeys(node for node, _ in self.moving))
        p.step(Text("Kinematics", "Kinematik"))
        p.explain(
            Text(
                "Let $u$ be a displacement to the right and $v$ one upwards. They are small, so the bars keep their "
                "directions, and each grows by as much as its ends move apart along its axis.",
                "$u$ sei eine Verschiebung nach rechts, $v$ eine nach oben. Beide sind klein, daher behalten die Stäbe "
                "ihre Richtung, und jeder wird um so viel länger, wie seine Enden in Stabrichtung auseinanderrücken.",
            )
        )
        moved = {key: self.displacements[key] for key in self.moving}
        if len(nodes) == 1 and len(moved) == 2:
            bars = [bar for bar in self.geometry.bars if nodes[0] in (bar.start, bar.end)]
            plans = [displacement_sketch(nodes[0], bar, list(moved.values()), self.elongations[bar]) for bar in bars]
            for row in in_rows(plans):
                p.sketch(*row)
        else:
            p.sketch(freedoms_sketch(self.geometry.structure, moved))
        equations: dict[Link, Form] = {}
        for bar in self.geometry.bars:
            p.equation(self.elongations[bar], written(self.projection(bar)))
            equations[bar] = self.projection(bar) | {self.elongations[bar]: sp.S.NegativeOne}
        for held in self.geometry.restraints:
            if along := {symbol: -c for symbol, c in self.projection(held).items()}:
                gap = ungrouped(self.yielding(held, forces[held]))
                p.equation(written(along), -gap, label=Text('"support"', '"Lager"') + f' "{held.support.at.name}"')
                equations[held] = form_of([*along.items(), *parts_of(gap)])
        return equations
