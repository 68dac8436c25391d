"""What `from loadcase import ...` offers."""

from generator.exercise.authoring.materials import Material
from generator.exercise.authoring.parts import Mistake, Option
from generator.exercise.authoring.problem import Problem, steps
from generator.exercise.authoring.template import exercise
from generator.maths.grouping import factors, root, terms
from generator.mechanics.algebra.formulas import tidy
from generator.mechanics.plane.solver import solve
from generator.mechanics.plane.structure import (
    Bar,
    Beam,
    Clamp,
    Force,
    Guide,
    LineLoad,
    Misfit,
    Moment,
    Node,
    Pin,
    Roller,
    RotationalSpring,
    Spring,
    Structure,
    Temperature,
)
from generator.mechanics.sections.properties import solve_section
from generator.mechanics.sections.shapes import Circle, Polygon, Profile, Rectangle, Section, Sector
from generator.render.document import Image
from generator.render.pictures import read_image
from grader.base.errors import InputError
from grader.base.text import Text

__all__ = [
    "Bar",
    "Beam",
    "Circle",
    "Clamp",
    "Force",
    "Guide",
    "Image",
    "InputError",
    "LineLoad",
    "Material",
    "Misfit",
    "Mistake",
    "Moment",
    "Node",
    "Option",
    "Pin",
    "Polygon",
    "Problem",
    "Profile",
    "Rectangle",
    "Roller",
    "RotationalSpring",
    "Section",
    "Sector",
    "Spring",
    "Structure",
    "Temperature",
    "Text",
    "exercise",
    "factors",
    "read_image",
    "root",
    "solve",
    "solve_section",
    "steps",
    "terms",
    "tidy",
]
