"""Living beside a user's own generator.py or grader.py."""

import sys
from importlib import import_module
from importlib.util import find_spec, module_from_spec, spec_from_file_location
from pathlib import Path

_ROOT = Path(__file__).resolve().parents[1]


def find_own_rooms() -> None:
    """Where a user's module has one of our two names, it keeps it, and our folders below that name are loaded by path.

    That is enough, because we only ever import from those folders: ``from grader.base.errors import …``.
    """
    specs = []
    for name in ("grader", "generator"):
        if _is_ours(name):
            import_module(name)
        else:
            starts = sorted((_ROOT / name).glob("*/__init__.py"))
            specs += [spec_from_file_location(f"{name}.{start.parent.name}", start) for start in starts]
    modules = [module_from_spec(spec) for spec in specs if spec and spec.name not in sys.modules]
    sys.modules.update((module.__name__, module) for module in modules)
    for module in modules:
        assert module.__spec__ and module.__spec__.loader
        module.__spec__.loader.exec_module(module)


def _is_ours(name: str) -> bool:
    if name in sys.modules:
        origin = getattr(sys.modules[name], "__file__", None)
    else:
        origin = spec.origin if (spec := find_spec(name)) else None
    return origin is not None and Path(origin).resolve().parent == _ROOT / name
