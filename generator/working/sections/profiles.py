"""Rolled profiles in an exercise: their table values are givens, printed on the sheet."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

import sympy as sp

from generator.exercise.authoring.parts import Cell, Words
from generator.exercise.authoring.problem import Problem
from generator.maths.numbers import rounded
from generator.mechanics.sections.profiles import rolled
from generator.mechanics.sections.shapes import Profile, Section
from grader.base.errors import InputError
from grader.base.text import Text

_COLUMNS = {
    "h": ("h", "cm"),
    "b": ("b", "cm"),
    "A": ("A", "cm^2"),
    "e_y": ("e_h", "cm"),
    "e_z": ("e_b", "cm"),
    "I_y": ("I_eta", "cm^4"),
    "I_z": ("I_zeta", "cm^4"),
    "I_yz": ("I_etazeta", "cm^4"),
}
"""The printed values of a row: their names on the sheet, and their units."""

_NOTES = (
    Text(
        "Table values: $h$ is the length of the web or long leg, $b$ that of the flange or short leg. $I_eta$ is about "
        "the profile's own centroidal axis across $h$, $I_zeta$ about that along $h$.",
        "Tabellenwerte: $h$ ist die Länge des Stegs oder langen Schenkels, $b$ die des Flanschs oder kurzen Schenkels. "
        "$I_eta$ gilt für die eigene Schwerachse des Profils senkrecht zu $h$, $I_zeta$ für die parallel zu $h$.",
    ),
    Text(
        "$e_h$ is the distance of a profile's centroid from the back of its web or long leg.",
        "$e_h$ ist der Abstand des Profilschwerpunkts vom Rücken des Stegs oder langen Schenkels.",
    ),
    Text(
        "$e_b$ is that from the back of the short leg.",
        "$e_b$ ist der Abstand vom Rücken des kurzen Schenkels.",
    ),
)


def rolled_profile(p: Problem, names: str | Sequence[str], index: int | str = 1) -> Profile:
    """One of these sizes of a series, drawn per variant. Its values become givens, which `profile_table` prints.

    Its ``row`` has the symbols: ``h``, ``b``, ``e_y``, ``e_z``, ``A``, ``I_y``, ``I_z``, and a ``name`` for texts.
    """
    rows = [rolled(name).scaled(sp.Rational(1, 10)) for name in ([names] if isinstance(names, str) else names)]
    if len({row.series for row in rows}) != 1:
        raise InputError(f"rolled_profile() needs the names of one series, such as U 200 and U 240, not {list(names)}.")
    link, series = f"profile_{index}", rows[0].series
    name = p.wording(link, [row.name for row in rows])

    def given(field: str, symbol: str, unit: str, shown: bool = True) -> sp.Symbol:
        values = [Fraction(rounded(float(getattr(row, field)), 5 if field != "I_yz" else 4)) for row in rows]
        return p.given(f"{symbol}_{index}", unit, values, link=link, shown=shown)

    unlisted = {"L": (), "U": ("e_z", "I_yz")}.get(series, ("e_y", "e_z", "I_yz"))
    sizes = {field: given(field, *column) for field, column in _COLUMNS.items() if field not in unlisted}
    sizes = {"e_y": sizes["b"] / 2, "e_z": sizes["h"] / 2, "I_yz": sp.S.Zero} | sizes
    sizes |= {field: given(field, f"{field}_drawn", "cm", shown=False) for field in ("s", "t", "r1", "r2")}
    sizes["slope"] = given("slope", "slope_drawn", "", shown=False)
    return Profile(series, table=replace(rows[0], name=name, **sizes))


def profile_table(p: Problem, profiles: Sequence[Profile]) -> None:
    """Print the table values of profiles from `rolled_profile` on the sheet."""
    rows = {profile.row.name: profile.row for profile in profiles}
    fields = [field for field in _COLUMNS if any(getattr(row, field).is_Symbol for row in rows.values())]
    columns: list[tuple[Words, str | None]] = [(Text("Profile", "Profil"), None)]
    columns += [("$|I_etazeta|$" if f == "I_yz" else f"${_COLUMNS[f][0]}$", _COLUMNS[f][1]) for f in fields]

    def cell(value: sp.Expr) -> Cell:
        return value if value.is_Symbol else "–"

    p.table(columns, [(name, *(cell(getattr(row, f)) for f in fields)) for name, row in rows.items()], on_sheet=True)
    for note in _NOTES[: 1 + ("e_y" in fields) + ("e_z" in fields)]:
        p.convention(note)


def with_table_values(p: Problem, section: Section) -> Section:
    """The section, with the values of each profile that is only named made givens and printed."""
    names = dict.fromkeys(s.name for s in section.shapes if isinstance(s, Profile) and not s.table)
    if not names:
        return section
    given = {name: rolled_profile(p, name, "".join(name.split())) for name in names}
    profile_table(p, list(given.values()))
    return Section(
        replace(s, table=given[s.name].row) if isinstance(s, Profile) and not s.table else s for s in section.shapes
    )
