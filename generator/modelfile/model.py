"""A model file, read and solved."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from random import Random

import sympy as sp

from generator.mechanics.plane.solution import Solution
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import Structure
from generator.mechanics.sections.geometry import check_section
from generator.mechanics.sections.properties import SectionModuli, SectionProperties, section_moduli, section_properties
from generator.mechanics.sections.shapes import Section
from generator.mechanics.sections.stress import SectionStress, section_stress
from generator.modelfile.build import build_section, build_structure, section_loads
from generator.modelfile.schema import Common, SectionFile, StructureFile
from generator.modelfile.values import Values
from grader.base.errors import InputError
from grader.base.tomlfile import did_you_mean, error_at, parse_toml, validate_toml

Typical = Mapping[sp.Symbol, sp.Expr]

_GUESSES = 300


@dataclass(frozen=True)
class Model:
    """`typical` has a value for each symbol: to draw to scale, and to tell which fibre lies outermost."""

    title: str
    file: Common
    typical: Typical

    def value(self, expr: sp.Expr) -> float:
        return _value_at(self.typical)(expr)


@dataclass(frozen=True)
class StructureModel(Model):
    file: StructureFile
    solution: Solution


@dataclass(frozen=True)
class SectionModel(Model):
    section: Section
    properties: SectionProperties
    moduli: SectionModuli
    loads: Mapping[str, sp.Expr]
    stress: SectionStress | None


def solve_file(path: Path) -> StructureModel | SectionModel:
    data = parse_toml(path)
    if "shapes" in data and "nodes" in data:
        raise error_at(
            path, ["shapes"], "a file holds a structure or a section. Move the shapes to a file of their own."
        )
    if "shapes" in data or "shape" in data:
        return _section(path, validate_toml(path, data, SectionFile))
    return _structure(path, validate_toml(path, data, StructureFile))


def _structure(path: Path, file: StructureFile) -> StructureModel:
    values = Values(path, file.units)
    structure = build_structure(file, values)
    values.refuse_run_together_symbols()
    with values.at():
        solution = solve(structure, exact=False)
    angles = {s for value in structure.values for f in value.atoms(sp.sin, sp.cos, sp.tan) for s in f.free_symbols}
    angles |= {symbol for support in structure.supports for symbol in support.angle.free_symbols}
    with values.at("typical"):
        typical = _typical(file, values, angles, lambda guess: _check_lengths(structure, guess))
    return StructureModel(file.title or path.stem, file, typical, solution)


def _check_lengths(structure: Structure, typical: Typical) -> None:
    for length in (*structure.assumptions, *(member.length for member in structure.members)):
        if not length.xreplace(typical).is_positive:
            raise InputError(f"the length {length} is not positive at these values. Choose others.")


def _section(path: Path, file: SectionFile) -> SectionModel:
    values = Values(path, file.units)
    section, loads = build_section(file, values), section_loads(file, values)
    values.refuse_run_together_symbols()
    with values.at("shapes"):
        typical = _typical(file, values, set(), lambda guess: check_section(section, _value_at(guess)))
    value = _value_at(typical)
    stress = section_stress(section, value=value, **loads) if any(load != 0 for load in loads.values()) else None
    properties, moduli = section_properties(section, value), section_moduli(section, value)
    return SectionModel(file.title or path.stem, file, typical, section, properties, moduli, loads, stress)


def _value_at(typical: Typical) -> Callable[[sp.Expr], float]:
    return lambda expr: float(sp.S(expr).xreplace(typical))


def _typical(file: Common, values: Values, angles: set[sp.Symbol], check: Callable[[Typical], None]) -> Typical:
    """The file's typical values, completed by the first guess for the other symbols that passes the check."""
    given = {}
    for name, number in file.typical.items():
        if name not in values.symbols:
            raise error_at(values.path, ["typical", name], f"no such symbol. {did_you_mean(name, values.symbols)}")
        if number <= 0:
            raise error_at(values.path, ["typical", name], "symbols stand for positive values. Write one above zero.")
        symbol = values.symbols[name]
        given[symbol] = sp.Rational(str(number)) * (sp.pi / 180 if symbol in angles else 1)
    faults = []
    for guess in _guesses([symbol for symbol in values.symbols.values() if symbol not in given], angles):
        try:
            check(guess | given)
        except InputError as fault:
            faults.append(fault)
        else:
            return guess | given
    raise faults[0]


def _guesses(symbols: list[sp.Symbol], angles: set[sp.Symbol]) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    yield {symbol: sp.pi / 6 if symbol in angles else sp.S.One for symbol in symbols}
    draw = Random(0)
    for attempt in range(_GUESSES if symbols else 0):
        sizes = (1, 2, 3, 5, 10, 20, 50)[: 3 + attempt // 10]
        yield {s: sp.pi / draw.randint(3, 9) if s in angles else sp.Integer(draw.choice(sizes)) for s in symbols}
