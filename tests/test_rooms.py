"""Imports run one way, templates → loadcase → generator → grader, and one way between the folders inside each."""

import ast
import subprocess
import sys
from collections import Counter, defaultdict
from graphlib import CycleError, TopologicalSorter
from importlib import import_module
from importlib.util import resolve_name
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
ROOMS = ["templates", "loadcase", "generator", "grader"]
ORDERS = {
    "generator": [
        "maths", "mechanics", "figures", "render", "exercise", "working", "modelfile", "catalogue", "exam", "check",
        "export",
    ],
    "generator.mechanics": ["algebra", "plane", "sections"],
    "generator.figures": ["drawing", "symbols", "subjects"],
    "generator.exercise": ["authoring", "variants"],
    "grader": ["base", "key", "reading", "kinds", "marking", "tables", "report", "scanning"],
}  # fmt: skip
"""A folder may import only from those before it."""
MOST_MODULES = 20
PUBLIC_WITH_UNDERSCORE = {"_asdict", "_field_defaults", "_fields", "_make", "_replace", "_exit"}
"""Of namedtuple, and os._exit."""


def imports(room):
    for path in sorted((ROOT / room).rglob("*.py")):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                yield from ((path.name, alias.name, []) for alias in node.names)
            elif isinstance(node, ast.ImportFrom):
                yield path.name, node.module or "", [alias.name for alias in node.names]


@pytest.mark.parametrize("room", ROOMS[1:])
def test_no_room_imports_from_one_before_it(room):
    before = ROOMS[: ROOMS.index(room)]
    found = list(imports(room))
    assert found
    assert [(file, module) for file, module, _ in found if module.split(".")[0] in before] == []


def test_templates_use_the_public_api_alone():
    own = [entry for entry in imports("templates") if entry[1].split(".")[0] in ROOMS]
    assert own
    for file, module, names in own:
        assert module.split(".")[0] == "loadcase" and "._" not in module, file
        if module != "loadcase.working":  # which holds only modules
            assert set(names) <= set(import_module(module).__all__), file


@pytest.mark.parametrize("arguments", [["--help"], ["list"], ["mark", "--key", "1 kN", "1000 N"]])
def test_quick_commands_load_no_heavy_library(arguments):
    command = [sys.executable, "-X", "importtime", "-m", "loadcase", *arguments]
    log = subprocess.run(command, capture_output=True, text=True, check=True, encoding="utf-8").stderr
    loaded = {line.split("|")[-1].strip() for line in log.splitlines()}
    assert "typer" in loaded
    assert loaded.isdisjoint({"sympy", "numpy", "pydantic", "flask", "typst", "shapely"})


def parsed(sources):
    """Syntax trees by dotted name, from sources by path. A package's own module ends in __init__."""
    return {path.removesuffix(".py").replace("/", "."): ast.parse(text) for path, text in sources.items()}


@pytest.fixture(scope="module")
def modules():
    paths = [path for room in ROOMS[1:] for path in sorted((ROOT / room).rglob("*.py"))]
    return parsed({path.relative_to(ROOT).as_posix(): path.read_text(encoding="utf-8") for path in paths})


def imported(module, tree):
    """The dotted name of everything that a module imports, also in a function or under TYPE_CHECKING."""
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            source = resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            yield from (f"{source}.{alias.name}" for alias in node.names)


def children(modules):
    """The names of the modules and subfolders of each folder."""
    found = defaultdict(set)
    for module in modules:
        steps = module.split(".")
        for depth in range(1, len(steps)):
            found[".".join(steps[:depth])].add(steps[depth])
    return found


def sibling_imports(modules):
    """Each import as (folder, child, other child, module), in the folder where the two paths part."""
    inside = children(modules)
    for module, tree in modules.items():
        here = module.split(".")
        for name in imported(module, tree):
            for depth, (child, other) in enumerate(zip(here, name.split("."), strict=False)):
                if child != other:
                    folder = ".".join(here[:depth])
                    if other not in inside[folder]:
                        other = "__init__"  # a name of the package itself
                    if folder and other != child:
                        yield folder, child, other, module
                    break


def against_the_order(modules, orders):
    found = set()
    for folder, child, other, module in sibling_imports(modules):
        order = orders.get(folder, [])
        if child in order and other in order[order.index(child) :]:
            found.add(f"{module} imports {folder}.{other}")
    return sorted(found)


def circles(modules):
    """One circle for each folder that has any."""
    graphs = defaultdict(lambda: defaultdict(set))
    for folder, child, other, _ in sibling_imports(modules):
        graphs[folder][child].add(other)
    found = {}
    for folder, graph in graphs.items():
        try:
            TopologicalSorter(graph).prepare()
        except CycleError as error:
            found[folder] = set(error.args[1])
    return found


def crowded(modules):
    sizes = Counter(module.rpartition(".")[0] for module in modules if not module.endswith(".__init__"))
    return [folder for folder, size in sizes.items() if size > MOST_MODULES and not folder.startswith("loadcase")]


def is_private(name):
    return name.startswith("_") and not name.endswith("__") and name not in PUBLIC_WITH_UNDERSCORE


def own_attributes(tree):
    """What the classes of a module define: in their bodies, or by assigning to self."""
    names = set()
    for cls in (node for node in ast.walk(tree) if isinstance(node, ast.ClassDef)):
        for member in cls.body:
            if isinstance(member, ast.FunctionDef | ast.ClassDef):
                names.add(member.name)
            elif isinstance(member, ast.AnnAssign):
                names.add(ast.unparse(member.target))
            elif isinstance(member, ast.Assign):
                names.update(map(ast.unparse, member.targets))
        for node in ast.walk(cls):
            if (
                isinstance(node, ast.Attribute)
                and isinstance(node.ctx, ast.Store)
                and ast.unparse(node.value) == "self"
            ):
                names.add(node.attr)
    return names


def foreign_private_names(modules):
    """Private names that a module imports, and private attributes that none of its own classes defines.

    A private module, such as loadcase._api, belongs to the folder that it lies in.
    """
    found, inside = [], children(modules)
    for module, tree in modules.items():
        folder = module.rpartition(".")[0]
        for name in imported(module, tree):
            steps = name.split(".")
            for depth, step in enumerate(steps):
                is_neighbour = ".".join(steps[:depth]) == folder and step in inside[folder]
                if is_private(step) and not is_neighbour:
                    found.append(f"{module}: {name}")
        own = own_attributes(tree)
        for node in ast.walk(tree):
            if isinstance(node, ast.Attribute) and is_private(node.attr) and node.attr not in own:
                found.append(f"{module}: {ast.unparse(node)}")
    return found


@pytest.mark.parametrize("folder", ORDERS)
def test_every_folder_has_its_place_in_the_order(modules, folder):
    inside = children(modules)
    assert {child for child in inside[folder] if f"{folder}.{child}" in inside} == set(ORDERS[folder])


def test_imports_follow_the_order_of_the_folders(modules):
    assert against_the_order(modules, ORDERS) == []


def test_no_folder_has_a_circle_of_imports(modules):
    assert circles(modules) == {}


def test_no_folder_is_crowded(modules):
    assert crowded(modules) == []


def test_a_private_name_stays_in_its_module(modules):
    assert foreign_private_names(modules) == []


@pytest.mark.parametrize(
    "source",
    [
        "import room.high.b",
        "from room.high.b import name",
        "from room import high",
        "from ..high import b",
        "def late():\n    from room.high.b import name",
        "if TYPE_CHECKING:\n    from room.high.b import name",
    ],
)
def test_an_import_that_runs_backwards_is_found(source):
    sound = {"room/low/a.py": "import math", "room/high/b.py": "from room.low.a import name"}
    orders = {"room": ["low", "high"]}
    assert against_the_order(parsed(sound), orders) == []
    assert circles(parsed(sound)) == {}
    broken = parsed(sound | {"room/low/a.py": source})
    assert against_the_order(broken, orders) == ["room.low.a imports room.high"]
    assert circles(broken) == {"room": {"low", "high"}}


def test_a_circle_through_a_package_is_found():
    sources = {
        "room/inner/__init__.py": "from room.inner.a import name",
        "room/inner/a.py": "from room.inner import b",
        "room/inner/b.py": "from room.inner import name",
    }
    assert circles(parsed(sources)) == {"room.inner": {"__init__", "a", "b"}}


def test_a_crowded_folder_is_found():
    full = {f"grader/full/m{i}.py": "" for i in range(MOST_MODULES)} | {"grader/full/__init__.py": ""}
    assert crowded(parsed(full)) == []
    assert crowded(parsed(full | {"grader/full/more.py": ""})) == ["grader.full"]


@pytest.mark.parametrize(
    ("source", "found"),
    [
        ("from room.b import _name", ["room.a: room.b._name"]),
        ("from other._hidden import name", ["room.a: other._hidden.name"]),
        ("from room import b\nb._name()", ["room.a: b._name"]),
        ("def _parts(c):\n    return c._parts", ["room.a: c._parts"]),
        ("def write(c):\n    c._parts = ()", ["room.a: c._parts"]),
        ("class Heir(Base):\n    def run(self):\n        self._put()", ["room.a: self._put"]),
        ("class Own:\n    _x: int\ndef x_of(own):\n    return own._x", []),
        ("from room._hidden import name\nname._replace(x=name.__doc__)", []),
    ],
)
def test_a_foreign_private_name_is_found(source, found):
    assert foreign_private_names(parsed({"room/a.py": source, "room/b.py": "", "room/_hidden.py": ""})) == found
