"""The words that may stand around a value, in English and German. A word that is not here is never passed over."""

import re


def _any_of(*patterns: str) -> str:
    return f"(?i:{'|'.join(patterns)})"


_CARRIES = r"(?: (?:force|stress|strain|load|member|bar|rod))?"
_TRAEGT = r"(?:-?(?:stab|kraft|last|spannung|beanspruchung|belastung|normalkraft|dehnung)| ?beansprucht| ?belastet)?"
_UNDER = r"(?:(?:in|under|auf|unter|als) )?"
TENSION = _any_of(rf"{_UNDER}(?:(?:tension|tensile|tens\.?|ten\.){_CARRIES}|zug{_TRAEGT})", "tie", "gezogen")
COMPRESSION = _any_of(
    rf"{_UNDER}(?:(?:compression|compressive|compressed|compr?\.?){_CARRIES}|druck{_TRAEGT})", "gedrückt"
)
ZERO_FORCE = _any_of(r"zero[- ]force(?: (?:member|bar))?", "null-?stab", "kraftfrei", "spannungsfrei")
ZERO = _any_of("zero", "null", "nil")

_ROUGHLY = r"ca\.?|circa|zirka|approx\.?|approximately|about|roughly|around|etwa|rund|rd\.|ungefähr|gerundet|rounded"
BOUND = _any_of(
    r"at (?:least|most)|m(?:in|ax)(?:imum|imal|\.)|m(?:in|ax)(?! ?\()|mind\.?|mindestens|wenigstens|höchstens",
    r"erf\.?|erforderlich|required|req\.",
)
LEAD_IN = _any_of(_ROUGHLY, r"ans\.|so|thus|hence|therefore|also|somit|daher|folglich|damit")
"""What may stand before a value, and says nothing about it."""

_FIGURES = (
    r"s\.? ?f\.?|sig\.? ?figs?\.?|significant (?:figures|digits)|d\.? ?p\.?|decimals?(?: places?)?"
    r"|(?:gültige |signifikante |nachkomma|dezimal)?(?:stellen|ziffern)"
)
REMARK = _any_of(
    rf"(?:(?:rounded |gerundet )?(?:to|auf) )?[1-9] ?(?:{_FIGURES})(?: gerundet)?",
    _ROUGHLY,
    r"(?:auf|ab)gerundet|rounded (?:up|down|off)|exact(?:ly)?|exakt|genau|ans\.?|answer|result|ergebnis|antwort",
    r"o\.?k\.?|okay|i\. ?o\.?|q\.?e\.?d\.?|safe|sicher|zulässig|(?:nachweis )?(?:erfüllt|erbracht)",
    r"at (?:least|most)|m(?:in|ax)(?:imum|imal)|max\.?|mind\.?|mindestens|höchstens|erf\.?|erforderlich|required",
    r"dia\.?|diameter|durchmesser",
    r"(?:nach )?(?:(?:von |v\. ?)?mises|tresca|geh|euler|tetmajer)",
)
"""What may follow a value, and changes nothing."""

NO_UNIT = _any_of(r"x|\*|-?fach(?:e sicherheit)?|-?fold|times|mal|dimensionless|unitless|dimensionslos|einheitenlos")

_ARTICLE = r"(?:the |der |dem |des )?"
_POINT = r"(?-i:[A-Z]{1,2}[0-9]?)"
PART = _any_of(
    "point|node|joint|support|section|bar|member|rod|cable|spring|shaft|span",
    "punkt|knoten|(?:auf)?lager|schnitt|stab|seil|feder|welle|feld|stabkraft",
)
"""What has a number or a letter of its own."""
_MEMBER = (
    r"(?:(?:steel|copper|brass|alumini?um|concrete|timber|inner|outer|upper|lower|top|bottom) )?"
    r"(?:tube|pipe|core|sleeve|bolt|screw|rivet|pin|wire|rope|cable|rod|bar|column|strut|web|flange|weld|shaft|beam)"
    r"|steel|copper|brass|alumini?um|concrete|timber|wood"
    r"|(?:stahl|kupfer|messing|alu(?:minium)?|beton|holz|innen|außen|ober|unter)?"
    r"(?:rohr|kern|hülse|bolzen|schraube|niet|draht|seil|stab|stütze|strebe|steg|flansch|gurt|mantel|welle|balken)"
    r"|(?:schweiß)?naht|träger|stahl|kupfer|messing|beton|holz"
)
_SPOT = (
    rf"{_MEMBER}|(?:top|bottom|inner|outer|upper|lower) (?:fib(?:re|er)|edge|face|side|surface|end)"
    r"|top|bottom|base|underside|inside|outside|(?:ober|unter|innen|außen)(?:seite|rand)|fuß(?:punkt)?"
    r"|(?:ober|unter|inner|äußer)en (?:(?:rand)?faser|rand|ende)|"
    r"mid-?span|middle|cent(?:re|er)|tip|wall|clamp|support|(?:free|fixed|clamped) end|neutral axis|surface"
    r"|(?:feld|balken|träger|stab)?mitte|einspannung|einspannstelle"
    r"|freien ende|(?:auf)?lager|(?:oberen |unteren )?rand|randfaser|oberkante|unterkante"
)
PLACE = _any_of(
    rf"(?:at |in |on |bei |an |am |im |@ ?){_ARTICLE}(?:{PART} (?:{_POINT}|[0-9]{{1,2}})|{_SPOT})",
    "^(?:mid-?span|feldmitte|einspannung|(?:bar|member|stab) [0-9]{1,2})",
    rf"(?:at |bei |@ ?)(?:{_POINT}|[0-9][0-9.,]* ?(?:[mc]?m|ft|in)|[0-9]?[lL]/[0-9])",
)
CHOSEN = _any_of(r"gewählt|gew\.|wähle|ausgeführt|chosen|choose|selected|select|use|adopt(?:ed)?|take")
"""What leads from a size that is needed to the one that is built."""
CONDITION = _any_of(r"(?:at|for|with|when|where|bei|für|fuer|mit|wenn|an der stelle) ", "@ ?")
"""What leads to a condition such as x = 2 m."""

NOUN = re.compile(
    _any_of(
        r"answer|ans|result|solution|value|force|load|reaction|support|moment|torque|stress|strain|pressure|deflection",
        "displacement|elongation|extension|slope|rotation|twist|angle|length|width|height|depth|thickness|diameter",
        "radius|area|inertia|modulus|section|centroid|factor|safety|power|speed|temperature|mass|weight|stiffness",
        "energy|ratio|bar|rod|member|beam|shaft|spring|cable|rope|point|node|joint|tip|midspan|change|number|flow",
        "bending|shear|normal|axial|principal|equivalent|hoop|buckling|critical|allowable|permissible|required|total",
        "resultant|vertical|horizontal|second|polar|von|mises|tresca|euler|final|largest|smallest",
        "thermal|yield|internal|masse|energie|arbeit|höchst",
        r"m(?:in|ax)(?:imum|imale?[rs]?)?|erf|erforderliche?[rs]?|zul|zulässige?[rs]?|vorh|kritische?[rs]?|größte[rs]?",
        r"antwort|(?:end)?ergebnis|lösung|wert|stab|seil|feder|welle|balken|punkt|knoten|(?:auf)?lager|resultierende",
        "distance|position|coordinate|span|size|side|gap|diam|dia|disp|defl|sum|volume|frequency|rate|work|capacity",
        "slenderness|gyration|curvature|gradient|amplitude|strength|rise|tetmajer|geh|rankine|eigenvalue",
        r"[FS]\.[FS]\.?|F\.o\.S\.?|nach|mitte|feld|knick|torsion|abstand|umfang|kern|volumen",
        "(?:innen|außen|über|berst|betriebs|gas|öl|luft|wasser|kessel|fugen|lochleibungs)?druck",
        # Compounds, but not those that speak of compression or of a counterpart.
        r"(?!gegen|zug|\w*d[ru]{2}\w{3})\w*(?:kraft|kräfte|last|moment|spannung|dehnung|biegung|senkung|schiebung"
        "|längerung|änderung|drehung|drillung|winkel|länge|breite|höhe|dicke|stärke|messer|fläche|sicherheit"
        "|faktor|zahl"
        "|leistung|steifigkeit|reaktion|grad|fluss|fähigkeit|festigkeit|punkt|abstand|weg|wert|neigung|gleitung|radius"
        "|temperatur|erhöhung|differenz|energie|koordinate|gewicht|linie|verlauf|modul|verformung|auslenkung|schnitt)",
        _MEMBER,
        "the|of|in|at|on|der|die|das|des|im|am|an|bei",
    )
)
"""What a label of several words may be made of."""
SIDE = re.compile(_any_of("top|bottom|upper|lower|oben|unten|innen|außen|inner|outer"))
"""For a stress these name a fibre. For a force they could be its direction."""

DIRECTION = re.compile(
    r"[←↑↓↔↕↖↗↘↙⇐⇑⇓⬆⬇⬅↺↻⟲⟳↶↷]|<-(?![ \d.,])|(?<![^\W\d_])(?<!rounded )"
    + _any_of(
        r"(?:up|down|left|right|in|out)wards?|up|down|(?:anti|counter)?-?clockwise|c?cw|acw|sagging|hogging",
        r"(?<!_)(?:left|right|links|rechts)|nach (?:oben|unten|innen|außen|vorne?|hinten)|(?:auf|ab)wärts|runter",
        r"\w*uhrzeigersinn|g?uzs|\w+drehend",
        r"opposite|reversed?|entgegen\w*|umgekehrt|neg|negativ\w*|minus|shorter|shortening|verkürzung|kürzer",
    )
    + r"(?![^\W\d])"
)
"""What may stand for a sign, though only the sheet can tell for which."""
DOUBT = re.compile(
    r"≠|!=|=/=|/=|<>|\b"
    + _any_of(
        r"not|no|non|never|nicht|kein\w*|ohne|wrong|false|falsch|or|either|oder|bzw|vs|maybe|vielleicht|evtl",
        r"half|halbe?[rs]?|hälfte|twice|double|doppelte?[rs]?|each|jeweils|je",
    )
    + r"\b"
)
"""A negation, an alternative or a factor."""
