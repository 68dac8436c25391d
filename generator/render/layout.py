"""Filling the jinja2 layouts. Whatever a layout prints with << >> is escaped for its typesetter."""

import hashlib
import re
import traceback
from abc import ABC, abstractmethod
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path
from typing import Any, ClassVar

import jinja2
from markupsafe import Markup

from generator.figures.drawing.scene import Scene
from generator.maths.tree import Math, is_tall
from generator.render import breaking, words
from generator.render.document import Block, Document, Heading, Image, Strong, Together
from generator.render.pictures import qr_code, read_image
from grader.base.errors import InputError

OWN_LAYOUTS = Path(__file__).parent / "layouts"
LAYOUT_FILES = tuple(f"{name}.{suffix}.j2" for suffix in ("typ", "tex") for name in ("page", "head", "blocks"))
LAYOUT_FILES += ("commands.tex.j2", "scanning.typ.j2")

_TAG = re.compile(r"<<.*?>>|<%.*?%>|<#.*?#>")
_images: ContextVar[dict[str, Image]] = ContextVar("images")


class Printer(ABC):
    """Writes documents in the language of one typesetter."""

    suffix: ClassVar[str]

    def __init__(self, layouts: Path | None) -> None:
        self.layouts = layouts
        # With autoescape, macros return Markup, which is how `_printed` tells finished source from a user's text.
        self.environment = jinja2.Environment(
            *("<%", "%>", "<<", ">>", "<#", "#>"),
            loader=jinja2.FileSystemLoader([layouts, OWN_LAYOUTS] if layouts else OWN_LAYOUTS),
            undefined=jinja2.StrictUndefined,
            autoescape=True,
            finalize=self._printed,
            trim_blocks=True,
            lstrip_blocks=True,
            auto_reload=False,
        )
        self.environment.filters |= {"math": lambda math: Markup(self.math(math))}
        self.environment.globals |= {
            "broken": breaking.broken,
            "fitted_tables": breaking.fitted_tables,
            "column_sides": breaking.column_sides,
            "is_tall": lambda part: isinstance(part, Math) and is_tall(part),
            "picture_rows": breaking.picture_rows,
            "answer_columns": breaking.answer_columns,
            "answer_lines": breaking.answer_lines,
            "room_strips": breaking.room_strips,
            "runs_on": breaking.runs_on,
            "leads_on": breaking.leads_on,
            "qr_code": qr_code,
            "image": self._own_image,
        }

    @abstractmethod
    def text(self, text: str) -> str: ...

    @abstractmethod
    def strong(self, text: str) -> str: ...

    @abstractmethod
    def math(self, math: Math) -> str: ...

    @abstractmethod
    def inline_math(self, pieces: list[Math]) -> str: ...

    @abstractmethod
    def scene(self, scene: Scene) -> str: ...

    @abstractmethod
    def image(self, stem: str, image: Image) -> str: ...

    def ending(self, document: Document) -> str:
        """What follows the last block."""
        return ""

    def source(self, document: Document) -> tuple[str, dict[str, Image]]:
        """The source, and the images that it refers to by the stems of their file names."""
        with self.printing(document) as (names, macros, images):
            body = "\n".join(printed_block(block, macros) for block in first_problem_loose(document.blocks))
            page = self.environment.get_template(f"page.{self.suffix}.j2")
            return page.render(names, body=Markup(body + self.ending(document))), images

    @contextmanager
    def printing(self, document: Document, **more: object) -> Iterator[tuple[dict[str, Any], Any, dict[str, Image]]]:
        """The names for the layouts, the macros for the blocks, and a dict that collects the images printed."""
        images: dict[str, Image] = {}
        token = _images.set(images)
        try:
            names = {"document": document, "words": words.in_language(document.language), **more}
            yield names, self.environment.get_template(f"blocks.{self.suffix}.j2").make_module(names), images
        except Exception as error:
            if self.layouts is None or isinstance(error, InputError):
                raise
            raise _layout_error(error, self.layouts) from error
        finally:
            _images.reset(token)

    def _printed(self, value: Any) -> Markup:
        return value if isinstance(value, Markup) else Markup(self._source_of(value))

    def _source_of(self, value: Any) -> str:
        match value:
            case str():
                return value and self.text(value)
            case tuple():
                return "".join(map(self._source_of, value))
            case int() | float():
                return f"{round(value, 2):g}"
            case None:
                return ""
            case Strong(text):
                return self.strong(text)
            case Scene():
                return self.scene(value)
            case Image():
                stem = f"image-{hashlib.sha256(value.data).hexdigest()[:12]}"
                _images.get()[stem] = value
                return self.image(stem, value)
        if isinstance(value, Math):
            return self.inline_math(breaking.inline_pieces(value))
        return self.text(str(value))

    def _own_image(self, name: str, width: float) -> Image:
        return read_image((self.layouts or OWN_LAYOUTS) / name, width)


def first_problem_loose(blocks: tuple[Block, ...]) -> tuple[Block, ...]:
    """Keeping the first problem whole could leave the head alone on its page."""
    for place, block in enumerate(blocks):
        if isinstance(block, Together):
            return (*blocks[:place], *block.blocks, *blocks[place + 1 :])
        if isinstance(block, Heading):
            break
    return blocks


def printed_block(block: Block, macros: Any) -> str:
    """Each kind of block has the macro of its name."""
    if isinstance(block, Together):
        inner = "\n".join(printed_block(each, macros) for each in breaking.flattened(block.blocks))
        return str(macros.together(Markup(inner)))
    return str(getattr(macros, type(block).__name__.lower())(block))


def _layout_error(error: Exception, layouts: Path) -> InputError:
    if isinstance(error, jinja2.TemplateSyntaxError):
        return InputError(f"{error.filename}, line {error.lineno}: {error.message}")
    frames = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename.endswith(".j2")]
    theirs = [frame for frame in frames if Path(frame.filename).is_relative_to(layouts)]
    place = f"{theirs[-1].filename}, line {theirs[-1].lineno}" if theirs else str(layouts)
    if isinstance(error, AttributeError) and isinstance(error.obj, jinja2.environment.TemplateModule):
        return InputError(f"{place}: the layout for blocks has no macro '{error.name}'. Copy it from the original.")
    if isinstance(error, jinja2.TemplateNotFound):
        return InputError(f"{place}: there is no layout '{error.name}'.")
    if isinstance(error, UnicodeDecodeError):
        return InputError(f"{place}: a layout is not in UTF-8. Save it with that encoding.")
    return InputError(f"{place}: {error}. The names that a layout can use are listed in docs/layouts.md.")


def layout_stamp(layouts: Path | str | None) -> tuple[Path | None, tuple[object, ...]]:
    """The folder, and something that changes with its files, so that no cache outlives an edit."""
    if layouts is None:
        return None, ()
    folder = Path(layouts).resolve()
    if not folder.is_dir():
        raise InputError(f"{layouts}: there is no such folder of layouts. Check the path.")
    files = sorted(path for path in folder.iterdir() if path.is_file())
    if not any(path.name in LAYOUT_FILES or path.suffix.lower() in (".ttf", ".otf", ".ttc") for path in files):
        raise InputError(f"{layouts}: holds no layout and no font. Layouts are named {', '.join(LAYOUT_FILES)}.")
    return folder, tuple((path.name, (stat := path.stat()).st_mtime_ns, stat.st_size) for path in files)


def layout_place(layouts: Path, suffix: str, printed: str) -> str:
    """The file and line of the layout that most likely wrote the line ``printed``, at which a typesetter stopped."""
    best, place = 2, str(layouts)
    for path in sorted(layouts.glob(f"*.{suffix}.j2")):
        for number, line in enumerate(path.read_text("utf-8", "replace").splitlines(), 1):
            fixed = [part.strip() for part in _TAG.split(line)]
            if sum(map(len, fixed)) > best and all(part in printed for part in fixed):
                best, place = sum(map(len, fixed)), f"{path}, line {number}"
    return place
