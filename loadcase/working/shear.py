"""Working and figures for transverse shear. See docs/writers/shear.md."""

from generator.figures.subjects.shear import profile_figure, shear_flow_figure
from generator.working.shear.flow import profile_shear
from generator.working.shear.solid import ShearWorking

__all__ = ["ShearWorking", "profile_figure", "profile_shear", "shear_flow_figure"]
