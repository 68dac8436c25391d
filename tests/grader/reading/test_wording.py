"""Right answers as students word them: from a formula editor, with working, with a place, or in words."""

from dataclasses import replace

import pytest

from grader.key.model import Option, Question
from grader.marking.marks import mark_answer
from grader.marking.typed_key import question_from

pytestmark = pytest.mark.parametrize("language", ["en", "de"])

DEGREE = Question("1a", "n", 1.0, kind="integer", symbol="n", text="Find the degree of static indeterminacy.")
SECTIONS = tuple(Option(f"Section {name}", "") for name in ("I", "II", "III"))
BEST = Question("1a", "best", 2.0, kind="choice", options=SECTIONS)


def asked(key, symbol=""):
    return replace(question_from(key, "1%", "en"), symbol=symbol)


def others(question, texts, verdict, language):
    marks = {text: mark_answer(question, text, language=language) for text in texts.split("¦")}
    return {text: (mark.read_as, mark.reason) for text, mark in marks.items() if mark.verdict != verdict}


@pytest.mark.parametrize(
    ("key", "texts"),
    [
        (
            "F cos(alpha)^2/(b t)",
            r"F\cos^{2}\left(\alpha\right)/(bt)¦\frac{F \cos^{2}{\left(\alpha \right)}}{b t}¦F cos^(2)(alpha)/(bt)"
            r"¦\dfrac{F\cos^{2}\alpha}{bt}¦\frac{F}{bt}\cos^{2}\mleft(\upalpha\mright)¦F{\cos}^{2}\alpha/(bt)",
        ),
        ("atan(a/b)", r"\tan^{-1}\left(\frac{a}{b}\right)¦\operatorname{atan}_{2}{\left(a,b \right)}"),
        ("F_1/4", r"{F}_{1}/4¦F_{1}\sin^{2}{\left(30 \right)}¦F_{1}\sin^{2}30^{\circ}"),
        ("F max(x - a, 0)^2", r"F\left<x-a\right>^{2}¦F \max\left(0, - a + x\right)^{2}"),
    ],
)
def test_latex_from_editors(key, texts, language):
    assert others(asked(key), texts, "correct", language) == {}


def test_a_difference_may_be_restated_with_rounded_decimals(language):
    question, exact = asked("(125 F - 124 G)/253"), "(125F - 124G)/253"
    samples = ({"F": 1.0, "G": 1.0}, {"F": 2.0, "G": 1.9})
    values = tuple((125 * sample["F"] - 124 * sample["G"]) / 253 for sample in samples)
    question = replace(question, formula=replace(question.formula, samples=samples, values=values))
    assert others(question, f"{exact} = 0.494F - 0.490G¦{exact} (0,494F - 0,490G)", "correct", language) == {}
    assert others(question, f"{exact} = 0.494F + 0.490G¦{exact} = 0.497F - 0.490G", "unreadable", language) == {}


def test_a_count_in_words(language):
    one = (
        "1-fach statisch unbestimmt¦einfach¦one¦One.¦once indeterminate¦n = eins¦n = 1 (einfach statisch unbestimmt)"
        "¦statically indeterminate to the first degree¦n = 4 + 5 - 8 = 1 → 1-fach unbestimmt¦1, statisch unbestimmt"
        "¦Das System ist einfach statisch unbestimmt.¦a) einfach¦1x statisch überbestimmt¦1 (indeterminate)"
    )
    none = "statisch bestimmt¦statically determinate¦n = 0 (statisch bestimmt)¦0, determinate¦0 statisch bestimmt"
    refused = (
        "statisch unbestimmt¦not once indeterminate¦nicht statisch bestimmt¦einfach statisch bestimmt¦twenty one"
        "¦1 (statisch bestimmt)¦0 (statisch unbestimmt)¦1 (zweifach)¦one or two¦einfach statisch unterbestimmt"
        "¦minus one¦one, two¦one → two¦(1+1) dreifach¦2n = one¦-einfach"
    )
    assert others(DEGREE, one, "correct", language) == {}
    assert others(DEGREE, f"{none}¦twice indeterminate¦zweifach¦11-fach", "wrong", language) == {}
    assert others(replace(DEGREE, value=0.0), none, "correct", language) == {}
    assert others(DEGREE, refused, "unreadable", language) == {}
    assert others(replace(DEGREE, text="How many bolts?"), "determinate", "unreadable", language) == {}


def test_a_choice_with_the_words_of_its_option(language):
    right = "C (Section III)¦c - section III¦C, Section III¦C Section III¦Section III (C)¦C (III)¦III¦(C) Section III"
    refused = "B (Section III)¦C (Section II)¦C (not Section III)¦C or B¦C, B¦C (B)¦Section III (A)¦3¦C (II)"
    assert others(BEST, right, "correct", language) == {}
    assert others(BEST, "B (Section II)¦II", "wrong", language) == {}
    assert others(BEST, refused, "unreadable", language) == {}


@pytest.mark.parametrize(
    ("key", "symbol", "right", "refused"),
    [
        (
            "25.8 MPa",
            "σ",
            "25.8 MPa at the bottom¦25,8 MPa unten¦25,8 MPa an der Unterseite¦25.8 in the steel tube¦F/A = 25.8 MPa"
            "¦M/W + N/A = 25.8¦F/A = 2580/100 = 25.8 MPa¦25.8 MPa = F/A¦F/A = σ = 25.8 MPa¦p r/t = 25.8 MPa",
            "σ/2 = 25.8¦σ_x + σ_y = 25.8¦k σ = 25.8¦F/A = σ/2 = 25.8¦τ/k = 25.8¦25,8 MPa nach unten¦F/A = σ",
        ),
        ("25.8 MPa", "", "F/A = 25.8 MPa", "σ/S = 25.8 MPa¦p/k = 25.8"),
        (
            "-306.6 kN",
            "N_R",
            "Normalkraft im Rohr: -306,6 kN¦force in the tube = -306.6¦-306,6 kN (im Rohr)¦306,6 kN Druck im Rohr",
            "-306,6 kN unten¦Gegenkraft im Rohr: -306,6",
        ),
        (
            "5.1 mm",
            "d",
            "5,10 mm (gewählt: 6 mm)¦d = 5.1 mm → choose d = 6 mm¦5.1 mm, use 6 mm¦d ≥ 5,1 mm (6 mm gewählt)"
            "¦5,1 mm, gewählt M6¦5,1 → gew. Ø6¦5,1 mm, 6 mm gewählt¦5.1 mm in the tube",
            "gewählt: 5,1 mm¦d gewählt 5,1¦5,10 mm gewählt¦5 100 gewählt¦10 - 5 gewählt¦5.1 in steel"
            "¦5.1 mm (use 6 kN)¦5.1 mm (6 mm)¦5.1 mm (use 6 mm or 8 mm)",
        ),
        *(
            (
                "12.5 kN",
                symbol,
                "ΣM = 0 → B = 12.5 kN¦∑M_A = 0 => B = 12,5¦ΣM_A = 0: 4B - 2F = 0 → B = 12.5 kN¦3qL/8 = 12.5 kN"
                r"¦2B = 25 kN → B = 12.5 kN¦\sum M_{A} = 0 \Rightarrow B = 12.5",
                "B/2 = 12.5 kN¦2*S = 12.5 kN¦-B = 12.5 kN¦B cos α = 12.5¦k*R_B = 12.5¦A + B = 12.5¦ΣM = 0 → 2B = 12.5"
                "¦ΣM = 0 → -B = 12.5¦B = 7 → B = 12.5¦B = 7 → A = 12.5¦ΣM = 0 → 12.5 kN¦7 kN → B = 12.5 kN",
            )
            for symbol in ("B", "")
        ),
        ("12.5 kN", "B", "F = 25 kN → B = 12.5 kN", "2B = 14 → A = 12.5¦B = 12.5 → A = 7¦7 kN = B → B = 12.5"),
        ("4 mm", "w", "FL^3/(3EI) = 4 mm", "EIw = 4¦EI*w = 4¦w/L = 4"),
        ("q L/2", "B", "ΣM = 0 → B = qL/2", "B = qL → B = qL/2"),
    ],
)
def test_places_chosen_sizes_and_working(key, symbol, right, refused, language):
    assert others(asked(key, symbol), right, "correct", language) == {}
    assert others(asked(key, symbol), refused, "unreadable", language) == {}


def test_a_chosen_size_never_counts_but_is_listed_for_review_if_it_would_pass(language):
    mark = mark_answer(asked("6 mm"), "5,10 mm (gewählt: 6 mm)", language=language)
    assert mark.verdict == "wrong"
    assert mark.review


@pytest.mark.parametrize(
    ("key", "text", "words"),
    [
        ("7 kN", "7 kN at the gizmo", "at the gizmo"),
        ("7 kN", "Normalkraft im Dings: 7 kN", "Normalkraft im Dings"),
        ("q L/2", "qL/2 somewhere else", "somewhere else"),
    ],
)
def test_unknown_words_are_named_as_words(key, text, words, language):
    reason = mark_answer(asked(key), text, language=language).reason
    assert words in reason
    assert {"en": "could not be understood", "de": "nicht verstanden"}[language] in reason
