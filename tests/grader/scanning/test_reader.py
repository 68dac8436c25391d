"""The reader on drawn boxes. benchmarks/reading.py measures it on real handwriting."""

import subprocess
import sys
from dataclasses import replace
from itertools import groupby, product
from random import Random

import cv2
import numpy as np
import pytest

from grader.marking.scanned import Scanned
from grader.scanning.patch import PIXELS_PER_MM as MM
from grader.scanning.penmanship import draw_strokes, write_in_cells
from grader.scanning.reader import read_free, read_id, read_number, read_ticks
from grader.scanning.reader.network import SYMBOLS, WEIGHTS
from grader.scanning.reader.readings import spellings
from training.forms import cells_of, free_form, number_form, tick_form

ALONE = next(form for seed in range(99) if not (form := number_form(9, seed)).others)
BETWEEN = next(form for seed in range(99) if len((form := number_form(9, seed)).others) == 2)
TICKS = tick_form(4)
# In mm. Each box has its corner at 14, 6, so the first cell reaches to 21, 15.


def written(text, *strokes, form=ALONE, shade=40):
    scan = form.printed.copy()
    write_in_cells(scan, MM, text, form.cells, Random(1), shade)
    draw_strokes(scan, MM, strokes, shade)
    return form.patch(scan)


def streaked(scan):
    return cv2.line(cv2.line(scan.copy(), (470, 0), (474, len(scan)), 60, 2), (60, 0), (64, len(scan)), 150, 1)


def specked(scan):
    scan = scan.copy()
    for x, y in (30, 150), (530, 70), (300, 140), (690, 30):
        scan[y : y + 2, x : x + 2] = 60
    return scan


FAULTS = {
    "clean": lambda scan: scan,
    "black and white": lambda scan: np.where(scan > 128, 255, 0).astype(np.uint8),
    "jpeg": lambda scan: cv2.imdecode(cv2.imencode(".jpg", scan, [cv2.IMWRITE_JPEG_QUALITY, 25])[1], 0),
    "dark paper": lambda scan: (
        (scan * 0.8 + np.random.default_rng(1).normal(0, 3, scan.shape)).clip(0).astype(np.uint8)
    ),
    "blurred": lambda scan: cv2.GaussianBlur(scan, (0, 0), 1.2),
    "shifted": lambda scan: np.roll(scan, (3, -3), axis=(0, 1)),
    "streaks": streaked,
    "specks": specked,
}


def spoilt(patch, fault):
    return replace(patch, scan=FAULTS[fault](patch.scan))


@pytest.mark.parametrize(
    "text, number",
    [("-12,35", "-12.35"), ("   6.089", "6.089"), ("+470", "470"), (",25", "0.25"), ("123456789", "123456789")],
)
def test_reads_a_tidy_number_and_nothing_else(text, number):
    assert read_number(written(text))[:3] == (number, (), "")


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("text", ["-38.6", ""])
def test_faults_of_the_scan_raise_no_doubt(fault, text):
    read = read_number(spoilt(written(text), fault))
    assert (read.text, read.doubt) == (text, "")


def test_faint_pencil_is_read():
    assert read_number(written("52,8", shade=205)).text == "52.8"


def test_what_is_left_of_pencil_in_black_and_white_is_not_blank():
    patch = written("528")
    lost = np.random.default_rng(1).random(patch.scan.shape) < 0.85
    read = read_number(replace(patch, scan=np.where(lost, patch.printed, patch.scan)))
    assert read.doubt or "528" in (read.text, *read.others)


@pytest.mark.parametrize("x", [26.9, 28, 28.6])
def test_a_comma_without_a_cell_is_kept(x):
    assert read_number(written("2563", [(x + 0.2, 13), (x + 0.1, 14.2), (x - 0.5, 15.6)])).text == "25.63"


@pytest.mark.parametrize("text, marked", [("25 63", "25.63"), ("-063", "-0.63")])
def test_a_mark_may_have_vanished(text, marked):
    read = read_number(written(text))
    assert marked in read.others and read.text == text.replace(" ", "")


def test_a_one_with_a_long_upstroke_is_no_seven():
    assert read_number(written("2 5", [(22, 12.5), (25.8, 7.6), (25.8, 7.6), (26, 13.4)])).text == "215"


def test_a_shape_between_one_and_seven_is_both():
    read = read_number(written("2 5", [(23.2, 8.6), (25.6, 7.8), (25.6, 7.8), (24.8, 13.4)]))
    assert {"215", "275"} <= {read.text, *read.others, *read.remote}


@pytest.mark.parametrize(
    "stroke, doubt",
    [
        ([(14.5, 11), (41, 10)], "correction"),
        ([(22 + turn / 2, 7 + turn % 2 * 7) for turn in range(11)], "correction"),
        ([(8.5, 12.6), (12.5, 12.5)], "outside"),  # a minus before the box
        ([(30, 16.5), (33, 16.5), (30, 20), (33, 20)], "outside"),
        ([(84, 14), (84, 8), (84, 8), (87, 14), (87, 14), (87, 8)], "outside"),
        ([(47.5, 8), (44, 8), (44, 8), (44, 10.5), (47, 10.5), (44, 10.5), (44, 13), (44, 13), (48, 13)], "no-number"),
    ],
)
def test_a_person_sees_corrections_and_additions(stroke, doubt):
    assert read_number(written("2563", stroke)).doubt == doubt


@pytest.mark.parametrize("text", ["1,234,5", "12-3", "-", "2x10"])
def test_a_person_sees_what_is_no_number(text):
    assert read_number(written(text)).doubt in ("no-number", "correction")


def test_a_doubt_comes_with_the_best_reading():
    assert read_number(written("2563", [(30, 16.5), (33, 16.5), (30, 20), (33, 20)])).text == "2563"


def test_a_neighbours_descender_is_not_this_boxes():
    x, y, _, height = cells_of(BETWEEN.others[0])[2]
    patch = written("48", [(x + 3, y + height - 1), (x + 3, y + height + 1), (x + 2, y + height + 2)], form=BETWEEN)
    assert read_number(patch)[:3] == ("48", (), "")
    assert read_number(replace(patch, others=())).doubt == "outside"


def test_the_search_adds_up_all_paths_of_a_reading():
    chances = np.zeros((5, len(SYMBOLS)))
    chances[:, :3] = np.random.default_rng(1).dirichlet([3, 3, 3], 5)
    expected = {}
    for path in product(range(3), repeat=5):
        run = "".join(SYMBOLS[index] for index, _ in groupby(path) if index)
        expected[run] = expected.get(run, 0) + chances[range(5), path].prod()
    assert {run: chance for run, chance in spellings(chances).items() if chance} == pytest.approx(expected, abs=1e-4)


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("text, letter", [("", ""), ("x", "A"), ("   x", "D")])
def test_reads_a_cross(text, letter, fault):
    assert read_ticks(spoilt(written(text, form=TICKS), fault)) == Scanned(letter)


def test_a_tick_may_leave_its_box():
    assert read_ticks(written("", [(28, 8), (29.2, 10), (29.2, 10), (33, 4.5)], form=TICKS)) == Scanned("B")


FILLING = [(14.2 + turn % 2 * 4.6, 6.3 + turn * 0.3) for turn in range(16) for _ in range(2)]


@pytest.mark.parametrize(
    "text, strokes",
    [
        ("x x", []),
        ("", [FILLING]),
        ("", [[(16.5 + 4.5 * np.cos(turn / 2), 8.5 + 4.5 * np.sin(turn / 2)) for turn in range(14)]]),
        ("", [[(16, 8), (17, 9)]]),
        ("", [[(20.5, 7), (23, 10)], [(23, 7), (20.5, 10)]]),
    ],
    ids=["two", "filled", "circled", "tiny", "between"],
)
def test_a_person_sees_unclear_ticks(text, strokes):
    assert read_ticks(written(text, *strokes, form=TICKS)).doubt == "ticks"


def test_beside_a_filled_box_the_cross_is_the_guess():
    assert read_ticks(written("  x", FILLING, form=TICKS)) == Scanned("C", ("A",), "ticks")


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.parametrize("height", [14, 120])
def test_a_free_box_is_empty_or_for_a_person(height, fault):
    form = free_form(140, height)
    assert read_free(spoilt(written("", form=form), fault)) == Scanned("")
    assert read_free(spoilt(written("", [(90, 10), (89, 14)], form=form), fault)) == Scanned("", doubt="by-eye")


def test_faint_pencil_in_a_free_box_is_seen():
    assert read_free(written("", [(90, 10), (89, 14)], form=free_form(140, 14), shade=220)).doubt == "by-eye"


def test_an_id_is_matched_whatever_its_leading_zeros():
    assert read_id(written("0482563"), ["482568", "482563", "ab12"]) == Scanned("482563")
    assert read_id(written("482563"), ["00482563"]) == Scanned("00482563")


def test_an_id_that_is_not_on_the_list_is_not_taken_for_its_neighbour():
    assert read_id(written("482563"), ["482564", "999999"]) == Scanned("482564", doubt="unsure")
    assert read_id(written("482563"), ["999999"]) == Scanned("", doubt="unsure")


def test_entries_that_differ_in_zeros_alone_are_not_told_apart():
    assert read_id(written("482563"), ["482563", "0482563"]).doubt == "unsure"


@pytest.mark.parametrize("known", [[], ["215", "275"]])
def test_an_unclear_id_has_its_guesses(known):
    read = read_id(written("2 5", [(23.2, 8.6), (25.6, 7.8), (25.6, 7.8), (24.8, 13.4)]), known)
    assert read.doubt == "unsure" and {"215", "275"} <= {read.text, *read.others}


def test_an_id_without_a_list_keeps_its_zeros():
    assert read_id(written("00482"), []).text == "00482"
    assert read_id(written(""), []) == read_id(written(""), ["1"]) == Scanned("")


def test_the_reader_is_small_and_knows_no_key():
    assert WEIGHTS.stat().st_size < 3_000_000
    code = "import sys, grader.scanning.reader; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert "grader.scanning.reader.network" in loaded
    assert [name for name in loaded if name.startswith(("grader.key", "torch", "training"))] == []


def test_a_clear_figure_may_still_mean_one_that_looks_alike():
    read = read_number(written("22,5"))
    assert (read.text, read.doubt) == ("22.5", "") and {"72.5", "27.5", "17.5", "11.5"} <= set(read.remote)
    assert "52.5" not in read.remote
