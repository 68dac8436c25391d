"""A document put together from a galley must be the one that Typst sets as a whole."""

import io
from dataclasses import dataclass, fields, replace
from itertools import combinations, permutations

import pikepdf
import pytest
from hypothesis import given
from hypothesis import strategies as st
from pypdf import PdfReader

from generator.catalogue.finding import find_template
from generator.exercise.variants.preview import preview
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Setup
from generator.maths.tree import THIN, Fenced, Fraction, Letter, Number, Operator, Root, Script, Word, row
from generator.render import document as d
from generator.render.batch.assembly import assembled
from generator.render.batch.digits import trials
from generator.render.batch.galley import set_galley
from generator.render.batch.manuscript import PiecePrinter, _identity
from generator.render.batch.pieces import SLOT
from generator.render.pdf import pdf
from generator.render.typst import formulas as typst_math


def contents(data):
    """For each page, its signs in the order of drawing, and where each run of them starts, outside of figures."""
    found = []
    for page in PdfReader(io.BytesIO(data)).pages:
        places = []

        def note(operator, operands, cm, tm, places=places):
            if operator in (b"Tj", b"TJ") and cm[0] == 1:
                places += [tm[4] * cm[0] + cm[4], tm[5] * cm[3] + cm[5]]

        found.append(("".join(page.extract_text(visitor_operand_before=note).split()), places))
    return found


def assert_as_if_set_whole(documents):
    for document, data in zip(documents, assembled(documents), strict=True):
        ours, whole = contents(data), contents(pdf(document))
        assert [text for text, _ in ours] == [text for text, _ in whole]
        for (_, places), (_, expected) in zip(ours, whole, strict=True):
            assert places == pytest.approx(expected, abs=2)  # digits differ a little in height


def test_every_kind_of_block_in_two_languages_and_on_both_papers(sample):
    assert_as_if_set_whole([sample(), sample("de", answered=True), sample(answered=True, paper="letter", link="")])


@pytest.mark.parametrize(("name", "symbolic"), [("composite-t-section", False), ("two-bar-truss", True)])
def test_variants_of_a_template(name, symbolic):
    sampler = Sampler(find_template(name), Setup(symbolic=symbolic))
    assert_as_if_set_whole([preview(sampler.draw(seed), "de", seed) for seed in (1, 2)])


numbers = st.from_regex(r"[0-9]{1,4}([.,][0-9]{1,3})?", fullmatch=True).map(Number)
formulas = st.recursive(
    numbers | st.sampled_from([Letter("x"), Word("S355"), Word("100%"), Script(Letter("w"), sup=Operator("′"))]),
    lambda inner: (
        st.builds(Fraction, inner, inner)
        | st.builds(Script, numbers | st.builds(Fenced, inner) | st.just(Operator("∑")), inner, inner)
        | st.builds(Root, inner, numbers)
        | st.builds(lambda a, b: row(Operator("["), a, Operator("+"), b, THIN, Word("kN"), Operator("]")), inner, inner)
    ),
    max_leaves=5,
)


@given(st.lists(formulas, min_size=1, max_size=3))
def test_each_digit_lands_in_its_place(sides):
    text = ("Bar 12: ", sides[0])
    blocks = (d.Heading(text, 1), d.Heading(text, 2), d.Paragraph(text), d.Equation(tuple(sides), answer="a)"))
    assert_as_if_set_whole([d.Document("T", blocks)])


heading, line = d.Heading(("Step",), 2), d.Paragraph(("text",))
blocks = st.sampled_from([heading, line, d.Paragraph(("so:",))]) | st.builds(d.Room, st.integers(5, 240))


@given(st.lists(blocks | st.just(d.PageBreak()) | st.lists(blocks, min_size=1).map(tuple).map(d.Together), min_size=6))
def test_pages_break_where_typst_breaks_them(blocks):
    assert_as_if_set_whole([d.Document("T", tuple(blocks), footer="F")])


def test_page_numbers_with_two_digits():
    assert_as_if_set_whole([d.Document("T", (line, d.PageBreak()) * 12, "de")])


def test_a_file_has_only_its_own_link_and_images(sample):
    first, second = sample(link="https://example.org/s/first", logo=None), sample(link="https://example.org/s/second")
    png = bytes.fromhex(
        "89504e470d0a1a0a0000000d4948445200000001000000010802000000907753de"
        "0000000c49444154789c63f8cfc0000003010100c9fe92ef0000000049454e44ae426082"
    )
    second = replace(second, blocks=(d.Figure((d.Image(png, "png", 10),)),))
    pages = [PdfReader(io.BytesIO(data)).pages[0] for data in assembled([first, second])]
    assert [[link.get_object()["/A"]["/URI"] for link in page["/Annots"]] for page in pages] == [
        [first.link],
        [second.link],
    ]
    assert [len(page.images) for page in pages] == [0, 1]
    whole = PdfReader(io.BytesIO(pdf(first))).pages[0]
    assert pages[0]["/Annots"][0].get_object()["/Rect"] == pytest.approx(whole["/Annots"][0].get_object()["/Rect"])


def test_what_runs_on_over_pages_is_left_to_typst():
    table = d.Table((("Head",),), tuple(((Number(str(i)),),) for i in range(70)))
    files = assembled([d.Document("T", (block,)) for block in (table, line, d.Paragraph(("word " * 2000,)))])
    assert [file is None for file in files] == [True, False, True]


@pytest.mark.parametrize("number", ["1", "123456789", "1234,56789"])
def test_digits_drawn_in_another_order_are_not_filled_in(monkeypatch, number):
    monkeypatch.setitem(typst_math._PRINTERS, Script, lambda m: f'x_("{m.sub.text}")^("{m.sup.text}")')
    equation = d.Equation((Script(Letter("x"), Number(number), Number(number)),))
    assert assembled([d.Document("T", (equation,))]) == [None]


def orders_accepted(lengths, orders):
    """Of rows of numbers with these lengths, each of which Typst draws in the column that the order gives it."""

    def shape(order):
        cells = (b"grid.cell(x: %d, y: 0, $%b$)" % (x, SLOT * n) for x, n in zip(order, lengths, strict=True))
        return b"#grid(columns: %d, %b)" % (len(order), b", ".join(cells))

    printer = PiecePrinter()
    (manuscript,) = printer.manuscripts([d.Document("T", ())])
    galley = set_galley(printer, manuscript.preamble, map(shape, orders), [], {})
    return [order for order in orders if shape(order) in galley.settings]


@pytest.mark.parametrize("lengths", [(9, 9), (1, 8, 1), (1, 1, 2, 2), (9, 1, 8, 18)])
def test_no_other_order_of_numbers_passes(lengths):
    orders = list(permutations(range(len(lengths))))
    assert orders_accepted(lengths, orders) == [orders[0]]


@pytest.mark.parametrize(("count", "distance"), [(12, 1), (12, 9), (83, 81)])
def test_no_swap_of_two_single_digits_passes(count, distance):
    straight = list(range(count))
    swapped = [straight.copy() for _ in range(count - distance)]
    for place, order in enumerate(swapped):
        order[place], order[place + distance] = order[place + distance], order[place]
    assert orders_accepted([1] * count, [straight, *swapped]) == [straight]


@given(st.lists(st.sampled_from([1, 1, 1, 2, 2, 3, 9]), max_size=120))
def test_the_trial_digits_of_no_number_start_those_of_another(lengths):
    signs = iter(zip(*trials(b"+".join(SLOT * length for length in lengths)), strict=True))
    codes = [[next(signs) for _ in range(length)] for length in lengths]
    assert list(signs) == []
    assert all(a[: len(b)] != b[: len(a)] for a, b in combinations(codes, 2))


def test_a_comma_is_a_decimal_mark_only_in_a_string():
    def count(source):
        return len(trials(source.replace(b"@", SLOT)))

    assert count(b'"@,@" ' * 5) == 1
    assert count(b"frac(@,@) " * 5) == 2  # ten single digits
    assert count(b'"\\"" ' + b"frac(@,@) " * 5 + b'""') == 2


ask = d.Ask("a", "a)", ("text",))
PARTS = [heading, line, d.Equation(()), d.Table((), ()), d.Figure(()), d.Room(5), ask, d.Choice("A", ())]


@pytest.mark.parametrize("part", PARTS, ids=lambda part: type(part).__name__)
def test_every_field_tells_blocks_apart(part):
    assert _identity(replace(part)) == _identity(part)
    for field in fields(part):
        assert _identity(replace(part, **{field.name: "other"})) != _identity(part), field.name


def test_a_new_field_tells_blocks_apart():
    @dataclass(frozen=True)
    class Hinted(d.Ask):
        hint: str = ""

    first, same, other = (d.Questions((Hinted("a", "a)", (), hint=hint),)) for hint in "112")
    assert _identity(first) == _identity(same) != _identity(other)


def test_a_formula_is_not_taken_for_a_dead_one_with_its_id():
    values = [str(number) for number in range(100, 200)]
    short_lived = (d.Document("T", (d.Equation((Number(value),)),)) for value in values)
    equations = [manuscript.sections[0][-1] for manuscript in PiecePrinter().manuscripts(short_lived)]
    assert ["".join(map(str, piece.digits)) for piece in equations] == values


def test_an_unknown_kind_of_block_is_left_to_typst():
    @dataclass(frozen=True)
    class Paragraph(d.Paragraph):
        """Has a layout, by its name."""

    new = Paragraph(("new",))
    documents = [d.Document("T", blocks) for blocks in [(new,), (line,), (heading, d.Together((line, new)))]]
    assert [file is None for file in assembled(documents)] == [True, False, True]
    assert "new" in contents(pdf(documents[0]))[0][0]


def test_files_need_no_repair_and_hold_only_their_own_link():
    links = ["https://example.org/a (1 0 R)", "", "https://example.org/b"]
    documents = [d.Document("T (2 0 R)", (line, d.PageBreak(), line), language="de", link=link) for link in links]
    for link, data in zip(links, assembled(documents), strict=True):
        with pikepdf.open(io.BytesIO(data), attempt_recovery=False) as file:
            assert file.check_pdf_syntax() == []
            assert (file.docinfo.Title, file.Root.Lang) == ("T (2 0 R)", "de")
            found = [{str(each.A.URI) for each in page.get("/Annots", ())} for page in file.pages]
            assert found == [{link} - {""}, set()]
        assert (b"example.org" in data) == bool(link)


def test_a_gradient_stays_where_it_was_set():
    stops = '<stop offset="0" stop-color="red"/><stop offset="1" stop-color="blue"/>'
    drawn = f'<linearGradient id="g" x2="0" y2="1">{stops}</linearGradient><path d="M0 0H9V9H0z" fill="url(#g)"/>'
    image = d.Image(f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9">{drawn}</svg>'.encode(), "svg", 20)
    as_logo, as_figure = assembled([d.Document("T", (), logo=image), d.Document("T", (d.Figure((image,)),))])
    assert PdfReader(io.BytesIO(as_logo)).pages[0]["/Resources"]["/Pattern"]
    assert as_figure is None


def test_signs_that_mean_something_to_the_galley_stay_text():
    text = "\x10\x1a %b 100% (a\\ \n#block( \n$ // The first page. size:#1"
    blocks = (d.Heading((text,)), d.Paragraph((text, Word("%b (\x11"), Number("12"))))
    assert_as_if_set_whole([d.Document(text, blocks, footer=text, fields=(("Name", text),))])
