from hypothesis import given
from hypothesis import strategies as st

from generator.figures.drawing.scene import Scene
from generator.maths.tree import TIMES, Fenced, Fraction, Letter, Number, Operator, Root, Script, plain_text, row
from generator.render.breaking import broken, fitted_tables, labelled, printed_width, too_wide
from generator.render.document import Equation, Table

X = Letter("x")
TERMS = st.lists(st.integers(1, 10**7), min_size=1, max_size=40)


def total(numbers):
    return row(*[part for n in numbers for part in (Operator("+"), Number(str(n)), TIMES, Number("2"))][1:])


def value(math):
    text = plain_text(math).replace("[", "(").replace("]", ")").replace("·", "*").replace("−", "-")
    return eval(text.replace("⁻¹", "**-1").replace("²", "**2").replace("^", "**").replace("√", "root"), ROOT)


ROOT = {"root": lambda x: x**0.5}


@given(TERMS, TERMS, st.sampled_from(["sum", "fraction", "root", "square"]))
def test_a_broken_equation_fits_the_page_and_keeps_its_value(top, bottom, form):
    side = {
        "sum": total(top),
        "fraction": Fraction(total(top), total(bottom)),
        "root": Root(total(top)),
        "square": Script(Fenced(total(top)), sup=Number("2")),
    }[form]
    equation = Equation((X, side))
    items = row(*(line.math for line in broken(equation).lines)).items
    right = row(*items[items.index(Operator("=")) + 1 :])
    assert abs(value(right) / value(side) - 1) < 1e-12
    assert too_wide([equation]) == []


def test_only_the_last_side_is_marked_as_the_result():
    (line,) = broken(Equation((X, total([1, 2]), Number("6")), answer="a)")).lines
    assert (plain_text(line.math), line.result) == ("x = 1·2 + 2·2 = ", Number("6"))


def test_a_label_ends_in_one_colon():
    for label in (Letter("A"), row(Letter("A"), Operator(":"))):
        assert plain_text(labelled(Equation((X,), label))) == "A: x"


def test_a_wide_table_is_cut_and_repeats_its_first_column():
    header = (("Part",), *((f"column {i}",) for i in range(16)))
    parts = [part.header for part, _ in fitted_tables(Table(header, (header,)))]
    assert len(parts) > 1 and all(part[0] == ("Part",) for part in parts)
    assert [cell for part in parts for cell in part[1:]] == list(header[1:])


def test_what_cannot_be_broken_is_reported():
    assert "wider than the page" in too_wide([Equation((X, Number("9" * 120)))])[0]


def test_pictures_shrink_only_to_stay_on_the_page():
    assert [printed_width(Scene(*size)) for size in ((80, 40), (300, 40), (100, 400))] == [80, 170, 50]
