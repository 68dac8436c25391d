"""A simulator of bad scans.

    leaf = issue(folder, "1001", page=1).write({"1a": "-12,5", "4a": "B"}, id="1001")
    scan = leaf.scan("skewed", "streaks", dpi=200, seed=3)
    save([scan, blank_back(leaf).scan()], tmp_path / "stack.pdf")

Faults are the names in `FAULTS`. They act in the order in which they would happen, whatever the order given.
"""

import io
import random
import zlib
from dataclasses import dataclass, field, replace
from pathlib import Path

import cv2
import numpy as np
import pikepdf
from PIL import Image, TiffImagePlugin

from grader.scanning.boxes import load_boxes
from grader.scanning.marks import CODE_SIDE, code_places
from grader.scanning.page.pdfs import issued_page
from grader.scanning.penmanship import draw_strokes, write_in_cells

SCALE = 10
"""Pixels per mm of a leaf."""
PEN, PENCIL, FAINT_PENCIL = 40, 130, 175


@dataclass(frozen=True)
class Leaf:
    """One side of a sheet of paper. Its methods return a new leaf."""

    picture: np.ndarray
    size: tuple
    code: str = ""
    page: int = 0
    boxes: dict = field(default_factory=dict)  # of this page
    id_box: object = None

    def write(self, answers=(), id=None, seed=0, shade=PEN):
        """Answers by question: characters for cells, letters for ticks, and digits for a free box.

        Answers to the questions of other pages are left out.
        """
        picture = self.picture.copy()
        for name, text in dict(answers).items():
            if box := self.boxes.get(name):
                x, y, _, height = box.box
                cells = box.cells or [(x + 5 + 6 * n, y + height / 2 - 4.5, 7, 9) for n in range(len(text))]
                if box.ticks:
                    text = "".join("x" if chr(ord("A") + n) in text else " " for n in range(len(cells)))
                write_in_cells(picture, SCALE, text, cells, random.Random(f"{seed} {name}"), shade)
        if id and self.id_box:
            write_in_cells(picture, SCALE, id, self.id_box.cells, random.Random(f"{seed} id"), shade)
        return replace(self, picture=picture)

    def note(self, text, x, y, seed=0, shade=PEN):
        """Digits and signs anywhere, from x and y in mm."""
        picture = self.picture.copy()
        cells = [(x + 5 * n, y, 6, 8) for n in range(len(text))]
        write_in_cells(picture, SCALE, text, cells, random.Random(seed), shade)
        return replace(self, picture=picture)

    def cover(self, x, y, width, height, shade=255):
        picture = self.picture.copy()
        cv2.rectangle(picture, _pixel((x, y)), _pixel((x + width, y + height)), shade, -1)
        return replace(self, picture=picture)

    def without_codes(self, corners=(0, 1)):
        leaf = self
        for corner in corners:
            x, y = code_places(self.size)[corner]
            leaf = leaf.cover(x - 1, y - 1, CODE_SIDE + 2, CODE_SIDE + 2)
        return leaf

    def scan(self, *faults, dpi=200, seed=0):
        if unknown := set(faults) - set(FAULTS):
            raise KeyError(unknown)
        scan, chance = Scan(self.picture.copy(), dpi, self.size), np.random.default_rng(seed)
        for stage in (_PAPER, _GEOMETRY, {"": _capture}, _PICTURE):
            for name, fault in stage.items():
                if not name or name in faults:
                    fault(scan, chance)
        return scan


def issue(folder, sheet, page=1):
    """A page of the sheet with this id as it is handed out. The sheet None is the extra sheet."""
    boxes = load_boxes(Path(folder))
    printed = boxes.extra if sheet is None else boxes.prints[sheet]
    own = {name: box for name, box in boxes.sheets.get(sheet, {}).items() if box.page == page}
    id_box = next((box for box in printed.ids if box.page == page), None)
    picture = issued_page(Path(folder) / printed.file, page, printed.size, SCALE)
    return Leaf(picture, printed.size, printed.code, page, own, id_box)


def leaves(folder, sheet):
    boxes = load_boxes(Path(folder))
    count = (boxes.extra if sheet is None else boxes.prints[sheet]).pages
    return [issue(folder, sheet, page) for page in range(1, count + 1)]


def blank_back(front=None, through=0.12):
    """An empty side, through which its front shines."""
    if front is None:
        return Leaf(np.full((297 * SCALE, 210 * SCALE), 255, np.uint8), (210, 297))
    return Leaf(_shining(front.picture, through), front.size)


@dataclass
class Scan:
    """The picture is grey, or blue, green and red."""

    picture: np.ndarray
    dpi: float
    size: tuple  # of the sheet, in mm
    frame: tuple = ()  # of the picture, in mm
    view: np.ndarray = field(default_factory=lambda: np.eye(3))  # from the picture's mm to the sheet's
    bends: list = field(default_factory=list)  # which then move the sheet's mm
    ground: int = 245  # the shade around the sheet
    is_bilevel: bool = False

    def on_sheet(self, pixels):
        """The truth: which points of the sheet in mm these pixels show."""
        points = (np.asarray(pixels, float).reshape(-1, 1, 2) + 0.5) * 25.4 / self.dpi
        points = cv2.perspectiveTransform(points, self.view).reshape(-1, 2)
        for bend in self.bends:
            points = points + bend(*points.T)
        return points

    def image(self):
        image = Image.fromarray(self.picture if self.picture.ndim == 2 else self.picture[..., ::-1].copy())
        return image.convert("1", dither=Image.Dither.NONE) if self.is_bilevel else image


def save(scans, path, quality=80):
    """By the suffix: .pdf or .tif for any number of scans, also from a generator, and .jpg or .png for one."""
    path = Path(path)
    scans = [scans] if isinstance(scans, Scan) else scans
    if path.suffix == ".pdf":
        with pikepdf.new() as pdf:
            for scan in scans:
                add_page(pdf, scan, quality=quality)
            pdf.save(path, deterministic_id=True)
    elif path.suffix in (".tif", ".tiff"):
        with TiffImagePlugin.AppendingTiffWriter(path, new=True) as file:
            for scan in scans:
                compression = "group4" if scan.is_bilevel else "tiff_lzw"
                scan.image().save(file, "TIFF", dpi=(scan.dpi, scan.dpi), compression=compression)
                file.newFrame()
    else:
        (scan,) = scans
        scan.image().save(path, dpi=(scan.dpi, scan.dpi), quality=quality, compress_level=1)
    return path


def add_page(pdf, scan, strips=1, claimed_dpi=None, quality=80):
    """Adds a page to a pikepdf document, made of this many images, and returns it."""
    points = 72 / (claimed_dpi or scan.dpi)
    whole = scan.image()
    page = pdf.add_blank_page()
    page.MediaBox = [0, 0, whole.width * points, whole.height * points]
    commands = []
    for number in range(strips):
        top, bottom = (whole.height * n // strips for n in (number, number + 1))
        part, content = whole.crop((0, top, whole.width, bottom)), io.BytesIO()
        if scan.is_bilevel:
            content.write(zlib.compress(part.tobytes()))
        else:
            part.save(content, "JPEG", quality=quality)
        image = pikepdf.Stream(
            pdf,
            content.getvalue(),
            Type=pikepdf.Name.XObject,
            Subtype=pikepdf.Name.Image,
            Width=part.width,
            Height=part.height,
            BitsPerComponent=1 if scan.is_bilevel else 8,
            ColorSpace=pikepdf.Name.DeviceRGB if part.mode == "RGB" else pikepdf.Name.DeviceGray,
            Filter=pikepdf.Name.FlateDecode if scan.is_bilevel else pikepdf.Name.DCTDecode,
        )
        name = page.add_resource(image, pikepdf.Name.XObject, pikepdf.Name(f"/Im{number}"))
        place = part.width * points, 0, 0, part.height * points, 0, (whole.height - bottom) * points
        commands.append(f"q {' '.join(f'{value:.4f}' for value in place)} cm {name} Do Q")
    page.Contents = pikepdf.Stream(pdf, "\n".join(commands).encode())
    return page


def _pixel(point):
    return round(point[0] * SCALE), round(point[1] * SCALE)


def _shining(picture, through):
    return 255 - cv2.convertScaleAbs(255 - cv2.GaussianBlur(picture[:, ::-1], (0, 0), 0.25 * SCALE), alpha=through)


# What happens to the paper


def _corner(scan, chance, *points):
    """Pixels of the leaf, from mm that are measured from one of its corners."""
    flips = chance.integers(2, size=2)
    return np.array([_pixel(np.where(flips, np.subtract(scan.size, point), point)) for point in points])


def _torn_corner(scan, chance):
    tear = [(48 * (1 - t) + chance.uniform(-1, 1), 30 * t + chance.uniform(-1, 1)) for t in np.linspace(0, 1, 12)]
    cv2.fillPoly(scan.picture, [_corner(scan, chance, (-1, -1), *tear, (-1, 30))], int(chance.choice([30, 235])))


def _folded_corner(scan, chance):
    side = chance.uniform(18, 25)
    corner, one, tip, other = _corner(scan, chance, (0, 0), (side, 0), (side, side), (0, side))
    cv2.fillPoly(scan.picture, [np.array([one, tip, other])], 240)
    cv2.polylines(scan.picture, [np.array([one, tip, other])], True, 150, 3)
    cv2.fillPoly(scan.picture, [np.array([corner, one, other])], 60)


def _stapled(scan, chance):
    x, y = chance.uniform(5, 12, 2)
    cv2.line(scan.picture, _pixel((x, y + 8)), _pixel((x + 8, y)), 50, 6, cv2.LINE_AA)


def _punched(scan, chance):
    shade = int(chance.choice([20, 225]))
    for offset in (-120, -40, 40, 120):
        middle = _pixel((12, scan.size[1] / 2 + offset))
        cv2.circle(scan.picture, middle, 3 * SCALE, shade, -1, cv2.LINE_AA)
        cv2.circle(scan.picture, middle, 3 * SCALE, min(shade, 120), 2, cv2.LINE_AA)


def _writing_over_code(scan, chance):
    place = code_places(scan.size)[chance.integers(2)]
    draw_strokes(scan.picture, SCALE, [(place + chance.uniform(-3, CODE_SIDE + 3, (40, 2))).tolist()])


def _bleed_through(scan, chance):
    scan.picture = cv2.multiply(scan.picture, _shining(np.roll(scan.picture, 63, axis=0), 0.15), scale=1 / 255)


def _crease(scan, chance):
    y = scan.size[1] * chance.uniform(0.3, 0.36)
    layer = np.full_like(scan.picture, 255)
    cv2.line(layer, _pixel((0, y)), _pixel((scan.size[0], y + chance.uniform(-2, 2))), 190, 4, cv2.LINE_AA)
    scan.picture = np.minimum(scan.picture, layer)


_PAPER = {
    "bleed-through": _bleed_through,
    "writing-over-code": _writing_over_code,
    "crease": _crease,
    "punched": _punched,
    "stapled": _stapled,
    "torn-corner": _torn_corner,
    "folded-corner": _folded_corner,
}


# How it lies before the lens


def _move(scan, degrees=0.0, zoom=(1.0, 1.0), shift=(0.0, 0.0), frame=None):
    before = np.array(scan.frame or scan.size)
    scan.frame = tuple(frame or before)
    cos, sin = np.cos(np.radians(degrees)), np.sin(np.radians(degrees))
    step = np.eye(3)
    step[:2, :2] = np.array([[cos, -sin], [sin, cos]]) * zoom
    step[:2, 2] = np.array(scan.frame) / 2 + shift - step[:2, :2] @ before / 2
    scan.view = scan.view @ np.linalg.inv(step)


def _on_other_paper(scan, chance):
    """Letter for A4 and the other way round, shrunk to fit."""
    paper = (215.9, 279.4) if scan.size[1] > 290 else (210, 297)
    _move(scan, zoom=[min(np.divide(paper, scan.size))] * 2, frame=paper)


def _stretched(scan, chance):
    """The rollers run 2 % off, unevenly, and slip once."""
    phase, slip = chance.uniform(0, 6.3), chance.uniform(60, 240)
    _move(scan, zoom=(1, chance.choice([0.98, 1.02])))
    scan.bends.append(lambda x, y: np.c_[0 * x, 0.8 * np.sin(y / 30 + phase) + 0.5 * np.tanh((y - slip) / 12)])


def _curled(scan, chance):
    a, b = chance.uniform(0, 6.3, 2)
    scan.bends.append(lambda x, y: np.c_[1.5 * np.sin(y / 70 + a) * np.cos(x / 90), 2.5 * np.sin(x / 55 + y / 200 + b)])


def _at_an_angle(scan, chance):
    width, height = scan.frame or scan.size
    outline = np.array([(0, 0), (width, 0), (width, height), (0, height)])
    lean = chance.uniform(0.04, 0.11) * width
    seen = outline + 0.14 * width + [(lean, lean), (-lean, lean), (0, 0), (0, 0)] + chance.uniform(-10, 10, (4, 2))
    scan.view = scan.view @ cv2.getPerspectiveTransform(seen.astype("f4"), outline.astype("f4"))
    scan.frame, scan.ground = (1.28 * width, height + 0.28 * width), int(chance.uniform(50, 150))
    _move(scan, chance.uniform(-5, 5))


def _dark_edges(scan, chance):
    scan.ground = 25
    _move(scan, chance.uniform(-1, 1), frame=tuple(np.add(scan.frame or scan.size, 6)))


def _sideways(scan, chance):
    _move(scan, chance.choice([90, 270]), frame=(scan.frame or scan.size)[::-1])


_GEOMETRY = {
    "fit-to-page": lambda scan, chance: _move(scan, zoom=[chance.uniform(0.9, 0.96)] * 2),
    "other-paper": _on_other_paper,
    "stretched": _stretched,
    "curled": _curled,
    "skewed": lambda scan, chance: _move(scan, chance.choice([-1, 1]) * chance.uniform(1.5, 4)),
    "shifted": lambda scan, chance: _move(scan, shift=chance.choice([-1, 1], 2) * chance.uniform(4, 9, 2)),
    "dark-edges": _dark_edges,
    "at-an-angle": _at_an_angle,
    "upside-down": lambda scan, chance: _move(scan, 180),
    "sideways": _sideways,
    "mirrored": lambda scan, chance: _move(scan, zoom=(-1, 1)),
}


def _capture(scan, chance):
    """No scan is perfect: it is slightly askew, soft and noisy."""
    _move(scan, chance.uniform(-0.3, 0.3), shift=chance.uniform(-0.5, 0.5, 2))
    width, height = (round(side * scan.dpi / 25.4) for side in scan.frame)
    step = 16
    rows, columns = height // step + 3, width // step + 3
    grid = (np.mgrid[:rows, :columns][::-1].reshape(2, -1).T - 0.5) * step - 0.5
    places = (scan.on_sheet(grid) * SCALE - 0.5).reshape(rows, columns, 2).astype("f4")
    places = cv2.resize(places, None, fx=step, fy=step)[step : step + height, step : step + width]
    soft = cv2.GaussianBlur(scan.picture, (0, 0), 0.35 * SCALE * 25.4 / scan.dpi)
    seen = cv2.remap(soft, places, None, cv2.INTER_LINEAR, borderValue=scan.ground)
    scan.picture = _noisy(cv2.convertScaleAbs(seen, alpha=0.92, beta=14), chance, 2)


def _noisy(picture, chance, deviation):
    tile = np.round(chance.normal(0, deviation, (397, 401))).astype(np.int16)
    noise = np.tile(tile, (picture.shape[0] // 397 + 1, picture.shape[1] // 401 + 1))
    return cv2.add(picture, noise[: picture.shape[0], : picture.shape[1]], dtype=cv2.CV_8U)


# What happens to the picture


def _tone(curve):
    def fault(scan, chance):
        scan.picture = cv2.LUT(scan.picture, np.clip(curve(np.arange(256.0)), 0, 255).astype(np.uint8))

    return fault


def _shadow(scan, chance):
    """Light that falls off to one side, and the shadow of the hand that holds the phone."""
    y, x = np.mgrid[0:1:200j, 0:1:150j]
    middle = chance.uniform(0.3, 0.8, 2)
    hand = 1 / (1 + np.exp(np.clip((np.hypot(x - middle[0], y - middle[1]) - 0.3) * 90, -50, 50)))
    light = cv2.resize((255 * (0.95 - 0.25 * x) * (1 - 0.45 * hand)).astype(np.uint8), scan.picture.shape[::-1])
    scan.picture = _noisy(cv2.multiply(scan.picture, light, scale=1 / 255), chance, 2)


def _streaks(scan, chance):
    for x in chance.integers(scan.picture.shape[1] - 4, size=4):
        streak = scan.picture[:, x : x + chance.integers(1, 4)]
        streak[:] = streak * chance.uniform(0.2, 0.8)


def _specks(scan, chance):
    for x, y in chance.uniform(0, scan.picture.shape[::-1], (150, 2)).astype(int).tolist():
        cv2.circle(scan.picture, (x, y), int(chance.integers(0, 2)), 60, -1)


def _blur(mm):
    def fault(scan, chance):
        scan.picture = cv2.GaussianBlur(scan.picture, (0, 0), mm * scan.dpi / 25.4)

    return fault


def _noise(scan, chance):
    scan.picture = _noisy(scan.picture, chance, 9)


def _black_and_white(scan, chance):
    _tone(lambda grey: 255 * (grey > 165))(scan, chance)
    scan.is_bilevel = True


def _colour(scan, chance):
    scan.picture = cv2.merge([cv2.convertScaleAbs(scan.picture, alpha=share) for share in (0.88, 0.96, 1)])
    scan.is_bilevel = False


def _jpeg_blocks(scan, chance):
    content = cv2.imencode(".jpg", scan.picture, [cv2.IMWRITE_JPEG_QUALITY, 20])[1]
    scan.picture = cv2.imdecode(content, cv2.IMREAD_UNCHANGED)


_PICTURE = {
    "dark-paper": _tone(lambda grey: 0.62 * grey),
    "pale": _tone(lambda grey: 110 + 0.57 * grey),
    "too-light": _tone(lambda grey: 255 * (grey / 165) ** 1.2),
    "soft": _blur(0.15),
    "out-of-focus": _blur(0.55),
    "shadow": _shadow,
    "streaks": _streaks,
    "specks": _specks,
    "noise": _noise,
    "black-and-white": _black_and_white,
    "inverted": _tone(lambda grey: 255 - grey),
    "colour": _colour,
    "jpeg-blocks": _jpeg_blocks,
}

FAULTS = (*_PAPER, *_GEOMETRY, *_PICTURE)
PHOTO = ("at-an-angle", "curled", "shadow", "soft", "colour")
"""The faults of a phone's photo."""
