"""From the tables of a file to a Structure or a Section."""

import re
from collections.abc import Mapping
from typing import Any, TypeVar

import sympy as sp

from generator.maths.notation import notation
from generator.mechanics.plane import structure as parts
from generator.mechanics.sections import shapes
from generator.modelfile import schema
from generator.modelfile import values as kinds
from generator.modelfile.limits import refuse_too_large
from generator.modelfile.stretches import between, ends_named, split_at, spread
from generator.modelfile.values import Key, Kind, Values
from grader.base.errors import InputError, did_you_mean

Item = TypeVar("Item")

_SUPPORTS: dict[str, Any] = {
    "pin": parts.Pin,
    "clamp": parts.Clamp,
    "roller": parts.Roller,
    "guide": parts.Guide,
    "spring": parts.Spring,
    "rotational-spring": parts.RotationalSpring,
}
_LOADS: dict[str, tuple[Any, dict[str, Kind]]] = {
    "force": (parts.Force, {"x": kinds.FORCE, "y": kinds.FORCE}),
    "moment": (parts.Moment, {"value": kinds.MOMENT}),
    "line": (parts.LineLoad, {"x": kinds.PER_LENGTH, "y": kinds.PER_LENGTH}),
    "temperature": (parts.Temperature, {"change": kinds.TEMPERATURE, "top_minus_bottom": kinds.TEMPERATURE}),
    "misfit": (parts.Misfit, {"length": kinds.LENGTH}),
}
_MEMBER_KINDS = {
    "E": kinds.STRESS,
    "A": kinds.AREA,
    "I": kinds.INERTIA,
    "alpha": kinds.EXPANSION,
    "depth": kinds.LENGTH,
}
_SHAPES: dict[str, Any] = {
    "polygon": shapes.Polygon,
    "rectangle": shapes.Rectangle,
    "circle": shapes.Circle,
    "sector": shapes.Sector,
    "profile": shapes.Profile,
}
_SHAPE_KINDS = dict.fromkeys(("points", "centre", "width", "height", "radius", "inner_radius"), kinds.LENGTH)
_SHAPE_KINDS |= dict.fromkeys(("start", "end", "angle"), kinds.ANGLE)


def _read(written: Any, kind: Kind, key: Key, values: Values) -> Any:
    if isinstance(written, tuple):
        return tuple(_read(part, kind, (*key, index), values) for index, part in enumerate(written))
    return values.read(written, kind, *key)


def _fields(table: Any, wanted: Mapping[str, Kind], key: Key, values: Values) -> dict[str, Any]:
    """Those of the wanted values that the table has."""
    return {
        name: _read(written, kind, (*key, type(table).model_fields[name].alias or name), values)
        for name, kind in wanted.items()
        if (written := getattr(table, name, None)) is not None
    }


def _look_up(items: Mapping[str, Item], name: str, what: str, key: Key, values: Values) -> Item:
    with values.at(*key):
        if name not in items:
            raise InputError(f"there is no {what} '{name}'. {did_you_mean(name, items)}")
        return items[name]


def _label(table: schema.Labelled, key: Key, values: Values) -> str | None:
    if table.label:
        with values.at(*key, "label"):
            notation(re.sub(r"@(?=\w)", "", table.label), "en")  # so that a fault is reported with its line
    return table.label


def build_structure(file: schema.StructureFile, values: Values) -> parts.Structure:
    structure = read_structure(file, values)
    with values.at("nodes"):
        structure.nodes_on(structure.members[0])  # so that a node on no member is reported with its place
    return structure


def read_structure(file: schema.StructureFile, values: Values) -> parts.Structure:
    """Not yet checked for how its parts hang together."""
    refuse_too_large(values.path, file)
    nodes = {
        name: parts.Node(name, *_read(place, kinds.LENGTH, ("nodes", name), values))
        for name, place in file.nodes.items()
    }
    members: dict[str, parts.Member] = {}
    for group, tables in (("beams", file.beams), ("bars", file.bars)):
        for index, table in enumerate(tables):
            with values.at(group, index):
                member = _member(table, nodes, (group, index), values)
                if members.setdefault(member.name, member) is not member:
                    raise InputError(f"there is already a member '{member.name}'. Give this one another name.")
    supports = [_support(table, nodes, ("supports", index), values) for index, table in enumerate(file.supports)]
    named = [table.on for table in file.loads if isinstance(table, schema.LineTable) and table.on not in members]
    stretches = {name: ends for name in named if (ends := ends_named(name, nodes))}
    pieces: dict[str, list[parts.Member]] = {name: [member] for name, member in members.items()}
    if stretches:
        with values.at("nodes"):
            pieces = split_at(members, {node: None for ends in stretches.values() for node in ends})
    whole, loads = [piece for row in pieces.values() for piece in row], []
    for index, load in enumerate(file.loads):
        if isinstance(load, schema.LineTable) and load.on in stretches:
            with values.at("loads", index, "on"):
                pieces[load.on] = between(*stretches[load.on], whole)
        loads += _loads(load, nodes, pieces, ("loads", index), values)
    with values.at("nodes"):
        return parts.Structure(whole, supports, loads, list(nodes.values()))


def _member(table: schema.BarTable, nodes: Mapping[str, parts.Node], key: Key, values: Values) -> parts.Member:
    ends = [_look_up(nodes, name, "node", (*key, "nodes"), values) for name in table.nodes]
    properties = _fields(table, _MEMBER_KINDS, key, values)
    if isinstance(table, schema.BeamTable):
        hinges = [_look_up(nodes, name, "node", (*key, "hinges"), values) for name in table.hinges]
        return parts.Beam(*ends, name=table.name, hinges=hinges, **properties)
    return parts.Bar(*ends, name=table.name, **properties)


def _support(table: schema.SupportTable, nodes: Mapping[str, parts.Node], key: Key, values: Values) -> parts.Support:
    stiffness = kinds.PER_LENGTH if table.kind == "spring" else kinds.MOMENT
    fields = _fields(table, {"angle": kinds.ANGLE, "settlement": kinds.LENGTH, "stiffness": stiffness}, key, values)
    with values.at(*key):
        node = _look_up(nodes, table.at, "node", (*key, "at"), values)
        return _SUPPORTS[table.kind](node, label=_label(table, key, values), **fields)


def _loads(
    table: schema.LoadTable,
    nodes: Mapping[str, parts.Node],
    pieces: Mapping[str, list[parts.Member]],
    key: Key,
    values: Values,
) -> list[parts.Load]:
    load, wanted = _LOADS[table.kind]
    with values.at(*key):
        if not table.model_fields_set & wanted.keys():
            raise InputError(f"the load has no size. Add {' or '.join(wanted)}.")
        fields = _fields(table, wanted, key, values)
        if isinstance(table, schema.ForceTable | schema.MomentTable):
            node = _look_up(nodes, table.at, "node", (*key, "at"), values)
            return [load(node, label=_label(table, key, values), **fields)]
        row = _look_up(pieces, table.on, "member", (*key, "on"), values)
        first = load(row[0], label=_label(table, key, values), **fields)
        return spread(first, row) if row[1:] else [first]


def build_section(file: schema.SectionFile, values: Values) -> shapes.Section:
    refuse_too_large(values.path, file)
    built = []
    for index, table in enumerate(file.shapes):
        with values.at("shapes", index):
            fields = _fields(table, _SHAPE_KINDS, ("shapes", index), values)
            if isinstance(table, schema.ProfileTable):
                fields |= {"name": table.name, "mirrored": table.mirrored, "mm": values.quantity("1 mm", kinds.LENGTH)}
            built.append(_SHAPES[table.kind](hole=table.hole, **fields))
    with values.at("shapes"):
        return shapes.Section(built)


def section_loads(file: schema.SectionFile, values: Values) -> dict[str, sp.Expr]:
    """N, M_y and M_z, as `section_stress` takes them."""
    return _fields(file, {"N": kinds.FORCE, "M_y": kinds.MOMENT, "M_z": kinds.MOMENT}, (), values)
