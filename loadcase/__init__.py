"""Exercise generator and grader for strength of materials.

What this package and its public modules list in ``__all__`` is the whole promised API.
"""

from importlib import import_module
from importlib.util import find_spec
from typing import TYPE_CHECKING

from loadcase._names import find_own_rooms as _find_own_rooms

_find_own_rooms()

_LIGHT = {"build": "loadcase.exams", "grade": "loadcase.exams", "variant": "loadcase.variants"}

if TYPE_CHECKING:
    from loadcase._api import *  # noqa: F403
else:

    def __getattr__(name: str) -> object:
        # Loaded on first use: sympy alone takes longer to import than `loadcase list` may take to answer.
        if name != "__all__" and (name.startswith("_") or find_spec(f"loadcase.{name}")):
            raise AttributeError(f"module 'loadcase' has no attribute '{name}'")
        return getattr(import_module(_LIGHT.get(name, "loadcase._api")), name)

    def __dir__() -> list[str]:
        return list(__getattr__("__all__"))
