"""Fitting equations, tables and pictures to the page, in the same way for every printer."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, zip_longest

from generator.figures.drawing.scene import Scene
from generator.maths.tree import (
    RELATIONS,
    THIN,
    TIMES,
    Fenced,
    Fraction,
    Math,
    Number,
    Operator,
    Root,
    Row,
    Script,
    Space,
    Word,
    plain_text,
    row,
)
from generator.render.document import (
    Ask,
    Block,
    Equation,
    Figure,
    Image,
    Inline,
    Paragraph,
    Questions,
    Room,
    Strong,
    Table,
    Together,
)
from generator.render.width import CELL_PADDING, EM, TEXT_WIDTH, column_widths, width

PAGE = TEXT_WIDTH / EM
LINE = PAGE - 2.5  # equations are indented
PICTURE_GAP = 6  # mm
EQUALS, WIDE = Operator("="), Space(wide=True)

_UNBROKEN = 20  # em: a formula in running text up to this width stays on one line
_TAG = 3  # em, for "b)" beside a result
_SMALLEST_TABLE = 0.72
_TALLEST_FIGURE = 200  # mm
_LONGEST_WHOLE = 700  # characters of a paragraph: about eight lines
_OPEN, _CLOSE, _COLON = Operator("["), Operator("]"), Operator(":")


@dataclass(frozen=True, slots=True)
class Line:
    """``result`` follows ``math`` and is marked as something that was asked for."""

    math: Math
    result: Math | None = None


@dataclass(frozen=True, slots=True)
class Lines:
    """``head`` stands to the left of the first line, and all lines start below one another."""

    head: Math | None
    lines: tuple[Line, ...]


def _items(math: Math) -> tuple[Math, ...]:
    return math.items if isinstance(math, Row) else (math,)


def _strength(before: Math, item: Math) -> int:
    """How firmly ``item`` holds on to what stands before it: lines break where this is least."""
    if isinstance(before, Operator) and before != _CLOSE and before.text not in "°,;:":
        return 9
    if item == WIDE or (isinstance(item, Operator) and item.text in RELATIONS):
        return 9 if before == WIDE else 0
    if isinstance(item, Operator) and not item.prefix and not isinstance(before, Space):
        return {"+": 1, "−": 1, "±": 1, "·": 2, "×": 2}.get(item.text, 9)
    if isinstance(before, Operator) and before.text in ",;" and item == THIN:
        return 1
    return 3 if isinstance(item, Fenced | Fraction | Root) and not isinstance(before, Word) else 9


def _cuts(items: Sequence[Math], strength: int) -> list[Math]:
    places = [i for i in range(1, len(items)) if _strength(items[i - 1], items[i]) == strength]
    places = [i for i in places if not _is_power_of_ten(items[i : i + 2])]
    return [row(*items[start:end]) for start, end in pairwise([0, *places, len(items)])]


def _is_power_of_ten(items: Sequence[Math]) -> bool:
    return items[0] == TIMES and isinstance(items[-1], Script) and items[-1].base == Number("10")


def pieces(math: Math, room: float, strength: int = 0) -> list[Math]:
    """The formula cut at its loosest joints into pieces no wider than ``room``, where that can be done."""
    if width(math) <= room:
        return [math]
    items = _items(math)
    if strength <= 3:
        return [piece for part in _cuts(items, strength) for piece in pieces(part, room, strength + 1)]
    place = max(range(len(items)), key=lambda i: width(items[i]))
    before, after = items[:place], items[place + 1 :]
    inner = _opened(
        items[place], room - max(width(Row(before)), width(Row(after))), divides=before[-1:] == (Operator("/"),)
    )
    inner[0] = row(*before, inner[0])
    inner[-1] = row(inner[-1], *after)
    return inner


def _opened(math: Math, room: float, divides: bool = False) -> list[Math]:
    """Another form of something that cannot be broken as it is."""
    match math:
        case Fenced(body, "()" | "[]"):
            return _bracketed(body, room, _CLOSE)
        case Script(Fenced(body, "()" | "[]"), sub, sup):
            return _bracketed(body, room - max(width(sub), width(sup)), Script(_CLOSE, sub, sup))
        case Root(body, index):
            power = row(Number("1"), Operator("/"), index or Number("2"))
            return _bracketed(body, room - width(power), Script(_CLOSE, sup=power))
        case Fenced(body, "||"):
            return _prefixed(Word("abs"), _bracketed(body, room - 2, _CLOSE))
        case Fraction() if divides:
            return _bracketed(math, room, _CLOSE)
        case Fraction(top, bottom) if width(bottom) + 0.3 <= room:
            return [Fraction(Number("1"), bottom), *_prefixed(TIMES, _bracketed(top, room - 1, _CLOSE))]
        case Fraction(top, bottom):
            inverse = Script(_CLOSE, sup=row(Operator("−", prefix=True), Number("1")))
            return [*_bracketed(top, room, _CLOSE), *_prefixed(TIMES, _bracketed(bottom, room - 2, inverse))]
    return [math]


def _bracketed(body: Math, room: float, closer: Math) -> list[Math]:
    inner = _prefixed(_OPEN, pieces(body, room - 1))
    return [*inner[:-1], row(inner[-1], closer)]


def _prefixed(sign: Math, parts: list[Math]) -> list[Math]:
    return [row(sign, parts[0]), *parts[1:]]


def _packed(parts: Iterable[Math], room: float) -> list[Math]:
    lines: list[Math] = []
    used = room + 1
    for part in parts:
        needed = width(part)
        if lines and used + needed <= room:
            lines[-1], used = row(lines[-1], part), used + needed
        else:
            lines.append(part)
            used = needed
    return lines


def labelled(equation: Equation) -> Math:
    """The first side with the label before it."""
    return row(*_label(equation), equation.sides[0])


def _label(equation: Equation) -> tuple[Math, ...]:
    if equation.label is None:
        return ()
    is_closed = _items(equation.label)[-1:] in ((_COLON,), (Operator("⇒"),))
    return (equation.label, WIDE) if is_closed else (equation.label, _COLON, WIDE)


def broken(equation: Equation, room: float = LINE) -> Lines:
    """The equation in lines that are aligned at the first equals sign, if the left side is short enough for that."""
    room -= _TAG * bool(equation.answer)
    head, sides = labelled(equation), equation.sides[1:]
    left, widths = width(head), [width(side) + width(EQUALS) for side in sides]
    if left + sum(widths) <= room:
        if not equation.answer:
            return Lines(None, (Line(row(head, *(row(EQUALS, side) for side in sides))),))
        before = row(head, *(row(EQUALS, side) for side in sides[:-1]), EQUALS) if sides else row(*_label(equation))
        return Lines(None, (Line(before, equation.sides[-1]),))
    hangs = bool(sides) and (left <= 0.2 * room or left + max(widths) <= room)
    if hangs:
        return Lines(head, tuple(_right_sides(sides, bool(equation.answer), room - left, [])))
    first, *more = _packed(pieces(head, room - 2), room - 2)
    start = [Line(first), *(Line(row(WIDE, WIDE, part)) for part in more)]
    return Lines(None, tuple(_right_sides(sides, bool(equation.answer), room, start)))


def _right_sides(sides: Sequence[Math], asked: bool, room: float, lines: list[Line]) -> list[Line]:
    indent = (WIDE,) * bool(lines)
    for count, side in enumerate(sides, 1):
        is_result = asked and count == len(sides)
        parts = _packed(pieces(side, room - 3), room - 3) if width(side) + 1.4 + len(indent) > room else [side]
        starts = [row(*indent, EQUALS), *[row(*indent, WIDE, WIDE)] * (len(parts) - 1)]
        if lines and len(parts) == 1 and width(lines[-1].math) + width(side) + 1.4 <= room:
            starts[0] = row(lines.pop().math, EQUALS)
        lines += [Line(a, b) if is_result else Line(row(a, b)) for a, b in zip(starts, parts, strict=True)]
    return lines


def inline_pieces(math: Math) -> list[Math]:
    """A formula in running text, as pieces between which the line may break."""
    return pieces(math, _UNBROKEN)


def fitted_tables(table: Table) -> list[tuple[Table, float]]:
    """The table with the scale of its type. One that would get too small is cut in two, each with the first column."""
    widths = [column + CELL_PADDING for column in column_widths(table)]
    scale = min(1.0, PAGE / sum(widths))
    if scale >= _SMALLEST_TABLE or len(widths) < 3:
        return [(table, scale)]
    middle = min(range(2, len(widths)), key=lambda i: abs(sum(widths[1:i]) - sum(widths[i:])))
    halves = fitted_tables(_columns(table, 1, middle)) + fitted_tables(_columns(table, middle, len(widths)))
    return [(half, min(scale for _, scale in halves)) for half, _ in halves]


def column_sides(table: Table) -> list[str]:
    """ "left" for the first column and for those of words and signs, "right" for those of values."""

    def is_value(cell: Inline) -> bool:
        maths = (part for part in cell if not isinstance(part, str | Strong))
        return any(isinstance(item, Number | Fraction) for math in maths for item in _items(math))

    columns = list(zip_longest(table.header, *table.rows, fillvalue=()))
    return ["right" if i and any(map(is_value, column[1:])) else "left" for i, column in enumerate(columns)]


def _columns(table: Table, start: int, end: int) -> Table:
    def cut(cells: tuple[Inline, ...]) -> tuple[Inline, ...]:
        return cells[:1] + cells[start:end]

    return replace(
        table,
        header=cut(table.header),
        rows=tuple(map(cut, table.rows)),
        units=cut(table.units),
        total=cut(table.total),
    )


def answer_columns(questions: Questions) -> tuple[float, float]:
    """The room for the symbols before the boxes and for the units behind them, in mm, so that the boxes line up."""
    narrow = [ask for ask in questions.items if not ask.wide]
    symbols = max((width(ask.symbol) + 1.6 for ask in narrow if ask.symbol), default=0)
    return symbols * EM, max([3.2, *(width(ask.unit) + 0.5 for ask in narrow)]) * EM


def answer_lines(ask: Ask) -> list[Math]:
    """The answer in lines that fit a wide box."""
    room = LINE - width(ask.symbol) - 5
    return [] if ask.answer is None else _packed(pieces(ask.answer, room), room)


def printed_width(picture: Scene | Image) -> float:
    """In mm: its own, unless it has to shrink to stay on the page."""
    height = picture.height if isinstance(picture, Scene) else 0
    return min(picture.width * _TALLEST_FIGURE / max(height, _TALLEST_FIGURE), TEXT_WIDTH)


def picture_rows(figure: Figure) -> list[list[Scene | Image]]:
    rows: list[list[Scene | Image]] = []
    for picture in figure.pictures:
        if rows and sum(other.width + PICTURE_GAP for other in rows[-1]) + picture.width <= TEXT_WIDTH:
            rows[-1].append(picture)
        else:
            rows.append([picture])
    return rows


def room_strips(room: Room) -> list[float]:
    """Space to work in stays whole, unless it is so tall that it has to run on over pages."""
    count = 1 if room.height <= 150 else round(room.height / 20)
    return [room.height / count] * count


def leads_on(paragraph: Paragraph) -> bool:
    """Whether it ends in a colon, and so belongs on the page of what follows."""
    last = paragraph.text[-1] if paragraph.text else ""
    return isinstance(last, str) and last.rstrip().endswith(":")


def runs_on(paragraph: Paragraph) -> bool:
    """Whether it is long enough to be broken at the end of a page."""
    return sum(len(part) if isinstance(part, str) else 8 for part in paragraph.text) > _LONGEST_WHOLE


def flattened(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        yield from flattened(block.blocks) if isinstance(block, Together) else (block,)


def too_wide(blocks: Iterable[Block]) -> list[str]:
    """A sentence for each thing that would stand out of the page, or could only be fitted by making it tiny."""
    return [fault for block in flattened(blocks) for fault in _overflows(block)]


def _overflows(block: Block) -> Iterator[str]:
    match block:
        case Equation():
            fitted = broken(block)
            for line in fitted.lines:
                if width(fitted.head) + width(line.math) + width(line.result) > LINE:
                    yield f"An equation is wider than the page: {plain_text(line.result or line.math)[:80]}"
        case Table() if min(scale for _, scale in fitted_tables(block)) < _SMALLEST_TABLE:
            yield "A table is wider than the page."
        case Figure(pictures):
            yield from (
                f"A figure is {p.width:.0f} mm wide; the page has {TEXT_WIDTH} mm."
                for p in pictures
                if p.width > TEXT_WIDTH + 0.5
            )
        case Paragraph(text):
            parts = [piece for part in text if not isinstance(part, str | Strong) for piece in inline_pieces(part)]
            yield from (f"A formula is wider than the page: {plain_text(p)[:80]}" for p in parts if width(p) > PAGE)
