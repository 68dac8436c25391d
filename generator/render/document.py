"""What a sheet, a solution or a report says, apart from how it is printed. All words are in one language by now."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from generator.maths.tree import Math

if TYPE_CHECKING:
    from generator.figures.drawing.scene import Scene


@dataclass(frozen=True, slots=True)
class Strong:
    text: str


Inline = tuple[str | Strong | Math, ...]
"""Running text. Strings are literal: printers escape them."""


@dataclass(frozen=True, slots=True)
class Heading:
    """Level 1 starts a problem, level 2 a step of its solution. The note stands at the right: the points."""

    text: Inline
    level: Literal[1, 2] = 1
    note: str = ""


@dataclass(frozen=True, slots=True)
class Paragraph:
    text: Inline
    small: bool = False


@dataclass(frozen=True, slots=True)
class Equation:
    """Sides joined by equals signs, broken into lines as the page needs.

    The label stands before it (∑M = 0:). With an ``answer`` such as "b)", the last side is a result that was asked for.
    """

    sides: tuple[Math, ...]
    label: Math | None = None
    answer: str = ""


@dataclass(frozen=True, slots=True)
class Table:
    """``units`` is a second line of the header; ``total`` stands below a rule."""

    header: tuple[Inline, ...]
    rows: tuple[tuple[Inline, ...], ...]
    units: tuple[Inline, ...] = ()
    total: tuple[Inline, ...] = ()


@dataclass(frozen=True, slots=True)
class Image:
    """An author's own picture."""

    data: bytes
    format: Literal["png", "jpg", "svg"]
    width: float = 80  # mm


@dataclass(frozen=True, slots=True)
class Figure:
    """Pictures side by side, in further rows where they do not fit."""

    pictures: "tuple[Scene | Image, ...]"
    caption: Inline = ()


@dataclass(frozen=True, slots=True)
class Choice:
    letter: str
    text: Inline
    picture: "Scene | None" = None


@dataclass(frozen=True, slots=True)
class Ask:
    """A question and its box: symbol = [   ] unit. In a solution the box holds the answer. A formula needs it wide."""

    id: str
    label: str
    text: Inline
    points: str = ""
    symbol: Math | None = None
    unit: Math | None = None
    wide: bool = False
    choices: tuple[Choice, ...] = ()
    answer: Math | None = None


@dataclass(frozen=True, slots=True)
class Questions:
    items: tuple[Ask, ...]


@dataclass(frozen=True, slots=True)
class Frame:
    """A question that is answered with working or a drawing, and the frame for that."""

    id: str
    label: str
    text: Inline
    points: str
    height: float  # mm; 0 in a solution


@dataclass(frozen=True, slots=True)
class Room:
    """Blank space to work in. The label says whose it is, as it may have to move to the next page."""

    height: float  # mm
    label: str = ""


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


@dataclass(frozen=True, slots=True)
class Together:
    """Blocks that stay on one page if they fit on one: a problem on a sheet."""

    blocks: tuple["Block", ...]


Block = Heading | Paragraph | Equation | Table | Figure | Questions | Frame | Room | PageBreak | Together


@dataclass(frozen=True, slots=True)
class Scanning:
    """A sheet that will be scanned. It leaves room for the scanner's marks, and reports where its boxes are."""

    cells: int  # of each number
    id_cells: int = 0  # for the student's id, on the first page
    id_on_every_page: bool = False


@dataclass(frozen=True, slots=True)
class Document:
    """``fields`` are the labelled entries of the head (name, id, variant); an empty value is a line to write on."""

    title: str
    blocks: tuple[Block, ...]
    language: str = "en"
    paper: Literal["a4", "letter"] = "a4"
    course: str = ""
    date: str = ""
    subtitle: str = ""
    fields: tuple[tuple[str, str], ...] = ()
    footer: str = ""  # on every page, beside the page number
    logo: Image | None = None
    link: str = ""  # printed with its QR code
    link_takes_answers: bool = True  # or else it only shows the marks
    scanning: Scanning | None = None
