"""Which table names which subject."""

from collections.abc import Callable
from typing import Any

from generator.catalogue.files.subjects.bars import bars
from generator.catalogue.files.subjects.columns import BucklingColumn
from generator.catalogue.files.subjects.shafts import ShaftInTorsion
from generator.catalogue.files.subjects.stress import state_of_stress
from generator.catalogue.files.subjects.subject import Subject
from generator.catalogue.files.subjects.tables import Subjects
from generator.catalogue.files.subjects.thin_walled import ThinWall
from generator.catalogue.files.subjects.vessels import Vessel
from generator.exercise.authoring.problem import Problem
from generator.modelfile.values import Values

_WRITERS: dict[str, Callable[[Problem, Values, Any], Subject]] = {
    "bar": bars,
    "shaft": ShaftInTorsion,
    "stress": state_of_stress,
    "column": BucklingColumn,
    "vessel": Vessel,
    "thin_walled": ThinWall,
}


def subject_of(p: Problem, values: Values, file: Subjects) -> Subject:
    (key,) = (key for key in _WRITERS if getattr(file, key))
    with values.at(key):
        return _WRITERS[key](p, values, getattr(file, key))
