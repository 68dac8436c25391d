"""Finds what makes a figure hard to read."""

from itertools import combinations

from generator.figures.drawing.geometry import crosses, grown, lines_of, meet
from generator.figures.drawing.scene import PEN_WIDTHS, Scene
from generator.figures.drawing.typeset import label_box
from generator.maths.tree import plain_text


def overlaps(scene: Scene) -> list[str]:
    """One sentence for each label that touches another, is crossed by a line, or reaches over the figure's edge."""
    boxes = [(plain_text(label.math), label_box(label)) for label in scene.labels]
    faults = [f"The labels {a} and {b} overlap." for (a, one), (b, other) in combinations(boxes, 2) if meet(one, other)]
    lines = [
        (line, PEN_WIDTHS[stroke.style.pen] / 2)
        for stroke in scene.strokes
        if stroke.style.pen != "none"
        for line in lines_of(stroke)
    ]
    for name, box in boxes:
        inked = {half: grown(box, half) for half in (width / 2 for width in PEN_WIDTHS.values())}
        if any(crosses(line, inked[half]) for line, half in lines):
            faults.append(f"A line crosses the label {name}.")
        if box[0] < 0 or box[1] < 0 or box[2] > scene.width or box[3] > scene.height:
            faults.append(f"The label {name} reaches over the edge of the figure.")
    return faults
