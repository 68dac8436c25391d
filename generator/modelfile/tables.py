"""The results of a model as tables and notes, for the terminal and for the report alike."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import TypeAlias

import sympy as sp

from generator.modelfile import values as kinds
from generator.modelfile.model import Model, SectionModel, StructureModel
from generator.modelfile.results import WITH_EXTREMES, Results, formula
from grader.base.text import Text


@dataclass(frozen=True)
class Sign:
    """The symbol of a quantity, in the notation of templates."""

    notation: str


@dataclass(frozen=True)
class UnitName:
    unit: str


Cell: TypeAlias = str | Text | Sign | UnitName | sp.Expr


@dataclass(frozen=True)
class ResultTable:
    title: Text
    header: tuple[Cell, ...]
    rows: tuple[tuple[Cell, ...], ...]
    units: tuple[Cell, ...] = ()


NODE, MEMBER = Text("Node", "Knoten"), Text("Member", "Stab")
QUANTITY, VALUE, UNIT = Text("Quantity", "Größe"), Text("Value", "Wert"), Text("Unit", "Einheit")
NORMAL_STRESS = Text("Normal stress", "Normalspannung")
KINDS = {"N": kinds.FORCE, "V": kinds.FORCE, "M": kinds.MOMENT, "w": kinds.LENGTH}
_SECTION_ROWS: dict[str, tuple[Text | str, kinds.Kind]] = {
    "A": (Text("Area", "Fläche"), kinds.AREA),
    "y_S": (Text("Centroid", "Schwerpunkt"), kinds.LENGTH),
    "z_S": ("", kinds.LENGTH),
    "I_y": (Text("Second moments of area", "Flächenträgheitsmomente"), kinds.INERTIA),
    "I_z": ("", kinds.INERTIA),
    "I_yz": (Text("Product of inertia", "Deviationsmoment"), kinds.INERTIA),
    "I_1": (Text("Principal moments", "Hauptträgheitsmomente"), kinds.INERTIA),
    "I_2": ("", kinds.INERTIA),
    "phi_1": (Text("Principal direction", "Hauptrichtung"), kinds.ANGLE),
    "W_y": (Text("Section moduli", "Widerstandsmomente"), kinds.MODULUS),
    "W_z": ("", kinds.MODULUS),
}
_STRUCTURE_SIGNS = Text(
    "x points right and y up; moments and rotations are counter-clockwise. Reactions act on the structure. "
    "s runs from a member's first node to its second. N is positive in tension, M with tension on the right-hand side, "
    "w towards that side, and V = dM/ds.",
    "x zeigt nach rechts, y nach oben; Momente und Drehwinkel zählen gegen den Uhrzeigersinn. Die Lagerreaktionen "
    "wirken auf das Tragwerk. s läuft vom ersten zum zweiten Knoten eines Stabes. N ist als Zug positiv, M bei Zug auf "
    "der rechten Seite, w zu dieser Seite hin, und Q = dM/ds.",
)
_SECTION_SIGNS = Text(
    "Second moments are about the centroid, and the product of inertia is −∫yz dA. Angles run from y towards z.",
    "Die Trägheitsmomente gelten für den Schwerpunkt, das Deviationsmoment ist −∫yz dA. Winkel zählen von y nach z.",
)


def result_tables(model: StructureModel | SectionModel, found: Results) -> list[ResultTable]:
    tables = _structure_tables(model, found) if isinstance(model, StructureModel) else _section_tables(model, found)
    return [table for table in tables if table.rows]


def _units(model: Model, *columns: kinds.Kind | None) -> tuple[Cell, ...]:
    """A formula carries its own dimension, so a model in symbols has no line of units."""
    return () if model.typical else tuple(UnitName(kind.unit(model.file.units)) if kind else "" for kind in columns)


def _structure_tables(model: StructureModel, found: Results) -> Iterator[ResultTable]:
    length, force, moment = kinds.LENGTH, kinds.FORCE, kinds.MOMENT
    count = 4 if model.file.beams or model.solution.structure.rigid_joints else 3  # a truss has no moments
    yield ResultTable(
        Text("Reactions", "Lagerreaktionen"),
        (NODE, Sign("F_x"), Sign("F_y"), Sign("M"))[:count],
        tuple((name, *reaction.values())[:count] for name, reaction in found["reactions"].items()),
        _units(model, None, force, force, moment)[:count],
    )
    yield ResultTable(
        Text("Displacements", "Verschiebungen"),
        (NODE, Sign("u_x"), Sign("u_y"), Sign("phi"))[:count],
        tuple((name, *moved.values())[:count] for name, moved in found["displacements"].items()),
        _units(model, None, length, length, kinds.ROTATION)[:count],
    )
    members = {member: found["members"][member.name] for member in model.solution.structure.members}
    first_bar = len(model.file.beams)
    plain_bars = {m: values for m, values in list(members.items())[first_bar:] if _is_constant(values)}
    others = {member: values for member, values in members.items() if member not in plain_bars}
    yield ResultTable(
        Text("Bar forces", "Stabkräfte"),
        (MEMBER, Sign("N")),
        tuple((member.name, values["N"][0]) for member, values in plain_bars.items()),
        _units(model, None, force),
    )
    yield ResultTable(
        Text("At the ends of members", "An den Stabenden"),
        (MEMBER, NODE, Sign("N"), Sign("V"), Sign("M"), Sign("phi")),
        tuple(
            ("" if end else member.name, node.name, *(values[name][end] for name in ("N", "V", "M", "rotation")))
            for member, values in others.items()
            for end, node in enumerate((member.start, member.end))
        ),
        _units(model, None, None, force, force, moment, kinds.ROTATION),
    )
    at = Text("at s", "bei s")
    yield ResultTable(
        Text("Extremes", "Extremwerte"),
        (MEMBER, QUANTITY, "min", at, "max", at, *(() if model.typical else (UNIT,))),
        tuple(row for member, values in others.items() for row in _extreme_rows(model, member.name, values)),
    )


def _is_constant(values: Results) -> bool:
    extremes = values["extremes"].get("N")
    return bool(extremes) and extremes["min"]["value"] == extremes["max"]["value"]


def _extreme_rows(model: Model, name: str, values: Results) -> Iterator[tuple[Cell, ...]]:
    for quantity in WITH_EXTREMES:
        if (pair := values["extremes"].get(quantity)) and pair["min"]["value"] != pair["max"]["value"]:
            yield name, Sign(quantity), *pair["min"].values(), *pair["max"].values(), *_units(model, KINDS[quantity])
            name = ""


def _section_tables(model: SectionModel, found: Results) -> Iterator[ResultTable]:
    def row(words: Text | str, sign: str, value: sp.Expr, kind: kinds.Kind) -> tuple[Cell, ...]:
        is_bare = kind != kinds.ANGLE and (value.free_symbols or (model.typical and value == 0))
        return words, Sign(sign), value, "" if is_bare else UnitName(kind.unit(model.file.units))

    header = (QUANTITY, "", VALUE, UNIT)
    rows = [row(words, name, found["section"][name], kind) for name, (words, kind) in _SECTION_ROWS.items()]
    yield ResultTable(Text("Section properties", "Querschnittswerte"), header, tuple(rows))
    if stress := found.get("stress"):
        loads = [(name, load) for name, load in model.loads.items() if load != 0]
        words = Text("Internal forces", "Schnittgrößen")
        rows = [row("" if i else words, name, load, KINDS[name[0]]) for i, (name, load) in enumerate(loads)]
        for name, words in (
            ("max", Text("Greatest stress", "Größte Spannung")),
            ("min", Text("Least stress", "Kleinste Spannung")),
        ):
            rows.append(row(words, f"sigma_{name}", stress[name]["value"], kinds.STRESS))
            rows += [
                row(Text("at", "bei") if axis == "y" else "", axis, stress[name][axis], kinds.LENGTH) for axis in "yz"
            ]
        if axis := stress["neutral_axis"]:
            rows.append(row(Text("Neutral axis through", "Nulllinie durch"), "y", axis["y"], kinds.LENGTH))
            rows.append(row("", "z", axis["z"], kinds.LENGTH))
            rows.append(row(Text("at the angle", "unter dem Winkel"), "beta", axis["angle"], kinds.ANGLE))
        yield ResultTable(NORMAL_STRESS, header, tuple(rows))


def notes(model: StructureModel | SectionModel, found: Results) -> Iterator[Text]:
    if model.typical and "units" in model.file.model_fields_set:
        units = Text("Numbers are in {length} and {force}.", "Zahlenwerte gelten in {length} und {force}.")
        yield units.format(**model.file.units.model_dump())
    if isinstance(model, SectionModel):
        yield _SECTION_SIGNS
        if len(model.typical) > 1:
            yield Text(
                "The outermost fibres and the first principal axis were chosen for {values} ('typical').",
                "Die Randfasern und die erste Hauptachse wurden für {values} bestimmt („typical“).",
            ).format(values=typical_values(model))
        return
    indeterminate = Text("Statically indeterminate to degree {n}.", "{n}-fach statisch unbestimmt.")
    determinate = Text("Statically determinate.", "Statisch bestimmt.")
    yield indeterminate.format(n=found["degree"]) if found["degree"] else determinate
    for length in found["assumed_positive"]:
        yield Text("It is assumed that {length} > 0.", "Es wird {length} > 0 angenommen.").format(
            length=formula(length)
        )
    if any(len(member["extremes"]) < len(WITH_EXTREMES) for member in found["members"].values()):
        yield Text(
            "Extremes whose place depends on the symbols are left out.",
            "Extremwerte, deren Lage von den Symbolen abhängt, sind nicht aufgeführt.",
        )
    yield _STRUCTURE_SIGNS


def typical_values(model: Model) -> Text:
    shown = {s: f"{float(v / sp.pi * 180):g}°" if v.has(sp.pi) else f"{float(v):g}" for s, v in model.typical.items()}
    pairs = [f"{symbol} = {value}" for symbol, value in shown.items()]
    return Text(", ".join(pairs), "; ".join(pairs).replace(".", ","))
