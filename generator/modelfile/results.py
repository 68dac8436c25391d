"""The results of a model as plain data, in the shape that `solve --json` prints."""

import math
from contextlib import suppress
from typing import Any

import sympy as sp

from generator.mechanics.algebra.extremes import OpenExtremeError
from generator.mechanics.plane.solution import MemberSolution, Quantity
from generator.mechanics.sections.properties import tidy
from generator.modelfile.model import SectionModel, StructureModel

Results = dict[str, Any]  # nested dicts and lists of sympy expressions

AT_ENDS: tuple[Quantity, ...] = ("N", "V", "M", "rotation")
WITH_EXTREMES: tuple[Quantity, ...] = ("N", "V", "M", "w")


def results(model: StructureModel | SectionModel) -> Results:
    found = _structure(model) if isinstance(model, StructureModel) else _section(model)
    return {**found, "units": model.file.units.model_dump()}


def _structure(model: StructureModel) -> Results:
    solution, structure = model.solution, model.solution.structure
    nodes = {name: model.joined.get(name, name) for name in model.file.nodes}
    supported = {nodes[support.at]: support.at for support in reversed(model.file.supports)}.values()
    return {
        "reactions": {name: vars(solution.reaction(node)) for name, node in nodes.items() if name in supported},
        "displacements": {name: vars(solution.displacement(node)) for name, node in nodes.items()},
        "members": {member.name: _member(solution.member(member)) for member in structure.members},
        "degree": structure.degree,
        "assumed_positive": list(structure.assumptions),
        "warnings": [warning("en") for warning in model.warnings],
    }


def _member(member: MemberSolution) -> Results:
    extremes = {}
    for quantity in WITH_EXTREMES:
        with suppress(OpenExtremeError):
            extremes[quantity] = dict(zip(("min", "max"), map(vars, member.extremes(quantity)), strict=True))
    ends: Results = {quantity: [member.value(quantity, s) for s in (0, member.length)] for quantity in AT_ENDS}
    return {**ends, "length": member.length, "extremes": extremes}


def _section(model: SectionModel) -> Results:
    names = ("A", "y_S", "z_S", "I_y", "I_z", "I_yz")
    section = {name: getattr(model.properties, name) for name in names}
    section |= _principal(model) | {"W_y": model.moduli.W_y, "W_z": model.moduli.W_z}
    if model.stress is None:
        return {"section": section}
    fibres = {"min": model.stress.minimum(model.value), "max": model.stress.maximum(model.value)}
    stress: Results = {name: {"value": f.stress, "y": f.point[0], "z": f.point[1]} for name, f in fibres.items()}
    axis = model.stress.neutral_axis
    stress["neutral_axis"] = axis and {"y": axis.point[0], "z": axis.point[1], "angle": axis.angle * 180 / sp.pi}
    return {"section": section, "stress": stress}


def _principal(model: SectionModel) -> Results:
    """Where the symbols leave open which axis is the stiffer, their typical values decide."""
    p = model.properties
    I_1, I_2, angle = p.I_1, p.I_2, p.phi_1
    if angle.free_symbols:
        # atan2 cannot be printed, and atan has no value where I_y = I_z: there, count from 45°.
        difference = tidy(p.I_y - p.I_z)
        if p.I_yz == 0 or model.value(difference):
            near = sp.atan(tidy(2 * p.I_yz / difference)) / 2
        else:
            near = sp.pi / 4 - sp.atan(tidy(difference / (2 * p.I_yz))) / 2
        angle = near + sp.pi / 2 * _quarter_turns(model, near)
        if p.I_yz == 0:
            I_1, I_2 = (p.I_y, p.I_z) if angle == 0 else (p.I_z, p.I_y)
    return {"I_1": I_1, "I_2": I_2, "phi_1": sp.expand_mul(angle * 180 / sp.pi, deep=False)}


def _quarter_turns(model: SectionModel, near: sp.Expr) -> int:
    p = model.properties
    angle = math.atan2(2 * model.value(p.I_yz), model.value(p.I_y - p.I_z)) / 2
    return round((angle - model.value(near)) / (math.pi / 2))


def number(value: sp.Expr) -> float:
    """Zero also where the terms cancel in a way that sympy has not seen."""
    result = value.evalf(20, maxn=60)
    if result.is_comparable and not math.isfinite(float(result)):
        raise OverflowError("a result is too large")
    return float(result) if result.is_comparable else 0.0


class _Printer(sp.StrPrinter):
    """Spells formulas so that a model file can read them back."""

    def _print_Function(self, call: sp.Function) -> str:
        name = type(call).__name__.lower()
        return f"{'ln' if name == 'log' else name}({self.stringify(call.args, ', ')})"

    _print_LatticeOp = _print_Function

    def _print_Exp1(self, _: sp.Expr) -> str:
        return "exp(1)"


def formula(value: sp.Expr, figures: int = 12) -> str:
    return _Printer({"full_prec": False}).doprint(value.xreplace({x: x.n(figures) for x in value.atoms(sp.Float)}))


def as_json(item: Any) -> Any:
    if isinstance(item, dict):
        return {key: as_json(part) for key, part in item.items()}
    if isinstance(item, list):
        return [as_json(part) for part in item]
    if isinstance(item, sp.Expr):
        return formula(item) if item.free_symbols else number(item)
    return item
