"""Grade scales: from a share of the points to a grade."""

from collections.abc import Sequence

from grader.key.model import GradeStep

# The usual German scale: pass at half the points, then a step every five percent.
_GERMAN_PASSES = ("4.0", "3.7", "3.3", "3.0", "2.7", "2.3", "2.0", "1.7", "1.3", "1.0")
PRESETS = {"german": {"5.0": 0, **{grade: 50 + 5 * step for step, grade in enumerate(_GERMAN_PASSES)}}}

_HOW = 'Write "german", or each grade with its least percentage: { A = 90, "B+" = 80, F = 0 }.'


def grade_scale(setting: object) -> tuple[GradeStep, ...]:
    """The steps, best first, of a preset's name or a table of grade = least percentage."""
    if isinstance(setting, tuple):
        return setting
    table = PRESETS.get(setting.lower()) if isinstance(setting, str) else setting
    if not isinstance(table, dict) or not table:
        raise ValueError(f"this is not a grade scale. {_HOW}")
    for grade, minimum in table.items():
        if isinstance(minimum, dict):
            raise ValueError('a grade with a point in it needs quotes: "1.3" = 90.')
        if isinstance(minimum, bool) or not isinstance(minimum, int | float) or not 0 <= minimum <= 100:
            raise ValueError(f"the grade {grade} needs a percentage from 0 to 100. {_HOW}")
    if len(set(table.values())) < len(table):
        raise ValueError("two grades start at the same percentage. Give each its own.")
    if 0 not in table.values():
        raise ValueError("no grade starts at 0 percent. Add the failing grade, such as F = 0.")
    steps = (GradeStep(grade, float(minimum)) for grade, minimum in table.items())
    return tuple(sorted(steps, key=lambda step: -step.minimum))


def grade_for(scale: Sequence[GradeStep], points: float, max_points: float) -> str:
    """The best grade whose percentage is reached; empty without a scale."""
    if not scale or max_points <= 0:
        return ""
    # Thirds of a point are stored rounded, which must not put a student just below a boundary.
    percent = 100 * points / max_points + 1e-6
    reached = [step for step in scale if step.minimum <= percent]
    return max(reached, key=lambda step: step.minimum).grade if reached else ""
