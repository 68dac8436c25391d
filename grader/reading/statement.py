"""Taking a typed answer apart into its label, its values and its remarks.

Only what is recognised is taken away. All else stays with the values, where the grammar reads it or refuses it.
"""

import re
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.base.text import Text
from grader.base.units import DIMENSIONLESS, conversion, unit
from grader.key.model import Question, Sense
from grader.reading import words
from grader.reading.labels import is_label, is_symbol, is_working, mentions, same_name, stem
from grader.reading.limits import MAX_LENGTH, MAX_NESTING, TOO_DEEP, TOO_LONG, Unreadable, remembered
from grader.reading.notation import without_pointed_brackets
from grader.reading.spelling import normalise
from grader.reading.symbols import FUNCTION_WORDS, Vocabulary
from grader.reading.unit_words import whole_unit

SEVERAL = Text("Give one answer only.", "Bitte nur eine Antwort angeben.")
NOTHING = Text("There is no value here.", "Hier steht kein Wert.")
NO_LABEL = Text(
    "'{text}' is not the name of a quantity. Give the value of the quantity that is asked for.",
    "„{text}“ ist nicht der Name einer Größe. Bitte den Wert der gesuchten Größe angeben.",
)
DISAGREE = Text(
    "'{first}' and '{other}' are not the same. Give one answer only.",
    "„{first}“ und „{other}“ stimmen nicht überein. Bitte nur eine Antwort angeben.",
)
CONTRADICTION = Text(
    "The value and the words contradict each other. Tension is positive, and compression is negative.",
    "Wert und Worte widersprechen sich. Zug ist positiv, Druck ist negativ.",
)
_NEGATIVE_SIZE = Text(
    "A size is asked for, so give it without a minus sign.",
    "Gefragt ist ein Betrag, bitte ohne Minuszeichen angeben.",
)
_PLUS_MINUS = Text("Give one value, without '±'.", "Bitte einen Wert ohne „±“ angeben.")
_DIRECTION = Text(
    "'{text}' may stand for a sign. Give the value with its sign, in the positive sense of the problem.",
    "„{text}“ kann für ein Vorzeichen stehen. Bitte den Wert mit Vorzeichen angeben, positiv wie in der Aufgabe.",
)
_DOUBT = Text(
    "'{text}' may change what the answer means. Give one value only.",
    "„{text}“ kann den Sinn der Antwort ändern. Bitte nur einen Wert angeben.",
)
_NUMBERED = Text(
    "'{text}' could be the number of the question or part of a calculation. Give the value alone.",
    "„{text}“ kann die Nummer der Frage oder Teil einer Rechnung sein. Bitte nur den Wert angeben.",
)

_RELATIONS = [
    (re.compile(r"[-=]+>|[⇒⟹⟶➔➜∴⇔]"), "→"),
    (re.compile(r">=|[⩾≧]"), "≥"),
    (re.compile(r"<=|=<|[⩽≦]"), "≤"),
    (re.compile(r"<<|≪"), "<"),
    (re.compile(r">>|≫"), ">"),
    (re.compile(r"(?<=\d)~(?=[^\W\d])"), " "),
    (re.compile(r":=|~?=[=~]*|~| (?:is|equals|ist|beträgt|entspricht) (?=\S)"), "="),
]
_EITHER_SIGN = re.compile(r"[±∓]|\+ ?/ ?-|- ?/ ?\+|\+-|-\+|\+ - ")
_QUOTED = re.compile(r"[\"„«]([^\"]+)[\"»]\.?|\*\*(.+)\*\*")
_PART = r"(?:[0-9]{1,2}[. ]?)?[a-h]"
_ENUMERATOR = re.compile(
    rf"(?:(?i:aufgabe|frage|teil|question|part|problem|zu) )?(?:(?:{_PART}|[0-9]{{1,2}}|[A-Z]|[iv]+)\.?\):?"
    rf"|(?:[0-9]{{1,2}} ?(?=\([a-h]\):))?\((?P<letter>{_PART})\):? |[0-9]{{1,2}}\.?[a-h]: )\s*(?=\S)"
)
_NUMBERED_NUMBER = re.compile(r"\s*([0-9]{1,2}:(?=\s)|(?:\([0-9]{1,2}\)|[0-9]{1,2}\.)(?=\s+[-+−0-9√π\\]))")
_NUMBERED_FORMULA = re.compile(r"\s*([0-9]{1,2}[:.]|\([0-9]{1,2}\))\s+[^\s*/·]")
_LEADING_SENSE = re.compile(rf"^\(({words.TENSION}|{words.COMPRESSION})\) ?")
_BEFORE_VALUE = re.compile(
    rf"(?:(?P<tension>{words.TENSION})|(?P<compression>{words.COMPRESSION})|(?P<zero>{words.ZERO_FORCE})"
    rf"|(?P<bound>{words.BOUND})|{words.LEAD_IN})(?:(?<=\.)|(?![^\W\d]))[,:]? ?|[⌀Øø∅] ?"
)
_AFTER_VALUE = re.compile(
    r"(?:^|[,;:] | [-→=] | ?→ ?| |(?:[,;:]|(?<=[\d)]))(?!\d))(?:(?i:i\.e\.|d\. ?h\.|also|so) )?"
    rf"(?P<words>(?P<tension>{words.TENSION})|(?P<compression>{words.COMPRESSION})|(?P<zero>{words.ZERO_FORCE})"
    rf"|{words.REMARK}|(?P<place>{words.PLACE}))\.?$"
)
_NO_UNIT = re.compile(rf"(?<=\d) ?(?:{words.NO_UNIT}|\( ?(?:-+|/|{words.NO_UNIT})? ?\))$|(?<=\d) \(1\)$")
_IN_NAME = re.compile(
    r"(?:(?<![^\W_])|(?<=^[FNSσε])|(?<=^sigma))"
    rf"(?:(?P<tension>{words.TENSION})|(?P<compression>{words.COMPRESSION}))(?![^\W_])"
)
_LETTER = re.compile(r"(?:(?<=[\d)])|(?P<unit>[^\W\d]+) |(?<=[\d)]) |, )(?P<letter>[TCZD]|min)\.?$")
_CONDITION = re.compile(rf"(?:^|[,;] ?| |(?=@))(?P<word>{words.CONDITION})|(?:^|[,;] )(?=[xyz] ?=|0 ?[<≤] ?[xyz])")
_PUNCTUATION = " .,;!?✓✔"
_OPEN_END = re.compile(rf"(?:[-+*/^(=→<>≤≥:_]|(?i:{'|'.join(FUNCTION_WORDS)})(?: ?\^ ?-?\d| ?\^\(-?\d\))?)$")
_LABEL_UNIT = re.compile(r"(.+?)(?: ?\( ?(?:in )?([^()]+?) ?\)| in (.+)| ?/ ?(.{2,}))")
_SIZE_OF = re.compile(r"\| ?([^|]+?) ?\|(.*)|(?i:betrag|magnitude)")
_LIMIT = re.compile(r"(?i:zul|allow|adm|perm|grenz|lim|yield|erf|req)|^(?:R_?[emp]|f_?y|S_?y)|_(?:all|F|Y|Rd)\b")
_CHOSEN = re.compile(
    rf"(?:[,;] ?| ?→ ?| - | |(?=\())(?P<open>\( ?(?:→ ?)?)?(?:(?i:so|also) )?(?P<before>{words.CHOSEN}:? ?)?"
    r"(?:(?P<name>[^\W\d][\w,]*) ?= ?)?[⌀Øø∅M]? ?(?P<size>\d+(?:[.,]\d+)? ?(?P<unit>[a-z]{1,2}(?:\^?[2-4])?)?) ?"
    rf"(?(before)|{words.CHOSEN})(?(open)\))$"
)
_FIBRE = re.compile(rf"(?<=[\w)]),? (?:{words.SIDE.pattern})$")
_SUM = re.compile(r"(?:[Σ∑]|Sigma|(?i:sum(?:me)?(?: of)?)) ?[FMHVXYZT](?:_?[\w,]{1,4})? ?(?:[_^]?\([\w ]+\))?")
_STRESS, _FORCE = unit("Pa").dimension, unit("N").dimension


@dataclass
class Statement:
    sides: list[str] = field(default_factory=list)  # of a chain of equals signs, without the label before them
    labelled: bool = False
    sign: int = 0  # 1 for a word of tension, -1 for one of compression
    zero: bool = False  # the words say that the value is zero
    bound: bool = False  # "at least", ≥
    unit: str = ""  # named in the label or by a limit
    limit: str = ""  # a value that the answer is compared with, where no name tells the two apart
    chosen: str = ""  # the size that is built, after the one that is needed


class Bracketed(NamedTuple):
    head: str
    inner: str
    spaced: bool


def last_bracket(text: str) -> Bracketed | None:
    """The bracket at the end, unless a sign or a function needs it."""
    if not text.endswith(")"):
        return None
    depth = 0
    for start in reversed(range(len(text))):
        depth += (text[start] == ")") - (text[start] == "(")
        if depth == 0:
            head = text[:start].rstrip()
            if not head or (_OPEN_END.search(head) and not re.search(r"/(?:min|sec)$", head)):
                return None
            return Bracketed(head, text[start + 1 : -1].strip(), len(head) < start)
    return None


def split_outside_brackets(text: str, signs: str) -> list[str]:
    pieces, depth, start = [], 0, 0
    for position, sign in enumerate(text):
        depth += (sign == "(") - (sign == ")")
        if depth == 0 and sign in signs:
            pieces.append(text[start:position].strip())
            start = position + 1
    return [*pieces, text[start:].strip()]


def is_turned(question: Question, statement: Statement, text: str, values: list[float]) -> bool:
    """Whether the words make a value negative that was typed without a sign. Refuses words that contradict it."""
    positive, negative = any(value > 0 for value in values), any(value < 0 for value in values)
    if statement.zero and (positive or negative):
        raise Unreadable(CONTRADICTION)
    if statement.bound and not (positive or negative):
        raise Unreadable(NOTHING)
    if not statement.sign:
        return False
    if question.sense == "size":
        if negative:
            raise Unreadable(_NEGATIVE_SIZE)
        return False
    signed = text.lstrip("( ").startswith(("+", "-"))
    if negative if statement.sign > 0 else positive and (negative or signed):
        raise Unreadable(CONTRADICTION)
    return statement.sign < 0 and positive


def take_apart(text: str, question: Question, language: str, symbols: Vocabulary | None = None) -> Statement:
    """``symbols`` are those of a formula. Of the question only the symbol, the unit and the sense are used."""
    if len(text) > MAX_LENGTH:
        raise Unreadable(TOO_LONG, limit=MAX_LENGTH)
    if number := (_NUMBERED_FORMULA if symbols else _NUMBERED_NUMBER).match(text):
        raise Unreadable(_NUMBERED, text=number[1])
    return _taken_apart(text, question.symbol, question.unit, question.sense, language, symbols)


@remembered
def _taken_apart(
    text: str, symbol: str, unit: str, sense: Sense, language: str, symbols: Vocabulary | None
) -> Statement:
    return _Reader(Question("", "", 0.0, unit, symbol=symbol, sense=sense), language, symbols).read(text)


class _Reader:
    def __init__(self, question: Question, language: str, symbols: Vocabulary | None) -> None:
        self.question, self.language, self.symbols = question, language, symbols
        self.dimension = unit(question.unit).dimension
        self.found = Statement()

    def read(self, text: str) -> Statement:
        text = self._tidied(text)
        self._refuse_doubts(text)
        text = self._without_colon_labels(self._without_premises(self._without_remarks(text)))
        sides = split_outside_brackets(self._without_comparison(text), "=→")
        for conclusion in split_outside_brackets(text.lstrip("→ "), "→")[1:]:
            left, *right = split_outside_brackets(conclusion, "=")
            if right and not is_label(left):
                raise Unreadable(NO_LABEL, text=left)
        if len(sides) > 1 and not sides[-1]:
            raise Unreadable(_DIRECTION, text="→") if text.endswith("→") else Unreadable(NOTHING)
        while len(sides) > 1 and (not sides[0] or (not self._is_product(sides[0]) and self._take_label(sides[0]))):
            del sides[0]
        values = [self._without_lead_in(self._without_remarks(side)) for side in sides]
        self.found.sides = ["0" if re.fullmatch(words.ZERO, side) else side for side in values if side]
        if not self.found.sides:
            if not self.found.zero:
                raise Unreadable(NOTHING)
            self.found.sides = ["0"]
        return self.found

    def _tidied(self, text: str) -> str:
        if quoted := _QUOTED.fullmatch(text.strip().replace("“", '"').replace("”", '"')):
            text = quoted[1] or quoted[2]
        text = normalise(text).lstrip("' ")
        depth = 0
        for sign in text:
            if (depth := depth + (sign == "(") - (sign == ")")) > MAX_NESTING:
                raise Unreadable(TOO_DEEP, limit=MAX_NESTING)
        if part := _ENUMERATOR.match(text):
            if not (part["letter"] and self._is_made_of_symbols(part["letter"].lstrip("0123456789"))):
                text = text[part.end() :]
            elif text[part.end()] not in "(*/+^":
                raise Unreadable(_NUMBERED, text=part[0].strip())
        text = _LEADING_SENSE.sub(r"\1 ", text)
        if _EITHER_SIGN.search(text):
            raise Unreadable(_PLUS_MINUS)
        if self.symbols:
            text = without_pointed_brackets(text)
        return text

    def _is_made_of_symbols(self, word: str) -> bool:
        return self.symbols is not None and self.symbols.spells(word)

    def _is_in_symbol(self, text: str, start: int, end: int) -> bool:
        """Whether a word is spelt by symbols, or is the index of one: F_up, M_b,max."""
        before = re.split(r"[^\w,]", text[:start])[-1]
        return self._is_made_of_symbols((before + text[start:end]).lstrip("0123456789,"))

    def _refuse_doubts(self, text: str) -> None:
        for pattern, reason in ((words.DOUBT, _DOUBT), (words.DIRECTION, _DIRECTION)):
            for found in pattern.finditer(text):
                if not self._is_in_symbol(text, *found.span()) and found[0] not in self.question.symbol:
                    raise Unreadable(reason, text=found[0])

    # Words

    def _note(self, found: re.Match[str]) -> None:
        said = found.groupdict()
        self.found.zero |= bool(said.get("zero"))
        self.found.bound |= bool(said.get("bound"))
        is_pressure = stem(self.question.symbol) == "p" or self.question.unit == "bar"
        if said["tension"]:
            self._note_sign(1)
        elif said["compression"] and not (is_pressure and said["compression"].lower() == "druck"):
            self._note_sign(-1)

    def _note_sign(self, sign: int) -> None:
        if self.found.sign == -sign:
            raise Unreadable(CONTRADICTION)
        self.found.sign = sign

    def _take_letter(self, letter: str) -> bool:
        """T and C, and in German Z and D. Beside a moment or a temperature they would mean something else."""
        signs = {"T": 1, "t": 1, "C": -1, "c": -1} | ({"Z": 1, "D": -1} if self.language == "de" else {})
        if letter == "min":
            return not self.dimension[2]
        is_axial = self.dimension in (_FORCE, _STRESS, DIMENSIONLESS) and not unit(self.question.unit).angle
        is_axial |= bool(self.question.sense) and self.dimension == unit("m").dimension
        if letter not in signs or not is_axial or (self.symbols and self.symbols.is_symbol(letter)):
            return False
        self._note_sign(signs[letter])
        return True

    def _without_lead_in(self, text: str) -> str:
        while (found := _BEFORE_VALUE.match(text)) and not self._is_made_of_symbols(found[0].strip()):
            self._note(found)
            text = text[found.end() :]
        return text

    def _without_remarks(self, text: str) -> str:
        for pattern, sign in _RELATIONS:
            text = pattern.sub(sign, text)
        while (shorter := self._without_last_remark(text)) != text:
            text = shorter
        return text

    def _without_last_remark(self, text: str) -> str:
        text = text.rstrip(_PUNCTUATION)
        if not self.symbols and self.question.unit == "" and (found := _NO_UNIT.search(text)):
            return text[: found.start()]
        if (found := _AFTER_VALUE.search(text + ".")) and not self._is_in_symbol(text, *found.span("words")):
            if self._may_be_inches(found):
                return text
            self._note(found)
            return text[: found.start()]
        if self.dimension == _STRESS and (found := _FIBRE.search(text)):
            return text[: found.start()]
        if not self.symbols and (found := _CHOSEN.search(text)) and self._take_chosen(found):
            return text[: found.start()]
        if not self.symbols and (found := _LETTER.search(text)):
            after_unit = not found["unit"] or (found["unit"] != "in" and whole_unit(found["unit"]))
            if after_unit and self._take_letter(found["letter"]):
                return text[: found.start("letter")]
        if bracket := last_bracket(text):
            return self._without_bracketed_remark(bracket)
        return self._without_condition(text)

    def _may_be_inches(self, remark: re.Match[str]) -> bool:
        """The "in" of "2 in steel", where the answer is a length or a moment."""
        if self.symbols or not self.dimension[1] or self.dimension == _STRESS:
            return False
        return re.fullmatch(r" ?in (?!the |de[rm] |mid)[a-z ]+\.", remark[0]) is not None

    def _take_chosen(self, found: re.Match[str]) -> bool:
        """5.1 mm (chosen: 6 mm). A value must come before it."""
        head = found.string[: found.start()]
        if self.found.chosen or not re.search(r"(?<![\w,])\d", head) or is_label(head) or _OPEN_END.search(head):
            return False
        is_apart = re.match(r" ?[;→]", found[0]) or (found[0].startswith(", ") and head[-1].isalpha())
        if not (found["before"] or found["open"] or is_apart):  # 5,10 mm gewählt is one value
            return False
        if found["unit"]:
            measure = whole_unit(found["unit"])
            if not (measure and conversion(measure.unit, unit(self.question.unit))):
                return False
        if found["name"] and not is_label(found["name"]):
            return False
        self.found.chosen = found["size"].strip()
        return True

    def _without_bracketed_remark(self, bracket: Bracketed) -> str:
        head, inner, spaced = bracket
        if self._take_letter(inner.rstrip(".")) or (self.dimension == _STRESS and words.SIDE.fullmatch(inner)):
            return head
        if inner and not (inner := self._without_remarks(inner)):
            return head
        if re.match(r"[-+]?[\d.,]|=", inner) or self.symbols:  # a value, which may be restated after a remark
            head = self._without_remarks(head) if spaced else head
        return f"{head}{' ' * spaced}({inner})"

    def _without_condition(self, text: str) -> str:
        for found in _CONDITION.finditer(text):
            head = text[: found.start()]
            if head.count("(") != head.count(")") or (is_label(head) and not self._is_made_of_symbols(head)):
                continue
            label = split_outside_brackets(head, "=")[0]
            conditions = re.split(r"[,;] | and | und ", text[found.end() :])
            if all(self._is_condition(condition, label) for condition in conditions):
                return head
        return text

    def _is_condition(self, text: str, label: str) -> bool:
        """x = 2 m or 0 < x < L, about another quantity than the one that is asked for."""
        sides = split_outside_brackets(text, "=<>≤≥")
        name = sides[0] if len(sides) == 2 else sides[1] if len(sides) == 3 and "=" not in text else ""
        if not is_symbol(name) or same_name(name, label) or same_name(name, self.question.symbol):
            return False
        return all(map(is_working, sides))

    def _without_premises(self, text: str) -> str:
        """ΣM = 0 → B = 12 kN. The conclusion must have a name, and no equation before it may be an answer itself."""
        steps = split_outside_brackets(text, "→:")
        asked = self.question.symbol
        for index, step in enumerate(steps):
            left, *right = split_outside_brackets(step, "=")
            is_asked = bool(asked) and same_name(left, asked)
            if not right or _SUM.match(left) or not (is_asked or is_label(left)):
                continue
            if not is_asked and asked and any(same_name(s.partition("=")[0], asked) for s in steps[index:]):
                continue
            before = [split_outside_brackets(_SUM.sub("0", step), "=") for step in steps[:index] if step]
            sides = [side for equation in before for side in equation]
            if not before or not all(map(is_working, sides)) or any(len(e) < 2 and e != ["0"] for e in before):
                break
            if any(is_label(name) and (stem(name) == stem(asked) or not is_asked) for name in sides):
                break
            if not is_asked and any(mentions(side, asked) for side in sides):
                break
            position = 0
            for passed in steps[:index]:
                position = text.index(passed, position) + len(passed)
            return text[position:].lstrip("→: ")
        return text

    # Labels

    def _take_label(self, text: str) -> bool:
        text, unit_text = text.strip(" ⌀Øø∅"), ""
        if same_name(text, self.question.symbol):
            self.found.labelled = True
            return True
        if (named := _LABEL_UNIT.fullmatch(text)) and self._is_unit(measure := named[named.lastindex or 0]):
            text, unit_text = named[1], measure
        if (size := _SIZE_OF.fullmatch(text)) and (self.found.sign or not self._needs_sign()):
            text = (size[1] or "") + (size[2] or "")
        senses = list(_IN_NAME.finditer(text))
        name = re.sub(rf"\(\)|^{words.LEAD_IN},? ", "", _IN_NAME.sub("", text)).strip("_, ").replace("  ", " ")
        if name and not is_label(name, self.dimension == _STRESS):
            return False
        if self.symbols and self._has_factor(name):
            return False
        for found in senses:
            self._note(found)
        self.found.zero |= bool(re.fullmatch(words.ZERO_FORCE, name))
        self.found.labelled, self.found.unit = True, unit_text or self.found.unit
        return True

    def _is_product(self, side: str) -> bool:
        """After a label, the qL of B = qL = qL/2 is a value and no second name."""
        if not (self.found.labelled and self.symbols and self.symbols.spells(side)):
            return False
        found = self.symbols.split(side, 0, any_case=False)
        return found is not None and len(found[0]) > 1 and not same_name(side, self.question.symbol)

    def _needs_sign(self) -> bool:
        return self.question.sense == "tension" and self.dimension in (_FORCE, _STRESS)

    def _has_factor(self, name: str) -> bool:
        """Whether symbols of the problem are joined to the one that is asked for: Lw(x), or F(L − a) for a value."""
        assert self.symbols
        asked, plain = self.question.symbol.partition("(")[0] or "w", name.partition("(")[0].strip()
        if self.symbols.spells(plain) and not same_name(plain, asked):
            return bool(re.search(r"\(.*[-+]", name))
        return plain.endswith(asked) and self.symbols.spells(plain.removesuffix(asked))

    def _is_unit(self, text: str) -> bool:
        measure = None if self.symbols or text == "min" else whole_unit(text)
        return measure is not None and (len(text) > 1 or bool(conversion(measure.unit, unit(self.question.unit))))

    def _without_colon_labels(self, text: str) -> str:
        while len(pieces := split_outside_brackets(text, ":")) > 1:
            label, rest = pieces[0], text[text.index(":", len(pieces[0])) + 1 :]
            divides = self._is_made_of_symbols(label) and not text.startswith(label + ": ")
            if (divides and not same_name(label, self.question.symbol)) or not label or not self._take_label(label):
                break
            text = rest.strip()
        return text

    def _without_comparison(self, text: str) -> str:
        """d ≥ 24 mm names a bound. σ = 143 MPa < 160 MPa names the answer, and then a limit."""
        text = text.lstrip("→ ")
        left, *others = split_outside_brackets(text, "<>≤≥")
        if not others:
            return self._without_bracketed_limit(text)
        is_value = self._is_made_of_symbols(left) and not self.question.symbol.startswith(left)
        if not left.rstrip("= ") or (not is_value and self._take_label(left.rstrip("= "))):
            self.found.bound = True
            if len(others) > 1:
                raise Unreadable(SEVERAL)
            return others[0]
        if len(others) > 1:
            raise Unreadable(SEVERAL)
        self._take_limit(left, text[len(left) :].lstrip()[0], others[0])
        return left

    def _without_bracketed_limit(self, text: str) -> str:
        bracket = last_bracket(text)
        if bracket and bracket.inner.startswith(tuple("<>≤≥")):
            self._take_limit(bracket.head, bracket.inner[0], bracket.inner[1:].strip())
            return bracket.head
        return text

    def _take_limit(self, answer: str, relation: str, limit: str) -> None:
        *names, value = split_outside_brackets(limit, "=")
        label = split_outside_brackets(answer, "=")[0] if "=" in answer else ""
        if not all(is_label(side) or is_working(side) for side in [*names, value]):
            raise Unreadable(SEVERAL)
        is_negative = split_outside_brackets(answer, "=")[-1].startswith("-")
        if re.fullmatch(r"0(?: ?[^\W\d].*)?", value) and is_negative != (relation in "<≤"):
            raise Unreadable(_DIRECTION, text=f"{relation} 0")
        asked = self.question.symbol
        if not (asked and same_name(label, asked)):
            is_asked = bool(names and asked and same_name(names[0], asked))
            if is_asked or (_LIMIT.search(label) and not is_label(value)):
                raise Unreadable(SEVERAL)  # the limit seems to come first
            if not (names and _LIMIT.search(names[0])):
                self.found.limit = value
        measure = re.fullmatch(r"[-+]?[\d.,]+ ?(\D.*)", value)
        if measure and self._is_unit(measure[1]):
            self.found.unit = measure[1]
