"""A model file, read and solved."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from random import Random

import sympy as sp

from generator.mechanics.plane.solution import Solution
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import LineLoad, Structure, joined
from generator.mechanics.sections.geometry import check_section
from generator.mechanics.sections.properties import SectionModuli, SectionProperties, section_moduli, section_properties
from generator.mechanics.sections.shapes import Section
from generator.mechanics.sections.stress import SectionStress, section_stress
from generator.modelfile.build import build_section, read_structure, section_loads
from generator.modelfile.joints import about_twins, loose_parts, near_misses, twins
from generator.modelfile.limits import MOST_REDUNDANTS, refuse_above
from generator.modelfile.schema import Common, SectionFile, StructureFile
from generator.modelfile.values import Values
from grader.base.errors import InputError, did_you_mean
from grader.base.text import Text
from grader.base.tomlfile import SMALL_FILE, error_at, parse_toml, validate_toml

Typical = Mapping[sp.Symbol, sp.Expr]

_GUESSES = 300
_COORDINATES = ("x", "y", "z", "s", "xi")
_CONSTANT = Text(
    "In the load on {member}, {symbol} is a constant, not the place along the member. "
    "A load that varies is written as y = [start, end].",
    "In der Last auf {member} ist {symbol} eine Konstante, nicht der Ort entlang des Stabes. "
    "Eine veränderliche Last wird als y = [Anfang, Ende] angegeben.",
)


@dataclass(frozen=True)
class Model:
    """`typical` has a value for each symbol: to draw to scale, and to tell which fibre lies outermost."""

    title: str
    file: Common
    typical: Typical
    warnings: tuple[Text, ...] = field(default=(), kw_only=True)  # where it may not be the model that was meant

    def value(self, expr: sp.Expr) -> float:
        return _value_at(self.typical)(expr)


@dataclass(frozen=True)
class StructureModel(Model):
    file: StructureFile
    solution: Solution
    joined: Mapping[str, str]  # for a node that is where another is, the name that the structure has for both


@dataclass(frozen=True)
class SectionModel(Model):
    section: Section
    properties: SectionProperties
    moduli: SectionModuli
    loads: Mapping[str, sp.Expr]
    stress: SectionStress | None


def solve_file(path: Path) -> StructureModel | SectionModel:
    data = parse_toml(path, SMALL_FILE)
    if "shapes" in data and "nodes" in data:
        raise error_at(
            path, ["shapes"], "a file holds a structure or a section. Move the shapes to a file of their own."
        )
    if "shapes" in data or "shape" in data:
        return _section(path, validate_toml(path, data, SectionFile))
    return _structure(path, validate_toml(path, data, StructureFile))


def _structure(path: Path, file: StructureFile) -> StructureModel:
    values = Values(path, file.units)
    structure = read_structure(file, values)
    values.refuse_run_together_symbols()
    with values.at("nodes"):
        same = twins(structure)
        structure = joined(structure, same)
    warnings = [*about_twins(same), *near_misses(structure, file.units.length)]
    try:
        with values.at("nodes"):
            warnings += loose_parts(structure)
        refuse_above(MOST_REDUNDANTS, structure.degree, "redundant forces", path)
        constants = _coordinates_as_constants(structure, values)
        with values.at():
            solution = solve(structure, exact=False)
    except InputError as error:
        raise InputError(" ".join([str(error), *(warning("en") for warning in warnings)])) from None
    angles = {s for value in structure.values for f in value.atoms(sp.sin, sp.cos, sp.tan) for s in f.free_symbols}
    angles |= {symbol for support in structure.supports for symbol in support.angle.free_symbols}
    with values.at("typical"):
        typical = _typical(file, values, angles, lambda guess: _check_lengths(structure, guess))
    names = {twin.name: node.name for twin, node in same.items()}
    return StructureModel(file.title or path.stem, file, typical, solution, names, warnings=(*warnings, *constants))


def _coordinates_as_constants(structure: Structure, values: Values) -> list[Text]:
    """An x that places no node is surely meant to run along a member. Other such names may be constants."""
    placing = {symbol.name for node in structure.nodes for symbol in node.x.free_symbols | node.y.free_symbols}
    along = [load for load in structure.loads if isinstance(load, LineLoad)]
    spread = [value for load in along for value in (*load.x, *load.y)]
    spread += [getattr(part, name, None) for part in structure.members for name in ("E", "A", "I", "depth")]
    spread += [getattr(load, name, None) for load in structure.loads for name in ("change", "top_minus_bottom")]
    if "x" not in placing and "x" in values.symbols and any(v and v.has(values.symbols["x"]) for v in spread):
        raise error_at(
            values.path,
            values.first_use("x"),
            "x would be a constant here, not the place along the member. Write a load that varies as "
            "y = [start, end], and split a member where anything else changes. Give a constant another name.",
        )
    doubtful = {
        (load.on.name, symbol.name)
        for load in along
        for value in (*load.x, *load.y)
        for symbol in value.free_symbols
        if symbol.name in _COORDINATES and abs(value) != symbol
    }
    return [_CONSTANT.format(member=member, symbol=symbol) for member, symbol in sorted(doubtful)]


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
            _check_real(values, guess | given)
            check(guess | given)
        except InputError as fault:
            faults.append(fault)
        else:
            return guess | given
    raise faults[0]


def _check_real(values: Values, typical: Typical) -> None:
    for value, key in values.formulas.items():
        if value.free_symbols and not ((number := value.xreplace(typical).n()).is_real and abs(number) < 1e100):
            raise error_at(
                values.path, key, "this has no real value of ordinary size. Check it, or give its symbols in 'typical'."
            )


def _guesses(symbols: list[sp.Symbol], angles: set[sp.Symbol]) -> Iterator[dict[sp.Symbol, sp.Expr]]:
    yield {symbol: sp.pi / 6 if symbol in angles else sp.S.One for symbol in symbols}
    draw = Random(0)
    for attempt in range(_GUESSES if symbols else 0):
        sizes = (1, 2, 3, 5, 10, 20, 50)[: 3 + attempt // 10]
        yield {s: sp.pi / draw.randint(3, 9) if s in angles else sp.Integer(draw.choice(sizes)) for s in symbols}
