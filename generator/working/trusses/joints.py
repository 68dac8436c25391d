"""The method of joints, for the loads on a truss or for a unit load."""

from collections.abc import Callable, Collection, Mapping, Sequence

import sympy as sp

from generator.maths.grouping import terms
from generator.mechanics.plane.structure import Force, Member, Node
from generator.working.trusses.equations import Pairs, Substitution, form_of, parts_of
from generator.working.trusses.figures import in_rows, joint_sketch, reactions_sketch
from generator.working.trusses.geometry import Geometry, Link, Restraint, Vector, listed
from grader.base.text import Text

SUMS = ("sum F_x = 0", "sum F_y = 0")
_ZERO_RULE = Text(
    "A bar carries no force if all other forces at one of its joints lie on one line, and it does not. ",
    "Ein Stab ist ein Nullstab, wenn an einem seiner Knoten alle übrigen Kräfte auf einer Geraden liegen, er selbst "
    "aber nicht. ",
)


class Joints:
    """One load case. ``forces`` names every link's force, and ``define`` is called with each as it is found.

    ``given`` are the forces of links that are cut, and ``kept`` those that equilibrium leaves open. A ``brief`` case
    prints its equations only: its values go into a table.
    """

    def __init__(
        self,
        geometry: Geometry,
        loads: Sequence[Force],
        forces: Mapping[Link, sp.Symbol],
        define: Callable[[sp.Symbol, sp.Expr], object],
        *,
        given: Mapping[Link, int] | None = None,
        kept: Collection[Link] = (),
        brief: bool = False,
    ) -> None:
        self._geometry, self._p, self._loads, self._brief = geometry, geometry.ledger.p, loads, brief
        self._given, self._kept = given or {}, kept
        self.forces = forces
        self.equations = Substitution(geometry.ledger, forces.values(), define, [forces[link] for link in kept])
        for link, value in self._given.items():
            self.equations.settle(forces[link], sp.Integer(value))

    def is_open(self, link: Link) -> bool:
        return self.forces[link] in self.equations.open

    @property
    def is_simply_supported(self) -> bool:
        """Whether the three equations of the whole truss give its reactions."""
        held = self._geometry.restraints
        return sum(link not in self._given for link in held) == 3 and not any(link in self._kept for link in held)

    def write_reactions(self) -> None:
        """From the whole truss, with moments about the support that has most of them."""
        held = self._geometry.restraints
        pole = max((r.support.at for r in held), key=lambda node: sum(r.support.at == node for r in held))
        acting = [(r.support.at, [(self.forces[r], r.line[0])], [(self.forces[r], r.line[1])]) for r in held]
        acting += [(load.at, parts_of(load.x), parts_of(load.y)) for load in self._loads]
        turning = [(q, c * (at.x - pole.x)) for at, _, ys in acting for q, c in ys]
        turning += [(q, c * (pole.y - at.y)) for at, xs, _ in acting for q, c in xs]
        along_x, along_y = [pair for _, xs, _ in acting for pair in xs], [pair for _, _, ys in acting for pair in ys]
        if not self._brief:
            self._p.step(Text("Support reactions", "Lagerreaktionen"))
            self._p.sketch(reactions_sketch(self._geometry, self.forces))
        self._solve([along_x, along_y, turning], [*SUMS, f"sum M^({_in_label(pole)}) = 0"])

    def write_bars(self) -> None:
        """The reactions if they help, the zero-force bars, then joint after joint."""
        geometry = self._geometry
        if self.is_simply_supported and any(map(self.is_open, geometry.restraints)):
            self.write_reactions()
        if not self._brief:
            self._p.step(Text("Equilibrium", "Gleichgewicht"))
        self._write_zero_bars()
        self.write_joints(self._order())
        for node in geometry.free_nodes:  # left over only where no joint could be solved by itself
            if any(self.equations.sought_in(form_of(pairs)) for pairs in self.balance(node)):
                self.write_joints([node])

    def write_joints(self, nodes: Sequence[Node]) -> None:
        if nodes and not self._brief:
            self.draw(nodes)
        for node in nodes:
            alone = len(nodes) == 1 and not self._brief
            self._solve(self.balance(node), [label if alone else f"{_in_label(node)}, {label}" for label in SUMS])

    def draw(self, nodes: Sequence[Node]) -> None:
        one = Text(f"Cut joint {nodes[0].name} free.", f"Knoten {nodes[0].name} wird freigeschnitten.")
        several = Text("Cut the joints free, one after the other.", "Die Knoten werden nacheinander freigeschnitten.")
        tension = Text(" All bar forces are drawn as tensions.", " Alle Stabkräfte werden als Zugkräfte angesetzt.")
        self._p.explain((one if len(nodes) == 1 else several) + tension)
        for row in in_rows([joint_sketch(self._geometry, node, self.forces) for node in nodes]):
            self._p.sketch(*row)

    def balance(self, node: Node) -> list[Pairs]:
        """The forces on a joint, in x and in y."""
        pulls = self._geometry.links_at(node)
        loads = [(load.x, load.y) for load in self._loads if load.at == node]
        return [
            [(self.forces[link], pull[axis]) for link, pull in pulls.items()]
            + [part for load in loads for part in parts_of(load[axis])]
            for axis in (0, 1)
        ]

    def print_sum(self, pairs: Pairs, label: str) -> None:
        """A term for each force, even where two are multiples of one given."""
        parts = (force * factor for force, factor in pairs if self.equations.without_zeros({force: factor}))
        self._p.equation(terms(*parts), 0, label=label)

    def _solve(self, sums: Sequence[Pairs], labels: Sequence[str]) -> None:
        useful = [i for i, pairs in enumerate(sums) if self.equations.sought_in(form_of(pairs))]
        for i in useful:
            self.print_sum(sums[i], labels[i])
        self.equations.take(form_of(sums[i]) for i in useful)

    def _are_parallel(self, a: Vector, b: Vector) -> bool:
        return self._geometry.ledger.is_zero(a[0] * b[1] - a[1] * b[0])

    def _effort(self, pulls: Sequence[Vector]) -> int:
        """Best are two unknown forces that use both equations of their joint. Two in one line cannot be found there."""
        if len(pulls) == 2:
            return 3 if self._are_parallel(*pulls) else 0
        return len(pulls)

    def _order(self) -> list[Node]:
        pulls = {node: self._geometry.links_at(node) for node in self._geometry.structure.nodes}
        unknown = {link for link, force in self.forces.items() if self.equations.is_sought(force)}
        order = []
        while candidates := [
            node
            for node, links in pulls.items()
            if any(isinstance(link, Member) and link in unknown for link in links)
            and sum(isinstance(link, Restraint) and link in unknown for link in links) < 2
        ]:
            efforts = [self._effort([pull for k, pull in pulls[node].items() if k in unknown]) for node in candidates]
            order.append(candidates[efforts.index(min(efforts))])
            unknown -= pulls[order[-1]].keys()
        return order

    def _write_zero_bars(self) -> None:
        found: dict[Link, Node] = {}
        while zero := self._next_zero_bar(found):
            found[zero[0]] = zero[1]
        if found:
            places = [Text(f"{bar.name} (joint {n.name})", f"{bar.name} (Knoten {n.name})") for bar, n in found.items()]
            names = Text(*(listed(place(language) for place in places)(language) for language in ("en", "de")))
            self._p.explain(
                (Text("") if self._brief else _ZERO_RULE) + Text("Zero-force bars: ", "Nullstäbe: ") + names + "."
            )
        for link in found:
            self.equations.settle(self.forces[link], sp.S.Zero)

    def _next_zero_bar(self, found: Collection[Link]) -> tuple[Link, Node] | None:
        ledger = self._geometry.ledger

        for node in self._geometry.structure.nodes:
            acting = {
                link: pull
                for link, pull in self._geometry.links_at(node).items()
                if link not in found and (self.is_open(link) or not ledger.is_zero(self.forces[link]))
            }
            loads = [(load.x, load.y) for load in self._loads if load.at == node and (load.x, load.y) != (0, 0)]
            for link, pull in acting.items():
                others = [other for key, other in acting.items() if key != link] + loads
                if not (isinstance(link, Member) and self.equations.is_sought(self.forces[link])):
                    continue
                if all(
                    self._are_parallel(other, others[0]) and not self._are_parallel(other, pull) for other in others
                ):
                    return link, node
        return None


def _in_label(node: Node) -> str:
    if len(node.name) == 1 and node.name.isalnum() and node.name != "V":  # in German, notation turns V into Q
        return node.name
    return '"' + node.name.replace('"', "") + '"'
