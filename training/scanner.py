"""Copiers and phones, and what is left of their faults once a page is straightened and evenly lit."""

from random import Random
from typing import NamedTuple

import cv2
import numpy as np

from grader.scanning.patch import PIXELS_PER_MM, Grey
from training.forms import SCALE, Form
from training.pens import Pen, noise


class Scanner(NamedTuple):
    kind: str  # grey, black-and-white or phone
    dpi: int
    blur: float  # mm
    threshold: float  # how dark a pixel must be to turn black


def pick_scanner(pen: Pen, draw: Random, spare: float = 0.8) -> Scanner:
    """A black-and-white threshold stays below ``spare`` times the middle of the pen's line, so lines break but show."""
    kind = draw.choices(["grey", "black-and-white", "phone"], [50, 30, 20])[0]
    dpi = draw.choice([150, 200, 200, 300])
    blur = draw.uniform(0.06, 0.18) if kind == "phone" else draw.uniform(0.03, 0.1)
    line = pen.darkness * min(1, pen.width / (2.5 * np.hypot(blur, 0.35 * 25.4 / dpi)))
    return Scanner(kind, dpi, blur, max(0.13, min(draw.uniform(0.25, 0.55), spare * line)))


def print_out(form: Form, draw: Random) -> Grey:
    """With more or less toner."""
    paper = form.paper if draw.random() < 0.8 else cv2.erode(form.paper, np.ones((2, 2), np.uint8))
    toner = draw.uniform(0.6, 1.15)
    return cv2.LUT(paper, np.clip(255 - toner * (255 - np.arange(256)), 0, 255).astype(np.uint8)).astype(np.uint8)


def scan(paper: Grey, scanner: Scanner, draw: Random) -> Grey:
    """From paper at `SCALE` to a patch's picture."""
    scale = scanner.dpi / 25.4
    blurred = cv2.GaussianBlur(_dirty(paper, draw), (0, 0), np.hypot(scanner.blur, 0.25 / scale) * SCALE)
    size = round(paper.shape[1] * scale / SCALE), round(paper.shape[0] * scale / SCALE)
    picture: np.ndarray = cv2.resize(blurred, size).astype(np.float32)
    if scanner.kind == "black-and-white":
        picture += draw.uniform(1, 7) * noise(picture.shape, draw)
        picture = (picture > 255 * (1 - scanner.threshold)).astype(np.float32) * 255
    else:
        phone = scanner.kind == "phone"
        light = cv2.resize(noise((2, 5), draw), size).clip(-2, 2) * (0.1 if phone else 0.01)
        light += draw.uniform(0.6, 0.8) if phone else draw.uniform(0.75, 1.04)
        lit = (picture * 0.92 + 20) * light + draw.uniform(0, 4) * noise(picture.shape, draw)
        picture = lit.clip(0, 255).astype(np.uint8)
        if draw.random() < 0.8:
            _, data = cv2.imencode(".jpg", picture, [cv2.IMWRITE_JPEG_QUALITY, draw.randint(25, 90)])
            picture = np.asarray(cv2.imdecode(data, cv2.IMREAD_GRAYSCALE))
        picture = picture / (np.minimum(light, 1) * (1 + 0.012 * cv2.resize(noise((3, 9), draw), size)))
    width, height = (side * PIXELS_PER_MM // SCALE for side in paper.shape[::-1])
    place = cv2.getRotationMatrix2D((width / 2, height / 2), draw.gauss(0, 0.08), draw.gauss(1, 0.001))
    place = place + np.array([(0, 0, draw.uniform(-0.3, 0.3) * PIXELS_PER_MM) for _ in "xy"])
    picture = cv2.resize(picture.clip(0, 255).astype(np.uint8), (width, height))
    return cv2.warpAffine(picture, place, (width, height), borderMode=cv2.BORDER_REPLICATE).astype(np.uint8)


def _dirty(paper: Grey, draw: Random) -> Grey:
    height, width = paper.shape
    dirt = np.full_like(paper, 255)
    if draw.random() < 0.2:
        for _ in range(draw.randint(1, max(2, paper.size // 30_000))):
            speck = draw.randrange(width), draw.randrange(height)
            cv2.circle(dirt, speck, draw.choice([1, 1, 1, 2]), (draw.randint(0, 170),), cv2.FILLED)
    if draw.random() < 0.08:
        skew, upright = draw.gauss(0, 0.015), draw.random() < 0.8
        for _ in range(draw.choice([1, 1, 2])):
            x, y = draw.randrange(width), draw.randrange(height)
            ends = (
                ((x, 0), (round(x + skew * height), height)) if upright else ((0, y), (width, round(y + skew * width)))
            )
            cv2.line(dirt, *ends, (draw.randint(30, 210),), draw.randint(1, 3))
    return np.minimum(paper, dirt)
