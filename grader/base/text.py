"""Words in every language that sheets and feedback come in."""

from grader.base.errors import InputError

LANGUAGES = ("en", "de")


class Text:
    """One text in several languages: ``Text("Support force", "Lagerkraft")``. A missing language gets English."""

    __slots__ = ("_versions",)

    def __init__(self, en: str, de: str | None = None, **others: str) -> None:
        self._versions = {"en": en, **({} if de is None else {"de": de}), **others}

    def __call__(self, language: str) -> str:
        versions = self._versions
        return versions[language] if language in versions else versions["en"]

    def __add__(self, other: "Text | str") -> "Text":
        return Text(**{language: self(language) + localise(other, language) for language in LANGUAGES})

    def __radd__(self, other: str) -> "Text":
        return Text(other) + self

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Text) and self._versions == other._versions

    def __hash__(self) -> int:
        return hash(self._versions["en"])

    def __repr__(self) -> str:
        return f"Text({', '.join(f'{language}={words!r}' for language, words in self._versions.items())})"

    def format(self, **fields: object) -> "Text":
        """Fill ``{name}`` in each language. A field that is itself a Text goes in with that language."""

        def filled(language: str) -> str:
            return self(language).format(**{k: v(language) if isinstance(v, Text) else v for k, v in fields.items()})

        return Text(**{language: filled(language) for language in LANGUAGES})


def localise(text: Text | str, language: str) -> str:
    """A plain string reads the same in every language."""
    return text if isinstance(text, str) else text(language)


def known_language(language: str) -> str:
    if language not in LANGUAGES:
        raise InputError(f"The language '{language}' is not available. Use one of: {', '.join(LANGUAGES)}.")
    return language
