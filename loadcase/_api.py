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
from generator.mechanics.sections.stress import section_stress
from generator.render.document import Image
from generator.render.pictures import read_image
from grader.base.errors import InputError
from grader.base.text import Text
from loadcase.exams import build, grade
from loadcase.variants import variant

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
    "build",
    "exercise",
    "factors",
    "grade",
    "read_image",
    "root",
    "section_stress",
    "solve",
    "solve_section",
    "steps",
    "terms",
    "tidy",
    "variant",
]
