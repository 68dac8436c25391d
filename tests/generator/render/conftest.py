import pytest

from generator.figures.drawing import scene
from generator.maths.tree import MINUS, THIN, TIMES, Fenced, Fraction, Letter, Number, Operator, Root, Script, Word, row
from generator.render import document as d

NAME = "Şahin_O'Neil & Söhne #2"
LOGO = d.Image(b'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 6"><path d="M0 6L4 0L9 6z"/></svg>', "svg", 20)


def beam(width=70, label="F"):
    strokes = (
        scene.Path(((5 + 5j, width - 5 + 5j),), scene.Style("beam")),
        scene.Path(((width / 2 + 17j, width / 2 + 6j),), scene.Style(colour="red", heads="->")),
    )
    return scene.Scene(width, 22, strokes, (scene.Label(width / 2 + 3 + 15j, Letter(label), "red"),))


def make_sample(language="en", answered=False, **changes):
    """A document with every kind of block."""
    mark = "," if language == "de" else "."
    sigma, force, kN = Script(Letter("σ"), Word("max")), Script(Letter("A"), Letter("y")), Word("kN")
    term = Fraction(
        row(Number(f"12{mark}5"), THIN, kN, TIMES, Script(Fenced(row(Number("2"), THIN, Word("m"))), sup=Number("3"))),
        Number("48"),
    )
    long_sum = row(term, *[part for _ in range(7) for part in (Operator("+"), term)])
    formula = Fraction(
        row(Letter("F"), Script(Letter("L"), sup=Number("3"))), row(Root(Number("3")), Letter("E"), Letter("I"))
    )
    value = row(MINUS, Number(f"31{mark}25"))
    asks = (
        d.Ask(
            "1a",
            "a)",
            ("Support force ", force, " of the beam, positive upwards." * 3),
            "2 points",
            force,
            kN,
            answer=value if answered else None,
        ),
        d.Ask("1b", "b)", ("Largest stress",), "3 points", sigma, Word("MPa"), answer=value if answered else None),
        d.Ask("1c", "c)", ("Deflection",), "1 point", Letter("w"), wide=True, answer=formula if answered else None),
        d.Ask("1d", "d)", ("Which fails?",), choices=(d.Choice("A", ("the bar",)), d.Choice("B", ("the pin",)))),
        d.Ask("1e", "e)", ("Which is right?",), choices=tuple(d.Choice(c, (), beam(50)) for c in "ABC")),
    )
    table = d.Table(
        (("Part",), (Letter("A"),), (sigma,)),
        ((("web",), (Number("1200"),), (value,)), (("[flange]",), (Number("800"),), (formula,))),
        ((), (Script(Word("mm"), sup=Number("2")),), (Word("MPa"),)),
        ((Operator("∑"),), (Number("2000"),)),
    )
    blocks = (
        d.Together(
            (
                d.Heading(("Problem 1: Beam",), 1, "6 points"),
                d.Paragraph(("A beam carries ", Letter("F"), ". " + "It is made of steel. " * 9)),
                d.Figure((beam(), beam()), ("Two beams",)),
                d.Paragraph((d.Strong("Given: "), row(Letter("F"), Operator("="), Number("5"), THIN, kN))),
                d.Paragraph(("Tension is positive.",), small=True),
                d.Questions(asks),
            )
        ),
        d.Together(
            (d.Heading(("Problem 2: Bar",), 1, "4 points"), d.Figure((beam(),)), d.Questions(asks[:2]), d.Room(20))
        ),
        d.Heading(("1. Equilibrium",), 2),
        d.Equation(
            (row(force, Operator("−"), Letter("F")), Number("0")), row(Operator("∑"), Letter("F"), Operator(":"))
        ),
        d.Equation((sigma, formula, long_sum, row(value, THIN, Word("MPa"))), answer="b)"),
        table,
        d.PageBreak(),
        d.Paragraph(("The end.",)),
    )
    head = {
        "title": "Sheet 7",
        "course": "Mechanics 2",
        "date": "3 March 2027",
        "subtitle": "Sample class",
        "fields": (("Name", NAME), ("Id", "0012345"), ("Variant", "K7-Q2")),
        "footer": f"{NAME} · K7-Q2",
        "logo": LOGO,
        "link": "https://example.org/s/a_b-C%20d#e",
    }
    return d.Document(**{"blocks": blocks, "language": language, **head, **changes})


@pytest.fixture
def sample():
    return make_sample
