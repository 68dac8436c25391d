"""Times of submission, and answers that a spreadsheet has turned into dates."""

import re
from collections.abc import Iterable
from contextlib import suppress
from datetime import datetime, timedelta

_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = (
    r"(?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<second>\d\d)(?:[.,]\d+)?)?\s*(?:uhr\s*)?"
    r"(?:(?P<am>a\.?\s?m\b|vorm|morgens)|(?P<pm>p\.?\s?m\b|nachm|abends))?"
)
_YEAR = r"(?P<year>\d{4}|\d\d)"
_EITHER = re.compile(r"(?<![\d/-])(\d\d?)[/-](\d\d?)[/-](?:\d{4}|\d\d)(?!\d)")
_DAYS = (
    r"(?P<year>\d{4})[/.-](?P<month>\d\d?)[/.-](?P<day>\d\d?)",
    rf"(?P<day>\d\d?)\. ?(?P<month>\d\d?)\. ?{_YEAR}",
    rf"(?P<day>\d\d?)(?:\.|st|nd|rd|th)?[ -](?P<month>{_MONTH}),?[ -]{_YEAR}",
    rf"(?P<month>{_MONTH}) (?P<day>\d\d?)(?:st|nd|rd|th)?,? (?P<year>\d{{4}})",
)
_LONGEST_TIME = 100
_DATE = re.compile(
    r"(?:\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.(?:\d\d|\d{4})|\d\d?/\d\d?/(?:19|20)\d\d"
    rf"|\d\d?[.\- ] ?{_MONTH}(?:[- ]\d{{2,4}})?|{_MONTH}[- ]\d{{2,4}})(?:[T ]\d\d?:\d\d(?::\d\d)?)?|\d\d:\d\d:\d\d",
    re.IGNORECASE,
)


def is_date(answer: str) -> bool:
    """Whether an answer looks as ``1.5`` or ``3/4`` does after Excel took it for a date: 01. Mai, 4-Mar, 01.05.2026."""
    return len(answer) > 4 and _DATE.fullmatch(answer) is not None


def is_day_first(times: Iterable[str]) -> bool | None:
    """Whether dates such as 2/3/2026 begin with the day; None unless they tell, and all alike."""
    pairs = [(int(found[1]), int(found[2])) for text in times if (found := _EITHER.search(text[:_LONGEST_TIME]))]
    orders = {first > 12 for first, second in pairs if max(first, second) > 12}
    return orders.pop() if len(orders) == 1 else None


def read_time(text: str, day_first: bool | None = None) -> datetime | None:
    """A time of submission; None where it is not certain, as in 2/3/2026 without ``day_first``."""
    if not text or len(text) > _LONGEST_TIME:
        return None
    if re.fullmatch(r"[3-6]\d{4}(?:[.,]\d+)?", text):  # a spreadsheet's count of days
        return datetime(1899, 12, 30) + timedelta(days=float(text.replace(",", ".")))
    with suppress(ValueError):
        time = datetime.fromisoformat(text)
        return time if 1971 < time.year < 3000 else None
    if either := _EITHER.search(text):
        first, second = int(either[1]), int(either[2])
        if max(first, second) > 12 or first == second:
            day_first = first > 12
        if day_first is None:
            return None
        dotted = f"{first}.{second}." if day_first else f"{second}.{first}."
        text = text[: either.start()] + dotted + text[either.end(2) + 1 :]
    patterns = (rf"(?<!\d){day}(?:,|\s+(?:um|at|-))?[\st]+{_CLOCK}" for day in _DAYS)
    found = next(filter(None, (re.search(pattern, text.casefold()) for pattern in patterns)), None)
    if found is None:
        return None
    month = next((n for n, name in enumerate(_MONTHS, 1) if re.match(name, found["month"])), 0) or int(found["month"])
    hour = int(found["hour"])
    if hour <= 12 and (found["am"] or found["pm"]):
        hour = hour % 12 + 12 * bool(found["pm"])
    with suppress(ValueError):
        day = 2000 + int(found["year"]) % 100, month, int(found["day"])
        return datetime(*day, hour, int(found["minute"]), int(found["second"] or 0))
    return None
