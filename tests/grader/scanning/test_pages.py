"""One page of a scanned file: what it is, where its boxes are, and what they hold."""

import io
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import cv2
import msgspec
import numpy as np
import pikepdf
import pytest
from PIL import Image

from grader.base.errors import InputError
from grader.marking.scanned import Scanned
from grader.scanning.boxes import load_boxes, save_boxes
from grader.scanning.marks import code_places, mark_centres
from grader.scanning.page import Shelf, close_files, count_pages, examine, examining, same_writing
from grader.scanning.page.pictures import corners
from tests.grader.scanning.simulator import (
    FAINT_PENCIL,
    FAULTS,
    PENCIL,
    PHOTO,
    SCALE,
    add_page,
    blank_back,
    issue,
    save,
)

EXAM = """
title = "Mechanics"
language = "en"
seed = "pages"
groups = 2
scan = true
[[problems]]
template = "inclined-support-cantilever"
[[problems.by_hand]]
text = "Draw the free-body diagram."
space = "6 cm"
rubric = [{ text = "All reactions", points = 2 }]
[[problems]]
topic = "understanding"
"""
ANSWERS = {"1a": "3", "1b": "-12,5", "1d": "4780.96", "2a": "B", "2c": "A"}
READINGS = {"1a": "3", "1b": "-12.5", "1c": "", "1d": "4780.96", "1e": ""}
UNPLACED = Scanned("", doubt="unplaced")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    place = tmp_path_factory.mktemp("pages")
    (place / "exam.toml").write_text(EXAM, encoding="utf-8")
    command = [sys.executable, "-m", "loadcase", "build", place / "exam.toml", "--out", place / "exam"]
    subprocess.run(command, check=True, capture_output=True)
    return place / "exam"


@pytest.fixture(scope="module")
def shelf(folder):
    return Shelf(folder)


@pytest.fixture(scope="module")
def unused(folder):
    return issue(folder, "A")


@pytest.fixture(scope="module")
def written(unused):
    return unused.write(ANSWERS, id="20315")


@pytest.fixture
def look(shelf, tmp_path):
    def look(scan, assumed=None, shelf=shelf):
        scan.image().save(tmp_path / "scan.tif")
        examined = examine(tmp_path / "scan.tif", 0, shelf, assumed)[0]
        close_files()
        return examined

    return look


@pytest.fixture
def placements(monkeypatch):
    found, place = [], examining.place
    monkeypatch.setattr(examining, "place", lambda *arguments: found.append(place(*arguments)) or found[-1])
    return found


def texts(examined):
    return {name: reading.text for name, reading in examined.boxes.items()}


def unplaced(examined):
    return {name for name, reading in examined.boxes.items() if reading == UNPLACED}


def mm_astray(scan, placement, leaf):
    points = np.concatenate([corners(*place) for box in leaf.boxes.values() for place in (box.box, *box.cells)])
    return abs(scan.on_sheet(placement.pictured(points)) - points).max()


def with_part(leaf, source, x, y, width, height, to=None):
    """With a rectangle of another leaf laid on it."""
    left, top, wide, tall = (round(value * SCALE) for value in (x, y, width, height))
    i, j = (round(value * SCALE) for value in to or (x, y))
    picture = leaf.picture.copy()
    picture[j : j + tall, i : i + wide] = source.picture[top : top + tall, left : left + wide]
    return replace(leaf, picture=picture)


# The page and the picture

HOPELESS = {"out-of-focus", "too-light"}
MIXED = [
    PHOTO,
    (*PHOTO, "sideways"),
    ("stretched", "skewed", "upside-down", "torn-corner", "jpeg-blocks"),
    ("stapled", "punched", "crease", "dark-edges", "fit-to-page", "dark-paper"),
]
SINGLE = [(fault,) for fault in FAULTS if fault not in HOPELESS.union(*MIXED)]


@pytest.mark.parametrize(("seed", "faults"), list(enumerate(SINGLE + MIXED)), ids=str)
def test_a_page_survives(look, written, placements, seed, faults):
    scan = written.scan(*faults, seed=seed, dpi=200 if faults in MIXED else 150)
    examined = look(scan)
    assert (examined.finding, examined.sheet, examined.page) == ("read", written.code, 1)
    assert examined.is_flat and examined.is_written
    assert mm_astray(scan, placements[0], written) < 0.3
    assert texts(examined) == READINGS
    assert unplaced(examined) == ({"1e"} if "black-and-white" in faults else set())


def test_ticks_and_the_id_are_read(look, folder):
    examined = look(issue(folder, "B", 2).write(ANSWERS, id="20315").scan("skewed", dpi=300))
    assert (examined.page, examined.id.text) == (2, "20315")
    assert texts(examined) == {"2a": "B", "2b": "", "2c": "A", "2d": ""}


def test_the_extra_sheet_is_read(look, folder):
    leaf = issue(folder, None, 2).write(id="77")
    examined = look(leaf.scan("upside-down"))
    assert (examined.sheet, examined.page, examined.boxes, examined.id.text) == (leaf.code, 2, {}, "77")


def test_one_code_and_no_corner_mark_suffice_in_a_photo(look, written, placements):
    leaf = written.without_codes([0])
    for x, y in mark_centres(leaf.size):
        leaf = leaf.cover(x - 3, y - 3, 6, 6)
    scan = leaf.scan(*PHOTO, seed=4)
    assert texts(look(scan)) == READINGS
    assert mm_astray(scan, placements[0], leaf) < 0.3


def test_codes_whose_finder_patterns_are_spoilt_are_read_by_the_marks(look, written):
    leaf = written
    for x, y in code_places(leaf.size):
        leaf = leaf.cover(x, y, 4.5, 4.5, 30).cover(x + 8.7, y, 4.5, 4.5)
    assert texts(look(leaf.scan("upside-down"))) == READINGS


def test_the_picture_for_people_is_the_sheet_upright_and_in_colour(shelf, written, tmp_path):
    _, content = examine(save(written.scan(*PHOTO, "sideways"), tmp_path / "photo.jpg"), 0, shelf)
    picture = np.array(Image.open(io.BytesIO(content)))
    assert picture.shape == (297 * 6, 210 * 6, 3) and len(content) < 220_000
    truth = cv2.resize(written.picture, picture.shape[1::-1], interpolation=cv2.INTER_AREA)
    strokes = [cv2.morphologyEx(each, cv2.MORPH_BLACKHAT, np.ones((9, 9))) for each in (picture[..., 1].copy(), truth)]
    assert np.corrcoef(strokes[0].ravel(), strokes[1].ravel())[0, 1] > 0.8


# Boxes that cannot be seen


@pytest.mark.parametrize(
    ("name", "x", "y", "width", "height", "shade"),
    [
        ("1b", -1, -1, 58, 11, 255),
        ("1b", -1, -1, 58, 11, 0),
        ("1b", -1, -1, 8, 11, 250),
        ("1d", 35, 5, 14, 5, 255),
        ("1e", 30, 10, 60, 30, 0),
        ("1e", 30, 10, 60, 30, 150),
    ],
)
def test_a_hidden_box_is_not_blank(look, written, name, x, y, width, height, shade):
    left, top, _, _ = written.boxes[name].box
    examined = look(written.cover(left + x, top + y, width, height, shade).scan(dpi=150))
    assert unplaced(examined) == {name}


def test_a_box_that_is_cut_off_is_not_blank(look, unused):
    scan = unused.scan()
    scan.picture = scan.picture[: round((unused.boxes["1d"].box[1] + 6) * 200 / 25.4)]
    examined = look(scan)
    assert unplaced(examined) == {"1d", "1e"}
    assert examined.is_written


def test_a_box_is_not_taken_for_its_neighbour_after_the_feeder_has_slipped(look, written):
    first, second = (written.boxes[name].box[1] for name in ("1a", "1b"))
    slipped = with_part(written, written, 0, second - 2, 210, 280 - second, to=(0, first - 2))
    assert {"1a", "1b"} <= unplaced(look(slipped.scan()))


def test_a_row_of_cells_is_not_taken_one_cell_too_far(look, written):
    x, y, width, height = written.boxes["1b"].box
    assert "1b" in unplaced(
        look(with_part(written, written, x - 8, y - 1, width + 9, height + 2, (x - 1, y - 1)).scan())
    )


@pytest.mark.parametrize("blur", [(0.4, 0.4), (0.5, 0.01)])
def test_blurred_boxes_are_not_read(look, written, blur):
    blurred = replace(
        written, picture=cv2.GaussianBlur(written.picture, (0, 0), blur[0] * SCALE, sigmaY=blur[1] * SCALE)
    )
    assert unplaced(look(with_part(written, blurred, 0, 100, 210, 175).scan())) == set(READINGS)


@pytest.mark.parametrize("fault", ["too-light", "black-and-white"])
@pytest.mark.parametrize("page", [1, 2])
def test_pencil_that_the_scanner_has_lost_is_not_blank(look, folder, fault, page):
    leaf = issue(folder, "A", page).write(ANSWERS, shade=FAINT_PENCIL)
    assert unplaced(look(leaf.scan(fault))) == set(leaf.boxes)


def test_a_frame_that_black_and_white_has_broken_counts_only_on_a_whole_page(look, written):
    x, y, _, _ = written.boxes["1b"].box
    broken = written.cover(x + 30, y - 0.5, 15, 1)
    assert look(broken.scan("black-and-white")).boxes["1b"].text == "-12.5"
    assert "1b" in unplaced(look(broken.cover(190, 277, 20, 20).scan("black-and-white")))


def test_faint_pencil_is_read_from_a_grey_scan(look, unused):
    assert texts(look(unused.write(ANSWERS, shade=FAINT_PENCIL).scan())) == READINGS


# Used or not

DIRT = [
    ("streaks", "skewed", "stapled", "jpeg-blocks"),
    ("punched", "dark-edges", "specks", "crease"),
    ("bleed-through", "dark-paper", "noise", "folded-corner"),
    ("black-and-white", "streaks", "punched", "sideways"),
]


@pytest.mark.parametrize("faults", [*DIRT, PHOTO], ids=str)
def test_an_unused_page_is_told_from_one_with_a_digit_in_pencil(look, unused, faults):
    examined = look(unused.scan(*faults, seed=1))
    assert examined.is_flat and not examined.is_written
    assert look(unused.note("7", 165, 110, shade=PENCIL).scan(*faults, seed=1)).is_written


@pytest.mark.parametrize("faults", DIRT, ids=str)
def test_a_blank_back_is_told_from_one_with_working(look, written, faults):
    back = blank_back(written)
    assert look(back.scan(*faults, dpi=150)).finding == "blank"
    assert look(back.note("12", 60, 200, shade=PENCIL).scan(*faults, dpi=150)).finding == "no-code"


def test_a_page_that_is_too_blurred_to_show_strokes_is_not_blank(look, folder, written):
    without_marks = written.without_codes().cover(0, 0, 15, 297).cover(195, 0, 15, 297)
    for leaf in without_marks, issue(folder, None, 2):
        assert look(leaf.scan("out-of-focus", "pale", "soft", dpi=150)).finding == "no-code"


def test_codes_that_shine_through_do_not_make_a_back_a_front(look, written):
    assert look(blank_back(written, through=0.45).scan()).finding == "no-code"


def test_the_same_writing_is_known_in_another_scan_and_other_writing_is_not(look, unused, written):
    def ink(leaf, *faults, **options):
        return look(leaf.scan(*faults, **options)).ink

    first = ink(written.note("2+2", 160, 110))
    assert len(first) < 4000
    for faults in [("upside-down", "stretched", "streaks", "punched"), ("black-and-white",), PHOTO]:
        assert same_writing(first, ink(written.note("2+2", 160, 110), *faults, seed=2)), faults
    plain = ink(written, dpi=150)
    assert not same_writing(first, plain) and not same_writing(plain, first)
    for change in {"1a": "8"}, {"1b": "-12,6"}, {"1c": "1"}, {"1b": "-12 5"}:
        assert not same_writing(plain, ink(unused.write(ANSWERS | change, id="20315"), dpi=150)), change
    assert not same_writing(plain, ink(unused.write(ANSWERS, id="20315", seed=1), dpi=150))
    assert not same_writing(b"", b"")


# Whose page


def changed_copy(folder, target, change):
    shutil.copytree(folder, target)
    boxes = load_boxes(target)
    prints = {id_: msgspec.structs.replace(sheet, **change(sheet)) for id_, sheet in boxes.prints.items()}
    extra = msgspec.structs.replace(boxes.extra, code=change(boxes.extra)["code"])
    save_boxes(msgspec.structs.replace(boxes, prints=prints, extra=extra), target)
    return target


def test_pages_of_other_exams_and_of_earlier_prints(look, folder, written, tmp_path):
    scan = written.scan(dpi=150)
    renamed = changed_copy(folder, tmp_path / "renamed", lambda sheet: {"code": "ZZZZ" + sheet.code[4:]})
    assert look(scan, shelf=Shelf(renamed)).finding == "other-exam"
    shutil.copytree(folder, renamed / "backup-1")
    assert Shelf(renamed).find(written.code)[2] == renamed / "backup-1" / "sheets" / "A.pdf"
    assert texts(look(scan, shelf=Shelf(renamed))) == READINGS
    redrawn = changed_copy(
        folder, tmp_path / "redrawn", lambda sheet: {"code": sheet.code[:4] + sheet.code[:3:-1], "digest": "new"}
    )
    shutil.copytree(folder, redrawn / "backup-1")
    assert look(scan, shelf=Shelf(redrawn)).finding == "other-sheet"


@pytest.mark.parametrize("other", ["A", "B"])
def test_two_leaves_in_one_picture_are_not_guessed(look, folder, written, other):
    scan = written.scan(dpi=150)
    scan.picture = np.hstack([scan.picture, issue(folder, other).scan(dpi=150).picture])
    assert look(scan).finding == "no-code"


def test_the_code_of_a_leaf_underneath_is_not_trusted(look, folder, written):
    x, y = code_places(written.size)[0]
    below = issue(folder, "B")
    assert look(with_part(written, below, x - 2, y - 2, 17, 17).scan()).finding == "no-code"
    beside = with_part(written.without_codes(), below, x - 2, y - 2, 17, 17, to=(x - 25, y - 2))
    assert look(beside.scan()).finding == "no-code"


def test_a_person_says_what_a_page_without_codes_is(look, written):
    leaf = written.without_codes()
    assert look(leaf.scan("sideways")).finding == "no-code"
    assert texts(look(leaf.scan("sideways"), (leaf.code, 1))) == READINGS
    torn = leaf.cover(0, 0, 15, 297).cover(195, 0, 15, 30)
    assert texts(look(torn.scan(*PHOTO, "upside-down"), (leaf.code, 1))) == READINGS
    mistaken = look(leaf.scan(), (leaf.code, 2))
    assert (mistaken.finding, mistaken.page, mistaken.is_flat) == ("read", 2, False)
    assert unplaced(mistaken) == {"2a", "2b", "2c", "2d"}


# Files


def test_stacks_are_read_in_any_order_and_from_several_threads(shelf, folder, written, tmp_path):
    scans = [written.scan("black-and-white"), blank_back().scan(dpi=150), issue(folder, "B", 2).scan("colour", dpi=150)]
    paths = [save(scans, tmp_path / name).rename(tmp_path / f"{name}.dat") for name in ("stack.pdf", "stack.tif")]
    assert [count_pages(path, "stack") for path in paths] == [3, 3]
    with ThreadPoolExecutor(2) as pool:
        jobs = [pool.submit(examine, path, index, shelf) for path in paths for index in (2, 0, 1, 3)]
    expected = [("read", 2), ("read", 1), ("blank", 0), ("damaged", 0)]
    assert [(job.result()[0].finding, job.result()[0].page) for job in jobs] == 2 * expected


@pytest.mark.skipif(not os.path.isdir("/proc/self/fd"), reason="needs a list of open files")
def test_files_are_let_go(shelf, tmp_path):
    def is_open():
        return any(os.path.realpath(entry) == str(path.resolve()) for entry in os.scandir("/proc/self/fd"))

    path = save(blank_back().scan(dpi=72), tmp_path / "stack.pdf")
    examine(path, 0, shelf)
    assert is_open()
    close_files()
    assert not is_open()


def exif_turned(image, path):
    exif = Image.Exif()
    exif[0x0112] = 6
    image.transpose(Image.Transpose.ROTATE_90).save(path, "JPEG", exif=exif)


def transparent(image, path):
    Image.merge("LA", [Image.new("L", image.size), image.point(lambda grey: 255 - grey)]).save(
        path, "PNG", compress_level=1
    )


KINDS = {
    "turned": exif_turned,
    "transparent": transparent,
    "cmyk": lambda image, path: image.convert("CMYK").save(path, "JPEG"),
    "16 bits": lambda image, path: Image.fromarray(np.array(image).astype(">u2") * np.uint16(257)).save(path, "TIFF"),
    "fax": lambda image, path: image.resize((2 * image.width, image.height)).save(path, "TIFF", dpi=(300, 150)),
}


@pytest.mark.parametrize("kind", KINDS)
def test_kinds_of_image(shelf, written, tmp_path, kind):
    KINDS[kind](written.scan(dpi=150).image(), tmp_path / "scan")
    assert count_pages(tmp_path / "scan", "scan") == 1
    assert texts(examine(tmp_path / "scan", 0, shelf)[0]) == READINGS


def test_a_page_that_is_not_read_is_shown_as_the_camera_was_held(shelf, tmp_path):
    exif_turned(Image.new("L", (600, 800), 255), tmp_path / "scan")
    assert Image.open(io.BytesIO(examine(tmp_path / "scan", 0, shelf)[1])).size == (600, 800)


@pytest.mark.parametrize("options", [{"strips": 7}, {"claimed_dpi": 3}, {"claimed_dpi": 2400}], ids=str)
def test_pdf_pages_of_several_images_and_of_any_size(shelf, written, tmp_path, options):
    with pikepdf.new() as pdf:
        add_page(pdf, written.scan(), **options).Rotate = 90
        pdf.save(tmp_path / "scan.pdf")
    assert texts(examine(tmp_path / "scan.pdf", 0, shelf)[0]) == READINGS


def test_a_tablets_ink_is_read(shelf, folder, unused, tmp_path):
    x, y, _, _ = unused.boxes["1b"].box
    seven = [[(1.8, 2), (5.3, 2), (3, 7.3)], [(2.8, 4.6), (5.4, 4.6)]]
    strokes = [[mm * 72 / 25.4 for i, j in stroke for mm in (x + i, 297 - y - j)] for stroke in seven]
    with pikepdf.open(folder / "sheets" / "A.pdf") as pdf:
        ink = pikepdf.Dictionary(Subtype=pikepdf.Name.Ink, Rect=[0, 0, 595, 842], InkList=strokes, C=[0, 0, 0.6])
        pdf.pages[0].Annots = [pdf.make_indirect(ink)]
        pdf.save(tmp_path / "tablet.pdf")
    examined, _ = examine(tmp_path / "tablet.pdf", 0, shelf)
    assert texts(examined) == dict.fromkeys(READINGS, "") | {"1b": "7"}
    assert not unplaced(examined)


def cut_short(suffix, count):
    def make(path):
        whole = save([blank_back().scan(dpi=30)] * count, path.with_suffix(suffix)).read_bytes()
        path.write_bytes(whole[: len(whole) * 6 // 10])

    return make


def encrypted(path):
    with pikepdf.new() as pdf:
        pdf.add_blank_page()
        pdf.save(path, encryption=pikepdf.Encryption(user="secret", owner="secret"))


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda path: None, "cannot be read"),
        (lambda path: path.mkdir(), "is a folder"),
        (lambda path: path.touch(), "is empty"),
        (lambda path: path.write_text("id,1a\n"), "is no PDF, TIFF, JPEG or PNG"),
        (lambda path: path.write_bytes(b"\0\0\0\x18ftypheic" + bytes(50)), "Export it as JPEG"),
        (lambda path: path.write_bytes(b"\x89PNG" + bytes(50)), "PNG file is damaged"),
        (lambda path: Image.new("1", (10000, 9000)).save(path, "PNG"), "the limit is 80 million"),
        (encrypted, "without a password"),
        (cut_short(".pdf", 3), "PDF file is damaged or cut short"),
        (cut_short(".tif", 3), "TIFF file is damaged or cut short"),
    ],
)
def test_a_file_that_is_no_scan_is_refused(tmp_path, make, words):
    make(tmp_path / "upload")
    with pytest.raises(InputError, match=f"^my scan: .*{words}"):
        count_pages(tmp_path / "upload", "my scan")


def test_a_tiff_that_ends_in_the_list_of_a_page_does_not_lose_the_next(tmp_path):
    path = save([blank_back().scan(dpi=30)] * 3, tmp_path / "stack.tif")
    with Image.open(path) as image:
        second = image.tag_v2.next
    path.write_bytes(path.read_bytes()[: second + 112])
    with pytest.raises(InputError, match="cut short"):
        count_pages(path, "stack")


def test_a_page_without_a_picture_is_damaged(shelf, tmp_path):
    cut_short(".jpg", 1)(tmp_path / "short")
    with pikepdf.new() as pdf:
        image = add_page(pdf, blank_back().scan(dpi=30)).Resources.XObject.Im0
        image.Width = image.Height = 60000
        pdf.save(tmp_path / "huge.pdf")
        image.Width = image.Height = 300
        image.write(b"no picture", filter=pikepdf.Name.DCTDecode)
        pdf.save(tmp_path / "garbled.pdf")
    for name in "short", "huge.pdf", "garbled.pdf":
        examined, picture = examine(tmp_path / name, 0, shelf)
        assert (examined.finding, picture) == ("damaged", b"")


@pytest.mark.parametrize("size", [(1, 1), (3000, 2), (2, 3000), (40, 60)])
def test_a_scrap_is_left_to_a_person(shelf, unused, tmp_path, size):
    Image.fromarray(np.random.default_rng(0).integers(0, 255, size, np.uint8)).save(tmp_path / "scrap.png")
    assert examine(tmp_path / "scrap.png", 0, shelf)[0].finding == "no-code"
    assert not examine(tmp_path / "scrap.png", 0, shelf, (unused.code, 1))[0].is_flat
