"""Times of submission, and answers that a spreadsheet has turned into dates."""

import re
from contextlib import suppress
from datetime import datetime, timedelta

_MONTHS = ("jan", "feb", "mar|mär|mrz", "apr", "may|mai", "jun", "jul", "aug", "sep", "oct|okt", "nov", "dec|dez")
_MONTH = rf"(?:{'|'.join(_MONTHS)})[a-z]*\.?"
_CLOCK = r"(?P<hour>\d\d?):(?P<minute>\d\d)(?::(?P<second>\d\d))?\s*(?P<half>[ap]m)?"
_DAYS = (
    r"(?P<year>\d{4})[/-](?P<month>\d\d?)[/-](?P<day>\d\d?)",
    r"(?P<day>\d\d?)\.(?P<month>\d\d?)\.(?P<year>\d{4}|\d\d)",
    r"(?<!\d)(?P<day>1[3-9]|[23]\d)/(?P<month>\d\d?)/(?P<year>\d{4}|\d\d)",
    r"(?P<month>\d\d?)/(?P<day>1[3-9]|[23]\d)/(?P<year>\d{4}|\d\d)",
    rf"(?P<day>\d\d?)\.? (?P<month>{_MONTH}) (?P<year>\d{{4}})",
    rf"(?P<month>{_MONTH}) (?P<day>\d\d?),? (?P<year>\d{{4}})",
)
_TIMES = [re.compile(rf"{day},?\s+{_CLOCK}") for day in _DAYS]
_DATE = re.compile(
    r"(?:\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.(?:\d\d|\d{4})|\d\d?/\d\d?/(?:19|20)\d\d"
    rf"|\d\d?[.\- ] ?{_MONTH}(?:[- ]\d{{2,4}})?|{_MONTH}[- ]\d{{2,4}})(?:[T ]\d\d?:\d\d(?::\d\d)?)?|\d\d:\d\d:\d\d",
    re.IGNORECASE,
)


def is_date(answer: str) -> bool:
    """Whether an answer looks as ``1.5`` or ``3/4`` does after Excel took it for a date: 01. Mai, 4-Mar, 01.05.2026."""
    return _DATE.fullmatch(answer) is not None


def read_time(text: str) -> datetime | None:
    """A time of submission; None where it is not certain, as in 2/3/2026, so that the order of the rows decides."""
    if not text:
        return None
    if re.fullmatch(r"[3-6]\d{4}(?:[.,]\d+)?", text):  # a spreadsheet's count of days
        return datetime(1899, 12, 30) + timedelta(days=float(text.replace(",", ".")))
    with suppress(ValueError):
        time = datetime.fromisoformat(text)
        return time if 1971 < time.year < 3000 else None
    found = next(filter(None, (pattern.search(text.casefold()) for pattern in _TIMES)), None)
    if found is None:
        return None
    month = next((n for n, name in enumerate(_MONTHS, 1) if re.match(name, found["month"])), 0) or int(found["month"])
    hour = int(found["hour"]) % 12 + 12 * (found["half"] == "pm") if found["half"] else int(found["hour"])
    with suppress(ValueError):
        day = 2000 + int(found["year"]) % 100, month, int(found["day"])
        return datetime(*day, hour, int(found["minute"]), int(found["second"] or 0))
    return None
