"""The catalogue as a Markdown page, with each exercise's figure and questions."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from generator.catalogue.finding import load_template
from generator.catalogue.topics import topic_title
from generator.exercise.authoring.template import Summary
from generator.exercise.variants.compose import Composer
from generator.exercise.variants.sampler import Sampler
from generator.exercise.variants.variant import Variant
from generator.figures.drawing.scene import Scene
from generator.render.document import Figure, Image, Inline, Paragraph
from generator.render.html.svg import svg
from generator.render.terminal import inline_text
from generator.render.typst.png import png
from grader.base.text import Text

PAGE = "README.md"
_PIXELS = 96 / 25.4  # per mm
_HEAD = Text(
    "# Gallery\n\nOne variant of each exercise, written by `loadcase gallery`. `--set` and an exam's `set` take the "
    "names of givens and choices; `questions` takes those in brackets.",
    "# Galerie\n\nEine Variante jeder Aufgabe, erzeugt mit `loadcase gallery`. `--set` und `set` in einer Prüfung "
    "nehmen die Namen der gegebenen Größen und der Varianten; `questions` nimmt die Namen in Klammern.",
)
_FACTS = Text("level {levels}, {minutes} min", "Stufe {levels}, {minutes} min")
_SYMBOLIC = Text(", also in symbols", ", auch symbolisch")
_SETTINGS = Text("Settings", "Einstellbar")
_MOST_OPTIONS = 12


def gallery(summaries: Sequence[Summary], language: str) -> dict[str, bytes]:
    """The page and its pictures, by file name."""
    files: dict[str, bytes] = {}
    topics = [(topic_title(topic)(language), list(group)) for topic, group in groupby(summaries, lambda s: s.topic)]
    index = [f"- {title}: " + ", ".join(f"[{s.name}](#{s.name})" for s in group) for title, group in topics]
    parts = [_HEAD(language), "\n".join(index)]
    for title, group in topics:
        parts.append(f"## {title}")
        for summary in group:
            assert summary.path
            parts += _entry(Sampler(load_template(summary.path)).draw(1), language, files)
    return files | {PAGE: ("\n\n".join(parts) + "\n").encode()}


def _entry(variant: Variant, language: str, files: dict[str, bytes]) -> Iterator[str]:
    summary, composer = variant.template.summary, Composer(variant, language)
    facts = _FACTS(language).format(levels=", ".join(map(str, summary.levels)), minutes=summary.minutes)
    yield f"### {summary.name}"
    yield f"**{_text((summary.title(language),))}** ({facts}{_SYMBOLIC(language) * summary.symbolic})"
    for block in composer.statement():
        if isinstance(block, Paragraph) and not block.small:
            yield _text(block.text)
        elif isinstance(block, Figure):
            yield " ".join(_picture(picture, summary.name, files) for picture in block.pictures)
    asks = zip(composer.questions().items, variant.asks, strict=True)
    yield "\n".join(f"- {shown.label} {_text(shown.text)} (`{ask.name}`)" for shown, ask in asks)
    settings = [f"`{name}`" for name, given in variant.derivation.parameters.items() if given.shown]
    for choice in variant.derivation.arrangement:
        options = list(dict.fromkeys(choice.labels))
        settings.append(f"`{choice.name}`" + f" ({_text((', '.join(options),))})" * (len(options) <= _MOST_OPTIONS))
    if len(summary.levels) > 1:  # a drawn structure has other settings in each variant
        settings = ["`level`"]
    yield f"{_SETTINGS(language)}: {', '.join(settings)}"


def _text(text: Inline) -> str:
    return re.sub(r"([\\`*_<\[|$])", r"\\\1", inline_text(text))


def _picture(picture: Scene | Image, stem: str, files: dict[str, bytes]) -> str:
    data, suffix = (png(svg(picture).encode()), "png") if isinstance(picture, Scene) else (picture.data, picture.format)
    name = f"{stem}-{1 + sum(other.rpartition('-')[0] == stem for other in files)}.{suffix}"
    files[name] = data
    return f'<img src="{name}" width="{picture.width * _PIXELS:.0f}" alt="{stem}">'
