from generator.figures.subjects.picture import Options, Picture
from generator.maths.view import View
from generator.mechanics.plane.structure import Bar, Node, Pin, Structure


def test_pins_in_a_row_hang_from_one_ceiling_however_flat_their_bars():
    joint, anchors = Node("K", 0, 0), [Node("A", -3, 1), Node("B", 1, 1)]
    truss = Structure([Bar(anchor, joint) for anchor in anchors], [Pin(at=anchor) for anchor in anchors])
    picture = Picture(truss, Options(), View({}))
    assert [picture._upright(pin) for pin in truss.supports] == [-1j, -1j]
